"""Standard errors of dependent data by subsampling, and the expectation of a function.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal

import polars as pl

from pystats._frontend import (
    FloatType,
    NanPolicy,
    StrictNanPolicy,
    Subshape,
)

from .._expressions import IntoColumn, expectation_expression, expression, subsample_expression


def subsample(
    x: IntoColumn,
    statistic: str | Callable[..., Any] = "mean",
    *,
    block: int | Literal["auto", "rate"] = "auto",
    beta: float = 1.0,
    delta: float | None = None,
    overlap: bool | None = None,
    mask: IntoColumn | None = None,
    coords: IntoColumn | Sequence[IntoColumn] | None = None,
    shape: Subshape | None = None,
    level: float = 0.95,
    nan_policy: StrictNanPolicy = "raise",
    weights: IntoColumn | None = None,
    **statistic_options: Any,
) -> pl.Expr:
    """Estimate a statistic of dependent data, and its standard error, without a model.

    The statistic is computed again on each block that lies wholly in the region, and these
    replicates give its variance. The data must be stationary, with dependence that fades.

    `warning` says when the standard error should not be trusted: with fewer than 10 blocks, or
    a variance that keeps growing with the block. Fewer than 2 blocks are refused, but in Polars
    and in list columns a sample that is empty, or too small for ``"auto"`` or ``"rate"``, gives
    nulls.

    Parameters
    ----------
    x : str, Expr or Series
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
    mask : str, Expr or Series, optional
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
    weights : str, Expr or Series, optional
        A weight for each site, which is cut into the same blocks, for a named statistic that
        takes weights. Its option `weight_kind` says what they mean.
    **statistic_options
        Further keywords go to the statistic.

    Returns
    -------
    polars.Expr
        A struct of `estimate`, `se`, `lower`, `upper`, `level`, `df`, `asymptotic_var`,
        `block`, `block_size`, `n_blocks`, `replicates`, `warning` for the column, or for each
        group. A missing result is null.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=10_003)
    >>> frame = pl.DataFrame({"x": np.convolve(noise, np.ones(4), "valid")})
    >>> round(frame.select(pl.col("x").stats.subsample()).item()["se"], 2)
    0.04
    """
    return subsample_expression("subsample", locals())


def expectation(
    x: IntoColumn,
    g: Callable[[pl.Expr], Any],
    *,
    level: float = 0.95,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
    dtype: FloatType = None,
) -> pl.Expr:
    """Estimate E g(X) from independent rows by the mean of g(x), assuming no distribution.

    With W the total weight, its standard error is the std of g(x) over sqrt(W), and its
    interval has W - 1 degrees of freedom.

    Parameters
    ----------
    x : str, Expr or Series
        The data. Missing values are skipped.
    g : callable
        A function of an array, or in Polars of a Float64 expression, such as ``np.exp``. It
        must treat each value on its own. A NaN from it gives NaN under every policy.
    level : float
        The confidence level of the interval, between 0 and 1.
    weights : str, Expr or Series, optional
        Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.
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
    >>> frame = pl.DataFrame({"x": [1, 2, 3, 4]})
    >>> statistic = pl.col("x").stats.expectation(lambda x: x > 1)
    >>> frame.select(statistic).to_series().struct.field("se").item()
    0.25
    """
    return expectation_expression("expectation", locals())


def effective_size(
    x: IntoColumn, *, nan_policy: NanPolicy = "propagate", dtype: FloatType = None
) -> pl.Expr:
    """Estimate how many independent values would give as precise a mean as this series does.

    It is N times the variance of x, over the `asymptotic_var` that `subsample` finds for the
    mean. Negative dependence can make it exceed N. It is NaN for a constant series, and warns
    where `subsample` would: of a trend, of long memory, and of a series too short for its
    dependence.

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
    >>> noise = np.random.default_rng(0).normal(size=100_003)
    >>> frame = pl.DataFrame({"x": np.convolve(noise, np.ones(4), "valid")})
    >>> round(frame.select(pl.col("x").stats.effective_size()).item(), -3)
    25000.0
    """
    return expression("effective_size", locals())
