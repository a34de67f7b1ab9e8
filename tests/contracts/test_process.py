"""Living in a process: threads, fork, Ctrl-C, memory, and requests that are far too large."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import pystats as ps
from support.calls import NAMES, call, columns, numbers


def run(script, **variables):
    """Run a script in a fresh interpreter, and return what it prints."""
    command = [sys.executable, "-c", f"import numpy as np, pystats as ps\n{script}"]
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        timeout=120,
        cwd=Path(__file__).parents[1],
        env=os.environ | variables,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def threads():
    yield ps.set_threads
    ps.set_threads(0)


@pytest.mark.parametrize("name", NAMES)
def test_the_bits_do_not_depend_on_the_thread_count(name, threads):
    slow = (
        name.startswith("rolling_") and getattr(ps, name).__code__.co_filename.endswith("robust.py")
    ) or "interval" in name
    data = columns(30_000 if slow else 500_000)
    data["x"] += np.random.default_rng(0).random(len(data["x"]))
    found = []
    for count in (1, 3):
        threads(count)
        found.append(numbers(call(name, data, optional=False)))
    assert_array_equal(*found)


def test_many_python_threads():
    data, shared = columns(300), ps.Moments()
    wanted = [numbers(call(name, data)) for name in NAMES]

    def work(index):
        shared.add(data["x"])
        with pytest.raises(ValueError, match=f"window is {-index};"):
            ps.rolling_var(data["x"], -index)
        assert_array_equal(
            numbers(call(NAMES[index % len(NAMES)], data)), wanted[index % len(NAMES)]
        )

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(work, range(4 * len(NAMES))))
    assert shared.count == 4 * len(NAMES) * 300


def test_threads_work_after_fork():
    run("""
import multiprocessing
ps.set_threads(2)
x = np.random.default_rng(0).normal(size=1_000_000)
def work(_):
    return ps.qn(x), ps.rolling_var(x, 9)[-1]
wanted = work(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map(work, range(2)) == [wanted, wanted]
""")


def test_variables_choose_the_instruction_set():
    assert run("print(ps.isa())", LK_ISA="scalar") == "scalar\n"
    assert "which this machine cannot run" in run("", LK_ISA="mmx")


LONG_CALLS = {
    "bootstrap": "ps.scale_interval(x[:200_000], 'qn', interval='percentile', n_boot=100_000)",
    "permutation": "ps.rmst_test(abs(x[:50_000]), x[:50_000] > -1, x[-50_000:] > 0, "
    "method='permutation', n_resamples=10**7)",
    "batch": "ps.qn(np.broadcast_to(x, (100_000, len(x))), axis=1)",
    "windows": "ps.rolling_qn(x, 100_000)",
    "high order": "ps.rolling_moment(np.tile(x, 10), 1000, 32)",
}


@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_stops_a_long_call_within_a_second(name):
    # Processor time, so that a busy machine cannot fail this.
    waited = run(f"""
import signal, time
x = np.random.default_rng(0).normal(size=1_000_000)
ps.set_threads(1)
signal.signal(signal.SIGPROF, signal.default_int_handler)
start = time.process_time()
signal.setitimer(signal.ITIMER_PROF, 0.3)
try:
    {LONG_CALLS[name]}
except KeyboardInterrupt:
    print(time.process_time() - start - 0.3)
assert ps.mean([1, 3]) == 2
""")
    assert float(waited) < 1


PLUGIN_CALL = """
import os, signal, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts without it.
import polars as pl, polars_pystats
frame = pl.DataFrame({{"x": np.random.default_rng(0).normal(size=19)}})
query = frame.lazy().select(pl.col("x").stats.scale_robust(n_boot={resamples}))
{setup}
def press():
    global pressed
    while time.process_time() < start + 0.2:
        time.sleep(0.01)
    pressed = time.process_time()
    os.kill(os.getpid(), signal.SIGINT)
start = time.process_time()
threading.Thread(target=press).start()
try:
    try:
        print(len(query.collect()))
    except (pl.exceptions.ComputeError, KeyboardInterrupt):  # Polars' own, if it notices first.
        time.sleep(5)  # Python raises its own at the first chance.
except KeyboardInterrupt:
    print(time.process_time() - pressed)
assert frame.select(pl.col("x").head(9).stats.scale_robust()).height == 1
"""


ASYNCIO = "import asyncio; asyncio.run(asyncio.sleep(0))"  # It takes SIGINT back from Polars.
EARLIER_CALL = "frame.select(pl.col('x').stats.mean())\n"


@pytest.mark.parametrize("setup", ["", ASYNCIO, EARLIER_CALL + ASYNCIO])
def test_ctrl_c_stops_the_polars_plugin_within_a_second(setup):
    assert float(run(PLUGIN_CALL.format(resamples=10**7, setup=setup))) < 1


def test_ctrl_c_in_an_eager_polars_call_lets_the_caller_clean_up():
    printed = run(
        f"""
import os, signal, threading, time
signal.signal(signal.SIGINT, signal.default_int_handler)
import polars as pl, polars_pystats
frame = pl.DataFrame({{"x": np.random.default_rng(0).normal(size=100_000)}})
query = pl.col("x").stats.rolling_qn(None)
{ASYNCIO}
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    try:
        frame.select(query)
    except pl.exceptions.ComputeError:
        print("cleaned")
        time.sleep(5)
except KeyboardInterrupt:
    print("stopped")
"""
    )
    assert printed.split() == ["cleaned", "stopped"]


@pytest.mark.skipif(sys.platform != "linux", reason="the library path is Linux's")
def test_another_libkernels_on_the_library_path_is_not_loaded(tmp_path, monkeypatch):
    (tmp_path / "libkernels.so").write_text("Not a library, so that loading it fails.")
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path), prepend=":")
    assert run("import polars_pystats; print(ps.mean([1, 3]))").strip() == "2.0"


def test_the_polars_plugin_leaves_a_handler_of_the_program_alone():
    setup = "signal.signal(signal.SIGINT, lambda *_: None)"
    assert run(PLUGIN_CALL.format(resamples=10**6, setup=setup)).strip() == "1"


def test_past_a_limit_the_refusal_needs_no_memory():
    printed = run(
        """
import resource
from support.calls import NAMES, call, columns
data = columns(50)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**28, used + 2**28))
for name in NAMES:
    if name.startswith("rolling_") or name == "hampel":
        call(name, data, window=2**60, min_samples=1)
        call(name, data, optional=False, window=2**62, min_samples=1)
