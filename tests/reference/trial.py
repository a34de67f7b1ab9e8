"""The analyses of a trial by their definitions, with a matrix entry for each row and time.

Standard errors by the infinitesimal jackknife differentiate the estimate itself, by a complex step.
"""

import numpy as np
import scipy.stats


def arrays(time, weights, entry):
    time = np.asarray(time, float)
    weights = np.ones(len(time)) if weights is None else np.asarray(weights, float)
    return time, weights, np.full(len(time), -1.0) if entry is None else np.asarray(entry, float)


def jackknife(estimate, weights, weight_kind):
    """Return an estimate, and its standard error."""
    steps = 1e-30j * np.eye(len(weights))
    slopes = np.array([np.imag(estimate(weights + step)) for step in steps]) * 1e30
    squares = weights**2 if weight_kind == "sampling" else weights
    return np.real(estimate(weights)), np.sqrt(squares @ slopes**2)


def incidence_steps(time, cause, entry, weights, of, censored):
    """Return the distinct times, and how much the incidence of one cause rises at each."""
    times = np.unique(time)
    at_risk = weights @ ((entry[:, None] < times) & (times <= time[:, None]))
    leaves = time[:, None] == times
    hazard, own = ((weights * rows) @ leaves / at_risk for rows in (cause != censored, cause == of))
    return times, np.append(1, np.cumprod(1 - hazard)[:-1]) * own


def expected_payoff(
    payoff, time, cause, of=1, censored=0, weights=None, weight_kind=None, entry=None
):
    time, weights, entry = arrays(time, weights, entry)

    def estimate(w):
        times, steps = incidence_steps(time, np.asarray(cause), entry, w, of, censored)
        return payoff(times) @ steps

    return jackknife(estimate, weights, weight_kind)


def incidence_at(time, cause, t, **options):
    return expected_payoff(lambda times: times <= np.reshape(t, (-1, 1)), time, cause, **options)


def time_lost(time, cause, tau, **options):
    return expected_payoff(lambda times: np.maximum(tau - times, 0), time, cause, **options)


def cumulative_incidence(time, cause, of, **options):
    """Return the times of the rows of one cause, with the estimates and their errors."""
    times = np.unique([*np.asarray(time)[np.asarray(cause) == of], max(time)])
    return times, *incidence_at(time, cause, times, of=of, **options)


def one_curve(time, event, weights, entry, weight_kind, t, area):
    """Return the survival beyond t or the area up to it, and Greenwood's or the robust variance."""
    times = np.unique(time[event & (time <= t)])
    risk, dies = (
        (entry[:, None] < times) & (times <= time[:, None]),
        event[:, None] & (time[:, None] == times),
    )
    widths = np.diff([0, *times, t]) if area else np.eye(len(times) + 1)[-1]

    def pieces(w):
        return np.append(1, np.cumprod(1 - (w @ dies) / (w @ risk))) * widths

    if weight_kind == "sampling":
        estimate, se = jackknife(lambda w: pieces(w).sum(), weights, weight_kind)
        return estimate, se**2
    d, r, after = weights @ dies, weights @ risk, np.cumsum(pieces(weights)[::-1])[::-1]
    left = r - d > 1e-9
    return after[0], np.sum(after[1:][left] ** 2 * d[left] / r[left] / (r - d)[left])


def wald(estimate, se, ratio):
    """Return the estimate, its error, its 95% limits and the p-value of no effect."""
    center, scale = (np.log(estimate), se / estimate) if ratio else (estimate, se)
    limits = [center + sign * scipy.stats.norm.ppf(0.975) * scale for sign in (-1, 1)]
    pvalue = 2 * scipy.stats.norm.sf(abs(center / scale))
    return estimate, se, *(np.exp(limits) if ratio else limits), pvalue


def standardized(
    time,
    event,
    group,
    t,
    area,
    contrast="difference",
    strata=None,
    weights=None,
    weight_kind=None,
    entry=None,
):
    """Compare each arm with the first, after averaging over the strata."""
    time, weights, entry = arrays(time, weights, entry)
    event, group = np.asarray(event, bool), np.asarray(group)
    strata = np.zeros(len(time)) if strata is None else np.asarray(strata)
    totals = np.zeros((len(set(group)), 2))
    for stratum in set(strata):
        share = weights[strata == stratum].sum() / weights.sum()
        for index, arm in enumerate(sorted(set(group))):
            rows = (strata == stratum) & (group == arm)
            own = (column[rows] for column in (time, event, weights, entry))
            totals[index] += np.multiply(one_curve(*own, weight_kind, t, area), [share, share**2])
    mean, variance = totals.T
    mean = t - mean if contrast == "rmtl_ratio" else mean
    if contrast == "difference":
        return wald(mean[1:] - mean[0], np.sqrt(variance[1:] + variance[0]), False)
    ratio, relative = mean[1:] / mean[0], variance / mean**2
    return wald(ratio, ratio * np.sqrt(relative[1:] + relative[0]), True)


