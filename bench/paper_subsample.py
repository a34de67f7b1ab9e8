"""Sherman and Carlstein's Table 1 and Figure 1, and how subsampling fares in simulations."""

import math
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import scipy.ndimage
import scipy.signal
import scipy.stats

import pystats as ps

PAGE = Path(__file__).parent.parent / "docs" / "papers" / "subsample.md"
STATISTICS = ("mean", "trimmed_mean")
PAIRS = ((0, 0.5), (0.6, 0), (0.6, 0.5), (0.6, 0.95), (0.9, 0), (0.9, 0.5), (0.9, 0.95))
EDGE = math.sqrt(5 / 3)

Draw = Callable[[np.random.Generator], np.ndarray]


def table(head: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [head, ["---"] * len(head), *rows])


def exp_moment_a(c: float) -> float:
    """E exp(cX) for X normal with mean -1/2 and variance 1."""
    return math.exp(c * c / 2 - c / 2)


def exp_moment_b(c: float) -> float:
    """The same for the density 1.5 x^2 / b^3 on |x| <= b, term by term."""
    return sum(3 * (c * EDGE) ** k / (k + 3) / math.factorial(k) for k in range(0, 40, 2))


def table_1(rng: np.random.Generator, draw: Callable, exp_moment: Callable) -> Iterator[list[str]]:
    target = exp_moment(1)
    for n in (1, 2, 3, 4, 10, 20, 30, 40, 50, 100):
        x = draw(rng, (max(40_000, 1_000_000 // n), n))
        by_moments = ps.expectation(x, np.exp, axis=1).estimate
        by_theory = np.exp(ps.mean(x, axis=1) + 0.5)
        exact = [
            (exp_moment(2) - target**2) / n,
            math.e * exp_moment(2 / n) ** n
            - 2 * target * math.exp(0.5) * exp_moment(1 / n) ** n
            + target**2,
        ]
        row = [str(n)]
        for estimates, closed in zip([by_moments, by_theory], exact, strict=True):
            error = ps.expectation(estimates - target, np.square)
            if abs(error.estimate - closed) > 5 * error.se:
                raise SystemExit(f"Table 1, n = {n}: simulated {error.estimate}, exactly {closed}")
            row += [f"{error.estimate:.3f} ± {error.se:.3f}", f"{closed:.3f}"]
        yield row


def autoregression(phi: float, n: int, rng: np.random.Generator) -> np.ndarray:
    """A stationary AR(1) series of variance 1."""
    steps = rng.normal(size=n)
    steps[1:] *= math.sqrt(1 - phi**2)
    return scipy.signal.lfilter([1], [1, -phi], steps)


def long_memory(n: int, rng: np.random.Generator) -> np.ndarray:
    """Fractionally integrated noise of order 0.3, cut off after 10 n terms."""
    lags = np.arange(1, 10 * n)
    weights = np.cumprod([1, *((lags - 0.7) / lags)])
    return scipy.signal.fftconvolve(rng.normal(size=11 * n - 1), weights, "valid")


def moving_average(region: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The 5 x 5 moving average of noise, of variance 1, with NaN outside the region."""
    noise = rng.normal(size=np.add(region.shape, 4))
    return np.where(region, 5 * scipy.ndimage.uniform_filter(noise, 5)[2:-2, 2:-2], np.nan)


def with_gaps(gaps: str, draw: Draw, rng: np.random.Generator) -> np.ndarray:
    """A daily series with NaN on weekends, or on a random 30% of the days."""
    x = draw(rng)
    kept = np.arange(len(x)) % 7 < 5 if gaps == "weekends" else rng.random(len(x)) > 0.3
    return np.where(kept, x, np.nan)


def disc(n: int) -> np.ndarray:
    return np.hypot(*(np.indices((n, n)) - (n - 1) / 2)) < n / 2


def plot_of_land(n: int) -> np.ndarray:
    """A square without a corner and a bay, and with a pond."""
    u, v = (np.indices((n, n)) + 0.5) / n
    return (u + v > 0.45) & (np.hypot(u - 0.7, v - 1) > 0.25) & (np.hypot(u - 0.7, v - 0.3) > 0.1)


def true_variance(statistic: str, correlations: np.ndarray) -> float:
    """N times the variance, for a normal field, from Hermite's series of the influence function."""
    z = np.linspace(-9, 9, 36_001)
    cut = scipy.stats.norm.ppf(0.9)
    influence = z if statistic == "mean" else z.clip(-cut, cut) / 0.8
    weighted = influence * scipy.stats.norm.pdf(z) * (z[1] - z[0])
    return sum(
        (weighted @ scipy.special.eval_hermitenorm(k, z)) ** 2
        / math.factorial(k)
        * (correlations**k).sum()
        for k in range(1, 40, 2)
    )


def convergence(
    rng: np.random.Generator, draws: dict[int, Draw], runs: list[int], correlations: np.ndarray
) -> Iterator[list[str]]:
    truths = {statistic: true_variance(statistic, correlations) for statistic in STATISTICS}
    for (n, draw), count in zip(draws.items(), runs, strict=True):
        ratios = [
            [
                ps.subsample(x, statistic, block=block, nan_policy="omit").asymptotic_var / truth
                for statistic, truth in truths.items()
                for block in ("rate", "auto")
            ]
            for x in (draw(rng) for _ in range(count))
        ]
        cells = zip(ps.mean(ratios), ps.std(ratios), strict=True)
        yield [f"{n:,}", f"{count:,}", *(f"{mean:.2f} ({std:.2f})" for mean, std in cells)]


def naive_se(values: np.ndarray, statistic: str) -> float:
    """As if the values were independent. That of the trimmed mean is from the Winsorized std."""
    if statistic == "mean":
        return ps.std(values) / math.sqrt(len(values))
    return ps.std(values.clip(*ps.quantile(values, [0.1, 0.9]))) / 0.8 / math.sqrt(len(values))


def coverage(rng: np.random.Generator, draw: Draw, runs: int) -> np.ndarray:
    """For each statistic, the percent of naive, "rate" and default intervals that hold the true 0,
    and of the last that came with a warning."""
    counts = np.zeros((len(STATISTICS), 4))
    for _ in range(runs):
        x = draw(rng)
        for row, statistic in zip(counts, STATISTICS, strict=True):
            # The blocks of "rate" cannot cross gaps, so it gets a series without them.
            closed = x[~np.isnan(x)] if x.ndim == 1 else x
            rate = ps.subsample(closed, statistic, block="rate", nan_policy="omit")
            auto = ps.subsample(x, statistic, nan_policy="omit")
            naive = abs(auto.estimate) <= 1.96 * naive_se(x[~np.isnan(x)], statistic)
            held = [found.lower <= 0 <= found.upper for found in (rate, auto)]
            row += [naive, *held, auto.warning is not None]
    return 100 * counts / runs


def coverages(rng: np.random.Generator, cases: list[tuple]) -> str:
    rows = []
    for name, draw, runs, least in cases:
        for statistic, found in zip(STATISTICS, coverage(rng, draw, runs), strict=True):
            if found[2] < least:
                raise SystemExit(f"{name}: {statistic} covers {found[2]}%, not {least}%")
            rows.append([name, f"`{statistic}`", f"{runs:,}", *(f"{p:.1f}" for p in found)])
    return table(["data", "statistic", "runs", "naive", '`"rate"`', "default", "warned"], rows)


def joint_coverages() -> str:
    rng, runs, rows = np.random.default_rng(1), 2000, []

    def series(coefficient: float) -> np.ndarray:
        return autoregression(coefficient, 2000, rng)

    def correlated(coefficient: float, correlation: float) -> tuple[np.ndarray, np.ndarray]:
        x = series(coefficient)
        return x, correlation * x + math.sqrt(1 - correlation**2) * series(coefficient)

    def volatile() -> tuple[np.ndarray, np.ndarray]:
        scale = np.exp(series(0.95) / 2)
        x, y = correlated(0, 0.5)
        return scale * x, scale * y

    # The two series have one variance, so the true slope is the true correlation.
    cases = [(f"AR(1) {a}, correlation {r}", partial(correlated, a, r), r) for a, r in PAIRS]
    for name, draw, truth in [*cases, ("clustered volatility, correlation 0.5", volatile, 0.5)]:
        counts = np.zeros(4)
        for x, y in (draw() for _ in range(runs)):
            found = [ps.subsample_joint((x, y), statistic) for statistic in ("corr", "slope")]
            naive = abs(np.arctanh(found[0].estimate) - np.arctanh(truth)) <= 1.96 / math.sqrt(1997)
            held = [one.lower <= truth <= one.upper for one in found]
            counts += [naive, *held, found[0].warning is not None]
        if counts[1:3].min() < 0.92 * runs:
            raise SystemExit(f"{name}: {100 * counts[1:3] / runs} percent cover, not 92")
        rows.append([name, *(f"{100 * count / runs:.1f}" for count in counts)])
    return table(["data", "naive `corr`", "`corr`", "`slope`", "`corr` warned"], rows)


def weighted_coverages() -> str:
    rng, runs, n, rows = np.random.default_rng(2), 2000, 2000, []
    draws: dict[str, Draw] = {
        "lognormal, independent": lambda rng: rng.lognormal(size=n),
        "lognormal, AR(1) 0.95": lambda rng: np.exp(autoregression(0.95, n, rng)),
        "lognormal, AR(1) 0.995": lambda rng: np.exp(autoregression(0.995, n, rng)),
        "growing 50-fold": lambda rng: np.geomspace(1, 50, n),
        "0 or 1, in long spells": lambda rng: 1.0 * (autoregression(0.99, n, rng) > 0),
    }
    for name, draw in draws.items():
        x, weights = np.array(
            [(autoregression(0.6, n, rng), draw(rng)) for _ in range(runs)]
        ).T.swapaxes(0, 1)
        row = [name]
        for statistic in ("mean", "median"):
            found = ps.subsample(x, statistic, axis=0, weights=weights, weight_kind="sampling")
            if (held := 100 * np.mean((found.lower <= 0) & (found.upper >= 0))) < 92:
                raise SystemExit(f"{name} weights: {statistic} covers {held}%, not 92%")
            row += [f"{held:.1f}", f"{100 * np.count_nonzero(found.warning) / runs:.1f}"]
        rows.append(row)
    return table(["weights", "`mean`", "warned", "`median`", "warned"], rows)


def figure_1(rng: np.random.Generator) -> ps.Subsample:
    found = ps.subsample(moving_average(plot_of_land(100), rng), block="rate", nan_policy="omit")
    found.plot().savefig(PAGE.with_suffix(".png"), dpi=90)
    return found


def page() -> str:
    rng = np.random.default_rng(0)
    head = ["n", "moments, simulated", "exact", "normal theory, simulated", "exact"]
    case_a = table_1(rng, lambda rng, shape: rng.normal(-0.5, 1, shape), exp_moment_a)
    case_b = table_1(rng, lambda rng, s: EDGE * np.cbrt(rng.uniform(-1, 1, s)), exp_moment_b)
    figure = figure_1(rng)

    ratios = ["n", "runs", *(f'`{s}`, `"{b}"`' for s in STATISTICS for b in ("rate", "auto"))]
    series = {n: partial(autoregression, 0.6, n) for n in (100, 1000, 10**4, 10**5, 10**6)}
    on_series = convergence(
        rng, series, [1000, 1000, 300, 100, 20], 0.6 ** abs(np.arange(-99, 100))
    )
    fields = {n: partial(moving_average, plot_of_land(n)) for n in (50, 100, 300, 1000, 2000)}
    triangle = 1 - abs(np.arange(-4, 5)) / 5
    on_fields = convergence(rng, fields, [400, 200, 50, 8, 4], np.outer(triangle, triangle))

    ar = partial(autoregression, 0.6, 2000)
    holds = [
        ("AR(1) 0.6, n = 2,000", ar, 5000, 93),
        ("disc 200 across", partial(moving_average, disc(200)), 2000, 92),
        ("independent, n = 2,000", partial(autoregression, 0, 2000), 2000, 0),
        ("AR(1) 0.9, n = 2,000", partial(autoregression, 0.9, 2000), 2000, 0),
        ("AR(1) 0.6, n = 200", partial(autoregression, 0.6, 200), 2000, 0),
        ("disc 72 across", partial(moving_average, disc(72)), 2000, 0),
    ]
    slow = partial(autoregression, 0.98, 20_000)
    holds.append(
        (
            "noise + AR(1) 0.98 / 5, n = 20,000",
            lambda r: r.normal(size=20_000) + slow(r) / 5,
            500,
            0,
        )
    )
    daily = partial(autoregression, 0.85, 1400)
    holds += [
        (f"AR(1) 0.85, 1,400 days less {words}", partial(with_gaps, gaps, daily), 2000, 93)
        for gaps, words in [("weekends", "weekends"), ("scattered", "a random 30%")]
    ]
    fails = [
        ("random walk, n = 2,000", lambda rng: rng.normal(size=2000).cumsum(), 1000, 0),
        ("long memory 0.3, n = 2,000", partial(long_memory, 2000), 1000, 0),
        ("long memory 0.3, n = 10,000", partial(long_memory, 10_000), 500, 0),
        ("AR(1) 0.9, n = 100", partial(autoregression, 0.9, 100), 1000, 0),
    ]
    return f"""# Subsampling: the published simulations

`ci/nox -s papers -- subsample` writes this page, from seeded simulations. The paper is Sherman and
Carlstein, "Method of Moments Estimation: Simple and Complicated Settings".

## Table 1

The mean squared error of two estimates of E exp(X): `expectation(x, np.exp)`, and the normal-theory
`exp(mean(x) + 1/2)`. Each simulated figure is from a million values or 40,000 samples, whichever is
more, and comes with its standard error. The exact ones are the paper's closed forms.

X is normal with mean -1/2 and variance 1. Normal theory is right, and wins from n = 4 on:

{table(head, case_a)}

X has the density 1.5 x^2 / b^3 on |x| <= b = sqrt(5/3). Normal theory is wrong, and always loses:

{table(head, case_b)}

## Figure 1

`plot()` for a field on an irregular region with n = 100, like the paper's. `block="rate"` gives
{figure.n_blocks} copies of side {figure.block}, each of {figure.block_size} sites.

![A region, its sub-shapes, their replicates and the standard error](subsample.png)

## The estimate approaches the true variance

Each cell is the mean, and in brackets the standard deviation, of `asymptotic_var` over its true
value. That is known for these normal data, from the statistic's influence function. The trimmed
mean cuts 10% from each end.

An AR(1) series with coefficient 0.6:

{table(ratios, on_series)}

A 5 x 5 moving average of noise, on the region of the figure at n sites across:

{table(ratios, on_fields)}

## Coverage

The percent of 95% intervals that hold the true value. "Naive" treats the sites as independent,
`"rate"` is the paper's separate templates, on a series without its gaps, and "warned" is the
percent of default results that came with a warning. The discs hold a 5 x 5 moving average. With
2,000 runs, a figure near 95 has a standard error of 0.5.

{coverages(rng, holds)}

## Two series

The percent of the default 95% intervals of `subsample_joint` that hold the true value, from 2,000
pairs of series of 2,000 values. "Naive" is Fisher's interval for independent normal rows. Clustered
volatility multiplies two white noises by exp(h / 2), where h is AR(1) 0.95 with variance 1.

{joint_coverages()}

## Weights

The same for `subsample` with sampling weights, from 2,000 AR(1) 0.6 series of 2,000 values. The
logarithms of the lognormal weights have variance 1.

{weighted_coverages()}

## Where it fails

A random walk has no mean, and stands here for a trend; its intervals are checked against its start.

{coverages(rng, fails)}
"""


def run() -> None:
    PAGE.parent.mkdir(exist_ok=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # They are counted instead.
        PAGE.write_text(page(), encoding="utf-8")
    print(f"Wrote {PAGE}.")
