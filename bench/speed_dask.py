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
CHUNK = 4_000_000


def uniform(n: int) -> da.Array:
    """Values that every contender draws inside its timed tasks."""
    return da.random.default_rng(0).random(n, chunks=CHUNK)


def ours(x: da.Array, order: int) -> float:
    return pystats.dask.moments(x, order).compute().moment(order)


def theirs(x: da.Array, order: int) -> float:
    return da.moment(x, order).compute()


def once(moment: Callable, n: int, order: int) -> Callable[[], Reported]:
    """A run takes many seconds, so it is timed once after a short one, and its answer checked."""

    @functools.cache
    def timed() -> Reported:
        moment(uniform(2 * CHUNK), order)
        start = time.perf_counter()
        found = moment(uniform(n), order)
        seconds = time.perf_counter() - start
        np.testing.assert_allclose(found, 0.5**order / (order + 1), rtol=10 / n**0.5)
        return Reported(seconds)

    return timed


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
        client.run(lambda: pystats.dask.__all__)  # Imports are no part of the work.
        for n, order, target in [(10**8, 2, None), (2 * 10**9, 4, 3)]:
            peers = {"`dask.array.moment`": once(theirs, n, order)}
            yield Case(f"moment {order} of {n:,} values", once(ours, n, order), peers, target)
