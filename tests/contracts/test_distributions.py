"""The distribution functions of libkernels equal scipy's, far into the tails.

The library does not export them, so their source is compiled on its own.
"""

import ctypes
import os
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

LIBRARY = Path(__file__).parents[2] / "libkernels"
TAILS = np.concatenate([10.0 ** -np.arange(1, 301, 7), np.linspace(0.02, 0.98, 25), [1 - 1e-9]])
DEGREES = [0.3, 1, 2, 2.5, 7, 19.37, 20, 29.5, 31, 135, 999, 1e4, 1e5]


@pytest.fixture(scope="module")
def c(tmp_path_factory):
    built = tmp_path_factory.mktemp("distributions") / "distributions.so"
    flags = ["-std=c11", "-O2", "-ffp-contract=off", "-shared", "-fPIC"]
    folders = [f"-I{LIBRARY / 'include'}", f"-I{LIBRARY / 'src'}"]
    source = LIBRARY / "src" / "core" / "distributions.c"
    compiler = shlex.split(os.environ.get("CC", "cc"))
    subprocess.run([*compiler, *flags, *folders, source, "-lm", "-o", built], check=True)
    library = ctypes.CDLL(str(built))

    def call(name, *arguments):
        function = getattr(library, f"lk_{name}")
        function.restype, function.argtypes = ctypes.c_double, [ctypes.c_double] * len(arguments)
        with np.errstate(all="ignore"):
            return np.vectorize(function)(*arguments)

    return call


def test_the_normal(c):
    x = np.linspace(-37, 37, 741)
    # scipy rounds x / sqrt(2), which the tail magnifies by x^2.
    assert_allclose(c("normal_sf", x), stats.norm.sf(x), rtol=5e-13)
    assert_allclose(c("normal_cdf", x), stats.norm.cdf(x), rtol=5e-13)
    p = np.append(TAILS, [1e-305, 1e-320, 0.5 + 1e-12])
    assert_allclose(c("normal_quantile", p), stats.norm.ppf(p), rtol=1e-14, atol=1e-300)


@pytest.mark.parametrize("df", [*DEGREES, 1e7, 1e12])
def test_t(c, df):
    x = np.concatenate([10.0 ** np.arange(-8, 150, 1.7), np.linspace(0.1, 37, 90)])
    law = stats.cauchy() if df == 1 else stats.t(df)  # scipy's t(1) has only 8 digits near 0.
    assert_allclose(c("t_sf", x, df), law.sf(x), rtol=1e-12, atol=1e-300)
    assert_allclose(c("t_sf", -x, df), law.cdf(x), rtol=1e-12)
    # scipy's quantile gives up far out, so its tail checks ours.
    points = c("t_quantile", TAILS, df)
    reached = abs(points) < 1e150
    assert reached.sum() > 30
    assert_allclose(law.cdf(points[reached]), TAILS[reached], rtol=1e-12)


@pytest.mark.parametrize("df", DEGREES)
def test_chi_square(c, df):
    x = np.concatenate([stats.chi2.isf(TAILS, df), stats.chi2.ppf(TAILS, df)])
    x = x[x > 1e-300]
    # scipy takes the exponential of terms of size df log x, with their rounding.
    rtol = 1e-12 + 1e-14 * df
    assert_allclose(c("chi2_sf", x, df), stats.chi2.sf(x, df), rtol=rtol)
    assert_allclose(c("chi2_isf", TAILS, df), stats.chi2.isf(TAILS, df), rtol=1e-12)
    assert_allclose(
        c("chi2_quantile", TAILS, df), stats.chi2.ppf(TAILS, df), rtol=1e-12, atol=1e-300
    )


@pytest.mark.parametrize("df", [1.9e7, 2.1e7, 1e10])
def test_chi_square_on_either_side_of_its_expansion(c, df):
    x = df + np.sqrt(2 * df) * np.array([-4, -1, 0, 0.3, 2, 4, 12, 30])
    assert_allclose(c("chi2_sf", x, df), stats.chi2.sf(x, df), rtol=1e-7)
    assert_allclose(c("chi2_sf", x, df)[:6], stats.chi2.sf(x[:6], df), rtol=1e-10)


def test_the_ratio_of_gammas(c):
    a = np.array([0.5, 1, 4.5, 14.9, 15, 40, 150])
    wanted = special.gamma(a + 0.5) / special.gamma(a) / np.sqrt(a)
    assert_allclose(c("gamma_half_ratio", a), wanted, rtol=1e-13)


def test_the_ends_and_what_lies_beyond(c):
    inf, nan = np.inf, np.nan
    assert_allclose(c("normal_quantile", [0, 1, -0.1, 1.1, nan]), [-inf, inf, nan, nan, nan])
    assert_allclose(c("t_sf", [-inf, 0, inf, nan, 1], [3, 3, 3, 3, 0]), [1, 0.5, 0, nan, nan])
    assert_allclose(c("t_quantile", [0, 0.5, 1, 0.1], [3, 3, 3, -1]), [-inf, 0, inf, nan])
    assert_allclose(c("t_sf", [2, 1e200], [inf, 1]), [stats.norm.sf(2), 1e-200 / np.pi], rtol=1e-13)
    assert_allclose(c("chi2_sf", [-1, 0, inf, nan, 1], [3, 3, 3, 3, 0]), [1, 1, 0, nan, nan])
    assert_allclose(c("chi2_isf", [0, 1, 2], 3), [inf, 0, nan])
