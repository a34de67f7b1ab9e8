"""Robust location and scale, by their definitions: all pairs, and roots by bisection.

Each function takes the values that are present, and gives None if they are too few. Finite-sample
factors are data and not definitions, so the scales here are without them.
"""

import functools
import math

import numpy as np
from scipy import stats

MAD = 1 / stats.norm.ppf(0.75)
CONSTANTS = {
    "sd_c4": 1,
    "gmd": math.sqrt(math.pi) / 2,
    "mad_scaled": MAD,
    "iqr_scaled": MAD / 2,
    "sn": 1.19259855312321,
    "qn": 1 / (math.sqrt(2) * stats.norm.ppf(5 / 8)),
    "rob_scale": 1,
    "adm": math.sqrt(math.pi / 2),
}


def needs(least):
    def decorate(function):
        @functools.wraps(function)
        def guarded(x, *arguments, **options):
            if len(x) < least:
                return None
            if np.isnan(x).any():
                return math.nan
            with np.errstate(all="ignore"):
                return float(function(np.sort(np.asarray(x, float)), *arguments, **options))

        return guarded

    return decorate


def distances(x):
    """Between all values. Equal infinities are 0 apart."""
    return np.where(x[:, None] == x, 0, np.abs(x[:, None] - x))


def falling_root(function, low, high):
    while high - low > 1e-15 * max(abs(low), abs(high), 1e-3):
        middle = (low + high) / 2
        value = function(middle)
        low, high = (middle if value >= 0 else low), (middle if value <= 0 else high)
    return low


def tanh_in_parts(u):
    """The sign of each tanh(u), and by how much its size is below 1, which rounding would lose."""
    return np.sign(u), 2 / (1 + np.exp(2 * np.minimum(np.abs(u), 350)))


@needs(1)
def quantile(x, q):
    place = (len(x) - 1) * q
    low, high, beyond = x[math.floor(place)], x[math.ceil(place)], place % 1
    return low if low == high else low * (1 - beyond) + high * beyond


def median(x):
    return quantile(x, 0.5)


@needs(1)
def trimmed_mean(x, proportion=0.1):
    cut = math.floor(proportion * len(x))
    return np.mean(x[cut : len(x) - cut])


def c4(n):
    return math.sqrt(2 / (n - 1)) * math.exp(math.lgamma(n / 2) - math.lgamma((n - 1) / 2))


@needs(2)
def sd_c4(x):
    return np.std(x - x[len(x) // 2], ddof=1) / c4(len(x))


@needs(2)
def gmd(x, constant=None):
    return (constant or CONSTANTS["gmd"]) * distances(x).sum() / (len(x) * (len(x) - 1))


@needs(2)
def adm(x, center=None, constant=None):
    center = median(x) if center is None else center
    return (constant or CONSTANTS["adm"]) * np.mean(np.abs(x - center))


@needs(2)
def mad_scaled(x, center=None, constant=None):
    center = median(x) if center is None else center
    return (constant or MAD) * median(np.abs(x - center))


@needs(2)
def iqr_scaled(x, constant=None):
    return (constant or CONSTANTS["iqr_scaled"]) * (quantile(x, 0.75) - quantile(x, 0.25))


@needs(2)
def qn(x, constant=None):
    pairs = np.sort(distances(x)[np.triu_indices(len(x), 1)])
    return (constant or CONSTANTS["qn"]) * pairs[math.comb(len(x) // 2 + 1, 2) - 1]


@needs(2)
def sn(x, constant=None):
    each = np.sort(distances(x), axis=1)[:, len(x) // 2]
    return (constant or CONSTANTS["sn"]) * np.sort(each)[(len(x) + 1) // 2 - 1]


@needs(1)
def rob_loc(x, scale=None):
    middle = median(x)
    if len(x) < (4 if scale is None else 3):
        return middle
    scale = mad_scaled(x) if scale is None else scale
    if not (0 < scale < math.inf and math.isfinite(middle)):
        return middle

    def total(t):
        sign, rest = tanh_in_parts(((x - middle) / scale - t) / 2)
        return sign.sum() - math.fsum(sign * rest)

    return middle + scale * falling_root(total, -64, 64)


@needs(2)
def rob_scale(x, loc=None, fallback="adm", implosion_bound=0):
    center = median(x) if loc is None else loc
    start = mad_scaled(x, center)
    if start <= implosion_bound or np.mean(x == center) >= 0.5:
        return adm(x, center) if fallback == "adm" else math.nan
    if len(x) < (4 if loc is None else 3) or not math.isfinite(start):
        return start

    def excess(ratio):
        u = np.abs(x - center) / (2 * 0.37394112142347236 * start * ratio)
        rest = tanh_in_parts(u[u > 1])[1]
        return math.fsum([*np.tanh(u[u <= 1]) ** 2, *-rest * (2 - rest), len(rest) - len(x) / 2])

    return start * falling_root(excess, 0, 64)


def hampel(x, own, n_sigmas=3, min_scale=0):
    """The fields for a window `x` whose row holds `own`."""
    middle, scale = median(x), mad_scaled(x)
    outlier = None
    if own is not None and scale is not None:
        outlier = abs(own - middle) > n_sigmas * np.maximum(scale, min_scale)
    return {
        "median": middle,
        "scale": scale,
        "is_outlier": outlier,
        "cleaned": middle if outlier else own,
    }
