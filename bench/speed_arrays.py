"""Cubes of float32, leading axes and groups."""

import warnings
from collections.abc import Iterator
from functools import partial

import bottleneck
import numbagg
import numpy as np
import pandas as pd
import polars as pl

import pystats as ps
from harness import Case, Peers
from peers import mojagg, reducers, whole

PACKAGES = ["numpy", "bottleneck", "numbagg", "mojagg", "reducers", "pandas", "polars"]
MODULES = {
    "numpy": np,
    "bottleneck": bottleneck,
    "numbagg": numbagg,
    "mojagg": mojagg,
    "reducers": reducers,
}


def cube_cases(rng: np.random.Generator) -> Iterator[Case]:
    cube = 280 + 10 * rng.standard_normal((365, 180, 360), np.float32)
    cube[:, rng.random((180, 360)) < 0.25] = np.nan
    words = "float32 cube of 365 x 180 x 360, a quarter NaN"
    warnings.filterwarnings("ignore", "Degrees of freedom|invalid value")

    def peers(name: str, *packages: str, **options: int) -> Peers:
        return {it: partial(getattr(MODULES[it], name), cube, axis=0, **options) for it in packages}

    omit = {"nan_policy": "omit"}
    rivals = peers("nanmean", "bottleneck", "numbagg", "mojagg", "reducers")
    yield Case(f"`mean`, {words}", partial(ps.mean, cube, **omit), rivals, 1.2)
    rivals = peers("nanstd", "numpy", "numbagg", "mojagg", "reducers", ddof=1)
    yield Case("`std`, that cube", partial(ps.std, cube, **omit), rivals, 2)
    rivals = peers("nanmedian", "mojagg", "reducers")
    yield Case("`median`, that cube", partial(ps.median, cube, **omit), rivals, 2)
    for name, target in [("var", 3), ("mean", 1.5), ("max", None)]:
        ours = partial(getattr(ps, f"rolling_{name}"), cube, 30, dtype="float32", **omit)
        packages = ["bottleneck"] if name == "max" else ["bottleneck", "mojagg"]
        rivals = peers(f"move_{name}", *packages, window=30)
        yield Case(f"`rolling_{name}`, that cube, window 30, float32 out", ours, rivals, target)


def group_cases(rng: np.random.Generator) -> Iterator[Case]:
    frame = pd.DataFrame({"x": rng.normal(size=10**6), "g": rng.integers(0, 1000, 10**6)})
    table, x = pl.from_pandas(frame), pl.col("x")
    yield Case(
        "`var`, 1e6 rows in 1,000 groups",
        partial(ps.var, frame.x, group=frame.g),
        {
            "pandas": lambda: frame.groupby("g").x.var(),
            "Polars": lambda: table.group_by("g").agg(x.var()),
        },
        5,
        {"pystats with `Groups`": partial(ps.var, frame.x, group=ps.Groups(frame.g))},
    )
    values, codes = frame.x.to_numpy(), frame.g.to_numpy()
    yield Case(
        "the same, with the groups numbered beforehand",
        partial(ps.var, values, group=ps.Groups(codes)),
        {
            it: partial(MODULES[it].group_nanvar, values, codes, num_labels=1000)
            for it in ("numbagg", "mojagg")
        },
    )
    text = frame.assign(g="station " + frame.g.astype(str))
    text_table = pl.from_pandas(text)
    yield Case(
        "the same, with text as labels",
        partial(ps.var, text.x, group=text.g),
        {
            "pandas": lambda: text.groupby("g").x.var(),
            "Polars": lambda: text_table.group_by("g").agg(x.var()),
        },
    )
    yield Case(
        "`rolling_std` within those groups, window 20",
        partial(ps.rolling_std, frame.x, 20, group=frame.g),
        {"Polars": lambda: table.select(x.rolling_std(20).over("g"))},
        2,
    )
    small = pd.DataFrame({"x": rng.normal(size=300_000), "g": rng.integers(0, 50_000, 300_000)})
    yield Case(
        "`median`, 300,000 rows in 50,000 groups",
        partial(ps.median, small.x, group=small.g),
        {"pandas": lambda: small.groupby("g").x.median()},
        2,
    )


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    yield from cube_cases(rng)
    table = rng.normal(size=(2500, 500))
    rivals = whole("var", table, axis=0, ddof=1)
    yield Case("`var` of 2,500 x 500 along axis 0", partial(ps.var, table), rivals, 2)
    yield from group_cases(rng)
