"""Survival functions in use: many trials, durations, refusals, and data that say little."""

import datetime
import re
import threading

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_equal

import polars_pystats
import pystats as ps
from frontends import Refused
from frontends.survival import everywhere, flat

TRIAL = {
    "time": [1, 2, 2, 4, 6, 2, 3, 5, 6, 8],
    "event": [1, 1, 0, 1, 0, 1, 0, 1, 1, 0],
    "group": ["a"] * 5 + ["b"] * 5,
}
TIME, EVENT, ARM = TRIAL.values()
CALLS = {
    "survival_at": {"t": 0.4, "method": "el"},
    "survival_quantile": {},
    "km_integral": {"g": lambda t: t * t, "null": 0.3},
    "km_covariance": {"g": lambda t: t * t, "h": lambda t: t <= 0.5},
    "hazard_integral": {"g": lambda t: t},
    "rmst": {"null": 0.4},
    "rmst_test": {"reference": "b"},
    "logrank": {"rho": 1},
}


def simulate(name, *shape):
    """Return the inputs of a function, for trials along the last axis."""
    rng = np.random.default_rng(0)
    inputs = {"time": rng.random(shape), "event": rng.random(shape) < 0.7}
    arm = rng.permuted(np.broadcast_to(np.arange(shape[-1]) % 2, shape), axis=-1)
    return inputs | (
        {"group": np.array(["a", "b"])[arm]} if name in ("rmst_test", "logrank") else {}
    )


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize("order", "CF")
def test_trials_along_an_axis_equal_one_call_each(name, order):
    inputs = simulate(name, 2, 3, 20)
    moved = {n: np.asarray(column.swapaxes(1, 2), order=order) for n, column in inputs.items()}
    together = flat(getattr(ps, name)(**moved, **CALLS[name], axis=1))
    for trial in np.ndindex(2, 3):
        alone = flat(getattr(ps, name)(**{n: c[trial] for n, c in inputs.items()}, **CALLS[name]))
        for field in alone.keys() - {"level", "group"}:
            assert_equal(together[field][trial], alone[field])


@pytest.mark.parametrize("name", CALLS)
def test_lists_and_groups_equal_one_call_each(name):
    inputs = {n: column.tolist() for n, column in simulate(name, 40).items()}
    inputs["time"][3] = None
    spans = [slice(0, 14), slice(0, 0), None, slice(14, 40)]
    lists = pl.DataFrame({n: [span and c[span] for span in spans] for n, c in inputs.items()})
    others = {n: n for n in inputs if n != "time"} | CALLS[name]
    found = getattr(ps, name)(**lists.to_dict(), **CALLS[name]).to_list()
    per_list = lists.select(getattr(pl.col("time").stats.per_list, name)(**others))
    assert_equal(per_list["time"].to_list(), found)
    rows = pl.DataFrame(inputs).with_columns(trial=pl.int_range(40) >= 14)
    for stats in (pl.col("time").stats, pl.col("time").stats.per_group):
        grouped = rows.group_by("trial").agg(getattr(stats, name)(**others)).sort("trial")
        assert_equal(grouped["time"].to_list(), found[::3])
    for span, result in zip(spans, map(flat, found), strict=True):
        own = {n: column[span or slice(0)] for n, column in inputs.items()}
        if not own["time"]:
            assert result.get("estimate", result.get("pvalue", result.get(""))) is None
            continue
        alone = flat(getattr(ps, name)(**own, **CALLS[name]))
        assert list(alone) == list(result)
        for field, value in alone.items():
            assert_equal(np.asarray(result[field]).tolist(), np.asarray(value).tolist())


