"""Rows divided into groups by their labels."""

from __future__ import annotations

import functools
import sys
from typing import Any

import numpy as np

from ._containers import Container, Grouping, check_aligned, container_of
from ._core.columns import Column
from ._core.groups import Codes
from ._core.labels import as_array, as_list
from ._core.library import lib
from ._core.types import Data


def _is_column(item: Any) -> bool:
    """Tell a column from one label, which may be text or a tuple."""
    sized = hasattr(item, "__len__") and not isinstance(item, str | bytes | tuple)
    return sized or isinstance(item, Container)


def _keys_in(labels: Any) -> list[Container]:
    if isinstance(labels, str | bytes):
        raise TypeError(f"group is the text {labels[:40]!r}; pass the column itself, not its name")
    if isinstance(labels, list | tuple) and labels and all(map(_is_column, labels)):
        return [key for item in labels for key in _keys_in(item)]
    given = container_of(labels)
    keys = given.parts()
    if keys == []:
        raise ValueError("group is a table without columns; pass at least one")
    return [given] if keys is None else list(map(container_of, keys))


def _grouping(labels: Any) -> Grouping:
    keys = _keys_in(labels)
    check_aligned({f"key {number} of group": key for number, key in enumerate(keys)})
    columns, readers = zip(*(key.group_keys("group") for key in keys), strict=True)
    each = list(map(Codes, columns))
    if len(shapes := {codes.shape for codes in each}) > 1:
        raise ValueError(f"the keys of group have the shapes {sorted(shapes)}; give all one length")
    codes = functools.reduce(Codes.split_by, each)
    axes = next((key.axes for key in keys if key.axes), ())
    return Grouping(codes, [read(codes.first_rows) for read in readers], axes)


class Groups:
    """Labels that are encoded once, to serve as `group` in any number of calls.

    Parameters
    ----------
    labels : array_like, or a list or frame of them
        A label for each row: text, categories, numbers or times. With several keys, a group is the
        rows that agree in all of them. A row whose label is missing or NaN is in no group.

    Examples
    --------
    >>> import pystats as ps
    >>> sites = ps.Groups(["south", "north", "south"])
    >>> sites.labels.tolist()
    ['north', 'south']
    >>> ps.mean([1, 5, 3], group=sites).tolist()
    [5.0, 2.0]
    """

    __module__ = "pystats"

    def __init__(self, labels: Data) -> None:
        self._grouping: Grouping = grouping_of(labels)

    @property
    def labels(self) -> Any:
        """The labels that occur, in the order of a reduction's results.

        That is the order of their categories if they have any, and else sorted. They are an index
        if they came from pandas, and else an array. Several keys give tuples.
        """
        keys = self._grouping.keys
        if len(keys) == 1:
            return keys[0].copy()
        if all(isinstance(key, np.ndarray) for key in keys):
            return as_array(list(zip(*map(as_list, keys), strict=True)))
        return sys.modules["pandas"].MultiIndex.from_arrays(keys)

    def __repr__(self) -> str:
        codes = self._grouping.codes
        return f"Groups(rows={codes.handle.rows}, groups={codes.count})"

    def __getstate__(self) -> dict[str, Any]:
        codes, keys, axes = self._grouping
        return {"codes": codes.codes, "keys": keys, "axes": axes}

    def __setstate__(self, state: dict[str, Any]) -> None:
        codes = Codes(Column(state["codes"].astype(np.int64), state["codes"] < 0, lib.LK_INT64))
        self._grouping = Grouping(codes, state["keys"], state["axes"])


def grouping_of(group: Any) -> Grouping:
    """Read the option `group`."""
    return group._grouping if isinstance(group, Groups) else _grouping(group)
