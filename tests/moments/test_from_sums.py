"""States made from sums that were computed elsewhere."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from reference import moments as plain


def from_rows(x, order, weights=None):
    weight = plain.total_weight(x, weights)
    sums = [float(weight * plain.central(x, k, weights)) for k in range(order + 1)]
    return ps.Moments.from_sums(len(x), float(weight), float(plain.mean(x, weights)), sums)


@pytest.mark.parametrize("scale", [1e-8, 1, 1e8])
@pytest.mark.parametrize("order", [1, 2, 3, 4, 9, 32])
def test_a_state_comes_back_from_its_own_sums(order, scale):
    rng = np.random.default_rng(order)
    state = ps.Moments(scale * rng.normal(3, size=50), order, weights=rng.random(50))
    again = ps.Moments.from_sums(state.count, state.weight, state.mean, state.centered_sums)
    for made in (again, ps.Moments.from_bytes(again.to_bytes())):
        assert (made.count, made.weight, made.order) == (50, state.weight, order)
        assert made.mean == state.mean
        assert_array_equal(made.centered_sums, state.centered_sums)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("order", [1, 2, 5])
def test_it_joins_and_gives_up_rows_as_any_state(order, weighted):
    rng = np.random.default_rng(0)
    x, weights = rng.lognormal(size=300), rng.random(300) if weighted else np.ones(300)
    x[0] = 40
    state = from_rows(x[:200], order, weights[:200])
    state += ps.Moments(x[200:], order, weights=weights[200:])
    state.remove(x[0], weights[0])
    wanted = ps.Moments(x[1:], order, weights=weights[1:])
    assert_allclose(state.mean, wanted.mean, rtol=1e-13)
    assert_allclose(state.centered_sums, wanted.centered_sums, rtol=1e-9)


@pytest.mark.parametrize("x", [[], [7], [7, 7, 7], [1, np.inf], [1, np.nan], [2**53, 2**53 + 2]])
def test_degenerate_states_come_back(x):
    state = ps.Moments(np.array(x, float))
    again = ps.Moments.from_sums(state.count, state.weight, state.mean, state.centered_sums)
    assert_array_equal([again.mean, again.var()], [state.mean, state.var()])
    assert_allclose((again + ps.Moments([1, 2])).var(), ps.var([*x, 1.0, 2.0]), rtol=1e-14)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((-1, 3, 2, [3, 0, 2]), "count is -1"),
        ((2.5, 3, 2, [3, 0, 2]), "count is 2.5"),
        ((3, -3, 2, [3, 0, 2]), "weight is -3"),
        ((0, 3, 2, [3, 0, 2]), "weight is 3 for 0 rows"),
        ((3, 3, 2, [2, 0, 2]), "starts with 2, but weight is 3"),
        ((3, 3, 2, [3, 2, 2]), "add up to 0"),
        ((3, 3, 2, [3, 0, -2]), "power is even"),
        ((3, 3, 2, [3, 0, None]), "not finite"),
        ((1, 1, 2, [1, 0, 2]), "no spread"),
        ((3, 3, 2, [3, 0, 2, 0, 1]), "too small"),
        ((3, 3, 2, [3, 0, 2, 9, 2]), "too small"),
        ((3, 3, 2, [3]), "has shape"),
        ((3, 3, 2, [3] + [0] * 33), "has shape"),
        ((3, 3, "2", [3, 0, 2]), "mean is str"),
    ],
)
def test_impossible_sums_are_refused(arguments, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ps.Moments.from_sums(*arguments)
