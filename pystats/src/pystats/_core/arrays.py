"""Running a plan on arrays of any type and layout, and on groups. The loops are in C."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import grid
from .columns import NUMBER_TYPES, Column
from .groups import Codes
from .library import ffi, invoke, lib
from .plans import Plan

_FLOAT64, _FLOAT32 = np.dtype(np.float64), np.dtype(np.float32)
_MISSING_BITS = {_FLOAT64: 0x7FF80000000007A2, _FLOAT32: 0x7FC007A2}
_CALL, _INPUTS, _INTEGERS = map(ffi.typeof, ["lk_array_call *", "lk_array[]", "int64_t[]"])
# Converting this many values takes less time than describing an array to libkernels.
_FEW_VALUES = 8192


class Output(NamedTuple):
    """The type of the results and the array for them, as far as the caller chose either."""

    dtype: np.dtype[Any] | None = None
    out: Any = None


def is_missing(results: NDArray[Any]) -> NDArray[np.bool_]:
    """Tell which results are missing, rather than undefined or numbers."""
    return np.asarray(results.view(f"i{results.itemsize}") == _MISSING_BITS[results.dtype])


def fill_missing(results: NDArray[np.float64]) -> NDArray[np.float64]:
    """Make all results missing, in place."""
    results.view(np.int64).fill(_MISSING_BITS[_FLOAT64])
    return results


def as_float32(results: NDArray[np.float64]) -> NDArray[np.float32]:
    """Round results once, and keep those that are missing apart from NaN."""
    with np.errstate(over="ignore"):
        rounded = results.astype(np.float32)
    rounded.view(np.int32)[is_missing(results)] = _MISSING_BITS[_FLOAT32]
    return rounded


def float_type(dtype: Any) -> np.dtype[Any] | None:
    """Read the option `dtype`. The types of Polars print as names that NumPy knows."""
    if dtype is None:
        return None
    name = str(dtype).lower()
    try:
        found = np.dtype(name if name in ("float32", "float64") else dtype)
    except (TypeError, ValueError):
        found = None
    if found is None or found not in _MISSING_BITS:
        raise ValueError(f"dtype is {dtype!r:.60}; use 'float32' or 'float64'")
    return found


def checked_axes(axis: Any, ndim: int, per_row: bool) -> tuple[int, ...]:
    """Return the axes along which the samples lie, counted from the front and in order."""
    if per_row or not (axis is None or isinstance(axis, tuple | list)):
        return (grid.checked_axis(axis, ndim),)
    if axis is None:
        return tuple(range(ndim))
    axes = sorted(grid.checked_axis(each, ndim) for each in axis)
    if not axes or len(set(axes)) < len(axes):
        raise ValueError(f"axis is {axis!r}; name at least one axis, and none twice")
    return tuple(axes)


def _shape_of(columns: Mapping[str, Column], axis: Any) -> tuple[int, ...]:
    """Return the shape of the call: that of x, unless x is one column against an array."""
    for name, column in columns.items():
        if column.lists >= 0:
            raise TypeError(f"{name} is a list column but x is not; pass both as lists")
        if name == "at" and column.values.ndim > 1:
            raise ValueError(f"at has shape {column.values.shape}; pass one row of times")
    shapes = [column.values.shape for column in columns.values()]
    if axis is None or isinstance(axis, tuple | list):
        return shapes[0]
    return next((shape for shape in shapes if len(shape) > 1), shapes[0])


def _strides_in(name: str, column: Column, shape: tuple[int, ...], one_axis: bool) -> list[int]:
    """Return an array's strides when it is broadcast to a shape by NumPy's rules."""
    values = column.values
    lacking = len(shape) - values.ndim
    if lacking < 0 or any(
        n not in (1, m) for n, m in zip(values.shape, shape[lacking:], strict=True)
    ):
        raise ValueError(
            f"{name} has shape {values.shape} but x has {shape}; pass the same shape or one that "
            "broadcasts to it" + ", or one value for each row along the axis" * one_axis
        )
    own = zip(values.shape, values.strides, strict=True)
    return [0] * lacking + [0 if n == 1 else stride // values.itemsize for n, stride in own]


def _check_labels(groups: Codes, shape: tuple[int, ...], axes: tuple[int, ...]) -> None:
    rows = tuple(shape[axis] for axis in axes)
    if groups.shape != rows and (len(rows) > 1 or len(groups.shape) > 1):
        raise ValueError(
            f"group has shape {groups.shape} but a sample of x has {rows}; pass one label for each "
            "row along the axis, and several keys as a list of columns"
        )


def _overlaps(a: NDArray[Any], b: NDArray[Any]) -> bool:
    try:
        return bool(np.shares_memory(a, b, 10**6))  # type: ignore[arg-type]
    except np.exceptions.TooHardError:
        return True


def _checked_out(
    plan: Plan, output: Output, shape: tuple[int, ...], columns: Mapping[str, Column]
) -> NDArray[Any]:
    out = output.out
    if plan.fields != [""]:
        raise ValueError(f"out takes one field, but this result has {plan.fields}; omit out")
    if not isinstance(out, np.ndarray) or np.ma.isMaskedArray(out):
        raise TypeError(f"out is a {type(out).__name__}; pass a plain NumPy array")
    if out.dtype not in _MISSING_BITS:
        raise TypeError(f"out has the type {out.dtype}; pass an array of float32 or float64")
    if output.dtype is not None and out.dtype != output.dtype:
        raise TypeError(f"out has the type {out.dtype} but dtype is {output.dtype}; give one type")
    if out.shape != shape:
        raise ValueError(f"out has shape {out.shape} but the result has {shape}; pass that shape")
    repeats = any(stride == 0 and n > 1 for stride, n in zip(out.strides, shape, strict=True))
    if (repeats and out.size > 0) or not out.flags.writeable:
        raise ValueError("out is read-only or broadcast; pass an array that can be written")
    if not out.flags.aligned:
        raise ValueError("out is not aligned in memory; pass an array made by np.empty")
    for name, column in columns.items():
        if _overlaps(out, column.values):
            raise ValueError(f"out overlaps {name}, which is still being read; pass another array")
    return np.asarray(out)


def _empty_like(model: NDArray[Any], shape: tuple[int, ...], fields: int, dtype: Any) -> Any:
    """Allocate results whose axes lie in memory in the order of the model's."""
    if model.flags.c_contiguous or model.ndim != len(shape) or 0 in model.strides:
        return np.empty((fields, *shape), dtype)
    order = sorted(range(model.ndim), key=lambda axis: -abs(model.strides[axis]))
    planes = np.empty((fields, *(shape[axis] for axis in order)), dtype)
    return planes.transpose(0, *(1 + order.index(axis) for axis in range(model.ndim)))


