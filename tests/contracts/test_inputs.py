"""The same data, as users really hold it, gives the same result in every function."""

import datetime
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from support.calls import NAMES, arguments, call, columns, numbers

DATA = columns(60)


def read_only(values):
    values = values.copy()
    values.flags.writeable = False
    return values


def unaligned(values):
    return np.frombuffer(b"\0" + values.tobytes(), offset=1)


def decimals(values):
    return [Decimal(v) for v in values]


def arrow(kind):
    return lambda v: pa.array(v.astype(int)).cast(kind)


class OnlyCapsule:
    def __init__(self, values):
        self.__arrow_c_array__ = pa.array(values).__arrow_c_array__


FORMS = {
    "list": lambda v: v.tolist(),
    "tuple of ints": lambda v: tuple(map(int, v)),
    **{
        t: lambda v, t=t: v.astype(t)
        for t in ("f2", "f4", "g", "i1", "u2", "i8", "u8", ">f8", ">i4", "O")
    },
    "strided": lambda v: np.repeat(v, 3)[::3],
    "reversed": lambda v: v[::-1].copy()[::-1],
    "unaligned": unaligned,
    "read-only": read_only,
    "masked": lambda v: np.ma.array(v, mask=np.zeros(len(v), bool)),
    "decimals": decimals,
    "fractions": lambda v: [Fraction(item) for item in v],
    "pandas": pd.Series,
    "pandas index": pd.Index,
    "pandas array": lambda v: pd.array(v, "Int64"),
    "pandas decimals": lambda v: pd.Series(decimals(v)),
    **{
        f"pandas {t}": lambda v, t=t: pd.Series(v).astype(t)
        for t in (
            "Int16",
            "Float32",
            "object",
            "category",
            "int32[pyarrow]",
            "double[pyarrow]",
            "Sparse[float]",
        )
    },
    "pandas arrow decimals": lambda v: pd.Series(
        decimals(v), dtype=pd.ArrowDtype(pa.decimal128(9, 2))
    ),
    **{
        f"arrow {t}": arrow(t)
        for t in (
            pa.int8(),
            pa.uint8(),
            pa.int16(),
            pa.uint16(),
            pa.int32(),
            pa.uint32(),
            pa.uint64(),
            pa.float32(),
            pa.decimal128(25, 3),
            pa.decimal256(60, 30),
        )
    },
    "arrow half": lambda v: pa.array(v.astype("f2")),
    "arrow dictionary": lambda v: pa.array(v).dictionary_encode(),
    "arrow sliced": lambda v: pa.array([None, 7.0, None, *v])[3:],
    "arrow chunked": lambda v: pa.chunked_array([v[:7], v[:0], v[7:]]),
    "polars chunked": lambda v: pl.concat([pl.Series(v[:9]), pl.Series(v[9:])], rechunk=False),
    **{
        f"polars {t}": lambda v, t=t: pl.Series(v).cast(t)
        for t in (pl.Float32, pl.Int128, pl.Decimal(12, 2))
    },
    "capsule": OnlyCapsule,
}


def assert_same(got, wanted, label):
    # Missing rows change how the sums are cut, and so their rounding.
    assert_allclose(numbers(got), numbers(wanted), rtol=1e-12, atol=1e-12, err_msg=label)


@pytest.mark.parametrize("name", NAMES)
def test_every_form_gives_the_result_of_clean_doubles(name):
    for optional in (False, True):
        wanted = call(name, DATA, optional)
        for label, form in FORMS.items():
            given = {key: form(values) for key, values in DATA.items()}
            if "category" in label:  # A covariate of categories has a term for each.
                given["covariates"] = DATA["covariates"]
            assert_same(call(name, given, optional), wanted, label)
    assert all((DATA[key] == values).all() for key, values in columns(60).items())


GAPS = {
    "None": lambda v: [None if item != item else item for item in v],
    "masked": np.ma.masked_invalid,
    "pandas NaN": pd.Series,
    "pandas NA": lambda v: pd.Series(v).astype("Int64"),
    "pandas arrow": lambda v: pd.Series(v).astype("double[pyarrow]"),
    "pandas objects": lambda v: pd.Series([pd.NA if item != item else item for item in v]),
    "arrow": lambda v: pa.array(v, from_pandas=True),
    "polars": lambda v: pl.Series(v, nan_to_null=True),
}


@pytest.mark.parametrize("name", NAMES)
def test_every_kind_of_missing_is_an_omitted_nan(name):
    first = next(iter(arguments(name, DATA)[0]))
    holed = np.where(np.arange(60) % 29 == 7, np.nan, DATA[first])
    wanted = call(name, DATA | {first: holed}, nan_policy="omit")
    for label, form in GAPS.items():
        assert_same(call(name, DATA | {first: form(holed)}, nan_policy="raise"), wanted, label)
    with pytest.raises(ValueError, match=rf"{first} has NaN at \w+ 7"):
        call(name, DATA | {first: holed}, nan_policy="raise")


