"""Moving regressions: hard data, long series, standard errors, and data as people hold it."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import polars_pystats
import pystats as ps
from frontends.variables import rows_of
from reference import variables as reference
from support.versions import polars_is_before

RNG = np.random.default_rng(0)
X = RNG.normal(size=(3000, 3))
Y = X @ [0.4, 0.2, -0.1] + RNG.normal(size=3000)
FRAME = pd.DataFrame(X[:80], pd.date_range("2020", periods=80), [*"abc"]).assign(y=Y[:80])


def table(fit):
    return np.array(rows_of(fit), float)


def exact(y, x, row, window, weights=None):
    rows = slice(max(row + 1 - window, 0), row + 1)
    counts = np.ones(len(y)) if weights is None else weights
    found = reference.ols(y[rows], list(x[rows].T), counts[rows], [y[row], *x[row]], True)
    return np.array(found, float)


def assert_close(found, wanted, tolerance):
    """A coefficient near 0 is judged by its standard error, and a residual by their spread."""
    p = (len(wanted) - 5) // 2
    scales = np.abs(wanted)
    scales[[*range(p), 2 * p, -1]] += scales[[*range(p, 2 * p), 2 * p + 1, -2]]
    scales[-3] = 1
    assert np.max(np.abs(found - wanted) / scales) < tolerance


def with_tick(values, size):
    values = values.copy()
    values[(150, *[1] * (values.ndim - 1))] = size
    return values


HARD = {
    "offsets": (Y + 1e9, X + np.array([0, 1e6, -1e9]), 1e-13),
    "a tick in a regressor": (Y, with_tick(X, 1e12), 1e-12),
    "a tick in y": (with_tick(Y, 1e12), X, 1e-12),
    "random walks": (Y.cumsum(), X.cumsum(0) + 1e4, 1e-11),
    "vast and tiny units": (Y * 1e-30, X * [1e-150, 1, 1e100], 1e-13),
    "nearly collinear": (Y, X @ [[1, 1, 0], [0, 1e-5, 0], [0, 0, 1]], 1e-9),
    "a nearly perfect fit": (X.sum(1) + 1e-6 * Y, X, 1e-8),
}


@pytest.mark.parametrize("name", HARD)
def test_hard_data_keep_their_digits(name):
    y, x, tolerance = HARD[name]
    y, x = y[:240], x[:240]
    rolling, decayed = table(ps.rolling_ols(y, x, 40)), table(ps.ewm_ols(y, x, alpha=0.125))
    for row in (39, 149, 150, 151, 170, 189, 190, 239):
        assert_close(rolling[row], exact(y, x, row, 40), tolerance)
    for row in (150, 239):
        decay = 0.875 ** (row - np.arange(240.0))
        counts = decay * decay[: row + 1].sum() / (decay[: row + 1] ** 2).sum()
        assert_close(decayed[row], exact(y, x, row, 240, counts), tolerance)


def by_lstsq(y, x, weights):
    design = np.column_stack([x, np.ones(len(y))]) * np.sqrt(weights)[:, None]
    beta, squares, *_ = np.linalg.lstsq(design, y * np.sqrt(weights), rcond=None)
    variances = np.linalg.inv(design.T @ design).diagonal() * squares / (weights.sum() - len(beta))
    return beta[:-1], np.sqrt(variances[:-1])


@pytest.mark.parametrize("width", [1, 5, 32])
@pytest.mark.parametrize("window", [45, 256, 700, None])
def test_long_windows_of_many_regressors(width, window, isa):
    rng = np.random.default_rng(width)
    x, weights = rng.normal(size=(1500, width)), rng.integers(1, 4, 1500)
    y = x.sum(1) + rng.normal(size=1500)
    fit = ps.rolling_ols(y, x, window, weights=weights, min_samples=45)
    for row in range(44, 1500, 97):
        rows = slice(max(row + 1 - (window or 1500), 0), row + 1)
        found = fit.coefficients[row], fit.se[row]
        assert_allclose(found, by_lstsq(y[rows], x[rows], weights[rows]), rtol=1e-9)


@pytest.mark.parametrize("level", [0, 1e6, 1e9])
@pytest.mark.parametrize("mix", [[0.3, 0.7], [0, 0]], ids=["a sum of others", "constant"])
def test_a_collinear_window_is_nan_and_spoils_no_other(level, mix, isa):
    x = X[:300] + level
    x[100:160, 2] = x[100:160, :2] @ mix + 0.1
    found = table(ps.rolling_ols(Y[:300], x, 20))
    assert np.flatnonzero(np.isnan(found[19:]).any(1)).tolist() == list(range(100, 141))
    assert np.isnan(found[119:160]).all()
    assert_allclose(found[179:], table(ps.rolling_ols(Y[160:300], x[160:], 20))[19:], rtol=1e-9)


def test_one_regressor_is_rolling_regression():
    line, fit = ps.rolling_regression(X[:, 0], Y, 30), ps.rolling_ols(Y, X[:, 0], 30)
    assert_allclose(fit.coefficients[:, 0], line.slope, atol=1e-13)
    assert_allclose(fit.se[:, 0], line.slope_se, rtol=1e-12)
    assert_allclose(fit.intercept_se, line.intercept_se, rtol=1e-12)


@pytest.mark.parametrize("kind", ["decay", "sampling weights"])
def test_intervals_from_the_effective_size_cover(kind):
    rng = np.random.default_rng(1)
    x, y = rng.normal(size=(60_000, 3)), rng.normal(size=60_000)
    if kind == "decay":
        fit = ps.ewm_ols(y, x, 20)
    else:
        fit = ps.rolling_ols(
            y, x, 120, weights=rng.exponential(size=60_000), weight_kind="sampling"
        )
    covered = np.abs(fit.coefficients[200:]) < 2 * fit.se[200:]
    assert 0.94 < covered.mean() < 0.97


def test_frames_give_frames_with_the_names_of_the_regressors():
    fit = ps.rolling_ols("y", FRAME, "20d")
    assert list(fit.se.columns) == ["a", "b", "c"]
    assert fit.coefficients.index.equals(FRAME.index)
    assert_array_equal(fit.to_polars()["se_b"], fit.se.b)
    assert fit.residual.index.equals(FRAME.index)
    wanted = table(ps.rolling_ols(Y[:80], X[:80], 20, min_samples=1))
    assert_allclose(table(fit), wanted, rtol=1e-9, atol=1e-12)
    assert list(ps.ewm_ols(FRAME.y, FRAME.b, 9).coefficients) == ["b"]
    assert list(ps.ewm_ols(FRAME.y, [FRAME.c, FRAME.a], 9).coefficients) == ["c", "a"]
    ends = FRAME.index[[30, 59]]
    chosen = ps.rolling_ols("y", FRAME, "20d", at=ends, dtype="float32")
    pd.testing.assert_frame_equal(chosen.se, fit.se.loc[ends].astype("float32"))
    assert chosen.residual.isna().all()


def test_an_xarray_of_regressors_is_matched_by_its_dimensions():
    x = xr.DataArray(FRAME[[*"abc"]], dims=("time", "factor"))
    y = xr.DataArray(FRAME.y, dims="time")
    found = ps.rolling_ols(y, x.T, "20d").coefficients
    assert_array_equal(found, ps.rolling_ols("y", FRAME, "20d").coefficients)
    with pytest.raises(ValueError, match="different indexes"):
        ps.rolling_ols(y[::-1], x, 20)


def test_calendar_windows_in_a_zone():
    zoned = FRAME.tz_localize("Europe/Paris")
    wanted = table(ps.rolling_ols("y", FRAME, "1mo"))
    assert_array_equal(table(ps.rolling_ols("y", zoned, "1mo")), wanted)
    frame = pl.from_pandas(zoned.reset_index(names="t"))
    found = frame.select(pl.col("y").stats.rolling_ols([*"abc"], "1mo", by="t")).to_series()
    assert_array_equal(table(found), wanted)
    grouped = ps.rolling_ols("y", zoned, "1mo", group=np.zeros(80))
    assert_array_equal(table(grouped), wanted)


@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
def test_polars_groups_expressions_and_streams(engine):
    groups = np.arange(80) % 3
    frame = pl.from_pandas(FRAME).with_columns(g=groups, d=pl.col("a") ** 2).lazy()
    wanted = table(ps.ewm_ols(Y[:80], [X[:80, 0], X[:80, 0] ** 2], 9, group=groups))
    powers = [pl.col("a"), pl.col("a") ** 2]
    stream = ps.Stream(ps.ewm_ols, 9).on(["a", "d"], y="y", group="g")
    dtype = "float64" if polars_is_before(1, 44, 2) else "float32"
    for query in [
        frame.select(pl.col("y").stats.ewm_ols(powers, 9).over("g")),
        frame.select(pl.col("y").stats.per_group.ewm_ols(pl.col("a", "d"), 9).over("g")),
        frame.select(polars_pystats.ewm_ols("y", pl.struct("a", "d"), 9, dtype=dtype).over("g")),
        polars_pystats.stream(frame, fit=stream).select("fit"),
    ]:
        assert_allclose(table(query.collect(engine=engine).to_series()), wanted, rtol=1e-7)


def test_a_stream_takes_one_row_and_knows_its_columns():
    stream = ps.Stream(ps.rolling_ols, 20)
    stream.update(FRAME.iloc[:79, :3], y=FRAME.y[:79])
    before = stream.to_bytes()
    with pytest.raises(ValueError, match="same order"):
        stream.update(FRAME.iloc[79:, 2::-1], y=FRAME.y[79:])
    with pytest.raises(ValueError, match="2 columns, but the stream's earlier rows had 3"):
        stream.update([1, 2], y=3)
    assert stream.to_bytes() == before
    tick = stream.update(X[79], y=Y[79])
    assert_allclose(tick.coefficients, ps.rolling_ols(Y, X, 20).coefficients[79])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((Y[1:], X, 20), "y has 2999 rows but x has 3000"),
        ((Y, [X[:, 0], X[1:, 1]], 20), "column 1 of x has 2999 rows"),
        ((Y, np.zeros((3000, 33)), 50), "33 regressors; pass at most 32"),
        ((Y, X[:, :0], 50), "no columns"),
        ((Y, X, 3), "3 rows is too short to fit 3 regressors and an intercept"),
        ((X, Y, 20), r"y has shape \(3000, 3\)"),
        ((FRAME.y[::-1], FRAME, 20), "different indexes"),
    ],
)
def test_mistakes_are_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        ps.rolling_ols(*arguments)


def test_a_stream_reads_names_in_its_table_and_skips_a_row_without_a_time():
    stream, frame = ps.Stream(ps.ewm_ols, "9d"), FRAME.assign(g=np.arange(80) % 2)
    found = stream.update(frame, y="y", group="g")
    assert_allclose(table(found), table(ps.ewm_ols("y", frame, "9d", group="g")), atol=1e-12)
    assert np.isnan(stream.update([1, 2, 3], y=4, by=np.nan, group=0).coefficients).all()
