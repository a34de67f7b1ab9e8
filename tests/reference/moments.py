"""Moment statistics of one sample with no missing rows. None is the result for too few rows.

Sums are in long doubles, about a value of the sample, so their own error is far below the
product's.
"""

from math import comb
from statistics import NormalDist

import numpy as np


def weights_of(x, weights):
    return np.ones(len(x), np.longdouble) if weights is None else np.asarray(weights, np.longdouble)


def total_weight(x, weights=None):
    return weights_of(x, weights).sum()


def as_counts(sampling_weights):
    """Sampling weights are scaled to add up to Kish's effective size."""
    w = np.asarray(sampling_weights, np.longdouble)
    return w * w.sum() / (w**2).sum() if w.any() else w


def size(x, weights=None, normalize_weights=False):
    return len(x) if normalize_weights and total_weight(x, weights) else total_weight(x, weights)


def exceeds(x, least, weights, normalize_weights):
    """A size within a float32's rounding of `least` does not count as more."""
    return size(x, weights, normalize_weights) > least * (1 + 2.0**-22)


def sum(x, weights=None):
    w = weights_of(x, weights)
    return (w[w > 0] * np.asarray(x, np.longdouble)[w > 0]).sum()


def mean(x, weights=None):
    return sum(x, weights) / total_weight(x, weights) if total_weight(x, weights) else None


def deviations(x, weights=None, of=None):
    """x, or else `of`, less the mean of x."""
    x = np.asarray(x, np.longdouble)
    origin = x[np.argmax(weights_of(x, weights))]
    return (np.asarray(x if of is None else of, np.longdouble) - origin) - mean(x - origin, weights)


def central(x, order, weights=None):
    return mean(deviations(x, weights) ** order, weights)


def cov(x, y, weights=None, ddof=1, normalize_weights=False):
    if not exceeds(x, ddof, weights, normalize_weights):
        return None
    n = size(x, weights, normalize_weights)
    return mean(deviations(x, weights) * deviations(y, weights), weights) * n / (n - ddof)


def var(x, weights=None, ddof=1, normalize_weights=False):
    return cov(x, x, weights, ddof, normalize_weights)


def std(x, weights=None, ddof=1, normalize_weights=False):
    variance = var(x, weights, ddof, normalize_weights)
    return None if variance is None else np.sqrt(variance)


def corr(x, y, weights=None):
    if not total_weight(x, weights):
        return None
    return cov(x, y, weights, 0) / (std(x, weights, 0) * std(y, weights, 0))


def skew(x, weights=None, bias=True, normalize_weights=False):
    if not exceeds(x, 0 if bias else 2, weights, normalize_weights):
        return None
    n = size(x, weights, normalize_weights)
    plain = central(x, 3, weights) / central(x, 2, weights) ** 1.5
    return plain if bias else plain * np.sqrt(np.longdouble(n * (n - 1))) / (n - 2)


def kurtosis(x, weights=None, fisher=True, bias=True, normalize_weights=False):
    if not exceeds(x, 0 if bias else 3, weights, normalize_weights):
        return None
    n = size(x, weights, normalize_weights)
    excess = central(x, 4, weights) / central(x, 2, weights) ** 2 - 3
    if not bias:
        excess = ((n + 1) * excess + 6) * (n - 1) / ((n - 2) * (n - 3))
    return excess if fisher else excess + 3


def cumulant(x, order, weights=None):
    moments = [central(x, k, weights) for k in range(order + 1)]
    found = {1: mean(x, weights)}
    for r in range(2, order + 1):
        lower = [comb(r - 1, j) * moments[j] * found[r - j] for j in range(2, r - 1)]
        found[r] = moments[r] - np.sum(lower)
    return found[order]


def moment(x, order, weights=None, kind="central", ddof=0, normalize_weights=False):
    if not total_weight(x, weights):
        return None
    if kind == "raw":
        return mean(np.asarray(x, np.longdouble) ** order, weights)
    value = (cumulant if kind.endswith("cumulant") else central)(x, order, weights)
    if order == 1 and not kind.endswith("cumulant"):
        value = value * 0  # Exactly 0, or NaN.
    if not kind.startswith("standardized"):
        return value
    scale = std(x, weights, ddof, normalize_weights)
    return None if scale is None else value / scale**order


