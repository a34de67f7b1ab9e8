"""The survival functions: each fits the curves, and then reads them."""

from __future__ import annotations

from typing import Any, cast

from .._arrow import Arguments, is_arrow, opened
from .._docs import documented
from .._grid import checked_axis
from .._plans import plan_for
from .._types import Data, Span, Values
from ._curves import fit
from ._lists import reduce_lists
from ._options import (
    PARAMETERS,
    Calibration,
    ComparisonMethod,
    Contrast,
    Integrand,
    Method,
    StrictNanPolicy,
    Transform,
    Variance,
    settings_of,
    split,
)
from ._results import IntegralResult, LogrankResult, RmstComparison, RmstResult, SurvivalEstimate
from ._statistics import Analysis
from ._table import KaplanMeier

_documented = documented(**PARAMETERS)


def _compute(name: str, arguments: dict[str, Any], *apart: str) -> Any:
    """Run a statistic on a wrapper's `locals()`. The arguments named `apart` are not options."""
    inputs, options = split(arguments)
    time, axis = inputs["time"], options.pop("axis")
    others = {key: options.pop(key) for key in apart}
    settings = settings_of(plan_for(name, options))
    if is_arrow(time):
        inputs["time"] = opened(time)
        if Arguments({"time": inputs["time"]}).is_list(0):
            checked_axis(axis or 0, 1, "time")
            options |= {"reference": others.pop("reference")} if "reference" in others else {}
            return reduce_lists(plan_for(name, options), inputs, time, others)
    analysis = Analysis(fit(inputs, axis, settings.nan_policy), settings, time, axis)
    if "strata" in inputs:
        return analysis.logrank(stratified=True)
    return getattr(analysis, name)(**others)


