"""The steps of a rolling call: find each partition's edges, collect them, and roll each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._containers import check_indexes
from .._core.results import Result
from .._core.tasks import in_task
from ._edges import Edges, Reach, check_order, joined
from ._parts import Rows, rows_of


@dataclass(frozen=True)
class Job:
    """A rolling function with its options, and the steps that run it on a partition."""

    function: Callable[..., Any]
    names: tuple[str, ...]
    reach: Reach

    def edges(self, *parts: Any) -> Edges | None:
        """Find a partition's edges."""
        rows = rows_of(self.names, parts)
        check_indexes(rows)
        return self.reach.edges(rows)

    def survey(self, *edges: Edges | None) -> tuple[Edges | None, ...]:
        """Collect the partitions' edges."""
        if self.reach.timed:
            check_order(edges)
        return edges

    def roll(self, parts: Sequence[Any], number: int, survey: Sequence[Edges | None]) -> Any:
        """Compute the windows of the partition that is at `number` in the survey."""
        rows = rows_of(self.names, parts)
        own = survey[number]
        before: list[Rows] = []
        after: list[Rows] = []
        if own is not None:
            before = self.reach.borrowed(own, reversed(survey[:number]), later=False)
            after = self.reach.borrowed(own, survey[number + 1 :], later=True)
        first = sum(len(piece["x"]) for piece in before)
        return self.results(joined([*before, rows, *after]), slice(first, first + len(rows["x"])))

    def results(self, rows: Rows, wanted: slice) -> Any:
        """Return the results for some of the rows. Several fields make a frame or a dict."""
        with in_task():
            found = self.function(**rows)
        x = rows["x"]
        if isinstance(x, np.ndarray):
            index = (..., wanted, *[slice(None)] * (x.ndim - 1))
            if isinstance(found, Result):
                return {name: values[index] for name, values in found.to_dict().items()}
            return found[index]
        if isinstance(found, Result):
            if x.ndim > 1:
                raise TypeError("this function gives several fields; pass x one column at a time")
            found = pd.DataFrame({n: v.to_numpy() for n, v in found.to_dict().items()}, x.index)
        return found.iloc[wanted]
