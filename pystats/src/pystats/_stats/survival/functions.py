"""From a survival function's arguments to its call, on rows or on the curves of a table."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._containers import Container, check_aligned, containers_of
from ..._core.callbacks import callback, with_callbacks
from ..._core.columns import Column, Opaque, copied, texts
from ..._core.grid import Grid, checked_axis
from ..._core.labels import NUMBERS, Coding, as_list
from ..._core.library import ffi, lib
from ..._core.plans import function_named, label_option, plan_for
from ..._core.records import Record
from ..._core.types import Integrand
from ..integrands import evaluate
from .curves import Curves
from .presentation import Presenter

_LONGEST_NAME = 200  # An option's text holds 255 bytes.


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


def _name_groups(levels: list[Any], options: dict[str, Any], others: dict[str, Opaque]) -> None:
    """Give libkernels the groups' names, and write `reference` as one if it equals a label."""
    names = [_name(index, label) for index, label in enumerate(levels)]
    others["group_names"] = texts([name.encode() for name in names])
    reference = options.get("reference")
    if reference is not None and np.ndim(reference) == 0:
        known = isinstance(reference, str | int | float)
        options["reference"] = (
            names[levels.index(reference)]
            if reference in levels
            else reference
            if known
            else _name(-1, reference)
        )


def _refuse_words(found: list[str]) -> TypeError:
    shown = ", ".join(map(repr, found[:5])) + (", ..." if len(found) > 5 else "")
    return TypeError(
        f"event has the values {shown}, but must be Boolean, or 1 for an event and 0 for "
        f"censoring; pass a comparison, such as event == {found[-1]!r} if that marks the event, "
        "after dropping any rows whose event is unknown"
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
    inputs: Mapping[str, Container], kinds: Mapping[str, int]
) -> tuple[dict[str, Column], Coding]:
    """Return the rows as plain columns, and what the numbers of the groups stand for."""
    columns, of_groups = {}, NUMBERS
    for name, given in inputs.items():
        kind = kinds[name]
        if kind == lib.LK_INPUT_LABELS:
            columns[name], coding = given.labels(name)
            of_groups = coding if name == "group" else of_groups
            # An array of labels with more axes than the times is meant as many trials.
            if columns[name].values.ndim > columns["time"].values.ndim and not given.is_array:
                raise ValueError(
                    f"{name} has several columns, but time has one; join them into one label for "
                    "each row, as pandas.MultiIndex.from_frame does"
                )
        elif kind == lib.LK_INPUT_EVENTS:
            columns[name] = _events_of(given)
        else:
            columns[name] = given.column(name, kind == lib.LK_INPUT_TIMES)
    return columns, of_groups


def _split(name: str, arguments: Mapping[str, Any]) -> tuple[Any, dict[str, Opaque], Any]:
    """Return a call's columns, its integrands, and its options."""
    inputs, options = function_named(name).split(arguments)
    integrands: dict[str, Opaque] = {
        key: _integrand(key, inputs.pop(key)) for key in ("g", "h") if key in inputs
    }
    return inputs, integrands, options


def _call(name: str, options: dict[str, Any], grid: Grid, others: Mapping[str, Opaque]) -> Record:
    if options.get("reference") is not None:
        options["reference"] = label_option(options["reference"])
    return with_callbacks(grid.call, plan_for(name, options), others)


def analyse_rows(name: str, arguments: dict[str, Any]) -> Any:
    """Run a function on its wrapper's `locals()`. `kaplan_meier` gives its table's fields."""
    given, others, options = _split(name, arguments)
    axis = options.pop("axis")
    inputs = containers_of(given)
    time = inputs["time"]
    if name != "kaplan_meier" and time.has_lists("time"):
        checked_axis(axis or 0, 1, "time")
        options |= (
            {"reference": label_option(options["reference"])} if "reference" in options else {}
        )
        return with_callbacks(time.compute_lists, plan_for(name, options), inputs, others)
    columns, coding = _columns_of(inputs, function_named(name).inputs)
    check_aligned(inputs, axis)
    grid = Grid(columns, axis)
    if coding.levels is not None:
        _name_groups(coding.levels, options, others)
    record = _call(name, options, grid, others)
    labels, keys = None, record.handle.labels
    if "group" in inputs:
        labels = coding.decode(copied(keys.values, keys.length, np.int64 if keys.type else float))
    categories = coding.levels if coding.declared else None
    curves = Curves(record.handle.curves, grid.before + grid.after, labels, categories, record)
    return Presenter(name, options, record, curves, time, axis).result("strata" in inputs)


def analyse_curves(name: str, arguments: dict[str, Any], curves: Curves) -> Any:
    """Run a function on fitted curves, with these integrands and options."""
    _, others, options = _split(name, arguments)
    others["curves"] = curves.as_input
    if curves.labels is not None:
        _name_groups(as_list(curves.labels), options, others)
    record = _call(name, options, Grid({}, 0), others)
    return Presenter(name, options, record, curves).result()
