"""Subsampling as users meet it: containers, coordinates, refusals, callables, Polars, pictures."""

import base64
import copy
import decimal
import gc
import pickle
import signal
import sys
import threading
import time
import tracemalloc

import matplotlib
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import polars_pystats
import pystats as ps
from pystats._stats.subsample import callbacks

matplotlib.use("agg")

SERIES = np.random.default_rng(0).integers(0, 100, 400).astype(float)
GRID = SERIES.reshape(20, 20)
PLACES = np.indices(GRID.shape).reshape(2, -1).T
DISC = np.hypot(*(np.indices(GRID.shape) - 9.5)) < 10
GAPS = [None if row in (0, 77) else value for row, value in enumerate(SERIES.tolist())]


@pytest.mark.parametrize(
    "x",
    [
        GAPS,
        np.ma.masked_invalid(np.array(GAPS, "f4")),
        np.ma.masked_invalid(np.array(GAPS, ">f8").repeat(2))[::2],
        np.array([v if v is None else decimal.Decimal(v) for v in GAPS]),
        pd.Series(GAPS),
        pd.Series(GAPS, dtype="Int32"),
        pd.Series(GAPS, dtype="double[pyarrow]"),
        pd.DataFrame({"only": GAPS}),
        pl.Series(GAPS).cast(pl.Decimal(9, 2)),
        pl.DataFrame({"only": GAPS}),
        pa.array([1.0, 2.0, 3.0, *GAPS])[3:],
        pa.chunked_array([GAPS[:9], [], GAPS[9:]], pa.float32()),
    ],
    ids=lambda x: type(x).__name__,
)
def test_any_series_gives_the_result_of_clean_doubles(x):
    assert ps.subsample(x, "std") == ps.subsample(np.array(GAPS, float), "std", nan_policy="omit")


@pytest.mark.parametrize(
    "convert",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        pd.DataFrame,
        pl.DataFrame,
        lambda a: a.astype("i1"),
        lambda a: a[::-1].copy()[::-1],
    ],
)
def test_any_grid_and_mask_give_the_result_of_clean_ones(convert):
    mask = DISC & (np.arange(20) > 1)
    found = ps.subsample(convert(GRID), mask=convert(mask), block=3)
    assert found == ps.subsample(GRID, mask=mask, block=3)


def test_contiguous_doubles_are_not_copied():
    x = np.zeros((1000, 1000))
    tracemalloc.start()
    ps.subsample(x, block=10)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 100


def test_replicates_outlive_their_result():
    replicates = ps.subsample(SERIES, block=4).replicates
    gc.collect()
    ps.subsample(-SERIES, block=4)
    assert replicates.tolist() == SERIES.reshape(-1, 4).mean(axis=1).tolist()


@pytest.mark.parametrize(
    "coords",
    [
        PLACES,
        PLACES.tolist(),
        tuple(PLACES.T),
        pd.DataFrame(PLACES),
        pd.MultiIndex.from_arrays(PLACES.T),
        pl.DataFrame(PLACES),
        pa.table({"a": PLACES[:, 0], "b": PLACES[:, 1] * 0.5}),
        (PLACES / 3).round(3),
        (PLACES * 0.01 + 120).astype("f4"),
        PLACES * 0.1 + 0.3 * PLACES[:, ::-1] - 0.3 * PLACES[:, ::-1],
        PLACES * 3 + 2**62,
        PLACES * 1e-200,
        np.column_stack([PLACES[:, 0], np.full(400, 7), PLACES[:, 1]]),
    ],
    ids=lambda coords: type(coords).__name__,
)
def test_any_coordinates_give_the_result_of_the_grid(coords):
    assert ps.subsample(SERIES, coords=coords, block=3) == ps.subsample(GRID, block=3)


@pytest.mark.parametrize("unit", ["D", "ns"])
def test_times_place_a_series_that_has_gaps(unit):
    rows = np.random.default_rng(1).permutation(np.setdiff1d(np.arange(400), [0, 77]))
    times = np.datetime64("2024-01-01", unit) + rows
    wanted = ps.subsample(GAPS, block=5)
    assert ps.subsample(SERIES[rows], coords=times, block=5) == wanted
    frame = pl.DataFrame({"x": SERIES[rows], "t": times})
    assert frame.select(pl.col("x").stats.subsample(coords="t", block=5)).item()["se"] == wanted.se


