"""Standard errors of dependent data by subsampling, and the expectation of a function."""

from __future__ import annotations

from . import shared
from .model import (
    FLAG,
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
    Returns,
    Struct,
    Type,
    choice,
    fields,
)
from .shared import ESTIMATE, LEVEL, NAN_POLICY, WEIGHTS, X

SHAPES = Enum(
    "lk_subshape",
    "Which sites of a block the statistic sees.",
    (
        Constant("LK_SHAPE_DEFAULT", None, "Squares for LK_BLOCK_AUTO, and otherwise templates."),
        Constant("LK_SHAPE_TEMPLATE", "template", "A copy of the region, shrunk by l / n."),
        Constant("LK_SHAPE_SQUARE", "square", "All of them."),
    ),
)
STATISTIC = Option(
    "statistic",
    Type("lk_name", "lk_read_name", "str | Callable[..., Any]", "str or callable"),
    "mean",
    """The name of any one-sample statistic of this package, or ``"sharpe"``. Outside Polars, it may
    also be a function from an array of values, in C order, to a number.""",
)
BLOCK = Option(
    "block",
    Type("int64_t", "lk_read_block", 'int | Literal["auto", "rate"]', 'int, "auto" or "rate"'),
    "auto",
    """The side of a block. ``"auto"`` chooses it from the data, on overlapping squares, and removes
    the bias. ``"rate"`` is ``floor(beta * n**delta)``, where n is the region's longest side.""",
    c_default="LK_BLOCK_AUTO",
    c_doc="An lk_block_rule stands for those.",
)
BETA = Option("beta", REAL, 1.0, 'The factor of ``"rate"``.')
DELTA = Option("delta", REAL, None, "Its power. The default is ``d / (d + 2)`` in d dimensions.")
OVERLAP = Option(
    "overlap",
    FLAG,
    None,
    """Lay a block at every site, rather than side by side from the first corner. The default is to
    do so for ``"auto"`` alone.""",
)
SHAPE = Option(
    "shape",
    choice("Subshape", SHAPES),
    None,
    """Take from each block a scaled copy of the region, which is the default for a given side and
    for ``"rate"``, or all of it.""",
)
OUTSIDE = shared.STRICT_NAN_POLICY.but(doc="Whether a NaN in the region is refused, or is outside.")
SITE_WEIGHTS = WEIGHTS.but(
    doc="""A weight for each site, which is cut into the same blocks, for a named statistic that
    takes weights. Its option `weight_kind` says what they mean."""
)
OPTIONS = Struct(
    "lk_subsample_options",
    "subsample",
    "The options of lk_subsample.",
    (
        Member(
            "const char *statistic",
            """A function of the table that reduces one sample to one number, or "sharpe". The
            default is "mean".""",
        ),
        Member("const char *statistic_options", "NULL, or its options as for lk_plan_new."),
        Member(
            "int (*function)(void *context, const double *values, int64_t n, double *out)",
            """If not NULL, the statistic in place of a named one. It gets `n` values in C order,
            which it must not keep, and runs on the calling thread alone. Nonzero stops the
            call.""",
        ),
        Member(
            "int (*progress)(void *context, int64_t block, int64_t done, int64_t total)",
            """If not NULL, it hears about ten times a second that `function` has had `done` of the
            `total` blocks of side `block`. Nonzero stops the call.""",
        ),
        Member("void *context", "For those two."),
        Member("int64_t grid[3]", "The sides of x, a grid in C order, then 0s. All 0: a series."),
        Member(
            "const lk_column *coords[3]",
            """In place of `grid`: each row's place on a lattice of any origin and spacing, in
            columns of any type, then NULLs.""",
        ),
        Member(
            "const uint8_t *mask", "NULL, or a byte for each row: 0 puts it outside the region."
        ),
        *(BLOCK, BETA, DELTA, LEVEL, OVERLAP, SHAPE, OUTSIDE, SITE_WEIGHTS),
    ),
    defaults='.statistic = "mean"',
)

