"""Mergeable states: any split gives the whole, and stored bytes keep opening."""

import copy
import itertools
import pickle
import struct
import warnings
import zlib
from functools import partial

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import polars_pystats  # noqa: F401
import pystats as ps
from reference import moments as plain
from support import strategies
from support.moment_errors import agrees, expected


def assert_matches(got, name, **arguments):
    wanted, error = next(expected(name, **arguments))[""]
    assert agrees(got, np.nan if wanted is None else wanted, error), (name, got, wanted)


def join_in_any_order(data, states):
    while len(states) > 1:
        pair = [states.pop(data.draw(st.integers(0, len(states) - 1))) for _ in range(2)]
        states.append(pair[0] + pair[1])
    return states[0]


def draw_parts(data, n):
    labels = np.array(data.draw(st.lists(st.integers(0, 4), min_size=n, max_size=n)), int)
    return [np.flatnonzero(labels == part) for part in range(5)]


def take(column, rows):
    return column and [column[i] for i in rows]


@given(data=st.data())
def test_any_split_joined_in_any_order_gives_the_whole(data, isa):
    n = data.draw(strategies.lengths)
    x, weights = data.draw(strategies.columns(n)), data.draw(strategies.weights(n))
    order = data.draw(st.sampled_from([4, 5, 9, 32]))
    parts = [ps.Moments(take(x, r), order, weights=take(weights, r)) for r in draw_parts(data, n)]
    state = join_in_any_order(data, parts)
    assert_matches(state.mean, "mean", x=x, weights=weights)
    for name in ("var", "std", "skew", "kurtosis"):
        assert_matches(getattr(state, name)(), name, x=x, weights=weights)
    options = {"order": min(order, 12), "kind": data.draw(st.sampled_from(["central", "cumulant"]))}
    assert_matches(state.moment(**options), "moment", x=x, weights=weights, **options)


@given(data=st.data())
def test_any_split_of_columns_gives_the_whole(data, isa):
    n = data.draw(strategies.lengths)
    columns = [data.draw(strategies.columns(n, nonfinite=False)) for _ in range(3)]
    matrix = np.ma.masked_invalid(np.array(columns, float).T.reshape(n, 3))
    weights = data.draw(strategies.weights(n))
    parts = [ps.Comoments(matrix[r], weights=take(weights, r)) for r in draw_parts(data, n)]
    state = join_in_any_order(data, parts)
    rows = np.flatnonzero(~np.ma.getmaskarray(matrix).any(axis=1))
    for i, j in [(0, 0), (0, 2), (2, 1)]:
        pair = {"x": take(columns[i], rows), "y": take(columns[j], rows)}
        pair["weights"] = take(weights, rows)
        assert_matches(state.cov()[i, j], "cov", **pair)
        assert_matches(state.corr()[i, j], "corr", **pair)


@given(seed=strategies.seeds, order=st.integers(2, 8))
def test_add_remove_and_replace_one_at_a_time(seed, order):
    rng = np.random.default_rng(seed)
    x, weights = 1e6 + rng.normal(size=30), rng.integers(1, 4, 30)
    state = ps.Moments(order=order)
    for value, weight in zip(x[:25], weights, strict=False):
        state.add(value, weight)
    state.remove(x[0], weights[0])
    state.replace(x[1:6], x[25:], weights[1:6], weights[25:])
    rest = state - ps.Moments(x[6:9], order, weights=weights[6:9])
    direct = ps.Moments(x[9:], order, weights=weights[9:])
    assert (rest.count, rest.weight) == (21, weights[9:].sum())
    sizes = weights @ np.abs(x - x.mean())[:, None] ** np.arange(order + 1)
    assert (np.abs(rest.centered_sums - direct.centered_sums) <= 1e-10 * sizes).all()
    assert_allclose(
        direct.centered_sums[2], (direct.weight - 1) * ps.var(x[9:], weights=weights[9:])
    )


