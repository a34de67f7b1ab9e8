"""pystats.dask gives the one-machine result, however the rows are cut and wherever they run."""

import dataclasses
import itertools
import os
import subprocess
import sys

import dask
import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pystats as ps
import pystats.dask as psd
from frontends.common import as_array
from support import strategies

pytestmark = pytest.mark.filterwarnings("ignore:Computing mixed collections")

ROWS = 300
CUTS = [0, 0, 90, 92, 92, 93, 160, 170, 180, 190, 240, ROWS, ROWS]  # Some are empty or short.


def make_table():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(
        {
            "x": 1e6 + rng.normal(size=ROWS),
            "y": np.where(rng.random(ROWS) < 0.1, np.nan, rng.lognormal(size=ROWS)),
            "w": rng.integers(0, 4, ROWS),
            "arm": rng.choice(["b", "a", None], ROWS),
            "days": rng.integers(1, 40, ROWS),
            "died": rng.random(ROWS) < 0.7,
            "t": pd.Timestamp("2024", tz="Europe/Oslo")
            + pd.to_timedelta(rng.integers(0, 2, ROWS).cumsum(), "s"),
        }
    )
    table.loc[250:260, "arm"] = "rare"
    return table


TABLE = make_table()


def frame_of(table, cuts=CUTS):
    pieces = [table.iloc[start:end] for start, end in itertools.pairwise(cuts)]
    return dd.from_map(pd.DataFrame.copy, pieces, meta=table.iloc[:0])


def array_of(values, cuts=CUTS):
    return da.from_array(np.asanyarray(values), (tuple(np.diff(cuts)), *np.shape(values)[1:]))


