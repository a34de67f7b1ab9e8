"""The samples along one axis of arrays, and running a plan on them. The loop is in C."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrow import DURATION_INPUTS, LABEL_INPUTS, TIME_INPUTS, Arguments, is_arrow
from ._inputs import Column, check_indexes, column_of
from ._library import ffi, invoke, lib
from ._plans import Plan


def checked_axis(axis: Any, ndim: int, name: str = "x") -> int:
    """Return `axis` counted from the front."""
    if isinstance(axis, bool) or not hasattr(axis, "__index__"):
        raise TypeError(f"axis is {axis!r}; use a whole number")
    if not -ndim <= operator.index(axis) < ndim:
        raise ValueError(
            f"axis is {axis}, but {name} has {ndim} dimensions; use {-ndim} to {ndim - 1}"
        )
    return operator.index(axis) % ndim


def _common_shape(columns: Mapping[str, Column], axis: int | None) -> tuple[int, ...]:
    """Return the shape of the inputs that have several dimensions, which must agree."""
    wide = [(n, c.values.shape) for n, c in columns.items() if c.values.ndim > 1 or axis is None]
    first_name, shape = wide[0] if wide else ("", (0,))  # One sample's length is not needed.
    for name, other in wide:
        if name == "at":
            raise ValueError(f"at has shape {other}; pass one row of times")
        if other != shape:
            raise ValueError(
                f"{name} has shape {other} but {first_name} has {shape}; pass the same shape"
                + ("" if axis is None else ", or one value for each row along the axis")
            )
    return shape


class Grid:
    """Inputs as an array of `lk_argument`, valid while this lives. The first input leads.

    `columns` has those that are not read through Arrow. An input with one dimension serves every
    sample, and an `axis` of None flattens. If `turned`, arrays are read as their transposes.
    """

    def __init__(
        self,
        inputs: Mapping[str, Any],
        columns: Mapping[str, Column],
        axis: Any,
        turned: bool = False,
    ) -> None:
        self._leader = next(iter(inputs))
        shape = _common_shape(columns, axis)
        if axis is None:
            for column in columns.values():
                column.rearrange(np.ravel)
            shape, axis = (0,), 0
        axis = checked_axis(axis, len(shape), self._leader)
        check_indexes(inputs, axis)
        if turned:
            shape, axis = shape[::-1], len(shape) - 1 - axis
        self.before, self.after = shape[:axis], shape[axis + 1 :]
        self.arguments = ffi.new("lk_argument[]", len(inputs))
        self.imported: dict[str, Any] = {}
        self._lists = False
        self._kept: list[Any] = [columns]
        grid = (math.prod(self.before), shape[axis], math.prod(self.after))
        for index, (name, value) in enumerate(inputs.items()):
            argument = self.arguments[index]
            if name not in columns:
                self.arguments[index] = self._import(name, value)
            elif columns[name].values.ndim == 1:
                columns[name].describe(argument.column)
            elif self._lists:
                raise TypeError(
                    f"{self._leader} is a list column but {name} is not; pass both as lists"
                )
            else:
                columns[name].rearrange(lambda array: (array.T if turned else array).reshape(grid))
                strides = columns[name].describe(argument.column, 1)
                argument.outer_stride, _, argument.inner_stride = strides
            self._kept.append(text := ffi.new("char[]", name.encode()))
            argument.name = text
        self.outer, self.inner = math.prod(self.before), math.prod(self.after)

    def _import(self, name: str, value: Any) -> Any:
        self._kept.append(source := Arguments({name: value}))
        column = self.imported[name] = (
            source.labels(0)
            if name in LABEL_INPUTS
            else source.imported(0, name in TIME_INPUTS + DURATION_INPUTS)
        )
        if column.lists < 0:
            return column.argument
        if name == self._leader:
            self._lists, self.before, self.after = True, (column.lists,), ()
        elif not self._lists:
            raise TypeError(
                f"{name} is a list column but {self._leader} is not; pass both as lists"
            )
        elif column.lists == 1:
            column.argument.offsets = ffi.NULL
        elif column.lists != self.before[0]:
            raise ValueError(
                f"{name} has {column.lists} lists but {self._leader} has {self.before[0]}; "
                "pass as many of each"
            )
        return column.argument


def run(plan: Plan, inputs: Mapping[str, Any], axis: Any, rolls: bool) -> NDArray[np.float64]:
    """Return the results, with a first axis for the plan's fields."""
    columns = {n: column_of(n, v, n in TIME_INPUTS) for n, v in inputs.items() if not is_arrow(v)}
    if rolls and axis is None:
        checked_axis(axis, 1)
    # An array in Fortran order is the transpose of one in C order, and so is its result.
    flags = columns["x"].values.flags
    turned = flags.f_contiguous and not flags.c_contiguous and axis is not None
    grid = Grid(inputs, columns, axis, turned)
    reporter = list(inputs).index("at" if "at" in inputs else "x")
    reported = (grid.arguments[reporter].column.length,) if rolls else ()
    out = np.empty((len(plan.fields), *grid.before, *reported, *grid.after))
    results = ffi.from_buffer("double[]", out)
    invoke(
        lib.lk_plan_run, plan.handle, grid.arguments, len(inputs), grid.outer, grid.inner, results
    )
    return np.moveaxis(out.T, -1, 0) if turned else out
