"""The data of one series or field, with its mask or coordinates, as libkernels reads them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrow import Arguments, is_arrow, table_columns
from .._inputs import Column, check_indexes, column_of, is_pandas
from .._library import ffi
from .._types import Data
from .._views import absent, imported

COORDINATES = ("coords_0", "coords_1", "coords_2")


def _read(name: str, value: Data, times: bool = False) -> Column:
    if not is_arrow(value):
        return column_of(name, value, times)
    if (table := table_columns(value)) is not None:
        parts = [_read(name, part) for part in table.values()]
        values = np.array([part.values for part in parts]).T
        return Column(values, np.array([absent(part) for part in parts], bool).T)
    source = Arguments({name: value})
    if source.is_list(0):
        raise TypeError(f"{name} holds lists but x is one sample; pass plain columns")
    return imported(source, times)


def coordinate_columns(coords: Data, rows: int) -> dict[str, Data]:
    """Return by name the columns of a table, a matrix, one column, or a sequence of columns."""
    if coords is None:
        return {}
    if (table := table_columns(coords)) is not None:
        columns = list(table.values())
    elif is_pandas(coords, "DataFrame"):
        columns = [column for _, column in coords.items()]
    elif is_pandas(coords, "MultiIndex"):
        columns = [coords.get_level_values(level) for level in range(coords.nlevels)]
    elif isinstance(coords, list | tuple) and coords and hasattr(coords[0], "__len__"):
        by_row = len(coords) > 3 or (len(coords) == rows and not is_arrow(coords[0]))
        if by_row and len({np.shape(row) for row in coords}) > 1:
            raise ValueError("the rows of coords differ in length; give each the same columns")
        columns = [list(column) for column in zip(*coords, strict=True)] if by_row else list(coords)
    else:
        columns = list(coords.T) if getattr(coords, "ndim", 1) == 2 else [coords]
    if not 1 <= len(columns) <= 3:
        raise ValueError(
            f"coords has {len(columns)} columns; pass 1 to 3, with a row for each value of x"
        )
    return dict(zip(COORDINATES, columns, strict=False))


def _mask_of(mask: Data, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    if type(mask) is not np.ndarray or mask.dtype != bool:
        column = _read("mask", mask)
        values = np.where(absent(column), 0, column.values)
        mask = values == 1
        if (stray := np.flatnonzero(~mask & (values != 0))).size:
            value = values.flat[stray[0]]
            raise ValueError(f"mask has {value:g} at row {stray[0]}; use True and False")
    if mask.shape != shape:
        raise ValueError(f"mask has shape {mask.shape} but x has {shape}; pass the same shape")
    return np.ravel(mask)


class Sites:
    """The values in C order, the `shape` that they came in, and what places them."""

    def __init__(self, x: Data | Column, mask: Data, coords: Data) -> None:
        self.x = x if isinstance(x, Column) else _read("x", x)
        self.shape = self.x.values.shape
        if len(self.shape) > 3:
            raise ValueError(f"x has shape {self.shape}; pass a series, or a grid of 2 or 3 axes")
        if len(self.shape) > 1:
            self.x.rearrange(np.ravel)
        self.mask = None if mask is None else _mask_of(mask, self.shape)
        given = coordinate_columns(coords, self.x.values.size)
        self.coords = [_read("coords", column, times=True) for column in given.values()]
        if any(column.values.ndim != 1 for column in self.coords):
            raise ValueError("coords has too many axes; pass a row for each value of x")
        if given or mask is not None:
            check_indexes({"x": x, "mask": mask, **given})

    def describe(self, options: Any) -> Any:
        """Fill in `lk_subsample_options`, and return the `lk_column`s, of which x is the first."""
        columns = ffi.new("lk_column[4]")
        self.x.describe(columns[0])
        for index, column in enumerate(self.coords):
            column.describe(columns[index + 1])
            options.coords[index] = columns + index + 1
        if len(self.shape) > 1 and 0 not in self.shape:
            options.grid = self.shape
        if self.mask is not None:
            options.mask = ffi.cast("uint8_t *", self.mask.ctypes.data)
        return columns
