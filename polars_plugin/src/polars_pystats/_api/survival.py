"""Survival analysis of right-censored times.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import polars as pl

from pystats._frontend import (
    Alternative,
    Calibration,
    ComparisonMethod,
    Contrast,
    Integrand,
    LandmarkContrast,
    Method,
    Span,
    StrictNanPolicy,
    TieMethod,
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
    t: Span | Sequence[Span],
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
    t : float, timedelta, str or a sequence
        The time to survive beyond. For durations, a number is in days. A sequence gives a
        result for each, on a new first axis.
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
        A struct of `t`, `estimate`, `se`, `lower`, `upper`, `level`, `note` for the column, or
        for each group. A missing result is null. It is a list of such structs if `t` is a
        sequence, and only then has that field.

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
    p: float | Sequence[float] = 0.5,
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
    p : float or a sequence
        The probability of having had the event: 0.5 gives the median. A sequence gives a result
        for each, on a new first axis.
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
        A struct of `p`, `estimate`, `se`, `lower`, `upper`, `level`, `note` for the column, or
        for each group. A missing result is null. It is a list of such structs if `p` is a
        sequence, and only then has that field.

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
    tau: Span | Sequence[Span] | None = None,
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
    tau : float, timedelta, str or a sequence, optional
        The horizon: by default the smallest of the arms' last times. For durations, a number is
        in days. A sequence gives a result for each, on a new first axis.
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
        `tau`, `note` for the column, or for each group. A missing result is null. It is a list
        of such structs if `tau` is a sequence.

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
    tau: Span | Sequence[Span] | None = None,
    *,
    contrast: Contrast = "difference",
    method: ComparisonMethod = "auto",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    alternative: Alternative = "two-sided",
    reference: Any = None,
    each_arm: bool = False,
    strata: IntoColumn | Sequence[IntoColumn] | None = None,
    extend: bool = False,
    n_resamples: int = 9999,
    seed: int = 0,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Compare the restricted mean survival times of arms with that of a reference.

    The default keeps its level in small trials and with rare events, where Wald's test does
    not, and `note` says if it had to shuffle. ``method="wald"`` gives the answers of R's
    survRM2. Wald's and the permutation test take ratios on the log scale. With strata, each
    arm's means are averaged over them by their sizes, and the test is Wald's.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    group : str, Expr or Series
        Each row's arm: text, categories or numbers.
    tau : float, timedelta, str or a sequence, optional
        The horizon: by default the smallest of the arms' last times. For durations, a number is
        in days. A sequence gives a result for each, on a new first axis.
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
    alternative : {"two-sided", "greater", "less"}
        A one-sided test asks whether the contrast is greater, or less, than the null. Its
        interval is open on that side.
    reference : label, optional
        The reference arm: by default the first in sorted or categorical order.
    each_arm : bool
        Give a result for each arm against the reference, however many there are. Without it a
        third arm is refused, except on plain columns in Python.
    strata : str, Expr or Series, optional
        Labels, in one column or several. Groups are compared only within a stratum.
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
        A struct of `group`, `estimate`, `se`, `lower`, `upper`, `level`, `statistic`, `pvalue`,
        `df`, `holm_pvalue`, `tau`, `arms`, `note` for the column, or for each group. A missing
        result is null. It is a list of such structs if `tau` is a sequence or with `each_arm`,
        which alone adds `group` and `holm_pvalue`.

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


def survival_test(
    time: IntoColumn,
    event: IntoColumn,
    group: IntoColumn,
    t: Span | Sequence[Span],
    *,
    contrast: LandmarkContrast = "difference",
    null: float | None = None,
    level: float | None = 0.95,
    alternative: Alternative = "two-sided",
    reference: Any = None,
    each_arm: bool = False,
    strata: IntoColumn | Sequence[IntoColumn] | None = None,
    transform: Transform = "log",
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Compare the probabilities of surviving beyond `t` of arms with that of a reference.

    The test is Wald's, for a ratio on the log scale. With strata, each arm's survival is
    averaged over them by their sizes. Past an arm's last time the result is NaN.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    group : str, Expr or Series
        Each row's arm: text, categories or numbers.
    t : float, timedelta, str or a sequence
        The time to survive beyond. For durations, a number is in days. A sequence gives a
        result for each, on a new first axis.
    contrast : {"difference", "ratio"}
        The other arm's survival minus the reference's, or divided by it.
    null : float, optional
        The value to test. For two arms the default is no effect; otherwise nothing is tested.
    level : float or None
        The confidence level. None skips the interval.
    alternative : {"two-sided", "greater", "less"}
        A one-sided test asks whether the contrast is greater, or less, than the null. Its
        interval is open on that side.
    reference : label, optional
        The reference arm: by default the first in sorted or categorical order.
    each_arm : bool
        Give a result for each arm against the reference, however many there are. Without it a
        third arm is refused, except on plain columns in Python.
    strata : str, Expr or Series, optional
        Labels, in one column or several. Groups are compared only within a stratum.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which the intervals of the single arms are symmetric.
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
        A struct of `group`, `estimate`, `se`, `lower`, `upper`, `level`, `statistic`, `pvalue`,
        `df`, `holm_pvalue`, `t`, `arms`, `note` for the column, or for each group. A missing
        result is null. It is a list of such structs if `t` is a sequence or with `each_arm`,
        which alone adds `group` and `holm_pvalue`.

    Examples
    --------
    >>> frame = pl.DataFrame({
    ...     "time": [1, 2, 2, 4, 6, 2, 3, 5, 6, 8],
    ...     "event": [1, 1, 0, 1, 0, 1, 0, 1, 1, 0],
    ...     "group": ["control"] * 5 + ["drug"] * 5,
    ... })
    >>> statistic = pl.col("time").stats.survival_test("event", "group", 3)
    >>> frame.select(statistic).to_series().struct.field("estimate").round(6).item()
    0.2
    """
    return expression("survival_test", locals())


