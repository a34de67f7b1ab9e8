"""The one way from a public function to libkernels and back.

A wrapper passes its `locals()`: the inputs, the options and the keywords about arrays, by name.
"""

from __future__ import annotations

import itertools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from ._containers import (
    Call,
    Container,
    compute_any,
    container_of,
    containers_of,
    is_xarray,
    resolve_names,
    with_times,
)
from ._core.arrays import Output, float_type
from ._core.library import fail, ffi, pass_on_warnings
from ._core.plans import SCALARS, function_named, plan_for
from ._groups import grouping_of
from ._quick import serve
from ._xarray import call_labelled


def _plain_entry(name: str, arguments: dict[str, Any]) -> tuple[Any, ...] | None:
    """Plan a call that has no other input, scalar options and one field. Else return None."""
    first, _, *known = itertools.chain(*arguments.items())
    if first != "x" or not SCALARS.issuperset(map(type, known)):
        return None
    inputs, options = function_named(name).split(arguments)
    axis = options.pop("axis")
    if {options.pop(key, None) for key in ("dim", "group", "dtype", "out")} != {None}:
        return None
    plan = plan_for(name, options)
    if len(inputs) > 1 or type(axis) is not int or axis != 0 or plan.fields[0] or plan.needs_times:
        return None
    entry = _last_entries[name] = tuple(known), int(ffi.cast("uintptr_t", plan.handle)), plan
    return entry


_last_entries: dict[str, tuple[Any, ...]] = {}
# In the order that binding/quick.c reads them.
HELPERS = (
    np.ndarray,
    np.empty,
    "__array_struct__",
    _last_entries,
    _plain_entry,
    fail,
    pass_on_warnings,
)


def _call(name: str, arguments: dict[str, Any], build: Callable[..., Any] | None) -> Any:
    if "dim" in arguments and is_xarray(arguments["x"]):
        return call_labelled(_call, name, arguments, build)
    given, options = function_named(name).split(resolve_names(arguments, container_of))
    if (dim := options.pop("dim", None)) is not None:
        raise TypeError(f"dim is {dim!r}, but x is not a DataArray or Dataset; use axis")
    axis, group = options.pop("axis"), options.pop("group", None)
    output = Output(float_type(options.pop("dtype", None)), options.pop("out", None))
    plan = plan_for(name, options)
    groups = None if group is None else grouping_of(group)
    inputs = with_times(plan, containers_of(given), axis)
    leader = plan.function.leader

    def compute(column: Container) -> Any:
        if output.out is not None and column is not inputs[leader]:
            raise TypeError("x is a table, which is read column by column and takes no out")
        return compute_any(Call(plan, inputs | {leader: column}, axis, build, groups, output))

    return inputs[leader].column_by_column(axis, compute)


def _serve_series(name: str, arguments: dict[str, Any], rolls: bool) -> Any:
    """Serve a pandas Series as quickly as a plain array, or else return None."""
    x: Any = arguments.get("x")
    pandas = sys.modules.get("pandas")
    if pandas is None or type(x) is not pandas.Series:
        return None
    if arguments.get("nan_policy") not in ("propagate", "omit"):
        return None
    # In pandas NaN is missing, which is what omitting it means.
    found = serve(HELPERS, name, arguments | {"x": x.values, "nan_policy": "omit"}, rolls)
    if found is None or not rolls:
        return found
    return pandas.Series(found, x.index, name=x.name, copy=False)


def reduce(name: str, arguments: dict[str, Any], build: Callable[..., Any] | None = None) -> Any:
    """Reduce each sample. `build` takes the fields; without it, several fields are stacked."""
    found = serve(HELPERS, name, arguments, False)
    found = _serve_series(name, arguments, False) if found is None else found
    return _call(name, arguments, build) if found is None else found


def roll(name: str, arguments: dict[str, Any], build: Callable[..., Any] | None = None) -> Any:
    """Slide a window along each sample, likewise."""
    found = serve(HELPERS, name, arguments, True)
    found = _serve_series(name, arguments, True) if found is None else found
    return _call(name, arguments, build) if found is None else found
