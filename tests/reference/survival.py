"""Survival statistics by their definitions: risk sets are counted, and likelihoods are maximised
by a general optimiser.

Columns are lists in which None is missing. A result is a dict, or None if no row counts.
"""

import itertools

import numpy as np
from scipy import optimize, special, stats


def complete(weight_kind=None, **columns):
    """Return the rows that count, with weights and entry times for all.

    Sampling weights are marked by the presence of a column "sampled".
    """
    given = {name: column for name, column in columns.items() if column is not None}
    rows = [
        row
        for row in zip(*given.values(), strict=True)
        if all(v is not None and v == v for v in row)
    ]
    kept = {name: np.array([row[i] for row in rows]) for i, name in enumerate(given)}
    kept = {"weights": np.ones(len(rows)), "entry": np.full(len(rows), -1.0)} | kept
    if weight_kind == "sampling":
        kept["sampled"] = np.ones(len(rows), bool)
    return where(kept, kept["weights"] > 0)


def where(rows, chosen):
    return {name: column[chosen] for name, column in rows.items()}


def counts(rows, times):
    """Return the weight that has the event at each time, and that at risk without it."""
    at = times[:, None]
    dies = (rows["time"] == at) & (rows["event"] == 1)
    at_risk = (rows["entry"] < at) & (at <= rows["time"])
    return dies @ rows["weights"].astype(float), (at_risk & ~dies) @ rows["weights"].astype(float)


def residuals(rows, times):
    """Return each row's weight times its event less its hazard, at each time when it is at risk."""
    at, (d, survivors) = times[:, None], counts(rows, times)
    dies = (rows["time"] == at) & (rows["event"] == 1)
    at_risk = (rows["entry"] < at) & (at <= rows["time"])
    return rows["weights"] * (dies - at_risk * (d / (d + survivors))[:, None])


def hazard_influences(rows, times):
    """Return w dh / dw for the hazard h at each time, and the weight w of each row."""
    return residuals(rows, times) / np.sum(counts(rows, times), axis=0)[:, None]


def effective_size(rows):
    total = rows["weights"].sum()
    return total**2 / np.sum(rows["weights"] ** 2) if "sampled" in rows else total


def pointwise_interval(s, se, level, transform):
    if level is None:
        return np.full((2, *np.shape(s)), np.nan)
    forward, slope, back = {
        "linear": (lambda s: s, np.ones_like, lambda y: y),
        "log": (np.log, lambda s: 1 / s, np.exp),
        "log-log": (
            lambda s: np.log(-np.log(s)),
            lambda s: 1 / (s * np.log(s)),
            lambda y: np.exp(-np.exp(y)),
        ),
        "logit": (special.logit, lambda s: 1 / (s * (1 - s)), special.expit),
        "arcsin": (
            lambda s: np.arcsin(np.sqrt(s)),
            lambda s: 0.5 / np.sqrt(s * (1 - s)),
            lambda y: np.sin(np.clip(y, 0, np.pi / 2)) ** 2,
        ),
    }[transform]
    margin = critical(level, np.inf) * se * slope(s)
    return [
        np.where(s == 1, 1, np.clip(back(forward(s) + side * margin), 0, 1)) for side in (-1, 1)
    ]


def critical(level, df):
    return np.nan if level is None else -special.stdtrit(min(df, 1e300), (1 - level) / 2)


def two_sided(z, df):
    return 1.0 if z == 0 else 0.0 if np.isinf(z) else 2 * special.stdtr(min(df, 1e300), -abs(z))


@np.errstate(all="ignore")
def table(rows, level=0.95, transform="log"):
    times = np.unique(rows["time"])
    d, survivors = counts(rows, times)
    survival = np.cumprod(survivors / (d + survivors))
    se = survival * np.sqrt(np.cumsum(d / ((d + survivors) * survivors)))
    if "sampled" in rows:
        of_log = hazard_influences(rows, times) * ((d + survivors) / survivors)[:, None]
        se = survival * np.sqrt(np.sum(np.cumsum(of_log, axis=0) ** 2, axis=1))
        se[survival == 0] = np.nan
    lower, upper = pointwise_interval(survival, se, level, transform)
    return {
        "time": times,
        "at_risk": d + survivors,
        "events": d,
        "censored": ((rows["time"] == times[:, None]) & (rows["event"] == 0)) @ rows["weights"],
        "survival": survival,
        "se": se,
        "lower": lower,
        "upper": upper,
        "cumulative_hazard": np.cumsum(d / (d + survivors)),
    }


