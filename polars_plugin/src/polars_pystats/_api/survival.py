"""Survival analysis of right-censored times.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from typing import Any

import polars as pl

from pystats._frontend import (
    Calibration,
    ComparisonMethod,
    Contrast,
    Integrand,
    Method,
    Span,
    StrictNanPolicy,
    Transform,
    Variance,
    WeightKind,
)

from .._expressions import IntoColumn, expression


def kaplan_meier(
    time: IntoColumn,
    event: IntoColumn,
    *,
    group: IntoColumn | None = None,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    level: float | None = 0.95,
    transform: Transform = "log",
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the survival curve of each group.

    Times are tied only when equal, and a row censored at t is at risk at t. The result is a
    table with a row for each distinct time.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    group : str, Expr or Series, optional
        Each row's arm: text, categories or numbers.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    level : float or None
        The confidence level. None skips the interval.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which Wald's interval for the survival is symmetric.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A list of structs of `time`, `at_risk`, `events`, `censored`, `survival`, `se`, `lower`,
        `upper`, `cumulative_hazard`, `group` for the column, or for each group. A missing
        result is null.

    Examples
    --------
    >>> trial = pl.DataFrame({"time": [1, 2, 2, 4], "event": [1, 1, 0, 1]})
    >>> table = trial.select(km=pl.col("time").stats.kaplan_meier("event"))
    >>> table.explode("km").unnest("km")["survival"].to_list()
    [0.75, 0.5, 0.0]
    """
    return expression("kaplan_meier", locals())


def survival_at(
    time: IntoColumn,
    event: IntoColumn,
    t: Span,
    *,
    method: Method = "wald",
    transform: Transform = "log",
    level: float | None = 0.95,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the probability of surviving beyond `t`.

    Past the last time it is NaN, unless the curve has reached 0.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    t : float, timedelta or str
        The time to survive beyond. For durations, a number is in days.
    method : {"wald", "el"}
        Wald's test and interval, or the empirical likelihood ratio with Wilks' interval.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which Wald's interval for the survival is symmetric.
    level : float or None
        The confidence level. None skips the interval.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `note` for the column, or for
        each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"time": [1, 2, 2, 4, 6], "event": [1, 1, 0, 1, 0]})
    >>> statistic = pl.col("time").stats.survival_at("event", 3)
    >>> frame.select(statistic).to_series().struct.field("estimate").round(6).item()
    0.6
    """
    return expression("survival_at", locals())


def survival_quantile(
    time: IntoColumn,
    event: IntoColumn,
    p: float = 0.5,
    *,
    transform: Transform = "log",
    level: float | None = 0.95,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the time by which the event has happened with probability `p`.

    It is the first time at which the survival is at most 1 - p, or the middle of a step on
    which it equals that, and NaN if there is none. The limits apply the same rule to the
    pointwise intervals.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    p : float
        The probability of having had the event: 0.5 gives the median.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which Wald's interval for the survival is symmetric.
    level : float or None
        The confidence level. None skips the interval.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `note` for the column, or for
        each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"time": [1, 2, 2, 4, 6], "event": [1, 1, 0, 1, 0]})
    >>> statistic = pl.col("time").stats.survival_quantile("event")
    >>> frame.select(statistic).to_series().struct.field("estimate").item()
    4.0
    """
    return expression("survival_quantile", locals())


