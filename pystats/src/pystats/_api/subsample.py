"""Standard errors of dependent data by subsampling, and the expectation of a function.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

from .._core.generated.choices import (
    NanPolicy,
    StrictNanPolicy,
    Subshape,
)
from .._core.results import Estimate
from .._core.types import Data, FloatType, Integrand, Values
from .._plain import serve
from .._stats.subsample.expectation import expectation_of
from .._stats.subsample.variance import Subsample, subsample_of


def subsample(
    x: Data,
    statistic: str | Callable[..., Any] = "mean",
    *,
    block: int | Literal["auto", "rate"] = "auto",
    beta: float = 1.0,
    delta: float | None = None,
    overlap: bool | None = None,
    mask: Data = None,
    coords: Data = None,
    shape: Subshape | None = None,
    level: float = 0.95,
    nan_policy: StrictNanPolicy = "raise",
    progress: bool = True,
    weights: Data = None,
    axis: int | None = None,
    **statistic_options: Any,
) -> Subsample | Values:
    """Estimate a statistic of dependent data, and its standard error, without a model.

    The statistic is computed again on each block that lies wholly in the region, and these
    replicates give its variance. The data must be stationary, with dependence that fades.

    `warning` says when the standard error should not be trusted: with fewer than 10 blocks, or
    a variance that keeps growing with the block. Fewer than 2 blocks are refused, but in Polars
    and in list columns a sample that is empty, or too small for ``"auto"`` or ``"rate"``, gives
    nulls.

    Parameters
    ----------
    x : array_like
        A series, a grid of 2 or 3 axes, or one value for each row of `coords`. Missing values
        are outside the region.
    statistic : str or callable
        The name of any one-sample statistic of this package, or ``"sharpe"``. Outside Polars,
        it may also be a function from an array of values, in C order, to a number.
    block : int, "auto" or "rate"
        The side of a block. ``"auto"`` chooses it from the data, on overlapping squares, and
        removes the bias. ``"rate"`` is ``floor(beta * n**delta)``, where n is the region's
        longest side.
    beta : float
        The factor of ``"rate"``.
    delta : float, optional
        Its power. The default is ``d / (d + 2)`` in d dimensions.
    overlap : bool, optional
        Lay a block at every site, rather than side by side from the first corner. The default
        is to do so for ``"auto"`` alone.
    mask : array_like, optional
        False where a site is outside the region.
    coords : columns or table, optional
        1 to 3 columns of numbers or times on a lattice of any origin and even spacing.
    shape : {"template", "square"}, optional
        Take from each block a scaled copy of the region, which is the default for a given side
        and for ``"rate"``, or all of it.
    level : float
        The confidence level of the interval, between 0 and 1.
    nan_policy : {"raise", "omit"}
        Whether a NaN in the region is refused, or is outside.
    progress : bool
        Show on standard error how far a callable has come, after two seconds.
    weights : array_like, optional
        A weight for each site, which is cut into the same blocks, for a named statistic that
        takes weights. Its option `weight_kind` says what they mean.
    axis : int or None, optional
        Subsample each series along this axis by itself, in place of one grid. The result then
        has arrays. A callable statistic instead gets `axis` and `weights` as keywords.
    **statistic_options
        Further keywords go to the statistic.

    Returns
    -------
    Subsample
        Or for a list column, a struct column with the same fields. A `warning` is also given as
        a `StatisticsWarning`.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=10_003)
    >>> x = np.convolve(noise, np.ones(4), "valid")  # The true standard error is 0.04.
    >>> round(ps.subsample(x).se, 2), round(ps.std(x) / 100, 2)
    (0.04, 0.02)
    """
    return subsample_of("subsample", locals())


def expectation(
    x: Data,
    g: Integrand,
    *,
    level: float = 0.95,
    weights: Data = None,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Estimate | Values:
    """Estimate E g(X) from independent rows by the mean of g(x), assuming no distribution.

    With W the total weight, its standard error is the std of g(x) over sqrt(W), and its
    interval has W - 1 degrees of freedom.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
    g : callable
        A function of an array, or in Polars of a Float64 expression, such as ``np.exp``. It
        must treat each value on its own. A NaN from it gives NaN under every policy.
    level : float
        The confidence level of the interval, between 0 and 1.
    weights : array_like, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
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
    Estimate
        Or for a list column, a struct column.

    Examples
    --------
    >>> x = [1, 2, 3, 4]
    >>> ps.expectation(x, lambda x: x > 1).se
    0.25
    """
    return expectation_of("expectation", locals())


def effective_size(
    x: Data,
    *,
    axis: int | tuple[int, ...] | None = 0,
    nan_policy: NanPolicy = "propagate",
    dim: Any = None,
    group: Data = None,
    dtype: FloatType = None,
    out: Data = None,
) -> Values:
    """Estimate how many independent values would give as precise a mean as this series does.

    It is N times the variance of x, over the `asymptotic_var` that `subsample` finds for the
    mean. Negative dependence can make it exceed N. It is NaN for a constant series, and warns
    where `subsample` would: of a trend, of long memory, and of a series too short for its
    dependence.

    Parameters
    ----------
    x : array_like
        The data. Missing values are skipped.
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
    >>> noise = np.random.default_rng(0).normal(size=100_003)
    >>> round(ps.effective_size(np.convolve(noise, np.ones(4), "valid")), -3)  # Truly 25,000.
    25000.0
    """
    return serve(effective_size, x, axis, nan_policy, dim, group, dtype, out)
