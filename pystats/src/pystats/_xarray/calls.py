"""From a labelled call to a plain one, and back."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np

from .._containers import is_xarray
from .._core.library import lib
from .._core.plans import Plan, function_named, plan_for
from .._core.tasks import is_lazy
from .._groups import grouping_of
from . import plain
from .names import Dims, group_keys, holds_times, looked_up, sample_dims

_NOT_OPTIONS = ("axis", "dim", "group", "dtype", "out")
_PAIRED = ("y", "weights", "by", "deltas")

Fields = dict[str, Any]


def _variable(x: Any, role: str, value: Any) -> Any:
    """Take the variable that goes with x from an input that is a Dataset."""
    if not is_xarray(value, "Dataset"):
        return value
    if x.name not in value:
        raise ValueError(f"{role} has no variable {x.name!r}; add it, or drop it from x")
    return value[x.name]


def _plain_inputs(x: Any, arguments: Mapping[str, Any], dims: Dims) -> tuple[Fields, Fields]:
    """Divide the inputs into DataArrays, and columns that lie along the samples."""
    labelled, columns = {"x": x}, {}
    for role in _PAIRED:
        if (value := arguments.get(role)) is None:
            continue
        value = _variable(x, role, value)
        if is_xarray(value):
            plain.check_dims(x, role, value, dims)
            if role in ("by", "deltas") and value.dims == dims:
                columns[role] = plain.as_times(value)
            else:
                labelled[role] = value
        elif len(dims) == 1 and not is_lazy(value) and np.ndim(value) == 1:
            plain.check_column(x, role, dims[0], value)
            columns[role] = plain.as_times(value)
        else:
            labelled[role] = plain.with_dims(x, role, value, dims)
    if (at := arguments.get("at")) is not None:
        columns["at"] = plain.as_times(at)
    return labelled, columns


def _group_coordinates(group: Any, keys: list[Any], taken: set[Any]) -> tuple[Hashable, Any]:
    """Return the name of the groups' dimension, and their labels as its coordinates."""
    given = [key.name if is_xarray(key) else None for key in group_keys(group)]
    names: list[Any] = given if len(given) == len(keys) else [None] * len(keys)
    if len(keys) == 1:
        name = "group" if names[0] is None or names[0] in taken else names[0]
        return name, {name: (name, keys[0])}
    if None in names or len({*names} - taken - {"group"}) < len(names):
        names = [f"key_{number}" for number in range(len(keys))]
    index = sys.modules["pandas"].MultiIndex.from_arrays(keys, names=names)
    return "group", sys.modules["xarray"].Coordinates.from_pandas_multiindex(index, "group")


def _plain_out(out: Any, dims: list[Hashable]) -> Any:
    if is_xarray(out) and list(out.dims) != dims:
        raise ValueError(f"out has the dimensions {out.dims} but the result has {tuple(dims)}")
    return out.data if is_xarray(out, "DataArray") else out


def _wants_times(plan: Plan, arguments: Mapping[str, Any]) -> bool:
    return plan.needs_times or (plan.expands and arguments.get("at") is not None)


