"""The report of a trial, its forest plot, and every result as a table."""

import dataclasses
import html
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import pystats as ps
from support.calls import NAMES, call, columns

from .trials import draw, kinds_of_rows, without

ROWS = without(draw(1, n=240)[0], "strata")
SEX = np.array(["f", "m", None])[np.arange(240) % 9 // 4]


@kinds_of_rows
def test_the_report_holds_the_single_analyses(kind):
    rows, options = draw(1, kind, n=240)
    options |= {"reference": "b", "level": 0.9}
    found = ps.trial_report(**rows, **options, tau=7, at=[2, 4], subgroups={"sex": SEX})
    assert found.rmtl_ratio == ps.rmst_test(**rows, **options, tau=7, contrast="rmtl_ratio")
    assert found.hazard_ratio == ps.hazard_ratio(**rows, **options)
    assert found.logrank == ps.logrank(**rows, **without(options, "reference", "level"))
    km = ps.kaplan_meier(**without(rows, "strata"), **without(options, "reference"))
    assert (found.median, found.survival) == (km.survival_quantile(), km.survival_at([2, 4]))

    table = found.to_pandas()
    assert len(table) == len(found.to_polars()) == 3 * 4 + 2 * 4 + 1 + 2 * 2 * 4
    men = ps.hazard_ratio(**{name: column[SEX == "m"] for name, column in rows.items()}, **options)
    own = table.query("subgroup == 'm' and measure == 'hazard_ratio'")
    assert_allclose(own[["estimate", "se"]].T, [men.estimate, men.se])
    assert_allclose(own.n, men.arms.n[0] + men.arms.n[1:])
    assert own.group.tolist() == ["a", "c"]
    assert f"{men.estimate[1]:.3f} ({men.lower[1]:.3f} to {men.upper[1]:.3f})" in str(found)
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


def test_polars_columns_give_the_same_report():
    frame = pl.DataFrame(ROWS | {"sex": SEX.tolist()})
    found = ps.trial_report(*frame[:, :3], 7, at=3, subgroups=frame[:, 3:])
    assert str(found) == str(ps.trial_report(**ROWS, tau=7, at=[3], subgroups={"sex": SEX}))


def test_one_side_means_longer_survival_for_every_measure():
    found = ps.trial_report(**ROWS, tau=7, alternative="greater")
    assert found.difference.estimate[1] > 0
    assert all(
        getattr(found, n).pvalue[1] < 0.5
        for n in ("difference", "ratio", "rmtl_ratio", "hazard_ratio")
    )


def test_a_subgroup_that_cannot_be_analysed_says_why():
    found = ps.trial_report(**ROWS, tau=7, subgroups={"of a": ROWS["group"] == "a"})
    table = found.to_pandas().query("factor == 'of a'")
    assert table.estimate.isna().all()
    assert "Note on of a = True: group has only the arm a" in str(found)
    assert "not estimable *" in [text.get_text() for text in found.plot(Figure().subplots()).texts]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"subgroups": {"age": np.arange(240)}}, "subgroups/age has more than 50 levels"),
        ({"subgroups": {"sex": SEX[1:]}}, "239"),
        ({"strata": SEX}, "strata has missing labels"),
        ({"tau": [3, 4]}, "one tau"),
        ({"weights": np.zeros(240)}, "no row is complete"),
        (
            {"time": pd.Series(ROWS["time"]), "subgroups": pd.DataFrame({"s": SEX})[::-1]},
            "different indexes",
        ),
    ],
)
def test_refusals(change, words):
    with pytest.raises(ValueError, match=words):
        ps.trial_report(**ROWS | change)


