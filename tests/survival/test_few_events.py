"""Few events: the automatic choice of test, and the notes of the tests that need many."""

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_equal

import pystats as ps
from frontends.survival import everywhere
from reference import survival as reference

SWITCHED, TOO_FEW = "the permutation test was used", "too few events"


def trial(events, sizes):
    """Return two arms that are followed to time 100, with so many events before it."""
    times = [[1 + arm / 2 + i for i in range(events[arm])] for arm in (0, 1)]
    time = [t for arm in (0, 1) for t in times[arm] + [100] * (sizes[arm] - events[arm])]
    group = [0] * sizes[0] + [1] * sizes[1]
    return {"time": time, "event": [t < 100 for t in time], "group": group}


def numbers(result):
    return {name: value for name, value in result.to_dict().items() if name not in ("note", "arms")}


def test_one_death_against_none_is_no_evidence():
    for contrast, null in [("difference", 0), ("ratio", 1), ("rmtl_ratio", 1)]:
        for label, call in everywhere("rmst_test", **trial((1, 0), (20, 20)), contrast=contrast):
            found = call()
            assert found["pvalue"] == 1, label
            assert SWITCHED in found["note"], label
            if contrast != "rmtl_ratio":  # That ratio is 0, and has no interval.
                assert found["lower"] <= null <= found["upper"], label


@pytest.mark.parametrize(
    ("events", "sizes", "few"),
    [
        ((10, 10), (40, 40), False),
        ((10, 40), (12, 300), False),
        ((9, 30), (40, 40), True),
        ((30, 9), (40, 40), True),
        ((29, 20), (29, 29), True),
        ((30, 20), (30, 30), False),
        ((49, 20), (49, 99), True),
        ((50, 20), (50, 300), False),
    ],
)
def test_the_default_is_the_likelihood_unless_an_arm_has_few_events(events, sizes, few):
    rows = trial(events, sizes) | {"tau": 100}
    found = ps.rmst_test(**rows)
    explicit = {name: ps.rmst_test(**rows, method=name) for name in ("el", "wald", "permutation")}
    km = ps.kaplan_meier(rows["time"], rows["event"], group=rows["group"])
    assert found == ps.rmst_test(**rows, method="auto") == km.rmst_test(100)
    assert found.arms == explicit["el"].arms
    assert explicit["permutation"].note is None
    assert ("permutation test, 9999 shuffles" in str(found).splitlines()[1]) == few
    assert str(found).splitlines()[1].startswith("Empirical likelihood") != few
    if not few:
        assert found == explicit["el"]
        assert found.note is explicit["wald"].note is None
        return
    assert SWITCHED in found.note
    assert TOO_FEW in explicit["el"].note
    assert TOO_FEW in explicit["wald"].note
    if sizes[0] == sizes[1]:
        assert_equal(numbers(found), numbers(explicit["permutation"]))


def test_events_at_tau_do_not_count():
    rows = trial((10, 20), (40, 40))
    assert SWITCHED in ps.rmst_test(**rows, tau=10).note
    assert ps.rmst_test(**rows, tau=11).note is None


def test_each_trial_has_its_own_method():
    each = [trial(events, (40, 40)) for events in [(3, 12), (15, 12), (2, 2)]]
    found = ps.rmst_test(**{name: [rows[name] for rows in each] for name in each[0]}, axis=1)
    assert list(found.pvalue) == [ps.rmst_test(**rows).pvalue for rows in each]
    assert "permutation test" in str(found).splitlines()[1]
    assert "likelihood" in str(found).splitlines()[1]
    assert "Note on 2 of 3" in str(found)


@pytest.mark.parametrize("reference_arm", [0, 1])
@pytest.mark.parametrize("contrast", ["difference", "ratio", "rmtl_ratio"])
def test_unequal_arms_approach_the_exact_test_with_equal_tails(contrast, reference_arm):
    arguments = {
        "time": [1, 2, 3, 7, 2, 4, 5, 5.5, 4.5, 9, 9, 9],
        "event": [1, 1, 1, 0, 1, 0, 1, 1, 1, 0, 0, 0],
        "group": [0] * 4 + [1] * 8,
        "tau": 6,
        "contrast": contrast,
        "reference": reference_arm,
    }
    wider, narrower = (reference.rmst_test(**arguments, level=level) for level in (0.81, 0.79))
    found = [
        call() for _, call in everywhere("rmst_test", **arguments, level=0.8, n_resamples=40_000)
    ]
    (pvalue,) = {result["pvalue"] for result in found}
    assert abs(pvalue - wider["pvalue"]) < 4 * np.sqrt(2 * wider["pvalue"] / 40_000)
    assert wider["lower"] - 1e-9 <= found[0]["lower"] <= narrower["lower"] + 1e-9
    assert narrower["upper"] - 1e-9 <= found[0]["upper"] <= wider["upper"] + 1e-9


def test_an_excess_of_events_in_a_small_arm_is_found():
    assert ps.rmst_test(**trial((3, 3), (10, 300))).pvalue < 0.005


def test_without_an_interval_shuffling_stops_early_unless_the_pvalue_is_small():
    rows = trial((3, 7), (20, 20))
    whole, early = (ps.rmst_test(**rows, level=level).pvalue for level in (0.95, None))
    assert early == pytest.approx(whole, rel=0.3)
    assert early == ps.rmst_test(**rows, level=None, n_resamples=10**7).pvalue
    assert ps.rmst_test(**rows, level=None, method="permutation").pvalue == whole
    rows = trial((1, 14), (20, 20))
    assert ps.rmst_test(**rows, level=None).pvalue == ps.rmst_test(**rows).pvalue < 0.001


