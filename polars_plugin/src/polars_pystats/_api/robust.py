"""Robust location and scale: of whole samples, with intervals, and over moving windows.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import polars as pl

from pystats._frontend import (
    Closed,
    Fallback,
    FloatType,
    Interval,
    LocationMethod,
    NanPolicy,
    ScaleMethod,
    Span,
    WeightKind,
    WindowTies,
)

from .._expressions import IntoColumn, expression


def median(
    x: IntoColumn,
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the median.

    It survives 50% outliers, and has 64% of the mean's efficiency on normal data. It takes O(n)
    time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    weights : str, Expr or Series, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 1000]})
    >>> statistic = pl.col("x").stats.median()
    >>> frame.select(statistic).to_series().item()
    3.0
    """
    return expression("median", locals())


def quantile(
    x: IntoColumn,
    q: float | Sequence[float],
    *,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute exact quantiles.

    They are interpolated linearly at the rank (n - 1) q, as NumPy does by default. One takes
    O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    q : float or sequence of float
        0 to 1. A sequence of up to 128 gives one result for each.
    weights : str, Expr or Series, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A Float64 for the column, or for each group. A missing result is null. A sequence for
        `q` gives a struct with a field for each value.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 8, 16]})
    >>> statistic = pl.col("x").stats.quantile(0.875)
    >>> frame.select(statistic).to_series().item()
    12.0
    """
    return expression("quantile", locals())


def trimmed_mean(
    x: IntoColumn,
    proportion: float = 0.1,
    *,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute the mean without the least and the greatest values.

    It drops ``floor(proportion * n)`` values at each end, and survives that many outliers. It
    takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    proportion : float
        How much to drop at each end: 0 or more, and below 0.5.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 3, 7, 1000]})
    >>> statistic = pl.col("x").stats.trimmed_mean(0.2)
    >>> frame.select(statistic).to_series().item()
    4.0
    """
    return expression("trimmed_mean", locals())


def sd_c4(
    x: IntoColumn, *, nan_policy: NanPolicy = "propagate", dtype: FloatType = None
) -> pl.Expr:
    """Estimate scale by the standard deviation over c4(n), which makes it unbiased.

    It is the most efficient scale on normal data, and one outlier ruins it. It takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 3]})
    >>> statistic = pl.col("x").stats.sd_c4()
    >>> frame.select(statistic).to_series().round(4).item()
    1.1284
    """
    return expression("sd_c4", locals())


def gmd(
    x: IntoColumn,
    *,
    constant: float | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by Gini's mean difference: the mean distance between two values.

    The multiplier is sqrt(pi) / 2. It is 98% efficient on normal data. It is sometimes said to
    resist 29% outliers, but one outlier ruins it: use `qn` if there may be any. It takes O(n
    log n) time, and n doubles of scratch.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7]})
    >>> statistic = pl.col("x").stats.gmd(constant=1)
    >>> frame.select(statistic).to_series().item()
    4.0
    """
    return expression("gmd", locals())


def adm(
    x: IntoColumn,
    *,
    center: float | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by the mean distance from the median.

    The multiplier is sqrt(pi / 2). It is 88% efficient on normal data, and one outlier ruins
    it. It takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    center : float, optional
        A known center, in place of the median.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7]})
    >>> statistic = pl.col("x").stats.adm(constant=1)
    >>> frame.select(statistic).to_series().item()
    2.0
    """
    return expression("adm", locals())


