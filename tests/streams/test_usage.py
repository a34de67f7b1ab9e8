"""Streams on data as people hold it, with checkpoints, mistakes and threads."""

import copy
import datetime as dt
import pickle
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from polars.testing import assert_frame_equal, assert_series_equal

import polars_pystats
import pystats as ps
from frontends import use_isa

RNG = np.random.default_rng(0)
TRADES = pl.DataFrame(
    {
        "time": np.datetime64("2024-01-01", "us") + RNG.integers(0, 9, 600).cumsum() * 3600 * 10**6,
        "ticker": RNG.choice(["AAA", "BBB", "CCC"], 600),
        "venue": RNG.integers(0, 2, 600),
        "price": RNG.integers(1, 100, 600).astype(float),
    }
)


def sums(frame, window, keys):
    total = pl.col("price").stats.rolling_sum(window, by="time", ties="ordered")
    return frame.select(total.over(keys))["price"].to_numpy()


@pytest.mark.parametrize("keys", ["ticker", ["ticker", "venue"]], ids=str)
@pytest.mark.parametrize(("window", "zone"), [("3d", None), ("1mo", None), ("1mo", "Europe/Oslo")])
def test_every_kind_of_table_goes_on_from_the_others(keys, window, zone):
    trades = TRADES
    if zone:
        trades = trades.with_columns(pl.col("time").dt.convert_time_zone(zone))
    stream = ps.Stream(ps.rolling_sum, window).on("price", by="time", group=keys)
    found = [
        stream.update(trades[:100]),
        stream.update(trades[100:200].to_pandas()),
        [stream.update(row) for row in trades[200:250].iter_rows(named=True)],
        [stream.update(row) for _, row in trades[250:260].to_pandas().iterrows()],
        stream.update(trades[:0]),
        pickle.loads(pickle.dumps(stream)).update(trades[260:].to_arrow()),
    ]
    assert_array_equal(np.concatenate(list(map(np.asarray, found))), sums(trades, window, keys))


def test_results_come_in_the_form_of_the_input():
    stream = ps.Stream(ps.rolling_summary, 2)
    assert np.isnan(stream.update(1).mean)
    assert stream.update(3.0).mean == 2
    assert stream.update(pd.Series([5.0], ["a"], name="x")).mean.to_dict() == {"a": 4}
    assert stream.update(pl.Series([7, None])).struct.field("mean").to_list() == [6, None]
    assert ps.Stream(ps.rolling_sum, 2).update(pa.array([1, 2])).to_pylist() == [None, 3]
    assert ps.Stream(ps.hampel, 3, center=False).update(1).is_outlier is False
    assert ps.Stream(ps.rolling_quantile, None, [0.1, 0.9]).update(2).tolist() == [2, 2]


def test_results_may_be_float32():
    stream = copy.copy(ps.Stream(ps.rolling_mean, 2, dtype="float32"))
    assert_series_equal(stream.update(pl.Series([1, 2])), pl.Series([None, 1.5], dtype=pl.Float32))
    assert stream.update(np.ones(2)).dtype == stream.update(1.0).dtype == np.float32


def test_a_series_brings_its_times():
    x = TRADES.to_pandas().set_index("time")["price"]
    stream = ps.Stream(ps.rolling_sum, "2d")
    found = pd.concat([stream.update(x[:300]), stream.update(x[300:])])
    pd.testing.assert_series_equal(found, x.rolling("2D").sum())


def test_levels_of_an_index_may_be_named():
    frame = TRADES.to_pandas().set_index(["time", "ticker"])
    stream, names = ps.Stream(ps.rolling_sum, "3d"), {"by": "time", "group": "ticker"}
    assert_array_equal(stream.on("price", **names).update(frame), sums(TRADES, "3d", "ticker"))
    assert_array_equal(stream.update(frame["price"], **names), sums(TRADES, "3d", "ticker"))


@pytest.mark.parametrize("function", [ps.rolling_mean, ps.ewm_std, ps.rolling_quantile])
def test_a_data_array_keeps_its_labels(function):
    prices = TRADES["price"].to_numpy()
    x = xr.DataArray(np.where(prices < 9, np.nan, prices), {"time": TRADES["time"].to_numpy()})
    x = x.rename("price").assign_attrs(units="EUR")
    options = {"q": [0.1, 0.5]} if function is ps.rolling_quantile else {}
    stream = ps.Stream(function, "9d", **options)
    found = xr.concat([stream.update(it, group="time.hour") for it in (x[:99], x[99:])], "time")
    wanted = function(x, "9d", group="time.hour", ties="ordered", **options)
    xr.testing.assert_allclose(found, wanted, rtol=1e-10)
    assert (found.name, found.attrs) == (wanted.name, wanted.attrs)
    with pytest.raises(ValueError, match="takes one column"):
        stream.update(x.expand_dims(station=2))


