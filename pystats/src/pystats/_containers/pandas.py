"""pandas objects, in which NaN is missing. pandas is never imported unless the user has."""

from __future__ import annotations

import datetime
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.columns import NUMBER_TYPES, Column
from .._core.grid import checked_axis
from .._core.labels import NUMBERS, Coding, in_order
from .._core.library import lib
from .._core.times import zone_named
from .base import Container, Layout
from .numpy import NumpyContainer, as_stored, from_array

_TIME_LABELS = ("date", "datetime", "period", "timedelta")  # As `inferred_type` names them.


def _is_one_of(value: Any, *kinds: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, tuple(getattr(pandas, kind) for kind in kinds))


def _from_series(name: str, series: Any, times: bool) -> Column:
    if times and _is_one_of(series.dtype, "PeriodDtype"):
        series = sys.modules["pandas"].PeriodIndex(series).to_timestamp()
    dtype = series.dtype
    arrow_type = getattr(dtype, "pyarrow_dtype", None)
    if getattr(dtype, "tz", None) is not None or getattr(arrow_type, "tz", None) is not None:
        unit = (arrow_type or dtype).unit
        instants = sys.modules["pandas"].DatetimeIndex(series.astype(f"datetime64[{unit}, UTC]"))
        column = from_array(name, instants.tz_localize(None).to_numpy(), None, times)
        column.type = lib.LK_INSTANT
        return column
    if isinstance(dtype, np.dtype) and dtype.kind != "O":
        return from_array(name, series.to_numpy(), None, times)
    if _is_one_of(dtype, "CategoricalDtype") and series.notna().any():
        # Its own conversion turns integers into floats if any is missing.
        codes = sys.modules["pandas"].Categorical(series).codes
        used = np.unique(codes[codes >= 0])
        column = _from_series(name, dtype.categories[used], times)
        values = column.values[np.searchsorted(used, codes)]
        return Column(values, codes < 0, column.type, column.tick)
    if dtype.kind in "biu" and hasattr(dtype, "numpy_dtype"):
        present = series.to_numpy(dtype.numpy_dtype, na_value=dtype.numpy_dtype.type(0).item())
        return from_array(name, present, np.asarray(series.isna()), times)
    if _is_one_of(dtype, "SparseDtype") and dtype.kind in "biu" and not series.isna().any():
        return from_array(name, np.asarray(series, dtype.subtype), None, times)
    if dtype.kind == "f":
        return Column(series.to_numpy(np.float64, na_value=np.nan))
    return from_array(name, np.asarray(series.astype(object)), np.asarray(series.isna()), times)


def _fits_floats(column: Column) -> bool:
    values = column.values
    return column.type == lib.LK_FLOAT64 or bool(np.all((values >= -(2**53)) & (values <= 2**53)))


def _from_frame(name: str, frame: Any, times: bool) -> Column:
    if all(isinstance(dtype, np.dtype) and dtype.kind == "f" for dtype in frame.dtypes):
        return Column(frame.to_numpy(np.float64))
    if all(dtype.kind == "m" for dtype in frame.dtypes):
        frame = frame.astype(np.result_type(*(getattr(t, "numpy_dtype", t) for t in frame.dtypes)))
        return from_array(name, frame.to_numpy(), None, times)
    parts = [_from_series(f"column {key!r} of {name}", it, times) for key, it in frame.items()]
    forms = {(part.type, part.tick) for part in parts}
    if forms == {(lib.LK_INT64, 0), (lib.LK_FLOAT64, 0)} and all(map(_fits_floats, parts)):
        forms = {(lib.LK_FLOAT64, 0)}
    if len(forms) > 1:
        raise TypeError(f"the columns of {name} differ in type; give them all one type and unit")
    gaps = [np.zeros(len(frame), bool) if p.missing is None else p.missing for p in parts]
    return Column(np.array([p.values for p in parts]).T, np.array(gaps).T, *forms.pop())


