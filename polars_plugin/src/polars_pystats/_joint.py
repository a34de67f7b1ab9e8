"""Subsampling a statistic of two columns. It runs the plan of `subsample` with a second input."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import polars as pl

from pystats._frontend import StrictNanPolicy, Subshape

from ._expressions import IntoColumn, Source, subsample_expression


def subsample_joint(
    columns: Sequence[IntoColumn] | IntoColumn,
    statistic: Literal["cov", "corr", "slope"],
    *,
    block: int | Literal["auto", "rate"] = "auto",
    beta: float = 1.0,
    delta: float | None = None,
    overlap: bool | None = None,
    mask: IntoColumn | None = None,
    coords: IntoColumn | Sequence[IntoColumn] | None = None,
    weights: IntoColumn | None = None,
    shape: Subshape | None = None,
    level: float = 0.95,
    nan_policy: StrictNanPolicy = "raise",
    **statistic_options: Any,
) -> pl.Expr:
    """Estimate a statistic of two dependent series or fields, and its standard error.

    Both columns are cut into the same blocks, which `subsample` chooses and uses as for one.

    Parameters
    ----------
    columns : pair of str or Expr
        The two columns, or a struct whose first two fields they are, as in
        ``pl.struct("x", "y").stats.subsample_joint("corr")``.
    statistic : {"cov", "corr", "slope"}
        The slope is that of the second column on the first.
    block, beta, delta, overlap, mask, coords, weights, shape, level, nan_policy
        As for `subsample`.
    **statistic_options
        Further keywords go to the statistic.

    Returns
    -------
    polars.Expr
        The struct that `subsample` gives, named after the first column.

    Examples
    --------
    >>> import polars_pystats
    >>> noise = np.random.default_rng(0).normal(size=(2, 10_003))
    >>> frame = pl.DataFrame([np.convolve(row, np.ones(4), "valid") for row in noise], ["x", "y"])
    >>> round(frame.select(polars_pystats.subsample_joint(("x", "y"), "corr")).item()["se"], 3)
    0.017
    """
    arguments = dict(locals())
    del arguments["columns"]
    pair: Sequence[IntoColumn]
    if isinstance(columns, list | tuple) and not isinstance(columns, Source):
        pair = columns
    else:
        source = columns if isinstance(columns, Source) else None
        struct = source.expr if source else pl.col(columns) if isinstance(columns, str) else columns
        if not isinstance(struct, pl.Expr):
            raise TypeError(f"columns is {columns!r:.60}; pass two columns, or a struct of them")
        pair = [Source(struct.struct[0], source.form if source else "batched"), struct.struct[1]]
    if len(pair) != 2:
        raise ValueError(
            f"a named statistic needs 2 columns, but there are {len(pair)}; pass (x, y)"
        )
    return subsample_expression("subsample", arguments | {"x": pair[0], "y": pair[1]})
