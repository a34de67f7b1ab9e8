"""The one way from a public function to a plugin expression. A wrapper passes its `locals()`."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import polars as pl

from pystats._frontend import (
    COORDINATES,
    DAY,
    INTEGRAND,
    Integrand,
    Plan,
    check_on_no_rows,
    check_subsample_inputs,
    float_type,
    function_named,
    plan_for,
    subsample_plan,
    survival_options,
)

from ._plugin import CAN_ROUND_ARRAYS, Form, plugin_call

_MOST_COLUMNS = 50


class Source(NamedTuple):
    """The namespace's expression, and how its samples reach the plugin.

    In the batched form every input is imploded, so one call gets all groups as lists. It works in
    every context and engine.
    """

    expr: pl.Expr
    form: Form


IntoColumn: TypeAlias = str | pl.Expr | pl.Series | Source
"""A column's name, an expression or a Series."""


def _expr_of(name: str, value: Any) -> pl.Expr:
    if isinstance(value, Source):
        return value.expr
    if isinstance(value, str):
        return pl.col(value)
    if isinstance(value, pl.Expr):
        return value
    if hasattr(value, "__len__"):
        return pl.lit(value if isinstance(value, pl.Series) else pl.Series(name, value))
    raise TypeError(f"{name} is {value!r}; pass a column's name, an expression or a Series")


def _plugin_call(plan: Plan, inputs: Mapping[str, Any]) -> pl.Expr:
    first = inputs[plan.function.leader]
    columns = {name: _expr_of(name, value) for name, value in inputs.items()}
    return plugin_call(plan, columns, first.form if isinstance(first, Source) else "batched")


def _by_type(column: pl.Expr, convert: Callable[[pl.Expr, pl.DataTypeExpr], pl.Expr]) -> pl.Expr:
    """Convert each column that an expression selects, given its type."""
    if not column.meta.has_multiple_outputs():
        return convert(column, pl.dtype_of(column))
    # `dtype_of` takes one column alone, as the items of a list are.
    item = convert(pl.element(), pl.dtype_of(pl.element()))
    return column.repeat_by(1).list.eval(item).list.first()


def _as_lists(arrays: pl.Expr, dtype: pl.DataTypeExpr) -> pl.Expr:
    return arrays.cast(dtype.inner_dtype().wrap_in_list())


def _as_numbers(times: pl.Expr, dtype: pl.DataTypeExpr) -> pl.Expr:
    """Integers could overflow in an integrand, and durations would count their own ticks."""
    day = pl.lit(datetime.timedelta(days=1)).cast(dtype, strict=False).cast(pl.Float64)
    unit = pl.when(dtype.matches(pl.selectors.duration())).then(day).otherwise(1.0)
    return times.cast(pl.Float64) / unit


def _at_rows(name: str, integrand: Integrand | IntoColumn, time: IntoColumn) -> IntoColumn:
    """Return an integrand as the column of its values at each row's time."""
    if not callable(integrand):
        return integrand
    per_list = isinstance(time, Source) and time.form == "per_list"
    times = _expr_of("time", time)
    values = integrand(_by_type(pl.element() if per_list else times, _as_numbers))
    if not isinstance(values, pl.Expr):
        raise TypeError(f"{name} must turn an expression into one, as lambda t: t.clip(0, 5) does")
    return _by_type(times, _as_lists).list.eval(values) if per_list else values


def _window_starts(plan: Plan, inputs: Mapping[str, Any]) -> dict[str, pl.Expr]:
    """Have Polars move times back by a calendar window, since it knows the rules of their zone."""
    if plan.calendar is None or "by" not in inputs:
        return {}
    name = "at" if "at" in inputs else "by"
    times, first = _expr_of(name, inputs[name]), inputs[plan.function.leader]
    back = f"-{plan.calendar.months}mo{plan.calendar.nanoseconds // DAY}d"
    if isinstance(first, Source) and first.form == "per_list":
        lists = _by_type(times, _as_lists)
        return {"window_starts": lists.list.eval(pl.element().dt.offset_by(back))}
    return {"window_starts": times.dt.offset_by(back)}


def _several(name: str, value: Any) -> dict[str, pl.Expr]:
    """Name the columns of an input that may have several, as in "covariates/age"."""
    kinds = str | pl.Expr | pl.Series
    listed = isinstance(value, list | tuple) and all(isinstance(item, kinds) for item in value)
    texts = [item for item in value if isinstance(item, str)] if listed else []
    if name == "strata" and not (listed and value and len(set(texts)) == len(texts)):
        return {name: _expr_of(name, value)}  # Texts that repeat are the labels themselves.
    if listed and len(value) > _MOST_COLUMNS:
        raise ValueError(f"{name} has too many columns; pass at most {_MOST_COLUMNS}")
    columns: dict[str, pl.Expr] = {}
    for item in value if listed else [value]:
        column = _expr_of(name, item)
        if column.meta.has_multiple_outputs():
            raise TypeError(f"{name} has an expression for several columns; list them one by one")
        key = f"{name}/{column.meta.output_name(raise_if_undetermined=False) or len(columns)}"
        if key in columns:
            raise ValueError(f"{key} is given twice; give each column a name of its own by alias")
        columns[key] = column
    return columns


