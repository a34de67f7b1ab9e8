"""The one way from a public function to a plugin expression. A wrapper passes its `locals()`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

import pystats
from pystats._arrow import TIME_INPUTS
from pystats._call import split
from pystats._library import ffi, invoke, lib
from pystats._plans import Plan, plan_for

try:
    import polars as pl
    from polars.plugins import register_plugin_function
except ImportError:
    raise ImportError("polars_pystats needs Polars; install pystats-kernels[polars]") from None

if tuple(int(part) for part in pl.__version__.split(".")[:2]) < (1, 36):
    raise ImportError(
        f"Polars {pl.__version__} gives wrong results for grouped plugin expressions; "
        "upgrade to 1.36.1 or later"
    )

_PLUGIN = Path(pystats.get_library_dir()) / "polars_plugin.so"

Form: TypeAlias = Literal["batched", "per_list", "per_group"]
Shape: TypeAlias = Literal["reduces", "rolls", "maps"]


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


def expression(
    plan: Plan, inputs: Mapping[str, Any], shape: Shape, resizes: bool = False
) -> pl.Expr:
    """Call the plugin. A function that `resizes` gives other rows than it was given."""
    first = next(iter(inputs.values()))
    form = first.form if isinstance(first, Source) else "batched"
    if shape == "maps" and form != "per_list":
        form = "per_group"
    columns = [_expr_of(name, value) for name, value in inputs.items()]
    texts = [form.encode(), plan.name, plan.options, *(name.encode() for name in inputs)]
    rowwise = form != "per_group" or shape == "maps"
    call = register_plugin_function(
        plugin_path=_PLUGIN,
        function_name="call",
        args=[column.implode() for column in columns] if form == "batched" else columns,
        kwargs={"o": b"".join(text + b"\0" for text in texts)},
        is_elementwise=rowwise,
        returns_scalar=not rowwise and shape == "reduces",
        changes_length=not rowwise and resizes,
    )
    return call.explode(empty_as_null=False) if form == "batched" and shape == "rolls" else call


def reduce(name: str, arguments: dict[str, Any], shape: Shape = "reduces") -> pl.Expr:
    """Build an expression with one result for each group, or for each row if it "maps"."""
    inputs, options = split(arguments)
    return expression(plan_for(name, options), inputs, shape)


def roll(name: str, arguments: dict[str, Any]) -> pl.Expr:
    """Build an expression with one result for each window."""
    inputs, options = split(arguments)
    plan = plan_for(name, options)
    if not any(times in inputs for times in TIME_INPUTS[:2]):
        _try_on_no_rows(plan, list(inputs))
    return expression(plan, inputs, "rolls", resizes="at" in inputs)


def _try_on_no_rows(plan: Plan, names: list[str]) -> None:
    """Raise now what is wrong with a row window, which does not depend on any column's type."""
    texts = [ffi.new("char[]", name.encode()) for name in names]
    empty = ffi.new("lk_argument[]", [{"name": text} for text in texts])
    invoke(lib.lk_plan_run, plan.handle, empty, len(names), 1, 1, ffi.NULL)
