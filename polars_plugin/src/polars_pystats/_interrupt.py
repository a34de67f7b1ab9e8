"""Ctrl-C after Python has taken SIGINT back from Polars, as asyncio and notebooks make it do."""

from __future__ import annotations

import ctypes
import os
import signal
import threading
from pathlib import Path

from pystats._frontend import ffi

_SECONDS_TO_UNWIND = 0.1


def _stops_the_program() -> bool:
    """Tell whether Ctrl-C raises KeyboardInterrupt, or cancels the task of `asyncio.run`."""
    handler = signal.getsignal(signal.SIGINT)
    of_asyncio = getattr(getattr(handler, "func", None), "__module__", "") == "asyncio.runners"
    return handler is signal.default_int_handler or of_asyncio


def _press_again(*_: object) -> None:
    """Postpone a KeyboardInterrupt that was raised inside the callback, and cannot pass through C.

    The query's own error comes first, and the caller's `finally` blocks get a moment to run.
    """
    later = threading.Timer(_SECONDS_TO_UNWIND, os.kill, (os.getpid(), signal.SIGINT))
    later.daemon = True
    later.start()


_CALLBACK = ffi.callback("int(void)", _stops_the_program, 1, _press_again)


def report_python_s_handler(plugin: Path) -> None:
    """Let the plugin ask what Python will do about a Ctrl-C. It asks only after there was one."""
    address = ctypes.c_void_p(int(ffi.cast("uintptr_t", _CALLBACK)))
    ctypes.CDLL(str(plugin)).polars_pystats_on_interrupt(address)
