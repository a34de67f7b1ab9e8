"""The prescribed robust methods: stacks of images, weighted quantiles and Hodges-Lehmann."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from astropy import stats
from statsmodels.robust.scale import Huber

import pystats as ps
from harness import Case
from peers import reducers

PACKAGES = ["numpy", "astropy", "reducers", "statsmodels"]
ROWS = 1_000_000


def stacks(rng: np.random.Generator) -> Iterator[Case]:
    shape = (60, 256, 512)
    stack = (rng.normal(1000, 30, shape) + 5000 * (rng.random(shape) < 0.002)).astype(np.float32)
    words = "a float32 stack of 60 x 256 x 512"
    peers = {"reducers": partial(reducers.sigclip_combine, stack, combine="mean")}
    yield Case(f"`sigma_clip`, {words}", partial(ps.sigma_clip, stack), peers, 2)
    peers = {"astropy": partial(stats.biweight_location, stack, axis=0)}
    yield Case(f"`biweight_loc`, {words}", partial(ps.biweight_loc, stack), peers, 5)


def long_samples(rng: np.random.Generator) -> Iterator[Case]:
    x, y = rng.normal(size=(2, ROWS))
    for kind, weights in [
        ("count", rng.integers(1, 9, ROWS) * 1.0),
        ("sampling", rng.random(ROWS)),
    ]:
        yield Case(
            f"`median`, {kind} weights, n = {ROWS:,}",
            partial(ps.median, x, weights=weights, weight_kind=kind),
            {"numpy": partial(np.quantile, x, 0.5, weights=weights, method="inverted_cdf")},
            5,
        )
    for window in (20, 1000):
        yield Case(
            f"`rolling_median`, sampling weights, window {window:,}",
            partial(ps.rolling_median, x, window, weights=weights, weight_kind="sampling"),
            {"itself without weights": partial(ps.rolling_median, x, window)},
        )
    for words, data in [("", [x]), (", lognormal", [np.exp(x)]), (", two samples", [x, y])]:
        peers = {"`qn`": partial(ps.qn, np.concatenate(data))}
        yield Case(
            f"`hodges_lehmann`, n = {ROWS:,}{words}",
            partial(ps.hodges_lehmann, *data),
            peers,
            0.167,
        )
    yield Case(
        f"`huber`, n = {ROWS:,}", partial(ps.huber, x), {"statsmodels": partial(Huber(), x)}, 1
    )
    peers = {"astropy": partial(stats.sigma_clipped_stats, x)}
    yield Case(f"`sigma_clip`, n = {ROWS:,}", partial(ps.sigma_clip, x), peers, 1)


def cases() -> Iterator[Case]:
    for group in (stacks, long_samples):
        yield from group(np.random.default_rng(0))
