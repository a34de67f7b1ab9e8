"""A plain call on Dask arrays, block by block. The result has the chunks of its inputs."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Mapping
from typing import Any

import dask
import dask.array
import numpy as np
from dask.utils import parse_bytes

from .._core.tasks import in_task, is_lazy
from .._groups import grouping_of
from .plain import PlainCall

da: Any = dask.array  # Few of its functions have types.
Chunks = tuple[tuple[int, ...], ...]

_COLUMNS = ("y", "weights", "by", "deltas", "group")
_OF_WINDOW = ("window", "by", "group", "closed", "center", "lookahead", "ties")
_MOST_OVERLAP = 4  # Past this many reads of each row, regrouping the chunks costs less.


def _chunks_of(arrays: Mapping[str, Any], shape: tuple[int, ...]) -> Chunks:
    """Take the chunks along each axis from the first Dask array that has that axis."""
    lazy = list(filter(is_lazy, arrays.values()))
    return tuple(
        next((array.chunks[axis] for array in lazy if array.shape[axis] == size), (size,))
        for axis, size in enumerate(shape)
    )


def _whole_along(axes: tuple[int, ...], chunks: Chunks) -> Chunks:
    """Join the chunks along some axes. If that makes them too large, cut the other axes finer."""
    shape = tuple(map(sum, chunks))
    joined = tuple((shape[axis],) if axis in axes else own for axis, own in enumerate(chunks))
    limit = parse_bytes(dask.config.get("array.chunk-size"))
    if joined == chunks or 8 * math.prod(map(max, joined)) <= limit:
        return joined
    wanted = tuple(-1 if axis in axes else "auto" for axis in range(len(shape)))
    return tuple(da.core.normalize_chunks(wanted, shape, limit, np.dtype(float), joined))


def _rows_of(call: PlainCall, rows: slice) -> PlainCall:
    columns = {role: it for role in _COLUMNS if (it := call.options.get(role)) is not None}
    return call.but(**{role: getattr(it, "iloc", it)[rows] for role, it in columns.items()})


def _reaches(call: PlainCall, own: list[slice]) -> list[slice] | None:
    """Return the rows that each chunk's windows hold, or None if it is better to have them all.

    They run from the least to the greatest row number in those windows, so libkernels' own rolling
    extremes find them, whatever the rules of calendars, groups and ties.
    """
    options = call.options
    unbounded = options.get("window") is None or options["window"] == "since"
    if len(own) == 1 or unbounded or any(options.get(it) is not None for it in ("at", "deltas")):
        return None
    window = {name: options[name] for name in _OF_WINDOW if name in options}
    arguments = window | {"x": np.arange(own[-1].stop), "min_samples": 1, "axis": 0}
    first, last = (call.run(name, arguments, None) for name in ("rolling_min", "rolling_max"))
    found = [
        slice(
            int(np.fmin.reduce(first[rows], initial=rows.start)),
            int(np.fmax.reduce(last[rows] + 1, initial=rows.stop)),
        )
        for rows in own
    ]
    read = sum(rows.stop - rows.start for rows in found)
    return found if read <= _MOST_OVERLAP * own[-1].stop else None


def _block(piece: Any, roles: tuple[str, ...], dropped: tuple[int, ...], *blocks: Any) -> Any:
    """Compute the fields of one block, each with all of its axes."""
    call, wanted = piece.item()
    with in_task():
        fields = call(dict(zip(roles, blocks, strict=True)))
    index = (*[slice(None)] * call.axes[0], wanted)
    return {name: np.expand_dims(values, dropped)[index] for name, values in fields.items()}


def _extended(array: Any, axis: int, reaches: list[slice]) -> Any:
    """Repeat rows, so that each chunk holds all that its windows reach."""
    parts = [array[(*[slice(None)] * axis, rows)].rechunk({axis: -1}) for rows in reaches]
    return da.concatenate(parts, axis)


def lazy_fields(
    call: PlainCall, arrays: Mapping[str, Any], per_row: bool, new_size: int | None
) -> dict[str, Any]:
    """Return each field as a Dask array. `new_size` counts the groups, or the times in `at`."""
    shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    chunks, axis = _chunks_of(arrays, shape), call.axes[0]
    # One value shows what is wrong with the options, and the types of the results.
    ones = {role: np.ones([1] * len(shape), array.dtype) for role, array in arrays.items()}
    examples = _rows_of(call.but(group=None), slice(1))(ones) if shape[axis] else call(ones)
    if (group := call.options.get("group")) is not None:
        call = call.but(group=np.ma.masked_less(grouping_of(group).codes.codes, 0))

    ends = itertools.pairwise(itertools.accumulate(chunks[axis], initial=0))
    own = list(itertools.starmap(slice, ends))
    has_own_times = bool({"by", "deltas"} & set(arrays))
    reaches = _reaches(call, own) if per_row and not has_own_times else None
    working = chunks if reaches else _whole_along(call.axes, chunks)
    # For each chunk along the axis: its call, and which of the rows that it is given are its own.
    pieces = np.empty(len(working[axis]), object)
    pieces[0] = call, slice(None)
    for number, (rows, reach) in enumerate(zip(own, reaches or (), strict=False)):
        wanted = slice(rows.start - reach.start, rows.stop - reach.start)
        pieces[number] = _rows_of(call, reach), wanted

    indices, inputs = tuple(range(len(shape))), []
    for array in arrays.values():
        fitted = [it if array.shape[each] == shape[each] else -1 for each, it in enumerate(working)]
        array = da.asarray(array).rechunk(tuple(fitted))
        if reaches and array.shape[axis] == shape[axis]:
            array = _extended(array, axis, reaches)
        inputs += [array, indices]
    dropped = call.axes[1:] if per_row or new_size is not None else call.axes
    changed: dict[int, tuple[int, ...]] = dict.fromkeys(dropped, (1,))
    if new_size is not None:
        changed[axis] = (new_size,)
    blocks = da.blockwise(
        *(_block, indices, da.from_array(pieces, 1), (axis,), tuple(arrays), None, dropped, None),
        *inputs,
        token=call.name,
        align_arrays=False,
        adjust_chunks=dict(enumerate(working)) | changed,
        meta=np.empty([0] * len(shape), object),
    )
    final = tuple((dict(enumerate(chunks)) | changed).values())
    kept = tuple(0 if each in dropped else slice(None) for each in indices)

    def field(name: str) -> Any:
        meta = np.empty([0] * len(shape), np.asarray(examples[name]).dtype)
        return blocks.map_blocks(operator.getitem, name, meta=meta).rechunk(final)[kept]

    return {name: field(name) for name in examples}