def test_a_table_of_many_trials():
    lists = {n: pa.array([column[:7], [], column[3:]]) for n, column in TRIAL.items()}
    km = ps.kaplan_meier(**lists)
    last = ps.kaplan_meier(**{n: column[3:] for n, column in TRIAL.items()})
    assert_equal(km.survival[km.trial == 2], last.survival)
    assert_equal(km.rmst_test().arms.group, [["a", "b"], [None, None], ["a", "b"]])
    expression = pl.col("time").stats.per_list.kaplan_meier("event", group="group")
    tables = pl.DataFrame(lists).select(expression)["time"]
    assert_equal(flat(tables[2].to_list()), {n: list(c) for n, c in last.to_dict().items()})


def test_each_trial_may_have_its_own_labels():
    frame = pl.DataFrame({n: column * 2 for n, column in TRIAL.items()}).with_columns(
        trial=pl.int_range(20) // 10, group=pl.int_range(20) // 5, site=pl.int_range(20) % 2
    )
    test = polars_pystats.logrank("time", "event", "group", strata="site")
    found = frame.group_by("trial").agg(test).sort("trial").unnest("time")
    assert found["group"].to_list() == [[0, 1], [2, 3]]
    assert (
        found["expected"].to_list() == [list(ps.logrank(**TRIAL, strata=[0, 1] * 5).expected)] * 2
    )


def test_one_column_may_serve_every_trial():
    wanted = ps.rmst_test(**TRIAL).pvalue
    for times in (pl.Series([TIME, TIME]), pa.array([TIME, TIME])):
        assert pl.Series(ps.rmst_test(times, EVENT, ARM)).struct["pvalue"].to_list() == [wanted] * 2
    km = ps.kaplan_meier(pa.array([TIME, TIME]), pa.array([EVENT]), group=ARM)
    assert list(km.rmst_test().pvalue) == [wanted] * 2
    frames = [pd.DataFrame({"u": column, "v": column}) for column in (TIME, ARM)]
    found = ps.rmst_test(frames[0], pd.Series(EVENT), frames[1])
    assert found.pvalue.to_dict() == {"u": wanted, "v": wanted}
    assert ps.rmst(frames[0], [[e, e] for e in EVENT], axis=None) == ps.rmst(TIME * 2, EVENT * 2)


def test_results_do_not_depend_on_the_threads():
    many, long = simulate("logrank", 600, 40), simulate("logrank", 200_000)

    def run(threads):
        ps.set_threads(threads)
        return ps.rmst_test(**many, axis=1), ps.logrank(**many, axis=1), ps.kaplan_meier(**long)

    try:
        assert run(1) == run(2) == run(5)
    finally:
        ps.set_threads(0)


@pytest.mark.parametrize("name", ["time", "event", "group", "weights", "entry"])
def test_rows_that_change_during_a_call_give_a_result_or_a_refusal(name):
    n = 30_000
    rows = simulate("", n) | {"group": np.arange(n) % 2}
    rows["event"] = rows["event"].astype(float)
    rows |= {name: np.full(n, {"weights": 1.0, "entry": 0.0}[name])} if name not in rows else {}
    good, done, causes = rows[name].copy(), threading.Event(), set()

    def overwrite():
        while not done.is_set():
            for bad in (0, 7) if name == "group" else (np.nan, -1, np.inf):
                rows[name][-500:] = bad
                rows[name][:] = good

    writer = threading.Thread(target=overwrite)
    writer.start()
    try:
        for _ in range(60):
            try:
                km = ps.kaplan_meier(**rows)
            except ValueError as refusal:
                causes.add(" ".join(str(refusal).split()[:3:2]))
            else:
                assert (km + km).logrank().n.sum() == 2 * n
    finally:
        done.set()
        writer.join()
    assert all(cause.startswith((name, "the changed")) for cause in causes)


