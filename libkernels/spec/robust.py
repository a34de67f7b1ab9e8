"""Robust location and scale: of whole samples, with intervals, and over moving windows."""

from __future__ import annotations

from typing import Any

from . import shared
from .model import (
    FLAG,
    INTEGER,
    REAL,
    Constant,
    Enum,
    Example,
    Family,
    Field,
    Function,
    Kernel,
    Option,
    Parameter,
    Returns,
    Struct,
    Type,
    choice,
    fields,
)
from .shared import ESTIMATE, NAN_POLICY, QUANTILES

MEMBERS = "sd_c4 gmd mad_scaled iqr_scaled sn qn rob_scale"
ESTIMATORS = Enum(
    "lk_estimator",
    """The seven from LK_ESTIMATOR_SD_C4 to LK_ESTIMATOR_ROB_SCALE are the members of the ensemble.
    For a location, LK_ESTIMATOR_AUTO is LK_ESTIMATOR_ROB_LOC.""",
    tuple(
        Constant(f"LK_ESTIMATOR_{word.upper()}", word)
        for word in f"auto ensemble {MEMBERS} adm rob_loc median".split()
    ),
)
FALLBACKS = Enum(
    "lk_fallback",
    "What lk_rob_scale gives when its equation has no root.",
    (Constant("LK_FALLBACK_ADM", "adm"), Constant("LK_FALLBACK_NAN", "nan")),
)

CONSTANT = Option(
    "constant",
    REAL,
    None,
    "The multiplier. The default makes the result estimate the std of normal data.",
)
KNOWN_CENTER = Option("center", REAL, None, "A known center, in place of the median.")
LOC = Option("loc", REAL, None, "A known center for `rob_scale`, in place of the median.")
SCALE = Option("scale", REAL, None, "A known scale for `rob_loc`, in place of `mad_scaled`.")
IMPLOSION_BOUND = Option(
    "implosion_bound",
    REAL,
    0.0,
    "Fall back also if `mad_scaled` is no more than this, in the units of the data.",
)
TOL = Option("tol", REAL, 1.49e-8, "Stop after a Newton step this small, in units of the scale.")
MAX_ITER = Option("max_iter", INTEGER, 80, "The most Newton steps, 1 to 10,000.")
UNCORRECTED = Option(
    "finite_correction",
    FLAG,
    False,
    "Multiply also by the factor that removes the bias in normal samples of this size.",
    c_default="-1",
    c_doc="-1 does so for Qn and Sn only.",
)
CORRECTED = UNCORRECTED.but(default=True)
FALLBACK = Option(
    "fallback",
    choice("Fallback", FALLBACKS),
    "adm",
    "The result where there is no root. One outlier ruins `adm`.",
)
WEIGHTS = shared.WEIGHTS.but(
    doc="""For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
    `weight_kind` sampling weights. A row of weight 0 is left out."""
)
WEIGHT_KIND = shared.WEIGHT_KIND.but(
    doc="""Counts, the default, give exactly the result of the repeated rows. With sampling weights
    (survey, area, volume), whose scale has no effect, a quantile is the first value at which the
    share of the weight reaches q, or the middle of two values if the share there is exactly q."""
)
WEIGHTED = (WEIGHTS, WEIGHT_KIND)
OPTIONS = Struct(
    "lk_robust_options",
    "robust",
    "The options of the estimators, whole or rolling. Each reads those that apply to it.",
    (
        *(CONSTANT, KNOWN_CENTER, LOC, SCALE, IMPLOSION_BOUND, TOL, MAX_ITER),
        *(UNCORRECTED, FALLBACK, NAN_POLICY, *WEIGHTED),
    ),
)
OF_ROB_LOC = (SCALE, MAX_ITER, TOL)
OF_ROB_SCALE = (LOC, FALLBACK, IMPLOSION_BOUND, UNCORRECTED, MAX_ITER, TOL)

ESTIMATOR_SET = "stats/robust/estimator_set.h"
SPIKED = [1, 2, 4, 7, 1000]


