"""What a release gave its users, recorded so that later releases can be held to it.

With a release installed, run `python tests/released/record.py COMMIT` to make its folder here.
"""

import dataclasses
import inspect
import pickle
import re
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa

import polars_pystats
import pystats as ps
import pystats.dask

ROWS = np.arange(24)
COLUMNS = {
    "x": (ROWS * 7 % 11) / 2 + ROWS / 100,
    "y": (ROWS * 5 % 13) / 3,
    "time": 1.0 + ROWS * 7 % 23,
    "event": ROWS % 5 != 0,
    "group": ROWS % 2,
}
OPTIONS = {"window": 4, "order": 3, "q": 0.3, "t": 4, "g": abs, "h": abs}


def twice(values):
    return np.stack([values, values[::-1]], 1)


CONTAINERS = {
    "list": np.ndarray.tolist,
    "array": np.asarray,
    "matrix": twice,
    "masked": lambda values: np.ma.MaskedArray(twice(values)),
    "pandas series": pd.Series,
    "pandas frame": lambda values: pd.DataFrame(twice(values)),
    "arrow array": pa.array,
    "arrow chunks": lambda values: pa.chunked_array([values]),
    "arrow lists": lambda values: pa.array([values, values]),
    "polars series": pl.Series,
    "polars frame": lambda values: pl.DataFrame(twice(values)),
}


def required(function):
    """The names of the columns that a function needs, and values for the options that it needs."""
    parameters = inspect.signature(function).parameters.values()
    names = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    return [n for n in names if n in COLUMNS], {n: OPTIONS[n] for n in names if n in OPTIONS}


def type_of(value):
    """A result's type in words, with those of its fields."""
    kind = type(value).__name__
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.name[0] != "_"]
        return {"": kind} | {name: type_of(getattr(value, name)) for name in names}
    if isinstance(value, dict):
        return {"": kind} | {name: type_of(part) for name, part in value.items()}
    if isinstance(value, pl.Series):
        return f"{kind} of {len(value)} {value.dtype}"
    if isinstance(value, pa.Array | pa.ChunkedArray):
        return f"{kind} of {len(value)} {value.type}"
    if isinstance(value, pl.DataFrame):
        return f"{kind} of {value.shape} {value.dtypes[0]}"
    if isinstance(value, np.ndarray | pd.Series | pd.DataFrame):
        return f"{kind} of {value.shape} {np.asarray(value).dtype}"
    return kind


def result_type(name, container):
    if container == "expression":
        return expression_type(name)
    inputs, options = required(getattr(ps, name))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        made = {key: CONTAINERS[container](COLUMNS[key]) for key in inputs}
        return type_of(getattr(ps, name)(**made, **options))


def expression_type(name):
    function, frame = getattr(polars_pystats, name), pl.LazyFrame(COLUMNS)
    inputs, options = required(function)
    if name in ("merge_states", "state_summary"):
        frame = frame.select(polars_pystats.moments_state("x"))
    return str(frame.select(function(*inputs, **options)).collect().dtypes[0])


def result_types():
    found = {}
    for name in polars_pystats.__all__:
        for container in ["expression", *(CONTAINERS if hasattr(ps, name) else [])]:
            try:
                found[name, container] = result_type(name, container)
            except (TypeError, ValueError):
                continue  # A refusal promises nothing.
    return found


def stored_objects():
    """An object of every class that users can store, in each of the forms that it is pickled in."""
    x, y, time, event, group = COLUMNS.values()
    arms = np.array(["placebo", "drug"], object)[group]
    removed = ps.Moments(x)
    removed.remove(x[:3])
    days = time.astype("m8[D]")
    tables = {
        "table": ps.kaplan_meier(time, event),
        "table of groups": ps.kaplan_meier(days, event, group=arms, level=0.9, transform="logit"),
        "table of trials": ps.kaplan_meier(twice(time), twice(event), group=group, level=None),
        "table of categories": ps.kaplan_meier(
            time, event, group=pd.Categorical(arms, ["placebo", "none", "drug"]), entry=time / 4
        ),
    }
    return tables | {
        "moments": ps.Moments(x, 6, weights=y),
        "moments after removal": removed,
        "comoments": ps.Comoments(np.stack([x, y], 1)),
        "comoments with names": ps.Comoments(pd.DataFrame({"x": x, "y": y})),
        "summary": ps.rolling_summary(x, 20),
        "regression": ps.rolling_regression(x, y, 20),
        "hampel": ps.hampel(x, 5),
        "estimate": ps.expectation(x, np.sqrt),
        "test": ps.TestResult(1.0, 0.5, 0.0, 2.0, 0.95, 2.0, 0.05, np.inf),
        "scale": ps.scale_interval(x[:9]),
        "subsample": ps.subsample(x, block=2),
        "survival": ps.survival_at(time, event, 30),
        "survival of groups": tables["table of groups"].survival_quantile(),
        "integral": ps.km_integral(time, event, np.sqrt),
        "rmst": ps.rmst(time, event, 12, null=9),
        "comparison": ps.rmst_test(time, event, arms, 20, contrast="ratio"),
        "logrank": ps.logrank(time, event, arms),
    }


def contents(value):
    """All that an object holds, as plain values."""
    if isinstance(value, ps.Moments | ps.Comoments):
        return {"bytes": value.to_bytes(), "count": value.count, "mean": contents(value.mean)}
    if hasattr(value, "to_dict"):
        return contents(value.to_dict())
    if isinstance(value, dict):
        return {name: contents(part) for name, part in value.items()}
    return np.asarray(value).tolist()


def function_pickles():
    """A pickled pipeline names the module that each of its functions was in."""
    modules = (ps, pystats.dask, polars_pystats)
    named = ((m.__name__, name, getattr(m, name)) for m in modules for name in m.__all__)
    return {(m, name): pickle.dumps(f, 4) for m, name, f in named if inspect.isfunction(f)}


def header():
    """The public headers as one, without their comments."""

    def expanded(path, seen):
        if path in seen:
            return ""
        seen.add(path)
        text = re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.S)
        return re.sub(r'#include "(.+)"', lambda m: expanded(path.parent / m[1], seen), text)

    text = expanded(Path(ps.get_include()) / "libkernels/libkernels.h", set())
    lines = filter(None, map(str.rstrip, text.splitlines()))
    return "/* The headers of a release, as record.py wrote them. */\n" + "\n".join(lines) + "\n"


if __name__ == "__main__":
    folder = Path(__file__).with_name(sys.argv[1])
    folder.mkdir(exist_ok=True)
    objects = {name: (pickle.dumps(it, 4), contents(it)) for name, it in stored_objects().items()}
    record = {"objects": objects, "functions": function_pickles(), "types": result_types()}
    record["classes"] = [name for name in ps.__all__ if isinstance(getattr(ps, name), type)]
    (folder / "record.pickle").write_bytes(pickle.dumps(record, 4))
    (folder / "libkernels.h").write_text(header())