def test_rows_of_comoments_come_and_go():
    rows = np.random.default_rng(0).normal(size=(20, 3))
    state = ps.Comoments(rows[:10])
    state.add(rows[10])
    state.replace(rows[0], rows[11])
    state.remove(rows[1:3])
    state = state + ps.Comoments(rows[12:]) - ps.Comoments(rows[3:5])
    assert_allclose(state.cov(), np.cov(rows[5:].T), rtol=1e-12)
    assert_allclose(state.mean, rows[5:].mean(axis=0), rtol=1e-12)
    assert (state - state).count == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda s: s.remove([1, 2, 3, 2]), "more rows"),
        (lambda s: s.remove(2, 5), "more weight"),
        (lambda s: s.remove([1, 2, 3], [1, 1, 0.5]), "would leave a weight"),
        (lambda s: s.remove(50), "farther out"),
        (lambda s: s.remove([-5, 9]), "more spread"),
        (lambda s: s.remove(np.nan), "cannot be subtracted"),
        (lambda s: s.replace(2, [4, 5], new_weights=[1, -1]), "weights has -1 at row 1"),
        (lambda s: s.add([1, np.nan], nan_policy="raise"), "NaN at row 1"),
        (lambda s: s + ps.Moments(order=3), "same order"),
        (lambda s: s.moment(5), "keeps only order 4"),
    ],
)
def test_a_refusal_leaves_the_state_as_it_was(change, words):
    state = ps.Moments([1, 2, 3])
    with pytest.raises(ValueError, match=words):
        change(state)
    assert state == ps.Moments([1, 2, 3])


def test_removing_an_outlier_warns_of_the_digits_lost():
    state = ps.Moments([1, 2, 3, 1e9])
    with pytest.warns(RuntimeWarning, match="build the state again"):
        state.remove(1e9)


@pytest.mark.parametrize(
    "carry",
    [
        lambda state: state,
        lambda state: pickle.loads(pickle.dumps(state)),
        lambda state: ps.Moments.from_bytes(state.to_bytes()),
        lambda state: ps.Moments() + state,
    ],
)
def test_losses_of_digits_add_up_over_removals(carry):
    state = ps.Moments([1e8, 1e4, 1, 2, 3])
    state.remove(1e8)
    with pytest.warns(RuntimeWarning, match="build the state again"):
        carry(state).remove(1e4)


@pytest.mark.parametrize(("far", "heavy"), [(4, 1e16), (1e4, 1e8 + 0.1)])
def test_removing_nearly_all_weight_warns_before_it_changes_the_state(far, heavy):
    state = ps.Moments([1, 2, 3, far], weights=[0.1, 0.1, 0.1, heavy])
    before = state.to_bytes()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(RuntimeWarning, match="spread or weight"):
            state.remove(far, heavy)
    assert state.to_bytes() == before


def test_a_heavy_row_among_rows_of_weight_1_warns_too():
    state = ps.Moments([1.1, 2.3, 3.2, 4.7, 1000], weights=[1, 1, 1, 1, 1e8])
    with pytest.warns(RuntimeWarning, match="spread or weight"):
        state.remove(1000, 1e8)


@pytest.mark.parametrize("unit", [1e-180, 1e160])
def test_removal_warns_where_the_squares_leave_the_range_of_doubles(unit):
    with pytest.warns(RuntimeWarning, match="spread or weight"):
        ps.Moments(unit * np.array([1, 2, 3, 1e7])).remove(unit * 1e7)


@pytest.mark.filterwarnings("error")
def test_constant_and_emptied_states_have_lost_nothing():
    state = ps.Moments([1e6, -1e6])
    state.remove([1e6, -1e6])
    state.replace([], [1, 1, 1])
    state.replace(1, 4)
    assert state.var() == 3


@pytest.mark.filterwarnings("error")
def test_removing_most_ordinary_rows_is_quiet_and_right():
    x = np.random.default_rng(0).normal(size=1_000_000)
    rest = ps.Moments(x) - ps.Moments(x[4:])
    # The sum of squares was 1e6, so its rounding error is about 1e-10.
    assert_allclose(rest.var(), np.var(x[:4], ddof=1), rtol=1e-7)


