"""Times, labels, masks and units are read exactly, or refused with the cause."""

import datetime
import warnings
from decimal import Decimal
from fractions import Fraction

import astropy.units as u
import numpy as np
import pandas as pd
import pint
import polars as pl
import pyarrow as pa
import pytest
from astropy.table import Column
from numpy.testing import assert_array_equal

import pystats as ps

X = [1.0, 2.0, 4.0, 8.0]
EVENTS = [1, 1, 1, 1]
NANOSECONDS = [Decimal(f"1700000000.00000000{i}") for i in range(4)]
SPREAD_OUT = [time + i for i, time in enumerate(NANOSECONDS)]
NEAR_ONE = [1 + Decimal(i) / 10**18 for i in range(4)]
LARGE = [2**60 + i for i in range(4)]

DECIMALS = {
    "list": list,
    "fractions": lambda v: list(map(Fraction, v)),
    "pandas": pd.Series,
    "arrow": lambda v: pa.array(v, pa.decimal128(38, 18)),
    "arrow dictionary": lambda v: pa.array(v, pa.decimal256(60, 30)).dictionary_encode(),
    "polars": lambda v: pl.Series(v, dtype=pl.Decimal(38, 18)),
}


@pytest.mark.parametrize("form", DECIMALS.values(), ids=DECIMALS)
def test_decimal_times(form):
    for times in (NANOSECONDS, SPREAD_OUT, NEAR_ONE):
        with pytest.raises(ValueError, match="by has values of more than 15 digits"):
            ps.rolling_sum(X, None, by=form(times))
        with pytest.raises(ValueError, match="time has values of more than 15 digits"):
            ps.kaplan_meier(form(times), EVENTS)
    microseconds = [Decimal(f"1700000000.00000{i}") for i in range(4)]
    thirds = [round(Decimal(i) / 3, 18) for i in range(1, 5)]
    for times in (microseconds, thirds):
        assert len(ps.kaplan_meier(form(times), EVENTS)) == 4
    assert ps.rolling_sum(X, None, by=form(thirds)).tolist() == [1, 3, 7, 15]


@pytest.mark.parametrize(
    "by",
    [
        [*LARGE[:3], None],
        [*LARGE[:3], np.ma.masked],
        pd.Series([*LARGE[:3], None], dtype="Int64"),
        pd.Series(pd.Categorical.from_codes([0, 1, 2, -1], LARGE)),
        pd.Series([*LARGE[:3], np.nan], dtype=object),
    ],
)
def test_large_integer_times_with_a_gap(by):
    assert_array_equal(ps.rolling_sum(X, None, by=by), [1, 3, 7, np.nan])


@pytest.mark.parametrize(
    "by",
    [
        [*LARGE[:3], np.nan],
        [*map(np.int64, LARGE[:3]), 0.5],
        [np.array(LARGE), np.array(X)],
        pl.Series(LARGE, dtype=pl.UInt128),
        *[np.array(LARGE, np.longdouble)] * (np.finfo(np.longdouble).nmant > 60),
    ],
)
def test_large_integer_times_among_floats_are_refused(by):
    with pytest.raises(ValueError, match="more than 15 digits"):
        ps.rolling_sum(X, None, by=by)


def test_times_in_several_units_do_not_wrap():
    far = [np.datetime64("9999-12-31"), np.datetime64(1, "ns")]
    for times in (far, [np.timedelta64(10**6, "D"), np.timedelta64(1, "ns")]):
        with pytest.raises(ValueError, match="use one unit"):
            ps.rolling_sum([1, 2], None, by=times)
        with pytest.raises(ValueError, match="use one unit"):
            ps.kaplan_meier([1, 2], [1, 1], group=times)
    with pytest.raises(TypeError, match="different types or units"):
        ps.rolling_sum([[1], [2]], None, by=[np.array([time]) for time in far])
    with pytest.raises(ValueError, match="too long"):
        ps.rolling_sum([1, 2], None, by=[datetime.timedelta(1), datetime.timedelta.max])
    day = [np.datetime64("2024-01-01"), np.datetime64("2024-01-01T00:00:00")]
    assert ps.rolling_sum([1, 2], None, by=day).tolist() == [3, 3]
    assert len(set(ps.kaplan_meier([1, 2], [1, 1], group=day).group)) == 1


def test_large_labels_stay_apart_beside_a_column_of_floats():
    group = pd.DataFrame({"a": LARGE[:2] * 2, "b": [0.5, 1.5] * 2})
    table = ps.kaplan_meier(pd.DataFrame({"a": X, "b": X}), EVENTS, group=group)
    assert set(table.group.tolist()) == {0.5, 1.5, *LARGE[:2]}


def ordered(values):
    indices = pa.array([0, 1, 0, 1], pa.int8())
    return pa.DictionaryArray.from_arrays(indices, pa.array(values), ordered=True)


@pytest.mark.parametrize(
    "levels", [[20, 10], [2**60 + 1, 2**60], [0.1, -2.5], [True, False], np.array([9, 3], "M8[D]")]
)
def test_an_ordered_dictionary_keeps_its_order_and_type(levels):
    group = ordered(levels)
    found = ps.kaplan_meier(X, EVENTS, group=group).group
    assert_array_equal(found, np.repeat(levels, 2), strict=True)
    lists = [pa.ListArray.from_arrays([0, 4], it) for it in (pa.array(X), pa.array(EVENTS), group)]
    arms = ps.rmst_test(*lists, tau=3, method="wald").field("arms").to_pylist()[0]
    assert pa.array(levels).to_pylist() == [arm["group"] for arm in arms]


