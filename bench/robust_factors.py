"""Simulate the finite-sample factors that no paper gives, and write them as a C header.

Run it as ``python bench/robust_factors.py``; it takes a few minutes. On normal data, an estimate
over the sample's std is independent of that std, whose mean is known. Averaging the ratio therefore
removes much of the noise.
"""

import argparse
import math
from functools import partial
from pathlib import Path

import numpy as np

import pystats as ps

HEADER = Path(__file__).parent.parent / "libkernels/src/stats/robust/simulated_factors.h"
LISTED = range(2, 21)
FITTED = [first + step for first in (21, 29, 45, 93) for step in range(4)]
BLOCK = 2_000_000

# Each estimator, and whether it is told the true center.
ESTIMATORS = {
    "ADM": (ps.adm, False),
    "IQR_SCALED": (ps.iqr_scaled, False),
    "MAD_SCALED": (ps.mad_scaled, False),
    "MAD_SCALED_CENTERED": (partial(ps.mad_scaled, center=0), True),
    "ROB_SCALE": (ps.rob_scale, False),
    "ROB_SCALE_CENTERED": (partial(ps.rob_scale, loc=0), True),
}


def mean_root(df: int) -> float:
    """Return the mean of the root of a chi-square variable."""
    return math.sqrt(2) * math.exp(math.lgamma((df + 1) / 2) - math.lgamma(df / 2))


def block_means(pool: np.ndarray, n: int) -> list[float]:
    """Return each estimator's mean on the pool, cut into samples of n."""
    samples = pool[: len(pool) // n * n].reshape(n, -1)
    squares = np.einsum("ij,ij->j", samples, samples)
    about_mean = squares - samples.sum(axis=0) ** 2 / n
    units = {
        True: np.sqrt(squares) / mean_root(n),
        False: np.sqrt(about_mean if n > 2 else np.diff(samples, axis=0)[0] ** 2 / 2)
        / mean_root(n - 1),
    }
    return [np.mean(estimate(samples) / units[known]) for estimate, known in ESTIMATORS.values()]


def curve(factors: dict[int, float], remainder: int) -> np.ndarray:
    """Fit 1 + a / n + b / n^2 on the larger sizes that have this remainder by 4."""
    sizes = np.array([n for n in factors if n > 16 and n % 4 == remainder], float)
    excess = [factors[int(n)] - 1 for n in sizes]
    return np.linalg.lstsq(np.c_[1 / sizes, 1 / sizes**2], excess)[0]


def definition(name: str, factors: dict[int, float]) -> str:
    listed = [f"{factors[n]:.4f}," for n in LISTED]
    lines = ["    " + " ".join(listed[i : i + 10]) for i in range(0, len(listed), 10)]
    curves = ", ".join("{{{:.3f}, {:.2f}}}".format(*curve(factors, r)) for r in range(4))
    return "\n".join(
        [
            f"static const double {name}_LISTED[] = {{",
            *lines,
            "};",
            f"static const factors {name} = {{{name}_LISTED, {len(listed)},",
            f"    {{{curves}}}}};",
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--blocks", type=int, default=50, help=f"of {BLOCK:,} normal values")
    blocks = parser.parse_args().blocks
    rng = np.random.default_rng(0)
    sizes = [*LISTED, *FITTED]
    pools = (rng.normal(size=BLOCK) for _ in range(blocks))
    found = 1 / np.array([[block_means(pool, n) for n in sizes] for pool in pools])
    error = found.std(axis=0, ddof=1).max() / math.sqrt(blocks)
    parts = [
        f"/* Written by bench/robust_factors.py, from {blocks * BLOCK:,} normal values for each "
        f"size.\n * No factor's standard error is above {error:.5f}. */\n/* clang-format off */",
        *(
            definition(name, dict(zip(sizes, factors, strict=True)))
            for name, factors in zip(ESTIMATORS, found.mean(axis=0).T, strict=True)
        ),
    ]
    HEADER.write_text("\n\n".join(parts) + "\n/* clang-format on */\n", encoding="utf-8")


if __name__ == "__main__":
    main()
