"""How often the tests of a trial's report reject a true null, with few events and small strata."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import special
from tqdm import tqdm

import pystats as ps
from paper_survival_level import TARGET, table

PAGE = Path(__file__).parent.parent / "docs" / "papers" / "trial-level.md"
RUNS = 10_000
MANY = {"level": None, "axis": 1}


class Design(NamedTuple):
    """Two arms with one law, whose `risk` is the probability of an event by time 1."""

    sizes: tuple[int, int]
    risk: float
    strata: int = 1
    covariates: int = 0
    weighted: bool = False
    law: str = "normal"

    def __str__(self) -> str:
        name = f"{self.sizes[0]} + {self.sizes[1]}, {self.risk:.0%}"
        name += f", {self.strata} strata" if self.strata > 1 else ""
        if self.covariates:
            name += f", {self.covariates} {self.law} covariate" + "s" * (self.covariates > 1)
        return name + ", weights" * self.weighted


COMPARISONS = [
    *(Design((10, 10), risk) for risk in (0.3, 0.7)),
    *(Design((25, 25), risk) for risk in (0.1, 0.5)),
    *(Design((50, 50), risk) for risk in (0.3, 0.7)),
    *(Design((200, 200), risk) for risk in (0.01, 0.07)),
    *(Design((30, 120), risk) for risk in (0.15, 0.5)),
    *(Design((n, 300), 0.5) for n in (30, 75)),
    Design((100, 300), 0.15),
    *(Design((40, 40), 0.5, strata) for strata in (2, 5, 10)),
    *(Design((100, 100), 0.2, strata) for strata in (5, 20)),
    Design((40, 120), 0.4, 2),
    *(Design((n, n), 0.5, weighted=True) for n in (30, 120)),
]
REGRESSIONS = [
    *(Design((n, n), 0.5, covariates=1) for n in (15, 50, 90)),
    *(Design((n, n), 0.5, covariates=5) for n in (30, 120)),
    *(Design((200, 200), risk, covariates=2) for risk in (0.02, 0.12)),
    Design((40, 160), 0.4, covariates=2),
    *(Design((n, n), 0.5, covariates=2, weighted=True) for n in (150, 230)),
    *(
        Design((n, n), risk, covariates=1, law=law)
        for law in ("lognormal", "rare")
        for n, risk in [(150, 0.5), (500, 0.15), (1000, 0.5)]
    ),
]
LAWS = {"normal": np.asarray, "lognormal": np.exp, "rare": lambda z: z > special.ndtri(0.97)}


def draw(design: Design, rng: np.random.Generator) -> dict[str, Any]:
    """Hazards differ twofold over the strata, and a fifth of the subjects drop out by time 1."""
    arm = np.repeat([0, 1], design.sizes)
    stratum = np.arange(len(arm)) % design.strata
    rate = -np.log1p(-design.risk) * 2 ** ((stratum + 0.5) / design.strata - 0.5)
    life = rng.standard_exponential((RUNS, len(arm))) / rate
    end = np.minimum(rng.uniform(0, 5, life.shape), 1)
    rows = {"time": np.minimum(life, end), "event": life < end, "group": arm} | MANY
    if design.weighted:
        rows |= {"weights": rng.lognormal(0, 0.5, life.shape), "weight_kind": "sampling"}
    if design.covariates:
        normal = rng.normal(size=(*life.shape, design.covariates))
        return rows | {"covariates": LAWS[design.law](normal)}
    return rows | ({"strata": stratum} if design.strata > 1 else {})


def rates(pvalues: list[Any], notes: list[Any]) -> tuple[float, float, float]:
    """Return the percentages rejected: in all, without a note, and so on the worse single side."""
    # That the default has shuffled is no warning about its p-value.
    trusted = np.frompyfunc(lambda note: note is None or "permutation test was" in note, 1, 1)
    quiet = [
        np.mean((p < 0.05) & trusted(n).astype(bool)) for p, n in zip(pvalues, notes, strict=True)
    ]
    return 100 * np.mean(pvalues[0] < 0.05), 100 * quiet[0], 100 * max(quiet[1:])


def comparisons(rows: dict[str, Any]) -> Iterator[tuple[Any, Any]]:
    if "strata" in rows:
        tests = [partial(it, **rows) for it in (ps.rmst_test, ps.survival_test, ps.hazard_ratio)]
    else:
        km = ps.kaplan_meier(**rows)
        tests = [km.rmst_test, km.survival_test, km.hazard_ratio]
    auto, landmark = partial(tests[0], tau=1, extend=True), partial(tests[1], t=0.999)
    wald = partial(auto, method="wald")
    ratios = partial(wald, contrast="rmtl_ratio"), partial(landmark, contrast="ratio")
    for test in (auto, wald, ratios[0], landmark, ratios[1], tests[2]):
        found = [test(alternative=side) for side in ("two-sided", "greater", "less")]
        yield [it.pvalue for it in found], [it.note for it in found]


def regressions(rows: dict[str, Any]) -> Iterator[tuple[Any, Any]]:
    # A regression cannot carry a curve on, so one subject of each arm is followed to tau.
    rows["time"][:, [0, -1]], rows["event"][:, [0, -1]] = 1, False
    for contrast in ("difference", "ratio", "rmtl_ratio"):
        found = ps.rmst_regression(**rows, tau=1, contrast=contrast)
        for term in (1, 2):
            z = found.statistic[:, term]
            yield [found.pvalue[:, term], special.ndtr(z), special.ndtr(-z)], [found.note] * 3


def simulate(designs: list[Design], tests: Callable[..., Iterator[Any]]) -> np.ndarray:
    """Return the rates of each design and test."""
    trials = (draw(it, np.random.default_rng(seed)) for seed, it in enumerate(tqdm(designs)))
    return np.array([[rates(*found) for found in tests(rows)] for rows in trials])


def lines(designs: list[Design], found: np.ndarray) -> Iterator[list[str]]:
    for design, row in zip(designs, found, strict=True):
        yield [str(design), *("{:.1f} ({:.1f}; {:.1f})".format(*cell) for cell in row)]


def run() -> None:
    of_arms, of_terms = simulate(COMPARISONS, comparisons), simulate(REGRESSIONS, regressions)
    worst = np.maximum(of_arms.max(axis=(0, 1)), of_terms.max(axis=(0, 1)))
    tests = [
        "RMST, default",
        "RMST, Wald",
        "RMTL ratio, Wald",
        "survival difference",
        "survival ratio",
    ]
    terms = [
        f"{c}, {t}" for c in ("difference", "ratio", "RMTL ratio") for t in ("arm", "covariate")
    ]
    PAGE.write_text(
        f"""\