def hazard_ratio(
    time: IntoColumn,
    event: IntoColumn,
    group: IntoColumn,
    *,
    ties: TieMethod = "efron",
    null: float | None = None,
    level: float | None = 0.95,
    alternative: Alternative = "two-sided",
    reference: Any = None,
    each_arm: bool = False,
    strata: IntoColumn | Sequence[IntoColumn] | None = None,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the hazard ratios of arms against a reference, by Cox's model.

    One model holds all arms, with a baseline hazard for each stratum. The test and the interval
    are Wald's, on the log scale, and `se` is that of the ratio itself.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    group : str, Expr or Series
        Each row's arm: text, categories or numbers.
    ties : {"efron", "breslow"}
        The approximation for tied events. Efron's is the default of R, and Breslow's that of
        SAS.
    null : float, optional
        The value to test. For two arms the default is no effect; otherwise nothing is tested.
    level : float or None
        The confidence level. None skips the interval.
    alternative : {"two-sided", "greater", "less"}
        A one-sided test asks whether the contrast is greater, or less, than the null. Its
        interval is open on that side.
    reference : label, optional
        The reference arm: by default the first in sorted or categorical order.
    each_arm : bool
        Give a result for each arm against the reference, however many there are. Without it a
        third arm is refused, except on plain columns in Python.
    strata : str, Expr or Series, optional
        Labels, in one column or several. Groups are compared only within a stratum.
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
        A struct of `group`, `estimate`, `se`, `lower`, `upper`, `level`, `statistic`, `pvalue`,
        `df`, `holm_pvalue`, `arms`, `note` for the column, or for each group. A missing result
        is null. It is a list of such structs with `each_arm`, which alone adds `group` and
        `holm_pvalue`.

    Examples
    --------
    >>> frame = pl.DataFrame({
    ...     "time": [1, 2, 2, 4, 6, 2, 3, 5, 6, 8],
    ...     "event": [1, 1, 0, 1, 0, 1, 0, 1, 1, 0],
    ...     "group": ["control"] * 5 + ["drug"] * 5,
    ... })
    >>> statistic = pl.col("time").stats.hazard_ratio("event", "group")
    >>> frame.select(statistic).to_series().struct.field("estimate").round(2).item()
    0.64
    """
    return expression("hazard_ratio", locals())


def logrank(
    time: IntoColumn,
    event: IntoColumn,
    group: IntoColumn,
    *,
    strata: IntoColumn | Sequence[IntoColumn] | None = None,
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
        Labels, in one column or several. Groups are compared only within a stratum.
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


def rmst_regression(
    time: IntoColumn,
    event: IntoColumn,
    covariates: IntoColumn | Sequence[IntoColumn] | None,
    tau: Span | None = None,
    *,
    group: IntoColumn | None = None,
    contrast: Contrast = "difference",
    level: float | None = 0.95,
    reference: Any = None,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Regress the survival time, cut off at `tau`, on the arm and on covariates.

    The arm's term is the contrast of restricted means adjusted for the covariates, as R's
    survRM2 gives it (Tian, Zhao and Wei 2014). Censoring may depend on the arm, but not on the
    covariates.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : str, Expr or Series
        True or 1 for an event, and False or 0 for a censored row.
    covariates : str, Expr or Series
        Up to 50 columns. Text and categories get a term for each level but the first. In Python
        they are a frame, a dict of columns, one column, or an array with one more axis than
        `time`.
    tau : float, timedelta or str, optional
        The horizon: by default the smallest of the arms' last times. For durations, a number is
        in days.
    group : str, Expr or Series, optional
        Each row's arm: text, categories or numbers.
    contrast : {"difference", "ratio", "rmtl_ratio"}
        The model is linear in the restricted mean, in its logarithm, or in the logarithm of the
        time lost. The terms of the two ratios are on that log scale.
    level : float or None
        The confidence level. None skips the interval.
    reference : label, optional
        The reference arm: by default the first in sorted or categorical order.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : str, Expr or Series, optional
        Refused: the method has no delayed entry.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    polars.Expr
        A struct of `term`, `estimate`, `se`, `lower`, `upper`, `level`, `statistic`, `pvalue`,
        `df`, `tau`, `note` for the column, or for each group. A missing result is null. It is a
        list of such structs with one for each term.

    Examples
    --------
    >>> trial = pl.DataFrame({"time": range(1, 7), "event": 1, "dose": [0, 0, 1, 1, 2, 2]})
    >>> fit = trial.select(pl.col("time").stats.rmst_regression("event", ["dose"], 6))
    >>> fit.explode("time").unnest("time").select("term", pl.col("estimate").round(6)).rows()
    [('intercept', 1.5), ('dose', 2.0)]
    """
    return expression("rmst_regression", locals())


def cumulative_incidence(
    time: IntoColumn,
    cause: IntoColumn,
    *,
    group: IntoColumn | None = None,
    censored: Any = 0,
    level: float | None = 0.95,
    transform: Transform = "log",
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the probability of an event of each cause over time, with competing risks.

    It is Aalen and Johansen's estimate, with the infinitesimal jackknife's standard error. The
    table has a row for each time at which a cause occurs, and for its group's last time.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    cause : str, Expr or Series
        The cause of each row's event, or the label `censored`: text, categories or numbers.
    group : str, Expr or Series, optional
        Each row's arm: text, categories or numbers.
    censored : label or None
        The label of censored rows, or None if there are none.
    level : float or None
        The confidence level. None skips the interval.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which Wald's interval is symmetric.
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
        A list of structs of `time`, `at_risk`, `events`, `incidence`, `se`, `lower`, `upper`,
        `cause`, `group` for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> trial = pl.DataFrame({"time": [1, 2, 3, 4], "cause": [1, 2, 0, 1]})
    >>> table = trial.select(rows=pl.col("time").stats.cumulative_incidence("cause"))
    >>> table.explode("rows").unnest("rows")["incidence"].to_list()
    [0.25, 0.75, 0.25, 0.25]
    """
    return expression("cumulative_incidence", locals())


def incidence_at(
    time: IntoColumn,
    cause: IntoColumn,
    t: Span | Sequence[Span],
    *,
    of: Any = 1,
    censored: Any = 0,
    level: float | None = 0.95,
    transform: Transform = "log",
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the probability of an event of one cause by `t`, with competing risks.

    Past the last time it is NaN, unless nobody is left without an event.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    cause : str, Expr or Series
        The cause of each row's event, or the label `censored`: text, categories or numbers.
    t : float, timedelta, str or a sequence
        The time. For durations, a number is in days. A sequence gives a result for each, on a
        new first axis.
    of : label
        The label of the cause.
    censored : label or None
        The label of censored rows, or None if there are none.
    level : float or None
        The confidence level. None skips the interval.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which Wald's interval is symmetric.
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
        A struct of `t`, `estimate`, `se`, `lower`, `upper`, `level`, `note` for the column, or
        for each group. A missing result is null. It is a list of such structs if `t` is a
        sequence, and only then has that field.

    Examples
    --------
    >>> frame = pl.DataFrame({"time": [1, 2, 3, 4, 6], "cause": [1, 2, 0, 1, 0]})
    >>> statistic = pl.col("time").stats.incidence_at("cause", 5)
    >>> frame.select(statistic).to_series().struct.field("estimate").round(6).item()
    0.5
    """
    return expression("incidence_at", locals())


def time_lost(
    time: IntoColumn,
    cause: IntoColumn,
    tau: Span | Sequence[Span] | None = None,
    *,
    of: Any = 1,
    censored: Any = 0,
    level: float | None = 0.95,
    extend: bool = False,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    entry: IntoColumn | None = None,
    nan_policy: StrictNanPolicy = "raise",
) -> pl.Expr:
    """Estimate the mean time lost to one cause up to `tau`: the area under its incidence.

    The times lost to all causes and the restricted mean add up to `tau`. One past the last time
    is refused, unless nobody is left without an event or `extend` is set.

    Parameters
    ----------
    time : str, Expr or Series
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    cause : str, Expr or Series
        The cause of each row's event, or the label `censored`: text, categories or numbers.
    tau : float, timedelta, str or a sequence, optional
        The horizon: by default the smallest of the arms' last times. For durations, a number is
        in days. A sequence gives a result for each, on a new first axis.
    of : label
        The label of the cause.
    censored : label or None
        The label of censored rows, or None if there are none.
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
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `tau`, `note` for the column,
        or for each group. A missing result is null. It is a list of such structs if `tau` is a
        sequence.

    Examples
    --------
    >>> frame = pl.DataFrame({"time": [1, 2, 3, 4, 6], "cause": [1, 2, 0, 1, 0]})
    >>> statistic = pl.col("time").stats.time_lost("cause", 5)
    >>> frame.select(statistic).to_series().struct.field("estimate").round(6).item()
    1.1
    """
    return expression("time_lost", locals())
