"""The ensemble and the intervals equal their definitions, and cover as they should."""

import pickle

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import polars_pystats
import pystats as ps
from frontends import everywhere
from reference import robust
from support import strategies

pytestmark = pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")

SCALES = list(robust.CONSTANTS)
LOCATIONS = ["rob_loc", "median"]
RESAMPLING = {"n_boot": st.sampled_from([9, 20]), "seed": st.sampled_from([0, 7, "robscale"])}
INTERVAL = {
    "level": st.sampled_from([0.5, 0.9, 0.95]),
    "interval": st.sampled_from(["analytical", "percentile", "bca"]),
}
CHOICES = st.fixed_dictionaries(
    {
        "method": st.sampled_from(["auto", "auto", "ensemble"]),
        "threshold": st.sampled_from([8, 20]),
        "breakdown": st.sampled_from([0, 0, 0.2, 0.5]),
    }
) | st.fixed_dictionaries({"method": st.sampled_from(SCALES)})


def factor(name, n):
    return ps.consistency_constant(name, n) / ps.consistency_constant(name)


def interval_of(x, method, **options):
    return (ps.location_interval if method in LOCATIONS else ps.scale_interval)(
        x, method, **options
    )


@pytest.mark.parametrize("name", ["scale_robust", "scale_interval", "location_interval"])
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_each_equals_its_definition(name, data):
    n = data.draw(st.integers(5, 24) | st.just(70))
    x = np.random.default_rng(data.draw(strategies.seeds)).standard_t(3, n)
    options = data.draw(
        st.fixed_dictionaries(RESAMPLING | INTERVAL if "interval" in name else RESAMPLING)
    )
    located = st.fixed_dictionaries({"method": st.sampled_from(LOCATIONS)})
    options |= data.draw(located if name == "location_interval" else CHOICES)
    wanted = getattr(robust, name)(x, factor, **options)
    for label, fields in everywhere(name, x=[*x.tolist(), None], **options):
        for field, [got] in fields.items():
            if field in wanted:
                assert_allclose(got, wanted[field], 1e-9, 1e-12, err_msg=f"{label}: {field}")
            else:
                assert got is None, (label, field)


@pytest.mark.parametrize("method", ["ensemble", *SCALES, *LOCATIONS])
@pytest.mark.parametrize(("n", "level"), [(20, 0.95), (21, 0.5), (70, 0.9)])
def test_the_default_interval_is_the_union_of_two(method, n, level):
    x = np.random.default_rng(n).lognormal(size=n)
    options = {"level": level, "n_boot": 20, "seed": 3}
    pivotal = interval_of(x, method, interval="pivotal", **options)
    se, lower, upper = robust.distribution_free(x, factor, method, **options)
    wanted = [max(se, pivotal.se), min(lower, pivotal.lower), max(upper, pivotal.upper)]
    name = "location_interval" if method in LOCATIONS else "scale_interval"
    for label, fields in everywhere(name, x=[None, *x.tolist()], method=method, **options):
        got = [fields[field][0] for field in ("se", "lower", "upper")]
        assert_allclose(got, wanted, 1e-9, err_msg=label)


@pytest.mark.parametrize("method", ["auto", *SCALES, *LOCATIONS])
def test_the_default_interval_is_pivotal_below_20_values(method):
    x = np.random.default_rng(0).lognormal(size=19)
    assert interval_of(x, method) == interval_of(x, method, interval="pivotal")


@pytest.mark.parametrize("breakdown", [0, 0.25, 0.5])
@pytest.mark.parametrize(
    "x",
    [
        [1, 4],
        [1, 2, 7],
        [0, 0, 0],
        [5, 5, 5, 5, 6],
        [1, 2, 2, 9],
        [1, 2, 2, 2, 3],
        [1, 1, 1, 2, 2, 2, 50],
        [7, 7, 7, 7, 7, 7.1, 7.1, 6.9, 7000],
    ],
)
def test_the_ensemble_on_tiny_and_tied_samples(x, breakdown):
    wanted = robust.scale_robust(x, factor, breakdown=breakdown)[""]
    assert_allclose(ps.scale_robust(x, breakdown=breakdown), wanted, 1e-12)


@pytest.mark.parametrize("x", [[1, 2, 2, 2, 3], [20.1, 20.2, 20.2, 20.2, 20.3], [5] * 5 + [6]])
def test_ties_do_not_drag_the_ensemble_to_zero(x):
    assert 0.3 < ps.scale_robust(x) / ps.sd_c4(x) < 1.5


@pytest.mark.parametrize("n", [5, 6, 10, 19, 20, 100, 201])
@pytest.mark.parametrize("method", ["auto", *SCALES, *LOCATIONS])
def test_the_pivotal_interval_covers_95_percent_of_normal_samples(method, n):
    x = 3 + 2 * np.random.default_rng(n).normal(size=(n, 3000))
    found = interval_of(x, method, interval="pivotal")
    truth = 3 if method in LOCATIONS else 2
    assert 0.93 < np.mean((found.lower <= truth) & (truth <= found.upper)) < 0.97
    assert 0.012 < np.mean(found.upper < truth) < 0.04
    assert method in LOCATIONS or found.lower.min() > 0


