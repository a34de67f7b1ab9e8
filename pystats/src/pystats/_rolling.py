"""Moments over moving windows."""

from __future__ import annotations

from collections.abc import Sequence

from ._call import roll
from ._docs import documented
from ._results import Regression, Summary
from ._types import Closed, Data, MomentKind, NanPolicy, Span, Values

__all__ = [
    "rolling_approx_quantile",
    "rolling_centered",
    "rolling_corr",
    "rolling_cov",
    "rolling_kurtosis",
    "rolling_mean",
    "rolling_moment",
    "rolling_regression",
    "rolling_scaled",
    "rolling_sharpe",
    "rolling_sharpe_se",
    "rolling_skew",
    "rolling_std",
    "rolling_sum",
    "rolling_summary",
    "rolling_tstat",
    "rolling_var",
    "rolling_zscore",
]


@documented()
def rolling_sum(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the weighted sum of each window.

    Examples
    --------
    >>> ps.rolling_sum([1, 2, 4, 8], 2)
    array([nan,  3.,  6., 12.])
    """
    return roll("rolling_sum", locals())


@documented()
def rolling_mean(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the weighted mean of each window.

    Examples
    --------
    >>> ps.rolling_mean([1, 2, 4, 8], 3, by=[0, 1, 5, 6])
    array([1. , 1.5, 4. , 6. ])
    """
    return roll("rolling_mean", locals())


@documented()
def rolling_var(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the variance of each window.

    A value affects only the windows that hold it, and a constant window gives exactly 0.

    Examples
    --------
    >>> ps.rolling_var([1e12, 1, 2, 3, 3, 3], 3)[3:]
    array([1.        , 0.33333333, 0.        ])
    """
    return roll("rolling_var", locals())


@documented()
def rolling_std(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the standard deviation of each window.

    Examples
    --------
    >>> ps.rolling_std([1, 3, 5, 7], 3)
    array([nan, nan,  2.,  2.])
    """
    return roll("rolling_std", locals())


@documented()
def rolling_skew(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the skewness of each window.

    A constant window gives NaN.

    Examples
    --------
    >>> ps.rolling_skew([1, 2, 3, 7], 3).round(4)
    array([   nan,    nan, 0.    , 0.5952])
    """
    return roll("rolling_skew", locals())


@documented()
def rolling_kurtosis(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the kurtosis of each window.

    A constant window gives NaN.

    Examples
    --------
    >>> ps.rolling_kurtosis([0, 2, 0, 2, 0], 4)
    array([nan, nan, nan, -2., -2.])
    """
    return roll("rolling_kurtosis", locals())


@documented(
    order="""int or sequence of int
    1 to 32. A sequence gives one result for each order, on a new first axis."""
)
def rolling_moment(
    x: Data,
    window: Span | None,
    order: int | Sequence[int],
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    kind: MomentKind = "central",
    ddof: float = 0,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute moments or cumulants of any order in each window.

    Orders above 6 take a slower path, whose cost per row grows with the square of the order.

    Examples
    --------
    >>> ps.rolling_moment([1, 2, 3, 6], None, 3)
    array([0. , 0. , 0. , 4.5])
    """
    return roll("rolling_moment", locals())


@documented()
def rolling_summary(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the count, mean, std, skew and kurtosis of each window.

    They take one pass. The count is given even where there are too few rows for the rest.

    Returns
    -------
    Summary
        Or a struct, for Arrow and Polars input.

    Examples
    --------
    >>> ps.rolling_summary([1, None, 3, 5], 3, min_samples=1).count
    array([1., 1., 2., 2.])
    """
    return roll("rolling_summary", locals(), Summary)


@documented()
def rolling_centered(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute x less the mean of each row's window.

    With ``lookahead=-1`` the window ends just before the row. `at` is refused.

    Examples
    --------
    >>> ps.rolling_centered([1, 3, 8], 2, lookahead=-1)
    array([nan, nan,  6.])
    """
    return roll("rolling_centered", locals())


@documented()
def rolling_scaled(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute x over the std of each row's window.

    `at` is refused.

    Examples
    --------
    >>> ps.rolling_scaled([1, 3, 5], 3)
    array([nan, nan, 2.5])
    """
    return roll("rolling_scaled", locals())


@documented()
def rolling_zscore(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute (x - mean) / std, with the mean and std of each row's window.

    With ``lookahead=-1`` the window ends just before the row. `at` is refused.

    Examples
    --------
    >>> ps.rolling_zscore([1, 3, 5, 9], 3, lookahead=-1)
    array([nan, nan, nan,  3.])
    """
    return roll("rolling_zscore", locals())


@documented()
def rolling_sharpe(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the Sharpe ratio, mean / std, of each window.

    Examples
    --------
    >>> ps.rolling_sharpe([1, 3, 5], 3)
    array([nan, nan, 1.5])
    """
    return roll("rolling_sharpe", locals())


@documented()
def rolling_sharpe_se(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the standard error of the Sharpe ratio in each window.

    It allows for skew and kurtosis (Mertens 2002), and assumes independent rows.

    Examples
    --------
    >>> ps.rolling_sharpe_se([-1, 1, -1, 1], 4)
    array([nan, nan, nan, 0.5])
    """
    return roll("rolling_sharpe_se", locals())


@documented()
def rolling_tstat(
    x: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the t statistic of the mean in each window.

    It is sqrt(W) * mean / std, where W is the total weight.

    Examples
    --------
    >>> ps.rolling_tstat([0, 0, 0, 4], 4)
    array([nan, nan, nan,  1.])
    """
    return roll("rolling_tstat", locals())


@documented(
    q="float\n    A probability above 0 and below 1.",
    order="int\n    The highest cumulant to use, 2 to 6.",
)
def rolling_approx_quantile(
    x: Data,
    window: Span | None,
    q: float,
    order: int = 5,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the Cornish-Fisher estimate of a quantile in each window.

    It suits data that are not far from normal, and can be far off in heavy tails.

    Examples
    --------
    >>> ps.rolling_approx_quantile([1, 3, 5], 3, 0.5)
    array([nan, nan,  3.])
    """
    return roll("rolling_approx_quantile", locals())


@documented()
def rolling_cov(
    x: Data,
    y: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the covariance of x and y in each window.

    Examples
    --------
    >>> ps.rolling_cov([1, 2, 3], [2, 4, 9], 3)
    array([nan, nan, 3.5])
    """
    return roll("rolling_cov", locals())


@documented()
def rolling_corr(
    x: Data,
    y: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the correlation of x and y in each window.

    It never leaves [-1, 1], and is NaN if either is constant.

    Examples
    --------
    >>> ps.rolling_corr([1, 2, 3], [6, 4, 5], 2)
    array([nan, -1.,  1.])
    """
    return roll("rolling_corr", locals())


@documented()
def rolling_regression(
    x: Data,
    y: Data,
    window: Span | None,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    weights: Data = None,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Compute the least-squares line of y on x in each window.

    The residual std and the standard errors need a total weight above 2.

    Returns
    -------
    Regression
        Or a struct, for Arrow and Polars input.

    Examples
    --------
    >>> ps.rolling_regression([1, 2, 3], [3, 5, 7], 3).slope
    array([nan, nan,  2.])
    """
    return roll("rolling_regression", locals(), Regression)
