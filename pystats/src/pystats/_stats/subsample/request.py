"""A statistic with its options, checked, and running it on one sample."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any

from ..._core.callbacks import callback, with_callbacks
from ..._core.plans import Plan, plan_for
from .callbacks import Caller
from .sites import Sites


def subsample_plan(own: Mapping[str, Any], passed: Mapping[str, Any]) -> Plan:
    """Return the plan for the options of subsampling, and those passed on to its statistic."""
    if "weights" in passed:
        raise ValueError("subsample takes no weights, since each site counts once; leave them out")
    return plan_for("subsample", {**own, **passed})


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

    def run(self, sites: Sites, progress: bool) -> dict[str, Any]:
        """Return the fields of the result."""
        grid, others = sites.arguments()
        if callable(self.statistic):
            statistic = self.statistic
            if self.passed:
                statistic = functools.partial(statistic, **self.passed)
            caller = Caller(statistic, progress)
            others["function"] = callback(caller.compute, caller.report)
            try:
                record = with_callbacks(grid.call, self.plan, others)
            finally:
                caller.clear()
        else:
            record = grid.call(self.plan, others)
        fields = record.fields(scalars=True, shared=True)
        return fields | {name: int(fields[name]) for name in ("block", "block_size", "n_blocks")}
