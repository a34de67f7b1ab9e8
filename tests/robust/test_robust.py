"""The robust estimators equal their definitions everywhere, and have their properties."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import pystats as ps
from frontends import FRONTENDS, Refused, everywhere
from reference import robust, windows
from support import strategies

pytestmark = pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")

CONSTANT = {"constant": st.sampled_from([None, 1, 2.5])}
SCALED = CONSTANT | {"finite_correction": st.just(False)}
KNOWN = st.sampled_from([None, None, 0, 0.1])
OPTIONS = {
    "median": {},
    "quantile": {"q": st.sampled_from([0, 0.1, 0.25, 0.5, 0.99, 1])},
    "trimmed_mean": {"proportion": st.sampled_from([0, 0.1, 0.25, 0.499])},
    "sd_c4": {},
    "gmd": CONSTANT,
    "adm": SCALED | {"center": KNOWN},
    "mad_scaled": SCALED | {"center": KNOWN},
    "iqr_scaled": SCALED,
    "qn": SCALED,
    "sn": SCALED,
    "rob_loc": {"scale": st.sampled_from([None, None, 0, 0.5])},
    "rob_scale": {
        "loc": KNOWN,
        "fallback": st.sampled_from(["adm", "nan"]),
        "implosion_bound": st.sampled_from([0, 0, 0.5]),
    },
}
ROLLING = [name for name in OPTIONS if name not in ("trimmed_mean", "sd_c4")]
LOCATIONS = ["median", "quantile", "trimmed_mean", "rob_loc"]
SCALES = [name for name in OPTIONS if name not in LOCATIONS]
POLICIES = st.sampled_from(["propagate", "omit"])
FEWER = settings(max_examples=settings().max_examples // 2)


def estimate(name, x, **options):
    return getattr(ps, name)(x, **({"q": 0.3} if name == "quantile" else {}), **options)


def error_bound(name, wanted, values, options):
    """Results that add or subtract values round at the values' size; the others at their own."""
    size = np.abs(values[np.isfinite(values)]).max(initial=0)
    if name == "iqr_scaled":
        # With u = 2^-53, a quartile is off by at most 1.5 u size: u from its addition, and the
        # rest from a quarter of a gap of up to 2 size. The constant multiplies both errors. The
        # subtraction, the product and the exact reference then each round the result once.
        constant = options["constant"] or robust.CONSTANTS[name]
        return 3 * 2.0**-53 * (constant * size + abs(wanted))
    if name in LOCATIONS:
        return 4e-16 * size + 1e-12 * (name == "rob_loc") * min(size, 1)
    return 1e-12 * abs(wanted)


def assert_agrees(got, wanted, values, name, options, label):
    if wanted is None or got is None:
        assert got is wanted, label
        return
    close = got == wanted or (
        np.isfinite(wanted) and abs(got - wanted) <= error_bound(name, wanted, values, options)
    )
    assert close or (np.isnan(got) and np.isnan(wanted)), (label, got, wanted)


def check(name, x, options, nan_policy, window):
    defined = {key: value for key, value in options.items() if key != "finite_correction"}
    wanted = []
    for _, columns, enough in windows.samples(x, nan_policy=nan_policy, **window):
        values = columns["x"] if columns else None
        wanted.append(
            (getattr(robust, name)(values, **defined) if columns and enough else None, values)
        )
    called = f"rolling_{name}" if window else name
    for label, fields in everywhere(called, x=x, nan_policy=nan_policy, **options, **window):
        for got, (right, values) in zip(fields[""], wanted, strict=True):
            assert_agrees(got, right, values, name, options, label)


@pytest.mark.parametrize("name", OPTIONS)
@given(data=st.data())
def test_whole_sample_equals_its_definition(name, data):
    x = data.draw(strategies.columns(data.draw(strategies.lengths | st.sampled_from([81, 300]))))
    check(name, x, data.draw(st.fixed_dictionaries(OPTIONS[name])), data.draw(POLICIES), {})


@pytest.mark.parametrize("name", ROLLING)
@FEWER
@given(data=st.data())
def test_each_window_equals_its_definition(name, data):
    n = data.draw(strategies.lengths)
    options = {key: value for key, value in OPTIONS[name].items() if key != "center"}
    options = data.draw(st.fixed_dictionaries(options))
    x = data.draw(strategies.columns(n))
    check(name, x, options, data.draw(POLICIES), data.draw(strategies.windows(n)))


