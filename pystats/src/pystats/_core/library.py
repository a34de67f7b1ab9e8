"""Calling libkernels: statuses become exceptions, and Ctrl-C stops a long call."""

from __future__ import annotations

import contextvars
import os
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Any, NoReturn

from .._native import ffi as ffi
from .._native import lib as lib

_EXCEPTIONS: dict[int, type[BaseException]] = {
    lib.LK_INVALID_ARGUMENT: ValueError,
    lib.LK_INVALID_TYPE: TypeError,
    lib.LK_OUT_OF_MEMORY: MemoryError,
    lib.LK_INTERRUPTED: KeyboardInterrupt,
    lib.LK_STREAM_ERROR: OSError,
}
_ERROR = ffi.typeof("lk_error *")
_raised_by_signal: list[BaseException] = []


class StatisticsWarning(RuntimeWarning):
    """A warning that the data may make a result misleading. Its text says why, and what to do."""

    __module__ = "pystats"


# What gives warnings in place of `warnings.warn`, where the user's process is another than this.
relay: contextvars.ContextVar[Callable[..., None] | None]
relay = contextvars.ContextVar("relay", default=None)


def warn(message: str) -> None:
    """Give a `StatisticsWarning` that points at the user's own line."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("pystats."):
        level, frame = level + 1, frame.f_back
    (relay.get() or warnings.warn)(message, StatisticsWarning, stacklevel=level)


def _take_warnings() -> list[str]:
    return [text(message) for message in iter(lib.lk_next_warning, ffi.NULL)]


def pass_on_warnings(first: str) -> None:
    """Give the warning that was just taken from libkernels, and any others that it has left."""
    for message in sorted([first, *_take_warnings()]):
        warn(message)


def text(pointer: Any) -> str:
    """Decode a C string."""
    return str(ffi.string(pointer).decode(errors="replace"))


def fail(status: int, message: bytes) -> NoReturn:
    """Raise the exception for a failed call."""
    _take_warnings()  # They are about a result that nobody gets.
    if status == lib.LK_INTERRUPTED and _raised_by_signal:
        raise _raised_by_signal.pop()
    raise _EXCEPTIONS[status](message.decode(errors="replace"))


def invoke(function: Callable[..., int], *arguments: Any) -> None:
    """Call a function whose last parameter is its `lk_error`, and raise what it reports."""
    error = ffi.new(_ERROR)
    if status := function(*arguments, error):
        fail(status, ffi.string(error.message))
    if first := lib.lk_next_warning():
        pass_on_warnings(text(first))


def _keep_exception(_kind: object, exception: BaseException, _traceback: object) -> None:
    _raised_by_signal[:] = [exception]


def _watch_signals() -> None:
    lib.pystats_watch_signals(lib.pystats_check_signals, threading.main_thread().ident)


# Python runs pending signal handlers on entering any function, so this one needs no body.
ffi.def_extern("pystats_check_signals", error=1, onerror=_keep_exception)(lambda: 0)
_watch_signals()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_watch_signals)
