"""Subsampling several columns, with weights and along an axis, and the effective size."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import polars_pystats
import pystats as ps
from frontends import everywhere
from reference import subsample as reference

quiet = pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")
FIELDS = ("estimate", "se", "lower", "upper", "df", "block", "n_blocks", "replicates")
DEFINED = {
    "cov": lambda x, y: np.cov(x, y)[0, 1],
    "corr": lambda x, y: np.corrcoef(x, y)[0, 1],
    "slope": lambda x, y: np.polyfit(x, y, 1)[0],
}


def autoregression(rng, shape, coefficient=0.6):
    """Stationary along the last axis, with variance 1."""
    noise = rng.normal(size=shape) * np.sqrt(1 - coefficient**2)
    noise[..., 0] /= np.sqrt(1 - coefficient**2)
    return signal.lfilter([1], [1, -coefficient], noise)


RNG = np.random.default_rng(0)
X, NOISE = autoregression(RNG, (2, 700))
Y, W = 0.5 * X + NOISE, RNG.integers(1, 6, 700).astype(float)


def by_rows(statistic, columns, inside=None, weighted=False, **options):
    """The reference's result, from a field of row numbers. Any weights are the last column."""
    rows = np.arange(columns[0].size, dtype=float).reshape(columns[0].shape)
    rows = rows if inside is None else np.where(inside, rows, np.nan)
    if len(variables := columns[: len(columns) - weighted]) > 1:
        options["least_side"] = reference.least_side([it + 0 * rows for it in variables])
    if weighted:
        options["weight"] = lambda at: columns[-1].ravel()[at.astype(int)].sum()
    return reference.subsample(
        rows, lambda at: statistic(*(c.ravel()[at.astype(int)] for c in columns)), **options
    )


def assert_agrees(found, wanted):
    for field in FIELDS:
        assert_allclose(found[field], np.array(wanted[field], float), 1e-9, 1e-13, err_msg=field)


@quiet
@pytest.mark.parametrize("name", DEFINED)
@pytest.mark.parametrize(
    "options", [{}, {"block": "rate"}, {"block": 30, "overlap": True}], ids=str
)
def test_named_statistics_equal_their_definitions(name, options):
    wanted = by_rows(DEFINED[name], (X, Y), **options)
    frame = pl.DataFrame({"x": X, "y": Y})
    for columns in [(X, Y), np.column_stack([X, Y]), frame, frame.to_pandas(), frame.to_arrow()]:
        assert_agrees(ps.subsample_joint(columns, name, **options).to_dict(), wanted)
    assert_agrees(ps.subsample_joint(frame, DEFINED[name], **options).to_dict(), wanted)
    for query in (
        polars_pystats.subsample_joint(("x", "y"), name, **options),
        pl.struct("x", "y").stats.subsample_joint(name, **options),
    ):
        assert_agrees(frame.select(query).item(), wanted)


@quiet
@pytest.mark.parametrize("statistic", ["corr", DEFINED["corr"]])
def test_a_row_needs_every_column(statistic):
    x, y = np.ma.masked_where(np.arange(700) % 7 == 0, X), np.where(np.arange(700) == 5, np.nan, Y)
    wanted = by_rows(DEFINED["corr"], (X, Y), ~x.mask & ~np.isnan(y))
    assert_agrees(ps.subsample_joint((x, y), statistic, nan_policy="omit").to_dict(), wanted)
    assert_agrees(ps.subsample_joint((x, y), statistic, mask=~np.isnan(y)).to_dict(), wanted)
    with pytest.raises(ValueError, match="column 1 has NaN at row 5"):
        ps.subsample_joint((x, y), statistic)


@quiet
@pytest.mark.parametrize("statistic", ["slope", DEFINED["slope"]])
def test_fields_as_grids_or_with_coordinates(statistic):
    grids = X.reshape(25, 28), Y.reshape(25, 28)
    wanted = by_rows(DEFINED["slope"], grids, block=5)
    assert_agrees(ps.subsample_joint(grids, statistic, block=5).to_dict(), wanted)
    order = np.random.default_rng(0).permutation(700)
    found = ps.subsample_joint((X[order], Y[order]), statistic, block=5, coords=divmod(order, 28))
    assert_agrees(found.to_dict(), wanted)


def test_a_vector_has_the_errors_of_its_values_and_their_covariance():
    found = ps.subsample_joint((X, Y), lambda x, y: [x.mean(), y.mean(), np.mean(x - y)], block=20)
    alone = [ps.subsample(column, block=20) for column in (X, Y, X - Y)]
    for field in ("estimate", "se", "lower", "upper", "asymptotic_var", "replicates"):
        assert_allclose(getattr(found, field).T, [getattr(one, field) for one in alone], 1e-11)
    assert_allclose(found.covariance, np.cov(found.replicates.T, ddof=0) * 20 / 700, 1e-11)
    assert pickle.loads(pickle.dumps(found)) == found
    assert_array_equal(found.to_pandas()["se"], found.se)
    with pytest.raises(ValueError, match="for one estimate"):
        found.plot()


