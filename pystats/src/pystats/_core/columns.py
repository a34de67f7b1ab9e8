"""Plain columns, as libkernels reads them, and its own memory as NumPy arrays."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .library import ffi, lib

_NULL = ffi.NULL
# The types of numbers that libkernels reads where they lie.
NUMBER_TYPES: dict[np.dtype[Any], int] = {np.dtype(bool): lib.LK_BOOLEAN} | {
    np.dtype(name): getattr(lib, f"LK_{name.upper()}")
    for kind, sizes in [("float", (32, 64)), ("int", (8, 16, 32, 64)), ("uint", (8, 16, 32, 64))]
    for name in (f"{kind}{size}" for size in sizes)
}


class Column:
    """Values of any shape, with their `lk_type`. `missing` is None or a mask."""

    # A list column has its lists end to end in `values`, and these say where they are.
    lists = -1
    offsets = _NULL

    def __init__(
        self, values: NDArray[Any], missing: Any = None, kind: int = lib.LK_FLOAT64, tick: int = 0
    ) -> None:
        self.values = values
        self.missing = missing if missing is not None and missing.any() else None
        self.type = kind
        self.tick = tick
        self.nan_is_missing = False

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that other inputs must match."""
        return self.values.shape

    def rearrange(self, move: Callable[[NDArray[Any]], NDArray[Any]]) -> None:
        """Apply one change of shape to the values and to their mask."""
        self.values = move(self.values)
        self.missing = None if self.missing is None else move(self.missing)

    def absent(self) -> NDArray[np.bool_]:
        """Tell which values are missing."""
        found = np.isnan(self.values) & self.nan_is_missing
        return np.asarray(found if self.missing is None else found | self.missing)

    def described(self, axis: int = 0) -> tuple[Any, ...]:
        """Return the fields of the `lk_column` whose rows run along `axis`.

        They point into this column, and its `values` may be replaced by a copy for that.
        """
        values, validity = self.values, _NULL
        flags, length = values.flags, values.shape[axis]
        if self.missing is None and values.ndim == 1 and flags.c_contiguous and flags.aligned:
            address, stride = ffi.from_buffer(values), 1
        else:
            repeated = values.strides[axis] == 0 and length > 1
            if self.missing is not None or repeated or not flags.aligned:
                values = self.values = np.require(values, requirements=("C", "A"))
            validity = self._packed("C")
            address = ffi.cast("void *", values.__array_interface__["data"][0])
            stride = values.strides[axis] // values.itemsize if length > 1 else 1
        return address, length, stride, validity, 0, self.tick, self.type, self.nan_is_missing

    def described_whole(self) -> tuple[Any, ...]:
        """Return the fields of the `lk_column` of an `lk_array` with the strides of `values`."""
        flags = self.values.flags
        if not flags.aligned or (self.missing is not None and not flags.forc):
            self.values = np.array(self.values, order="C")
        validity = self._packed("C" if self.values.flags.c_contiguous else "F")
        address = ffi.cast("void *", self.values.__array_interface__["data"][0])
        return address, 0, 0, validity, 0, self.tick, self.type, self.nan_is_missing

    def _packed(self, order: Literal["C", "F"]) -> Any:
        """Return the validity bitmap of contiguous values, and keep it alive."""
        if self.missing is None:
            return _NULL
        bits = np.packbits(self.missing.ravel(order), bitorder="little")
        self._validity = ffi.from_buffer("uint8_t[]", np.invert(bits, out=bits))
        return self._validity


class Opaque:
    """An input that is not numbers, such as a callback. `owner` keeps `values` valid."""

    def __init__(self, kind: int, values: Any, length: int = 1, owner: Any = None) -> None:
        self._fields = values, length, 1, _NULL, 0, 0, kind
        self._owner = owner

    def described(self) -> tuple[Any, ...]:
        """Return the fields of its `lk_column`."""
        return self._fields


def texts(items: list[bytes]) -> Opaque:
    """Return texts as a column of `lk_bytes`."""
    buffers = [ffi.from_buffer("uint8_t[]", item) for item in items]
    values = ffi.new("lk_bytes[]", [(buffer, len(buffer)) for buffer in buffers])
    return Opaque(lib.LK_BYTES, values, len(items), buffers)


def view(pointer: Any, count: int, dtype: Any, owner: Any) -> NDArray[Any]:
    """Return C's memory as an array, which keeps its `owner` alive."""
    if count == 0:
        return np.empty(0, dtype)
    held = ffi.gc(ffi.cast("char *", pointer), lambda _: owner)
    return np.frombuffer(ffi.buffer(held, count * np.dtype(dtype).itemsize), dtype)


def copied(pointer: Any, count: int, dtype: Any = np.int64) -> NDArray[Any]:
    """Copy 64-bit values from C."""
    return np.frombuffer(ffi.buffer(pointer, 8 * count), dtype).copy()