@pytest.mark.parametrize("name", NAMES)
def test_every_column_is_checked(name):
    inputs = arguments(name, DATA)[0]
    series = {key: pd.Series(values) for key, values in DATA.items()}
    for key in inputs:
        if len(inputs) > 1 and name != "hodges_lehmann":  # Its samples are not paired.
            with pytest.raises(ValueError, match="different indexes"):
                call(name, series | {key: series[key][::-1]})
            with pytest.raises(ValueError, match="59"):
                call(name, DATA | {key: DATA[key][1:]})
        for bad in (
            []
            if key in ("group", "cause", "covariates")
            else [DATA[key].astype(str), DATA[key] * 1j]
        ):
            with pytest.raises(TypeError, match=f"{key} (holds|has the values)"):
                call(name, DATA | {key: bad})


@pytest.mark.parametrize("name", ["rmst_test", "logrank"])
def test_arms_may_be_any_labels(name):
    text = np.where(DATA["group"] == 1, "new", "control")
    wanted = call(name, DATA).pvalue
    for arms in (
        text,
        text.tolist(),
        text == "new",
        pd.Series(text, dtype="category"),
        pd.Series(text, dtype="string[pyarrow]"),
        pa.array(text).dictionary_encode(),
        pl.Series(text, dtype=pl.Categorical),
        pl.Series(text, dtype=pl.Enum(["unused", "control", "new"])),
    ):
        assert call(name, DATA | {"group": arms}).pvalue == wanted


def test_times_may_be_of_any_type():
    days = DATA["by"].astype(int) + 19_000
    dates = days.astype("M8[D]")
    zoned = pd.Series(dates).dt.tz_localize("UTC").dt.tz_convert("America/New_York")
    wanted = ps.rolling_mean(DATA["x"], 7, by=days)
    for by in (
        dates,
        dates.astype(">M8[h]"),
        dates.tolist(),
        days.astype("m8[D]"),
        pd.DatetimeIndex(dates),
        zoned,
        zoned.tolist(),
        zoned.astype("timestamp[ms, tz=Asia/Tokyo][pyarrow]"),
        pa.array(dates),
        pa.array(dates).cast(pa.date64()),
        pl.Series(dates),
        pl.Series(zoned),
    ):
        for window in (
            "7d",
            "1w",
            "6d24h",
            datetime.timedelta(7),
            np.timedelta64(7, "D"),
            pd.Timedelta("7D"),
        ):
            assert_array_equal(ps.rolling_mean(DATA["x"], window, by=by), wanted)


def test_nanoseconds_never_pass_through_a_double():
    times = pd.to_datetime(1_750_000_000_000_000_001 + np.array([0, 1, 2, 4]))
    for by in (times, times.tolist(), times.asi8.view("M8[ns]"), pl.Series(times), pa.array(times)):
        assert ps.rolling_sum([1, 2, 4, 8], pd.Timedelta(2), by=by).tolist() == [1, 3, 6, 8]


def test_a_volume_clock():
    volumes = [1, 3, 2, 2]
    assert ps.rolling_mean([9, 1, 6, 2], 4, deltas=volumes, weights=volumes).tolist() == [
        9,
        3,
        3,
        4,
    ]


def test_booleans_count_as_0_and_1():
    for flags in (
        [True, False, True, True],
        np.arange(4) != 1,
        pl.Series([True, False, None, True, True]),
        pd.array([True, None, False, True, True]),
    ):
        assert ps.mean(flags) == 0.75


def test_contiguous_doubles_are_not_copied(tmp_path):
    mapped = np.lib.format.open_memmap(tmp_path / "x.npy", "w+", float, (1_000_000,))
    for x in (mapped, np.ones(1_000_000), pd.Series(np.ones(1_000_000))):
        tracemalloc.start()
        assert ps.var(x) == 0
        assert tracemalloc.get_traced_memory()[1] < 100_000
        tracemalloc.stop()


def test_a_window_too_short_to_move_a_float_time_still_holds_its_ties():
    times = [1e20, 1e20, 2e20]
    assert ps.rolling_sum([1, 2, 4], 1, by=times).tolist() == [3, 3, 4]
    assert ps.rolling_sum([1, 2, 4], None, by=times, lookahead=-1, min_samples=0).tolist() == [
        0,
        0,
        3,
    ]


def test_float_steps_do_not_drift():
    steps = np.full(1_000_000, 0.1)  # Adding them one by one is off by 1e-6.
    counts = ps.rolling_sum(np.ones(len(steps)), None, deltas=steps, at=[1e5 - 1e-9, 1e5 + 1e-9])
    assert counts.tolist() == [999_999, 1_000_000]


def test_arrow_numbers_are_rounded_correctly():
    halves = np.arange(2**16, dtype=np.uint16).view(np.float16)
    assert_array_equal(ps.rolling_sum(pa.array(halves), 1), halves.astype(float))
    digits = ["-0.07", "21474836.47", "-21474836.48", "-1234567890123456789012345678901.23"]
    for kind in (pa.decimal128(38, 2), pa.decimal256(76, 40)):
        found = ps.rolling_sum(pa.array(map(Decimal, digits), kind), 1)
        assert found.to_pylist() == list(map(float, digits))
