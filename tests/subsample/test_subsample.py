"""Subsampling equals its definition in every frontend."""

import numpy as np
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import signal

import polars_pystats
import pystats as ps
from frontends import c_abi, use_isa
from pystats._core.library import ffi, lib, text
from pystats._core.plans import options_json
from reference import subsample as reference
from support import strategies

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

OWN = ("block", "overlap", "shape", "level")


def as_rows(field, seed=0):
    """Shuffled rows, with coordinates of an odd origin and spacing."""
    order = np.random.default_rng(seed).permutation(field.size)
    places = np.unravel_index(order, field.shape)
    coords = [-7.3 + (0.1, 25, 3)[axis] * place for axis, place in enumerate(places)]
    return field.ravel()[order], coords


def through_mask(field, statistic, **options):
    inside = ~np.isnan(field)
    harmful = np.where(inside, field, np.resize([np.nan, np.inf, 1e300], field.shape))
    return ps.subsample(harmful, statistic, mask=inside, **options).to_dict()


def through_missing(field, statistic, **options):
    return ps.subsample(np.ma.masked_where(np.isnan(field), field), statistic, **options).to_dict()


def through_polars(field, statistic, **options):
    x, coords = as_rows(field)
    columns = {f"c{axis}": column for axis, column in enumerate(coords)}
    frame = pl.LazyFrame({"x": pl.Series(x, nan_to_null=True), **columns})
    query = frame.select(polars_pystats.subsample("x", statistic, coords=list(columns), **options))
    result = query.collect()
    assert result.schema == query.collect_schema()
    return result.item()


def through_pyarrow(field, statistic, **options):
    x, coords = as_rows(field, 1)
    lists = [pa.array([column]) for column in coords]
    found = ps.subsample(pa.array([x]), statistic, coords=lists, nan_policy="omit", **options)
    return found[0].as_py()


def through_c(field, statistic, **options):
    kept = []
    x = c_abi.column("x", [None if np.isnan(v) else v for v in field.ravel().tolist()], kept)
    own = {name: options.pop(name) for name in OWN if name in options}
    given = c_abi.filled("lk_subsample_options", own | {"grid": field.shape})
    given.statistic = name = ffi.new("char[]", statistic.encode())
    given.statistic_options = passed = ffi.new("char[]", options_json(options))
    made = ffi.new("lk_subsample_result **")
    c_abi.checked(lib.lk_subsample, x, given, made)
    del name, passed
    found = ffi.gc(made[0], lib.lk_subsample_free)
    return {name: getattr(found, name) for name in dir(found)} | {
        "replicates": list(found.replicates[0 : found.n_blocks]),
        "warning": text(found.warning) if found.warning else None,
        "level": given.level,
    }


FRONTENDS = [through_mask, through_missing, through_c, through_polars, through_pyarrow]


@st.composite
def fields(draw, sides=((4, 150), (4, 22), (3, 9))):
    """Regions that are whole, round, L-shaped, holed or speckled, with padding around them."""
    rng = np.random.default_rng(draw(strategies.seeds))
    d = draw(st.sampled_from([1, 2, 2, 3]))
    shape = [int(rng.integers(*sides[d - 1], endpoint=True)) for _ in range(d)]
    places = np.indices(shape) / np.reshape(shape, [d] + [1] * d)
    radius = np.sqrt(((places - 0.47) ** 2).sum(axis=0))
    regions = {
        "whole": radius >= 0,
        "round": radius < 0.56,
        "L": (places < 0.6).any(axis=0),
        "holed": radius > 0.08,
        "speckled": rng.random(shape) > 0.02,
    }
    field = rng.normal(size=shape)
    for axis in range(d):
        field += draw(st.sampled_from([0, 1])) * (np.roll(field, 1, axis) + np.roll(field, 2, axis))
    field = np.where(regions[draw(st.sampled_from(list(regions)))], field, np.nan)
    assume(np.sum(~np.isnan(field)) > 2)
    return np.pad(field, rng.integers(0, 3, (d, 2)), constant_values=np.nan)


def assert_equal_results(found, wanted, label=""):
    # Replicates of order 1 are right to a few roundings, and all else is a smooth function of them.
    for name, value in wanted.items():
        got = np.array(found[name], float)
        assert_allclose(got, np.asarray(value, float), 1e-10, 1e-12, err_msg=f"{name} {label}")