@pytest.mark.parametrize("none", [None, pd.NaT, np.nan, np.datetime64("NaT", "s")], ids=repr)
@pytest.mark.parametrize(
    ("function", "length"), [(ps.rolling_sum, "1d"), (ps.rolling_sum, "1mo"), (ps.ewm_sum, "1d")]
)
def test_a_tick_without_a_time_is_skipped(function, length, none):
    stream = ps.Stream(function, length).on("x", by="time")
    times = [none, dt.datetime(2024, 1, 1)] * 2
    found = [stream.update({"x": 1.0, "time": time}) for time in times]
    assert_array_equal(found, [np.nan, 1, np.nan, 2])


def test_times_may_change_their_unit():
    stream = ps.Stream(ps.rolling_sum, "36h")
    times = [
        dt.date(2024, 1, 1),
        dt.datetime(2024, 1, 2, 11),
        pd.Timestamp("2024-01-02 12:00:00.000000001"),
    ]
    times += [np.datetime64("2024-01-04")]
    assert [stream.update(2**k, by=time) for k, time in enumerate(times)] == [1, 3, 6, 12]
    stream = ps.Stream(ps.rolling_sum, 2)
    assert [stream.update(2**k, by=time) for k, time in enumerate([1, 2.5, 3])] == [1, 3, 6]


def test_rows_without_a_time_or_a_label_are_skipped():
    stream = ps.Stream(ps.rolling_sum, 9)
    found = stream.update([1, 2, 4, 8], by=[1, None, 2, 3], group=["a", "a", None, "a"])
    assert_array_equal(found, [1, np.nan, np.nan, 9])
    assert stream.update(None, by=3, group="a") == 9
    assert stream.update([1, 1], by=[4, 4], group="a").tolist() == [10, 11]


MISTAKES = [
    ({"by": [5, 6, 2]}, "by goes back at row 2"),
    ({"by": [5.5, 6, 2]}, "by goes back at row 2"),
    ({"by": [5, 6, np.inf]}, "at row 2 that is infinite"),
    ({"by": [5, 6]}, "by has 2 rows but x has 3"),
    ({"by": np.arange(3).astype("M8[s]")}, "earlier rows had numbers"),
    ({"by": None}, "by is not given"),
    ({"weights": [1, 1, 1]}, "weights is given"),
    ({"y": [1, 1, 1]}, "has no input 'y'"),
    ({"group": ["a", "new"]}, "group has 2 rows"),
    ({"group": None}, "group is not given"),
    ({"x": [1, 2, np.nan]}, "x has NaN at row 2"),
    ({"x": ["1", "2", "3"]}, "x holds text"),
    ({"x": np.ones((3, 2))}, "takes one column"),
    ({"x": 1.0, "by": 0, "group": "a"}, "by goes back at row 0"),
]


@pytest.mark.parametrize(("change", "words"), MISTAKES, ids=[words for _, words in MISTAKES])
def test_a_bad_batch_changes_nothing(change, words):
    stream = ps.Stream(ps.rolling_var, 10, nan_policy="raise")
    stream.update([1, 2, 4], by=[1, 2, 3], group=["a", "b", "a"])
    before = stream.to_bytes()
    with pytest.raises((ValueError, TypeError), match=words):
        stream.update(**{"x": [1, 2, 3], "by": [5, 6, 7], "group": ["b", "new", "a"]} | change)
    assert stream.to_bytes() == before


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"by": 2}, "by goes back at row 0"),
        ({"by": 2.0}, "by goes back at row 0"),
        ({"by": np.inf}, "infinite"),
        ({"by": dt.date(2024, 1, 1)}, "earlier rows had numbers"),
        ({"weights": -1.0}, "weights has -1"),
        ({"weights": 1e300}, "could overflow"),
        ({"weights": None}, "weights is not given"),
        ({"y": 1.0}, "has no input 'y'"),
        ({"x": np.nan}, "x has NaN"),
        ({"group": None}, "group is not given"),
    ],
)
@pytest.mark.parametrize("time", [3, 3.0])
def test_a_bad_tick_changes_nothing(change, words, time):
    stream = ps.Stream(ps.rolling_var, 10, nan_policy="raise")
    tick = {"x": 1.0, "by": time, "weights": 1.0, "group": "a"}
    stream.update(**tick)
    before = stream.to_bytes()
    with pytest.raises((ValueError, TypeError), match=words):
        stream.update(**tick | change)
    assert stream.to_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        ((ps.rolling_std, 5), {"center": True}, "looks ahead"),
        ((ps.rolling_std, 5), {"lookahead": 1}, "looks ahead"),
        ((ps.hampel, 5), {}, "use center=False"),
        ((ps.rolling_std, 5), {"ties": "shared"}, "cannot wait"),
        ((ps.rolling_std, "since"), {}, "a stream has no at"),
        ((ps.rolling_std, 5), {"by": [1]}, "no option by"),
        ((ps.rolling_std, 0), {}, "window is 0"),
        ((ps.mean,), {}, "cannot run as a stream"),
        ((np.mean, 5), {}, "pass one such as"),
    ],
)
def test_what_cannot_be_a_stream(arguments, options, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ps.Stream(*arguments, **options)


def test_memory_is_that_of_the_window():
    x = RNG.normal(size=50_000)
    for function, window, most in [(ps.rolling_median, 100, 100), (ps.rolling_skew, None, 30)]:
        stream = ps.Stream(function, window)
        empty = len(stream.to_bytes())
        stream.update(x)
        assert len(stream.to_bytes()) - empty <= 8 * (most + 3)


def test_damaged_checkpoints_are_refused():
    stream = ps.Stream(ps.rolling_var, 3)
    stream.update([1, 2, 4], group=["a", "b", "a"])
    data = stream.to_bytes()
    for at in range(len(data)):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :]):
            with pytest.raises(ValueError, match="checkpoint"):
                ps.Stream.from_bytes(damaged)
    newer = data[:4] + b"\2" + data[5:-4]
    with pytest.raises(ValueError, match="has version 2"):
        ps.Stream.from_bytes(newer + zlib.crc32(newer).to_bytes(4, "little"))


def written(name, options, state, rows, split, joined):
    """A checkpoint of one group without times, as the manual describes it."""
    texts = [name + b"\0", options + b"\0", b""]
    data = (
        b"LKST"
        + np.array([1, 1], "<u2").tobytes()
        + np.array([len(state), 0, 0, 0], "<u4").tobytes()
    )
    data += b"".join(len(text).to_bytes(8, "little") + text for text in texts)
    data += np.array([1, len(rows), split, joined], "<u8").tobytes()
    data += np.array([*state, *rows], "<f8").tobytes()
    return data + zlib.crc32(data).to_bytes(4, "little")


def test_checkpoints_of_version_1_keep_opening(isa):
    median = written(b"rolling_median", b'{"window": 3}', [], [9, 1, 5], 0, 0)
    assert ps.Stream.from_bytes(median).update(2) == 2
    high = written(b"rolling_max", b'{"window": null}', [2, 7, 0, 0], [1], 2, 1)
    assert ps.Stream.from_bytes(high).update(2) == 7
    of_1_and_3 = [2, 2, 0, 2, 0, 1, 3, 0, 0.25]
    var = written(b"rolling_var", b'{"window": null}', of_1_and_3 + [0] * 9, [3], 2, 1)
    assert ps.Stream.from_bytes(var).update(5) == 4


def test_an_ewm_state_of_version_1_keeps_opening(isa):
    # The rows 1 and 3 have the weights 1/2 and 1: a mean of 7/3, and a central moment of 8/9.
    weights, x = [2, 1.5, 4 / 9, 0, 0, 2, 2 / 3], [3, 1, 2 / 3, 8 / 9, 0, 0]
    var = written(b"ewm_var", b'{"half_life": 1}', [*weights, *x, *[0] * 8, 2], [3], 0, 0)
    found = ps.Stream.from_bytes(var).update([None, 8])
    assert_allclose(found, ps.ewm_var([1, 3, None, 8], 1)[2:], rtol=1e-14)


@pytest.mark.parametrize(("old", "new"), [(11.0, -11.0), (22.0, 99.0)], ids=["weight", "time"])
def test_a_checkpoint_with_impossible_rows_is_refused(old, new):
    stream = ps.Stream(ps.rolling_var, 50)
    stream.update([1, 2], weights=[11, 12], by=[22.0, 23.0])
    data = stream.to_bytes()[:-4].replace(np.float64(old).tobytes(), np.float64(new).tobytes())
    with pytest.raises(ValueError, match="altered"):
        ps.Stream.from_bytes(data + zlib.crc32(data).to_bytes(4, "little"))


@pytest.mark.parametrize(
    ("function", "length"), [(ps.rolling_skew, 30), (ps.rolling_skew, None), (ps.ewm_skew, 9)]
)
def test_a_checkpoint_goes_on_with_another_instruction_set(function, length, isa):
    x, stream = TRADES["price"].to_numpy(), ps.Stream(function, length)
    stream.update(x[:300])
    data = stream.to_bytes()
    for other in ps.available_isas():
        with use_isa(other):
            resumed = ps.Stream.from_bytes(data)
            assert resumed.to_bytes() == data
            assert_allclose(resumed.update(x[300:]), function(x, length)[300:], atol=1e-13)


def test_copies_go_on_by_themselves():
    stream = ps.Stream(ps.rolling_sum, None)
    stream.update(1)
    twins = [copy.copy(stream), copy.deepcopy(stream), stream]
    assert [twin.update(2) for twin in twins] == [3, 3, 3]
    assert repr(stream.on("a")) == "Stream(rolling_sum, window=None).on(x='a')"


def test_threads_take_turns():
    stream = ps.Stream(ps.rolling_sum, None)

    def work(label):
        for _ in range(200):
            stream.update(1.0, group=label % 2)
            stream.update([1, 1], group=[label % 2, label])
            stream.to_bytes()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(2, 6)))
    assert stream.update([0] * 6, group=range(6)).tolist() == [800, 800, 200, 200, 200, 200]


def test_a_state_takes_single_values_after_a_removal():
    state = ps.Moments([1, 5, 3])
    state.remove(5.0)
    state.add(8.0)
    assert (state.count, state.mean) == (3, pytest.approx(4))


def test_a_state_takes_single_values():
    x, state = RNG.normal(size=300) + 1e6, ps.Moments(order=6, nan_policy="raise")
    for value in x:
        state.add(value)
    with pytest.raises(ValueError, match="NaN"):
        state.add(np.nan)
    assert_allclose([state.count, state.var(), state.moment(6)], [300, ps.var(x), ps.moment(x, 6)])


QUERIES = {
    "all": lambda frame: frame,
    "filter": lambda frame: frame.filter(pl.col("venue") == 1),
    "filter on the result": lambda frame: frame.filter(pl.col("total") > 300).select("venue"),
    "projection": lambda frame: frame.select("total"),
    "no stream": lambda frame: frame.select("venue"),
    "count": lambda frame: frame.select(pl.len()),
    "head, then filter": lambda frame: frame.head(70).filter(pl.col("venue") == 1),
    "filter, then head": lambda frame: frame.filter(pl.col("venue") == 1).head(70),
    "slice": lambda frame: frame.slice(200, 70),
    "tail": lambda frame: frame.tail(70),
    "twice": lambda frame: pl.concat([frame.head(9), frame]),
}


@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
@pytest.mark.parametrize("query", QUERIES)
def test_later_steps_of_a_query_change_no_window(query, engine, monkeypatch):
    monkeypatch.setattr("polars_pystats._stream._ROWS_PER_BATCH", 64)
    total = ps.Stream(ps.rolling_sum, "3d").on("price", by="time", group="ticker")
    lazy = QUERIES[query](polars_pystats.stream(TRADES.lazy(), total=total))
    wanted = QUERIES[query](TRADES.with_columns(total=sums(TRADES, "3d", "ticker")))
    for _ in range(2):
        assert_frame_equal(lazy.collect(engine=engine), wanted)


def test_a_query_starts_from_the_state_of_its_stream():
    summary = ps.Stream(ps.rolling_summary, 5).on("price")
    summary.update(TRADES[:100])
    lazy = polars_pystats.stream(TRADES[100:].lazy(), price=summary)
    assert_series_equal(summary.update(TRADES[100:]), lazy.collect()["price"])
    late = ps.Stream(ps.rolling_sum, "1d").on("price", by="time")
    with pytest.raises(Exception, match="by goes back at row 1"):
        polars_pystats.stream(
            TRADES.reverse().unique("time", maintain_order=True), total=late
        ).collect()
    with pytest.raises(ValueError, match="one column 'cost'"):
        polars_pystats.stream(TRADES, total=late.on("cost"))
