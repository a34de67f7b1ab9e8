"""The samples along one axis of plain columns, and running a plan on them. The loop is in C."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .columns import Column, Opaque
from .library import ffi, invoke, lib
from .plans import Plan
from .records import Record

_ARGUMENTS, _RESULT = ffi.typeof("lk_argument[]"), ffi.typeof("lk_plan_result **")


@functools.cache
def c_string(name: str) -> Any:
    """Return an input's name as a C string that lasts."""
    return ffi.new("char[]", name.encode())


def checked_axis(axis: Any, ndim: int, name: str = "x") -> int:
    """Return `axis` counted from the front."""
    if isinstance(axis, bool) or not hasattr(axis, "__index__"):
        raise TypeError(f"axis is {axis!r}; use a whole number")
    if not -ndim <= operator.index(axis) < ndim:
        raise ValueError(
            f"axis is {axis}, but {name} has {ndim} dimensions; use {-ndim} to {ndim - 1}"
        )
    return operator.index(axis) % ndim


def _common_shape(
    columns: Mapping[str, Column], axis: int | None, unpaired: str | None
) -> tuple[int, ...]:
    """Return the shape of the inputs that have several dimensions, which must agree.

    The input `unpaired` may differ in its length along the axis.
    """
    wide = [(n, c.shape) for n, c in columns.items() if len(c.shape) > (axis is not None)]
    first_name, shape = wide[0] if wide else ("", (0,))  # One sample's length is not needed.
    for name, other in wide:
        wanted = list(shape)
        if name == unpaired and axis is not None and len(other) == len(shape):
            wanted[checked_axis(axis, len(shape))] = other[axis]
        if list(other) != wanted and not (name == unpaired and axis is None):
            raise ValueError(
                f"{name} has shape {other} but {first_name} has {shape}; pass the same shape"
                + ("" if axis is None else ", or one value for each row along the axis")
            )
    return shape


def _offsets(name: str, column: Column, leader: str, lists: int) -> Any:
    """Return where the samples of a list column start. A single list serves every sample."""
    if lists < 0:
        raise TypeError(f"{name} is a list column but {leader} is not; pass both as lists")
    if column.lists not in (1, lists):
        raise ValueError(
            f"{name} has {column.lists} lists but {leader} has {lists}; pass as many of each"
        )
    return column.offsets if column.lists == lists else ffi.NULL


class Grid:
    """Columns as the `lk_argument`s of many samples. The first column leads.

    The samples have the shape `before + after`: the axes on either side of `axis`, or the lists of
    a list column. A column with one dimension serves every sample, and an `axis` of None flattens.
    """

    def __init__(
        self, columns: Mapping[str, Column], axis: Any, unpaired: str | None = None
    ) -> None:
        self._columns, self._unpaired = columns, unpaired
        self.before: tuple[int, ...] = ()
        self.after: tuple[int, ...] = ()
        if type(axis) is int and axis == 0:
            for column in columns.values():
                if column.values.ndim > 1 or column.lists >= 0:
                    break
            else:  # One sample, for which the rest would take longer than its statistic.
                self.arguments = [(c_string(n), c.described()) for n, c in columns.items()]
                return
        self.arguments = self._arrange(axis)

    def _arrange(self, axis: Any) -> list[Any]:
        columns = self._columns
        leader = next(iter(columns))
        lists, shape = columns[leader].lists, _common_shape(columns, axis, self._unpaired)
        if axis is None:
            for column in columns.values():
                if column.values.ndim > 1:
                    column.rearrange(np.ravel)
            shape, axis = (0,), 0
        axis = checked_axis(axis, len(shape), leader)
        self.before, self.after = (shape[:axis], shape[axis + 1 :]) if lists < 0 else ((lists,), ())

        def in_three_axes(array: NDArray[Any]) -> NDArray[Any]:
            return array.reshape(math.prod(self.before), array.shape[axis], math.prod(self.after))

        arguments: list[Any] = []
        for name, column in columns.items():
            if column.lists >= 0:
                offsets = _offsets(name, column, leader, lists)
                arguments.append((c_string(name), column.described(), 0, 0, offsets))
            elif column.values.ndim == 1:
                arguments.append((c_string(name), column.described()))
            elif lists >= 0:
                raise TypeError(f"{leader} is a list column but {name} is not; pass both as lists")
            else:
                column.rearrange(in_three_axes)
                described = column.described(1)
                outer, _, inner = (stride // 8 for stride in column.values.strides)
                arguments.append((c_string(name), described, outer, inner))
        return arguments

    def _invoke(self, function: Any, plan: Plan, arguments: list[Any], out: Any) -> None:
        counts = len(arguments), math.prod(self.before), math.prod(self.after)
        invoke(function, plan.handle, ffi.new(_ARGUMENTS, arguments), *counts, out)

    def run(self, plan: Plan, rows: tuple[int, ...]) -> NDArray[np.float64]:
        """Run a function that gives numbers: for each field, `rows` of them for each sample."""
        out = np.empty((len(plan.fields), *self.before, *rows, *self.after))
        self._invoke(lib.lk_plan_run, plan, self.arguments, ffi.from_buffer("double[]", out))
        return out

    def call(self, plan: Plan, others: Mapping[str, Opaque]) -> Record:
        """Run a function that gives records, with these `others` beside the columns."""
        arguments = self.arguments + [(c_string(n), it.described()) for n, it in others.items()]
        made = ffi.new(_RESULT)
        self._invoke(lib.lk_plan_call, plan, arguments, made)
        return Record(plan, made[0])


def run(plan: Plan, columns: Mapping[str, Column], axis: Any) -> NDArray[np.float64]:
    """Return the results for plain columns or two samples, with a first axis for the fields."""
    reported = columns.get("at") or columns[plan.function.leader]
    per_row = plan.function.kind != lib.LK_FUNCTION_REDUCES
    return Grid(columns, axis, plan.function.unpaired).run(
        plan, reported.values.shape if per_row else ()
    )


def run_plain(plan: Plan, x: NDArray[np.float64]) -> list[float]:
    """Return the fields for one contiguous sample, in less time than `run` takes."""
    out = ffi.new("double[]", len(plan.fields))
    invoke(lib.pystats_run_plain, plan.handle, ffi.from_buffer("double[]", x), len(x), out)
    return list(out)


def check_on_no_rows(plan: Plan, names: list[str]) -> None:
    """Raise what is wrong with a call, whatever its numbers, if all of its inputs are float64."""
    run(plan, {name: Column(np.empty(0)) for name in names}, 0)
