"""NumPy arrays, masked or not, and whatever NumPy can make one of, such as lists."""

from __future__ import annotations

import datetime
import numbers
import sys
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import is_missing
from .._core.columns import NUMBER_TYPES, Column
from .._core.labels import BOOLEANS, NUMBERS, Coding, as_list, in_order
from .._core.library import lib, warn
from .._core.times import TIME_OBJECTS, from_objects, ticks_of
from .._core.units import carries_units, unit_of
from .base import Container, DurationError, Layout

_MOST_DIMENSIONS = 64  # NumPy's limit, which also ends the search of a list that holds itself.
_NUMPY_OBJECTS = {np.datetime64, np.timedelta64, type(np.ma.masked)}
_FLOAT64, _INT64 = np.dtype(np.float64), np.dtype(np.int64)


def _markers() -> set[int]:
    """Return the identities of the objects that stand for a missing value among others."""
    pandas = sys.modules.get("pandas")
    return {id(None), id(np.ma.masked)} | ({id(pandas.NA), id(pandas.NaT)} if pandas else set())


def _refuse(name: str, kind: str, times: bool, word: str | bytes = "") -> TypeError:
    if kind in "UST":
        wanted = "numbers or datetimes" if times else "numbers"
        example = f", such as {word[:40]!r}" if word else ""
        return TypeError(f"{name} holds text{example}; convert it to {wanted} first")
    if kind in "mM":
        message = (
            f"{name} holds dates, times or durations; subtract an origin from dates, and divide "
            "by a duration such as one second"
        )
        return DurationError(message, name) if kind == "m" else TypeError(message)
    if kind == "c":
        return TypeError(f"{name} holds complex numbers; take their real part or their size first")
    return TypeError(f"{name} does not hold numbers; pass an array, list or column of them")


def _refuse_quantities(name: str) -> TypeError:
    return TypeError(
        f"{name} holds separate quantities, whose units would be lost; convert them to one unit, "
        "and pass one array of their numbers"
    )


def _refuse_pint(name: str, value: Any) -> None:
    if hasattr(type(value), "m_as"):
        raise TypeError(
            f"{name} has the unit '{value.units}', which the result would lose; pass its numbers, "
            f"as {name}.m_as('{value.units}'), with one unit for inputs that are compared"
        )


def _is_rounded(number: Any, double: float) -> bool:
    """Tell whether a double is neither this number, nor written as it."""
    return bool(double != number and Decimal(repr(double)) != number)


def _check_rounding(name: str, items: list[Any], doubles: NDArray[np.float64]) -> None:
    """Refuse times or labels that do not survive as doubles, by the rule of arrow/import.c."""
    plain = [int(item) if isinstance(item, np.integer) else item for item in items]
    pairs = [pair for pair in zip(plain, doubles.tolist(), strict=True) if pair[1] == pair[1]]
    if len(set(pairs)) > len({double for _, double in pairs}) or any(
        abs(double) >= 2**23 and _is_rounded(item, double) for item, double in pairs
    ):
        raise ValueError(
            f"{name} has values of more than 15 digits, which would be rounded; pass integers in "
            "their smallest unit or datetimes, and None for any that is missing"
        )


def warn_if_rounded(name: str, integers: NDArray[Any]) -> None:
    """Warn of integer data that doubles cannot hold."""
    if integers.size and (integers.max() > 2**53 or integers.min() < -(2**53)):
        large = integers[(integers > 2**53) | (integers < -(2**53))]
        # An integer is a double if it is a multiple of the spacing of doubles there.
        spacing = np.spacing(np.abs(large.astype(np.float64)))
        steps: Any = np.frompyfunc(int, 1, 1)(spacing) if large.dtype == object else spacing
        if np.any(large % steps.astype(large.dtype)):
            warn(
                f"{name} has integers beyond 2^53, which are rounded, so that small differences "
                "between them are lost; subtract an origin from them first"
            )


