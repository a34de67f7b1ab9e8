"""A Python callable as the statistic, and the progress of a long run."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

QUIET_SECONDS = 2.0


def _number(found: Any) -> float:
    if found is np.ma.masked:
        return np.nan
    if np.size(found) != 1 or np.asarray(found).dtype.kind in "cSUmM" or found is None:
        raise TypeError(f"statistic returned {found!r:.60}; it must return one real number")
    return float(np.ravel(found)[0])


class Caller:
    """One run of `subsample` on a callable."""

    def __init__(self, statistic: Callable[[Any], Any], progress: bool) -> None:
        self.statistic = statistic
        self._quiet_until = time.monotonic() + QUIET_SECONDS if progress else np.inf
        self._shown = 0

    def report(self, block: int, done: int, total: int) -> None:
        """Rewrite the line of progress, once the call has proved to be long."""
        if time.monotonic() >= self._quiet_until and sys.stderr is not None:
            line = f"subsample: {done:,} of {total:,} blocks of side {block} ({done / total:.0%})"
            print(f"\r{line:<{self._shown}}", end="", file=sys.stderr, flush=True)
            self._shown = len(line)

    def compute(self, values: NDArray[np.float64], out: Any) -> None:
        """Write the statistic of one block."""
        found = self.statistic(values)
        out[0] = found if isinstance(found, float) else _number(found)

    def clear(self) -> None:
        """Wipe the line of progress, if one was shown."""
        if self._shown:
            print(f"\r{'':<{self._shown}}\r", end="", file=sys.stderr, flush=True)
