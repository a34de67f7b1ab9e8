"""Rolling on frames, within one Dask expression so that the result can join the frame of x.

Dask may later fuse partitions, or select some, which falsifies any number given to them here, and
its own `partition_info` too. So each partition takes a ticket, and finds its place by that.
"""

from __future__ import annotations

import functools
import uuid
from typing import Any

import numpy as np
import pandas as pd
from dask.tokenize import tokenize

from ._job import Job
from ._parts import Parts


def _ticket(job: Job, *parts: Any) -> Any:
    edges = np.array([job.edges(*parts)], object)
    return pd.DataFrame({"edges": edges, "serial": uuid.uuid4().hex, "contents": tokenize(parts)})


class _Register:
    """The tickets of all partitions, in order."""

    def __init__(self, job: Job, tickets: Any) -> None:
        self.survey = job.survey(*tickets["edges"])
        self._marks = {name: tickets[name].to_numpy() for name in ("serial", "contents")}

    def number_of(self, ticket: Any) -> int:
        """Find a partition. One that was read again has a new serial, but the same contents."""
        for name, marks in self._marks.items():
            found = np.flatnonzero(marks == ticket[name].item())
            if len(found) == 1 or (len(found) > 1 and ticket["edges"].item() is None):
                return int(found[0])
        raise ValueError(
            "a partition of x was read again, and its rows and index match none or several of "
            "those read before; persist the result of rolling before selecting partitions from it"
        )


def _roll(job: Job, *arguments: Any) -> Any:
    *parts, ticket, register = arguments
    return job.roll(parts, register.number_of(ticket), register.survey)


def roll_frames(parts: Parts, job: Job, empty: Any) -> Any:
    """Return the lazy result, which has the type of `empty`."""
    like = pd.DataFrame(columns=["edges", "serial", "contents"], dtype=object)
    tickets = parts.mapped(functools.partial(_ticket, job), meta=like)
    register = tickets.reduction(
        pd.DataFrame.copy, functools.partial(_Register, job), meta=0, split_every=False
    )
    return parts.mapped(functools.partial(_roll, job), tickets, register, meta=empty)