DISTRIBUTIONS = {
    "lognormal": lambda rng, shape: rng.lognormal(size=shape),
    "exponential": lambda rng, shape: rng.exponential(size=shape),
    "t3": lambda rng, shape: rng.standard_t(3, shape),
    "contaminated": lambda rng, s: rng.normal(size=s) * np.where(rng.random(s) < 0.1, 10, 1),
}


def coverage(method, draw, n, samples):
    rng = np.random.default_rng(n)
    truth = getattr(ps, method)(draw(rng, 500_000))
    found = interval_of(draw(rng, (n, samples)), method)
    return np.mean((found.lower <= truth) & (truth <= found.upper))


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize("method", [*SCALES[1:], *LOCATIONS])
def test_the_default_interval_covers_off_the_normal(method, distribution):
    samples = 2000 if method in ("gmd", "adm", "median") else 400
    assert 0.89 <= coverage(method, DISTRIBUTIONS[distribution], 100, samples) <= 0.99


@pytest.mark.parametrize("method", [*SCALES, *LOCATIONS])
def test_the_default_interval_covers_normal_samples(method):
    assert 0.93 <= coverage(method, lambda rng, shape: rng.normal(size=shape), 20, 1500) <= 0.99


@pytest.mark.parametrize("n", [100, 1500])
def test_the_default_interval_covers_where_ties_make_the_mad_jump(n):
    """Of these counts, 49.7% lie within 1 of their median, so the MAD is 2 but often seems 1."""
    assert coverage("mad_scaled", lambda rng, shape: rng.poisson(5, shape), n, 150) >= 0.89


@pytest.mark.parametrize("method", [*SCALES, *LOCATIONS])
def test_the_standard_error_of_a_long_sample_is_that_of_the_estimate(method):
    rng = np.random.default_rng(5)
    # A sharp peak puts the true error of every method above that of normal theory.
    draws = rng.exponential(size=(400, 2000)) ** (1 if method == "sd_c4" else 2)
    true_se = np.std(getattr(ps, method)(draws, axis=1))
    assert_allclose(np.mean(interval_of(draws[:8].T, method).se), true_se, 0.2)
    x = rng.exponential(size=200_000) ** (1 if method == "sd_c4" else 2)
    found = interval_of(np.sort(x), method)
    assert_allclose([found.se, (found.upper - found.lower) / 3.92], true_se / 10, 0.25)
    assert_allclose(interval_of(x[:2000], method).se, interval_of(x[1999::-1], method).se, 1e-12)


@pytest.mark.parametrize("n", [30, 1200])
@pytest.mark.parametrize("method", [*SCALES, *LOCATIONS])
def test_the_default_interval_follows_units_and_survives_infinities(method, n):
    x = np.random.default_rng(n).normal(size=n)
    plain = interval_of(x, method)
    for unit in (2.0**-900, 2.0**900):
        found = interval_of(unit * x, method)
        assert_allclose([found.lower / unit, found.upper / unit], [plain.lower, plain.upper], 1e-9)
    x[0] = np.inf
    found, pivotal = interval_of(x, method), interval_of(x, method, interval="pivotal")
    if method in ("sd_c4", "gmd", "adm"):
        assert_array_equal([found.lower, found.upper], [pivotal.lower, pivotal.upper])
    else:
        assert -1 < found.lower <= pivotal.lower < pivotal.upper <= found.upper < 3
    x[0] = np.nan
    found = interval_of(x, method)
    assert np.isnan([found.estimate, found.se, found.lower, found.upper]).all()


@pytest.mark.parametrize("level", [0.5, 0.999])
def test_the_pivot_follows_the_level(level):
    found = ps.scale_interval(np.random.default_rng(0).normal(size=(6, 50_000)), "qn", level=level)
    missed = np.mean((found.lower > 1) | (found.upper < 1))
    assert_allclose(missed, 1 - level, atol=4 * np.sqrt(level * (1 - level) / 14_000))


def test_a_cached_pivot_serves_only_its_own_options():
    def reach(breakdown):
        found = ps.scale_interval([1, 2, 4, 8], breakdown=breakdown, n_boot=2)
        return found.upper / found.estimate

    # So many that some fall in the same slot of the cache.
    with_iqr, without = (reach(point) for point in (0.25, 0.5))
    points = np.linspace(0.01, 0.49, 150)
    assert abs(with_iqr / without - 1) > 1e-6
    assert_allclose([reach(s) for s in points], np.where(points <= 0.25, with_iqr, without), 1e-14)