def test_a_huge_trial_with_rare_events_is_shuffled_in_runs():
    """With all events at one time and equal arms, it is Fisher's exact test."""
    half = 4_000_000
    rows = {"time": [1, 2, 1, 2], "event": [1, 0, 1, 0], "group": [0, 0, 1, 1]}
    rows["weights"] = [2, half - 2, 8, half - 8]
    (pvalue,) = {call()["pvalue"] for _, call in everywhere("rmst_test", **rows)}
    exact = 2 * scipy.stats.hypergeom.cdf(2, 2 * half, half, 10)
    assert abs(pvalue - exact) < 4 * np.sqrt(exact / 9999)


@pytest.mark.parametrize(
    "change",
    [
        {"calibration": "t"},
        {"entry": [0] * 39 + [50]},
        {"weights": [1.5] * 40, "weight_kind": "count"},
        {"weights": [1] * 39 + [1e7]},
    ],
)
def test_where_shuffling_is_ruled_out_the_likelihood_stays_and_warns(change):
    rows = trial((3, 1), (20, 20)) | change
    with pytest.warns(ps.StatisticsWarning, match="too few events for empirical likelihood"):
        found = ps.rmst_test(**rows)
    assert found == ps.rmst_test(**rows, method="el")
    assert TOO_FEW in found.note
    assert "Empirical likelihood" in str(found)


def test_the_other_tests_say_when_events_are_few():
    for events, few in [(9, True), (10, False)]:
        rows = trial((events, events), (40, 40))
        km = ps.kaplan_meier(rows["time"], rows["event"], group=rows["group"])
        notes = [*km.rmst().note, *km.rmst(method="wald").note]
        notes += list(km.km_integral(lambda t: np.minimum(t, 5)).note)
        assert [TOO_FEW in (note or "") for note in notes] == [few] * 6
    assert TOO_FEW in ps.logrank(**trial((5, 30), (10, 300))).note
    assert ps.logrank(**trial((5, 30), (100, 100)), gamma=1).note is None


@pytest.mark.parametrize(
    ("sizes", "risk"),
    [((20, 20), 0.05), ((200, 200), 0.01), ((15, 45), 0.1), ((30, 120), 0.3), ((10, 100), 0.99)],
)
def test_the_default_holds_its_level(sizes, risk):
    arm = np.repeat([0, 1], sizes)
    life = np.random.default_rng(0).exponential(-1 / np.log1p(-risk), (4000, len(arm)))
    km = ps.kaplan_meier(np.minimum(life, 1), life < 1, group=arm, level=None, axis=1)
    assert np.mean(km.rmst_test(1, n_resamples=399).pvalue <= 0.05) <= 0.065
    for found in (km.rmst_test(1, method="el"), km.rmst_test(1, method="wald"), km.logrank()):
        assert np.mean((found.pvalue <= 0.05) & np.equal(found.note, None)) <= 0.065


def test_the_limits_are_where_the_test_starts_to_reject():
    rows = trial((4, 8), (15, 45))
    found = ps.rmst_test(**rows)
    for limit, outwards in [(found.lower, -1e-6), (found.upper, 1e-6)]:
        pvalues = [ps.rmst_test(**rows, null=limit + side * outwards).pvalue for side in (1, -1)]
        assert pvalues[0] <= 0.05 < pvalues[1]


@pytest.mark.parametrize(
    ("early", "late", "thin"),
    [(29, 20, True), (30, 20, False), (20, 11, False), (99, 200, True), (100, 900, False)],
)
@pytest.mark.parametrize("weight", [None, 0.3])
def test_an_event_before_most_have_entered_has_a_note(early, late, thin, weight):
    """Each arm has one event at time 1, and all its late rows enter at time 2."""
    time = np.append(1, 3 + np.arange(early + late - 1) % 8)
    rows = {"time": time, "entry": 2 * (np.arange(len(time)) >= early)}
    options = {}
    if weight:
        rows["weights"], options["weight_kind"] = np.full(len(time), weight), "sampling"
    two = {name: np.tile(column, 2) for name, column in rows.items()}
    two |= {"event": two["time"] < 10, "group": np.repeat([0, 1], len(time))}
    km = ps.kaplan_meier(**rows, **options, event=time < 10)
    results = [km, km.survival_at(6), km.survival_quantile(), km.rmst(6)]
    results += [km.km_integral(lambda t: np.minimum(t, 6))]
    results += [ps.incidence_at(**rows, **options, cause=1 * (time < 10), t=6)]
    results += [ps.rmst_test(**two, **options, tau=9), ps.survival_test(**two, **options, t=6)]
    assert ["few at risk" in (it.note or "") for it in results] == [thin] * len(results)
    assert "few at risk" not in (km.survival_at(0.5).note or "")


@pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")
def test_the_level_holds_with_delayed_entry_or_there_is_a_note():
    rng = np.random.default_rng(0)
    entry = rng.uniform(0, 0.8, (1000, 200))
    time = entry + rng.exponential(1.5, entry.shape)
    found = ps.rmst_test(time, time > 0, np.arange(200) % 2, 1, entry=entry, level=None, axis=1)
    rejects = found.pvalue < 0.05
    assert np.mean(rejects & np.equal(found.note, None)) < 0.065 < np.mean(rejects)
