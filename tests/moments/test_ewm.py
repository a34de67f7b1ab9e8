"""Exponentially weighted moments, against their definition, pandas and Polars."""

import inspect

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from frontends import everywhere, use_isa
from reference import ewm as reference

NAMES = ["sum", "mean", "var", "std", "skew", "kurtosis", "zscore", "cov", "corr"]
PAIRS = ("cov", "corr")
RNG = np.random.default_rng(0)
X, Y = RNG.normal(size=(2, 3000))


def call(name, x, y, *rate, **options):
    return getattr(ps, f"ewm_{name}")(*((x, y) if name in PAIRS else (x,)), *rate, **options)


def defined(name, **arguments):
    with np.errstate(all="ignore"):
        return getattr(reference, f"ewm_{name}")(**arguments)


def random_case(name, rng):
    n = int(rng.choice([0, 1, 2, 9, 17, 40]))

    def holes(values):
        share = rng.choice([0, 0.2])
        return [None if rng.random() < share else v for v in values.tolist()]

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    case = {key: holes(rng.normal(size=n) + pick(0, 1e9)) for key in "xy"[: 1 + (name in PAIRS)]}
    if rng.random() < 0.5:
        case |= {"weights": holes(rng.integers(0, 4, n) * 1.0)}
        case |= {"weight_kind": pick(None, "sampling")}
    if rng.random() < 0.5:
        times = rng.integers(0, n + 1, n) * pick(1, 0.5)
        case |= {"by": holes(pick(times, np.sort(times))), "half_life": pick(4, 7.5)}
        case |= {"ties": pick("shared", "ordered")}
    else:
        case |= pick({"half_life": 2.5}, {"span": 9}, {"com": 3}, {"alpha": 0.3})
    parameters = inspect.signature(getattr(ps, f"ewm_{name}")).parameters
    flags = [key for key in ("adjust", "bias", "fisher", "ignore_missing") if key in parameters]
    case |= {key: pick(True, False) for key in flags[name == "sum" :]}
    return case | {"min_samples": pick(0, 1, 4)}


@pytest.mark.parametrize("name", NAMES)
def test_each_row_equals_its_definition(name):
    rng = np.random.default_rng(NAMES.index(name))
    for _ in range(25):
        case = random_case(name, rng)
        wanted = defined(name, **case)
        for label, found in everywhere(f"ewm_{name}", **case):
            message = f"{label}: {case}"
            assert [v is None for v in found[""]] == [v is None for v in wanted], message
            both = (np.array(values, float) for values in (found[""], wanted))
            assert_allclose(*both, rtol=1e-10, atol=1e-12, err_msg=message)


@pytest.mark.parametrize("adjust", [True, False])
@pytest.mark.parametrize("ignore", [True, False])
@pytest.mark.parametrize("name", ["sum", "mean", "var", "std", "cov", "corr"])
def test_as_pandas(name, adjust, ignore, isa):
    x, y = pd.Series(X, copy=True), pd.Series(Y)
    x[(X > 1.5) & (x.index % 2000 < 600)] = np.nan
    adjust |= name == "sum"
    for span in (1, 20):
        theirs = getattr(x.ewm(span=span, adjust=adjust, ignore_na=ignore, min_periods=3), name)
        found = call(name, x, y, span=span, adjust=adjust, ignore_missing=ignore, min_samples=3)
        assert_allclose(found, theirs(y) if name in PAIRS else theirs(), rtol=1e-9, atol=1e-13)


def test_by_time_as_polars_and_pandas():
    t = np.cumsum(RNG.integers(0, 900, 3000)).astype("M8[ms]")
    wanted = pl.Series(X).ewm_mean_by(pl.Series(t), half_life="5s")
    assert_allclose(ps.ewm_mean(X, "5s", by=t, adjust=False), wanted, atol=1e-12)
    wanted = pd.Series(X).ewm(halflife="5s", times=t).mean()
    last_of_time = np.searchsorted(t, t, "right") - 1
    assert_allclose(ps.ewm_mean(X, "5s", by=t), wanted[last_of_time], atol=1e-12)
    steps = np.diff(np.unique(t), prepend=t[0] - 1)
    x = X[: len(steps)]
    assert_array_equal(ps.ewm_var(x, "5s", deltas=steps), ps.ewm_var(x, "5s", by=np.unique(t)))


ROWS = np.arange(1300)
HARD = {
    "offset": X[:1300] + 1e9,
    "spikes": X[:1300] + 1e12 * (ROWS % 600 == 50),
    "level shift": X[:1300] + 1e9 * (ROWS > 700),
    "tiny": X[:1300] * 1e-140,
    "huge spike": X[:1300] * 1e-30 + 1e100 * (ROWS == 100),
    "seldom changes": np.repeat(X[:10], 130) + 100,
}


@pytest.mark.parametrize("pattern", HARD)
@pytest.mark.parametrize("name", ["mean", "var", "kurtosis", "corr"])
def test_hard_data_cost_no_digits(name, pattern):
    x = HARD[pattern]
    # Outliers with next to no weight must not round the mean away.
    weights = np.where(np.abs(x - np.median(x)) > 1e10, 1e-20, 1 + ROWS % 3)
    sampled = {"weights": weights.tolist(), "weight_kind": "sampling"}
    for options in ({"half_life": 1.5}, {"half_life": 10, **sampled}):
        case = {"x": x.tolist(), **options} | ({"y": Y[:1300].tolist()} if name in PAIRS else {})
        wanted = np.array(defined(name, every=53, **case), float)
        scale = {"mean": ps.ewm_mean(np.abs(x), **options)[::53], "var": 0}.get(name, 1)
        for label in ps.available_isas():
            with use_isa(label):
                error = np.abs(call(name, x, Y[:1300], **options)[::53] - wanted)
            allowed = 1e-12 * (np.abs(wanted) + scale)
            assert_array_equal(np.isnan(error), np.isnan(wanted), label)
            assert not np.any(error > allowed), (label, np.nanmax(error / allowed))


