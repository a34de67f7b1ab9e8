"""Extremes, counts and ranks in windows.

Each function takes the rows of one window in time order, with None for a missing one.
"""

import numpy as np

from .windows import exact_times, members


def _numbers(rows):
    return np.array([value for value in rows if value is not None], float)


def rolling_min(rows):
    return _numbers(rows).min()


def rolling_max(rows):
    return _numbers(rows).max()


def rolling_argmin(rows):
    return rows[::-1].index(rolling_min(rows))


def rolling_argmax(rows):
    return rows[::-1].index(rolling_max(rows))


def rolling_count(rows):
    return np.count_nonzero(~np.isnan(_numbers(rows)))


def rolling_rank(rows, own, method="average", pct=False):
    values = _numbers(rows)
    least, greatest = (values < own).sum() + 1, (values <= own).sum()
    rank = {"min": least, "max": greatest, "average": (least + greatest) / 2}[method]
    return rank / len(values) if pct else rank


def each_window(function, x, window, nan_policy="propagate", **options):
    """The results of one of the functions above, given a dict of the window's options."""
    x = [None if nan_policy == "omit" and value != value else value for value in x]
    windows, min_samples = members(len(x), **window)
    times = range(len(x)) if window.get("by") is None else exact_times(window["by"])

    def result(row, covered):
        rows = [x[j] for j in sorted(covered, key=times.__getitem__)]
        values = _numbers(rows)
        if function is rolling_count:
            return function(rows) if len(rows) >= min_samples else None
        if len(values) < min_samples:
            return None
        if function is not rolling_rank:
            return np.nan if len(values) == 0 or np.isnan(values).any() else function(rows)
        if x[row] is None:
            return None
        rows += [] if row in covered else [x[row]]
        return np.nan if np.isnan(_numbers(rows)).any() else function(rows, x[row], **options)

    return [None if rows is None else result(row, rows) for row, rows in enumerate(windows)]
