"""Robust estimators: long samples, many short ones, moving windows, awkward data and threads."""

import shutil
import subprocess
from collections.abc import Callable, Iterator
from functools import cache, partial

import bottleneck
import numpy as np
import polars as pl
from scipy import stats
from statsmodels.robust.scale import qn_scale

import polars_pystats
import pystats as ps
from harness import Case, Peers, Reported
from peers import rolling, whole

PACKAGES = [
    "numpy",
    "scipy",
    "statsmodels",
    "TA-Lib",
    "bottleneck",
    "mojagg",
    "reducers",
    "screamer",
    "polars",
]
ROWS = 1_000_000

R_TIMER = """
x <- rnorm({n}); f <- robustbase::{name}; repeats <- max(1, 2e5 %/% {n} %/% 4)
once <- function() {{ start <- Sys.time(); for (i in 1:repeats) f(x); Sys.time() - start }}
cat(min(replicate(3, as.numeric(once(), units = "secs"))) / repeats)
"""


@cache
def seconds_in_r(name: str, n: int) -> Reported | None:
    if shutil.which("Rscript") is None:
        return None
    script = R_TIMER.format(name=name, n=n)
    done = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=False)
    return Reported(done.stdout) if done.returncode == 0 else None


def robustbase(name: str, n: int) -> Peers:
    """Time the R package in a process of its own, if it is installed."""
    return {"robustbase": partial(seconds_in_r, name, n)} if seconds_in_r("Qn", 10) else {}


def long_samples(rng: np.random.Generator) -> Iterator[Case]:
    for n in (10, 1000, 10_000, 100_000, ROWS):
        x = rng.normal(size=n)
        for name, target in [("Qn", {10: 1, ROWS: 25}.get(n, 12)), ("Sn", 5 if n == ROWS else 1)]:
            if (peers := robustbase(name, n)) and (name == "Qn" or n in (10, 1000, ROWS)):
                ours = partial(getattr(ps, name.lower()), x)
                yield Case(f"`{name.lower()}`, n = {n:,}", ours, peers, target)
        if n == 1000:
            peers = {"statsmodels": partial(qn_scale, x)}
            yield Case("`qn`, n = 1,000, in Python", partial(ps.qn, x), peers, 30)
    for n in (10, 1000, ROWS, 100 * ROWS):
        x = rng.random(n) if n > ROWS else rng.normal(size=n)
        peers = whole("median", x) if n <= ROWS else {"numpy": partial(np.median, x)}
        yield Case(f"`median`, n = {n:,}", partial(ps.median, x), peers, 2 if n == ROWS else 1)
        if n <= ROWS:
            peers = {"scipy": partial(stats.median_abs_deviation, x)}
            ours = partial(ps.mad_scaled, x)
            yield Case(f"`mad_scaled`, n = {n:,}", ours, peers, 3 if n == ROWS else 1)
        if n == ROWS:
            peers = {"scipy": partial(stats.trim_mean, x, 0.1)}
            yield Case(f"`trimmed_mean`, n = {n:,}", partial(ps.trimmed_mean, x), peers, 1)


