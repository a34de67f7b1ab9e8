"""Arrow list columns, with a trial in each list. The result is a struct for each, as in Polars."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._arrow import DURATION_INPUTS, LABEL_INPUTS, Arguments, ArrowResult, is_arrow
from .._inputs import check_indexes
from .._integrands import evaluate
from .._library import lib
from .._plans import Plan
from .._times import in_days
from .._views import absent, imported
from ._options import Integrand
from ._statistics import Floats


def _flat_times(time: Any) -> Floats:
    """Return the times of all lists, one after another, with NaN for those that are missing."""
    column = imported(Arguments({"time": time}), times=True)
    times = in_days(column.values, column.tick) if column.type == lib.LK_DURATION else column.values
    return np.where(absent(column), np.nan, times)


def _at_rows(name: str, function: Integrand, times: Floats) -> Floats:
    values = np.full(len(times), np.nan)
    sound = (times >= 0) & (times < np.inf)  # libkernels refuses the others, or skips them.
    values[sound] = evaluate(name, function, times[sound])
    return values


def _shared_labels(labels: Any, time: Any) -> Any:
    """Hand one trial's labels, which serve them all, to the library that `time` came from."""
    polars = sys.modules.get("polars")
    if polars is not None and isinstance(time, polars.Series):
        return polars.Series(labels)
    return sys.modules["pyarrow"].array(labels) if "pyarrow" in sys.modules else labels


def reduce_lists(
    plan: Plan, inputs: dict[str, Any], time: Any, integrands: Mapping[str, Any]
) -> Any:
    """Run a row of the table. `time` is as the caller gave it."""
    check_indexes(inputs)
    for name in LABEL_INPUTS:
        if name in inputs and not is_arrow(inputs[name]):
            inputs[name] = _shared_labels(inputs[name], time)
    if integrands:
        times = _flat_times(time)
        inputs |= {name: _at_rows(name, function, times) for name, function in integrands.items()}
    arguments = Arguments(inputs, DURATION_INPUTS + LABEL_INPUTS)
    return ArrowResult(plan.name, plan.options, arguments).like(time)
