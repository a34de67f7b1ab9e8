"""Which rows count, and which rows each window covers, by testing every row against each."""

import re
from fractions import Fraction

import numpy as np

NANOSECONDS = {
    "ns": 1,
    "us": 10**3,
    "ms": 10**6,
    "s": 10**9,
    "m": 60 * 10**9,
    "h": 3600 * 10**9,
    "d": 86400 * 10**9,
}
WINDOW_OPTIONS = ("window", "by", "deltas", "at", "closed", "center", "lookahead", "min_samples")
WINDOW_OPTIONS += ("ties",)


def present(columns, nan_policy="propagate"):
    """For each row, whether it is missing in none of the columns that are given."""
    rows = zip(*(column for column in columns if column is not None), strict=True)
    omit = nan_policy == "omit"
    return np.array(
        [all(v is not None and not (omit and v != v) for v in row) for row in rows], bool
    )


def exact_times(times):
    if isinstance(times, np.ndarray) and times.dtype.kind in "mM":
        times = [
            None if np.isnat(t) else int(t.astype(f"{t.dtype.kind}8[ns]").astype(int))
            for t in times
        ]
    times = times.tolist() if isinstance(times, np.ndarray) else times
    return [None if t is None or t != t else Fraction(t) for t in times]


def exact_span(span):
    if not isinstance(span, str):
        return Fraction(span)
    total = sum(int(count) * NANOSECONDS[unit] for count, unit in re.findall(r"(\d+)(\D+)", span))
    return Fraction(-total if span.startswith("-") else total)


def members(
    n,
    window,
    by=None,
    deltas=None,
    at=None,
    closed="right",
    center=False,
    lookahead=0,
    min_samples=None,
    ties="shared",
):
    """The rows of each window, or None where its time is missing; and the rows that it needs."""
    timed = by is not None or deltas is not None
    times = exact_times(by) if by is not None else list(range(n))
    if deltas is not None:
        steps = exact_times(deltas)
        times = [step and sum(filter(None, steps[: i + 1])) for i, step in enumerate(steps)]
    length = None if window in (None, "since") else exact_span(window)
    ahead = exact_span(lookahead)
    if center:
        ahead = length / 2 if timed else (length - 1) // 2

    reports = times if at is None else exact_times(at)

    def covered(row, now):
        upper = now + ahead
        lower = -np.inf if length is None else upper - length
        if window == "since":
            before = [t for j, t in enumerate(reports) if t is not None and (t, j) < (now, row)]
            lower = max(before) + ahead if before else -np.inf
        hides_later = ties == "ordered" and at is None and ahead == 0
        ends = {"right": [upper], "left": [lower], "both": [lower, upper], "none": []}[closed]
        if lower == upper and closed != "both":
            return []
        return [
            j
            for j, t in enumerate(times)
            if t is not None
            and (lower < t < upper or t in ends)
            and not (hides_later and t == now and j > row)
        ]

    if min_samples is None:
        min_samples = 1 if timed or window is None else window
    return [None if t is None else covered(i, t) for i, t in enumerate(reports)], min_samples


def samples(x, y=None, weights=None, nan_policy="propagate", **window):
    """For each result: the row's own x, the window's columns, and whether it has enough rows.

    The columns are None where the result has no time. Without a window there is one result.
    """
    counts = present([x, y, weights], nan_policy)
    given = {"x": x, "y": y, "weights": weights}
    given = {name: np.array(values, float) for name, values in given.items() if values is not None}
    each, min_samples = members(len(x), **window) if window else ([range(len(x))], 0)
    for i, rows in enumerate(each):
        kept = [j for j in rows or [] if counts[j]]
        own = x[i] if i < len(x) and counts[i] else None
        columns = None if rows is None else {name: v[kept] for name, v in given.items()}
        yield own, columns, len(kept) >= min_samples