def estimator(name: str, doc: str, *keywords: Parameter, **rest: Any) -> Function:
    """Declare the estimator LK_ESTIMATOR_NAME of whole samples."""
    return shared.reduction(
        name,
        doc,
        *keywords,
        structs=(OPTIONS,),
        kernel=Kernel("lk_run_estimators", "lk_check_estimators", ESTIMATOR_SET),
        variant=f"LK_ESTIMATOR_{name.upper()}",
        **rest,
    )


def rolling(name: str, cost: str, *keywords: Parameter, **rest: Any) -> Function:
    """Declare the same over moving windows."""
    return shared.rolling(
        f"rolling_{name}",
        f"Compute `{name}` of each window.\n\nA row costs {cost}",
        *keywords,
        structs=(OPTIONS,),
        kernel=Kernel("lk_run_rolling_estimators", "lk_check_estimators", ESTIMATOR_SET),
        variant=f"LK_ESTIMATOR_{name.upper()}",
        **rest,
    )


REDUCTIONS = (
    estimator(
        "median",
        """Compute the median.

        It survives 50% outliers, and has 64% of the mean's efficiency on normal data. It takes O(n)
        time.""",
        *WEIGHTED,
        example=Example(3.0, x=[1, 2, 4, 1000]),
    ),
    estimator(
        "quantile",
        """Compute exact quantiles.

        They are interpolated linearly at the rank (n - 1) q, as NumPy does by default. One takes
        O(n) time.""",
        *WEIGHTED,
        then=(QUANTILES,),
        example=Example(12.0, x=[1, 2, 4, 8, 16], q=0.875),
    ),
    estimator(
        "trimmed_mean",
        """Compute the mean without the least and the greatest values.

        It drops ``floor(proportion * n)`` values at each end, and survives that many outliers. It
        takes O(n) time.""",
        then=(
            Option(
                "proportion", REAL, 0.1, "How much to drop at each end: 0 or more, and below 0.5."
            ),
        ),
        example=Example(4.0, x=[1, 2, 3, 7, 1000], proportion=0.2),
    ),
    estimator(
        "sd_c4",
        """Estimate scale by the standard deviation over c4(n), which makes it unbiased.

        It is the most efficient scale on normal data, and one outlier ruins it. It takes O(n)
        time.""",
        example=Example(1.1284, digits=4, x=[1, 2, 3]),
    ),
    estimator(
        "gmd",
        """Estimate scale by Gini's mean difference: the mean distance between two values.

        The multiplier is sqrt(pi) / 2. It is 98% efficient on normal data. It is sometimes said to
        resist 29% outliers, but one outlier ruins it: use `qn` if there may be any. It takes
        O(n log n) time, and n doubles of scratch.""",
        CONSTANT,
        example=Example(4.0, x=[1, 2, 7], constant=1),
    ),
    estimator(
        "adm",
        """Estimate scale by the mean distance from the median.

        The multiplier is sqrt(pi / 2). It is 88% efficient on normal data, and one outlier ruins
        it. It takes O(n) time.""",
        KNOWN_CENTER,
        CONSTANT,
        UNCORRECTED,
        example=Example(2.0, x=[1, 2, 7], constant=1),
    ),
    estimator(
        "mad_scaled",
        """Estimate scale by the median distance from the median.

        The multiplier is 1.4826. It survives 50% outliers and is 37% efficient on normal data. It
        is 0 if more than half of the values are equal. It takes O(n) time.""",
        KNOWN_CENTER,
        CONSTANT,
        UNCORRECTED,
        *WEIGHTED,
        example=Example(3.0, x=SPIKED, constant=1),
    ),
    estimator(
        "iqr_scaled",
        """Estimate scale by the distance between the quartiles.

        The multiplier is 0.7413. It survives 25% outliers and is 37% efficient on normal data. It
        takes O(n) time.""",
        CONSTANT,
        UNCORRECTED,
        *WEIGHTED,
        example=Example(5.0, x=SPIKED, constant=1),
    ),
    estimator(
        "qn",
        """Estimate scale by Rousseeuw and Croux's Qn: about the first quartile of all distances.

        It is 2.2191 times the h (h - 1) / 2-th smallest distance between two values, where
        h = floor(n / 2) + 1. It survives 50% outliers, is 82% efficient on normal data, and does
        not assume symmetry. It is 0 if a quarter of all pairs are ties, as on coarsely rounded
        data. It takes O(n log n) time and 1.5 n doubles of scratch, and refuses more than 2^32
        values, whose pairs cannot be counted.""",
        CONSTANT,
        CORRECTED,
        example=Example(5.6197, digits=4, x=SPIKED),
    ),
    estimator(
        "sn",
        """Estimate scale by Rousseeuw and Croux's Sn: the median of each value's median distance.

        It is 1.1926 times the low median, over the values, of the high median of a value's
        distances to all. It survives 50% outliers, is 58% efficient on normal data, and does not
        assume symmetry. It takes O(n log n) time, and 2 n doubles of scratch.""",
        CONSTANT,
        CORRECTED,
        example=Example(4.8249, digits=4, x=SPIKED),
    ),
    estimator(
        "rob_loc",
        """Estimate location by the logistic M-estimator, which is made for very small samples.

        It is the root t of ``sum(tanh((x - t) / (2 * s))) = 0``, where s is `mad_scaled`. It
        survives 50% outliers and is 98% efficient on normal data. It is the median if s is 0 or
        there are fewer than 4 values (3 with `scale`). It takes O(n) time.""",
        *OF_ROB_LOC,
        example=Example(5.8979, digits=4, x=SPIKED),
    ),
    estimator(
        "rob_scale",
        """Estimate scale by the logistic M-estimator, which is made for very small samples.

        It is the root s of ``mean(tanh((x - m) / (0.7479 * s)) ** 2) = 1 / 2``, where m is the
        median. It survives 50% outliers and is 55% efficient on normal data. It is `mad_scaled` if
        there are fewer than 4 values (3 with `loc`). If half of the values equal m there is no
        root, and it is the `fallback`. It takes O(n) time.""",
        *OF_ROB_SCALE,
        example=Example(4.0106, digits=4, x=SPIKED),
    ),
)