@pytest.fixture(autouse=True)
def in_this_process():
    with dask.config.set(scheduler="sync"):
        yield


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with (
        LocalCluster(
            host="127.0.0.1",
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            dashboard_address=None,
            # With no dashboard the scheduler still serves its status, by default on a fixed port.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=tmp_path_factory.mktemp("workers"),
        ) as cluster,
        Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


def assert_same(found, wanted):
    """Merging and cutting change only the order of sums."""
    if isinstance(wanted, ps.Moments):
        assert (found.count, found.weight) == (wanted.count, wanted.weight)
        assert_allclose([found.mean, found.var()], [wanted.mean, wanted.var()], 1e-13)
        assert_allclose(found.kurtosis(), wanted.kurtosis(), 1e-11)
    elif isinstance(wanted, ps.Comoments):
        assert found.count == wanted.count
        assert_allclose(found.cov(), wanted.cov(), 1e-11)
    elif isinstance(wanted, ps.KaplanMeier):
        assert found == wanted
    elif isinstance(wanted, dict) or dataclasses.is_dataclass(wanted):
        wanted = wanted if isinstance(wanted, dict) else wanted.to_dict()
        assert list(found) == list(wanted)
        for key, value in wanted.items():
            assert_same(found[key], value)
    else:
        assert type(found) is type(wanted)
        assert np.shape(found) == np.shape(wanted)
        assert not hasattr(wanted, "axes") or found.index.equals(wanted.index)
        assert_allclose(np.asarray(found, float), np.asarray(wanted, float), 1e-9, 1e-9)


def every_kind(frame):
    """Pairs of a lazy result and the one-machine result."""
    t, groups = TABLE, TABLE.groupby("arm")
    return [
        (psd.moments(frame.y, weights=frame.w), ps.Moments(t.y, weights=t.w)),
        (psd.moments(frame.x, 6, group=frame.arm), {k: ps.Moments(g.x, 6) for k, g in groups}),
        (psd.comoments(frame[["x", "y"]], frame.w), ps.Comoments(t[["x", "y"]], weights=t.w)),
        (
            psd.comoments(frame[["x", "y"]], group=frame.arm),
            {k: ps.Comoments(g[["x", "y"]]) for k, g in groups},
        ),
        (
            psd.kaplan_meier(frame.days, frame.died, frame.arm, weights=frame.w, level=0.9),
            ps.kaplan_meier(t.days, t.died, group=t.arm, weights=t.w, level=0.9),
        ),
        (psd.rolling(ps.rolling_var, frame.x, 25), ps.rolling_var(t.x, 25)),
        (
            psd.rolling(ps.rolling_regression, frame.x, frame.y, "9s", by=frame.t, weights=frame.w),
            ps.rolling_regression(t.x, t.y, "9s", by=t.t, weights=t.w),
        ),
        (psd.rolling(ps.hampel, frame.y, 31), ps.hampel(t.y, 31)),
    ]


def check_all(pairs, **how):
    results = dask.compute(*(lazy for lazy, _ in pairs), **how)
    for found, (_, wanted) in zip(results, pairs, strict=True):
        assert_same(found, wanted)


def test_frames_on_a_cluster_give_the_one_machine_result(client):
    assert len({*client.run(os.getpid).values(), os.getpid()}) == 3
    check_all(every_kind(frame_of(TABLE)), scheduler=client)


def test_arrays_on_a_cluster_give_the_one_machine_result(client):
    x, w, days, died = (TABLE[name].to_numpy() for name in ("x", "w", "days", "died"))
    times, matrix = w.cumsum(), TABLE[["x", "w", "days"]].to_numpy()
    labels = np.ma.masked_equal(w, 1)
    lazy = array_of(x)
    pairs = [
        (psd.moments(lazy, weights=da.from_array(w, 7)), ps.Moments(x, weights=w)),
        (psd.moments(lazy, group=array_of(labels)), {k: ps.Moments(x[w == k]) for k in (0, 2, 3)}),
        (psd.moments(lazy[array_of(died)]), ps.Moments(x[died])),
        (psd.comoments(da.from_array(matrix, (50, 2)), w), ps.Comoments(matrix, weights=w)),
        (psd.kaplan_meier(array_of(days), died, w), ps.kaplan_meier(days, died, group=w)),
        (psd.rolling(ps.rolling_qn, lazy, 40, center=True), ps.rolling_qn(x, 40, center=True)),
        (psd.rolling(ps.rolling_summary, lazy, 30, by=times), ps.rolling_summary(x, 30, by=times)),
        (psd.rolling(ps.rolling_std, lazy[array_of(died)], 20), ps.rolling_std(x[died], 20)),
        (
            psd.rolling(ps.rolling_moment, da.from_array(matrix.T, (3, 9)), 12, [2, 3], axis=1),
            ps.rolling_moment(matrix.T, 12, [2, 3], axis=1),
        ),
    ]
    check_all(pairs, scheduler=client)


def test_a_worker_lost_midway_changes_no_result(client, tmp_path):
    def load(bounds):
        """The first worker to reach a late partition dies, with the results that it holds."""
        if bounds[0] == 180 and not (tmp_path / "died").exists():
            (tmp_path / "died").write_text(str(os.getpid()))
            os._exit(1)
        return table.iloc[slice(*bounds)]

    table = TABLE
    before = set(client.run(os.getpid).values())
    frame = dd.from_map(load, list(itertools.pairwise(CUTS)), meta=TABLE.iloc[:0])
    check_all(every_kind(frame), scheduler=client)
    assert int((tmp_path / "died").read_text()) in before
    client.wait_for_workers(2)


def test_a_warning_on_a_worker_reaches_the_client(client):
    lazy = psd.moments(da.from_array(2**60 + np.arange(4), chunks=4))
    with pytest.warns(ps.StatisticsWarning, match="beyond 2\\^53"):
        client.compute(lazy).result()


def test_the_scheduler_changes_no_bit(client):
    state = psd.moments(da.random.default_rng(0).normal(size=100_000, chunks=3000))
    assert state.compute(scheduler=client) == state.compute(scheduler="threads") == state.compute()


@given(data=st.data(), frames=st.booleans())
@settings(max_examples=2 * settings.default.max_examples)
def test_windows_are_right_however_the_rows_are_cut(data, frames):
    n = data.draw(strategies.lengths)
    cuts = [0, *sorted(data.draw(st.lists(st.integers(0, n), max_size=7))), n]
    options = data.draw(strategies.windows(n, at=False).filter(lambda drawn: drawn["window"]))
    # Sums of different powers of two tell exactly which rows a window held.
    columns = {"x": np.ma.masked_where(np.arange(n) % 11 == 5, 2.0 ** (np.arange(n) % 50))}
    if (times := options.pop("by", options.pop("deltas", None))) is not None:
        times = as_array(times)
        absent = np.ma.getmaskarray(times) | (np.ma.getdata(times) != np.ma.getdata(times))
        order = np.argsort(np.ma.getdata(times)[~absent], kind="stable")
        times[~absent] = times[~absent][order]
        for start, end in itertools.pairwise(cuts):  # Within a partition any order will do.
            times[start:end] = times[start:end][::-1].copy()
        columns["by"] = times
    wanted = ps.rolling_sum(**columns, **options)
    if frames:
        table = pd.DataFrame({name: as_pandas(values) for name, values in columns.items()})
        frame = frame_of(table, cuts)
        lazy = {name: frame[name] for name in columns}
    else:
        lazy = {name: array_of(values, cuts) for name, values in columns.items()}
    found = psd.rolling(ps.rolling_sum, **lazy, **options).compute()
    np.testing.assert_array_equal(np.asarray(found), np.asarray(wanted))


def as_pandas(values):
    if not np.ma.isMaskedArray(values):
        return values
    kind = pd.arrays.IntegerArray if values.dtype.kind == "i" else pd.arrays.FloatingArray
    return kind(values.data, np.ma.getmaskarray(values))


def test_real_times_on_a_window_s_edge_fall_as_on_one_machine():
    times = np.arange(ROWS) * 0.1
    for window, lookahead in itertools.product([0.3, 0.7], [0, 0.1, 0.3]):
        options = {"by": times, "closed": "both", "lookahead": lookahead}
        found = psd.rolling(ps.rolling_sum, da.ones(ROWS, chunks=23), window, **options)
        assert_same(found.compute(), ps.rolling_sum(np.ones(ROWS), window, **options))


def test_a_window_survives_what_is_done_to_its_frame_later(tmp_path):
    frame_of(TABLE, range(0, ROWS + 1, 20)).to_parquet(tmp_path, write_index=False)
    frame = dd.read_parquet(tmp_path)  # Its index starts again in each partition.
    wanted = ps.rolling_var(TABLE.x, 30).to_numpy()
    variances = psd.rolling(ps.rolling_var, frame.x, 30)
    wider = frame.assign(v=variances)
    assert_same(variances.compute().to_numpy(), wanted)
    assert_same(wider.compute().v.to_numpy(), wanted)
    assert_same(wider[wider.died].v.compute().to_numpy(), wanted[TABLE.died])
    assert_same(variances.tail(3).to_numpy(), wanted[-3:])
    selected = psd.rolling(ps.rolling_var, frame_of(TABLE).x, 30).partitions[6]
    assert_same(selected.compute().to_numpy(), wanted[CUTS[6] : CUTS[7]])
    assert_same(
        psd.moments(wider.v, group=wider.w).compute()[2],
        ps.Moments(pd.Series(wanted)[TABLE.w == 2]),
    )


def test_partitions_that_look_alike_are_never_mixed_up():
    frame = dd.from_map(pd.DataFrame.copy, [pd.DataFrame({"x": [1.0, 1.0]})] * 3)
    sums = psd.rolling(ps.rolling_sum, frame.x, 5, min_samples=1)
    assert sums.compute().tolist() == [1, 2, 3, 4, 5, 5]
    with pytest.raises(ValueError, match="persist the result"):
        sums.tail(2)
    assert sums.persist().tail(2).tolist() == [5, 5]


def test_the_index_may_hold_the_times_and_a_frame_rolls_each_column():
    table = TABLE.set_index("t")[["x", "y"]]
    frame = dd.from_pandas(table, npartitions=5)
    found = psd.rolling(ps.rolling_median, frame, pd.Timedelta("20s"), by=frame.index)
    assert found.divisions == frame.divisions
    assert_same(found.compute(), ps.rolling_median(table, "20s", by=table.index))


def test_a_frame_s_columns_may_be_named():
    frame = pd.DataFrame({"t": [0, 1, 2, 5, 6], "w": [1, 2, 1, 2, 3], "x": [1.0, 2, 4, 8, 16]})
    lazy = dd.from_pandas(frame, npartitions=3)
    found = psd.rolling(ps.rolling_sum, lazy, 2, by="t", weights="w").compute()
    assert found.to_dict("list") == {"x": [1, 5, 8, 16, 64]}
    with pytest.raises(ValueError, match="by is 'day', but the columns of x are"):
        psd.rolling(ps.rolling_sum, lazy, 2, by="day")


@pytest.mark.parametrize("frames", [False, True])
def test_calls_that_differ_in_an_option_or_a_role_stay_apart(frames):
    rows = pd.DataFrame({"x": [1.0, 2, 9, 8, 3, 5], "w": [1.0, 1, 2, 2, 3, 3]})
    x, w = (
        dd.from_pandas(rows[name], npartitions=3) if frames else da.from_array(rows[name].values, 2)
        for name in rows
    )
    lazy = [
        psd.moments(x),
        psd.moments(x, 3),
        psd.moments(x, weights=w),
        psd.moments(x, group=w),
        psd.kaplan_meier(x, x > 1),
        psd.kaplan_meier(x, x > 1, level=0.5),
        psd.kaplan_meier(x, x > 1, weights=w),
        psd.kaplan_meier(x, x > 1, group=w),
        psd.rolling(ps.rolling_var, x, 2),
        psd.rolling(ps.rolling_std, x, 2),
        psd.rolling(ps.rolling_var, x, 2, ddof=0),
        psd.rolling(ps.rolling_var, x, 2, weights=w),
        psd.rolling(ps.rolling_var, x, 2, by=w),
    ]
    for together, alone in zip(dask.compute(*lazy, scheduler="sync"), lazy, strict=True):
        wanted = alone.compute(scheduler="sync")
        if isinstance(wanted, np.ndarray | pd.Series):
            np.testing.assert_array_equal(together, wanted)
        else:
            assert together == wanted


CUBE = np.random.default_rng(0).normal(size=(12, 5, 4))
CHUNKS = ((5, 1, 6), (2, 3), (3, 1))


@pytest.mark.parametrize("axis", [0, 1, -1])
def test_a_cube_keeps_its_chunks(axis):
    lazy, times = da.from_array(CUBE, CHUNKS), np.arange(CUBE.shape[axis]) ** 2
    for options in ({}, {"by": times}, {"weights": abs(CUBE[0, :, :1])}):
        found = psd.rolling(ps.rolling_var, lazy, 4, axis=axis, **options)
        assert found.chunks == CHUNKS
        assert_allclose(found, ps.rolling_var(CUBE, 4, axis=axis, **options))
    found = psd.rolling(ps.rolling_quantile, lazy, 3, [0.1, 0.5], axis=axis)
    assert found.chunks == ((2,), *CHUNKS)
    assert_allclose(found, ps.rolling_quantile(CUBE, 3, [0.1, 0.5], axis=axis))
    found = psd.rolling(ps.hampel, lazy, 3, axis=axis)["cleaned"]
    assert_allclose(found, ps.hampel(CUBE, 3, axis=axis).cleaned)


def variances(states):
    return np.vectorize(ps.Moments.var, [float])(states)


@pytest.mark.parametrize("axis", [0, -1, (1, 2), (0, 2), None])
def test_states_along_the_axes_of_a_cube(axis):
    weights = np.arange(1.0, 6)[:, None]
    states = psd.moments(da.from_array(CUBE, CHUNKS), weights=weights, axis=axis).compute()
    wanted = ps.var(CUBE, weights=weights, axis=axis)
    assert np.shape(states) == np.shape(wanted)
    assert_allclose(variances(states), wanted)


def test_states_of_a_cube_by_group():
    month, days = np.arange(12) % 3, np.arange(12.0)
    found = psd.moments(da.from_array(CUBE, CHUNKS), weights=days, group=month).compute()
    assert list(found) == [0, 1, 2]
    assert_allclose([*map(variances, found.values())], ps.var(CUBE, weights=days, group=month))


def test_categorical_arms_keep_their_order():
    table = TABLE.assign(arm=pd.Categorical(TABLE.arm, ["rare", "b", "a"]))
    frame = frame_of(table)
    found = psd.kaplan_meier(frame.days, frame.died, frame.arm).compute()
    assert found == ps.kaplan_meier(table.days, table.died, group=table.arm)


def test_nothing_is_read_until_it_is_computed_and_then_only_what_is_needed():
    read = []

    def block(block_id):
        read.append(block_id[0])
        return np.ones(10)

    x = da.map_blocks(block, chunks=((10,) * 9,), meta=np.empty(0))
    lazy = [psd.moments(x), psd.kaplan_meier(x, x), psd.rolling(ps.rolling_sum, x, 15)]
    assert read == []
    assert lazy[2][50:60].compute().tolist() == [15] * 10
    assert sorted(read) == [3, 4, 5]


X, FRAME = da.arange(10.0, chunks=4), frame_of(TABLE)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: psd.moments(np.ones(3)), TypeError, "x is not a Dask array"),
        (lambda: psd.moments(X, 99), ValueError, "order is 99"),
        (lambda: psd.moments(X, 99, group=X), ValueError, "order is 99"),
        (lambda: psd.moments(X.reshape(5, 2), axis=2), ValueError, "x has 2 dimensions"),
        (lambda: psd.moments(X.reshape(5, 2), weights=np.ones((3, 2))), ValueError, "broadcasts"),
        (lambda: psd.moments(X.reshape(5, 2), group=X[:5], axis=None), ValueError, "one axis"),
        (lambda: psd.moments(X, weights=X[1:]), ValueError, "weights has 9 rows but x has 10"),
        (lambda: psd.moments(X, weights=2), TypeError, "weights is one value"),
        (lambda: psd.moments(X, group=FRAME.w), TypeError, "group must be an array"),
        (lambda: psd.moments(FRAME.x, group="arm"), TypeError, "group must be a Dask series"),
        (lambda: psd.moments(FRAME.x, group=FRAME[["w"]]), ValueError, "group has 2 dimensions"),
        (lambda: psd.moments(X * 1j), TypeError, "holds complex"),
        (lambda: psd.moments(FRAME.x, 2, FRAME.w.partitions[0]), ValueError, "has 1 partitions"),
        (lambda: psd.comoments(X), ValueError, "matrix has shape"),
        (lambda: psd.kaplan_meier(X, X, level=2), ValueError, "level is 2"),
        (lambda: psd.kaplan_meier(X.reshape(5, 2), X[:5]), ValueError, "time has 2 dimensions"),
        (lambda: psd.rolling(ps.var, X, 3), TypeError, "such as pystats.rolling_var"),
        (lambda: psd.rolling(ps.rolling_var, X, 0), ValueError, "window is 0"),
        (lambda: psd.rolling(ps.rolling_var, X, "3s"), ValueError, "the rows have no times"),
        (lambda: psd.rolling(ps.rolling_var, X, None), ValueError, "expanding"),
        (lambda: psd.rolling(ps.rolling_var, X, 3, deltas=X), ValueError, r"deltas.cumsum\(\)"),
        (lambda: psd.rolling(ps.rolling_var, X, 3, by=X, at=X), ValueError, "at is not supported"),
        (lambda: psd.rolling(ps.rolling_var, X, 3, by=X[:, None]), ValueError, "several columns"),
        (lambda: psd.rolling(ps.hampel, FRAME[["x"]], 3), TypeError, "one column at a time"),
        (lambda: psd.rolling(ps.hampel, FRAME[["x"]], 3, axis=1), ValueError, "use axis=0"),
    ],
)
def test_bad_arguments_are_refused_at_once(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


@pytest.mark.parametrize(
    ("lazy", "words"),
    [
        (lambda: psd.rolling(ps.rolling_var, X, 3, by=-X), "partition 1 has a time before"),
        (lambda: psd.rolling(ps.rolling_var, FRAME.x, 3, by=FRAME.days), "has a time before"),
        (lambda: psd.moments(X, weights=8 - X), "weights has -1 at row 1.* within one task"),
        (lambda: psd.moments(X[X > 0], weights=X[X > 1]), "2 rows of weights but 3 of x"),
        (lambda: psd.moments(FRAME.x, group=FRAME.w.reset_index(drop=True)), "different indexes"),
    ],
)
def test_bad_data_are_refused_when_they_are_read(lazy, words):
    result = lazy()
    with pytest.raises(ValueError, match=words):
        result.compute()


def test_without_dask_the_import_names_the_extra():
    code = "import sys, pystats; assert 'dask' not in sys.modules; sys.modules['dask'] = None\n"
    ran = subprocess.run([sys.executable, "-c", code + "import pystats.dask"], capture_output=True)
    assert b"install pystats-kernels[dask]" in ran.stderr.splitlines()[-1]
