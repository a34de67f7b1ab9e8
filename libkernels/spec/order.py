"""Extremes, counts and ranks in moving windows."""

from __future__ import annotations

from typing import Any

from . import shared
from .model import (
    FLAG,
    Constant,
    Enum,
    Example,
    Family,
    Function,
    Kernel,
    Option,
    Parameter,
    Struct,
    choice,
)

RANK_METHODS = Enum(
    "lk_rank_method",
    "Which of their ranks equal values get.",
    tuple(Constant(f"LK_RANK_{word.upper()}", word) for word in ("average", "min", "max")),
)
METHOD = Option(
    "method",
    choice("RankMethod", RANK_METHODS),
    "average",
    "Whether equal values get the average of their ranks, the least or the greatest.",
)
PCT = Option("pct", FLAG, False, "Divide the rank by the number of values, which gives at most 1.")
OPTIONS = Struct(
    "lk_order_options",
    "order_statistics",
    "The options of the extremes, counts and ranks. Each reads those that apply to it.",
    (METHOD, PCT, shared.NAN_POLICY),
)


def rolling(name: str, doc: str, *keywords: Parameter, **rest: Any) -> Function:
    """Declare rolling_NAME, whose kernel is lk_run_rolling_NAME in a file of vector code."""
    kernel = Kernel(f"lk_run_rolling_{name}", per_isa=True)
    return shared.rolling(
        f"rolling_{name}", doc, *keywords, structs=(OPTIONS,), kernel=kernel, **rest
    )


FUNCTIONS = (
    rolling(
        "min",
        """Find the least value of each window.

        A row costs O(1) time, whatever the window and the order of the values.""",
        example=Example([None, 1.0, 1.0, 2.0], x=[3, 1, 4, 2], window=2),
    ),
    rolling(
        "max",
        """Find the greatest value of each window.

        A row costs O(1) time, whatever the window and the order of the values.""",
        example=Example([4.0, 4.0, 2.0], x=[4, 1, 2], window=3, by=[1, 2, 5]),
    ),
    rolling(
        "argmin",
        """Count the rows from each window's least value to the window's last row.

        It is 0 if the last row is the least. Of equal values the latest counts. Missing rows are
        counted too, and with times the rows are counted in time order.""",
        example=Example([None, None, 1.0, 2.0, 0.0], x=[3, 1, 4, 2, 2], window=3),
    ),
    rolling(
        "argmax",
        """Count the rows from each window's greatest value to the window's last row.

        It is 0 if the last row is the greatest. Of equal values the latest counts. Missing rows are
        counted too, and with times the rows are counted in time order.""",
        example=Example([None, None, 0.0, 1.0, 2.0], x=[5, 1, 5, 2, 0], window=3),
    ),
    rolling(
        "count",
        """Count the values of each window that are neither missing nor NaN.

        Here `min_samples` counts all rows of the window, so one that holds only missing values
        gives 0.""",
        example=Example([None, 1.0, 0.0, 1.0], x=[1, None, None, 4], window=2),
    ),
    rolling(
        "rank",
        """Rank each row's value among the values of its window, from 1 for the least.

        A row that lies outside its own window, as with ``closed="left"``, is ranked as if it were
        added to it. A missing row has a missing rank, and `at` is refused. A row costs
        O(log window) time.""",
        METHOD,
        PCT,
        example=Example([None, None, 2.0, 1.5, 3.0], x=[1, 4, 2, 2, 9], window=3),
    ),
)

FAMILY = Family(
    "order", "Extremes, counts and ranks in moving windows.", (RANK_METHODS, OPTIONS), FUNCTIONS
)
