"""The Kaplan-Meier table as an object: labels, merging, pickles, reports and the plot."""

import base64
import datetime
import decimal
import itertools
import pickle
import re
import struct
import sys
import textwrap
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import polars_pystats
import pystats as ps
from support import strategies

FIRST_PICKLE = (
    "gASVWwEAAAAAAACMB3B5c3RhdHOUjAtLYXBsYW5NZWllcpSTlCmBlH2UKIwGZm9ybWF0lEsBjAZjdXJ2ZXOUjAhidW"
    "lsdGluc5SMCWJ5dGVhcnJheZSTlEOoTEtDVVJWRVMBAAAAAAAAAAEAAAAAAAAAAQAAAAAAAAACAAAAAAAAAAIAAAAA"
    "AAAAAAAAAAAAAAAAAAAAAAAAAAEAAAAAAAAAAAAAAAAAAEAAAAAAAADwPwAAAAAAAPA/AAAAAAAAAAAAAAAAAAAAAA"
    "IAAAAAAAAAAQAAAAAAAAAAAAAAAADwPwAAAAAAAPA/AAAAAAAAAAAAAAAAAAAAAF/b45QAAAAAlIWUUpSMBXNoYXBl"
    "lCmMBmxhYmVsc5RdlCiMAWKUjAFhlGWMCmNhdGVnb3JpZXOUXZQoaBCMAXqUaBFljAVsZXZlbJRHP+zMzMzMzM2MCX"
    "RyYW5zZm9ybZSMBWxvZ2l0lHViLg=="
)
TIME = [1, 2, 2, 4, 6, 2, 3, 5, 6, 8]
EVENT = [1, 1, 0, 1, 0, 1, 0, 1, 1, 0]
ARM = ["placebo"] * 5 + ["drug"] * 5
LONG = 'the "µ" arm\\ 😀\t' + "x" * 80
DAYS = [datetime.date(2020, 1, 2), datetime.date(2020, 1, 1)]


def ordered(first, second):
    return pa.DictionaryArray.from_arrays([2] * 5 + [0] * 5, [second, None, first], ordered=True)


def arms(first, second):
    return [first] * 5 + [second] * 5


# In each, the last five rows are the arm that comes first.
PLAIN_LABELS = [
    ARM,
    np.array(ARM),
    pd.Series(ARM),
    pd.Series(ARM, dtype="string[pyarrow]"),
    pd.Categorical(arms("a", "b"), ["unused", "b", "a"]),
    pd.Series(arms(1, 2), dtype=pd.CategoricalDtype([2, 1])),
    pd.Series(arms(2, 1), dtype="Int8"),
    np.array(arms(True, False)),
    np.array(arms(2**64 - 1, 2**64 - 2), np.uint64),
    np.array(arms(2**62 + 1, 2**62)),
    np.array(arms(*DAYS), "M8[ns]"),
]
ARROW_LABELS = [
    pl.Series(arms(LONG + "y", LONG)),
    pl.Series(arms("é", "")),
    pl.Series(ARM, dtype=pl.Categorical),
    pl.Series(arms("a", "b"), dtype=pl.Enum(["unused", "b", "a"])),
    pl.Series(arms(True, False)),
    pl.Series(arms(2**62 + 1, 2**62)),
    *(pl.Series(arms(100, 3), dtype=kind) for kind in (pl.Int8, pl.UInt16, pl.Int32, pl.Float32)),
    pl.Series(arms(decimal.Decimal("0.5"), decimal.Decimal("-0.5"))),
    pl.Series(arms(*DAYS)),
]


@pytest.mark.parametrize("labels", PLAIN_LABELS + ARROW_LABELS)
def test_labels_of_any_type(labels):
    found = ps.rmst_test(TIME, EVENT, labels)
    assert found.estimate == ps.rmst_test(TIME, EVENT, arms(1, 0)).estimate < 0
    second, first = list(labels)[::5]
    assert list(found.arms.group) == [first, second]
    assert ps.rmst_test(TIME, EVENT, labels, reference=second).estimate == -found.estimate
    km = ps.kaplan_meier(TIME, EVENT, group=labels)
    assert list(pickle.loads(pickle.dumps(km + km)).groups) == list(found.arms.group)