def kaplan_meier(time, event, group=None, weights=None, entry=None, weight_kind=None, **options):
    rows = complete(weight_kind, time=time, event=event, group=group, weights=weights, entry=entry)
    if group is None or not len(rows["time"]):
        return table(rows, **options)
    parts = {g: table(where(rows, rows["group"] == g), **options) for g in np.unique(rows["group"])}
    joined = {name: np.concatenate([p[name] for p in parts.values()]) for name in table(rows)}
    return joined | {"group": [g for g, part in parts.items() for _ in part["time"]]}


class Mean:
    """The mean of g under a curve. Those who outlive the event times before `end` die at `end`."""

    def __init__(self, rows, g, end):
        times = np.unique(rows["time"][(rows["event"] == 1) & (rows["time"] < end)])
        d, survivors = counts(rows, times)
        steps = np.argmax(np.append(survivors, 0) == 0)  # The curve may reach 0 sooner.
        self.times = np.append(times, end)[: steps + 1].astype(float)
        self.d, self.survivors, self.g = d[:steps], survivors[:steps], 1.0 * g(self.times)
        self.n, self.delayed = rows["weights"].sum(), np.any(rows["entry"] > 0)
        self.events = rows["weights"] @ ((rows["event"] == 1) & (rows["time"] <= self.times[-1]))
        self.hazards = self.d / (self.d + self.survivors)
        self.estimate = self.masses(self.hazards) @ self.g
        self.rows, self.effective_n = rows, effective_size(rows)

    def masses(self, hazards):
        return np.append(hazards, 1) * np.append(1, np.cumprod(1 - hazards))

    def areas(self, hazards):
        """Return S (m - g) at each step, where m is the advanced-time transform of g."""
        return np.triu(self.g - self.g[:, None], 1)[:-1] @ self.masses(hazards)

    def influences(self):
        """Return w d estimate / dw for each row."""
        slopes = -self.areas(self.hazards) / (1 - self.hazards)
        return slopes @ hazard_influences(self.rows, self.times[:-1])

    def variance(self, kind="greenwood"):
        if "sampled" in self.rows:
            return np.sum(self.influences() ** 2)
        at_risk = self.survivors if kind == "akritas" else self.d + self.survivors
        total = self.areas(self.hazards) ** 2 @ (self.d / (at_risk * self.survivors))
        if kind == "sas" and total > 0:
            return total * self.events / (self.events - 1) if self.events > 1 else np.nan
        return total

    def least_favorable(self):
        """Solve f - E[f | later] = (g - m) / (1 - G) with sum f dF = 0, as a linear system."""
        masses = self.masses(self.hazards)
        after = np.cumprod(1 - self.hazards)
        uncensored = (self.d + self.survivors) / (self.n * np.append(1, after)[:-1])
        later = np.triu(np.tile(masses, (len(masses), 1)), 1)[:-1] / after[:, None]
        system = np.vstack([np.eye(len(masses))[:-1] - later, masses])
        return np.linalg.solve(system, np.append(-self.areas(self.hazards) / after / uncensored, 0))


