"""Moments of whole samples and of moving windows.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from .._call import call
from .._core.generated.choices import (
    Closed,
    MomentKind,
    NanPolicy,
    WeightKind,
    WindowTies,
)
from .._core.results import Regression, Summary
from .._core.types import Data, FloatType, Span, Values
from .._plain import serve


def mean(
    x: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the weighted mean.

    It is missing if the total weight is 0.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 6]
    >>> weights = [2, 1, 1]
    >>> ps.mean(x, weights=weights)
    2.5
    """
    return serve(mean, x, weights, weight_kind, axis, nan_policy, dim, group, dtype, out)


def var(
    x: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the variance.

    With S2 the centered sum of squares and W the total weight, it is S2 / (W - ddof), and
    missing unless W > ddof. A constant sample gives exactly 0.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1000000001.0, 1000000002.0, 1000000003.0]
    >>> ps.var(x)
    1.0
    """
    return serve(
        var,
        x,
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def std(
    x: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the standard deviation.

    It is the square root of `var`, and is right even where that would overflow or underflow.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, None, 3, 5]
    >>> ps.std(x)
    2.0
    """
    return serve(
        std,
        x,
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def skew(
    x: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the skewness.

    It is M3 / M2^1.5 in the central moments, and NaN for a constant sample. Without `bias` it
    needs a total weight above 2.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    bias : bool
        False corrects for the size of the sample, as in scipy.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 6]
    >>> round(ps.skew(x), 4)
    0.5952
    """
    return serve(
        skew,
        x,
        weights,
        weight_kind,
        bias,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def kurtosis(
    x: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the kurtosis.

    It is M4 / M2^2 in the central moments, less 3 if `fisher`, and NaN for a constant sample.
    Without `bias` it needs a total weight above 3.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    weights : array_like, optional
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
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [-1, 1, -1, 1]
    >>> ps.kurtosis(x)
    -2.0
    """
    return serve(
        kurtosis,
        x,
        weights,
        weight_kind,
        fisher,
        bias,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def moment(
    x: Data,
    order: int | Sequence[int],
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    kind: MomentKind = "central",
    ddof: float = 0,
    normalize_weights: bool = False,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute moments or cumulants of any order.

    `ddof` acts only on the std that the standardized kinds divide by.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    order : int or sequence of int
        1 to 32. A sequence gives one result for each order.
    weights : array_like, optional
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
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow. With a sequence for `order`, the results
        are stacked on a new first axis, or labelled in pandas and Arrow.

    Examples
    --------
    >>> x = [1, 2, 3, 6]
    >>> ps.moment(x, 3)
    4.5
    """
    return serve(
        moment,
        x,
        order,
        weights,
        weight_kind,
        kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def summary(
    x: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Summary:
    """Compute the count, mean, std, skew and kurtosis.

    They take one pass. The count is that of the rows that are not missing, whatever their
    weights.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    weights : array_like, optional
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
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    Summary
        The five statistics, each with a value per sample.

    Examples
    --------
    >>> x = [1, None, 3, 5]
    >>> ps.summary(x).std
    2.0
    """
    return cast(Summary, call("summary", locals(), Summary))


def cov(
    x: Data,
    y: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the covariance of x and y.

    It is the centered sum of products over W - ddof, where W is the total weight.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    y : array_like
        The second variable. A row counts only if it has both.
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 3]
    >>> y = [2, 4, 9]
    >>> ps.cov(x, y)
    3.5
    """
    return call("cov", locals())


def corr(
    x: Data,
    y: Data,
    *,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute Pearson's correlation of x and y.

    It never leaves [-1, 1], and is NaN if either is constant.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    y : array_like
        The second variable. A row counts only if it has both.
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    axis : int, tuple or None
        The axis, or the axes, along which each sample lies. None stands for all.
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
    float or array_like
        A result for each sample: a float for one, and else in the kind of container that came
        in. A missing result is NaN, or null in Arrow.

    Examples
    --------
    >>> x = [1, 2, 3]
    >>> y = [6, 4, 2]
    >>> ps.corr(x, y)
    -1.0
    """
    return call("corr", locals())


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the weighted sum of each window.

    An empty window gives 0, if `min_samples` allows it.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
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
    >>> x = [1, 2, 4, 8]
    >>> ps.rolling_sum(x, 2).tolist()
    [nan, 3.0, 6.0, 12.0]
    """
    return serve(
        rolling_sum,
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
        weights,
        weight_kind,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the weighted mean of each window.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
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
    >>> x = [1, 2, 4, 8]
    >>> by = [0, 1, 5, 6]
    >>> ps.rolling_mean(x, 3, by=by).tolist()
    [1.0, 1.5, 4.0, 6.0]
    """
    return serve(
        rolling_mean,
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
        weights,
        weight_kind,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the variance of each window.

    A value affects only the windows that hold it, and a constant window gives exactly 0.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [1, 2, 4, 4]
    >>> ps.rolling_var(x, 2).tolist()
    [nan, 0.5, 2.0, 0.0]
    """
    return serve(
        rolling_var,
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
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the standard deviation of each window.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [1, 3, 5, 7]
    >>> ps.rolling_std(x, 3).tolist()
    [nan, nan, 2.0, 2.0]
    """
    return serve(
        rolling_std,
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
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the skewness of each window.

    A constant window gives NaN.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    bias : bool
        False corrects for the size of the sample, as in scipy.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [2, 3, 7]
    >>> ps.rolling_skew(x, 3).round(4).tolist()
    [nan, nan, 0.5952]
    """
    return serve(
        rolling_skew,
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
        weights,
        weight_kind,
        bias,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the kurtosis of each window.

    A constant window gives NaN.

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
    weights : array_like, optional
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
    >>> x = [0, 2, 0, 2, 0]
    >>> ps.rolling_kurtosis(x, 4).tolist()
    [nan, nan, nan, -2.0, -2.0]
    """
    return serve(
        rolling_kurtosis,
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
        weights,
        weight_kind,
        fisher,
        bias,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    kind: MomentKind = "central",
    ddof: float = 0,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute moments or cumulants of any order in each window.

    Orders above 8 take a slower path, whose cost per row grows with the square of the order.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    order : int or sequence of int
        1 to 32. A sequence gives one result for each order.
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
    weights : array_like, optional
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
        in. A missing result is NaN, or null in Arrow. With a sequence for `order`, the results
        are stacked on a new first axis, or labelled in pandas and Arrow.

    Examples
    --------
    >>> x = [1, 2, 3, 6]
    >>> ps.rolling_moment(x, 4, 3).round(9).tolist()
    [nan, nan, nan, 4.5]
    """
    return serve(
        rolling_moment,
        x,
        window,
        order,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        weights,
        weight_kind,
        kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Summary:
    """Compute the count, mean, std, skew and kurtosis of each window.

    They take one pass. The count is given even where there are too few rows for the rest.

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
    weights : array_like, optional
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
    Summary
        Or a struct, for Arrow and Polars input.

    Examples
    --------
    >>> x = [1, None, 3, 5]
    >>> ps.rolling_summary(x, 3, min_samples=1).count.tolist()
    [1.0, 1.0, 2.0, 2.0]
    """
    return cast(Summary, call("rolling_summary", locals(), Summary))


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute x less the mean of each row's window.

    With ``lookahead=-1`` the window ends just before the row. `at` is refused.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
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
    >>> x = [1, 3, 8]
    >>> ps.rolling_centered(x, 2, lookahead=-1).tolist()
    [nan, nan, 6.0]
    """
    return serve(
        rolling_centered,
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
        weights,
        weight_kind,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute x over the std of each row's window.

    `at` is refused.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [1, 3, 5]
    >>> ps.rolling_scaled(x, 3).tolist()
    [nan, nan, 2.5]
    """
    return serve(
        rolling_scaled,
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
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute (x - mean) / std, with the mean and std of each row's window.

    With ``lookahead=-1`` the window ends just before the row. `at` is refused.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [1, 3, 5, 9]
    >>> ps.rolling_zscore(x, 3, lookahead=-1).tolist()
    [nan, nan, nan, 3.0]
    """
    return serve(
        rolling_zscore,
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
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the Sharpe ratio, mean / std, of each window.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [1, 3, 5]
    >>> ps.rolling_sharpe(x, 3).tolist()
    [nan, nan, 1.5]
    """
    return serve(
        rolling_sharpe,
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
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the standard error of the Sharpe ratio r in each window.

    It is sqrt((1 - skew r + (excess kurtosis + 2) r^2 / 4) / W), where W is the total weight
    (Mertens 2002). It assumes independent rows.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [-1, 1, -1, 1]
    >>> ps.rolling_sharpe_se(x, 4).tolist()
    [nan, nan, nan, 0.5]
    """
    return serve(
        rolling_sharpe_se,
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
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the t statistic of the mean in each window.

    It is sqrt(W) * mean / std, where W is the total weight. Weights such as volumes are not
    counts: without ``weight_kind="sampling"`` they make it too large.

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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [0, 0, 0, 4]
    >>> ps.rolling_tstat(x, 4).tolist()
    [nan, nan, nan, 1.0]
    """
    return serve(
        rolling_tstat,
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
        weights,
        weight_kind,
        ddof,
        normalize_weights,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def rolling_approx_quantile(
    x: Data,
    window: Span | None,
    q: float | Sequence[float],
    order: int = 5,
    *,
    by: Data = None,
    deltas: Data = None,
    at: Data = None,
    closed: Closed = "right",
    center: bool = False,
    lookahead: Span = 0,
    min_samples: int | None = None,
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the Cornish-Fisher estimate of a quantile in each window.

    It suits data that are not far from normal, and warns where the expansion breaks down.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    q : float or sequence of float
        A probability above 0 and below 1. A sequence of up to 128 gives one result for each.
    order : int
        The highest cumulant to use, 2 to 6.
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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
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
        in. A missing result is NaN, or null in Arrow. With a sequence for `q`, the results are
        stacked on a new first axis, or labelled in pandas and Arrow.

    Examples
    --------
    >>> x = [1, 3, 5]
    >>> ps.rolling_approx_quantile(x, 3, 0.5).round(9).tolist()
    [nan, nan, 3.0]
    """
    return serve(
        rolling_approx_quantile,
        x,
        window,
        q,
        order,
        by,
        deltas,
        at,
        closed,
        center,
        lookahead,
        min_samples,
        ties,
        weights,
        weight_kind,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 1,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the covariance of x and y in each window.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    y : array_like
        The second variable. A row counts only if it has both.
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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    >>> x = [1, 2, 3]
    >>> y = [2, 4, 9]
    >>> ps.rolling_cov(x, y, 3).round(9).tolist()
    [nan, nan, 3.5]
    """
    return call("rolling_cov", locals())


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the correlation of x and y in each window.

    It never leaves [-1, 1], and is NaN if either is constant.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    y : array_like
        The second variable. A row counts only if it has both.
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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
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
    >>> x = [1, 2, 3]
    >>> y = [6, 4, 5]
    >>> ps.rolling_corr(x, y, 2).round(9).tolist()
    [nan, -1.0, 1.0]
    """
    return call("rolling_corr", locals())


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
    ties: WindowTies = "shared",
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    ddof: float = 2,
    normalize_weights: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Regression:
    """Compute the least-squares line of y on x in each window.

    The residual std and the standard errors need a total weight above `ddof`.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    y : array_like
        The second variable. A row counts only if it has both.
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
    weights : array_like, optional
        Each row's weight, finite and >= 0. See `weight_kind`.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights (survey,
        propensity, area, volume) say only how much a row matters, so that their scale has no
        effect.
    ddof : float
        Degrees of freedom taken from the total weight in the variance of the residuals.
    normalize_weights : bool
        Scale the weights to add up to the number of rows.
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
    Regression
        Or a struct, for Arrow and Polars input.

    Examples
    --------
    >>> x = [1, 2, 3]
    >>> y = [3, 5, 7]
    >>> ps.rolling_regression(x, y, 3).slope.tolist()
    [nan, nan, 2.0]
    """
    return cast(Regression, call("rolling_regression", locals(), Regression))
