"""The inputs that may have several columns, strata and covariates, taken apart."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._containers import Container, container_of
from ..._core.columns import Column

_MOST_COLUMNS = 50


def _is_column(item: Any) -> bool:
    return hasattr(item, "__len__") and not isinstance(item, str | bytes)


def _name_of(column: Any) -> Any:
    name = getattr(column, "name", None)
    return None if isinstance(name, str) and not name else name


def _parts(name: str, value: Any, time: Container) -> list[tuple[Any, Any]] | Container:
    """Return each column with its name or None, or else the container of the only one."""
    if isinstance(value, Mapping):
        return list(value.items())
    whole = container_of(value)
    names = whole.part_names() if (parts := whole.parts()) is not None else None
    nested = isinstance(value, list | tuple) and all(map(_is_column, value))
    is_array = name == "covariates" and isinstance(value, np.ndarray) and value.ndim > 1
    if names is None and not nested and not is_array:
        return whole
    shape = (-1,) if time.has_lists("time") else time.column("time", True).values.shape
    if name == "strata" and len(shape) > 1:
        return whole  # It has a column for each trial, as the times do.
    if names is not None and parts is not None:
        by_trial = len(time.axes) == 2 and names == time.part_names()
        return whole if by_trial else list(zip(names, parts, strict=True))
    if is_array:
        return whole if value.shape == shape else [(None, c) for c in np.moveaxis(value, -1, 0)]
    plain = all(isinstance(item, list | tuple | np.ndarray) for item in value)
    if plain and (len(value),) == shape:
        if len({len(row) for row in value}) > 1:
            raise ValueError(f"the rows of {name} differ in length; give each the same columns")
        return [(None, list(column)) for column in zip(*value, strict=True)]
    return [(_name_of(column), column) for column in value]


def spread(name: str, value: Any, time: Container) -> dict[str, Any]:
    """Return the columns of an input, under names such as "covariates/age"."""
    parts = _parts(name, value, time)
    if isinstance(parts, Container):
        own = None if name == "strata" else _name_of(value)
        return {name if own is None else f"{name}/{own}": parts}
    if len(parts) > _MOST_COLUMNS:
        raise ValueError(f"{name} has {len(parts)} columns; pass at most {_MOST_COLUMNS}")
    columns = {}
    for index, (own, column) in enumerate(parts):
        key = f"{name}/{f'x{index}' if own is None else own}".replace("\0", " ")
        if key in columns:
            raise ValueError(f"{key} is given twice; give each column a name of its own")
        columns[key] = column
    return columns


def covariate(name: str, given: Container) -> tuple[Column, list[Any] | None]:
    """Return a covariate's numbers, and the levels that they stand for if it has any."""
    column, coding = given.labels(name)
    if coding.levels is None:
        return column, None
    if coding.declared or all(isinstance(level, str) for level in coding.levels):
        return column, coding.levels
    return given.column(name), None