def _as_matrix(x: Any) -> Any:
    """Join several columns in a struct that has the name of the first. A struct stays as it is."""
    given = x if isinstance(x, list | tuple) and not isinstance(x, Source) else [x]
    items = [_expr_of("x", it) for it in given]
    if not items:
        raise ValueError("x has no columns; pass at least one")
    if len(items) == 1 and not items[0].meta.has_multiple_outputs():
        return given[0]
    # Expressions of one column, such as its powers, would have the same name.
    joined = pl.struct(items[0], *(it.name.suffix(f"#{j}") for j, it in enumerate(items[1:])))
    return Source(joined, x.form) if isinstance(x, Source) else joined


def _in_float32(results: pl.Expr, plan: Plan) -> pl.Expr:
    """Round the results of a function of a matrix, whose width is not known yet."""
    if not CAN_ROUND_ARRAYS:
        raise ValueError(
            "a regression or a matrix in float32 needs Polars 1.44.2 or later; upgrade it, or "
            "leave out dtype"
        )

    def rounded(field: pl.Expr, rank: int) -> pl.Expr:
        return field.arr.eval(rounded(pl.element(), rank - 1)) if rank else field.cast(pl.Float32)

    ranks = plan.function.ranks
    if plan.fields == [""]:
        return rounded(results, *ranks)
    return results.struct.with_fields(*map(rounded, map(pl.field, plan.fields), ranks))


def expression(name: str, arguments: Mapping[str, Any]) -> pl.Expr:
    """Build the expression for a function's arguments."""
    function = function_named(name)
    inputs, options = function.split(arguments)
    if function.leader == "time":
        survival_options(options)
        for key in ("strata", "covariates"):
            inputs |= _several(key, inputs.pop(key)) if key in inputs else {}
    dtype = float_type(options.pop("dtype", None))
    plan = plan_for(name, options)
    for key, value in inputs.items():
        if function.kind_of(key) == INTEGRAND:
            inputs[key] = _at_rows(key, value, inputs[function.leader])
    if function.takes_matrix:
        inputs["x"] = _as_matrix(inputs.get("x"))
    if function.rolls and "by" not in inputs and "deltas" not in inputs:
        check_on_no_rows(plan, list(inputs))  # A window of rows depends on no column's type.
    call, first = _plugin_call(plan, inputs | _window_starts(plan, inputs)), inputs[function.leader]
    if dtype is None or dtype.itemsize == 8:
        return call
    in_lists = function.rolls and isinstance(first, Source) and first.form == "per_list"
    if function.takes_matrix:
        return (
            call.list.eval(_in_float32(pl.element(), plan)) if in_lists else _in_float32(call, plan)
        )
    rounded = plan.result_type(pl.Float32(), pl.Boolean(), pl.Struct)
    return call.cast(pl.List(rounded) if in_lists else rounded)


def subsample_expression(name: str, arguments: Mapping[str, Any]) -> pl.Expr:
    """Build that of `subsample`, which has several columns in `coords`."""
    inputs, options = function_named(name).split(arguments)
    coords, passed = options.pop("coords"), options.pop("statistic_options")
    if callable(options["statistic"]):
        raise TypeError("statistic is a function; name one, or use pystats.subsample in map_groups")
    if coords is not None:
        columns = list(coords) if isinstance(coords, list | tuple) else [coords]
        if not 1 <= len(columns) <= 3:
            raise ValueError(f"coords has {len(columns)} columns; pass 1 to 3")
        inputs.update(zip(COORDINATES, columns, strict=False))
    plan = subsample_plan(options, passed)
    check_subsample_inputs(plan, inputs)
    return _plugin_call(plan, inputs)


def expectation_expression(name: str, arguments: Mapping[str, Any]) -> pl.Expr:
    """Build that of `expectation`, which has g(x) as a second column."""
    rest = dict(arguments)
    x, g = rest["x"], rest.pop("g")
    if not callable(g):
        raise TypeError(f"g is {g!r:.60}; pass a function of an expression, such as pl.Expr.exp")
    lists = isinstance(x, Source) and x.form == "per_list"
    values = _expr_of("x", x)
    found = g((pl.element() if lists else values).cast(pl.Float64))
    if not isinstance(found, pl.Expr):
        raise TypeError(f"g returned a {type(found).__name__}; it must return an expression")
    found = found.cast(pl.Float64).fill_null(float("nan"))  # Skipping them would bias the mean.
    y = values.cast(pl.List(pl.Float64)).list.eval(found) if lists else found
    return expression(name, rest | {"y": y})
