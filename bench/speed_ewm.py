"""Exponentially weighted moments."""

from collections.abc import Iterator
from functools import partial

import numbagg
import numpy as np
import pandas as pd
import polars as pl

import pystats as ps
from harness import Case
from peers import mojagg, screamer, talib

PACKAGES = ["numpy", "TA-Lib", "numbagg", "mojagg", "screamer", "pandas", "polars"]
ROWS = 1_000_000
ALPHA = 2 / 21


def variance(words: str, x: np.ndarray, target: float | None = None) -> Case:
    peers = {
        "numbagg": partial(numbagg.move_exp_nanvar, x, alpha=ALPHA),
        "mojagg": partial(mojagg.move_exp_nanvar, x, alpha=ALPHA),
        "screamer": partial(screamer.EwVar(span=20), x),
        "Polars": partial(pl.Series(x, nan_to_null=True).ewm_var, span=20),
    }
    ours = partial(ps.ewm_var, x, span=20, nan_policy="omit")
    return Case(f"`ewm_var`, span 20{words}", ours, peers, target)


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(2, ROWS))
    yield Case(
        "`ewm_mean`, span 20",
        partial(ps.ewm_mean, x, span=20),
        {
            "TA-Lib": partial(talib.EMA, x, 20),
            "mojagg": partial(mojagg.move_exp_nanmean, x, alpha=ALPHA),
            "screamer": partial(screamer.EwMean(span=20), x),
            "Polars": partial(pl.Series(x).ewm_mean, span=20),
        },
        1.5,
        {"a copy": x.copy},
    )
    yield variance("", x, 3)
    yield variance(", 1% missing", np.where(rng.random(ROWS) < 0.01, np.nan, x))
    yield variance(", constant for 20,000 rows at a time", np.repeat(x[:50], ROWS // 50))
    yield Case(
        "`ewm_corr`, span 20",
        partial(ps.ewm_corr, x, y, span=20),
        {
            "numbagg": partial(numbagg.move_exp_nancorr, x, y, alpha=ALPHA),
            "mojagg": partial(mojagg.move_exp_nancorr, x, y, alpha=ALPHA),
            "screamer": partial(screamer.EwCorr(span=20), x, y),
        },
        3,
    )
    times = rng.exponential(1e9, ROWS).cumsum().astype("M8[ns]")
    yield Case(
        "`ewm_mean(by=, adjust=False)`, about 20 rows to a half-life",
        partial(ps.ewm_mean, x, "20s", by=times, adjust=False),
        {"Polars": partial(pl.Series(x).ewm_mean_by, pl.Series(times), half_life="20s")},
        3,
    )
    yield Case(
        "`ewm_mean(by=)`, likewise",
        partial(ps.ewm_mean, x, "20s", by=times),
        {"pandas": pd.Series(x).ewm(halflife="20s", times=times).mean},
    )