def _labels_of(name: str, value: Any) -> tuple[Column, Coding]:
    pandas = sys.modules["pandas"]
    if value.ndim == 2:
        # Joining integers and floats would round the integers.
        alike = value if value.dtypes.nunique() < 2 else value.astype(object)
        columns = [column for _, column in alike.items()]
        column, coding = _labels_of(name, pandas.concat(columns or [pandas.Series([])]))
        column.rearrange(lambda flat: flat.reshape(value.shape[::-1]).T)
        return column, coding
    if isinstance(value.dtype, np.dtype) and value.dtype.kind in "if":
        return PandasContainer(value).column(name, True), NUMBERS
    categorical = isinstance(value.dtype, pandas.CategoricalDtype)
    if categorical:
        codes, found = pandas.Categorical(value).codes.astype(np.int64), value.dtype.categories
        levels = found.tolist()
    else:
        codes, found = pandas.factorize(value)
        levels = in_order(name, found.tolist())
        place = {label: index for index, label in enumerate(levels)}
        codes = np.array([*map(place.__getitem__, found.tolist()), -1], np.int64)[codes]
    return Column(codes, codes < 0, lib.LK_INT64), Coding(levels, categorical)


def _like(model: Any, values: NDArray[Any]) -> Any:
    pandas = sys.modules["pandas"]
    if _is_one_of(model, "DataFrame"):
        return pandas.DataFrame(values, model.index, model.columns, copy=False)
    if _is_one_of(model, "Series"):
        return pandas.Series(values, model.index, name=model.name, copy=False)
    return pandas.Index(values)


def _index_of(keys: list[Any]) -> Any:
    pandas = sys.modules["pandas"]
    return pandas.MultiIndex.from_arrays(keys) if keys[1:] else pandas.Index(keys[0])


