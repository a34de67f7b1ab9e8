"""How often the robust intervals cover the truth, and how often their warnings are raised."""

import functools
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np

import pystats as ps

PAGE = Path(__file__).parent.parent / "docs" / "papers" / "robust.md"
SIZES = (5, 10, 20, 100)
INTERVALS = ("auto", "pivotal", "analytical", "percentile", "bca")
SCALES = ("auto", "sd_c4", "gmd", "adm", "qn", "sn", "rob_scale", "iqr_scaled", "mad_scaled")
LOCATIONS = ("rob_loc", "median")
SAMPLES, LONG_SAMPLES, SEEDS, CALLS = 2000, 400, 20, 10_000

DRAWS: dict[str, Callable[[np.random.Generator, tuple[int, ...]], np.ndarray]] = {
    "normal": lambda rng, shape: rng.normal(size=shape),
    "lognormal": lambda rng, shape: rng.lognormal(size=shape),
    "exponential": lambda rng, shape: rng.exponential(size=shape),
    "t, 3 degrees": lambda rng, shape: rng.standard_t(3, shape),
    "10% at 10 sigma": lambda rng, s: rng.normal(size=s) * np.where(rng.random(s) < 0.1, 10, 1),
}
OFF_NORMAL = list(DRAWS)[1:]
# The standard deviation of a sample approaches these too slowly.
TRUE_SD = {"lognormal": (np.e**2 - np.e) ** 0.5, "t, 3 degrees": 3**0.5}


def table(head: Iterable[str], rows: Iterable[list[str]]) -> str:
    head = list(head)
    return "\n".join("| " + " | ".join(row) + " |" for row in [head, ["---"] * len(head), *rows])


@functools.cache
def truth_of(data: str, method: str) -> float:
    """Return what a method estimates: on data that are not normal, each has its own value."""
    if data == "normal":
        return float(method not in LOCATIONS)
    if method == "sd_c4" and data in TRUE_SD:
        return TRUE_SD[data]
    return getattr(ps, method)(DRAWS[data](np.random.default_rng(1), (4_000_000,)))


def coverage(data: str, method: str, interval: str, n: int) -> float:
    """Average over seeds too, since all samples of one size get the same resamples from a seed."""
    estimate = ps.location_interval if method in LOCATIONS else ps.scale_interval
    x = DRAWS[data](np.random.default_rng(n), (n, SAMPLES if n <= 100 else LONG_SAMPLES))
    truth, parts = truth_of(data, method), np.split(x, SEEDS, axis=1)
    found = [estimate(part, method, interval=interval, seed=s) for s, part in enumerate(parts)]
    percent = 100 * np.mean([(f.lower <= truth) & (truth <= f.upper) for f in found])
    least = 93 if data == "normal" else 89 if n == 100 and method != "sd_c4" else 0
    if interval == "auto" and percent < least:
        raise SystemExit(f"{data}, n = {n}: {method} covers {percent}%, not {least}%")
    return percent


def cell(data: str, method: str, interval: str, sizes: Iterable[int]) -> str:
    return ", ".join(f"{coverage(data, method, interval, n):.0f}" for n in sizes)


def off_normal(interval: str, methods: Iterable[str], sizes: Iterable[int]) -> str:
    rows = ([f"`{m}`", *(cell(data, m, interval, sizes) for data in OFF_NORMAL)] for m in methods)
    return table(["method", *OFF_NORMAL], rows)


def efficiencies() -> Iterator[list[str]]:
    x = np.random.default_rng(0).normal(size=(200, SAMPLES))
    for breakdown in (0, 0.25, 0.5):
        found = ps.scale_robust(x, method="ensemble", breakdown=breakdown)
        yield [str(breakdown), f"{100 * np.log(ps.sd_c4(x)).var() / np.log(found).var():.0f}"]


def warned(call: Callable[[np.ndarray], object], inputs: Iterable[np.ndarray]) -> float:
    """Return the percent of calls that warn."""
    outcomes = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for x in inputs:
            caught.clear()
            call(x)
            outcomes.append(bool(caught))
    return 100 * float(np.mean(outcomes))


def alarms(call: Callable[[np.ndarray], object]) -> str:
    def row(n: int) -> list[str]:
        rng = np.random.default_rng(n)
        normal = rng.normal(size=(CALLS, n))
        false = warned(call, normal)
        if false > 0.2:
            raise SystemExit(f"n = {n}: {false}% of normal samples warn")
        batches = warned(call, (rng.normal(size=(n, 2000)) for _ in range(10))) / 10
        others = [
            (normal[:1000] + 10).round(),
            np.column_stack([normal[:1000, 1:], np.full(1000, 100)]),
            *(DRAWS[data](rng, (1000, n)) for data in OFF_NORMAL),
        ]
        rates = (f"{warned(call, x):.1f}" for x in others)
        return [str(n), f"{false:.2f}", f"{batches:.0f} of 10", *rates]

    head = ["n", "normal", "2,000 normal samples", "rounded to sigma", "one at 100 sigma"]
    return table([*head, *OFF_NORMAL], map(row, (4, 5, 10, 20, 100)))


