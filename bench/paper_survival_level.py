"""How often the survival tests reject a true null, with few events, weights or delayed entry."""

import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from tqdm import tqdm

import pystats as ps

PAGE = Path(__file__).parent.parent / "docs" / "papers" / "survival-level.md"
RUNS = 10_000
TARGET = 6.5


class Design(NamedTuple):
    """Two arms with one Weibull law, whose `risk` is the probability of an event by tau = 1."""

    sizes: tuple[int, int]
    risk: float
    shape: float = 1
    dropout: tuple[float, float] = (0, 0)  # Each arm's probability of being censored by tau.


DESIGNS = [
    *(Design((10, 10), risk) for risk in (0.05, 0.3, 0.7, 0.99)),
    *(Design((20, 20), risk) for risk in (0.05, 0.2, 0.5, 0.99)),
    *(Design((50, 50), risk) for risk in (0.05, 0.2)),
    *(Design((200, 200), risk) for risk in (0.01, 0.05)),
    Design((300, 300), 0.03),
    *(Design((15, 45), risk) for risk in (0.1, 0.6, 0.9)),
    *(Design((30, 120), risk) for risk in (0.15, 0.3)),
    *(Design((10, 300), risk) for risk in (0.01, 0.3, 0.99)),
    *(Design((30, 300), risk) for risk in (0.3, 0.99)),
    Design((100, 300), 0.1),
    Design((25, 25), 0.3, shape=0.5, dropout=(0.5, 0.5)),
    Design((20, 60), 0.3, shape=2, dropout=(0.3, 0.3)),
    Design((30, 30), 0.2, dropout=(0.1, 0.5)),
    Design((20, 60), 0.2, dropout=(0.5, 0.1)),
    Design((20, 60), 0.2, dropout=(0.1, 0.5)),
]


def table(head: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [head, ["---"] * len(head), *rows])


def percent(happened: Any) -> str:
    return f"{100 * np.mean(happened):.1f}"


def rejected(result: Any) -> list[str]:
    """Return the percentage of trials rejected, and that of those rejected without a note."""
    rejects = result.pvalue < 0.05
    return [percent(rejects), percent(rejects & np.equal(result.note, None))]


def draw(design: Design, rng: np.random.Generator) -> ps.KaplanMeier:
    arm = np.repeat([0, 1], design.sizes)
    hazards = rng.exponential(size=(2, RUNS, len(arm)))
    life = (hazards[0] / -np.log1p(-design.risk)) ** (1 / design.shape)
    end = hazards[1] / np.maximum(-np.log1p(-np.array(design.dropout))[arm], hazards[1])
    return ps.kaplan_meier(np.minimum(life, end), life < end, group=arm, level=None, axis=1)


def two_arm_rows() -> Iterator[list[str]]:
    for seed, design in enumerate(tqdm(DESIGNS, desc="survival, few events", unit="design")):
        km = draw(design, np.random.default_rng(seed))
        auto = km.rmst_test(1, extend=True)
        name = f"{design.sizes[0]} + {design.sizes[1]}, {design.risk:.0%}"
        name += f", shape {design.shape}" if design.shape != 1 else ""
        name += ", dropout {:.0%} and {:.0%}".format(*design.dropout) if any(design.dropout) else ""
        others = [km.rmst_test(1, method=method, extend=True) for method in ("el", "wald")]
        cells = ["{} ({})".format(*rejected(found)) for found in (*others, km.logrank())]
        yield [name, rejected(auto)[0], percent(np.isnan(auto.df)), *cells]


def one_arm_rows() -> Iterator[list[str]]:
    designs = [(20, 0.1), (20, 0.25), (200, 0.025), (200, 0.075), (30, 0.5), (10, 0.9), (40, 0.99)]
    for seed, (n, risk) in enumerate(designs):
        rate = -np.log1p(-risk)
        life = np.random.default_rng(seed).exponential(1 / rate, (RUNS, n))
        km = ps.kaplan_meier(np.minimum(life, 1), life < 1, level=None, axis=1)
        found = [km.rmst(1, method=method, null=risk / rate) for method in ("el", "wald")]
        yield [f"{n}, {risk:.1%}", *("{} ({})".format(*rejected(result)) for result in found)]


