"""Many samples in one call, and results in the container that came in."""

import dataclasses
import inspect
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from support.calls import NAMES, call, columns, numbers

# These have rows of their own for each sample, so the survival tests cover them.
BY_AXIS = [n for n in NAMES if "axis" in inspect.signature(getattr(ps, n)).parameters]
BY_AXIS = [
    n for n in BY_AXIS if n not in ("kaplan_meier", "cumulative_incidence", "rmst_regression")
]


def leading(result):
    return next(iter(result.to_dict().values())) if dataclasses.is_dataclass(result) else result


@pytest.mark.parametrize("name", BY_AXIS)
def test_an_axis_is_a_loop_over_samples(name):
    samples = [columns(30, seed) for seed in range(18)]
    for optional in (False, True):
        each = np.array([leading(call(name, sample, optional)) for sample in samples])
        each = each.reshape(2, 9, *each.shape[1:])
        for axis in (0, 1, -1):
            wanted = np.moveaxis(each, 2, axis) if each.ndim == 3 else each
            for order in "CF":
                arrays = {
                    key: np.array([s[key] for s in samples]).reshape(2, 9, 30) for key in samples[0]
                }
                arrays = {
                    k: np.asarray(np.moveaxis(v, 2, axis), order=order) for k, v in arrays.items()
                }
                got = leading(call(name, arrays, optional, axis=axis))
                assert_allclose(got, wanted, rtol=1e-12, atol=1e-12)


@pytest.mark.parametrize("name", BY_AXIS)
def test_a_list_column_is_a_loop_over_samples(name):
    samples = [columns(n, n) for n in (30, 12, 45)]
    wanted = np.hstack([leading(call(name, sample)) for sample in samples])
    for kind in (pa.list_(pa.int32()), pa.large_list(pa.float64())):
        lists = {
            key: pa.array([[1], *(s[key] for s in samples)]).cast(kind)[1:] for key in samples[0]
        }
        got = call(name, lists)
        got = got.flatten() if isinstance(got, pa.LargeListArray) else got
        got = got.field(0) if isinstance(got, pa.StructArray) else leading(got)
        assert_allclose(numbers(got), wanted, rtol=1e-12, atol=1e-12)


@pytest.mark.parametrize("window", [3, 70, None, "timed"])
def test_the_columns_of_a_long_wide_array(window, isa):
    rng = np.random.default_rng(0)
    array, weights = rng.normal(size=(2700, 43)), rng.random(2700)
    array[rng.random(array.shape) < 0.01] = np.nan
    options = (
        {"window": 9, "by": rng.random(2700).cumsum()} if window == "timed" else {"window": window}
    )
    options |= {"weights": weights, "min_samples": 2, "lookahead": 2, "nan_policy": "omit"}
    wanted = np.transpose([ps.rolling_summary(column.copy(), **options).mean for column in array.T])
    assert_allclose(ps.rolling_summary(array, **options).mean, wanted, rtol=1e-12, atol=1e-14)


def test_null_empty_and_fixed_size_lists():
    lists = pa.array([[1, 3], None, [], [2, None, 6]])
    assert ps.var(lists).to_pylist() == [2, None, None, 8]
    assert ps.rolling_sum(lists, None).to_pylist() == [[1, 4], None, [], [2, 2, 8]]
    fixed = pl.Series([[0, 0], [1, 3], [2, 6]], dtype=pl.Array(int, 2))[1:]
    assert ps.mean(fixed, weights=[1, 3]).to_list() == [2.5, 5]
    assert ps.rolling_sum(fixed, 1, by=[0, 1], at=[1]).to_list() == [[3], [6]]


def test_axis_none_flattens_and_empty_arrays_keep_their_shape():
    assert ps.mean([[1, 2], [3, 6]], axis=None, weights=[[1, 1], [1, 0]]) == 2
    assert ps.rolling_var(np.empty((0, 3)), 2).shape == (0, 3)
    assert np.isnan(ps.var(np.empty((0, 3)))).tolist() == [True] * 3
    assert ps.moment(np.ones((5, 3)), [1, 2]).shape == (2, 3)
    with pytest.raises(ValueError, match="axis is 2, but x has 1 dimensions"):
        ps.mean([1], axis=2)


def test_pandas_keeps_its_labels():
    frame = pd.DataFrame({"a": [1.0, 3, 7], "b": [2, 2, 5]}, index=list("xyz"))
    pd.testing.assert_series_equal(ps.rolling_var(frame["a"], 2), frame["a"].rolling(2).var())
    pd.testing.assert_frame_equal(ps.rolling_mean(frame, 2), frame.rolling(2).mean())
    for axis in (0, 1):
        pd.testing.assert_series_equal(ps.var(frame, axis=axis), frame.var(axis=axis))
    assert ps.moment(frame, [1, 2]).loc["moment_2", "b"] == 2
    assert ps.rolling_sum(frame["a"], 2, by=[1, 2, 3], at=[3]).to_dict() == {3: 10}


def test_arrow_and_polars_keep_their_kind_and_tell_missing_from_undefined():
    values = [1.0, 1.0, 1.0]
    for x in (pa.array(values), pa.chunked_array([values]), pl.Series("name", values)):
        found = ps.rolling_skew(x, 3)
        assert type(found) is type(x)
        assert str(pl.Series(found).to_list()) == "[None, None, nan]"
    assert found.name == "name"
    assert ps.var(pl.Series([1.0])) is None
    for table in (pl.DataFrame({"a": [1, 3]}), pa.table({"a": [1, 3]})):
        assert pl.DataFrame(ps.rolling_sum(table, 2)).to_dict(as_series=False) == {"a": [None, 4]}
        assert pl.DataFrame(ps.var(table)).item() == 2


@pytest.mark.parametrize("name", NAMES)
def test_results_with_parts_are_frozen_and_can_be_stored(name):
    result = call(name, columns(40))
    assert_array_equal(numbers(pickle.loads(pickle.dumps(result))), numbers(result))
    if dataclasses.is_dataclass(result):
        assert b"pystats._" not in pickle.dumps(result)
        assert "object at" not in repr(result)
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(result, next(iter(result.to_dict())), 0)
