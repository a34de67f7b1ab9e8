"""Moments of more values than memory holds, on two worker processes of 1 GiB each."""

import functools
import time
from collections.abc import Callable, Iterator

import dask.array as da
import numpy as np
from distributed import Client, LocalCluster

import pystats.dask
from harness import Case, Reported

PACKAGES = ["numpy", "dask", "distributed"]


def once(compute: Callable[[], object], check: Callable[[object], None]) -> Callable[[], Reported]:
    """A run takes many seconds, so it is timed once, and its answer is checked."""

    @functools.cache
    def timed() -> Reported:
        start = time.perf_counter()
        found = compute()
        seconds = Reported(time.perf_counter() - start)
        check(found)
        return seconds

    return timed


def moment_case(n: int, target: float | None) -> Case:
    """The values are uniform, and are drawn inside the timed tasks of every contender."""
    x = da.random.default_rng(0).random(n, chunks=4_000_000)

    def near(wanted: float) -> Callable[[object], None]:
        return lambda found: np.testing.assert_allclose(found, wanted, rtol=10 / n**0.5)

    return Case(
        f"fourth moment of {n:,} values, 2 workers of 1 GiB",
        once(lambda: pystats.dask.moments(x).compute().moment(4), near(1 / 80)),
        {"`dask.array.moment`": once(da.moment(x, 4).compute, near(1 / 80))},
        target,
        {"drawing and adding them": once(x.sum().compute, near(n / 2))},
    )


def cases() -> Iterator[Case]:
    with (
        LocalCluster(
            host="127.0.0.1",
            n_workers=2,
            threads_per_worker=1,
            memory_limit="1GiB",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        client.run(lambda: pystats.dask.__name__)  # Imports are no part of the work.
        yield moment_case(100_000_000, None)
        yield moment_case(2_000_000_000, 3)
