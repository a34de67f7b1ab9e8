"""Calling a user's function on an array of values."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._containers import column_of

_PROBED = 8


def _applied(name: str, function: Callable[[Any], Any], values: NDArray[np.float64]) -> Any:
    found = function(values.copy())
    if np.shape(found) != values.shape:
        raise ValueError(
            f"{name} gave the shape {np.shape(found)} for {len(values)} values; it must give one "
            "value for each, as np.minimum(t, 5) does"
        )
    if type(found) is not np.ndarray or found.dtype != np.float64:
        column = column_of(f"the result of {name}", found)
        gaps = False if column.missing is None else column.missing
        found = np.where(gaps, np.nan, column.values)
    return np.require(found, requirements=["C", "A"])


def evaluate(
    name: str, function: Callable[[Any], Any], values: NDArray[np.float64], is_sample: bool = False
) -> NDArray[np.float64]:
    """Return the function of each of a flat array's values.

    Unless they are one whole sample, a function that looks at them all, as ``t - t.mean()`` does,
    would see other data than its author thinks. A second call on a few of them finds that out.
    """
    if not callable(function):
        raise TypeError(f"{name} is not callable; pass a vectorised function, such as np.exp")
    found: NDArray[np.float64] = _applied(name, function, values)
    few = min(len(values) // 2, _PROBED)
    if few and not is_sample:
        again = _applied(name, function, values[-few:])
        if not np.allclose(again, found[-few:], rtol=1e-6, atol=1e-300, equal_nan=True):
            raise ValueError(
                f"{name} gives a value another result in other company, but must treat each on "
                "its own; compute any mean or maximum of the data beforehand"
            )
    return found
