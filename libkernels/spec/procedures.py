"""The robust methods that procedures prescribe in laboratories, surveys and observatories."""

from __future__ import annotations

import dataclasses

from . import shared
from .model import (
    REAL,
    Constant,
    Enum,
    Example,
    Family,
    Function,
    Input,
    Kernel,
    Option,
    Returns,
    Struct,
    choice,
    fields,
)
from .robust import ESTIMATOR_SET, KNOWN_CENTER, OPTIONS, READINGS, SPIKED, estimator
from .shared import ESTIMATE, LEVEL, NAN_POLICY, X

LOCATIONS = Enum(
    "lk_location",
    "An estimator of location, with its default options.",
    tuple(
        Constant(f"LK_LOCATION_{word.upper()}", word)
        for word in (
            *("median", "mean", "trimmed_mean", "rob_loc"),
            *("biweight_loc", "huber", "hodges_lehmann"),
        )
    ),
)
SCALES = Enum(
    "lk_scale",
    "An estimator of scale, with its default options.",
    tuple(
        Constant(f"LK_SCALE_{word.upper()}", word)
        for word in (
            *("mad_scaled", "std", "sd_c4", "gmd", "adm", "iqr_scaled", "qn", "sn"),
            *("rob_scale", "biweight_scale", "huber"),
        )
    ),
)
OR_A_STRUCT = "Or for a list column, a struct column."

HUBER = estimator(
    "huber",
    """Estimate location and scale together, by Algorithm A of ISO 13528 (Huber's proposal 2).

    The values are clipped to ``location +- k * scale``. The location is then their mean, and the
    scale their standard deviation times a constant, which for k = 1.5 is the standard's 1.134
    before rounding. The result is the exact limit of that iteration, found in O(n log n) time.

    It survives about 26% outliers, and warns if more drive it. It also warns if over half of the
    values are tied: the standard's start is then 0, so it gives the limit from a positive start,
    whose scale is 0 from about two thirds.""",
    Option("k", REAL, 1.5, "Where the values are clipped, in scales: 0.001 to 1e12."),
    fields=fields("location scale"),
    returns=Returns("Huber", OR_A_STRUCT, "Huber"),
    example=Example(3.2999, "location", 4, x=READINGS),
)

CUTOFF = Option(
    "c", REAL, 6.0, "Values this many unscaled MADs from the center get no weight: 0.001 to 1e12."
)
BIWEIGHT_CENTER = KNOWN_CENTER.but(
    doc="A known center, which is astropy's `M`. The MAD is still that about the median."
)
BIWEIGHTS = (
    estimator(
        "biweight_loc",
        """Estimate location by Tukey's biweight, as astropy's `biweight_location` does.

        It is the mean with the weights ``(1 - u**2)**2``, where ``u = (x - median) / (c * MAD)``,
        of the values with ``abs(u) < 1``. If the MAD is 0, it is the median. It survives 50%
        outliers, and takes O(n) time.""",
        CUTOFF,
        BIWEIGHT_CENTER,
        example=Example(3.4954, digits=4, x=SPIKED),
    ),
    estimator(
        "biweight_scale",
        """Estimate scale by the root of the biweight midvariance, as astropy does.

        With d and u as for `biweight_loc`, it is ``sqrt(n * sum(d**2 * (1 - u**2)**4))`` over
        ``abs(sum((1 - u**2) * (1 - 5 * u**2)))``. It has no constant, and is about 1% above the std
        of normal data. It is 0 if the MAD is. It survives 50% outliers, and takes O(n) time.""",
        CUTOFF.but(default=9.0),
        BIWEIGHT_CENTER,
        example=Example(2.6846, digits=4, x=SPIKED),
    ),
)

CLIP_RULE = (
    Option("n_sigmas", REAL, 3.0, "How many scales from the center a value may lie."),
    Option("sigma_lower", REAL, None, "In its place below the center. It may be infinite."),
    Option("sigma_upper", REAL, None, "The same above the center."),
    Option(
        "max_iter",
        shared.COUNT,
        5,
        "The most rounds. None sets no limit.",
        c_doc="-1 stands for None.",
        nullable=True,
    ),
    Option("center", choice("ClipCenter", LOCATIONS, "median mean"), "median", "The center."),
    Option(
        "scale",
        choice("ClipScale", SCALES, "std mad_scaled"),
        "std",
        "The scale. The std has ddof 0, and the scaled MAD is astropy's `mad_std`.",
    ),
)
CLIP_OPTIONS = Struct(
    "lk_clip_options", "clip", "The options of lk_sigma_clip.", (*CLIP_RULE, NAN_POLICY)
)
SIGMA_CLIP = shared.reduction(
    "sigma_clip",
    """Drop outliers round by round, and describe the rest, as astropy's `sigma_clipped_stats` does.

    Infinities are dropped first. Each round then drops the values that are more than `n_sigmas`
    scales from the center of those left, until none is. It takes O(n log n) time.

    Among 7 values or fewer, an outlier inflates the std so much that the default never drops it. It
    warns if it sees such a value; ``scale="mad_scaled"`` does drop it.""",
    *CLIP_RULE[4:],
    CLIP_RULE[3],
    *CLIP_RULE[1:3],
    then=CLIP_RULE[:1],
    structs=(CLIP_OPTIONS,),
    fields=fields("mean median std count lower upper"),
    kernel=Kernel("lk_run_sigma_clip", "lk_check_sigma_clip"),
    returns=Returns("SigmaClip", OR_A_STRUCT, "SigmaClip"),
    example=Example(3.1875, "mean", 4, x=READINGS),
)

