"""The short way for a function of x alone, when x is one array or pandas Series of doubles.

A wrapper passes itself and the values of its parameters to `serve`, since `locals()` would take
longer than a small statistic does. binding/quick.c runs the function's last plan if the options are
the same, and leaves all other calls to the general way.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from ._call import call
from ._core.library import fail, ffi, lib, pass_on_warnings
from ._core.plans import SCALARS, function_named, plan_for
from ._quick import bind

_last_entries: dict[Callable[..., Any], tuple[Any, ...]] = {}


def _named(function: Callable[..., Any], values: tuple[Any, ...]) -> dict[str, Any]:
    return dict(zip(function.__code__.co_varnames, values, strict=True))


def _plain_entry(function: Callable[..., Any], *values: Any) -> tuple[Any, ...] | None:
    """Plan a call that has no other input, scalar options and one field. Else return None."""
    name, known = function.__name__, values[1:]
    if not SCALARS.issuperset(map(type, known)):
        return None
    inputs, options = function_named(name).split(_named(function, values))
    axis = options.pop("axis")
    if {options.pop(key, None) for key in ("dim", "group", "dtype", "out")} != {None}:
        return None
    plan = plan_for(name, options)
    if len(inputs) > 1 or type(axis) is not int or axis != 0 or plan.fields[0] or plan.needs_times:
        return None
    per_row = plan.function.kind != lib.LK_FUNCTION_REDUCES
    entry = _last_entries[function] = known, int(ffi.cast("uintptr_t", plan.handle)), per_row, plan
    return entry


def _of_series(function: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    """Serve a pandas Series as quickly as a plain array, or else return None."""
    x, pandas = arguments["x"], sys.modules.get("pandas")
    if pandas is None or type(x) is not pandas.Series:
        return None
    if arguments.get("nan_policy") not in ("propagate", "omit"):
        return None
    # In pandas NaN is missing, which is what omitting it means.
    found = _try_to_serve(function, *(arguments | {"x": x.values, "nan_policy": "omit"}).values())
    if not isinstance(found, np.ndarray):
        return found
    return pandas.Series(found, x.index, name=x.name, copy=False)


def _in_general(function: Callable[..., Any], *values: Any) -> Any:
    name, arguments = function.__name__, _named(function, values)
    if (found := _of_series(function, arguments)) is not None:
        return found
    return call(name, arguments)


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
_try_to_serve = bind((*HELPERS, lambda *_: None))
serve = bind((*HELPERS, _in_general))
