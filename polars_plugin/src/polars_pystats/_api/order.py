"""Extremes, counts and ranks in moving windows.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

import polars as pl

from pystats._frontend import (
    Closed,
    FloatType,
    NanPolicy,
    RankMethod,
    Span,
    WindowTies,
)

from .._expressions import IntoColumn, expression


def rolling_min(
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Find the least value of each window.

    A row costs O(1) time, whatever the window and the order of the values.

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
    >>> frame = pl.DataFrame({"x": [3, 1, 4, 2]})
    >>> statistic = pl.col("x").stats.rolling_min(2)
    >>> frame.select(statistic).to_series().to_list()
    [None, 1.0, 1.0, 2.0]
    """
    return expression("rolling_min", locals())


def rolling_max(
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Find the greatest value of each window.

    A row costs O(1) time, whatever the window and the order of the values.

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
    >>> frame = pl.DataFrame({"x": [4, 1, 2], "by": [1, 2, 5]})
    >>> statistic = pl.col("x").stats.rolling_max(3, by="by")
    >>> frame.select(statistic).to_series().to_list()
    [4.0, 4.0, 2.0]
    """
    return expression("rolling_max", locals())


def rolling_argmin(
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Count the rows from each window's least value to the window's last row.

    It is 0 if the last row is the least. Of equal values the latest counts. Missing rows are
    counted too, and with times the rows are counted in time order.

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
    >>> frame = pl.DataFrame({"x": [3, 1, 4, 2, 2]})
    >>> statistic = pl.col("x").stats.rolling_argmin(3)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, 1.0, 2.0, 0.0]
    """
    return expression("rolling_argmin", locals())


def rolling_argmax(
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Count the rows from each window's greatest value to the window's last row.

    It is 0 if the last row is the greatest. Of equal values the latest counts. Missing rows are
    counted too, and with times the rows are counted in time order.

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
    >>> frame = pl.DataFrame({"x": [5, 1, 5, 2, 0]})
    >>> statistic = pl.col("x").stats.rolling_argmax(3)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, 0.0, 1.0, 2.0]
    """
    return expression("rolling_argmax", locals())


def rolling_count(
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
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Count the values of each window that are neither missing nor NaN.

    Here `min_samples` counts all rows of the window, so one that holds only missing values
    gives 0.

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
    >>> frame = pl.DataFrame({"x": [1, None, None, 4]})
    >>> statistic = pl.col("x").stats.rolling_count(2)
    >>> frame.select(statistic).to_series().to_list()
    [None, 1.0, 0.0, 1.0]
    """
    return expression("rolling_count", locals())


def rolling_rank(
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
    method: RankMethod = "average",
    pct: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Rank each row's value among the values of its window, from 1 for the least.

    A row that lies outside its own window, as with ``closed="left"``, is ranked as if it were
    added to it. A missing row has a missing rank, and `at` is refused. A row costs O(log
    window) time.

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
    method : {"average", "min", "max"}
        Whether equal values get the average of their ranks, the least or the greatest.
    pct : bool
        Divide the rank by the number of values, which gives at most 1.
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
    >>> frame = pl.DataFrame({"x": [1, 4, 2, 2, 9]})
    >>> statistic = pl.col("x").stats.rolling_rank(3)
    >>> frame.select(statistic).to_series().to_list()
    [None, None, 2.0, 1.5, 3.0]
    """
    return expression("rolling_rank", locals())
