"""Every expression, in every context and both engines, equals a plain select of its rows."""

import io

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import polars_pystats
from support.calls import NAMES, arguments, columns

ROWS, SIZE = 90, 30
FRAME = pl.DataFrame(columns(ROWS)).with_columns(
    row=pl.int_range(ROWS), key=pl.int_range(ROWS) // SIZE
)
PARTS = FRAME.partition_by("key")
ROLLING = [
    name
    for name in NAMES
    if name.startswith(("rolling_", "ewm_")) or name in ("hampel", "robust_zscore")
]
REDUCING = [name for name in NAMES if name not in ROLLING]
engines = pytest.mark.parametrize("engine", ["in-memory", "streaming"])


@pytest.fixture(scope="module")
def scan(tmp_path_factory):
    path = tmp_path_factory.mktemp("polars") / "rows.parquet"
    FRAME.write_parquet(path, row_group_size=13)
    return pl.scan_parquet(path)


def expression(name, form=None):
    inputs, options = arguments(name, {key: key for key in FRAME.columns})
    stats = pl.col(inputs.pop(next(iter(inputs)))).stats
    return getattr(getattr(stats, form) if form else stats, name)(**inputs, **options).alias("out")


def each_part(name):
    return pl.concat([part.select(expression(name)) for part in PARTS])


def check(query, engine, wanted):
    query = query.select("out")
    got = query.collect(engine=engine)
    assert got.schema == query.collect_schema() == wanted.schema
    assert_close(got["out"].to_list(), wanted["out"].to_list())


def assert_close(got, wanted):
    if isinstance(wanted, dict | list):
        pairs = (got.values(), wanted.values()) if isinstance(wanted, dict) else (got, wanted)
        for pair in zip(*pairs, strict=True):
            assert_close(*pair)
    elif isinstance(wanted, float):
        assert got == pytest.approx(wanted, rel=1e-12, abs=1e-12, nan_ok=True)
    else:
        assert got == wanted


@engines
@pytest.mark.parametrize("name", REDUCING)
def test_reductions(name, engine, scan):
    wanted = each_part(name)
    check(scan.select(expression(name)), engine, FRAME.select(expression(name)))
    for form in (None, "per_group"):
        found = expression(name, form)
        check(scan.group_by("key").agg(found).sort("key"), engine, wanted)
        check(scan.select(found.over("key")), engine, wanted[FRAME["key"]])
        check(scan.group_by_dynamic("row", every=f"{SIZE}i").agg(found), engine, wanted)
        check(scan.rolling("key", period="1i").agg(found), engine, wanted[FRAME["key"]])
    lists = scan.group_by("key").agg(pl.all()).sort("key")
    check(lists.select(expression(name, "per_list")), engine, wanted)


@engines
@pytest.mark.parametrize("name", ROLLING)
def test_windows(name, engine, scan):
    wanted, whole = each_part(name), FRAME.select(expression(name))
    for form in (None, "per_group"):
        found = expression(name, form)
        check(scan.select(found), engine, whole)
        check(scan.select(found.over("key")), engine, wanted)
        check(scan.group_by("key").agg(found).sort("key").explode("out"), engine, wanted)
        check(
            scan.group_by_dynamic("row", every=f"{SIZE}i").agg(found).explode("out"), engine, wanted
        )
    lists = scan.group_by("key").agg(pl.all()).sort("key")
    check(lists.select(expression(name, "per_list")).explode("out"), engine, wanted)


@engines
@pytest.mark.parametrize("form", [None, "per_group"])
@pytest.mark.parametrize("name", ["rolling_var", "rolling_median", "mean"])
def test_a_later_filter_or_slice_never_changes_a_result(name, form, engine, scan):
    steps = [
        lambda q: q.filter(pl.col("x") > 50),
        lambda q: q.slice(40, 9),
        lambda q: q.tail(2),
        lambda q: q.head(6),
        lambda q: q.filter(key=1),
    ]
    for found in (expression(name, form), expression(name, form).over("group")):
        whole = FRAME.with_columns(found)
        for step in steps:
            check(step(scan.with_columns(found)), engine, step(whole).select("out"))


@engines
@pytest.mark.parametrize("name", NAMES)
def test_no_rows(name, engine, scan):
    nothing = scan.filter(pl.col("x") < 0)
    assert nothing.group_by("key").agg(expression(name)).collect(engine=engine).is_empty()
    assert len(nothing.select(expression(name)).collect(engine=engine)) == (name in REDUCING)


def test_windows_within_ordered_groups_and_nested_expressions():
    shuffled = FRAME.sample(fraction=1, shuffle=True, seed=0)
    x = pl.col("x")
    ours = [
        x.stats.rolling_var(4).over("key", order_by="row"),
        (x - x.stats.mean()).stats.var().over("key").alias("y"),
    ]
    theirs = [x.rolling_var(4).over("key", order_by="row"), x.var().over("key").alias("y")]
    assert_frame_equal(shuffled.select(ours), shuffled.select(theirs))


def test_a_query_is_native_and_survives_serialising():
    query = FRAME.lazy().select(polars_pystats.rolling_std("x", 3, weights="weights"))
    assert "polars_plugin.so:call" in query.explain()
    assert_frame_equal(
        pl.LazyFrame.deserialize(io.BytesIO(query.serialize())).collect(), query.collect()
    )


def test_mistakes_show_before_any_data_is_read():
    with pytest.raises(ValueError, match="window is 0"):
        pl.col("x").stats.rolling_var(0)
    with pytest.raises(ValueError, match="rows have no times"):
        pl.col("x").stats.rolling_var("1d")
    frame = pl.LazyFrame(schema={"x": pl.Float64, "lists": pl.List(float), "day": pl.Date})
    for wrong, words in [
        (polars_pystats.rolling_var("x", 3, by="day"), "give a duration"),
        (polars_pystats.var("lists"), r"\.stats\.per_list\.var"),
        (pl.col("x").stats.per_list.var(), "not a list column"),
    ]:
        with pytest.raises(pl.exceptions.ComputeError, match=words):
            frame.select(wrong).collect_schema()