def test_durations_are_read_as_days():
    hours = np.array([*TIME, "NaT"], "m8[h]") * 12
    wanted = ps.rmst(np.array(TIME) / 2, EVENT, 2.5, entry=np.full(10, 0.25))
    entry = np.full(11, 6 * 60, "m8[m]")
    for time in (hours, pd.Series(hours), pl.Series(hours.astype("m8[ms]"))):
        for tau in (2.5, "2d12h", datetime.timedelta(hours=60), np.timedelta64(60, "h")):
            assert ps.rmst(time, [*EVENT, 1], tau, entry=entry) == wanted
    frame = pl.DataFrame({"time": hours.astype("m8[us]"), "event": [*EVENT, 1]})
    found = frame.select(polars_pystats.survival_at("time", "event", "36h")).item()
    assert found["estimate"] == ps.survival_at(TIME, EVENT, 3).estimate
    mean = ps.km_integral(*frame.select(pl.all().implode()), lambda t: t)[0]["estimate"]
    assert_allclose(mean, ps.rmst(TIME, EVENT).estimate / 2)


REFUSALS = [
    ({"time": [1, -2, *TIME[2:]]}, "time has -2 at row 1; times must be >= 0"),
    ({"time": [np.inf, *TIME[1:]]}, "time has inf at row 0; times must be finite"),
    ({"time": [np.nan, *TIME[1:]]}, "time has NaN at row 0 and nan_policy is 'raise'"),
    ({"event": [e + 1 for e in EVENT]}, "the values 1, 2 .* such as event == 2"),
    ({"event": [2, *EVENT[1:]]}, "the values 0, 1, 2 .* event == 2 .* competing risks"),
    ({"event": [np.nan, *EVENT[1:]]}, "event has NaN at row 0"),
    ({"event": [0.5, *range(9)]}, r"the values 0, 0.5, 1, 2, 3, \.\.\. "),
    ({"group": ["a"] * 5 + [None] * 5}, "only the arm a, so the other arm is empty"),
    ({"weights": [0] * 5 + [1] * 5}, "only the arm b, so the other arm is empty"),
    ({"weights": [-1] + [1] * 9}, "weights has -1 at row 0"),
    ({"entry": [1] * 10}, "entry has 1 at row 0; that is not before the row's time"),
    ({"tau": 7}, "tau is 7, past .* of arm a.* at most 6, or extend=True"),
    ({"tau": 0}, "tau is 0; use a finite time > 0"),
    ({"tau": "5d"}, "tau is a duration, but time holds numbers"),
    ({"tau": "1y"}, "tau '1y' is in calendar units"),
    ({"reference": "c"}, "reference is 'c', but the arms are a, b; name one"),
    ({"reference": ["a"]}, "use the label of one arm"),
    ({"level": 95}, "level is 95; use a probability"),
    ({"null": np.inf}, "null is inf"),
    ({"method": "exact"}, "'wald', 'el'.* 'permutation'"),
    ({"contrast": "ratio", "null": 0}, "a ratio is positive"),
    ({"n_resamples": 10**8}, "use 1 to 10000000"),
    ({"method": "permutation", "calibration": "t"}, "calibrates itself"),
    ({"method": "permutation", "weights": [0.5] * 10}, "fractional weights; use method='el'"),
    ({"method": "permutation", "entry": [0] * 9 + [3]}, "delayed entry; use method='el'"),
    ({"method": "permutation", "weights": [2e6] * 10}, "at most 10000000 subjects"),
]


@pytest.mark.parametrize(("change", "words"), REFUSALS)
def test_every_frontend_says_what_is_wrong(change, words):
    # The typed C functions know arms by number, and take no text.
    has_text = re.search(r"arms?\b|tau.* (duration|calendar)|^'wald'", words)
    for label, call in everywhere("rmst_test", **TRIAL | change):
        if has_text and label.startswith("through_c"):
            continue
        with pytest.raises(Refused, match=words):
            call()