def _from_objects(name: str, objects: NDArray[Any], missing: Any, times: bool) -> Column:
    markers = _markers()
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
            cure = "subtract an origin" if exact else "rescale it"
            raise ValueError(f"{name} has a number too large for 64 bits; {cure}") from None
        if not times and np.any(np.abs(present) >= 2**53):
            warn_if_rounded(name, np.array([it for it in items if type(it) is int], object))
        if times and not exact and not kinds <= {float, np.float64}:
            _check_rounding(name, items, present)
    elif any(unit_of(item) is not None for item in items):
        raise _refuse_quantities(name)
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
    if times and kind == "f" and values.itemsize > 8 and np.any(values.astype(float) != values):
        exact = [Decimal(str(value)) for value in values.flat]
        return _from_objects(name, np.array(exact).reshape(values.shape), missing, times)
    if kind in "iu" and not times and values.itemsize == 8:
        warn_if_rounded(name, values if missing is None else values[~missing])
    if not times or kind == "f":
        return Column(values.astype(np.float64, copy=False), missing)
    if kind == "u" and values.max(initial=0) >= 2**63:
        raise ValueError(f"{name} has a time of 2^63 or more; subtract an origin")
    return Column(values.astype(np.int64, copy=False), missing, lib.LK_INT64)


def as_stored(name: str, values: NDArray[Any], missing: Any = None) -> Column:
    """Describe an array whose dtype is in `NUMBER_TYPES`, without converting it."""
    column = Column(values, missing, NUMBER_TYPES[values.dtype])
    if values.dtype.kind in "iu" and values.itemsize == 8:
        warn_if_rounded(name, values if column.missing is None else values[~column.missing])
    return column


def _plain_labels(name: str, labels: list[Any]) -> list[Any]:
    """Put None for what is masked or NaT, and give NumPy's times one unit.

    In several units, equal times may hash apart, and far ones wrap around when they are compared.
    """
    found = [None if label is np.ma.masked else label for label in labels]
    rows = [row for row, it in enumerate(found) if isinstance(it, np.datetime64 | np.timedelta64)]
    times = from_objects(name, [found[row] for row in rows])[0] if rows else ()
    for row, time in zip(rows, times, strict=True):
        found[row] = None if np.isnat(time) else time
    return found


def _labels_of_objects(name: str, values: NDArray[Any], masked: Any) -> tuple[Column, Coding]:
    items = as_list(values[~masked])
    if values.dtype == object and set(map(type, items)) & _NUMPY_OBJECTS:
        items = _plain_labels(name, items)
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


def _is_sequence(kind: type) -> bool:
    return issubclass(kind, Sequence) and not issubclass(kind, str | bytes | range | memoryview)


def _survey(sequence: Sequence[Any]) -> tuple[set[type], list[Any]]:
    """Return the types of all that nested lists hold at any depth, and the arrays among that."""
    kinds: set[type] = set()
    arrays: list[Any] = []
    level = sequence
    for _ in range(_MOST_DIMENSIONS):
        own = set(map(type, level))
        nested = set(filter(_is_sequence, own))
        kinds |= own - nested
        if wide := {
            kind for kind in own - nested if hasattr(kind, "ndim") or hasattr(kind, "null_count")
        }:
            arrays += [item for item in level if type(item) in wide]
        if not nested:
            break
        level = [inner for item in level if type(item) in nested for inner in item]
    return kinds, arrays


def _array_of(name: str, sequence: Sequence[Any]) -> NDArray[Any]:
    """Convert nested lists. Where NumPy would change or drop something, keep their objects."""
    kinds, arrays = _survey(sequence)
    if any(map(carries_units, kinds)) and any(unit_of(item) is not None for item in arrays):
        raise _refuse_quantities(name)
    marked = (it for it in arrays if hasattr(it, "mask") or hasattr(it, "null_count"))
    if any(item is not np.ma.masked for item in marked):
        raise TypeError(
            f"{name} is a list of columns, whose labels and missing values would be lost; join "
            "Series in one DataFrame, and masked arrays with np.ma.stack"
        )
    dtypes = {item.dtype for item in arrays if isinstance(item, np.ndarray | np.generic)}
    mixed = len(dtypes) > 1 or len(kinds) > 1
    timed = any(dtype.kind in "mM" for dtype in dtypes)
    if timed and mixed and np.ndarray in kinds:
        raise TypeError(f"{name} has rows of times in different types or units; give all one")
    try:
        if type(np.ma.masked) in kinds or (timed and mixed):
            return np.array(sequence, object)
        values = np.asarray(sequence)
        whole = int in kinds or any(dtype.kind in "iu" for dtype in dtypes)
        if whole and values.dtype.kind == "f" and np.any(np.abs(values) >= 2.0**53):
            return np.array(sequence, object)
    except ValueError:
        raise ValueError(
            f"{name} has rows of different lengths; pass an Arrow or Polars list column"
        ) from None
    return values


