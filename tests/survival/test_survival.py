"""Survival statistics equal their definitions, on every frontend and instruction set."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pystats as ps
from frontends import Refused
from frontends.survival import everywhere
from reference import survival as reference
from support import strategies

TIMES = {
    "distinct": lambda rng, n: rng.exponential(4, n),
    "whole": lambda rng, n: rng.integers(0, 9, n),
    "few": lambda rng, n: rng.integers(1, 4, n) * 1.5,
    "a bit apart": lambda rng, n: rng.integers(1, 7, n) * (1 + 2.0**-52 * rng.integers(0, 2, n)),
}
LABELS = [["b", "a", "c", "an arm with a long näme"], [7, -3, 0, 2**40], [0.5, -1.5, 0.0, 2.0]]
LEVELS = st.sampled_from([0.95, 0.8, None])
TRANSFORMS = st.sampled_from(["linear", "log", "log-log", "logit", "arcsin"])
# Each works on arrays and on Polars expressions.
INTEGRANDS = st.sampled_from([lambda t: t, lambda t: (t - 3) * (3 - t), lambda t: 1 / (t + 1)])
TESTING = {
    "calibration": st.sampled_from([None, "normal", "t", "welch"]),
    "variance": st.sampled_from(["greenwood", "sas", "akritas"]),
    "level": LEVELS,
}
HORIZON = {"tau": st.sampled_from([None, 3, 4.2, 11]), "extend": st.booleans()}
fewer = settings(max_examples=settings().max_examples * 5 // 8)


@st.composite
def trials(draw, groups=0, sizes=strategies.lengths, whole=False, times=tuple(TIMES)):
    rng, n = np.random.default_rng(draw(strategies.seeds)), draw(sizes)
    time = TIMES[rng.choice(times)](rng, n)
    columns = {"time": time, "event": rng.random(n) < rng.choice([0.15, 0.7, 0.7, 0.7, 1])}
    if groups:
        columns["group"] = rng.choice(LABELS[rng.integers(3)][:groups], n)
    if rng.random() < 0.3:
        columns["weights"] = rng.integers(0, 6, n) / (1 if whole else rng.choice([1, 4]))
    if rng.random() < 0.3:
        columns["time"] = time = time + 1
        columns["entry"] = np.floor(0.8 * time * rng.random(n)) * (rng.random(n) < 0.5)
    fraction = rng.choice([0, 0, 0.05])
    return {n: strategies.sprinkle(rng, c.tolist(), [None], fraction) for n, c in columns.items()}


def check(name, tolerance=1e-11, **arguments):
    """Both sides add up at most 70 terms. `tolerance` is relative, and absolute near 0."""
    try:
        wanted = getattr(reference, name)(**arguments)
    except ValueError as refusal:
        for _, call in everywhere(name, **arguments):
            with pytest.raises(Refused, match=str(refusal)):
                call()
        return
    for label, call in everywhere(name, **arguments):
        found = call()
        if wanted is None:
            first = found.get("estimate", found.get("pvalue", found.get("")))
            assert first is None if "numpy" not in label and "_c " not in label else np.isnan(first)
        elif name == "kaplan_meier" and not len(wanted["time"]):
            assert not len(found["time"])
        else:
            for field, values in wanted.items():
                if field.endswith("group"):
                    assert list(found[field]) == list(values), label
                elif not np.allclose(found[field], values, tolerance, tolerance, equal_nan=True):
                    raise AssertionError(f"{label}: {field} is {found[field]}, not {values}")


def ordinary(name, **arguments):
    """Leave out what has no t distribution or no ratio, which is tested by example."""
    try:
        found = getattr(reference, name)(**arguments | {"method": "wald", "calibration": "welch"})
    except ValueError:
        return True
    if found is None or name != "rmst_test":
        return found is None or found["df"] >= 3
    return min(found["arms.n"]) >= 4 and 0 < found["se"] < np.inf


@given(data=st.data(), level=LEVELS, transform=TRANSFORMS, groups=st.integers(0, 4))
def test_the_table(data, level, transform, groups):
    check("kaplan_meier", **data.draw(trials(groups)), level=level, transform=transform)


@pytest.mark.parametrize("transform", ["log", "log-log"])
def test_a_long_table(transform):
    rng = np.random.default_rng(0)
    time, event = rng.exponential(4, 900).tolist(), (rng.random(900) < 0.7).tolist()
    # At this level, the rows that take the series for narrow intervals reach the end of its range.
    check("kaplan_meier", 3e-14, time=time, event=event, transform=transform, level=0.9997)


@pytest.mark.parametrize("scale", [5e-324, 2.0**-501, 2.0**-500, 2.0**497, 2.0**498, 1e307])
def test_times_of_any_size(scale):
    time = (scale * np.array([3, -0.0, 1, 8, 0, 3, 5, 1])).tolist()
    for _, call in everywhere("kaplan_meier", time=time, event=[1, 1, 0, 1, 0, 1, 0, 1]):
        found = call()
        assert [str(t) for t in found["time"]] == [str(scale * t) for t in (0, 1, 3, 5, 8)]
        assert (list(found["events"]), list(found["at_risk"])) == ([1, 1, 2, 0, 1], [8, 6, 4, 2, 1])


@pytest.mark.parametrize("decades", [1, 8, 60])
def test_a_huge_weight_that_leaves_takes_no_digits_from_the_rest(decades):
    rng = np.random.default_rng(0)
    entry, weights = rng.uniform(0, 20, 60), 10 ** rng.uniform(0, decades, 60)
    trial = {"time": entry + rng.uniform(0, 2, 60), "event": rng.random(60) < 0.2, "entry": entry}
    wanted = reference.kaplan_meier(**trial, weights=weights)
    found = ps.kaplan_meier(**trial, weights=weights)
    assert_allclose(found.at_risk, wanted["at_risk"], rtol=1e-15)
    assert_allclose(found.survival, wanted["survival"], rtol=1e-13)


@given(trial=trials(), t=st.sampled_from([0, 1.5, 3, 5.5, 40]), level=LEVELS, transform=TRANSFORMS)
def test_survival_at(trial, t, level, transform):
    check("survival_at", **trial, t=t, level=level, transform=transform)


@given(trial=trials(), p=st.sampled_from([0.1, 0.25, 0.5, 1]), level=LEVELS, transform=TRANSFORMS)
def test_quantiles(trial, p, level, transform):
    check("survival_quantile", **trial, p=p, level=level, transform=transform)


@pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")
@given(trial=trials(), g=INTEGRANDS, h=INTEGRANDS, level=LEVELS)
def test_covariances_and_hazard_integrals(trial, g, h, level):
    check("km_covariance", **trial, g=g, h=h)
    check("hazard_integral", **trial, g=g, level=level)


# Times that differ in the last bit give variances near 1e-32, and statistics that rounding decides.
APART = ("distinct", "whole", "few")
SMALL = st.integers(8, 26)


@given(trial=trials(times=APART), g=INTEGRANDS, options=st.fixed_dictionaries(TESTING))
def test_integrals_by_wald(trial, g, options):
    assume(ordinary("km_integral", **trial, g=g))
    check("km_integral", **trial, g=g, null=0.37, **options)


@given(trial=trials(times=APART), options=st.fixed_dictionaries(TESTING | HORIZON))
def test_restricted_means_by_wald(trial, options):
    assume(ordinary("rmst", **trial))
    check("rmst", **trial, method="wald", null=2.1, **options)


@st.composite
def comparisons(draw, sizes):
    trial = draw(trials(2, sizes, times=APART))
    contrast = draw(st.sampled_from(["difference", "ratio", "rmtl_ratio"]))
    options = draw(st.fixed_dictionaries(TESTING | HORIZON)) | {"contrast": contrast}
    rows = reference.complete(**trial)
    options["reference"] = draw(st.sampled_from([None, *np.unique(rows["group"]).tolist()]))
    options["null"] = draw(st.sampled_from([None, 0.9, 1.15]))
    assume(ordinary("rmst_test", **trial, **options))
    return trial | options


@given(arguments=comparisons(st.integers(8, 70)))
def test_two_arms_by_wald(arguments):
    check("rmst_test", **arguments, method="wald")


# The reference's optimiser stops when the likelihood is known to about 1e-8.
OPTIMISER = 1e-6


@fewer
@given(trial=trials(0, SMALL, times=APART), options=st.fixed_dictionaries(TESTING), data=st.data())
def test_one_curve_by_likelihood(trial, options, data):
    assume(ordinary("rmst", **trial))
    g, away = data.draw(INTEGRANDS), data.draw(st.sampled_from([-2.1, -0.3, 0.01, 1.3, 1e3]))
    for name, own in [("rmst", {"tau": 4.2, "extend": True}), ("km_integral", {"g": g})]:
        wald = getattr(reference, name)(**trial, **own, method="wald")
        null = wald["estimate"] + away * (wald["se"] or 1)
        check(name, OPTIMISER, **trial, **own, **options, method="el", null=null)
    check("survival_at", OPTIMISER, **trial, t=3, method="el", level=options["level"])


@fewer
@given(arguments=comparisons(st.integers(14, 36)))
def test_two_arms_by_likelihood(arguments):
    check("rmst_test", OPTIMISER, **arguments, method="el")


@given(data=st.data(), rho=st.sampled_from([0, 0, 1, 0.5]), gamma=st.sampled_from([0, 0, 1]))
def test_logrank(data, rho, gamma):
    trial = data.draw(trials(data.draw(st.sampled_from([2, 2, 3, 4])), whole=True))
    if data.draw(st.booleans()):
        trial["strata"] = [LABELS[0][i % 3] for i in range(len(trial["time"]))]
    check("logrank", 1e-9, **trial, rho=rho, gamma=gamma)


def test_logrank_when_one_subject_or_none_is_at_risk():
    trial = {"time": [1, 4, 5, 3, 6], "entry": [0, 2, 2, 2.5, 2.5], "group": [0, 0, 0, 1, 1]}
    check("logrank", **trial, event=[1] * 5)


@pytest.mark.parametrize(
    ("contrast", "variance"),
    [("difference", "greenwood"), ("ratio", "akritas"), ("rmtl_ratio", "sas")],
)
def test_shuffles_approach_the_exact_permutation_test(contrast, variance):
    arguments = {
        "time": [1, 2, 2, 3, 7, 2, 4, 5, 6, 9],
        "event": [1, 1, 0, 1, 1, 1, 0, 1, 1, 0],
        "group": [0] * 4 + [1] * 6,
        "weights": [2] + [1] * 9,
        "tau": 6,
        "contrast": contrast,
        "variance": variance,
        "level": 0.8,
        "method": "permutation",
    }
    exact = reference.rmst_test(**arguments)
    wider, narrower = (
        reference.rmst_test(**arguments | {"level": level}) for level in (0.81, 0.79)
    )
    found = [
        call() for _, call in everywhere("rmst_test", **arguments, reference=0, n_resamples=40_000)
    ]
    (pvalue,) = {result["pvalue"] for result in found}
    assert abs(pvalue - exact["pvalue"]) < 4 * np.sqrt(exact["pvalue"] / 40_000)
    assert_allclose(found[0]["statistic"], exact["statistic"], rtol=1e-12)
    assert wider["lower"] - 1e-9 <= found[0]["lower"] <= narrower["lower"] + 1e-9
    assert narrower["upper"] - 1e-9 <= found[0]["upper"] <= wider["upper"] + 1e-9
    assert ps.rmst_test(**arguments, n_resamples=40_000, seed=1).pvalue != pvalue


def test_the_data_count_as_one_shuffle():
    time = np.arange(1.0, 61)
    found = ps.rmst_test(time, time > 0, time > 30, 60, method="permutation", n_resamples=9)
    assert (found.pvalue, found.lower, found.upper) == (0.1, -np.inf, np.inf)


@given(arguments=comparisons(st.integers(8, 70)), method=st.sampled_from(["el", "wald"]))
def test_the_pvalue_at_a_limit_is_one_less_the_level(arguments, method):
    assume(ordinary("rmst_test", **arguments | {"extend": True}))
    km = ps.kaplan_meier(
        **{n: arguments.pop(n, None) for n in ("time", "event", "group", "weights", "entry")}
    )
    assume(len(km.groups) == 2)
    options = arguments | {"method": method, "level": 0.9, "extend": True}
    found = km.rmst_test(**options)
    for limit in (found.lower, found.upper):
        assert_allclose(km.rmst_test(**options | {"null": limit}).pvalue, 0.1, rtol=1e-8)
    del options["contrast"], options["reference"]
    each = km.rmst(**options)
    for arm in np.flatnonzero(each.se):
        for limit in (each.lower[arm], each.upper[arm]):
            assert_allclose(km.rmst(**options | {"null": limit}).pvalue[arm], 0.1, rtol=1e-8)


@given(
    seed=strategies.seeds, n=st.sampled_from([4, 6, 12, 300]), fraction=st.floats(1e-14, 1 - 1e-14)
)
def test_every_feasible_null_is_solved_and_no_other(seed, n, fraction):
    rng = np.random.default_rng(seed)
    time, event, arm = rng.random(n), rng.random(n) < 0.6, np.arange(n) % 2
    event[np.argsort(time[::2])[0] * 2] = True
    km = ps.kaplan_meier(time, event, group=arm)
    first, second = (
        reference.Mean(
            reference.complete(time=time[arm == a], event=event[arm == a]), lambda t: t, 1
        ).g
        for a in (0, 1)
    )
    low, high = second.min() - first.max(), second.max() - first.min()
    null = low + fraction * (high - low)
    inside = km.rmst_test(1, method="el", null=null, extend=True, level=None)
    assert np.isfinite(inside.statistic) == (low < null < high)
    for null in (low, high, low - fraction, high + fraction):
        outside = km.rmst_test(1, method="el", null=null, extend=True)
        assert (outside.statistic, outside.pvalue) == (np.inf, 0)
        assert "statistic is infinite" in outside.note


def test_a_likelihood_that_delayed_entry_makes_non_concave_is_solved():
    """Four events that each leave one survivor, whose hazards can only fall together."""
    time = [0.1, 0.1, 0.2, 0.2, 0.3, 0.3, 0.4, 5, 1, 2, 4, 5]
    entry = [0, 0, 0.1, 0.1, 0.2, 0.2, 0.3, 0.3, 0, 0, 0, 0]
    event, weights = [1, 0] * 4 + [1, 1, 1, 0], [3, 1] * 4 + [40] * 4
    both = {"time": time, "event": event, "entry": entry, "weights": weights}
    first = {name: column[:8] for name, column in both.items()}
    both["method"] = "el"
    for null in (0.2, 0.5, 1, 3, 4.5):
        check("rmst", OPTIMISER, **first, null=null)
        check("rmst_test", OPTIMISER, **both, group=[0] * 8 + [1] * 4, null=3 - null, level=None)
    check("rmst_test", OPTIMISER, **both, group=[0] * 8 + [1] * 4, contrast="rmtl_ratio")


def test_the_likelihood_is_solved_when_the_curve_underflows():
    """One subject enters each day and lives for 10 or 11, so the curves fall for as long as tau."""

    def compare(days, **options):
        entry, arm = np.repeat(np.arange(days, dtype=float), 2), np.arange(2 * days) % 2
        trial = entry + 10 + arm, np.ones(2 * days, bool), arm
        return ps.rmst_test(*trial, days, entry=entry, calibration="normal", **options)

    for null in (0, 100):
        found, wanted = compare(20_000, null=null), compare(3000, null=null)
        for field in ("statistic", "lower", "upper"):
            assert_allclose(getattr(found, field), getattr(wanted, field), rtol=1e-9)
    far_out = compare(20_000, null=15_000)
    assert np.isnan(far_out.pvalue)
    assert "no clear maximum" in far_out.note
    assert compare(20_000, null=25_000).pvalue == 0


def test_without_censoring_greenwood_is_the_variance_over_n():
    time = np.random.default_rng(1).exponential(size=50)
    found = ps.km_integral(time, np.ones(50), np.sqrt)
    assert_allclose([found.estimate, found.se**2], [np.sqrt(time).mean(), np.sqrt(time).var() / 50])
    assert_allclose(found.least_favorable, np.sqrt(found.time) - found.estimate, atol=1e-14)


def test_a_quantile_takes_the_first_crossing_of_a_limit_that_rises_again():
    """R's print.survfit gives these limits for the leukaemia trial `aml`."""
    time = [9, 13, 13, 18, 23, 28, 31, 34, 45, 48, 161, 5, 5, 8, 8, 12, 16, 23, 27, 30, 33, 43, 45]
    event = [i not in (2, 5, 8, 10, 16) for i in range(23)]
    found = ps.survival_quantile(time, event)
    assert (found.estimate, found.lower, found.upper) == (27, 18, 45)