def survival_test(time, event, group, t, **options):
    return standardized(time, event, group, t, False, **options)


def stratified_rmst_test(time, event, group, tau, **options):
    return standardized(time, event, group, tau, True, **options)


def cox_equations(beta, x, time, event, strata, weights, entry, ties):
    """Return the score and the information. Efron takes tied rows in turn, at their mean weight."""
    score, information, hazard = 0, 0, weights * np.exp(x @ beta)
    for stratum, t in sorted(set(zip(strata[event], time[event], strict=True))):
        at_risk = (strata == stratum) & (entry < t) & (t <= time)
        dies = at_risk & event & (time == t)
        count = dies.sum() if ties == "efron" else 1
        score = score + weights[dies] @ x[dies]
        for gone in np.arange(count) / count:
            shares = hazard * (at_risk - gone * dies)
            mean, weight = shares @ x / shares.sum(), weights[dies].sum() / count
            score = score - weight * mean
            information = information + weight * ((x - mean).T * shares) @ (x - mean) / shares.sum()
    return score, information


def hazard_ratio(
    time, event, group, strata=None, ties="efron", weights=None, weight_kind=None, entry=None
):
    time, weights, entry = arrays(time, weights, entry)
    x = (np.asarray(group)[:, None] == np.array(sorted(set(group))[1:])).astype(float)
    strata = np.zeros(len(time)) if strata is None else np.asarray(strata)
    rows = [x, time, np.asarray(event, bool), strata, weights, entry]
    if weight_kind != "sampling":
        rows = [np.repeat(column, weights.astype(int), axis=0) for column in rows]
        rows[4] = np.ones(len(rows[4]))
    beta = np.zeros(x.shape[1])
    for _ in range(12):
        score, information = cox_equations(beta, *rows, ties)
        beta += np.clip(np.linalg.solve(information, score), -1, 1)
    covariance = np.linalg.inv(information)
    if weight_kind == "sampling":
        covariance = covariance @ score_products(beta, *rows, ties) @ covariance
    return wald(np.exp(beta), np.exp(beta) * np.sqrt(np.diag(covariance)), True)


def score_products(beta, x, time, event, strata, weights, entry, ties):
    """Sum the products of the weighted score residuals (Therneau and Grambsch 2000, 4.5)."""
    residuals, hazard = np.zeros(x.shape), np.exp(x @ beta)
    for stratum, t in set(zip(strata[event], time[event], strict=True)):
        at_risk = (strata == stratum) & (entry < t) & (t <= time)
        dies = at_risk & event & (time == t)
        count = dies.sum() if ties == "efron" else 1
        for gone in np.arange(count) / count:
            exposed = hazard * (at_risk - gone * dies)
            total = weights @ exposed
            martingale = (dies - exposed * weights[dies].sum() / total) / count
            residuals += martingale[:, None] * (x - (weights * exposed) @ x / total)
    return (residuals.T * weights**2) @ residuals


def rmst_regression(
    time, event, covariates, tau, group=None, contrast="difference", weights=None, weight_kind=None
):
    time, weights, _ = arrays(time, weights, None)
    group = np.zeros(len(time)) if group is None else np.asarray(group)
    x = np.column_stack(
        [np.ones(len(time)), group[:, None] == np.array(sorted(set(group))[1:]), covariates]
    )
    y = np.minimum(time, tau)
    complete = np.asarray(event, bool) | (y == tau)
    later = (group[:, None] == group) & (y[:, None] <= y)  # [i, j]: j is at risk at i's time.
    at_risk, tied = later @ weights, later & later.T
    hazard = tied @ (weights * ~complete) / at_risk
    first_of_ties = ~np.tril(tied, -1).any(axis=1)
    uncensored = np.where(later.T & first_of_ties, 1 - hazard, 1).prod(axis=1)
    ipcw = complete / np.where(complete, uncensored, 1)
    outcome, linear = tau - y if contrast == "rmtl_ratio" else y, contrast == "difference"
    beta = np.eye(x.shape[1])[0] * np.log(tau)
    for _ in range(30):
        mean = x @ beta if linear else np.exp(x @ beta)
        slope = 1 if linear else mean
        u = (ipcw * (outcome - mean))[:, None] * x
        beta = beta + np.linalg.solve((x.T * weights * ipcw * slope) @ x, weights @ u)
    handed_on = (~complete / at_risk)[:, None] * (later @ (weights[:, None] * u))
    influence = u + handed_on - later.T @ ((weights / at_risk)[:, None] * handed_on)
    bread = np.linalg.inv((x.T * weights * slope) @ x)
    meat = (influence.T * (weights**2 if weight_kind == "sampling" else weights)) @ influence
    return wald(beta, np.sqrt(np.diag(bread @ meat @ bread)), False)