class Likelihood:
    """-2 log of the likelihood ratio of some curves, over all their hazards.

    The variables are the hazards' logits, counted in standard errors from their estimates.
    """

    def __init__(self, *means):
        self.means = means
        self.d, self.survivors = (
            np.concatenate([getattr(m, n) for m in means]) for n in ("d", "survivors")
        )
        self.scale = np.sqrt(1 / self.d + 1 / self.survivors)
        self.center = np.log(self.d / self.survivors)

    def deviance(self, x):
        logit = self.center + self.scale * x
        dying = special.log_expit(logit) - special.log_expit(self.center)
        living = special.log_expit(-logit) - special.log_expit(-self.center)
        gradient = self.d * special.expit(-logit) - self.survivors * special.expit(logit)
        return -2 * (self.d @ dying + self.survivors @ living), -2 * gradient * self.scale

    def combination(self, x, factors):
        """Return a sum of the means, each times its factor, and its gradient."""
        hazards = np.split(special.expit(self.center + self.scale * x), [len(self.means[0].d)])
        parts = list(zip(factors, self.means, hazards, strict=False))
        value = sum(factor * mean.masses(h) @ mean.g for factor, mean, h in parts)
        return value, self.scale * np.concatenate([-f * h * mean.areas(h) for f, mean, h in parts])

    def minimum(self, objective, constraint):
        """Minimise one function where another is 0. Both give their gradients too."""
        held = {"type": "eq", "fun": lambda x: constraint(x)[0], "jac": lambda x: constraint(x)[1]}
        options = {"ftol": 1e-13, "maxiter": 500}
        starts = [-0.1 * objective(np.zeros(len(self.d)))[1]]
        if any(mean.delayed for mean in self.means):  # There may then be several local minima.
            starts.append((-1 - self.center) / self.scale)
        found = [
            optimize.minimize(
                objective, x, jac=True, constraints=held, method="SLSQP", options=options
            )
            for x in starts
        ]
        return min(end.fun for end in found if end is found[0] or abs(constraint(end.x)[0]) < 1e-10)

    def statistic(self, factors, value):
        """Return the least deviance with which the combination has this value."""
        ends = np.sort(
            [[f * m.g.min(), f * m.g.max()] for f, m in zip(factors, self.means, strict=True)]
        ).sum(axis=0)
        if not ends[0] < value < ends[1]:
            return 0.0 if ends[0] == value == ends[1] else np.inf
        se = np.linalg.norm(self.combination(np.zeros(len(self.d)), factors)[1])

        def miss(x):
            found, gradient = self.combination(x, factors)
            return (found - value) / se, gradient / se

        return max(self.minimum(self.deviance, miss), 0)

    def limits(self, parameter, q):
        """Return the least and greatest values of a parameter whose deviance is q^2."""
        estimate, gradient = parameter(np.zeros(len(self.d)))
        se = np.linalg.norm(gradient)
        if se == 0 or np.isnan(q):
            return (np.nan, np.nan) if np.isnan(q) else (estimate, estimate)

        def excess(x):
            deviance, gradient = self.deviance(x)
            return deviance / q - q, gradient / q

        def moved(side, x):
            value, gradient = parameter(x)
            return side * (value - estimate) / se, side * gradient / se

        return tuple(
            estimate + side * se * self.minimum(lambda x, side=side: moved(side, x), excess)
            for side in (1, -1)
        )


def infer(mean, method, calibration=None, variance="greenwood", null=None, level=0.95):
    normal = (calibration or {"el": "t", "wald": "normal"}[method]) == "normal"
    df = np.inf if normal else mean.effective_n - 1 if mean.effective_n > 1 else np.nan
    se, q, statistic = np.sqrt(mean.variance(variance)), critical(level, df), np.nan
    if method == "el":
        likelihood = Likelihood(mean)
        limits = likelihood.limits(lambda x: likelihood.combination(x, [1]), q)
        statistic = np.nan if null is None else likelihood.statistic([1], null)
    else:
        limits = mean.estimate - q * se, mean.estimate + q * se
        statistic = np.nan if null is None or se == 0 else (mean.estimate - null) / se
    return {
        "estimate": mean.estimate,
        "se": se,
        "lower": limits[0],
        "upper": limits[1],
        "statistic": statistic,
        "pvalue": two_sided(np.sqrt(statistic) if method == "el" else statistic, df),
        "df": df,
    }


def of_rows(function):
    """Hand a function the rows that count."""

    def given_columns(
        time, event, group=None, strata=None, weights=None, entry=None, weight_kind=None, **options
    ):
        rows = complete(
            weight_kind,
            time=time,
            event=event,
            group=group,
            strata=strata,
            weights=weights,
            entry=entry,
        )
        with np.errstate(all="ignore"):
            return function(rows, **options) if len(rows["time"]) else None

    return given_columns


@of_rows
def survival_at(rows, t, method="wald", transform="log", level=0.95):
    km = table(rows, level, transform)
    if t > km["time"][-1] and km["survival"][-1] > 0:
        return dict.fromkeys(["estimate", "se", "lower", "upper"], np.nan)
    row, one = np.sum(km["time"] <= t), np.nan if level is None else 1
    start = {"survival": 1, "se": 0, "lower": one, "upper": one}
    found = {name: np.append(first, km[name])[row] for name, first in start.items()}
    found["estimate"] = found.pop("survival")
    if method == "el" and found["se"] > 0:
        wilks = infer(
            Mean(rows, lambda u: u > t, np.nextafter(t, np.inf)), "el", "normal", level=level
        )
        found |= {name: wilks[name] for name in ("lower", "upper")}
    return found


@of_rows
def survival_quantile(rows, p=0.5, transform="log", level=0.95):
    km = table(rows, level, transform)
    steps = km["events"] > 0
    times = np.append(km["time"][steps], km["time"][-1])

    def crossing(curve):
        for step, value in enumerate(curve[steps]):
            if value > 0 and abs(value - (1 - p)) < 1e-13 * (1 - p):
                return (times[step] + times[step + 1]) / 2
            if value <= 1 - p:
                return times[step]
        return np.nan

    lower = np.where((km["survival"] == 0) & (level is not None), 0, km["lower"])
    curves = {"estimate": km["survival"], "lower": lower, "upper": km["upper"]}
    return {name: crossing(curve) for name, curve in curves.items()}


