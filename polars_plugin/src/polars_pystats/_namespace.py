"""The `stats` namespace of Polars expressions."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

import polars as pl

from ._expressions import Source
from ._plugin import Form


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

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Callable[..., pl.Expr]: ...


def add_method(function: Callable[..., pl.Expr]) -> None:
    """Offer a function of this package as a method, whose column is the namespace's expression."""

    def bind(stats: Stats) -> Callable[..., pl.Expr]:
        bound = functools.partial(function, stats._source)
        bound.__doc__ = function.__doc__
        return bound

    setattr(Stats, function.__name__, property(bind, doc=function.__doc__))