def short_samples(rng: np.random.Generator) -> Iterator[Case]:
    x = rng.normal(size=(100_000, 8))
    mad = {"scipy's MAD": partial(stats.median_abs_deviation, x, axis=1)}
    for name, target in [("mad_scaled", 10), ("rob_loc", 1), ("rob_scale", 1)]:
        ours = partial(getattr(ps, name), x, axis=1)
        yield Case(f"`{name}`, 100,000 samples of 8", ours, mad, target)
    peers = {"statsmodels": partial(qn_scale, x, axis=1)}
    yield Case("`qn`, 100,000 samples of 8", partial(ps.qn, x, axis=1), peers, 500)
    for n in (50, 1000):
        wide = rng.normal(size=(n, ROWS // n))
        peers = whole("median", wide, axis=0)
        yield Case(f"`median`, {ROWS // n:,} columns of {n}", partial(ps.median, wide), peers, 1)
    own = (pl.col("x") - pl.col("x").median()).abs().median()
    keys = np.repeat(np.arange(len(x)), 8)
    for words, key in [("sorted", keys), ("shuffled", rng.permutation(keys))]:
        frame = pl.DataFrame({"key": key, "x": x.ravel()})
        yield Case(
            f"`mad_scaled` by `group_by`, 100,000 {words} groups of 8",
            lambda f=frame: f.group_by("key").agg(polars_pystats.mad_scaled("x")),
            {"Polars": lambda f=frame: f.group_by("key").agg(own)},
            1.5,
        )


def windows(rng: np.random.Generator) -> Iterator[Case]:
    x = rng.normal(size=ROWS)
    for window in (5, 20, 101, 300, 1000, 10_000):
        peers = rolling("median", window, x)
        ours = partial(ps.rolling_median, x, window)
        yield Case(f"`rolling_median`, window {window:,}", ours, peers, 3)
    gappy = np.where(rng.random(ROWS) < 0.05, np.nan, x)
    for words, data in [("5% missing", gappy), ("random walk", x.cumsum())]:
        for window in (20, 1000):
            yield Case(
                f"`rolling_median`, window {window:,}, {words}",
                partial(ps.rolling_median, data, window, min_samples=1, nan_policy="omit"),
                {"bottleneck": partial(bottleneck.move_median, data, window, 1)},
                1,
            )
    view = np.lib.stride_tricks.sliding_window_view(x[:100_000], 101)
    yield Case(
        "`rolling_mad_scaled`, window 101, n = 100,000",
        partial(ps.rolling_mad_scaled, x[:100_000], 101),
        {"scipy": partial(stats.median_abs_deviation, view, axis=1)},
        10,
    )


def awkward_data(rng: np.random.Generator) -> Iterator[Case]:
    x = rng.normal(size=ROWS)
    ascending = np.sort(x)
    patterns = {
        "sorted": ascending,
        "reversed": ascending[::-1].copy(),
        "all-equal": np.ones(ROWS),
        "two-valued": np.sign(x),
        "organ-pipe": np.minimum(np.arange(ROWS), np.arange(ROWS)[::-1]).astype(float),
    }
    for name in ("mad_scaled", "qn", "sn"):
        estimate = getattr(ps, name)
        for words, data in patterns.items():
            peers = {"itself on random data": partial(estimate, x)}
            yield Case(f"`{name}`, {words}, n = {ROWS:,}", partial(estimate, data), peers, 0.33)


def on_two_threads(call: Callable[[], object]) -> None:
    ps.set_threads(2)
    try:
        call()
    finally:
        ps.set_threads(1)


def threads(rng: np.random.Generator) -> Iterator[Case]:
    x = rng.normal(size=10 * ROWS)
    calls = {
        "`qn`, n = 10,000,000": partial(ps.qn, x),
        "`sn`, n = 10,000,000": partial(ps.sn, x),
        "`rob_scale`, n = 10,000,000": partial(ps.rob_scale, x),
        "`rob_scale`, 125,000 samples of 8": partial(ps.rob_scale, x[:ROWS].reshape(-1, 8), axis=1),
        "`scale_robust`, 1,000 samples of 10": partial(ps.scale_robust, x[:10_000].reshape(10, -1)),
        "`rolling_median`, window 1,000": partial(ps.rolling_median, x[:ROWS], 1000),
    }
    for work, call in calls.items():
        yield Case(f"Two threads: {work}", partial(on_two_threads, call), {"one thread": call}, 1.7)


def intervals(rng: np.random.Generator) -> Iterator[Case]:
    x = rng.normal(size=ROWS)
    for name in ("sd_c4", "gmd", "qn", "mad_scaled", "rob_loc"):
        interval = ps.location_interval if name == "rob_loc" else ps.scale_interval
        peers = {"the estimate alone": partial(getattr(ps, name), x)}
        yield Case(f"The interval of `{name}`, n = {ROWS:,}", partial(interval, x, name), peers)


def cases() -> Iterator[Case]:
    for group in (long_samples, short_samples, intervals, windows, awkward_data, threads):
        yield from group(np.random.default_rng(0))
