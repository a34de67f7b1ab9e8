"""The adapters for survival functions, whose results are nested.

Each gives a flat dict, with the fields of the arms as "arms.NAME" and one plain number as "".
"""

import numpy as np
import polars as pl
import pyarrow as pa

import polars_pystats  # noqa: F401
import pystats as ps
from pystats._core.library import ffi, lib, text
from pystats._core.plans import Plan

from . import use_isa
from .c_abi import checked, column, filled
from .common import Refused, as_array
from .containers import arrow_array, awkward, refusals

INPUTS = ("time", "event", "group", "strata", "weights", "entry")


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


SCALARS = ("estimate", "se", "lower", "upper", "statistic", "pvalue", "df", "tau")
TABLE = "time at_risk events censored survival se lower upper cumulative_hazard"


def options_struct(kind, options):
    """Fill a struct from the options by name, for the typed functions."""
    members = {field for field, _ in ffi.typeof(kind).fields}
    given = {key: value for key, value in options.items() if key in members}
    if given.get("level", 0) is None:
        given["level"] = np.nan
    return filled(kind, given, prefixes={"method": "TEST_"})


def doubles(array):
    return ffi.from_buffer("double[]", array)


def read_curves(name, curves, labels, options):
    """Call the typed function on one sample's curves."""
    reference, rest = options.get("reference"), dict(options)
    if reference is not None and len(labels) and reference not in labels:
        raise Refused(f"reference is {reference!r}")
    rest["reference"] = labels.index(reference) if reference in labels else None
    chosen, function = options_struct("lk_survival_options", rest), f"lk_{name}"
    if name == "kaplan_meier":
        table = np.empty((9, curves.row_offsets[curves.count]))
        checked(lib.lk_curves_table, curves, chosen, doubles(table))
        rows = np.diff(list(curves.row_offsets[0 : curves.count + 1]))
        groups = {"group": np.repeat(labels, rows)} if labels else {}
        return dict(zip(TABLE.split(), table, strict=True)) | groups
    points = np.empty(0)
    if name != "logrank":  # Its curves may have strata, and then have no points.
        points = np.empty(curves.point_offsets[curves.count])
        checked(lib.lk_curves_points, curves, doubles(points))
    g, h = (np.array(options.get(key, abs)(points), float) for key in "gh")
    if name == "km_covariance":
        checked(lib.lk_km_covariance, curves, doubles(g), doubles(h), doubles(out := np.empty(1)))
        return out[0]
    found, direction = ffi.new("lk_inference *"), np.empty_like(points)
    arms, totals = ffi.new("lk_arm[2]"), ffi.new("lk_logrank_group[]", curves.groups)
    tau = np.nan if options.get("tau") is None else options["tau"]
    arguments = {
        "survival_at": (options.get("t"), chosen, found),
        "survival_quantile": (options.get("p", 0.5), chosen, found),
        "km_integral": (doubles(g), chosen, found, doubles(direction)),
        "hazard_integral": (doubles(g), chosen, found),
        "rmst": (tau, chosen, found),
        "rmst_test": (tau, chosen, found, arms),
        "logrank": (chosen, found, totals),
    }[name]
    checked(getattr(lib, function), curves, *arguments)
    with np.errstate(divide="ignore", over="ignore"):
        information = 1 / np.float64(found.se) / found.se
    result = {key: getattr(found, key) for key in SCALARS} | {
        "level": chosen.level,
        "note": text(lib.lk_survival_note(found.note)) if found.note else None,
        "information": information,
        "time": points,
        "least_favorable": direction,
        "group": labels,
        **{key: [getattr(t, key) for t in totals] for key in ("n", "observed", "expected")},
        "arms": {
            key: [getattr(arm, key) for arm in arms] for key, _ in ffi.typeof("lk_arm").fields
        },
    }
    if name == "rmst_test":
        result["arms"]["group"] = [[*labels, None][arm.group] for arm in arms]
    required = {"t": options["t"]} if "t" in options else {}
    return {field: result[field] for field in Plan(name, **required).fields}


def through_c(name, inputs, options):
    """Fit by lk_kaplan_meier, from strided columns with bitmaps, and call the typed function."""
    kept, columns = [], {}
    labels = {n: sorted(set(inputs.get(n, [])) - {None}) for n in ("group", "strata")}
    for key, values in inputs.items():
        codes = [v if v is None or key not in labels else labels[key].index(v) for v in values]
        columns[key] = column(key, codes, kept)
    time, event, made = columns.pop("time"), columns.pop("event"), ffi.new("lk_curves **")
    fit = options_struct("lk_fit_options", options | columns)
    checked(lib.lk_kaplan_meier, time, event, fit, made)
    curves = ffi.gc(made[0], lib.lk_curves_free)
    keys = ffi.cast("double *", curves.labels.values)
    present = [labels["group"][int(keys[row])] for row in range(curves.labels.length)]
    return read_curves(name, curves, present, options)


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