@given(data=st.data())
def test_hampel_equals_its_definition(data):
    n = data.draw(strategies.lengths)
    x, policy = data.draw(strategies.columns(n)), data.draw(POLICIES)
    window = {"center": False} | data.draw(strategies.windows(n, at=False))
    window["min_samples"] = window["min_samples"] or 1
    rule = {"n_sigmas": data.draw(st.sampled_from([0, 1, 3])), "min_scale": data.draw(KNOWN) or 0}
    wanted = [
        columns and robust.hampel(columns["x"] if enough else [], own, **rule)
        for own, columns, enough in windows.samples(x, nan_policy=policy, **window)
    ]
    for label, fields in everywhere("hampel", x=x, nan_policy=policy, **rule, **window):
        for field, got in fields.items():
            right = [row and row[field] for row in wanted]
            if field == "is_outlier" and label.startswith("numpy"):
                right = [bool(flag) for flag in right]
            assert [g is None for g in got] == [r is None for r in right], (label, field)
            assert_allclose(np.array(got, float), np.array(right, float), 1e-15, err_msg=label)


def test_hampel_is_centered_and_fills_the_edges_by_default():
    for label, fields in everywhere("hampel", x=[9, 1, 2, 1, 2, 50, 1], window=5):
        assert fields["median"] == [2, 1.5, 2, 2, 2, 1.5, 2], label
        assert fields["cleaned"] == [2, 1, 2, 1, 2, 1.5, 1], label


def test_a_least_scale_spares_rounded_readings():
    x = pd.Series([5, 5, 5, 6, 5, 5, 50, 5, 5], index=list("abcdefghi"))
    assert list(x[ps.hampel(x, 5).is_outlier]) == [6, 50]
    assert list(x[ps.hampel(x, 5, min_scale=1).is_outlier]) == [50]


@pytest.mark.parametrize("name", OPTIONS)
def test_a_sample_gives_the_same_bits_however_it_arrives(name, isa):
    rng = np.random.default_rng(1)
    samples = [rng.standard_t(2, n).round(2) for n in rng.integers(0, 70, 1500)]
    samples[7][:1] = np.nan
    alone = [estimate(name, x) for x in samples]
    lists = pl.Series(samples)
    assert_array_equal(estimate(name, lists).to_numpy(), alone)
    assert_array_equal(
        estimate(name, lists.list.concat(pl.lit(None, pl.Float64))).to_numpy(), alone
    )
    for n in (3, 11, 64, 90):
        block = rng.normal(size=(n, 21))
        alone = [estimate(name, x.copy()) for x in block.T]
        for array, axis in [(block, 0), (block.T.copy(), 1), (np.repeat(block, 2, 1)[:, ::2], 0)]:
            assert_array_equal(estimate(name, array, axis=axis), alone)


@pytest.mark.parametrize("name", ROLLING)
@pytest.mark.parametrize("window", [2, 7, 20, 64, 65, 200, 300])
def test_long_series_equal_their_windows_as_samples(name, window, isa):
    rng = np.random.default_rng(window)
    n = 7000 if name in ("median", "mad_scaled") else 700
    x = np.concatenate(
        [rng.normal(size=n).cumsum(), rng.integers(0, 3, 400), [np.inf] * 9, -np.arange(99)]
    )
    gappy = np.where(rng.random(len(x)) < 0.02, np.nan, x)
    for data, policy in [(x, "propagate"), (gappy, "omit"), (gappy, "propagate")]:
        view = np.lib.stride_tricks.sliding_window_view(data, window)
        extra = {"q": 0.3} if name == "quantile" else {}
        got = getattr(ps, f"rolling_{name}")(
            data, window, min_samples=0, nan_policy=policy, **extra
        )
        assert_allclose(
            got[window - 1 :], estimate(name, view, axis=1, nan_policy=policy), 1e-12, 1e-14
        )


@pytest.mark.parametrize("name", ["gmd", "adm"])
@pytest.mark.parametrize("window", [400, None])
@pytest.mark.parametrize(("unit", "offset"), [(1, 0), (1, 1e9), (1e-300, 0), (1e305, 0)])
def test_long_windows_of_distances_keep_their_digits(name, window, unit, offset):
    rng = np.random.default_rng(0)
    x = offset + unit * np.concatenate([rng.normal(size=1500), rng.integers(0, 3, 900), [1] * 500])
    x[700] = offset + 100 * unit if unit > 1 else 1e15 * unit
    got = getattr(ps, f"rolling_{name}")(x, window)
    for end in range(400, len(x), 37):
        sample = x[end + 1 - (window or end + 1) : end + 1]
        assert_allclose(got[end], getattr(ps, name)(sample), 1e-13)