class PandasContainer(Container):
    """A Series, DataFrame, Index or extension array. Only the first two lend a result labels."""

    def __init__(self, value: Any) -> None:
        super().__init__(value)
        self.axes = value.axes if _is_one_of(value, "Series", "DataFrame") else ()

    @classmethod
    def takes(cls, value: Any) -> bool:
        """Tell pandas objects from those of Dask, which have their methods."""
        return hasattr(value, "isna") and not hasattr(value, "__dask_graph__")

    def column(self, name: str, times: bool = False) -> Column:
        """Convert the values. A frame gives an array with its shape."""
        column = (_from_frame if self.value.ndim == 2 else _from_series)(name, self.value, times)
        column.nan_is_missing = True
        return column

    def stored(self, name: str) -> Column:
        """Leave the numbers as they are, if all have one type of NumPy's."""
        value = self.value
        dtype, *others = {value.dtype} if value.ndim == 1 else set(value.dtypes) or {None}
        if others or not isinstance(dtype, np.dtype) or dtype not in NUMBER_TYPES:
            return self.column(name)
        column = as_stored(name, value.to_numpy())
        column.nan_is_missing = True
        return column

    def group_keys(self, name: str) -> tuple[Column, Callable[[NDArray[np.int64]], Any]]:
        """Have pandas number the labels, unless they are numbers or times. They give an Index."""
        value, pandas = self.value, sys.modules["pandas"]
        if isinstance(value.dtype, np.dtype) and value.dtype.kind in "bifmM":
            column = self.column(name, True)
        else:
            try:
                codes = pandas.factorize(value, sort=True)[0].astype(np.int64, copy=False)
            except TypeError:
                codes = self.labels(name)[0].values  # Which says what is wrong with them.
            column = Column(codes, codes < 0, lib.LK_INT64)
        return column, lambda rows: pandas.Index(value.take(rows), tupleize_cols=False)

    def labels(self, name: str) -> tuple[Column, Coding]:
        """Give the labels numbers, in the order of their categories if they have any."""
        return _labels_of(name, self.value)

    def parts(self) -> list[Any] | None:
        """Return the columns of a frame, or the levels of a MultiIndex."""
        value = self.value
        if _is_one_of(value, "MultiIndex"):
            return [value.get_level_values(level) for level in range(value.nlevels)]
        return [series for _, series in value.items()] if len(self.axes) == 2 else None

    def part_names(self) -> Sequence[Any] | None:
        """Return the labels of the last axis."""
        return list(self.axes[-1]) if self.axes else None

    def named_columns(self) -> list[tuple[Any, Any]]:
        """Return the columns of a frame, and the levels of the index that have other names."""
        if not self.axes:
            return []
        index = self.axes[0]
        columns = list(self.value.items()) if len(self.axes) == 2 else []
        levels = set(index.names) - {None} - {name for name, _ in columns}
        named = (name for name in index.names if name in levels)
        return columns + [(name, index.get_level_values(name)) for name in named]

    def without(self, names: list[str]) -> Container:
        """Drop columns. The index stays whole."""
        if len(self.axes) < 2:
            return self
        return PandasContainer(self.value.drop(columns=names, errors="ignore"))

    def with_values(self, values: NDArray[np.float64], missing: NDArray[np.bool_]) -> Container:
        """Keep the labels, and write NaN for what is missing."""
        return PandasContainer(_like(self.value, np.where(missing, np.nan, values)))

    def converted(self, result: Any, convert: Callable[[NDArray[Any]], NDArray[Any]]) -> Any:
        """Keep the labels. One duration is a Timedelta."""
        values = super().converted(result, convert)
        if values.ndim == 0:
            return sys.modules["pandas"].Timedelta(values)
        return values if isinstance(result, np.ndarray) else _like(result, values)

    def times(self, axis: Any) -> Container | None:
        """Return the index, or the columns' labels, if they are times."""
        if not self.axes:
            return None
        index = self.axes[checked_axis(axis, len(self.axes))]
        timed = index.dtype.kind in "mM" or index.inferred_type in _TIME_LABELS
        return PandasContainer(index) if timed else None

    def zone(self, name: str) -> datetime.tzinfo | None:
        """Return the zone of the type, or else of the values themselves."""
        dtype = self.value.dtype if self.value.ndim == 1 else np.dtype(object)
        zone = getattr(getattr(dtype, "pyarrow_dtype", dtype), "tz", None)
        if zone is None and dtype.kind == "O" and not _is_one_of(dtype, "PeriodDtype"):
            return NumpyContainer(np.asarray(self.value.astype(object))).zone(name)
        return zone_named(zone) if isinstance(zone, str) else zone

    def wrap(self, plane: NDArray[np.float64], layout: Layout, flag: bool = False) -> Any:
        """Give the results the labels of the axes that are left."""
        values, axes = super().wrap(plane, layout, flag), list(self.axes)
        if plane.ndim == 0 or not axes:
            return values
        pandas, at = sys.modules["pandas"], layout.at
        if not layout.rolls:
            left = [] if layout.groups is None else [_index_of(layout.groups.keys)]
            if layout.axis is None:
                axes = left
            elif plane.ndim == len(axes) - 1 + len(left):
                position = layout.axis % len(axes)
                axes[position : position + 1] = left
            else:
                return values
        elif plane.ndim != len(axes):
            return values
        elif at is not None:
            axes[layout.axis] = pandas.Index(at if hasattr(at, "isna") else np.atleast_1d(at))
        if plane.ndim != len(axes):
            return values
        if len(axes) == 2:
            return pandas.DataFrame(values, index=axes[0], columns=axes[1], copy=False)
        return pandas.Series(values, index=axes[0], name=self._name(), copy=False)

    def assemble_wide(
        self,
        fields: Mapping[str, NDArray[Any]],
        names: Sequence[Any] | None,
        layout: Layout,
        build: Callable[..., Any],
    ) -> Any:
        """Give a frame for each field that has several columns, and a Series for each other."""
        if not self.axes:
            return super().assemble_wide(fields, names, layout, build)
        rows = self.value.iloc[:, 0].rename(None) if len(self.axes) == 2 else self.value
        found = {
            n: PandasContainer(rows).wrap(it, layout) for n, it in fields.items() if it.ndim < 2
        }
        index, frame = next(iter(found.values())).index, sys.modules["pandas"].DataFrame
        wide = {n: frame(it, index, names, copy=False) for n, it in fields.items() if it.ndim > 1}
        return build(**found, **wide)

    def _name(self) -> Any:
        return self.value.name if self.value.ndim == 1 else None

    def stack(self, planes: NDArray[np.float64], names: list[str], layout: Layout) -> Any:
        """Label the results for each option with its field's name."""
        if not self.axes:
            return planes
        pandas = sys.modules["pandas"]
        parts = {name: self.wrap(plane, layout) for name, plane in zip(names, planes, strict=True)}
        if planes.ndim == 1:
            return pandas.Series(parts, name=self._name())
        joined = pandas.concat(parts, axis=1)
        return joined if layout.rolls or layout.groups else joined.T
