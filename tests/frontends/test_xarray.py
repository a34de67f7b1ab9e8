"""xarray objects give what their plain arrays do, with labels, in memory and backed by Dask."""

import inspect
import pickle
import subprocess
import sys

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from support.calls import NAMES, arguments, columns

pytestmark = pytest.mark.filterwarnings("ignore:a scale is 0")

RNG = np.random.default_rng(0)
TIMES = pd.Timestamp("2023-12-20") + pd.to_timedelta(RNG.integers(1, 9, 24).cumsum(), "D")
VALUES = np.where(RNG.random((3, 24, 4)) < 0.1, np.nan, RNG.normal(size=(3, 24, 4)))
CUBE = xr.DataArray(
    VALUES.astype("f4"),
    {"lat": [0, 30, 60], "time": TIMES, "lon": [5, 6, 7, 8], "land": ("lon", [1, 1, 0, 1])},
    ("lat", "time", "lon"),
    name="air",
    attrs={"units": "K"},
)
CHUNKS = {"lat": (2, 1), "time": (7, 1, 10, 6), "lon": (3, 1)}
AREA = np.cos(np.deg2rad(CUBE.lat))
forms = pytest.mark.parametrize("form", [xr.DataArray.copy, lambda x: x.chunk(CHUNKS)])


@pytest.fixture(autouse=True)
def in_this_process():
    with dask.config.set(scheduler="sync"):
        yield


def never(*_, **__):
    raise AssertionError("it was computed")


def leaves(result):
    if hasattr(result, "__dataclass_fields__"):
        result = result.to_dict()
    if isinstance(result, dict):
        return [leaf for name, it in result.items() if name != "components" for leaf in leaves(it)]
    return [result]


def has_dim(name):
    return "dim" in inspect.signature(getattr(ps, name)).parameters


@pytest.mark.parametrize("name", [*filter(has_dim, NAMES)])
def test_every_function_in_memory_and_lazily(name):
    function, data = getattr(ps, name), columns(24)
    few = {"lat": (2, 1), "time": (10, 14), "lon": (4,)}
    inputs, options = arguments(name, {**data, "x": CUBE})
    inputs.pop("group", None)
    options |= {"g": np.square} if "g" in options else {}
    plain = {**inputs, "x": CUBE.values}
    wanted = leaves(function(**plain, **options, axis=1, nan_policy="omit"))
    eager = leaves(function(**inputs, **options, dim="time"))
    with dask.config.set(scheduler=never):
        lazy = leaves(function(**inputs | {"x": CUBE.chunk(few)}, **options, dim="time"))
    computed = dask.compute(*lazy)
    for values, found, later, done in zip(wanted, eager, lazy, computed, strict=True):
        assert_array_equal(found, values, strict=True)
        assert found.name == "air"
        assert found.land.equals(CUBE.land)
        assert all(later.chunksizes[dim] == few[dim] for dim in later.dims)
        assert later.dtype == found.dtype
        xr.testing.assert_allclose(done, found, atol=1e-9)


@forms
def test_reductions_equal_xarray_s(form):
    cube, exact = form(CUBE), CUBE.astype(float)
    same = xr.testing.assert_allclose
    same(ps.std(cube), exact.std("lat", ddof=1))
    same(ps.mean(cube, dim=["lon", "lat"], weights=AREA), exact.weighted(AREA).mean(["lat", "lon"]))
    same(ps.mean(cube, axis=None, weights="land"), exact.weighted(CUBE.land).mean())
    same(ps.median(cube, dim=...), exact.median())
    same(ps.mean(cube, group="time.month"), exact.groupby("time.month").mean())
    same(ps.mean(cube, group=cube.time.dt.season), exact.groupby("time.season").mean())
    found = ps.quantile(cube, [0.1, 0.5], dim="time")
    same(found.drop_vars("land"), exact.drop_vars("land").quantile([0.1, 0.5], "time"))
    index = exact.isel(lat=0, lon=0, drop=True)
    for x, y in [(cube, index), (index, cube.transpose("lon", "time", "lat"))]:
        same(ps.corr(x, y, dim="time").transpose("lat", "lon"), xr.corr(exact, index, "time"))