def check(field, name, function, passed, options):
    wanted = reference.subsample(field, function, **options)
    for isa in ps.available_isas():
        for frontend in FRONTENDS:
            with use_isa(isa):
                found = frontend(field, name, **options, **passed)
            assert_equal_results(found, wanted, f"{frontend.__name__} on {isa}")


STATISTICS = [
    ("mean", np.mean, {}),
    ("mean", np.mean, {}),
    ("var", np.var, {"ddof": 0}),
    ("moment", lambda v: np.mean(v**3), {"order": 3, "kind": "raw"}),
]


@given(field=fields(), statistic=st.sampled_from(STATISTICS), data=st.data())
def test_a_given_block_equals_its_definition(field, statistic, data):
    overlap = data.draw(st.booleans())
    largest = reference.largest_block(field, overlap)
    options = {
        "block": data.draw(st.integers(1, largest) | st.integers(1, 4) | st.just("rate")),
        "overlap": overlap,
        "shape": data.draw(st.sampled_from(["template", "square"])),
        "level": data.draw(st.sampled_from([0.95, 0.5])),
    }
    try:
        wanted = reference.subsample(field, np.size, **options)
    except IndexError:  # No block fits.
        wanted = {"n_blocks": 0}
    assume(wanted["n_blocks"] >= 2 and wanted["block_size"] > 0)
    check(field, *statistic, options)


@given(field=fields(((20, 400), (12, 30), (6, 10))), statistic=st.sampled_from(STATISTICS))
def test_the_automatic_block_equals_its_definition(field, statistic):
    assume(reference.largest_block(field, False) >= {1: 8, 2: 4, 3: 2}[field.ndim])
    check(field, *statistic, {})