@pytest.mark.parametrize("name", ["gmd", "adm"])
@pytest.mark.parametrize("unit", [1, 1e-300])
def test_the_largest_doubles_change_only_their_own_windows(name, unit):
    x = unit * np.random.default_rng(0).normal(size=1500)
    x[[600, 610]] = 1.7e308, -1.7e308
    got = getattr(ps, f"rolling_{name}")(x, 300)
    view = np.lib.stride_tricks.sliding_window_view(x, 300)
    assert_allclose(got[299:], getattr(ps, name)(view, axis=1), 1e-13)


@pytest.mark.parametrize("name", ["gmd", "adm"])
def test_distances_in_a_long_expanding_window(name):
    x = np.random.default_rng(0).normal(size=100_000)
    got = getattr(ps, f"rolling_{name}")(x, None)
    for end in range(9_999, len(x), 10_000):
        assert_allclose(got[end], getattr(ps, name)(x[: end + 1]), 1e-13)


@pytest.mark.parametrize("pattern", strategies.PATTERNS)
def test_long_samples_equal_numpy_and_scipy(pattern, isa):
    x = strategies.PATTERNS[pattern](np.random.default_rng(2), 70_000).astype(float)
    probabilities = [0, 1e-4, 0.3, 0.9999, 1]
    assert ps.median(x) == np.median(x)
    assert_array_equal(ps.quantile(x, probabilities), np.quantile(x, probabilities))
    assert_allclose(ps.quantile(x, np.linspace(0, 1, 101)), np.percentile(x, range(101)), 1e-10)
    assert ps.mad_scaled(x, constant=1) == stats.median_abs_deviation(x)
    assert_allclose(ps.trimmed_mean(x), stats.trim_mean(x, 0.1), 1e-12)
    for name in ("sd_c4", "adm"):
        assert_allclose(getattr(ps, name)(x), getattr(robust, name)(x), 1e-9)


@pytest.mark.parametrize("name", ["gmd", "qn", "sn"])
@pytest.mark.parametrize("last", [1e3, -1e3, np.inf, np.nan])
def test_a_sample_that_comes_in_order_gives_the_same(name, last, isa):
    rng = np.random.default_rng(0)
    x = np.append(np.sort(rng.normal(size=1000)), last)
    x.flags.writeable = False
    assert_array_equal(estimate(name, x), estimate(name, rng.permutation(x)))


def test_ties_do_not_pile_up_rounding_in_the_trimmed_mean(isa):
    x = [0, *[0.1] * 1998, 0.2]
    assert_allclose(ps.trimmed_mean(x, proportion=0), 0.1, 4e-16)


def test_an_offset_costs_the_trimmed_mean_no_digits(isa):
    x = np.random.default_rng(0).integers(-(2**20), 2**20, (2000, 50)) / 2**19
    assert_allclose(ps.trimmed_mean(x + 1e9) - 1e9, ps.trimmed_mean(x), 0, np.spacing(1e9))


@pytest.mark.parametrize("name", OPTIONS)
@FEWER
@given(seed=strategies.seeds, n=st.integers(2, 20) | st.sampled_from([70, 200]))
def test_shifts_units_and_order(name, seed, n):
    rng = np.random.default_rng(seed)
    x = rng.integers(-(2**20), 2**20, n) / 2**19  # So that adding 1e9 is exact.
    plain = estimate(name, x)
    for unit in (1e-9, 1e9, 1e-300, 1e300):
        assert_allclose(estimate(name, unit * x) / unit, plain, 1e-8, 1e-14)
    shift = 1e9 * (name in LOCATIONS)
    assert_allclose(estimate(name, x + 1e9) - shift, plain, 1e-12, 5e-7 * bool(shift))
    assert_allclose(estimate(name, rng.permutation(x)), plain, 1e-13, 1e-15)
    if name != "quantile":
        assert_allclose(estimate(name, -x), -plain if shift else plain, 1e-13, 1e-15)


