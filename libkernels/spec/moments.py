"""Moments of whole samples and of moving windows, and columns of mergeable states."""

from __future__ import annotations

import dataclasses
from typing import Any

from . import shared
from .model import (
    FLAG,
    INTEGER,
    REAL,
    REQUIRED,
    Constant,
    Enum,
    Example,
    Examples,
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
from .shared import NAN_POLICY, WEIGHT_KIND, X, Y

WEIGHTS = shared.WEIGHTS.but(doc="Each row's weight, finite and >= 0. See `weight_kind`.")

DDOF = Option(
    "ddof",
    REAL,
    1,
    "Degrees of freedom taken from the total weight in the variance.",
    c_default="NAN",
    c_doc="NaN is 0 for the `moment` functions, and 1 for the others.",
)
# Programs may share one struct between a variance and a regression, so this has its own member.
RESIDUAL_DDOF = Option(
    "ddof",
    REAL,
    2,
    "Degrees of freedom taken from the total weight in the variance of the residuals.",
    member="residual_ddof",
)
NORMALIZE = Option(
    "normalize_weights", FLAG, False, "Scale the weights to add up to the number of rows."
)
BIAS = Option("bias", FLAG, True, "False corrects for the size of the sample, as in scipy.")
FISHER = Option(
    "fisher", FLAG, True, "Subtract 3 from the kurtosis, so that the normal distribution has 0."
)
KINDS = Enum(
    "lk_moment_kind",
    "With Mk the central moment of order k, and Kk the cumulant:",
    (
        Constant("LK_CENTRAL", "central", "Mk"),
        Constant("LK_RAW", "raw", "The mean of x^k."),
        Constant("LK_STANDARDIZED", "standardized", "Mk / std^k"),
        Constant("LK_CUMULANT", "cumulant", "Kk, where K1 is the mean."),
        Constant("LK_STANDARDIZED_CUMULANT", "standardized_cumulant", "Kk / std^k"),
    ),
)
KIND = Option(
    "kind",
    choice("MomentKind", KINDS),
    "central",
    "The standardized kinds are divided by the std to the power of the order.",
)
OPTIONS = Struct(
    "lk_moment_options",
    "moments",
    "The options of all moment statistics, whole or rolling. Each reads those that apply to it.",
    (
        *(DDOF, NORMALIZE, BIAS, FISHER, KIND, NAN_POLICY),
        Member("int32_t unused", "Padding in the first release, so programs may not have set it."),
        WEIGHT_KIND,
        RESIDUAL_DDOF,
    ),
)
STATE_OPTIONS = Struct(
    "lk_state_options",
    "state",
    "What a state of states.h remembers about its rows, also when it is stored.",
    (
        NAN_POLICY,
        WEIGHT_KIND,
        Member(
            "uint32_t schema",
            """A hash of the columns' names in their order, or 0 if they have none. States with
            different hashes do not join.""",
        ),
        Member(
            "int32_t pairwise",
            """Nonzero keeps each pair of columns apart, from the rows that have those two. It makes
            no difference to a state of one column.""",
        ),
    ),
)

ORDERS = Option(
    "order",
    Type(
        "lk_integers",
        "lk_read_integer_list",
        "int | Sequence[int]",
        "int or sequence of int",
        listed_as="moment",
    ),
    REQUIRED,
    "1 to 32. A sequence gives one result for each order.",
    member="orders",
)
PROBABILITIES = shared.QUANTILES.but(
    doc="A probability above 0 and below 1. A sequence of up to 128 gives one result for each."
)
SUMMARY = fields("count mean std skew kurtosis")

REQUEST = "stats/moments/request.h"


def reduction(name: str, doc: str, *keywords: Parameter, **rest: Any) -> Function:
    """Declare a statistic of whole samples, whose formula is LK_OF_NAME."""
    return shared.reduction(
        name,
        doc,
        WEIGHTS,
        WEIGHT_KIND,
        *keywords,
        structs=(OPTIONS,),
        kernel=Kernel(
            "lk_run_moments", "lk_check_moments", REQUEST, shortcut="lk_shortcut_moments"
        ),
        variant=f"LK_OF_{name.upper()}",
        **rest,
    )


def rolling(name: str, doc: str, *keywords: Parameter, **rest: Any) -> Function:
    """Declare rolling_NAME, likewise."""
    return shared.rolling(
        f"rolling_{name}",
        doc,
        WEIGHTS,
        WEIGHT_KIND,
        *keywords,
        structs=(OPTIONS,),
        kernel=Kernel(
            "lk_run_rolling_moments", "lk_check_moments", REQUEST, shortcut="lk_shortcut_moments"
        ),
        variant=f"LK_OF_{name.upper()}",
        **rest,
    )


REDUCTIONS = (
    reduction(
        "mean",
        """Compute the weighted mean.

        It is missing if the total weight is 0.""",
        example=Example(2.5, x=[1, 2, 6], weights=[2, 1, 1]),
    ),
    reduction(
        "var",
        """Compute the variance.

        With S2 the centered sum of squares and W the total weight, it is S2 / (W - ddof), and
        missing unless W > ddof. A constant sample gives exactly 0.""",
        DDOF,
        NORMALIZE,
        example=Example(1.0, x=[1e9 + 1, 1e9 + 2, 1e9 + 3]),
    ),
    reduction(
        "std",
        """Compute the standard deviation.

        It is the square root of `var`, and is right even where that would overflow or
        underflow.""",
        DDOF,
        NORMALIZE,
        example=Example(2.0, x=[1, None, 3, 5]),
    ),
    reduction(
        "skew",
        """Compute the skewness.

        It is M3 / M2^1.5 in the central moments, and NaN for a constant sample. Without `bias` it
        needs a total weight above 2.""",
        BIAS,
        NORMALIZE,
        example=Example(0.5952, digits=4, x=[1, 2, 6]),
    ),
    reduction(
        "kurtosis",
        """Compute the kurtosis.

        It is M4 / M2^2 in the central moments, less 3 if `fisher`, and NaN for a constant sample.
        Without `bias` it needs a total weight above 3.""",
        FISHER,
        BIAS,
        NORMALIZE,
        example=Example(-2.0, x=[-1, 1, -1, 1]),
    ),
    reduction(
        "moment",
        """Compute moments or cumulants of any order.

        `ddof` acts only on the std that the standardized kinds divide by.""",
        KIND,
        DDOF.but(default=0),
        NORMALIZE,
        then=(ORDERS,),
        example=Example(4.5, x=[1, 2, 3, 6], order=3),
    ),
    reduction(
        "summary",
        """Compute the count, mean, std, skew and kurtosis.

        They take one pass. The count is that of the rows that are not missing, whatever their
        weights.""",
        DDOF,
        FISHER,
        BIAS,
        NORMALIZE,
        fields=SUMMARY,
        returns=Returns("Summary", "The five statistics, each with a value per sample.", "Summary"),
        example=Example(2.0, "std", x=[1, None, 3, 5]),
    ),
    reduction(
        "cov",
        """Compute the covariance of x and y.

        It is the centered sum of products over W - ddof, where W is the total weight.""",
        DDOF,
        NORMALIZE,
        of=(X, Y),
        example=Example(3.5, x=[1, 2, 3], y=[2, 4, 9]),
    ),
    reduction(
        "corr",
        """Compute Pearson's correlation of x and y.

        It never leaves [-1, 1], and is NaN if either is constant.""",
        of=(X, Y),
        example=Example(-1.0, x=[1, 2, 3], y=[6, 4, 2]),
    ),
)

ROLLING = (
    rolling(
        "sum",
        """Compute the weighted sum of each window.

        An empty window gives 0, if `min_samples` allows it.""",
        example=Example([None, 3.0, 6.0, 12.0], x=[1, 2, 4, 8], window=2),
    ),
    rolling(
        "mean",
        "Compute the weighted mean of each window.",
        example=Example([1.0, 1.5, 4.0, 6.0], x=[1, 2, 4, 8], window=3, by=[0, 1, 5, 6]),
    ),
    rolling(
        "var",
        """Compute the variance of each window.

        A value affects only the windows that hold it, and a constant window gives exactly 0.""",
        DDOF,
        NORMALIZE,
        example=Example([None, 0.5, 2.0, 0.0], x=[1, 2, 4, 4], window=2),
    ),
    rolling(
        "std",
        "Compute the standard deviation of each window.",
        DDOF,
        NORMALIZE,
        example=Example([None, None, 2.0, 2.0], x=[1, 3, 5, 7], window=3),
    ),
    rolling(
        "skew",
        """Compute the skewness of each window.

        A constant window gives NaN.""",
        BIAS,
        NORMALIZE,
        example=Example([None, None, 0.5952], digits=4, x=[2, 3, 7], window=3),
    ),
    rolling(
        "kurtosis",
        """Compute the kurtosis of each window.

        A constant window gives NaN.""",
        FISHER,
        BIAS,
        NORMALIZE,
        example=Example([None, None, None, -2.0, -2.0], x=[0, 2, 0, 2, 0], window=4),
    ),
    rolling(
        "moment",
        """Compute moments or cumulants of any order in each window.

        Orders above 8 take a slower path, whose cost per row grows with the square of the
        order.""",
        KIND,
        DDOF.but(default=0),
        NORMALIZE,
        then=(ORDERS,),
        example=Example([None, None, None, 4.5], digits=9, x=[1, 2, 3, 6], window=4, order=3),
    ),
    rolling(
        "summary",
        """Compute the count, mean, std, skew and kurtosis of each window.

        They take one pass. The count is given even where there are too few rows for the rest.""",
        DDOF,
        FISHER,
        BIAS,
        NORMALIZE,
        fields=SUMMARY,
        returns=Returns("Summary", "Or a struct, for Arrow and Polars input.", "Summary"),
        example=Example([1.0, 1.0, 2.0, 2.0], "count", x=[1, None, 3, 5], window=3, min_samples=1),
    ),
    rolling(
        "centered",
        """Compute x less the mean of each row's window.

        With ``lookahead=-1`` the window ends just before the row. `at` is refused.""",
        example=Example([None, None, 6.0], x=[1, 3, 8], window=2, lookahead=-1),
    ),
    rolling(
        "scaled",
        """Compute x over the std of each row's window.

        `at` is refused.""",
        DDOF,
        NORMALIZE,
        example=Example([None, None, 2.5], x=[1, 3, 5], window=3),
    ),
    rolling(
        "zscore",
        """Compute (x - mean) / std, with the mean and std of each row's window.

        With ``lookahead=-1`` the window ends just before the row. `at` is refused.""",
        DDOF,
        NORMALIZE,
        example=Example([None, None, None, 3.0], x=[1, 3, 5, 9], window=3, lookahead=-1),
    ),
    rolling(
        "sharpe",
        "Compute the Sharpe ratio, mean / std, of each window.",
        DDOF,
        NORMALIZE,
        example=Example([None, None, 1.5], x=[1, 3, 5], window=3),
    ),
    rolling(
        "sharpe_se",
        """Compute the standard error of the Sharpe ratio r in each window.

        It is sqrt((1 - skew r + (excess kurtosis + 2) r^2 / 4) / W), where W is the total weight
        (Mertens 2002). It assumes independent rows.""",
        DDOF,
        NORMALIZE,
        example=Example([None, None, None, 0.5], x=[-1, 1, -1, 1], window=4),
    ),
    rolling(
        "tstat",
        """Compute the t statistic of the mean in each window.

        It is sqrt(W) * mean / std, where W is the total weight. Weights such as volumes are not
        counts: without ``weight_kind="sampling"`` they make it too large.""",
        DDOF,
        NORMALIZE,
        example=Example([None, None, None, 1.0], x=[0, 0, 0, 4], window=4),
    ),
    rolling(
        "approx_quantile",
        """Compute the Cornish-Fisher estimate of a quantile in each window.

        It suits data that are not far from normal, and warns where the expansion breaks down.""",
        then=(
            PROBABILITIES,
            Option("order", INTEGER, 5, "The highest cumulant to use, 2 to 6."),
        ),
        example=Example([None, None, 3.0], digits=9, x=[1, 3, 5], window=3, q=0.5),
    ),
    rolling(
        "cov",
        "Compute the covariance of x and y in each window.",
        DDOF,
        NORMALIZE,
        of=(X, Y),
        example=Example([None, None, 3.5], digits=9, x=[1, 2, 3], y=[2, 4, 9], window=3),
    ),
    rolling(
        "corr",
        """Compute the correlation of x and y in each window.

        It never leaves [-1, 1], and is NaN if either is constant.""",
        of=(X, Y),
        example=Example([None, -1.0, 1.0], digits=9, x=[1, 2, 3], y=[6, 4, 5], window=2),
    ),
    rolling(
        "regression",
        """Compute the least-squares line of y on x in each window.

        The residual std and the standard errors need a total weight above `ddof`.""",
        RESIDUAL_DDOF,
        NORMALIZE,
        of=(X, Y),
        fields=fields("slope intercept residual_std slope_se intercept_se"),
        returns=Returns("Regression", "Or a struct, for Arrow and Polars input.", "Regression"),
        example=Example([None, None, 2.0], "slope", x=[1, 2, 3], y=[3, 5, 7], window=3),
    ),
)

# `subsample` takes this one by name, though it has no function of its own.
SHARPE = reduction("sharpe", "Compute mean / std.", DDOF, NORMALIZE, example=None, frontends=())
# And `subsample_joint` the first field of this one.
SLOPE = dataclasses.replace(
    reduction("regression", "Compute the line of y on x.", of=(X, Y), example=None, frontends=()),
    name="slope",
    fields=fields("slope intercept residual_std slope_se intercept_se"),
)

# In Python and C, these three are the methods of `Moments` and `lk_moments`.
STATES = Input("x", "bytes", "States, as `moments_state` gives them.", required=True)
STATE_EXAMPLE = Examples(
    "",
    """
    >>> frame = pl.DataFrame({"day": [1, 1, 2], "x": [1, 2, 6]})
    >>> daily = frame.group_by("day").agg(pl.col("x").stats.moments_state())
    >>> merged = daily.select(pl.col("x").stats.merge_states())
    >>> merged.select(pl.col("x").stats.state_summary()).item()["mean"]
    3.0
    """,
)
STORED = (
    Function(
        name="moments_state",
        doc="Summarise each group in a Binary value, which `pystats.Moments.from_bytes` opens too.",
        shape="records",
        positional=(X, Option("order", INTEGER, 4, "The highest moment to keep, 1 to 32.")),
        keywords=(WEIGHTS, WEIGHT_KIND, NAN_POLICY),
        structs=(OPTIONS,),
        fields=(Field("", "bytes"),),
        kernel=Kernel("lk_build_moments_state", "lk_check_moments_state"),
        example=STATE_EXAMPLE,
        frontends=("polars",),
    ),
    Function(
        name="merge_states",
        doc="""Join the states of each group into one.

        Nulls are skipped, and no state at all gives null.""",
        shape="records",
        positional=(STATES,),
        structs=(),
        fields=(Field("", "bytes"),),
        kernel=Kernel("lk_build_merged_states"),
        example=STATE_EXAMPLE,
        frontends=("polars",),
    ),
    Function(
        name="state_summary",
        doc="""Read the count, mean, std, skew and kurtosis of each state.

        A field that needs a higher order than the state keeps is null.""",
        shape="maps",
        positional=(STATES,),
        keywords=(DDOF, FISHER, BIAS, NORMALIZE),
        structs=(OPTIONS,),
        fields=SUMMARY,
        kernel=Kernel("lk_run_state_summary", "lk_check_moments", REQUEST),
        variant="LK_OF_SUMMARY",
        example=STATE_EXAMPLE,
        frontends=("polars",),
    ),
)

FAMILY = Family(
    "moments",
    "Moments of whole samples and of moving windows.",
    (KINDS, OPTIONS, STATE_OPTIONS),
    (*REDUCTIONS, *ROLLING, *STORED, SHARPE, SLOPE),
    "from .._core.results import Regression, Summary",
)