@of_rows
def km_integral(rows, g, method="wald", **options):
    mean = Mean(rows, g, rows["time"].max())
    found = infer(mean, method, **options)
    times = np.union1d(rows["time"][rows["event"] == 1], rows["time"].max())
    direction = np.append(mean.least_favorable(), np.full(len(times) - len(mean.g), np.nan))
    return found | {
        "information": 1 / found["se"] ** 2,
        "time": times,
        "least_favorable": direction,
    }


@of_rows
def km_covariance(rows, g, h):
    a, b = (Mean(rows, function, rows["time"].max()) for function in (g, h))
    if "sampled" in rows:
        return {"": a.influences() @ b.influences()}
    return {
        "": a.areas(a.hazards) * b.areas(b.hazards) @ (a.d / ((a.d + a.survivors) * a.survivors))
    }


@of_rows
def hazard_integral(rows, g, level=0.95):
    times = np.unique(rows["time"][rows["event"] == 1]).astype(float)
    d, survivors = counts(rows, times)
    estimate, se = (
        g(times) @ (d / (d + survivors)),
        np.sqrt(g(times) ** 2 @ (d / (d + survivors) ** 2)),
    )
    if "sampled" in rows:
        se = np.linalg.norm(g(times) @ hazard_influences(rows, times))
    margin = critical(level, np.inf) * se
    return {"estimate": estimate, "se": se, "lower": estimate - margin, "upper": estimate + margin}


def horizon(arms, tau, extend):
    if tau is None:
        return min(arm["time"].max() for arm in arms)
    for arm in arms:
        if not extend and tau > arm["time"].max() and table(arm)["survival"][-1] > 0:
            raise ValueError("past the end of follow-up")
    return tau


@of_rows
def rmst(rows, tau=None, method="el", extend=False, **options):
    tau = horizon([rows], tau, extend)
    method = "wald" if "sampled" in rows else method
    return infer(Mean(rows, lambda t: t, tau), method, **options) | {"tau": tau}


def wald_contrast(arms, tau, contrast, variance):
    """Return the arms' means, and the contrast and its parts of the variance on its own scale."""
    means = [
        Mean(arm, (lambda t: tau - t) if contrast == "rmtl_ratio" else (lambda t: t), tau)
        for arm in arms
    ]
    values, parts = np.array([[m.estimate, m.variance(variance)] for m in means]).T
    if contrast == "difference":
        return means, values[1] - values[0], parts
    return means, np.log(values[1] / values[0]), np.where(parts == 0, 0, parts / values**2)


def shuffled_statistics(rows, first_size, tau, contrast, variance):
    """Return Wald's statistic for every way of assigning `size` of a few subjects to one arm."""
    rows = where(rows, np.repeat(np.arange(len(rows["time"])), rows["weights"].astype(int)))
    n, found = len(rows["time"]), []
    rows["weights"] = np.ones(n)
    for chosen in itertools.combinations(range(n), int(first_size)):
        first = np.isin(np.arange(n), chosen)
        _, value, parts = wald_contrast(
            [where(rows, first), where(rows, ~first)], tau, contrast, variance
        )
        defined = np.isfinite(value + parts.sum())
        size = np.inf if not defined else 0 if value == 0 else abs(value) / np.sqrt(parts.sum())
        found.append(np.copysign(size, value))
    return np.array(found)


def has_few_events(arm, other, tau):
    mean = Mean(arm, lambda t: t, tau)
    events = arm["weights"] @ ((arm["event"] == 1) & (arm["time"] < tau))
    if mean.masses(mean.hazards)[-1] >= 0.15:
        return events < 10
    return events < (50 if other["weights"].sum() > 2 * mean.n else 30)


