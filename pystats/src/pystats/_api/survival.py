"""Survival analysis of right-censored times.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from .._core.generated.choices import (
    Alternative,
    Calibration,
    ComparisonMethod,
    Contrast,
    LandmarkContrast,
    Method,
    StrictNanPolicy,
    TieMethod,
    Transform,
    Variance,
    WeightKind,
)
from .._core.types import Data, Integrand, Span, Values
from .._stats.survival.comparisons import HazardRatio, RmstComparison, SurvivalComparison
from .._stats.survival.incidence import Incidence, tabulate_causes
from .._stats.survival.results import (
    IntegralResult,
    LogrankResult,
    RmstRegression,
    RmstResult,
    SurvivalEstimate,
    TimeLost,
)
from .._stats.survival.table import KaplanMeier, analyse


def kaplan_meier(
    time: Data,
    event: Data,
    *,
    group: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    level: float | None = 0.95,
    transform: Transform = "log",
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> KaplanMeier:
    """Estimate the survival curve of each group.

    Times are tied only when equal, and a row censored at t is at risk at t. The result is a
    table with a row for each distinct time.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    group : array_like, optional
        Each row's arm: text, categories or numbers.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    level : float or None
        The confidence level. None skips the interval.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which Wald's interval for the survival is symmetric.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    KaplanMeier
        It can be plotted, merged, pickled and analysed further.

    Examples
    --------
    >>> km = ps.kaplan_meier([1, 2, 2, 4, 6], [1, 1, 0, 1, 0])
    >>> km.time, km.survival
    (array([1., 2., 4., 6.]), array([0.8, 0.6, 0.3, 0.3]))
    """
    return cast(KaplanMeier, analyse("kaplan_meier", locals()))


def survival_at(
    time: Data,
    event: Data,
    t: Span | Sequence[Span],
    *,
    method: Method = "wald",
    transform: Transform = "log",
    level: float | None = 0.95,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> SurvivalEstimate:
    """Estimate the probability of surviving beyond `t`.

    Past the last time it is NaN, unless the curve has reached 0.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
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
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    SurvivalEstimate
        Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6]
    >>> event = [1, 1, 0, 1, 0]
    >>> round(ps.survival_at(time, event, 3).estimate, 6)
    0.6
    """
    return cast(SurvivalEstimate, analyse("survival_at", locals()))


def survival_quantile(
    time: Data,
    event: Data,
    p: float | Sequence[float] = 0.5,
    *,
    transform: Transform = "log",
    level: float | None = 0.95,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> SurvivalEstimate:
    """Estimate the time by which the event has happened with probability `p`.

    It is the first time at which the survival is at most 1 - p, or the middle of a step on
    which it equals that, and NaN if there is none. The limits apply the same rule to the
    pointwise intervals.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    p : float or a sequence
        The probability of having had the event: 0.5 gives the median. A sequence gives a result
        for each, on a new first axis.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which Wald's interval for the survival is symmetric.
    level : float or None
        The confidence level. None skips the interval.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    SurvivalEstimate
        Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6]
    >>> event = [1, 1, 0, 1, 0]
    >>> ps.survival_quantile(time, event).estimate
    4.0
    """
    return cast(SurvivalEstimate, analyse("survival_quantile", locals()))


def km_integral(
    time: Data,
    event: Data,
    g: Integrand,
    *,
    method: Method = "wald",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> IntegralResult:
    """Estimate the mean of g(T) under the Kaplan-Meier curve.

    The largest time counts as an event. The variance is by the advanced-time transform.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    g : callable
        A finite function of the time alone. It takes an array of times, and gives a value for
        each.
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
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    IntegralResult
        Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6]
    >>> event = [1, 1, 0, 1, 0]
    >>> round(ps.km_integral(time, event, lambda t: t**2).estimate, 6)
    16.6
    """
    return cast(IntegralResult, analyse("km_integral", locals()))


def km_covariance(
    time: Data,
    event: Data,
    g: Integrand,
    h: Integrand,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> Values:
    """Estimate the covariance of the `km_integral`s of `g` and `h`.

    It is Greenwood's, so with h = g it is the square of that integral's standard error.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    g : callable
        A finite function of the time alone. It takes an array of times, and gives a value for
        each.
    h : callable
        A second function like `g`. It takes an array of times, and gives a value for each.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6]
    >>> event = [1, 1, 0, 1, 0]
    >>> round(ps.km_covariance(time, event, lambda t: t, lambda t: t), 6)
    0.788
    """
    return analyse("km_covariance", locals())


def hazard_integral(
    time: Data,
    event: Data,
    g: Integrand,
    *,
    level: float | None = 0.95,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> SurvivalEstimate:
    """Integrate `g` against the Nelson-Aalen cumulative hazard.

    With d events among R at risk, it is the sum of g d / R, with variance the sum of g^2 d /
    R^2.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    g : callable
        A finite function of the time alone. It takes an array of times, and gives a value for
        each.
    level : float or None
        The confidence level. None skips the interval.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    SurvivalEstimate
        Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6]
    >>> event = [1, 1, 0, 1, 0]
    >>> ps.hazard_integral(time, event, lambda t: t <= 2).estimate
    0.45
    """
    return cast(SurvivalEstimate, analyse("hazard_integral", locals()))


def rmst(
    time: Data,
    event: Data,
    tau: Span | Sequence[Span] | None = None,
    *,
    method: Method = "el",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    extend: bool = False,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> RmstResult:
    """Estimate the restricted mean survival time: the area under the curve up to `tau`.

    A `tau` past the last time is refused, unless the curve has reached 0 or `extend` is set. A
    `null` that no curve on these event times can meet has an infinite statistic and p = 0. With
    sampling weights the method is always Wald's.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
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
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    RmstResult
        Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6]
    >>> event = [1, 1, 0, 1, 0]
    >>> round(ps.rmst(time, event, 5).estimate, 6)
    3.3
    """
    return cast(RmstResult, analyse("rmst", locals()))


def rmst_test(
    time: Data,
    event: Data,
    group: Data,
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
    strata: Data = None,
    extend: bool = False,
    n_resamples: int = 9999,
    seed: int = 0,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> RmstComparison:
    """Compare the restricted mean survival times of arms with that of a reference.

    The default keeps its level in small trials and with rare events, where Wald's test does
    not, and `note` says if it had to shuffle. ``method="wald"`` gives the answers of R's
    survRM2. Wald's and the permutation test take ratios on the log scale. With strata, each
    arm's means are averaged over them by their sizes, and the test is Wald's.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    group : array_like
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
    strata : array_like, optional
        Labels, in one column or several. Groups are compared only within a stratum.
    extend : bool
        Carry a curve on flat from its last time to `tau`, and do not refuse.
    n_resamples : int
        Shuffles of the permutation test, 1 to 1e7.
    seed : int
        Seeds the shuffles.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    RmstComparison
        `arms` has the reference first. Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6, 2, 3, 5, 6, 8]
    >>> event = [1, 1, 0, 1, 0, 1, 0, 1, 1, 0]
    >>> group = ["control"] * 5 + ["drug"] * 5
    >>> round(ps.rmst_test(time, event, group, 6).estimate, 3)
    1.333
    """
    return cast(RmstComparison, analyse("rmst_test", locals()))


def survival_test(
    time: Data,
    event: Data,
    group: Data,
    t: Span | Sequence[Span],
    *,
    contrast: LandmarkContrast = "difference",
    null: float | None = None,
    level: float | None = 0.95,
    alternative: Alternative = "two-sided",
    reference: Any = None,
    each_arm: bool = False,
    strata: Data = None,
    transform: Transform = "log",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> SurvivalComparison:
    """Compare the probabilities of surviving beyond `t` of arms with that of a reference.

    The test is Wald's, for a ratio on the log scale. With strata, each arm's survival is
    averaged over them by their sizes. Past an arm's last time the result is NaN.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    group : array_like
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
    strata : array_like, optional
        Labels, in one column or several. Groups are compared only within a stratum.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which the intervals of the single arms are symmetric.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    SurvivalComparison
        `arms` has the reference first. Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6, 2, 3, 5, 6, 8]
    >>> event = [1, 1, 0, 1, 0, 1, 0, 1, 1, 0]
    >>> group = ["control"] * 5 + ["drug"] * 5
    >>> round(ps.survival_test(time, event, group, 3).estimate, 6)
    0.2
    """
    return cast(SurvivalComparison, analyse("survival_test", locals()))


def hazard_ratio(
    time: Data,
    event: Data,
    group: Data,
    *,
    ties: TieMethod = "efron",
    null: float | None = None,
    level: float | None = 0.95,
    alternative: Alternative = "two-sided",
    reference: Any = None,
    each_arm: bool = False,
    strata: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> HazardRatio:
    """Estimate the hazard ratios of arms against a reference, by Cox's model.

    One model holds all arms, with a baseline hazard for each stratum. The test and the interval
    are Wald's, on the log scale, and `se` is that of the ratio itself.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    group : array_like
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
    strata : array_like, optional
        Labels, in one column or several. Groups are compared only within a stratum.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    HazardRatio
        `arms` has the reference first. Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6, 2, 3, 5, 6, 8]
    >>> event = [1, 1, 0, 1, 0, 1, 0, 1, 1, 0]
    >>> group = ["control"] * 5 + ["drug"] * 5
    >>> round(ps.hazard_ratio(time, event, group).estimate, 2)
    0.64
    """
    return cast(HazardRatio, analyse("hazard_ratio", locals()))


def logrank(
    time: Data,
    event: Data,
    group: Data,
    *,
    strata: Data = None,
    rho: float = 0,
    gamma: float = 0,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> LogrankResult:
    """Test whether two or more groups have the same hazard.

    It uses the hypergeometric variance, as R's survdiff does. Counts must be whole. With
    sampling weights it is the robust score test.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    group : array_like
        Each row's arm: text, categories or numbers.
    strata : array_like, optional
        Labels, in one column or several. Groups are compared only within a stratum.
    rho : float
        Each event time has the weight S^rho (1 - S)^gamma, with S the pooled curve just before
        it.
    gamma : float
        A positive `rho` stresses early differences, and `gamma` late ones.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    LogrankResult
        Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6, 2, 3, 5, 6, 8]
    >>> event = [1, 1, 0, 1, 0, 1, 0, 1, 1, 0]
    >>> group = ["control"] * 5 + ["drug"] * 5
    >>> ps.logrank(time, event, group).df
    1.0
    """
    return cast(LogrankResult, analyse("logrank", locals()))


def rmst_regression(
    time: Data,
    event: Data,
    covariates: Data,
    tau: Span | None = None,
    *,
    group: Data = None,
    contrast: Contrast = "difference",
    level: float | None = 0.95,
    reference: Any = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> RmstRegression:
    """Regress the survival time, cut off at `tau`, on the arm and on covariates.

    The arm's term is the contrast of restricted means adjusted for the covariates, as R's
    survRM2 gives it (Tian, Zhao and Wei 2014). Censoring may depend on the arm, but not on the
    covariates.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    event : array_like
        True or 1 for an event, and False or 0 for a censored row.
    covariates : array_like
        Up to 50 columns. Text and categories get a term for each level but the first. In Python
        they are a frame, a dict of columns, one column, or an array with one more axis than
        `time`.
    tau : float, timedelta or str, optional
        The horizon: by default the smallest of the arms' last times. For durations, a number is
        in days.
    group : array_like, optional
        Each row's arm: text, categories or numbers.
    contrast : {"difference", "ratio", "rmtl_ratio"}
        The model is linear in the restricted mean, in its logarithm, or in the logarithm of the
        time lost. The terms of the two ratios are on that log scale.
    level : float or None
        The confidence level. None skips the interval.
    reference : label, optional
        The reference arm: by default the first in sorted or categorical order.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Refused: the method has no delayed entry.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    RmstRegression
        The `terms` are the intercept, the arms and the covariates. Its `note` is None, or says
        why a value needs care.

    Examples
    --------
    >>> time, covariates = [1, 2, 3, 4, 5, 6], {"dose": [0, 0, 1, 1, 2, 2]}
    >>> fit = ps.rmst_regression(time, [1] * 6, covariates, 6)
    >>> fit.terms, fit.estimate.round(6).tolist()
    (['intercept', 'dose'], [1.5, 2.0])
    """
    return cast(RmstRegression, analyse("rmst_regression", locals()))


def cumulative_incidence(
    time: Data,
    cause: Data,
    *,
    group: Data = None,
    censored: Any = 0,
    level: float | None = 0.95,
    transform: Transform = "log",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> Incidence:
    """Estimate the probability of an event of each cause over time, with competing risks.

    It is Aalen and Johansen's estimate, with the infinitesimal jackknife's standard error. The
    table has a row for each time at which a cause occurs, and for its group's last time.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    cause : array_like
        The cause of each row's event, or the label `censored`: text, categories or numbers.
    group : array_like, optional
        Each row's arm: text, categories or numbers.
    censored : label or None
        The label of censored rows, or None if there are none.
    level : float or None
        The confidence level. None skips the interval.
    transform : {"log", "linear", "log-log", "logit", "arcsin"}
        The scale on which Wald's interval is symmetric.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    Incidence
        It can be plotted, merged, pickled and analysed further.

    Examples
    --------
    >>> table = ps.cumulative_incidence([1, 2, 3, 4], [1, 2, 0, 1])
    >>> table.cause.tolist(), table.incidence.tolist()
    ([1, 1, 2, 2], [0.25, 0.75, 0.25, 0.25])
    """
    return cast(Incidence, tabulate_causes("cumulative_incidence", locals()))


def incidence_at(
    time: Data,
    cause: Data,
    t: Span | Sequence[Span],
    *,
    of: Any = 1,
    censored: Any = 0,
    level: float | None = 0.95,
    transform: Transform = "log",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> SurvivalEstimate:
    """Estimate the probability of an event of one cause by `t`, with competing risks.

    Past the last time it is NaN, unless nobody is left without an event.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    cause : array_like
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
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    SurvivalEstimate
        Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 3, 4, 6]
    >>> cause = [1, 2, 0, 1, 0]
    >>> round(ps.incidence_at(time, cause, 5).estimate, 6)
    0.5
    """
    return cast(SurvivalEstimate, analyse("incidence_at", locals()))


def time_lost(
    time: Data,
    cause: Data,
    tau: Span | Sequence[Span] | None = None,
    *,
    of: Any = 1,
    censored: Any = 0,
    level: float | None = 0.95,
    extend: bool = False,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> TimeLost:
    """Estimate the mean time lost to one cause up to `tau`: the area under its incidence.

    The times lost to all causes and the restricted mean add up to `tau`. One past the last time
    is refused, unless nobody is left without an event or `extend` is set.

    Parameters
    ----------
    time : array_like
        Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
        durations are in days.
    cause : array_like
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
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    entry : array_like, optional
        Delayed entry: a row is at risk for entry < t <= time.
    axis : int or None
        The axis of each trial's rows. None flattens.
    nan_policy : {"raise", "omit"}
        Whether a NaN is refused or its row is skipped. Missing rows are always skipped.

    Returns
    -------
    TimeLost
        Its `note` is None, or says why a value needs care.

    Examples
    --------
    >>> time = [1, 2, 3, 4, 6]
    >>> cause = [1, 2, 0, 1, 0]
    >>> round(ps.time_lost(time, cause, 5).estimate, 6)
    1.1
    """
    return cast(TimeLost, analyse("time_lost", locals()))
