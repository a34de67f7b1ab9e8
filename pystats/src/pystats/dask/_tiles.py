"""Arrays of several axes, cut along all but the first into tiles that are computed apart."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import dask.array as da
import numpy as np
from numpy.typing import NDArray

from .._core.types import Data


def with_axes_first(inputs: Mapping[str, Data], axes: tuple[int, ...]) -> dict[str, Any]:
    """Give the inputs the shape and chunks of x, and move some axes to the front.

    An input of one dimension lies along a single axis, and is left as it is.
    """
    x, found = inputs["x"], {}
    for name, value in inputs.items():
        if value is not None and name != "x" and (np.ndim(value) > 1 or len(axes) > 1):
            value = _like(name, value, x)
        if np.ndim(value) > 1:
            value = np.moveaxis(value, axes, range(len(axes)))
        found[name] = value
    return found


def _like(name: str, value: Data, x: Any) -> Any:
    array = da.asanyarray(value)  # type: ignore[no-untyped-call]
    if x.ndim == 1 or np.isnan(x.shape).any():
        return array  # Its partitions are checked when they are read.
    try:
        array = da.broadcast_to(array, x.shape)  # type: ignore[no-untyped-call]
    except ValueError:
        raise ValueError(
            f"{name} has shape {array.shape} but x has {x.shape}; pass the same shape or one that "
            "broadcasts to it"
        ) from None
    return array.rechunk(x.chunks)


def each_tile(compute: Callable[[dict[str, Any]], Any], inputs: Mapping[str, Any]) -> NDArray[Any]:
    """Apply `compute` to the inputs of each tile. The results have the tiles' arrangement."""
    found = np.empty(inputs["x"].numblocks[1:], object)
    for tile in np.ndindex(found.shape):
        found[tile] = compute(
            {
                name: value.blocks[(slice(None), *tile)] if tile and np.ndim(value) > 1 else value
                for name, value in inputs.items()
            }
        )
    return found
