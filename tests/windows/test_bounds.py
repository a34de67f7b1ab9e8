"""Which rows a time window holds when times are rounded, tied, or asked for at a few places."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import pystats as ps
from frontends import everywhere

STEPS = np.arange(3000)
TENTHS = {
    "read from text": STEPS / 10,
    "multiplied": STEPS * 0.1,
    "from an origin": 1234.5 + STEPS * 0.1,
    "since 1970": (17_000_000_000 + STEPS) / 10,
    "through 0": (STEPS - 1500) / 10,
}


def counts(window, **options):
    ones = np.ones(len(options.get("by", options.get("deltas"))))
    return ps.rolling_sum(ones, window, min_samples=0, **options)


@pytest.mark.parametrize("closed", ["right", "left", "both", "none"])
@pytest.mark.parametrize("times", TENTHS)
def test_times_in_tenths_have_the_windows_of_whole_numbers(isa, times, closed):
    for window, ahead in [(1, 0), (3, 0), (10, 0), (7, 2), (3, 3), (3, -4), (1237, 0)]:
        found = counts(window / 10, by=TENTHS[times], lookahead=ahead / 10, closed=closed)
        assert_array_equal(found, counts(window, by=STEPS, lookahead=ahead, closed=closed))
    centered = {"center": True, "closed": closed}
    assert_array_equal(counts(0.6, by=TENTHS[times], **centered), counts(6, by=STEPS, **centered))


@pytest.mark.parametrize("window", [3, 70, None])
def test_steps_in_tenths_add_up_to_the_times_asked_for(window):
    steps = np.random.default_rng(0).integers(1, 4, 3000)
    at = np.arange(0, 6000, 7)
    for chosen in (False, True):
        found = counts(window and window / 10, deltas=steps / 10, at=at / 10 if chosen else None)
        assert_array_equal(found, counts(window, deltas=steps, at=at if chosen else None))


def test_tenths_in_every_frontend():
    for label, fields in everywhere("rolling_count", x=[1] * 9, window=0.3, by=STEPS[:9] / 10):
        assert fields[""] == [1, 2, 3, 3, 3, 3, 3, 3, 3], label


@pytest.mark.parametrize(
    ("origin", "unit"), [(1.7e9, 1e-6), (2.0**52, 1), (2.0**50, 1), (0, 1e-300), (1, 1e-14)]
)
def test_times_that_really_differ_stay_apart(origin, unit):
    for window in (1, 3, 1000):
        found = counts(window * unit, by=origin + STEPS * unit)
        assert_array_equal(found, np.minimum(STEPS + 1, window))


def test_a_row_never_sees_the_next_double():
    assert_array_equal(counts(5, by=[1, np.nextafter(1, 2)]), [1, 2])


@pytest.mark.parametrize("name", ["rolling_qn", "rolling_median", "rolling_rob_loc"])
def test_tied_rows_get_the_result_of_their_time(name):
    rng = np.random.default_rng(1)
    x, day = rng.normal(size=3000), np.sort(rng.integers(0, 40, 3000))
    once = getattr(ps, name)(x, 3, by=day, at=np.arange(40))
    assert_array_equal(getattr(ps, name)(x, 3, by=day), once[day])


@pytest.mark.parametrize("name", ["rolling_sum", "rolling_median", "rolling_max"])
@pytest.mark.parametrize("shuffled", [False, True])
def test_a_few_chosen_times_give_the_windows_of_those_rows(name, shuffled):
    rng = np.random.default_rng(2)
    x = rng.integers(0, 1000, 100_000)
    times = rng.permutation(100_000) if shuffled else np.arange(100_000)
    rows = rng.integers(0, 100_000, 60)
    found = getattr(ps, name)(x, 300, by=times, at=times[rows])
    assert_array_equal(found, getattr(ps, name)(x, 300, by=times)[rows])