@_documented
def kaplan_meier(
    time: Data,
    event: Data,
    *,
    group: Data = None,
    weights: Data = None,
    entry: Data = None,
    level: float | None = 0.95,
    transform: Transform = "log",
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> KaplanMeier:
    """Estimate the survival curve of each group.

    Times are tied only when equal, and a row censored at t is at risk at t.

    Returns
    -------
    KaplanMeier
        The table, which can be plotted, merged, pickled and analysed further.

    Examples
    --------
    >>> km = ps.kaplan_meier([1, 2, 2, 4, 6], [1, 1, 0, 1, 0])
    >>> km.time, km.survival
    (array([1., 2., 4., 6.]), array([0.8, 0.6, 0.3, 0.3]))
    """
    inputs, options = split(locals())
    del options["axis"]
    settings = settings_of(plan_for("kaplan_meier", options))
    return KaplanMeier._of(fit(inputs, axis, settings.nan_policy), settings)


@_documented
def survival_at(
    time: Data,
    event: Data,
    t: Span,
    *,
    method: Method = "wald",
    transform: Transform = "log",
    level: float | None = 0.95,
    weights: Data = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> SurvivalEstimate:
    """Estimate the probability of surviving beyond `t`.

    Past the last time it is NaN, unless the curve has reached 0.

    Examples
    --------
    >>> time, event = [1, 2, 2, 4, 6], [1, 1, 0, 1, 0]
    >>> round(ps.survival_at(time, event, 3).estimate, 6)  # 4/5 * 3/4
    0.6
    """
    return cast(SurvivalEstimate, _compute("survival_at", locals()))


@_documented
def survival_quantile(
    time: Data,
    event: Data,
    p: float = 0.5,
    *,
    transform: Transform = "log",
    level: float | None = 0.95,
    weights: Data = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> SurvivalEstimate:
    """Estimate the time by which the share `p` have had the event.

    It is the first time at which the survival is at most 1 - p, or the middle of a step on which
    it equals that, and NaN if there is none. The limits apply the same rule to the band.

    Examples
    --------
    >>> time, event = [1, 2, 2, 4, 6], [1, 1, 0, 1, 0]
    >>> ps.survival_quantile(time, event).estimate
    4.0
    """
    return cast(SurvivalEstimate, _compute("survival_quantile", locals()))


@_documented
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
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> IntegralResult:
    """Estimate the mean of g(T) under the Kaplan-Meier curve.

    The largest time counts as an event. The variance is by the advanced-time transform.

    Examples
    --------
    >>> time, event = [1, 2, 2, 4, 6], [1, 1, 0, 1, 0]
    >>> round(ps.km_integral(time, event, np.square).estimate, 6)
    16.6
    """
    return cast(IntegralResult, _compute("km_integral", locals(), "g"))


@_documented
def km_covariance(
    time: Data,
    event: Data,
    g: Integrand,
    h: Integrand,
    *,
    weights: Data = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> Values:
    """Estimate the covariance of the `km_integral`s of `g` and `h`.

    It is Greenwood's, so with h = g it is the square of that integral's standard error.

    Examples
    --------
    >>> time, event = [1, 2, 2, 4, 6], [1, 1, 0, 1, 0]
    >>> round(ps.km_covariance(time, event, lambda t: t, lambda t: t), 6)
    0.788
    """
    return _compute("km_covariance", locals(), "g", "h")


@_documented
def hazard_integral(
    time: Data,
    event: Data,
    g: Integrand,
    *,
    level: float | None = 0.95,
    weights: Data = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> SurvivalEstimate:
    """Integrate `g` against the Nelson-Aalen cumulative hazard.

    With d events among R at risk, it is the sum of g d / R, with variance the sum of g^2 d / R^2.

    Examples
    --------
    >>> time, event = [1, 2, 2, 4, 6], [1, 1, 0, 1, 0]
    >>> ps.hazard_integral(time, event, lambda t: t <= 2).estimate  # 1/5 + 1/4
    0.45
    """
    return cast(SurvivalEstimate, _compute("hazard_integral", locals(), "g"))


@_documented
def rmst(
    time: Data,
    event: Data,
    tau: Span | None = None,
    *,
    method: Method = "el",
    calibration: Calibration | None = None,
    variance: Variance = "greenwood",
    null: float | None = None,
    level: float | None = 0.95,
    extend: bool = False,
    weights: Data = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> RmstResult:
    """Estimate the restricted mean survival time: the area under the curve up to `tau`.

    A `tau` past the last time is refused, unless the curve has reached 0 or `extend` is set.
    A `null` that no curve on these event times can meet has an infinite statistic and p = 0.

    Examples
    --------
    >>> time, event = [1, 2, 2, 4, 6], [1, 1, 0, 1, 0]
    >>> round(ps.rmst(time, event, 5).estimate, 6)  # 1 + 0.8 + 2 * 0.6 + 0.3
    3.3
    """
    return cast(RmstResult, _compute("rmst", locals()))


@documented(
    **PARAMETERS
    | {
        "method": """{"el", "wald", "permutation"}
    The empirical likelihood ratio with Wilks' interval, Wald's test, or the studentised
    permutation test."""
    }
)
def rmst_test(
    time: Data,
    event: Data,
    group: Data,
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
    weights: Data = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> RmstComparison:
    """Compare the restricted mean survival times of two arms.

    The default, empirical likelihood with the t distribution, keeps its level in small trials
    better than Wald's test. `method="wald"` gives the answers of R's survRM2. Wald's and the
    permutation test take ratios on the log scale.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6, 2, 3, 5, 6, 8]
    >>> event = [1, 1, 0, 1, 0, 1, 0, 1, 1, 0]
    >>> arm = ["control"] * 5 + ["drug"] * 5
    >>> found = ps.rmst_test(time, event, arm, 6)
    >>> round(found.estimate, 3), found.arms.group.tolist()
    (1.333, ['control', 'drug'])
    """
    return cast(RmstComparison, _compute("rmst_test", locals(), "reference"))


@_documented
def logrank(
    time: Data,
    event: Data,
    group: Data,
    *,
    strata: Data = None,
    rho: float = 0,
    gamma: float = 0,
    weights: Data = None,
    entry: Data = None,
    axis: int | None = 0,
    nan_policy: StrictNanPolicy = "raise",
) -> LogrankResult:
    """Test whether two or more groups have the same hazard.

    It uses the hypergeometric variance, as R's survdiff does. Weights must be whole.

    Examples
    --------
    >>> time = [1, 2, 2, 4, 6, 2, 3, 5, 6, 8]
    >>> event = [1, 1, 0, 1, 0, 1, 0, 1, 1, 0]
    >>> arm = ["control"] * 5 + ["drug"] * 5
    >>> ps.logrank(time, event, arm).observed
    array([3., 3.])
    """
    return cast(LogrankResult, _compute("logrank", locals()))
