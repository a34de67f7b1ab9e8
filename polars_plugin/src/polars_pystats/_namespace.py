"""The `stats` namespace of Polars expressions."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, Concatenate, Generic, ParamSpec

import polars as pl

from . import _moments, _rolling, _states
from ._plugin import Form, Source

_Options = ParamSpec("_Options")


class _Method(Generic[_Options]):
    """A function of this package as a method, whose column is the namespace's expression."""

    def __init__(self, function: Callable[Concatenate[Any, _Options], pl.Expr]) -> None:
        self._function = function

    def __get__(self, stats: Stats | None, _owner: type) -> Callable[_Options, pl.Expr]:
        bound = functools.partial(self._function, stats and stats._source)
        bound.__doc__ = self._function.__doc__
        return bound


@pl.api.register_expr_namespace("stats")
class Stats:
    """Statistics of an expression, as ``pl.col("x").stats``."""

    def __init__(self, expr: pl.Expr) -> None:
        self._source = Source(expr, "batched")

    def _in_form(self, form: Form) -> Stats:
        stats = Stats(self._source.expr)
        stats._source = Source(self._source.expr, form)
        return stats

    @property
    def per_list(self) -> Stats:
        """The same methods for list and array columns: each list is one sample."""
        return self._in_form("per_list")

    @property
    def per_group(self) -> Stats:
        """The same methods, with one call for each group.

        The usual form hands over all groups at once, which is quicker but copies them. This one
        suits groups that overlap, as those of `DataFrame.rolling` do.
        """
        return self._in_form("per_group")

    mean = _Method(_moments.mean)
    var = _Method(_moments.var)
    std = _Method(_moments.std)
    skew = _Method(_moments.skew)
    kurtosis = _Method(_moments.kurtosis)
    moment = _Method(_moments.moment)
    cov = _Method(_moments.cov)
    corr = _Method(_moments.corr)

    rolling_sum = _Method(_rolling.rolling_sum)
    rolling_mean = _Method(_rolling.rolling_mean)
    rolling_var = _Method(_rolling.rolling_var)
    rolling_std = _Method(_rolling.rolling_std)
    rolling_skew = _Method(_rolling.rolling_skew)
    rolling_kurtosis = _Method(_rolling.rolling_kurtosis)
    rolling_moment = _Method(_rolling.rolling_moment)
    rolling_summary = _Method(_rolling.rolling_summary)
    rolling_centered = _Method(_rolling.rolling_centered)
    rolling_scaled = _Method(_rolling.rolling_scaled)
    rolling_zscore = _Method(_rolling.rolling_zscore)
    rolling_sharpe = _Method(_rolling.rolling_sharpe)
    rolling_sharpe_se = _Method(_rolling.rolling_sharpe_se)
    rolling_tstat = _Method(_rolling.rolling_tstat)
    rolling_approx_quantile = _Method(_rolling.rolling_approx_quantile)
    rolling_cov = _Method(_rolling.rolling_cov)
    rolling_corr = _Method(_rolling.rolling_corr)
    rolling_regression = _Method(_rolling.rolling_regression)

    merge_states = _Method(_states.merge_states)
    moments_state = _Method(_states.moments_state)
    state_summary = _Method(_states.state_summary)
