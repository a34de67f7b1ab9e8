"""Arrow data from libraries that pystats knows nothing about, and streams that open only once."""

import arro3.core
import duckdb
import nanoarrow
import numpy as np
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose

import pystats as ps
from support.calls import NAMES, call, columns, numbers

DATA = columns(40)
TABLE = pa.table({"a": [9.0, 1, 2, 4, None], "b": [9, 3, 5, 6, 10]})[1:]


class Once:
    """A stream that cannot be opened again."""

    def __init__(self, data):
        self.data = [data]

    def __arrow_c_stream__(self, requested_schema=None):
        return self.data.pop().__arrow_c_stream__()


def once(values):
    return Once(pa.chunked_array([values[:7], values[7:]]))


@pytest.mark.parametrize("name", NAMES)
def test_every_input_is_opened_once(name):
    found = call(name, {key: once(values) for key, values in DATA.items()})
    assert_allclose(numbers(found), numbers(call(name, DATA)), rtol=1e-12, atol=1e-12)


def test_streams_in_other_roles_are_opened_once():
    x, both = DATA["x"], pa.table({key: DATA[key] for key in "xy"})
    same = once(x)
    assert ps.cov(same, same) == pytest.approx(ps.var(x))
    assert ps.mean(both, weights=once(x)) == ps.mean(both, weights=x)
    state = ps.Comoments(Once(both), weights=once(x))
    state.add(Once(both))
    assert state.count == 80
    rows = np.arange(40)
    assert ps.subsample(once(x), mask=once(x > 0), coords=once(rows)) == ps.subsample(
        x, coords=rows
    )
    lists = [Once(pa.chunked_array([[DATA[key]]])) for key in ("time", "event")]
    wanted = ps.km_integral(DATA["time"], DATA["event"], np.sqrt).estimate
    assert ps.km_integral(*lists, np.sqrt).field("estimate").to_pylist() == [wanted]


def test_a_released_stream_is_refused():
    capsule = pa.chunked_array([[1.0, 2.0]]).__arrow_c_stream__()
    stream = type("Stream", (), {"__arrow_c_stream__": lambda *_, **__: capsule})()
    pa.chunked_array(stream)
    with pytest.raises(ValueError, match="was released"):
        ps.mean(stream)


TABLES = {
    "duckdb": lambda: duckdb.from_arrow(TABLE),
    "arro3": lambda: arro3.core.Table.from_arrow(TABLE),
    "nanoarrow": lambda: nanoarrow.Array(pa.concat_tables([TABLE[:1], TABLE[1:]])),
    "sliced struct": lambda: Once(pa.chunked_array([pa.array([{}, *TABLE.to_pylist()])[1:]])),
    "reader": TABLE.to_reader,
}


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_any_table_gives_one_of_pyarrow(table):
    assert ps.mean(table()).to_pydict() == {"a": [7 / 3], "b": [6]}
    assert ps.rolling_sum(table(), 2).to_pydict() == {
        "a": [None, 3, 6, None],
        "b": [None, 8, 11, 16],
    }
    assert ps.Comoments(table()) == ps.Comoments(TABLE)


def test_an_array_in_chunks_and_a_table_with_a_repeated_name():
    assert ps.mean(nanoarrow.Array.from_chunks([[1, 2], [6]], nanoarrow.float64())) == 3
    found = ps.mean(pa.table([[1, 3], [5, 7]], names=["a", "a"]))
    assert [column.to_pylist() for column in found.columns] == [[2], [6]]


def test_a_null_row_of_a_struct_is_not_read_through():
    rows = pa.StructArray.from_arrays([[1, 99]], ["a"], mask=pa.array([False, True]))
    with pytest.raises(TypeError, match="struct with null rows"):
        ps.mean(nanoarrow.Array(rows))
