"""The inputs about time that a call leaves unsaid, and its containers can supply."""

from __future__ import annotations

from typing import Any

from .._core.columns import Column
from .._core.plans import Plan
from .._core.zones import window_starts
from .base import Container


class Ready(Container):
    """A column that has been converted already."""

    def column(self, name: str, times: bool = False) -> Column:
        """Return it."""
        column: Column = self.value
        return column


def _starts_for(plan: Plan, name: str, times: Container) -> dict[str, Container]:
    """Return the input that a calendar window needs beside times with a zone."""
    if plan.calendar is None or (zone := times.zone(name)) is None:
        return {}
    column = times.column(name, True)
    if column.lists >= 0:
        return {}  # libkernels says what to do.
    return {"window_starts": Ready(window_starts(column, zone, plan.calendar))}


def with_times(plan: Plan, inputs: dict[str, Container], axis: Any) -> dict[str, Container]:
    """Add the index of times as `by` if the call needs it, and the starts of calendar windows."""
    if not plan.needs_times and not (plan.expands and "at" in inputs):
        return inputs
    if "by" not in inputs and "deltas" not in inputs:
        if (index := inputs[plan.function.leader].times(axis)) is None:
            return inputs  # libkernels says what to do.
        inputs = inputs | {"by": index}
    name = "at" if "at" in inputs else "by"
    return inputs | _starts_for(plan, name, inputs[name]) if name in inputs else inputs
