"""Labels of any type, as the numbers by which libkernels knows them and back."""

from __future__ import annotations

import heapq
import itertools
import numbers
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Coding(NamedTuple):
    """What the numbers in a column of labels stand for.

    They are places in `levels`, which are `declared` if the user gave them their order. Without
    levels they are the labels themselves, which `restore` gives back their type.
    """

    levels: list[Any] | None = None
    declared: bool = False
    restore: Callable[[NDArray[Any]], NDArray[Any]] = np.asarray

    def decode(self, keys: NDArray[Any]) -> NDArray[Any]:
        """Return the labels for some numbers."""
        levels = self.levels
        return self.restore(keys) if levels is None else as_array([levels[int(k)] for k in keys])


NUMBERS = Coding()
BOOLEANS = Coding(restore=lambda keys: keys.astype(bool))


def as_list(labels: NDArray[Any]) -> list[Any]:
    """Return labels as Python values. Times stay NumPy's, which keep their nanoseconds."""
    return list(labels) if labels.dtype.kind in "mM" else labels.tolist()


def as_array(labels: list[Any]) -> NDArray[Any]:
    """Undo `as_list`."""
    kinds = set(map(type, labels))
    if len(kinds) == 1 and issubclass(kinds.pop(), numbers.Real | np.datetime64):
        array = np.array(labels)
        if as_list(array) == labels:
            return array
    return np.fromiter(labels, object, len(labels))


def in_order(name: str, labels: Iterable[Any]) -> list[Any]:
    """Sort the labels of the input `name`."""
    try:
        return sorted(labels)
    except TypeError:
        kinds = " and ".join(sorted({type(label).__name__ for label in labels}))
        raise TypeError(
            f"{name} has labels of {kinds}, which have no order; use one type"
        ) from None


def joint_order(a: list[Any], b: list[Any]) -> list[Any] | None:
    """Return categories in an order that keeps both of these, and is otherwise sorted.

    If they contradict each other there is none.
    """
    if a == b or not a or not b:
        return a or b
    labels = in_order("group", {*a, *b})
    place = {label: index for index, label in enumerate(labels)}
    followers: list[list[int]] = [[] for _ in labels]
    waits = [0] * len(labels)
    for first, second in itertools.chain(itertools.pairwise(a), itertools.pairwise(b)):
        followers[place[first]].append(place[second])
        waits[place[second]] += 1
    ready = [index for index, count in enumerate(waits) if count == 0]
    order = []
    while ready:
        order.append(labels[index := heapq.heappop(ready)])
        for follower in followers[index]:
            waits[follower] -= 1
            if waits[follower] == 0:
                heapq.heappush(ready, follower)
    return order if len(order) == len(labels) else None


def union(a: list[Any], b: list[Any], order: list[Any] | None) -> list[Any]:
    """Return the labels of both, in this order of categories or else sorted."""
    both = {*a, *b}
    return in_order("group", both) if order is None else [label for label in order if label in both]
