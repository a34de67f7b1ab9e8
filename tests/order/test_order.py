"""Rolling extremes, counts and ranks equal their definitions exactly, everywhere."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import pystats as ps
from frontends import everywhere
from reference import order
from support import strategies

NAMES = ["min", "max", "argmin", "argmax", "count", "rank"]
RANK = {"method": st.sampled_from(["average", "min", "max"]), "pct": st.booleans()}


def check(name, x, window, **options):
    wanted = order.each_window(getattr(order, name), x, window, **options)
    for label, fields in everywhere(name, x=x, **window, **options):
        assert [v is None for v in fields[""]] == [v is None for v in wanted], label
        assert_array_equal(np.array(fields[""], float), np.array(wanted, float), label)


@pytest.mark.parametrize("windows", ["rows", "times"])
@pytest.mark.parametrize("name", NAMES)
@given(data=st.data())
def test_each_window_equals_its_definition(name, windows, data):
    n = data.draw(strategies.lengths)
    drawn = strategies.row_windows(n)
    window = data.draw(drawn if windows == "rows" else strategies.time_windows(n, name != "rank"))
    options = {"nan_policy": st.sampled_from(["propagate", "omit"])}
    options = data.draw(st.fixed_dictionaries(options | (RANK if name == "rank" else {})))
    check(f"rolling_{name}", data.draw(strategies.columns(n)), window, **options)


@pytest.mark.parametrize("window", [2, 9, 10, 33, 160, 161, 257, 3000, None, "700s"])
@pytest.mark.parametrize("gaps", [0, 0.05])
def test_long_series_equal_pandas(isa, window, gaps):
    rng = np.random.default_rng(0)
    times = pd.to_datetime(rng.integers(1, 9, 20_000).cumsum(), unit="s")
    x = pd.Series(rng.integers(0, 500, 20_000), times, float).mask(rng.random(20_000) < gaps)
    theirs = x.expanding() if window is None else x.rolling(window, min_periods=1)
    options = {"min_samples": 1, "by": times if isinstance(window, str) else None}
    for name in ("min", "max", "count", "rank"):
        found = getattr(ps, f"rolling_{name}")(x, window, **options)
        assert_array_equal(found, getattr(theirs, name)(), name)
    back = ps.rolling_argmax(x, window, **options).dropna().astype(int)
    rows = x.index.get_indexer(back.index) - back
    assert_array_equal(x.iloc[rows], theirs.max().dropna())


def test_an_infinity_is_told_from_a_gap():
    x = [-np.inf, None, -np.inf, None, None, np.inf, None]
    for name in NAMES:
        check(f"rolling_{name}", x, {"window": 3, "min_samples": 1})


def test_the_two_zeros_are_equal(isa):
    x = np.tile([0.0, -0.0, -0.0], 30)
    assert not np.signbit(ps.rolling_min(x, 12)[11:]).any()
    assert_array_equal(ps.rolling_argmax(x, 12)[11:], 0)
    assert_array_equal(ps.rolling_rank(x, None, method="min"), 1)


def test_a_rank_needs_its_own_row():
    with pytest.raises(ValueError, match="rolling_rank compares each row with its own window"):
        ps.rolling_rank([1, 2], 5, by=[1, 2], at=[2])
