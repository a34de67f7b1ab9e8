"""Lengths of time as people write them, in the words that libkernels reads."""

from __future__ import annotations

import datetime
from typing import Any, NamedTuple

import numpy as np

from .library import ffi, invoke, lib
from .times import nanoseconds_in

DAY = 86_400 * 10**9


class Duration(NamedTuple):
    """Calendar months, and then a fixed length."""

    months: int
    nanoseconds: int


def _offset_text(name: str, offset: Any) -> str:
    """Write an offset of pandas, unless it steps to certain days, such as the ends of months."""
    kind = type(offset).__name__
    if kind == "DateOffset" and all(unit.endswith("s") for unit in offset.kwds):
        parts = offset.kwds or {"days": 1}
        return "".join(f"{count * offset.n}{unit}" for unit, count in parts.items())
    if kind == "Day" or (kind == "Week" and offset.weekday is None):
        return f"{offset.n}{kind.lower()}"
    try:
        return f"{offset.nanos}ns"
    except ValueError:
        raise ValueError(
            f"{name} is {offset!r}, which steps to certain days and is no length; use a duration "
            "such as '5d' or '1mo', or a number of rows"
        ) from None


def span_text(name: str, value: Any) -> str | None:
    """Write an object that is a length of time as text. None if it is anything else."""
    if isinstance(value, np.timedelta64) and np.datetime_data(value.dtype)[0] in ("M", "Y"):
        return f"{value.astype('m8[M]').astype(int)}mo"
    if isinstance(value, datetime.timedelta | np.timedelta64):
        return f"{nanoseconds_in(name, value)}ns"
    return _offset_text(name, value) if hasattr(value, "kwds") else None


def parsed(name: str, value: Any) -> Duration | int | None:
    """Read a duration, or a count such as "2i". None for a number, None or "since"."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    text = value if isinstance(value, str) else span_text(name, value)
    if text is None or text == "since":
        return None
    span = ffi.new("lk_span *")
    invoke(lib.lk_parse_duration, text.encode(), span)
    if span.kind == lib.LK_SPAN_INTEGER:
        return int(span.integer)
    return Duration(int(span.real), span.integer)
