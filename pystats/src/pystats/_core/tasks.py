"""Telling what Dask holds, and running within one of its tasks."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Iterator
from typing import Any

from .library import lib, relay


@contextlib.contextmanager
def in_task() -> Iterator[None]:
    """Leave threads to the scheduler, warn the client, and say how a refusal counts its rows."""
    token = relay.set(getattr(sys.modules.get("distributed"), "warn", None))
    before = lib.lk_set_embedded(1)
    try:
        yield
    except ValueError as error:
        if " row " not in str(error):
            raise
        raise ValueError(f"{error} (rows are counted within one task's part)") from None
    finally:
        lib.lk_set_embedded(before)
        relay.reset(token)


def is_lazy(value: Any) -> bool:
    """Tell a Dask collection, or an xarray object that holds one, from what is in memory."""
    return hasattr(value, "__dask_graph__") and value.__dask_graph__() is not None
