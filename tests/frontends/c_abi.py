"""The adapter that calls each function's typed entry point, with structs filled as in C."""

import inspect
import re
from pathlib import Path

import numpy as np

import pystats as ps
from pystats._core.library import ffi, lib, text
from pystats._core.plans import Plan

from .common import TIMES, Refused, as_array, as_list, has_rows

HEADERS = "".join(path.read_text() for path in Path(ps.get_include()).rglob("*.h"))
WINDOW_OPTIONS = ("window", "lookahead", "min_samples", "closed", "center", "ties")
CHOICE_PREFIXES = {
    "nan_policy": "NAN_",
    "closed": "CLOSED_",
    "ties": "TIES_",
    "kind": "",
    "weight_kind": "WEIGHTS_",
    "method": "ESTIMATOR_",
    "center": "LOCATION_",
}


def checked(function, *arguments):
    error = ffi.new("lk_error *")
    if function(*arguments, error) != lib.LK_OK:
        raise Refused(text(error.message))


def column(name, values, kept):
    """Every other element of a buffer, with a validity bitmap at an odd offset."""
    array = as_array(values)
    data = np.ma.getdata(array)
    made = ffi.new("lk_column *", {"length": len(data), "stride": 1 + len(data) % 2})
    if data.dtype.kind in "mM":
        made.type = lib.LK_DATETIME if data.dtype.kind == "M" else lib.LK_DURATION
        made.tick = np.timedelta64(1, np.datetime_data(data.dtype)[0]) // np.timedelta64(1, "ns")
    elif name in TIMES and data.dtype.kind == "i":
        made.type = lib.LK_INT64
    buffer = np.repeat(data.astype(np.int64 if made.type else np.float64), made.stride)
    made.values = ffi.from_buffer(buffer)
    bits = np.repeat(~np.ma.getmaskarray(array), made.stride)
    bitmap = np.packbits(np.concatenate([np.zeros(5, bool), bits]), bitorder="little")
    if not bits.all():
        made.validity, made.validity_offset = ffi.from_buffer("uint8_t[]", bitmap), 5
    kept += [made, buffer, bitmap]
    return made


def span(value):
    made = ffi.new("lk_span *")
    if value == "since":
        made.kind = lib.LK_SPAN_SINCE
    elif isinstance(value, str):
        checked(lib.lk_parse_duration, value.encode(), made)
    elif isinstance(value, int):
        made.integer, made.kind = value, lib.LK_SPAN_INTEGER
    elif value is not None:
        made.real, made.kind = value, lib.LK_SPAN_REAL
    return made[0]


def filled(struct, options, *initial, prefixes=None):
    made = ffi.new(f"{struct} *")
    getattr(lib, f"{struct}_init")(made, ffi.sizeof(struct), *initial)
    for name, value in options.items():
        if (name, value) == ("seed", "robscale"):
            value = -1
        if (struct, name, value) == ("lk_clip_options", "max_iter", None):
            value = -1
        if isinstance(value, str):
            prefix = (CHOICE_PREFIXES | (prefixes or {})).get(name, name.upper() + "_")
            value = getattr(lib, f"LK_{prefix}{value.upper().replace('-', '_')}")
        if value is not None:
            setattr(made, name, value)
    return made


def window_of(options, columns, defaults):
    given = {name: options.pop(name, defaults[name]) for name in WINDOW_OPTIONS}
    if given["min_samples"] is None:
        given["min_samples"] = defaults["min_samples"]
    spans = {"length": span(given.pop("window")), "lookahead": span(given.pop("lookahead") or None)}
    return filled("lk_window", given | spans | {n: columns[n] for n in TIMES if n in columns}, 1)


def through_c(name, inputs, options):
    for key, values in options.items():
        if isinstance(values, list):  # The typed functions take one value at a time.
            each = [through_c(name, inputs, options | {key: value})[""] for value in values]
            return dict(zip(Plan(name, **options).fields, each, strict=True))
    rest, kept = dict(options), []
    if name.endswith("regression") and "ddof" in rest:
        rest["residual_ddof"] = rest.pop("ddof")
    columns = {n: column(n, values, kept) for n, values in inputs.items()}
    rows = len(inputs.get("at", inputs["x"])) if has_rows(name) else 1
    out = np.empty((64, max(rows, 1)))
    defaults = {n: p.default for n, p in inspect.signature(getattr(ps, name)).parameters.items()}
    declaration = re.search(rf"lk_status\s+lk_{name}\((.*?)\);", HEADERS, re.DOTALL).group(1)
    arguments = []
    for kind, parameter in re.findall(r"(\w+) \*?(\w+),", declaration):
        if kind == "lk_column":
            arguments.append(columns.get(parameter, ffi.NULL))
        elif kind == "lk_window":
            arguments.append(window_of(rest, columns, defaults))
        elif kind == "lk_ewm_options":
            own = {n: columns[n] for n in TIMES if n in columns}
            own["half_life"] = span(rest.pop("half_life", None))
            arguments.append(filled(kind, rest | own))
        elif parameter == "options":
            ranks = {"method": "RANK_"} if kind == "lk_order_options" else {}
            held = {"weights": columns.get("weights")} if kind == "lk_robust_options" else {}
            arguments.append(filled(kind, rest | held, prefixes=ranks))
        elif parameter in ("out", "components"):
            arguments.append(ffi.from_buffer("double[]", out if parameter == "out" else out[5:]))
        else:
            arguments.append(rest.pop(parameter, defaults[parameter]))
    checked(getattr(lib, f"lk_{name}"), *arguments)
    return {f: as_list(out[i, :rows]) for i, f in enumerate(Plan(name, **options).fields)}
