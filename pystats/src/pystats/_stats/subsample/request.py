"""A statistic with its options, checked, and running it on one sample."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from ..._core.callbacks import callback, with_callbacks
from ..._core.columns import Column, Opaque
from ..._core.grid import Grid
from ..._core.plans import Plan, plan_for
from ..._core.records import Record
from .callbacks import Caller
from .sites import Sites

COUNTS = ("block", "block_size", "n_blocks")


def subsample_plan(own: Mapping[str, Any], passed: Mapping[str, Any]) -> Plan:
    """Return the plan for the options of subsampling, and those passed on to its statistic."""
    return plan_for("subsample", {**own, **passed})


def check_subsample_inputs(plan: Plan, names: Iterable[str]) -> None:
    """Refuse a statistic that does not take these inputs, by running it on no samples."""
    columns = {name: Column(np.empty((0, 0))) for name in names if name in ("x", "y", "weights")}
    Grid(columns, 1).call(plan, {})


class Request:
    """`own` are the options of subsampling, and `passed` those of the statistic."""

    def __init__(
        self, statistic: str | Callable[..., Any], own: Mapping[str, Any], passed: Mapping[str, Any]
    ) -> None:
        if not isinstance(statistic, str) and not callable(statistic):
            raise TypeError(f"statistic is {statistic!r:.60}; use a name or a function")
        self.statistic, self.own, self.passed = statistic, own, passed
        named = {} if callable(statistic) else {"statistic": statistic, **passed}
        self.plan = subsample_plan(own, named)

    def function(self) -> Callable[..., Any]:
        """Return the callable statistic, with the keywords that were passed to it."""
        assert callable(self.statistic)
        return functools.partial(self.statistic, **self.passed) if self.passed else self.statistic

    def call(self, sites: Sites, caller: Caller, **more: Opaque) -> Record:
        """Run a callable statistic."""
        grid, others = sites.arguments()
        others |= more | {"function": callback(caller.compute, caller.report)}
        try:
            return with_callbacks(grid.call, self.plan, others)
        finally:
            caller.clear()

    @staticmethod
    def fields(record: Record) -> dict[str, Any]:
        """Return the fields of a result that has one row."""
        fields = record.fields(scalars=True, shared=True)
        return fields | {name: int(fields[name]) for name in COUNTS}

    def run(self, sites: Sites, progress: bool) -> dict[str, Any]:
        """Return the fields of the result."""
        if callable(self.statistic):
            return self.fields(self.call(sites, Caller(self.function(), progress)))
        grid, others = sites.arguments()
        return self.fields(grid.call(self.plan, others))
