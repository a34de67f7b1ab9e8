"""Whole-sample moments, and rolling moments over row windows."""

from collections.abc import Iterator
from functools import partial

import bottleneck
import numbagg
import numpy as np
import pandas as pd
import polars as pl
import scipy.stats

import polars_pystats
import pystats as ps
from harness import Case

PACKAGES = ["numpy", "scipy", "bottleneck", "numbagg", "pandas", "polars"]
WINDOWS = [5, 20, 100, 1000, 10_000]


def rolling_cases(x: np.ndarray, window: int) -> Iterator[Case]:
    rng = np.random.default_rng(1)
    frame, series = pl.DataFrame({"x": x}), pd.Series(x).rolling(window)
    for name in ("var", "std"):
        peers = {
            "bottleneck": partial(getattr(bottleneck, f"move_{name}"), x, window, ddof=1),
            "numbagg": partial(getattr(numbagg, f"move_{name}"), x, window=window),
        }
        ours = partial(getattr(ps, f"rolling_{name}"), x, window)
        yield Case(f"`rolling_{name}`, window {window}", ours, peers, 2, {"a copy": x.copy})
    yield Case(
        f"`rolling_var` expression, window {window}",
        partial(frame.select, polars_pystats.rolling_var("x", window)),
        {"Polars": partial(frame.select, pl.col("x").rolling_var(window))},
        10,
    )
    for name in ("skew", "kurtosis"):
        peers = {
            "pandas": getattr(series, name[:4]),
            "Polars": partial(getattr(frame["x"], f"rolling_{name}"), window),
        }
        yield Case(
            f"`rolling_{name}`, window {window}",
            partial(getattr(ps, f"rolling_{name}"), x, window),
            peers,
            10,
        )
    yield Case(
        f"`rolling_mean`, window {window}",
        partial(ps.rolling_mean, x, window),
        {"bottleneck": partial(bottleneck.move_mean, x, window)},
        1.3,
    )
    plain = {"our plain time": partial(ps.rolling_var, x, window)}
    weighted = partial(ps.rolling_var, x, window, weights=rng.random(len(x)) + 0.5)
    yield Case(f"`rolling_var`, weights, window {window}", weighted, plain, 0.5)
    holed = np.where(rng.random(len(x)) < 0.05, np.nan, x)
    skipping = partial(ps.rolling_var, holed, window, min_samples=2, nan_policy="omit")
    yield Case(f"`rolling_var`, 5% missing, window {window}", skipping, plain, 0.5)


def cases() -> Iterator[Case]:
    x = np.random.default_rng(0).normal(size=1_000_000)
    by_window = [list(rolling_cases(x, window)) for window in WINDOWS]
    for same_work in zip(*by_window, strict=True):
        yield from same_work
    column = pl.Series(x)
    yield Case(
        "`var`",
        partial(ps.var, x),
        {"numpy": partial(np.var, x, ddof=1), "Polars": column.var},
        1.5,
    )
    peers = {"scipy": partial(scipy.stats.kurtosis, x), "Polars": column.kurtosis}
    yield Case("`kurtosis`", partial(ps.kurtosis, x), peers, 1.5)
    few = x[:10].copy()
    yield Case("`var` of 10 values", partial(ps.var, few), {"numpy": partial(np.var, few)}, 2)
