"""The simulations of Mai Zhou's paper on Kaplan-Meier variances and tests of restricted means."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import numpy as np
import scipy.integrate
import scipy.stats
from tqdm import tqdm

import pystats as ps

PAGE = Path(__file__).parent.parent / "docs" / "papers" / "survival.md"
RUNS, BATCH = 50_000, 10_000
PUBLISHED_RUNS = 5000
NOTABLE = 3  # Standard errors of a difference.

Trials = tuple[np.ndarray, np.ndarray, np.ndarray]


@dataclass
class Cell:
    """A published percentage, and what to count in a batch of trials for ours."""

    column: str
    published: float
    counted: Callable[[Trials], np.ndarray]
    hits: float = 0

    @property
    def ours(self) -> float:
        return 100 * self.hits / RUNS

    def error(self, runs: int) -> float:
        return np.sqrt(self.ours * (100 - self.ours) / runs)

    @property
    def distance(self) -> float:
        return (self.ours - self.published) / np.hypot(self.error(RUNS), self.error(PUBLISHED_RUNS))

    def __str__(self) -> str:
        text = f"{self.ours:.2f} ± {self.error(RUNS):.2f} ({self.published:.2f})"
        return f"**{text}**" if abs(self.distance) > NOTABLE else text


@dataclass
class Design:
    """A row of a table. Its cells are counted on the same trials."""

    name: str
    draw: Callable[[np.random.Generator], Trials]
    cells: list[Cell]


def observe(life: np.ndarray, censoring: np.ndarray, arm: np.ndarray) -> Trials:
    return np.minimum(life, censoring), life <= censoring, arm


def closed(design: Design) -> Design:
    """Keep the cells of empirical likelihood, and count each arm's last time as an event."""

    def draw(rng: np.random.Generator) -> Trials:
        time, event, arm = design.draw(rng)
        last = [time[:, arm == label].max(axis=1, keepdims=True) for label in (0, 1)]
        return time, event | (time == np.where(arm == 0, *last)), arm

    return Design(design.name, draw, [replace(c) for c in design.cells if c.column[:2] == "EL"])


def weibull_rmst(shape: float, tau: float) -> float:
    return scipy.integrate.quad(scipy.stats.weibull_min(shape, scale=12.7).sf, 0, tau)[0]


def rmst_design(
    sizes: tuple[int, int], tau: float, shape: float, tests: list[tuple], published: list[float]
) -> Design:
    """Test the true difference, when the first arm's lifetimes have this Weibull shape."""
    arm = np.repeat([0, 1], sizes)
    null = weibull_rmst(0.9, tau) - weibull_rmst(shape, tau)

    def draw(rng: np.random.Generator) -> Trials:
        life = 12.7 * rng.weibull(np.where(arm == 0, shape, 0.9), (BATCH, len(arm)))
        return observe(life, rng.uniform(0, 12.5, life.shape), arm)

    def rejects(method: str, calibration: str, size: float, trials: Trials) -> np.ndarray:
        options = {"method": method, "calibration": calibration, "null": null, "level": None}
        return ps.rmst_test(*trials, tau, extend=True, axis=1, **options).pvalue < size

    words = {"el": "EL", "wald": "Wald", "welch": "Welch", "t": "t"}
    cells = []
    for (method, calibration, size), figure in zip(tests, published, strict=True):
        law = words.get(calibration, "chi-square" if method == "el" else "normal")
        column = f"{words[method]}, {law}, at {size:.0%}"
        cells.append(Cell(column, figure, partial(rejects, method, calibration, size)))
    return Design(f"n = {sizes[0]}, {sizes[1]}; tau = {tau}", draw, cells)


def draw_scaled(scale: float, rng: np.random.Generator) -> Trials:
    arm = np.repeat([0, 1], 50)
    life = np.where(arm == 0, 1, scale) * rng.weibull(2, (BATCH, len(arm)))
    return observe(life, 2 * rng.weibull(2, life.shape), arm)