def km_integral(
    time: IntoColumn,
    event: IntoColumn,
    g: Integrand | IntoColumn,
    *,
    method: Method = "wald",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the mean of g(T) under the Kaplan-Meier curve.

    The largest time counts as an event. The variance is by the advanced-time transform.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    g : callable, str or Expr
        A finite function of the time alone. It takes an expression of the times as Float64,
        with durations in days. It may also be a column of the function's values at each row's
        time.
    method : {"wald", "el"}
        Wald's test and interval, or the empirical likelihood ratio with Wilks' interval.
    calibration : {"normal", "t", "welch"}, optional
        The distribution of the statistic. The default is "t" for empirical likelihood and
        "normal" for Wald. "welch" uses the Welch-Satterthwaite degrees of freedom.
    variance : {"greenwood", "sas", "akritas"}
        The SAS variance is Greenwood's times m / (m - 1) for m events. Akritas' is the plug-in
        form of the advanced-time variance.
    null : float, optional
        The value to test. For two arms the default is no effect; otherwise nothing is tested.
    level : float or None
        The confidence level. None skips the interval.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `statistic`, `pvalue`, `df`,
        `information`, `time`, `least_favorable`, `note` for the column, or for each group. A
        missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"time": [1, 2, 2, 4, 6], "event": [1, 1, 0, 1, 0]})
    >>> statistic = pl.col("time").stats.km_integral("event", lambda t: t**2)
    >>> frame.select(statistic).to_series().struct.field("estimate").round(6).item()
    16.6
    """
    return expression("km_integral", locals())


def km_covariance(
    time: IntoColumn,
    event: IntoColumn,
    g: Integrand | IntoColumn,
    h: Integrand | IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the covariance of the `km_integral`s of `g` and `h`.

    It is Greenwood's, so with h = g it is the square of that integral's standard error.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    g : callable, str or Expr
        A finite function of the time alone. It takes an expression of the times as Float64,
        with durations in days. It may also be a column of the function's values at each row's
        time.
    h : callable, str or Expr
        A second function like `g`. It takes an expression of the times as Float64, with
        durations in days. It may also be a column of the function's values at each row's time.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"time": [1, 2, 2, 4, 6], "event": [1, 1, 0, 1, 0]})
    >>> statistic = pl.col("time").stats.km_covariance("event", lambda t: t, lambda t: t)
    >>> frame.select(statistic).to_series().round(6).item()
    0.788
    """
    return expression("km_covariance", locals())


def hazard_integral(
    time: IntoColumn,
    event: IntoColumn,
    g: Integrand | IntoColumn,
    *,
    level: float | None = 0.95,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Integrate `g` against the Nelson-Aalen cumulative hazard.

    With d events among R at risk, it is the sum of g d / R, with variance the sum of g^2 d /
    R^2.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    g : callable, str or Expr
        A finite function of the time alone. It takes an expression of the times as Float64,
        with durations in days. It may also be a column of the function's values at each row's
        time.
    level : float or None
        The confidence level. None skips the interval.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `note` for the column, or for
        each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"time": [1, 2, 2, 4, 6], "event": [1, 1, 0, 1, 0]})
    >>> statistic = pl.col("time").stats.hazard_integral("event", lambda t: t <= 2)
    >>> frame.select(statistic).to_series().struct.field("estimate").item()
    0.45
    """
    return expression("hazard_integral", locals())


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
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the restricted mean survival time: the area under the curve up to `tau`.

    A `tau` past the last time is refused, unless the curve has reached 0 or `extend` is set. A
    `null` that no curve on these event times can meet has an infinite statistic and p = 0. With
    sampling weights the method is always Wald's.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    tau : float, timedelta or str, optional
        The horizon: by default the smallest of the arms' last times. For durations, a number is
        in days.
    method : {"wald", "el"}
        Wald's test and interval, or the empirical likelihood ratio with Wilks' interval.
    calibration : {"normal", "t", "welch"}, optional
        The distribution of the statistic. The default is "t" for empirical likelihood and
        "normal" for Wald. "welch" uses the Welch-Satterthwaite degrees of freedom.
    variance : {"greenwood", "sas", "akritas"}
        The SAS variance is Greenwood's times m / (m - 1) for m events. Akritas' is the plug-in
        form of the advanced-time variance.
    null : float, optional
        The value to test. For two arms the default is no effect; otherwise nothing is tested.
    level : float or None
        The confidence level. None skips the interval.
    extend : bool
        Carry a curve on flat from its last time to `tau`, and do not refuse.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `statistic`, `pvalue`, `df`,
        `tau`, `note` for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"time": [1, 2, 2, 4, 6], "event": [1, 1, 0, 1, 0]})
    >>> statistic = pl.col("time").stats.rmst("event", 5)
    >>> frame.select(statistic).to_series().struct.field("estimate").round(6).item()
    3.3
    """
    return expression("rmst", locals())


