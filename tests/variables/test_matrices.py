"""Moving matrices and `Comoments`, on many columns."""

import os
import pickle
import struct
import subprocess
import sys
import tracemalloc
import zlib

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polars_pystats  # noqa: F401
import pystats as ps
from reference import moments as reference
from support.versions import polars_is_before

RNG = np.random.default_rng(0)
X = RNG.normal(size=(2600, 37)) + RNG.normal(size=(2600, 1))
HOLED = pd.DataFrame(X[:, :9]).mask((RNG.random((2600, 9)) < 0.1) & (np.arange(9) % 3 == 0))
ROWS = np.arange(len(X))


@pytest.mark.parametrize("name", ["rolling_cov", "rolling_corr", "ewm_cov", "ewm_corr"])
def test_each_cell_is_the_function_of_its_two_columns(name):
    x = X + 1e9 * (np.arange(37) % 2)
    x[700, 35] = 1e15
    found = getattr(ps, f"{name}_matrix")(x, 50)
    assert_array_equal(found, found.transpose(0, 2, 1))
    for i, j in [(0, 0), (36, 0), (31, 32), (35, 33), (36, 36), (7, 30)]:
        wanted = getattr(ps, name)(x[:, i], x[:, j], 50)
        assert_allclose(found[:, i, j], wanted, rtol=1e-11, atol=1e-13)


@pytest.mark.parametrize("pairwise", [False, True])
@pytest.mark.parametrize("name", ["rolling_cov", "rolling_corr", "ewm_cov", "ewm_corr"])
def test_chosen_times_equal_those_rows_of_all(name, pairwise):
    function, at = getattr(ps, f"{name}_matrix"), [2599, 0, 1, 40, 41, 1300, 1300, 900, 1500]
    options = {"pairwise": pairwise, "min_samples": 2, "weights": ROWS % 4}
    for kind in ("count", "sampling"):
        every = function(HOLED, 300, **options, weight_kind=kind)
        chosen = function(HOLED, 300, **options, weight_kind=kind, by=ROWS, at=at)
        assert_allclose(chosen, every[at], rtol=1e-11)
        assert_array_equal(chosen, chosen.transpose(0, 2, 1))


def test_pairwise_as_pandas():
    frame = HOLED.iloc[:300, :4]
    for found, wanted in [
        (
            ps.rolling_corr_matrix(frame, 40, min_samples=9, pairwise=True),
            frame.rolling(40, 9).corr(),
        ),
        (ps.ewm_cov_matrix(frame, span=20, pairwise=True), frame.ewm(span=20).cov()),
    ]:
        assert_allclose(found.reshape(-1, 4), wanted, atol=1e-12)


def test_in_polars_by_group():
    frame = pl.DataFrame(X[:90, :3], [*"abc"]).with_columns(g=ROWS[:90] % 2)
    matrices = pl.col("a", "b", "c").stats.ewm_cov_matrix
    dtype, inner = "float32", pl.Float32
    if polars_is_before(1, 44, 2):
        with pytest.raises(ValueError, match="upgrade it, or leave out dtype"):
            matrices(9, dtype=dtype)
        dtype, inner = "float64", pl.Float64
    found = frame.select(matrices(9, dtype=dtype).over("g")).to_series()
    assert found.dtype == pl.Array(inner, (3, 3))
    assert_allclose(found.to_numpy(), ps.ewm_cov_matrix(frame, 9, group="g"), rtol=1e-7)


def test_a_result_beyond_memory_is_refused_and_at_helps():
    wide = pl.DataFrame({"x": np.zeros(10**6)})
    wide = wide.select(pl.col("x").alias(str(j)) for j in range(3000))
    with pytest.raises(MemoryError, match=r"7\.2e\+04 GB.*use at"):
        ps.rolling_cov_matrix(wide, 20)
    with pytest.raises(pl.exceptions.ComputeError, match="use at"):
        wide.select(pl.all().stats.ewm_corr_matrix(20))
    tracemalloc.start()
    found = ps.rolling_cov_matrix(X, 20, by=ROWS, at=[99, 2000])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.shape == (2, 37, 37)
    assert peak < X.nbytes


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize(("rows", "width"), [(2, 6), (513, 7), (2600, 13), (1030, 103), (70, 197)])
def test_comoments_of_many_columns(rows, width, order, isa):
    rng = np.random.default_rng(width)
    small = np.asarray(rng.integers(-999, 999, (rows, width)) / 64, order=order)
    small[:, 3], units = 0.5, 2.0 ** rng.integers(-400, 400, width)
    for weights in (None, np.arange(1, rows + 1) % 3):
        state = ps.Comoments((small + 2.0**40) * units, weights=weights)
        wanted = np.cov(small.T, fweights=weights)
        assert_allclose(state.cov() / units / units[:, None], wanted, rtol=0, atol=1e-12)
        assert_array_equal(np.delete(state.corr().diagonal(), 3), 1)


