"""Moments at every size from 10 to 1e8 beside the fastest peers, and two threads beside one."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import peers
import pystats as ps
from harness import Case

PACKAGES = peers.PACKAGES


def on_two_threads(call: Callable[[], object]) -> None:
    ps.set_threads(2)
    call()
    ps.set_threads(1)


def cases() -> Iterator[Case]:
    rng = np.random.default_rng(0)
    for power in (1, 2, 3, 4, 5, 7):
        x = rng.normal(size=10**power)
        window = min(len(x) // 2, 20)
        yield Case(f"`var`, n = 1e{power}", partial(ps.var, x), peers.whole("var", x, ddof=1), 1)
        for name in ("mean", "var", "kurtosis"):
            yield Case(
                f"`rolling_{name}`, n = 1e{power}",
                partial(getattr(ps, f"rolling_{name}"), x, window),
                peers.rolling(name, window, x),
                0.5 if power < 3 else 1,
            )
    x = rng.random(10**8)
    yield Case(
        "`rolling_var`, n = 1e8", partial(ps.rolling_var, x, 20), peers.rolling("var", 20, x), 1
    )
    x = rng.normal(size=(100_000, 8))
    rivals = peers.whole("var", x, axis=1, ddof=1)
    yield Case("`var` of 100,000 samples of 8", partial(ps.var, x, axis=1), rivals, 1)
    x = rng.normal(size=4_000_000)
    trials = rng.exponential(size=(4000, 100)), rng.random((4000, 100)) < 0.7, np.arange(100) % 2
    for work, call in {
        "`moment` of order 16": partial(ps.moment, x, 16),
        "`rolling_summary`": partial(ps.rolling_summary, x, 100),
        "`rolling_moment` of order 6": partial(ps.rolling_moment, x, 100, 6),
        "`rmst_test` of 4,000 trials": partial(ps.rmst_test, *trials, axis=1),
    }.items():
        yield Case(f"{work}, two threads", partial(on_two_threads, call), {"one thread": call}, 1.7)
