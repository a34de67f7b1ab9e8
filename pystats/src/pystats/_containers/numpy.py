"""NumPy arrays, masked or not, and whatever NumPy can make one of, such as lists."""

from __future__ import annotations

import numbers
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.columns import Column
from .._core.labels import BOOLEANS, NUMBERS, Coding, as_list, in_order
from .._core.library import lib
from .._core.times import TIME_OBJECTS, from_objects, ticks_of
from .base import Container, Layout

_MISSING_BITS = 0x7FF80000000007A2
_FLOAT64, _INT64 = np.dtype(np.float64), np.dtype(np.int64)


def _markers() -> set[int]:
    """Return the identities of the objects that stand for a missing value among others."""
    pandas = sys.modules.get("pandas")
    return {id(None)} | ({id(pandas.NA), id(pandas.NaT)} if pandas else set())


def _refuse(name: str, kind: str, times: bool, word: str | bytes = "") -> TypeError:
    if kind in "UST":
        wanted = "numbers or datetimes" if times else "numbers"
        example = f", such as {word[:40]!r}" if word else ""
        return TypeError(f"{name} holds text{example}; convert it to {wanted} first")
    if kind in "mM":
        return TypeError(
            f"{name} holds dates, times or durations; "
            "convert them to numbers in the unit that you want"
        )
    if kind == "c":
        return TypeError(f"{name} holds complex numbers; take their real part or their size first")
    return TypeError(f"{name} does not hold numbers; pass an array, list or column of them")


def _from_objects(name: str, objects: NDArray[Any], missing: Any, times: bool) -> Column:
    markers = _markers() | {id(np.ma.masked)}
    absent = np.array([id(item) in markers for item in objects.flat], bool).reshape(objects.shape)
    absent = absent if missing is None else absent | missing
    items = objects[~absent].tolist()
    kinds = set(map(type, items))
    zoned = False
    if any(issubclass(kind, TIME_OBJECTS) for kind in kinds):
        present, zoned = from_objects(name, items)
    elif all(issubclass(kind, numbers.Number | np.bool_) for kind in kinds):
        if any(issubclass(kind, complex | np.complexfloating) for kind in kinds):
            raise _refuse(name, "c", times)
        exact = times and all(issubclass(kind, numbers.Integral) for kind in kinds)
        try:
            present = np.array(items, np.int64 if exact else np.float64)
        except OverflowError:
            raise ValueError(f"{name} has a number too large for 64 bits; rescale it") from None
    else:
        word = next((item for item in items if isinstance(item, str | bytes) and item), "")
        raise _refuse(name, "U" if word else "O", times, word)
    values = np.zeros(objects.shape, present.dtype)
    values[~absent] = present
    column = from_array(name, values, absent, times)
    column.type = lib.LK_INSTANT if zoned else column.type
    return column


def from_array(name: str, values: NDArray[Any], missing: Any, times: bool) -> Column:
    """Convert an array of any dtype, with None or a mask of its `missing` values."""
    kind = values.dtype.kind
    if kind == "O":
        return _from_objects(name, values, missing, times)
    if times and kind in "mM":
        ticks, time_type, tick = ticks_of(name, values)
        return Column(ticks, missing, time_type, tick)
    if kind not in "biuf":
        raise _refuse(name, kind, times)
    if not times or kind == "f":
        return Column(values.astype(np.float64, copy=False), missing)
    if kind == "u" and values.max(initial=0) >= 2**63:
        raise ValueError(f"{name} has a time of 2^63 or more; subtract an origin")
    return Column(values.astype(np.int64, copy=False), missing, lib.LK_INT64)


def _labels_of_objects(name: str, values: NDArray[Any], masked: Any) -> tuple[Column, Coding]:
    items = as_list(values[~masked])
    try:
        distinct = set(items)
    except TypeError:
        raise TypeError(f"{name} does not hold labels; pass text, categories or numbers") from None
    markers = _markers()
    place: dict[Any, float] = {label: -1 for label in distinct if id(label) in markers}
    # A NaN stays one, for nan_policy to deal with.
    place |= {label: np.nan for label in distinct - place.keys() if label != label}
    levels = in_order(name, distinct - place.keys())
    place |= {label: index for index, label in enumerate(levels)}
    codes = np.full(values.shape, -1.0)
    codes[~masked] = np.fromiter(map(place.__getitem__, items), float, len(items))
    return Column(codes, codes < 0), Coding(levels)


def _is_marked(item: Any) -> bool:
    """Tell whether this has labels or missing values of its own, which NumPy does not keep."""
    return type(item) not in (list, tuple, np.ndarray) and any(
        hasattr(item, name) for name in ("mask", "null_count")
    )


class NumpyContainer(Container):
    """The kind of every value that no other takes."""

    @property
    def is_array(self) -> bool:  # type: ignore[override]
        """A list of lists could be meant as several columns."""
        return isinstance(self.value, np.ndarray)

    def column(self, name: str, times: bool = False) -> Column:
        """Convert the values, without a copy if they are of the right type."""
        value = self.value
        if type(value) is np.ndarray and value.ndim > 0:
            if value.dtype is _FLOAT64:
                return Column(value)
            if value.dtype is _INT64 and times:
                return Column(value, None, lib.LK_INT64)
            return from_array(name, value, None, times)
        if hasattr(value, "__dask_graph__"):
            raise TypeError(f"{name} is a Dask collection; use pystats.dask, or compute it first")
        if isinstance(value, str):
            raise TypeError(
                f"{name} is the text {value[:40]!r}; pass the column itself, not its name"
            )
        if value is None:
            raise TypeError(f"{name} is None; pass an array, list or column")
        try:
            values = np.atleast_1d(np.asarray(value))
        except ValueError:
            raise ValueError(
                f"{name} has rows of different lengths; pass an Arrow or Polars list column"
            ) from None
        if values.ndim > 1 and isinstance(value, list | tuple) and any(map(_is_marked, value)):
            raise TypeError(
                f"{name} is a list of columns, whose labels and missing values would be lost; make "
                "them one DataFrame, or use np.ma.stack"
            )
        masked = type(value) is not np.ndarray and hasattr(value, "mask")
        missing = np.ma.getmaskarray(value).reshape(values.shape) if masked else None
        return from_array(name, values, missing, times)

    def labels(self, name: str) -> tuple[Column, Coding]:
        """Keep numbers as they are, and number any other labels."""
        value = self.value
        if type(value) is np.ndarray and value.ndim > 0 and value.dtype is _INT64:
            return Column(value, None, lib.LK_INT64), NUMBERS
        if hasattr(value, "__dask_graph__"):
            self.column(name)  # Which refuses it.
        # NumPy would turn the numbers and NaN in a list of text into text.
        values = np.atleast_1d(value if hasattr(value, "dtype") else np.array(value, object))
        kind = values.dtype.kind
        if kind in "bif" or (kind == "u" and values.itemsize < 8):
            return NumpyContainer(values).column(name, True), BOOLEANS if kind == "b" else NUMBERS
        masked = np.ma.getmaskarray(values) | (kind in "mM" and np.isnat(np.asarray(values)))
        return _labels_of_objects(name, np.asarray(values), masked)

    def wrap(self, plane: NDArray[np.float64], layout: Layout, flag: bool = False) -> Any:
        """Mask the missing results, if the input has a mask."""
        values = super().wrap(plane, layout, flag)
        if plane.ndim > 0 and isinstance(self.value, np.ma.MaskedArray):
            return np.ma.MaskedArray(values, plane.view(np.int64) == _MISSING_BITS)
        return values