def test_many_columns_skip_incomplete_rows_and_confine_nan(isa):
    wanted = HOLED.dropna().cov().to_numpy(copy=True)
    masked = np.ma.masked_invalid(np.ascontiguousarray(HOLED))
    for x in (HOLED, masked, pl.from_pandas(HOLED.rename(columns=str))):
        assert_allclose(ps.Comoments(x).cov(), wanted, rtol=1e-12)
    masked[np.flatnonzero(~masked.mask.any(1))[1100], 4] = np.nan
    wanted[4] = wanted[:, 4] = np.nan
    assert_allclose(ps.Comoments(masked).cov(), wanted, rtol=1e-12)


def test_pairwise_comoments_as_pandas(isa):
    frame = HOLED.copy()
    frame.iloc[7] = np.nan
    for x in (HOLED, frame, HOLED[[0, 3]], HOLED[[0, 1]], HOLED[[0]]):
        state = ps.Comoments(x, pairwise=True)
        assert_allclose(state.cov(), x.cov(), rtol=1e-12)
        assert_allclose(state.corr(), x.corr(), rtol=1e-12)
        assert_allclose(state.mean, x.mean(), rtol=1e-12)
        assert_array_equal(state.pair_counts, x.notna().T.astype(int) @ x.notna())
        assert state.count == state.weight == x.notna().any(axis=1).sum()


@pytest.mark.parametrize("kind", ["count", "sampling"])
def test_pairwise_states_join_subtract_and_store(kind):
    x, w = (HOLED[:200] + 1e9).to_numpy(), RNG.integers(0, 5, 200)

    def state_of(rows):
        return ps.Comoments(
            x[rows], pairwise=True, weights=w[rows], weight_kind=kind, nan_policy="omit"
        )

    whole, head, tail = map(state_of, [slice(200), slice(70), slice(70, 200)])
    for i, j in [(0, 3), (1, 2), (6, 1)]:
        kept = ~np.isnan(x[:, i] + x[:, j])
        counts = reference.as_counts(w[kept]) if kind == "sampling" else w[kept]
        assert whole.cov()[i, j] == pytest.approx(
            reference.cov(x[kept, i], x[kept, j], counts), 1e-12
        )
    assert_allclose((head + tail).cov(), whole.cov(), rtol=1e-12)
    assert_allclose((whole - head).cov(), tail.cov(), rtol=1e-10)
    for state in (whole, whole - head):
        opened = pickle.loads(pickle.dumps(state))
        assert opened == state != head
        assert opened.pairwise
        assert opened.to_bytes() == state.to_bytes()
    for row in range(70, 200):
        head.add(x[row], w[row])
    head.remove(x[:70], w[:70])
    assert_allclose(head.corr(), tail.corr(), rtol=1e-10)
    assert_array_equal(head.pair_counts, tail.pair_counts)


def test_pairwise_states_refuse_and_warn():
    state = ps.Comoments([[1, 2], [2, None], [4, 9], [3, 3]], pairwise=True)
    assert repr(state) == "Comoments(count=4, weight=4, columns=2, pairwise=True)"
    before = state.to_bytes()
    with pytest.raises(ValueError, match="only one of the states is pairwise"):
        state + ps.Comoments([[1, 2]])
    with pytest.raises(ValueError, match="cannot remove more rows"):
        state.remove([[1, 2]] * 4)
    assert state.to_bytes() == before
    state.add([None, 1e9])
    with pytest.warns(ps.StatisticsWarning, match="fewer than 6 digits"):
        state.remove([None, 1e9])
    with pytest.warns(ps.StatisticsWarning, match="fewer than 6 digits"):
        state.cov()
    with pytest.raises(ValueError, match="3001 columns; use at most 3000"):
        ps.Comoments(np.zeros((1, 3001)), pairwise=True)
    with pytest.raises((TypeError, ValueError), match="pairwise"):
        ps.Comoments([[1, 2]], pairwise="no")


def test_version_3_is_as_documented():
    def part(rows, first, second, sums):
        return struct.pack("<13d", rows, rows, *first, *second, *sums)

    zeros, a, b = (0, 0, 0, 0), (2, 0, 1, 3), (5, 0, 5, 5)
    stored = b"LKMS" + struct.pack("<HHI8x", 3, 2, 2) + part(2, zeros, zeros, (0, 0, 0))
    stored += part(2, a, a, (0.25,) * 3) + part(1, b, (1, 0, 1, 1), (0, 0, 0))
    stored += part(1, b, b, (0, 0, 0))
    stored += struct.pack("<I", zlib.crc32(stored))
    assert ps.Comoments.from_bytes(stored) == ps.Comoments([[1, 5], [3, None]], pairwise=True)


@pytest.mark.skipif(sys.platform != "linux", reason="it sets a limit on the address space")
def test_a_limit_on_the_process_counts_as_its_memory():
    code = """
import resource, numpy as np, pystats as ps
ps.set_threads(1)
x, rows = np.random.default_rng(0).normal(size=(2500, 500)), np.arange(2500)
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
for function in (ps.rolling_cov_matrix, ps.ewm_cov_matrix):
    print(function(x, 252, by=rows, at=rows[99::100]).shape)
ps.rolling_cov_matrix(x, 252)
"""
    one_thread = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=one_thread
    )
    assert done.stdout == "(25, 500, 500)\n" * 2
    assert "take 5 GB, but there are only 2.15 GB" in done.stderr
