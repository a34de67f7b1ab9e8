"""Install each given wheel, sdist or URL in a clean environment, and run all four jobs.

With --installed, run them on the package that this Python has, as cibuildwheel needs.
"""

import subprocess
import sys
import tempfile
import venv

BARE = """
import importlib, sys, time
import numpy as np
start = time.perf_counter()
import pystats as ps
print(f"import pystats took {1000 * (time.perf_counter() - start):.0f} ms")

assert ps.rolling_var([1e12, 1, 2, 3], 3)[-1] == 1
assert ps.qn([1, 2, 4, 8], constant=1, finite_correction=False) == 3
assert abs(ps.rmst([1, 2, 3, 4], [1, 1, 1, 1]).estimate - 2.5) < 1e-12
assert 0.02 < ps.subsample(np.random.default_rng(0).normal(size=1000)).se < 0.05

for extra, use in [
    ("polars", lambda: importlib.import_module("polars_pystats")),
    ("dask", lambda: importlib.import_module("pystats.dask")),
    ("plot", ps.kaplan_meier([1, 2], [1, 1]).plot),
]:
    try:
        use()
    except ImportError as error:
        assert f"pystats-kernels[{extra}]" in str(error), error
    else:
        sys.exit(f"{extra} was found in a clean environment")
"""

WITH_POLARS = """
import polars as pl, polars_pystats
assert pl.DataFrame({"x": [1, 2, 3]}).select(pl.col("x").stats.var()).item() == 1
"""


def try_install(source: str) -> None:
    print(source, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = [f"{folder}/bin/python", "-I"]
        # A build folder at a fixed place within the source lets a compiler cache recognise it.
        pip = [*python, "-m", "pip", "install", "-qq", "--config-settings=build-dir=build/wheel"]
        for wanted, script in [(source, BARE), ("polars", WITH_POLARS)]:
            subprocess.run([*pip, wanted], cwd=folder, check=True)
            subprocess.run([*python, "-c", script], cwd=folder, check=True)


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        if argument == "--installed":
            subprocess.run([sys.executable, "-I", "-c", BARE], check=True)
        else:
            try_install(argument)