def weighted_rows() -> Iterator[list[str]]:
    designs = [(60, 1, 0), (200, 1, 0), (600, 1, 0), (200, 2, 0), (600, 2, 0), (200, 1, 0.5)]
    for seed, (n, strength, late) in enumerate(tqdm(designs, desc="survival, weights")):
        rng = np.random.default_rng(seed)
        covariate = rng.uniform(-1.5, 1.5, (RUNS, n))
        propensity = 1 / (1 + np.exp(-strength * covariate))
        arm = rng.random((RUNS, n)) < propensity
        # Those who enter late are a random part of those who have lived that long.
        entry = rng.uniform(0, 0.5, arm.shape) * (rng.random(arm.shape) < late)
        life = entry + rng.exponential(np.exp(-0.3 * covariate))
        end = entry + rng.uniform(0, 4, arm.shape)
        rows = {"time": np.minimum(life, end), "event": life <= end, "group": arm, "entry": entry}
        rows |= {"weights": 1 / np.where(arm, propensity, 1 - propensity), "level": None, "axis": 1}
        km = ps.kaplan_meier(**rows, weight_kind="sampling")
        found = km.rmst_test(1, extend=True)
        counted = ps.kaplan_meier(**rows).rmst_test(1, method="wald", extend=True)
        spread = np.std(found.estimate)
        errors = [f"{np.sqrt(np.mean(result.se**2)) / spread:.2f}" for result in (counted, found)]
        tests = ["{} ({})".format(*rejected(result)) for result in (counted, found, km.logrank())]
        name = f"n = {n}, b = {strength}" + (f", {late:.0%} enter late" if late else "")
        yield [name, *errors, *tests]


def delayed_rows() -> Iterator[list[str]]:
    rate = np.log(2)
    designs = [(n, late) for n in (60, 200, 600) for late in (0.5, 0.9, 1)]
    for seed, (n, late) in enumerate(tqdm(designs, desc="survival, delayed entry")):
        rng = np.random.default_rng(seed)
        entry = rng.uniform(0, 0.8, (RUNS, n)) * (rng.random((RUNS, n)) < late)
        life, end = rng.exponential(1 / rate, entry.shape), rng.uniform(0, 5, entry.shape)
        rows = {"time": entry + np.minimum(life, end), "event": life < end, "entry": entry}
        one = ps.kaplan_meier(**rows, level=None, axis=1)
        two = ps.kaplan_meier(**rows, group=np.arange(n) % 2, level=None, axis=1)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ps.StatisticsWarning)  # Those trials have a note too.
            found = [one.rmst(1, null=0.5 / rate, extend=True), two.rmst_test(1, extend=True)]
        found += [two.survival_test(1), two.hazard_ratio(), two.logrank()]
        yield [f"{n}, {late:.0%}", *("{} ({})".format(*rejected(result)) for result in found)]


def run() -> None:
    two_arms = list(two_arm_rows())
    worst = max(float(row[1]) for row in two_arms)
    auto = ["arms, risk", '`"auto"`', "shuffled", '`"el"`', '`"wald"`', "`logrank`"]
    weights = ["design", "se, as counts", "se, sampling", "`rmst_test`, as counts"]
    delayed = ["rmst", "rmst_test", "survival_test", "hazard_ratio", "logrank"]
    PAGE.write_text(
        f"""\
# How often the survival tests reject a true null

`ci/nox -s papers -- survival_level` writes this page. Each figure is the percentage of {RUNS:,}
simulated trials that are rejected at a nominal 5%, and has a Monte Carlo error of about 0.2 there.
In parentheses is the percentage that are rejected and have no `note`.

## Two arms

Both arms have the same lifetimes, which are exponential unless a Weibull shape is given. The risk
is the probability of an event by tau, and dropout that of exponential censoring by then. "Shuffled"
is the percentage of trials in which `"auto"` chose the permutation test. The worst figure of
`"auto"` is {worst}, against a target of {TARGET}.

{table(auto, two_arms)}

## One arm

`rmst` tests the true restricted mean of exponential lifetimes, so these are also the percentages of
its intervals that miss it. Wald's test has no p-value in a trial without events.

{table(["subjects, risk", '`"el"`', '`"wald"`'], one_arm_rows())}

## Propensity weights

A covariate x is uniform on (-1.5, 1.5). The hazard is exp(0.3 x), and the log odds of treatment are
b x. Treatment has no effect, tau is 1, and each row is weighted by the inverse of the probability
of its arm. The standard errors of the difference are root mean squares, divided by the true one.

{table([*weights, "`rmst_test`, sampling", "`logrank`, sampling"], weighted_rows())}

## Delayed entry

Lifetimes are exponential, with a median of 1, which is tau and the landmark. Some subjects enter
late, uniformly up to time 0.8, so few may be at risk at first. `rmst` tests the true mean of all
subjects, and the other functions compare two equal arms. Each has its default method.

{table(["subjects, late", *(f"`{name}`" for name in delayed)], delayed_rows())}
""",
        encoding="utf-8",
    )
