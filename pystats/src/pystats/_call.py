"""The one way from a public function to libkernels and back.

A wrapper passes its `locals()`: the inputs, `axis`, and the options under their own names.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _grid, _outputs
from ._arrow import Arguments, ArrowResult, is_arrow, table_columns, table_like
from ._inputs import check_indexes
from ._library import ERROR, exception_of, ffi, lib
from ._plans import Plan, plan_for

_OTHER_INPUTS = ("y", "weights", "by", "deltas", "at")
_DOUBLES = ffi.typeof("double[]")
_ONE_DOUBLE = ffi.typeof("double *")
_FLOAT64 = np.dtype(np.float64)


def split(arguments: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Divide a wrapper's arguments into the inputs that were given, and the rest."""
    rest = arguments.copy()  # A debugger refills the original.
    inputs = {"x": rest.pop("x")}
    for name in _OTHER_INPUTS:
        if name in rest and (value := rest.pop(name)) is not None:
            inputs[name] = value
    return inputs, rest


def _is_plain(x: Any) -> bool:
    if type(x) is not np.ndarray or x.dtype is not _FLOAT64 or x.ndim != 1:
        return False
    flags = x.flags
    return flags.c_contiguous and flags.aligned


@functools.lru_cache(maxsize=256, typed=True)
def _plain_handle(name: str, /, axis: Any, **rest: Any) -> Any:
    """Return the plan of a call that has no other input and one field, or else None."""
    inputs, options = split({"x": None, **rest})
    plan = plan_for(name, options)
    along_first = type(axis) is int and axis == 0
    return plan.handle if len(inputs) == 1 and along_first and not plan.fields[0] else None


def _quickly(name: str, arguments: dict[str, Any], rolls: bool) -> Any:
    """Serve a call on one plain array of doubles, or return None to leave it to the general way.

    On a few values, the general way would take several times as long as the statistic.
    """
    rest = arguments.copy()
    x = rest.pop("x")
    try:
        handle = _plain_handle(name, **rest) if _is_plain(x) else None
    except (TypeError, ValueError):  # An argument cannot be hashed, or is bad.
        return None
    if handle is None:
        return None
    out = np.empty(len(x)) if rolls else None
    room = ffi.new(_ONE_DOUBLE) if out is None else ffi.from_buffer(_DOUBLES, out)
    error = ffi.new(ERROR)
    if status := lib.pystats_run_plain(handle, ffi.from_buffer(_DOUBLES, x), len(x), room, error):
        raise exception_of(status, error)
    return room[0] if out is None else out


def _on_arrow(
    plan: Plan, inputs: dict[str, Any], axis: Any, rolls: bool, result: Callable[..., Any] | None
) -> Any:
    x = inputs["x"]
    if (columns := table_columns(x)) is not None:
        if axis is None or axis != 0:
            raise ValueError(f"axis is {axis}, but a table is read column by column; use axis=0")
        each = {
            n: _on_arrow(plan, {**inputs, "x": c}, 0, rolls, result) for n, c in columns.items()
        }
        return table_like(x, each)
    if axis is not None or rolls:
        _grid.checked_axis(axis, 1)
    check_indexes(inputs)
    arguments = Arguments(inputs)
    many = rolls or arguments.is_list(0)
    found = ArrowResult(plan.name, plan.options, arguments)
    if many:
        return found.like(x)
    row = found.first_row()
    if result is not None:
        return result(**dict(zip(plan.fields, row, strict=True)))
    return row[0] if plan.fields == [""] else np.array(row, float)


def _call(
    name: str,
    arguments: dict[str, Any],
    rolls: bool,
    result: Callable[..., Any] | None,
    flags: tuple[str, ...],
) -> Any:
    inputs, options = split(arguments)
    axis = options.pop("axis")
    plan = plan_for(name, options)
    if is_arrow(inputs["x"]):
        return _on_arrow(plan, inputs, axis, rolls, result)
    planes = _grid.run(plan, inputs, axis, rolls)
    if result is not None:
        fields = zip(plan.fields, planes, strict=True)
        return result(**{n: _outputs.wrap(p, inputs, axis, rolls, n in flags) for n, p in fields})
    if plan.fields[0]:
        return _outputs.stack(planes, plan.fields, inputs, axis, rolls)
    return _outputs.wrap(planes[0], inputs, axis, rolls)


def reduce(name: str, arguments: dict[str, Any], result: Callable[..., Any] | None = None) -> Any:
    """Reduce each sample. `result` takes the fields; without it, several fields are stacked."""
    found = _quickly(name, arguments, False)
    return _call(name, arguments, False, result, ()) if found is None else found


def roll(
    name: str,
    arguments: dict[str, Any],
    result: Callable[..., Any] | None = None,
    flags: tuple[str, ...] = (),
) -> Any:
    """Slide a window along each sample. The fields named in `flags` are Boolean."""
    found = _quickly(name, arguments, True)
    return _call(name, arguments, True, result, flags) if found is None else found
