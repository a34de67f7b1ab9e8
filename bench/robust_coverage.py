"""Simulate how often each 95% interval covers the truth, and how efficient the ensemble is.

Run it as ``python bench/robust_coverage.py``. It prints the tables of docs/robust.md.
"""

import argparse
from collections.abc import Callable, Iterable

import numpy as np

import pystats as ps

SIZES = (5, 10, 20, 100)
INTERVALS = ("pivotal", "analytical", "percentile", "bca")
SCALES = ("auto", "sd_c4", "gmd", "adm", "qn", "sn", "rob_scale", "iqr_scaled", "mad_scaled")
LOCATIONS = ("rob_loc", "median")
SEEDS = 100

Draw = Callable[[np.random.Generator, tuple[int, int]], np.ndarray]


def normal(rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
    return rng.normal(size=shape)


def heavy(rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
    return rng.standard_t(3, shape)


def truth_of(draw: Draw, method: str) -> float:
    """Return what a method estimates: on data that are not normal, each scale has its own."""
    if method in LOCATIONS or draw is normal:
        return float(method not in LOCATIONS)
    if method == "sd_c4":
        return 3**0.5  # A sample's std approaches it too slowly.
    return ps.scale_robust(draw(np.random.default_rng(1), (4_000_000, 1))[:, 0], method=method)


def coverage(draw: Draw, method: str, interval: str, n: int, samples: int, truth: float) -> float:
    """Average over seeds too, since all samples of one size get the same resamples from a seed."""
    estimate = ps.location_interval if method in LOCATIONS else ps.scale_interval
    blocks = np.array_split(draw(np.random.default_rng(n), (n, samples)), SEEDS, axis=1)
    found = [estimate(x, method, interval=interval, seed=seed) for seed, x in enumerate(blocks)]
    return float(np.mean(np.concatenate([(f.lower <= truth) & (truth <= f.upper) for f in found])))


def table(draw: Draw, methods: Iterable[str], intervals: Iterable[str], samples: int) -> None:
    print(f"\n| method | {' | '.join(intervals)} |")
    print("| --- |" + " --- |" * len(list(intervals)))
    for method in methods:
        truth = truth_of(draw, method)
        cells = (
            ", ".join(f"{100 * coverage(draw, method, kind, n, samples, truth):.0f}" for n in SIZES)
            for kind in intervals
        )
        print(f"| `{method}` | {' | '.join(cells)} |", flush=True)


def every_size(samples: int) -> None:
    """Print the range of the default intervals' coverage over many sizes."""
    sizes = [*range(2, 41), 64, 65, 100, 200, 201, 400]
    for method in (*SCALES, *LOCATIONS):
        truth = truth_of(normal, method)
        found = [coverage(normal, method, "pivotal", n, samples, truth) for n in sizes]
        print(f"{method}: {min(found):.1%} to {max(found):.1%}", flush=True)


def efficiency(samples: int) -> None:
    x = normal(np.random.default_rng(0), (200, samples))
    for breakdown in (0, 0.25, 0.5):
        found = ps.scale_robust(x, method="ensemble", breakdown=breakdown)
        ratio = np.log(ps.sd_c4(x)).var() / np.log(found).var()
        print(f"ensemble, breakdown {breakdown}: efficiency {ratio:.2f} at n = 200", flush=True)


PARTS = {
    "normal": lambda samples: table(normal, SCALES + LOCATIONS, INTERVALS, samples),
    "heavy": lambda samples: table(heavy, ("sd_c4", "gmd", "qn", *LOCATIONS), INTERVALS, samples),
    "sizes": every_size,
    "efficiency": efficiency,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--samples", type=int, default=10_000, help="for each figure")
    options = parser.parse_args()
    for part in options.parts or PARTS:
        PARTS[part](options.samples)
