"""Arguments that name something in a frame: one of its columns, or one of its axes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .base import Container

_MAY_BE_NAMED = ("y", "by", "deltas", "weights", "group")
_AXES = {"index": 0, "columns": 1}


def _names_in(role: str, value: Any) -> list[str]:
    """Return the text in an argument that could be names. Only `group` takes several columns."""
    if role == "group" and isinstance(value, list | tuple):
        return [item for item in value if isinstance(item, str)]
    return [value] if isinstance(value, str) else []


def resolve_names(
    arguments: dict[str, Any], container_of: Callable[[Any], Container]
) -> dict[str, Any]:
    """Replace the names of columns of x by those columns, and leave them out of x."""
    roles = [role for role in _MAY_BE_NAMED if _names_in(role, arguments.get(role))]
    axis = arguments.get("axis")
    if "x" not in arguments or not (roles or isinstance(axis, str)):
        return arguments
    table = container_of(arguments["x"])
    columns, found, used = table.named_columns(), dict(arguments), []
    if isinstance(axis, str) and (table.axes or columns):
        if axis not in _AXES:
            raise ValueError(f"axis is {axis!r}; use 'index' or 'columns'")
        found["axis"] = _AXES[axis]
    names = [name for name, _ in columns]

    def column(role: str, name: str) -> Any:
        if (count := names.count(name)) != 1:
            raise ValueError(
                f"{role} is {name!r}, but x has {count or 'no'} columns of that name; its names "
                f"are {names!s:.200}"
            )
        used.append(name)
        return columns[names.index(name)][1]

    for role in roles if columns else ():
        value = arguments[role]
        if isinstance(value, str):
            found[role] = column(role, value)
        elif len(set(keys := _names_in(role, value))) == len(keys) and set(keys) <= set(names):
            # Any other list of text holds a label for each row.
            found[role] = [column(role, it) if isinstance(it, str) else it for it in value]
    found["x"] = table.without(used) if used else table
    return found