INTERVALS = Enum(
    "lk_interval",
    "How a confidence interval is found.",
    (
        Constant(
            "LK_INTERVAL_PIVOTAL",
            "pivotal",
            """Exact for normal data. Up to n = 200 it inverts a simulation, which the process
            remembers for each n and level.""",
        ),
        Constant("LK_INTERVAL_ANALYTICAL", "analytical", "From the variance in large samples."),
        Constant("LK_INTERVAL_PERCENTILE", "percentile", "From the bootstrap."),
        Constant("LK_INTERVAL_BCA", "bca", "The same, corrected for bias and skew."),
        Constant(
            "LK_INTERVAL_AUTO",
            "auto",
            "Pivotal and, from 20 values, widened to hold one that assumes no distribution.",
        ),
    ),
)
LEVEL = shared.LEVEL.but(
    doc="The confidence level, between 0 and 1; at most 0.9999 for auto and pivotal intervals."
)
BREAKDOWN = Option(
    "breakdown",
    REAL,
    0.0,
    """The proportion of outliers to survive, 0 to 0.5. Above 0, the ensemble keeps only the members
    that do, and ``"auto"`` uses `qn` in place of `gmd`.""",
)
THRESHOLD = Option(
    "threshold", INTEGER, 20, '``"auto"`` uses the ensemble on fewer values than this.'
)
N_BOOT = Option("n_boot", INTEGER, 200, "The number of bootstrap resamples, 2 to 10,000,000.")
SEED = Option(
    "seed",
    Type("int64_t", "lk_read_bootstrap_seed", 'int | Literal["robscale"]', 'int or "robscale"'),
    0,
    """Picks the resamples: 0 or more. ``"robscale"`` draws them as that R package does, and the
    result then depends on the order of the values.""",
    c_doc="-1 stands for that.",
)
SCALE_METHOD = Option(
    "method",
    choice("ScaleMethod", ESTIMATORS, f"auto ensemble {MEMBERS} adm"),
    "auto",
    'The estimator. ``"auto"`` chooses by the size of the sample.',
)
LOCATION_METHOD = SCALE_METHOD.but(
    type=choice("LocationMethod", ESTIMATORS, "rob_loc median"),
    default="rob_loc",
    doc="The estimator.",
)
INTERVAL = Option(
    "interval",
    choice("Interval", INTERVALS),
    "auto",
    """``"pivotal"`` is exact for normal data, and ``"analytical"`` for large normal samples.
    ``"percentile"`` and ``"bca"`` are the bootstrap's. ``"auto"`` is pivotal and, from 20 values,
    widened to hold an interval that assumes no distribution.""",
)
INTERVAL_OPTIONS = Struct(
    "lk_interval_options",
    "interval",
    "The options of the ensemble and the intervals. Estimators run with their own defaults.",
    (LEVEL, BREAKDOWN, THRESHOLD, N_BOOT, SEED, SCALE_METHOD, INTERVAL, NAN_POLICY),
)
COMPONENT = "estimate weight analytical_lower analytical_upper bootstrap_lower bootstrap_upper"
COMPONENTS = tuple(
    Field(f"components/{member}/{part}", only_if="lk_uses_components")
    for member in MEMBERS.split()
    for part in COMPONENT.split()
)
INTERVAL_KERNEL = Kernel("lk_run_intervals", "lk_check_intervals", "stats/robust/intervals.h")
READINGS = [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]
WHICH_SE = """`se` is the bootstrap's for its intervals, and otherwise that of large normal samples.
Where ``"auto"`` takes in two intervals, it is the greater of their standard errors."""

