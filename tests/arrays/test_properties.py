"""Whatever the type, layout, axes and groups, each sample gives what it gives as a plain column.

Plain columns are held to the reference elsewhere. The moments have shortcuts of their own here, so
they are held to it directly.
"""

import inspect
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from frontends import use_isa
from pystats._core.library import lib
from pystats._core.plans import function_named
from support import calls, moment_errors, strategies

pytestmark = pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")


def parameters(name):
    return inspect.signature(getattr(ps, name)).parameters


NAMES = [name for name in calls.NAMES if {"group", "dtype", "out"} <= parameters(name).keys()]
DTYPES = ["f8", "f8", "f4", "f4", "f4", "f2", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1", "?"]


def laid_out(rng, array):
    """The same array, with its axes in any order in memory, reversed or with gaps."""
    order = rng.permutation(array.ndim) if rng.random() < 0.4 else np.arange(array.ndim)
    steps = rng.choice([1, 1, 1, 1, 1, -1, 2], array.ndim)
    room = np.zeros([array.shape[a] * abs(steps[a]) for a in order], array.dtype)
    view = room.transpose(np.argsort(order))[tuple(slice(None, None, step) for step in steps)]
    view[...] = np.ma.getdata(array)
    return np.ma.MaskedArray(view, array.mask) if np.ma.isMaskedArray(array) else view


@st.composite
def arrays(draw, shape, pattern=None):
    rng, dtype = np.random.default_rng(draw(strategies.seeds)), draw(st.sampled_from(DTYPES))
    if dtype[0] != "f":
        values = rng.integers(0 if dtype[0] in "u?" else -100, 2 if dtype == "?" else 100, shape)
    else:
        patterns = ["normal", "ties", "plateaus"] if dtype == "f2" else list(strategies.PATTERNS)
        make = strategies.PATTERNS[pattern or draw(st.sampled_from(patterns))]
        values = rng.permutation(make(rng, math.prod(shape)).reshape(shape[::-1]).T, axis=-1)
        marks = draw(st.sampled_from([[], [np.nan], [np.nan], [np.nan, np.inf, -np.inf]]))
        for mark in marks:
            values[rng.random(shape) < rng.choice([0.01, 0.01, 0.3])] = mark
    values = values.astype(dtype)
    if draw(st.integers(0, 4)) == 4:
        values = np.ma.MaskedArray(values, rng.random(shape) < 0.15)
    return laid_out(rng, values)


@st.composite
def cases(draw, name, pattern=None):
    """Arguments for a function, and the axes of its samples."""
    rng, takes = np.random.default_rng(draw(strategies.seeds)), parameters(name)
    per_row = function_named(name).kind != lib.LK_FUNCTION_REDUCES
    others = draw(st.sampled_from([(), (1,), (3,), (8,), (19,), (2, 9), (3, 2), (0,)]))
    axis = draw(st.integers(0, len(others)) | st.just(0))
    shape = (*others[:axis], draw(strategies.lengths), *others[axis:])
    axes = (axis,)
    if not per_row and others and draw(st.integers(0, 3)) == 3:
        axes = tuple(sorted({axis, draw(st.integers(0, len(others)))}))
    rows = tuple(shape[a] for a in axes)
    given = {
        "x": draw(arrays(shape, pattern)),
        "axis": axes if len(axes) > 1 else axis - len(shape) * draw(st.booleans()),
        "nan_policy": draw(st.sampled_from(["propagate", "omit"])),
    }

    def broadcastable():
        return tuple(n if rng.random() < 0.6 else 1 for n in shape) if others else shape

    if "y" in takes:
        own = broadcastable()
        if function_named(name).unpaired:  # A second sample is as long as it is given.
            own = tuple(shape[a] if a in axes else n for a, n in enumerate(own))
        given["y"] = draw(arrays(own, pattern))
    if "weights" in takes and draw(st.integers(0, 2)) == 2:
        own = rows if len(axes) == 1 and rng.random() < 0.5 else broadcastable()
        given["weights"] = laid_out(rng, rng.integers(0, 4, own).astype(rng.choice(["f8", "u1"])))
    if draw(st.integers(0, 2)) == 2:
        labels = rng.integers(0, rng.choice([1, 3, 30]), rows) * rng.choice([1, 3, 10**12])
        given["group"] = np.ma.MaskedArray(labels, rng.random(rows) < rng.choice([0, 0.2]))
    options = calls.arguments(name, {})[1]
    if "g" in options:
        options["g"] = np.abs
    if "window" in options:
        options["center"] = False
        at = "group" not in given and "at" in takes and name in ("rolling_mean", "rolling_median")
        by_rows = strategies.row_windows(*rows)
        options |= draw(by_rows | by_rows | strategies.time_windows(*rows, at))
    return given | options, axes


def plain(values):
    """A row as float64, or None for missing."""
    data = np.ma.getdata(values).astype(float).ravel().tolist()
    return [
        None if gap else v for v, gap in zip(data, np.ma.getmaskarray(values).flat, strict=True)
    ]


def samples_of(arguments, axes):
    """Yield the cell, the group's number and rows, and the arguments of each sample by itself."""
    shape = arguments["x"].shape
    count = math.prod(shape[a] for a in axes)
    labels = np.ma.ravel(arguments.get("group", np.zeros(count)))
    groups = [np.flatnonzero((labels == it).filled(False)) for it in np.unique(labels.compressed())]
    whole = {}
    for key in arguments.keys() & {"x", "y", "weights"}:
        value = arguments[key]
        if value.ndim == 1 and len(axes) == 1:
            value = value.reshape([-1 if a in axes else 1 for a in range(len(shape))])
        parts = (
            np.broadcast_to(part(value), shape) for part in (np.ma.getdata, np.ma.getmaskarray)
        )
        whole[key] = np.ma.MaskedArray(*parts)
    options = {k: v for k, v in arguments.items() if k not in (*whole, "axis", "group")}
    for cell in np.ndindex(*(1 if a in axes else n for a, n in enumerate(shape))):
        index = tuple(slice(None) if a in axes else i for a, i in enumerate(cell))
        for number, rows in enumerate(groups if "group" in arguments else [np.arange(count)]):
            own = {key: plain(value[index].ravel()[rows]) for key, value in whole.items()}
            for key in options.keys() & {"by", "deltas"}:
                times = options[key]
                own[key] = [times[r] for r in rows] if isinstance(times, list) else times[rows]
            yield cell, number, rows, options | own


def fields_of(result):
    if hasattr(result, "to_dict"):
        parts = result.to_dict()
    elif isinstance(result, dict):
        parts = result
    else:
        return {"": result}
    return {
        f"{name}/{inner}".rstrip("/"): leaf
        for name, part in parts.items()
        if not isinstance(part, str | type(None))
        for inner, leaf in fields_of(part).items()
    }


def place_of(name, arguments, axes, cell, number, rows):
    """Where a sample's results are in each field."""
    index = [i for a, i in enumerate(cell) if a not in axes[1:]]
    if function_named(name).kind != lib.LK_FUNCTION_REDUCES:
        index[axes[0]] = slice(None) if "at" in arguments else rows
    elif "group" in arguments:
        index[axes[0]] = number
    else:
        del index[axes[0]]
    return tuple(index)


def lacks_a_type(sample):
    """Whether a group's list of times has no number left to tell its type by."""
    times = sample.get("by", sample.get("deltas"))
    return isinstance(times, list) and not any(times)


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=max(settings().max_examples // 4, 1))
@given(data=st.data())
def test_each_sample_equals_its_plain_column(name, data):
    arguments, axes = data.draw(cases(name, "skewed"))
    function = getattr(ps, name)
    with use_isa(data.draw(st.sampled_from(ps.available_isas()))):
        found = fields_of(function(**arguments))
        rounded = fields_of(function(**arguments, dtype="float32"))
        for cell, number, rows, sample in samples_of(arguments, axes):
            if lacks_a_type(sample):
                continue
            place = place_of(name, arguments, axes, cell, number, rows)
            for field, wanted in fields_of(function(**sample)).items():
                got, wanted = np.ma.getdata(found[field])[place], np.asarray(wanted)
                # A ratio to a spread that is 0 may be rounded either way.
                wild = (np.abs(got) > 1e12) & (np.abs(wanted) > 1e12) & np.isfinite(got + wanted)
                assert_allclose(np.where(wild, wanted, got), wanted, 1e-7, 1e-6, err_msg=field)
    for field, values in found.items():
        if np.asarray(values).dtype != bool:
            assert np.asarray(rounded[field]).dtype == np.float32
            with np.errstate(over="ignore"):
                assert_array_equal(np.ma.getdata(rounded[field]), np.float32(np.ma.getdata(values)))
            assert_array_equal(np.ma.getmaskarray(rounded[field]), np.ma.getmaskarray(values))


MOMENTS = ["mean", "var", "skew", "kurtosis", "cov", "corr"]
MOMENTS += ["rolling_sum", "rolling_mean", "rolling_var", "rolling_std"]


def check_against_reference(name, arguments, axes, most=6):
    samples = [it for it in samples_of(arguments, axes) if not lacks_a_type(it[3])]
    samples = samples[:: len(samples) // most + 1]
    wanted = [list(moment_errors.expected(name, **sample)) for *_, sample in samples]
    for isa in ps.available_isas():
        with use_isa(isa):
            found = np.asarray(np.ma.getdata(getattr(ps, name)(**arguments)))
        for (*where, _), rights in zip(samples, wanted, strict=True):
            results = np.atleast_1d(found[place_of(name, arguments, axes, *where)]).tolist()
            for got, right in zip(results, rights, strict=True):
                got = None if lib.lk_is_missing(got) else got
                assert moment_errors.agrees(got, *right[""]), (isa, where, got, right)


@pytest.mark.parametrize("name", MOMENTS)
@given(data=st.data())
def test_moments_equal_their_definitions(name, data):
    check_against_reference(name, *data.draw(cases(name)))


@pytest.mark.parametrize("pattern", strategies.PATTERNS)
@pytest.mark.parametrize("nan_policy", ["omit", "propagate"])
def test_the_shortcuts_on_every_pattern(pattern, nan_policy):
    rng = np.random.default_rng(1)
    for dtype, scale in [("f4", 1), ("f8", 1), ("f8", 1e-170), ("f8", 1e120)]:
        x = (strategies.PATTERNS[pattern](rng, 9 * 150).reshape(9, 150).T * scale).astype(
            dtype, "C"
        )
        x[:40, 0], x[:, 2], x[77, 4], x[0, 6], x[90, 8] = (
            np.nan,
            np.nan,
            np.inf,
            1e7 * scale,
            np.nan,
        )
        given = {"x": x, "nan_policy": nan_policy}
        group = {"group": np.arange(150) % 2}
        for name in ("mean", "std", "kurtosis"):
            check_against_reference(name, given, (0,), 5)
            check_against_reference(name, given | group, (0,), 5)
            check_against_reference(name, given | group | {"x": np.asfortranarray(x)}, (0,), 20)
        given["x"] = x[20:100]
        check_against_reference("rolling_mean", given | {"window": 5, "center": True}, (0,), 5)
        check_against_reference("rolling_std", given | {"window": 40, "min_samples": 1}, (0,), 3)


@pytest.mark.parametrize("width", [8, 15, 16, 31, 257, 271, 273, 1030, 2100])
def test_every_cell_of_a_wide_array_gets_its_own_result(width):
    x = np.random.default_rng(2).normal(size=(2, 12, width + 1)).astype("f4")[:, :, 1:]
    assert_allclose(ps.var(x, axis=1), x.var(1, float, ddof=1), 1e-12)
    windows = np.lib.stride_tricks.sliding_window_view(x, 3, 1)
    assert_allclose(ps.rolling_sum(x, 3, axis=1)[:, 2:], windows.sum(-1, float), 0, 1e-14)
    assert_array_equal(ps.median(x, axis=1), np.median(x.astype(float), 1))


@pytest.mark.parametrize("name", NAMES)
def test_every_function_fills_every_field_across_blocks(name):
    few = {key: np.reshape(column, (24, 7)) for key, column in calls.columns(24 * 7).items()}
    many = {key: np.tile(table, 400) for key, table in few.items()}
    wanted, found = (fields_of(calls.call(name, data, optional=False)) for data in (few, many))
    for field, values in wanted.items():
        repeated = np.tile(np.array(values, float), 400)
        assert_allclose(np.array(found[field], float), repeated, 1e-9, 1e-9, err_msg=field)


@pytest.mark.parametrize("columns", [1, 3, 9])
def test_long_series_are_cut_without_a_seam(isa, columns):
    rng = np.random.default_rng(3)
    x = (1e4 + rng.normal(size=(70_001, columns))).astype("f4")
    x[rng.random(x.shape) < 0.001] = np.nan
    doubles, weights = np.asfortranarray(x, float), rng.integers(0, 9, len(x), "i2")
    windows = [{"window": 30}, {"window": 300, "center": True, "min_samples": 9}]
    windows += [{"window": 7, "lookahead": shift, "min_samples": 1} for shift in (-50, 50)]
    for options in windows:
        for function in (ps.rolling_var, ps.rolling_max):
            both = (function(it, **options, nan_policy="omit") for it in (x, doubles))
            assert_allclose(*both, 1e-12)
    for function in (ps.mean, ps.var, ps.kurtosis):
        for chosen in (None, weights):
            both = (function(it, weights=chosen, nan_policy="omit") for it in (x, doubles))
            assert_allclose(*both, 1e-13, 1e-13)


def test_sums_of_many_rows_keep_their_digits(isa):
    x = np.tile([[0.1], [0.7], [0.3]], (200_000, 8))
    assert_allclose(ps.mean(x), math.fsum([0.1, 0.7, 0.3]) / 3, 2e-15)
    assert_allclose(ps.var(x, ddof=0), np.var([0.1, 0.7, 0.3]), 1e-14)
    groups = np.arange(len(x)) % 2
    assert_allclose(ps.var(x[:, 0], ddof=0, group=groups), np.var([0.1, 0.7, 0.3]), 1e-14)
