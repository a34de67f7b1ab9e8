"""The data of one series or field, with its mask or coordinates, as libkernels reads them."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ..._containers import Container, check_aligned, container_of
from ..._core.columns import Column, Opaque
from ..._core.grid import Grid
from ..._core.library import ffi, lib
from ..._core.types import Data

COORDINATES = ("coords_0", "coords_1", "coords_2")


def read(name: str, given: Container, times: bool = False) -> Column:
    """Return the values of an input that must not be a list column."""
    if given.has_lists(name):
        raise TypeError(f"{name} holds lists but x is one sample; pass plain columns")
    return given.column(name, times) if times else given.array(name)


def coordinate_columns(coords: Data, rows: int) -> dict[str, Container]:
    """Return by name the columns of a table, a matrix, one column, or a sequence of columns."""
    if coords is None:
        return {}
    whole = container_of(coords)
    if (parts := whole.parts()) is not None:
        columns = parts
    elif isinstance(coords, list | tuple) and coords and hasattr(coords[0], "__len__"):
        by_row = len(coords) > 3 or (len(coords) == rows and container_of(coords[0]).can_be_row)
        if by_row and len({np.shape(row) for row in coords}) > 1:
            raise ValueError("the rows of coords differ in length; give each the same columns")
        columns = [list(column) for column in zip(*coords, strict=True)] if by_row else list(coords)
    else:
        columns = list(coords.T) if getattr(coords, "ndim", 1) == 2 else [whole]
    if not 1 <= len(columns) <= 3:
        raise ValueError(
            f"coords has {len(columns)} columns; pass 1 to 3, with a row for each value of x"
        )
    return dict(zip(COORDINATES, map(container_of, columns), strict=False))


def _mask_of(mask: Data, shape: tuple[int, ...]) -> NDArray[np.bool_]:
    given = container_of(mask)
    mask = given.value
    if type(mask) is not np.ndarray or mask.dtype != bool:
        column = read("mask", given)
        values = np.where(column.absent(), 0, column.values)
        mask = values == 1
        if (stray := np.flatnonzero(~mask & (values != 0))).size:
            value = values.flat[stray[0]]
            raise ValueError(f"mask has {value:g} at row {stray[0]}; use True and False")
    if mask.shape != shape:
        raise ValueError(f"mask has shape {mask.shape} but x has {shape}; pass the same shape")
    return np.ravel(mask)


class Sites:
    """The values in C order, the `shape` that they came in, and what places them.

    `paired` are further columns of the same shape. If x stands for another input, the labels of
    the one `beside` it must agree with the rest.
    """

    def __init__(
        self,
        x: Container,
        mask: Data,
        coords: Data,
        paired: Mapping[str, Container] | None = None,
        beside: Container | None = None,
    ) -> None:
        self.x = read("x", x)
        self.shape = self.x.values.shape
        if len(self.shape) > 3:
            raise ValueError(f"x has shape {self.shape}; pass a series, or a grid of 2 or 3 axes")
        paired = paired or {}
        self.paired = {name: read(name, column) for name, column in paired.items()}
        for name, column in {"x": self.x, **self.paired}.items():
            if column.values.shape != self.shape:
                raise ValueError(
                    f"{name} has shape {column.values.shape} but x has {self.shape}; pass that"
                )
            if len(self.shape) > 1:
                column.rearrange(np.ravel)
        self.mask = None if mask is None else _mask_of(mask, self.shape)
        given = coordinate_columns(coords, self.x.values.size)
        self.coords = [read("coords", column, times=True) for column in given.values()]
        if any(column.values.ndim != 1 for column in self.coords):
            raise ValueError("coords has too many axes; pass a row for each value of x")
        if given or paired or mask is not None:
            check_aligned({"x": beside or x, "mask": container_of(mask), **paired, **given})

    def arguments(self) -> tuple[Grid, dict[str, Opaque]]:
        """Return the columns of a call, and its other inputs."""
        others = {}
        if len(self.shape) > 1 and 0 not in self.shape:
            sides = ffi.new("int64_t[]", self.shape)
            others["grid"] = Opaque(lib.LK_INT64, sides, len(sides))
        if self.mask is not None:
            others["mask"] = Opaque(lib.LK_BOOLEAN, ffi.from_buffer(self.mask), len(self.mask))
        return Grid(
            {"x": self.x, **self.paired, **dict(zip(COORDINATES, self.coords, strict=False))}, 0
        ), others
