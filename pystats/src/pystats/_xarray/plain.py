"""A call on plain arrays that all have the same axes, and what its inputs become for that."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._containers import is_xarray
from .._groups import Groups, grouping_of
from .names import Dims, check_coordinates, check_index, group_keys

Run = Callable[[str, dict[str, Any], Callable[..., Any] | None], Any]


class PlainCall(NamedTuple):
    """A function with its options, along `axes`. Those include its inputs of one dimension."""

    run: Run
    name: str
    options: Mapping[str, Any]
    axes: tuple[int, ...]

    def but(self, **options: Any) -> PlainCall:
        """Return the call with other options."""
        return self._replace(options={**self.options, **options})

    def __call__(self, arrays: Mapping[str, Any]) -> Any:
        """Return the fields by name. An axis of length 1 is repeated, and NaN is missing."""
        arguments = {**self.options, **arrays, "nan_policy": "omit"}
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        if arrays["x"].shape != shape:
            arguments["x"] = np.broadcast_to(arrays["x"], shape)
        arguments["axis"] = self.axes if len(self.axes) > 1 else self.axes[0]
        return self.run(self.name, arguments, dict)


def spread(array: Any, dims: Dims) -> Any:
    """Return a DataArray's data with these axes, which have length 1 where it lacks them."""
    data = array.transpose(*(dim for dim in dims if dim in array.dims)).data
    return data[tuple(slice(None) if dim in array.dims else None for dim in dims)]


def as_times(times: Any) -> Any:
    """Return times of one dimension as a column. Those of a model's calendar become durations."""
    if is_xarray(times):
        times = times.to_index() if times.ndim == 1 else times.values
    return times.asi8.view("m8[us]") if hasattr(times, "calendar") else times


def check_column(x: Any, role: str, dim: Any, column: Any) -> None:
    """Refuse a column without named dimensions that does not go with a dimension of x."""
    rows = len(column) if hasattr(column, "__len__") else 1
    if rows != x.sizes[dim]:
        raise ValueError(
            f"{role} has {rows} rows but x has {x.sizes[dim]} along the dimension {dim!r}; pass a "
            "DataArray, which is matched by the names of its dimensions"
        )
    if hasattr(column, "iloc") and dim in x.indexes and not hasattr(column.index, "step"):
        check_index(x, role, dim, column.index)  # A Series, unless its index only counts rows.


def with_dims(x: Any, role: str, value: Any, dims: Dims) -> Any:
    """Name the dimensions of a plain array. One of a single dimension lies along the samples."""
    value = value if hasattr(value, "ndim") else np.asarray(value)
    names = dims if value.ndim == len(dims) == 1 else x.dims[max(x.ndim - value.ndim, 0) :]
    if len(names) != value.ndim or any(
        size not in (1, x.sizes[dim]) for dim, size in zip(names, value.shape, strict=True)
    ):
        raise ValueError(
            f"{role} has shape {value.shape} but x has {dict(x.sizes)}; pass a DataArray, which is "
            "matched by the names of its dimensions"
        )
    named = sys.modules["xarray"].DataArray(value, dims=names)
    return named.squeeze([dim for dim in names if named.sizes[dim] < x.sizes[dim]])


def check_dims(x: Any, role: str, value: Any, dims: Dims) -> None:
    """Refuse a DataArray that does not go with x. Only y may bring dimensions of its own."""
    check_coordinates(x, role, value)
    foreign = [dim for dim in value.dims if dim not in x.dims]
    if role == "y" and not set(dims) & set(value.dims):
        raise ValueError(f"y has the dimensions {value.dims}, but none of {dims}; rename one")
    if role != "y" and foreign:
        raise ValueError(
            f"{role} has the dimension {foreign[0]!r}, but those of x are {x.dims}; rename it, or "
            "select from it"
        )


def of_one_shape(x: Any, role: str, second: Any, dims: Dims) -> tuple[Any, Any]:
    """Fill up the shorter of two independent samples with missing values, and broadcast them."""
    xarray = sys.modules["xarray"]
    if not is_xarray(second) and np.ndim(second) in (len(dims), x.ndim):
        second = xarray.DataArray(second, dims=x.dims if np.ndim(second) == x.ndim else dims)
    if not is_xarray(second) or not set(dims) <= set(second.dims):
        raise ValueError(f"{role} is a second sample; pass a DataArray with the dimensions {dims}")
    sizes = {dim: max(x.sizes[dim], second.sizes[dim]) for dim in dims}

    def padded(array: Any) -> Any:
        along = [name for name, it in array.coords.items() if set(it.dims) & set(dims)]
        widths = {dim: (0, size - array.sizes[dim]) for dim, size in sizes.items()}
        # xarray would pad small integers as float32.
        array = array.astype(float) if array.dtype.kind in "biu" else array
        return array.drop_vars(along).pad(widths, keep_attrs=True)

    x, second = padded(x), padded(second)
    check_coordinates(x, role, second)
    x, second = xarray.broadcast(x, second)
    return x, second


def groups_of(x: Any, group: Any, dims: Dims) -> Groups:
    """Encode labels that lie along the samples' dimensions, in their order."""
    keys, sizes = [], {dim: x.sizes[dim] for dim in dims}
    for key in group_keys(group):
        if is_xarray(key):
            check_coordinates(x, "group", key)
            if not set(key.dims) <= set(dims):
                raise ValueError(
                    f"group has the dimensions {key.dims}, but the samples lie along {dims}; "
                    "give those as dim"
                )
            whole = key.variable.set_dims(sizes).transpose(*dims)
            key = whole.to_index() if len(dims) == 1 else whole.values
        elif hasattr(key, "iloc") and len(dims) == 1:
            check_column(x, "group", dims[0], key)
        keys.append(key)
    groups = Groups(keys if len(keys) > 1 else keys[0])
    if (shape := grouping_of(groups).codes.shape) != tuple(sizes.values()):
        raise ValueError(
            f"group has shape {shape} but a sample of x has {sizes}; pass one label for each row"
        )
    return groups
