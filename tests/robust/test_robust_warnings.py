"""Ties, outliers and heavy tails raise a warning where they mislead, and clean data raise none."""

import warnings

import numpy as np
import polars as pl
import pytest

import pystats as ps

TIED = [7, 7, 7, 7, 7, 7.1, 7.1, 6.9]


def warnings_of(function, *arguments, **options):
    """Return the result, and the text of all its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = function(*arguments, **options)
    assert all(warning.category is ps.StatisticsWarning for warning in caught)
    return found, " ".join(str(warning.message) for warning in caught)


def tied_samples(count):
    """Yield readings near 7 with a standard deviation of about 0.1, and one outlier."""
    rng = np.random.default_rng(0)
    for _ in range(count):
        step = rng.choice([0.05, 0.1, 0.2, 0.3])
        readings = 7 + step * np.round(rng.normal(0, 0.1, rng.integers(6, 25)) / step)
        yield np.append(readings, rng.choice([70, 7000, -7e6, np.inf]))


def test_with_ties_and_an_outlier_a_resistant_scale_is_sane_or_a_warned_zero():
    for seed, x in enumerate(tied_samples(500)):
        found, said = warnings_of(ps.scale_robust, x, breakdown=0.5, seed=seed)
        assert (0.02 < found < 1 and not said) or (found == 0 and "tied" in said), (x, found)


def test_with_ties_and_an_outlier_the_default_scale_is_sane_or_warns():
    for seed, x in enumerate(tied_samples(500)):
        found, said = warnings_of(ps.scale_robust, x, seed=seed)
        assert 0.02 < found < 1 or "outliers drive" in said or (found == 0 and "tied" in said), x


def test_ties_up_to_rounding_count_as_ties():
    x = np.array([1.1, 2.1, 3.1, 4.1, 8.1, 9.1, 5.2, 6.3, 7.0]) - [1, 2, 3, 4, 8, 9, 5, 6, 7]
    assert 0 < ps.qn(x) < 1e-14
    assert ps.scale_robust(x) > 0.02
    assert "tied" in warnings_of(ps.scale_robust, x, breakdown=0.5)[1]


@pytest.mark.parametrize("function", [ps.scale_robust, ps.scale_interval])
@pytest.mark.parametrize(
    ("n", "outliers"),
    [(3, [1e4]), (20, [20]), (30, [-40]), (30, [np.inf]), (70, [50] * 30), (5000, [1e4])],
)
def test_the_default_scale_warns_when_outliers_drive_it(function, n, outliers):
    x = np.append(np.random.default_rng(n).normal(size=n), outliers)
    assert "breakdown=0.5" in warnings_of(function, x)[1]
    assert not warnings_of(function, x, breakdown=0.5)[1]
    assert not warnings_of(function, x, method="gmd")[1]


@pytest.mark.parametrize(("n", "outlier"), [(15, 1e6), (5000, 40)])
def test_an_outlier_that_barely_moves_the_scale_raises_no_warning(n, outlier):
    found, said = warnings_of(ps.scale_robust, [*np.random.default_rng(n).normal(size=n), outlier])
    assert found < 1.5
    assert not said


def test_one_bad_sample_among_thousands_is_noticed():
    x = np.random.default_rng(1).normal(size=(30, 5000))
    x[3, 4321] = 40
    assert "outliers drive" in warnings_of(ps.scale_robust, x)[1]
    assert "outliers drive" in warnings_of(ps.scale_robust, pl.Series(x.T))[1]


CLEAN_CALLS = [
    (ps.scale_robust, {}),
    (ps.scale_interval, {"method": "sd_c4"}),
    (ps.scale_interval, {"method": "gmd", "interval": "pivotal"}),
]


@pytest.mark.parametrize(("function", "options"), CLEAN_CALLS)
@pytest.mark.parametrize("n", [3, 4, 5, 10, 20, 100])
def test_normal_data_seldom_raise_a_false_alarm(function, options, n):
    x = np.random.default_rng(n).normal(size=(3000, n))
    # The tests have a level of 0.03%, so 4 alarms in 1,000 calls would be far too many.
    assert sum(bool(warnings_of(function, sample, **options)[1]) for sample in x[:1000]) < 4
    assert not warnings_of(function, x, axis=1, **options)[1]


@pytest.mark.parametrize("n", [4, 9, 30])
@pytest.mark.parametrize("digits", [0, 1])
def test_rounded_and_constant_readings_are_no_outliers(n, digits):
    x = np.random.default_rng(n).normal(10, size=(n, 1000)).round(digits)
    x[:, 0] = 3
    assert not warnings_of(ps.scale_robust, x)[1]
    assert not warnings_of(ps.rob_scale, x)[1]


@pytest.mark.parametrize("interval", ["auto", "pivotal", "analytical", "percentile", "bca"])
def test_an_interval_without_width_warns(interval):
    for function, method in [(ps.location_interval, "median"), (ps.scale_interval, "qn")]:
        found, said = warnings_of(function, [2] * 40 + [1, 3], method, interval=interval)
        assert found.lower == found.upper
        assert "no width" in said


def test_the_default_interval_has_width_where_the_mad_is_zero():
    found, said = warnings_of(ps.location_interval, [0.2] * 29 + [0.1] * 5 + [0.4] * 16)
    assert found.upper > found.lower
    assert not said


@pytest.mark.parametrize("n", [100, 100_000])
def test_the_interval_of_the_standard_deviation_warns_of_heavy_tails(n):
    x = np.random.default_rng(n).standard_t(3, (100 if n == 100 else 10, n))
    warned = ["too heavy" in warnings_of(ps.scale_interval, sample, "sd_c4")[1] for sample in x]
    assert np.mean(warned) > 0.5


def test_a_long_sample_with_a_finite_kurtosis_needs_no_warning():
    x = np.random.default_rng(2).exponential(size=100_000)
    for method in ("sd_c4", "gmd", "adm"):
        assert not warnings_of(ps.scale_interval, x, method)[1]
        assert "too heavy" in warnings_of(ps.scale_interval, x, method, interval="pivotal")[1]


@pytest.mark.parametrize("function", [ps.qn, ps.sn, ps.mad_scaled, ps.iqr_scaled])
@pytest.mark.parametrize("copies", [1, 1000])
def test_a_scale_that_ties_make_zero_warns(function, copies):
    found, said = warnings_of(function, ([5] * 8 + [6]) * copies)
    assert found == 0
    assert "tied" in said
    assert warnings_of(function, [5] * 9 * copies) == (0, "")


def test_one_other_value_in_a_long_sample_is_enough_for_scale_robust():
    assert "tied" in warnings_of(ps.scale_robust, [7] * 50_000 + [70], breakdown=0.5)[1]


def test_rob_scale_warns_when_its_fallback_follows_an_outlier():
    assert "fallback='nan'" in warnings_of(ps.rob_scale, [*TIED, 7000])[1]
    assert "adm" in warnings_of(ps.scale_robust, [*TIED, 7000], method="rob_scale")[1]
    assert not warnings_of(ps.rob_scale, TIED)[1]
    assert not warnings_of(ps.rob_scale, [*TIED, 7000], fallback="nan")[1]


@pytest.mark.parametrize("name", ["qn", "sn", "mad_scaled", "iqr_scaled"])
@pytest.mark.parametrize("window", [9, 300])
def test_a_rolling_scale_that_ties_make_zero_warns(name, window):
    function = getattr(ps, f"rolling_{name}")
    x = np.random.default_rng(0).normal(size=5000).tolist()
    assert not warnings_of(function, x, window)[1]
    assert not warnings_of(function, [3, None, 3] * 1000, window, min_samples=2)[1]
    x[3000 : 3000 + window - 1] = [0] * (window - 1)
    assert "tied" in warnings_of(function, x, window)[1]


def test_rolling_rob_scale_warns_when_its_fallback_follows_an_outlier():
    assert "fallback='nan'" in warnings_of(ps.rolling_rob_scale, [*TIED * 3, 7000], 9)[1]
    assert not warnings_of(ps.rolling_rob_scale, TIED * 3, 9)[1]


@pytest.mark.parametrize("interval", ["analytical", "percentile", "bca"])
@pytest.mark.parametrize("function", [ps.location_interval, ps.scale_interval])
def test_an_interval_for_large_samples_warns_on_a_small_one(function, interval):
    x = np.random.default_rng(0).normal(size=20)
    assert "too short" in warnings_of(function, x[1:], interval=interval)[1]
    assert not warnings_of(function, x, interval=interval)[1]


def test_hampel_warns_when_a_mad_of_zero_flags_a_value():
    readings = [5, 5, 5, 6, 5, 5, 50, 5, 5]
    assert "min_scale" in warnings_of(ps.hampel, readings, 5)[1]
    assert not warnings_of(ps.hampel, readings, 5, min_scale=1)[1]
    assert not warnings_of(ps.hampel, [5] * 9, 5)[1]


def test_ties_in_the_small_blocks_of_subsample_raise_no_warning():
    x = np.random.default_rng(3).normal(size=4000).round(1)
    x[100:108] = 0
    assert not warnings_of(ps.subsample, x, "iqr_scaled")[1]