def apply(
    plan: Plan, columns: Mapping[str, Column], axis: Any, groups: Codes | None, output: Output
) -> NDArray[Any]:
    """Return the results of a function that gives numbers, with a first axis for its fields."""
    per_row = plan.function.kind != lib.LK_FUNCTION_REDUCES
    shape = _shape_of(columns, axis)
    axes = checked_axes(axis, len(shape), per_row)
    leader = columns[plan.function.leader].values
    kept = [1 if each in axes else n for each, n in enumerate(shape)]
    if groups is not None:
        _check_labels(groups, shape, axes)
    if per_row:
        kept[axes[0]] = len(columns["at"].values) if "at" in columns else shape[axes[0]]
    elif groups is not None:
        kept[axes[0]] = groups.count
    dropped = axes[1:] if per_row or groups is not None else axes
    if output.out is None:
        planes = _empty_like(leader, tuple(kept), len(plan.fields), output.dtype or _FLOAT64)
    else:
        reduced = tuple(n for each, n in enumerate(kept) if each not in dropped)
        planes = np.expand_dims(_checked_out(plan, output, reduced, columns), dropped)[None]
    inputs: list[tuple[Any, ...]] = []
    owners = []
    for name, column in columns.items():
        if column.values.ndim == 1 and (len(axes) == 1 or column.shape == ()):
            inputs.append((grid.c_string(name), column.described()))
        else:
            described = column.described_whole()
            owners.append(ffi.new(_INTEGERS, _strides_in(name, column, shape, len(axes) == 1)))
            inputs.append((grid.c_string(name), described, owners[-1]))
    strides = [stride // planes.itemsize for stride in (*planes.strides[1:], planes.strides[0])]
    parts = ffi.new(_INTEGERS, shape), ffi.new(_INPUTS, inputs), ffi.new(_INTEGERS, strides)
    call = {
        "size": ffi.sizeof(_CALL.item),
        "n_axes": len(shape),
        "shape": parts[0],
        "sample_axes": sum(1 << each for each in axes),
        "inputs": parts[1],
        "n_inputs": len(inputs),
        "groups": ffi.NULL if groups is None else groups.handle,
        "out": ffi.cast("void *", planes.__array_interface__["data"][0]),
        "out_strides": parts[2],
        "out_type": NUMBER_TYPES[planes.dtype],
        "out_is_scratch": output.out is None,
    }
    invoke(lib.lk_plan_apply, plan.handle, ffi.new(_CALL, call))
    return np.asarray(planes.squeeze(tuple(1 + each for each in dropped)))


def _with_one_axis(array: NDArray[Any], axes: tuple[int, ...]) -> NDArray[Any]:
    """Join some axes into a first one."""
    moved = np.moveaxis(array, axes, range(len(axes)))
    return moved.reshape(math.prod(moved.shape[: len(axes)]), *moved.shape[len(axes) :])


def _have_same_rows(columns: Mapping[str, Column], axis: Any) -> bool:
    """Tell whether two samples are as long as each other, along each of their axes."""
    narrow, wide = sorted((column.values.shape for column in columns.values()), key=len)
    rows = tuple(wide[each] for each in checked_axes(axis, len(wide), False))
    if len(narrow) < len(wide):
        return len(narrow) == 1 and narrow == rows
    return rows == tuple(narrow[each] for each in checked_axes(axis, len(wide), False))


def _run_two_samples(
    plan: Plan, columns: Mapping[str, Column], axis: Any, groups: Codes | None, output: Output
) -> NDArray[Any]:
    """Run a function of two samples whose rows differ, so that they cannot be one job."""
    if groups is not None:
        raise ValueError(
            f"group labels the rows of both samples, but {plan.function.unpaired} has not the "
            "rows of x; give both all rows, each with the other's missing, or pass list columns"
        )
    if output.out is not None:
        _checked_out(plan, output, (), columns)  # It refuses a result with several fields.
    for column in columns.values():
        column.values, column.type = column.values.astype(np.float64, copy=False), lib.LK_FLOAT64
    if isinstance(axis, tuple | list):
        for column in columns.values():
            if column.values.ndim > 1:
                axes = checked_axes(axis, column.values.ndim, False)
                column.rearrange(functools.partial(_with_one_axis, axes=axes))
        axis = 0
    x, y = columns[plan.function.leader], columns[str(plan.function.unpaired)]
    if axis is not None and x.values.ndim == y.values.ndim > 1:
        along = grid.checked_axis(axis, x.values.ndim)
        sides = enumerate(zip(x.values.shape, y.values.shape, strict=True))
        shape = [n if m == 1 and each != along else m for each, (n, m) in sides]
        y.rearrange(lambda array: np.broadcast_to(array, shape))  # It may serve several cells.
    planes = grid.run(plan, columns, axis)
    return planes if output.dtype is None or output.dtype == _FLOAT64 else as_float32(planes)


def run(
    plan: Plan, columns: Mapping[str, Column], axis: Any, groups: Codes | None, output: Output
) -> NDArray[Any]:
    """Do as `apply` does, but in less time if there is one plain sample."""
    if plan.function.unpaired in columns and not _have_same_rows(columns, axis):
        return _run_two_samples(plan, columns, axis, groups, output)
    if groups is not None or output.dtype is not None or output.out is not None or axis != 0:
        return apply(plan, columns, axis, groups, output)
    for name, column in columns.items():
        values = column.values
        if values.ndim > 1:
            return apply(plan, columns, axis, groups, output)
        if column.type != lib.LK_FLOAT64 and plan.function.inputs[name] != lib.LK_INPUT_TIMES:
            if len(values) > _FEW_VALUES:
                return apply(plan, columns, axis, groups, output)
            column.values, column.type = values.astype(np.float64), lib.LK_FLOAT64
    return grid.run(plan, columns, axis)