def test_a_row_without_a_place_is_skipped():
    wanted = ps.subsample(GAPS, block=5)
    steps = np.where(np.isnan(np.array(GAPS, float)), np.nan, np.arange(400))
    assert ps.subsample(SERIES, coords=np.ma.masked_invalid(steps), block=5) == wanted
    assert ps.subsample(SERIES, coords=steps, block=5, nan_policy="omit") == wanted
    assert ps.subsample(SERIES, coords=pd.to_timedelta(steps, "s"), block=5) == wanted


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_mostly_missing_series_keeps_its_step():
    kept = np.flatnonzero(np.random.default_rng(2).random(400) < 0.3)
    wanted = ps.subsample(SERIES, mask=np.isin(np.arange(400), kept), block=2)
    assert ps.subsample(SERIES[kept], coords=kept * 0.7, block=2) == wanted


def changed(array, place, value):
    array = np.array(array, float)
    array[place] = value
    return array


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (SERIES, {"coords": changed(PLACES, 45, [1, 1])}, "row 45 of coords repeats row 21"),
        (SERIES, {"coords": changed(PLACES, 45, [2, 5.5])}, "row 45 .* off the lattice.* column 1"),
        (SERIES, {"coords": changed(PLACES, 45, [-0.3, 5])}, "row 45 .* off the lattice"),
        (SERIES, {"coords": changed(range(400), 9, 9.1)}, "row 9 .* lies 0.1 of a step"),
        (SERIES, {"coords": changed(PLACES, 45, [1e9, 1e9])}, r"box of 1e\+18 sites for only 400"),
        (SERIES, {"coords": changed(PLACES, 45, [1e299, -1e299])}, "bounding box of inf"),
        (SERIES, {"coords": np.random.default_rng(3).random((400, 2))}, "round"),
        (SERIES, {"coords": changed(PLACES, 45, np.nan)}, "coords has nan at row 45"),
        (SERIES, {"coords": changed(PLACES, 45, np.inf)}, "coords has inf at row 45"),
        (SERIES, {"coords": PLACES[1:]}, "coords has 399 rows but x has 400"),
        (SERIES, {"coords": PLACES.T}, "coords has 400 columns"),
        (SERIES, {"coords": np.zeros((400, 2, 2))}, "too many axes"),
        (SERIES, {"coords": [[0, 1]] * 399 + [[0]]}, "differ in length"),
        (GRID, {"coords": PLACES}, "is a grid and has coords too"),
        (GRID, {"mask": DISC[1:]}, r"mask has shape \(19, 20\)"),
        (GRID, {"mask": DISC * 2}, "mask has 2 at row 7"),
        (GRID, {"mask": DISC & False}, "no value"),
        (GRID.reshape(2, 2, 10, 10), {}, "2 or 3 axes"),
        (changed(SERIES, 7, np.nan), {}, "NaN at row 7"),
        (changed(GRID, (3, 4), np.nan), {}, r"NaN at \[3, 4\]"),
        (changed(GRID.reshape(4, 10, 10), (1, 3, 4), np.nan), {}, r"NaN at \[1, 3, 4\]"),
        ([], {}, "no value"),
        (np.empty((0, 5)), {}, "no value"),
        ([None, 3], {"block": 1}, "one value"),
        (SERIES, {"block": 201}, "only one block of side 201 .* block=200"),
        (SERIES[:8], {"statistic": "var"}, "side 8, the smallest that 'auto' tries, .* block=4"),
        (SERIES.reshape(2, 200), {"block": 2}, "no site left; use shape='square'"),
        (SERIES, {"block": "rate", "beta": 0.01}, "beta is 0.01, which gives blocks of side"),
        (SERIES, {"block": "rate", "beta": 1e300}, "block=200"),
        (pd.Series(SERIES), {"mask": pd.Series(SERIES > 3)[::-1]}, "different indexes"),
        (pd.Series(SERIES), {"coords": pd.DataFrame(PLACES)[::-1]}, "different indexes"),
    ],
)
def test_bad_data_are_refused_with_the_cause(x, options, words):
    with pytest.raises(ValueError, match=words):
        ps.subsample(x, **options)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"block": 0}, ValueError, "block is 0; use 'auto', 'rate' or a whole number"),
        ({"block": 2.5}, ValueError, "block is 2.5"),
        ({"block": "best"}, ValueError, "block is 'best'"),
        ({"block": True}, TypeError, "block is true"),
        ({"beta": 2}, ValueError, "pass block='rate'"),
        ({"block": 5, "delta": 0.5}, ValueError, "pass block='rate'"),
        ({"block": "rate", "beta": 0}, ValueError, "beta is 0"),
        ({"block": "rate", "delta": 1}, ValueError, "delta is 1"),
        ({"overlap": False}, ValueError, "for overlap=False, pass block='rate'"),
        ({"overlap": 1}, TypeError, "overlap is 1"),
        ({"shape": "template"}, ValueError, "for shape='template', pass block='rate'"),
        ({"shape": "round"}, ValueError, "'template' or 'square'"),
        ({"level": 95}, ValueError, "level is 95"),
        ({"nan_policy": "propagate"}, ValueError, "use 'raise' or 'omit'"),
        ({"statistic": "cov"}, ValueError, "statistic is 'cov'; use mean, var"),
        ({"statistic": 3}, TypeError, "statistic is 3"),
        ({"statistic": "moment"}, TypeError, "moment needs order"),
        ({"statistic": "moment", "order": [2, 3]}, ValueError, "ask for one"),
        ({"statistic": "var", "ddof": -1}, ValueError, "ddof is -1"),
        ({"statistic": "sharpe", "window": 5}, ValueError, "sharpe has no option 'window'"),
        ({"blocks": 5}, ValueError, "mean has no option 'blocks'"),
        ({"weights": SERIES, "statistic": "qn"}, ValueError, "qn takes no weights"),
    ],
)
def test_bad_options_are_refused_before_any_data(options, kind, words):
    with pytest.raises(kind, match=words):
        ps.subsample(SERIES, **options)
    with pytest.raises(kind, match=words):
        polars_pystats.subsample("x", **options)


