"""Columns and axes of a frame that are given by name, and refusals that name a column."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal, assert_series_equal

import pystats as ps

ROWS = pd.DataFrame(
    {
        "day": pd.to_datetime(["2024-05-01", "2024-05-02", "2024-05-06"]),
        "rain": [1.0, 2, 4],
        "hours": [3, 1, 2],
        "site": "north",
    }
)
FORMS = {
    "pandas": lambda frame: frame,
    "polars": pl.from_pandas,
    "arrow": pa.Table.from_pandas,
    "stream": lambda frame: pa.Table.from_pandas(frame).to_reader(),
    "duckdb": duckdb.from_df,
}
forms = pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)


def as_dict(table):
    return {name: np.ravel(column).tolist() for name, column in pa.table(table).to_pydict().items()}


@forms
def test_named_columns_are_used_and_left_out(form):
    found = ps.rolling_sum(form(ROWS.drop(columns="site")), "2d", by="day", weights="hours")
    assert as_dict(found) == {"rain": [3, 5, 8]}
    found = ps.rolling_cov(form(ROWS[["rain", "hours"]]), "hours", None, min_samples=1, ddof=0)
    assert as_dict(found) == {"rain": pytest.approx([0, -0.5, -1 / 3])}


@forms
def test_a_column_that_cannot_be_used_is_named(form):
    with pytest.raises(TypeError, match="column 'site' of x holds text"):
        ps.rolling_sum(form(ROWS), "2d", by="day")
    with pytest.raises(TypeError, match="column 'day' of x holds dates"):
        ps.mean(form(ROWS))
    with pytest.raises(TypeError, match="column 0 of matrix holds dates"):
        ps.Comoments(form(ROWS))
    with pytest.raises(ValueError, match=r"by is 'date', but x has no columns.*'day', 'rain'"):
        ps.rolling_sum(form(ROWS), "2d", by="date")


def test_a_name_that_two_columns_have_is_refused():
    with pytest.raises(ValueError, match="weights is 'hours', but x has 2 columns of that name"):
        ps.mean(ROWS[["rain", "hours", "hours"]], weights="hours")


def test_a_level_of_the_index_can_be_named():
    indexed = ROWS.set_index(["site", "day"])
    found = ps.rolling_sum(indexed["rain"], "2d", by="day")
    assert_series_equal(found, pd.Series([1.0, 3, 4], indexed.index, name="rain"))
    assert_array_equal(ps.rolling_sum(indexed, "2d", by="day"), [[1, 3], [3, 4], [4, 2]])


def test_axes_by_name():
    frame = ROWS[["rain", "hours"]]
    for axis in ("index", "columns"):
        assert_series_equal(ps.var(frame, axis=axis), frame.var(axis=axis))
    assert_frame_equal(ps.rolling_sum(frame, 2, axis="columns"), frame.T.rolling(2).sum().T)
    assert ps.mean(pl.from_pandas(frame), axis="index")["hours"].item() == 2
    with pytest.raises(ValueError, match="axis is 'rain'; use 'index' or 'columns'"):
        ps.mean(frame, axis="rain")
    with pytest.raises(TypeError, match="axis is 'index'"):
        ps.mean(frame.to_numpy(), axis="index")
