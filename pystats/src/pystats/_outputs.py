"""Results of plain arrays, in the container that came in."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._inputs import is_pandas

_MISSING_BITS = 0x7FF80000000007A2


def _model(inputs: Mapping[str, Any]) -> Any:
    """Return the input whose container the result takes: x, unless y is a table and x a column."""
    x, y = inputs["x"], inputs.get("y")
    return y if is_pandas(y, "DataFrame") and np.ndim(x) == 1 else x


def _pandas_like(values: NDArray[Any], inputs: Mapping[str, Any], axis: int, rolls: bool) -> Any:
    pandas = sys.modules["pandas"]
    x = _model(inputs)
    axes = list(x.axes) if x.ndim == 2 or is_pandas(x, "Series") else [None]
    if not rolls:
        del axes[axis]
    elif "at" in inputs:
        at = inputs["at"]
        axes[axis] = pandas.Index(at if hasattr(at, "isna") else np.atleast_1d(at))
    if len(axes) == 2:
        return pandas.DataFrame(values, index=axes[0], columns=axes[1], copy=False)
    return pandas.Series(values, index=axes[0], name=x.name if x.ndim == 1 else None, copy=False)


def wrap(
    plane: NDArray[np.float64],
    inputs: Mapping[str, Any],
    axis: Any,
    rolls: bool,
    flag: bool = False,
) -> Any:
    """Wrap one field's results. A `flag` is Boolean."""
    values = plane == 1 if flag else plane
    x = _model(inputs)
    if values.ndim == 0:
        return values.item()
    if type(x) is np.ndarray:
        return values
    if is_pandas(x, "Series", "DataFrame") and values.ndim == x.ndim - (not rolls):
        return _pandas_like(values, inputs, axis, rolls)
    if isinstance(x, np.ma.MaskedArray):
        return np.ma.MaskedArray(values, plane.view(np.int64) == _MISSING_BITS)
    return values


def stack(
    planes: NDArray[np.float64], names: list[str], inputs: Mapping[str, Any], axis: Any, rolls: bool
) -> Any:
    """Wrap the results for a sequence of options: on a new first axis, or labelled in pandas."""
    if not is_pandas(inputs["x"], "Series", "DataFrame"):
        return wrap(planes, inputs, axis, rolls)
    pandas = sys.modules["pandas"]
    parts = {n: wrap(p, inputs, axis, rolls) for n, p in zip(names, planes, strict=True)}
    if planes.ndim == 1:
        return pandas.Series(parts, name=inputs["x"].name if inputs["x"].ndim == 1 else None)
    joined = pandas.concat(parts, axis=1)
    return joined if rolls else joined.T
