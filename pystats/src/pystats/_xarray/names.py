"""What the names in a call stand for, and whether its inputs' labels agree."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from .._containers import is_xarray
from .._core.grid import checked_axis

Dims = tuple[Hashable, ...]


def looked_up(x: Any, role: str, value: Any) -> Any:
    """Replace the name of a coordinate or variable, or one such as "time.month", by its array."""
    known = [*x.coords, *getattr(x, "data_vars", ())]
    if isinstance(value, str):
        try:
            return x[value]
        except (KeyError, AttributeError):
            raise ValueError(
                f"{role} is {value!r}, which x does not have; its names are {known!s:.200}"
            ) from None
    if role != "group" or not isinstance(value, list | tuple):
        return value
    names = [item for item in value if isinstance(item, str)]
    if len(set(names)) < len(names) or any(
        {it, it.split(".")[0]}.isdisjoint(known) for it in names
    ):
        return value  # A label for each row.
    return [looked_up(x, role, item) if isinstance(item, str) else item for item in value]


def holds_times(x: Any, dim: Hashable) -> bool:
    """Tell whether a dimension's coordinate has dates, periods or durations."""
    index = x.indexes.get(dim)
    return index is not None and (
        index.dtype.kind in "mM" or hasattr(index, "calendar") or hasattr(index, "to_timestamp")
    )


def _named_dims(x: Any, dim: Any) -> Dims:
    if dim is ...:
        return tuple(x.dims)
    dims = tuple(dim) if isinstance(dim, Iterable) and not isinstance(dim, str) else (dim,)
    for name in dims:
        if name not in x.dims:
            raise ValueError(f"dim is {name!r}, but the dimensions of x are {tuple(x.dims)}")
    if not dims or len(set(dims)) < len(dims):
        raise ValueError(f"dim is {dim!r}; name at least one dimension, and none twice")
    return dims


def sample_dims(x: Any, arguments: Mapping[str, Any], needs_times: bool, per_row: bool) -> Dims:
    """Return the dimensions along which the samples lie."""
    dim, axis = arguments["dim"], arguments["axis"]
    is_default = hasattr(axis, "__index__") and operator.index(axis) == 0
    if dim is not None:
        if not is_default:
            raise ValueError(f"dim is {dim!r} and axis is {axis!r}; give only dim")
        return _named_dims(x, dim)
    if axis is None:
        return _named_dims(x, ...)
    if is_default:
        # Times and labels that lie along certain dimensions leave no doubt.
        times: list[Any] = [arguments.get("by"), arguments.get("deltas")]
        keys = [it for it in times if is_xarray(it) and it.ndim == 1]
        keys = keys or list(filter(is_xarray, group_keys(arguments.get("group"))))
        if along := dict.fromkeys(name for key in keys for name in key.dims):
            return _named_dims(x, along)
        first, timed = next(iter(x.dims)), [name for name in x.dims if holds_times(x, name)]
        if len(x.dims) == 1 or (needs_times and len(timed) == 1):
            return tuple(timed or x.dims)
        # A result with the dimensions of x would not show that it went along the wrong one.
        if per_row and timed and first not in timed and is_xarray(x, "DataArray"):
            raise ValueError(
                f"x has times along {timed[0]!r}, but its first dimension is {first!r}; give the "
                "one that you mean as dim"
            )
    if is_xarray(x, "Dataset"):
        raise ValueError(f"x is a Dataset, whose axes have no order; give dim, from {[*x.dims]}")
    axes = axis if isinstance(axis, tuple | list) else [axis]
    return _named_dims(x, [x.dims[checked_axis(each, x.ndim)] for each in axes])


def group_keys(group: Any) -> list[Any]:
    """Return the keys of `group` one by one, if any of them has dimensions with names."""
    several = isinstance(group, list | tuple) and any(map(is_xarray, group))
    return list(group) if several else [group]


def check_coordinates(x: Any, role: str, other: Any) -> None:
    """Refuse an array that differs from x along a dimension that both have."""
    for dim in other.dims:
        if dim in x.dims and other.sizes[dim] != x.sizes[dim]:
            raise ValueError(
                f"{role} has {other.sizes[dim]} values along the dimension {dim!r} but x has "
                f"{x.sizes[dim]}; align their coordinates first, with xarray.align"
            )
        if dim in x.indexes and dim in other.indexes:
            check_index(x, role, dim, other.indexes[dim])


def check_index(x: Any, role: str, dim: Hashable, index: Any) -> None:
    """Refuse labels that are not the coordinate of x."""
    if not index.equals(x.indexes[dim]):
        raise ValueError(
            f"{role} and x have different coordinates along the dimension {dim!r}; align them "
            "first, with xarray.align or sel. Only if they match by position already, pass .values"
        )
