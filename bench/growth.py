"""What ten times the data costs each function, in time and memory. It needs Linux."""

import ctypes
import inspect
import multiprocessing
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import pystats as ps

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from support import calls

Call = Callable[[], object]
SHAPES: dict[str, Callable[[np.ndarray, np.random.Generator], np.ndarray]] = {
    "ordinary": lambda x, rng: x,
    "ties": lambda x, rng: (x > 1) + 1.0,
    "sorted": lambda x, rng: np.sort(x),
    "spikes": lambda x, rng: x + 1e12 * (np.arange(len(x)) % 50 == 0),
    "mostly missing": lambda x, rng: np.where(rng.random(len(x)) < 0.9, np.nan, x),
}
# Beyond each function's defaults: a label, the function, more columns, and options.
VARIANTS: list[tuple[str, str, tuple[str, ...], dict[str, Any]]] = [
    ("weights", "kurtosis", ("weights",), {}),
    ("weights", "rolling_var", ("weights",), {}),
    ("weights", "median", ("weights",), {}),
    ("weights", "rolling_median", ("weights",), {}),
    ("two samples", "hodges_lehmann", ("y",), {}),
    ("by time", "rolling_var", ("by",), {}),
    ("by time", "rolling_median", ("by",), {}),
    ("expanding", "rolling_var", (), {"window": None}),
    ("expanding", "rolling_median", (), {"window": None}),
    ("expanding", "rolling_mad_scaled", (), {"window": None}),
    ("expanding", "rolling_adm", (), {"window": None}),
    ("expanding", "rolling_gmd", (), {"window": None}),
    ("small groups", "var", ("group",), {}),
    ("small groups", "median", ("group",), {}),
    ("small groups", "rolling_std", ("group",), {}),
    ("sampling weights", "hazard_ratio", ("weights",), {"weight_kind": "sampling"}),
    ("sampling weights", "cumulative_incidence", ("weights",), {"weight_kind": "sampling"}),
    ("ratio", "rmst_regression", (), {"contrast": "ratio"}),
    ("by time", "rolling_ols", ("by",), {}),
    ("expanding", "rolling_ols", (), {"window": None}),
    ("weights", "rolling_cov_matrix", ("weights",), {}),
    ("median", "subsample", (), {"statistic": "median"}),
]
# A label, the function, its window or half-life, and whether the rows are in groups.
STREAMS = [
    ("", "rolling_var", 100, False),
    ("expanding", "rolling_var", None, False),
    ("groups", "rolling_median", 100, True),
    ("groups", "ewm_var", 100, True),
]
MOST_TIME, MOST_MEMORY = 15, 11
LEAST_BYTES = 2**22  # Below this, the peak at a tenth of the size is lost among the interpreter's.
LIBC = ctypes.CDLL(None)
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD, M_MMAP_MAX, PR_SET_THP_DISABLE = -1, -3, -4, 41
FORK = multiprocessing.get_context("fork")


class Cost(NamedTuple):
    """That of the large size over the small one's."""

    time: float
    time_over_cached: float
    shape: str


def resident_bytes() -> int:
    found = re.findall(r"Anonymous:\s*(\d+)", Path("/proc/self/smaps_rollup").read_text())
    return 1024 * int(found[0])


def peak_bytes(call: Call) -> int:
    """The pages that a call touches, in a child whose malloc gives none back.

    Linux's own record of the peak can be off by a few hundred KiB, too much at the small size.
    """

    def measure() -> None:
        LIBC.prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0)
        LIBC.mallopt(M_MMAP_MAX, 0)
        LIBC.malloc_trim(0)
        LIBC.mallopt(M_TRIM_THRESHOLD, 2**31 - 1)
        before = resident_bytes()
        call()
        found.value = resident_bytes() - before

    found = FORK.Value("q", -1)
    child = FORK.Process(target=measure)
    child.start()
    child.join()
    if child.exitcode:
        sys.exit("a call failed")
    return int(found.value)


def seconds(each: Sequence[Call]) -> float:
    """Results are kept, so that ten small ones need as much fresh memory as a large one."""
    start = time.perf_counter()
    _kept = [call() for call in each]
    return time.perf_counter() - start


def time_ratios(small: Sequence[Call], large: Call) -> tuple[float, float]:
    best, rounds, deadline = np.full(3, np.inf), 0, time.perf_counter() + 0.3
    # A slow spell of a shared machine can spoil a few rounds, so a high ratio gets more of them.
    while rounds < (2 if best[0] < 1.3 * best[1] else 7) or time.perf_counter() < deadline:
        best = np.minimum(best, [seconds([large]), seconds(small), seconds(small[-1:])])
        rounds += 1
    return 10 * best[0] / best[1], best[0] / best[2]


