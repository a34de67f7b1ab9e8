"""Several variables at once.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from pystats._frontend import (
    Closed,
    FloatType,
    NanPolicy,
    Span,
    WeightKind,
    WindowTies,
)

from .._expressions import IntoColumn, expression


def rolling_ols(
    y: IntoColumn,
    x: IntoColumn | Sequence[IntoColumn],
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    ties: WindowTies = "shared",
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    intercept: bool = True,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Fit y to several regressors by least squares, in each window.

    All fields are NaN where the regressors are collinear. The standard errors are the classical
    ones, which assume independent errors of equal variance. With `at` there is no residual.

    Parameters
    ----------
    y : str, Expr or Series
        The response. A row counts only if it has this and all regressors.
    x : str, Expr or a list of them
        The regressors: 1 to 32 columns.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : str, Expr or Series, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : str, Expr or Series, optional
        In place of `by`: positive steps that add up to the times.
    at : str, Expr or Series, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    intercept : bool
        False fits a plane through the origin, whose intercept is 0.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A struct of `coefficients`, `se`, `intercept`, `intercept_se`, `r_squared`,
        `residual_std`, `residual` for each row. A missing result is null. `coefficients` and
        `se` are Arrays, with an item for each column of x.

    Examples
    --------
    >>> frame = pl.DataFrame({"y": [4, 3, 11, 10], "a": [0, 1, 2, 3], "b": [1, 0, 2, 1]})
    >>> fit = pl.col("y").stats.rolling_ols(["a", "b"], 4)
    >>> frame.select(fit).to_series().struct.field("coefficients")[-1].round(9).to_list()
    [2.0, 3.0]
    """
    return expression("rolling_ols", locals())


def ewm_ols(
    y: IntoColumn,
    x: IntoColumn | Sequence[IntoColumn],
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    at: IntoColumn | None = None,
    intercept: bool = True,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Fit y to several regressors by exponentially weighted least squares, up to each row.

    All fields are NaN where the regressors are collinear. The standard errors are the classical
    ones, which assume independent errors of equal variance. With `at` there is no residual.

    Parameters
    ----------
    y : str, Expr or Series
        The response. A row counts only if it has this and all regressors.
    x : str, Expr or a list of them
        The regressors: 1 to 32 columns.
    half_life : int, float, str or timedelta, optional
        The number of rows or, with `by` or `deltas`, the length of time in which a weight
        halves. Give exactly one of `half_life`, `span`, `com` and `alpha`.
    span : float, optional
        By rows: alpha = 2 / (span + 1), for a span of 1 or more.
    com : float, optional
        By rows: alpha = 1 / (1 + com), for a center of mass of 0 or more.
    alpha : float, optional
        By rows: each row takes this part off all earlier weights.
    by : str, Expr or Series, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : str, Expr or Series, optional
        In place of `by`: positive steps that add up to the times.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    adjust : bool
        False gives the recursive form, in which a row takes the share alpha of the weight, or
        by time the share 1 - 2^(-step / half_life).
    ignore_missing : bool
        Do not let a missing row age the rows before it. Time passes in any case.
    min_samples : int
        The result is missing until this many rows have not been missing.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    at : str, Expr or Series, optional
        The times at which to report, in place of each row's own.
    intercept : bool
        False fits a plane through the origin, whose intercept is 0.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A struct of `coefficients`, `se`, `intercept`, `intercept_se`, `r_squared`,
        `residual_std`, `residual` for each row. A missing result is null. `coefficients` and
        `se` are Arrays, with an item for each column of x.

    Examples
    --------
    >>> frame = pl.DataFrame({"y": [4, 3, 11, 10], "a": [0, 1, 2, 3], "b": [1, 0, 2, 1]})
    >>> fit = pl.col("y").stats.ewm_ols(["a", "b"], half_life=10)
    >>> frame.select(fit).to_series().struct.field("coefficients")[-1].round(9).to_list()
    [2.0, 3.0]
    """
    return expression("ewm_ols", locals())


def rolling_cov_matrix(
    x: IntoColumn | Sequence[IntoColumn],
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    ties: WindowTies = "shared",
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    pairwise: bool = False,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the covariance matrix of each window.

    A cell is `rolling_cov` of its two columns, and the matrix is exactly symmetric. With `at`,
    only the matrices at those times are stored.

    Parameters
    ----------
    x : str, Expr or a list of them
        A column for each variable.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : str, Expr or Series, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : str, Expr or Series, optional
        In place of `by`: positive steps that add up to the times.
    at : str, Expr or Series, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    pairwise : bool
        Compute each cell from the rows that have its two columns, and not only from those that
        have all. Such a matrix need not be positive semidefinite.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        An Array of shape (p, p) for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"a": [1, 3], "b": [6, 2]})
    >>> matrices = frame.select(pl.col("a", "b").stats.rolling_cov_matrix(2)).to_series()
    >>> matrices.to_numpy()[-1].round(9).tolist()
    [[2.0, -4.0], [-4.0, 8.0]]
    """
    return expression("rolling_cov_matrix", locals())


def rolling_corr_matrix(
    x: IntoColumn | Sequence[IntoColumn],
    window: Span | None,
    *,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    at: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    ties: WindowTies = "shared",
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    pairwise: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the correlation matrix of each window.

    A cell is `rolling_corr` of its two columns, and the matrix is exactly symmetric. With `at`,
    only the matrices at those times are stored.

    Parameters
    ----------
    x : str, Expr or a list of them
        A column for each variable.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : str, Expr or Series, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : str, Expr or Series, optional
        In place of `by`: positive steps that add up to the times.
    at : str, Expr or Series, optional
        The times at which to report, in place of each row's own.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int, optional
        Fewer rows that are not missing give a missing result. The default is `window` for row
        windows, and 1 for time and expanding windows.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    pairwise : bool
        Compute each cell from the rows that have its two columns, and not only from those that
        have all. Such a matrix need not be positive semidefinite.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        An Array of shape (p, p) for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"a": [1, 3], "b": [6, 2]})
    >>> matrices = frame.select(pl.col("a", "b").stats.rolling_corr_matrix(2)).to_series()
    >>> matrices.to_numpy()[-1].round(9).tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    return expression("rolling_corr_matrix", locals())


