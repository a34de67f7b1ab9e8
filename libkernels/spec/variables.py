"""Several variables at once: moving regressions, and matrices of covariances and correlations."""

from __future__ import annotations

from typing import Any

from . import ewm, moments, shared
from .model import (
    FLAG,
    Examples,
    Family,
    Field,
    Function,
    Input,
    Kernel,
    Option,
    Parameter,
    Returns,
    Struct,
    fields,
)
from .shared import AT, DTYPE, GROUP, NAN_POLICY, WEIGHT_KIND

RESPONSE = shared.Y.but(doc="The response. A row counts only if it has this and all regressors.")
REGRESSORS = Input("x", "matrix", "The regressors: 1 to 32 columns.", required=True)
VARIABLES = Input("x", "matrix", "A column for each variable.", required=True)
LABELS = Input("group", "times", "The number of each row's group.")
INTERCEPT = Option(
    "intercept", FLAG, True, "False fits a plane through the origin, whose intercept is 0."
)
PAIRWISE = Option(
    "pairwise",
    FLAG,
    False,
    """Compute each cell from the rows that have its two columns, and not only from those that have
    all. Such a matrix need not be positive semidefinite.""",
)


def function(
    name: str, of: tuple[Input, ...], *keywords: Parameter, run: str, **rest: Any
) -> Function:
    """Declare a rolling_ or ewm_ function of a matrix. `run` ends the name of its runner."""
    kind = name.partition("_")[0]
    structs: tuple[Struct, ...]
    check: str | None
    if kind == "ewm":
        rate, structs, own = ewm.HALF_LIFE, (ewm.OPTIONS,), (*ewm.KEYWORDS, AT)
        check = "lk_check_ewm_ols" if run == "ols" else "lk_check_ewm"
    else:
        rate, structs = shared.WINDOW, (shared.WINDOW_STRUCT, moments.OPTIONS)
        own = (*shared.WINDOW_KEYWORDS, moments.WEIGHTS, WEIGHT_KIND)
        check = None if run == "ols" else "lk_check_moments"
    return Function(
        name=name,
        shape="rolls",
        positional=(*of, rate),
        keywords=(*own, *keywords, NAN_POLICY, GROUP, DTYPE),
        unlisted=(LABELS,) if kind == "ewm" else (LABELS, shared.WINDOW_STARTS),
        structs=structs,
        kernel=Kernel(f"lk_run_{kind}_{run}", check, moments.REQUEST),
        python_call="roll_matrix",
        **rest,
    )


def regression(name: str, doc: str, rate: str) -> Function:
    """Declare a regression, whose example has this window or rate of decay."""
    return function(
        name,
        (RESPONSE, REGRESSORS),
        INTERCEPT,
        run="ols",
        doc=f"""{doc}

        All fields are NaN where the regressors are collinear. The standard errors are the classical
        ones, which assume independent errors of equal variance. With `at` there is no residual.""",
        fields=(
            *fields("coefficients se", rank=1),
            *fields("intercept intercept_se r_squared residual_std residual"),
        ),
        returns=Returns("Ols", "Or a struct, if y is an Arrow or Polars column.", "Ols"),
        example=Examples(
            f"""
            >>> x = [[0, 1], [1, 0], [2, 2], [3, 1]]
            >>> ps.{name}([4, 3, 11, 10], x, {rate}).coefficients[-1].round(9).tolist()
            [2.0, 3.0]
            """,
            f"""
            >>> frame = pl.DataFrame({{"y": [4, 3, 11, 10], "a": [0, 1, 2, 3], "b": [1, 0, 2, 1]}})
            >>> fit = pl.col("y").stats.{name}(["a", "b"], {rate})
            >>> frame.select(fit).to_series().struct.field("coefficients")[-1].round(9).to_list()
            [2.0, 3.0]
            """,
        ),
    )


def matrix(name: str, doc: str, *keywords: Parameter, gives: list[list[float]]) -> Function:
    """Declare the matrix of a statistic of two columns, which it equals cell by cell."""
    statistic = name.removesuffix("_matrix")
    return function(
        name,
        (VARIABLES,),
        PAIRWISE,
        *keywords,
        run="matrix",
        doc=f"""{doc}

        A cell is `{statistic}` of its two columns, and the matrix is exactly symmetric. With `at`,
        only the matrices at those times are stored.""",
        variant=f"LK_OF_{statistic.partition('_')[2].upper()}",
        fields=(Field("", rank=2),),
        returns=Returns("Values", "A NumPy array of shape (rows, p, p), for p columns of x."),
        example=Examples(
            f"""
            >>> ps.{name}([[1, 6], [3, 2]], 2)[-1].round(9).tolist()
            {gives}
            """,
            f"""
            >>> frame = pl.DataFrame({{"a": [1, 3], "b": [6, 2]}})
            >>> matrices = frame.select(pl.col("a", "b").stats.{name}(2)).to_series()
            >>> matrices.to_numpy()[-1].round(9).tolist()
            {gives}
            """,
        ),
    )


COVARIANCES, CORRELATIONS = [[2.0, -4.0], [-4.0, 8.0]], [[1.0, -1.0], [-1.0, 1.0]]
FUNCTIONS = (
    regression("rolling_ols", "Fit y to several regressors by least squares, in each window.", "4"),
    regression(
        "ewm_ols",
        "Fit y to several regressors by exponentially weighted least squares, up to each row.",
        "half_life=10",
    ),
    matrix(
        "rolling_cov_matrix",
        "Compute the covariance matrix of each window.",
        moments.DDOF,
        moments.NORMALIZE,
        gives=COVARIANCES,
    ),
    matrix(
        "rolling_corr_matrix", "Compute the correlation matrix of each window.", gives=CORRELATIONS
    ),
    matrix(
        "ewm_cov_matrix",
        "Compute the exponentially weighted covariance matrix up to each row.",
        ewm.BIAS,
        gives=COVARIANCES,
    ),
    matrix(
        "ewm_corr_matrix",
        "Compute the exponentially weighted correlation matrix up to each row.",
        gives=CORRELATIONS,
    ),
)

FAMILY = Family(
    "variables",
    "Several variables at once.",
    functions=FUNCTIONS,
    imports="""
    from .._core.results import Ols
    from .._call import roll_matrix
    """,
)
