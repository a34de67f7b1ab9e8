"""The types and descriptions of the robust estimators' options."""

from typing import Literal, TypeAlias

SingleScale: TypeAlias = Literal[
    "sd_c4", "gmd", "mad_scaled", "iqr_scaled", "sn", "qn", "rob_scale", "adm"
]
ScaleMethod: TypeAlias = Literal["auto", "ensemble"] | SingleScale
LocationMethod: TypeAlias = Literal["rob_loc", "median"]
Interval: TypeAlias = Literal["pivotal", "analytical", "percentile", "bca"]
Fallback: TypeAlias = Literal["adm", "nan"]

CENTER = """float, optional
    A known center, in place of the median."""

PARAMETERS = {
    "q": """float or sequence of float
    0 to 1. A sequence of up to 128 gives one result for each, on a new first axis.""",
    "proportion": """float
    The share to drop at each end: 0 or more, and less than 0.5.""",
    "constant": """float, optional
    The multiplier. The default makes the result estimate the std of normal data.""",
    "finite_correction": """bool
    Multiply also by the factor that removes the bias in normal samples of this size.""",
    "scale": """float, optional
    A known scale, in place of `mad_scaled`.""",
    "loc": CENTER,
    "fallback": """{"adm", "nan"}
    The result where there is no root. One outlier ruins `adm`.""",
    "implosion_bound": """float
    Fall back also if `mad_scaled` is no more than this, in the units of the data.""",
    "max_iter": """int
    The most Newton steps, 1 to 10,000.""",
    "tol": """float
    Stop after a step this small, in units of the scale.""",
    "method": """str
    The name of a scale estimator, ``"ensemble"``, or ``"auto"``, which chooses by size.""",
    "threshold": """int
    ``"auto"`` uses the ensemble on fewer values than this.""",
    "breakdown": """float
    The share of outliers to survive, 0 to 0.5. Above 0, the ensemble keeps only the members
    that do, and ``"auto"`` uses `qn` in place of `gmd`.""",
    "n_boot": """int
    The number of bootstrap resamples, 2 to 10,000,000.""",
    "seed": """int or "robscale"
    Picks the resamples. ``"robscale"`` draws them as that R package does, and the result then
    depends on the order of the values.""",
    "level": """float
    The confidence level, between 0 and 1; at most 0.9999 for a pivotal interval.""",
    "interval": """{"pivotal", "analytical", "percentile", "bca"}
    Exact for normal data, from the variance in large samples, or from the bootstrap.""",
    "n_sigmas": """float
    How many scales from the median make an outlier.""",
    "min_scale": """float
    The least scale to judge by, in the units of the data.""",
}
