"""Kaplan-Meier tables, the log-rank test, restricted means and the analyses of a trial.

Every contender starts from arrays of times and events. Our table includes its errors and bands,
which scipy computes only on request and is not asked for.
"""

from collections.abc import Iterator
from functools import partial

import lifelines
import lifelines.statistics
import lifelines.utils
import numpy as np
import pandas as pd
import polars as pl
import scipy.stats

import polars_pystats
import pystats as ps
from harness import Case

PACKAGES = ["numpy", "scipy", "lifelines", "polars"]
TAU = 10

Trial = tuple[np.ndarray, np.ndarray, np.ndarray]


def simulate(*shape: int) -> Trial:
    """Draw times, events and two arms of equal size. No times are tied."""
    rng = np.random.default_rng(0)
    arm = np.arange(shape[-1]) % 2
    life, censoring = (12.7 + arm) * rng.weibull(0.9, shape), rng.uniform(0, 30, shape)
    return np.minimum(life, censoring), life <= censoring, arm


def lifelines_rmst(time: np.ndarray, event: np.ndarray, arm: np.ndarray) -> float:
    """Fit both arms, and test the difference of their restricted means by Wald's method.

    lifelines has no standard error for a restricted mean, so that comes from its table.
    """
    means, variance = [], 0.0
    for label in (0, 1):
        fit = lifelines.KaplanMeierFitter().fit(time[arm == label], event[arm == label])
        means.append(lifelines.utils.restricted_mean_survival_time(fit, TAU))
        rows = np.searchsorted(fit.timeline, TAU)
        steps = np.diff(fit.timeline[:rows], append=TAU) * fit.survival_function_.values[:rows, 0]
        deaths, at_risk = (fit.event_table[n].values[:rows] for n in ("observed", "at_risk"))
        variance += np.sum(steps[::-1].cumsum()[::-1] ** 2 * deaths / at_risk / (at_risk - deaths))
    return 2 * scipy.stats.norm.sf(abs(means[1] - means[0]) / np.sqrt(variance))


def censored(time: np.ndarray, event: np.ndarray) -> scipy.stats.CensoredData:
    return scipy.stats.CensoredData.right_censored(time, ~event)


def table_case(work: str, trial: Trial, target: float | None = None) -> Case:
    time, event, _ = trial
    peers = {"scipy": lambda: scipy.stats.ecdf(censored(time, event))}
    if len(time) <= 1_000_000:
        peers["lifelines"] = lambda: lifelines.KaplanMeierFitter().fit(time, event)
    return Case(f"`kaplan_meier`, {work}", partial(ps.kaplan_meier, time, event), peers, target)


def logrank_case(work: str, trial: Trial, target: float | None = None) -> Case:
    time, event, arm = trial
    times, events = ([column[arm == label] for label in (0, 1)] for column in (time, event))
    peers = {"scipy": lambda: scipy.stats.logrank(*map(censored, times, events))}
    if len(time) <= 1_000_000:
        peers["lifelines"] = partial(lifelines.statistics.logrank_test, *times, *events)
    return Case(f"`logrank`, {work}", partial(ps.logrank, *trial), peers, target)


def rmst_cases() -> Iterator[Case]:
    trial = simulate(400)
    test, peers = partial(ps.rmst_test, *trial, TAU), {"lifelines": partial(lifelines_rmst, *trial)}
    np.testing.assert_allclose(test(method="wald").pvalue, peers["lifelines"]())
    yield Case("`rmst_test`, EL p-value, 200 + 200", partial(test, level=None), peers, 100)
    yield Case("`rmst_test`, EL with intervals, 200 + 200", test, peers, 30)
    yield Case("`rmst_test`, Wald, 200 + 200", partial(test, method="wald"), peers)
    yield Case(
        "`rmst_test`, 9,999 permutations, 200 + 200", partial(test, method="permutation"), peers
    )

    time, event, arm = simulate(1000, 400)
    loop = {
        "a loop of ours": lambda: [
            ps.rmst_test(*rows, arm, TAU, level=None) for rows in zip(time, event, strict=True)
        ]
    }
    many = partial(ps.rmst_test, time, event, arm, TAU, level=None, axis=1)
    yield Case("`rmst_test`, EL p-values of 1,000 trials by `axis`", many, loop)
    rows = {"trial": np.arange(1000).repeat(400), "time": time.ravel(), "event": event.ravel()}
    frame = pl.DataFrame(rows | {"arm": np.tile(np.array(["control", "drug"])[arm], 1000)}).lazy()
    query = frame.group_by("trial").agg(
        polars_pystats.rmst_test("time", "event", "arm", TAU, level=None)
    )
    yield Case("the same in Polars' `group_by`, with text arms", query.collect, loop)


def trial_cases() -> Iterator[Case]:
    time, event, arm = trial = simulate(100_000)
    frame = pd.DataFrame({"time": time, "event": event, "arm": arm})
    peers = {"lifelines": lambda: lifelines.CoxPHFitter().fit(frame, "time", "event")}
    yield Case("`hazard_ratio`, n = 1e5", partial(ps.hazard_ratio, *trial), peers, 50)

    # These two have no peer in Python. Their targets are multiples of the time of our own table.
    rng = np.random.default_rng(1)
    covariates = rng.normal(size=(len(time), 5))
    own = {"our kaplan_meier": partial(ps.kaplan_meier, time, event)}
    for contrast in ("difference", "ratio"):
        fit = partial(
            ps.rmst_regression, time, event, covariates, TAU, group=arm, contrast=contrast
        )
        yield Case(f"`rmst_regression`, {contrast}, n = 1e5, 5 covariates", fit, own, 0.067)
    time, event, _ = simulate(1_000_000)
    own = {"our kaplan_meier": partial(ps.kaplan_meier, time, event)}
    table = partial(ps.cumulative_incidence, time, event * rng.integers(1, 3, len(time)))
    yield Case("`cumulative_incidence`, n = 1e6, 2 causes", table, own, 0.4)


def cases() -> Iterator[Case]:
    yield from rmst_cases()
    yield from trial_cases()
    time, event, arm = large = simulate(1_000_000)
    for case, target in [(table_case, 5), (logrank_case, 8)]:
        yield case("n = 1e6", large, target)
        yield case("n = 1e6, times in whole days", (np.ceil(365 * time), event, arm))
        for work, n in [("n = 10", 10), ("n = 1,000", 1000), ("n = 5e6", 5_000_000)]:
            yield case(work, simulate(n))
