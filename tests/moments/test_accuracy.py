"""Long series against exact arithmetic, and the reference against fractions and scipy."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose

import pystats as ps
from frontends import use_isa
from moments.test_moments import OPTIONS
from reference import moments as plain
from reference.windows import samples
from support import exact
from support.moment_errors import agrees, expected_of
from support.strategies import PATTERNS

WINDOWS = [2, 5, 31, 100, 1000, 10_000]
HARD = {name: PATTERNS[name] for name in ("offset", "spikes", "level shift", "random walk", "ties")}
HARD["rare spikes"] = lambda rng, n: rng.normal(size=n) + 1e12 * (np.arange(n) % 5003 == 0)


def worst_errors(pattern, window, weighted, with_gaps):
    """The largest errors of variance, skew and kurtosis over row, short-series and time paths."""
    rng = np.random.default_rng(window)
    n = 10 * window + 1000
    x = np.where(rng.random(n) < 0.1 * with_gaps, np.nan, HARD[pattern](rng, n))
    weights = rng.lognormal(size=n) if weighted else None
    rows = np.unique(np.append(rng.integers(0, n, 1500), np.arange(window - 1, n, window)))
    right = np.array(list(exact.rolling(x, weights if weighted else np.ones(n), window, rows))).T
    worst = np.zeros(3)
    for isa in ps.available_isas():
        for length, by in [(n, None), (3 * window, None), (n, np.arange(n))]:
            options = {"min_samples": 1, "nan_policy": "omit", "by": by}
            options["weights"] = weights[:length] if weighted else None
            with use_isa(isa):
                found = [ps.rolling_var(x[:length], window, ddof=0, **options)]
                found += [
                    f(x[:length], window, **options) for f in (ps.rolling_skew, ps.rolling_kurtosis)
                ]
            assert not (found[0] < 0).any()
            got, wanted = np.array(found)[:, rows[rows < length]], right[:, rows < length]
            assert (np.isnan(got) == np.isnan(wanted)).all()
            scale = np.fmax(np.abs(wanted), [[1e-300], [1], [1]])
            worst = np.fmax(worst, np.nanmax(np.abs(got - wanted) / scale, axis=1, initial=0))
    return worst


@pytest.mark.parametrize(("weighted", "with_gaps"), [(0, 0), (1, 0), (0, 1), (1, 1)])
@pytest.mark.parametrize("window", WINDOWS)
@pytest.mark.parametrize("pattern", HARD)
def test_rolling_moments_against_exact_arithmetic(pattern, window, weighted, with_gaps):
    assert (worst_errors(pattern, window, weighted, with_gaps) <= [1e-12, 1e-10, 1e-10]).all()


@pytest.mark.parametrize("window", [2, 7, 40, 700])
def test_a_constant_window_gives_exactly_zero(window, isa):
    rng = np.random.default_rng(0)
    x = np.repeat(rng.normal(size=12) * 10.0 ** rng.integers(-9, 12, 12), window + 77)
    constant = np.arange(len(x)) % (window + 77) >= window - 1
    for weights in (None, rng.random(len(x))):
        found = ps.rolling_var(x, window, ddof=0, weights=weights)
        assert (found[constant] == 0).all()
        assert (found[window:][~constant[window:]] > 0).all()


@pytest.mark.parametrize("power", [-900, -300, 300, 900])
def test_a_long_series_may_be_of_any_size(power, isa):
    x = np.random.default_rng(1).normal(size=3000)
    for window in (4, 100):
        scaled = ps.rolling_summary(np.ldexp(x, power), window)
        wanted = ps.rolling_summary(x, window)
        assert_allclose(np.ldexp(scaled.std, -power), wanted.std, rtol=1e-12)
        assert_allclose(scaled.kurtosis, wanted.kurtosis, atol=1e-10)


def two_levels(n, step):
    """Runs of 1 and -1, each with a tenth of the other, so the means of parts lie far apart."""
    return np.where((np.arange(n) // step % 2 == 0) != (np.arange(n) % 10 == 0), 1.0, -1.0)


HIGH_ORDER = {
    "two levels": lambda n: two_levels(n, 1500),
    "short levels": lambda n: two_levels(n, 150),
    "neighbouring doubles": lambda n: 2.0**52 + (1 + two_levels(n, 1500)) / 2,
    "trend": lambda n: 1e9 + np.arange(n) / 1e3,
    "spike first": lambda n: np.append(1e8, two_levels(n - 1, 700)),
}


def assert_accurate_moments(found, x, weights, orders):
    deviations = plain.deviations(x, weights)
    powers = np.cumprod(np.broadcast_to(deviations, (max(orders), len(x))), axis=0)
    for got, order in zip(found, orders, strict=True):
        size = plain.mean(np.abs(powers[order - 1]), weights)
        assert abs(got - plain.mean(powers[order - 1], weights)) <= 1e-10 * size, order


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("pattern", HIGH_ORDER)
@pytest.mark.parametrize("highest", [10, 11, 20, 32])
def test_moments_of_high_order(highest, pattern, weighted, isa):
    x, orders = HIGH_ORDER[pattern](6000), [2, 3, highest - 1, highest]
    weights = np.random.default_rng(3).lognormal(size=6000) if weighted else np.ones(6000)
    given = weights if weighted else None
    assert_accurate_moments(ps.moment(x, orders, weights=given), x, given, orders)
    assert_accurate_moments(ps.Moments(x, highest, weights=given).moment(orders), x, given, orders)
    for window in (40, 300, 3000, None):
        found = ps.rolling_moment(x, window, orders, weights=given)
        for row in range(window or 99, 6000, 787):
            rows = slice(row + 1 - (window or row + 1), row + 1)
            assert_accurate_moments(found[:, row], x[rows], weights[rows], orders)


@pytest.mark.parametrize("scale", [1e-300, 1e300, 1.7e308])
def test_standardized_moments_of_high_order_may_be_of_any_size(scale):
    x = np.append(np.ones(1100), two_levels(3000, 2000) - 0.01).clip(-1, 1)
    for function in (ps.moment, lambda x, *a, **k: ps.rolling_moment(x, 900, *a, **k)):
        found, wanted = (function(v, 24, kind="standardized") for v in (x * scale, x))
        assert_allclose(found, wanted, rtol=1e-10)


@pytest.mark.parametrize("n", [12, 1200])
@pytest.mark.parametrize("window", [3, 6, 39])
def test_a_mean_that_weights_make_tiny_keeps_its_digits(window, n, isa):
    x, weights = np.tile([0, 1, 1e-6], n + 1), np.tile([1e12, 1, 1], n + 1)
    wanted = (1 + 1e-6) / (1e12 + 2)
    for by in (None, np.arange(len(x))):
        options = {"weights": weights, "by": by}
        assert_allclose(
            ps.rolling_summary(x, window, **options).mean[window - 1 :], wanted, 1.2e-13
        )
        first_cumulant = ps.rolling_moment(x, window, 1, kind="cumulant", **options)
        assert_allclose(first_cumulant[window - 1 :], wanted, 1e-10)


@pytest.mark.parametrize("noise", [1e-5, 1e-8, 1e-13])
@pytest.mark.parametrize("window", [5, 100, 1100, None])
def test_the_residuals_of_a_nearly_perfect_fit_against_fractions(window, noise, isa):
    rng = np.random.default_rng(4)
    x = rng.normal(size=2500).cumsum()
    y = np.where(np.arange(2500) < 1200, 5 + x / 3, -7 * x) + noise * rng.normal(size=2500)
    found = ps.rolling_regression(x, y, window)
    for row in (1105, 1199, 2400):
        rows = slice(row + 1 - (window or row + 1), row + 1)
        (ix, x_unit), (iy, y_unit) = exact.as_integers(x[rows]), exact.as_integers(y[rows])
        n, ix, iy = len(ix), np.array(ix, object), np.array(iy, object)
        dx, dy = n * ix - ix.sum(), n * iy - iy.sum()
        variance = (dy @ dy - Fraction((dx @ dy) ** 2, dx @ dx)) * (y_unit / n) ** 2 / (n - 2)
        sxx = dx @ dx * (x_unit / n) ** 2
        assert_allclose(found.residual_std[row], float(variance) ** 0.5, rtol=1e-6)
        assert_allclose(found.slope_se[row], float(variance / sxx) ** 0.5, rtol=1e-6)


@pytest.mark.parametrize("window", [3, 100, None])
def test_rows_on_a_line_have_no_residuals(window, isa):
    y = np.random.default_rng(5).permutation(3000) + 1e9
    assert (ps.rolling_regression(3 * y + 1, y, window).residual_std[window or 3 :] == 0).all()


@pytest.mark.parametrize("kind", [int, float])
def test_the_edges_of_many_time_windows_with_bursts_and_ties(kind, isa):
    rng = np.random.default_rng(2)
    times = np.repeat(rng.integers(1, 4, 3000).cumsum(), rng.choice([1, 1, 1, 2, 9, 30], 3000))
    for at in (times, np.sort(rng.integers(-9, times[-1] + 9, 1500))):
        options = {"by": times.astype(kind), "at": at, "lookahead": 2, "min_samples": 0}
        counts = np.searchsorted(times, at + 2, "right") - np.searchsorted(times, at - 5, "right")
        assert (ps.rolling_sum(np.ones(len(times)), 7, **options) == counts).all()


@pytest.mark.parametrize("pattern", ["skewed", "spikes", "plateaus"])
@pytest.mark.parametrize("name", OPTIONS)
@pytest.mark.filterwarnings("ignore:some windows are too skewed")
def test_every_statistic_on_a_series_long_enough_for_lanes(name, pattern):
    rng = np.random.default_rng(len(name))
    for mode in range(4):
        n, window, ahead = 1100 + mode, [3, 70, 9, 33][mode - len(pattern) % 4], 2 - mode
        data = {"x": PATTERNS[pattern](rng, n)}
        data |= {"y": rng.normal(size=n)} if name in ("cov", "corr", "regression") else {}
        data |= {"weights": rng.integers(0, 5, n) / 2} if mode & 1 else {}
        data["x"][[500, 800]] = np.inf, np.nan
        data = {k: np.ma.array(v, mask=rng.random(n) < 0.1 * (mode >> 1)) for k, v in data.items()}
        options = {"moment": {"order": 3}, "approx_quantile": {"q": 0.9}}.get(name, {})
        options |= {
            k: k != "bias"
            for k in ("bias", "normalize_weights")
            if k in OPTIONS[name] and mode == len(pattern) % 4 | 1
        }
        shape = {"window": window, "lookahead": ahead, "min_samples": 2}
        found = {}
        for isa in ps.available_isas():
            with use_isa(isa):
                found[isa] = getattr(ps, f"rolling_{name}")(**data, **shape, **options)
        for row in [*rng.integers(window + 2, n - 3, 6), 502, 802, n - 3]:
            near = {
                k: v[row + ahead + 1 - window : row + ahead + 1].tolist() for k, v in data.items()
            }
            own = data["x"][row] if all(v[row] is not np.ma.masked for v in data.values()) else None
            _, columns, _ = next(samples(**near))
            right = expected_of(name, own, columns, len(columns["x"]) >= 2, options)
            for isa, result in found.items():
                for field, (value, error) in right.items():
                    got = (getattr(result, field) if field else result)[row]
                    assert agrees(None if got is np.ma.masked else got, value, error), (isa, row)


@pytest.mark.parametrize("pattern", HARD)
def test_the_reference_against_fractions(pattern):
    rng = np.random.default_rng(5)
    x, y, weights = HARD[pattern](rng, 40), rng.normal(size=40), rng.lognormal(size=40)
    fx, fy, fw = (np.array([Fraction(v) for v in column]) for column in (x, y, weights))
    dx, dy = (f - fw @ f / fw.sum() for f in (fx, fy))
    assert_allclose(float(plain.mean(x, weights)), float(fw @ fx / fw.sum()), rtol=3e-16)
    assert_allclose(
        float(plain.cov(x, y, weights)), float(fw @ (dx * dy) / (fw.sum() - 1)), rtol=1e-15
    )
    for order in (2, 3, 4, 11):
        error = float(plain.central(x, order, weights)) - float(fw @ dx**order / fw.sum())
        assert abs(error) <= 3e-16 * float(fw @ abs(dx) ** order / fw.sum())


@pytest.mark.parametrize("module", [ps, plain])
def test_against_scipy(module):
    x, y = np.random.default_rng(6).lognormal(size=(2, 200))
    pairs = [
        (module.var(x), scipy.stats.tvar(x)),
        (module.corr(x, y), scipy.stats.pearsonr(x, y).statistic),
        (module.moment(x, 7), scipy.stats.moment(x, 7)),
        (module.moment(x, 5, kind="raw"), scipy.stats.moment(x, 5, center=0)),
    ]
    for bias in (True, False):
        pairs.append((module.skew(x, bias=bias), scipy.stats.skew(x, bias=bias)))
        pairs.append((module.kurtosis(x, bias=bias), scipy.stats.kurtosis(x, bias=bias)))
    assert_allclose(*np.array(pairs, float).T, rtol=1e-12)


def test_regression_and_t_against_scipy():
    x, y = np.random.default_rng(7).normal(size=(2, 50))
    ours, theirs = ps.rolling_regression(x, y, 50), scipy.stats.linregress(x, y)
    assert_allclose(
        [ours.slope[-1], ours.intercept[-1], ours.slope_se[-1], ours.intercept_se[-1]],
        [theirs.slope, theirs.intercept, theirs.stderr, theirs.intercept_stderr],
        rtol=1e-12,
    )
    assert_allclose(ps.rolling_tstat(x, 50)[-1], scipy.stats.ttest_1samp(x, 0).statistic)
