"""Moments in exact arithmetic. Every double is a whole number of units, so sums are integers."""

from fractions import Fraction
from itertools import accumulate
from math import sqrt


def as_integers(values):
    """Whole numbers, and the unit that they count."""
    ratios = [float(value).as_integer_ratio() for value in values]
    denominator = max(d for _, d in ratios)
    return [n * (denominator // d) for n, d in ratios], Fraction(1, denominator)


def rolling(x, weights, window, rows):
    """Variance, skew and kurtosis of the windows that end at `rows`. NaN in x is missing."""
    values, unit = as_integers([v if v == v else 0 for v in x])
    shares, _ = as_integers([w if v == v else 0 for v, w in zip(x, weights, strict=True)])
    totals, terms = [], shares
    for _ in range(5):
        totals.append([0, *accumulate(terms)])
        terms = [term * value for term, value in zip(terms, values, strict=True)]
    for row in rows:
        w, s1, s2, s3, s4 = (t[row + 1] - t[max(row + 1 - window, 0)] for t in totals)
        # Each is the central moment times a power of w.
        m2 = w * s2 - s1**2
        m3 = w * w * s3 - 3 * w * s1 * s2 + 2 * s1**3
        m4 = w**3 * s4 - 4 * w * w * s1 * s3 + 6 * w * s1**2 * s2 - 3 * s1**4
        variance = m2 / w**2 * float(unit) ** 2 if w else float("nan")
        if m2 == 0:
            yield variance, float("nan"), float("nan")
        else:
            yield variance, sqrt(m3**2 / m2**3) * (1 if m3 > 0 else -1), m4 / m2**2 - 3