def data_sets(rows: int, shape: str) -> list[dict[str, np.ndarray]]:
    """Ten sets of that many rows, and one of ten times as many."""
    made = []
    for seed, n in enumerate([rows] * 10 + [10 * rows]):
        rng = np.random.default_rng(seed)
        x = SHAPES[shape](rng.exponential(size=n), rng)
        times = np.cumsum(rng.integers(0, 3, n))
        made.append(calls.columns(n, seed) | {"x": x, "time": x, "by": times})
    return made


def streamed(name: str, window: int | None, grouped: bool, data: dict[str, np.ndarray]) -> Call:
    """Feed a stream batches of 1,000 rows, and then the last hundredth as ticks."""
    x, group = data["x"], (np.arange(1000) % 10 if grouped else None)
    batches, ticks = np.split(x, len(x) // 1000), x[-len(x) // 100 :].tolist()

    def feed() -> None:
        stream = ps.Stream(getattr(ps, name), window, nan_policy="omit")
        for batch in batches:
            stream.update(batch, group=group)
        for tick in ticks:
            stream.update(tick, group=0 if grouped else None)

    return feed


def works(match: str) -> dict[str, Callable[[dict[str, np.ndarray]], Call]]:
    def bind(name: str, more: tuple[str, ...], options: dict[str, Any], data: Any) -> Call:
        parameters = inspect.signature(getattr(ps, name)).parameters
        usual = {"nan_policy": "omit", "window": 100, "min_samples": 1}
        usual = {key: usual[key] for key in usual.keys() & parameters}
        inputs, needed = calls.arguments(name, data, optional=False)
        inputs |= {key: data["by"] // 5 if key == "group" else data[key] for key in more}
        return partial(getattr(ps, name), **inputs, **(needed | usual | options))

    rows = [("", name, (), {}) for name in calls.NAMES] + VARIANTS
    named = {f"`{row[1]}` {row[0]}".strip(): partial(bind, *row[1:]) for row in rows}
    named |= {
        f"`Stream({row[1]})` {row[0]}".strip(): partial(streamed, *row[1:]) for row in STREAMS
    }
    return {work: named[work] for work in named if re.search(match, work)}


def cells(rows: int, match: str) -> Iterator[tuple[str, str, list[Call]]]:
    for shape in SHAPES:
        sets = data_sets(rows, shape)
        for work, bind in works(match).items():
            if (work, shape) != ("`subsample` median", "mostly missing"):  # No block is whole.
                yield work, shape, list(map(bind, sets))


def peaks_of(rows: int, match: str) -> dict[str, list[tuple[int, int]]]:
    LIBC.mallopt(M_MMAP_THRESHOLD, 2**16)  # So that making the data leaves no holes in the heap.
    peaks: dict[str, list[tuple[int, int]]] = {}
    for work, _, (small, *_, large) in cells(rows, match):
        peaks.setdefault(work, []).append((peak_bytes(small), peak_bytes(large)))
    return peaks


def growth(rows: int = 200_000, match: str = "") -> Iterator[str]:
    """Each function's worst ratio over five kinds of data, from 2e5 rows to 2e6."""
    ps.set_threads(1)
    warnings.simplefilter("ignore")
    with ProcessPoolExecutor(1, FORK) as apart:
        peaks = apart.submit(peaks_of, rows, match).result()
    costs: dict[str, list[Cost]] = {}
    for work, shape, (*small, large) in cells(rows, match):
        costs.setdefault(work, []).append(Cost(*time_ratios(small, large), shape))
    yield "| function | time | time, if the small set stays in cache | memory | bytes a row |"
    yield "| --- | --- | --- | --- | --- |"
    missed = []
    for work, each in costs.items():
        worst, cached = max(each), max(cost.time_over_cached for cost in each)
        ratios = [large / max(small, 1) for small, large in peaks[work] if large > LEAST_BYTES]
        memory = f"{max(ratios):.1f}x" if ratios else "under 4 MiB"
        most = max(large for _, large in peaks[work]) / (10 * rows)
        times = f"{worst.time:.1f}x, {worst.shape} | {cached:.1f}x"
        yield f"| {work} | {times} | {memory} | {most:.0f} |"
        if worst.time > MOST_TIME or max(ratios, default=0) > MOST_MEMORY:
            missed.append(work)
    if missed:
        sys.exit(f"over {MOST_TIME}x the time or {MOST_MEMORY}x the memory: {', '.join(missed)}")