@forms
def test_groups_of_several_keys_and_over_several_dimensions(form):
    frame = CUBE.astype(float).to_dataframe().reset_index()
    found = ps.mean(form(CUBE), dim=..., group=["time.year", "land"])
    wanted = frame.groupby([frame.time.dt.year, "land"]).air.mean()
    assert found.indexes["group"].names == ["year", "land"]
    assert_allclose(found, wanted[found.indexes["group"]])
    region = xr.DataArray([[*"aab"], [*"abb"], [*"ccc"], [*"aca"]], dims=("lon", "lat"), name="r")
    found = ps.mean(form(CUBE), group=region)
    assert found.dims == ("r", "time")
    wanted = CUBE.astype(float).groupby(region).mean().transpose("r", "time")
    xr.testing.assert_allclose(found, wanted)
    months = ps.Groups(CUBE.time.dt.month)
    assert_array_equal(ps.var(form(CUBE), dim="time", group=months).group, months.labels)


@given(
    window=st.sampled_from([1, 3, 30, None, "1d", "20d", "1mo"]),
    options=st.sampled_from(
        [{}, {"center": True}, {"closed": "left"}, {"group": "time.dayofweek"}, {"weights": AREA}]
    ),
    cuts=st.sets(st.integers(1, 23), max_size=5),
    shuffled=st.booleans(),
)
def test_windows_cross_any_chunks(window, options, cuts, shuffled):
    if window in (None, "1mo"):
        options = {key: value for key, value in options.items() if key in ("group", "weights")}
    cube = CUBE.isel(time=np.random.default_rng(1).permutation(24)) if shuffled else CUBE
    lazy = cube.chunk(time=tuple(np.diff([0, *sorted(cuts), 24])))
    found = ps.rolling_sum(lazy, window, dim="time", min_samples=1, **options)
    assert found.chunks == lazy.chunks
    wanted = ps.rolling_sum(cube, window, dim="time", min_samples=1, **options)
    xr.testing.assert_allclose(found.compute(), wanted, atol=1e-12)


def test_a_chunk_reads_only_the_chunks_that_its_windows_reach():
    read = []

    def load(block_id):
        read.append(block_id[0])
        return np.ones((10, 2))

    data = da.map_blocks(load, chunks=((10,) * 8, (2,)), meta=np.empty((0, 0)))
    x = xr.DataArray(data, {"time": pd.date_range("2024", periods=80)}, ("time", "site"))
    assert ps.rolling_sum(x, "5d")[40:50].compute().values.tolist() == [[5, 5]] * 10
    assert sorted(read) == [3, 4]


def test_chunks_stay_small_when_a_sample_spans_them():
    sizes = []

    class Watch(dask.callbacks.Callback):
        def _posttask(self, key, result, *_):
            sizes.append(getattr(result, "size", 0))

    x = xr.DataArray(RNG.normal(size=(40, 50)), dims=("time", "site"))
    with dask.config.set({"array.chunk-size": "3200B"}), Watch():
        found = ps.median(x.chunk(time=5).persist(), dim="time")
        sizes.clear()
        xr.testing.assert_allclose(found.compute(), x.median("time"))
    assert found.chunks == ((50,),)
    assert max(sizes) <= 400


@forms
def test_windows_by_the_time_coordinate(form):
    series = CUBE.isel(lat=1, lon=2).to_series().astype(float)
    assert_allclose(ps.rolling_mean(form(CUBE), "20d")[1, :, 2], series.rolling("20D").mean())
    found = ps.rolling_mean(form(CUBE), "20d", at=TIMES[[5, 20]])
    xr.testing.assert_allclose(found, ps.rolling_mean(CUBE, "20d").isel(time=[5, 20]))
    so_far = ps.rolling_mean(form(CUBE), None, at=TIMES[[5]])
    assert_allclose(so_far[:, 0], ps.mean(CUBE[:, :6], dim="time"))
    by_latitude = ps.rolling_sum(form(CUBE).fillna(0), 31, by="lat")
    assert_allclose(by_latitude[2], CUBE.astype(float)[1:].sum("lat"))


def test_zoned_times_and_a_model_s_calendar():
    times = pd.date_range("2024-03-15", periods=60, freq="12h", tz="Europe/Oslo")
    series = pd.Series(np.arange(60.0), times)
    found = ps.rolling_sum(xr.DataArray(series.values, {"time": times}), "1mo")
    assert_array_equal(found, ps.rolling_sum(series, "1mo"))
    days = xr.date_range("2024-02-27", periods=4, calendar="noleap", use_cftime=True)
    x = xr.DataArray([1, 2, 4, 8], {"time": days})
    assert ps.rolling_sum(x, "2d").values.tolist() == [1, 3, 6, 12]
    assert ps.mean(x, group="time.month").values.tolist() == [1.5, 6]
    with pytest.raises((TypeError, ValueError), match=r"calendar|month"):
        ps.rolling_sum(x, "1mo")