@pytest.mark.parametrize("measure", ["hazard_ratio", "difference"])
def test_the_forest_plot_draws_each_interval(measure):
    found = ps.trial_report(**ROWS, tau=7, subgroups={"sex": SEX})
    ax = found.plot(Figure().subplots(), measure=measure)
    wanted = found.to_pandas().query("measure == @measure")
    assert_allclose([line.get_xdata() for line in ax.lines[::2]], wanted[["lower", "upper"]])
    assert_allclose([line.get_xdata()[0] for line in ax.lines[1::2]], wanted.estimate)
    assert ax.get_xscale() == ("log" if measure == "hazard_ratio" else "linear")


def test_labels_stay_text():
    names = np.array(["<b>A & B</b>", r"$\unknown$", "_c"])
    rows = ROWS | {"group": names[np.unique(ROWS["group"], return_inverse=True)[1]]}
    labels = {names[0]: np.resize(names, 240)}
    found = ps.trial_report(**rows, tau=7, at=[3], subgroups=labels)
    causes = ps.cumulative_incidence(rows["time"], rows["group"], censored="_c")
    regression = ps.rmst_regression(**rows, covariates=labels, tau=7)
    parts = [found, causes, causes.at(3, of=names[0]), regression, found.difference.arms]
    for result in parts + list(found.to_dict().values()):
        assert "<b>" not in result._repr_html_()
        assert html.escape(names[0]) in result._repr_html_()
    for result in (found, found.curves, causes):
        figure = Figure()
        result.plot(figure.subplots())
        figure.draw_without_rendering()  # It would fail on the unknown formula.


@pytest.mark.parametrize("doses", [["100", "200", "300"], ["a", "b" * 90 + "1", "b" * 90 + "2"]])
def test_long_labels_that_differ_only_in_the_middle_stay_apart(doses):
    names = np.array([f"{'drug ' * 12}{dose} mg{' a week' * 9}" for dose in doses])
    rows = ROWS | {"group": names[np.unique(ROWS["group"], return_inverse=True)[1]]}
    found = ps.trial_report(**rows, tau=7)
    risks = ps.cumulative_incidence(rows["time"], rows["event"], group=rows["group"])
    for result in (found.curves, risks, found):
        ax = result.plot(Figure().subplots())
        lists = [ax.texts] + ([] if result is found else [ax.get_legend().get_texts()])
        for texts in lists:
            shown = {text.get_text() for text in texts if text.get_text().startswith("drug")}
            assert len(shown) == (2 if result is found else 3)
            assert doses[0] == "a" or all(len(text) <= 72 and "00 mg" in text for text in shown)


def test_no_two_curves_look_alike():
    time, row = ROWS["time"], np.arange(240)
    for table in (
        ps.kaplan_meier(time, row >= 0, group=row % 20),
        ps.cumulative_incidence(time, 1 + row % 20),
        ps.cumulative_incidence(time, 1 + row % 5, group=row % 4),
    ):
        lines = [it for it in table.plot(Figure().subplots()).lines if it.get_marker() != "|"]
        looks = {(to_hex(it.get_color()), str(it._unscaled_dash_pattern)) for it in lines}
        assert len(looks) == 20


@pytest.mark.parametrize("name", NAMES)
def test_every_result_is_a_table(name):
    data = columns(40)
    for rows in (data, {key: np.stack([values] * 2, axis=1) for key, values in data.items()}):
        try:
            result = call(name, rows)
        except (TypeError, ValueError):
            assert rows is not data  # It takes no second axis.
            continue
        if not dataclasses.is_dataclass(result):
            return
        table = result.to_pandas()
        first, values = next(item for item in result.to_dict().items() if item[0] in table)
        assert_allclose(table[first], np.ravel(values))
        assert result.to_polars().shape == table.shape
        assert "<table>" in result._repr_html_()


def test_a_table_has_the_labels_of_pandas():
    frame = pd.DataFrame({"a": [1.0, 3, 7], "b": [2, 2, 5]})
    assert ps.location_interval(frame).to_pandas()["index"].tolist() == ["a", "b"]
    assert ps.rmst(frame, frame > 0).to_polars()["trial"].to_list() == ["a", "b"]