WITH_INTERVALS = (
    shared.reduction(
        "scale_robust",
        """Estimate scale by a method that suits the size of the sample.

        Small samples get an ensemble: the mean of `sd_c4`, `gmd`, `mad_scaled`, `iqr_scaled`, `sn`,
        `qn` and `rob_scale`, each weighted by the inverse variance of its positive bootstrap
        replicates. That takes `n_boot` times as long as they do. Larger samples get `gmd`. One
        outlier ruins `gmd`, so pass ``breakdown=0.5`` if there may be any. It warns if outliers
        drive the result, or if ties make it 0.""",
        *(SCALE_METHOD, THRESHOLD, BREAKDOWN, N_BOOT, SEED),
        structs=(INTERVAL_OPTIONS,),
        kernel=INTERVAL_KERNEL,
        variant="LK_GOAL_SCALE",
        example=Example(0.59, digits=2, x=READINGS, breakdown=0.5),
    ),
    shared.reduction(
        "scale_interval",
        """Estimate scale as `scale_robust` does, with a confidence interval.

        The default interval holds its level on normal data at any size and, from 20 values, nearly
        so on skewed and heavy-tailed data. That of `sd_c4` cannot on heavy tails, and warns of
        them. Bootstrap intervals are far too short in small samples, and warn there.""",
        *(LEVEL, INTERVAL, THRESHOLD, BREAKDOWN, N_BOOT, SEED),
        then=(SCALE_METHOD,),
        structs=(INTERVAL_OPTIONS,),
        fields=ESTIMATE + COMPONENTS,
        kernel=INTERVAL_KERNEL,
        variant="LK_GOAL_SCALE_INTERVAL",
        returns=Returns("ScaleEstimate", WHICH_SE, "scale_estimate"),
        example=Example(0.787, "upper", 3, x=[1.2, 0.8, 1.5, 0.9, 1.1], method="sd_c4"),
        frontends=("python", "polars"),  # In C it has a second output, for the components.
    ),
    shared.reduction(
        "location_interval",
        """Estimate location, with a confidence interval.

        The default interval holds its level on normal data at any size and, from 20 values, on
        skewed and heavy-tailed data. It warns if ties leave it no width.""",
        *(LEVEL, INTERVAL, N_BOOT, SEED),
        then=(LOCATION_METHOD,),
        structs=(INTERVAL_OPTIONS,),
        fields=ESTIMATE,
        kernel=INTERVAL_KERNEL,
        variant="LK_GOAL_LOCATION_INTERVAL",
        returns=Returns("Estimate", WHICH_SE, "Estimate"),
        example=Example(3.8, "upper", 1, x=READINGS),
    ),
)


