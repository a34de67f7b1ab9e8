"""Extremes, counts and ranks in moving windows.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from typing import Any

from .._core.generated.choices import (
    Closed,
    NanPolicy,
    RankMethod,
    WindowTies,
)
from .._core.types import Data, FloatType, Span, Values
from .._plain import serve


def rolling_min(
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
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Find the least value of each window.

    A row costs O(1) time, whatever the window and the order of the values.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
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
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [3, 1, 4, 2]
    >>> ps.rolling_min(x, 2).tolist()
    [nan, 1.0, 1.0, 2.0]
    """
    return serve(
        rolling_min,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def rolling_max(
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
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Find the greatest value of each window.

    A row costs O(1) time, whatever the window and the order of the values.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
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
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [4, 1, 2]
    >>> by = [1, 2, 5]
    >>> ps.rolling_max(x, 3, by=by).tolist()
    [4.0, 4.0, 2.0]
    """
    return serve(
        rolling_max,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def rolling_argmin(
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
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Count the rows from each window's least value to the window's last row.

    It is 0 if the last row is the least. Of equal values the latest counts. Missing rows are
    counted too, and with times the rows are counted in time order.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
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
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [3, 1, 4, 2, 2]
    >>> ps.rolling_argmin(x, 3).tolist()
    [nan, nan, 1.0, 2.0, 0.0]
    """
    return serve(
        rolling_argmin,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def rolling_argmax(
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
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Count the rows from each window's greatest value to the window's last row.

    It is 0 if the last row is the greatest. Of equal values the latest counts. Missing rows are
    counted too, and with times the rows are counted in time order.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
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
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [5, 1, 5, 2, 0]
    >>> ps.rolling_argmax(x, 3).tolist()
    [nan, nan, 0.0, 1.0, 2.0]
    """
    return serve(
        rolling_argmax,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def rolling_count(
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
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Count the values of each window that are neither missing nor NaN.

    Here `min_samples` counts all rows of the window, so one that holds only missing values
    gives 0.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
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
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, None, None, 4]
    >>> ps.rolling_count(x, 2).tolist()
    [nan, 1.0, 0.0, 1.0]
    """
    return serve(
        rolling_count,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def rolling_rank(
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
    ties: WindowTies = "shared",
    method: RankMethod = "average",
    pct: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Rank each row's value among the values of its window, from 1 for the least.

    A row that lies outside its own window, as with ``closed="left"``, is ranked as if it were
    added to it. A missing row has a missing rank, and `at` is refused. A row costs O(log
    window) time.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    at : array_like, optional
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
    axis : int
        The axis along which the windows move.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dim : str or list of str, optional
        For xarray, in place of `axis`: a dimension's name, or for a reduction several.
    group : array_like, list of them or Groups, optional
        A label for each row. Each group is a sample of its own; rows without a label are
        skipped.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.
    out : numpy.ndarray, optional
        An array to write a result of one field into, which is then returned. It sets `dtype`.

    Returns
    -------
    array_like
        A float64 result for each row, or for each of `at`, in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 4, 2, 2, 9]
    >>> ps.rolling_rank(x, 3).tolist()
    [nan, nan, 2.0, 1.5, 3.0]
    """
    return serve(
        rolling_rank,
        x,
        window,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        method,
        pct,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )
