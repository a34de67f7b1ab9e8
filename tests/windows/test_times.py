"""Windows on times as people hold them: indexes, calendars, zones, periods and offsets."""

import datetime as dt

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polars_pystats
import pystats as ps
import pystats.dask
from frontends import everywhere
from support.versions import polars_is_before

RNG = np.random.default_rng(0)
# Quarters of an hour, so that some are tied and some lie in the hours that clocks skip or repeat.
TIMES = np.datetime64("2023-01-01", "us") + np.sort(RNG.integers(0, 70_000, 30_000)) * 900_000_000
X = RNG.integers(0, 100, len(TIMES)).astype(float)


def polars_sum(x, times, window, **options):
    return pl.Series(x).rolling_sum_by(pl.Series(times), window, **options).fill_null(0).to_numpy()


@pytest.mark.parametrize("closed", ["right", "left", "both", "none"])
@pytest.mark.parametrize("window", ["1mo", "1q", "1y", "1mo15d", "1y2mo3h"])
def test_calendar_windows_equal_polars(window, closed):
    x, times = X[::4], TIMES[::4]
    wanted = polars_sum(x, times, window, closed=closed)
    for label, fields in everywhere("rolling_sum", x=x, by=times, window=window, closed=closed):
        assert_array_equal([value or 0 for value in fields[""]], wanted, label)


@pytest.mark.parametrize("year", [1600, 1899, 1968, 2099])
def test_calendar_windows_on_dates_of_any_century(year):
    days = np.datetime64(f"{year}-01-01") + np.arange(1200)
    for window in ("1mo", "1y"):
        wanted = polars_sum(X[:1200], days, window)
        assert_array_equal(ps.rolling_sum(X[:1200], window, by=days), wanted)
        weeks = days[::7].astype("M8[W]")
        found = ps.rolling_sum(X[: len(weeks)], window, by=weeks)
        assert_array_equal(found, polars_sum(X[: len(weeks)], weeks.astype("M8[D]"), window))


@pytest.mark.parametrize("window", ["1mo", "7mo2d"])
@pytest.mark.parametrize("zone", ["America/New_York", "Australia/Sydney", "Asia/Kolkata", "UTC"])
def test_zoned_calendar_windows_equal_polars(zone, window):
    if zone not in ("Asia/Kolkata", "UTC") and polars_is_before(2, 2):
        pytest.skip("this Polars has other rules where clocks change")
    times = pl.Series("t", TIMES).dt.replace_time_zone("UTC").dt.convert_time_zone(zone)
    wanted = polars_sum(X, times, window)
    index = pd.DatetimeIndex(TIMES, tz="UTC").tz_convert(zone)
    frame = pl.DataFrame({"x": X, "t": times})
    for found in [
        ps.rolling_sum(pd.Series(X, index), window),
        ps.rolling_sum(frame["x"], window, by=times),
        ps.rolling_sum(pa.array(X), window, by=times.to_arrow()),
        frame.select(polars_pystats.rolling_sum("x", window, by="t"))["x"],
        frame.select(pl.all().implode())
        .select(pl.col("x").stats.per_list.rolling_sum(window, by="t"))
        .item(),
    ]:
        assert_array_equal(np.asarray(found), wanted)
    few = index[::20].to_pydatetime().tolist()
    found = ps.rolling_sum(X[::20], window, by=few)
    assert_array_equal(found, polars_sum(X[::20], times[::20], window))


def test_zoned_times_may_be_unsorted_missing_or_chosen():
    index = pd.DatetimeIndex(TIMES[::30], tz="UTC").tz_convert("Europe/Oslo").normalize().unique()
    x = pd.Series(X[: len(index)], index)
    wanted = ps.rolling_sum(x, "1mo")
    mixed = pd.concat(
        [x.sample(frac=1, random_state=0), pd.Series([5.0], index.insert(0, pd.NaT)[:1])]
    )
    assert_array_equal(ps.rolling_sum(mixed, "1mo").sort_index(), [*wanted, np.nan])
    at = index[[400, 90, 300]]
    assert_array_equal(ps.rolling_sum(x, "1mo", at=at), wanted[at])
    frame = pl.DataFrame({"x": x.to_numpy(), "t": pl.Series(index)})
    found = frame.select(pl.col("x").stats.rolling_sum("1mo", by="t", at=pl.Series(at)))
    assert_array_equal(found["x"], wanted[at])


def test_calendar_months_need_one_wall_clock():
    times = [dt.datetime.fromisoformat(f"2024-01-01T00:00+0{hours}:00") for hours in (1, 2)]
    with pytest.raises(ValueError, match="2 zones or offsets"):
        ps.rolling_sum([1, 2], "1mo", by=times)
    with pytest.raises(ValueError, match="durations, which have no calendar"):
        ps.rolling_sum([1, 2], "1mo", by=np.array([1, 2], "m8[D]"))


@pytest.mark.parametrize(
    "window",
    [
        *("36h", "1.5d", "1d 12h", "1.5 days", "36 hours", "2160min", "36H"),
        *(pd.offsets.Hour(36), pd.DateOffset(days=1, hours=12), np.timedelta64(36, "h")),
    ],
    ids=str,
)
def test_spellings_of_a_duration(window):
    x = pd.Series(X[:300], TIMES[:300])
    assert_array_equal(ps.rolling_sum(x, window), ps.rolling_sum(x, "1d12h", by=x.index))


def test_spellings_of_days_and_months():
    x = pd.Series(X[::30], TIMES[::30])
    for text, others in {
        "14d": [pd.offsets.Day(14), pd.offsets.Week(2), "2 weeks"],
        "12mo": [pd.DateOffset(years=1), 2 * pd.DateOffset(months=6), np.timedelta64(1, "Y"), "4q"],
    }.items():
        for window in others:
            assert_array_equal(ps.rolling_sum(x, window), ps.rolling_sum(x, text))
    for step in (pd.offsets.MonthEnd(), pd.offsets.BDay(5), pd.DateOffset(day=1)):
        with pytest.raises(ValueError, match="steps to certain days"):
            ps.rolling_sum(x, step)
    with pytest.raises(ValueError, match="lookahead '1mo' is in calendar units"):
        ps.rolling_sum(x, "5d", lookahead="1mo")


def test_a_duration_finds_the_index():
    days = pd.to_datetime(["2024-05-01", "2024-05-02", "2024-05-06"])
    for index in (
        days,
        days.tz_localize("Asia/Tokyo"),
        days.to_period("D"),
        days - days[0],
        days.date,
    ):
        x = pd.Series([1.0, 2, 4], index)
        assert ps.rolling_sum(x, "2d").tolist() == [1, 3, 4]
        assert ps.rolling_sum(x.to_frame().T, "2d", axis=1).iloc[0].tolist() == [1, 3, 4]
        assert ps.rolling_sum(x, 2, min_samples=1).tolist() == [1, 3, 6]
        assert ps.rolling_sum(x, "2i", min_samples=1).tolist() == [1, 3, 6]
    months = pd.Series([1.0, 2, 4, 8], pd.period_range("2024-01", periods=4, freq="M"))
    assert ps.rolling_sum(months, "2mo").tolist() == [1, 3, 6, 12]
    with pytest.raises(ValueError, match="the rows have no times"):
        ps.rolling_sum(pd.Series([1.0, 2]), "2d")


@pytest.mark.parametrize("closed", ["right", "left", "both", "none"])
@pytest.mark.parametrize(("window", "center"), [(1, False), (6, False), (6, True), ("3h", False)])
def test_ordered_ties_and_closed_rows_equal_pandas(window, center, closed):
    x = pd.Series(X[:2000], TIMES[:2000])
    for least in (None, 1):
        theirs = x.rolling(window, least, center, closed=closed.replace("none", "neither"))
        options = {"closed": closed, "center": center, "min_samples": least, "ties": "ordered"}
        for name in ("sum", "max", "median"):
            found = getattr(ps, f"rolling_{name}")(x, window, **options)
            assert_array_equal(found, getattr(theirs, name)(), name)


