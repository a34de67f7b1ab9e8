"""Running a plan along one axis of arrays. The loop over samples is in C."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrow import TIME_INPUTS, Arguments, is_arrow
from ._inputs import Column, check_indexes, column_of
from ._library import ffi, invoke, lib
from ._plans import Plan


def checked_axis(axis: Any, ndim: int) -> int:
    """Return `axis` counted from the front."""
    if isinstance(axis, bool) or not hasattr(axis, "__index__"):
        raise TypeError(f"axis is {axis!r}; use a whole number")
    if not -ndim <= operator.index(axis) < ndim:
        raise ValueError(f"axis is {axis}, but x has {ndim} dimensions; use {-ndim} to {ndim - 1}")
    return operator.index(axis) % ndim


def _common_shape(columns: Mapping[str, Column], axis: int | None) -> tuple[int, ...]:
    """Return the shape of the inputs that have several dimensions, which must agree."""
    wide = [(n, c.values.shape) for n, c in columns.items() if c.values.ndim > 1 or axis is None]
    first_name, shape = wide[0] if wide else ("x", columns["x"].values.shape)
    for name, other in wide:
        if name == "at":
            raise ValueError(f"at has shape {other}; pass one row of times")
        if other != shape:
            raise ValueError(
                f"{name} has shape {other} but {first_name} has {shape}; pass the same shape"
                + ("" if axis is None else ", or one value for each row along the axis")
            )
    return shape


def run(plan: Plan, inputs: Mapping[str, Any], axis: Any, rolls: bool) -> NDArray[np.float64]:
    """Return the results, with a first axis for the plan's fields.

    An input with one dimension serves every sample.
    """
    columns = {n: column_of(n, v, n in TIME_INPUTS) for n, v in inputs.items() if not is_arrow(v)}
    shape = _common_shape(columns, None if axis is None and not rolls else 0)
    if axis is None and not rolls:
        for column in columns.values():
            column.rearrange(np.ravel)
        shape, axis = (math.prod(shape),), 0
    axis = checked_axis(axis, len(shape))
    check_indexes(inputs, axis)
    # An array in Fortran order is the transpose of one in C order, and so is its result.
    flags = columns["x"].values.flags
    turned = flags.f_contiguous and not flags.c_contiguous
    if turned:
        shape, axis = shape[::-1], len(shape) - 1 - axis
    grid = (math.prod(shape[:axis]), shape[axis], math.prod(shape[axis + 1 :]))

    arguments = ffi.new("lk_argument[]", len(inputs))
    kept: list[Any] = []
    rows = {}
    for index, (name, value) in enumerate(inputs.items()):
        argument = arguments[index]
        if name not in columns:
            kept.append(source := Arguments({name: value}))
            kept.append(imported := source.imported(0, name in TIME_INPUTS))
            if imported.lists >= 0:
                raise TypeError(f"{name} is a list column but x is not; pass both as lists")
            arguments[index] = imported.argument
        elif columns[name].values.ndim == 1:
            columns[name].describe(argument.column)
        else:
            columns[name].rearrange(lambda array: (array.T if turned else array).reshape(grid))
            argument.outer_stride, _, argument.inner_stride = columns[name].describe(
                argument.column, 1
            )
        kept.append(text := ffi.new("char[]", name.encode()))
        argument.name = text
        rows[name] = argument.column.length

    reported = (rows.get("at", rows["x"]),) if rolls else ()
    out = np.empty((len(plan.fields), *shape[:axis], *reported, *shape[axis + 1 :]))
    results = ffi.from_buffer("double[]", out)
    invoke(lib.lk_plan_run, plan.handle, arguments, len(inputs), grid[0], grid[2], results)
    return np.moveaxis(out.T, -1, 0) if turned else out