@pytest.mark.parametrize("labels", ARROW_LABELS)
def test_labels_in_polars(labels):
    frame = pl.DataFrame({"time": TIME, "event": EVENT, "arm": labels})
    for reference, other in [(None, labels[0]), (labels[0], labels[5])]:
        if not isinstance(reference, datetime.date | decimal.Decimal):
            test = polars_pystats.rmst_test("time", "event", "arm", reference=reference)
            found = frame.select(test).item()
            assert found["estimate"] == ps.rmst_test(*frame, reference=reference).estimate
            assert found["arms"][1]["group"] == other


@pytest.mark.parametrize("pair", [(1, 2), (0.5, 1.5)])
def test_ordered_dictionaries_of_numbers_keep_their_order(pair):
    labels = ordered(*pair)
    assert list(ps.kaplan_meier(TIME, EVENT, group=labels).groups) == list(pair[::-1])
    assert ps.rmst_test(TIME, EVENT, labels, reference=pair[0]).estimate > 0


def test_many_labels_in_chunks_with_their_own_dictionaries():
    rng = np.random.default_rng(0)
    labels = [f"site {number}" * (1 + number % 3) for number in rng.integers(0, 300, 2000)]
    time, event = rng.random(2000), rng.random(2000) < 0.5
    chunks = [pa.array(labels[:900]).dictionary_encode(), pa.array(labels).dictionary_encode()]
    arrow = pa.chunked_array([chunks[0], chunks[1][900:910], chunks[1][910:]])
    assert ps.kaplan_meier(time, event, group=arrow) == ps.kaplan_meier(time, event, group=labels)


def test_a_missing_label_skips_its_row_and_nan_follows_the_policy():
    wanted = ps.logrank(TIME[1:], EVENT[1:], ARM[1:])
    for labels in (
        [pd.NA, *ARM[1:]],
        np.ma.array(ARM, mask=np.arange(10) == 0),
        pd.Series([np.nan, *ARM[1:]]),
    ):
        assert ps.logrank(TIME, EVENT, labels) == wanted
    assert ps.logrank(TIME, EVENT, [np.nan, *ARM[1:]], nan_policy="omit") == wanted
    with pytest.raises(ValueError, match="group has NaN at row 0"):
        ps.logrank(TIME, EVENT, [np.nan, *ARM[1:]])


@given(seed=strategies.seeds)
def test_merged_parts_equal_the_whole(seed):
    rng = np.random.default_rng(seed)
    rows = pd.DataFrame({"time": rng.integers(3, 12, 30), "event": rng.integers(0, 2, 30)})
    if rng.random() < 0.5:
        rows["weights"] = rng.integers(0, 9, 30) / 4
    if rng.random() < 0.5:
        rows["entry"] = rng.integers(0, 9, 30) % rows["time"]
    kind = rng.choice(["no groups", "text", "own categories", "shared categories"])
    if kind != "no groups":
        order = pd.CategoricalDtype(list("dbca")) if kind == "shared categories" else object
        rows["group"] = pd.Series(rng.choice(list("abcd"), 30), dtype=order)
    cuts = [0, *np.sort(rng.integers(0, 31, 6)), 30, 30]
    parts = [rows[start:end] for start, end in itertools.pairwise(cuts)]
    if kind == "own categories":
        parts = [part.astype({"group": "category"}) for part in parts]
    tables = [pickle.loads(pickle.dumps(ps.kaplan_meier(**part))) for part in parts]
    whole = ps.kaplan_meier(**rows)
    assert sum(tables) == sum(tables[:3]) + sum(tables[:2:-1]) == whole
    assert sum(tables).rmst(9, extend=True) == whole.rmst(9, extend=True)


