"""One call of every function, made from its signature, for tests that must cover them all."""

import inspect

import numpy as np
import polars as pl
import pyarrow as pa

import pystats as ps
from pystats._core.library import lib, text
from pystats._core.plans import function_named


def function_names():
    names = []
    while name := lib.lk_function_name(len(names)):
        names.append(text(name))
    return names


NAMES = [name for name in function_names() if hasattr(ps, name)]
OPTIONS = {"window": 5, "order": 3, "q": 0.3, "t": 4, "g": np.sqrt, "h": np.square, "n_boot": 20}


def columns(n, seed=0):
    """Small whole numbers, which every type holds exactly."""
    rng = np.random.default_rng(seed)
    made = {name: rng.integers(1, 100, n) for name in ("x", "y", "time")}
    made |= {"event": rng.integers(0, 4, n) > 0, "group": np.arange(n) % 2}
    made |= {"weights": rng.integers(1, 4, n), "by": np.sort(rng.integers(0, 100, n))}
    made |= {"cause": rng.integers(0, 3, n), "covariates": rng.integers(0, 9, n)}
    return {name: values.astype(float) for name, values in made.items()}


def arguments(name, data, optional=True):
    """The columns of `data` that the function takes, or only those that it needs, and options."""
    parameters = inspect.signature(getattr(ps, name)).parameters
    needed = {key for key, p in parameters.items() if p.default is p.empty}
    taken = [key for key in parameters if key in function_named(name).inputs or key in needed]
    if function_named(name).takes_matrix:
        taken.remove("group")  # As for other windows, it is no column in Polars.
    inputs = {key: data[key] for key in taken if key in data and (optional or key in needed)}
    options = {key: OPTIONS[key] for key in OPTIONS.keys() & {*needed, "n_boot"} & set(parameters)}
    return inputs, options | ({"half_life": 3} if "half_life" in parameters else {})


def call(name, data, optional=True, **more):
    inputs, options = arguments(name, data, optional)
    return getattr(ps, name)(**inputs, **(options | more))


def numbers(result):
    """Every number in a result of any container, in order, with NaN or False if missing."""
    if isinstance(result, pl.Series):
        result = result.to_arrow()
    if isinstance(result, pa.ChunkedArray):
        result = result.combine_chunks()
    if isinstance(result, pa.StructArray):
        return np.concatenate([numbers(field) for field in result.flatten()])
    while isinstance(result, pa.FixedSizeListArray):
        result = result.flatten()
    if isinstance(result, pa.BooleanArray):
        result = result.fill_null(False)
    if isinstance(result, pa.Array):
        result = result.to_numpy(zero_copy_only=False)
    if hasattr(result, "__dataclass_fields__"):
        result = result.to_dict()
    if isinstance(result, dict):
        return np.concatenate([numbers(value) for value in result.values()])
    values = np.ma.atleast_1d(result)
    try:
        return values.astype(float).filled(0 if values.dtype == bool else np.nan).ravel()
    except ValueError:
        return np.empty(0)  # Text.
