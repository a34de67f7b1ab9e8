"""Statistics whose partitions' states merge: each partition is read once, and then let go."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from dask.delayed import Delayed, delayed

from .. import _api
from .._containers import check_indexes
from .._core.generated.choices import NanPolicy, Transform, WeightKind
from .._core.types import Data
from .._stats.moments import states
from ._parts import Parts, in_task, rows_of, taken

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


def moments(
    x: Data,
    order: int = 4,
    weights: Data = None,
    group: Data = None,
    *,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
) -> Delayed:
    """Summarise a Dask series, or an array of one axis, as a `pystats.Moments`.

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
    >>> pystats.dask.moments(da.arange(1, 6, chunks=2)).compute().var()
    2.5
    """
    make = functools.partial(
        states.Moments, order=order, weight_kind=weight_kind, nan_policy=nan_policy
    )
    return _grouped(make, {"x": x, "weights": weights}, group)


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
    level, transform, nan_policy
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