@forms
def test_attributes_types_and_durations(form):
    cube = form(CUBE)
    assert ps.std(cube, dim="time").attrs == {"units": "K"}
    assert ps.var(cube, dim="time").attrs == ps.rolling_zscore(cube, "9d").attrs == {}
    found = ps.rolling_mean(cube, 3, dim="time", dtype="float32")
    assert found.dtype == found.compute().dtype == np.float32
    waits = form((CUBE * 0 + 90).astype("m8[s]"))
    assert (ps.median(waits, dim="time") == np.timedelta64(90, "s")).all()
    xr.testing.assert_equal(pickle.loads(pickle.dumps(found)), found)


def test_a_dataset_is_done_variable_by_variable():
    data = xr.Dataset({"air": CUBE, "sea": CUBE[:, :, 0].drop_vars(["lon", "land"]), "area": AREA})
    found = ps.mean(data, dim="lat", weights="area")
    assert list(found) == ["air", "sea"]
    xr.testing.assert_identical(found.air, ps.mean(CUBE, dim="lat", weights=AREA))
    assert list(ps.rolling_mean(data, "9d")) == ["air", "sea"]
    assert ps.quantile(data, [0.2, 0.8], dim="time").sea.dims == ("quantile", "lat")
    assert ps.scale_interval(data, "qn", dim="time").upper.air.dims == ("lat", "lon")
    with pytest.raises(ValueError, match="give dim"):
        ps.mean(data)
    with pytest.raises(TypeError, match="in the variable 'ends', x holds dates"):
        ps.mean(data.assign(ends=data.time), dim="time")


def test_the_edges_of_cells_are_not_data():
    data = xr.Dataset({"air": CUBE, "time_bnds": (("time", "edge"), np.c_[TIMES, TIMES])})
    data = data.assign_coords(time=data.time.assign_attrs(bounds="time_bnds"))
    assert list(ps.mean(data, group="time.month")) == ["air"]


@forms
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ewm_std", {"half_life": "9d", "group": "time.year"}),
        ("quantile", {"q": 0.3, "weights": "land", "dim": "lon"}),
        ("rolling_median", {"window": "1mo", "weights": "days", "weight_kind": "sampling"}),
        ("robust_zscore", {"group": "time.year"}),
        ("huber", {"group": "time.year"}),
        ("sigma_clip", {"n_sigmas": 1.5, "group": "time.year"}),
        ("summary", {"weights": "days", "group": "time.year"}),
    ],
)
def test_times_groups_and_weights_give_what_they_do_in_pandas(form, name, options):
    cube = CUBE.assign_coords(days=CUBE.time.dt.day)
    line = {"lat": 1, "time": 4} if "dim" in options else {"lat": 1, "lon": 2}
    plain = {
        key: cube.isel(line)[it].values if key in ("group", "weights") else it
        for key, it in options.items()
        if key != "dim"
    }
    wanted = leaves(getattr(ps, name)(cube.isel(line).to_series(), **plain))
    for found, values in zip(leaves(getattr(ps, name)(form(cube), **options)), wanted, strict=True):
        assert_allclose(found.isel(line), values, rtol=1e-12)


def test_results_of_several_fields_keep_their_labels_and_show_without_computing():
    data = xr.Dataset({"air": CUBE, "twice": 2 * CUBE})
    table = ps.huber(CUBE, group="time.year").to_pandas().set_index(["lat", "year", "lon"])
    assert (
        table.scale[30, 2024, 7]
        == ps.huber(CUBE.loc[30, "2024", 7].values, nan_policy="omit").scale
    )
    both = ps.summary(data, dim=...)
    assert both == ps.summary(data, dim=...) != ps.summary(data + 1, dim=...)
    assert both.to_pandas()["variable"].tolist() == ["air", "twice"]
    assert repr(ps.huber(CUBE[0, :, 0])) == repr(ps.huber(CUBE[0, :, 0].to_series()))
    with dask.config.set(scheduler=never):
        for x in (CUBE.chunk(), data.chunk()):
            for result in (ps.huber(x, dim="time"), ps.scale_interval(x, dim=...)):
                assert "<lazy Data" in repr(result)
                assert result._repr_html_() is None


