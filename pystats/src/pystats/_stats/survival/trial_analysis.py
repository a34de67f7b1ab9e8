"""Running the analyses of a trial's report, on all rows and on each subgroup."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ..._containers import Container, check_aligned, containers_of
from ..._core.generated.choices import Alternative, ComparisonMethod, TieMethod, WeightKind
from ..._core.labels import as_list
from ..._core.plans import times_option
from ..._core.types import Data, Span
from .several import spread
from .table import analyse
from .trial import MEASURES, Row, TrialReport, contrast_rows

_MOST_LEVELS = 50
_OPPOSITE = {"greater": "less", "less": "greater"}


def _contrast(measure: str, rows: dict[str, Any], settings: dict[str, Any]) -> Any:
    of_cox = measure == "hazard_ratio"
    dropped = ("tau", "method", "extend") if of_cox else ("ties",)
    options = {name: value for name, value in settings.items() if name not in dropped}
    if measure in ("hazard_ratio", "rmtl_ratio"):  # These fall as survival rises.
        options["alternative"] = _OPPOSITE.get(options["alternative"], options["alternative"])
    options |= {"each_arm": False} | ({} if of_cox else {"contrast": measure})
    return analyse("hazard_ratio" if of_cox else "rmst_test", rows | options)


def _has_gaps(name: str, given: Container) -> bool:
    column = given.labels(name)[0]
    return bool((column.absent() | (column.values != column.values)).any())


def _subgroups(subgroups: Data, time: Container) -> Iterator[tuple[str, Any, NDArray[np.bool_]]]:
    """Yield each factor's name with each of its levels, and the rows that have it."""
    count = len(time.column("time", True).values)
    for name, given in containers_of(spread("subgroups", subgroups, time)).items():
        check_aligned({"time": time, name: given})
        column, coding = given.labels(name)
        if column.values.shape != (count,):
            raise ValueError(
                f"{name} has shape {column.values.shape} but time has {count} rows; pass as many"
            )
        known = ~column.absent() & (column.values == column.values)
        keys = np.unique(column.values[known])
        if len(keys) > _MOST_LEVELS:
            raise ValueError(
                f"{name} has more than {_MOST_LEVELS} levels; cut it into a few classes"
            )
        for key, level in zip(keys, as_list(coding.decode(keys)), strict=True):
            yield name.partition("/")[2] or "subgroup", level, known & (column.values == key)


def _rows_of_subgroups(
    subgroups: Data, rows: dict[str, Any], settings: dict[str, Any], arms: list[Any]
) -> Iterator[Row]:
    """Yield a row for each subgroup, measure and arm. A refusal there becomes the row's note."""
    weights: Any = 1.0
    if rows["weights"] is not None:
        column = rows["weights"].column("weights")
        weights = np.where(column.absent(), 0, column.values)
    for factor, level, member in _subgroups(subgroups, rows["time"]):
        own = rows | {"weights": np.where(member, weights, 0)}
        for measure in MEASURES:
            found, note = {}, "the subgroup has no rows of this arm"
            try:
                result = _contrast(measure, own, settings | {"reference": arms[0]})
                found = {row["group"]: row for row in contrast_rows(measure, result)}
            except ValueError as error:
                note = str(error)
            for arm in arms[1:]:
                none = {"measure": measure, "group": arm, "reference": arms[0], "note": note}
                yield found.get(arm, none) | {"factor": factor, "subgroup": level}


