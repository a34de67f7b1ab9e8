"""The libraries that do the same jobs as pystats, and how each is called."""

from __future__ import annotations

import importlib
from functools import partial
from typing import Any

import bottleneck
import numbagg
import numpy as np
import pandas as pd
import polars as pl

from harness import Absent, Converted, Peers


def optional(name: str) -> Any:
    """Import a peer that some machines cannot install."""
    try:
        return importlib.import_module(name)
    except ImportError:
        return Absent()


talib, screamer, mojagg, reducers = map(optional, ["talib", "screamer", "mojagg", "reducers"])

PACKAGES = [
    *("numpy", "TA-Lib", "bottleneck", "numbagg", "mojagg", "reducers", "screamer"),
    *("pandas", "polars"),
]

TA_LIB = {
    "sum": "SUM",
    "mean": "SMA",
    "var": "VAR",
    "std": "STDDEV",
    "kurtosis": "KURTOSIS",
    "corr": "CORREL",
    "max": "MAX",
    "median": "MEDIAN",
}


def whole(name: str, x: np.ndarray, **options: int) -> Peers:
    """List who computes a statistic of whole samples. A variance needs `ddof=1`."""
    calls = {
        "numpy": getattr(np, name),
        "bottleneck": getattr(bottleneck, name, None) or getattr(bottleneck, f"nan{name}"),
        "mojagg": getattr(mojagg, f"nan{name}"),
        "reducers": getattr(reducers, name),
    }
    found: Peers = {peer: partial(call, x, **options) for peer, call in calls.items()}
    return found | ({"Polars": getattr(pl.Series(x), name)} if x.ndim == 1 else {})


def rolling(name: str, window: int, *columns: np.ndarray) -> Peers:
    """List who computes a rolling statistic, but for pandas and Polars, which are seldom close.

    pandas' conventions hold: a variance has `ddof=1`, and skew and kurtosis correct for bias.
    """
    found: Peers = {}
    if name in TA_LIB:
        found["TA-Lib"] = partial(getattr(talib, TA_LIB[name]), *columns, window)
    if name in ("var", "std"):
        factor = (window / (window - 1)) ** (1 if name == "var" else 0.5)
        found["TA-Lib"] = Converted(found["TA-Lib"], partial(np.multiply, factor))
    if hasattr(bottleneck, f"move_{name}"):
        ddof = {"ddof": 1} if name in ("var", "std") else {}
        move = getattr(bottleneck, f"move_{name}")
        found["bottleneck"] = partial(move, *columns, window, **ddof)
    if hasattr(numbagg, f"move_{name}"):
        for peer, module in {"numbagg": numbagg, "mojagg": mojagg}.items():
            found[peer] = partial(getattr(module, f"move_{name}"), *columns, window=window)
    stream = getattr(screamer, f"Rolling{name.removesuffix('osis').title()}")
    return found | {"screamer": partial(stream(window), *columns)}


def frames(name: str, window: int, x: np.ndarray) -> Peers:
    """List the rolling statistic of pandas and of Polars, under the same conventions."""
    bias = {"bias": False} if name in ("skew", "kurtosis") else {}
    return {
        "pandas": getattr(pd.Series(x).rolling(window), name.removesuffix("osis")),
        "Polars": partial(getattr(pl.Series(x), f"rolling_{name}"), window, **bias),
    }
