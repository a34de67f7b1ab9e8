"""`dtype`, `out`, tuples of axes, broadcasting, and the memory that they take."""

import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polars_pystats  # noqa: F401
import pystats as ps

CUBE = np.random.default_rng(0).normal(size=(40, 3, 10)).astype("f4")


@pytest.mark.parametrize("dtype", ["float32", "f4", np.float32, np.dtype("f4"), pl.Float32])
def test_float32_by_any_name(dtype):
    assert ps.rolling_mean(CUBE, 3, dtype=dtype).dtype == np.float32
    assert type(ps.mean([1, 2], dtype=dtype)) is np.float32


def test_float32_in_every_container():
    x, wanted = [1.0, None, 0.1], [1, None, float(np.float32(0.1))]
    frame = pl.DataFrame({"x": x})
    lists = pl.DataFrame({"x": [x]})
    stats = pl.col("x").stats
    for found in [
        frame.select(stats.rolling_max(1, dtype="float32"))["x"],
        lists.select(stats.per_list.rolling_max(1, dtype="float32"))["x"][0],
        ps.rolling_max(frame, 1, dtype="float32")["x"],
        ps.rolling_max(lists["x"], 1, dtype="float32")[0],
        pl.Series(ps.rolling_max(pa.array([x]), 1, dtype="float32"))[0],
        pl.Series(ps.rolling_max(pa.array(x), 1, dtype="float32")),
        pl.Series(ps.rolling_max(pd.Series(x), 1, dtype="float32").to_numpy(), nan_to_null=True),
    ]:
        assert (found.dtype, found.to_list()) == (pl.Float32, wanted)
    schema = frame.lazy().select(stats.hampel(3, dtype="float32")).collect_schema()["x"]
    assert [field.dtype for field in schema.fields] == [pl.Float32] * 2 + [pl.Boolean, pl.Float32]
    assert ps.var(pa.array([1.0]), dtype="float32") is None


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_out_is_filled_and_returned(dtype):
    room = np.full((10, 3, 80), 7, dtype)
    out = room.T[::-2]
    assert ps.rolling_std(CUBE, 5, out=out) is out
    assert_array_equal(out, ps.rolling_std(CUBE, 5, dtype=dtype))
    assert (room.T[::2] == 7).all()
    one = np.empty((), dtype)
    assert ps.median(CUBE, axis=None, out=one) == ps.median(CUBE, axis=None, dtype=dtype)


def test_out_may_be_another_column_of_the_same_array():
    table = np.ones((5, 2))
    ps.rolling_sum(table[:, 0], None, out=table[:, 1])
    assert_array_equal(table[:, 1], [1, 2, 3, 4, 5])


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"out": np.zeros((3, 40, 10))}, r"out has shape \(3, 40, 10\) but the result has"),
        ({"out": np.zeros(CUBE.shape, int)}, "out has the type int"),
        ({"out": np.zeros(CUBE.shape, ">f8")}, "out has the type >f8"),
        ({"out": np.zeros(CUBE.shape), "dtype": "float32"}, "but dtype is float32"),
        ({"out": read_only(np.zeros(CUBE.shape))}, "read-only"),
        ({"out": np.ma.zeros(CUBE.shape)}, "pass a plain NumPy array"),
        ({"out": CUBE[::-1]}, "out overlaps x"),
        ({"dtype": "int64"}, "use 'float32' or 'float64'"),
        ({"dtype": "single precision"}, "use 'float32' or 'float64'"),
        ({"axis": (0, 1)}, "use a whole number"),
        ({"weights": np.ones((40, 2, 1))}, r"weights has shape \(40, 2, 1\) but x has \(40, 3"),
        ({"weights": np.ones(10)}, "weights has 10 rows but x has 40"),
        ({"min_samples": 9}, "min_samples is 9"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        ps.rolling_mean(CUBE, 3, **arguments)


@pytest.mark.parametrize("function", [ps.var, ps.median, ps.rolling_mean])
def test_a_refusal_in_the_last_block_leaves_out_untouched(function):
    x = np.ones((50, 3000), "f4")
    x[49, 2999] = np.nan
    window = [3] * (function is ps.rolling_mean)
    out = np.full(x.shape if window else 3000, 7.0)
    with pytest.raises(ValueError, match="x has NaN at row 49 of sample 2999"):
        function(x, *window, nan_policy="raise", out=out)
    if function is not ps.median:
        with pytest.raises(ValueError, match="weights has NaN at row 49 of sample 2999"):
            function(np.ones_like(x), *window, weights=x, out=out)
    assert (out == 7).all()


def test_a_bad_time_in_the_last_group_leaves_out_untouched():
    rows = np.arange(100_000.0)
    out = np.full(len(rows), 7.0)
    with pytest.raises(ValueError, match="by has inf at row 99999"):
        ps.rolling_mean(rows, 3, by=np.r_[rows[:-1], np.inf], group=rows // 100, out=out)
    assert (out == 7).all()


def test_out_takes_one_field():
    with pytest.raises(ValueError, match="out takes one field"):
        ps.quantile(CUBE, [0.1, 0.9], out=np.empty((2, 3, 10)))


@pytest.mark.parametrize("axis", [(), (0, 0), (0, -3), (0, 3), (0, 1.0)])
def test_bad_tuples_of_axes(axis):
    with pytest.raises((TypeError, ValueError), match="axis is"):
        ps.mean(CUBE, axis=axis)


def test_an_area_weighted_mean():
    area = np.array([[1], [2], [5]])
    wanted = np.average(CUBE.astype(float), (1, 2), np.broadcast_to(area, CUBE.shape))
    assert_allclose(ps.mean(CUBE, weights=area, axis=(-1, 1)), wanted, 1e-13)


def test_a_frame_takes_tuples_of_axes():
    frame = pd.DataFrame({"a": [1, 2], "b": [3, 6]})
    assert ps.mean(frame, axis=(0, 1)) == 3
    assert ps.mean(frame, axis=(0,)).to_dict() == {"a": 1.5, "b": 4.5}
    with pytest.raises(ValueError, match="different indexes"):
        ps.mean(frame, weights=frame.a, axis=None)


def test_results_lie_as_their_input_does():
    turned = CUBE.transpose(1, 2, 0)
    assert ps.rolling_max(turned, 3, axis=2, dtype="float32").strides == turned.strides


MEMORY = """
import re, numpy as np, pystats as ps
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024
x = np.ones({shape}, "f4")
before = peak()
ps.var(x), ps.mean(x, weights=x, axis=None)
reduced = peak() - before
for function in (ps.rolling_var, ps.rolling_max):
    function(x, 30, dtype="float32")
print(reduced / x.nbytes, (peak() - before) / x.nbytes)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("shape", [(365, 180, 360), (24_000_000,)])
def test_float32_is_never_copied_whole(shape):
    script = "import pystats; pystats.set_threads(2)" + MEMORY.format(shape=shape)
    reduced, rolled = map(float, subprocess.check_output([sys.executable, "-c", script]).split())
    assert reduced < 0.1
    assert 0.9 < rolled < 1.15
