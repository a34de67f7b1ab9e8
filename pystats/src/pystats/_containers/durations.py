"""Durations as data, outside Arrow. The rules are those of libkernels' arrow/durations.h."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.library import invoke, lib
from .base import Call, Container, DurationError

_NAT = np.iinfo(np.int64).min


def _as_numbers(name: str, given: Container) -> tuple[Container, str | None]:
    """Return an input as numbers and, if it held durations, their unit."""
    column = given.column(name, times=True)
    if column.type != lib.LK_DURATION:
        return given, None
    unit, size = ("us", 1000) if column.tick % 1000 == 0 else ("ns", 1)
    missing = column.absent() | (column.values == _NAT)
    return given.with_values(column.values * (column.tick / size), missing), unit


def _durations(unit: str, numbers: NDArray[np.float64]) -> NDArray[np.timedelta64]:
    if np.any(np.abs(numbers) >= 2.0**63):
        raise ValueError(
            "a result is too long for a duration of 64 bits; divide the data by a duration such "
            "as one second"
        )
    ticks = np.where(np.isnan(numbers), _NAT, np.rint(numbers))
    return ticks.astype(np.int64).view(f"m8[{unit}]")


def compute_any(call: Call) -> Any:
    """Run a call. If its data are durations, so are the results that have their unit."""
    try:
        return call.inputs[call.plan.function.leader].compute(call)
    except DurationError as refusal:
        if refusal.name not in ("x", "y"):
            raise
    return _compute_durations(call)


def _compute_durations(call: Call) -> Any:
    plan, inputs, units = call.plan, dict(call.inputs), {}
    invoke(lib.lk_plan_check_durations, plan.handle)
    if call.output.dtype is not None or call.output.out is not None:
        raise TypeError("durations as data take no dtype or out; divide them by a duration first")
    for name in inputs.keys() & {"x", "y"}:
        inputs[name], units[name] = _as_numbers(name, inputs[name])
    leader = plan.function.leader
    given, unit = call.inputs[leader], units[leader]
    if units.get(plan.function.unpaired or leader, unit) != unit:
        raise TypeError("x and y are not durations of one unit; give both one type")

    def restored(index: int, result: Any) -> Any:
        if unit is None or not lib.lk_plan_field_has_unit(plan.handle, index):
            return result
        return given.converted(result, functools.partial(_durations, unit))

    if (build := call.build) is None:
        return restored(0, inputs[leader].compute(call._replace(inputs=inputs)))
    fields = inputs[leader].compute(call._replace(inputs=inputs, build=dict))
    return build(**{name: restored(index, fields[name]) for index, name in enumerate(plan.fields)})
