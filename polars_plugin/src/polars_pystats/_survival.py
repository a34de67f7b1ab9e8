"""Survival analysis of right-censored times."""

from __future__ import annotations

import datetime
from typing import Any, TypeAlias

import polars as pl

from pystats._plans import plan_for
from pystats._survival._options import (
    Calibration,
    ComparisonMethod,
    Contrast,
    Integrand,
    Method,
    StrictNanPolicy,
    Transform,
    Variance,
    split,
)
from pystats._types import Span

from ._plugin import IntoColumn, Source, _expr_of, expression

__all__ = [
    "hazard_integral",
    "kaplan_meier",
    "km_covariance",
    "km_integral",
    "logrank",
    "rmst",
    "rmst_test",
    "survival_at",
    "survival_quantile",
]

IntoIntegrand: TypeAlias = Integrand | IntoColumn
"""A function of an expression of times, or a column of its values at each row's time.

The function gets the times as Float64, with durations in days.
"""


def _as_numbers(times: pl.Expr, dtype: pl.DataTypeExpr) -> pl.Expr:
    """Integers could overflow in an integrand, and durations would count their own ticks."""
    day = pl.lit(datetime.timedelta(days=1)).cast(dtype, strict=False).cast(pl.Float64)
    unit = pl.when(dtype.matches(pl.selectors.duration())).then(day).otherwise(1.0)
    return times.cast(pl.Float64) / unit


def _at_rows(name: str, integrand: IntoIntegrand, time: IntoColumn) -> IntoColumn:
    if not callable(integrand):
        return integrand
    per_list = isinstance(time, Source) and time.form == "per_list"
    times = _expr_of("time", time)
    each = pl.element() if per_list else times
    values = integrand(_as_numbers(each, pl.dtype_of(each)))
    if not isinstance(values, pl.Expr):
        raise TypeError(f"{name} must turn an expression into one, as lambda t: t.clip(0, 5) does")
    return times.list.eval(values) if per_list else values


def _reduce(name: str, arguments: dict[str, Any]) -> pl.Expr:
    inputs, options = split(arguments)
    for key in ("g", "h"):
        if key in options:
            inputs[key] = _at_rows(key, options.pop(key), inputs["time"])
    return expression(plan_for(name, options), inputs, "reduces")


def kaplan_meier(
    time: IntoColumn,
    event: IntoColumn,
    *,
    group: IntoColumn | None = None,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    level: float | None = 0.95,
    transform: Transform = "log",
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the survival curve, as a list with a struct for each row of its table.

    Use `explode` and `unnest` to spread it out. The options are those of `pystats.kaplan_meier`.

    Examples
    --------
    >>> trial = pl.DataFrame({"time": [1, 2, 2, 4], "event": [1, 1, 0, 1]})
    >>> table = trial.select(km=pl.col("time").stats.kaplan_meier("event"))
    >>> table.explode("km").unnest("km")["survival"].to_list()
    [0.75, 0.5, 0.0]
    """
    return _reduce("kaplan_meier", locals())


def survival_at(
    time: IntoColumn,
    event: IntoColumn,
    t: Span,
    *,
    method: Method = "wald",
    transform: Transform = "log",
    level: float | None = 0.95,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the probability of surviving beyond `t`.

    The options are those of `pystats.survival_at`.
    """
    return _reduce("survival_at", locals())


def survival_quantile(
    time: IntoColumn,
    event: IntoColumn,
    p: float = 0.5,
    *,
    transform: Transform = "log",
    level: float | None = 0.95,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the time by which the share `p` have had the event.

    The options are those of `pystats.survival_quantile`.
    """
    return _reduce("survival_quantile", locals())


def km_integral(
    time: IntoColumn,
    event: IntoColumn,
    g: IntoIntegrand,
    *,
    method: Method = "wald",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the mean of g(T) under the Kaplan-Meier curve.

    The options are those of `pystats.km_integral`.
    `g` is a function of an expression, or a column of its values at each row's time.
    """
    return _reduce("km_integral", locals())


def km_covariance(
    time: IntoColumn,
    event: IntoColumn,
    g: IntoIntegrand,
    h: IntoIntegrand,
    *,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the covariance of the `km_integral`s of `g` and `h`.

    The options are those of `pystats.km_covariance`.
    `g` is a function of an expression, or a column of its values at each row's time.
    """
    return _reduce("km_covariance", locals())


def hazard_integral(
    time: IntoColumn,
    event: IntoColumn,
    g: IntoIntegrand,
    *,
    level: float | None = 0.95,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Integrate `g` against the Nelson-Aalen cumulative hazard.

    The options are those of `pystats.hazard_integral`.
    `g` is a function of an expression, or a column of its values at each row's time.
    """
    return _reduce("hazard_integral", locals())


def rmst(
    time: IntoColumn,
    event: IntoColumn,
    tau: Span | None = None,
    *,
    method: Method = "el",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    extend: bool = False,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the restricted mean survival time: the area under the curve up to `tau`.

    The options are those of `pystats.rmst`.
    """
    return _reduce("rmst", locals())


def rmst_test(
    time: IntoColumn,
    event: IntoColumn,
    group: IntoColumn,
    tau: Span | None = None,
    *,
    contrast: Contrast = "difference",
    method: ComparisonMethod = "el",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    reference: Any = None,
    extend: bool = False,
    n_resamples: int = 9999,
    seed: int = 0,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Compare the restricted mean survival times of two arms.

    The options are those of `pystats.rmst_test`.
    """
    return _reduce("rmst_test", locals())


def logrank(
    time: IntoColumn,
    event: IntoColumn,
    group: IntoColumn,
    *,
    strata: IntoColumn | None = None,
    rho: float = 0,
    gamma: float = 0,
    weights: IntoColumn | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Test whether two or more groups have the same hazard.

    The options are those of `pystats.logrank`.
    """
    return _reduce("logrank", locals())
