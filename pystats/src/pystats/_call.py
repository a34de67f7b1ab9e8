"""The one way from a public function to libkernels and back.

A wrapper passes its `locals()`: the inputs, the options and the keywords about arrays, by name.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ._containers import (
    Call,
    Container,
    assemble_with_matrix,
    check_aligned,
    columns_with_matrix,
    compute_any,
    container_of,
    containers_of,
    is_xarray,
    resolve_names,
    variables_of,
    with_times,
)
from ._core.arrays import Output, as_float32, float_type
from ._core.columns import Column
from ._core.library import lib
from ._core.matrices import run_on_matrix
from ._core.plans import function_named, plan_for
from ._groups import grouping_of
from ._xarray import call_labelled


def call(name: str, arguments: dict[str, Any], build: Callable[..., Any] | None = None) -> Any:
    """Compute a function. `build` takes the fields; without it, several fields are stacked."""
    if "dim" in arguments and is_xarray(arguments["x"]):
        return call_labelled(call, name, arguments, build)
    given, options = function_named(name).split(resolve_names(arguments, container_of))
    if (dim := options.pop("dim", None)) is not None:
        raise TypeError(f"dim is {dim!r}, but x is not a DataArray or Dataset; use axis")
    axis, group = options.pop("axis"), options.pop("group", None)
    output = Output(float_type(options.pop("dtype", None)), options.pop("out", None))
    plan = plan_for(name, options)
    groups = None if group is None else grouping_of(group)
    inputs = with_times(plan, containers_of(given), axis)
    leader = plan.function.leader

    def compute(column: Container) -> Any:
        if output.out is not None and column is not inputs[leader]:
            raise TypeError("x is a table, which is read column by column and takes no out")
        return compute_any(Call(plan, inputs | {leader: column}, axis, build, groups, output))

    return inputs[leader].column_by_column(axis, compute)


def roll_matrix(
    name: str, arguments: dict[str, Any], build: Callable[..., Any] | None = None
) -> Any:
    """Slide a window along the rows of an x whose columns together are one sample."""
    given, options = function_named(name).split(resolve_names(arguments, container_of))
    dtype = float_type(options.pop("dtype"))
    group, x = given.pop("group", None), given.pop("x", None)
    plan = plan_for(name, options)
    variables = variables_of(x, container_of, given.get("y"))
    inputs = with_times(plan, containers_of(given) | {"x": variables}, 0)
    columns, labelled = columns_with_matrix(plan, inputs), Container(None)
    if group is not None:
        groups = grouping_of(group)
        codes, labelled.axes = groups.codes.codes.ravel(), groups.axes
        columns["group"] = Column(codes.astype(np.int64), codes < 0, lib.LK_INT64)
    check_aligned({**inputs, "group": labelled})
    results = len(columns["at"].values) if "at" in columns else variables.matrix.rows
    out = run_on_matrix(plan, columns, results)
    return assemble_with_matrix(
        plan, inputs, as_float32(out) if dtype == np.float32 else out, build
    )
