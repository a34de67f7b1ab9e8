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


def _joined(a: NDArray[Any] | None, b: NDArray[Any] | None, orders: list[Any]) -> tuple[Any, ...]:
    """Return two tables' labels together, their order if any, and each side's places among them."""
    if a is None or b is None:
        return None, None, ffi.NULL, ffi.NULL
    own, theirs = _labels.as_list(a), _labels.as_list(b)
    # A table without rows may come from a column of any type, and has no say in the order.
    heard = [order for order, side in zip(orders, (own, theirs), strict=True) if side]
    first, last = (heard[0], heard[-1]) if heard else [orders[0] or orders[1]] * 2
    order = None if first is None or last is None else _labels.joint_order(first, last)
    labels = _labels.union(own, theirs, order)
    place = {label: index for index, label in enumerate(labels)}
    places = (ffi.new("int64_t[]", [place[label] for label in side]) for side in (own, theirs))
    return _labels.as_array(labels), order, *places


class Curves:
    """An `lk_curves`, the shape of its samples, and the labels of its groups if it has any.

    `categories` is their declared order, which may name more of them. With competing risks,
    `causes` and `cause_categories` are the same for those. If the handle lies within another
    object, that is its `owner`.
    """

    def __init__(
        self,
        handle: Any,
        shape: tuple[int, ...] = (),
        owner: Any = None,
    ) -> None:
        self.handle = handle
        self.shape = shape
        self.labels: NDArray[Any] | None = None
        self.categories: list[Any] | None = None
        self.causes: NDArray[Any] | None = None
        self.cause_categories: list[Any] | None = None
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
        merged = Curves(None, self.shape)
        orders = [self.categories, other.categories]
        merged.labels, merged.categories, a, b = _joined(self.labels, other.labels, orders)
        if self.causes is None:
            merged.handle = _make(lib.lk_curves_merge, self.handle, a, other.handle, b)
            return merged
        orders = [self.cause_categories, other.cause_categories]
        merged.causes, merged.cause_categories, c, d = _joined(self.causes, other.causes, orders)
        merged.handle = _make(lib.lk_incidence_merge, self.handle, a, c, other.handle, b, d)
        return merged

    def stored(self) -> dict[str, Any]:
        """Return plain values from which every later release can restore the curves."""
        data = bytearray(lib.lk_curves_to_bytes(self.handle, ffi.NULL, 0))
        lib.lk_curves_to_bytes(self.handle, ffi.from_buffer(data), len(data))
        of_causes = {}
        if self.causes is not None:
            of_causes = {
                "causes": _labels.as_list(self.causes),
                "cause_categories": self.cause_categories,
            }
        return {
            "format": _STORED_FORMAT,
            "curves": data,
            "shape": self.shape,
            "labels": None if self.labels is None else _labels.as_list(self.labels),
            "categories": self.categories,
        } | of_causes


def restore(stored: Mapping[str, Any]) -> Curves:
    """Undo `Curves.stored`."""
    if stored["format"] > _STORED_FORMAT:
        raise ValueError(
            f"the pickled Kaplan-Meier table has format {stored['format']}, and this release "
            f"reads up to {_STORED_FORMAT}; upgrade pystats-kernels"
        )
    data, labels = stored["curves"], stored["labels"]
    handle = _make(lib.lk_curves_from_bytes, ffi.from_buffer(data), len(data))
    causes = stored.get("causes")
    found = np.prod(stored["shape"]), len(labels or ()), len(causes or ())
    if found != (handle.samples, handle.labels.length, handle.causes.length):
        raise ValueError("the pickled Kaplan-Meier table is damaged; restore it, or fit it again")
    curves = Curves(handle, stored["shape"])
    curves.labels = None if labels is None else _labels.as_array(labels)
    curves.causes = None if causes is None else _labels.as_array(causes)
    curves.categories, curves.cause_categories = (
        stored["categories"],
        stored.get("cause_categories"),
    )
    return curves
