"""Subsampling, beside the same estimators written with NumPy and scipy."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import polars as pl
import scipy.ndimage
import scipy.signal
import scipy.stats
from numpy.lib.stride_tricks import sliding_window_view

import polars_pystats
import pystats as ps
from harness import Case

PACKAGES = ["numpy", "scipy", "polars"]

trim_mean = partial(scipy.stats.trim_mean, proportiontocut=0.1)


def irregular(n: int) -> np.ndarray:
    """A wavy disc with a hole, whose bounding box is the whole grid."""
    u, v = np.meshgrid(*[np.linspace(-1, 1, n)] * 2)
    edge = 0.92 + 0.1 * np.cos(4 * np.arctan2(u, v))
    return (np.hypot(u, v) < edge) & (np.hypot(u - 0.2, v + 0.3) > 0.15)


def template_of(mask: np.ndarray, side: int) -> np.ndarray:
    sites = (2 * np.arange(side) + 1) * len(mask) // (2 * side)
    return mask[np.ix_(sites, sites)]


def with_interval(estimate: float, se: float, df: float) -> tuple[float, float, float]:
    return se, estimate, se * scipy.special.stdtrit(df, 0.975)


def stacked(x: np.ndarray, mask: np.ndarray, side: int, statistic: Callable) -> tuple:
    """Stack the sub-shapes, and call the statistic once on them all."""
    k = len(x) // side

    def tiles(grid: np.ndarray) -> np.ndarray:
        return grid[: k * side, : k * side].reshape(k, side, k, side).swapaxes(1, 2)

    template = template_of(mask, side).ravel()
    blocks = tiles(x)[tiles(mask).all(axis=(2, 3))].reshape(-1, side**2).compress(template, axis=1)
    values = x[mask]
    variance = template.sum() * statistic(blocks, axis=1).var() / len(values)
    return with_interval(statistic(values), np.sqrt(variance), len(blocks) - 1)


def batches(x: np.ndarray, side: int, statistic: Callable, overlap: bool = False) -> tuple:
    blocks = sliding_window_view(x, side)[:: 1 if overlap else side]
    se = np.sqrt(side * statistic(blocks, axis=1).var() / len(x))
    return with_interval(statistic(x), se, 1.5 * len(x) / side if overlap else len(blocks) - 1)


def looped(x: np.ndarray, side: int, statistic: Callable) -> tuple:
    replicates = [statistic(block) for block in x.reshape(-1, side)]
    se = np.sqrt(side * np.var(replicates) / len(x))
    return with_interval(statistic(x), se, len(replicates) - 1)


def by_cumulative_sums(x: np.ndarray, side: int) -> tuple:
    sums = np.concatenate([[0], x.cumsum()])
    se = np.sqrt((sums[side:] - sums[:-side]).var() / side / len(x))
    return with_interval(x.mean(), se, 1.5 * len(x) / side)


def filtered(x: np.ndarray, mask: np.ndarray, side: int, template: bool) -> tuple:
    """Overlapping means by scipy's running filters, or for templates by its FFT."""
    inside = scipy.ndimage.minimum_filter(mask, side, mode="constant")
    shape = template_of(mask, side) if template else np.ones((side, side))
    if template:
        means = scipy.signal.fftconvolve(x, shape[::-1, ::-1] / shape.sum(), "same")
    else:
        means = scipy.ndimage.uniform_filter(x, side)
    values = x[mask]
    se = np.sqrt(shape.sum() * means[inside].var() / len(values))
    return with_interval(values.mean(), se, 2.25 * len(values) / side**2)


def case(work: str, ours: partial, name: str, peer: partial, target: float | None = None) -> Case:
    """A row whose two sides are first seen to give the same standard error."""

    def checked() -> object:
        found = peer()
        if not agreed:
            np.testing.assert_allclose(found[0], ours().se, rtol=1e-8)
            agreed.append(True)
        return found

    agreed: list[bool] = []
    return Case(work, ours, {name: checked}, target)


def fields() -> Iterator[Case]:
    x, mask = np.random.default_rng(0).normal(size=(2000, 2000)), irregular(2000)
    field = partial(ps.subsample, x, mask=mask)
    for name, statistic, peer, target in [
        ("trimmed_mean", trim_mean, "scipy", 3),
        ("median", np.median, "numpy", None),
        ("mean", np.mean, "numpy", None),
    ]:
        work = f"`{name}`, 2,000 x 2,000 irregular region, `block='rate'`"
        theirs = partial(stacked, x, mask, 44, statistic)
        yield case(work, partial(field, name, block="rate"), peer, theirs, target)
    for shape, sides in [("square", (4, 44, 400)), ("template", (10, 44, 400))]:
        for side in sides:
            yield case(
                f"overlapping means of {shape}s, the same region, side {side}",
                partial(field, block=side, overlap=True, shape=shape),
                "scipy",
                partial(filtered, x, mask, side, shape == "template"),
            )


def series() -> Iterator[Case]:
    x = np.random.default_rng(1).normal(size=100_000_000)
    for n, side in [(10, 1), (1000, 10), (10**6, 100), (10**8, 400)]:
        ours = partial(ps.subsample, x[:n], block=side)
        yield case(
            f"`mean`, series of {n:,}", ours, "numpy", partial(batches, x[:n], side, np.mean)
        )
    for n, side in [(100, 10), (10**6, 100)]:
        ours = partial(ps.subsample, x[:n], "trimmed_mean", block=side)
        theirs = partial(batches, x[:n], side, trim_mean)
        yield case(f"`trimmed_mean`, series of {n:,}", ours, "scipy", theirs)
    x = x[:1_000_000].copy()
    for side in (10, 1000, 100_000):
        yield case(
            f"overlapping means, series of 1,000,000, side {side:,}",
            partial(ps.subsample, x, block=side, overlap=True),
            "numpy",
            partial(by_cumulative_sums, x, side),
        )
    ours = partial(ps.subsample, x[:100_000], "var", block=100, overlap=True, ddof=0)
    theirs = partial(batches, x[:100_000], 100, np.var, True)
    yield case("overlapping variances, series of 100,000", ours, "numpy", theirs)
    ours, theirs = partial(ps.subsample, x, np.ptp, block=100), partial(looped, x, 100, np.ptp)
    yield case("a Python callable on 10,000 blocks", ours, "a loop", theirs)

    frame = pl.DataFrame({"x": x, "group": np.arange(len(x)) // 1000})
    means = frame.lazy().with_row_index().group_by("group", pl.col("index") // 10).agg(pl.mean("x"))
    native = means.group_by("group").agg((pl.col("x").var(ddof=0) / 100).sqrt())
    query = frame.lazy().group_by("group").agg(polars_pystats.subsample("x", block=10))
    yield Case("`mean` in 1,000 Polars groups", query.collect, {"Polars": native.collect})


def plain_expectation(x: np.ndarray) -> tuple:
    values = np.exp(x)
    return with_interval(values.mean(), values.std(ddof=1) / np.sqrt(len(x)), len(x) - 1)


def cases() -> Iterator[Case]:
    yield from fields()
    yield from series()
    for n in (10, 1_000_000):
        x = np.random.default_rng(2).normal(size=n)
        ours, theirs = partial(ps.expectation, x, np.exp), partial(plain_expectation, x)
        yield case(f"`expectation` of {n:,} values", ours, "numpy", theirs)
