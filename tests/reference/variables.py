"""Moving regressions and matrices. x is a list of columns, and None is a missing value or result.

A regression solves its normal equations in exact fractions, and gives a row of its fields.
"""

from fractions import Fraction

import numpy as np

from . import ewm, moments, windows


def exact(values):
    return np.array([Fraction(*v.as_integer_ratio()) for v in values], object)


def inverse_of(matrix):
    """Gauss-Jordan elimination of a matrix of sums of products, or None if it is singular."""
    size = len(matrix)
    both = np.hstack([matrix, np.eye(size, dtype=int).astype(object)])
    for i in range(size):
        if both[i, i] == 0:
            return None
        both[i] = both[i] / both[i, i]
        for j in set(range(size)) - {i}:
            both[j] = both[j] - both[j, i] * both[i]
    return both[:, size:]


def ols(y, x, counts, own, intercept):
    """Fit rows that stand for `counts` copies each. `own` is None, or a row's y and regressors."""
    p, kept = len(x), counts > 0
    if not kept.any():
        return [None] * (2 * p + 5)
    undefined = [np.nan] * (2 * p + 4) + [own and np.nan]
    if not np.isfinite([column[kept] for column in (y, *x)]).all():
        return undefined
    y, w, *x = (exact(column[kept]) for column in (y, counts, *x))
    design = np.array(x + [np.ones(len(y), object)] * intercept).T
    if (inverse := inverse_of(design.T * w @ design)) is None:
        return undefined
    beta = inverse @ (design.T * w @ y)
    squares, total = w @ (y - design @ beta) ** 2, w @ (y - intercept * (w @ y) / w.sum()) ** 2
    errors = [None] * (p + 2)
    if moments.exceeds(y, len(beta), counts[kept], False):
        variance = squares / (w.sum() - len(beta))
        factors = [*inverse.diagonal(), *[0] * (not intercept), 1]
        errors = [float(variance * factor) ** 0.5 for factor in factors]
    residual = own and np.nan
    if own and np.isfinite(own).all():
        residual = exact(own) @ [1, *-beta[:p]] - intercept * beta[-1]
    r_squared = 1 - squares / total if total else np.nan
    return [
        *beta[:p],
        *errors[:p],
        intercept * beta[-1],
        errors[p],
        r_squared,
        errors[-1],
        residual,
    ]


def rolling_samples(columns, weights=None, weight_kind=None, nan_policy="propagate", **window):
    """Yield each window's columns and its weights as counts, or None if it has too few rows."""
    counts = windows.present([*columns, weights], nan_policy)
    w = np.array([1] * len(counts) if weights is None else weights, float)
    each, min_samples = windows.members(len(counts), **window)
    for rows in each:
        kept = [j for j in rows or [] if counts[j]]
        own = moments.as_counts(w[kept]) if weight_kind == "sampling" else w[kept]
        enough = kept and len(kept) >= min_samples
        yield ([np.array(it, float)[kept] for it in columns], own) if enough else None


def ewm_samples(columns, at=None, **options):
    """The same with exponential weights. A chosen time has the sample of the last row until it."""
    each = [it and (it[0], it[2]) for it in ewm.samples(columns, **options)]
    if at is None:
        return each
    times = [(t, i) for i, t in enumerate(options["by"]) if t is not None]
    last = (max((row for row in times if row[0] <= now), default=None) for now in at)
    return [row and each[row[1]] for row in last]


def regressions(samples, y, x, intercept=True, **options):
    columns = [y, *x]
    timed = [options.get(name) for name in ("by", "deltas") if options.get(name) is not None]
    needed = [*columns, options.get("weights"), *map(windows.exact_times, timed)]
    has_own = windows.present(needed, options.get("nan_policy"))
    found = []
    for i, sample in enumerate(samples(columns, **options)):
        own = [it[i] for it in columns] if options.get("at") is None and has_own[i] else None
        found.append(
            [None] * (2 * len(x) + 5)
            if sample is None
            else ols(sample[0][0], sample[0][1:], sample[1], own, intercept)
        )
    return found


def rolling_ols(y, x, **options):
    return regressions(rolling_samples, y, x, **options)


def ewm_ols(y, x, **options):
    return regressions(ewm_samples, y, x, **options)


def matrices(samples, statistic, x, pairwise=False, **options):
    """Each result's cells, row by row."""

    def cell(i, j):
        for sample in samples([x[i], x[j], *([] if pairwise else x)], **options):
            kept = sample is not None and sample[1] > 0
            found = np.any(kept)
            yield statistic(*(it[kept] for it in (*sample[0][:2], sample[1]))) if found else None

    cells = {(i, j): list(cell(i, j)) for i in range(len(x)) for j in range(i + 1)}
    order = [(max(i, j), min(i, j)) for i in range(len(x)) for j in range(len(x))]
    return list(zip(*(cells[pair] for pair in order), strict=True))


def rolling_cov_matrix(x, ddof=1, **options):
    return matrices(rolling_samples, lambda *it: moments.cov(*it, ddof), x, **options)


def rolling_corr_matrix(x, **options):
    return matrices(rolling_samples, moments.corr, x, **options)


def ewm_cov_matrix(x, bias=False, **options):
    return matrices(ewm_samples, lambda *it: moments.cov(*it, 1 - bias), x, **options)


def ewm_corr_matrix(x, **options):
    return matrices(ewm_samples, moments.corr, x, **options)