HODGES_LEHMANN_OPTIONS = Struct(
    "lk_hodges_lehmann_options",
    "hodges_lehmann",
    "The options of lk_hodges_lehmann.",
    (LEVEL, NAN_POLICY),
)
HODGES_LEHMANN = shared.reduction(
    "hodges_lehmann",
    """Estimate the pseudomedian of x, or its shift from y, with a distribution-free interval.

    For one sample it is the median of the means of all pairs, each value with itself too. For two
    it is the median of all differences ``x[i] - y[j]``. For paired data, pass their differences as
    one sample. It survives 29% outliers, and takes O(n log n) time and O(n) memory.

    The interval inverts Wilcoxon's test, as R's `wilcox.test` does: exactly below 50 values, and
    from there by the normal approximation. It assumes that one sample is symmetric, or that two
    have the same shape. Ties only make it cover more often. If the values are too few for `level`,
    the result's `level` is the one that they reach.""",
    LEVEL,
    of=(X, Input("y", "sample", "A second, independent sample, of any length.")),
    structs=(HODGES_LEHMANN_OPTIONS,),
    fields=ESTIMATE,
    kernel=Kernel("lk_run_hodges_lehmann", "lk_check_hodges_lehmann"),
    returns=Returns(
        "Estimate",
        "`se` is the width of the interval over the standard deviations that it spans.",
        "Estimate",
    ),
    example=Example(3.3, "estimate", 2, x=READINGS),
)
# The same name as the statistic of `subsample`, which needs a single number.
PSEUDOMEDIAN = shared.reduction(
    "hodges_lehmann",
    "Estimate the pseudomedian.",
    structs=(OPTIONS,),
    kernel=Kernel("lk_run_estimators", "lk_check_estimators", ESTIMATOR_SET),
    variant="LK_ESTIMATOR_PSEUDOMEDIAN",
    example=None,
    frontends=(),
)

ZSCORE_RULE = (
    Option("location", choice("Location", LOCATIONS), "median", "The estimator of location."),
    Option("scale", choice("Scale", SCALES), "mad_scaled", "The estimator of scale."),
)
ZSCORE_OPTIONS = Struct(
    "lk_zscore_options", "zscore", "The options of lk_robust_zscore.", (*ZSCORE_RULE, NAN_POLICY)
)
ROBUST_ZSCORE = Function(
    name="robust_zscore",
    doc="""Compute ``(x - location) / scale`` for each row, from estimates on its whole sample.

    With ``"huber"`` for both, these are the z-scores of ISO 13528. If ties make the scale 0, the
    sample's scores are NaN, with a warning. Those of a sample of one value are missing.""",
    shape="rolls",
    positional=(X,),
    keywords=(
        *ZSCORE_RULE,
        dataclasses.replace(shared.ROLLING_AXIS, doc="The axis along which each sample lies."),
        NAN_POLICY,
        *shared.ARRAY_KEYWORDS,
    ),
    structs=(ZSCORE_OPTIONS,),
    kernel=Kernel("lk_run_robust_zscore"),
    example=Example([-0.67, -0.45, 0.0, 0.67, 223.93], digits=2, x=SPIKED),
)

FAMILY = Family(
    "procedures",
    "The robust methods that procedures prescribe in laboratories, surveys and observatories.",
    (LOCATIONS, SCALES, CLIP_OPTIONS, HODGES_LEHMANN_OPTIONS, ZSCORE_OPTIONS),
    (HUBER, *BIWEIGHTS, SIGMA_CLIP, HODGES_LEHMANN, PSEUDOMEDIAN, ROBUST_ZSCORE),
    """
    from .._core.results import Estimate
    from .._stats.robust.results import Huber, SigmaClip
    """,
)
