"""Survival analysis of right-censored times.

The typed C functions read fitted curves, and survival.h declares them. By name, a function takes
either the rows or such curves. Each is also a method of `KaplanMeier`.
"""

from __future__ import annotations

from typing import Any

from . import shared
from .model import (
    FLAG,
    INTEGER,
    REAL,
    REQUIRED,
    Code,
    Constant,
    Enum,
    Example,
    Examples,
    Extra,
    Family,
    Field,
    Function,
    Input,
    Kernel,
    Member,
    Option,
    Parameter,
    Returns,
    Struct,
    Type,
    choice,
    fields,
)
from .shared import ESTIMATE, STRICT_NAN_POLICY, WEIGHT_KIND, WEIGHTS

TIME = Input(
    "time",
    "times",
    """Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
    durations are in days.""",
    required=True,
)
EVENT = Input(
    "event", "events", "True or 1 for an event, and False or 0 for a censored row.", required=True
)
GROUP = Input("group", "labels", "Each row's arm: text, categories or numbers.")
ARM = GROUP.but(required=True)
STRATA = Input("strata", "labels", "Labels. Groups are compared only within a stratum.")
ENTRY = Input("entry", "times", "Delayed entry: a row is at risk for entry < t <= time.")
G = Input("g", "integrand", "A finite function of the time alone.", required=True)
H = Input("h", "integrand", "A second function like `g`.", required=True)
CURVES = Input("curves", "curves", "Fitted curves, in place of the rows.")
GROUP_NAMES = Input("group_names", "names", "The text of the labels in `group`, or in `curves`.")
AXIS = Extra(
    "axis", "int | None", "int or None", 0, "The axis of each trial's rows. None flattens."
)

FIT_OPTIONS = Struct(
    "lk_fit_options",
    "fit",
    """The optional inputs of a fit. Each column may be NULL. Weights go up to 1e100, and curves
    with strata serve lk_logrank alone.""",
    (
        *(GROUP, STRATA, WEIGHTS, ENTRY, STRICT_NAN_POLICY),
        Member("int32_t padding", "Never read: older programs may leave anything here."),
        WEIGHT_KIND,
    ),
)

TRANSFORMS = Enum(
    "lk_transform",
    "The scale on which the pointwise interval for the survival S is symmetric.",
    (
        Constant("LK_TRANSFORM_LINEAR", "linear"),
        Constant("LK_TRANSFORM_LOG", "log"),
        Constant("LK_TRANSFORM_LOG_LOG", "log-log", "log(-log S)"),
        Constant("LK_TRANSFORM_LOGIT", "logit"),
        Constant("LK_TRANSFORM_ARCSIN", "arcsin", "arcsin(sqrt(S))"),
    ),
)
METHODS = Enum(
    "lk_test_method",
    "How a test and its interval are found.",
    (
        Constant(
            "LK_TEST_DEFAULT",
            None,
            "Automatic for lk_rmst_test, empirical likelihood for lk_rmst, and else Wald.",
        ),
        Constant("LK_TEST_WALD", "wald"),
        Constant("LK_TEST_EL", "el", "The empirical likelihood ratio, with Wilks' interval."),
        Constant("LK_TEST_PERMUTATION", "permutation", "Studentised; for lk_rmst_test alone."),
        Constant(
            "LK_TEST_AUTO",
            "auto",
            "Empirical likelihood, or the permutation test if an arm has few events.",
        ),
    ),
)
CALIBRATIONS = Enum(
    "lk_calibration",
    "The distribution with which a statistic is compared.",
    (
        Constant("LK_CALIBRATION_DEFAULT", None, "t for empirical likelihood; normal for Wald."),
        Constant("LK_CALIBRATION_NORMAL", "normal", "Chi-square, for empirical likelihood."),
        Constant("LK_CALIBRATION_T", "t", "n - 1, or n0 + n1 - 2, degrees of freedom."),
        Constant("LK_CALIBRATION_WELCH", "welch", "Welch-Satterthwaite, with n - 1 for each arm."),
    ),
)
VARIANCES = Enum(
    "lk_variance",
    "With R at risk and d events, the weight of each event time in an integral's variance.",
    (
        Constant("LK_VARIANCE_GREENWOOD", "greenwood", "d / (R (R - d))"),
        Constant("LK_VARIANCE_SAS", "sas", "Greenwood's times m / (m - 1), for m events to tau."),
        Constant("LK_VARIANCE_AKRITAS", "akritas", "d / (R - d)^2"),
    ),
)
CONTRASTS = Enum(
    "lk_contrast",
    "How the restricted mean of the other arm is compared with that of the reference.",
    (
        Constant("LK_CONTRAST_DIFFERENCE", "difference"),
        Constant("LK_CONTRAST_RATIO", "ratio"),
        Constant("LK_CONTRAST_RMTL_RATIO", "rmtl_ratio", "Of the times lost, tau - RMST."),
    ),
)

