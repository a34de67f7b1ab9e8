"""Moving regressions, and matrices of covariances."""

from collections.abc import Iterator
from functools import partial

import numbagg
import numpy as np
import pandas as pd
import polars as pl
import polars_ds
import polars_ols

import polars_pystats
import pystats as ps
from harness import Case
from peers import mojagg

PACKAGES = ["numpy", "numbagg", "mojagg", "pandas", "polars", "polars-ds", "polars-ols"]


def regressions(words: str, x: np.ndarray, y: np.ndarray, target: float | None) -> Iterator[Case]:
    names = [f"x{j}" for j in range(x.shape[1])]
    frame = pl.DataFrame(x, names).with_columns(y=y)
    of_ds = polars_ds.rolling_lin_reg(*names, target="y", window_size=252, add_bias=True)
    of_ols = polars_ols.compute_rolling_least_squares(
        "y",
        *names,
        add_intercept=True,
        mode="coefficients",
        rolling_kwargs=polars_ols.RollingKwargs(window_size=252),
    )
    peers = {"polars-ds": partial(frame.select, of_ds), "polars-ols": partial(frame.select, of_ols)}
    work = f"`rolling_ols`, {len(y):,} rows, {words}, window 252"
    yield Case(work, partial(ps.rolling_ols, y, x, 252), peers, target)
    if target:
        ours = partial(frame.select, polars_pystats.rolling_ols("y", names, 252))
        yield Case(f"{work}, in Polars", ours, peers)
        recursive = polars_ols.compute_recursive_least_squares(
            "y",
            *names,
            add_intercept=True,
            mode="coefficients",
            rls_kwargs=polars_ols.RLSKwargs(half_life=60),
        )
        yield Case(
            f"`ewm_ols`, {len(y):,} rows, {words}",
            partial(ps.ewm_ols, y, x, 60),
            {"polars-ols": partial(frame.select, recursive)},
        )


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    for rows, width, target in [(200_000, 3, 20), (20_000, 32, None)]:
        x = rng.normal(size=(rows, width))
        yield from regressions(f"{width} regressors", x, x.sum(1) + rng.normal(size=rows), target)
    x = rng.normal(size=(200_000, 3))
    y = x.sum(1) + 1e-6 * rng.normal(size=len(x))
    yield from regressions("a nearly perfect fit", x, y, None)

    x = rng.normal(size=(5000, 30))
    yield Case(
        "`rolling_cov_matrix`, 5,000 x 30, window 100",
        partial(ps.rolling_cov_matrix, x, 100),
        {
            "numbagg": partial(numbagg.move_covmatrix, x, window=100),
            "mojagg": partial(mojagg.move_covmatrix, x, window=100),
        },
        1.5,
    )
    yield Case(
        "`ewm_cov_matrix`, 5,000 x 30",
        partial(ps.ewm_cov_matrix, x, alpha=0.02),
        {
            "numbagg": partial(numbagg.move_exp_nancovmatrix, x, alpha=0.02),
            "mojagg": partial(mojagg.move_exp_nancovmatrix, x, alpha=0.02),
        },
    )
    wide = rng.normal(size=(2500, 500))
    ends = np.arange(251, len(wide), 21)
    yield Case(
        "`rolling_cov_matrix`, 2,500 x 100, window 252, `at` every 21st row",
        partial(ps.rolling_cov_matrix, wide[:, :100], 252, by=np.arange(len(wide)), at=ends),
        {"NumPy": lambda: np.array([np.cov(wide[end - 251 : end + 1, :100].T) for end in ends])},
    )
    yield Case(
        "`Comoments(...).cov()`, 2,500 x 500",
        lambda: ps.Comoments(wide).cov(),
        {"NumPy": partial(np.cov, wide, rowvar=False)},
        0.8,
    )
    holed = pd.DataFrame(wide[:, :100]).mask(lambda values: values > 2)
    yield Case(
        "`Comoments(..., pairwise=True).cov()`, 2,500 x 100, 2% missing",
        lambda: ps.Comoments(holed, pairwise=True).cov(),
        {"pandas": holed.cov},
    )
