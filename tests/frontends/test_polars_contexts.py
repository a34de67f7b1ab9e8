"""Expressions in the corners of Polars: keys, scalars, nested data and selectors."""

import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import polars_pystats

x = pl.col("x")
FRAME = pl.DataFrame({"k": [0, 1] * 3, "x": [1.0, 10, 2, 20, 3, 30], "w": [9, 1, 1, 1, 1, 1]})
CHUNKED = pl.concat([FRAME, FRAME], rechunk=False)


def stats(column, form):
    return getattr(column.stats, form) if form else column.stats


forms = pytest.mark.parametrize("form", [None, "per_group"])


@forms
def test_keys_of_over_that_differ_in_anything_stay_apart(form):
    own, ends = stats(x, form), [1.0] * 20
    levels = [
        own.mean(),
        own.median(),
        own.quantile(0.1),
        own.quantile(0.9),
        own.mean(weights="w"),
        own.std(weights="w"),
        own.rolling_mean(2, min_samples=1),
        own.rolling_mean(2, min_samples=1, lookahead=1),
        own.mean(weights=[*ends, 1e3, 0, *ends]),
        own.mean(weights=[*ends, 0, 1e3, *ends]),
    ]
    frame = pl.concat([FRAME] * 7)
    sizes = {str(i): pl.len().over(x > level) for i, level in enumerate(levels)}
    alone = {name: frame.select(size).to_series() for name, size in sizes.items()}
    assert_frame_equal(frame.select(**sizes), pl.DataFrame(alone))


@forms
def test_results_keep_their_names(form):
    found = FRAME.select(
        stats(pl.all(), form).mean(weights="w").name.suffix("_mean"),
        stats(x.alias("other"), form).var(),
        stats(x * 2, form).cov("x"),
    )
    assert found.columns == ["k_mean", "x_mean", "w_mean", "other", "x"]
    assert found["x_mean"].item() == pytest.approx(74 / 14)


@forms
@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
def test_a_scalar_or_a_series_as_the_data(form, engine):
    for value, wanted in [(x.max(), [3, 30] * 3), (pl.lit(7.0), [7] * 6)]:
        for found in (stats(value, form).mean(), stats(value, form).median()):
            query = FRAME.lazy().select(found.over("k"))
            assert query.collect(engine=engine).to_series().to_list() == wanted
    for value in (pl.lit(pl.Series([1.0, 2])), pl.lit(1.5)):
        query = CHUNKED.lazy().select(stats(value, form).mean())
        assert query.collect(engine=engine).rows() == [(1.5,)]


@forms
def test_a_literal_serves_every_row(form):
    full = FRAME.with_columns(e=True, two=2)
    for short, long in [
        (stats(x, form).rmst(pl.lit(True), 3), x.stats.rmst("e", 3)),
        (stats(x, form).var(weights=pl.lit(2)), x.stats.var(weights="two")),
        (stats(x, form).rolling_sum(2, weights=pl.lit(2)), x.stats.rolling_sum(2, weights="two")),
    ]:
        assert_frame_equal(FRAME.select(short), full.select(long))
        assert_frame_equal(FRAME.select(short.over("k")), full.select(long.over("k")))
    with pytest.raises(pl.exceptions.ComputeError, match="weights has 1 rows"):
        FRAME.select(stats(x, form).mean(weights=[2]))


def test_null_lists_and_what_all_lists_share():
    lists = pl.DataFrame({"x": [[1.0, 4], None, [2, 5]], "w": [[1, 2], [1, 1], None]})
    for weights, wanted in [
        (pl.lit([1.0, 2]), [3, None, 4]),
        (pl.lit(3), [2.5, None, 3.5]),
        ("w", [3, None, None]),
    ]:
        assert lists.select(x.stats.per_list.mean(weights=weights))["x"].to_list() == wanted
    found = lists.select(x.stats.per_list.rolling_sum(2, by=pl.lit([0, 1])))
    assert found["x"].to_list() == [[1, 5], None, [2, 7]]
    with pytest.raises(pl.exceptions.ComputeError, match="3 rows but x has 2 in sample 0"):
        lists.select(x.stats.per_list.mean(weights=pl.lit([1, 2, 3])))


def test_windows_on_the_fields_of_a_struct_and_the_items_of_an_array():
    rolled = pl.field("x").stats.rolling_sum(2, weights=pl.field("w"))
    found = FRAME.select(s=pl.struct("x", "w")).select(pl.col("s").struct.with_fields(rolled))
    assert found.unnest("s")["x"].to_list() == [None, 19, 12, 22, 23, 33]
    arrays = pl.DataFrame({"x": [[1, 2, 4], None]}, schema={"x": pl.Array(pl.Int8, 3)})
    found = arrays.select(x.arr.eval(pl.element().stats.rolling_sum(2)))
    assert found["x"].to_list() == [[None, 3, 6], None]


def test_an_integrand_on_several_columns_and_on_arrays():
    frame = FRAME.select("x", days=pl.duration(days="w"), e=True)
    wanted = pytest.approx([(1 + 100 + 4 + 400 + 9 + 900) / 6, 86 / 6])
    lists = frame.select(pl.all().implode())
    arrays = lists.select(pl.all().list.to_array(6))
    for rows, form in [(frame, None), (lists, "per_list"), (arrays, "per_list")]:
        both = [stats(pl.col("x", "days"), form)]
        for columns in (both, [stats(pl.col(name), form) for name in ("x", "days")]):
            found = rows.select(it.km_integral("e", lambda t: t * t) for it in columns)
            assert [value["estimate"] for value in found.row(0)] == wanted


def test_per_group_reads_a_slice_in_chunks_with_labels():
    frame = CHUNKED.with_columns(arm=pl.col("k").cast(pl.String).cast(pl.Enum(["1", "0"])))[1:]
    found, wanted = (
        frame.select(stats(x, form).rmst_test(x > 1, "arm", 3, method="wald", weights="w"))
        for form in ("per_group", None)
    )
    assert_frame_equal(found, wanted)
    assert frame.select(polars_pystats.mean("x", weights="w")).item() == pytest.approx(139 / 19)


OVERLAPPING = """
import numpy as np, polars as pl, polars_pystats
from support.versions import polars_is_before
def peak():
    return next(int(line.split()[1]) for line in open("/proc/self/status") if "VmHWM" in line)
frame = pl.DataFrame({"t": np.arange(8000), "x": np.ones(8000), "w": np.ones(8000)})
frame.select(pl.col("x").stats.per_group.var(weights="w"))
before = peak()
is_old = polars_is_before(1, 42, 1)
for x in [pl.col("x"), pl.col("x") * 2, *[pl.col("x", "w")] * (not is_old)]:
    frame.rolling("t", period="2000i").agg(x.stats.per_group.var(weights="w"))
print((peak() - before) / 1024)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_per_group_with_several_inputs_does_not_copy_overlapping_rows():
    # One copy of one column would take 107 MiB.
    command = [sys.executable, "-c", OVERLAPPING]
    assert float(subprocess.check_output(command, cwd=Path(__file__).parents[1])) < 50
