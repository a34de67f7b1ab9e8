"""The expectation is the mean of g(x), with a t interval, in every frontend."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import polars_pystats
import pystats as ps
from frontends import c_abi, use_isa
from frontends.common import as_array
from frontends.containers import awkward
from pystats._core.library import ffi, lib
from reference import subsample as reference
from support import strategies

FIELDS = ["estimate", "se", "lower", "upper", "level"]


def through_numpy(x, g, weights, **options):
    weights = weights and as_array(weights)
    return ps.expectation(as_array(x), g, weights=weights, **options).to_dict()


def through_pandas(x, g, weights, **options):
    columns = pd.DataFrame({"x": x, "weights": weights or 1}, dtype=float)
    return ps.expectation(columns["x"], g, weights=columns["weights"], **options).to_dict()


def through_pyarrow(x, g, weights, **options):
    return ps.expectation(awkward(x, 2), g, weights=weights, **options).to_dict()


def through_lists(x, g, weights, **options):
    lists = pa.array([[5.0], None, [1.0, 2.0], x])[1:]
    weights = weights and pa.array([None, [1.0, 1.0], weights])
    return ps.expectation(lists, g, weights=weights, **options)[2].as_py()


def through_polars(x, g, weights, **options):
    frame = pl.LazyFrame({"x": x, "w": weights or 1.0})
    query = frame.select(polars_pystats.expectation("x", g, weights="w", **options))
    listed = frame.select(pl.all().implode()).select(
        pl.col("x").stats.per_list.expectation(g, weights="w", **options)
    )
    result = query.collect()
    assert result.schema == query.collect_schema()
    assert result.equals(listed.collect())
    return result.item()


def through_c(x, g, weights, **options):
    kept, out = [], ffi.new("double[5]")
    function = ffi.callback("double(void *, double)", lambda _, value: float(g(value)))
    columns = [c_abi.column("", values, kept) if values else ffi.NULL for values in (x, weights)]
    given = c_abi.filled("lk_expectation_options", options)
    c_abi.checked(lib.lk_expectation, columns[0], function, ffi.NULL, columns[1], given, out)
    return dict(zip(FIELDS, out, strict=True))


FRONTENDS = [through_numpy, through_pyarrow, through_lists, through_polars, through_c]


@given(data=st.data(), g=st.sampled_from([np.cos, lambda x: x > 0, lambda x: x * x]))
def test_the_expectation_equals_its_definition(data, g):
    n = data.draw(strategies.lengths)
    x, weights = data.draw(strategies.columns(n, False)), data.draw(strategies.weights(n))
    rows = [row for row in zip(x, weights or [1] * n, strict=True) if None not in row]
    assume(sum(weight for _, weight in rows) >= 2)
    values, counts = np.transpose(rows)
    level = data.draw(st.sampled_from([0.95, 0.5]))
    wanted = reference.expectation(values, g, level, counts)
    rounding = 1e-13 * np.abs(g(values) * 1.0)[counts > 0].max()
    for isa in ps.available_isas():
        for frontend in [*FRONTENDS, through_pandas]:
            with use_isa(isa):
                found = frontend(x, g, weights, level=level)
            for name in FIELDS:
                label = f"{name} by {frontend.__name__} on {isa}"
                assert_allclose(found[name], float(wanted[name]), 1e-10, rounding, err_msg=label)


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize("frontend", FRONTENDS)
def test_the_policy_is_for_x_whatever_g_makes_of_it(frontend, isa):
    def estimate(x, g, **options):
        return frontend(x, g, None, **options)["estimate"]

    def positive(x):
        return x > 0

    assert estimate([1.0, -1.0, np.inf, -np.inf, np.inf], positive) == 0.6
    assert np.isnan(estimate([1.0, -1.0, np.nan], positive))
    assert estimate([1.0, -1.0, np.nan], positive, nan_policy="omit") == 0.5
    with pytest.raises(Exception, match="x has NaN at row 2"):
        estimate([1.0, -1.0, np.nan], positive, nan_policy="raise")
    for policy in ("omit", "raise"):
        assert np.isnan(estimate([1.0, 4.0, -1.0], np.sqrt, nan_policy=policy))


def test_too_few_rows_give_missing():
    found = ps.expectation(pl.Series([[2.0], []]), np.square).to_list()
    assert [[row[name] for name in FIELDS] for row in found] == [
        [4, None, None, None, 0.95],
        [None, None, None, None, 0.95],
    ]
    assert np.isnan(ps.expectation([], np.square).estimate)


def test_many_samples_come_in_their_container():
    x = np.random.default_rng(0).normal(size=(30, 3))
    each = [ps.expectation(column, np.exp).upper for column in x.T]
    assert_allclose(ps.expectation(x, np.exp).upper, each)
    assert_allclose(ps.expectation(x.T, np.exp, axis=1).upper, each)
    assert ps.expectation(x, np.exp, axis=None) == ps.expectation(x.ravel(), np.exp)
    assert list(ps.expectation(pd.DataFrame(x, columns=[*"abc"]), np.exp).se.index) == [*"abc"]
    assert_allclose([f["upper"] for f in ps.expectation(pl.DataFrame(x), np.exp).row(0)], each)
    rows = pl.LazyFrame({"x": x.T.ravel(), "row": np.arange(90), "group": np.arange(90) // 30})
    expression = pl.col("x").stats.expectation(pl.Expr.exp)
    for query in [
        rows.group_by("group", maintain_order=True).agg(expression),
        rows.select(expression.over("group")).gather_every(30),
        rows.group_by_dynamic("row", every="30i").agg(expression),
        rows.rolling("row", period="30i").agg(expression).gather_every(30, 29),
    ]:
        for engine in ("in-memory", "streaming"):
            assert_allclose(query.collect(engine=engine).unnest("x")["upper"], each)


def test_g_cannot_change_the_input():
    x = np.arange(4.0)
    assert ps.expectation(x, lambda values: np.square(values, out=values)).estimate == 3.5
    assert x.tolist() == [0, 1, 2, 3]


def test_bad_arguments_are_refused():
    for call, kind, words in [
        (lambda: ps.expectation([1, 2], "exp"), TypeError, "g is 'exp'"),
        (lambda: ps.expectation([1, 2], np.sum), ValueError, "one value for each"),
        (
            lambda: ps.expectation([1, 2], lambda x: x * 1j),
            TypeError,
            r"the result of g holds complex",
        ),
        (lambda: ps.expectation([1, 2], np.exp, level=1), ValueError, "level is 1"),
        (lambda: ps.expectation([1, 2], np.exp, weights=[1, -1]), ValueError, "weights has -1"),
        (lambda: ps.expectation(pl.DataFrame([[1]]), np.exp, axis=1), ValueError, "axis is 1"),
        (lambda: polars_pystats.expectation("x", "exp"), TypeError, "g is 'exp'"),
        (lambda: polars_pystats.expectation("x", lambda x: 1), TypeError, "an expression"),
    ]:
        with pytest.raises(kind, match=words):
            call()