def test_merged_categories_keep_both_orders_if_they_can():
    def table(*order):
        return ps.kaplan_meier(
            [1] * len(order), [1] * len(order), group=pd.Categorical(order, order)
        )

    assert list((table("mid", "high") + table("low", "mid")).groups) == ["low", "mid", "high"]
    assert list((table("c", "a", "b") + table("b", "c")).groups) == ["a", "b", "c"]
    assert list((ps.kaplan_meier([], [], group=[]) + table("b", "a")).groups) == ["b", "a"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"group": [1] * 10}, "has groups and the other has none"),
        ({"level": 0.9}, "fit both alike"),
        ({"time": np.array(TIME, "m8[D]")}, "durations"),
        ({"time": np.array([TIME, TIME]).T}, "same shape"),
    ],
)
def test_tables_that_differ_in_kind_are_not_merged(arguments, words):
    with pytest.raises(ValueError, match=words):
        ps.kaplan_meier(TIME, EVENT) + ps.kaplan_meier(**{"time": TIME, "event": EVENT} | arguments)


def test_fractional_weights_are_remembered_through_merging_and_storing():
    whole, part = (ps.kaplan_meier(TIME, EVENT, group=ARM, weights=[w] * 10) for w in (1, 0.5))
    for km in (whole + part, pickle.loads(pickle.dumps(part + whole))):
        with pytest.raises(ValueError, match="fractional weights"):
            km.logrank()


def test_the_first_pickles_still_open():
    km = pickle.loads(base64.b64decode(FIRST_PICKLE))
    assert (km.level, km.transform, list(km.group)) == (0.9, "logit", ["b", "a"])
    assert (list(km.time), list(km.survival), list(km.at_risk)) == ([2, 1], [0.5, 0], [2, 1])


@pytest.mark.parametrize("n", [3, 500])
def test_stored_curves_are_as_the_manual_says(n):
    time = np.arange(1.0, n + 1)
    body = b"LKCURVES" + struct.pack("<8q", 1, 1, 1, 1, n, 0, -4, n)
    body += np.array([time, time % 2, 1 - time % 2, n - time], "<f8").tobytes()
    stored = ps.kaplan_meier(time, time % 2, group=np.full(n, -4)).__getstate__()["curves"]
    assert stored == body + struct.pack("<Q", zlib.crc32(body))


def test_trials_without_rows_take_bytes_as_they_take_memory():
    km = ps.kaplan_meier(np.ones((0, 40)), [])
    assert pickle.loads(pickle.dumps(km)).rmst().estimate.shape == (40,)
    body = b"LKCURVES" + struct.pack("<5q", 1, 0, 2**40, 0, 0)
    state = km.__getstate__() | {"curves": body + struct.pack("<Q", zlib.crc32(body))}
    with pytest.raises(ValueError, match="cut short or damaged"):
        object.__new__(ps.KaplanMeier).__setstate__(state)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": 2}, "upgrade"),
        ({"labels": ["a"]}, "damaged"),
        ({"curves": b"x"}, "not a Kaplan"),
    ],
)
def test_a_pickle_that_cannot_be_read_says_so(change, words):
    state = ps.kaplan_meier(TIME, EVENT, group=ARM).__getstate__()
    with pytest.raises(ValueError, match=words):
        object.__new__(ps.KaplanMeier).__setstate__(state | change)


def test_methods_equal_functions_group_by_group():
    km = ps.kaplan_meier(TIME, EVENT, group=ARM)
    calls = [
        ("survival_at", (3,), {"method": "el", "level": 0.8}),
        ("survival_quantile", (0.3,), {"transform": "logit"}),
        ("km_integral", (np.sqrt,), {"null": 2, "variance": "sas"}),
        ("hazard_integral", (np.sqrt,), {"level": 0.5}),
        ("rmst", (7,), {"extend": True, "null": 4, "calibration": "normal"}),
    ]
    for name, arguments, options in calls:
        both = getattr(km, name)(*arguments, **options)
        assert pickle.loads(pickle.dumps(both)) == both
        for index, rows in enumerate([slice(5, 10), slice(5)]):
            alone = getattr(ps, name)(TIME[rows], EVENT[rows], *arguments, **options)
            for field, value in alone.to_dict().items():
                if field != "level":
                    np.testing.assert_equal(getattr(both, field)[index], value)
    assert km.km_covariance(np.sqrt, np.exp)[1] == ps.km_covariance(
        TIME[:5], EVENT[:5], np.sqrt, np.exp
    )
    assert km.rmst_test(5, contrast="ratio") == ps.rmst_test(TIME, EVENT, ARM, 5, contrast="ratio")
    assert km.logrank(rho=1) == ps.logrank(TIME, EVENT, ARM, rho=1) != km.logrank()
    assert pl.DataFrame(km.to_dict()).shape == pd.DataFrame(km.to_dict()).shape == (len(km), 10)


