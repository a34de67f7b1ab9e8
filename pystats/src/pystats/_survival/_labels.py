"""Labels of any type, as the numbers by which libkernels knows them and back."""

from __future__ import annotations

import heapq
import itertools
import numbers
import sys
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._inputs import Column, column_of, is_pandas
from .._library import ffi, lib
from .._times import from_ticks


class Coding(NamedTuple):
    """The labels that the numbers of a column stand for, and their order if one was declared."""

    decode: Callable[[NDArray[Any]], NDArray[Any]] = np.asarray
    categories: list[Any] | None = None


_BOOLEAN = Coding(lambda keys: keys.astype(bool))


def _numbering(levels: list[Any], declared: bool = False) -> Coding:
    return Coding(
        lambda keys: as_array([levels[int(key)] for key in keys]), levels if declared else None
    )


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


def _sorted(name: str, labels: Iterable[Any]) -> list[Any]:
    try:
        return sorted(labels)
    except TypeError:
        kinds = " and ".join(sorted({type(label).__name__ for label in labels}))
        raise TypeError(
            f"{name} has labels of {kinds}, which have no order; use one type"
        ) from None


def _from_pandas(name: str, value: Any) -> tuple[Column, Coding]:
    pandas = sys.modules["pandas"]
    if value.ndim == 2:
        columns = [column for _, column in value.items()]
        column, coding = _from_pandas(name, pandas.concat(columns or [pandas.Series([])]))
        column.rearrange(lambda flat: flat.reshape(value.shape[::-1]).T)
        return column, coding
    if isinstance(value.dtype, np.dtype) and value.dtype.kind in "if":
        return column_of(name, value, True), Coding()
    categorical = isinstance(value.dtype, pandas.CategoricalDtype)
    if categorical:
        codes, found = pandas.Categorical(value).codes.astype(np.int64), value.dtype.categories
        levels = found.tolist()
    else:
        codes, found = pandas.factorize(value)
        levels = _sorted(name, found.tolist())
        place = {label: index for index, label in enumerate(levels)}
        codes = np.array([*map(place.__getitem__, found.tolist()), -1], np.int64)[codes]
    return Column(codes, codes < 0, lib.LK_INT64), _numbering(levels, categorical)


def _from_objects(name: str, values: NDArray[Any], masked: Any) -> tuple[Column, Coding]:
    items = as_list(values[~masked])
    try:
        distinct = set(items)
    except TypeError:
        raise TypeError(f"{name} does not hold labels; pass text, categories or numbers") from None
    pandas = sys.modules.get("pandas")
    markers = {id(None)} | ({id(pandas.NA), id(pandas.NaT)} if pandas else set())
    place: dict[Any, float] = {label: -1 for label in distinct if id(label) in markers}
    # A NaN stays one, for nan_policy to deal with.
    place |= {label: np.nan for label in distinct - place.keys() if label != label}
    levels = _sorted(name, distinct - place.keys())
    place |= {label: index for index, label in enumerate(levels)}
    codes = np.full(values.shape, -1.0)
    codes[~masked] = np.fromiter(map(place.__getitem__, items), float, len(items))
    return Column(codes, codes < 0), _numbering(levels)


def encode(name: str, value: Any) -> tuple[Column, Coding]:
    """Convert labels that are not read through Arrow."""
    if is_pandas(value, "Series", "Index", "DataFrame") or hasattr(value, "isna"):
        return _from_pandas(name, value)
    # NumPy would turn the numbers and NaN in a list of text into text.
    values = np.atleast_1d(value if hasattr(value, "dtype") else np.array(value, object))
    kind = values.dtype.kind
    if kind in "bif" or (kind == "u" and values.itemsize < 8):
        return column_of(name, values, True), _BOOLEAN if kind == "b" else Coding()
    masked = np.ma.getmaskarray(values) | (kind in "mM" and np.isnat(np.asarray(values)))
    return _from_objects(name, np.asarray(values), masked)


def names_in(imported: Any) -> list[str]:
    """Return the names of an `lk_arrow_column` that has some."""
    ends = itertools.pairwise(imported.names[0 : imported.n_names + 1])
    return [ffi.unpack(start, end - start - 1).decode(errors="replace") for start, end in ends]


def coding_of(imported: Any, arrow_format: bytes) -> Coding:
    """Return the coding of an `lk_arrow_column` of labels, whose values had this format."""
    kind, tick = imported.argument.column.type, imported.argument.column.tick
    if imported.names:
        return _numbering(names_in(imported), bool(imported.ordered))
    if kind >= lib.LK_DURATION:
        return Coding(lambda keys: from_ticks(keys, kind, tick))
    return _BOOLEAN if arrow_format == b"b" else Coding()


def joint_order(a: list[Any], b: list[Any]) -> list[Any] | None:
    """Return categories in an order that keeps both of these, and is otherwise sorted.

    If they contradict each other there is none.
    """
    if a == b or not a or not b:
        return a or b
    labels = _sorted("group", {*a, *b})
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
    return _sorted("group", both) if order is None else [label for label in order if label in both]
