"""Robust location and scale, by their definitions: all pairs, and roots by bisection.

Each function takes the values that are present, and gives None if they are too few. Finite-sample
factors are data and not definitions, so the scales here are without them.
"""

import functools
import math
from fractions import Fraction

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
    while high - low > 1e-15 * max(abs(low), abs(high), 1e-12):
        middle = (low + high) / 2
        value = function(middle)
        low, high = (middle if value >= 0 else low), (middle if value <= 0 else high)
    return low


def tanh_in_parts(u):
    """Each tanh(u) as an integer and a remainder, which rounding would lose for large u."""
    integer = np.sign(u) * (np.abs(u) > 1)
    below_one = 2 / (1 + np.exp(2 * np.minimum(np.abs(u), 350)))
    return integer, np.where(integer == 0, np.tanh(u), -integer * below_one)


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
    return np.mean(x[cut : len(x) - cut], dtype=np.longdouble)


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
    """In exact fractions unless it is infinite, because the quartiles can cancel."""

    def quartile(k):
        rank, quarters = divmod((len(x) - 1) * k, 4)
        low, high = Fraction(x[rank]), Fraction(x[rank + (quarters > 0)])
        return low + (high - low) * quarters / 4

    constant = constant or CONSTANTS["iqr_scaled"]
    rounded = constant * (quantile(x, 0.75) - quantile(x, 0.25))
    return Fraction(constant) * (quartile(3) - quartile(1)) if math.isfinite(rounded) else rounded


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
        integer, rest = tanh_in_parts(((x - middle) / scale - t) / 2)
        return integer.sum() + rest.sum()

    # Midway between two far clusters of equal size, the total underflows to 0 all around.
    return middle if total(0) == 0 else middle + scale * falling_root(total, -64, 64)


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
        integer, rest = tanh_in_parts(u)
        return (integer.sum() - len(x) / 2) + np.sum(rest * (2 * integer + rest))

    return start * falling_root(excess, 0, 64)


def hampel(x, own, n_sigmas=3, min_scale=0):
    """The fields for a window `x` whose row holds `own`."""
    middle, scale = median(x), mad_scaled(x)
    outlier = None
    has_nan = own is not None and middle is not None and np.isnan(middle)
    if own is not None and scale is not None and not np.isnan(scale):
        outlier = abs(own - middle) > n_sigmas * np.maximum(scale, min_scale)
    return {
        "median": middle,
        "scale": scale,
        "is_outlier": outlier,
        "cleaned": middle if outlier or has_nan else own,
    }


ESTIMATORS = {
    function.__name__: function
    for function in (sd_c4, gmd, mad_scaled, iqr_scaled, sn, qn, rob_scale, adm, rob_loc, median)
}
EFFICIENCIES = dict(
    zip(ESTIMATORS, [1, 0.98, 0.368, 0.37, 0.58, 0.82, 0.55, 0.88, 0.984, 2 / np.pi], strict=True)
)
BREAKDOWNS = dict(zip(ESTIMATORS, [0, 0, 0.5, 0.25, 0.5, 0.5, 0.5], strict=False))


def split_mix(counter):
    """Yield the outputs of SplitMix64."""
    while True:
        bits = counter = (counter + 0x9E3779B97F4A7C15) % 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        yield bits ^ bits >> 31


def resample(x, replicate, seed):
    n = len(x)
    if seed != "robscale":
        stream = split_mix(next(split_mix(next(split_mix(seed)) + replicate)))
        return np.sort(x)[[int(((next(stream) >> 12) + 0.5) / 2**52 * n) for _ in range(n)]]
    state, picked = 12345 + replicate, []
    for _ in range(n):
        state ^= state << 13 & 0xFFFFFFFF
        state ^= state >> 17
        state ^= state << 5 & 0xFFFFFFFF
        picked.append(x[state * n >> 32])
    return np.array(picked)


