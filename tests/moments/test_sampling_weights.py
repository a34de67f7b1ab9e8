"""Sampling weights: their scale has no effect, and tests that use them hold their level."""

import dask.array as da
import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose

import polars_pystats  # noqa: F401
import pystats as ps
import pystats.dask
from support.calls import numbers
from support.moment_errors import agrees, expected_of

SAMPLING = {"weight_kind": "sampling"}
RNG = np.random.default_rng(0)
X, Y = RNG.normal(size=(2, 12_000))
WEIGHTS = RNG.lognormal(size=12_000)


@pytest.mark.parametrize("scale", [1e-300, 1e-40, 1e-3, 1e35, 1e280])
def test_the_variance_is_that_of_numpy_on_any_scale(scale, isa):
    wanted = np.cov(X, Y, aweights=WEIGHTS)
    given = {"weights": scale * WEIGHTS, **SAMPLING}
    assert_allclose(ps.var(X, **given), wanted[0, 0], rtol=1e-12)
    assert_allclose(ps.Comoments(np.c_[X, Y], **given).cov(), wanted, rtol=1e-11)
    for window in (None, 50):
        found, wanted = (
            numbers(ps.rolling_summary(X[:900], window, weights=w[:900], bias=False, **SAMPLING))
            for w in (scale * WEIGHTS, WEIGHTS)
        )
        assert_allclose(found, wanted, rtol=1e-9, atol=1e-12)


@pytest.mark.parametrize("window", [5, 40, 700, 3000, None])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("tstat", {}),
        ("kurtosis", {"bias": False}),
        ("regression", {}),
        ("moment", {"order": 5, "kind": "standardized", "ddof": 1}),
        ("moment", {"order": 12, "kind": "standardized", "ddof": 1}),
    ],
)
def test_each_path_of_the_long_windows(name, options, window, isa):
    data = {"x": X, "weights": WEIGHTS} | ({"y": Y} if name == "regression" else {})
    for by in (None, np.arange(len(X))):
        found = getattr(ps, f"rolling_{name}")(**data, window=window, by=by, **options, **SAMPLING)
        for row in (3001, 7777, 11_999):
            rows = {k: v[row + 1 - (window or row + 1) : row + 1] for k, v in data.items()}
            for field, right in expected_of(name, None, rows, True, options | SAMPLING).items():
                got = (getattr(found, field) if field else found)[row]
                assert agrees(None if np.isnan(got) else got, *right), (row, field)


def test_a_volume_weighted_t_statistic_holds_its_level():
    """Each row ends a window of its own. bench/paper_weights.py has more designs."""
    rng = np.random.default_rng(1)
    x, volume = rng.normal(size=(100, 4000)), rng.lognormal(size=(100, 4000))

    def rejected(**kind):
        return np.mean(np.abs(ps.rolling_tstat(x, 100, weights=volume, **kind)[-1]) > 2)

    assert 0.035 < rejected(**SAMPLING) < 0.065
    assert rejected(normalize_weights=True) > 0.15


def test_states_keep_their_kind_through_joins_removals_and_bytes():
    def state(rows):
        return ps.Moments(X[rows], weights=WEIGHTS[rows], **SAMPLING)

    joined = sum([ps.Moments(), state(slice(0, 5000)), state(slice(5000, None))])
    joined = ps.Moments.from_bytes((joined - state(slice(0, 70))).to_bytes())
    joined.replace(X[70], X[0], WEIGHTS[70], WEIGHTS[0])
    rows = np.r_[0, 71 : len(X)]
    given = {"weights": WEIGHTS[rows], **SAMPLING}
    assert joined.weight_kind == "sampling"
    assert_allclose(joined.var(), np.cov(X[rows], aweights=WEIGHTS[rows]), rtol=1e-12)
    assert_allclose(joined.skew(bias=False), ps.skew(X[rows], bias=False, **given), rtol=1e-9)


def test_polars_and_dask_states():
    wanted = np.cov(X, Y, aweights=WEIGHTS)
    frame = pl.DataFrame({"x": X, "w": WEIGHTS, "day": np.arange(len(X)) % 7})
    daily = frame.group_by("day").agg(pl.col("x").stats.moments_state(weights="w", **SAMPLING))
    merged = daily.select(pl.col("x").stats.merge_states())
    std = merged.select(pl.col("x").stats.state_summary()).item()["std"]
    assert_allclose(std**2, wanted[0, 0], rtol=1e-12)
    matrix, weights = da.from_array(np.c_[X, Y], 5000), da.from_array(WEIGHTS, 5000)
    state = pystats.dask.moments(matrix[:, 0], weights=weights, **SAMPLING).compute()
    assert_allclose(state.var(), wanted[0, 0], rtol=1e-12)
    state = pystats.dask.comoments(matrix, weights, **SAMPLING).compute()
    assert_allclose(state.cov(), wanted, rtol=1e-11)
    given = {"window": 30, **SAMPLING}
    rolled = pystats.dask.rolling(ps.rolling_var, matrix[:, 0], weights=weights, **given).compute()
    assert_allclose(rolled, ps.rolling_var(X, weights=WEIGHTS, **given), rtol=1e-11)


def test_removing_a_weight_whose_square_held_nearly_all_warns():
    state = ps.Moments([1, 2, 3, 2], weights=[1, 1, 1, 1e8], **SAMPLING)
    with pytest.warns(ps.StatisticsWarning, match="spread or weight"):
        state.remove(2, 1e8)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ps.var([1, 2], normalize_weights=True, **SAMPLING), "leave normalize_weights out"),
        (lambda: ps.Moments([1, 2], **SAMPLING).var(normalize_weights=True), "normalize_weights"),
        (lambda: ps.Moments([1], **SAMPLING) + ps.Moments([2]), "same weight_kind"),
        (lambda: ps.Moments([1, 2]) - ps.Moments([2], **SAMPLING), "same weight_kind"),
        (lambda: ps.Moments(weight_kind="survey"), "'count' or 'sampling'"),
    ],
)
def test_contradictions_are_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
