"""Streams as columns of a lazy frame. A plugin cannot carry state, so this is a source of rows."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping

import polars as pl
from polars.io.plugins import register_io_source

from pystats import Stream
from pystats._frontend import columns_read, polars_column

_ROWS_PER_BATCH = 100_000


def _added(batch: pl.DataFrame, streams: Mapping[str, Stream], start: int) -> pl.DataFrame:
    """Add each stream's results to a batch, which begins at row `start` of the frame."""
    columns = []
    for name, each in streams.items():
        try:
            found = each.update(batch)
            columns.append(
                (found if isinstance(found, pl.Series) else polars_column(found)).alias(name)
            )
        except (ValueError, TypeError) as error:
            counted = f" (rows are counted from row {start} of the frame)" if start else ""
            raise type(error)(f"in {name}: {error}{counted}") from None
    return batch.with_columns(columns)


def stream(frame: pl.LazyFrame | pl.DataFrame, /, **streams: Stream) -> pl.LazyFrame:
    """Add the results of streams to a frame, which is read in batches and so in bounded memory.

    The rows are taken in the frame's order. A later filter, projection or `head` never changes a
    window's result. Each run of the query starts from the states that the streams have now, and
    leaves them unchanged.

    Parameters
    ----------
    frame : LazyFrame or DataFrame
        The rows, in order of time within each group.
    **streams : pystats.Stream
        The new columns by name, each made with `Stream.on`.

    Returns
    -------
    LazyFrame
        The frame with those columns. A function with several fields gives a struct.

    Examples
    --------
    >>> import polars_pystats
    >>> trades = pl.LazyFrame({"ticker": ["A", "B", "A"], "size": [1, 20, 3]})
    >>> total = ps.Stream(ps.rolling_sum, None).on("size", group="ticker")
    >>> polars_pystats.stream(trades, total=total).collect()["total"].to_list()
    [1.0, 20.0, 4.0]
    """
    if not isinstance(frame, pl.LazyFrame | pl.DataFrame):
        raise TypeError(f"frame is a {type(frame).__name__}; pass a Polars LazyFrame")
    rows, reads = frame.lazy(), {}
    for name, given in streams.items():
        if not isinstance(given, Stream) or (names := columns_read(given)) is None:
            raise TypeError(f"{name} is not a stream of named columns; pass Stream(...).on('x')")
        reads[name] = names
    starts = {name: copy.copy(given) for name, given in streams.items()}
    schema = _added(pl.DataFrame(schema=rows.collect_schema()), starts, 0).schema

    def source(
        with_columns: list[str] | None,
        predicate: pl.Expr | None,
        n_rows: int | None,
        batch_size: int | None,
    ) -> Iterator[pl.DataFrame]:
        wanted = list(schema) if with_columns is None else with_columns
        needed = {*wanted, *([] if predicate is None else predicate.meta.root_names())}
        running = {name: copy.copy(start) for name, start in starts.items() if name in needed}
        read = (needed - running.keys()) | {column for name in running for column in reads[name]}
        # Polars gives a limit only if it comes before the filter.
        query = (rows.select(read) if read else rows).slice(0, n_rows)
        start = 0
        for batch in query.collect_batches(chunk_size=_ROWS_PER_BATCH, maintain_order=True):
            found = _added(batch, running, start)
            start += batch.height
            yield (found if predicate is None else found.filter(predicate)).select(wanted)

    return register_io_source(source, schema=schema)
