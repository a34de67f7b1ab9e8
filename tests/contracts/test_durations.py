"""Durations as data give durations, wherever a result has the unit of the data."""

import datetime
import inspect

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polars_pystats
import pystats as ps
from support.calls import NAMES, arguments, columns

SECONDS = np.array([60, "NaT", 120, 541], "m8[s]")
MEAN = datetime.timedelta(seconds=240, microseconds=333_333)
FORMS = {
    "numpy": lambda v: v,
    "masked": lambda v: np.ma.array(np.where(np.isnat(v), v[0], v), mask=np.isnat(v)),
    "list": lambda v: v.tolist(),
    "pandas": pd.Series,
    "pandas index": pd.Index,
    "pandas on arrow": lambda v: pd.Series(v).astype("duration[s][pyarrow]"),
    "arrow": pa.array,
    "arrow in chunks": lambda v: pa.chunked_array([v[:1], v[1:]]),
    "polars": lambda v: pl.Series(v.astype("m8[ms]")),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_container_gives_durations(form):
    x = form(SECONDS)
    assert ps.mean(x) == MEAN
    assert_array_equal(np.asarray(ps.quantile(x, [0, 0.5])), np.array([60, 120], "m8[s]"))
    wanted = np.array(["NaT", "NaT", "NaT", 330_500], "m8[ms]").astype("m8[us]")
    assert_array_equal(np.asarray(ps.rolling_mean(x, 2)), wanted, strict=True)
    assert ps.skew(x) == pytest.approx(ps.skew([60, 120, 541]))
    assert ps.corr(x, x) == pytest.approx(1)
    with pytest.raises(TypeError, match="var takes no durations"):
        ps.var(x)
    with pytest.raises(TypeError, match="center is a number, but the data are durations"):
        ps.mad_scaled(x, center=60)
    with pytest.raises(TypeError, match="weights holds dates, times or durations"):
        ps.mean(form(SECONDS), weights=x)


def fields_of(result):
    if isinstance(result, dict) or hasattr(result, "__dataclass_fields__"):
        parts = result if isinstance(result, dict) else result.to_dict()
        return [leaf for part in parts.values() if part is not None for leaf in fields_of(part)]
    return [np.asarray(result)]


def leaves_of(series):
    if series.dtype != pl.Struct:
        return [series.to_numpy()]
    return [leaf for field in series.struct.unnest() for leaf in leaves_of(field)]


def takes_numbers(name):
    return next(iter(inspect.signature(getattr(ps, name)).parameters)) == "x"


@pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")
@pytest.mark.parametrize("name", [*filter(takes_numbers, NAMES)])
def test_a_result_is_a_duration_if_it_scales_with_the_data(name):
    inputs, options = arguments(name, columns(15), optional=False)
    x, function = inputs.pop("x"), getattr(ps, name)
    try:
        found = fields_of(function(x.astype("m8[s]"), **inputs, **options))
    except TypeError as error:
        assert "durations" in str(error)  # noqa: PT017
        return
    seconds, doubled = (fields_of(function(x * k, **inputs, **options)) for k in (1, 2))
    frame = pl.DataFrame({"x": x.astype("m8[s]").astype("m8[ms]"), **inputs})
    query = getattr(polars_pystats, name)("x", **{key: key for key in inputs}, **options)
    in_polars = leaves_of(frame.select(query).to_series())
    for own, plain, twice, other in zip(found, seconds, doubled, in_polars, strict=False):
        has_unit = own.dtype.kind == "m"
        assert_allclose(twice, plain * (2 if has_unit else 1), rtol=1e-9, atol=1e-12)
        assert (other.dtype.kind == "m") == has_unit
        for it in (own, other) if has_unit else (own,):
            assert_allclose(it / np.timedelta64(1, "s") if has_unit else it, plain, atol=1e-6)


def test_nanoseconds_are_kept():
    x = np.array([100, 250, 700], "m8[ns]")
    for form in (np.array, pd.Series, pa.array, pl.Series):
        assert ps.mean(form(x)) == np.timedelta64(350, "ns")
    assert ps.mean(pl.DataFrame({"x": x}))["x"].dt.total_nanoseconds().item() == 350
    found = ps.quantile(pl.DataFrame({"x": x}), [0, 1])["x"].item()
    assert found.dt.total_nanoseconds().to_list() == [100, 700]
    found = ps.location_interval(pl.DataFrame({"x": x}), "median").unnest("x")
    assert found["estimate"].dt.total_nanoseconds().item() == 250
    assert ps.mean(pa.table({"x": x}))["x"].cast("int64").to_pylist() == [350]


def test_frames_keep_their_labels():
    frame = pd.DataFrame({"a": SECONDS, "b": SECONDS.astype("m8[ms]") * 2}, index=[*"wxyz"])
    assert ps.median(frame).to_dict() == {"a": pd.Timedelta("2min"), "b": pd.Timedelta("4min")}
    assert ps.rolling_max(frame, 2).loc["z", "b"] == pd.Timedelta(seconds=1082)
    assert ps.mean(frame["a"][:0]) is pd.NaT
    with pytest.raises(TypeError, match="column 'a' of x holds dates, times or durations"):
        ps.mean(frame.assign(c=1.0))


@pytest.mark.parametrize("form", [np.array, pa.array])
def test_a_sum_that_is_too_long_does_not_wrap(form):
    with pytest.raises(ValueError, match="too long for a duration"):
        ps.rolling_sum(form(np.array([2**62] * 3, "m8[ns]")), 3)


def test_polars_knows_the_type_before_it_runs():
    frame = pl.LazyFrame({"k": [0, 0, 1, 1], "x": SECONDS.astype("m8[ms]")})
    query = frame.group_by("k", maintain_order=True).agg(pl.col("x").stats.mean())
    assert query.collect_schema()["x"] == pl.Duration("us")
    assert query.collect()["x"].dt.total_milliseconds().to_list() == [60_000, 330_500]