def test_the_block_of_a_vector_suits_its_most_dependent_value():
    rng = np.random.default_rng(1)
    quick, slow = rng.normal(size=20_000), autoregression(rng, (20_000,), 0.9)
    found = ps.subsample_joint((quick, slow), lambda a, b: (a.mean(), b.mean()))
    assert found.block >= ps.subsample(slow, np.mean).block > ps.subsample(quick, np.mean).block
    assert_allclose(found.asymptotic_var, [1, 19], 0.3)
    assert_allclose(np.diag(found.covariance), found.se**2)


def test_a_matrix_keeps_its_shape_and_its_constants_do_not_move_the_block():
    with pytest.warns(ps.StatisticsWarning, match="value 0 .* the same on every block"):
        found = ps.subsample_joint((X, Y), np.corrcoef)
    assert_allclose(found.se, ps.subsample_joint((X, Y), "corr").se * (1 - np.eye(2)))
    assert found.covariance.shape == (4, 4)
    assert np.isfinite(found.covariance).all()


@quiet
def test_weights_are_cut_into_the_same_blocks():
    frame = pl.DataFrame({"x": X, "y": Y, "w": W})
    wanted = by_rows(lambda x, w: np.average(x, weights=w), (X, W), weighted=True)
    assert_agrees(ps.subsample(X, weights=W).to_dict(), wanted)
    assert_agrees(ps.subsample(X, weights=W / 7, weight_kind="sampling").to_dict(), wanted)
    assert_agrees(
        ps.subsample(frame.to_pandas()[["x", "w"]], weights="w", axis=0).to_dict()
        | {"replicates": wanted["replicates"]},
        wanted,
    )
    assert_agrees(frame.select(pl.col("x").stats.subsample(weights="w")).item(), wanted)
    wanted = by_rows(
        lambda x, w: np.median(np.repeat(x, w.astype(int))), (X, W), weighted=True, block=25
    )
    assert_agrees(ps.subsample(X, "median", weights=W, block=25).to_dict(), wanted)
    wanted = by_rows(lambda x, y, w: np.polyfit(x, y, 1, w=np.sqrt(w))[0], (X, Y, W), weighted=True)
    assert_agrees(ps.subsample_joint((X, Y), "slope", weights=W).to_dict(), wanted)
    for table in (frame, frame.to_pandas()):
        assert_agrees(ps.subsample_joint(table, "slope", weights="w").to_dict(), wanted)


@quiet
@pytest.mark.parametrize("statistic", ["mean", "median"])
def test_intervals_cover_when_the_weights_change_slowly(statistic):
    rng = np.random.default_rng(0)
    x, weights = autoregression(rng, (600, 2000)), np.exp(autoregression(rng, (600, 2000), 0.995))
    found = ps.subsample(x, statistic, axis=1, weights=weights, weight_kind="sampling")
    assert np.mean((found.lower <= 0) & (found.upper >= 0)) >= 0.92


def test_uneven_weights_keep_the_blocks_small_enough_to_count():
    x = autoregression(np.random.default_rng(0), (100, 2000))
    found = ps.subsample(x, axis=1, weights=np.geomspace(1, 50, 2000), weight_kind="sampling")
    assert found.df.min() >= 1.5 * 10 / 2


def test_blocks_without_weight_add_nothing():
    weights = 1.0 * (np.arange(700) < 360)
    whole, part = ps.subsample(X, weights=weights, block=20), ps.subsample(X[:360], block=20)
    assert_allclose([whole.estimate, whole.se], [part.estimate, part.se], 1e-12)


def test_weight_in_a_few_blocks_warns():
    with pytest.warns(ps.StatisticsWarning, match="check the largest weights"):
        ps.subsample(X, weights=np.where(np.arange(700) == 300, 5000, 1))


def test_an_undefined_estimate_is_not_blamed_on_the_blocks():
    with pytest.warns(ps.StatisticsWarning, match="as a whole.*constant column"):
        assert np.isnan(ps.subsample_joint((X, 0 * Y), "corr").se)


@quiet
def test_a_callable_still_gets_axis_and_weights():
    seen = []
    ps.subsample(X, lambda x, axis, weights: seen.append((axis, weights)) or 1.0, axis=0, weights=7)
    assert set(seen) == {(0, 7)}


@quiet
@pytest.mark.parametrize("statistic", ["mean", "median"])
def test_each_series_along_an_axis_is_subsampled_by_itself(statistic):
    cube = autoregression(np.random.default_rng(0), (2, 3, 700))
    days, inside = np.arange(700) * 2, np.arange(700) > 40
    for options in ({}, {"weights": W}, {"coords": days, "mask": inside}):
        found = ps.subsample(cube.transpose(0, 2, 1), statistic, axis=1, **options)
        for index in np.ndindex(2, 3):
            alone = ps.subsample(cube[index], statistic, **options).to_dict()
            assert_agrees({name: it[index] for name, it in found.to_dict().items()}, alone)
    labelled = ps.subsample(pd.DataFrame(cube[0].T, columns=list("abc")), statistic, axis=0)
    assert labelled.se["b"] == ps.subsample(cube[0, 1], statistic, axis=0).se


