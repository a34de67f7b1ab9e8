"""The results of comparing arms with a reference."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core.results import Result, TestResult
from ..._core.tables import Columns, positions
from ..._core.types import Values
from . import report
from .results import Labelled, flat, listing


class _OfArms(Result):
    group: Any

    def _columns(self) -> Columns:
        shape = np.shape(self.group)
        names = [f"axis_{axis}" for axis in range(len(shape))]
        columns = positions(shape, names)
        del columns[names[-1]]
        return columns | {name: np.ravel(values) for name, values in self.to_dict().items()}


@dataclass(frozen=True, repr=False, eq=False)
class Arms(_OfArms):
    """The arms of a comparison, along the last axis of each field, the reference first.

    They have `n` subjects, `events` up to tau or t, and the restricted mean or survival `estimate`.
    """

    group: Any
    n: Any
    events: Any
    estimate: Any
    se: Any
    lower: Any
    upper: Any


@dataclass(frozen=True, repr=False, eq=False)
class ArmTotals(_OfArms):
    """The `n` subjects and the `events` of each arm, along the last axis, the reference first."""

    group: Any
    n: Any
    events: Any


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class _Comparison(Labelled):
    """With three or more arms, the fields have a last axis for those other than the reference."""

    _contrast: str = "difference"
    _holm: Any = None
    _of_arms = ""  # The heading of the arms' own estimates.

    def to_dict(self: Any) -> dict[str, Any]:
        """Return the fields by name, and those of `arms` likewise."""
        return Result.to_dict(self) | {"arms": self.arms.to_dict()}

    def _labels(self: Any, first: Any) -> Columns:
        groups = np.asarray(self.arms.group)
        others = groups[..., 1:]
        reference = np.broadcast_to(groups[..., :1], others.shape)
        labels = Labelled._labels(self, first)
        return labels | {"group": others.flatten(), "reference": reference.flatten()}

    def _columns(self: Any) -> Columns:
        columns = Labelled._columns(self)
        if self._holm is not None:
            columns["holm_pvalue"] = flat(self._holm, np.shape(self._holm))
            columns["note"] = columns.pop("note")
        return columns

    def _arms_grid(self: Any) -> report.Grid:
        arms = self.arms
        count = np.size(arms.n)
        rows = report.shown_rows(count, 60)
        table = {}
        if self._times is not None:
            table[self._times[0]] = report.labels(np.repeat(self._times[1], arms.n.shape[-1]), rows)
        table["arm"] = [str(label) for label in np.ravel(arms.group)[rows]]
        table |= {n: report.plain(report.flat(getattr(arms, n), rows)) for n in ("n", "events")}
        if self._of_arms:
            names = ("estimate", "se", "lower", "upper")
            numbers = {name: report.flat(getattr(arms, name), rows) for name in names}
            table |= report.estimates(self._of_arms, numbers, self.level)
        return report.Grid(table, ["arm"], count)

    def _page(self: Any) -> report.Page:
        heading = {"rmtl_ratio": "RMTL ratio"}.get(self._contrast, self._contrast)
        columns, title, notes = self._columns(), self._title, report.notes_of(self.note)
        groups, references = columns.pop("group"), columns.pop("reference")
        if "trial" in columns or len(groups) == 0 or groups[0] is None:
            if self._groups is not None:
                columns["group"] = groups
            return report.Page(title, [listing(columns, heading, self.level)], notes)
        for name, words in [("tau", "to tau"), ("t", "at t")]:
            if name in columns and self._times is None:
                time = report.plain([columns.pop(name)[0]])[0]
                title = title.replace("\n", f", {words} = {time}\n", 1)
        grid = listing(columns, heading, self.level)
        rows = report.shown_rows(len(groups), 60)
        times = {name: cells for name, cells in grid.columns.items() if name in ("t", "tau")}
        names = [contrast_name(self._contrast, groups[row], references[row]) for row in rows]
        contrasts = report.Grid(
            times | {"contrast": names} | dict(grid.columns), ["contrast"], grid.total
        )
        return report.Page(title, [self._arms_grid(), contrasts], notes)


def contrast_name(contrast: str, group: Any, reference: Any) -> str:
    """Write "drug - control" or "drug / control"."""
    return f"{group} {'-' if contrast == 'difference' else '/'} {reference}"


@dataclass(frozen=True, repr=False, eq=False)
class RmstComparison(_Comparison, TestResult):
    """A contrast of restricted mean survival times up to `tau`, and its test.

    With three or more arms, each field has a last axis for those other than the reference, and the
    tables add Holm's p-values. `note` is None, or says why a value needs care.
    """

    tau: Values
    arms: Arms
    note: Any
    _of_arms = "RMST"


@dataclass(frozen=True, repr=False, eq=False)
class SurvivalComparison(_Comparison, TestResult):
    """A contrast of the probabilities of surviving beyond `t`, laid out as `RmstComparison` is."""

    t: Values
    arms: Arms
    note: Any
    _of_arms = "survival"


@dataclass(frozen=True, repr=False, eq=False)
class HazardRatio(_Comparison, TestResult):
    """The hazard ratio of an arm against the reference, laid out as `RmstComparison` is."""

    arms: ArmTotals
    note: Any
