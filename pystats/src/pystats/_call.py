"""The one way from a public function to libkernels and back.

A wrapper passes its `locals()`: the inputs, `axis`, and the options under their own names.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _grid, _outputs
from ._arrow import Arguments, ArrowResult, is_arrow, table_columns, table_like
from ._inputs import check_indexes
from ._library import fail, ffi, pass_on_warnings
from ._plans import SCALARS, Plan, plan_for
from ._quick import serve

_OTHER_INPUTS = ("y", "weights", "by", "deltas", "at")


def split(arguments: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Divide a wrapper's arguments into the inputs that were given, and the rest."""
    rest = arguments.copy()  # A debugger refills the original.
    inputs = {"x": rest.pop("x")}
    for name in _OTHER_INPUTS:
        if name in rest and (value := rest.pop(name)) is not None:
            inputs[name] = value
    return inputs, rest


def _plain_entry(name: str, arguments: dict[str, Any]) -> tuple[Any, ...] | None:
    """Plan a call that has no other input, scalar options and one field. Else return None."""
    first, _, *known = itertools.chain(*arguments.items())
    if first != "x" or not SCALARS.issuperset(map(type, known)):
        return None
    inputs, options = split(arguments)
    axis = options.pop("axis")
    plan = plan_for(name, options)
    if len(inputs) > 1 or type(axis) is not int or axis != 0 or plan.fields[0]:
        return None
    entry = _last_entries[name] = tuple(known), int(ffi.cast("uintptr_t", plan.handle)), plan
    return entry


_last_entries: dict[str, tuple[Any, ...]] = {}
# In the order that binding/quick.c reads them.
_HELPERS = (
    np.ndarray,
    np.empty,
    "__array_struct__",
    _last_entries,
    _plain_entry,
    fail,
    pass_on_warnings,
)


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
    found = serve(_HELPERS, name, arguments, False)
    return _call(name, arguments, False, result, ()) if found is None else found


def roll(
    name: str,
    arguments: dict[str, Any],
    result: Callable[..., Any] | None = None,
    flags: tuple[str, ...] = (),
) -> Any:
    """Slide a window along each sample. The fields named in `flags` are Boolean."""
    found = serve(_HELPERS, name, arguments, True)
    return _call(name, arguments, True, result, flags) if found is None else found
