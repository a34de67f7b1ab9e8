"""Python threads that share plans, states and tables.

It needs only NumPy and pytest, so that `ci/nox -s free_threaded` can run it without the GIL.
"""

import subprocess
import sys
import sysconfig
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import pystats as ps

THREADS = 4
X = np.random.default_rng(0).normal(size=50)


def together(work):
    """Start `work(number)` in all threads at once, and return their results."""
    barrier = threading.Barrier(THREADS)

    def start(number):
        barrier.wait()
        return work(number)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(start, range(THREADS)))


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="it always has a GIL")
def test_importing_leaves_the_gil_off():
    script = "import sys, pystats; print(sys._is_gil_enabled())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


@pytest.mark.parametrize("form", [np.array, list])
def test_threads_that_replace_each_other_s_plans(form):
    # More windows than there is room for plans, so that plans are freed while others run.
    windows, x = range(2, 400), form(X)
    wanted = {window: ps.rolling_var(x, window, min_samples=2) for window in windows}

    def work(number):
        for window in np.random.default_rng(number).choice(windows, 2000).tolist():
            assert np.array_equal(ps.rolling_var(x, window, min_samples=2), wanted[window], True)

    together(work)


def test_a_shared_state_loses_no_row():
    shared = ps.Moments()

    def work(number):
        for _ in range(300):
            shared.add([number])
            assert 0 <= shared.mean < THREADS

    together(work)
    assert shared.count == 300 * THREADS
    assert shared.mean == pytest.approx((THREADS - 1) / 2)


def test_a_shared_table_and_each_thread_s_own_callback():
    table, alone = (ps.kaplan_meier(abs(X), X > -1) for _ in range(2))

    def work(number, table=table):
        integrals = [table.km_integral(lambda t: t + number).estimate for _ in range(50)]
        return [*table.survival, *integrals]

    assert_array_equal(together(work), [work(number, alone) for number in range(THREADS)])


def test_errors_and_warnings_reach_the_thread_that_caused_them():
    tied = np.array([1.0] * 9 + [2.0])

    def work(number):
        for _ in range(200):
            with pytest.raises(ValueError, match=f"window is {-1 - number};"):
                ps.rolling_var(X, -1 - number)
            if number % 2:
                with pytest.raises(ps.StatisticsWarning):
                    ps.scale_robust(tied, method="qn")
            else:
                assert ps.scale_robust(X, method="qn") == ps.qn(X)

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        together(work)
