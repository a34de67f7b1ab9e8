"""The adapters for survival functions, whose results are nested.

Each gives a flat dict, with the fields of the arms as "arms.NAME" and one plain number as "".
"""

import numpy as np
import polars as pl
import pyarrow as pa

import polars_pystats  # noqa: F401
import pystats as ps
from pystats._library import ffi, lib
from pystats._plans import Plan
from pystats._survival._curves import Curves
from pystats._survival._options import INPUTS, Settings
from pystats._survival._statistics import Analysis

from . import use_isa
from .c_abi import checked, column, filled
from .common import as_array
from .containers import arrow_array, awkward, refusals


def flat(result):
    result = result.to_dict() if hasattr(result, "to_dict") else result
    if isinstance(result, list):
        return {name: [row[name] for row in result] for name in (result[0] if result else ["time"])}
    if not isinstance(result, dict):
        return {"": result}
    arms = flat(result.pop("arms")) if "arms" in result else {}
    return result | {f"arms.{name}": values for name, values in arms.items()}


def through_numpy(name, inputs, options):
    arrays = {
        n: v if any(isinstance(item, str) for item in v) else as_array(v) for n, v in inputs.items()
    }
    return getattr(ps, name)(**arrays, **options)


def through_pyarrow(name, inputs, options):
    columns = {n: awkward(v, (len(v) + i) % 3 * 2) for i, (n, v) in enumerate(inputs.items())}
    return getattr(ps, name)(**columns, **options)


def through_lists(name, inputs, options):
    lists = {n: pa.ListArray.from_arrays([0, len(v)], awkward(v, 0)) for n, v in inputs.items()}
    result = getattr(ps, name)(**lists, **options)
    return result if name == "kaplan_meier" else result[0].as_py()


def through_polars(name, inputs, options):
    frame = pl.LazyFrame({n: pl.Series(arrow_array(values)) for n, values in inputs.items()})
    others = {n: n for n in inputs if n != "time"}
    query = frame.select(getattr(pl.col("time").stats, name)(**others, **options))
    result = query.collect()
    assert result.schema == query.collect_schema()
    return result["time"].to_list()[0]


def through_c(name, inputs, options):
    """Fit by lk_kaplan_meier, from strided columns with bitmaps, and call the typed function."""
    kept, columns, rest = [], {}, dict(options)
    labels = {n: sorted(set(inputs.get(n, [])) - {None}) for n in ("group", "strata")}
    for key, values in inputs.items():
        codes = [v if v is None or key not in labels else labels[key].index(v) for v in values]
        columns[key] = column(key, codes, kept)
    time, event, made = columns.pop("time"), columns.pop("event"), ffi.new("lk_curves **")
    checked(lib.lk_kaplan_meier, time, event, filled("lk_fit_options", columns), made)
    curves = Curves(ffi.gc(made[0], lib.lk_curves_free))
    if "group" in inputs:
        keys = ffi.unpack(ffi.cast("double *", made[0].labels.values), made[0].labels.length)
        curves.labels = np.array([labels["group"][int(key)] for key in keys])
    apart = {key: rest.pop(key) for key in ("g", "h", "reference") if key in rest}
    analysis = Analysis(curves, Settings(Plan(name, **rest)))
    return analysis.table() if name == "kaplan_meier" else getattr(analysis, name)(**apart)


FRONTENDS = [through_numpy, through_pyarrow, through_lists, through_polars, through_c]


def everywhere(name, **arguments):
    """Yield a label and a function that gives the result, for each frontend and instruction set."""
    inputs = {n: arguments[n] for n in INPUTS if arguments.get(n) is not None}
    options = {n: value for n, value in arguments.items() if n not in INPUTS}
    for isa in ps.available_isas():
        for frontend in FRONTENDS:

            def call(isa=isa, frontend=frontend):
                with use_isa(isa), refusals():
                    return flat(frontend(name, inputs, options))

            yield f"{frontend.__name__} on {isa}", call