def of_series(*gives: float, **options: Any) -> Example:
    """Make the example of a rolling estimator from the results of its full windows."""
    window = 6 - len(gives)
    results = [None] * (window - 1) + list(gives)
    return Example(results, digits=2, x=[1, 2, 7, 100, 4], window=window, **options)


QUICK, LINEAR = "O(log window).", "O(window)."
FRAGILE = "O(window). One outlier ruins every window that holds it."
ROLLING = (
    rolling("median", QUICK, *WEIGHTED, example=of_series(2.0, 7.0, 7.0)),
    rolling(
        "quantile", QUICK, *WEIGHTED, then=(QUANTILES,), example=of_series(1.5, 4.5, 5.5, q=0.25)
    ),
    rolling(
        "mad_scaled", QUICK, CONSTANT, UNCORRECTED, example=of_series(1.0, 5.0, 3.0, constant=1)
    ),
    rolling(
        "iqr_scaled", QUICK, CONSTANT, UNCORRECTED, example=of_series(3.0, 49.0, 48.0, constant=1)
    ),
    rolling("adm", FRAGILE, CONSTANT, UNCORRECTED, example=of_series(2.0, 32.67, 32.0, constant=1)),
    rolling("gmd", FRAGILE, CONSTANT, example=of_series(4.0, 65.33, 64.0, constant=1)),
    rolling("qn", LINEAR, CONSTANT, CORRECTED, example=of_series(2.21, 11.03, 6.62)),
    rolling("sn", LINEAR, CONSTANT, CORRECTED, example=of_series(2.21, 11.03, 6.62)),
    rolling("rob_loc", LINEAR, *OF_ROB_LOC, example=of_series(6.64, 7.08)),
    rolling("rob_scale", LINEAR, *OF_ROB_SCALE, example=of_series(5.75, 4.34)),
)

HAMPEL_WINDOW: dict[str, Parameter] = {
    "center": shared.CENTER.but(default=True),
    "min_samples": shared.MIN_SAMPLES.but(
        default=1, doc="Fewer rows that are not missing give a missing median and scale."
    ),
}
HAMPEL = Function(
    name="hampel",
    doc="""Flag the values that are far from their window's median, and replace them by it.

    A value is an outlier if ``abs(x - median) > n_sigmas * max(mad_scaled, min_scale)``. On rounded
    readings the MAD is often 0, and then every change is flagged, with a warning: set `min_scale`
    to the sensor's resolution. A value that cannot be judged, for want of a scale, is left as it
    is. A NaN makes `cleaned` NaN in all of its windows, unless `nan_policy` omits it. A row costs
    O(log window).

    The usual window is centered and has `min_samples` 1. It cannot have `at`.""",
    shape="rolls",
    positional=(shared.X, shared.WINDOW),
    keywords=(
        Option("n_sigmas", REAL, 3, "How many scales from the median make an outlier."),
        Option("min_scale", REAL, 0, "The least scale to judge by, in the units of the data."),
        *(HAMPEL_WINDOW.get(p.name, p) for p in shared.WINDOW_KEYWORDS if p is not shared.AT),
        shared.ROLLING_AXIS,
        NAN_POLICY,
        *shared.ARRAY_KEYWORDS,
    ),
    structs=(shared.WINDOW_STRUCT, OPTIONS),
    fields=(*fields("median scale"), Field("is_outlier", "flag"), Field("cleaned")),
    kernel=Kernel("lk_run_hampel", "lk_check_hampel"),
    returns=Returns("Hampel", "Or a struct, for Arrow and Polars input.", "Hampel"),
    example=Example([1.0, 2.0, 3.0, 5.0, 5.0, 6.0], "cleaned", x=[1, 2, 3, 100, 5, 6], window=5),
)

FAMILY = Family(
    "robust",
    "Robust location and scale: of whole samples, with intervals, and over moving windows.",
    (ESTIMATORS, FALLBACKS, OPTIONS, INTERVALS, INTERVAL_OPTIONS),
    (*REDUCTIONS, *WITH_INTERVALS, *ROLLING, HAMPEL),
    """
    from .._core.results import Estimate
    from .._stats.robust.results import Hampel, ScaleEstimate, scale_estimate
    """,
)