@forms
def test_two_independent_samples_need_not_share_their_times(form):
    early, late = form(CUBE)[:, :15], form(CUBE)[:, 15:]
    wanted = ps.hodges_lehmann(early.values, late.values, axis=1, nan_policy="omit")
    found = ps.hodges_lehmann(early, late.transpose("time", "lon", "lat"), dim="time")
    assert_array_equal(found.upper, wanted.upper)
    assert found.upper.lat.equals(CUBE.lat)
    found = ps.hodges_lehmann(early, late[2, :, 1].values, dim="time")
    assert found.upper[2, 1] == wanted.upper[2, 1]
    with pytest.raises(ValueError, match="different coordinates along the dimension 'lat'"):
        ps.hodges_lehmann(early, late[::-1], dim="time")
    with pytest.raises(ValueError, match="y is a second sample"):
        ps.hodges_lehmann(early, late[0], dim=["lat", "time"])


def test_out():
    out = xr.zeros_like(CUBE)
    assert ps.rolling_max(CUBE, 2, dim="time", out=out) is out
    assert_array_equal(out, ps.rolling_max(CUBE, 2, dim="time"))
    with pytest.raises(ValueError, match="out has the dimensions"):
        ps.rolling_max(CUBE, 2, dim="time", out=out.T)
    with pytest.raises(TypeError, match="takes no out"):
        ps.rolling_max(CUBE.chunk(), 2, dim="time", out=out)


@forms
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dim": "day"}, r"dim is 'day', but the dimensions of x are \('lat', "),
        ({"dim": ["lat", "lat"]}, "none twice"),
        ({"dim": "lat", "axis": 1}, "give only dim"),
        ({"weights": AREA[::-1]}, "different coordinates along the dimension 'lat'"),
        ({"weights": AREA[1:]}, "2 values along the dimension 'lat' but x has 3"),
        ({"weights": AREA.rename(lat="latitude")}, "has the dimension 'latitude'"),
        ({"weights": AREA.to_series()[::-1]}, "different coordinates"),
        ({"weights": [1, 2]}, "weights has 2 rows but x has 3"),
        ({"weights": np.ones((4, 24))}, r"weights has shape \(4, 24\)"),
        ({"weights": "area"}, "weights is 'area', which x does not have"),
        ({"group": "land", "dim": "time"}, "group has the dimensions"),
        ({"group": [0, 1]}, r"group has shape \(2,\)"),
        ({"ddof": "one"}, "ddof"),
    ],
)
def test_bad_input_is_refused_before_anything_is_computed(form, options, words):
    x = form(CUBE)
    with dask.config.set(scheduler=never), pytest.raises((TypeError, ValueError), match=words):
        ps.var(x, **options)


def test_other_refusals():
    with pytest.raises(TypeError, match="x is not a DataArray"):
        ps.mean(VALUES, dim="time")
    with pytest.raises(ValueError, match="goes along one dimension"):
        ps.rolling_mean(CUBE, 2, dim=["lat", "lon"])
    with pytest.raises(ValueError, match="times along 'time', but its first dimension is 'lat'"):
        ps.rolling_mean(CUBE, 2)
    with pytest.raises(ValueError, match="x has no dimensions"):
        ps.mean(CUBE[0, 0, 0])
    with pytest.raises(ValueError, match="needs a new dimension 'quantile'"):
        ps.quantile(CUBE.rename(lat="quantile"), [0.1, 0.9], dim="time")
    with pytest.raises(ValueError, match="y has the dimensions"):
        ps.corr(CUBE, CUBE[0, :, 0].rename(time="date"), dim="time")
    with pytest.raises(TypeError, match="Dask collection"):
        ps.Moments(CUBE[0, :, 0].chunk())


def test_functions_without_dim_read_xarray_too():
    series = CUBE[0, :, 0]
    assert ps.Moments(series) == ps.Moments(series.to_series())
    assert ps.mean(series.values, weights=abs(series), nan_policy="omit") == ps.mean(
        series, weights=abs(series)
    )
    time = abs(CUBE[:, :3, 0]).fillna(1)
    assert ps.rmst(time, time > 0.2, 0.3) == ps.rmst(time.values, time.values > 0.2, 0.3)
    with pytest.raises(ValueError, match="differ in their dimensions"):
        ps.rmst(time, time.T > 0.2, 0.3)
    matrix, weights = CUBE[0], CUBE.time.dt.day
    assert ps.Comoments(matrix, weights=weights) == ps.Comoments(
        matrix.to_pandas(), weights=weights
    )
    with pytest.raises(ValueError, match="differ in their dimensions or coordinates"):
        ps.Comoments(matrix, weights=weights[::-1])
    with pytest.raises(ValueError, match="differ in their dimensions or coordinates"):
        ps.Comoments(matrix).add(matrix, weights=weights[::-1])


def test_xarray_and_dask_are_not_imported():
    script = "import sys, pystats as ps; ps.mean([1]); print({'xarray', 'dask'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