LEVEL = shared.LEVEL.but(
    doc="The confidence level. None skips the interval.",
    c_doc="NaN stands for None.",
    nullable=True,
)
NULL = Option(
    "null",
    REAL,
    None,
    "The value to test. For two arms the default is no effect; otherwise nothing is tested.",
)
RHO = Option(
    "rho",
    REAL,
    0,
    "Each event time has the weight S^rho (1 - S)^gamma, with S the pooled curve just before it.",
)
GAMMA = Option(
    "gamma", REAL, 0, "A positive `rho` stresses early differences, and `gamma` late ones."
)
N_RESAMPLES = Option("n_resamples", INTEGER, 9999, "Shuffles of the permutation test, 1 to 1e7.")
SEED = Option("seed", INTEGER, 0, "Seeds the shuffles.")
TRANSFORM = Option(
    "transform",
    choice("Transform", TRANSFORMS, "log linear log-log logit arcsin"),
    "log",
    "The scale on which Wald's interval for the survival is symmetric.",
)
METHOD = Option(
    "method",
    choice("Method", METHODS, "wald el"),
    "wald",
    "Wald's test and interval, or the empirical likelihood ratio with Wilks' interval.",
    c_default="LK_TEST_DEFAULT",
)
COMPARISON_METHOD = METHOD.but(
    type=choice("ComparisonMethod", METHODS),
    default="auto",
    doc="""Wald's test, the empirical likelihood ratio with Wilks' interval, or the studentised
    permutation test. "auto" takes the likelihood, or shuffles if an arm has few events; with
    sampling weights it is Wald's test.""",
)
CALIBRATION = Option(
    "calibration",
    choice("Calibration", CALIBRATIONS),
    None,
    """The distribution of the statistic. The default is "t" for empirical likelihood and "normal"
    for Wald. "welch" uses the Welch-Satterthwaite degrees of freedom.""",
)
VARIANCE = Option(
    "variance",
    choice("Variance", VARIANCES),
    "greenwood",
    """The SAS variance is Greenwood's times m / (m - 1) for m events. Akritas' is the plug-in form
    of the advanced-time variance.""",
)
CONTRAST = Option(
    "contrast",
    choice("Contrast", CONTRASTS),
    "difference",
    """The difference is the other arm's restricted mean minus the reference's, and the ratio is it
    divided by the reference's. "rmtl_ratio" is the ratio of their times lost, tau - RMST.""",
)
EXTEND = Option(
    "extend", FLAG, False, "Carry a curve on flat from its last time to `tau`, and do not refuse."
)
OPTIONS = Struct(
    "lk_survival_options",
    "survival",
    "Each function reads the options that its comment names.",
    (
        *(LEVEL, NULL, RHO, GAMMA),
        Member(
            "int64_t reference", "A row of the curves' `labels`; -1, the default, is the first."
        ),
        *(N_RESAMPLES, SEED),
        Member("const char *const *names", "NULL, or for messages the text of each of `labels`."),
        *(TRANSFORM, METHOD, CALIBRATION, VARIANCE, CONTRAST, EXTEND),
    ),
    defaults=".reference = -1",
)

