"""Cumulative incidence and the time lost to a cause."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import polars_pystats
import pystats as ps
from reference import trial as reference

from .trials import check, draw, in_polars, kinds_of_rows, without

WORDS = np.array(["alive", "relapse", "death", "other"])


def draw_causes(seed, kind="plain", n=60):
    rows, options = draw(seed, kind, n)
    cause = rows["event"] * np.random.default_rng(seed).integers(1, 3 + seed // 2, n)
    return without(rows, "event", "strata") | {"cause": cause}, options


ROWS = draw_causes(1)[0]
ONE = without(ROWS, "group")


@kinds_of_rows
@pytest.mark.parametrize("seed", range(4))
def test_against_the_definitions(seed, kind, isa):
    rows, options = draw_causes(seed, kind)
    rows = without(rows, "group")
    table = ps.cumulative_incidence(**rows, **options)
    assert in_polars("cumulative_incidence", rows, **options).equals(
        table.to_polars().select(*table.to_dict())
    )
    for of in table.causes:
        own = options | {"of": of, "t": [0, 2, 4.5, 9]}
        check("incidence_at", rows, reference.incidence_at(**rows, **own), **own)
        own = options | {"of": of, "tau": 7}
        check("time_lost", rows, reference.time_lost(**rows, **own), **own)
        wanted = reference.cumulative_incidence(**rows, **options, of=of)
        mine = table.cause == of
        assert_allclose([table.time[mine], table.incidence[mine], table.se[mine]], wanted, 1e-9)
        at = table.at(wanted[0], of=of)
        assert_allclose([table.lower[mine], table.upper[mine]], [at.lower, at.upper], 1e-9)


@pytest.mark.parametrize("transform", ["log", "log-log", "linear"])
def test_one_cause_is_kaplan_meier(transform, isa):
    rows = without(draw(2, n=3000)[0], "strata", "group")
    km = ps.kaplan_meier(**rows)
    table = ps.cumulative_incidence(*rows.values(), transform=transform)
    kept = np.isin(km.time, table.time)
    assert_allclose([table.incidence, table.se], [1 - km.survival[kept], km.se[kept]], 1e-9)
    assert_allclose(table.at_risk, km.at_risk[kept])
    assert_allclose(table.at(table.time[::97]).lower, table.lower[::97], 1e-9)


def test_the_times_lost_and_the_restricted_mean_add_up_to_tau():
    table = ps.cumulative_incidence(**ROWS)
    km = ps.kaplan_meier(ROWS["time"], ROWS["cause"] > 0, group=ROWS["group"])
    assert_allclose(sum(table.time_lost(of=of).estimate for of in (1, 2)) + km.rmst().estimate, 9)


def test_a_curve_that_ends_with_nobody_left():
    table = ps.cumulative_incidence([1, 2, 3], [1, 0, 1])
    assert (table.incidence[-1], table.se[-1], table.lower[-1]) == (1, 0, 1)
    assert table.at(5).estimate == 1
    assert table.time_lost(5).estimate == pytest.approx(4 / 3 + 2 * 2 / 3)
    open_ended = ps.cumulative_incidence([1, 2, 3], [1, 2, 0])
    assert "past the last time" in open_ended.at(5).note
    with pytest.raises(ValueError, match="at most 3, or extend=True"):
        open_ended.time_lost(5)
    assert open_ended.time_lost(5, extend=True).estimate == pytest.approx(4 / 3)


def test_causes_may_be_any_labels():
    wanted = ps.incidence_at(**ONE, t=4)
    words = WORDS[ONE["cause"]]
    for cause in (
        words,
        words.tolist(),
        pd.Categorical(words, WORDS),
        pl.Series(words),
        pl.Series(words, dtype=pl.Enum(WORDS)),
    ):
        assert ps.incidence_at(ONE["time"], cause, 4, of="relapse", censored="alive") == wanted
        assert (
            ps.cumulative_incidence(ONE["time"], cause, censored="alive").at(4, of="relapse")
            == wanted
        )
    for cause in (ONE["cause"].tolist(), ONE["cause"] * 1.0, pd.Series(ONE["cause"], dtype="Int8")):
        assert ps.incidence_at(ONE["time"], cause, 4) == wanted
    frame = in_polars("cumulative_incidence", ROWS | {"cause": words}, censored="alive")
    assert frame.select("cause", "group").unique(maintain_order=True).rows() == [
        (c, g) for c in ("death", "relapse") for g in "abc"
    ]


def test_a_label_that_no_row_has_is_never_passed_over():
    time, words = ONE["time"], WORDS[ONE["cause"]]
    for cause, options, message in [
        (words, {"of": "death"}, "censored is 0, but cause has the labels alive, death, relapse"),
        (words, {"censored": "alive"}, "of is 1, but cause has"),
        (words, {"censored": "alive", "of": "Death"}, "of is 'Death', but"),
        (ONE["cause"], {"censored": "alive"}, "has the labels 0, 1, 2"),
        (ONE["cause"], {"of": 0}, "marks the censored rows"),
        (np.arange(60).repeat(2)[:60] + time / 10, {"of": None, "censored": [0]}, "one label"),
    ]:
        with pytest.raises((ValueError, TypeError), match=message):
            ps.incidence_at(time, cause, 4, **options)
    assert "all count as events" in ps.incidence_at(time, ONE["cause"] + 1, 4).note
    assert "all count as events" in ps.cumulative_incidence(time, words, censored="Alive").note
    assert ps.incidence_at(time, ONE["cause"] + 1, 9, censored=None).note is None
    absent = ps.time_lost(**ONE, tau=4, of=7)
    assert absent.estimate == 0
    assert "no row has the cause" in absent.note
    with pytest.raises(ValueError, match="more than 100 labels"):
        ps.cumulative_incidence(np.ones(101), np.arange(101))


@kinds_of_rows
def test_parts_merge_and_pickle(kind):
    rows, options = draw_causes(3, kind)
    rows["cause"] = WORDS[rows["cause"]]
    options["censored"] = "alive"
    whole = ps.cumulative_incidence(**rows, **options)
    early = rows.get("entry", np.arange(60) % 2) == 0
    cuts = [
        early & (rows["cause"] == "death"),
        early & (rows["cause"] != "death"),
        ~early,
        early & ~early,
    ]
    parts = [{n: c[cut] for n, c in rows.items()} for cut in cuts]
    parts[0].pop("entry", None)  # Its rows all enter at 0.
    tables = [
        pickle.loads(pickle.dumps(ps.cumulative_incidence(**part, **options))) for part in parts
    ]
    for merged in (sum(tables), pickle.loads(pickle.dumps(sum(tables[::-1])))):
        pd.testing.assert_frame_equal(merged.to_pandas(), whole.to_pandas(), rtol=1e-9)
        assert_allclose(merged.time_lost(7, of="other").se, whole.time_lost(7, of="other").se)
    with pytest.raises(ValueError, match="fit both alike"):
        whole + ps.cumulative_incidence(**rows, **options | {"censored": "other"})
    with pytest.raises(TypeError):
        whole + ps.kaplan_meier([1], [1])


def test_many_trials():
    each = [without(draw_causes(seed)[0], "group") for seed in range(3)]
    table = ps.cumulative_incidence(**{n: np.stack([r[n] for r in each]) for n in ONE}, axis=1)
    alone = [ps.cumulative_incidence(**rows) for rows in each]
    assert table.se.tolist() == [se for one in alone for se in one.se]
    assert table.trial.tolist() == [trial for trial, one in enumerate(alone) for _ in one.se]
    assert table.at([2, 4], of=2).se.T.tolist() == [
        one.at([2, 4], of=2).se.tolist() for one in alone
    ]
    frame = pl.DataFrame(ROWS).group_by("group").agg(polars_pystats.time_lost("time", "cause", 5))
    assert (
        frame.sort("group").unnest("time")["se"].to_list()
        == ps.cumulative_incidence(**ROWS).time_lost(5).se.tolist()
    )


def test_the_plot():
    table = ps.cumulative_incidence(
        ROWS["time"], np.array(["", "_a", "$b$"])[ROWS["cause"]], censored=""
    )
    ax = table.plot(Figure().subplots())
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["$b$", "_a"]
    assert not any(text.get_parse_math() for text in ax.get_legend().get_texts())
    assert_allclose(ax.lines[1].get_ydata(), [0, *table.incidence[table.cause == "_a"]])
    assert [text.get_text() for text in ax.texts][2] == "60"
    assert len(ps.cumulative_incidence(**ROWS).plot(Figure().subplots(), of=2).lines) == 3
    with pytest.raises(ValueError, match="the causes are"):
        table.plot(of=1)
