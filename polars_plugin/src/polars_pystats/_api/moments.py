"""Moments of whole samples and of moving windows.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Sequence

import polars as pl

from pystats._frontend import (
    Closed,
    FloatType,
    MomentKind,
    NanPolicy,
    Span,
    WeightKind,
    WindowTies,
)

from .._expressions import IntoColumn, expression


def mean(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the weighted mean.

    It is missing if the total weight is 0.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 6], "weights": [2, 1, 1]})
    >>> statistic = pl.col("x").stats.mean(weights="weights")
    >>> frame.select(statistic).to_series().item()
    2.5
    """
    return expression("mean", locals())


def var(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the variance.

    With S2 the centered sum of squares and W the total weight, it is S2 / (W - ddof), and
    missing unless W > ddof. A constant sample gives exactly 0.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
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
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1000000001.0, 1000000002.0, 1000000003.0]})
    >>> statistic = pl.col("x").stats.var()
    >>> frame.select(statistic).to_series().item()
    1.0
    """
    return expression("var", locals())


def std(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the standard deviation.

    It is the square root of `var`, and is right even where that would overflow or underflow.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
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
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, None, 3, 5]})
    >>> statistic = pl.col("x").stats.std()
    >>> frame.select(statistic).to_series().item()
    2.0
    """
    return expression("std", locals())


def skew(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the skewness.

    It is M3 / M2^1.5 in the central moments, and NaN for a constant sample. Without `bias` it
    needs a total weight above 2.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    bias : bool
        False corrects for the size of the sample, as in scipy.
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
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 6]})
    >>> statistic = pl.col("x").stats.skew()
    >>> frame.select(statistic).to_series().round(4).item()
    0.5952
    """
    return expression("skew", locals())


def kurtosis(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the kurtosis.

    It is M4 / M2^2 in the central moments, less 3 if `fisher`, and NaN for a constant sample.
    Without `bias` it needs a total weight above 3.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    fisher : bool
        Subtract 3 from the kurtosis, so that the normal distribution has 0.
    bias : bool
        False corrects for the size of the sample, as in scipy.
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
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [-1, 1, -1, 1]})
    >>> statistic = pl.col("x").stats.kurtosis()
    >>> frame.select(statistic).to_series().item()
    -2.0
    """
    return expression("kurtosis", locals())


def moment(
    x: IntoColumn,
    order: int | Sequence[int],
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    kind: MomentKind = "central",
    ddof: float = 0,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute moments or cumulants of any order.

    `ddof` acts only on the std that the standardized kinds divide by.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    order : int or sequence of int
        1 to 32. A sequence gives one result for each order.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    kind : {"central", "raw", "standardized", "cumulant", "standardized_cumulant"}
        The standardized kinds are divided by the std to the power of the order.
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
        A Float64 for the column, or for each group. A missing result is null. A sequence for
        `order` gives a struct with a field for each value.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 3, 6]})
    >>> statistic = pl.col("x").stats.moment(3)
    >>> frame.select(statistic).to_series().item()
    4.5
    """
    return expression("moment", locals())


def summary(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the count, mean, std, skew and kurtosis.

    They take one pass. The count is that of the rows that are not missing, whatever their
    weights.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    fisher : bool
        Subtract 3 from the kurtosis, so that the normal distribution has 0.
    bias : bool
        False corrects for the size of the sample, as in scipy.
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
        A struct of `count`, `mean`, `std`, `skew`, `kurtosis` for the column, or for each
        group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, None, 3, 5]})
    >>> statistic = pl.col("x").stats.summary()
    >>> frame.select(statistic).to_series().struct.field("std").item()
    2.0
    """
    return expression("summary", locals())


def cov(
    x: IntoColumn,
    y: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the covariance of x and y.

    It is the centered sum of products over W - ddof, where W is the total weight.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    y : str, Expr or Series
        The second variable. A row counts only if it has both.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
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
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 3], "y": [2, 4, 9]})
    >>> statistic = pl.col("x").stats.cov("y")
    >>> frame.select(statistic).to_series().item()
    3.5
    """
    return expression("cov", locals())


def corr(
    x: IntoColumn,
    y: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute Pearson's correlation of x and y.

    It never leaves [-1, 1], and is NaN if either is constant.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    y : str, Expr or Series
        The second variable. A row counts only if it has both.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 3], "y": [6, 4, 2]})
    >>> statistic = pl.col("x").stats.corr("y")
    >>> frame.select(statistic).to_series().item()
    -1.0
    """
    return expression("corr", locals())


def rolling_sum(
    x: IntoColumn,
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the weighted sum of each window.

    An empty window gives 0, if `min_samples` allows it.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 8]})
    >>> statistic = pl.col("x").stats.rolling_sum(2)
    >>> frame.select(statistic).to_series().to_list()
    [None, 3.0, 6.0, 12.0]
    """
    return expression("rolling_sum", locals())


def rolling_mean(
    x: IntoColumn,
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the weighted mean of each window.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 8], "by": [0, 1, 5, 6]})
    >>> statistic = pl.col("x").stats.rolling_mean(3, by="by")
    >>> frame.select(statistic).to_series().to_list()
    [1.0, 1.5, 4.0, 6.0]
    """
    return expression("rolling_mean", locals())