def means_apart(trials: Trials) -> np.ndarray:
    """Return the size of Wald's statistic for the difference of the arms' means."""
    time, event, arm = trials
    means = ps.kaplan_meier(time, event, group=arm, level=None, axis=1).km_integral(lambda t: t)
    return abs(means.estimate[:, 1] - means.estimate[:, 0]) / np.hypot(*means.se.T)


@cache
def true_critical_value() -> float:
    rng = np.random.default_rng(1000)
    return np.quantile([means_apart(draw_scaled(1, rng)) for _ in range(4 * RUNS // BATCH)], 0.95)


def power_design(scale: float, logrank: float, means: float, censored: float) -> Design:
    draw = partial(draw_scaled, scale)
    cells = [
        Cell("log-rank", logrank, lambda trials: ps.logrank(*trials, axis=1).pvalue < 0.05),
        Cell("means", means, lambda trials: means_apart(trials) > scipy.stats.norm.isf(0.025)),
        Cell("means, at a true 5%", means, lambda t: means_apart(t) > true_critical_value()),
    ]
    percent = 100 * scale**2 / (scale**2 + 4)
    return Design(f"lambda = {scale}, {percent:.1f}% censored ({censored})", draw, cells)


def tables() -> Iterator[tuple[str, list[Design]]]:
    tests = [("el", "t", 0.05), ("el", "t", 0.1), ("wald", "normal", 0.05)]
    published = {
        (25, 8): [5.74, 11.08, 7.10],
        (25, 10): [6.12, 11.52, 7.02],
        (30, 8): [5.30, 10.44, 6.52],
        (30, 10): [5.73, 11.34, 6.44],
        (40, 8): [5.30, 10.06, 6.02],
        (40, 10): [5.36, 10.72, 6.08],
    }
    rows = [rmst_design((n, n), tau, 0.9, tests, row) for (n, tau), row in published.items()]
    yield "Table 1: equal arms", rows
    yield "Table 1, with last times as events", [closed(row) for row in rows]

    tests = [("wald", law, size) for size in (0.05, 0.01) for law in ("normal", "welch")]
    published = {
        (25, 20): [7.47, 6.56, 2.19, 1.58],
        (30, 25): [6.86, 6.23, 1.71, 1.36],
        (30, 20): [7.29, 6.50, 2.31, 1.76],
        (35, 25): [6.83, 6.19, 1.95, 1.56],
    }
    rows = [rmst_design(sizes, 10, 1.9, tests, row) for sizes, row in published.items()]
    yield "Table 2: Wald, arms that differ", rows
    published = {(30, 20): [6.87, 6.13, 2.06, 1.62], (35, 25): [6.51, 5.96, 1.77, 1.47]}
    rows = [rmst_design(sizes, 10, 0.9, tests, row) for sizes, row in published.items()]
    yield "Table 3: Wald, equal arms", rows

    tests = [("el", law, size) for size in (0.05, 0.01) for law in ("normal", "t", "welch")]
    differing = rmst_design((35, 25), 10, 1.9, tests, [6.70, 6.12, 5.90, 1.76, 1.40, 1.32])
    yield "Table 4: empirical likelihood, arms that differ", [differing]
    equal = rmst_design((35, 25), 10, 0.9, tests, [6.54, 6.04, 5.94, 1.64, 1.34, 1.28])
    yield "Table 5: empirical likelihood, equal arms", [equal]
    rows = [replace(closed(differing), name="Table 4"), replace(closed(equal), name="Table 5")]
    yield "Tables 4 and 5, with last times as events", rows

    power = [
        (1.0, 5.04, 5.04, 20.0),
        (1.1, 13.03, 12.98, 23.2),
        (1.2, 34.28, 34.42, 26.4),
        (1.3, 59.88, 60.28, 29.7),
        (1.4, 80.27, 80.74, 32.9),
        (1.5, 91.68, 92.10, 36.0),
    ]
    yield "Power of the log-rank test and of the test of means", [power_design(*r) for r in power]


INTRODUCTION = f"""\
# The published simulations of survival tests

These are the simulations of Mai Zhou, "Kaplan-Meier Estimator, Alternative Variance Formula and
RMST based tests", rerun by `ci/nox -s papers`, which writes this page.

Each cell is the percentage rejected in our {RUNS:,} trials ± its Monte Carlo error, with the
published figure in parentheses. That figure comes from {PUBLISHED_RUNS:,} trials, so its own
error is about three times ours. A cell is bold if the two are more than {NOTABLE} standard errors
of their difference apart. The cells of a row share their trials, so they tend to err together.

In Tables 1 to 5, lifetimes are Weibull with shape 0.9 and scale 12.7, censored by uniform(0, 12.5).
Where the arms differ, the first has shape 1.9. The null tested is always the true difference of
restricted means, so a perfect test would reject at its stated size. The paper does not say what it
did when an arm ended before tau; we carry the curve on flat, with `extend=True`.

The power table has 50 + 50 subjects, with S(t) = exp(-t^2) in the first arm and the scale lambda in
the second. The paper gives only the second arm's censored proportion, shown in parentheses;
censoring by a Weibull of shape 2 and scale 2 gives those. The test of means is Wald's, on the
difference of two `km_integral`s of g(t) = t.
"""


DIFFERENCES = """\
## Where they differ

- **Wald's test and the log-rank test** agree with the paper.
- **Our empirical likelihood test rejects less often than the paper's**, and so is closer to its
  stated size. The gap closes when each arm's last time is counted as an event, which cuts the curve
  to 0 if the arm ends before tau: see the two tables "with last times as events".
- **Our test of means rejects more often**, also when the arms are equal. The gap closes when its
  critical value is the one that gives it a size of 5% in separate simulated trials: see the last
  column of the power table.

Differences are ours less the published figure, in percentage points.
"""


def comparison(found: list[tuple[str, list[Design]]]) -> Iterator[str]:
    yield DIFFERENCES
    yield "| table | cells | bold | mean difference | the farthest cell | in standard errors |"
    yield "| --- | --- | --- | --- | --- | --- |"
    for title, designs in found:
        cells = [(cell, design) for design in designs for cell in design.cells]
        worst, design = max(cells, key=lambda pair: abs(pair[0].distance))
        bold = sum(abs(cell.distance) > NOTABLE for cell, _ in cells)
        mean = np.mean([cell.ours - cell.published for cell, _ in cells])
        place = f"{worst.column}; {design.name}"
        yield f"| {title} | {len(cells)} | {bold} | {mean:+.2f} | {place} | {worst.distance:+.1f} |"


def page(found: list[tuple[str, list[Design]]]) -> Iterator[str]:
    yield INTRODUCTION
    yield from comparison(found)
    for title, designs in found:
        yield f"\n## {title}\n"
        yield "| " + " | ".join(["design", *(cell.column for cell in designs[0].cells)]) + " |"
        yield "| --- " * (1 + len(designs[0].cells)) + "|"
        for design in designs:
            yield "| " + " | ".join([design.name, *map(str, design.cells)]) + " |"


def run() -> None:
    found = list(tables())
    designs = [design for _, rows in found for design in rows]
    with tqdm(total=RUNS * len(designs), desc="survival", unit="trial", unit_scale=True) as bar:
        for seed, design in enumerate(designs):
            rng = np.random.default_rng(seed)
            for _ in range(RUNS // BATCH):
                trials = design.draw(rng)
                for cell in design.cells:
                    cell.hits += cell.counted(trials).sum()
                bar.update(BATCH)
    PAGE.parent.mkdir(exist_ok=True)
    PAGE.write_text("\n".join(page(found)) + "\n", encoding="utf-8")