def rmst_test(
    time: IntoColumn,
    event: IntoColumn,
    group: IntoColumn,
    tau: Span | None = None,
    *,
    contrast: Contrast = "difference",
    method: ComparisonMethod = "auto",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    reference: Any = None,
    extend: bool = False,
    n_resamples: int = 9999,
    seed: int = 0,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Compare the restricted mean survival times of two arms.

    The default keeps its level in small trials and with rare events, where Wald's test does
    not, and `note` says if it had to shuffle. ``method="wald"`` gives the answers of R's
    survRM2. Wald's and the permutation test take ratios on the log scale.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    group : str, Expr or Series
        Each row's arm: text, categories or numbers.
    tau : float, timedelta or str, optional
        The horizon: by default the smallest of the arms' last times. For durations, a number is
        in days.
    contrast : {"difference", "ratio", "rmtl_ratio"}
        The difference is the other arm's restricted mean minus the reference's, and the ratio
        is it divided by the reference's. "rmtl_ratio" is the ratio of their times lost, tau -
        RMST.
    method : {"wald", "el", "permutation", "auto"}
        Wald's test, the empirical likelihood ratio with Wilks' interval, or the studentised
        permutation test. "auto" takes the likelihood, or shuffles if an arm has few events;
        with sampling weights it is Wald's test.
    calibration : {"normal", "t", "welch"}, optional
        The distribution of the statistic. The default is "t" for empirical likelihood and
        "normal" for Wald. "welch" uses the Welch-Satterthwaite degrees of freedom.
    variance : {"greenwood", "sas", "akritas"}
        The SAS variance is Greenwood's times m / (m - 1) for m events. Akritas' is the plug-in
        form of the advanced-time variance.
    null : float, optional
        The value to test. For two arms the default is no effect; otherwise nothing is tested.
    level : float or None
        The confidence level. None skips the interval.
    reference : label, optional
        The reference arm: by default the first in sorted or categorical order.
    extend : bool
        Carry a curve on flat from its last time to `tau`, and do not refuse.
    n_resamples : int
        Shuffles of the permutation test, 1 to 1e7.
    seed : int
        Seeds the shuffles.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `statistic`, `pvalue`, `df`,
        `tau`, `arms`, `note` for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({
    ...     "time": [1, 2, 2, 4, 6, 2, 3, 5, 6, 8],
    ...     "event": [1, 1, 0, 1, 0, 1, 0, 1, 1, 0],
    ...     "group": ["control"] * 5 + ["drug"] * 5,
    ... })
    >>> statistic = pl.col("time").stats.rmst_test("event", "group", 6)
    >>> frame.select(statistic).to_series().struct.field("estimate").round(3).item()
    1.333
    """
    return expression("rmst_test", locals())


def logrank(
    time: IntoColumn,
    event: IntoColumn,
    group: IntoColumn,
    *,
    strata: IntoColumn | None = None,
    rho: float = 0,
    gamma: float = 0,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Test whether two or more groups have the same hazard.

    It uses the hypergeometric variance, as R's survdiff does. Counts must be whole. With
    sampling weights it is the robust score test.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    group : str, Expr or Series
        Each row's arm: text, categories or numbers.
    strata : str, Expr or Series, optional
        Labels. Groups are compared only within a stratum.
    rho : float
        Each event time has the weight S^rho (1 - S)^gamma, with S the pooled curve just before
        it.
    gamma : float
        A positive `rho` stresses early differences, and `gamma` late ones.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Delayed entry: a row is at risk for entry < t <= time.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A struct of `statistic`, `pvalue`, `df`, `group`, `n`, `observed`, `expected`, `note`
        for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({
    ...     "time": [1, 2, 2, 4, 6, 2, 3, 5, 6, 8],
    ...     "event": [1, 1, 0, 1, 0, 1, 0, 1, 1, 0],
    ...     "group": ["control"] * 5 + ["drug"] * 5,
    ... })
    >>> statistic = pl.col("time").stats.logrank("event", "group")
    >>> frame.select(statistic).to_series().struct.field("df").item()
    1.0
    """
    return expression("logrank", locals())
