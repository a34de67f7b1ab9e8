"""Statistics whose partitions' states merge: each partition is read once, and then let go."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import dask.array as da
import numpy as np
import pandas as pd
from dask.delayed import Delayed, delayed

from .. import _api
from .._containers import check_indexes
from .._core.arrays import checked_axes
from .._core.generated.choices import NanPolicy, Transform, WeightKind
from .._core.tasks import in_task
from .._core.types import Data
from .._stats.moments import states
from ._parts import Parts, rows_of, taken
from ._tiles import each_tile, with_axes_first

_FAN_IN = 8


def _state_of(make: Callable[..., Any], names: Sequence[str], *parts: Any) -> Any:
    with in_task():
        return make(**rows_of(names, parts))


def _per_group(make: Callable[..., Any], group: Any, **rows: Any) -> dict[Any, Any]:
    if group.ndim != 1:
        raise ValueError(f"group has {group.ndim} dimensions; pass one label for each row")
    check_indexes({"group": group, **rows})
    codes, labels = pd.factorize(np.ma.getdata(group) if np.ma.isMaskedArray(group) else group)
    if np.ma.isMaskedArray(group):
        codes[np.ma.getmaskarray(group)] = -1
    order = np.argsort(codes, kind="stable")
    ends = np.searchsorted(codes[order], np.arange(len(labels) + 1))
    rows = taken(rows, order)
    return {
        label: make(**taken(rows, slice(start, end)))
        for label, start, end in zip(pd.Index(labels).tolist(), ends, ends[1:], strict=False)
        if start < end
    }


def _add(*states: Any) -> Any:
    return functools.reduce(operator.add, states)


def _add_groups(*parts: dict[Any, Any]) -> dict[Any, Any]:
    labels = sorted({label for part in parts for label in part})
    return {label: _add(*(part[label] for part in parts if label in part)) for label in labels}


def _add_tables(*tables: Any) -> Any:
    # The labels of an empty partition may be of any type.
    return _add(*([table for table in tables if len(table)] or tables[:1]))


def _merged(parts: Parts, make: Callable[..., Any], add: Callable[..., Any]) -> Delayed:
    """Make a state of each partition, and join them in a tree.

    The tree's shape is fixed, so the bits do not depend on the scheduler. No task changes its
    inputs, so any can be run again when a worker is lost.
    """
    make(**parts.no_rows())
    task = functools.partial(_state_of, make, parts.names)
    if parts.of_frames:
        level = parts.mapped(task, meta=pd.Series(dtype=object)).to_delayed()
    else:
        # The task's key must follow from the options too, so it takes no name of ours.
        state = delayed(task, pure=True)
        level = [state(*blocks) for blocks in parts.blocks()]
    return _tree(level, add)


def _tree(level: list[Any], add: Callable[..., Any]) -> Delayed:
    join = delayed(add, pure=True)
    while True:
        level = [join(*level[first : first + _FAN_IN]) for first in range(0, len(level), _FAN_IN)]
        if len(level) == 1:
            root: Delayed = level[0]
            return root


def _grouped(make: Callable[..., Any], inputs: dict[str, Any], group: Data) -> Delayed:
    if group is None:
        return _merged(Parts(inputs), make, _add)
    make(**Parts(inputs).no_rows())
    parts = Parts(inputs | {"group": group})
    return _merged(parts, functools.partial(_per_group, make), _add_groups)


def _cells(make: Callable[..., Any], n_axes: int, x: Any, weights: Any = None) -> Any:
    """Make a state of each sample of an array, which lies along its first `n_axes` axes."""
    rows = math.prod(x.shape[:n_axes])
    cells = np.empty(x.shape[n_axes:], object)
    for cell in np.ndindex(cells.shape):
        index = (..., *cell)
        own = weights if weights is None or weights.ndim == 1 else weights[index].reshape(rows)
        cells[cell] = make(x[index].reshape(rows), weights=own)
    return cells[()]


def _side_by_side(tiles: Any) -> Any:
    """Join nested lists of arrays of states, or of dicts of them."""
    first = tiles
    while isinstance(first, list):
        first = first[0]
    if not isinstance(first, dict):
        return np.block(tiles)
    return {
        label: np.block(np.frompyfunc(operator.itemgetter(label), 1, 1)(tiles).tolist())
        for label in first
    }


def _along(make: Callable[..., Any], inputs: dict[str, Any], group: Data, axis: Any) -> Delayed:
    """Merge the states of the samples that lie along some axes of an array."""
    axes = checked_axes(axis, inputs["x"].ndim, False)
    if group is not None and len(axes) > 1:
        raise ValueError(
            f"axis is {axis}, but group has a label for each row of one; give one axis"
        )
    make()
    cells = functools.partial(_cells, make, len(axes))
    tiles = each_tile(lambda tile: _grouped(cells, tile, group), with_axes_first(inputs, axes))
    # The tiles along further axes of the samples hold rows of the same samples.
    stacks = tiles.reshape(-1, *tiles.shape[len(axes) - 1 :])
    merged = np.empty(stacks.shape[1:], object)
    for place in np.ndindex(merged.shape):
        own = list(stacks[(slice(None), *place)])
        merged[place] = _tree(own, _add) if len(own) > 1 else own[0]
    whole: Delayed = (
        delayed(_side_by_side, pure=True)(merged.tolist()) if merged.ndim else merged.item()
    )
    return whole


def moments(
    x: Data,
    order: int = 4,
    weights: Data = None,
    group: Data = None,
    *,
    axis: int | tuple[int, ...] | None = 0,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
) -> Delayed:
    """Summarise a Dask series, or each sample of an array, as a `pystats.Moments`.

    Parameters
    ----------
    x : Dask series or array
        The data. Missing values are skipped.
    order : int, default 4
        The highest moment that the state can give.
    weights : Dask series or array, optional
        A weight for each row, cut as the data are.
    group : Dask series or array, optional
        A label for each row. A row whose label is missing is skipped.
    axis : int, tuple or None, default 0
        The axis, or the axes, of an array along which each sample lies. None stands for all.
    weight_kind : {"count", "sampling"}, optional
        Whether a weight stands for copies of its row, or for its share of a population.
    nan_policy : {"propagate", "omit", "raise"}, default "propagate"
        Whether a NaN gives NaN, is skipped, or is refused.

    Returns
    -------
    Delayed
        The state, or an array of states with the shape of the other axes. With `group`, a dict
        from each label, in sorted order, to one of those.

    Examples
    --------
    >>> import dask.array as da
    >>> import pystats.dask
    >>> pystats.dask.moments(da.arange(1, 6, chunks=2)).compute().var()
    2.5
    """
    make = functools.partial(
        states.Moments, order=order, weight_kind=weight_kind, nan_policy=nan_policy
    )
    inputs = {"x": x, "weights": weights}
    if isinstance(x, da.Array) and x.ndim > 1:
        return _along(make, inputs, group, axis)
    checked_axes(axis, 1, False)
    return _grouped(make, inputs, group)


def comoments(
    matrix: Data,
    weights: Data = None,
    group: Data = None,
    *,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
) -> Delayed:
    """Summarise the columns of a Dask frame, or an array of two axes, as a `pystats.Comoments`.

    Parameters
    ----------
    matrix : Dask frame or array
        A column for each variable. A row counts only if it has all of them.
    weights : Dask series or array, optional
        A weight for each row, cut as the data are.
    group : Dask series or array, optional
        A label for each row. A row whose label is missing is skipped.
    weight_kind : {"count", "sampling"}, optional
        Whether a weight stands for copies of its row, or for its share of a population.
    nan_policy : {"propagate", "omit", "raise"}, default "propagate"
        Whether a NaN gives NaN, is skipped, or is refused.

    Returns
    -------
    Delayed
        The state or, with `group`, a dict from each label, in sorted order, to its state.

    Examples
    --------
    >>> import dask.array as da
    >>> import pystats.dask
    >>> matrix = da.from_array(np.array([[1, 2], [2, 4], [3, 9]]), chunks=2)
    >>> pystats.dask.comoments(matrix).compute().cov().tolist()
    [[1.0, 3.5], [3.5, 13.0]]
    """
    make = functools.partial(states.Comoments, weight_kind=weight_kind, nan_policy=nan_policy)
    return _grouped(make, {"matrix": matrix, "weights": weights}, group)


def kaplan_meier(
    time: Data,
    event: Data,
    group: Data = None,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    level: float | None = 0.95,
    transform: Transform = "log",
    nan_policy: NanPolicy = "raise",
) -> Delayed:
    """Merge the partitions' tables into one `pystats.KaplanMeier`, with a row for each time.

    Parameters
    ----------
    time, event : Dask series or array
        Each subject's time, and whether it ended in the event.
    group, weights, entry : Dask series or array, optional
        As in `pystats.kaplan_meier`, and cut as `time` is.
    weight_kind, level, transform, nan_policy
        As in `pystats.kaplan_meier`.

    Returns
    -------
    Delayed
        The table of all rows.

    Examples
    --------
    >>> import dask.array as da
    >>> import pystats.dask
    >>> time = da.from_array(np.array([2, 1, 2, 4]), chunks=2)
    >>> pystats.dask.kaplan_meier(time, time < 4).compute().survival
    array([0.75, 0.25, 0.25])
    """
    inputs = {"time": time, "event": event, "group": group, "weights": weights, "entry": entry}
    parts = Parts(inputs)
    if parts.first.ndim != 1:
        raise ValueError(f"time has {parts.first.ndim} dimensions; pass one column")
    options: dict[str, Any] = {"level": level, "transform": transform, "nan_policy": nan_policy}
    options["weight_kind"] = weight_kind
    return _merged(parts, functools.partial(_api.kaplan_meier, **options), _add_tables)