class Cents(pa.ExtensionType):
    def __init__(self):
        super().__init__(pa.int64(), "shop.cents")

    def __arrow_ext_serialize__(self):
        return b""

    @classmethod
    def __arrow_ext_deserialize__(cls, storage_type, serialized):
        return cls()


def test_extension_types_are_read_by_their_meaning_or_refused():
    cents = pa.ExtensionArray.from_storage(Cents(), pa.array([1, 2]))
    months = pa.array(pd.period_range("2024-01", periods=2, freq="M").array)
    for x, name in [
        (cents, "shop.cents"),
        (pa.ListArray.from_arrays([0, 2], cents), "shop.cents"),
        (months, "pandas.period"),
        (pa.FixedShapeTensorArray.from_numpy_ndarray(np.ones((1, 2, 2))), "fixed_shape_tensor"),
    ]:
        with pytest.raises(TypeError, match=f"extension type '.*{name}'"):
            ps.mean(x)
    vectors = pa.FixedShapeTensorArray.from_numpy_ndarray(np.array([X, X]))
    assert ps.mean(vectors).to_pylist() == [3.75, 3.75]
    if hasattr(pa, "bool8"):
        flags = pa.ExtensionArray.from_storage(pa.bool8(), pa.array([0, 1, 2, -1], pa.int8()))
        assert ps.mean(flags) == 0.75
        assert ps.kaplan_meier(X, flags) == ps.kaplan_meier(X, [0, 1, 1, 1])


def test_masks_at_any_depth():
    masked = np.ma.array(X, mask=[0, 0, 0, 1])
    assert ps.mean(list(masked)) == ps.mean([[list(masked)]], axis=2).item() == 7 / 3
    assert len(ps.kaplan_meier(X, EVENTS, group=["a", "a", "b", np.ma.masked])) == 3
    for nested in ([[masked]], ([X], [masked]), [[pl.Series([1, None])]], [pa.array([1, None])]):
        with pytest.raises(TypeError, match="missing values would be lost"):
            ps.mean(nested, axis=None)


@pytest.mark.parametrize("events", ["Sparse[bool]", "Sparse[int]", "bool[pyarrow]", "category"])
def test_events_of_any_boolean_type(events):
    flags = [True, False, True, True]
    assert ps.kaplan_meier(X, pd.Series(flags).astype(events)) == ps.kaplan_meier(X, flags)
    assert ps.mean(pd.Series(flags).astype(events)) == 0.75


def test_unsigned_integers_of_128_bits():
    assert ps.mean(pl.Series([1, 2], dtype=pl.UInt128)) == 1.5
    with pytest.warns(ps.StatisticsWarning, match="rounded"):
        assert ps.mean(pl.Series([2**127, 2**127 + 2**126], dtype=pl.UInt128)) == 1.25 * 2.0**127


INTEGERS = {
    "list": list,
    "with a gap": lambda v: [*v, None],
    "with a float": lambda v: [*v, 0.5],
    "negative": lambda v: -np.array(v),
    "unsigned": lambda v: np.array(v, np.uint64),
    "pandas": lambda v: pd.Series([*v, None], dtype="Int64"),
    "arrow": pa.array,
    "arrow unsigned": lambda v: pa.array(v, pa.uint64()),
}


@pytest.mark.parametrize("form", INTEGERS.values(), ids=INTEGERS)
def test_integer_data_warn_only_if_they_are_rounded(form):
    for data in (LARGE, [0, 2**53 + 1], [2**63 - 1]):
        with pytest.warns(ps.StatisticsWarning, match="integers beyond 2\\^53"):
            ps.var(form(data))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ps.var(form([2**53, 2**60, 2**60 + 256]))


QUANTITIES = {
    "astropy": u.Quantity,
    "astropy column": lambda v, unit: Column(v, unit=unit) if np.ndim(v) else u.Quantity(v, unit),
}


def test_pint_is_refused_in_every_role():
    quantity = pint.get_application_registry().Quantity
    seconds = quantity(np.array(X), "s")
    for name, call in {
        "x": lambda: ps.mean(seconds),
        "by": lambda: ps.rolling_sum(X, 2, by=seconds),
        "window": lambda: ps.rolling_sum(X, seconds[0], by=X),
        "group": lambda: ps.kaplan_meier(X, EVENTS, group=seconds),
    }.items():
        with pytest.raises(TypeError, match=f"{name} has the unit 'second'"):
            call()
    with pytest.raises(TypeError, match="units would be lost"):
        ps.mean(list(seconds))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("quantity", QUANTITIES.values(), ids=QUANTITIES)
def test_units(quantity):
    seconds, minutes = quantity(np.array(X), "s"), quantity(np.array(X), "min")
    assert ps.mean(quantity(np.array(X), "m"), weights=seconds) == 85 / 15
    assert ps.rolling_sum(X, 2, by=seconds, at=seconds).tolist() == [1, 3, 4, 8]
    for call in (
        lambda: ps.rolling_sum(X, 2, by=seconds, at=minutes),
        lambda: ps.rmst(seconds, EVENTS, entry=minutes),
        lambda: ps.subsample(X, coords=[seconds, minutes]),
    ):
        with pytest.raises(ValueError, match=r"is in min\w* but \w+ is in s"):
            call()
    for call in (
        lambda: ps.rolling_sum(X, quantity(1, "min"), by=seconds),
        lambda: ps.rmst(seconds, EVENTS, quantity(1, "min")),
    ):
        with pytest.raises(TypeError, match="has the unit 'min"):
            call()
    scalars = [quantity(1, "s"), quantity(1, "min")]
    for separate in ([seconds, minutes], scalars, [scalars]):
        with pytest.raises(TypeError, match="units would be lost"):
            ps.mean(separate)
