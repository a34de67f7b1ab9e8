"""The error allowed in each moment statistic, and a check of all frontends against the reference.

A variance is promised to 1e-12 of itself, and a standardised moment to 1e-10. The other bounds
follow from those by the statistic's formula.
"""

from math import comb

import numpy as np

from frontends import everywhere
from reference import moments as plain
from reference.windows import WINDOW_OPTIONS, samples

SUM, SPREAD, SHAPE = 1e-14, 1e-12, 1e-10


def of_root(root, error_in_square):
    return np.fmin(np.sqrt(error_in_square), error_in_square / root)


def of_moment(x, weights, value, order, kind="central", ddof=0, normalize_weights=False):
    """Relative to the moment of the absolute values, since signs may cancel."""
    terms = np.abs(np.asarray(x, np.longdouble) if kind == "raw" else plain.deviations(x, weights))
    sizes = [plain.mean(terms**k, weights) for k in range(order + 1)]
    sizes = [max(size, plain.std(x, weights, 0) ** k) for k, size in enumerate(sizes)]
    bounds = {1: plain.mean(np.abs(x), weights) if kind.endswith("cumulant") else sizes[1]}
    for r in range(2, order + 1):
        lower = sum(comb(r - 1, j) * sizes[j] * bounds[r - j] for j in range(2, r - 1))
        bounds[r] = sizes[r] + (lower if kind.endswith("cumulant") else 0)
    scale = plain.std(x, weights, ddof, normalize_weights) if kind.startswith("stand") else 1
    return SHAPE * (bounds[order] / scale**order + abs(value))


def of_regression(field, value, x, y, weights=None, ddof=2, normalize_weights=False):
    sx, sy = plain.std(x, weights, 0), plain.std(y, weights, 0)
    reach = np.hypot(1, plain.mean(x, weights) / sx)
    n = plain.size(x, weights, normalize_weights)
    if field in ("slope", "intercept"):
        return (
            4 * SPREAD * (sy / sx if field == "slope" else sy * reach + abs(plain.mean(y, weights)))
        )
    unit = {"residual_std": np.sqrt(n), "slope_se": 1 / sx, "intercept_se": reach}[field] * sy
    return of_root(value, 8 * SPREAD * unit**2 / (n - ddof))


def allowed(name, field, value, x, weights=None, own=None, **options):
    if name == "regression":
        return of_regression(field, value, x, weights=weights, **options)
    if name == "moment":
        return of_moment(x, weights, value, **options)
    n = plain.size(x, weights, options.get("normalize_weights", False))
    spread = {key: options[key] for key in ("ddof", "normalize_weights") if key in options}
    match field or name:
        case "count":
            return 0
        case "sum" | "mean":
            return SUM * getattr(plain, field or name)(np.abs(x), weights)
        case "var" | "std" | "scaled":
            return SPREAD * abs(value)
        case "skew" | "kurtosis":
            return SHAPE * max(1, abs(value))
        case "centered":
            return SPREAD * (abs(value) + plain.std(x, weights, 0))
        case "zscore" | "sharpe" | "corr":
            return SPREAD * (abs(value) + 1)
        case "tstat":
            return SPREAD * (abs(value) + np.sqrt(n))
        case "cov":
            return (
                SPREAD
                * plain.std(x, weights, **spread)
                * plain.std(options["y"], weights, **spread)
            )
        case "sharpe_se":
            r = abs(plain.sharpe(x, weights, **spread))
            return of_root(value, SHAPE * (1 + r) ** 2 * (plain.kurtosis(x, weights) + 3) / n)
        case "approx_quantile":
            heavy = plain.central(x, 6, weights) / plain.var(x, weights, 0) ** 3
            return SUM * abs(value) + np.nan_to_num(SHAPE * heavy * plain.std(x, weights, 0))


def expected_of(statistic, own, columns, enough, options):
    """For one sample or window, {field: (value, allowed error)}."""
    given = (columns or {"x": [], "y": []}) | options
    if statistic not in ("cov", "corr", "regression"):
        given.pop("y", None)
    if statistic in ("centered", "scaled", "zscore"):
        given["own"] = own
    result, conditioning = {}, 1
    sampling = given.pop("weight_kind", None) == "sampling" and given.get("weights") is not None
    if sampling and statistic != "sum":
        given["weights"] = plain.as_counts(given["weights"])
        # Unlike a sum of counts the effective size is rounded, and degrees of freedom cancel it.
        n = given["weights"].sum()
        gaps = [n - taken for taken in (given.get("ddof", 1), 1, 2, 3) if n > taken * (1 + 2**-23)]
        conditioning = max([1, *(n / gap / 100 for gap in gaps)])
    with np.errstate(all="ignore"):
        found = getattr(plain, statistic)(**given)
        for field, value in (found if isinstance(found, dict) else {"": found}).items():
            if value is None or columns is None or not (enough or field == "count"):
                result[field] = None, 0
            elif np.isfinite(float(value)):
                result[field] = (
                    value,
                    conditioning * allowed(statistic, field, value, **given) + 5e-324,
                )
            else:
                result[field] = float(value), 0
    return result


def expected(name, **arguments):
    shared = ("x", "y", "weights", "nan_policy", *WINDOW_OPTIONS)
    options = {key: value for key, value in arguments.items() if key not in shared}
    for sample in samples(**{k: v for k, v in arguments.items() if k in shared}):
        yield expected_of(name.removeprefix("rolling_"), *sample, options)


def agrees(got, wanted, error):
    if got is None or wanted is None:
        return got is wanted
    return got == wanted or abs(got - wanted) <= error or (got != got and wanted != wanted)


def check(name, **arguments):
    wanted = list(expected(name, **arguments))
    for label, fields in everywhere(name, **arguments):
        for field, results in fields.items():
            for row, (got, right) in enumerate(zip(results, wanted, strict=True)):
                assert agrees(got, *right[field]), (
                    f"{label}: {field}[{row}] is {got}, not {right[field]}"
                )