def test_closed_forms():
    x = np.random.default_rng(1).normal(size=300)
    found = ps.scale_interval(x[:7], "sd_c4")
    wanted = np.std(x[:7], ddof=1) * np.sqrt(6 / stats.chi2.ppf([0.975, 0.025], 6))
    assert_allclose([found.lower, found.upper], wanted, 1e-12)
    found = ps.scale_interval(x, "sn", interval="pivotal")
    wanted = ps.sn(x) * np.exp(stats.norm.ppf([0.025, 0.975]) / np.sqrt(2 * 300 * 0.58))
    assert_allclose([found.lower, found.upper], wanted, 1e-12)


def test_bca_on_a_long_sample_is_near_that_of_the_full_jackknife():
    x = np.random.default_rng(2).lognormal(sigma=1.5, size=2000)
    found = ps.scale_interval(x, "sd_c4", interval="bca", n_boot=300, level=0.8)
    wanted = robust.scale_interval(x, factor, 0.8, "bca", method="sd_c4", n_boot=300)
    plain = ps.scale_interval(x, "sd_c4", interval="percentile", n_boot=300, level=0.8)
    assert abs(found.upper - wanted["upper"]) < 0.1 * abs(plain.upper - wanted["upper"])


@given(seed=strategies.seeds, n=st.integers(2, 19))
def test_the_ensemble_ignores_units_offsets_and_order(seed, n):
    rng = np.random.default_rng(seed)
    x = rng.integers(-(2**20), 2**20, n) / 2**19
    plain = ps.scale_robust(x)
    assert ps.scale_robust(rng.permutation(x)) == plain
    for unit in (2.0**-30, 2.0**-900, 2.0**900):
        assert_allclose(ps.scale_robust(unit * x) / unit, plain, 1e-12)
    assert_allclose(ps.scale_robust(x + 1e9), plain, 1e-9)


@pytest.mark.parametrize("far", [1e6, 1e300, np.inf])
@pytest.mark.parametrize("n", [9, 19, 41])
def test_a_breakdown_of_a_half_survives_just_under_half_outliers(n, far):
    x = np.random.default_rng(n).normal(size=n)
    x[: n // 2] = far * (1 + np.arange(n // 2))
    assert 0.1 < ps.scale_robust(x, breakdown=0.5) < 20


@pytest.mark.parametrize("interval", ["auto", "pivotal", "bca"])
def test_too_few_values_and_nan(interval):
    samples = pl.Series([[], [1.0], [1.0, np.nan, 2.0], [2.0, 2.0, 2.0]])
    for function, alone, constant in [(ps.scale_interval, None, 0), (ps.location_interval, 1, 2)]:
        table = function(samples, interval=interval).struct.unnest()
        rows = table.select("estimate", "se", "lower", "upper").rows()
        assert rows[:2] == [(None,) * 4, (alone, None, None, None)]
        assert np.isnan(rows[2]).all()
        assert rows[3] == (constant, 0, constant, constant)
        assert table["level"].to_list() == [0.95] * 4


def test_groups_of_any_sizes_equal_their_samples():
    rng = np.random.default_rng(3)
    sizes = [3, 7, 7, 25, 210]
    frame = pl.DataFrame({"key": np.repeat(range(5), sizes), "x": rng.normal(size=sum(sizes))})
    found = frame.group_by("key", maintain_order=True).agg(polars_pystats.scale_interval("x"))
    for row, (_, group) in zip(found["x"], frame.group_by("key", maintain_order=True), strict=True):
        wanted = ps.scale_interval(group["x"]).to_dict()
        if len(group) >= 20:
            assert row["components"]["qn"]["weight"] is None
            row["components"] = None
        assert row == wanted


def test_the_components_add_up_and_pickle():
    x = np.random.default_rng(4).normal(size=(9, 3))
    found = ps.scale_interval(x)
    parts = found.components.values()
    assert_allclose(sum(part.weight * part.estimate for part in parts), found.estimate, 1e-14)
    assert_array_equal(found.components["qn"].estimate, ps.qn(x))
    assert_array_equal(found.estimate, ps.scale_robust(x))
    assert pickle.loads(pickle.dumps(found)) == found
    assert ps.scale_interval(x, "qn").components is None
    assert repr(found).endswith("components: sd_c4, gmd, mad_scaled, iqr_scaled, sn, qn, rob_scale")
    assert repr(ps.scale_interval(x[:, 0])).splitlines()[-1].split()[:2] == [
        "rob_scale",
        f"{ps.rob_scale(x[:, 0]):.4g}",
    ]
    assert ps.scale_robust(x[:, 0], seed=1) != found.estimate[0]


def test_a_long_sample_has_one_interval_wherever_it_lies():
    x = np.random.default_rng(0).lognormal(size=100_001)
    assert ps.scale_interval(x, "iqr_scaled") == ps.scale_interval([None, *x], "iqr_scaled")
