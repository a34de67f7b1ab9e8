"""Subsampling of dependent data, and the method-of-moments estimate of an expectation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal

import polars as pl

from pystats._subsample.request import checked_plan
from pystats._subsample.sites import COORDINATES
from pystats._types import NanPolicy

from ._plugin import IntoColumn, Source, _expr_of, expression, reduce

__all__ = ["expectation", "subsample"]


def subsample(
    x: IntoColumn,
    statistic: str = "mean",
    *,
    block: int | Literal["auto", "rate"] = "auto",
    beta: float = 1.0,
    delta: float | None = None,
    overlap: bool | None = None,
    mask: IntoColumn | None = None,
    coords: IntoColumn | Sequence[IntoColumn] | None = None,
    shape: Literal["template", "square"] | None = None,
    level: float = 0.95,
    nan_policy: Literal["raise", "omit"] = "raise",
    **statistic_options: Any,
) -> pl.Expr:
    """Estimate a named statistic of dependent rows, and its standard error, as a struct.

    The rows are a series in their order, unless `coords` gives 1 to 3 columns that place them on a
    lattice. The options and the fields are those of `pystats.subsample`. An expression cannot warn,
    so look at the field ``warning``. A group that is empty, or too small for ``"auto"`` or
    ``"rate"``, gives nulls.
    """
    if callable(statistic):
        raise TypeError("statistic is a function; name one, or use pystats.subsample in map_groups")
    own = {"block": block, "beta": beta, "delta": delta, "overlap": overlap, "shape": shape}
    options = own | {"statistic": statistic, "level": level, "nan_policy": nan_policy}
    inputs: dict[str, Any] = {"x": x} if mask is None else {"x": x, "mask": mask}
    if coords is not None:
        columns = list(coords) if isinstance(coords, list | tuple) else [coords]
        if not 1 <= len(columns) <= 3:
            raise ValueError(f"coords has {len(columns)} columns; pass 1 to 3")
        inputs.update(zip(COORDINATES, columns, strict=False))
    return expression(checked_plan(options, statistic_options), inputs, "reduces")


def expectation(
    x: IntoColumn,
    g: Callable[[pl.Expr], Any],
    *,
    level: float = 0.95,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate E g(X) by the mean of g(x), as a struct.

    `g` is called once, on the column's expression as Float64, so it is a function of expressions
    such as ``pl.Expr.exp`` or a NumPy ufunc. The options are those of `pystats.expectation`.
    """
    if not callable(g):
        raise TypeError(f"g is {g!r:.60}; pass a function of an expression, such as pl.Expr.exp")
    lists = isinstance(x, Source) and x.form == "per_list"
    values = _expr_of("x", x)
    found = g((pl.element() if lists else values).cast(pl.Float64))
    if not isinstance(found, pl.Expr):
        raise TypeError(f"g returned a {type(found).__name__}; it must return an expression")
    found = found.cast(pl.Float64).fill_null(float("nan"))  # Skipping them would bias the mean.
    y = values.cast(pl.List(pl.Float64)).list.eval(found) if lists else found
    options = {"level": level, "weights": weights, "nan_policy": nan_policy}
    return reduce("expectation", {"x": x, "y": y, **options})
