"""A Python callable as the statistic: its exceptions, and the progress of a long run."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from .._library import ffi, invoke, lib

QUIET_SECONDS = 2.0

# An exception cannot pass through C, so it waits here until the call has returned.
_pending = threading.local()


def _keep(_kind: object, exception: BaseException, traceback: Any) -> None:
    _pending.exception = exception.with_traceback(traceback)


def _number(found: Any) -> float:
    if found is np.ma.masked:
        return np.nan
    if np.size(found) != 1 or np.asarray(found).dtype.kind in "cSUmM" or found is None:
        raise TypeError(f"statistic returned {found!r:.60}; it must return one real number")
    return float(np.ravel(found)[0])


class Caller:
    """One call of `lk_subsample` on a callable."""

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

    def run(self, x: Any, options: Any, out: Any) -> None:
        """Call libkernels, and raise what the callable raised."""
        options.context = handle = ffi.new_handle(self)
        options.function = lib.pystats_statistic
        options.progress = lib.pystats_progress
        stop = None
        try:
            invoke(lib.lk_subsample, x, options, out)
        except KeyboardInterrupt as interrupt:  # Which is how any stop is reported.
            stop = vars(_pending).pop("exception", interrupt)
        finally:
            del handle
            if self._shown:
                print(f"\r{'':<{self._shown}}\r", end="", file=sys.stderr, flush=True)
        if stop is not None:
            raise stop


def _statistic(context: Any, values: Any, n: int, out: Any) -> int:
    # A copy, which the callable may change or keep.
    found = ffi.from_handle(context).statistic(np.frombuffer(ffi.buffer(values, 8 * n)).copy())
    out[0] = found if isinstance(found, float) else _number(found)
    return 0


def _progress(context: Any, block: int, done: int, total: int) -> int:
    ffi.from_handle(context).report(block, done, total)
    return 0


ffi.def_extern("pystats_statistic", error=1, onerror=_keep)(_statistic)
ffi.def_extern("pystats_progress", error=1, onerror=_keep)(_progress)
