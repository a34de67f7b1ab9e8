"""Several times and arms, strata, one-sided tests, landmarks and hazard ratios."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polars_pystats
import pystats as ps
from reference import trial as reference

from .trials import FIELDS, check, draw, in_polars, kinds_of_rows, without

THREE = without(draw(1)[0], "strata")
TWO = without(draw(1, arms=2)[0], "strata")
TESTS = {"rmst_test": {"tau": 7}, "survival_test": {"t": 4}, "hazard_ratio": {}}


@kinds_of_rows
@pytest.mark.parametrize("seed", range(4))
def test_against_the_definitions(seed, kind):
    rows, options = draw(seed, kind)
    rows = rows if seed < 2 else without(rows, "strata")
    for ties in ("efron", "breslow"):
        wanted = reference.hazard_ratio(**rows, **options, ties=ties)
        check("hazard_ratio", rows, wanted, **options, ties=ties, each_arm=True)
    for contrast in ("difference", "ratio", "rmtl_ratio"):
        own = options | {"contrast": contrast}
        wanted = reference.stratified_rmst_test(**rows, **own, tau=7)
        check("rmst_test", rows, wanted, **own, tau=7, method="wald", each_arm=True)
        if contrast != "rmtl_ratio":
            wanted = reference.survival_test(**rows, **own, t=4)
            check("survival_test", rows, wanted, **own, t=4, each_arm=True)


@pytest.mark.parametrize("method", ["auto", "el", "wald", "permutation"])
def test_each_arm_is_compared_as_if_the_others_were_absent(method):
    options = {"tau": 3, "reference": "b", "method": method, "n_resamples": 199}
    found = ps.rmst_test(**THREE, **options)
    assert found.arms.group.tolist() == ["b", "a", "c"]
    for index, arm in enumerate("ac"):
        kept = np.isin(THREE["group"], ["b", arm])
        alone = ps.rmst_test(**{n: c[kept] for n, c in THREE.items()}, **options)
        assert [getattr(found, n)[index] for n in FIELDS] == [getattr(alone, n) for n in FIELDS]
        assert found.arms.lower[[0, index + 1]].tolist() == alone.arms.lower.tolist()


def test_holm_s_adjustment():
    rows = without(draw(3, n=400, arms=6)[0], "strata")
    table = ps.hazard_ratio(**rows).to_pandas().sort_values("pvalue")
    wanted = np.minimum(np.maximum.accumulate(table.pvalue * [5, 4, 3, 2, 1]), 1)
    assert_allclose(table.holm_pvalue, wanted)
    assert (wanted > table.pvalue * [5, 4, 3, 2, 1]).any()
    assert "Holm p" in str(ps.hazard_ratio(**rows))


@pytest.mark.parametrize("name", TESTS)
def test_polars_needs_to_be_told_of_a_third_arm(name):
    with pytest.raises(pl.exceptions.ComputeError, match=r"3 arms \(a, b, c\).* each_arm=True"):
        in_polars(name, THREE, **TESTS[name])
    assert in_polars(name, THREE, **TESTS[name], each_arm=True, reference="c")[
        "group"
    ].to_list() == ["a", "b"]
    assert getattr(ps, name)(**TWO, **TESTS[name], each_arm=True).estimate.shape == (1,)


SEVERAL = {
    "survival_at": "t",
    "survival_quantile": "p",
    "rmst": "tau",
    "rmst_test": "tau",
    "survival_test": "t",
}


@pytest.mark.parametrize(("name", "option"), SEVERAL.items())
def test_a_sequence_is_a_loop_on_a_new_first_axis(name, option):
    values = [0.5, 0.2] if option == "p" else [6, 3, 6, 4.5]
    rows = THREE if "test" in name else without(THREE, "group")
    trials = {n: np.stack([c, c[::-1] if n == "event" else c]) for n, c in rows.items()}
    for call in (
        lambda it: getattr(ps, name)(**rows, **{option: it}),
        lambda it: getattr(ps, name)(**trials, **{option: it}, axis=1),
        lambda it: getattr(ps.kaplan_meier(**THREE), name)(it),
    ):
        each = [call(value) for value in values]
        for form in (list, tuple, np.array, pd.Series, pl.Series):
            found = call(form(list(map(float, values))))
            assert_array_equal(found.upper, [one.upper for one in each])
        table = found.to_pandas()
        assert_array_equal(table[option], np.repeat(values, np.size(each[0].upper)))
        assert_array_equal(table.upper, found.upper.ravel())
    more = {"each_arm": True} if "test" in name else {}
    frame = in_polars(name, rows, **{option: values}, **more)
    wanted = getattr(ps, name)(**rows, **{option: values}).to_polars()
    assert frame.select(option, "estimate").equals(wanted.select(option, "estimate"))


def test_sequences_of_durations_and_bad_sequences():
    days = np.array([1, 2, 3, 4], "m8[D]")
    for times in (["36h", datetime.timedelta(days=2)], np.array([36, 48], "m8[h]"), [1.5, 2]):
        assert ps.survival_at(days, [1] * 4, times).estimate.tolist() == [0.75, 0.5]
    assert len(ps.survival_at([1, 2], [1, 1], np.linspace(0, 2, 3000)).estimate) == 3000
    for times, words in [
        ([], "at least one"),
        ([1, -1], "t is -1"),
        ([[1]], "flat"),
        ([1, "2d"], "a duration"),
    ]:
        with pytest.raises((ValueError, TypeError), match=words):
            ps.survival_at([1, 2], [1, 1], times)


@pytest.mark.parametrize("name", TESTS)
def test_many_trials_of_which_some_lack_an_arm_or_all_rows(name):
    call = getattr(ps, name)
    weights = np.stack([np.ones(90), THREE["group"] != "b", np.zeros(90)])
    found = call(**THREE, **TESTS[name], weights=weights, axis=1)
    assert_array_equal(found.pvalue[0], call(**THREE, **TESTS[name]).pvalue)
    assert found.pvalue[1, 1] == call(**THREE, **TESTS[name], weights=weights[1]).pvalue
    assert np.isnan(found.pvalue).tolist() == [[False, False], [True, False], [True, True]]
    assert found.arms.n.tolist() == [[30, 30, 30], [30, 0, 30], [0, 0, 0]]
    assert found.to_polars().select("trial", "group").rows() == [
        (t, g) for t in range(3) for g in "bc"
    ]
    assert {"trial", "group"} <= set(str(found).splitlines()[3].split())
    with pytest.raises(ValueError, match="same first arm"):
        call(**THREE, **TESTS[name], weights=np.stack([np.ones(90), THREE["group"] != "a"]), axis=1)
    lists = pl.DataFrame({n: [c.tolist(), None, []] for n, c in THREE.items()})
    query = getattr(pl.col("time").stats.per_list, name)(
        "event", "group", **TESTS[name], each_arm=True
    )
    full, null, empty = lists.select(query)["time"].to_list()
    assert [row["pvalue"] for row in full] == found.pvalue[0].tolist()
    assert null is empty[0]["group"] is empty[0]["pvalue"] is None


@pytest.mark.parametrize("name", [*TESTS, "logrank"])
def test_strata_in_several_columns(name):
    rows = draw(2, n=240, arms=2)[0]
    options = {"rmst_test": {"tau": 5}}.get(name, TESTS.get(name, {}))
    a, b = rows.pop("strata"), np.array(["x", "y", None])[np.arange(240) % 7 // 3]
    joined = [
        None if second is None else f"{first}{second}" for first, second in zip(a, b, strict=True)
    ]
    wanted = getattr(ps, name)(**rows, **options, strata=joined).pvalue
    columns = {"a": a, "b": b.tolist()}
    for strata in (
        columns,
        pd.DataFrame(columns),
        pl.DataFrame(columns),
        [a, b],
        list(zip(a, b, strict=True)),
    ):
        assert getattr(ps, name)(**rows, **options, strata=strata).pvalue == pytest.approx(
            wanted, rel=1e-12
        )
    for strata in (["a", pl.col("b")], joined):
        query = getattr(polars_pystats, name)(*rows, **options, strata=strata)
        assert pl.DataFrame(rows | columns).select(query).item()["pvalue"] == pytest.approx(
            wanted, rel=1e-12
        )
    with pytest.raises(ValueError, match="strata/b has NaN at row 0"):
        getattr(ps, name)(**rows, **options, strata={"a": a, "b": np.full(240, np.nan)})


@pytest.mark.parametrize("name", ["rmst_test", "survival_test"])
def test_a_stratum_that_lacks_an_arm(name):
    strata = (np.arange(90) >= 40) & (TWO["group"] == "a")
    with pytest.raises(
        ValueError, match=f"arm b has no rows in the stratum of row {strata.argmax()},"
    ):
        getattr(ps, name)(**TWO, **TESTS[name], strata=strata)
    found = in_polars(name, TWO | {"strata": strata}, **TESTS[name]).row(0, named=True)
    assert np.isnan(found["estimate"])
    assert "a stratum has no rows of one of the arms" in found["note"]
    rest = {n: c[~strata] for n, c in TWO.items()}
    assert ps.hazard_ratio(**TWO, strata=strata).estimate == pytest.approx(
        ps.hazard_ratio(**rest).estimate
    )


def test_what_strata_rule_out():
    rows = draw(1)[0]
    with pytest.raises(ValueError, match="'el', which does not take strata"):
        ps.rmst_test(**rows, method="el")
    with pytest.raises(ValueError, match=r"follow-up of arm . in the stratum of row \d+"):
        ps.rmst_test(**rows, tau=10)
    assert "too few subjects in each arm" in ps.rmst_test(**rows).note[0]
    assert "past the last time" in ps.survival_test(**rows, t=10).note[0]
    assert ps.rmst_test(**draw(1, n=300)[0]).note.tolist() == [None, None]


@pytest.mark.parametrize("reference_arm", "ab")
@pytest.mark.parametrize(
    ("name", "more"),
    [*((n, {}) for n in TESTS), ("rmst_test", {"method": "wald", "contrast": "ratio"})],
)
def test_one_sided_tests(name, more, reference_arm):
    def call(**options):
        return getattr(ps, name)(**TWO, **TESTS[name], **more, reference=reference_arm, **options)

    both, greater, less = call(level=0.9), call(alternative="greater"), call(alternative="less")
    ratio = name == "hazard_ratio" or "contrast" in more
    assert (greater if both.estimate > ratio else less).pvalue == both.pvalue / 2
    assert greater.pvalue + less.pvalue == pytest.approx(1)
    assert_allclose([greater.lower, less.upper], [both.lower, both.upper])
    assert (greater.upper, less.lower) == (np.inf, 0 if ratio else -np.inf)
    assert call(alternative="greater", null=greater.lower).pvalue == pytest.approx(0.05)
    with pytest.raises(ValueError, match=r"more than 0\.5"):
        call(alternative="less", level=0.4)


@pytest.mark.parametrize("method", ["auto", "permutation"])
def test_one_sided_shuffles(method):
    """Of the 10 ways to choose the arm of two, one holds both deaths."""
    rows = [1, 2, 5, 5, 5], [1, 1, 0, 0, 0], list("aabbb"), 5
    for reference_arm, sides in [("a", ["greater", "less"]), ("b", ["less", "greater"])]:
        found = [
            ps.rmst_test(*rows, method=method, reference=reference_arm, alternative=s)
            for s in sides
        ]
        assert_allclose([it.pvalue for it in found], [0.1, 1], atol=0.01)
    options = {"tau": 7, "method": "permutation", "alternative": "greater"}
    bound = ps.rmst_test(**TWO, **options).lower
    assert ps.rmst_test(**TWO, **options, null=bound).pvalue == pytest.approx(0.05, abs=0.001)


def test_a_likelihood_without_a_maximum():
    silent = THREE | {"event": THREE["event"] & (THREE["group"] != "b")}
    found = ps.hazard_ratio(**silent)
    rest = {n: c[THREE["group"] != "b"] for n, c in THREE.items()}
    assert_allclose(found.estimate, [0, ps.hazard_ratio(**rest).estimate])
    assert np.isnan(found.pvalue[0])
    assert "no maximum, because one arm has no events" in found.note[0]
    assert ps.hazard_ratio(**silent, reference="b").estimate.tolist() == [np.inf] * 2
    assert ps.hazard_ratio([1, 2, 3, 4], [1] * 4, list("aabb")).estimate == 0
    assert "no events while both" in ps.hazard_ratio([1, 2], [0, 0], list("ab")).note


def test_arms_that_meet_only_through_another():
    rows = [1, 2, 3, 4] * 2, [1] * 8, list("abab" + "bcbc")
    found = ps.hazard_ratio(*rows, strata=[0] * 4 + [1] * 4)
    assert found.estimate[1] == pytest.approx(found.estimate[0] ** 2)


def test_extreme_hazard_ratios_and_weights():
    rows = [1, 2, 3, 4], [1] * 4, list("abab")
    heavy = ps.hazard_ratio(*rows, weights=[1, 1e6, 1, 1], ties="breslow")
    r, w = heavy.estimate, 1e6
    score = w / (1 + (w + 1) * r) - (w + 1) * r / (2 + (w + 1) * r) - r / (1 + r)
    assert abs(score) < 1e-9
    rows, options = draw(1, "sampling entry")
    for scale in (1e-150, 1e90):
        scaled = ps.hazard_ratio(**rows | {"weights": scale * rows["weights"]}, **options)
        assert_allclose(scaled.se, ps.hazard_ratio(**rows, **options).se)
    assert "fractional weights" in ps.hazard_ratio(**rows).note[0]
    with pytest.raises(ValueError, match="use ties='breslow'"):
        ps.hazard_ratio(**TWO, weights=np.full(90, 1e9))
    with pytest.raises(ValueError, match="more than 100 labels"):
        ps.hazard_ratio(np.ones(101), np.ones(101), np.arange(101))


@pytest.mark.parametrize("sizes", [(12, 12), (15, 60), (40, 40), (120, 120)])
def test_the_level_holds_or_the_note_says_that_it_may_not(sizes):
    rng = np.random.default_rng(0)
    arm = np.repeat([0, 1], sizes)
    life = rng.exponential(1.5, (2000, len(arm)))
    rows, strata = (np.minimum(life, 1), life < 1, arm), np.arange(len(arm)) % 4
    options = {"axis": 1, "level": None}
    for found in (
        ps.rmst_test(*rows, 1, strata=strata, **options),
        ps.survival_test(*rows, 1, strata=strata, **options),
        ps.survival_test(*rows, 1, **options),
        ps.hazard_ratio(*rows, strata=strata, **options),
    ):
        assert np.mean((found.pvalue < 0.05) & np.equal(found.note, None)) < 0.065
        assert sizes[0] < 100 or np.mean(np.equal(found.note, None)) > 0.99


@pytest.mark.parametrize("name", TESTS)
def test_one_side_needs_more_events_in_a_small_arm(name):
    time = np.concatenate([np.linspace(0.1, 12, 40), np.linspace(0.1, 12, 300)]).round(6)
    rows = time, time < 7, np.arange(340) < 40
    options = TESTS[name] | ({"method": "wald"} if name == "rmst_test" else {})
    call = getattr(ps, name)
    assert call(*rows, **options).note is None
    assert "too few events" in call(*rows, **options, alternative="less").note


@pytest.mark.parametrize(("survivors", "noted"), [(9, True), (10, False)])
def test_events_at_the_landmark_are_no_survivors(survivors, noted):
    time = np.tile(np.repeat([1, 2, 3], [12, 5, survivors]), 2)
    found = ps.survival_test(time, time < 3, np.arange(len(time)) < len(time) / 2, 2)
    assert (found.note is not None) == noted


@pytest.mark.parametrize("deaths", [(300, 90), (5000, 700), (900_000, 400_000)])
@pytest.mark.parametrize("survivors", [(1, 3), (2_000_000, 300_000)])
def test_efron_s_ties_of_many_events_solve_the_plain_score(deaths, survivors):
    counts = [*deaths, *survivors]
    found = ps.hazard_ratio([1, 1, 2, 2], [1, 1, 0, 0], [0, 1, 0, 1], weights=counts)
    left = np.arange(1, sum(deaths) + 1) / sum(deaths)
    treated = found.estimate * (survivors[1] + left * deaths[1])
    share = treated / (treated + survivors[0] + left * deaths[0])
    assert_allclose(share.sum(), deaths[1], rtol=1e-12)
    assert_allclose(found.se, found.estimate / np.sqrt(np.sum(share * (1 - share))), rtol=1e-9)
