"""The labels of a stream's groups, which libkernels knows by numbers in order of arrival."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np

from .._containers import Grouping
from .._core.columns import Column
from .._core.library import lib
from .._core.plans import label_option
from .._core.times import TIME_OBJECTS, nanoseconds_in

_PLAIN_TYPES = str, int, float


def plain(label: Any) -> Any:
    """Return a label in types that JSON keeps, and that are the same from every container."""
    if type(label) in _PLAIN_TYPES:
        return label
    if isinstance(label, tuple | list):
        return tuple(map(plain, label))
    if isinstance(label, TIME_OBJECTS):
        return "nanoseconds", nanoseconds_in("group", label_option(label))
    value = label.item() if isinstance(label, np.generic) else label
    if isinstance(value, _PLAIN_TYPES):
        return value
    if isinstance(value, numbers.Number) and value == int(value):  # type: ignore[call-overload]
        return int(value)  # type: ignore[call-overload]
    raise TypeError(
        f"group has a label of type {type(label).__name__}, which a checkpoint cannot hold; use "
        "text, numbers or times"
    )


def _plain_labels(labels: Any) -> list[Any]:
    """Return `plain` of each label."""
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "iuU":
        return list(labels.tolist())
    return list(map(plain, labels))


def numbered(groups: Grouping, known: dict[Any, int] | None) -> Column:
    """Return the number of each row's group, and add any new label to those that are `known`.

    If that is None, the labels must be the numbers themselves.
    """
    keys = list(map(_plain_labels, groups.keys))
    labels: Any = zip(*keys, strict=True) if keys[1:] else keys[0]
    found = [label if known is None else known.setdefault(label, len(known)) for label in labels]
    if known is None and not all(isinstance(number, int) for number in found):
        raise TypeError(
            "a C program started this stream; give each group as the number that it used"
        )
    codes = groups.codes.codes
    return Column(np.array([*found, 0], np.int64)[codes], codes < 0, lib.LK_INT64)