def summary(x, weights=None, ddof=1, fisher=True, bias=True, normalize_weights=False):
    return {
        "count": len(x),
        "mean": mean(x, weights),
        "std": std(x, weights, ddof, normalize_weights),
        "skew": skew(x, weights, bias, normalize_weights),
        "kurtosis": kurtosis(x, weights, fisher, bias, normalize_weights),
    }


def over_std(value, x, weights, **spread):
    scale = std(x, weights, **spread)
    return None if scale is None or value is None else value / scale


def centered(x, own, weights=None):
    if own is None or not total_weight(x, weights):
        return None
    return deviations(x, weights, own) if np.isfinite(mean(x, weights)) else own - mean(x, weights)


def scaled(x, own, weights=None, **spread):
    return over_std(own, x, weights, **spread)


def zscore(x, own, weights=None, **spread):
    return over_std(centered(x, own, weights), x, weights, **spread)


def sharpe(x, weights=None, **spread):
    return over_std(mean(x, weights), x, weights, **spread)


def tstat(x, weights=None, ddof=1, normalize_weights=False):
    r = sharpe(x, weights, ddof=ddof, normalize_weights=normalize_weights)
    return None if r is None else r * np.sqrt(size(x, weights, normalize_weights))


def sharpe_se(x, weights=None, ddof=1, normalize_weights=False):
    r = sharpe(x, weights, ddof=ddof, normalize_weights=normalize_weights)
    if r is None:
        return None
    variance = 1 - skew(x, weights) * r + (kurtosis(x, weights) + 2) * r**2 / 4
    return np.sqrt(np.maximum(variance, 0) / size(x, weights, normalize_weights))


def approx_quantile(x, q, order=5, weights=None):
    if not total_weight(x, weights):
        return None
    s, z = std(x, weights, 0), NormalDist().inv_cdf(q)
    if s == 0:
        return mean(x, weights)
    a, b, c, d = (cumulant(x, r, weights) / s**r for r in (3, 4, 5, 6))
    terms = [
        z,
        a * (z**2 - 1) / 6,
        b * (z**3 - 3 * z) / 24 - a**2 * (2 * z**3 - 5 * z) / 36,
        c * (z**4 - 6 * z**2 + 3) / 120
        - a * b * (z**4 - 5 * z**2 + 2) / 24
        + a**3 * (12 * z**4 - 53 * z**2 + 17) / 324,
        d * (z**5 - 10 * z**3 + 15 * z) / 720
        - b**2 * (3 * z**5 - 24 * z**3 + 29 * z) / 384
        - a * c * (2 * z**5 - 17 * z**3 + 21 * z) / 180
        + a**2 * b * (14 * z**5 - 103 * z**3 + 107 * z) / 288
        - a**4 * (252 * z**5 - 1688 * z**3 + 1511 * z) / 7776,
    ]
    return mean(x, weights) + s * np.sum(terms[: order - 1])


def regression(x, y, weights=None, ddof=2, normalize_weights=False):
    fields = dict.fromkeys(["slope", "intercept", "residual_std", "slope_se", "intercept_se"])
    if not total_weight(x, weights):
        return fields
    slope = cov(x, y, weights, 0) / var(x, weights, 0)
    fields |= {"slope": slope, "intercept": mean(y, weights) - slope * mean(x, weights)}
    if not exceeds(x, ddof, weights, normalize_weights):
        return fields
    n = size(x, weights, normalize_weights)
    residuals = deviations(y, weights) - slope * deviations(x, weights)
    s = np.sqrt(mean(residuals**2, weights) * n / (n - ddof))
    sxx = n * var(x, weights, 0)
    return fields | {
        "residual_std": s,
        "slope_se": s / np.sqrt(sxx),
        "intercept_se": s * np.sqrt(1 / n + mean(x, weights) ** 2 / sxx),
    }
