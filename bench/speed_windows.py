"""Time windows, comparisons, two variables, groups and arrays."""

from collections.abc import Iterator
from functools import partial

import bottleneck
import numpy as np
import pandas as pd
import polars as pl

import errors
import peers
import polars_pystats
import pystats as ps
from harness import Case

PACKAGES = peers.PACKAGES
ROWS = 1_000_000


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(2, ROWS))
    times = rng.exponential(1e9, ROWS).cumsum().astype("M8[ns]")
    keys = rng.integers(0, 10_000, ROWS)
    frame = pl.DataFrame({"x": x, "y": y, "time": times, "key": keys, "sorted": np.sort(keys)})
    for rows in (5, 100, 10_000):
        rivals = {
            "pandas": pd.Series(x, index=times).rolling(f"{rows}s").var,
            "Polars": partial(frame.select, pl.col("x").rolling_var_by("time", f"{rows}s")),
        }
        ours = partial(ps.rolling_var, x, f"{rows}s", by=times)
        yield Case(
            f"`rolling_var(by=)`, about {rows} rows", ours, rivals, 4 if rows == 100 else None
        )
    yield Case(
        "`rolling_var`, expanding",
        partial(ps.rolling_var, x, None),
        {
            "pandas": pd.Series(x).expanding().var,
            "bottleneck": partial(bottleneck.move_var, x, ROWS, 1),
            "screamer": partial(peers.screamer.ExpandingVar(), x),
        },
    )
    for window in (20, 1000):
        yield Case(
            f"`rolling_zscore`, window {window}",
            partial(ps.rolling_zscore, x, window),
            peers.rolling("zscore", window, x),
            2,
            {
                "bottleneck's mean and std": lambda w=window: (
                    bottleneck.move_mean(x, w).size,
                    bottleneck.move_std(x, w),
                )
            },
            errors.of_rolling("zscore", window, x),
        )
        rivals = peers.rolling("corr", window, x, y) | {
            "pandas": partial(pd.Series(x).rolling(window).corr, pd.Series(y)),
            "Polars": partial(frame.select, pl.rolling_corr("x", "y", window_size=window)),
        }
        yield Case(
            f"`rolling_corr`, window {window}",
            partial(ps.rolling_corr, x, y, window),
            rivals,
            2.5,
            error=errors.of_rolling("corr", window, x, y),
        )
    year = pd.Series(x[:250])
    yield Case(
        "`rolling_std` of a pandas Series of 250 rows",
        partial(ps.rolling_std, year, 20),
        {"pandas": lambda: year.rolling(20).std()},
        2,
    )
    for key, words in [("key", "shuffled"), ("sorted", "sorted")]:
        yield Case(
            f"`rolling_var(20).over(key)`, 10,000 {words} keys",
            partial(frame.select, polars_pystats.rolling_var("x", 20).over(key)),
            {"Polars": partial(frame.select, pl.col("x").rolling_var(20).over(key))},
            1.5,
        )
    for order in "CF":
        array = np.asarray(rng.normal(size=(2500, 4000)), order=order)
        for axis in (0, 1):
            yield Case(
                f"`rolling_var`, 2,500 x 4,000, {order} order, axis {axis}",
                partial(ps.rolling_var, array, 20, axis=axis),
                {
                    "bottleneck": partial(bottleneck.move_var, array, 20, axis=axis, ddof=1),
                    "mojagg": partial(peers.mojagg.move_var, array, window=20, axis=axis),
                },
                2,
            )
