"""The inputs of one call, matched partition for partition."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd

Rows: TypeAlias = dict[str, Any]
"""Some rows of each input, by its name, as NumPy or pandas objects."""


def rows_of(names: Sequence[str], parts: Sequence[Any]) -> Rows:
    """Name one partition's inputs. An index becomes a column."""
    rows = {
        name: part.to_series() if isinstance(part, pd.Index) else part
        for name, part in zip(names, parts, strict=True)
    }
    for name, part in rows.items():
        if len(part) != len(parts[0]):
            raise ValueError(
                f"a partition has {len(part)} rows of {name} but {len(parts[0])} of {names[0]}; "
                "take them from one frame, or filter and chunk them alike"
            )
    return rows


def taken(rows: Rows, which: Any) -> Rows:
    """Select rows by position."""
    return {
        name: (part.iloc if hasattr(part, "iloc") else part)[which] for name, part in rows.items()
    }


def _rows_whole(array: Any) -> Any:
    if math.prod(array.numblocks[1:]) == 1:
        return array
    known = not math.isnan(array.shape[0])
    return array.rechunk(dict.fromkeys(range(1, array.ndim), -1) | ({0: "auto"} if known else {}))


def _like_array(name: str, value: Any, first_name: str, first: Any) -> Any:
    if not isinstance(value, da.Array):
        value = da.from_array(np.asanyarray(value))  # type: ignore[no-untyped-call]
    array = _rows_whole(value)
    if array.ndim == 0:
        raise TypeError(f"{name} is one value; pass one for each row of {first_name}")
    if math.isnan(array.shape[0] + first.shape[0]):
        return array
    if len(array) != len(first):
        raise ValueError(
            f"{name} has {len(array)} rows but {first_name} has {len(first)}; "
            "pass columns of the same length"
        )
    return array.rechunk({0: first.chunks[0]})


class Parts:
    """Dask arrays that are cut alike along their rows alone, or else Dask frames and series."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        (first_name, first), *others = given.items()
        self.of_frames = isinstance(first, dd.Series | dd.DataFrame)
        if not self.of_frames and not (isinstance(first, da.Array) and first.ndim > 0):
            raise TypeError(
                f"{first_name} is not a Dask array, series or frame; make it one, or use the "
                "function of the same name in pystats"
            )
        self.first = first if self.of_frames else _rows_whole(first)
        self.inputs = {first_name: self.first}
        for name, value in others:
            if value is None:
                continue
            if isinstance(value, dd.Series | dd.DataFrame) != self.of_frames:
                kind = "a Dask series" if self.of_frames else "an array"
                raise TypeError(f"{name} must be {kind}, to go with {first_name}; convert it")
            value = value if self.of_frames else _like_array(name, value, first_name, self.first)
            if value.npartitions != self.first.npartitions:
                raise ValueError(
                    f"{name} has {value.npartitions} partitions but {first_name} has "
                    f"{self.first.npartitions}; take them from one frame, or chunk them alike"
                )
            self.inputs[name] = value
        self.names = tuple(self.inputs)

    def no_rows(self) -> Rows:
        """Return inputs of the right types, on which a call shows its faults and result type."""
        empty = [
            part._meta if self.of_frames else np.empty((0, *part.shape[1:]), part.dtype)
            for part in self.inputs.values()
        ]
        return rows_of(self.names, empty)

    def blocks(self) -> list[tuple[Any, ...]]:
        """Return the delayed blocks of arrays: for each partition, one of each input."""
        return list(zip(*(a.to_delayed().ravel() for a in self.inputs.values()), strict=True))

    def mapped(self, function: Callable[..., Any], *extra: Any, meta: Any) -> Any:
        """Call a function on each partition of the frames and of `extra`, paired by position."""
        return dd.map_partitions(  # type: ignore[no-untyped-call]
            function,
            *self.inputs.values(),
            *extra,
            meta=meta,
            align_dataframes=False,
            enforce_metadata=False,
        )
