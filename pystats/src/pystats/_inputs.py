"""Lists, NumPy arrays and pandas objects, as the plain columns that libkernels reads."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _times
from ._library import ffi, lib


class Column:
    """Values of any shape, in float64 or, for exact times, int64."""

    __slots__ = ("_bits", "missing", "nan_is_missing", "tick", "type", "values")

    def __init__(
        self, values: NDArray[Any], missing: Any = None, kind: int = lib.LK_FLOAT64, tick: int = 0
    ) -> None:
        self.values = values
        self.missing = missing if missing is not None and missing.any() else None
        self.type = kind
        self.tick = tick
        self.nan_is_missing = False

    def rearrange(self, move: Any) -> None:
        """Apply one change of shape to the values and to their mask."""
        self.values = move(self.values)
        self.missing = None if self.missing is None else move(self.missing)

    def describe(self, target: Any, axis: int = 0) -> list[int]:
        """Fill the `lk_column` whose rows run along `axis`, and return all strides in elements.

        The column must outlive `target`.
        """
        values = self.values
        repeated = values.strides[axis] == 0 and values.shape[axis] > 1
        if self.missing is not None or repeated or not values.flags.aligned:
            values = self.values = np.array(values, order="C")
        if self.missing is not None:
            self._bits = ffi.from_buffer(
                "uint8_t[]", np.packbits(~self.missing.ravel(), bitorder="little")
            )
            target.validity = self._bits
        strides = [stride // 8 for stride in values.strides]
        target.values = ffi.cast("void *", values.__array_interface__["data"][0])
        target.length = values.shape[axis]
        target.stride = strides[axis] if values.shape[axis] > 1 else 1
        target.type = self.type
        target.tick = self.tick
        target.nan_is_missing = self.nan_is_missing
        return strides


def is_pandas(value: Any, *kinds: str) -> bool:
    """Tell whether `value` is one of these pandas classes, without importing pandas."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, tuple(getattr(pandas, kind) for kind in kinds))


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
    pandas = sys.modules.get("pandas")
    markers = {id(None), id(np.ma.masked)} | ({id(pandas.NA), id(pandas.NaT)} if pandas else set())
    absent = np.array([id(item) in markers for item in objects.flat], bool).reshape(objects.shape)
    absent = absent if missing is None else absent | missing
    items = objects[~absent].tolist()
    kinds = set(map(type, items))
    zoned = False
    if any(issubclass(kind, _times.TIME_OBJECTS) for kind in kinds):
        present, zoned = _times.from_objects(name, items)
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
    column = _from_numpy(name, values, absent, times)
    column.type = lib.LK_INSTANT if zoned else column.type
    return column


def _from_numpy(name: str, values: NDArray[Any], missing: Any, times: bool) -> Column:
    kind = values.dtype.kind
    if kind == "O":
        return _from_objects(name, values, missing, times)
    if times and kind in "mM":
        ticks, time_type, tick = _times.ticks_of(name, values)
        return Column(ticks, missing, time_type, tick)
    if kind not in "biuf":
        raise _refuse(name, kind, times)
    if not times or kind == "f":
        return Column(values.astype(np.float64, copy=False), missing)
    if kind == "u" and values.max(initial=0) >= 2**63:
        raise ValueError(f"{name} has a time of 2^63 or more; subtract an origin")
    return Column(values.astype(np.int64, copy=False), missing, lib.LK_INT64)


def _from_series(name: str, series: Any, times: bool) -> Column:
    dtype = series.dtype
    arrow_type = getattr(dtype, "pyarrow_dtype", None)
    if getattr(dtype, "tz", None) is not None or getattr(arrow_type, "tz", None) is not None:
        unit = (arrow_type or dtype).unit
        instants = sys.modules["pandas"].DatetimeIndex(series.astype(f"datetime64[{unit}, UTC]"))
        column = _from_numpy(name, instants.tz_localize(None).to_numpy(), None, times)
        column.type = lib.LK_INSTANT
        return column
    if isinstance(dtype, np.dtype) and dtype.kind != "O":
        return _from_numpy(name, series.to_numpy(), None, times)
    if dtype.kind in "biu" and times:
        present = series.to_numpy(dtype.numpy_dtype, na_value=0)
        return _from_numpy(name, present, np.asarray(series.isna()), times)
    if dtype.kind in "biuf":
        return Column(series.to_numpy(np.float64, na_value=np.nan))
    return _from_objects(name, np.asarray(series.astype(object)), np.asarray(series.isna()), times)


def _fits_floats(column: Column) -> bool:
    values = column.values
    return column.type == lib.LK_FLOAT64 or bool(np.all((values >= -(2**53)) & (values <= 2**53)))


def _from_frame(name: str, frame: Any, times: bool) -> Column:
    if all(isinstance(dtype, np.dtype) and dtype.kind == "f" for dtype in frame.dtypes):
        return Column(frame.to_numpy(np.float64))
    parts = [_from_series(name, series, times) for _, series in frame.items()]
    forms = {(part.type, part.tick) for part in parts}
    if forms == {(lib.LK_INT64, 0), (lib.LK_FLOAT64, 0)} and all(map(_fits_floats, parts)):
        forms = {(lib.LK_FLOAT64, 0)}
    if len(forms) > 1:
        raise TypeError(f"the columns of {name} differ in type; give them all one type and unit")
    gaps = [np.zeros(len(frame), bool) if p.missing is None else p.missing for p in parts]
    return Column(np.array([p.values for p in parts]).T, np.array(gaps).T, *forms.pop())


def _is_marked(item: Any) -> bool:
    """Tell whether this has labels or missing values of its own, which NumPy does not keep."""
    return type(item) not in (list, tuple, np.ndarray) and any(
        hasattr(item, name) for name in ("mask", "null_count")
    )


def column_of(name: str, value: Any, times: bool = False) -> Column:
    """Convert an input. If `times`, integers, dates and durations are kept exact."""
    if hasattr(value, "__dask_graph__"):
        raise TypeError(f"{name} is a Dask collection; use pystats.dask, or compute it first")
    if isinstance(value, str):
        raise TypeError(f"{name} is the text {value[:40]!r}; pass the column itself, not its name")
    if is_pandas(value, "Series", "Index", "DataFrame") or hasattr(value, "isna"):
        column = (_from_frame if value.ndim == 2 else _from_series)(name, value, times)
        column.nan_is_missing = True
        return column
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
    return _from_numpy(name, values, missing, times)


def check_indexes(inputs: Mapping[str, Any], axis: int = 0) -> None:
    """Refuse pandas inputs whose labels differ, since rows are paired by position."""
    labelled = [
        (n, v) for n, v in inputs.items() if n != "at" and is_pandas(v, "Series", "DataFrame")
    ]
    labelled.sort(key=lambda item: -item[1].ndim)
    for name, value in labelled[1:]:
        first_name, first = labelled[0]
        wanted = first.axes if value.ndim == first.ndim else [first.axes[axis]]
        if value.ndim == 2 and not value.columns.equals(first.columns):
            raise ValueError(
                f"{name} and {first_name} have different columns; give both the same names in the "
                "same order, or pass .to_numpy() to pair them by position"
            )
        if not value.index.equals(wanted[0]):
            raise ValueError(
                f"{name} and {first_name} have different indexes; align them first, "
                "or pass .to_numpy() to pair their rows by position"
            )
