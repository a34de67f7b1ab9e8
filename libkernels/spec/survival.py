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
STRATA = Input(
    "strata",
    "labels",
    "Labels, in one column or several. Groups are compared only within a stratum.",
    several=True,
)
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
    with strata serve only the comparisons of groups.""",
    (
        *(
            GROUP,
            STRATA.but(doc="Labels. Groups are compared only within a stratum."),
            WEIGHTS,
            ENTRY,
            STRICT_NAN_POLICY,
        ),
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

ALTERNATIVES = Enum(
    "lk_alternative",
    "The side of the null on which a contrast is suspected to lie.",
    (
        Constant("LK_ALTERNATIVE_TWO_SIDED", "two-sided"),
        Constant("LK_ALTERNATIVE_GREATER", "greater"),
        Constant("LK_ALTERNATIVE_LESS", "less"),
    ),
)
TIE_METHODS = Enum(
    "lk_tie_method",
    "How Cox's partial likelihood deals with events at the same time.",
    (Constant("LK_TIES_EFRON", "efron"), Constant("LK_TIES_BRESLOW", "breslow")),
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
ALTERNATIVE = Option(
    "alternative",
    choice("Alternative", ALTERNATIVES),
    "two-sided",
    """A one-sided test asks whether the contrast is greater, or less, than the null. Its interval
    is open on that side.""",
)
TIES = Option(
    "ties",
    choice("TieMethod", TIE_METHODS),
    "efron",
    "The approximation for tied events. Efron's is the default of R, and Breslow's that of SAS.",
)
EACH_ARM = Option(
    "each_arm",
    FLAG,
    False,
    """Give a result for each arm against the reference, however many there are. Without it a third
    arm is refused, except on plain columns in Python.""",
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
        *(ALTERNATIVE, TIES, EACH_ARM),
    ),
    defaults=".reference = -1",
)

ELAPSED = Type(
    "lk_times", "lk_read_elapsed", "Span | Sequence[Span]", "float, timedelta, str or a sequence"
)
LABEL = Type("lk_label", "lk_read_label", "Any", "label")
SEVERAL = "A sequence gives a result for each, on a new first axis."
T = Option(
    "t",
    ELAPSED,
    REQUIRED,
    f"The time to survive beyond. For durations, a number is in days. {SEVERAL}",
    member="times",
)
HORIZON = """The horizon: by default the smallest of the arms' last times. For durations, a number
    is in days."""
TAU = Option("tau", ELAPSED, None, f"{HORIZON} {SEVERAL}", member="times")
P = Option(
    "p",
    Type("lk_times", "lk_read_probabilities", "float | Sequence[float]", "float or a sequence"),
    0.5,
    f"The probability of having had the event: 0.5 gives the median. {SEVERAL}",
    member="times",
)
REFERENCE = Option(
    "reference",
    LABEL,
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
    of_rows: dict[str, Any] = {"positional": (TIME, EVENT, *then), "python_call": "analyse"}
    of_rows["unlisted"] = (CURVES, GROUP_NAMES)
    return Function(
        name=name,
        doc=doc,
        shape="records",
        keywords=(*keywords, *last, AXIS, STRICT_NAN_POLICY),
        structs=(FIT_OPTIONS, OPTIONS),
        kernel=Kernel(f"lk_build_{name}", check),
        frontends=("python", "polars"),
        **of_rows | rest,
    )


def comparison_fields(of_arms: str, *own: Field) -> tuple[Field, ...]:
    """Declare the fields of a test of one arm against the reference."""
    return (
        Field("group", "label", only_if="lk_compares_each_arm"),
        *TEST,
        Field("holm_pvalue", only_if="lk_compares_each_arm"),
        *own,
        Field("arms/group", "label", listed=True),
        *(Field(f"arms/{name}", listed=True) for name in of_arms.split()),
        NOTE,
    )


FOR_TIMES = "if `t` is a sequence, and only then has that field"
FOR_HORIZONS = "if `tau` is a sequence"
FOR_ARMS = "with `each_arm`, which alone adds `group` and `holm_pvalue`"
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
        polars_rows=FOR_TIMES,
        fields=(Field("t", only_if="lk_has_several_times"), *ESTIMATE, NOTE),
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
        polars_rows="if `p` is a sequence, and only then has that field",
        fields=(Field("p", only_if="lk_has_several_times"), *ESTIMATE, NOTE),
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
        polars_rows=FOR_HORIZONS,
        fields=(*TEST, Field("tau"), NOTE),
        returns=Returns("RmstResult", WITH_NOTE),
        example=Example(3.3, "estimate", 6, **FIVE, tau=5),
    ),
    survival(
        "rmst_test",
        """Compare the restricted mean survival times of arms with that of a reference.

        The default keeps its level in small trials and with rare events, where Wald's test does
        not, and `note` says if it had to shuffle. ``method="wald"`` gives the answers of R's
        survRM2. Wald's and the permutation test take ratios on the log scale. With strata, each
        arm's means are averaged over them by their sizes, and the test is Wald's.""",
        CONTRAST,
        COMPARISON_METHOD,
        *TESTING,
        *(ALTERNATIVE, REFERENCE, EACH_ARM, STRATA, EXTEND, N_RESAMPLES, SEED),
        then=(ARM, TAU),
        check="lk_check_rmst_test",
        polars_rows=f"if `tau` is a sequence or {FOR_ARMS}",
        fields=comparison_fields("n events estimate se lower upper", Field("tau")),
        returns=Returns("RmstComparison", f"`arms` has the reference first. {WITH_NOTE}"),
        example=Example(1.333, "estimate", 3, **TWO_ARMS, tau=6),
    ),
    survival(
        "survival_test",
        """Compare the probabilities of surviving beyond `t` of arms with that of a reference.

        The test is Wald's, for a ratio on the log scale. With strata, each arm's survival is
        averaged over them by their sizes. Past an arm's last time the result is NaN.""",
        CONTRAST.but(
            type=choice("LandmarkContrast", CONTRASTS, "difference ratio"),
            doc="The other arm's survival minus the reference's, or divided by it.",
        ),
        *(NULL, LEVEL, ALTERNATIVE, REFERENCE, EACH_ARM, STRATA),
        TRANSFORM.but(doc="The scale on which the intervals of the single arms are symmetric."),
        then=(ARM, T),
        check="lk_check_survival_test",
        polars_rows=f"if `t` is a sequence or {FOR_ARMS}",
        fields=comparison_fields("n events estimate se lower upper", Field("t")),
        returns=Returns("SurvivalComparison", f"`arms` has the reference first. {WITH_NOTE}"),
        example=Example(0.2, "estimate", 6, **TWO_ARMS, t=3),
    ),
    survival(
        "hazard_ratio",
        """Estimate the hazard ratios of arms against a reference, by Cox's model.

        One model holds all arms, with a baseline hazard for each stratum. The test and the interval
        are Wald's, on the log scale, and `se` is that of the ratio itself.""",
        *(TIES, NULL, LEVEL, ALTERNATIVE, REFERENCE, EACH_ARM, STRATA),
        then=(ARM,),
        check="lk_check_hazard_ratio",
        polars_rows=FOR_ARMS,
        fields=comparison_fields("n events"),
        returns=Returns("HazardRatio", f"`arms` has the reference first. {WITH_NOTE}"),
        example=Example(0.64, "estimate", 2, **TWO_ARMS),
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

METHODS_OF_TABLE = FUNCTIONS[1:]

COVARIATES = Input(
    "covariates",
    "labels",
    """Up to 50 columns. Text and categories get a term for each level but the first. In Python they
    are a frame, a dict of columns, one column, or an array with one more axis than `time`.""",
    required=True,
    several=True,
)
COVARIATE_NAMES = Input(
    "covariates_names", "names", "The text of the levels of a categorical covariate.", several=True
)
REGRESSION = survival(
    "rmst_regression",
    """Regress the survival time, cut off at `tau`, on the arm and on covariates.

    The arm's term is the contrast of restricted means adjusted for the covariates, as R's survRM2
    gives it (Tian, Zhao and Wei 2014). Censoring may depend on the arm, but not on the
    covariates.""",
    GROUP,
    CONTRAST.but(
        doc="""The model is linear in the restricted mean, in its logarithm, or in the logarithm of
        the time lost. The terms of the two ratios are on that log scale."""
    ),
    *(LEVEL, REFERENCE),
    then=(
        COVARIATES,
        TAU.but(
            type=Type("lk_times", "lk_read_elapsed", "Span", "float, timedelta or str"), doc=HORIZON
        ),
    ),
    last=(WEIGHTS, WEIGHT_KIND, ENTRY.but(doc="Refused: the method has no delayed entry.")),
    unlisted=(GROUP_NAMES, COVARIATE_NAMES),
    check="lk_check_rmst_regression",
    polars_rows="with one for each term",
    fields=(Field("term", "text"), *TEST, Field("tau"), NOTE),
    returns=Returns(
        "RmstRegression", f"The `terms` are the intercept, the arms and the covariates. {WITH_NOTE}"
    ),
    example=Examples(
        """
        >>> time, covariates = [1, 2, 3, 4, 5, 6], {"dose": [0, 0, 1, 1, 2, 2]}
        >>> fit = ps.rmst_regression(time, [1] * 6, covariates, 6)
        >>> fit.terms, fit.estimate.round(6).tolist()
        (['intercept', 'dose'], [1.5, 2.0])
        """,
        """
        >>> trial = pl.DataFrame({"time": range(1, 7), "event": 1, "dose": [0, 0, 1, 1, 2, 2]})
        >>> fit = trial.select(pl.col("time").stats.rmst_regression("event", ["dose"], 6))
        >>> fit.explode("time").unnest("time").select("term", pl.col("estimate").round(6)).rows()
        [('intercept', 1.5), ('dose', 2.0)]
        """,
    ),
)

CAUSE = Input(
    "cause",
    "labels",
    "The cause of each row's event, or the label `censored`: text, categories or numbers.",
    required=True,
)
CAUSE_NAMES = Input("cause_names", "names", "The text of the labels in `cause`, or in `curves`.")
CENSORED = Option(
    "censored", LABEL, 0, "The label of censored rows, or None if there are none.", nullable=True
)
OF = Option("of", LABEL, 1, "The label of the cause.")
OF_INCIDENCE = TRANSFORM.but(doc="The scale on which Wald's interval is symmetric.")
FIVE_CAUSES: dict[str, Any] = {"time": [1, 2, 3, 4, 6], "cause": [1, 2, 0, 1, 0]}


def competing(
    name: str, doc: str, *keywords: Parameter, then: tuple[Parameter, ...] = (), **rest: Any
) -> Function:
    """Declare ``name(time, cause, *then, *, *keywords, weights, ...)``."""
    unlisted = (CURVES, GROUP_NAMES, CAUSE_NAMES)
    return survival(
        name, doc, *keywords, positional=(TIME, CAUSE, *then), unlisted=unlisted, **rest
    )


COMPETING_RISKS = (
    competing(
        "cumulative_incidence",
        """Estimate the probability of an event of each cause over time, with competing risks.

        It is Aalen and Johansen's estimate, with the infinitesimal jackknife's standard error. The
        table has a row for each time at which a cause occurs, and for its group's last time.""",
        *(GROUP, CENSORED, LEVEL, OF_INCIDENCE),
        python_call="tabulate_causes",
        fields=(
            *fields("time at_risk events incidence se lower upper", listed=True),
            Field("cause", "label", True),
            Field("group", "label", True, only_with="group"),
        ),
        returns=Returns("Incidence", "It can be plotted, merged, pickled and analysed further."),
        example=Examples(
            """
            >>> table = ps.cumulative_incidence([1, 2, 3, 4], [1, 2, 0, 1])
            >>> table.cause.tolist(), table.incidence.tolist()
            ([1, 1, 2, 2], [0.25, 0.75, 0.25, 0.25])
            """,
            """
            >>> trial = pl.DataFrame({"time": [1, 2, 3, 4], "cause": [1, 2, 0, 1]})
            >>> table = trial.select(rows=pl.col("time").stats.cumulative_incidence("cause"))
            >>> table.explode("rows").unnest("rows")["incidence"].to_list()
            [0.25, 0.75, 0.25, 0.25]
            """,
        ),
    ),
    competing(
        "incidence_at",
        """Estimate the probability of an event of one cause by `t`, with competing risks.

        Past the last time it is NaN, unless nobody is left without an event.""",
        *(OF, CENSORED, LEVEL, OF_INCIDENCE),
        then=(T.but(doc=f"The time. For durations, a number is in days. {SEVERAL}"),),
        check="lk_check_survival_at",
        polars_rows=FOR_TIMES,
        fields=(Field("t", only_if="lk_has_several_times"), *ESTIMATE, NOTE),
        returns=Returns("SurvivalEstimate", WITH_NOTE),
        example=Example(0.5, "estimate", 6, **FIVE_CAUSES, t=5),
    ),
    competing(
        "time_lost",
        """Estimate the mean time lost to one cause up to `tau`: the area under its incidence.

        The times lost to all causes and the restricted mean add up to `tau`. One past the last time
        is refused, unless nobody is left without an event or `extend` is set.""",
        *(OF, CENSORED, LEVEL, EXTEND),
        then=(TAU,),
        check="lk_check_rmst",
        polars_rows=FOR_HORIZONS,
        fields=(*ESTIMATE, Field("tau"), NOTE),
        returns=Returns("TimeLost", WITH_NOTE),
        example=Example(1.1, "estimate", 6, **FIVE_CAUSES, tau=5),
    ),
)

FAMILY = Family(
    "survival",
    "Survival analysis of right-censored times.",
    (
        *(FIT_OPTIONS, TRANSFORMS, METHODS, CALIBRATIONS, VARIANCES, CONTRASTS),
        *(ALTERNATIVES, TIE_METHODS, OPTIONS),
    ),
    (*FUNCTIONS, REGRESSION, *COMPETING_RISKS),
    """
    from .._stats.survival.comparisons import HazardRatio, RmstComparison, SurvivalComparison
    from .._stats.survival.incidence import Incidence, tabulate_causes
    from .._stats.survival.results import (
        IntegralResult, LogrankResult, RmstRegression, RmstResult, SurvivalEstimate, TimeLost
    )
    from .._stats.survival.table import KaplanMeier, analyse
    """,
)