def _of_array(run: plain.Run, plan: Plan, arguments: Mapping[str, Any], dims: Dims) -> Fields:
    x, at, group = arguments["x"], arguments.get("at"), arguments.get("group")
    dims = tuple(dim for dim in x.dims if dim in dims)
    if (role := plan.function.unpaired) is not None and arguments.get(role) is not None:
        x, second = plain.of_one_shape(x, role, _variable(x, role, arguments[role]), dims)
        arguments = {**arguments, "x": x, role: second}
    labelled, columns = _plain_inputs(x, arguments, dims)
    has_times = {"by", "deltas"} & {*labelled, *columns}
    if _wants_times(plan, arguments) and not has_times and holds_times(x, dims[0]):
        columns["by"] = plain.as_times(x.indexes[dims[0]])
    if group is not None:
        columns["group"] = plain.groups_of(x, group, dims)
    every = tuple(dict.fromkeys(dim for array in labelled.values() for dim in array.dims))
    arrays = {role: plain.spread(array, every) for role, array in labelled.items()}

    # The samples' dimensions stay, or give way to one of groups or of the times in `at`, or go.
    per_row = plan.function.kind != lib.LK_FUNCTION_REDUCES
    gone = set() if per_row and at is None else set(dims)
    sources = [labelled[role] for role in ("y", "x") if role in labelled]
    kept = {n for it in sources for n, c in it.coords.items() if not gone & set(c.dims)}
    new_dim, new_coords, new_size = None, {}, None
    if at is not None:
        times = at.values if is_xarray(at) else at
        times = sys.modules["pandas"].Index(times if hasattr(times, "isna") else np.ravel(times))
        new_dim, new_coords, new_size = dims[0], {dims[0]: times}, len(times)
    elif group is not None and not per_row:
        codes, keys, _ = grouping_of(columns["group"])
        new_dim, new_coords = _group_coordinates(group, keys, {*every, *kept} - gone)
        new_size = codes.count
    names = [new_dim if dim == dims[0] and gone else dim for dim in every if dim not in dims[1:]]
    names = [dim for dim in names if dim is not None]

    options = {key: value for key, value in arguments.items() if key not in (*_PAIRED, "x", "dim")}
    call = plain.PlainCall(run, plan.name.decode(), options | columns, (*map(every.index, dims),))
    lazy, out = any(map(is_lazy, arrays.values())), arguments.get("out")
    if out is not None:
        if lazy:
            raise TypeError("x is backed by Dask, so its result is lazy and takes no out")
        call.but(out=_plain_out(out, names))(arrays)
        return {"": out}
    if lazy:
        from .lazy import lazy_fields  # It imports Dask.

        fields = lazy_fields(call, arrays, per_row, new_size)
    else:
        fields = call(arrays)

    def labelled_result(index: int, values: Any) -> Any:
        # Attributes such as `units` would be false of a variance or a z-score.
        attrs = x.attrs if lib.lk_plan_field_has_unit(plan.handle, index) else None
        result = sys.modules["xarray"].DataArray(values, dims=names, attrs=attrs)
        for source in sources:  # Through a Dataset, so that an index of several levels stays one.
            coords = source.coords.to_dataset().drop_dims(gone, errors="ignore").coords
            result = result.assign_coords(coords)
        return result.assign_coords(new_coords).rename(x.name)

    return {name: labelled_result(index, fields[name]) for index, name in enumerate(plan.fields)}


def _of_dataset(run: plain.Run, plan: Plan, arguments: Mapping[str, Any], dims: Dims) -> Fields:
    if arguments.get("out") is not None:
        raise TypeError("x is a Dataset, which is read variable by variable and takes no out")
    x, found = arguments["x"], {}
    # By the CF conventions a coordinate names the variable that holds the edges of its cells.
    edges = {it.attrs.get(key) for it in x.coords.values() for key in ("bounds", "climatology")}
    for name, variable in x.data_vars.items():
        if name in edges or not set(dims) & set(variable.dims):
            continue
        try:
            found[name] = _of_array(run, plan, {**arguments, "x": variable}, dims)
        except (TypeError, ValueError) as error:
            error.args = (f"in the variable {name!r}, {error}",)
            raise
    dataset = sys.modules["xarray"].Dataset
    return {
        key: dataset({n: it[key] for n, it in found.items()}, attrs=x.attrs) for key in plan.fields
    }


def _stacked(fields: Fields, options: Mapping[str, Any]) -> Any:
    """Join the results for a list of quantiles or orders along a new first dimension."""
    name = next(iter(fields)).partition("_")[0]
    if name in next(iter(fields.values())).dims:
        raise ValueError(f"the result needs a new dimension {name!r}, but x has one; rename it")
    values = next(list(value) for value in options.values() if np.ndim(value) == 1)
    labels = sys.modules["pandas"].Index(values, name=name)
    return sys.modules["xarray"].concat(list(fields.values()), labels)


def call_labelled(
    run: plain.Run, name: str, arguments: Mapping[str, Any], build: Callable[..., Any] | None
) -> Any:
    """Compute a function of an xarray object x, by means of `run` for plain arrays."""
    x, function = arguments["x"], function_named(name)
    if not x.dims:
        raise ValueError("x has no dimensions, so it holds no sample; select with a list or slice")
    options = {k: v for k, v in function.split(arguments)[1].items() if k not in _NOT_OPTIONS}
    plan = plan_for(name, options)
    others = {role: arguments[role] for role in (*_PAIRED, "group") if role in arguments}
    resolved = {**arguments, **{role: looked_up(x, role, it) for role, it in others.items()}}
    per_row = function.kind != lib.LK_FUNCTION_REDUCES
    dims = sample_dims(x, resolved, _wants_times(plan, arguments), per_row)
    if len(dims) > 1 and per_row:
        raise ValueError(f"{name} goes along one dimension, and not {dims}; give one as dim")
    if is_xarray(x, "Dataset"):
        given = (it if isinstance(it, list | tuple) else [it] for it in others.values())
        named = {it for items in given for it in items if isinstance(it, str)} & set(x.data_vars)
        fields = _of_dataset(run, plan, resolved | {"x": x.drop_vars(named)}, dims)
    else:
        fields = _of_array(run, plan, resolved, dims)
    if "" in fields:
        return fields[""]
    return _stacked(fields, options) if build is None else build(**fields)
