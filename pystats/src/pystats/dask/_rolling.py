"""Rolling functions across partitions: each is given the rows that its windows reach in others."""

from __future__ import annotations

import functools
import inspect
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import dask.array as da
import numpy as np
from dask.delayed import delayed

from .._core.grid import checked_axis
from .._core.spans import Duration, parsed
from .._core.types import Data, Values
from ._edges import Reach
from ._frames import roll_frames
from ._job import Job
from ._parts import Parts
from ._tiles import each_tile, with_axes_first

_INPUTS = ("x", "y", "weights", "by")
_REFUSED = {
    "group": "a group's earlier rows may lie in any partition; apply the function to each group",
    "out": "a lazy result cannot be written to out; use its method store, or compute it",
    "deltas": "deltas would have to be added up across partitions; pass by=deltas.cumsum(), "
    "after scaling them to integers, since a running sum of floats drifts",
    "at": "at is not supported across partitions; compute each row's window, and select rows",
}


def _neighbours(sizes: Sequence[int], number: int, reach: Reach) -> range:
    """Return the partitions that the row windows of one of them reach."""
    first = last = number
    while first > 0 and sum(sizes[first:number]) < reach.before:
        first -= 1
    while last < len(sizes) - 1 and sum(sizes[number + 1 : last + 1]) < reach.after:
        last += 1
    return range(first, last + 1)


def _roll_tile(job: Job, inputs: dict[str, Any]) -> dict[str, Any]:
    """Return each field for arrays whose rows are whole. A lone one has no name."""
    parts = Parts(inputs)
    empty = job.results(parts.no_rows(), slice(0))
    blocks, sizes = parts.blocks(), parts.first.chunks[0]
    find, survey, roll = (delayed(step, pure=True) for step in (job.edges, job.survey, job.roll))
    edges = [find(*own) for own in blocks]
    if job.reach.timed or math.isnan(sum(sizes)):
        everything = survey(*edges)
        results = [roll(own, number, everything) for number, own in enumerate(blocks)]
    else:  # No partition has to wait for any but its neighbours.
        results = []
        for number, own in enumerate(blocks):
            near = _neighbours(sizes, number, job.reach)
            results.append(roll(own, number - near.start, survey(*(edges[i] for i in near))))

    def assembled(pieces: list[Any], like: Any) -> Any:
        rows = like.ndim - parts.first.ndim  # A sequence of options adds a first axis.
        shapes = [(*like.shape[:rows], size, *like.shape[rows + 1 :]) for size in sizes]
        arrays = map(functools.partial(da.from_delayed, dtype=like.dtype), pieces, shapes)
        return da.concatenate(list(arrays), rows)  # type: ignore[no-untyped-call]

    if not isinstance(empty, dict):
        return {"": assembled(results, empty)}
    pick = delayed(operator.getitem, pure=True)
    return {n: assembled([pick(r, n) for r in results], like) for n, like in empty.items()}


def _roll_arrays(job: Job, inputs: dict[str, Any], axis: int) -> Any:
    tiles = each_tile(functools.partial(_roll_tile, job), inputs)

    def field(name: str) -> Any:
        # da.block joins along the last axes, which are those that the tiles are cut along.
        pieces = np.empty(tiles.shape, object)
        for place in np.ndindex(tiles.shape):
            pieces[place] = tiles[place][name]
        whole = da.block(pieces.tolist())  # type: ignore[no-untyped-call]
        rows = whole.ndim - inputs["x"].ndim
        return da.moveaxis(whole, rows, rows + axis)

    fields = {name: field(name) for name in tiles.flat[0]}
    return fields.get("", fields)


def _with_named_columns(inputs: dict[str, Any]) -> dict[str, Any]:
    """Replace the names of a frame's columns by those columns, and leave them out of x."""
    x, names = inputs["x"], {role: it for role, it in inputs.items() if isinstance(it, str)}
    if not names or not hasattr(x, "divisions") or x.ndim != 2:
        return inputs
    for role, name in names.items():
        if name not in x.columns:
            raise ValueError(f"{role} is {name!r}, but the columns of x are {[*x.columns]!s:.200}")
    rest = x.drop(columns=list(dict.fromkeys(names.values())))
    return inputs | {role: x[name] for role, name in names.items()} | {"x": rest}


def rolling(function: Callable[..., Any], x: Data, *arguments: Any, **options: Any) -> Values:
    """Apply a rolling function of pystats, or `hampel`, to a Dask array, series or frame.

    Windows are right across the edges of partitions, also empty or short ones. Times may be in any
    order within a partition, but none may come before one of an earlier partition. Expanding
    windows, `deltas` and `at` are refused.

    Parameters
    ----------
    function : callable
        Such as `pystats.rolling_var`.
    x : Dask array, series or frame
        The data.
    *arguments, **options
        The function's own, with `y`, `weights` and `by` cut as x is, or as names of its columns.

    Returns
    -------
    Dask array, series or frame
        Cut as x is. A function with several fields gives a frame of them for a series, and a dict
        of arrays for an array.

    Examples
    --------
    >>> import dask.array as da
    >>> import pystats.dask
    >>> pystats.dask.rolling(ps.rolling_sum, da.arange(5, chunks=1), 3).compute()
    array([nan, nan,  3.,  6.,  9.])
    """
    signature = inspect.signature(function) if callable(function) else inspect.Signature()
    if "half_life" in signature.parameters:
        raise ValueError(
            "an exponentially weighted result needs all earlier partitions; rechunk the axis into "
            "one, and apply the function with map_blocks"
        )
    if "window" in signature.parameters and {"intercept", "pairwise"} & signature.parameters.keys():
        raise ValueError(
            "a function of several variables does not run across partitions; pass each in turn to "
            "a pystats.Stream, or use map_overlap"
        )
    if not {"x", "window", "by", "center", "axis"} <= signature.parameters.keys():
        raise TypeError(f"function is {function!r:.60}; pass one such as pystats.rolling_var")
    bound = signature.bind(x, *arguments, **options)
    bound.apply_defaults()
    chosen = dict(bound.arguments)
    for name, reason in _REFUSED.items():
        if chosen.get(name) is not None:
            raise ValueError(reason)
    if chosen["window"] is None:
        raise ValueError(
            "an expanding window would need all earlier partitions in one task; give a length, or "
            "merge the states that pystats.dask.moments gives"
        )
    by_index = chosen["by"] is None and hasattr(x, "divisions")
    if by_index and isinstance(parsed("window", chosen["window"]), Duration):
        chosen["by"] = x.index.to_series()
    inputs = {name: chosen[name] for name in _INPUTS if chosen.get(name) is not None}
    inputs = _with_named_columns(inputs)
    axis = checked_axis(chosen["axis"], getattr(x, "ndim", 1) or 1)
    if axis != 0 and not isinstance(x, da.Array):
        raise ValueError(f"axis is {chosen['axis']}, but a frame rolls along its rows; use axis=0")
    if "by" in inputs and np.ndim(inputs["by"]) != 1:
        raise ValueError("by has several columns; pass one time for each row")
    if isinstance(x, da.Array):
        inputs = with_axes_first(inputs, (axis,))
    parts = Parts({"x": x} | inputs)
    rest = {name: value for name, value in chosen.items() if name not in inputs} | {"axis": 0}
    function(**parts.no_rows(), **rest)  # Bad options are refused before they are read here.
    job = Job(functools.partial(function, **rest), parts.names, Reach.of(chosen))
    if parts.of_frames:
        return roll_frames(parts, job, job.results(parts.no_rows(), slice(0)))
    return _roll_arrays(job, inputs, axis)