@of_rows
def rmst_test(
    rows,
    tau=None,
    contrast="difference",
    method="auto",
    calibration=None,
    variance="greenwood",
    null=None,
    level=0.95,
    reference=None,
    extend=False,
):
    """The permutation test is the limit of endless shuffles."""
    labels = sorted(np.unique(rows["group"]), key=lambda label: label != reference)
    if len(labels) != 2:
        raise ValueError("arm")
    arms = [where(rows, rows["group"] == label) for label in labels]
    tau, ratio = horizon(arms, tau, extend), contrast != "difference"
    own_method = "el" if method in ("el", "auto") and "sampled" not in rows else "wald"
    automatic = method == "auto"
    if automatic:
        few = has_few_events(*arms, tau) or has_few_events(*arms[::-1], tau)
        whole = np.all(rows["weights"] % 1 == 0) and not np.any(rows["entry"] > 0)
        shuffles = own_method == "el" and few and whole and calibration is None
        method = "permutation" if shuffles else own_method
    own_calibration = calibration
    null, back = float(ratio) if null is None else null, np.exp if ratio else float
    means, value, parts = wald_contrast(arms, tau, contrast, variance)
    sizes, se = np.array([mean.effective_n for mean in means]), np.sqrt(parts.sum())
    calibration = calibration or ("t" if method == "el" else "normal")
    df = {"normal": np.inf, "t": sizes.sum() - 2, "welch": se**4 / np.sum(parts**2 / (sizes - 1))}[
        calibration
    ]
    statistic, q = (value - (np.log(null) if ratio else null)) / se, critical(level, df)
    pvalue = two_sided(statistic, df)
    limits = value - q * se, value + q * se
    if method == "permutation":
        shuffled, df = shuffled_statistics(rows, sizes[0], tau, contrast, variance), np.nan
        if not automatic or sizes[0] == sizes[1]:  # Then only the size of the statistic counts.
            shuffled = np.append(shuffled, -shuffled)
        beyond = np.sign(statistic) * shuffled >= abs(statistic) * (1 - 1e-9)
        pvalue = min(2 * np.mean(beyond), 1)
        limits = [
            np.nan
            if level is None
            else value
            - side
            * se
            * max(0, np.quantile(side * shuffled, (1 + level) / 2, method="inverted_cdf"))
            for side in (1, -1)
        ]
    if method == "el":
        likelihood = Likelihood(*means)
        statistic = (
            likelihood.statistic([-null, 1], 0) if ratio else likelihood.statistic([-1, 1], null)
        )

        def parameter(x):
            (a, da), (b, db) = likelihood.combination(x, [1, 0]), likelihood.combination(x, [0, 1])
            return (np.log(b / a), db / b - da / a) if ratio else (b - a, db - da)

        pvalue, limits = two_sided(np.sqrt(statistic), df), likelihood.limits(parameter, q)
    own = [Mean(arm, lambda t: t, tau) for arm in arms]
    each = [infer(mean, own_method, own_calibration, variance, None, level) for mean in own]
    return {
        "estimate": back(value),
        "se": se * back(value) if ratio else se,
        "lower": back(limits[0]),
        "upper": back(limits[1]),
        "statistic": statistic,
        "pvalue": pvalue,
        "df": df,
        "tau": tau,
        "arms.group": labels,
        "arms.n": [mean.n for mean in means],
        "arms.events": [mean.events for mean in own],
    } | {f"arms.{n}": [arm[n] for arm in each] for n in ("estimate", "se", "lower", "upper")}


@of_rows
def logrank(rows, rho=0, gamma=0):
    labels = np.unique(rows["group"])
    if len(labels) < 2:
        raise ValueError("arm")
    strata = rows.get("strata", np.zeros(len(rows["time"])))
    observed, expected, covariance = (
        np.zeros(len(labels)),
        np.zeros(len(labels)),
        np.zeros((len(labels),) * 2),
    )
    for stratum in (where(rows, strata == label) for label in np.unique(strata)):
        times = np.unique(stratum["time"][stratum["event"] == 1])
        d, survivors = np.transpose(
            [counts(where(stratum, stratum["group"] == g), times) for g in labels], (1, 2, 0)
        )
        survival = 1.0
        member = stratum["group"][:, None] == labels
        influences = np.zeros(member.shape)
        for events, at_risk, residual in zip(
            d, d + survivors, residuals(stratum, times), strict=True
        ):
            total, n, proportion = events.sum(), at_risk.sum(), at_risk / at_risk.sum()
            weight = survival**rho * (1 - survival) ** gamma
            observed += weight * events
            expected += weight * total * proportion
            variance = total * (n - total) / (n - 1) if n > 1 else 0
            if "sampled" not in rows:
                covariance += (
                    weight**2 * variance * (np.diag(proportion) - np.outer(proportion, proportion))
                )
            influences += weight * residual[:, None] * (member - proportion)
            survival *= 1 - total / n
        if "sampled" in rows:
            covariance += influences.T @ influences
    df, excess = np.linalg.matrix_rank(covariance, 1e-13), observed - expected
    statistic = excess @ np.linalg.pinv(covariance, 1e-11) @ excess if df else np.nan
    return {
        "statistic": statistic,
        "pvalue": stats.chi2.sf(statistic, df),
        "df": df,
        "group": labels,
        "n": [rows["weights"][rows["group"] == label].sum() for label in labels],
        "observed": observed,
        "expected": expected,
    }