def read_or_warned(read):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        value = read()
    return None if caught else value


def assert_each_order_is_right_or_warns(state, x, weights=None):
    """Return the orders that gave no warning."""
    quiet = []
    for order in range(1, state.order + 1):
        kind = "raw" if order == 1 else "central"
        got = read_or_warned(partial(state.moment, order, kind=kind))
        if got is not None:
            terms = np.abs(x if order == 1 else plain.deviations(x, weights)) ** order
            error = abs(got - plain.moment(x, order, weights, kind))
            assert error <= 1e-5 * plain.mean(terms, weights), order
            quiet.append(order)
    return quiet


@pytest.mark.filterwarnings("ignore:what was removed")
@pytest.mark.parametrize("order", [1, 3, 4, 8, 20])
@pytest.mark.parametrize("weighted", [False, True])
def test_after_a_removal_each_order_is_right_or_warns(order, weighted):
    rng = np.random.default_rng(order)
    for n, far in itertools.product([1, 2, 5, 1000], 10.0 ** np.arange(0, 21, 1.5)):
        x = np.append(rng.normal(size=n), far * rng.uniform(0.5, 1, 2))
        weights = rng.lognormal(size=n + 2) if weighted else np.ones(n + 2)
        state = ps.Moments(x, order, weights=weights)
        state.remove(x[n:], weights[n:])
        assert_each_order_is_right_or_warns(state, x[:n], weights[:n])


@pytest.mark.filterwarnings("error")
def test_an_outlier_can_cost_the_kurtosis_and_leave_the_variance():
    x = np.random.default_rng(0).normal(size=1000)
    state = ps.Moments([*x, 1e5])
    state.remove(1e5)
    assert assert_each_order_is_right_or_warns(state, x) == [1, 2]
    with pytest.warns(ps.StatisticsWarning, match="rows removed"):
        state.kurtosis()


def test_a_removal_that_leaves_one_row_judges_its_mean():
    state = ps.Moments([1e20, 1.1, 3e19])
    with pytest.warns(ps.StatisticsWarning, match="the mean is known"):
        state.remove([1e20, 3e19])
    assert "count=1" in read_or_warned(partial(repr, state))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("slope", "quiet"), [(0, [1, 2, 3, 4, 5, 6]), (1, [1, 2, 3, 4])])
def test_old_errors_grow_as_a_sliding_state_follows_a_trend(slope, quiet):
    x = np.random.default_rng(0).normal(size=1500) + slope * np.arange(1500) / 2
    state = ps.Moments(x[:30], 6)
    for old, new in zip(x, x[30:], strict=False):
        state.replace(old, new)
    assert assert_each_order_is_right_or_warns(state, x[-30:]) == quiet


@pytest.mark.parametrize("parts", [2, 600])
@pytest.mark.parametrize("shape", ["normal", "uniform", "two levels"])
def test_joins_of_a_high_order_are_right_or_warn(shape, parts):
    rng = np.random.default_rng(0)
    x = np.where(rng.random(600) < 0.1, -1, 1) * np.repeat([-1.1, 1.1], 300)
    x = x if shape == "two levels" else getattr(rng, shape)(size=600)
    state = sum(ps.Moments(part, 32) for part in np.split(x, parts))
    quiet = assert_each_order_is_right_or_warns(state, x)
    assert 12 <= len(quiet) < 32 if shape == "two levels" else len(quiet) == 32


def test_raw_moments_of_a_high_order_are_right_or_warn():
    x = np.where(np.arange(1000) % 20 == 0, -1.1, 1.1)
    found = {k: read_or_warned(partial(ps.Moments(x, 32).moment, k, kind="raw")) for k in (12, 32)}
    assert found == {12: pytest.approx(1.1**12, rel=1e-9), 32: None}


