"""Labels as people hold them, and the results that come back for them."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps

X = [1.0, 10, 4, 20, 7, 99]
nan = np.nan
DAYS = np.array(["2024-03", "2024-01", "2024-03", "2024-01", "2024-03", "NaT"], "M8[D]")
LABELS = {
    "list": (["b", "a", "b", "a", "b", None], ["a", "b"]),
    "list with NaN": (["b", "a", "b", "a", "b", nan], ["a", "b"]),
    "tuples": ([(2, 1), (1, 5), (2, 1), (1, 5), (2, 1), None], [(1, 5), (2, 1)]),
    "floats": (np.array([0.0, -1.5, -0.0, -1.5, 0, nan]), [-1.5, 0]),
    "extreme": ([2**63 - 1, -(2**63), 2**63 - 1, -(2**63), 2**63 - 1, None], [-(2**63), 2**63 - 1]),
    "masked": (np.ma.masked_equal(np.array([9, 5, 9, 5, 9, 0], "u1"), 0), [5, 9]),
    "masked text": (np.ma.masked_equal([*"babab", ""], ""), ["a", "b"]),
    "dates": (DAYS, [DAYS[1], DAYS[0]]),
    "pandas text": (pd.Series([*"babab", None]), ["a", "b"]),
    "pandas nullable": (pd.Series([True, False, True, False, True, None], dtype="boolean"), [0, 1]),
    "pandas ordered": (pd.Categorical([*"ababa", None], ["z", "b", "a"]), ["b", "a"]),
    "pandas zoned": (
        pd.DatetimeIndex(DAYS, tz="Asia/Tokyo"),
        pd.DatetimeIndex(DAYS[[1, 0]], tz="Asia/Tokyo").tolist(),
    ),
    "polars text": (pl.Series([*"babab", None]), ["a", "b"]),
    "polars enum": (pl.Series([*"ababa", None], dtype=pl.Enum(["z", "b", "a"])), ["b", "a"]),
    "arrow chunks": (pa.chunked_array([[7, 3, 7], [3, 7, None]]), [3, 7]),
    "two keys": ([np.array([*"bababa"]), [1, 2, 1, 2, 1, None]], [("a", 2), ("b", 1)]),
    "frame": (pd.DataFrame({"k": 0, "j": [2, 1, 2, 1, 2, nan]}), [(0, 1), (0, 2)]),
    "polars frame": (pl.DataFrame({"k": [0] * 6, "j": [2, 1, 2, 1, 2, None]}), [(0, 1), (0, 2)]),
}


@pytest.mark.parametrize("kind", LABELS)
def test_labels_of_any_kind_give_the_same_groups(kind):
    labels, wanted = LABELS[kind]
    groups = ps.Groups(labels)
    for group in (labels, groups, ps.Groups(groups), pickle.loads(pickle.dumps(groups))):
        assert list(ps.Groups(group).labels) == wanted
        assert_array_equal(ps.mean(X, group=group), [15, 4])
        assert_array_equal(ps.rolling_sum(X, 2, group=group), [nan, nan, 5, 30, 11, nan])
        assert list(ps.median(pd.Series(X), group=group).index) == list(pd.Index(groups.labels))


def test_pandas_results_equal_its_groupby():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(300, 3)), rng.permutation(300), [*"xyz"]).mask(
        rng.random((300, 3)) < 0.1
    )
    site = pd.Series(pd.Categorical(rng.choice([*"ns"], 300), [*"sen"]), frame.index, name="site")
    year = pd.Series(rng.integers(2020, 2024, 300), frame.index, name="year")
    for keys in (site, year, [site, year]):
        theirs = frame.groupby(keys, observed=True)
        pd.testing.assert_frame_equal(ps.std(frame, group=keys), theirs.std())
        pd.testing.assert_frame_equal(ps.std(frame.T, group=keys, axis=1), theirs.std().T)
        pd.testing.assert_series_equal(ps.median(frame.x, group=keys), theirs.x.median())
        rolled = theirs.transform(lambda column: column.rolling(4).mean())
        pd.testing.assert_frame_equal(ps.rolling_mean(frame, 4, group=keys), rolled)
        quartiles = ps.quantile(frame.x, [0.25, 0.75], group=keys)
        assert quartiles.index.equals(theirs.x.median().index)
        assert_allclose(quartiles, theirs.x.quantile([0.25, 0.75]).unstack())


@pytest.mark.parametrize("make", [pl.Series, pa.array, lambda x: pa.chunked_array([x[:2], x[2:]])])
def test_arrow_results_have_nulls(make):
    x, group = make([1.0, None, nan, 4, 6, 8]), [0, 1, 2, 3, 3, None]
    found = ps.mean(x, group=group)
    assert type(found) is type(x)
    assert str(pl.Series(found).to_list()) == "[1.0, None, nan, 5.0]"
    sums = pl.Series(ps.rolling_sum(x, 2, group=group, dtype="float32"))
    assert (sums.dtype, sums.to_list()) == (pl.Float32, [None] * 4 + [10, None])
    for function in (
        lambda *a, **k: ps.hampel(*a, 3, **k),
        lambda *a, **k: ps.rolling_summary(*a, 2, **k),
    ):
        assert pl.Series(function(x, group=[0] * 6)).equals(pl.Series(function(x)))


def test_a_table_is_grouped_column_by_column():
    found = ps.mean(pl.DataFrame({"a": [1, 2, 3], "b": [2.0, None, 4]}), group=[*"xyx"])
    assert found.to_dict(as_series=False) == {"a": [2, 2], "b": [3, None]}


def test_a_map_of_regions_groups_two_axes():
    cube, regions = np.arange(12.0).reshape(2, 2, 3), np.array([[0, 0, 1], [1, 1, nan]])
    assert_array_equal(ps.mean(cube, axis=(1, 2), group=regions), [[0.5, 3], [6.5, 9]])


@pytest.mark.parametrize("labels", ["distinct", "sparse", "one"])
def test_many_groups_and_one(labels):
    rng = np.random.default_rng(1)
    x = rng.normal(size=200_000)
    group = rng.permutation(len(x)) * {"distinct": 1, "sparse": 10**9, "one": 0}[labels]
    alone = labels != "one"
    assert_allclose(ps.mean(x, group=group), x[np.argsort(group)] if alone else [x.mean()], 1e-11)
    assert_array_equal(ps.median(x, group=group), x[np.argsort(group)] if alone else np.median(x))
    assert_array_equal(
        ps.rolling_max(x, None, group=group), x if alone else np.maximum.accumulate(x)
    )


def test_no_rows_and_no_labels():
    assert ps.mean([], group=[]).shape == (0,)
    assert ps.mean(np.ones((2, 9)), group=[nan, nan]).shape == (0, 9)
    assert np.isnan(ps.rolling_sum([1, 2], 1, group=[None, None])).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"group": [0, 1]}, "group has 2 rows but x has 3"),
        ({"group": "site"}, "pass the column itself"),
        ({"group": [1, "a", 2]}, "int and str, which have no order"),
        ({"group": [[0, 1, 2], [0, 1]]}, "give all one length"),
        ({"group": np.zeros((3, 2))}, "several keys as a list of columns"),
        ({"group": pd.Series([0, 0, 1], [2, 1, 0])}, "different indexes"),
        ({"group": [0, 0, 1], "by": [1, 2, 3], "at": [2]}, "leave at out"),
        ({"group": [1, 0, 0], "weights": [1, 1, -1]}, "weights has -1 at row 2;"),
        ({"group": [1, 0, 0], "by": [np.inf, 1, 2]}, "by has inf at row 0;"),
    ],
)
def test_bad_groups_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        ps.rolling_mean(pd.Series([1.0, 2, 3]), 2, **arguments)


def test_one_pass_refuses_what_the_driver_does():
    x, group, weights = np.arange(100.0), np.arange(100) % 3, np.ones(100)
    for bad in (-1, np.inf, nan):
        weights[50] = bad
        x[50] = nan
        with pytest.raises(ValueError, match=r"weights has \S+ at row 50;"):
            ps.mean(pd.Series(x), weights=weights, group=group)
    with pytest.raises(ValueError, match="x has NaN at row 50 and"):
        ps.var(x, group=group, nan_policy="raise")


def test_rows_without_a_label_are_missing_in_a_long_column():
    labels = np.arange(100_000.0) // 100
    labels[::777] = nan
    out = ps.rolling_sum(np.ones(len(labels)), 1, group=labels, out=np.zeros(len(labels)))
    assert_array_equal(out, np.where(np.isnan(labels), nan, 1))
