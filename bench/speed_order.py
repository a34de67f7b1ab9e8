"""Rolling extremes and ranks."""

from collections.abc import Iterator
from functools import partial

import bottleneck
import numpy as np
import pandas as pd
import polars as pl

import pystats as ps
from harness import Case
from peers import rolling, screamer, talib

PACKAGES = ["numpy", "TA-Lib", "bottleneck", "screamer", "pandas", "polars"]
ROWS = 1_000_000


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    x = rng.normal(size=ROWS)
    for words, data in [("random", x), ("ascending", np.sort(x)), ("descending", -np.sort(x))]:
        for window in (7, 20, 100, 5000):
            peers = rolling("max", window, data)
            peers["Polars"] = partial(pl.Series(data).rolling_max, window)
            ours = partial(ps.rolling_max, data, window)
            yield Case(f"`rolling_max`, window {window:,}, {words}", ours, peers, 1.2)
    times = rng.exponential(1e9, ROWS).cumsum().astype("M8[ns]")
    yield Case(
        "`rolling_max(by=)`, about 100 rows",
        partial(ps.rolling_max, x, "100s", by=times),
        {
            "pandas": pd.Series(x, times).rolling("100s").max,
            "Polars": partial(pl.Series(x).rolling_max_by, pl.Series(times), "100s"),
        },
    )
    yield Case(
        "`rolling_argmax`, window 100",
        partial(ps.rolling_argmax, x, 100),
        {
            "TA-Lib": partial(talib.MAXINDEX, x, 100),
            "bottleneck": partial(bottleneck.move_argmax, x, 100),
            "screamer": partial(screamer.RollingArgmax(100), x),
        },
    )
    yield Case(
        "`rolling_rank`, window 100",
        partial(ps.rolling_rank, x, 100),
        {
            "TA-Lib": partial(talib.PERCENTRANK, x, 100),
            "screamer": partial(screamer.RollingRank(100), x),
        },
        1,
    )
    yield Case(
        "`rolling_rank`, window 5,000",
        partial(ps.rolling_rank, x, 5000),
        {"pandas": pd.Series(x).rolling(5000).rank},
        5,
    )