@pytest.mark.parametrize("scale", [2.0**-1000, 2.0**-300, 2.0**300, 2.0**1000])
def test_the_scale_of_the_data_does_not_matter(scale, isa):
    for name, power in {
        "mean": 1,
        "std": 1,
        "skew": 0,
        "kurtosis": 0,
        "zscore": 0,
        "corr": 0,
    }.items():
        found = call(name, X * scale, Y * scale, 10) / scale**power
        assert_allclose(found, call(name, X, Y, 10), rtol=1e-12, atol=1e-13, err_msg=name)
    assert_allclose(ps.ewm_cov(X * scale, Y / scale, 10), ps.ewm_cov(X, Y, 10), atol=1e-14)


@pytest.mark.parametrize("name", NAMES)
def test_a_long_constant_stretch_or_gap_is_forgotten_exactly(name, isa):
    for value in (0.0, 7.1, np.nan):
        x = pd.Series(np.r_[X[:50], np.full(30_000, value), X[:700]])
        found = call(name, x, x, 5).to_numpy()
        if np.isnan(value):
            assert_allclose(found[-700:], call(name, X[:700], X[:700], 5), rtol=1e-11, atol=1e-13)
            continue
        fresh = np.r_[np.full(500, value), X[:700]]
        wanted = call(name, fresh, fresh, 5)
        assert_allclose(found[-701:], wanted[-701:], rtol=1e-11, atol=1e-13)
        settled = {"mean": value, "var": 0, "std": 0, "cov": 0, "sum": wanted[-701]}
        assert_allclose(found[-701], settled.get(name, np.nan), rtol=1e-14 * (name == "sum"))


def test_the_variance_after_a_night_is_exact():
    # 100 half-lives leave the first row a weight of 1e-30, and two rows have this variance anyway.
    for weights in (None, [1, 1]):
        assert ps.ewm_var([1, 3], 1, by=[0, 100], weights=weights)[1] == pytest.approx(2, 1e-14)


def test_counts_are_copies_of_a_row():
    counts, times = RNG.integers(1, 4, 200), np.arange(200)
    for name in NAMES:
        options = {"bias": False} if name in ("skew", "kurtosis") else {}
        x, y, by = (np.repeat(column[:200], counts) for column in (X, Y, times))
        found = call(name, X[:200], Y[:200], 9, weights=counts, **options)
        wanted = call(name, x, y, 9, by=by, **options)[counts.cumsum() - 1]
        assert_allclose(found[3:], wanted[3:], rtol=1e-10, atol=1e-13, err_msg=name)


def test_what_is_not_finite_never_decays(isa):
    x = X.copy()
    x[[700, 900]] = np.inf, -np.inf
    mean, std = ps.ewm_mean(x, 1), ps.ewm_std(x, 1)
    assert_allclose(mean[:700], ps.ewm_mean(X[:700], 1), atol=1e-14)
    assert_array_equal(mean[700:], [np.inf] * 200 + [np.nan] * 2100)
    assert_array_equal(np.isnan(std[1:]), np.arange(1, 3000) >= 700)
    assert_array_equal(ps.ewm_mean([1, np.nan, 1], 1), [1, np.nan, np.nan])
    assert_array_equal(ps.ewm_mean([1, np.nan, 1], 1, nan_policy="omit"), [1, 1, 1])
    assert_array_equal(ps.ewm_mean([1, np.inf, 1], 1, weights=[1, 0, 1]), [1, 1, 1])


def test_long_runs_of_tied_times_share_their_result():
    x, day = np.tile(X, 3), np.arange(9000) // 2500
    weights = [(day <= today) * 2 ** (day / 2) for today in range(4)]
    mean = np.array([np.average(x, weights=w) for w in weights])[day]
    std = np.sqrt([np.cov(x, aweights=w) for w in weights])[day]
    assert_allclose(ps.ewm_std(x, 2, by=day), std, rtol=1e-12)
    assert_allclose(ps.ewm_zscore(x, 2, by=day), (x - mean) / std, atol=1e-12)


def test_along_any_axis():
    cube = X.reshape(10, 100, 3)
    for axis in range(3):
        wanted = np.apply_along_axis(ps.ewm_std, axis, cube, 4)
        assert_allclose(ps.ewm_std(cube, 4, axis=axis), wanted, rtol=1e-13)


DAYS = np.arange(3).astype("M8[D]")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "exactly one of"),
        ({"span": 3, "alpha": 0.1}, "more than once"),
        ({"half_life": 0}, "above 0"),
        ({"half_life": np.inf}, "finite"),
        ({"span": 0.5}, "1 or more"),
        ({"com": -1}, "0 or more"),
        ({"alpha": 1.5}, "at most 1"),
        ({"half_life": "1h"}, "no times"),
        ({"half_life": 3, "by": DAYS}, "give a duration"),
        ({"half_life": "1h", "by": [1, 2, 3]}, "plain numbers"),
        ({"span": 3, "by": [1, 2, 3]}, "give a half_life"),
        ({"span": 3, "adjust": False}, "use ewm_mean"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(ValueError, match=words):
        ps.ewm_sum([1, 2, 3], **options)
