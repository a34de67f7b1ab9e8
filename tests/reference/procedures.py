"""The prescribed robust methods and the weighted quantiles, by their definitions."""

import functools
import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np
from scipy import optimize, stats

from . import robust
from .robust import MAD, needs


def clipped_variance(k):
    return stats.chi2.cdf(k * k, 3) + k * k * stats.chi2.sf(k * k, 1)


def algorithm_a(x, location, scale, k=1.5):
    """One round of the standard's iteration."""
    clipped = np.clip(x, location - k * scale, location + k * scale)
    return clipped.mean(), clipped.std(ddof=1) / math.sqrt(clipped_variance(k))


def huber(x, k=1.5):
    """The limit of Algorithm A, where its two equations hold. Each is solved by bisection."""
    if len(x) == 0 or np.isnan(x).any():
        return dict.fromkeys(["location", "scale"], math.nan if len(x) else None)
    middle = robust.median(x)
    if len(x) == 1 or not math.isfinite(middle):
        return {"location": middle, "scale": None if len(x) == 1 else math.nan}
    d, wanted = np.sort(x) - middle, (len(x) - 1) * clipped_variance(k)
    sizes = np.abs(d[np.isfinite(d) & (d != 0)]) if np.any(np.isfinite(d) & (d != 0)) else [1]

    def offset(scale):  # In scales.
        z = d / scale
        reach = k + np.abs(z[len(z) // 2])
        low, high = -reach, reach
        for _ in range(6):  # The sum is decreasing, and 1,025 points gain ten bits at a time.
            grid = np.linspace(low, high, 1025)
            sums = np.clip(z - grid[:, None], -k, k).sum(1)
            if (zeros := np.flatnonzero(sums == 0)).size:
                return grid[zeros[len(zeros) // 2]]
            place = min(max(np.count_nonzero(sums > 0), 1), 1024)
            low, high = grid[place - 1], grid[place]
        return low

    def excess(power):
        scale = math.exp(power)
        return np.sum(np.clip(d / scale - offset(scale), -k, k) ** 2) - wanted

    low, high = math.log(min(sizes) * 1e-6), math.log(max(sizes) * 1e6)
    if excess(low) < 0:
        return {"location": middle, "scale": 0.0}
    if excess(high) > 0:
        tilt = np.sum(d == np.inf) - np.sum(d == -np.inf)
        finite = d[np.isfinite(d)]
        return {"location": tilt * math.inf if tilt else middle + finite.mean(), "scale": math.inf}
    scale = math.exp(optimize.brentq(excess, low, high, xtol=1e-14))
    return {"location": middle + scale * offset(scale), "scale": scale}


def biweight_parts(x, c, center):
    median = robust.median(x)
    mad = robust.median(np.abs(x - median)) if math.isfinite(median) else math.nan
    center = median if center is None else center
    d = (x - center)[np.abs(x - center) < c * mad]
    return center, mad, d, (d / (c * mad)) ** 2


@needs(1)
def biweight_loc(x, c=6.0, center=None):
    center, mad, d, u2 = biweight_parts(x, c, center)
    if not 0 < mad < math.inf:
        return center
    return center + np.sum(d * (1 - u2) ** 2) / np.sum((1 - u2) ** 2)


@needs(2)
def biweight_scale(x, c=9.0, center=None):
    _, mad, d, u2 = biweight_parts(x, c, center)
    if not 0 < mad < math.inf:
        return mad
    return np.sqrt(len(x) * np.sum(d * d * (1 - u2) ** 4)) / np.abs(np.sum((1 - u2) * (1 - 5 * u2)))


def sigma_clip(
    x, n_sigmas=3.0, center="median", scale="std", max_iter=5, sigma_lower=None, sigma_upper=None
):
    names = ["mean", "median", "std", "count", "lower", "upper"]
    if len(x) == 0:
        return dict.fromkeys(names) | {"count": 0}
    if np.isnan(x).any():
        return dict.fromkeys(names, math.nan)

    def described(kept):
        if len(kept) == 0:
            return math.nan, math.nan, math.nan
        median = robust.median(kept)
        return median + np.mean(kept - median), median, np.std(kept - median)

    kept, lower, upper, rounds = x[np.isfinite(x)], math.nan, math.nan, 0
    while len(kept) and rounds != max_iter:
        mean, median, std = described(kept)
        middle = median if center == "median" else mean
        width = std if scale == "std" else MAD * robust.median(np.abs(kept - median))
        sides = [n_sigmas if side is None else side for side in (sigma_lower, sigma_upper)]
        below, above = (side if math.isinf(side) else side * width for side in sides)
        lower, upper, rounds = middle - below, middle + above, rounds + 1
        inside = (lower <= kept) & (kept <= upper)
        kept = kept[inside]
        if inside.all():
            break
    return dict(zip(names, [*described(kept), len(kept), lower, upper], strict=True))


@functools.cache
def orderings(n, m):
    """How many orderings give each value of the signed-rank statistic, or with m the rank-sum's."""
    if n == 0 or m == 0:
        return Counter({0: 1})
    step, other = (n, (n - 1, None)) if m is None else (m, (n, m - 1))
    return Counter({v + step: c for v, c in orderings(n - 1, m).items()}) + orderings(*other)


def wilcoxon_depth(n, m, level):
    """The depth of the interval, how many standard deviations it reaches, and its level."""
    mean = n * (n + 1) / 4 if m is None else n * m / 2
    sd = math.sqrt(n * (n + 1) * (2 * n + 1) / 24 if m is None else n * m * (n + m + 1) / 12)
    total, tail = 2**n if m is None else math.comb(n + m, m), (1 - Fraction(str(level))) / 2
    if max(n, m or 0) < 50:
        counts = orderings(n, m)
        below = itertools.accumulate(counts[value] for value in itertools.count())
        depth = next(value for value, count in enumerate(below) if count >= tail * total)
    else:
        depth = math.ceil(mean - 0.5 + stats.norm.ppf(float(tail)) * sd)
    depth = max(depth, 1)
    return depth, (mean + 0.5 - depth) / sd, min(level, 1 - 2 / total)


def hodges_lehmann(x, y=None, level=0.95):
    found = dict.fromkeys(["estimate", "se", "lower", "upper"]) | {"level": level}
    with np.errstate(invalid="ignore"):
        if y is None:
            pairs = np.where(x[:, None] == -x, 0, (x[:, None] + x) / 2)[np.triu_indices(len(x))]
        else:
            pairs = np.where(x[:, None] == y, 0, x[:, None] - y).ravel()
    found["estimate"] = robust.median(pairs)
    if len(pairs) < 2:
        return found
    if np.isnan(pairs).any():
        return found | dict.fromkeys(["se", "lower", "upper"], math.nan)
    depth, reach, level = wilcoxon_depth(len(x), None if y is None else len(y), level)
    lower, upper = np.sort(pairs)[[depth - 1, -depth]]
    se = 0 if lower == upper else (upper - lower) / (2 * reach)
    return found | {"se": se, "lower": lower, "upper": upper, "level": level}


def robust_zscore(x, location, scale):
    """The scores, given the two estimates of the sample."""
    if scale is None:
        return [None] * len(x)
    with np.errstate(invalid="ignore"):
        return ((x - location) / (scale or math.nan)).tolist()


def weighted_quantile(x, weights, q, sampling):
    x, weights = x[weights > 0], weights[weights > 0]
    if not sampling or len(x) == 0 or np.isnan(x).any():
        return robust.quantile(x if sampling else np.repeat(x, weights.astype(int)), q)
    order = np.argsort(x)
    through = list(itertools.accumulate(map(Fraction, weights[order])))
    target = Fraction(str(q)) * through[-1]
    place = next(i for i, weight in enumerate(through) if weight >= target)
    exactly = through[place] == target and q < 1
    return robust.median(x[order][place : place + 1 + exactly])


def weighted_scale(name, x, weights, sampling):
    x, weights = x[weights > 0], weights[weights > 0]
    if not sampling or len(x) < 2:
        return getattr(robust, name)(x if sampling else np.repeat(x, weights.astype(int)))
    low, median, high = (weighted_quantile(x, weights, q, True) for q in (0.25, 0.5, 0.75))
    if name == "iqr_scaled":
        return (high - low) * MAD / 2
    if not math.isfinite(median):
        return math.nan
    return weighted_quantile(np.abs(x - median), weights, 0.5, True) * MAD
