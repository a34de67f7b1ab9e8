"""Exponentially weighted moments.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

import polars as pl

from pystats._frontend import (
    FloatType,
    NanPolicy,
    Span,
    WeightKind,
    WindowTies,
)

from .._expressions import IntoColumn, expression


def ewm_sum(
    x: IntoColumn,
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted sum up to each row.

    It goes on decaying at a missing row, unless `ignore_missing`. ``adjust=False`` is refused.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    >>> frame = pl.DataFrame({"x": [4, None, 1]})
    >>> statistic = pl.col("x").stats.ewm_sum(1)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [4.0, 2.0, 2.0]
    """
    return expression("ewm_sum", locals())


def ewm_mean(
    x: IntoColumn,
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted mean up to each row.

    A missing row repeats the result before it. A NaN or an infinity never decays.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    >>> frame = pl.DataFrame({"x": [1, 4, None]})
    >>> statistic = pl.col("x").stats.ewm_mean(1)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [1.0, 3.0, 3.0]
    """
    return expression("ewm_mean", locals())


def ewm_var(
    x: IntoColumn,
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
    bias: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted variance up to each row.

    An offset or a shift of level costs no digits, and constant values give exactly 0.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1000000001.0, 1000000003.0]})
    >>> statistic = pl.col("x").stats.ewm_var(span=20)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [None, 2.0]
    """
    return expression("ewm_var", locals())


def ewm_std(
    x: IntoColumn,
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
    bias: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted standard deviation up to each row.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 5]})
    >>> statistic = pl.col("x").stats.ewm_std(alpha=0.5, adjust=False, bias=True)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [0.0, 2.0]
    """
    return expression("ewm_std", locals())


def ewm_skew(
    x: IntoColumn,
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
    bias: bool = True,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted skewness up to each row.

    Constant values give NaN.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    bias : bool
        False corrects for the effective size of the sample.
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
    >>> frame = pl.DataFrame({"x": [0, 4, 0]})
    >>> statistic = pl.col("x").stats.ewm_skew(1, adjust=False, min_samples=3)
    >>> frame.select(statistic).to_series().round(4).to_list()
    [None, None, 1.1547]
    """
    return expression("ewm_skew", locals())


def ewm_kurtosis(
    x: IntoColumn,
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
    fisher: bool = True,
    bias: bool = True,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted kurtosis up to each row.

    Constant values give NaN.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    fisher : bool
        Subtract 3 from the kurtosis, so that the normal distribution has 0.
    bias : bool
        False corrects for the effective size of the sample.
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
    >>> frame = pl.DataFrame({"x": [0, 3]})
    >>> statistic = pl.col("x").stats.ewm_kurtosis(1, min_samples=2)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [None, -1.5]
    """
    return expression("ewm_kurtosis", locals())


def ewm_zscore(
    x: IntoColumn,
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
    bias: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute (x - mean) / std, with the exponentially weighted mean and std up to each row.

    Both include the row itself. A missing row has a missing result.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 4]})
    >>> statistic = pl.col("x").stats.ewm_zscore(1)
    >>> frame.select(statistic).to_series().round(4).to_list()
    [None, 0.4714]
    """
    return expression("ewm_zscore", locals())


def ewm_cov(
    x: IntoColumn,
    y: IntoColumn,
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
    bias: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted covariance of x and y up to each row.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    y : str, Expr or Series
        The second variable. A row counts only if it has both.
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
        A Float64 for each row. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 3], "y": [2, 5]})
    >>> statistic = pl.col("x").stats.ewm_cov("y", 10)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [None, 3.0]
    """
    return expression("ewm_cov", locals())


def ewm_corr(
    x: IntoColumn,
    y: IntoColumn,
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the exponentially weighted correlation of x and y up to each row.

    It never leaves [-1, 1], and is NaN if either is constant.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    y : str, Expr or Series
        The second variable. A row counts only if it has both.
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
    >>> frame = pl.DataFrame({"x": [1, 3], "y": [5, 2]})
    >>> statistic = pl.col("x").stats.ewm_corr("y", 10, min_samples=2)
    >>> frame.select(statistic).to_series().round(9).to_list()
    [None, -1.0]
    """
    return expression("ewm_corr", locals())