ELAPSED = Type("lk_elapsed", "lk_read_elapsed", "Span", "float, timedelta or str", unset="{NAN}")
T = Option(
    "t", ELAPSED, REQUIRED, "The time to survive beyond. For durations, a number is in days."
)
TAU = Option(
    "tau",
    ELAPSED,
    None,
    """The horizon: by default the smallest of the arms' last times. For durations, a number is in
    days.""",
)
P = Option("p", REAL, 0.5, "The probability of having had the event: 0.5 gives the median.")
REFERENCE = Option(
    "reference",
    Type("lk_label", "lk_read_label", "Any", "label"),
    None,
    "The reference arm: by default the first in sorted or categorical order.",
)

TESTING = (CALIBRATION, VARIANCE, NULL, LEVEL)
ROW_KEYWORDS = (WEIGHTS, WEIGHT_KIND, ENTRY)
TEST = (*ESTIMATE, *fields("statistic pvalue df"))
NOTE = Field("note", "text")
WITH_NOTE = "Its `note` is None, or says why a value needs care."

FIVE: dict[str, Any] = {"time": [1, 2, 2, 4, 6], "event": [1, 1, 0, 1, 0]}
TWO_ARMS: dict[str, Any] = {
    "time": [1, 2, 2, 4, 6, 2, 3, 5, 6, 8],
    "event": [1, 1, 0, 1, 0, 1, 0, 1, 1, 0],
    "group": Code('["control"] * 5 + ["drug"] * 5'),
}


def survival(
    name: str,
    doc: str,
    *keywords: Parameter,
    then: tuple[Parameter, ...] = (),
    last: tuple[Parameter, ...] = ROW_KEYWORDS,
    check: str = "lk_check_survival",
    **rest: Any,
) -> Function:
    """Declare ``name(time, event, *then, *, *keywords, *last, axis, nan_policy)``."""
    return Function(
        name=name,
        doc=doc,
        shape="records",
        positional=(TIME, EVENT, *then),
        keywords=(*keywords, *last, AXIS, STRICT_NAN_POLICY),
        unlisted=(CURVES, GROUP_NAMES),
        structs=(FIT_OPTIONS, OPTIONS),
        kernel=Kernel(f"lk_build_{name}", check),
        frontends=("python", "polars"),
        python_call="analyse",
        **rest,
    )


