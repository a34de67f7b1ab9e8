"""Mergeable moments as a Binary column."""

from __future__ import annotations

import polars as pl

from pystats._types import NanPolicy

from ._plugin import IntoColumn, reduce

__all__ = ["merge_states", "moments_state", "state_summary"]


def moments_state(
    x: IntoColumn,
    order: int = 4,
    *,
    weights: IntoColumn | None = None,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Summarise each group in a Binary value, which `pystats.Moments.from_bytes` opens too."""
    return reduce("moments_state", locals())


def merge_states(x: IntoColumn) -> pl.Expr:
    """Join the states of each group into one. Nulls are skipped, and no state at all gives null."""
    return reduce("merge_states", locals())


def state_summary(
    x: IntoColumn,
    *,
    ddof: float = 1,
    fisher: bool = True,
    bias: bool = True,
    normalize_weights: bool = False,
) -> pl.Expr:
    """Read each state as a struct of count, mean, std, skew and kurtosis.

    A field that needs a higher order than the state keeps is null.
    """
    return reduce("state_summary", locals(), "maps")
