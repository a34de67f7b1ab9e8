"""Dates, datetimes and durations as whole ticks, which never pass through a float."""

from __future__ import annotations

import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .library import lib

_SECOND = 10**9
_NANOSECONDS = {
    "W": 604_800 * _SECOND,
    "D": 86_400 * _SECOND,
    "h": 3_600 * _SECOND,
    "m": 60 * _SECOND,
    "s": _SECOND,
    "ms": 10**6,
    "us": 10**3,
    "ns": 1,
}
_DAYS_IN_MICROSECONDS = 2**63 // (86_400 * 10**6)  # How many fit 64 bits of them.

_MICROSECOND = datetime.timedelta(microseconds=1)
_EPOCHS = [datetime.datetime(1970, 1, 1, tzinfo=zone) for zone in (None, datetime.timezone.utc)]

TIME_OBJECTS = (datetime.date, datetime.timedelta, np.datetime64, np.timedelta64)


def _tick(name: str, dtype: np.dtype[Any]) -> int:
    unit, count = np.datetime_data(dtype)
    if unit in ("Y", "M"):
        raise ValueError(f"{name} is in calendar units, which have no fixed length; use days")
    if unit not in _NANOSECONDS:
        raise ValueError(f"{name} has the time unit {unit!r}; use one from weeks to nanoseconds")
    return _NANOSECONDS[unit] * count


def _as_numpy(value: Any) -> Any:
    """Convert one time, and move it to UTC if it has a zone. Those of pandas keep nanoseconds."""
    if isinstance(value, np.generic):
        return value
    if hasattr(value, "to_numpy"):
        return value.to_numpy()
    if isinstance(value, datetime.timedelta):
        if abs(value.days) >= _DAYS_IN_MICROSECONDS:  # NumPy would let it wrap around.
            raise ValueError(
                f"a duration of {value.days} days is too long; use None if it is unknown"
            )
        return np.timedelta64(value)
    offset = value.utcoffset() if isinstance(value, datetime.datetime) else None
    return np.datetime64(value if offset is None else value.replace(tzinfo=None) - offset)


def nanoseconds_in(name: str, duration: datetime.timedelta | np.timedelta64) -> int:
    """Measure a duration."""
    if type(duration) is datetime.timedelta:
        return duration // datetime.timedelta(microseconds=1) * 1000
    exact = _as_numpy(duration)
    if np.isnat(exact):
        raise ValueError(f"{name} is NaT; use a duration")
    return int(exact.astype(np.int64)) * _tick(name, exact.dtype)


def zone_named(name: str) -> datetime.tzinfo | None:
    """Return a zone as Arrow names it: "Europe/Oslo", or an offset such as "+05:30"."""
    import zoneinfo  # It is slow to import, and seldom needed.

    if name.startswith(("+", "-")):
        return datetime.datetime.strptime(name, "%z").tzinfo
    return datetime.timezone.utc if name == "UTC" else zoneinfo.ZoneInfo(name)


def since_epoch(time: Any) -> Any:
    """Return a duration as it is, and a date or datetime as the duration since 1970."""
    exact = _as_numpy(time)
    return exact - np.datetime64(0, "D") if exact.dtype.kind == "M" else exact


def ticks_of(name: str, times: NDArray[Any]) -> tuple[NDArray[np.int64], int, int]:
    """Return datetime64 or timedelta64 values as ticks, with their `lk_type` and tick."""
    kind = times.dtype.kind
    unit = np.datetime_data(times.dtype)[0]
    if unit == "generic" and np.isnat(times).all():
        times = times.astype(f"{kind}8[s]")
    elif kind == "M" and unit in ("Y", "M"):
        times = times.astype("M8[D]")
    ticks = times.astype(times.dtype.newbyteorder("="), copy=False).view(np.int64)
    return ticks, lib.LK_DATETIME if kind == "M" else lib.LK_DURATION, _tick(name, times.dtype)


def ticks_of_one(time: Any) -> tuple[int, int, int]:
    """Do as `ticks_of` for one time object, without the cost of an array if it is Python's."""
    zoned = getattr(time, "tzinfo", None) is not None
    if type(time) is datetime.datetime:
        kind = lib.LK_INSTANT if zoned else lib.LK_DATETIME
        return (time - _EPOCHS[zoned]) // _MICROSECOND, kind, 1000
    ticks, kind, tick = ticks_of("by", np.asarray(_as_numpy(time)))
    return int(ticks), lib.LK_INSTANT if zoned else kind, tick


def from_ticks(ticks: NDArray[np.int64], kind: int, tick: int) -> NDArray[Any]:
    """Undo `ticks_of`, for a tick that is one unit."""
    unit = next(unit for unit, size in _NANOSECONDS.items() if size == tick)
    return ticks.astype(f"{'m' if kind == lib.LK_DURATION else 'M'}8[{unit}]")


def in_days(ticks: Any, tick: int = 1) -> Any:
    """Measure durations as survival curves do, for a tick that divides a day."""
    per_day = _NANOSECONDS["D"] // tick
    return ticks // per_day + ticks % per_day / per_day


def from_objects(name: str, items: list[Any]) -> tuple[NDArray[Any], bool]:
    """Return time objects as an array, and whether they have a zone."""
    zoned = {getattr(item, "tzinfo", None) is not None for item in items}
    values: list[Any] = [
        _as_numpy(item) if isinstance(item, TIME_OBJECTS) else None for item in items
    ]
    kinds = {None if value is None else value.dtype.kind for value in values}
    if len(zoned) > 1 or len(kinds) > 1:
        raise TypeError(f"{name} mixes kinds of time, or times with and without a zone; use one")
    joined = np.array(values)
    if any(
        v.dtype != joined.dtype and j.astype(v.dtype) != v == v
        for v, j in zip(values, joined, strict=True)
    ):
        raise ValueError(f"{name} has a time that its finest unit cannot reach; use one unit")
    return joined, zoned.pop()
