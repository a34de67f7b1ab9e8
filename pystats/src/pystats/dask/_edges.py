"""The rows that a partition's windows borrow from other partitions.

A few rows too many change no window, so every reach here is rounded up.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._containers import column_of
from .._core.library import lib
from .._core.spans import DAY, Duration, parsed
from ._parts import Rows, taken

_NO_TIME = np.iinfo(np.int64).min


def _length(span: Any) -> Fraction:
    """Measure a span in rows, in the units of numeric times, or in nanoseconds."""
    found = parsed("window", span)
    if isinstance(found, Duration):  # No month is longer, with a change of the clock to spare.
        return Fraction(found.months * 32 * DAY + found.nanoseconds)
    if found is not None:
        return Fraction(found)
    return Fraction(np.asarray(span or 0).item())


def _times(rows: Rows) -> tuple[NDArray[np.intp], NDArray[Any], int]:
    """Return the rows that have a time, their times, and the length of a tick."""
    column = column_of("by", rows["by"], times=True)
    timed = ~np.isnan(column.values) if column.type == lib.LK_FLOAT64 else column.values != _NO_TIME
    if column.missing is not None:
        timed &= ~column.missing
    return np.flatnonzero(timed), column.values[timed], column.tick or 1


@dataclass(frozen=True)
class Edges:
    """The first and last rows of a partition, which the windows of others can reach.

    It runs from `start` to `end` in time or, for row windows, from 0 to its number of rows.
    """

    head: Rows
    tail: Rows
    start: Any
    end: Any


@dataclass(frozen=True)
class Reach:
    """How far a window extends `before` and `after` its row."""

    before: Fraction
    after: Fraction
    timed: bool

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> Reach:
        """Read the options of a rolling function."""
        window = _length(options["window"])
        ahead = window / 2 if options["center"] else _length(options.get("lookahead"))
        none = Fraction()
        return cls(max(window - ahead, none), max(ahead, none), options["by"] is not None)

    def edges(self, rows: Rows) -> Edges | None:
        """Copy a partition's edges. None if it has no row that any window holds."""
        count = len(rows["x"])
        if not self.timed:
            head = np.arange(min(count, math.ceil(self.after)))
            tail = np.arange(max(count - math.ceil(self.before), 0), count)
            return Edges(taken(rows, head), taken(rows, tail), 0, count) if count else None
        timed, times, unit = _times(rows)
        if len(timed) == 0:
            return None
        start, end = times.min().item(), times.max().item()
        head = timed[times <= _moved(start, self.after / unit)]
        tail = timed[times >= _moved(end, -self.before / unit)]
        return Edges(taken(rows, head), taken(rows, tail), start * unit, end * unit)

    def borrowed(self, own: Edges, others: Iterable[Edges | None], later: bool) -> list[Rows]:
        """Take the edges that `own` windows reach from `others`, which begin with the nearest."""
        reach = self.after if later else self.before
        found: list[Rows] = []
        passed = 0
        for other in filter(None, others):
            if not self.timed:
                far = passed >= reach
            elif later:
                far = other.start > _moved(own.end, reach)
            else:
                far = other.end < _moved(own.start, -reach)
            if far:
                break
            found.append(other.head if later else other.tail)
            passed += other.end
        return found if later else found[::-1]


def _moved(time: Any, distance: Fraction) -> Any:
    """Go at least that far from a time, whatever the rounding of the window's own bounds."""
    if isinstance(time, int):
        return time + (math.ceil(distance) if distance > 0 else math.floor(distance))
    slack = 1e-14 * (abs(time) + abs(float(distance))) if distance else 0.0
    return time + float(distance) + math.copysign(slack, distance)


def check_order(edges: Iterable[Edges | None]) -> None:
    """Refuse partitions whose times interleave."""
    numbered = [(number, own) for number, own in enumerate(edges) if own is not None]
    for (earlier, a), (later, b) in itertools.pairwise(numbered):
        if b.start < a.end:
            raise ValueError(
                f"partition {later} has a time before one in partition {earlier}; sort the rows "
                "by time first, with sort_values or set_index"
            )


def joined(pieces: list[Rows]) -> Rows:
    """Put rows end to end."""
    if len(pieces) == 1:
        return pieces[0]
    columns = {name: [piece[name] for piece in pieces] for name in pieces[0]}
    return {name: _concatenated(parts) for name, parts in columns.items()}


def _concatenated(parts: list[Any]) -> Any:
    if isinstance(parts[0], pd.Series | pd.DataFrame):
        return pd.concat(parts)
    masked = any(np.ma.isMaskedArray(part) for part in parts)
    join: Any = np.ma.concatenate if masked else np.concatenate
    return join(parts)