# How often the tests of a trial reject a true null

`ci/nox -s papers -- trial_level` writes this page. Each cell starts with the percentage of {RUNS:,}
simulated trials that the two-sided test rejects at a nominal 5%. In parentheses are the percentage
that it rejects without a `note`, and the same for the worse of the two one-sided tests. The Monte
Carlo error is about 0.2.

Without a note, the worst figures are {worst[1]:.1f} for two sides and {worst[2]:.1f} for one,
against a target of {TARGET}. With the noted trials they reach {worst[0]:.1f}.

Both arms have the same exponential lifetimes. A design gives their sizes and the risk of an event
by time 1, which is tau and the landmark. A fifth of the subjects drop out by then. Strata are of
equal size, and their hazards span a factor of up to 2. Weights are lognormal sampling weights.

## Comparisons of arms

These are `rmst_test`, `survival_test` and `hazard_ratio`. With strata or sampling weights, the
default of `rmst_test` is Wald's test. Its note that it has shuffled does not count as a note here.

{table(["arms, risk", *tests, "hazard ratio"], lines(COMPARISONS, of_arms))}

## Regression

These are the terms of the arm and of the first covariate in `rmst_regression`. The covariates have
no effect. A rare one is 1 in 3% of the subjects, and 0 in the others.

{table(["arms, risk", *terms], lines(REGRESSIONS, of_terms))}
""",
        encoding="utf-8",
    )