FRAME = pl.DataFrame(TRIAL)
STATS = pl.col("time").stats
LISTS = pa.array([TIME, TIME])
CALLS_REFUSED = {
    "values 'alive', 'dead'.* event == 'dead'": lambda: ps.rmst([1, 2], ["dead", "alive"]),
    "values 'no', 'yes'": lambda: ps.rmst([1, 2], pl.Series(["yes", "no"])),
    "event holds text.* event == 'dead'": lambda: FRAME.select(STATS.rmst("group")),
    "event is required": lambda: ps.rmst(TIME, None),
    "time holds dates; subtract": lambda: ps.rmst(np.array(TIME, "M8[D]"), EVENT),
    "time holds numbers but entry": lambda: ps.rmst(TIME, EVENT, entry=np.zeros(10, "m8[D]")),
    "weights holds dates, times": lambda: ps.rmst(TIME, EVENT, weights=np.ones(10, "m8[D]")),
    "event has 9 rows but time has 10": lambda: ps.rmst(TIME, EVENT[1:]),
    "different indexes": lambda: ps.rmst(pd.Series(TIME), pd.Series(EVENT)[::-1]),
    "-1 at row 2 of sample 1": lambda: ps.rmst([[1, 2, 3], [1, 2, -1]], [1, 1, 1], axis=1),
    "but time has 1 dimensions": lambda: ps.rmst(TIME, EVENT, axis=1),
    "use 'raise' or 'omit'": lambda: ps.rmst(TIME, EVENT, nan_policy="propagate"),
    "use 'wald' or 'el'": lambda: STATS.rmst("event", method="permutation"),
    "p is 0": lambda: STATS.survival_quantile("event", 0),
    "t is -1": lambda: STATS.survival_at("event", -1),
    "rho is -1": lambda: STATS.logrank("event", "group", rho=-1),
    "gamma is inf": lambda: STATS.logrank("event", "group", gamma=np.inf),
    "at most 255 bytes": lambda: STATS.rmst_test("event", "group", reference="x" * 256),
    "no groups to compare": lambda: ps.kaplan_meier(TIME, EVENT).logrank(),
    "more than 1000 labels": lambda: ps.logrank(np.ones(1001), np.ones(1001), np.arange(1001)),
    "counts whole subjects": lambda: ps.logrank(**TRIAL, weights=[0.5] * 10),
    "labels of int and str": lambda: ps.logrank([1, 2], [1, 1], [1, "a"]),
    "does not hold labels": lambda: ps.logrank([1, 2], [1, 1], [{1}, {2}]),
    "join several columns": lambda: FRAME.select(STATS.logrank("event", pl.struct("group"))),
    "more than 15 digits": lambda: ps.logrank([1], [1], pl.Series([2**70], dtype=pl.Int128)),
    "the arms in sample 1 are a, b": lambda: ps.rmst_test(
        [1, 2], [1, 1], np.array([["a", "c"], ["a", "b"]]), reference="c", axis=1
    ),
    "g is not callable": lambda: ps.km_integral(TIME, EVENT, TIME),
    "one value for each": lambda: ps.km_integral(TIME, EVENT, np.max),
    "h is inf at time 8": lambda: ps.km_covariance(
        TIME, EVENT, np.exp, lambda t: np.where(t < 8, t, np.inf)
    ),
    "g is nan at time 1": lambda: ps.hazard_integral(
        TIME, EVENT, lambda t: np.ma.masked_less(t, 2)
    ),
    "function of the time alone": lambda: FRAME.select(STATS.km_integral("event", "event")),
    "turn an expression into one": lambda: STATS.km_integral("event", lambda t: 1),
    "event has 3 lists but time has 2": lambda: ps.kaplan_meier(LISTS, pa.array([EVENT] * 3)),
    "event is a list column but time is not": lambda: ps.rmst(TIME, LISTS),
    "time is a list column but event is not": lambda: ps.kaplan_meier(LISTS, np.ones((10, 2))),
}


@pytest.mark.parametrize("words", CALLS_REFUSED)
def test_other_refusals(words):
    with pytest.raises((ValueError, TypeError, pl.exceptions.ComputeError), match=words):
        CALLS_REFUSED[words]()


