"""How much memory a frontend keeps after many calls, a third of which fail."""

import contextlib
import ctypes
import gc
import itertools
import sys

import numpy as np
import polars as pl
import pyarrow as pa

import polars_pystats
import pystats as ps
from pystats._core.library import ffi, lib

FRAME = pl.DataFrame(
    {
        "x": [1.0, 2, 4, 8, 3, 9],
        "event": [1, 0, 1, 1, 1, 1],
        "arm": [*"ababab"],
        "bad": [1, 1, -1, 1, 1, 1],
    }
)


def in_python(convert):
    x, event, arm, bad = map(convert, FRAME)
    return [
        lambda: ps.rolling_summary(x, 3, weights=event),
        lambda: ps.qn(x),
        lambda: ps.rolling_var(x, 2, weights=bad),
        lambda: ps.rmst_test(x, event, arm, n_resamples=99),
        lambda: ps.Moments(x),
        lambda: ps.logrank(x, bad, arm),
        lambda: ps.ewm_std(x, 2, group=arm, dtype="float32"),
        lambda: ps.Stream(ps.rolling_median, 3).update(x, group=arm),
        lambda: ps.median(x, weights=bad, group=arm),
    ]


def in_polars():
    expressions = [
        polars_pystats.rolling_summary("x", 3, weights="event"),
        polars_pystats.qn("x"),
        polars_pystats.rolling_var("x", 2, weights="bad"),
        polars_pystats.rmst_test("x", "event", "arm", n_resamples=99),
        polars_pystats.moments_state("x"),
        polars_pystats.logrank("x", "bad", "arm"),
    ]
    return [lambda expression=expression: FRAME.select(expression) for expression in expressions]


def in_c():
    values = ffi.new("double[]", FRAME["x"].to_list())
    column = ffi.new("lk_column *", {"values": values, "length": len(values)})
    argument = ffi.new(
        "lk_arrow_argument *", {"name": (name := ffi.new("char[]", b"x")), "column": column}
    )
    schema, array = ffi.new("struct ArrowSchema *"), ffi.new("struct ArrowArray *")

    def call(function, options, _kept=(values, column, name)):
        if lib.lk_arrow_call(function, options, argument, 1, schema, array, ffi.NULL) == lib.LK_OK:
            schema.release(schema)
            array.release(array)

    requests = [
        (b"rolling_summary", b'{"window": 3}'),
        (b"qn", b"{}"),
        (b"rolling_var", b'{"window": "1d"}'),
    ]
    return [lambda request=request: call(*request) for request in requests]


FRONTENDS = {
    "numpy": lambda: in_python(np.array),
    "pyarrow": lambda: in_python(
        lambda column: pa.chunked_array([column[:2].to_list(), column[2:].to_list()])
    ),
    "polars": in_polars,
    "c": in_c,
}


class MallocInfo(ctypes.Structure):
    _fields_ = (("counts", ctypes.c_size_t * 10),)


def bytes_held():
    """What glibc's malloc has handed out, to libkernels among others, and Python's blocks."""
    gc.collect()
    info = ctypes.CFUNCTYPE(MallocInfo)(("mallinfo2", ctypes.CDLL(None)))().counts
    return info[4] + info[7] + 32 * sys.getallocatedblocks()


def bytes_grown(frontend, count, measure=bytes_held):
    calls = itertools.cycle(FRONTENDS[frontend]())
    held = []
    for turns in (count // 4, count):
        for call in itertools.islice(calls, turns):
            with contextlib.suppress(ValueError, pl.exceptions.ComputeError):
                call()
        held.append(measure())
    return held[1] - held[0]
