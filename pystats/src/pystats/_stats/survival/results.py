"""The results of the survival functions, which print as tables for a report."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core.labels import as_array
from ..._core.results import Estimate, Result, TestResult
from ..._core.tables import Columns, positions
from ..._core.types import Values
from . import report

_NUMBERS = ("estimate", "se", "lower", "upper", "statistic", "pvalue", "df", "holm_pvalue")
_LABELS = ("t", "p", "trial", "group", "reference", "term", "tau")


def flat(values: Any, shape: tuple[int, ...]) -> Any:
    """Return a numeric field as a column, with NaN for what is missing."""
    return np.broadcast_to(np.asarray(values, float), shape).flatten()


def listing(
    columns: Columns, heading: str, level: float, rows: list[int] | None = None
) -> report.Grid:
    """Write a line for each of some rows: its labels, its estimate and its test."""
    count = len(columns["note"])
    rows = report.shown_rows(count, 20 if "trial" in columns else 60) if rows is None else rows
    table = {name: report.labels(columns[name], rows) for name in _LABELS if name in columns}
    if "p" in table:  # That heading is the p-value's.
        table = {"quantile": table.pop("p")} | table
    numbers = {name: report.flat(columns[name], rows) for name in _NUMBERS if name in columns}
    if "estimate" in numbers:
        table |= report.estimates(heading, numbers, level)
    if "pvalue" in numbers:
        table |= report.tests(numbers)
    return report.Grid(table or {"p": ["NaN"]}, ["group", "reference", "term"], count)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Labelled(report.Printed):
    """A result whose fields may have axes for its times, its trials and its groups."""

    _title: str = ""
    _times: tuple[str, list[float]] | None = None  # The option that was a sequence, and its values.
    _groups: list[Any] | None = None
    _heading = "estimate"
    _last_axis = "group"

    def _labels(self, first: Any) -> Columns:
        """Return the labels of each value of a field."""
        shape, lead, trail = np.shape(first), self._times is not None, self._groups is not None
        axes: list[tuple[str, int, Any]] = []
        if self._times is not None:
            axes.append((self._times[0], shape[0], self._times[1]))
        if trials := shape[lead : len(shape) - trail]:
            index = getattr(first, "index", None) if len(shape) == 1 else None
            axes.append(("trial", math.prod(trials), index))
        if self._groups is not None:
            axes.append((self._last_axis, shape[-1], as_array(self._groups)))
        return positions([a[1] for a in axes], [a[0] for a in axes], [a[2] for a in axes])

    def _columns(self: Any) -> Columns:
        first = self.estimate if hasattr(self, "estimate") else self.pvalue
        shape = np.shape(first)
        columns: Columns = self._labels(first)
        for name in ("t", "tau", *_NUMBERS[:4], "level", *_NUMBERS[4:]):
            if hasattr(self, name):
                columns[name] = flat(getattr(self, name), shape)
        return columns | {"note": np.broadcast_to(np.array(self.note, object), shape).flatten()}

    def _page(self: Any) -> report.Page:
        grid = listing(self._columns(), self._heading, self.level)
        return report.Page(self._title, [grid], report.notes_of(self.note))


@dataclass(frozen=True, repr=False, eq=False)
class SurvivalEstimate(Labelled, Estimate):
    """An `Estimate` from a survival curve. `note` is None, or says why a value needs care."""

    note: Any


@dataclass(frozen=True, repr=False, eq=False)
class IntegralResult(Labelled, TestResult):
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
class RmstResult(Labelled, TestResult):
    """The restricted mean survival time up to `tau`, and its test.

    `note` is None, or says why a value needs care.
    """

    tau: Values
    note: Any
    _heading = "RMST"


@dataclass(frozen=True, repr=False, eq=False)
class TimeLost(Labelled, Estimate):
    """The mean time lost to one cause up to `tau`. `note` is None, or says why it needs care."""

    tau: Values
    note: Any
    _heading = "time lost"


@dataclass(frozen=True, repr=False, eq=False)
class RmstRegression(Labelled, TestResult):
    """The coefficients of a regression, with the `terms` along the last axis of each field.

    Each is tested against 0. `tau` and `note` have one value for each trial; `note` is None, or
    says why the fit needs care.
    """

    terms: list[str]
    tau: Values
    note: Any
    _heading = "coefficient"
    _last_axis = "term"

    def _columns(self) -> Columns:
        shape = np.shape(self.estimate)
        columns = self._labels(self.estimate) | {"tau": flat(np.expand_dims(self.tau, -1), shape)}
        for name in (*_NUMBERS[:4], "level", "statistic", "pvalue"):
            columns[name] = flat(getattr(self, name), shape)
        return columns | {"note": np.array(self.note, object).repeat(len(self.terms))}

    def _page(self) -> report.Page:
        columns, title = self._columns(), self._title
        columns["df"] = flat(self.df, np.shape(self.df))
        rows = None
        if np.ndim(self.tau) == 0:
            title = title.replace("\n", f", to tau = {report.plain([self.tau])[0]}\n", 1)
            del columns["tau"]
            rows = list(range(len(self.terms)))
        grid = listing(columns, self._heading, self.level, rows)
        return report.Page(title, [grid], report.notes_of(self.note))


@dataclass(frozen=True, repr=False, eq=False)
class LogrankResult(Labelled, Result):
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

    def _page(self) -> report.Page:
        grids = [listing(self._columns(), "", math.nan)]
        if np.ndim(self.pvalue) == 0:
            rows = report.shown_rows(len(self.group))
            observed = report.flat(self.observed, rows)
            groups = {
                "group": [str(self.group[row]) for row in rows],
                "n": report.plain(report.flat(self.n, rows)),
                "observed": report.plain([round(value, 2) for value in observed]),
                "expected": report.fixed(report.flat(self.expected, rows), ".2f"),
            }
            grids.insert(0, report.Grid(groups, ["group"], len(self.group)))
        return report.Page(self._title, grids, report.notes_of(self.note))