class NumpyContainer(Container):
    """The kind of every value that no other takes."""

    @property
    def is_array(self) -> bool:  # type: ignore[override]
        """A list of lists could be meant as several columns."""
        return isinstance(self.value, np.ndarray)

    @property
    def unit(self) -> Any:
        """That of a quantity."""
        return None if type(self.value) is np.ndarray else unit_of(self.value)

    def column(self, name: str, times: bool = False) -> Column:
        """Convert the values, without a copy if they are of the right type."""
        value = self.value
        if type(value) is np.ndarray and value.ndim > 0:
            if value.dtype is _FLOAT64:
                return Column(value)
            if value.dtype is _INT64 and times:
                return Column(value, None, lib.LK_INT64)
            return from_array(name, value, None, times)
        _refuse_pint(name, value)
        if hasattr(value, "__dask_graph__"):
            raise TypeError(f"{name} is a Dask collection; use pystats.dask, or compute it first")
        if isinstance(value, str):
            raise TypeError(
                f"{name} is the text {value[:40]!r}; pass the column itself, not its name"
            )
        if value is None:
            raise TypeError(f"{name} is None; pass an array, list or column")
        if _is_sequence(type(value)):
            return from_array(name, _array_of(name, value), None, times)
        values = np.atleast_1d(np.asarray(value))
        masked = type(value) is not np.ndarray and hasattr(value, "mask")
        missing = np.ma.getmaskarray(value).reshape(values.shape) if masked else None
        return from_array(name, values, missing, times)

    def stored(self, name: str) -> Column:
        """Leave an array of numbers as it is."""
        value = self.value
        if type(value) is np.ndarray and value.ndim > 0 and value.dtype is _FLOAT64:
            return Column(value)
        if not isinstance(value, np.ndarray) or value.ndim == 0 or value.dtype not in NUMBER_TYPES:
            return self.column(name)
        masked = type(value) is not np.ndarray and hasattr(value, "mask")
        return as_stored(name, np.asarray(value), np.ma.getmaskarray(value) if masked else None)

    def group_keys(self, name: str) -> tuple[Column, Callable[[NDArray[np.int64]], Any]]:
        """Take the labels of an array from the array itself, so that they keep their dtype."""
        if not isinstance(self.value, np.ndarray):
            return super().group_keys(name)
        values = np.asarray(self.value)
        timed = values.dtype.kind in "mM"
        column = self.column(name, True) if timed else super().group_keys(name)[0]
        return column, values.flat.__getitem__

    def labels(self, name: str) -> tuple[Column, Coding]:
        """Keep numbers as they are, and number any other labels."""
        value = self.value
        if type(value) is np.ndarray and value.ndim > 0 and value.dtype is _INT64:
            return Column(value, None, lib.LK_INT64), NUMBERS
        _refuse_pint(name, value)
        if hasattr(value, "__dask_graph__"):
            self.column(name)  # Which refuses it.
        # NumPy would turn the numbers and NaN in a list of text into text.
        values = np.atleast_1d(value if hasattr(value, "dtype") else np.array(value, object))
        kind = values.dtype.kind
        if kind in "bif" or (kind == "u" and values.itemsize < 8):
            return NumpyContainer(values).column(name, True), BOOLEANS if kind == "b" else NUMBERS
        masked = np.ma.getmaskarray(values) | (kind in "mM" and np.isnat(np.asarray(values)))
        return _labels_of_objects(name, np.asarray(values), masked)

    def with_values(self, values: NDArray[np.float64], missing: NDArray[np.bool_]) -> Container:
        """Mask those that are missing, if there are any."""
        masked = missing.any() or np.ma.isMaskedArray(self.value)
        return NumpyContainer(np.ma.MaskedArray(values, missing) if masked else values)

    def zone(self, name: str) -> datetime.tzinfo | None:
        """Return the zone that datetime objects share."""
        values = np.asarray(self.value)
        found = (
            (getattr(it, "tzinfo", None) for it in values.flat) if values.dtype == object else ()
        )
        zones = {str(zone): zone for zone in found if zone is not None}
        if len(zones) > 1:
            raise ValueError(
                f"{name} has times in {len(zones)} zones or offsets, but calendar months need one "
                "wall clock; convert them all to one zone"
            )
        return next(iter(zones.values()), None)

    def wrap(self, plane: NDArray[np.float64], layout: Layout, flag: bool = False) -> Any:
        """Mask the missing results, if the input has a mask."""
        values = super().wrap(plane, layout, flag)
        if plane.ndim > 0 and plane.dtype.kind == "f" and isinstance(self.value, np.ma.MaskedArray):
            return np.ma.MaskedArray(values, is_missing(plane))
        return values
