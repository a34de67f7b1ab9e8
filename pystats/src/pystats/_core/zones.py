"""Calendar months on the wall clock of a time zone, whose rules come from its `tzinfo`."""

from __future__ import annotations

import bisect
import datetime
import itertools
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .columns import Column
from .spans import DAY, Duration

Seconds: TypeAlias = NDArray[np.int64]

_DAY = 86_400
_BLOCK = 128 * _DAY  # A zone is asked about the blocks of this length that hold a time.
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
_FIRST, _LAST = -719_000 * _DAY, 2_932_000 * _DAY  # Within the years that `datetime` has.


def _changes(zone: datetime.tzinfo, start: int) -> Iterator[tuple[int, int]]:
    """Yield the start of a block and each change of the clock in it, with the offset from then."""

    def offset(second: int) -> int:
        instant = _EPOCH + datetime.timedelta(seconds=min(max(second, _FIRST), _LAST))
        return int((instant.astimezone(zone).utcoffset() or datetime.timedelta()).total_seconds())

    days = [(day, offset(day)) for day in range(start, start + _BLOCK + 1, _DAY)]
    yield days[0]
    for (day, before), (_, after) in itertools.pairwise(days):
        if before != after:
            seconds = range(day, day + _DAY)
            yield day + bisect.bisect_left(seconds, True, key=lambda s: offset(s) == after), after


def _offsets(zone: datetime.tzinfo, instants: Seconds) -> Seconds:
    """Return how far the wall clock is ahead of UTC at each instant."""
    blocks = np.unique(instants // _BLOCK).tolist()
    table = np.array([it for block in blocks for it in _changes(zone, block * _BLOCK)], np.int64)
    since, offsets = table.reshape(-1, 2).T
    return np.asarray(offsets[np.searchsorted(since, instants, "right") - 1])


def _months_before(wall: Seconds, window: Duration) -> Seconds:
    """Move back by the months and whole days. A day that the month lacks becomes its last."""
    day = (wall // _DAY).astype("M8[D]")
    month = day.astype("M8[M]")
    earlier = month - window.months
    moved = np.minimum(earlier + (day - month), (earlier + 1).astype("M8[D]") - 1)
    return np.asarray(wall - ((day - moved).astype(np.int64) + window.nanoseconds // DAY) * _DAY)


def _instants_of(zone: datetime.tzinfo, wall: Seconds, own: Seconds) -> Seconds:
    """Find when the wall clock showed these times, which were reached from the offsets `own`.

    As in Polars, a time that occurred twice keeps the season that it was reached from, and one that
    the clock skipped moves by the skipped hour into that season.
    """
    low, high = np.sort(_offsets(zone, np.array([wall - _DAY, wall + _DAY])), axis=0)
    fits_low, fits_high = _offsets(zone, np.array([wall - low, wall - high])) == [low, high]
    takes_high = np.where(fits_low == fits_high, (own >= high) == fits_high, fits_high)
    return np.asarray(wall - np.where(takes_high, high, low))


def window_starts(times: Column, zone: datetime.tzinfo, window: Duration) -> Column:
    """Return the input of that name, for times with a zone."""
    per_second, no_time = 10**9 // times.tick, np.iinfo(np.int64).min
    absent = times.absent() | (times.values == no_time)
    seconds, fraction = np.divmod(np.where(absent, 0, times.values), per_second)
    own = _offsets(zone, seconds)
    starts = _instants_of(zone, _months_before(seconds + own, window), own)
    absent |= starts <= no_time // per_second
    ticks = np.where(absent, no_time, starts * per_second + fraction)
    return Column(ticks, None, times.type, times.tick)