def prescribed() -> Iterator[list[str]]:
    estimators: dict[str, tuple[Callable[[np.ndarray], np.ndarray], bool]] = {
        "`huber`, location": (lambda x: ps.huber(x).location, False),
        "`hodges_lehmann`": (lambda x: ps.hodges_lehmann(x).estimate, False),
        "`biweight_loc`": (ps.biweight_loc, False),
        "`sigma_clip`, mean": (lambda x: ps.sigma_clip(x).mean, False),
        "`huber`, scale": (lambda x: ps.huber(x).scale, True),
        "`biweight_scale`": (ps.biweight_scale, True),
    }
    rng = np.random.default_rng(0)
    x = rng.normal(size=(200, 20_000))
    spoiled = np.where(np.arange(1000)[:, None] < np.arange(600), 1e12, rng.normal(size=(1000, 1)))
    for name, (estimate, is_scale) in estimators.items():
        found = np.log(estimate(x)) if is_scale else estimate(x)
        best = np.log(x.std(0)) if is_scale else x.mean(0)
        survived = np.argmax(np.abs(estimate(spoiled)) > 1e6) - 1
        yield [name, f"{100 * best.var() / found.var():.0f}", f"{survived / 10:.1f}"]


def rank_intervals() -> Iterator[list[str]]:
    rng = np.random.default_rng(0)
    draws = DRAWS | {"normal, rounded to sigma": lambda rng, shape: rng.normal(size=shape).round()}
    for name, draw in draws.items():
        cells = []
        for two in (False, True):
            found = (
                ps.hodges_lehmann(
                    draw(rng, (n, 10_000)), draw(rng, (2 * n, 10_000)) if two else None
                )
                for n in (6, 20, 50, 200)
            )
            covered = (f"{100 * np.mean((it.lower <= 0) & (it.upper >= 0)):.0f}" for it in found)
            cells.append(", ".join(covered) if two or name not in OFF_NORMAL[:2] else "")
        yield [name, *cells]


def page() -> str:
    on_normal = (
        [f"`{method}`", *(cell("normal", method, kind, SIZES) for kind in INTERVALS)]
        for method in SCALES + LOCATIONS
    )
    return f"""# Robust intervals: the simulations

`ci/nox -s papers -- robust` writes this page, from seeded simulations.

## Coverage on normal data

The percent of 95% intervals that hold the true value, at n = 5, 10, 20 and 100. Each figure is from
{SAMPLES:,} samples and {SEEDS} seeds, so one near 95 has a standard error of 0.5.

{table(["method", *(f'`"{kind}"`' for kind in INTERVALS)], on_normal)}

## Coverage on other data

The true value is each method's own in the population. The default interval, at n = 10, 20, 100 and
2,000; the last is from {LONG_SAMPLES} samples, with a standard error of 1.1:

{off_normal("auto", SCALES[1:] + LOCATIONS, (10, 20, 100, 2000))}

The pivotal interval, at n = 100:

{off_normal("pivotal", ("sd_c4", "gmd", "qn", *LOCATIONS), [100])}

## Warnings

The percent of calls that warn: of {CALLS:,} on normal data, and of 1,000 on the others. The third
column counts calls that each hold 2,000 samples.

`scale_robust` warns if outliers drive it. Below 20 values it is the ensemble, which often resists
an outlier, and then has no cause to warn.

{alarms(ps.scale_robust)}

`scale_interval` with `"sd_c4"` warns of heavy tails, and of an interval without width, which
rounding can cause.

{alarms(functools.partial(ps.scale_interval, method="sd_c4"))}

## The ensemble's efficiency

In percent, against `sd_c4`, on {SAMPLES:,} normal samples of 200 values.

{table(["`breakdown`", "efficiency"], efficiencies())}

## The prescribed methods

Efficiency is in percent, against the mean or the standard deviation, on 20,000 normal samples of
200 values. Breakdown is the largest percentage of 1,000 values that can be moved far to one side
before the estimate follows them.

{table(["estimator", "efficiency", "breakdown"], prescribed())}

The percent of 95% intervals of `hodges_lehmann` that hold the true value, at n = 6, 20, 50 and 200,
from 10,000 samples each. One sample is taken only where the data are symmetric.

{table(["data", "one sample", "two samples, of n and 2 n"], rank_intervals())}
"""


def run() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ps.StatisticsWarning)  # They are counted where they matter.
        PAGE.write_text(page(), encoding="utf-8")
    print(f"Wrote {PAGE}.")
