"""Exponentially weighted moments."""

from __future__ import annotations

from typing import Any

from . import moments
from .model import FLAG, REAL, Example, Family, Function, Input, Kernel, Option, Parameter, Struct
from .shared import (
    ARRAY_KEYWORDS,
    AT,
    BY,
    COUNT,
    DELTAS,
    NAN_POLICY,
    ROLLING_AXIS,
    SPAN,
    TIES,
    WEIGHT_KIND,
    X,
    Y,
)

HALF_LIFE = Option(
    "half_life",
    SPAN,
    None,
    """The number of rows or, with `by` or `deltas`, the length of time in which a weight halves.
    Give exactly one of `half_life`, `span`, `com` and `alpha`.""",
)
RATES = (
    Option("span", REAL, None, "By rows: alpha = 2 / (span + 1), for a span of 1 or more."),
    Option("com", REAL, None, "By rows: alpha = 1 / (1 + com), for a center of mass of 0 or more."),
    Option("alpha", REAL, None, "By rows: each row takes this part off all earlier weights."),
)
ADJUST = Option(
    "adjust",
    FLAG,
    True,
    """False gives the recursive form, in which a row takes the share alpha of the weight, or by
    time the share 1 - 2^(-step / half_life).""",
)
IGNORE_MISSING = Option(
    "ignore_missing",
    FLAG,
    False,
    "Do not let a missing row age the rows before it. Time passes in any case.",
)
MIN_SAMPLES = Option(
    "min_samples", COUNT, 1, "The result is missing until this many rows have not been missing."
)
BIAS = Option(
    "bias",
    FLAG,
    False,
    "False corrects for the effective size of the sample, as in pandas.",
    c_default="-1",
    c_doc="That is true for the skew and the kurtosis, and false for the others.",
)
SHAPE_BIAS = BIAS.but(default=True, doc="False corrects for the effective size of the sample.")
OPTIONS = Struct(
    "lk_ewm_options",
    "ewm",
    "The options of all exponentially weighted statistics. Each reads those that apply to it.",
    (
        *(HALF_LIFE, *RATES, BY, DELTAS, MIN_SAMPLES, ADJUST, IGNORE_MISSING),
        *(BIAS, moments.FISHER, WEIGHT_KIND, NAN_POLICY, TIES),
        AT,
    ),
)
KEYWORDS: tuple[Parameter, ...] = (
    *(*RATES, BY, DELTAS, moments.WEIGHTS, WEIGHT_KIND),
    *(ADJUST, IGNORE_MISSING, MIN_SAMPLES, TIES),
)


def ewm(
    name: str, doc: str, *keywords: Parameter, of: tuple[Input, ...] = (X,), **rest: Any
) -> Function:
    """Declare ``ewm_NAME(*of, half_life, *, ...)``, whose formula is LK_OF_NAME."""
    return Function(
        name=f"ewm_{name}",
        doc=doc,
        shape="rolls",
        positional=(*of, HALF_LIFE),
        keywords=(*KEYWORDS, *keywords, ROLLING_AXIS, NAN_POLICY, *ARRAY_KEYWORDS),
        structs=(OPTIONS,),
        kernel=Kernel("lk_run_ewm", "lk_check_ewm", moments.REQUEST),
        variant=f"LK_OF_{name.upper()}",
        **rest,
    )


FUNCTIONS = (
    ewm(
        "sum",
        """Compute the exponentially weighted sum up to each row.

        It goes on decaying at a missing row, unless `ignore_missing`. ``adjust=False`` is
        refused.""",
        example=Example([4.0, 2.0, 2.0], digits=9, x=[4, None, 1], half_life=1),
    ),
    ewm(
        "mean",
        """Compute the exponentially weighted mean up to each row.

        A missing row repeats the result before it. A NaN or an infinity never decays.""",
        example=Example([1.0, 3.0, 3.0], digits=9, x=[1, 4, None], half_life=1),
    ),
    ewm(
        "var",
        """Compute the exponentially weighted variance up to each row.

        An offset or a shift of level costs no digits, and constant values give exactly 0.""",
        BIAS,
        example=Example([None, 2.0], digits=9, x=[1e9 + 1, 1e9 + 3], span=20),
    ),
    ewm(
        "std",
        "Compute the exponentially weighted standard deviation up to each row.",
        BIAS,
        example=Example([0.0, 2.0], digits=9, x=[1, 5], alpha=0.5, adjust=False, bias=True),
    ),
    ewm(
        "skew",
        """Compute the exponentially weighted skewness up to each row.

        Constant values give NaN.""",
        SHAPE_BIAS,
        example=Example(
            [None, None, 1.1547], digits=4, x=[0, 4, 0], half_life=1, adjust=False, min_samples=3
        ),
    ),
    ewm(
        "kurtosis",
        """Compute the exponentially weighted kurtosis up to each row.

        Constant values give NaN.""",
        moments.FISHER,
        SHAPE_BIAS,
        example=Example([None, -1.5], digits=9, x=[0, 3], half_life=1, min_samples=2),
    ),
    ewm(
        "zscore",
        """Compute (x - mean) / std, with the exponentially weighted mean and std up to each row.

        Both include the row itself. A missing row has a missing result.""",
        BIAS,
        example=Example([None, 0.4714], digits=4, x=[1, 4], half_life=1),
    ),
    ewm(
        "cov",
        "Compute the exponentially weighted covariance of x and y up to each row.",
        BIAS,
        of=(X, Y),
        example=Example([None, 3.0], digits=9, x=[1, 3], y=[2, 5], half_life=10),
    ),
    ewm(
        "corr",
        """Compute the exponentially weighted correlation of x and y up to each row.

        It never leaves [-1, 1], and is NaN if either is constant.""",
        of=(X, Y),
        example=Example([None, -1.0], digits=9, x=[1, 3], y=[5, 2], half_life=10, min_samples=2),
    ),
)

FAMILY = Family("ewm", "Exponentially weighted moments.", (OPTIONS,), FUNCTIONS)
