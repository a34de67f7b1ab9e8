"""Adapters for the functions of a matrix. x is a list of columns, and a result a list of rows."""

import inspect

import numpy as np
import polars as pl
import pyarrow as pa

import polars_pystats
import pystats as ps
from pystats._core.library import ffi, lib

from . import c_abi, use_isa
from .common import TIMES, as_array, as_list, split
from .containers import arrow_array, awkward


def flattened(value):
    if isinstance(value, dict | list):
        parts = value.values() if isinstance(value, dict) else value
        return [item for part in parts for item in flattened(part)]
    return [value]


def rows_of(result):
    """The numbers of each result, from any container."""
    if isinstance(result, pl.Series):
        result = result.to_arrow()
    if isinstance(result, pa.Array | pa.ChunkedArray):
        return list(map(flattened, result.to_pylist()))
    if isinstance(result, ps.Ols):
        result = np.column_stack(list(result.to_dict().values()))
    return [as_list(row.ravel()) for row in result]


def through_numpy(name, x, inputs, options):
    matrix = np.ma.column_stack([as_array(column).astype(float) for column in x])
    matrix = matrix if np.ma.is_masked(matrix) else matrix.data
    columns = {n: as_array(v) for n, v in inputs.items()}
    return rows_of(getattr(ps, name)(x=matrix, **columns, **options))


def through_pyarrow(name, x, inputs, options):
    table = pa.table({f"x{j}": awkward(column, j % 3 * 2) for j, column in enumerate(x)})
    columns = {n: awkward(v, 2) for n, v in inputs.items()}
    return rows_of(getattr(ps, name)(x=table, **columns, **options))


def through_polars(name, x, inputs, options):
    names = [f"x{j}" for j in range(len(x))]
    columns = dict(zip(names, x, strict=True)) | inputs
    series = {n: pl.Series(n, arrow_array(v)) for n, v in columns.items()}
    others = {n: series.pop(n) if n == "at" else n for n in inputs}
    call = getattr(polars_pystats, name)(x=names, **others, **options)
    query = pl.LazyFrame(series).select(call)
    result = query.collect()
    assert result.schema == query.collect_schema()
    return rows_of(result.to_series())


def through_c(name, x, inputs, options):
    rest, kept, p = dict(options), [], len(x)
    columns = {n: c_abi.column(n, values, kept) for n, values in inputs.items()}
    described = ffi.new("lk_column[]", [c_abi.column("x", values, kept)[0] for values in x])
    first = [columns["y"]] if "y" in columns else []
    first += [ffi.new("lk_matrix *", (described, p)), columns.get("weights", ffi.NULL)]
    flag = rest.pop("intercept", True) if "y" in columns else rest.pop("pairwise", False)
    if name.startswith("ewm"):
        own = {n: columns[n] for n in TIMES if n in columns}
        own["half_life"] = c_abi.span(rest.pop("half_life", None))
        last = [flag, c_abi.filled("lk_ewm_options", rest | own)]
    else:
        defaults = {n: p.default for n, p in inspect.signature(ps.rolling_ols).parameters.items()}
        window = c_abi.window_of(rest, columns, defaults)
        last = [window, flag, c_abi.filled("lk_moment_options", rest)]
    results = len(inputs.get("at", x[0]))
    out = np.empty((2 * p + 5, results) if "y" in columns else (results, p * p))
    c_abi.checked(getattr(lib, f"lk_{name}"), *first, *last, ffi.from_buffer("double[]", out))
    return rows_of(out.T if "y" in columns else out)


def everywhere(name, x, **arguments):
    """Yield a label and the result, for NumPy on each instruction set and for each frontend."""
    inputs, options = split(arguments)
    for isa in ps.available_isas():
        with use_isa(isa):
            result = through_numpy(name, x, inputs, options)
        yield isa, result
    for call in (through_pyarrow, through_polars, through_c):
        yield call.__name__, call(name, x, inputs, options)