def trial_report(
    time: Data,
    event: Data,
    group: Data,
    tau: Span | None = None,
    *,
    at: Span | Sequence[Span] = (),
    strata: Data = None,
    subgroups: Data = None,
    reference: Any = None,
    level: float | None = 0.95,
    alternative: Alternative = "two-sided",
    method: ComparisonMethod = "auto",
    ties: TieMethod = "efron",
    extend: bool = False,
    weights: Data = None,
    weight_kind: WeightKind | None = None,
    entry: Data = None,
    nan_policy: Literal["raise", "omit"] = "raise",
) -> TrialReport:
    """Make the usual table of one trial, and the forest plot of its subgroups.

    It has each arm's median, survival at the times `at` and restricted mean; the three contrasts of
    restricted means and the hazard ratio of each arm against the reference; and the log-rank test.

    Parameters
    ----------
    time, event, group : array_like
        As for `rmst_test`: one column each, with two or more arms.
    tau : float, timedelta or str, optional
        The horizon of the restricted means: by default the smallest of the arms' last times.
    at : float, timedelta, str or a sequence
        The times at which to report the survival.
    strata : array_like, optional
        One column or several. They apply to the restricted means, the hazard ratio and the
        log-rank test, but not to the medians or the survival.
    subgroups : frame or dict of columns, optional
        Factors of up to 50 levels. The contrasts are repeated within each level. Rows whose level
        is missing are left out there, and a contrast that a subgroup cannot give gets a note.
    reference, level, method, extend
        As for `rmst_test`.
    alternative : {"two-sided", "greater", "less"}
        "greater" tests for longer survival than the reference's, so for a hazard ratio and an RMTL
        ratio below 1, and "less" for the opposite. The log-rank test is always two-sided.
    ties : {"efron", "breslow"}
        As for `hazard_ratio`.
    weights, weight_kind, entry, nan_policy
        As for `rmst_test`.

    Returns
    -------
    TrialReport
        It prints as the table, and has `plot`, `to_pandas` and `to_polars`.

    Examples
    --------
    >>> time, event = [1, 2, 2, 4, 6, 2, 3, 5, 6, 8], [1, 1, 0, 1, 0, 1, 0, 1, 1, 0]
    >>> report = ps.trial_report(time, event, ["control"] * 5 + ["drug"] * 5, 6, at=[3])
    >>> round(report.difference.estimate, 3), report.survival.estimate.round(2).tolist()
    (1.333, [[0.6, 0.8]])
    """
    given = {"time": time, "event": event, "group": group, "weights": weights, "entry": entry}
    columns = containers_of({name: value for name, value in given.items() if value is not None})
    rows = given | columns | {"weight_kind": weight_kind, "nan_policy": nan_policy, "axis": 0}
    curves = analyse("kaplan_meier", rows | {"level": level, "transform": "log"})
    if curves.trial is not None or isinstance(times_option("tau", tau), list):
        raise ValueError(
            "a report is of one trial and one tau; pass one column of times, and one tau"
        )
    if strata is not None:
        parts = containers_of(spread("strata", strata, columns["time"]))
        rows["strata"] = {name.partition("/")[2] or "0": part for name, part in parts.items()}
        if any(_has_gaps(name, part) for name, part in parts.items()):
            raise ValueError(
                "strata has missing labels, so the parts of the report would be of different rows; "
                "give those rows a label of their own, or drop them"
            )
    logrank = analyse("logrank", rows | {"rho": 0, "gamma": 0})
    if len(logrank.group) == 0:
        raise ValueError(
            "no row is complete; check the columns for missing values and zero weights"
        )

    settings = {"tau": tau, "reference": reference, "level": level, "alternative": alternative}
    settings |= {"method": method, "ties": ties, "extend": extend}
    contrasts = {measure: _contrast(measure, rows, settings) for measure in MEASURES}
    of_subgroups = []
    if subgroups is not None:
        settings["tau"] = np.ravel(contrasts["difference"].tau)[0]
        arms = as_list(contrasts["difference"].arms.group)
        of_subgroups = list(_rows_of_subgroups(subgroups, rows, settings, arms))
    times = times_option("at", at)
    times = times if isinstance(times, list) else [times]
    survival = curves.survival_at(times) if times else None
    median = curves.survival_quantile()
    return TrialReport(
        curves, median, survival, **contrasts, logrank=logrank, _subgroups=of_subgroups
    )