def ewm_cov_matrix(
    x: IntoColumn | Sequence[IntoColumn],
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    at: IntoColumn | None = None,
    pairwise: bool = False,
    bias: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted covariance matrix up to each row.

    A cell is `ewm_cov` of its two columns, and the matrix is exactly symmetric. With `at`, only
    the matrices at those times are stored.

    Parameters
    ----------
    x : str, Expr or a list of them
        A column for each variable.
    half_life : int, float, str or timedelta, optional
        The number of rows or, with `by` or `deltas`, the length of time in which a weight
        halves. Give exactly one of `half_life`, `span`, `com` and `alpha`.
    span : float, optional
        By rows: alpha = 2 / (span + 1), for a span of 1 or more.
    com : float, optional
        By rows: alpha = 1 / (1 + com), for a center of mass of 0 or more.
    alpha : float, optional
        By rows: each row takes this part off all earlier weights.
    by : str, Expr or Series, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : str, Expr or Series, optional
        In place of `by`: positive steps that add up to the times.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    adjust : bool
        False gives the recursive form, in which a row takes the share alpha of the weight, or
        by time the share 1 - 2^(-step / half_life).
    ignore_missing : bool
        Do not let a missing row age the rows before it. Time passes in any case.
    min_samples : int
        The result is missing until this many rows have not been missing.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    at : str, Expr or Series, optional
        The times at which to report, in place of each row's own.
    pairwise : bool
        Compute each cell from the rows that have its two columns, and not only from those that
        have all. Such a matrix need not be positive semidefinite.
    bias : bool
        False corrects for the effective size of the sample, as in pandas.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        An Array of shape (p, p) for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"a": [1, 3], "b": [6, 2]})
    >>> matrices = frame.select(pl.col("a", "b").stats.ewm_cov_matrix(2)).to_series()
    >>> matrices.to_numpy()[-1].round(9).tolist()
    [[2.0, -4.0], [-4.0, 8.0]]
    """
    return expression("ewm_cov_matrix", locals())


def ewm_corr_matrix(
    x: IntoColumn | Sequence[IntoColumn],
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    at: IntoColumn | None = None,
    pairwise: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted correlation matrix up to each row.

    A cell is `ewm_corr` of its two columns, and the matrix is exactly symmetric. With `at`,
    only the matrices at those times are stored.

    Parameters
    ----------
    x : str, Expr or a list of them
        A column for each variable.
    half_life : int, float, str or timedelta, optional
        The number of rows or, with `by` or `deltas`, the length of time in which a weight
        halves. Give exactly one of `half_life`, `span`, `com` and `alpha`.
    span : float, optional
        By rows: alpha = 2 / (span + 1), for a span of 1 or more.
    com : float, optional
        By rows: alpha = 1 / (1 + com), for a center of mass of 0 or more.
    alpha : float, optional
        By rows: each row takes this part off all earlier weights.
    by : str, Expr or Series, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : str, Expr or Series, optional
        In place of `by`: positive steps that add up to the times.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    adjust : bool
        False gives the recursive form, in which a row takes the share alpha of the weight, or
        by time the share 1 - 2^(-step / half_life).
    ignore_missing : bool
        Do not let a missing row age the rows before it. Time passes in any case.
    min_samples : int
        The result is missing until this many rows have not been missing.
    ties : {"shared", "ordered"}
        Whether rows of one time share a window, or each ends its own and sees no later row, as
        in pandas and on a live feed.
    at : str, Expr or Series, optional
        The times at which to report, in place of each row's own.
    pairwise : bool
        Compute each cell from the rows that have its two columns, and not only from those that
        have all. Such a matrix need not be positive semidefinite.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        An Array of shape (p, p) for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"a": [1, 3], "b": [6, 2]})
    >>> matrices = frame.select(pl.col("a", "b").stats.ewm_corr_matrix(2)).to_series()
    >>> matrices.to_numpy()[-1].round(9).tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    return expression("ewm_corr_matrix", locals())