TABLE = "time at_risk events censored survival se lower upper cumulative_hazard"
FUNCTIONS = (
    survival(
        "kaplan_meier",
        """Estimate the survival curve of each group.

        Times are tied only when equal, and a row censored at t is at risk at t. The result is a
        table with a row for each distinct time.""",
        GROUP,
        *ROW_KEYWORDS,
        last=(LEVEL, TRANSFORM),
        fields=(*fields(TABLE, listed=True), Field("group", "label", True, only_with="group")),
        returns=Returns("KaplanMeier", "It can be plotted, merged, pickled and analysed further."),
        example=Examples(
            """
            >>> km = ps.kaplan_meier([1, 2, 2, 4, 6], [1, 1, 0, 1, 0])
            >>> km.time, km.survival
            (array([1., 2., 4., 6.]), array([0.8, 0.6, 0.3, 0.3]))
            """,
            """
            >>> trial = pl.DataFrame({"time": [1, 2, 2, 4], "event": [1, 1, 0, 1]})
            >>> table = trial.select(km=pl.col("time").stats.kaplan_meier("event"))
            >>> table.explode("km").unnest("km")["survival"].to_list()
            [0.75, 0.5, 0.0]
            """,
        ),
    ),
    survival(
        "survival_at",
        """Estimate the probability of surviving beyond `t`.

        Past the last time it is NaN, unless the curve has reached 0.""",
        *(METHOD, TRANSFORM, LEVEL),
        then=(T,),
        check="lk_check_survival_at",
        fields=(*ESTIMATE, NOTE),
        returns=Returns("SurvivalEstimate", WITH_NOTE),
        example=Example(0.6, "estimate", 6, **FIVE, t=3),
    ),
    survival(
        "survival_quantile",
        """Estimate the time by which the event has happened with probability `p`.

        It is the first time at which the survival is at most 1 - p, or the middle of a step on
        which it equals that, and NaN if there is none. The limits apply the same rule to the
        pointwise intervals.""",
        *(TRANSFORM, LEVEL),
        then=(P,),
        check="lk_check_survival_quantile",
        fields=(*ESTIMATE, NOTE),
        returns=Returns("SurvivalEstimate", WITH_NOTE),
        example=Example(4.0, "estimate", **FIVE),
    ),
    survival(
        "km_integral",
        """Estimate the mean of g(T) under the Kaplan-Meier curve.

        The largest time counts as an event. The variance is by the advanced-time transform.""",
        METHOD,
        *TESTING,
        then=(G,),
        fields=(*TEST, Field("information"), *fields("time least_favorable", listed=True), NOTE),
        returns=Returns("IntegralResult", WITH_NOTE),
        example=Example(16.6, "estimate", 6, **FIVE, g=Code("lambda t: t**2")),
    ),
    survival(
        "km_covariance",
        """Estimate the covariance of the `km_integral`s of `g` and `h`.

        It is Greenwood's, so with h = g it is the square of that integral's standard error.""",
        then=(G, H),
        example=Example(0.788, digits=6, **FIVE, g=Code("lambda t: t"), h=Code("lambda t: t")),
    ),
    survival(
        "hazard_integral",
        """Integrate `g` against the Nelson-Aalen cumulative hazard.

        With d events among R at risk, it is the sum of g d / R, with variance the sum of
        g^2 d / R^2.""",
        LEVEL,
        then=(G,),
        fields=(*ESTIMATE, NOTE),
        returns=Returns("SurvivalEstimate", WITH_NOTE),
        example=Example(0.45, "estimate", **FIVE, g=Code("lambda t: t <= 2")),
    ),
    survival(
        "rmst",
        """Estimate the restricted mean survival time: the area under the curve up to `tau`.

        A `tau` past the last time is refused, unless the curve has reached 0 or `extend` is set. A
        `null` that no curve on these event times can meet has an infinite statistic and p = 0.
        With sampling weights the method is always Wald's.""",
        METHOD.but(default="el"),
        *TESTING,
        EXTEND,
        then=(TAU,),
        check="lk_check_rmst",
        fields=(*TEST, Field("tau"), NOTE),
        returns=Returns("RmstResult", WITH_NOTE),
        example=Example(3.3, "estimate", 6, **FIVE, tau=5),
    ),
    survival(
        "rmst_test",
        """Compare the restricted mean survival times of two arms.

        The default keeps its level in small trials and with rare events, where Wald's test does
        not, and `note` says if it had to shuffle. ``method="wald"`` gives the answers of R's
        survRM2. Wald's and the permutation test take ratios on the log scale.""",
        CONTRAST,
        COMPARISON_METHOD,
        *TESTING,
        *(REFERENCE, EXTEND, N_RESAMPLES, SEED),
        then=(ARM, TAU),
        check="lk_check_rmst_test",
        fields=(
            *TEST,
            Field("tau"),
            Field("arms/group", "label", listed=True),
            *(
                Field(f"arms/{n}", listed=True)
                for n in ["n", "events", "estimate", "se", "lower", "upper"]
            ),
            NOTE,
        ),
        returns=Returns("RmstComparison", f"`arms` has the reference first. {WITH_NOTE}"),
        example=Example(1.333, "estimate", 3, **TWO_ARMS, tau=6),
    ),
    survival(
        "logrank",
        """Test whether two or more groups have the same hazard.

        It uses the hypergeometric variance, as R's survdiff does. Counts must be whole. With
        sampling weights it is the robust score test.""",
        *(STRATA, RHO, GAMMA),
        then=(ARM,),
        fields=(
            *fields("statistic pvalue df"),
            Field("group", "label", listed=True),
            *fields("n observed expected", listed=True),
            NOTE,
        ),
        returns=Returns("LogrankResult", WITH_NOTE),
        example=Example(1.0, "df", **TWO_ARMS),
    ),
)

FAMILY = Family(
    "survival",
    "Survival analysis of right-censored times.",
    (FIT_OPTIONS, TRANSFORMS, METHODS, CALIBRATIONS, VARIANCES, CONTRASTS, OPTIONS),
    FUNCTIONS,
    """
    from .._stats.survival.results import (
        IntegralResult, LogrankResult, RmstComparison, RmstResult, SurvivalEstimate
    )
    from .._stats.survival.table import KaplanMeier, analyse
    """,
)