@pytest.mark.parametrize(
    "carry",
    [
        copy.copy,
        lambda state: pickle.loads(pickle.dumps(state)),
        lambda state: type(state).from_bytes(state.to_bytes()),
        lambda state: state + state - state,
    ],
)
def test_a_state_remembers_its_nan_policy(carry):
    state = carry(ps.Moments([1, 3], nan_policy="omit"))
    state.add(np.nan)
    state.replace([np.nan, 1], [5, np.nan])
    assert (state.nan_policy, state.mean) == ("omit", 4)
    state.add(np.nan, nan_policy="propagate")
    assert np.isnan(state.mean)
    with pytest.raises(ValueError, match="NaN at row 0"):
        carry(ps.Comoments(np.eye(2), nan_policy="raise")).add([1, np.nan])


def test_a_state_from_polars_remembers_its_nan_policy():
    stored = pl.select(pl.lit(1.0).stats.moments_state(nan_policy="omit")).item()
    assert (ps.Moments() + ps.Moments.from_bytes(stored)).nan_policy == "omit"


def test_stored_comoments_refuse_columns_in_another_order():
    frame = pl.DataFrame({"a": [1, 2], "b": [10, 30]})
    state = ps.Comoments.from_bytes(ps.Comoments(frame).to_bytes())
    assert state == ps.Comoments(frame.to_numpy())
    state.add(frame)
    with pytest.raises(ValueError, match="same order"):
        state.add(frame["b", "a"])
    with pytest.raises(ValueError, match="same order"):
        state + ps.Comoments.from_bytes(ps.Comoments(frame["b", "a"]).to_bytes())


def test_states_merge_in_polars():
    rng = np.random.default_rng(1)
    frame = pl.DataFrame({"x": 1e9 + rng.normal(size=500), "w": rng.random(500)})
    frame = frame.with_columns(key=pl.int_range(500) % 3, day=pl.int_range(500) % 7)
    daily = frame.lazy().group_by("key", "day").agg(pl.col("x").stats.moments_state(weights="w"))
    merged = daily.group_by("key").agg(pl.col("x").stats.merge_states()).sort("key")
    query = merged.with_columns(summary=pl.col("x").stats.state_summary())
    assert query.collect_schema()["x"] == pl.Binary
    for key, stored, summary in query.collect().rows():
        x, w, *_ = frame.filter(key=key).to_dict(as_series=False).values()
        assert summary["count"] == len(x) == ps.Moments.from_bytes(stored).count
        for name in ("mean", "std", "skew", "kurtosis"):
            assert_matches(summary[name], name, x=x, weights=w)


def test_polars_reads_stored_states_and_names_a_bad_one():
    states = pl.DataFrame({"s": [ps.Moments([1, 3], 2).to_bytes(), None]})
    found = states.select(pl.col("s").stats.state_summary()).unnest("s")
    assert found.rows() == [(2, 2, 2**0.5, None, None), (None,) * 5]
    assert states[1:].select(pl.col("s").stats.merge_states()).item() is None
    for column, words in [([states[0, 0], b"LKMS"], "at row 1 of x"), ([1.0], "not hold bytes")]:
        with pytest.raises(pl.exceptions.ComputeError, match=words):
            pl.DataFrame({"s": column}).select(pl.col("s").stats.merge_states())


# Written by the first release. These must open in every later one, and are never regenerated.
MOMENTS_1 = bytes.fromhex(
    "4c4b4d5301000300010000000000000000000840000000000000104000000000000008400000000000000000"
    "000000000000f03f0000000000001c400000000000000000000000000000d83f000000000000c83fbb78c172"
)
COMOMENTS_1 = bytes.fromhex(
    "4c4b4d5301000200020000000000000000000840000000000000084000000000000000400000000000000000"
    "000000000000f03f000000000000084000000000000014400000000000000000000000000000004000000000"
    "00002240000000000000d03f000000000000dc3f000000000000ea3f0be82aad"
)
PICKLE_1 = (
    bytes.fromhex("80049576000000000000008c0770797374617473948c074d6f6d656e74739493942981944358")
    + MOMENTS_1
    + bytes.fromhex("94622e")
)


