"""Memory that libkernels holds, as NumPy arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrow import Arguments
from ._inputs import Column
from ._library import ffi, lib


def view(pointer: Any, count: int, dtype: Any, owner: Any) -> NDArray[Any]:
    """Return C's memory as an array, which keeps its `owner` alive."""
    if count == 0:
        return np.empty(0, dtype)
    held = ffi.gc(ffi.cast("char *", pointer), lambda _: owner)
    return np.frombuffer(ffi.buffer(held, count * np.dtype(dtype).itemsize), dtype)


def imported(source: Arguments, times: bool = False) -> Column:
    """Read the first of the arguments. The lists of a list column come end to end."""
    owner = source.imported(0, times)
    found = owner.argument.column
    kind = np.float64 if found.type == lib.LK_FLOAT64 else np.int64
    missing = None
    if found.validity:
        end = found.validity_offset + found.length
        bits = np.unpackbits(view(found.validity, -(-end // 8), "u1", owner), bitorder="little")
        missing = bits[found.validity_offset : end] == 0
    values = view(found.values, found.length, kind, (owner, source))
    return Column(values, missing, found.type, found.tick)


def absent(column: Column) -> NDArray[np.bool_]:
    """Tell which values are missing."""
    found = np.isnan(column.values) & column.nan_is_missing
    return np.asarray(found if column.missing is None else found | column.missing)


def copied(pointer: Any, count: int, dtype: Any = np.int64) -> NDArray[Any]:
    """Copy 64-bit values from C."""
    return view(pointer, count, dtype, None).copy()