def rolling_var(
    x: IntoColumn,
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
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the variance of each window.

    A value affects only the windows that hold it, and a constant window gives exactly 0.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 4]})
    >>> statistic = pl.col("x").stats.rolling_var(2)
    >>> frame.select(statistic).to_series().to_list()
    [None, 0.5, 2.0, 0.0]
    """
    return expression("rolling_var", locals())


def rolling_std(
    x: IntoColumn,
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
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the standard deviation of each window.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 3, 5, 7]})
    >>> statistic = pl.col("x").stats.rolling_std(3)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, 2.0, 2.0]
    """
    return expression("rolling_std", locals())


def rolling_skew(
    x: IntoColumn,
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
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the skewness of each window.

    A constant window gives NaN.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    bias : bool
        False corrects for the size of the sample, as in scipy.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [2, 3, 7]})
    >>> statistic = pl.col("x").stats.rolling_skew(3)
    >>> frame.select(statistic).to_series().round(4).to_list()
    [None, None, 0.5952]
    """
    return expression("rolling_skew", locals())


def rolling_kurtosis(
    x: IntoColumn,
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
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the kurtosis of each window.

    A constant window gives NaN.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    fisher : bool
        Subtract 3 from the kurtosis, so that the normal distribution has 0.
    bias : bool
        False corrects for the size of the sample, as in scipy.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [0, 2, 0, 2, 0]})
    >>> statistic = pl.col("x").stats.rolling_kurtosis(4)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, None, -2.0, -2.0]
    """
    return expression("rolling_kurtosis", locals())


def rolling_moment(
    x: IntoColumn,
    window: Span | None,
    order: int | Sequence[int],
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
    kind: MomentKind = "central",
    ddof: float = 0,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute moments or cumulants of any order in each window.

    Orders above 8 take a slower path, whose cost per row grows with the square of the order.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    order : int or sequence of int
        1 to 32. A sequence gives one result for each order.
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
    kind : {"central", "raw", "standardized", "cumulant", "standardized_cumulant"}
        The standardized kinds are divided by the std to the power of the order.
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
        A Float64 for each row. A missing result is null. A sequence for `order` gives a struct
        with a field for each value.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 3, 6]})
    >>> statistic = pl.col("x").stats.rolling_moment(4, 3)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [None, None, None, 4.5]
    """
    return expression("rolling_moment", locals())


def rolling_summary(
    x: IntoColumn,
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
    ddof: float = 1,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the count, mean, std, skew and kurtosis of each window.

    They take one pass. The count is given even where there are too few rows for the rest.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    fisher : bool
        Subtract 3 from the kurtosis, so that the normal distribution has 0.
    bias : bool
        False corrects for the size of the sample, as in scipy.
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
        A struct of `count`, `mean`, `std`, `skew`, `kurtosis` for each row. A missing result is
        null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, None, 3, 5]})
    >>> statistic = pl.col("x").stats.rolling_summary(3, min_samples=1)
    >>> frame.select(statistic).to_series().struct.field("count").to_list()
    [1.0, 1.0, 2.0, 2.0]
    """
    return expression("rolling_summary", locals())


def rolling_centered(
    x: IntoColumn,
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute x less the mean of each row's window.

    With ``lookahead=-1`` the window ends just before the row. `at` is refused.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 3, 8]})
    >>> statistic = pl.col("x").stats.rolling_centered(2, lookahead=-1)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, 6.0]
    """
    return expression("rolling_centered", locals())


def rolling_scaled(
    x: IntoColumn,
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
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute x over the std of each row's window.

    `at` is refused.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 3, 5]})
    >>> statistic = pl.col("x").stats.rolling_scaled(3)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, 2.5]
    """
    return expression("rolling_scaled", locals())


def rolling_zscore(
    x: IntoColumn,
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
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute (x - mean) / std, with the mean and std of each row's window.

    With ``lookahead=-1`` the window ends just before the row. `at` is refused.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 3, 5, 9]})
    >>> statistic = pl.col("x").stats.rolling_zscore(3, lookahead=-1)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, None, 3.0]
    """
    return expression("rolling_zscore", locals())


def rolling_sharpe(
    x: IntoColumn,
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
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the Sharpe ratio, mean / std, of each window.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 3, 5]})
    >>> statistic = pl.col("x").stats.rolling_sharpe(3)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, 1.5]
    """
    return expression("rolling_sharpe", locals())


def rolling_sharpe_se(
    x: IntoColumn,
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
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the standard error of the Sharpe ratio r in each window.

    It is sqrt((1 - skew r + (excess kurtosis + 2) r^2 / 4) / W), where W is the total weight
    (Mertens 2002). It assumes independent rows.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [-1, 1, -1, 1]})
    >>> statistic = pl.col("x").stats.rolling_sharpe_se(4)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, None, 0.5]
    """
    return expression("rolling_sharpe_se", locals())


def rolling_tstat(
    x: IntoColumn,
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
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the t statistic of the mean in each window.

    It is sqrt(W) * mean / std, where W is the total weight. Weights such as volumes are not
    counts: without ``weight_kind="sampling"`` they make it too large.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [0, 0, 0, 4]})
    >>> statistic = pl.col("x").stats.rolling_tstat(4)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, None, 1.0]
    """
    return expression("rolling_tstat", locals())


