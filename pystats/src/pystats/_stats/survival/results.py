"""The results of the survival functions, which print as tables for a report."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._core.results import Estimate, Result, TestResult
from ..._core.types import Values
from . import report


def _chosen(result: Result, rows: list[int], *names: str) -> dict[str, list[float]]:
    """Return these rows of some numeric fields."""
    return {name: report.flat(getattr(result, name), rows) for name in names}


def _estimates(result: Any, heading: str, rows: list[int], level: float) -> dict[str, report.Cells]:
    return report.estimates(
        heading, _chosen(result, rows, "estimate", "se", "lower", "upper"), level
    )


def _tests(result: Result, rows: list[int]) -> dict[str, report.Cells]:
    return report.tests(_chosen(result, rows, "statistic", "pvalue", "df"))


def _listing(result: Any, heading: str) -> str:
    """Print a line for each trial and group."""
    first = result.pvalue if isinstance(result, LogrankResult) else result.estimate
    count, groups = np.size(first), getattr(result, "_groups", None)
    rows = report.shown_rows(count)
    table = {}
    if np.ndim(first) > (groups is not None):
        trials = getattr(first, "index", range(count))
        table["trial"] = [str(trials[row // len(groups or [None])]) for row in rows]
    if groups is not None:
        table["group"] = [groups[row % len(groups)] for row in rows]
    if hasattr(result, "tau"):
        table["tau"] = report.plain(report.flat(result.tau, rows))
    if isinstance(result, Estimate):
        table |= _estimates(result, heading, rows, result.level)
    if hasattr(result, "pvalue"):
        table |= _tests(result, rows)
    return report.grid(table or {"p": ["NaN"]}, ["group"], count)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class _OfCurves:
    """How a result for each curve prints."""

    _title: str = ""
    _groups: list[str] | None = None
    _heading = "estimate"

    def __repr__(self: Any) -> str:
        return report.page(self._title, _listing(self, self._heading), notes=self.note)


@dataclass(frozen=True, repr=False, eq=False)
class SurvivalEstimate(_OfCurves, Estimate):
    """An `Estimate` from a survival curve. `note` is None, or says why a value needs care."""

    note: Any


@dataclass(frozen=True, repr=False, eq=False)
class IntegralResult(_OfCurves, TestResult):
    """The mean of g(T) under a Kaplan-Meier curve, and its test.

    `information` is 1 / variance. `least_favorable` is the direction in which the mean is hardest
    to estimate, at each `time`: the event times and the last time. For many trials or groups, these
    two hold an array for each. `note` is None, or says why a value needs care.
    """

    information: Values
    time: Any
    least_favorable: Any
    note: Any


@dataclass(frozen=True, repr=False, eq=False)
class RmstResult(_OfCurves, TestResult):
    """The restricted mean survival time up to `tau`, and its test.

    `note` is None, or says why a value needs care.
    """

    tau: Values
    note: Any
    _heading = "RMST"


@dataclass(frozen=True, repr=False, eq=False)
class Arms(Result):
    """The two arms of a comparison, along the last axis of each field, the reference first.

    They have `n` subjects, `events` up to tau, and the restricted mean `estimate`.
    """

    group: Any
    n: Any
    events: Any
    estimate: Any
    se: Any
    lower: Any
    upper: Any


@dataclass(frozen=True, repr=False, eq=False)
class RmstComparison(TestResult):
    """A contrast of two arms' restricted mean survival times up to `tau`, and its test.

    `note` is None, or says why a value needs care.
    """

    tau: Values
    arms: Arms
    note: Any
    _title: str = field(default="", kw_only=True)
    _contrast: str = field(default="difference", kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields by name, and those of `arms` likewise."""
        return super().to_dict() | {"arms": self.arms.to_dict()}

    def __repr__(self) -> str:
        heading = {"rmtl_ratio": "RMTL ratio"}.get(self._contrast, self._contrast)
        if np.ndim(self.estimate) > 0 or self.arms.group[0] is None:
            return report.page(self._title, _listing(self, heading), notes=self.note)
        reference, other = map(str, self.arms.group)
        counts = _chosen(self.arms, [0, 1], "n", "events")
        arms = {"arm": [reference, other]} | {n: report.plain(v) for n, v in counts.items()}
        arms |= _estimates(self.arms, "RMST", [0, 1], self.level)
        sign = "-" if self._contrast == "difference" else "/"
        contrast = {"contrast": [f"{other} {sign} {reference}"]}
        contrast |= _estimates(self, heading, [0], self.level) | _tests(self, [0])
        title = self._title.replace("\n", f", to tau = {report.plain([self.tau])[0]}\n", 1)
        tables = report.grid(arms, ["arm"]), report.grid(contrast, ["contrast"])
        return report.page(title, *tables, notes=self.note)


@dataclass(frozen=True, repr=False, eq=False)
class LogrankResult(Result):
    """A chi-square `statistic` on `df` degrees of freedom, and its p-value.

    `n`, `observed` and `expected` have a last axis for the labels in `group`; the events carry the
    test's weights. `note` is None, or says why a value needs care.
    """

    statistic: Values
    pvalue: Values
    df: Values
    group: Any
    n: Any
    observed: Any
    expected: Any
    note: Any
    _title: str = field(default="", kw_only=True)

    def __repr__(self) -> str:
        tables = [_listing(self, "")]
        if np.ndim(self.pvalue) == 0:
            rows = report.shown_rows(len(self.group))
            totals = _chosen(self, rows, "n", "observed", "expected")
            groups = {
                "group": [str(self.group[row]) for row in rows],
                "n": report.plain(totals["n"]),
                "observed": report.plain([round(value, 2) for value in totals["observed"]]),
                "expected": report.fixed(totals["expected"], ".2f"),
            }
            tables.insert(0, report.grid(groups, ["group"], len(self.group)))
        return report.page(self._title, *tables, notes=self.note)
