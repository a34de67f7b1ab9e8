"""Whole-sample moments, and rolling moments over row windows."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl
import scipy.stats

import errors
import peers
import polars_pystats
import pystats as ps
from harness import Case

PACKAGES = [*peers.PACKAGES, "scipy"]
ROWS = 1_000_000
WINDOWS = [5, 20, 100, 1000, 10_000]
TARGETS = {"mean": 1.2, "var": 2, "std": 2, "skew": 2.5, "kurtosis": 2.5}


def beside_peers(name: str, x: np.ndarray, window: int, words: str = "") -> Case:
    bias = {"bias": False} if name in ("skew", "kurtosis") else {}
    return Case(
        f"`rolling_{name}`, window {window:,}{words}",
        partial(getattr(ps, f"rolling_{name}"), x, window, **bias),
        peers.rolling(name, window, x) | (peers.frames(name, window, x) if window == 100 else {}),
        TARGETS[name],
        {"a copy": x.copy} if name == "mean" else {},
        errors.of_rolling(name, window, x),
    )


def beside_itself(rng: np.random.Generator, x: np.ndarray) -> Iterator[Case]:
    holed = np.where(rng.random(ROWS) < 0.05, np.nan, x)
    sticky = 100 + 0.01 * np.cumsum(rng.choice([-1, 0, 1], ROWS, p=[0.01, 0.98, 0.01]))
    for words, data, options, target in [
        ("weights", x, {"weights": rng.random(ROWS) + 0.5}, 0.5),
        ("5% missing", holed, {"min_samples": 2, "nan_policy": "omit"}, 0.5),
        ("prices that change once in 50 rows", sticky, {}, 0.7),
    ]:
        for window in (20, 100, 1000):
            ours = partial(ps.rolling_var, data, window, **options)
            plain = {"our plain time": partial(ps.rolling_var, x, window)}
            yield Case(f"`rolling_var`, {words}, window {window:,}", ours, plain, target)
    short = {"our window of 20": partial(ps.rolling_var, x, 20)}
    for window in (20_000, 200_000):
        ours = partial(ps.rolling_var, x, window)
        yield Case(f"`rolling_var`, long window of {window:,}", ours, short, 0.7)
    kurtosis = {"our `rolling_kurtosis`": partial(ps.rolling_kurtosis, x, 100)}
    for order, target in [(4, 0.667), (8, 0.125)]:
        ours = partial(ps.rolling_moment, x, 100, order)
        yield Case(f"`rolling_moment` of order {order}, window 100", ours, kurtosis, target)
    yield Case(
        "`rolling_approx_quantile`, window 100",
        partial(ps.rolling_approx_quantile, x, 100, 0.75),
        {"our `rolling_quantile`": partial(ps.rolling_quantile, x, 100, 0.75)},
        1,
    )


def whole_samples(x: np.ndarray) -> Iterator[Case]:
    for name, options, target in [("mean", {}, 0.9), ("var", {"ddof": 1}, 1)]:
        ours, rivals = partial(getattr(ps, name), x), peers.whole(name, x, **options)
        yield Case(f"`{name}`", ours, rivals, target, error=errors.of_whole(name, x))
    rivals = {
        "scipy": partial(scipy.stats.kurtosis, x, bias=False),
        "Polars": partial(pl.Series(x).kurtosis, bias=False),
    }
    ours = partial(ps.kurtosis, x, bias=False)
    yield Case("`kurtosis`", ours, rivals, 1.5, error=errors.of_whole("kurtosis", x))


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    x = rng.normal(size=ROWS)
    for name in TARGETS:
        for window in WINDOWS if name in ("mean", "var", "kurtosis") else [100]:
            yield beside_peers(name, x, window)
    prices = 1e4 + 0.01 * x.cumsum()
    prices[ROWS // 10] *= 1000
    for name in ("mean", "var", "kurtosis"):
        yield beside_peers(name, prices, 100, ", prices with one bad tick")
    frame = pl.DataFrame({"x": x})
    yield Case(
        "`rolling_var` expression, window 100",
        partial(frame.select, polars_pystats.rolling_var("x", 100)),
        {"Polars": partial(frame.select, pl.col("x").rolling_var(100))},
        10,
    )
    yield from beside_itself(rng, x)
    yield from whole_samples(x)