@pytest.mark.parametrize("shape", [(100_001,), (300, 200), (40, 40, 60)], ids=str)
def test_dyadic_means_are_those_of_the_blocks(shape):
    """On a random walk, the block is doubled as far as it can be."""
    field = np.random.default_rng(0).normal(size=shape)
    for axis in range(field.ndim):
        field = field.cumsum(axis)
    field.flat[field.size // 20] = np.nan
    joined = ps.subsample(field, nan_policy="omit")
    direct = ps.subsample(
        field, block=joined.block, overlap=True, shape="square", nan_policy="omit"
    )
    assert joined.block >= 16
    assert_allclose(joined.replicates, direct.replicates, 0, 1e-13 * np.nanmax(abs(field)))


@pytest.mark.parametrize("shape", [(1_200_000,), (400, 300)], ids=str)
def test_means_of_many_sites_shift_by_a_quarter_block(shape):
    """The series is longer than the work between two checks for an interrupt."""
    field = np.random.default_rng(0).normal(size=shape)
    for axis in range(field.ndim):
        field = field.cumsum(axis)
    found = ps.subsample(field)
    blocks = np.lib.stride_tricks.sliding_window_view(field, [found.block] * field.ndim)
    shifted = blocks[(slice(None, None, found.block // 4),) * field.ndim]
    means = shifted.mean(tuple(range(field.ndim, 2 * field.ndim))).ravel()
    assert found.block >= 16
    assert_allclose(found.replicates, means, 0, 1e-13 * abs(field).max())


@given(field=fields(), overlap=st.booleans())
def test_too_few_blocks_name_the_largest_that_works(field, overlap):
    largest = reference.largest_block(field, overlap)
    for block in (largest + 1, 10**15):
        with pytest.raises(ValueError, match=f"of side {block} .* would work is block={largest}$"):
            through_mask(field, "mean", block=block, overlap=overlap)


@given(field=fields(), block=st.sampled_from([2, 3, "auto"]))
def test_a_callable_sees_the_sites_in_c_order(field, block):
    def statistic(values, power):
        return values @ np.arange(len(values)) ** power / len(values) ** (power + 1)

    assume(reference.largest_block(field, False) >= {1: 8, 2: 4, 3: 3}[field.ndim])
    wanted = reference.subsample(field, lambda values: statistic(values, 2), block=block)
    assume(wanted["block_size"] > 0 and wanted["n_blocks"] >= 2)
    assert_equal_results(through_mask(field, statistic, block=block, power=2), wanted)


def one_sample_statistics():
    with pytest.raises(ValueError, match="statistic is 'rolling_mean'") as refusal:
        ps.subsample([1, 2], "rolling_mean")
    return str(refusal.value).split("use ")[1].removesuffix(" or a function").split(", ")


NEEDED = {"moment": {"order": 3}, "quantile": {"q": 0.8}}
OPTIONS = [
    ("std", {"ddof": 0}),
    ("sharpe", {"ddof": 0}),
    ("kurtosis", {"bias": False, "fisher": False}),
]


@pytest.mark.parametrize(
    ("name", "passed"), [(name, NEEDED.get(name, {})) for name in one_sample_statistics()] + OPTIONS
)
def test_every_named_statistic_equals_its_function(name, passed, isa):
    def function(values):
        if name == "sharpe":
            return values.mean() / values.std(ddof=passed.get("ddof", 1))
        found = getattr(ps, name)(values, **passed)
        return getattr(found, "estimate", found)

    x = np.random.default_rng(1).standard_t(5, 144)
    x[[50, 53]] = np.nan
    for field, block in [(x, 11), (x.reshape(12, 12), 4)]:
        for overlap in (False, True):
            options = {"block": block, "overlap": overlap, "shape": "square"}
            wanted = reference.subsample(field, function, **options)
            found = through_mask(field, name, **options, **passed)
            # The M-estimates stop at their tolerance, which a warm start changes.
            tolerance = 1e-6 if name.startswith("rob_") else 1e-11
            assert_allclose(found["replicates"], wanted["replicates"].astype(float), 0, tolerance)
            assert found["estimate"] == pytest.approx(wanted["estimate"], rel=1e-12)


def test_a_case_worked_by_hand():
    # The means 1, 2, 6 have variance 14 / 3 about their mean 3. The last site is in no block.
    found = ps.subsample([0, 2, 1, 3, 5, 7, 10], block=2)
    assert (found.estimate, found.block, found.block_size, found.n_blocks) == (4, 2, 2, 3)
    assert found.replicates.tolist() == [1, 2, 6]
    assert (found.asymptotic_var, found.se, found.df) == pytest.approx((28 / 3, (4 / 3) ** 0.5, 2))
    assert found.upper == pytest.approx(4 + 4.302652729749464 * found.se)
    assert found.moment([1, 2]) == pytest.approx([3, 41 / 3])
    assert found.moment(3, standardized=True) == pytest.approx(2**1.5 * (-8 - 1 + 27) / 3)


@pytest.mark.parametrize(
    ("shape", "options", "side"),
    [
        ((1000,), {}, 10),
        ((999,), {}, 9),
        ((1000, 1), {}, 10),
        ((1, 1000, 1), {}, 10),
        ((100, 40), {}, 10),
        ((32, 32, 20), {}, 8),
        ((100,), {"beta": 1.5, "delta": 0.5}, 15),
    ],
)
def test_the_rate_minds_rounding_and_flat_axes(shape, options, side):
    assert ps.subsample(np.zeros(shape), block="rate", **options).block == side


@pytest.mark.parametrize("overlap", [False, True])
def test_one_column_of_a_grid_is_a_series(overlap):
    grid = np.random.default_rng(2).normal(size=(60, 5))
    found = ps.subsample(grid, mask=np.indices(grid.shape)[1] == 3, block=5, overlap=overlap)
    assert_equal_results(found.to_dict(), reference.subsample(grid[:, 3], np.mean, 5, overlap))


@pytest.mark.parametrize("shape", [(300,), (30, 30), (10, 10, 10)])
@pytest.mark.parametrize("extreme", [1e9, np.inf])
@pytest.mark.parametrize(("overlap", "form"), [(0, "square"), (1, "square"), (1, "template")])
def test_an_extreme_value_reaches_only_its_own_blocks(shape, extreme, overlap, form, isa):
    field = np.random.default_rng(3).normal(size=shape)
    field[np.indices(shape).sum(axis=0) > 0.7 * sum(shape)] = np.nan
    field[(3,) * len(shape)] = extreme
    options = {"block": 4, "overlap": bool(overlap), "shape": form}
    wanted = reference.subsample(field, np.mean, **options)
    assert_equal_results(through_mask(field, "mean", **options), wanted)


def test_templates_at_every_site_of_a_wide_field(isa):
    field = 1e6 + np.random.default_rng(8).normal(size=(45, 200))
    field[np.indices(field.shape).sum(axis=0) > 190] = np.nan
    wanted = reference.subsample(field, np.mean, 12, True)["replicates"].astype(float)
    found = through_mask(field, "mean", block=12, overlap=True)["replicates"]
    assert_allclose(found, wanted, rtol=1e-15)


@pytest.mark.parametrize("shape", [(900,), (30, 30)])
@pytest.mark.parametrize("name", ["mean", "std"])
def test_the_error_follows_any_scale_and_ignores_an_offset(shape, name, isa):
    x = np.random.default_rng(4).normal(size=shape).round(3)
    plain = ps.subsample(x, name)
    for scale in (1e-300, 1e300):
        assert ps.subsample(x * scale, name).se / scale == pytest.approx(plain.se, rel=1e-12)
    # Doubles near 1e9 are 1e-7 apart.
    assert ps.subsample(x + 1e9, name).se == pytest.approx(plain.se, rel=1e-6)
    constant = ps.subsample(np.full(shape, 0.1), name)
    assert (constant.se, constant.upper, constant.warning) == (0, constant.estimate, None)


def test_an_undefined_replicate_gives_nan_unless_larger_blocks_avoid_it():
    x = np.random.default_rng(5).normal(size=2000)
    x[100:112] = 1
    for frontend in FRONTENDS:
        found = frontend(x, "skew", block=4)
        assert np.isnan(found["se"])
        assert "undefined on some blocks" in found["warning"]
    found = ps.subsample(x, "skew")
    assert found.block > 16
    assert found.se == pytest.approx(np.sqrt(6 / 2000), rel=0.3)


def test_weak_dependence_that_reaches_far_is_not_missed():
    rng = np.random.default_rng(6)
    slow = np.convolve(rng.normal(size=100_099), np.full(100, 0.02), "valid")
    x = rng.normal(size=100_000) + slow  # Neighbours correlate by 0.04, and the variance is 1 + 4.
    found = ps.subsample(x)
    assert found.asymptotic_var == pytest.approx(5, rel=0.25)
    assert_equal_results(ps.subsample(x[:3000]).to_dict(), reference.subsample(x[:3000], np.mean))


@pytest.mark.parametrize("name", ["mean", "kurtosis"])
def test_threads_change_no_bit(name):
    field = np.random.default_rng(7).normal(size=(500, 500))
    results = []
    try:
        for threads in (1, 3):
            ps.set_threads(threads)
            results.append([ps.subsample(field, name), ps.subsample(field.ravel(), name)])
    finally:
        ps.set_threads(0)
    assert results[0] == results[1]


@pytest.mark.parametrize("name", ["mean", "trimmed_mean"])
def test_default_intervals_cover_on_a_dependent_series(name):
    series = signal.lfilter([1], [1, -0.6], np.random.default_rng(9).normal(size=(2000, 2100)))
    found = ps.subsample(pl.Series(series[:, 100:]), name).struct.unnest()
    # Four standard errors of a proportion of 0.95 in 2,000 runs, to each side.
    assert 0.93 <= ((found["lower"] <= 0) & (found["upper"] >= 0)).mean() <= 0.97


def test_blocks_as_wide_as_the_grid():
    field = np.random.default_rng(10).normal(size=(8, 3, 8))
    check(field, "mean", np.mean, {}, {"block": 3, "overlap": True, "shape": "square"})


def test_the_largest_block_may_need_a_short_run():
    with pytest.raises(ValueError, match=r"block=27$"):  # Rows 0 to 26, and 54 to 80.
        ps.subsample(np.ones(81), mask=np.arange(81) != 30, block=50)


def test_rounded_coordinates_do_not_drift_along_a_long_series():
    rng = np.random.default_rng(11)
    x, kept = rng.normal(size=100_000), rng.random(100_000) < 0.7
    times = (np.arange(100_000) / 7).round(3)
    assert ps.subsample(x[kept], coords=times[kept], block=3) == ps.subsample(x, mask=kept, block=3)


@pytest.mark.parametrize("name", ["mean", "std"])
def test_an_infinity_is_named_as_the_cause_of_nan(name):
    x = np.random.default_rng(5).normal(size=400)
    x[7] = np.inf
    assert "check x for infinities" in ps.subsample(x, name).warning


def test_an_interval_without_width_says_so():
    found = ps.subsample(np.arange(400) % 10 == 0, "median")
    assert found.se == 0
    assert "no width" in found.warning


WEEKDAYS = np.arange(1400) % 7 < 5


@pytest.mark.parametrize("statistic", STATISTICS[1:3], ids=["mean", "var"])
@pytest.mark.parametrize("missing", [0.03, 0.1, 0.3, 0.6, "weekends"])
@pytest.mark.parametrize("n", [60, 500])
def test_a_series_with_gaps_equals_its_definition(statistic, missing, n):
    rng = np.random.default_rng(n)
    x = signal.lfilter([1], [1, -0.7], rng.normal(size=n))
    kept = WEEKDAYS[:n] if missing == "weekends" else rng.random(n) > missing
    check(np.where(kept, x, np.nan), *statistic, {})


@pytest.mark.parametrize("name", ["mean", "trimmed_mean"])
@pytest.mark.parametrize("gaps", ["weekends", "scattered"])
def test_default_intervals_cover_on_a_series_with_gaps(name, gaps):
    rng = np.random.default_rng(13)
    x = signal.lfilter([1], [1, -0.85], rng.normal(size=(1000, 1500)))[:, 100:]
    kept = WEEKDAYS if gaps == "weekends" else rng.random(x.shape) > 0.3
    series = pl.Series(np.where(kept, x, np.nan))
    found = ps.subsample(series, name, nan_policy="omit").struct.unnest()
    # Over three standard errors of a proportion of 0.95 in 1,000 runs, to each side.
    assert 0.925 <= ((found["lower"] <= 0) & (found["upper"] >= 0)).mean() <= 0.975
    assert found["warning"].is_not_null().mean() < 0.03


def test_trading_days_give_the_result_of_consecutive_rows():
    x = np.convolve(np.random.default_rng(0).normal(size=1009), np.ones(10), "valid")
    days = np.datetime64("2024-01-01") + np.flatnonzero(WEEKDAYS)
    for statistic in ("mean", "std", np.median):
        assert ps.subsample(x, statistic, coords=days) == ps.subsample(x, statistic)
    with pytest.raises(ValueError, match="block='auto', which can cross the gaps"):
        ps.subsample(x, coords=days, block=20)


def test_gaps_in_a_field_are_named_and_no_trend_is_blamed():
    rng = np.random.default_rng(14)
    field = signal.convolve2d(rng.normal(size=(66, 66)), np.ones((7, 7)), "valid")
    assert ps.subsample(field, mask=rng.random((60, 60)) > 0.25).warning.startswith("gaps")


@pytest.mark.parametrize("name", ["mean", "trimmed_mean"])
def test_long_memory_mostly_warns_and_short_memory_seldom(name):
    def warned(series):
        return ps.subsample(pl.Series(series), name).struct.field("warning").is_not_null().mean()

    noise = np.random.default_rng(15).normal(size=(200, 16_000))
    lags = np.arange(1, 10_001)
    weights = np.cumprod([1, *((lags - 0.7) / lags)])  # Fractional integration of order 0.3.
    assert warned(signal.fftconvolve(noise, weights[None], "valid", axes=1)) > 0.55
    assert warned(signal.lfilter([1], [1, -0.95], noise)[:, 10_000:]) < 0.04


def test_the_warning_comes_when_the_variance_grew_by_half():
    """The series are too short for the test of long memory."""
    growths = []
    for x in signal.lfilter([1], [1, -0.88], np.random.default_rng(12).normal(size=(40, 300))):
        found = ps.subsample(x)
        last, before = (
            ps.subsample(x, block=side, overlap=True).asymptotic_var / (300 - side)
            for side in (found.block, found.block // 2)
        )
        growths.append(last / before)
        assert (found.warning is not None) == (growths[-1] > 1.5)
    assert np.histogram(growths, [1.3, 1.5, 1.7])[0].all()
