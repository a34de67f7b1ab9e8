"""The regression of the restricted survival time."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose

import polars_pystats
import pystats as ps
from reference import trial as reference

from .trials import FIELDS, check, draw, without

ROWS = without(draw(1, n=300)[0], "strata")
RNG = np.random.default_rng(0)
COLUMNS = {
    "age": RNG.integers(30, 80, 300),
    "stage": np.array(["I", "II", "III"])[RNG.integers(0, 3, 300)],
}
MATRIX = np.column_stack([COLUMNS["age"], COLUMNS["stage"] == "II", COLUMNS["stage"] == "III"])


def fit(covariates, **options):
    return ps.rmst_regression(**ROWS | options, covariates=covariates, tau=7)


@pytest.mark.parametrize("contrast", ["difference", "ratio", "rmtl_ratio"])
@pytest.mark.parametrize("kind", ["plain", "count", "sampling"])
@pytest.mark.parametrize("seed", range(4))
def test_against_the_definition(seed, kind, contrast):
    rows, options = draw(seed, kind)
    rows = without(rows, "strata", "group" if seed > 1 else "")
    rows["covariates"] = np.random.default_rng(seed).normal(size=90) + rows["time"] / 5
    options |= {"tau": 7, "contrast": contrast}
    check("rmst_regression", rows, reference.rmst_regression(**rows, **options), **options)


def test_counts_are_copies_and_offsets_and_scales_do_not_matter():
    weights = RNG.integers(0, 4, 300)
    copies = {name: column.repeat(weights) for name, column in ROWS.items()}
    assert_allclose(fit(MATRIX, weights=weights).se, fit(MATRIX.repeat(weights, 0), **copies).se)
    assert_allclose(fit(MATRIX + 1e9).se[1:], fit(MATRIX).se[1:], 1e-7)
    assert_allclose(fit(MATRIX * 1e-40).pvalue, fit(MATRIX).pvalue, 1e-9)


def test_covariates_in_every_form():
    wanted = reference.rmst_regression(**ROWS, covariates=MATRIX, tau=7)
    terms = ["intercept", "group[b]", "group[c]", "age", "stage[II]", "stage[III]"]
    frame = pd.DataFrame(COLUMNS)
    unused = frame.astype({"stage": pd.CategoricalDtype(["0", "I", "II", "III"]), "age": "Int64"})
    for form in (
        COLUMNS,
        frame,
        unused,
        pl.DataFrame(COLUMNS),
        pa.table(COLUMNS),
        [frame.age, frame.stage],
    ):
        assert fit(form).terms == terms
        assert_allclose([getattr(fit(form), name) for name in FIELDS], wanted, 1e-9)
    for form in (MATRIX, MATRIX.tolist(), list(MATRIX.T)):
        assert fit(form).terms[3:] == ["x0", "x1", "x2"]
        assert_allclose(fit(form).se, wanted[1], 1e-9)
    query = polars_pystats.rmst_regression(
        "time", "event", ["age", pl.col("stage")], 7, group="group"
    )
    found = pl.DataFrame(ROWS | COLUMNS).select(query).item().struct.unnest()
    assert found["term"].to_list() == terms == fit(frame).to_pandas().term.tolist()
    assert_allclose(found["se"], wanted[1], 1e-9)
    assert fit(frame.age.mod(2).astype("category"), reference="c").terms[1:] == [
        "group[a]",
        "group[b]",
        "age[1]",
    ]
    assert fit([]).terms == terms[:3]


def test_rows_with_a_missing_covariate_are_skipped():
    frame = pd.DataFrame(COLUMNS)
    frame.loc[:9, "stage"] = None
    rest = {name: column[10:] for name, column in ROWS.items()}
    assert fit(frame) == fit(frame[10:], **rest)


def test_many_trials():
    events = np.stack([ROWS["event"], ROWS["event"] & (np.arange(300) % 5 > 0)])
    rows = {"time": np.stack([ROWS["time"]] * 2), "event": events, "axis": 1}
    wanted = [fit(MATRIX, event=event).se for event in events]
    for covariates in (COLUMNS, MATRIX, np.stack([MATRIX] * 2)):
        assert_allclose(fit(covariates, **rows).se, wanted)
    assert fit(COLUMNS, **rows).to_pandas().trial.tolist() == [0] * 6 + [1] * 6
    assert np.isnan(fit(MATRIX, **rows, weights=np.outer([0, 1], np.ones(300))).se[0]).all()
    with pytest.raises(ValueError, match="their terms differ"):
        fit(COLUMNS, **rows, weights=np.stack([COLUMNS["stage"] != s for s in ("I", "II")]))


@pytest.mark.parametrize("contrast", ["difference", "ratio"])
def test_collinear_terms_are_named_and_left_out(contrast):
    age = COLUMNS["age"]
    found = fit({"age": age, "months": 12 * age + 0.1, "one": np.full(300, 0.1)}, contrast=contrast)
    assert np.isnan(found.estimate).tolist() == [False] * 4 + [True] * 2
    assert_allclose(found.se[:4], fit(age, contrast=contrast).se)
    assert "collinear" in found.note


def test_an_arm_without_events():
    event = ROWS["event"] & (ROWS["group"] != "b")
    assert "has no events before tau" in fit(MATRIX, event=event).note
    for events in (event, np.zeros(300)):
        lost = fit(MATRIX, event=events, contrast="rmtl_ratio")
        assert np.isnan(lost.estimate).all()
        assert "no maximum" in lost.note
    none = fit(MATRIX, event=np.zeros(300))
    assert none.estimate.tolist() == [7, 0, 0, 0, 0, 0]
    assert np.isnan(none.pvalue).all()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"entry": np.zeros(300)}, "entry was given, but"),
        ({"tau": 10}, "use a tau of at most 9$"),
        ({"tau": [3, 4]}, "tau is a list"),
        (
            {"covariates": {"id": np.arange(300).astype(str)}},
            "covariates/id takes the model past 200",
        ),
        ({"covariates": np.ones((300, 51))}, "at most 50"),
        ({"covariates": {"x": np.full(300, np.inf)}}, "covariates/x has inf at row 0"),
        ({"covariates": {"x": np.zeros(300, "M8[D]")}}, "covariates/x holds dates"),
        ({"covariates": pd.DataFrame(np.ones((300, 2)), columns=["a", "a"])}, "given twice"),
        ({"group": np.zeros(300)}, "only the arm 0"),
    ],
)
def test_refusals(change, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ps.rmst_regression(**ROWS | {"covariates": MATRIX, "tau": 7} | change)


@pytest.mark.parametrize("n", [30, 80, 300])
def test_the_level_holds_or_the_note_says_that_it_may_not(n):
    rng = np.random.default_rng(0)
    x = rng.normal(size=(1000, n))
    life, lost = rng.exponential(np.exp(x / 2)), rng.exponential(4, x.shape)
    time = np.minimum(life, lost)
    time[:, :2] = 9  # Each arm is followed to tau.
    found = ps.rmst_regression(time, life < lost, x, 1, group=np.arange(n) % 2, axis=1)
    trusted = np.equal(found.note, None)
    assert np.mean((found.pvalue[:, 1] < 0.05) & trusted) < 0.065
    assert n < 300 or trusted.all()


@pytest.mark.parametrize("law", ["lognormal", "rare"])
def test_a_long_tailed_covariate_holds_its_level_or_has_a_note(law):
    rng = np.random.default_rng(0)
    x = rng.normal(size=(500, 300))
    x = np.exp(1.5 * x) if law == "lognormal" else x > 1.9
    life, lost = rng.exponential(1.5, x.shape), rng.exponential(4, x.shape)
    found = ps.rmst_regression(np.minimum(life, lost), life < lost, x, 1, axis=1)
    rejects = found.pvalue[:, 1] < 0.05
    assert np.mean(rejects & np.equal(found.note, None)) < 0.065 < np.mean(rejects)


@pytest.mark.parametrize("unit", [1e-95, 1, 1e95])
def test_an_outlier_in_a_censored_row_has_a_note(unit):
    """It moves no estimate, but shrinks the standard error of its slope."""
    censored = np.argmax(~ROWS["event"] & (ROWS["time"] < 7))
    age = np.where(np.arange(300) == censored, 999, COLUMNS["age"])
    assert fit(COLUMNS["age"] * unit).note is None
    assert "an outlier" in fit(age * unit).note


def test_an_outlier_whose_fitted_mean_overflows_is_named():
    censored = np.argmax(~ROWS["event"] & (ROWS["time"] < 7))
    found = fit(np.where(np.arange(300) == censored, 1e6, ROWS["time"]), contrast="ratio")
    assert np.isnan(found.se).all()
    assert "an outlier" in found.note


@pytest.mark.parametrize(("events", "noted"), [(29, True), (30, False)])
def test_a_slope_needs_thirty_events(events, noted):
    row = np.arange(400)
    found = ps.rmst_regression(np.minimum(1 + row, events + 1), row < events, row % 7, events + 1)
    assert ("numeric covariates" in (found.note or "")) == noted


@pytest.mark.parametrize("contrast", ["difference", "ratio"])
def test_many_terms_against_the_definition(contrast):
    covariates = np.random.default_rng(0).normal(size=(300, 16))
    wanted = reference.rmst_regression(**ROWS, covariates=covariates, tau=7, contrast=contrast)
    found = fit(covariates, contrast=contrast)
    assert_allclose([getattr(found, name) for name in FIELDS], wanted, 1e-9)


def test_a_note_names_what_is_too_small():
    assert fit(COLUMNS).note is None
    assert "merge rare categories" in fit({"site": np.where(np.arange(300) < 10, "a", "b")}).note
    half = {"weights": np.arange(300) < 150}
    assert "numeric covariates" in fit({"age": COLUMNS["age"]}, **half).note