@pytest.mark.parametrize("n", [9, 20, 101])
@pytest.mark.parametrize("name", [name for name in OPTIONS if name != "quantile"])
def test_each_estimator_breaks_down_where_it_should(name, n):
    survived = {"sd_c4": 0, "gmd": 0, "adm": 0, "trimmed_mean": n // 10, "iqr_scaled": (n - 1) // 4}
    most = survived.get(name, n - n // 2 - 1)
    x = np.random.default_rng(n).normal(size=n)
    for count in (most, most + 1):
        contaminated = np.concatenate([x[count:], 1e100 * (1 + np.arange(count))])
        assert (abs(estimate(name, contaminated)) < 100) == (count == most)


@pytest.mark.parametrize("name", [name for name in OPTIONS if name != "sd_c4"])
def test_infinite_outliers_act_as_huge_ones(name):
    for n in (12, 30, 200):
        x = np.random.default_rng(n).normal(size=n)
        huge, infinite = (
            estimate(name, np.r_[x, [far] * (n // 12 + 1)]) for far in (1e300, np.inf)
        )
        assert infinite == (np.inf if huge > 1e200 else huge)


def test_the_largest_doubles_do_not_overflow_on_the_way():
    x = np.array([1.7, 1.6, 1.2, 1.7, 1.0, 1.5])
    for name in OPTIONS:
        assert_allclose(estimate(name, 1e308 * x), 1e308 * estimate(name, x), 1e-13)
    assert ps.quantile([-1.5e308, 1.5e308], 0.75) == 0.75e308


@pytest.mark.parametrize(
    ("name", "x", "options"),
    [
        ("rob_scale", [-1, -1e-17, 1e-17, 1], {}),
        ("rob_scale", [-2, -1e-60, 1e-60, 3e-60, 5, 7], {"loc": 0}),
        ("rob_loc", [0, 0, 0, 100, 200, 300], {"scale": 1}),
        ("rob_loc", [0, 1, 2, 90, 90, 90, 90], {"scale": 1}),
        ("rob_loc", [0] + [1e3] * 400 + [-1e-3] * 401, {"scale": 1e-2}),
    ],
)
def test_newton_finds_roots_where_the_equation_is_all_but_flat(name, x, options, isa):
    wanted = getattr(robust, name)(x, **options)
    assert_allclose(getattr(ps, name)(x, **options), wanted, 1e-7)


@pytest.mark.parametrize("copies", [1, 30])
def test_the_m_scale_has_no_root_once_exactly_half_are_at_the_median(copies, isa):
    x = [1, 2, 2, 9] * copies
    assert ps.mad_scaled(x) > 0
    assert ps.rob_scale(x) == ps.adm(x)
    assert np.isnan(ps.rob_scale(x, fallback="nan"))


def test_one_iteration_is_one_newton_step():
    x = np.array([1, 2, 4, 7, 30.0])
    scale = robust.mad_scaled(x)
    psi = np.tanh((x - 4) / (2 * scale))
    assert_allclose(
        ps.rob_loc(x, max_iter=1), 4 + 2 * scale * psi.sum() / (1 - psi**2).sum(), 1e-14
    )
    u = (x - 4) / (2 * 0.37394112142347236 * scale)
    step = (np.mean(np.tanh(u) ** 2) - 0.5) / (2 * np.mean(u * np.tanh(u) / np.cosh(u) ** 2))
    assert_allclose(ps.rob_scale(x, tol=1), scale * (1 + step), 1e-14)


@pytest.mark.parametrize("n", [2, 3, 4, 5, 8, 20, 21, 22, 23, 24, 100, 101, 102])
def test_corrected_scales_are_unbiased(n):
    x = np.random.default_rng(n).normal(size=(n, 200_000 // n))
    calls = [
        (name, {} if name in ("sd_c4", "gmd") else {"finite_correction": True}) for name in SCALES
    ]
    known = [("adm", "center"), ("mad_scaled", "center"), ("rob_scale", "loc")]
    for name, options in calls + [(n, {"finite_correction": True, key: 0}) for n, key in known]:
        found = estimate(name, x, **options)
        assert abs(found.mean() - 1) < 4 * stats.sem(found), (name, options)


@pytest.mark.parametrize("name", SCALES)
def test_the_consistency_constant_is_what_the_estimator_multiplies_by(name):
    assert_allclose(ps.consistency_constant(name), robust.CONSTANTS[name], 1e-15)
    for n in (2, 7, 100, 101, 104):
        x = np.random.default_rng(n).normal(size=n)
        raw = (
            np.std(x, ddof=1)
            if name == "sd_c4"
            else getattr(robust, name)(x) / robust.CONSTANTS[name]
        )
        options = {} if name in ("sd_c4", "gmd") else {"finite_correction": True}
        assert_allclose(estimate(name, x, **options), raw * ps.consistency_constant(name, n), 1e-12)


def test_the_published_factors():
    def factor(name, n):
        return ps.consistency_constant(name, n) / ps.consistency_constant(name)

    assert_allclose([factor("qn", n) for n in (2, 100)], [0.39954, 0.96438], 1e-15)
    assert_allclose([factor("sn", n) for n in (3, 100)], [1.84983, 0.99982], 1e-15)
    assert_allclose([factor("qn", 1000), factor("sn", 1001)], [0.996337003, 1.000701545], 1e-9)


def test_several_quantiles_come_in_the_order_asked():
    for label, fields in everywhere("quantile", x=[1, 2, 4, 8, 16], q=[0.875, 0.25]):
        assert fields == {"quantile_0.875": [12], "quantile_0.25": [2]}, label
    x = np.random.default_rng(3).normal(size=500)
    for window in (5, 300):
        each = [ps.rolling_quantile(x, window, q) for q in (0.9, 0.1)]
        assert_array_equal(ps.rolling_quantile(x, window, [0.9, 0.1]), each)


@pytest.mark.parametrize("frontend", FRONTENDS)
@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("quantile", {"q": 50}, "q is 50"),
        ("rolling_quantile", {"window": 2, "q": -0.1}, "q is -0.1"),
        ("trimmed_mean", {"proportion": 0.5}, "proportion is 0.5"),
        ("qn", {"constant": 0}, "constant is 0"),
        ("adm", {"center": np.inf}, "center is inf"),
        ("rob_loc", {"scale": -1}, "scale is -1"),
        ("rob_loc", {"max_iter": 0}, "max_iter is 0"),
        ("rob_scale", {"tol": -1}, "tol is -1"),
        ("rob_scale", {"implosion_bound": -1}, "implosion_bound is -1"),
        ("hampel", {"window": 3, "n_sigmas": -1}, "n_sigmas is -1"),
        ("hampel", {"window": 3, "min_scale": np.inf}, "min_scale is inf"),
        ("sn", {"nan_policy": "raise"}, "NaN at row 1"),
        ("scale_robust", {"breakdown": 0.6}, "breakdown is 0.6"),
        ("scale_robust", {"method": "gmd", "breakdown": 0.29}, "breakdown point of 0"),
        ("scale_robust", {"threshold": -1}, "threshold is -1"),
        ("scale_robust", {"n_boot": 1}, "n_boot is 1"),
        ("scale_robust", {"n_boot": 10**12}, "use 2 to 10000000"),
        ("scale_robust", {"seed": -2}, "seed is -2"),
        ("scale_interval", {"level": 95}, "level is 95"),
        ("scale_interval", {"level": 0.99999}, "interval='analytical'"),
        ("scale_interval", {"method": "median"}, "method is"),
        ("location_interval", {"method": "qn"}, "method is"),
    ],
)
def test_bad_options_are_refused_by_name(frontend, name, options, words):
    with pytest.raises(Refused, match=words):
        FRONTENDS[frontend](name, {"x": [1.0, np.nan, 3.0]}, options)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: ps.quantile([1], []), ValueError, "1 to 128 different"),
        (lambda: ps.quantile([1], [0.5, 0.5]), ValueError, "use different values"),
        (lambda: ps.quantile([1], np.linspace(0, 1, 129)), ValueError, "1 to 128 different"),
        (lambda: ps.scale_robust([1], seed="R"), ValueError, "'robscale'"),
        (lambda: ps.scale_robust([1], seed=-1), ValueError, "'robscale'"),
        (lambda: ps.consistency_constant("median"), ValueError, "method is 'median'"),
        (lambda: ps.consistency_constant("qn", 1), ValueError, "n is 1"),
        (lambda: ps.consistency_constant("qn", 2.5), TypeError, "n is 2.5"),
    ],
)
def test_options_that_only_python_can_get_wrong(call, kind, words):
    with pytest.raises(kind, match=words):
        call()