SUBSAMPLE = Function(
    name="subsample",
    doc="""Estimate a statistic of dependent data, and its standard error, without a model.

    The statistic is computed again on each block that lies wholly in the region, and these
    replicates give its variance. The data must be stationary, with dependence that fades.

    `warning` says when the standard error should not be trusted: with fewer than 10 blocks, or a
    variance that keeps growing with the block. Fewer than 2 blocks are refused, but in Polars and
    in list columns a sample that is empty, or too small for ``"auto"`` or ``"rate"``, gives
    nulls.""",
    shape="records",
    positional=(
        X.but(
            doc="""A series, a grid of 2 or 3 axes, or one value for each row of `coords`. Missing
            values are outside the region."""
        ),
        STATISTIC,
    ),
    keywords=(
        *(BLOCK, BETA, DELTA, OVERLAP),
        Input("mask", "mask", "False where a site is outside the region."),
        Extra(
            "coords",
            "Data",
            "columns or table",
            None,
            "1 to 3 columns of numbers or times on a lattice of any origin and even spacing.",
            polars="IntoColumn | Sequence[IntoColumn] | None",
        ),
        *(SHAPE, LEVEL, OUTSIDE),
        Extra(
            "progress",
            "bool",
            "bool",
            True,
            "Show on standard error how far a callable has come, after two seconds.",
        ),
        SITE_WEIGHTS,
        Extra(
            "axis",
            "int | None",
            "int or None",
            None,
            """Subsample each series along this axis by itself, in place of one grid. The result
            then has arrays. A callable statistic instead gets `axis` and `weights` as keywords.""",
        ),
    ),
    unlisted=(
        *(Input(f"coords_{axis}", "times", "A column of `coords`.") for axis in range(3)),
        Input("grid", "times", "The 2 or 3 sides of x, as LK_INT64, if it is a grid in C order."),
        Input("function", "statistic", "The statistic, in place of a named one."),
        Input("width", "times", "As one LK_INT64, how many values that has. Each gets a row."),
        Input("columns", "numbers", "The columns whose rows x numbers for it, end to end."),
        Input("y", "numbers", "The second column, for the statistics cov, corr and slope."),
    ),
    passes_options_on=True,
    structs=(OPTIONS,),
    fields=(
        *ESTIMATE,
        *fields("df asymptotic_var"),
        *fields("block block_size n_blocks", type="integer"),
        Field("replicates", listed=True),
        Field("warning", "text"),
    ),
    kernel=Kernel("lk_build_subsample", "lk_check_subsample"),
    returns=Returns(
        "Subsample | Values",
        """Or for a list column, a struct column with the same fields. A `warning` is also given as
        a `StatisticsWarning`.""",
    ),
    example=Examples(
        """
        >>> noise = np.random.default_rng(0).normal(size=10_003)
        >>> x = np.convolve(noise, np.ones(4), "valid")  # The true standard error is 0.04.
        >>> round(ps.subsample(x).se, 2), round(ps.std(x) / 100, 2)
        (0.04, 0.02)
        """,
        """
        >>> noise = np.random.default_rng(0).normal(size=10_003)
        >>> frame = pl.DataFrame({"x": np.convolve(noise, np.ones(4), "valid")})
        >>> round(frame.select(pl.col("x").stats.subsample()).item()["se"], 2)
        0.04
        """,
    ),
    frontends=("python", "polars"),
    python_call="subsample_of",
    polars_call="subsample_expression",
)

EXPECTATION_OPTIONS = Struct(
    "lk_expectation_options",
    "expectation",
    "The options of lk_expectation. The policy is for x and the weights.",
    (LEVEL, NAN_POLICY),
)
EXPECTATION = shared.reduction(
    "expectation",
    """Estimate E g(X) from independent rows by the mean of g(x), assuming no distribution.

    With W the total weight, its standard error is the std of g(x) over sqrt(W), and its interval
    has W - 1 degrees of freedom.""",
    LEVEL,
    WEIGHTS,
    then=(
        Extra(
            "g",
            "Integrand",
            "callable",
            REQUIRED,
            """A function of an array, or in Polars of a Float64 expression, such as ``np.exp``. It
            must treat each value on its own. A NaN from it gives NaN under every policy.""",
            polars="Callable[[pl.Expr], Any]",
        ),
    ),
    unlisted=(Input("y", "numbers", "g(x) for each row. Without it, g is the identity."),),
    structs=(EXPECTATION_OPTIONS,),
    fields=ESTIMATE,
    kernel=Kernel("lk_run_expectation", "lk_check_expectation"),
    returns=Returns("Estimate | Values", "Or for a list column, a struct column."),
    example=Example(0.25, "se", x=[1, 2, 3, 4], g=Code("lambda x: x > 1")),
    frontends=("python", "polars"),
    python_call="expectation_of",
    polars_call="expectation_expression",
)

EFFECTIVE_SIZE_OPTIONS = Struct(
    "lk_effective_size_options",
    "effective_size",
    "The options of lk_effective_size.",
    (NAN_POLICY,),
)
EFFECTIVE_SIZE = shared.reduction(
    "effective_size",
    """Estimate how many independent values would give as precise a mean as this series does.

    It is N times the variance of x, over the `asymptotic_var` that `subsample` finds for the mean.
    Negative dependence can make it exceed N. It is NaN for a constant series, and warns where
    `subsample` would: of a trend, of long memory, and of a series too short for its dependence.""",
    structs=(EFFECTIVE_SIZE_OPTIONS,),
    kernel=Kernel("lk_run_effective_size"),
    example=Examples(
        """
        >>> noise = np.random.default_rng(0).normal(size=100_003)
        >>> round(ps.effective_size(np.convolve(noise, np.ones(4), "valid")), -3)  # Truly 25,000.
        25000.0
        """,
        """
        >>> noise = np.random.default_rng(0).normal(size=100_003)
        >>> frame = pl.DataFrame({"x": np.convolve(noise, np.ones(4), "valid")})
        >>> round(frame.select(pl.col("x").stats.effective_size()).item(), -3)
        25000.0
        """,
    ),
)

FAMILY = Family(
    "subsample",
    "Standard errors of dependent data by subsampling, and the expectation of a function.",
    (SHAPES, OPTIONS, EXPECTATION_OPTIONS, EFFECTIVE_SIZE_OPTIONS),
    (SUBSAMPLE, EXPECTATION, EFFECTIVE_SIZE),
    """
    from .._core.results import Estimate
    from .._stats.subsample.expectation import expectation_of
    from .._stats.subsample.variance import Subsample, subsample_of
    """,
)
