"""Fitted curves, which libkernels holds: making, merging and storing them."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrow import LABEL_INPUTS, Arguments, is_arrow, opened
from .._grid import Grid
from .._inputs import Column, column_of
from .._library import ffi, invoke, lib
from .._views import copied
from . import _labels
from ._options import INPUTS

_STORED_FORMAT = 1
_NAMES = {name: ffi.new("char[]", name.encode()) for name in INPUTS}
_PLAIN_TYPES = {np.dtype(np.float64): lib.LK_FLOAT64, np.dtype(np.int64): lib.LK_INT64}
_ARGUMENTS = ffi.typeof("lk_argument[]")
_HANDLE = ffi.typeof("lk_curves **")
_BOOLEAN = np.dtype(bool)


def _make(function: Callable[..., int], *arguments: Any) -> Any:
    made = ffi.new(_HANDLE)
    invoke(function, *arguments, made)
    return ffi.gc(made[0], lib.lk_curves_free)


def _keys(handle: Any) -> NDArray[Any]:
    labels = handle.labels
    return copied(labels.values, labels.length, np.int64 if labels.type else np.float64)


class Curves:
    """An `lk_curves`, the shape of its samples, and the labels of its groups if it has any.

    `categories` is their declared order, which may name more of them. Groups are `numbered` if
    libkernels has the labels themselves.
    """

    def __init__(
        self,
        handle: Any,
        shape: tuple[int, ...] = (),
        labels: NDArray[Any] | None = None,
        categories: list[Any] | None = None,
        numbered: bool = False,
    ) -> None:
        self.numbered = numbered
        self.handle = handle
        self.shape = shape
        self.labels = labels
        self.categories = categories

    @functools.cached_property
    def names(self) -> tuple[Any, list[Any]]:
        """The labels as C strings for messages, and what keeps those alive."""
        labels = [] if self.labels is None else _labels.as_list(self.labels)
        texts = [ffi.new("char[]", str(label).encode(errors="replace")) for label in labels]
        return ffi.new("char *[]", texts), texts

    def merged(self, other: Curves) -> Curves:
        """Return the curves of the rows of both."""
        if self.shape != other.shape:
            raise ValueError(
                f"one table's trials have the shape {self.shape} and the other's {other.shape}; "
                "merge tables of the same shape"
            )
        if self.labels is None or other.labels is None:
            handle = _make(lib.lk_curves_merge, self.handle, ffi.NULL, other.handle, ffi.NULL)
            return Curves(handle, self.shape)
        own, theirs = _labels.as_list(self.labels), _labels.as_list(other.labels)
        # A table without rows may come from a column of any type, and has no say in the order.
        orders = [side.categories for side in (self, other) if side.handle.count]
        orders = orders or [self.categories or other.categories]
        order = (
            None
            if orders[0] is None or orders[-1] is None
            else _labels.joint_order(orders[0], orders[-1])
        )
        labels = _labels.union(own, theirs, order)
        place = {label: index for index, label in enumerate(labels)}
        a, b = (ffi.new("int64_t[]", [place[label] for label in side]) for side in (own, theirs))
        handle = _make(lib.lk_curves_merge, self.handle, a, other.handle, b)
        return Curves(handle, self.shape, _labels.as_array(labels), order)

    def stored(self) -> dict[str, Any]:
        """Return plain values from which every later release can restore the curves."""
        data = bytearray(lib.lk_curves_to_bytes(self.handle, ffi.NULL, 0))
        lib.lk_curves_to_bytes(self.handle, ffi.from_buffer(data), len(data))
        return {
            "format": _STORED_FORMAT,
            "curves": data,
            "shape": self.shape,
            "labels": None if self.labels is None else _labels.as_list(self.labels),
            "categories": self.categories,
        }


def restore(stored: Mapping[str, Any]) -> Curves:
    """Undo `Curves.stored`."""
    if stored["format"] > _STORED_FORMAT:
        raise ValueError(
            f"the pickled Kaplan-Meier table has format {stored['format']}, and this release "
            f"reads up to {_STORED_FORMAT}; upgrade pystats-kernels"
        )
    data, labels = stored["curves"], stored["labels"]
    handle = _make(lib.lk_curves_from_bytes, ffi.from_buffer(data), len(data))
    if np.prod(stored["shape"]) != handle.samples or len(labels or ()) != handle.labels.length:
        raise ValueError("the pickled Kaplan-Meier table is damaged; restore it, or fit it again")
    labels = None if labels is None else _labels.as_array(labels)
    return Curves(handle, stored["shape"], labels, stored["categories"])


def _fit_plain(inputs: Mapping[str, Any], nan_policy: int) -> Curves | None:
    """Fit one sample of plain arrays, for which a grid would take longer than the statistics."""
    arguments, buffers = [], []
    for name, value in inputs.items():
        if type(value) is not np.ndarray or value.ndim != 1:
            return None
        values = value.astype(float) if name == "event" and value.dtype is _BOOLEAN else value
        kind, flags = _PLAIN_TYPES.get(values.dtype), values.flags
        if kind is None or not (flags.c_contiguous and flags.aligned):
            return None
        buffers.append(buffer := ffi.from_buffer(values))
        arguments.append((_NAMES[name], (buffer, len(values), 1, ffi.NULL, 0, 0, kind)))
    array = ffi.new(_ARGUMENTS, arguments)
    handle = _make(lib.lk_kaplan_meier_many, array, len(arguments), 1, 1, nan_policy)
    return Curves(handle, (), _keys(handle) if "group" in inputs else None, numbered=True)


def _refuse_words(found: list[Any]) -> TypeError:
    shown = ", ".join(map(repr, found[:5])) + (", ..." if len(found) > 5 else "")
    return TypeError(
        f"event has the values {shown}, but must be Boolean, or 1 for an event and 0 for "
        f"censoring; pass a comparison, such as event == {found[-1]!r} if that marks the event, "
        "after dropping any rows whose event is unknown"
    )


def _events_of(value: Any) -> Column:
    try:
        return column_of("event", value, True)
    except TypeError:
        words = {item for item in np.asarray(value, object).flat if isinstance(item, str)}
        if not words:
            raise
    raise _refuse_words(sorted(map(str, words)))


def fit(inputs: Mapping[str, Any], axis: Any, nan_policy: int) -> Curves:
    """Fit the samples that lie along `axis`, or in the lists of a list column."""
    if type(axis) is int and axis == 0 and (plain := _fit_plain(inputs, nan_policy)):
        return plain
    inputs = {name: opened(value) for name, value in inputs.items()}
    columns, codings, formats = {}, {}, {}
    for name, value in inputs.items():
        if is_arrow(value):
            formats[name] = Arguments({name: value}).formats(0)
        elif name in LABEL_INPUTS:
            columns[name], codings[name] = _labels.encode(name, value)
        else:
            columns[name] = _events_of(value) if name == "event" else column_of(name, value, True)
    if formats.get("event", [])[-1:] in ([b"u"], [b"U"], [b"vu"]):
        source = Arguments({"event": inputs["event"]})
        raise _refuse_words(_labels.names_in(source.labels(0)) or ["dead"])
    for name in codings:
        # An array of labels with more axes than the times is meant as many trials. A table is not.
        crossed = columns[name].values.ndim > np.ndim(getattr(columns.get("time"), "values", ()))
        if crossed and not isinstance(inputs[name], np.ndarray):
            raise ValueError(
                f"{name} has several columns, but time has one; join them into one label for each "
                "row, as pandas.MultiIndex.from_frame does"
            )
    grid = Grid(inputs, columns, axis)
    counts = (len(inputs), grid.outer, grid.inner)
    handle = _make(lib.lk_kaplan_meier_many, grid.arguments, *counts, nan_policy)
    if "group" not in inputs:
        return Curves(handle, grid.before + grid.after)
    coding = codings.get("group") or _labels.coding_of(grid.imported["group"], formats["group"][-1])
    return Curves(handle, grid.before + grid.after, coding.decode(_keys(handle)), coding.categories)