NAN = np.nan
QUIET = TRIAL | {"event": [*EVENT[:5], 0, 0, 0, 0, 0]}
SILENT = TRIAL | {"event": [0] * 10}
ONE = {"time": [1, 2, 3], "event": [1, 0, 0]}
# Ages at exit less ages at entry, of which four are 0.3.
ROUNDED = {
    "time": [50.4 - 50.1, 61.5 - 61.2, 70.6 - 70.3, 45.7 - 45.4, 1, 2],
    "event": [1, 1, 0, 1, 1, 1],
}
ACROSS_ARMS = {"time": [0.3, 1, 0.1 + 0.2, 2], "event": [1] * 4, "group": [0, 0, 1, 1]}
NOTES = [
    ("rmst_test", QUIET | {"null": 1}, {"estimate": 2.4, "se": 0.788**0.5}, "taken as exact"),
    (
        "rmst_test",
        QUIET | {"method": "el"},
        {"statistic": np.inf, "pvalue": 0},
        "do not take p = 0 for strong",
    ),
    (
        "rmst_test",
        QUIET | {"contrast": "rmtl_ratio", "method": "wald"},
        {"estimate": 0, "pvalue": NAN},
        "use contrast=",
    ),
    ("rmst_test", SILENT | {"method": "wald"}, {"estimate": 0, "pvalue": NAN}, "variance is 0"),
    ("rmst_test", SILENT, {"pvalue": 1, "lower": 0, "upper": 0}, "variance is 0"),
    ("rmst_test", SILENT | {"method": "permutation"}, {"pvalue": NAN}, "variance is 0"),
    ("logrank", SILENT, {"pvalue": NAN, "df": 0}, "nothing to compare"),
    ("rmst", ONE | {"variance": "sas"}, {"se": NAN}, "more than one event"),
    ("rmst", ONE | {"weights": [0.3] * 3}, {"df": NAN, "lower": NAN}, "too few subjects"),
    ("survival_at", ONE | {"t": 3.5}, {"estimate": NAN}, "past the last time"),
    ("survival_at", ONE | {"event": [1, 0, 1], "t": 9}, {"estimate": 0, "se": NAN}, "reached 0"),
    ("survival_quantile", ONE, {"estimate": NAN}, "does not fall that far"),
    ("km_integral", ONE | {"g": lambda t: t}, {"estimate": 7 / 3}, "outlive follow-up"),
    ("survival_at", ROUNDED | {"t": 0.5}, {"estimate": 4 / 9}, "only by rounding"),
    ("survival_at", ONE | {"time": [0.1 + 0.2, 1, 2], "t": 0.3}, {"estimate": 1}, "by rounding"),
    ("survival_quantile", ROUNDED, {"estimate": 0.3}, "only by rounding"),
    ("rmst", ROUNDED | {"weights": [0.5] * 6}, {"tau": 2}, "few events.*weight_kind.*rounding"),
    ("logrank", ACROSS_ARMS, {"df": 1}, "only by rounding"),
    ("logrank", ACROSS_ARMS | {"rho": 1}, {"df": 1}, "only by rounding"),
]


@pytest.mark.parametrize(("name", "arguments", "wanted", "words"), NOTES)
def test_data_that_say_little_give_an_answer_or_a_reason(name, arguments, wanted, words):
    for label, call in everywhere(name, **arguments):
        found = call()
        assert_allclose([found[field] for field in wanted], list(wanted.values()), err_msg=label)
        assert re.search(words, found["note"]), label


def test_times_that_are_merely_close_get_no_note():
    rng = np.random.default_rng(0)
    for times in (
        rng.exponential(size=(500, 300)),
        rng.pareto(0.5, (4, 50_000)),
        1e9 + rng.integers(0, 50, (20, 300)),
    ):
        km = ps.kaplan_meier(times, times > 0, group=np.arange(times.shape[1]) % 2, axis=1)
        assert km.note is None
        assert not any(km.logrank().note)
