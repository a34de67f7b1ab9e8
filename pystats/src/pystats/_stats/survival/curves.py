"""Fitted curves, which libkernels holds: merging and storing them."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core import labels as _labels
from ..._core.columns import Opaque
from ..._core.library import ffi, invoke, lib

_STORED_FORMAT = 1


def _make(function: Callable[..., int], *arguments: Any) -> Any:
    made = ffi.new("lk_curves **")
    invoke(function, *arguments, made)
    return ffi.gc(made[0], lib.lk_curves_free)


class Curves:
    """An `lk_curves`, the shape of its samples, and the labels of its groups if it has any.

    `categories` is their declared order, which may name more of them. If the handle lies within
    another object, that is its `owner`.
    """

    def __init__(
        self,
        handle: Any,
        shape: tuple[int, ...] = (),
        labels: NDArray[Any] | None = None,
        categories: list[Any] | None = None,
        owner: Any = None,
    ) -> None:
        self.handle = handle
        self.shape = shape
        self.labels = labels
        self.categories = categories
        self._owner = owner

    @functools.cached_property
    def as_input(self) -> Opaque:
        """The curves as the input of a call."""
        return Opaque(lib.LK_CURVES, self.handle, owner=self._owner)

    @property
    def sampled(self) -> bool:
        """Whether they were fitted with sampling weights."""
        return bool(self.handle.weight_kind == lib.LK_WEIGHTS_SAMPLING)

    def at_risk(self, t: float) -> NDArray[np.float64]:
        """Return the weight at risk in each group of each sample."""
        out = np.empty(self.handle.samples * self.handle.groups)
        invoke(lib.lk_at_risk, self.handle, t, ffi.from_buffer("double[]", out))
        return out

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
