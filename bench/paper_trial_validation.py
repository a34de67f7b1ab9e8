"""The survival functions beside R's package survival, on random trials. It needs Rscript."""

import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import pystats as ps

PAGE = Path(__file__).parent.parent / "docs" / "papers" / "trial-validation.md"
TRIALS = 200
TOLERANCE = 1e-6
KINDS = ("plain", "count", "sampling", "entry", "sampling entry")
TIMES, TAU = [2, 4, 6], 6

# For each key that the R script writes: our call, and R's.
COMPARED = {
    "survival": ("`survival_at`", "`summary(survfit())`"),
    "rmst": ("`rmst`", "`summary(survfit(), rmean)`, and the jackknife of `influence.surv`"),
    "strata": ("`rmst_test`, with strata", "the same in each stratum, averaged"),
    "landmark": ("`survival_test`, with strata", "`summary(survfit())` in each stratum, averaged"),
    "efron": ("`hazard_ratio`, Efron's ties", "`coxph()`"),
    "efron strata": ("the same, with strata", "`coxph()` with `strata()`"),
    "breslow": ("`hazard_ratio`, Breslow's ties", '`coxph(ties = "breslow")`'),
    "breslow strata": ("the same, with strata", "the same with `strata()`"),
    "logrank": ("`logrank`, with strata", "`survdiff()`, its statistic"),
    "incidence": ("`incidence_at`", "`survfit()` of a factor"),
    "table": ("`cumulative_incidence`", "the same, at every time of the cause"),
    "lost": ("`time_lost`", "its `rmean`, and the jackknife of its `influence.pstate`"),
}


def draw(seed: int) -> pd.DataFrame:
    """Return a trial in which every arm is followed past tau in every stratum."""
    rng = np.random.default_rng(seed)
    kind, arms, strata = KINDS[seed % len(KINDS)], rng.integers(2, 5), rng.integers(2, 4)
    row = np.arange(rng.integers(15, 40) * arms * strata)
    arm, stratum, kept = row % arms, row // arms % strata, row < 2 * arms * strata
    life = rng.uniform(4, 9, arms)[arm] * rng.weibull(rng.uniform(0.7, 1.5), len(row))
    end = rng.uniform(0, 20, len(row))
    step = rng.choice([1, 1 / 8, 1 / 1024])
    time = np.where(kept, 8, np.ceil(np.minimum(life, end) / step) * step)
    cause = rng.choice([1, 1, 2], len(row)) * (life <= end) * ~kept
    trial = pd.DataFrame({"id": seed, "kind": kind, "time": time, "cause": cause})
    weights = {"count": rng.integers(1, 4, len(row)), "sampling": rng.lognormal(0, 0.6, len(row))}
    late = ("entry" in kind) * (row > len(row) / 2)
    entry = np.floor(time * rng.uniform(0, 0.9, len(row)) / step) * step * late
    return trial.assign(arm=arm, stratum=stratum, w=weights.get(kind.split()[0], 1), entry=entry)


def ours(trial: pd.DataFrame) -> Iterator[tuple[str, Any, Any]]:
    kind = trial.kind[0].split()
    rows = {"time": trial.time, "entry": trial.entry if "entry" in kind else None}
    if kind[0] in ("count", "sampling"):
        rows |= {"weights": trial.w, "weight_kind": kind[0]}
    one = rows | {"event": trial.cause > 0}
    arms = one | {"group": trial.arm}
    strata = arms | {"strata": trial.stratum}
    results = {
        "survival": ps.survival_at(**one, t=TIMES),
        "rmst": ps.rmst(**one, tau=TAU, method="wald"),
        "strata": ps.rmst_test(**strata, tau=TAU),
        "landmark": ps.survival_test(**strata, t=TAU),
        "incidence": ps.incidence_at(**rows, cause=trial.cause, t=TIMES),
        "lost": ps.time_lost(**rows, cause=trial.cause, tau=TAU),
    }
    for ties in ("efron", "breslow"):
        results[ties] = ps.hazard_ratio(**arms, ties=ties)
        results[f"{ties} strata"] = ps.hazard_ratio(**strata, ties=ties)
    for key, result in results.items():
        yield key, result.estimate, result.se
    yield "logrank", ps.logrank(**strata).statistic, np.nan
    table = ps.cumulative_incidence(**rows, cause=trial.cause)
    shown = (table.cause == 1) & (table.events > 0) & (table.time <= TAU)
    yield "table", table.incidence[shown], table.se[shown]


