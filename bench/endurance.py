"""The checks that take too long for CI, on Linux. Each writes a table in docs/bench/."""

import argparse
import ctypes
import itertools
import mmap
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import pystats as ps
from harness import RESULTS

sys.path.append(str(Path(__file__).parent.parent / "tests"))
import calls
import leaks
import test_accuracy

Shaper = Callable[[np.ndarray, np.random.Generator], np.ndarray]
SHAPES: dict[str, Shaper] = {
    "ordinary": lambda x, rng: x,
    "ties": lambda x, rng: (x > 1) + 1.0,
    "sorted": lambda x, rng: np.sort(x),
    "spikes": lambda x, rng: x + 1e12 * (np.arange(len(x)) % 50 == 0),
    "mostly missing": lambda x, rng: np.where(rng.random(len(x)) < 0.9, np.nan, x),
}
GROWING = """var kurtosis rolling_var rolling_kurtosis rolling_corr rolling_moment median mad_scaled
qn sn rob_scale rolling_median rolling_mad_scaled hampel kaplan_meier rmst_test logrank subsample"""
SIZES = (200_000, 2_000_000)
LIBC = ctypes.CDLL(None)
M_TRIM_THRESHOLD, M_MMAP_MAX = -1, -4


def status(field: str) -> int:
    found = re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())
    return 1024 * int(found.group(1)) if found else 0


def peak_bytes(call: Callable[[], object]) -> int:
    """The peak of resident memory beyond what the process had."""
    LIBC.malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = status("VmRSS")
    call()
    return status("VmHWM") - before


def best_seconds(call: Callable[[], object]) -> float:
    call()
    best, deadline = np.inf, time.perf_counter() + 0.25
    while (start := time.perf_counter()) < deadline:
        call()
        best = min(best, time.perf_counter() - start)
    return best


def accuracy() -> Iterator[str]:
    """The largest errors against exact arithmetic: relative, or for a value below 1 absolute."""
    yield "| data | variance (always relative) | skew | kurtosis |"
    yield "| --- | --- | --- | --- |"
    for pattern in test_accuracy.HARD:
        settings = itertools.product(test_accuracy.WINDOWS, (False, True), (False, True))
        worst = np.max([test_accuracy.worst_errors(pattern, *each) for each in settings], axis=0)
        yield f"| {pattern} | " + " | ".join(f"{error:.0e}" for error in worst) + " |"


def growing_calls() -> dict[tuple[str, str], list[Callable[[], object]]]:
    """For each function and shape of data, a call at each size."""
    rng = np.random.default_rng(0)
    made: dict[tuple[str, str], list[Callable[[], object]]] = {}
    for n, (label, shape) in itertools.product(SIZES, SHAPES.items()):
        x = shape(rng.exponential(size=n), rng)
        columns = calls.columns(n) | {"x": x, "time": x}
        for name in GROWING.split():
            options: dict[str, object] = {"nan_policy": "omit"}
            if name.startswith("rolling_") or name == "hampel":
                options |= {"window": 100, "min_samples": 1}
            call = partial(calls.call, name, columns, False, **options)
            made.setdefault((name, label), []).append(call)
    del made["subsample", "mostly missing"]
    return made


def growth() -> Iterator[str]:
    """Time and peak memory at 2e6 rows over those at 2e5, and the bytes for each row."""
    ps.set_threads(1)
    warnings.simplefilter("ignore")
    pairs = growing_calls()
    peaks = {key: list(map(peak_bytes, pair)) for key, pair in pairs.items()}
    # malloc would keep the small size's blocks from call to call, but not the large one's.
    LIBC.mallopt(M_MMAP_MAX, 0)
    LIBC.mallopt(M_TRIM_THRESHOLD, 2**31 - 1)

    def cell(key: tuple[str, str]) -> str:
        if key not in pairs:
            return "no whole block"
        (quick, slow), (small, large) = map(best_seconds, pairs[key]), peaks[key]
        memory = f"{large / max(small, 1):.1f}x ({large / SIZES[1]:.0f} B)"
        return f"{slow / quick:.1f}x, {memory if large > 2**22 else 'under 4 MiB'}"

    yield "| function | " + " | ".join(SHAPES) + " |"
    yield "| --- " * (len(SHAPES) + 1) + "|"
    for name in GROWING.split():
        yield f"| `{name}` | " + " | ".join(cell((name, label)) for label in SHAPES) + " |"


def calls_made() -> Iterator[str]:
    """Growth of resident memory over a million calls, a third of which fail."""
    yield "| frontend | growth |"
    yield "| --- | --- |"
    for frontend in leaks.FRONTENDS:
        grown = leaks.bytes_grown(frontend, 1_000_000, partial(status, "VmRSS"))
        yield f"| {frontend} | {grown / 1024:.0f} KiB |"


def rows() -> Iterator[str]:
    """2^31 + 1000 rows, all 0 but the last three. The rolling result takes 17 GB."""
    n = 2**31 + 1000
    # Private pages that are never written all share one page of zeros.
    x = np.frombuffer(mmap.mmap(-1, 8 * n, flags=mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS))
    x[-3:] = 1, 2, 3
    ps.set_threads(0)
    yield "| call | result | exact |"
    yield "| --- | --- | --- |"
    for call, got, wanted in [
        ("`Moments(x).count`", ps.Moments(x).count, n),
        ("`var(x)`", ps.var(x), (14 * n - 36) / (n * (n - 1))),
        ("`rolling_var(x, 4)[-1]`", ps.rolling_var(x, 4)[-1], 5 / 3),
    ]:
        if not abs(got - wanted) <= 1e-13 * wanted:
            sys.exit(f"{call} is {got}, not {wanted}")
        yield f"| {call} | {got:.15g} | {wanted:.15g} |"


CHECKS = {"accuracy": accuracy, "calls": calls_made, "rows": rows, "growth": growth}

parser = argparse.ArgumentParser(prog="endurance", description=__doc__)
parser.add_argument("checks", nargs="*", help=f"any of {', '.join(CHECKS)}; by default all")
for chosen in parser.parse_args().checks or CHECKS:
    lines = [str(CHECKS[chosen].__doc__), ""]
    for line in CHECKS[chosen]():
        print(line, flush=True)
        lines.append(line)
    RESULTS.mkdir(exist_ok=True)
    (RESULTS / f"{chosen}.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