def mad_scaled(
    x: IntoColumn,
    *,
    center: float | None = None,
    constant: float | None = None,
    finite_correction: bool = False,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by the median distance from the median.

    The multiplier is 1.4826. It survives 50% outliers and is 37% efficient on normal data. It
    is 0 if more than half of the values are equal. It takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    center : float, optional
        A known center, in place of the median.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    weights : str, Expr or Series, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.mad_scaled(constant=1)
    >>> frame.select(statistic).to_series().item()
    3.0
    """
    return expression("mad_scaled", locals())


def iqr_scaled(
    x: IntoColumn,
    *,
    constant: float | None = None,
    finite_correction: bool = False,
    weights: IntoColumn | None = None,
    weight_kind: WeightKind | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by the distance between the quartiles.

    The multiplier is 0.7413. It survives 25% outliers and is 37% efficient on normal data. It
    takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    weights : str, Expr or Series, optional
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.iqr_scaled(constant=1)
    >>> frame.select(statistic).to_series().item()
    5.0
    """
    return expression("iqr_scaled", locals())


def qn(
    x: IntoColumn,
    *,
    constant: float | None = None,
    finite_correction: bool = True,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by Rousseeuw and Croux's Qn: about the first quartile of all distances.

    It is 2.2191 times the h (h - 1) / 2-th smallest distance between two values, where h =
    floor(n / 2) + 1. It survives 50% outliers, is 82% efficient on normal data, and does not
    assume symmetry. It is 0 if a quarter of all pairs are ties, as on coarsely rounded data. It
    takes O(n log n) time and 1.5 n doubles of scratch, and refuses more than 2^32 values, whose
    pairs cannot be counted.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.qn()
    >>> frame.select(statistic).to_series().round(4).item()
    5.6197
    """
    return expression("qn", locals())


def sn(
    x: IntoColumn,
    *,
    constant: float | None = None,
    finite_correction: bool = True,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by Rousseeuw and Croux's Sn: the median of each value's median distance.

    It is 1.1926 times the low median, over the values, of the high median of a value's
    distances to all. It survives 50% outliers, is 58% efficient on normal data, and does not
    assume symmetry. It takes O(n log n) time, and 2 n doubles of scratch.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.sn()
    >>> frame.select(statistic).to_series().round(4).item()
    4.8249
    """
    return expression("sn", locals())


def rob_loc(
    x: IntoColumn,
    *,
    scale: float | None = None,
    max_iter: int = 80,
    tol: float = 1.49e-08,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate location by the logistic M-estimator, which is made for very small samples.

    It is the root t of ``sum(tanh((x - t) / (2 * s))) = 0``, where s is `mad_scaled`. It
    survives 50% outliers and is 98% efficient on normal data. It is the median if s is 0 or
    there are fewer than 4 values (3 with `scale`). It takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    scale : float, optional
        A known scale for `rob_loc`, in place of `mad_scaled`.
    max_iter : int
        The most Newton steps, 1 to 10,000.
    tol : float
        Stop after a Newton step this small, in units of the scale.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.rob_loc()
    >>> frame.select(statistic).to_series().round(4).item()
    5.8979
    """
    return expression("rob_loc", locals())


def rob_scale(
    x: IntoColumn,
    *,
    loc: float | None = None,
    fallback: Fallback = "adm",
    implosion_bound: float = 0.0,
    finite_correction: bool = False,
    max_iter: int = 80,
    tol: float = 1.49e-08,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by the logistic M-estimator, which is made for very small samples.

    It is the root s of ``mean(tanh((x - m) / (0.7479 * s)) ** 2) = 1 / 2``, where m is the
    median. It survives 50% outliers and is 55% efficient on normal data. It is `mad_scaled` if
    there are fewer than 4 values (3 with `loc`). If half of the values equal m there is no
    root, and it is the `fallback`. It takes O(n) time.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    loc : float, optional
        A known center for `rob_scale`, in place of the median.
    fallback : {"adm", "nan"}
        The result where there is no root. One outlier ruins `adm`.
    implosion_bound : float
        Fall back also if `mad_scaled` is no more than this, in the units of the data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    max_iter : int
        The most Newton steps, 1 to 10,000.
    tol : float
        Stop after a Newton step this small, in units of the scale.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 4, 7, 1000]})
    >>> statistic = pl.col("x").stats.rob_scale()
    >>> frame.select(statistic).to_series().round(4).item()
    4.0106
    """
    return expression("rob_scale", locals())


def scale_robust(
    x: IntoColumn,
    *,
    method: ScaleMethod = "auto",
    threshold: int = 20,
    breakdown: float = 0.0,
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale by a method that suits the size of the sample.

    Small samples get an ensemble: the mean of `sd_c4`, `gmd`, `mad_scaled`, `iqr_scaled`, `sn`,
    `qn` and `rob_scale`, each weighted by the inverse variance of its positive bootstrap
    replicates. That takes `n_boot` times as long as they do. Larger samples get `gmd`. One
    outlier ruins `gmd`, so pass ``breakdown=0.5`` if there may be any. It warns if outliers
    drive the result, or if ties make it 0.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    method : str
        The estimator. ``"auto"`` chooses by the size of the sample.
    threshold : int
        ``"auto"`` uses the ensemble on fewer values than this.
    breakdown : float
        The proportion of outliers to survive, 0 to 0.5. Above 0, the ensemble keeps only the
        members that do, and ``"auto"`` uses `qn` in place of `gmd`.
    n_boot : int
        The number of bootstrap resamples, 2 to 10,000,000.
    seed : int or "robscale"
        Picks the resamples: 0 or more. ``"robscale"`` draws them as that R package does, and
        the result then depends on the order of the values.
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
    >>> frame = pl.DataFrame({"x": [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]})
    >>> statistic = pl.col("x").stats.scale_robust(breakdown=0.5)
    >>> frame.select(statistic).to_series().round(2).item()
    0.59
    """
    return expression("scale_robust", locals())


def scale_interval(
    x: IntoColumn,
    method: ScaleMethod = "auto",
    *,
    level: float = 0.95,
    interval: Interval = "auto",
    threshold: int = 20,
    breakdown: float = 0.0,
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate scale as `scale_robust` does, with a confidence interval.

    The default interval holds its level on normal data at any size and, from 20 values, nearly
    so on skewed and heavy-tailed data. That of `sd_c4` cannot on heavy tails, and warns of
    them. Bootstrap intervals are far too short in small samples, and warn there.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    method : str
        The estimator. ``"auto"`` chooses by the size of the sample.
    level : float
        The confidence level, between 0 and 1; at most 0.9999 for auto and pivotal intervals.
    interval : {"pivotal", "analytical", "percentile", "bca", "auto"}
        ``"pivotal"`` is exact for normal data, and ``"analytical"`` for large normal samples.
        ``"percentile"`` and ``"bca"`` are the bootstrap's. ``"auto"`` is pivotal and, from 20
        values, widened to hold an interval that assumes no distribution.
    threshold : int
        ``"auto"`` uses the ensemble on fewer values than this.
    breakdown : float
        The proportion of outliers to survive, 0 to 0.5. Above 0, the ensemble keeps only the
        members that do, and ``"auto"`` uses `qn` in place of `gmd`.
    n_boot : int
        The number of bootstrap resamples, 2 to 10,000,000.
    seed : int or "robscale"
        Picks the resamples: 0 or more. ``"robscale"`` draws them as that R package does, and
        the result then depends on the order of the values.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `components` for the column, or
        for each group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1.2, 0.8, 1.5, 0.9, 1.1]})
    >>> statistic = pl.col("x").stats.scale_interval("sd_c4")
    >>> frame.select(statistic).to_series().struct.field("upper").round(3).item()
    0.787
    """
    return expression("scale_interval", locals())


def location_interval(
    x: IntoColumn,
    method: LocationMethod = "rob_loc",
    *,
    level: float = 0.95,
    interval: Interval = "auto",
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate location, with a confidence interval.

    The default interval holds its level on normal data at any size and, from 20 values, on
    skewed and heavy-tailed data. It warns if ties leave it no width.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    method : {"rob_loc", "median"}
        The estimator.
    level : float
        The confidence level, between 0 and 1; at most 0.9999 for auto and pivotal intervals.
    interval : {"pivotal", "analytical", "percentile", "bca", "auto"}
        ``"pivotal"`` is exact for normal data, and ``"analytical"`` for large normal samples.
        ``"percentile"`` and ``"bca"`` are the bootstrap's. ``"auto"`` is pivotal and, from 20
        values, widened to hold an interval that assumes no distribution.
    n_boot : int
        The number of bootstrap resamples, 2 to 10,000,000.
    seed : int or "robscale"
        Picks the resamples: 0 or more. ``"robscale"`` draws them as that R package does, and
        the result then depends on the order of the values.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN gives NaN, is skipped, or is refused.
    dtype : {"float64", "float32"}, optional
        The type of the results, by default float64. They are computed in doubles, and rounded
        once.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level` for the column, or for each
        group. A missing result is null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]})
    >>> statistic = pl.col("x").stats.location_interval()
    >>> frame.select(statistic).to_series().struct.field("upper").round(1).item()
    3.8
    """
    return expression("location_interval", locals())


def rolling_median(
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
    """Compute `median` of each window.

    A row costs O(log window).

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
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_median(3)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, 2.0, 7.0, 7.0]
    """
    return expression("rolling_median", locals())


def rolling_quantile(
    x: IntoColumn,
    window: Span | None,
    q: float | Sequence[float],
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
    """Compute `quantile` of each window.

    A row costs O(log window).

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    q : float or sequence of float
        0 to 1. A sequence of up to 128 gives one result for each.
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
        For the median, quantiles, MAD and IQR: whole counts of copies, 0 or more, or with
        `weight_kind` sampling weights. A row of weight 0 is left out.
    weight_kind : {"count", "sampling"}, optional
        Counts, the default, give exactly the result of the repeated rows. With sampling weights
        (survey, area, volume), whose scale has no effect, a quantile is the first value at
        which the share of the weight reaches q, or the middle of two values if the share there
        is exactly q.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_quantile(3, 0.25)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, 1.5, 4.5, 5.5]
    """
    return expression("rolling_quantile", locals())


def rolling_mad_scaled(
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
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute `mad_scaled` of each window.

    A row costs O(log window).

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
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_mad_scaled(3, constant=1)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, 1.0, 5.0, 3.0]
    """
    return expression("rolling_mad_scaled", locals())


def rolling_iqr_scaled(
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
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute `iqr_scaled` of each window.

    A row costs O(log window).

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
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_iqr_scaled(3, constant=1)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, 3.0, 49.0, 48.0]
    """
    return expression("rolling_iqr_scaled", locals())


def rolling_adm(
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
    constant: float | None = None,
    finite_correction: bool = False,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute `adm` of each window.

    A row costs O(window). One outlier ruins every window that holds it.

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
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_adm(3, constant=1)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, 2.0, 32.67, 32.0]
    """
    return expression("rolling_adm", locals())


def rolling_gmd(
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
    constant: float | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute `gmd` of each window.

    A row costs O(window). One outlier ruins every window that holds it.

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
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_gmd(3, constant=1)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, 4.0, 65.33, 64.0]
    """
    return expression("rolling_gmd", locals())


def rolling_qn(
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
    constant: float | None = None,
    finite_correction: bool = True,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute `qn` of each window.

    A row costs O(window).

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
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_qn(3)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, 2.21, 11.03, 6.62]
    """
    return expression("rolling_qn", locals())


def rolling_sn(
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
    constant: float | None = None,
    finite_correction: bool = True,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute `sn` of each window.

    A row costs O(window).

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
    constant : float, optional
        The multiplier. The default makes the result estimate the std of normal data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_sn(3)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, 2.21, 11.03, 6.62]
    """
    return expression("rolling_sn", locals())


def rolling_rob_loc(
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
    scale: float | None = None,
    max_iter: int = 80,
    tol: float = 1.49e-08,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute `rob_loc` of each window.

    A row costs O(window).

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
    scale : float, optional
        A known scale for `rob_loc`, in place of `mad_scaled`.
    max_iter : int
        The most Newton steps, 1 to 10,000.
    tol : float
        Stop after a Newton step this small, in units of the scale.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_rob_loc(4)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, None, 6.64, 7.08]
    """
    return expression("rolling_rob_loc", locals())


def rolling_rob_scale(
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
    loc: float | None = None,
    fallback: Fallback = "adm",
    implosion_bound: float = 0.0,
    finite_correction: bool = False,
    max_iter: int = 80,
    tol: float = 1.49e-08,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Compute `rob_scale` of each window.

    A row costs O(window).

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
    loc : float, optional
        A known center for `rob_scale`, in place of the median.
    fallback : {"adm", "nan"}
        The result where there is no root. One outlier ruins `adm`.
    implosion_bound : float
        Fall back also if `mad_scaled` is no more than this, in the units of the data.
    finite_correction : bool
        Multiply also by the factor that removes the bias in normal samples of this size.
    max_iter : int
        The most Newton steps, 1 to 10,000.
    tol : float
        Stop after a Newton step this small, in units of the scale.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 7, 100, 4]})
    >>> statistic = pl.col("x").stats.rolling_rob_scale(4)
    >>> frame.select(statistic).to_series().round(2).to_list()
    [None, None, None, 5.75, 4.34]
    """
    return expression("rolling_rob_scale", locals())


def hampel(
    x: IntoColumn,
    window: Span | None,
    *,
    n_sigmas: float = 3,
    min_scale: float = 0,
    by: IntoColumn | None = None,
    deltas: IntoColumn | None = None,
    closed: Closed = "right",
    center: bool = True,
    lookahead: Span = 0,
    min_samples: int | None = 1,
    ties: WindowTies = "shared",
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Flag the values that are far from their window's median, and replace them by it.

    A value is an outlier if ``abs(x - median) > n_sigmas * max(mad_scaled, min_scale)``. On
    rounded readings the MAD is often 0, and then every change is flagged, with a warning: set
    `min_scale` to the sensor's resolution. A value that cannot be judged, for want of a scale,
    is left as it is. A NaN makes `cleaned` NaN in all of its windows, unless `nan_policy` omits
    it. A row costs O(log window).

    The usual window is centered and has `min_samples` 1. It cannot have `at`.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    window : int, float, str or timedelta or None
        A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
        expanding window, and ``"since"`` the rows since the time before in `at`.
    n_sigmas : float
        How many scales from the median make an outlier.
    min_scale : float
        The least scale to judge by, in the units of the data.
    by : str, Expr or Series, optional
        The rows' times: numbers, dates, datetimes or durations, in any order.
    deltas : str, Expr or Series, optional
        In place of `by`: positive steps that add up to the times.
    closed : {"right", "left", "both", "none"}
        Which ends belong to the window.
    center : bool
        Put each row in the middle of its window.
    lookahead : int, float, str or timedelta
        How far the window ends after its row. It may be negative.
    min_samples : int
        Fewer rows that are not missing give a missing median and scale.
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
        A struct of `median`, `scale`, `is_outlier`, `cleaned` for each row. A missing result is
        null.

    Examples
    --------
    >>> frame = pl.DataFrame({"x": [1, 2, 3, 100, 5, 6]})
    >>> statistic = pl.col("x").stats.hampel(5)
    >>> frame.select(statistic).to_series().struct.field("cleaned").to_list()
    [1.0, 2.0, 3.0, 5.0, 5.0, 6.0]
    """
    return expression("hampel", locals())
