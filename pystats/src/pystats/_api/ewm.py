"""Exponentially weighted moments.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from typing import Any

from .._call import call
from .._core.generated.choices import (
    NanPolicy,
    WeightKind,
    WindowTies,
)
from .._core.types import Data, FloatType, Span, Values
from .._plain import serve


def ewm_sum(
    x: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the exponentially weighted sum up to each row.

    It goes on decaying at a missing row, unless `ignore_missing`. ``adjust=False`` is refused.

    Parameters
    ----------
    x : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [4, None, 1]
    >>> ps.ewm_sum(x, 1).round(9).tolist()
    [4.0, 2.0, 2.0]
    """
    return serve(
        ewm_sum,
        x,
        half_life,
        span,
        com,
        alpha,
        by,
        deltas,
        weights,
        weight_kind,
        adjust,
        ignore_missing,
        min_samples,
        ties,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def ewm_mean(
    x: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the exponentially weighted mean up to each row.

    A missing row repeats the result before it. A NaN or an infinity never decays.

    Parameters
    ----------
    x : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [1, 4, None]
    >>> ps.ewm_mean(x, 1).round(9).tolist()
    [1.0, 3.0, 3.0]
    """
    return serve(
        ewm_mean,
        x,
        half_life,
        span,
        com,
        alpha,
        by,
        deltas,
        weights,
        weight_kind,
        adjust,
        ignore_missing,
        min_samples,
        ties,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def ewm_var(
    x: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    bias: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the exponentially weighted variance up to each row.

    An offset or a shift of level costs no digits, and constant values give exactly 0.

    Parameters
    ----------
    x : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [1000000001.0, 1000000003.0]
    >>> ps.ewm_var(x, span=20).round(9).tolist()
    [nan, 2.0]
    """
    return serve(
        ewm_var,
        x,
        half_life,
        span,
        com,
        alpha,
        by,
        deltas,
        weights,
        weight_kind,
        adjust,
        ignore_missing,
        min_samples,
        ties,
        bias,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def ewm_std(
    x: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    bias: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the exponentially weighted standard deviation up to each row.

    Parameters
    ----------
    x : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [1, 5]
    >>> ps.ewm_std(x, alpha=0.5, adjust=False, bias=True).round(9).tolist()
    [0.0, 2.0]
    """
    return serve(
        ewm_std,
        x,
        half_life,
        span,
        com,
        alpha,
        by,
        deltas,
        weights,
        weight_kind,
        adjust,
        ignore_missing,
        min_samples,
        ties,
        bias,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def ewm_skew(
    x: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    bias: bool = True,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the exponentially weighted skewness up to each row.

    Constant values give NaN.

    Parameters
    ----------
    x : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [0, 4, 0]
    >>> ps.ewm_skew(x, 1, adjust=False, min_samples=3).round(4).tolist()
    [nan, nan, 1.1547]
    """
    return serve(
        ewm_skew,
        x,
        half_life,
        span,
        com,
        alpha,
        by,
        deltas,
        weights,
        weight_kind,
        adjust,
        ignore_missing,
        min_samples,
        ties,
        bias,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def ewm_kurtosis(
    x: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    fisher: bool = True,
    bias: bool = True,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the exponentially weighted kurtosis up to each row.

    Constant values give NaN.

    Parameters
    ----------
    x : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [0, 3]
    >>> ps.ewm_kurtosis(x, 1, min_samples=2).round(9).tolist()
    [nan, -1.5]
    """
    return serve(
        ewm_kurtosis,
        x,
        half_life,
        span,
        com,
        alpha,
        by,
        deltas,
        weights,
        weight_kind,
        adjust,
        ignore_missing,
        min_samples,
        ties,
        fisher,
        bias,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def ewm_zscore(
    x: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    bias: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute (x - mean) / std, with the exponentially weighted mean and std up to each row.

    Both include the row itself. A missing row has a missing result.

    Parameters
    ----------
    x : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [1, 4]
    >>> ps.ewm_zscore(x, 1).round(4).tolist()
    [nan, 0.4714]
    """
    return serve(
        ewm_zscore,
        x,
        half_life,
        span,
        com,
        alpha,
        by,
        deltas,
        weights,
        weight_kind,
        adjust,
        ignore_missing,
        min_samples,
        ties,
        bias,
        axis,
        nan_policy,
        dim,
        group,
        dtype,
        out,
    )


def ewm_cov(
    x: Data,
    y: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    bias: bool = False,
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the exponentially weighted covariance of x and y up to each row.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    y : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [1, 3]
    >>> y = [2, 5]
    >>> ps.ewm_cov(x, y, 10).round(9).tolist()
    [nan, 3.0]
    """
    return call("ewm_cov", locals())


def ewm_corr(
    x: Data,
    y: Data,
    half_life: Span | None = None,
    *,
    span: float | None = None,
    com: float | None = None,
    alpha: float | None = None,
    by: Data = None,
    deltas: Data = None,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    adjust: bool = True,
    ignore_missing: bool = False,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    axis: int = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Compute the exponentially weighted correlation of x and y up to each row.

    It never leaves [-1, 1], and is NaN if either is constant.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    y : array_like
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
    by : array_like, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : array_like, optional
        In place of `by`: positive steps that add up to the times.
    weights : array_like, optional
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
    >>> x = [1, 3]
    >>> y = [5, 2]
    >>> ps.ewm_corr(x, y, 10, min_samples=2).round(9).tolist()
    [nan, -1.0]
    """
    return call("ewm_corr", locals())
