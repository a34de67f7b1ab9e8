"""A Python function as an input, which libkernels calls back."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .columns import Opaque
from .library import ffi, lib

_Result = TypeVar("_Result")

# An exception cannot pass through C, so it waits here until the call has returned.
_pending = threading.local()


def callback(
    compute: Callable[[NDArray[np.float64], Any], None],
    report: Callable[[int, int, int], None] | None = None,
) -> Opaque:
    """Make an `lk_callback`. `compute` gets its own copy of the values, and C's pointer `out`."""
    context = ffi.new_handle((compute, report))
    progress = ffi.NULL if report is None else lib.pystats_progress
    made = ffi.new("lk_callback *", (lib.pystats_callback, progress, context))
    return Opaque(lib.LK_CALLBACK, made, owner=context)


def with_callbacks(call: Callable[..., _Result], *arguments: Any) -> _Result:
    """Make a call into libkernels that has callbacks, and raise whatever they raised."""
    try:
        return call(*arguments)
    except KeyboardInterrupt as interrupt:  # Which is how any stop is reported.
        stop: BaseException = vars(_pending).pop("exception", interrupt)
    raise stop


def _keep(_kind: object, exception: BaseException, traceback: Any) -> None:
    _pending.exception = exception.with_traceback(traceback)


def _compute(context: Any, values: Any, n: int, out: Any) -> int:
    ffi.from_handle(context)[0](np.frombuffer(ffi.buffer(values, 8 * n)).copy(), out)
    return 0


def _report(context: Any, block: int, done: int, total: int) -> int:
    ffi.from_handle(context)[1](block, done, total)
    return 0


ffi.def_extern("pystats_callback", error=1, onerror=_keep)(_compute)
ffi.def_extern("pystats_progress", error=1, onerror=_keep)(_report)