for too_large in [
    lambda: ps.moment(data["x"], 10**9),
    lambda: ps.Comoments(np.ones((2, 30_000))),
    lambda: ps.scale_robust(data["x"][:9], n_boot=10**12),
    lambda: call("rmst_test", data, method="permutation", n_resamples=10**12),
    lambda: ps.subsample([1, 2, 3], coords=[[0, 0], [1, 1], [10**6, 10**6]]),
    lambda: ps.set_threads(10**9),
    lambda: ps.rolling_ols(data["x"], np.ones((50, 33)), 40),
    lambda: ps.Comoments(np.ones((2, 3001)), pairwise=True),
    lambda: ps.Stream(ps.rolling_cov_matrix, 3).update(np.ones((2, 30_000))),
    lambda: ps.Stream(ps.rolling_moment, 3, 10**9),
]:
    try:
        too_large()
    except ValueError as error:
        print(error)
try:
    ps.qn(np.broadcast_to(1.0, 10**10))
except MemoryError:
    print("no memory; and no crash")
""",
        OPENBLAS_NUM_THREADS="1",
        POLARS_MAX_THREADS="1",
        LK_THREADS="1",
    )
    assert [";" in line for line in printed.splitlines()] == [True] * 11, printed


def test_a_stream_that_runs_out_of_memory_is_as_it_was():
    printed = run(
        """
import resource
x, labels = np.ones(2**21), np.arange(2**21)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**28, used + 2**28))
stream = ps.Stream(ps.rolling_mean, 2**60, min_samples=1)
stream.update([1, 2], group=0)
before = stream.to_bytes()
try:
    stream.update(x, group=labels)
except MemoryError:
    print(stream.to_bytes() == before, stream.update(6, group=0))
""",
        OPENBLAS_NUM_THREADS="1",
        LK_THREADS="1",
    )
    assert printed.split() == ["True", "3.0"]


@pytest.mark.parametrize("frontend", ["numpy", "pyarrow", "polars", "c"])
def test_calls_do_not_grow_memory(frontend):
    """bench/endurance.py does the same for a million calls."""
    grown = run(f"from support import leaks; print(leaks.bytes_grown({frontend!r}, 6000))")
    assert int(grown) < 6000 * 16