def test_a_window_of_nothing_holds_the_tied_rows():
    for times in ([1, 1, 2], [0.5, 0.5, 0.75]):
        assert ps.rolling_sum([1, 2, 4], 0, by=times, closed="both").tolist() == [3, 3, 4]


def test_windows_since_the_last_time_divide_the_rows():
    x = pd.Series(X, TIMES)
    ends = pd.date_range("2023-02-01", "2025-01-01", freq="MS")
    found = ps.rolling_sum(x, "since", at=ends, closed="left")
    assert_array_equal(found, x.resample("MS").sum())
    tenths = np.arange(1, 301) * 0.1
    assert_array_equal(
        ps.rolling_count(tenths, "since", by=tenths, at=np.arange(3, 301, 3) / 10), 3
    )


@pytest.mark.parametrize(
    "options",
    [{"window": "1mo"}, {"window": "5h", "ties": "ordered"}, {"window": 4, "closed": "both"}],
    ids=str,
)
def test_dask_has_the_same_windows(options):
    x = pd.Series(X[:6000], pd.DatetimeIndex(TIMES[:6000], tz="UTC"))
    found = pystats.dask.rolling(ps.rolling_sum, dd.from_pandas(x, 7), **options)
    assert_array_equal(found.compute(scheduler="sync"), ps.rolling_sum(x, **options))


@pytest.mark.parametrize("zone", [None, "America/New_York"])
@pytest.mark.parametrize("window", ["1mo", "5h"])
def test_groups_and_frames_have_the_same_windows(window, zone):
    index = pd.DatetimeIndex(TIMES[:9000], tz=zone and "UTC")
    index = index.tz_convert(zone) if zone else index
    frame = pd.DataFrame({"a": X[:9000], "b": X[9000:18_000]}, index, dtype="float32")
    labels = np.arange(9000) % 7
    found = ps.rolling_sum(frame, window, group=labels, ties="ordered", dtype="float32")
    for label in range(7):
        own = frame[labels == label]
        wanted = ps.rolling_sum(own["b"].astype(float), window, ties="ordered")
        assert_array_equal(found["b"][labels == label], wanted)
    at = index[[5000, 20, 8000]]
    found = ps.rolling_sum(frame, window, at=at)
    assert_array_equal(found["b"], ps.rolling_sum(frame["b"].astype(float), window, at=at))


@pytest.mark.parametrize("closed", ["left", "both", "none"])
@pytest.mark.parametrize("window", [1, 6])
def test_closed_rows_along_a_leading_axis(window, closed):
    cube = RNG.integers(0, 100, (4200, 20)).astype("f4")
    for least in (None, 1):
        theirs = pd.DataFrame(cube).rolling(window, least, closed=closed.replace("none", "neither"))
        for name in ("mean", "max"):
            found = getattr(ps, f"rolling_{name}")(cube, window, closed=closed, min_samples=least)
            assert_allclose(found, getattr(theirs, name)(), rtol=1e-13)


@pytest.mark.parametrize(
    "options",
    [
        {"window": "1mo", "by": TIMES[:3000]},
        {"window": "2h", "by": TIMES[:3000], "ties": "ordered"},
        {"window": "since", "by": TIMES[:3000], "at": TIMES[:3000:70]},
        *({"window": n, "closed": ends} for n in (1, 5) for ends in ("left", "both", "none")),
    ],
    ids=lambda options: f"{options['window']} {options.get('closed', '')}",
)
def test_weighted_medians_have_the_same_windows(options):
    found = ps.rolling_median(X[:3000], weights=np.ones(3000), **options)
    assert_array_equal(found, ps.rolling_median(X[:3000], **options))