def test_version_1_opens():
    for state in (ps.Moments.from_bytes(MOMENTS_1), pickle.loads(PICKLE_1)):
        assert (state.count, state.weight, state.order, state.mean) == (3, 4, 3, 3)
        assert state.centered_sums.tolist() == [4, 0, 24, 48]
    assert ps.Comoments.from_bytes(COMOMENTS_1).cov().tolist() == [[1, 3.5], [3.5, 13]]


def test_the_format_is_as_documented():
    stored = ps.Moments([1, 2, 7], 3, weights=[2, 1, 1]).to_bytes()
    assert struct.unpack_from("<4sHHI", stored) == (b"LKMS", 1, 3, 1)
    *head, s1, s2, s3, checksum = struct.unpack_from("<9dI", stored, 12)
    assert head == [3, 4, 2.75, 0, 1, 7]
    weight_unit, unit = 4, 4
    assert [s1, s2 * weight_unit * unit**2, s3 * weight_unit * unit**3] == [0, 24.75, 65.625]
    assert checksum == zlib.crc32(stored[:-4])


def test_version_2_is_as_documented():
    state = ps.Moments(
        [1, 2, 7, 3], 2, weights=[2, 1, 1, 1], weight_kind="sampling", nan_policy="omit"
    )
    state.remove(3)
    stored = state.to_bytes()
    assert struct.unpack_from("<4sHHI4BI", stored) == (b"LKMS", 2, 2, 1, 1, 1, 2, 0, 0)
    *numbers, checksum = struct.unpack("<15dI", stored[20:])
    assert_allclose(numbers[:9], [3, 4, 6 / 16, 2.75, 0, 1, 7, 0, 24.75 / 64], atol=1e-15)
    assert_allclose(numbers[9:], 0, atol=1e-7)
    assert min(numbers[-2:]) > 0
    assert checksum == zlib.crc32(stored[:-4])
    state.add(1.5)  # The removal's errors were made at 2.75, which is now 0.25 above the mean.
    assert_allclose(struct.unpack_from("<15d", state.to_bytes(), 20)[11:13], [0, 0.25 / 4])
    for place in range(12, 16):
        altered = stored[:place] + b"\7" + stored[place + 1 : -4]
        with pytest.raises(ValueError, match="altered"):
            ps.Moments.from_bytes(altered + struct.pack("<I", zlib.crc32(altered)))


def test_copies_are_equal_and_independent():
    for state in (ps.Moments([1, 5, np.inf], 32), ps.Comoments(np.eye(3))):
        for twin in (pickle.loads(pickle.dumps(state)), copy.deepcopy(state), sum([state])):
            assert twin == state
            assert repr(twin) == repr(state)
            twin.add([1, 2, 3])
            assert twin != state


def test_damaged_bytes_are_refused():
    for end in range(len(MOMENTS_1)):
        with pytest.raises(ValueError, match="cut short"):
            ps.Moments.from_bytes(MOMENTS_1[:end])
    for bit in range(8 * len(MOMENTS_1)):
        altered = bytearray(MOMENTS_1)
        altered[bit // 8] ^= 1 << bit % 8
        with pytest.raises(ValueError, match=r"altered|not a stored state|upgrade"):
            ps.Moments.from_bytes(altered)
    with pytest.raises(ValueError, match=r"format version 4.*upgrade"):
        ps.Moments.from_bytes(MOMENTS_1[:4] + b"\4" + MOMENTS_1[5:])
    impossible = MOMENTS_1[:12] + struct.pack("<d", -1) + MOMENTS_1[20:-4]
    with pytest.raises(ValueError, match="altered"):
        ps.Moments.from_bytes(impossible + struct.pack("<I", zlib.crc32(impossible)))
    with pytest.raises(ValueError, match="open it as Comoments"):
        ps.Moments.from_bytes(COMOMENTS_1)


@given(seed=strategies.seeds)
def test_one_remaining_row_has_no_spread(seed):
    x = np.random.default_rng(seed).normal(size=4)
    assert (ps.Moments(x) - ps.Moments(x[1:])).centered_sums.tolist() == [1, 0, 0, 0, 0]
