"""From a survival function's arguments to its call, on rows or on the curves of a table."""

from __future__ import annotations

import contextlib
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._containers import Container, check_aligned, containers_of
from ..._core.callbacks import callback, with_callbacks
from ..._core.columns import Column, Opaque, copied, texts
from ..._core.grid import Grid, checked_axis
from ..._core.labels import Coding, as_list
from ..._core.library import ffi, lib
from ..._core.plans import function_named, plan_for, survival_options, times_option
from ..._core.records import Record
from ..._core.types import Integrand
from ..integrands import evaluate
from .curves import Curves
from .presentation import Presenter
from .several import covariate, spread

_LONGEST_NAME = 200  # An option's text holds 255 bytes.
_TABLES = ("kaplan_meier", "cumulative_incidence")


def _integrand(name: str, function: Integrand) -> Opaque:
    def compute(times: NDArray[np.float64], out: Any) -> None:
        ffi.memmove(out, evaluate(name, function, times), times.nbytes)

    return callback(compute)


def _name(index: int, label: Any) -> str:
    """Return a label's text for libkernels, cut short if an option could not hold it."""
    text = str(label).encode(errors="replace")
    if len(text) > _LONGEST_NAME or b"\0" in text:
        return f"{text[:60].decode(errors='ignore').replace(chr(0), ' ')}... ({index})"
    return text.decode()


def _name_labels(
    name: str, levels: list[Any], options: dict[str, Any], others: dict[str, Opaque]
) -> None:
    """Give libkernels the names of an input's labels, and write the options that equal one so."""
    if name == "cause":  # The defaults 0 and 1 must not seem to be of another type.
        levels = [int(level) if isinstance(level, bool) else level for level in levels]
    names = [_name(index, label) for index, label in enumerate(levels)]
    others[f"{name}_names"] = texts([text.encode() for text in names])
    for key in ("reference",) if name == "group" else ("of", "censored"):
        label = options.get(key)
        if label is None or np.ndim(label) > 0:
            continue
        if label in levels:
            options[key] = names[levels.index(label)]
        elif not isinstance(label, str | numbers.Real):
            options[key] = _name(-1, label)


def _refuse_words(found: list[str]) -> TypeError:
    shown = ", ".join(map(repr, found[:5])) + (", ..." if len(found) > 5 else "")
    return TypeError(
        f"event has the values {shown}, but must be Boolean, or 1 for an event and 0 for "
        f"censoring; pass a comparison, such as event == {found[-1]!r} if that marks the event, "
        "after dropping any rows whose event is unknown"
        + (". If some are competing risks, use cumulative_incidence" if len(found) > 2 else "")
    )


def _events_of(given: Container) -> Column:
    try:
        return given.column("event", True)
    except TypeError:
        levels = None
        with contextlib.suppress(TypeError):
            levels = given.labels("event")[1].levels
        words = sorted(str(label) for label in levels or () if isinstance(label, str))
        if not words:
            raise
    raise _refuse_words(words)


def _columns_of(
    name: str, inputs: Mapping[str, Container], others: dict[str, Opaque]
) -> tuple[dict[str, Column], dict[str, Coding]]:
    """Return the rows as plain columns, and what the numbers of their labels stand for."""
    function, columns, codings = function_named(name), {}, {}
    for key, given in inputs.items():
        kind = function.kind_of(key)
        if key.startswith("covariates"):
            columns[key], levels = covariate(key, given)
            if levels is not None:
                names = [str(level).encode(errors="replace") for level in levels]
                others[key.replace("covariates", "covariates_names", 1)] = texts(names)
        elif kind == lib.LK_INPUT_LABELS:
            columns[key], codings[key] = given.labels(key)
            # An array of labels with more axes than the times is meant as many trials.
            if columns[key].values.ndim > columns["time"].values.ndim and not given.is_array:
                raise ValueError(
                    f"{key} has several columns, but time has one; join them into one label for "
                    "each row, as pandas.MultiIndex.from_frame does"
                )
        elif kind == lib.LK_INPUT_EVENTS:
            columns[key] = _events_of(given)
        else:
            columns[key] = given.column(key, kind == lib.LK_INPUT_TIMES)
    return columns, codings


def _split(name: str, arguments: Mapping[str, Any]) -> tuple[Any, dict[str, Opaque], Any]:
    """Return a call's columns, its integrands, and its options."""
    inputs, options = function_named(name).split(arguments)
    integrands: dict[str, Opaque] = {
        key: _integrand(key, inputs.pop(key)) for key in ("g", "h") if key in inputs
    }
    for key in ("t", "p", "tau"):
        if key in options:
            options[key] = times_option(key, options[key])
    return inputs, integrands, options


def _call(
    name: str,
    options: Mapping[str, Any],
    levels: Mapping[str, Any],
    grid: Grid,
    others: dict[str, Opaque],
) -> Record:
    """Run a function. `levels` has what the numbers of `group` and `cause` stand for, or None."""
    passed = dict(options)
    if isinstance(passed.get("each_arm"), bool):
        passed["each_arm"] = True  # Whether a third arm adds an axis is decided afterwards.
    for key, own in levels.items():
        if own is not None:
            _name_labels(key, own, passed, others)
    survival_options(passed)
    return with_callbacks(grid.call, plan_for(name, passed), others)


def _decoded(keys: Any, coding: Coding | None) -> tuple[Any, Any]:
    """Return the labels for the keys of fitted curves, and their order if it was declared."""
    if coding is None:
        return None, None
    labels = coding.decode(copied(keys.values, keys.length, np.int64 if keys.type else float))
    return labels, coding.levels if coding.declared else None


def analyse_rows(name: str, arguments: dict[str, Any]) -> Any:
    """Run a function on its wrapper's `locals()`. One that gives a table returns its fields."""
    given, others, options = _split(name, arguments)
    axis = options.pop("axis")
    several = {key: given.pop(key) for key in ("strata", "covariates") if key in given}
    inputs = containers_of(given)
    time = inputs["time"]
    for key, value in several.items():
        inputs |= containers_of(spread(key, value, time))
    if name not in _TABLES and time.has_lists("time"):
        checked_axis(axis or 0, 1, "time")
        survival_options(options)
        return with_callbacks(time.compute_lists, plan_for(name, options), inputs, others)
    columns, codings = _columns_of(name, inputs, others)
    check_aligned(inputs, axis)
    grid = Grid(columns, axis)
    levels: dict[str, Any] = {
        key: codings[key].levels for key in ("group", "cause") if key in codings
    }
    record = _call(name, options, levels, grid, others)
    handle = record.handle.curves
    curves = Curves(handle, grid.before + grid.after, owner=record)
    curves.labels, curves.categories = _decoded(handle.labels, codings.get("group"))
    curves.causes, curves.cause_categories = _decoded(handle.causes, codings.get("cause"))
    stratified = any(key.startswith("strata") for key in codings)
    return Presenter(name, options, record, curves, time, axis, stratified).result()


def analyse_curves(name: str, arguments: dict[str, Any], curves: Curves) -> Any:
    """Run a function on fitted curves, with these integrands and options."""
    _, others, options = _split(name, arguments)
    others["curves"] = curves.as_input
    labels = {"group": curves.labels, "cause": curves.causes}
    levels = {key: as_list(own) for key, own in labels.items() if own is not None}
    record = _call(name, options, levels, Grid({}, 0), others)
    return Presenter(name, options, record, curves).result()
