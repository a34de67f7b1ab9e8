"""The usual table of a trial, put together from the single analyses."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from ..._core.results import Result
from ..._core.tables import Columns
from . import report
from .comparisons import HazardRatio, RmstComparison, contrast_name
from .results import LogrankResult, SurvivalEstimate
from .table import KaplanMeier

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Measure: TypeAlias = Literal["hazard_ratio", "difference", "ratio", "rmtl_ratio"]
Row: TypeAlias = dict[str, Any]

MEASURES = {
    "difference": "RMST difference",
    "ratio": "RMST ratio",
    "rmtl_ratio": "RMTL ratio",
    "hazard_ratio": "hazard ratio",
}
_LABELS = ("factor", "subgroup", "measure", "group", "reference")
_NUMBERS = ("time", "n", "events", "estimate", "se", "lower", "upper", "pvalue", "holm_pvalue")


def _rows(columns: Columns) -> Iterator[Row]:
    for values in zip(*(column.tolist() for column in columns.values()), strict=True):
        yield dict(zip(columns, values, strict=True))


def contrast_rows(measure: str, result: RmstComparison | HazardRatio) -> list[Row]:
    """Return a row for each arm against the reference, with the subjects and events of the two."""
    arms = result.arms
    return [
        row
        | {"measure": measure, "time": row.get("tau", math.nan)}
        | {"n": arms.n[0] + arms.n[arm], "events": arms.events[0] + arms.events[arm]}
        for arm, row in enumerate(_rows(result._columns()), 1)
    ]


def interval(row: Row, style: str) -> str:
    """Write an estimate with its limits in parentheses."""
    numbers = [row.get(name, math.nan) for name in ("estimate", "lower", "upper")]
    none = "not reached" if row["measure"] == "median" else "NaN"
    estimate, lower, upper = (none if math.isnan(v) else format(v, style) for v in numbers)
    return estimate if all(map(math.isnan, numbers[1:])) else f"{estimate} ({lower} to {upper})"


def style_of(rows: Sequence[Row]) -> str:
    """Choose the format of rows of one measure."""
    if rows[0]["measure"].endswith(("ratio", "survival")):
        return ".3f"
    return report.style_for(
        [row.get(n, math.nan) for row in rows for n in ("estimate", "lower", "upper")]
    )


@dataclass(frozen=True, repr=False, eq=False)
class TrialReport(report.Printed, Result):
    """What `trial_report` gives. Each field is the result of one function.

    `curves` is the Kaplan-Meier table, from which come `median` and, if times were asked for,
    `survival`. `difference`, `ratio` and `rmtl_ratio` are the results of `rmst_test`. `to_pandas()`
    and `to_polars()` have a row for every estimate, those of the subgroups included.
    """

    curves: KaplanMeier
    median: SurvivalEstimate
    survival: SurvivalEstimate | None
    difference: RmstComparison
    ratio: RmstComparison
    rmtl_ratio: RmstComparison
    hazard_ratio: HazardRatio
    logrank: LogrankResult
    _subgroups: list[Row] = field(kw_only=True)

    def _of_arms(self) -> list[Row]:
        """Return the rows of the single arms: the median, the survival and the restricted mean."""
        totals = {row["group"]: row for row in _rows(self.hazard_ratio.arms._columns())}
        rows = [
            r | totals[r["group"]] | {"measure": "median"} for r in _rows(self.median._columns())
        ]
        if self.survival is not None:
            rows += [
                r | {"measure": "survival", "time": r["t"]} for r in _rows(self.survival._columns())
            ]
        of_means = {"measure": "rmst", "time": np.ravel(self.difference.tau)[0]}
        return rows + [row | of_means for row in _rows(self.difference.arms._columns())]

    def _contrasts(self) -> list[Row]:
        return [row for name in MEASURES for row in contrast_rows(name, getattr(self, name))]

    def _columns(self) -> Columns:
        logrank = {"measure": "logrank", "pvalue": self.logrank.pvalue, "note": self.logrank.note}
        rows = [*self._of_arms(), *self._contrasts(), logrank, *self._subgroups]
        columns = {}
        for name in (*_LABELS, *_NUMBERS, "note"):
            kind, none = (float, math.nan) if name in _NUMBERS else (object, None)
            columns[name] = np.fromiter((row.get(name, none) for row in rows), kind, len(rows))
        return columns

    def _arms_grid(self) -> report.Grid:
        """Give each arm a line, and each of its estimates a column."""
        arms = self.hazard_ratio.arms
        table = {"arm": list(map(str, arms.group))}
        table |= {"n": report.plain(arms.n), "events": report.plain(arms.events)}
        columns: dict[str, dict[Any, Row]] = {}
        for row in self._of_arms():
            heading = {"rmst": "RMST", "survival": f"survival at {row.get('time', 0):g}"}
            columns.setdefault(heading.get(row["measure"], "median"), {})[row["group"]] = row
        for name, rows in columns.items():
            style = style_of(list(rows.values()))
            table[name] = [interval(rows[group], style) for group in arms.group.tolist()]
        return report.Grid(table, ["arm"])

    def _arms_grids(self) -> list[report.Grid]:
        """Split that table, so that each part fits a page."""
        columns = dict(self._arms_grid().columns)
        landmarks = [name for name in columns if name.startswith("survival at")]
        parts = [[name for name in columns if name not in landmarks]]
        parts += [["arm", *landmarks[i : i + 3]] for i in range(0, len(landmarks), 3)]
        return [report.Grid({name: columns[name] for name in part}, ["arm"]) for part in parts]

    def _page(self) -> report.Page:
        rows = self._contrasts()
        styles = {m: style_of([row for row in rows if row["measure"] == m]) for m in MEASURES}
        table = {
            "measure": [MEASURES[row["measure"]] for row in rows],
            "contrast": [contrast_name(r["measure"], r["group"], r["reference"]) for r in rows],
            "estimate": [interval(row, styles[row["measure"]]) for row in rows],
            "p": report.pvalues([row["pvalue"] for row in rows]),
        }
        if "holm_pvalue" in rows[0]:
            table["Holm p"] = report.pvalues([row["holm_pvalue"] for row in rows])
        logrank = {"test": [self.logrank._title]} | dict(self.logrank._page().grids[-1].columns)
        grids = [
            *self._arms_grids(),
            report.Grid(table, ["measure", "contrast"]),
            report.Grid(logrank, ["test"]),
        ]
        grids += [self._subgroups_grid()] if self._subgroups else []

        level, tau = self.difference.level, np.ravel(self.difference.tau)[0]
        title = f"Trial report, to tau = {tau:g}" + " days" * self.curves._curves.handle.durations
        title += "" if math.isnan(level) else f", with {100 * level:g}% confidence intervals"
        for subject, result in [("RMST", self.difference), ("Hazard ratio", self.hazard_ratio)]:
            title += f"\n{subject}: {result._title.splitlines()[1]}"
        return report.Page(title, grids, self._notes())

    def _subgroups_grid(self) -> report.Grid:
        by_measure = {m: [r for r in self._subgroups if r["measure"] == m] for m in MEASURES}
        rows = by_measure["hazard_ratio"]
        table = {"subgroup": [f"{row['factor']} = {row['subgroup']}" for row in rows]}
        if np.ndim(self.hazard_ratio.estimate):
            table["arm"] = [str(row["group"]) for row in rows]
        table |= {n: report.plain([row.get(n, math.nan) for row in rows]) for n in ("n", "events")}
        for measure in ("hazard_ratio", "difference"):
            style = style_of(by_measure[measure])
            table[MEASURES[measure]] = [interval(row, style) for row in by_measure[measure]]
        return report.Grid(table, ["subgroup", "arm"])

    def _notes(self) -> list[str]:
        """Write each distinct note once, with what it is about."""
        subjects: dict[str, dict[str, None]] = {}
        columns = self._columns()
        for row in _rows(columns):
            reached = row["measure"] != "median" or not math.isnan(row["estimate"])
            if row["note"] is not None and reached:
                subject = MEASURES.get(
                    row["measure"], row["measure"].replace("logrank", "log-rank test")
                )
                if row["factor"] is not None:
                    subject = f"{row['factor']} = {row['subgroup']}"
                subjects.setdefault(row["note"], {})[subject] = None
        lines = []
        for note, about in subjects.items():
            # A subject needs no note that is part of a longer one of its own.
            longer = [theirs for text, theirs in subjects.items() if note in text and note != text]
            if left := [it for it in about if not any(it in theirs for theirs in longer)]:
                lines.append(f"Note on {', '.join(left)}: {note}.")
        return lines

    def plot(self, ax: Axes | None = None, *, measure: Measure = "hazard_ratio") -> Axes:
        """Draw the forest plot of all subjects and of the subgroups, with matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw: by default, on a new figure of pyplot that fits the labels.
        measure : {"hazard_ratio", "difference", "ratio", "rmtl_ratio"}
            The hazard ratio, or a contrast of restricted means.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from .forest import draw_forest

        if measure not in MEASURES:
            raise ValueError(f"measure is {measure!r}; use one of {', '.join(map(repr, MEASURES))}")
        rows = [row for row in self._contrasts() + self._subgroups if row["measure"] == measure]
        return draw_forest(rows, self.difference.level, ax)
