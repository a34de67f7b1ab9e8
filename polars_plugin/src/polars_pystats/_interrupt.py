"""Ctrl-C after Python has taken SIGINT back from Polars, as asyncio and notebooks make it do."""

from __future__ import annotations

import ctypes
import signal
from pathlib import Path


def _stops_the_program() -> bool:
    """Tell whether Ctrl-C raises KeyboardInterrupt, or cancels the task of `asyncio.run`."""
    handler = signal.getsignal(signal.SIGINT)
    of_asyncio = getattr(getattr(handler, "func", None), "__module__", "") == "asyncio.runners"
    return handler is signal.default_int_handler or of_asyncio


_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int)(_stops_the_program)


def report_python_s_handler(plugin: Path) -> None:
    """Let the plugin ask what Python will do about a Ctrl-C. It asks only after there was one."""
    ctypes.CDLL(str(plugin)).polars_pystats_on_interrupt(_CALLBACK)