def answers_of_r(trials: list[pd.DataFrame]) -> tuple[str, pd.DataFrame]:
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder, "trials.csv"), Path(folder, "answers.csv")
        pd.concat(trials).to_csv(given, index=False)
        script = Path(__file__).with_suffix(".R")
        versions = subprocess.check_output(["Rscript", script, given, found], text=True)
        return versions, pd.read_csv(found)


def compare(count: int) -> tuple[str, dict[str, list[tuple[float, float]]]]:
    """Return R's versions, and each trial's largest relative errors of estimates and of errors."""
    trials = [draw(seed) for seed in range(count)]
    versions, answers = answers_of_r(trials)
    wanted = dict(iter(answers.groupby(["id", "key"])))
    differences = defaultdict(list)
    for seed, trial in enumerate(trials):
        for key, estimate, se in ours(trial):
            if (theirs := wanted.get((seed, key))) is not None:
                # A difference of two arms may be near 0, so it is measured against its error.
                scale = np.fmax(theirs.estimate.abs(), theirs.se).to_numpy()
                errors = (
                    (estimate - theirs.estimate.to_numpy()) / scale,
                    se / theirs.se.to_numpy() - 1,
                )
                differences[key].append(tuple(np.max(np.abs(error)) for error in errors))
    return versions, differences


def run() -> None:
    versions, differences = compare(TRIALS)
    lines = []
    for key, calls in COMPARED.items():
        worst = np.max(differences[key], axis=0)
        cells = ["" if key == "logrank" and np.isnan(it) else f"{it:.0e}" for it in worst]
        cells = [f"**{cell}**" if cell and not float(cell) <= TOLERANCE else cell for cell in cells]
        lines.append(f"| {' | '.join([*calls, str(len(differences[key])), *cells])} |")
    table = "\n".join(lines)
    PAGE.write_text(
        f"""\
# The survival functions beside R

This page compares pystats {ps.__version__} with {versions}.
`ci/nox -s papers -- trial_validation` writes it, and needs `Rscript`.

## The data

There are {TRIALS} random trials of 60 to 468 subjects, with two to four arms, two or three strata,
Weibull lifetimes, two competing causes and uniform censoring. Times are rounded up to 1, 1/8 or
1/1024, so ties range from heavy to rare. The landmarks are 2, 4 and 6, and tau is {TAU}.

A fifth of the trials are of each kind: plain rows, count weights, sampling weights, delayed entry,
and sampling weights with delayed entry. R gets counts as copies of the rows, and sampling weights
with `robust = TRUE`. `survdiff` takes neither sampling weights nor delayed entry.

## The largest differences

Each figure is the largest over all trials, relative to R's value. An estimate that is smaller than
its standard error is measured against that error. A figure above {TOLERANCE:g} would be bold.

| pystats | R | trials | estimate | standard error |
| --- | --- | --- | --- | --- |
{table}

## Where the conventions differ

- With count weights, Efron's method here treats a weight of 3 as three tied rows.
  `coxph(weights =)` treats it as one row, as `weight_kind="sampling"` does.
- `coxph` gives the standard error of the log hazard ratio. Ours is that times the ratio.
- R treats times that differ only by rounding as tied. Here they stay distinct, and get a `note`.

## The regression

survival has no counterpart of `rmst_regression`, and survRM2 is not run here. The tests compare it
with the formulas of Tian, Zhao and Wei (2014), written out in NumPy in `tests/reference/trial.py`.
""",
        encoding="utf-8",
    )
