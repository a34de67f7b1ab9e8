"""The method-of-moments estimate of E g(X)."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._call import call
from ..._containers import Container, container_of, is_xarray
from ..._core.columns import Column
from ..._core.grid import run_plain
from ..._core.plans import plan_for
from ..._core.results import Estimate
from ..integrands import evaluate

_UNUSUAL = ("weights", "dim", "group", "dtype", "out")


def _applied(g: Callable[[Any], Any], column: Column, is_sample: bool) -> NDArray[np.float64]:
    """Return g of each number. It sees no missing value or NaN."""
    numbers = ~(np.isnan(column.values) | column.absent())
    if numbers.all():
        return evaluate("g", g, column.values.ravel(), is_sample).reshape(numbers.shape)
    found = np.zeros(numbers.shape)
    found[numbers] = evaluate("g", g, column.values[numbers], is_sample)
    return found


def _applied_with_labels(g: Callable[[Any], Any], x: Any) -> Any:
    """Do so for an xarray object, which stays lazy if it is."""
    return sys.modules["xarray"].apply_ufunc(
        lambda values: _applied(g, container_of(values).column("x"), False),
        x,
        dask="parallelized",
        output_dtypes=[float],
    )


def expectation_of(name: str, arguments: dict[str, Any]) -> Any:
    """Run `expectation` on its wrapper's `locals()`."""
    rest = arguments.copy()
    x, g, axis = rest.pop("x"), rest.pop("g"), rest["axis"]
    if not callable(g):
        raise TypeError(f"g is {g!r:.60}; pass a vectorised function, such as np.exp")
    if is_xarray(x):
        named = [rest[role] for role in ("weights", "group") if isinstance(rest[role], str)]
        y = _applied_with_labels(g, x.drop_vars(named, errors="ignore"))
        return call(name, {"x": x, "y": y, **rest}, Estimate)
    usual = all(rest[key] is None for key in _UNUSUAL) and rest["nan_policy"] == "propagate"
    plain = type(x) is np.ndarray and x.dtype == np.float64 and x.ndim > 0
    whole = plain and (axis is None or (x.ndim == 1 and type(axis) is int and axis == 0))
    if usual and whole and not np.isnan(x).any():
        # x has no more to say than g(x), so take the short way.
        rest = {key: value for key, value in rest.items() if key not in ("axis", *_UNUSUAL)}
        values = evaluate("g", g, x.reshape(-1), is_sample=True)
        return Estimate(*run_plain(plan_for(name, rest), values))
    if rest["weights"] is not None:
        rest["weights"] = container_of(rest["weights"])  # So that a stream is opened once.

    def compute(given: Container) -> Any:
        column = given.column("x")
        many = column.lists >= 0 or (column.values.ndim > 1 and axis is not None)
        many |= rest["group"] is not None
        return call(name, {"x": given, "y": _applied(g, column, not many), **rest}, Estimate)

    return container_of(x).column_by_column(axis, compute)
