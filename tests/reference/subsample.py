"""Subsampling by brute force. A field is an array with NaN outside its region."""

import functools
import itertools
from fractions import Fraction

import numpy as np
from scipy import stats


def cropped(field):
    """The bounding box of the region, without its flat axes."""
    places = np.nonzero(~np.isnan(field))
    return np.squeeze(field[tuple(slice(p.min(), p.max() + 1) for p in places)])


def cubes(box, side, shift):
    """The slices of the cubes that lie wholly in the region, in C order."""
    corners = itertools.product(*(range(0, n - side + 1, shift) for n in box.shape))
    every = (tuple(slice(at, at + side) for at in corner) for corner in corners)
    return [cube for cube in every if not np.isnan(box[cube]).any()]


def template(box, side):
    if box.ndim == 1:
        return np.ones(side, bool)
    n = max(box.shape)
    inside = np.pad(~np.isnan(box), [(0, n - length) for length in box.shape])
    sites = [int((offset + Fraction(1, 2)) * n / side) for offset in range(side)]
    return inside[np.ix_(*[sites] * box.ndim)]


def largest_block(field, overlap):
    box = cropped(field)
    sides = range(1, max(box.shape) + 1)
    return max(side for side in sides if len(cubes(box, side, 1 if overlap else side)) >= 2)


def effective_blocks(box, side, shift):
    """The number of non-overlapping blocks that these blocks amount to."""
    covered = np.zeros(box.shape, bool)
    for cube in cubes(box, side, 1):
        covered[cube] = True
    return min(len(cubes(box, side, shift)), covered.sum() / side**box.ndim)


def at_side(box, statistic, side, shift, shape="square", weight=None):
    chosen = template(box, side) if shape == "template" else np.ones([side] * box.ndim, bool)
    blocks = [box[cube][chosen] for cube in cubes(box, side, shift)]
    replicates = np.array([statistic(block) for block in blocks], np.longdouble)
    shares = np.array([weight(block) if weight else 1 for block in blocks], np.longdouble)
    shares /= shares.mean()
    deviations = replicates - replicates[0]
    deviations -= np.mean(shares * deviations)
    return {
        "asymptotic_var": chosen.sum() * np.mean((shares * deviations) ** 2),
        "design_effect": float(np.mean(shares**2)),
        "block": side,
        "block_size": chosen.sum(),
        "n_blocks": len(replicates),
        "replicates": replicates,
    }


def automatic(box, statistic, is_mean, least_side=0, weight=None):
    sites = box[~np.isnan(box)]

    @functools.cache
    def at(side, step):
        return at_side(box, statistic, side, step, weight=weight)

    def cut_by_gaps(side, step, least=10):
        """Whether a series has under 10 blocks, and without its gaps would have twice as many."""
        possible = len(sites) / side
        fitting = effective_blocks(box, side, step)
        return box.ndim == 1 and possible >= least and fitting < min(10, possible / 2)

    def shift(side):
        return 1 if is_mean and np.sum(~np.isnan(box)) <= 100_000 else max(side // 4, 1)

    def v(side, step):
        return at(side, step)["asymptotic_var"] / (1 - 1 / effective_blocks(box, side, step))

    def design_effect(side):
        return at(side, shift(side))["design_effect"]

    def corrected(side):
        own = v(side, shift(side))
        return own if side == 1 else np.fmax(2 * own - v(side // 2, shift(side // 2)), own)

    def converged(side):
        if not abs(v(side, shift(side)) / v(side // 2, shift(side // 2)) - 1) < 0.1:
            return False
        larger = 4 * side
        while (k := len(cubes(box, larger, larger))) >= 10:
            df = (k - 1) / at(larger, larger)["design_effect"]
            if v(larger, larger) > max(stats.chi2.isf(1e-3, df) / df, 1.1) * corrected(side):
                return False
            larger *= 2
        return True

    side = 1 if is_mean else {1: 8, 2: 4, 3: 2}[box.ndim]
    if len(sites) > side and cut_by_gaps(side, shift(side), 1):
        return automatic(sites, statistic, is_mean, least_side, weight)
    done = False
    while not done and effective_blocks(box, 2 * side, shift(2 * side)) >= 10 * design_effect(side):
        side *= 2
        done = side >= least_side and converged(side)
    if cut_by_gaps(4 * side, 4 * side) if done else cut_by_gaps(2 * side, max(side // 2, 1)):
        return automatic(sites, statistic, is_mean, least_side, weight)
    effective = effective_blocks(box, side, shift(side)) / design_effect(side)
    df = effective - 1 if side == 1 else 1.5**box.ndim * effective / 2
    return at(side, shift(side)) | {"asymptotic_var": corrected(side), "df": df}


def interval(estimate, se, df, level):
    reach = stats.t.ppf((1 + level) / 2, float(df)) * se
    limits = {"lower": estimate - reach, "upper": estimate + reach, "level": level}
    return {"estimate": estimate, "se": se} | limits


def subsample(
    field,
    statistic,
    block="auto",
    overlap=False,
    shape="template",
    level=0.95,
    least_side=0,
    weight=None,
):
    """`statistic` is a function of an array. The rule for "auto" knows `np.mean` as the mean.

    For a weighted statistic, `weight` gives the total weight of such an array.
    """
    box = cropped(field)
    values = box[~np.isnan(box)]
    if block == "auto":
        found = automatic(box, statistic, statistic is np.mean, least_side, weight)
    else:
        if block == "rate":  # The largest whole l with l^(d + 2) <= n^d.
            n, d = max(box.shape), box.ndim
            block = max(side for side in range(1, n + 1) if side ** (d + 2) <= n**d)
        found = at_side(box, statistic, block, 1 if overlap else block, shape, weight)
        found["df"] = (1.5 / block) ** box.ndim * len(values) if overlap else found["n_blocks"] - 1
        found["df"] /= found["design_effect"]
    del found["design_effect"]
    se = np.sqrt(found["asymptotic_var"] / len(values))
    return interval(statistic(values), se, found["df"], level) | found


def expectation(x, g, level=0.95, weights=None):
    """Of a sample with no missing rows, and a total weight above 1."""
    w = np.ones(len(x)) if weights is None else np.asarray(weights, np.longdouble)
    values = np.asarray(g(np.asarray(x, float)), np.longdouble)[w > 0]
    w = w[w > 0]
    mean = np.sum(w * values) / w.sum()
    variance = np.sum(w * (values - mean) ** 2) / (w.sum() - 1)
    return interval(mean, np.sqrt(variance / w.sum()), w.sum() - 1, level)


def least_side(fields):
    """The block that outlasts the spells of volatility of all the fields."""
    return max(subsample(np.abs(field - np.nanmean(field)), np.mean)["block"] for field in fields)


def effective_size(series):
    values = series[~np.isnan(series)]
    if len(values) < 2:
        return None
    variance = subsample(series, np.mean)["asymptotic_var"]
    return float(len(values) * np.var(values, ddof=1) / variance)
