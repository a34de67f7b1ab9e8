"""Streams: single ticks from Python, and batches beside one call on all rows."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import pystats as ps
from harness import Case
from peers import screamer

PACKAGES = ["numpy", "screamer"]
ROWS = 1_000_000
BATCH = 10_000


def each(update: Callable[[Any], object], items: list[Any]) -> object:
    for item in items:
        result = update(item)
    return result


def in_batches(length: object, x: np.ndarray, **keys: np.ndarray) -> None:
    stream = ps.Stream(ps.rolling_std, length)
    for first in range(0, ROWS, BATCH):
        rows = slice(first, first + BATCH)
        stream.update(x[rows], **{name: column[rows] for name, column in keys.items()})


def keyed_cases(x: np.ndarray) -> Iterator[Case]:
    rng = np.random.default_rng(1)
    times = rng.exponential(1e9, ROWS).cumsum().astype("M8[ns]")
    for words, length, keys, target in [
        ("by time, about 100 rows", "100s", {"by": times}, 0.67),
        ("of 100 rows in 10 groups", 100, {"group": rng.integers(0, 10, ROWS)}, 0.67),
        ("of 100 rows in 500 groups", 100, {"group": rng.integers(0, 500, ROWS)}, None),
    ]:
        yield Case(
            f"100 batches of 10,000 rows: `rolling_std` {words}",
            partial(in_batches, length, x, **keys),
            {"one call": partial(ps.rolling_std, x, length, **keys)},
            target,
        )


def cases() -> Iterator[Case]:
    x = np.random.default_rng(0).normal(size=ROWS)
    ticks = x[:10_000].tolist()
    updates = {
        "`rolling_std`, window 20": ps.Stream(ps.rolling_std, 20).update,
        "`rolling_std`, window 1,000": ps.Stream(ps.rolling_std, 1000).update,
        "`ewm_std`": ps.Stream(ps.ewm_std, 20).update,
        "`Moments.add`": ps.Moments().add,
    }
    for work, update in updates.items():
        peers = {"screamer": partial(each, screamer.RollingStd(20), ticks)}
        yield Case(f"10,000 ticks: {work}", partial(each, update, ticks), peers, 0.25)
    batches = np.split(x, ROWS // BATCH)
    for function, length in [
        (ps.rolling_std, 100),
        (ps.rolling_max, 100),
        (ps.rolling_median, 100),
        (ps.rolling_std, None),
        (ps.ewm_std, 100),
    ]:
        yield Case(
            f"100 batches of 10,000 rows: `{function.__name__}(x, {length})`",
            partial(each, ps.Stream(function, length).update, batches),
            {"one call": partial(function, x, length)},
            0.67,
        )
    yield from keyed_cases(x)