def test_a_comparison_prints_as_a_report():
    found = ps.rmst_test(TIME, EVENT, ARM, 6, method="wald", reference="placebo")
    assert str(found) == textwrap.dedent("""\
        Restricted mean survival time, to tau = 6
        Wald, normal calibration

        arm      n  events   RMST     se          95% CI
        -------  -  ------  -----  -----  --------------
        placebo  5       3  3.600  0.888  1.860 to 5.340
        drug     5       3  4.933  0.691  3.579 to 6.288

        contrast        difference     se           95% CI  statistic       p
        --------------  ----------  -----  ---------------  ---------  ------
        drug - placebo       1.333  1.125  -0.872 to 3.538      1.185  0.2359

        Note: there are too few events to trust this method, whose p-values may be too
        small and intervals too narrow.""")


def test_the_manual_shows_what_is_printed(capsys):
    page = (Path(__file__).parents[2] / "docs" / "survival.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", page, re.DOTALL)
    assert len(examples) == 2
    namespace = {}
    for code, shown in examples:
        exec(code, namespace)
        assert capsys.readouterr().out == shown


def test_every_result_prints_whatever_it_holds():
    many = np.tile(TIME, (30, 1)).T
    for time, event, arm in [
        (TIME, EVENT, ARM),
        (many, EVENT, ARM),
        (TIME, [0] * 10, ARM),
        ([], [], []),
    ]:
        km = ps.kaplan_meier(time, event, group=arm)
        results = [km, km.survival_at(7), km.survival_quantile(), km.km_integral(np.exp, null=1)]
        results += [
            km.rmst(level=None),
            km.rmst_test(method="permutation", n_resamples=9),
            km.logrank(),
        ]
        for result in results:
            assert "--" in str(result)
            assert ("rows]" in str(result)) == (time is many)
    assert "NaN" in str(ps.rmst(pa.nulls(2), [1, 1]))
    assert "1.600e-20" in str(ps.km_integral([1, 2], [1, 1], lambda t: t * 1.6e-20 / 1.5))


def test_the_plot_shows_curves_marks_areas_and_numbers_at_risk():
    km = ps.kaplan_meier(TIME, EVENT, group=ARM, entry=[0] * 8 + [4.5, 4.5])
    ax = km.plot(Figure().subplots(), tau=5)
    drug, marks = ax.lines[:2]
    assert_allclose(drug.get_data(), [[0, 2, 3, 5, 6, 8], [1, 2 / 3, 2 / 3, 4 / 9, 2 / 9, 2 / 9]])
    assert list(marks.get_xdata()) == [3, 8]
    x, y = ax.collections[2].get_paths()[0].vertices.T
    assert_allclose(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2, km.rmst(5).estimate[0])
    assert [t.get_text() for t in ax.get_legend().texts] == [
        "drug: RMST 4.000",
        "placebo: RMST 3.300",
    ]
    # At 4 one is at risk: two enter before the table's next row, at 5.
    texts = " ".join(text.get_text() for text in ax.texts)
    assert "At risk drug 3 3 3 2 1 3 2 1 1 placebo 5 5 4 2 2 1 1 0 0" in texts


def test_a_long_curve_is_thinned_for_the_plot():
    time = np.random.default_rng(0).exponential(size=50_000)
    km = ps.kaplan_meier(time, time < 5)
    (line,) = km.plot(Figure().subplots(), band=False, censored=False, at_risk=False).lines
    x, y = line.get_data()
    assert len(x) < 8002
    assert_allclose(np.interp(km.time, x, y), km.survival, atol=1e-3)


def test_what_the_plot_needs(monkeypatch):
    with pytest.raises(ValueError, match="plot one trial"):
        ps.kaplan_meier(np.ones((3, 2)), [1, 1, 1]).plot()
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"pystats-kernels\[plot\]"):
        ps.kaplan_meier(TIME, EVENT).plot()