@quiet
def test_masked_and_labelled_series_along_an_axis():
    chains = np.array([X, np.where(np.arange(700) < 9, np.nan, Y)])
    wanted = ps.subsample(chains, axis=1, nan_policy="omit")
    assert ps.subsample(np.ma.masked_invalid(chains), axis=1) == wanted
    assert ps.subsample(pytest.importorskip("xarray").DataArray(chains), axis=1) == wanted


def test_series_that_cannot_be_trusted_are_counted():
    with pytest.warns(ps.StatisticsWarning, match="1 of 2 standard errors"):
        found = ps.subsample(np.array([X, np.arange(700)]), axis=1)
    assert found.warning[0] is None
    with pytest.warns(ps.StatisticsWarning, match="700 of 700"):
        found = ps.subsample(np.array([X, Y]), "median", axis=0)
    assert np.isnan(found.se).all()
    assert "too few values" in found.warning[0]


def test_a_narrow_table_says_how_to_pass_several_series():
    table = pd.DataFrame({"x": X, "y": Y})
    with pytest.raises(ValueError, match=r"axis=0 .* subsample_joint"):
        ps.subsample(table, "median")
    with pytest.warns(ps.StatisticsWarning, match=r"axis=0 .* subsample_joint"):
        ps.subsample(table)


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda: ps.subsample_joint((X, Y[1:]), "corr"), "699"),
        (lambda: ps.subsample_joint((X, Y[1:]), np.dot), "699"),
        (
            lambda: ps.subsample_joint((pd.Series(X), pd.Series(Y)[::-1]), "cov"),
            "different indexes",
        ),
        (
            lambda: ps.subsample_joint((pd.Series(X), pd.Series(Y)[::-1]), np.dot),
            "different indexes",
        ),
        (lambda: ps.subsample_joint((X, Y, W), "corr"), "needs 2 columns"),
        (lambda: ps.subsample_joint((X, Y), "mean"), "use cov, corr or slope"),
        (lambda: ps.subsample_joint(X, "corr"), "tuple of columns"),
        (lambda: ps.subsample_joint((X, Y), np.add), "must always return the same"),
        (lambda: ps.subsample_joint((X, Y), np.outer), "490000 values"),
        (lambda: ps.subsample_joint((X, Y), lambda x, y: None), "real numbers"),
        (lambda: ps.subsample_joint((X, Y), np.dot, weights=W), "one more column"),
        (lambda: ps.subsample(X, weights=-W), "weights has -"),
        (lambda: ps.subsample(X, weights=W[1:]), "699"),
        (lambda: ps.subsample(X, axis=1), "axis is 1"),
    ],
)
def test_mistakes_are_named(call, text):
    with pytest.raises((ValueError, TypeError), match=text):
        call()


@pytest.mark.parametrize(("name", "truth"), [("corr", 0.5 / np.sqrt(1.25)), ("slope", 0.5)])
@quiet
def test_intervals_cover_on_dependent_series(name, truth):
    pairs = autoregression(np.random.default_rng(0), (600, 2, 2000), 0.8)
    found = [ps.subsample_joint((x, 0.5 * x + noise), name) for x, noise in pairs]
    assert np.mean([one.lower <= truth <= one.upper for one in found]) >= 0.92


@quiet
def test_blocks_outlast_spells_of_volatility():
    rng = np.random.default_rng(0)
    scales = np.exp(autoregression(rng, (600, 1, 2000), 0.95) / 2)
    pairs = rng.normal(size=(600, 2, 2000)) * scales
    found = [ps.subsample_joint(tuple(pair), "corr") for pair in pairs]
    assert np.mean([one.lower <= 0 <= one.upper for one in found]) >= 0.9
    for pair, named in zip(pairs[:5], found, strict=False):
        assert ps.subsample_joint(tuple(pair), DEFINED["corr"]).se == pytest.approx(named.se)


@quiet
@pytest.mark.parametrize("n", [0, 1, 2, 9, 40, 700])
@pytest.mark.parametrize("gaps", [False, True])
def test_effective_size_equals_its_definition(n, gaps):
    x = [None if gaps and i % 7 == 6 else value for i, value in enumerate(X[:n])]
    wanted = reference.effective_size(np.array(x, float))
    for label, fields in everywhere("effective_size", x=x):
        assert fields[""] == [wanted and pytest.approx(wanted, rel=1e-11)], label


def test_effective_size_of_chains():
    chains = autoregression(np.random.default_rng(0), (4, 50_000))
    assert_allclose(ps.effective_size(chains, axis=1), 50_000 * 0.4 / 1.6, 0.15)
    assert_array_equal(ps.effective_size(chains.T * 2.0**600), ps.effective_size(chains, axis=1))
    assert np.isnan([ps.effective_size([3.0] * 50), ps.effective_size([*X, np.nan])]).all()
    with pytest.warns(ps.StatisticsWarning, match="trend"):
        ps.effective_size(chains[0].cumsum())
