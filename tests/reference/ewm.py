"""Exponentially weighted statistics: each row's is that of all rows so far, with decayed weights.

None is a missing value or result. Times are plain numbers.
"""

import numpy as np

from . import moments

LONG = np.longdouble


def factor_of(half_life=None, span=None, com=None, alpha=None):
    """What one row, or one unit of time, leaves of a weight."""
    if half_life is not None:
        return LONG(0.5) ** (1 / LONG(half_life))
    if span is not None:
        return 1 - 2 / (LONG(span) + 1)
    return 1 - (LONG(alpha) if com is None else 1 / (1 + LONG(com)))


def decays(present, by=None, adjust=True, ignore_missing=False, ties="shared", **rate):
    """Yield for each row the decay of every row, and what has aged them since the last entered."""
    factor = factor_of(**rate)
    order = range(len(present))
    if by is not None:
        order = sorted((i for i in order if by[i] is not None), key=by.__getitem__)
    found = [(np.zeros(len(present), LONG), 1, [])] * len(present)
    decay, entered, last, clock = np.zeros(len(present), LONG), [], None, 0
    for i in order:
        clock = by[i] if by is not None else clock + (present[i] or not ignore_missing)
        left = 0 if last is None else factor ** LONG(clock - last)
        if present[i]:
            decay = decay * left
            decay[i] = 1 if adjust else 1 - (factor if by is None else left)
            if not adjust and by is None:
                decay /= left + decay[i]
            entered, last, left = [*entered, i], clock, 1
        found[i] = (decay, 1 if ignore_missing else left, entered)
    if by is not None and ties == "shared":
        last_of = {by[i]: i for i in order}
        found = [found[last_of.get(time, i)] for i, time in enumerate(by)]
    return found


def as_counts(decay, weights, weight_kind):
    """Weights that add up to the effective size W^2 / W2."""
    weights = weights / (weights.max() if weight_kind == "sampling" else 1)
    both = decay * weights
    squares = (both * (both if weight_kind == "sampling" else decay)).sum()
    return both * both.sum() / squares


def samples(columns, weights=None, weight_kind=None, min_samples=1, every=1, **rest):
    """Yield each row's sample so far as (columns, decayed weights, those as counts), or None.

    To save time, a test may ask for only `every` so many rows.
    """
    given = [*columns, [1] * len(columns[0]) if weights is None else weights]
    present = [None not in row for row in zip(*given, strict=True)]
    *values, w = (np.array([0 if v is None else v for v in column], LONG) for column in given)
    for decay, left, entered in decays(present, **rest)[::every]:
        rows = [j for j in entered if w[j] > 0 and (decay[j] > 0 or rest.get("by") is None)]
        if len(entered) < max(min_samples, 1):
            yield None
        else:
            counts = as_counts(decay[rows], w[rows], weight_kind) if rows else w[rows]
            yield [v[rows] for v in values], (decay * w)[rows] * left, counts


def each(statistic, columns, options, **own):
    return [
        None if sample is None or len(sample[2]) == 0 else statistic(*sample[0], sample[2], **own)
        for sample in samples(columns, **options)
    ]


def ewm_sum(x, **options):
    return [s and moments.sum(*s[0], s[1]) for s in samples([x], **options)]


def ewm_mean(x, **options):
    return each(moments.mean, [x], options)


def ewm_var(x, bias=False, **options):
    return each(moments.var, [x], options, ddof=1 - bias)


def ewm_std(x, bias=False, **options):
    return each(moments.std, [x], options, ddof=1 - bias)


def ewm_skew(x, bias=True, **options):
    return each(moments.skew, [x], options, bias=bias)


def ewm_kurtosis(x, fisher=True, bias=True, **options):
    return each(moments.kurtosis, [x], options, fisher=fisher, bias=bias)


def ewm_zscore(x, bias=False, **options):
    weights = options.get("weights") or x
    return [
        None
        if s is None or len(s[2]) == 0 or w is None
        else moments.zscore(*s[0], own, s[2], ddof=1 - bias)
        for own, w, s in zip(x, weights, samples([x], **options), strict=True)
    ]


def ewm_cov(x, y, bias=False, **options):
    return each(moments.cov, [x, y], options, ddof=1 - bias)


def ewm_corr(x, y, **options):
    return each(moments.corr, [x, y], options)