class Fit:
    """A method on one finite sample. `factor(name, n)` gives the factors of Qn and Sn."""

    def __init__(self, x, factor, method="auto", threshold=20, breakdown=0, n_boot=200, seed=0):
        if method == "auto":
            method = "ensemble" if len(x) < threshold else "qn" if breakdown > 0 else "gmd"
        members = [name for name, point in BREAKDOWNS.items() if point >= breakdown]
        self.x, self.factor, self.method = np.array(x, float), factor, method
        self.names = members if method == "ensemble" else [method]
        self.estimates = self.each(self.x)
        self.replicates = np.array([self.each(resample(self.x, r, seed)) for r in range(n_boot)])
        spread = min(self.estimates[self.estimates > 0], default=1)
        middle, span = np.sort(self.x)[len(x) // 2], np.ptp(self.x)
        imploded = self.estimates <= min(1e-12 * abs(middle), 1e-6 * span)
        fell_back = method == "ensemble" and np.mean(self.x == median(self.x)) >= 0.5
        allowed = np.array([not (n == "rob_scale" and fell_back and breakdown) for n in self.names])
        weights = np.zeros(len(self.names))
        for i, (name, column) in enumerate(zip(self.names, self.replicates.T, strict=True)):
            positive = column[column > 0]
            repeats_mad = name == "rob_scale" and len(x) < 4
            if len(positive) >= 2 and allowed[i] and not (imploded[i] or repeats_mad):
                weights[i] = 1 / max(np.var((positive - positive[0]) / spread, ddof=1), 1e-30)
        self.weights = weights / weights.sum() if weights.any() else allowed / allowed.sum()

    def each(self, x):
        found = np.array([ESTIMATORS[name](x) for name in self.names], float)
        for i, name in enumerate(self.names):
            found[i] *= self.factor(name, len(x)) if name in ("qn", "sn") and len(x) > 1 else 1
        return found

    def bootstrap(self, weights, level, interval):
        """The se and the ends for a weighted mean of the members."""
        replicates = np.sort(self.replicates @ weights)
        count = len(replicates)
        probabilities = np.array([1 - level, 1 + level]) / 2
        if interval != "percentile":
            below = np.mean(replicates < self.estimates @ weights)
            below += (interval == "auto") * np.mean(replicates == self.estimates @ weights) / 2
            z0 = stats.norm.ppf(np.clip(below, 0.5 / count, 1 - 0.5 / count))
            left = np.array([self.each(np.delete(self.x, i)) @ weights for i in range(len(self.x))])
            d = np.mean(left - left[0]) - (left - left[0])
            a = np.sum(d**3) / (6 * np.sum(d**2) ** 1.5) if np.sum(d**2) > 0 else 0
            z = z0 + stats.norm.ppf(probabilities)
            probabilities = stats.norm.cdf(z0 + z / (1 - a * z))
        places = np.clip(np.round(probabilities * count, 8), 0.5, count - 0.5).astype(int)
        return np.std(replicates, ddof=1), *replicates[places]


def analytical(x, name, estimate, level, members=1):
    """The se and the ends."""
    n, z = len(x), stats.norm.ppf((1 + level) / 2)
    efficiency = {7: 0.80, 5: 0.60, 4: 0.64}[members] if name == "ensemble" else EFFICIENCIES[name]
    if name in ("rob_loc", "median"):
        se = mad_scaled(x) / math.sqrt(n * efficiency)
    else:
        se = estimate / math.sqrt(2 * n * efficiency)
    if name == "sd_c4":
        quantiles = stats.chi2.ppf([(1 + level) / 2, (1 - level) / 2], n - 1)
        return se, *(estimate * np.sqrt((n - 1) / quantiles))
    return se, estimate - z * se, estimate + z * se


def influences(x, name):
    """The influence of each value on a scale, over that scale."""
    if name == "sd_c4":
        return ((x - x.mean()) / sd_c4(x)) ** 2 / 2
    if name == "adm":
        return np.abs(x - median(x)) / adm(x, constant=1)
    return 2 * distances(x).sum(axis=1) / (len(x) - 1) / gmd(x, constant=1)


def distribution_free(x, factor, method, level, **options):
    """The se and the ends that "auto" takes in beside the pivotal ones, on 20 to 1,000 values."""
    n, z = len(x), stats.norm.ppf((1 + level) / 2)
    if method == "median":
        reach = min(z * math.sqrt(n) / 2 / (n - 1), 0.5)
        lower, upper = quantile(x, 0.5 - reach), quantile(x, 0.5 + reach)
        return (upper - lower) / (2 * z), lower, upper
    if method in ("sd_c4", "gmd", "adm"):
        u, estimate = influences(x, method), ESTIMATORS[method](x)
        se, a = estimate * stats.sem(u), stats.skew(u) / (6 * math.sqrt(n))
        df = min(2 * n / (stats.kurtosis(u) + 2), n - 1)
        w = a + stats.t.ppf([(1 - level) / 2, (1 + level) / 2], df)
        return se, *np.maximum(estimate + se * w / (1 - np.clip(a * w, -0.5, 0.5)) ** 2, 0)
    fit = Fit(x, factor, method, **options)
    _, low, high = fit.bootstrap(fit.weights, 0.95, "percentile")
    return (high - low) / (2 * stats.norm.ppf(0.975)), *fit.bootstrap(fit.weights, level, "auto")[
        1:
    ]


def scale_robust(x, factor, **options):
    fit = Fit(x, factor, **options)
    return {"": fit.estimates @ fit.weights}


def scale_interval(x, factor, level=0.95, interval="analytical", **options):
    """The fields. A pivotal interval is defined by its coverage, and is tested by that."""
    fit = Fit(x, factor, **options)
    estimate = fit.estimates @ fit.weights
    fields = {"estimate": estimate, "level": level}
    if interval != "analytical":
        found = fit.bootstrap(fit.weights, level, interval)
    else:
        found = analytical(x, fit.method, estimate, level, len(fit.names))
    fields |= zip(["se", "lower", "upper"], found, strict=True)
    resampled = "bca" if interval == "bca" else "percentile"
    for i, name in enumerate(fit.names if fit.method == "ensemble" else []):
        parts = {"estimate": fit.estimates[i], "weight": fit.weights[i]}
        for kind, (_, lower, upper) in [
            ("analytical", analytical(x, name, fit.estimates[i], level)),
            ("bootstrap", fit.bootstrap(np.eye(len(fit.names))[i], level, resampled)),
        ]:
            parts |= {f"{kind}_lower": lower, f"{kind}_upper": upper}
        fields |= {f"components/{name}/{part}": value for part, value in parts.items()}
    return fields


def location_interval(x, factor, method="rob_loc", **options):
    return scale_interval(x, factor, method=method, **options)