def test_inputs_of_the_wrong_type_are_refused():
    for x, options in [(["a", "b"], {}), (SERIES, {"coords": pa.array([[1]] * 400)})]:
        with pytest.raises(TypeError, match="holds"):
            ps.subsample(x, **options)
    with pytest.raises(TypeError, match="named statistic"):
        ps.subsample(pa.array([SERIES]), np.mean)
    with pytest.raises(TypeError, match="map_groups"):
        polars_pystats.subsample("x", np.mean)
    with pytest.raises(ValueError, match="4 columns"):
        polars_pystats.subsample("x", coords=["a"] * 4)
    with pytest.raises(pl.exceptions.ComputeError, match="holds text"):
        pl.LazyFrame({"x": ["a"]}).select(polars_pystats.subsample("x")).collect_schema()


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (SERIES[:399], {"block": 40}, "fewer than 10 blocks"),
        (SERIES, {"block": 41, "overlap": True}, "fewer than 10 blocks"),
        (SERIES[:70], {"statistic": "std"}, "fewer than 10 blocks"),
        (SERIES + np.arange(400), {}, "still growing"),
        (GRID + 9 * np.arange(20), {}, "still growing"),
        (GRID, {"mask": np.indices(GRID.shape).sum(axis=0) % 2}, "that of independent data"),
    ],
)
def test_an_unreliable_standard_error_warns(x, options, words):
    with pytest.warns(RuntimeWarning, match=words) as caught:
        found = ps.subsample(x, **options)
    assert (caught[0].filename, str(caught[0].message)) == (__file__, found.warning)


def test_ten_blocks_do_not_warn():
    assert ps.subsample(SERIES, block=40).warning is None
    assert ps.subsample(SERIES, block=40, overlap=True).warning is None


@pytest.mark.parametrize("raised", [ZeroDivisionError("mine"), KeyboardInterrupt(), SystemExit(3)])
def test_what_a_callable_raises_reaches_its_caller(raised):
    calls = []

    def failing(values):
        calls.append(threading.current_thread())
        if len(calls) == 3:
            raise raised
        return 0.0

    with pytest.raises(type(raised)) as caught:
        ps.subsample(np.zeros(10**6), failing)
    assert caught.value is raised
    assert caught.traceback[-1].name == "failing"
    assert calls == [threading.current_thread()] * 3


@pytest.mark.parametrize("returned", [None, "1", 1j, [1, 2]])
def test_a_callable_must_return_one_number(returned):
    with pytest.raises(TypeError, match="must return one real number"):
        ps.subsample(SERIES, lambda values: returned)


def test_a_callable_may_change_its_values_and_call_the_library():
    def statistic(values):
        values.sort()
        return np.array([ps.subsample(values, block=1).estimate])

    x = SERIES.copy()
    assert ps.subsample(x, statistic, block=10).se == pytest.approx(ps.subsample(x, block=10).se)
    assert x.tolist() == SERIES.tolist()


def test_only_a_long_run_shows_progress(capsys, monkeypatch):
    def slow(values):
        time.sleep(0.012)
        return values[0]

    ps.subsample(SERIES, slow, block=40)
    monkeypatch.setattr(callbacks, "QUIET_SECONDS", 0)
    ps.subsample(SERIES, slow, block=40, progress=False)
    assert capsys.readouterr().err == ""
    ps.subsample(SERIES, slow, block=40)
    assert " of 10 blocks of side 40 (" in capsys.readouterr().err


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
@pytest.mark.parametrize("statistic", ["kurtosis", np.sum])
def test_ctrl_c_stops_a_long_run(statistic):
    field = np.zeros((1000, 1000))
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    try:
        with pytest.raises(KeyboardInterrupt):  # Left alone, it would read 6e10 values.
            ps.subsample(field, statistic, block=500, overlap=True)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


FRAME = pl.DataFrame({"x": SERIES, "row": np.arange(400), "group": np.arange(400) // 200})
FRAME = FRAME.with_columns(u=pl.col("row") % 200 // 20, v=pl.col("row") % 20, ok=pl.col("x") > 1)


def as_struct(found):
    return found.to_dict() | {"replicates": found.replicates.tolist()}


@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
def test_polars_gives_each_group_its_own_result(engine):
    options = {"block": 2, "mask": "ok", "coords": ["u", "v"], "ddof": 0}
    halves = GRID.reshape(2, 10, 20)
    wanted = [as_struct(ps.subsample(h, "std", block=2, mask=h > 1, ddof=0)) for h in halves]
    stats, lazy = pl.col("x").stats, FRAME.lazy()
    expression = stats.subsample("std", **options)
    queries = [
        lazy.group_by("group", maintain_order=True).agg(expression),
        lazy.group_by("group", maintain_order=True).agg(
            stats.per_group.subsample("std", **options)
        ),
        lazy.select(expression.over("group")).gather_every(200),
        lazy.group_by_dynamic("row", every="200i").agg(expression),
        lazy.group_by("group", maintain_order=True)
        .agg(pl.all())
        .select(stats.per_list.subsample("std", **options)),
    ]
    for query in queries:
        result = query.collect(engine=engine)
        assert result.schema == query.collect_schema()
        assert result["x"].to_list() == wanted


@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
def test_polars_windows_that_are_too_short_give_nulls(engine):
    query = FRAME.lazy().rolling("row", period="200i").agg(pl.col("x").stats.subsample("sharpe"))
    found = query.collect(engine=engine).unnest("x")
    assert found["se"].is_null().to_list() == [True] * 9 + [False] * 391
    assert "fewer than 10" in found["warning"][9]
    assert found.drop("row").row(-1, named=True) == as_struct(ps.subsample(SERIES[200:], "sharpe"))


def test_polars_on_no_rows_gives_nulls_and_on_a_large_block_an_error():
    expression = pl.col("x").stats.subsample(block=150)
    assert set(FRAME.clear().select(expression).item().values()) == {None}
    assert FRAME.clear().group_by("group").agg(expression).is_empty()
    with pytest.raises(pl.exceptions.ComputeError, match="would work is block=100"):
        FRAME.group_by("group").agg(expression)
    with pytest.raises(pl.exceptions.ComputeError, match="mask has 2 at row 40"):
        FRAME.select(pl.col("x").stats.subsample(mask="u"))
    everywhere = FRAME.select(pl.col("x").stats.subsample(mask=pl.lit(True)))
    assert everywhere.equals(FRAME.select(pl.col("x").stats.subsample()))


def test_a_list_column_gives_a_struct_for_each_list():
    lists = pl.Series("x", [SERIES.tolist(), None, [1.0], SERIES[:9].tolist()])
    with pytest.warns(RuntimeWarning, match="1 of 4 standard errors"):
        found = ps.subsample(lists)
    assert found[0] == as_struct(ps.subsample(SERIES))
    assert found.struct.field("se").is_null().to_list() == [False, True, True, False]
    with pytest.raises(ValueError, match="in sample 1, x has NaN at row 2"):
        ps.subsample(pa.array([SERIES, changed(SERIES, 2, np.nan)]))


FIRST_PICKLE = base64.b64decode(
    "gASVtgEAAAAAAACMB3B5c3RhdHOUjAlTdWJzYW1wbGWUk5QpgZR9lCiMCGVzdGltYXRllEdAAAAAAAAAAIwCc2WURz/U"
    "PRNiSEkPjAVsb3dlcpRHP/SN5eq+NkSMBXVwcGVylEdABbkNCqDk3owFbGV2ZWyURz/uZmZmZmZmjAJkZpRHQCIAAAAA"
    "AACMDmFzeW1wdG90aWNfdmFylEdAj0AAAAAAAIwFYmxvY2uUTegDjApibG9ja19zaXpllE3oA4wIbl9ibG9ja3OUSwqM"
    "CnJlcGxpY2F0ZXOUjBZudW1weS5fY29yZS5tdWx0aWFycmF5lIwMX3JlY29uc3RydWN0lJOUjAVudW1weZSMB25kYXJy"
    "YXmUk5RLAIWUQwFilIeUUpQoSwFLCoWUaBOMBWR0eXBllJOUjAJmOJSJiIeUUpQoSwOMATyUTk5OSv////9K/////0sA"
    "dJRiiUNQAAAAAAAA8D8AAAAAAAAIQAAAAAAAAPA/AAAAAAAACEAAAAAAAADwPwAAAAAAAAhAAAAAAAAA8D8AAAAAAAAI"
    "QAAAAAAAAPA/AAAAAAAACECUdJRijAd3YXJuaW5nlE51Yi4="
)


def test_pickles_hold_no_data_and_old_ones_open():
    found = ps.subsample(np.repeat([1.0, 3.0] * 5, 1000), lambda values: values.mean(), block=1000)
    assert len(pickle.dumps(found)) < 1000
    assert pickle.loads(pickle.dumps(found)) == found
    old = pickle.loads(FIRST_PICKLE)
    assert (old.estimate, old.block, old.replicates.tolist()) == (2, 1000, [1, 3] * 5)
    assert old.moment(2) == 5


@pytest.fixture
def pyplot():
    from matplotlib import pyplot

    yield pyplot
    pyplot.close("all")


def test_the_picture_shows_the_blocks_that_were_used(pyplot):
    found = ps.subsample(GRID, mask=DISC, block=4)
    region, replicates, errors = found.plot().axes
    tones = region.images[0].get_array()
    assert (~tones.mask == DISC).all()
    assert (tones > 0).sum() == found.n_blocks * found.block_size < found.n_blocks * 16
    assert sum(bar.get_height() for bar in replicates.patches) == found.n_blocks
    curve = dict(errors.lines[0].get_xydata())
    assert curve[3] == ps.subsample(GRID, mask=DISC, block=3, overlap=True).se


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("x", "options", "title"),
    [
        (GAPS, {"statistic": np.median, "block": 50}, "398 sites, and 6 sub-shapes"),
        (SERIES, {"block": 300, "overlap": True}, "400 sites, and 0 of the 101 sub-shapes"),
        (SERIES, {"coords": PLACES * 0.1}, "400 sites, and 100 of the 361 sub-shapes"),
        (np.ones((4, 10, 10)), {"block": 2, "shape": "square"}, "400 sites, and 50 sub-shapes"),
    ],
)
def test_every_kind_of_region_is_drawn(x, options, title, pyplot):
    assert ps.subsample(x, **options).plot().axes[0].get_title() == title


def test_the_picture_needs_its_data_and_matplotlib(pyplot, monkeypatch):
    x = SERIES.copy()
    found = ps.subsample(x)
    assert len(copy.copy(found).plot().axes) == 1
    x[3] += 1
    with pytest.raises(RuntimeError, match="x has changed"):
        found.plot()
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"pystats-kernels\[plot\]"):
        found.plot()


@pytest.mark.parametrize("statistic", [np.max, np.min, np.ptp, np.sum])
def test_an_extreme_or_a_total_warns(statistic):
    x = np.random.default_rng(0).random(2000)
    with pytest.warns(ps.StatisticsWarning, match="beyond all of its replicates"):
        ps.subsample(x, statistic)