def rolling_approx_quantile(
    x: IntoColumn,
    window: Span | None,
    q: float | Sequence[float],
    order: int = 5,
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the Cornish-Fisher estimate of a quantile in each window.

    It suits data that are not far from normal, and warns where the expansion breaks down.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    q : float or sequence of float
        A probability above 0 and below 1. A sequence of up to 128 gives one result for each.
    order : int
        The highest cumulant to use, 2 to 6.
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
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for each row. A missing result is null. A sequence for `q` gives a struct with
        a field for each value.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 3, 5]})
    >>> statistic = pl.col("x").stats.rolling_approx_quantile(3, 0.5)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [None, None, 3.0]
    """
    return expression("rolling_approx_quantile", locals())


def rolling_cov(
    x: IntoColumn,
    y: IntoColumn,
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
    ddof: float = 1,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the covariance of x and y in each window.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    y : str, Expr or Series
        The second variable. A row counts only if it has both.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 3], "y": [2, 4, 9]})
    >>> statistic = pl.col("x").stats.rolling_cov("y", 3)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [None, None, 3.5]
    """
    return expression("rolling_cov", locals())


def rolling_corr(
    x: IntoColumn,
    y: IntoColumn,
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the correlation of x and y in each window.

    It never leaves [-1, 1], and is NaN if either is constant.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    y : str, Expr or Series
        The second variable. A row counts only if it has both.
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
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 3], "y": [6, 4, 5]})
    >>> statistic = pl.col("x").stats.rolling_corr("y", 2)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [None, -1.0, 1.0]
    """
    return expression("rolling_corr", locals())


def rolling_regression(
    x: IntoColumn,
    y: IntoColumn,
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
    ddof: float = 2,
    normalize_weights: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the least-squares line of y on x in each window.

    The residual std and the standard errors need a total weight above `ddof`.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    y : str, Expr or Series
        The second variable. A row counts only if it has both.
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
    ddof : float
        Degrees of freedom taken from the total weight in the variance of the residuals.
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
        A struct of `slope`, `intercept`, `residual_std`, `slope_se`, `intercept_se` for each
        row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 3], "y": [3, 5, 7]})
    >>> statistic = pl.col("x").stats.rolling_regression("y", 3)
    >>> frame.select(statistic).to_series().struct.field("slope").to_list()
    [None, None, 2.0]
    """
    return expression("rolling_regression", locals())


def moments_state(
    x: IntoColumn,
    order: int = 4,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Summarise each group in a Binary value, which `pystats.Moments.from_bytes` opens too.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    order : int
        The highest moment to keep, 1 to 32.
    weights : str, Expr or Series, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.

    Returns
    -------
    polars.Expr
        A Binary value for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"day": [1, 1, 2], "x": [1, 2, 6]})
    >>> daily = frame.group_by("day").agg(pl.col("x").stats.moments_state())
    >>> merged = daily.select(pl.col("x").stats.merge_states())
    >>> merged.select(pl.col("x").stats.state_summary()).item()["mean"]
    3.0
    """
    return expression("moments_state", locals())


def merge_states(x: IntoColumn) -> pl.Expr:
    """Join the states of each group into one.

    Nulls are skipped, and no state at all gives null.

    Parameters
    ----------
    x : str, Expr or Series
        States, as `moments_state` gives them.

    Returns
    -------
    polars.Expr
        A Binary value for the column, or for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"day": [1, 1, 2], "x": [1, 2, 6]})
    >>> daily = frame.group_by("day").agg(pl.col("x").stats.moments_state())
    >>> merged = daily.select(pl.col("x").stats.merge_states())
    >>> merged.select(pl.col("x").stats.state_summary()).item()["mean"]
    3.0
    """
    return expression("merge_states", locals())


def state_summary(
    x: IntoColumn,
    *,
    ddof: float = 1,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
) -> pl.Expr:
    """Read the count, mean, std, skew and kurtosis of each state.

    A field that needs a higher order than the state keeps is null.

    Parameters
    ----------
    x : str, Expr or Series
        States, as `moments_state` gives them.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    fisher : bool
        Subtract 3 from the kurtosis, so that the normal distribution has 0.
    bias : bool
        False corrects for the size of the sample, as in scipy.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.

    Returns
    -------
    polars.Expr
        A struct of `count`, `mean`, `std`, `skew`, `kurtosis` for each row. A missing result is
        null.

    Examples
    --------
    >>> frame = pl.DataFrame({"day": [1, 1, 2], "x": [1, 2, 6]})
    >>> daily = frame.group_by("day").agg(pl.col("x").stats.moments_state())
    >>> merged = daily.select(pl.col("x").stats.merge_states())
    >>> merged.select(pl.col("x").stats.state_summary()).item()["mean"]
    3.0
    """
    return expression("state_summary", locals())
