"""The adapters that go through Python."""

import contextlib

import polars as pl
import pyarrow as pa

import polars_pystats
import pystats as ps
from pystats._core.plans import Plan

from .common import MISSING, Refused, as_array, as_list, has_rows


@contextlib.contextmanager
def refusals():
    try:
        yield
    except (ValueError, TypeError, pl.exceptions.ComputeError) as error:
        message = str(error).removeprefix("the plugin failed with message: ")
        raise Refused(message.splitlines()[0]) from error


def member(result, path):
    """The field that a path such as "components/qn/weight" names. Under None it is missing."""
    for name in path.split("/"):
        if result is None:
            return MISSING
        result = result[name] if isinstance(result, dict) else getattr(result, name)
    return result


def through_numpy(name, inputs, options):
    with refusals():
        result = getattr(ps, name)(**{n: as_array(v) for n, v in inputs.items()}, **options)
    fields = Plan(name, **options).fields
    if hasattr(result, "to_dict"):
        return {field: as_list(member(result, field)) for field in fields}
    return (
        {"": as_list(result)}
        if fields == [""]
        else dict(zip(fields, map(as_list, result), strict=True))
    )


def arrow_array(values):
    array = pa.array(values)
    return array.cast(pa.float64()) if array.type == pa.null() else array


def awkward(values, cut):
    """Sliced at an odd offset, and in chunks unless `cut` is 0."""
    array = arrow_array(values)
    sliced = pa.concat_arrays([pa.nulls(3, array.type), array])[3:]
    return pa.chunked_array([sliced[:cut], sliced[:0], sliced[cut:]]) if cut else sliced


def by_field(array):
    array = array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
    if not pa.types.is_struct(array.type):
        return {"": array.to_pylist()}
    return {
        f"{field.name}/{inner}".rstrip("/"): values
        for field in array.type
        for inner, values in by_field(array.field(field.name)).items()
    }


def through_pyarrow(name, inputs, options):
    columns = {n: awkward(v, (len(v) + i) % 3 * 2) for i, (n, v) in enumerate(inputs.items())}
    if not has_rows(name):  # As one list, so that the result is an array.
        columns = {
            n: pa.ListArray.from_arrays([0, len(v)], awkward(v, 0)) for n, v in inputs.items()
        }
    with refusals():
        return by_field(getattr(ps, name)(**columns, **options))


def through_polars(name, inputs, options):
    series = {n: pl.Series(n, arrow_array(v)) for n, v in inputs.items()}
    aligned = {n for n, column in series.items() if len(column) == len(series["x"]) and n != "at"}
    others = {n: n if n in aligned else column for n, column in series.items() if n != "x"}
    with refusals():
        expression = getattr(pl.col("x").stats, name)(**others, **options)
        twin = getattr(polars_pystats, name)("x", **others, **options)
        assert "at" in others or set(others) - aligned or twin.meta.eq(expression)
        query = pl.LazyFrame([series[n] for n in aligned]).select(expression)
        result = query.collect()
    assert result.schema == query.collect_schema()
    return by_field(result["x"].to_arrow())
