"""The checks that take too long for CI, on Linux. Each writes a table in docs/bench/."""

import argparse
import itertools
import mmap
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pystats as ps
from feeds import drift, parquet
from growth import growth, resident_bytes
from harness import RESULTS

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from moments import test_accuracy
from support import leaks


def accuracy() -> Iterator[str]:
    """The largest errors against exact arithmetic: relative, or for a value below 1 absolute."""
    yield "| data | variance (always relative) | skew | kurtosis |"
    yield "| --- | --- | --- | --- |"
    for pattern in test_accuracy.HARD:
        settings = itertools.product(test_accuracy.WINDOWS, (False, True), (False, True))
        worst = np.max([test_accuracy.worst_errors(pattern, *each) for each in settings], axis=0)
        yield f"| {pattern} | " + " | ".join(f"{error:.0e}" for error in worst) + " |"


def calls_made() -> Iterator[str]:
    """Growth of resident memory over a million calls, a third of which fail."""
    yield "| frontend | growth |"
    yield "| --- | --- |"
    for frontend in leaks.FRONTENDS:
        grown = leaks.bytes_grown(frontend, 1_000_000, resident_bytes)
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
CHECKS |= {"drift": drift, "parquet": parquet}

parser = argparse.ArgumentParser(prog="endurance", description=__doc__)
parser.add_argument("checks", nargs="*", help=f"any of {', '.join(CHECKS)}; by default all")
for chosen in parser.parse_args().checks or CHECKS:
    lines = [str(CHECKS[chosen].__doc__), ""]
    for line in CHECKS[chosen]():
        print(line, flush=True)
        lines.append(line)
    RESULTS.mkdir(exist_ok=True)
    (RESULTS / f"{chosen}.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
