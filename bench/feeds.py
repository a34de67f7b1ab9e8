"""Streams on a long feed and on a large file. It needs Linux."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

import pystats as ps

BATCH = 1_000_000
MOST_ERROR = 1e-12
MOST_BYTES = 400e6
# Left to itself, Polars may read ahead by a share of the machine's memory.
READ_AHEAD = {"POLARS_ROW_GROUP_PREFETCH_SIZE": "2"}

# A process of its own runs this, so that the peak is the query's alone.
QUERY = """
import sys
import polars as pl, polars_pystats, pystats as ps
std = ps.Stream(ps.rolling_std, 100).on("price", group="ticker")
polars_pystats.stream(pl.scan_parquet(sys.argv[1]), std=std).sink_parquet(sys.argv[2])
print(open("/proc/self/status").read())
"""


def drift() -> Iterator[str]:
    """The relative error of a stream's last result, after 1e9 rows of noise on an offset of 1e9."""
    batches, offset = 1000, 1e9
    x = np.random.default_rng(0).normal(size=BATCH) + offset
    noise = (x - offset).astype(np.longdouble)
    decays = np.longdouble(2) ** (np.arange(1 - BATCH, 1, dtype=np.longdouble) / 100)
    weighted = np.average((noise - np.average(noise, weights=decays)) ** 2, weights=decays)
    yield "| stream | error |"
    yield "| --- | --- |"
    for stream, wanted in [
        (ps.Stream(ps.rolling_var, 100, ddof=0), noise[-100:].var()),
        (ps.Stream(ps.rolling_var, None, ddof=0), noise.var()),
        (ps.Stream(ps.ewm_var, 100, bias=True), weighted),
    ]:
        for _ in range(batches):
            last = stream.update(x)[-1]
        error = float(abs(last / wanted - 1))
        if not error <= MOST_ERROR:
            sys.exit(f"{stream} has drifted by {error}")
        yield f"| `{stream}` | {error:.0e} |"


def write_trades(path: Path, batches: int) -> None:
    rng, tickers = np.random.default_rng(0), pa.array([f"T{k}" for k in range(500)])
    schema = pa.schema({"ticker": pa.string(), "price": pa.float64()})
    with pq.ParquetWriter(path, schema) as file:
        for _ in range(batches):
            columns = [tickers.take(rng.integers(0, 500, BATCH)), rng.normal(100, 1, BATCH)]
            file.write_table(pa.table(columns, schema=schema))


def peak_bytes(source: Path, settings: dict[str, str]) -> int:
    """Run the query, and check one group's results."""
    sink = source.with_stem("results")
    command = [sys.executable, "-c", QUERY, str(source), str(sink)]
    status = subprocess.check_output(command, env=os.environ | settings, text=True)
    one = pl.scan_parquet(sink).filter(ticker="T7").collect(engine="streaming")
    np.testing.assert_allclose(one["std"], ps.rolling_std(one["price"], 100), rtol=MOST_ERROR)
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", status)[0])


def parquet() -> Iterator[str]:
    """Peak resident memory of a rolling std of 100 rows in 500 groups, from Parquet to Parquet."""
    polars = f"Polars {pl.__version__} on {pl.thread_pool_size()} threads"
    yield f"| rows, in row groups of 1e6 | reading two row groups ahead | as {polars} chooses |"
    yield "| --- | --- | --- |"
    for batches in (4, 40):
        with tempfile.TemporaryDirectory() as folder:
            write_trades(source := Path(folder, "trades.parquet"), batches)
            limited, free = peak_bytes(source, READ_AHEAD), peak_bytes(source, {})
        if limited > MOST_BYTES:
            sys.exit(f"{batches * BATCH} rows took {limited} bytes")
        yield f"| {batches * BATCH:,} | {limited / 1e6:.0f} MB | {free / 1e6:.0f} MB |"
