"""The survival functions as methods of a table.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, cast

from ...._core.generated.choices import (
    Alternative,
    Calibration,
    ComparisonMethod,
    Contrast,
    LandmarkContrast,
    Method,
    TieMethod,
    Transform,
    Variance,
)
from ...._core.types import Integrand, Span, Values
from ..comparisons import HazardRatio, RmstComparison, SurvivalComparison
from ..results import (
    IntegralResult,
    LogrankResult,
    RmstResult,
    SurvivalEstimate,
)


class TableMethods:
    """The base of `KaplanMeier`, which supplies `_analyse`."""

    def _analyse(self, name: str, arguments: dict[str, Any]) -> Any:
        raise NotImplementedError

    def survival_at(
        self,
        t: Span | Sequence[Span],
        *,
        method: Method = "wald",
        transform: Literal["table"] | Transform = "table",
        level: Literal["table"] | float | None = "table",
    ) -> SurvivalEstimate:
        """Compute `pystats.survival_at` from the table.

        Parameters
        ----------
        t : float, timedelta, str or a sequence
            The time to survive beyond. For durations, a number is in days. A sequence gives a
            result for each, on a new first axis.
        method : {"wald", "el"}
            Wald's test and interval, or the empirical likelihood ratio with Wilks' interval.
        transform : {"log", "linear", "log-log", "logit", "arcsin"}
            The scale on which Wald's interval for the survival is symmetric.
            The default is that of the table.
        level : float or None
            The confidence level. None skips the interval.
            The default is that of the table.

        Returns
        -------
        SurvivalEstimate
            Its `note` is None, or says why a value needs care.
        """
        return cast(SurvivalEstimate, self._analyse("survival_at", locals()))

    def survival_quantile(
        self,
        p: float | Sequence[float] = 0.5,
        *,
        transform: Literal["table"] | Transform = "table",
        level: Literal["table"] | float | None = "table",
    ) -> SurvivalEstimate:
        """Compute `pystats.survival_quantile` from the table.

        Parameters
        ----------
        p : float or a sequence
            The probability of having had the event: 0.5 gives the median. A sequence gives a result
            for each, on a new first axis.
        transform : {"log", "linear", "log-log", "logit", "arcsin"}
            The scale on which Wald's interval for the survival is symmetric.
            The default is that of the table.
        level : float or None
            The confidence level. None skips the interval.
            The default is that of the table.

        Returns
        -------
        SurvivalEstimate
            Its `note` is None, or says why a value needs care.
        """
        return cast(SurvivalEstimate, self._analyse("survival_quantile", locals()))

    def km_integral(
        self,
        g: Integrand,
        *,
        method: Method = "wald",
        calibration: Calibration | None = None,
        variance: Variance = "greenwood",
        null: float | None = None,
        level: Literal["table"] | float | None = "table",
    ) -> IntegralResult:
        """Compute `pystats.km_integral` from the table.

        Parameters
        ----------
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
            The default is that of the table.

        Returns
        -------
        IntegralResult
            Its `note` is None, or says why a value needs care.
        """
        return cast(IntegralResult, self._analyse("km_integral", locals()))

    def km_covariance(self, g: Integrand, h: Integrand) -> Values:
        """Compute `pystats.km_covariance` from the table.

        Parameters
        ----------
        g : callable
            A finite function of the time alone. It takes an array of times, and gives a value for
            each.
        h : callable
            A second function like `g`. It takes an array of times, and gives a value for each.

        Returns
        -------
        float or array_like
            A result for each sample: a float for one, and else in the kind of container that came
            in. A missing result is NaN, or null in Arrow.
        """
        return self._analyse("km_covariance", locals())

    def hazard_integral(
        self, g: Integrand, *, level: Literal["table"] | float | None = "table"
    ) -> SurvivalEstimate:
        """Compute `pystats.hazard_integral` from the table.

        Parameters
        ----------
        g : callable
            A finite function of the time alone. It takes an array of times, and gives a value for
            each.
        level : float or None
            The confidence level. None skips the interval.
            The default is that of the table.

        Returns
        -------
        SurvivalEstimate
            Its `note` is None, or says why a value needs care.
        """
        return cast(SurvivalEstimate, self._analyse("hazard_integral", locals()))

    def rmst(
        self,
        tau: Span | Sequence[Span] | None = None,
        *,
        method: Method = "el",
        calibration: Calibration | None = None,
        variance: Variance = "greenwood",
        null: float | None = None,
        level: Literal["table"] | float | None = "table",
        extend: bool = False,
    ) -> RmstResult:
        """Compute `pystats.rmst` from the table.

        Parameters
        ----------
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
            The default is that of the table.
        extend : bool
            Carry a curve on flat from its last time to `tau`, and do not refuse.

        Returns
        -------
        RmstResult
            Its `note` is None, or says why a value needs care.
        """
        return cast(RmstResult, self._analyse("rmst", locals()))

    def rmst_test(
        self,
        tau: Span | Sequence[Span] | None = None,
        *,
        contrast: Contrast = "difference",
        method: ComparisonMethod = "auto",
        calibration: Calibration | None = None,
        variance: Variance = "greenwood",
        null: float | None = None,
        level: Literal["table"] | float | None = "table",
        alternative: Alternative = "two-sided",
        reference: Any = None,
        each_arm: bool = False,
        extend: bool = False,
        n_resamples: int = 9999,
        seed: int = 0,
    ) -> RmstComparison:
        """Compute `pystats.rmst_test` from the table.

        Parameters
        ----------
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
            The default is that of the table.
        alternative : {"two-sided", "greater", "less"}
            A one-sided test asks whether the contrast is greater, or less, than the null. Its
            interval is open on that side.
        reference : label, optional
            The reference arm: by default the first in sorted or categorical order.
        each_arm : bool
            Give a result for each arm against the reference, however many there are. Without it a
            third arm is refused, except on plain columns in Python.
        extend : bool
            Carry a curve on flat from its last time to `tau`, and do not refuse.
        n_resamples : int
            Shuffles of the permutation test, 1 to 1e7.
        seed : int
            Seeds the shuffles.

        Returns
        -------
        RmstComparison
            `arms` has the reference first. Its `note` is None, or says why a value needs care.
        """
        return cast(RmstComparison, self._analyse("rmst_test", locals()))

    def survival_test(
        self,
        t: Span | Sequence[Span],
        *,
        contrast: LandmarkContrast = "difference",
        null: float | None = None,
        level: Literal["table"] | float | None = "table",
        alternative: Alternative = "two-sided",
        reference: Any = None,
        each_arm: bool = False,
        transform: Literal["table"] | Transform = "table",
    ) -> SurvivalComparison:
        """Compute `pystats.survival_test` from the table.

        Parameters
        ----------
        t : float, timedelta, str or a sequence
            The time to survive beyond. For durations, a number is in days. A sequence gives a
            result for each, on a new first axis.
        contrast : {"difference", "ratio"}
            The other arm's survival minus the reference's, or divided by it.
        null : float, optional
            The value to test. For two arms the default is no effect; otherwise nothing is tested.
        level : float or None
            The confidence level. None skips the interval.
            The default is that of the table.
        alternative : {"two-sided", "greater", "less"}
            A one-sided test asks whether the contrast is greater, or less, than the null. Its
            interval is open on that side.
        reference : label, optional
            The reference arm: by default the first in sorted or categorical order.
        each_arm : bool
            Give a result for each arm against the reference, however many there are. Without it a
            third arm is refused, except on plain columns in Python.
        transform : {"log", "linear", "log-log", "logit", "arcsin"}
            The scale on which the intervals of the single arms are symmetric.
            The default is that of the table.

        Returns
        -------
        SurvivalComparison
            `arms` has the reference first. Its `note` is None, or says why a value needs care.
        """
        return cast(SurvivalComparison, self._analyse("survival_test", locals()))

    def hazard_ratio(
        self,
        *,
        ties: TieMethod = "efron",
        null: float | None = None,
        level: Literal["table"] | float | None = "table",
        alternative: Alternative = "two-sided",
        reference: Any = None,
        each_arm: bool = False,
    ) -> HazardRatio:
        """Compute `pystats.hazard_ratio` from the table.

        Parameters
        ----------
        ties : {"efron", "breslow"}
            The approximation for tied events. Efron's is the default of R, and Breslow's that of
            SAS.
        null : float, optional
            The value to test. For two arms the default is no effect; otherwise nothing is tested.
        level : float or None
            The confidence level. None skips the interval.
            The default is that of the table.
        alternative : {"two-sided", "greater", "less"}
            A one-sided test asks whether the contrast is greater, or less, than the null. Its
            interval is open on that side.
        reference : label, optional
            The reference arm: by default the first in sorted or categorical order.
        each_arm : bool
            Give a result for each arm against the reference, however many there are. Without it a
            third arm is refused, except on plain columns in Python.

        Returns
        -------
        HazardRatio
            `arms` has the reference first. Its `note` is None, or says why a value needs care.
        """
        return cast(HazardRatio, self._analyse("hazard_ratio", locals()))

    def logrank(self, *, rho: float = 0, gamma: float = 0) -> LogrankResult:
        """Compute `pystats.logrank` from the table.

        Parameters
        ----------
        rho : float
            Each event time has the weight S^rho (1 - S)^gamma, with S the pooled curve just before
            it.
        gamma : float
            A positive `rho` stresses early differences, and `gamma` late ones.

        Returns
        -------
        LogrankResult
            Its `note` is None, or says why a value needs care.
        """
        return cast(LogrankResult, self._analyse("logrank", locals()))
