"""What the tables of survival and of cumulative incidence share: labels, merging and pickling."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..._core.library import lib, text
from ..._core.results import Result
from ..._core.tables import Columns
from . import report
from .curves import Curves, restore
from .functions import analyse_curves

Floats: TypeAlias = NDArray[np.float64]
Table = TypeVar("Table", bound="CurveTable")

_LABELS = ("trial", "group", "cause")


@dataclass(frozen=True, repr=False, eq=False)
class CurveTable(report.Printed, Result):
    """The columns that `_function` gives, with the curves from which they follow."""

    _function = ""
    _curves: Curves = field(kw_only=True)
    _settings: dict[str, Any] = field(kw_only=True)  # The options of `_function`.

    @classmethod
    def _of(cls: type[Table], curves: Curves, settings: dict[str, Any]) -> Table:
        return cls(**analyse_curves(cls._function, settings, curves))

    @property
    def groups(self) -> NDArray[Any] | None:
        """The distinct labels in order, or None without groups."""
        return None if self._curves.labels is None else self._curves.labels.copy()

    @property
    def level(self) -> float:
        """The confidence level of `lower` and `upper`, or NaN if they were skipped."""
        return float(self._settings["level"] or math.nan)

    @property
    def transform(self) -> str:
        """The scale on which `lower` and `upper` are symmetric."""
        return str(self._settings["transform"])

    @property
    def weight_kind(self) -> str | None:
        """What the weights were said to be: "count", "sampling" or None."""
        kinds = {lib.LK_WEIGHTS_COUNT: "count", lib.LK_WEIGHTS_SAMPLING: "sampling"}
        return kinds.get(self._curves.handle.weight_kind)

    @property
    def note(self) -> str | None:
        """None, or why the table needs care."""
        found = lib.lk_survival_note(self._curves.handle.note)
        return text(found) if found else None

    def to_dict(self) -> dict[str, Any]:
        """Return the columns by name."""
        return {name: column for name, column in super().to_dict().items() if column is not None}

    def _columns(self) -> Columns:
        columns = self.to_dict()
        return {name: columns[name] for name in _LABELS if name in columns} | columns

    def __len__(self) -> int:
        return len(self.to_dict()["time"])

    def __add__(self: Table, other: Table) -> Table:
        if not isinstance(other, type(self)):
            return NotImplemented
        if self._settings != other._settings:
            raise ValueError(
                f"one table has {self._settings} and the other {other._settings}; fit both alike"
            )
        return self._of(self._curves.merged(other._curves), self._settings)

    def __radd__(self: Table, other: int) -> Table:
        return self if isinstance(other, int) and other == 0 else NotImplemented  # For sum().

    def __getstate__(self) -> dict[str, Any]:
        return self._curves.stored() | self._settings

    def __setstate__(self, state: dict[str, Any]) -> None:
        settings = {n: state[n] for n in state.keys() & {"level", "transform", "censored"}}
        vars(self).update(vars(self._of(restore(state), settings)))

    def _analyse(self, name: str, arguments: dict[str, Any]) -> Any:
        options = {key: value for key, value in arguments.items() if key != "self"}
        for key, own in self._settings.items():
            if isinstance(options.get(key), str) and options[key] == "table":
                options[key] = own
        return analyse_curves(name, options, self._curves)

    def _cells(
        self, counts: tuple[str, ...], estimate: str
    ) -> tuple[dict[str, report.Cells], list[int]]:
        """Write the labels, these counts and the estimates, of the rows that are shown."""
        rows, columns = report.shown_rows(len(self), 60), self.to_dict()
        table = {n: [str(columns[n][row]) for row in rows] for n in _LABELS if n in columns}
        for name in ("time", *counts):
            table[name.replace("_", " ")] = report.plain(report.flat(columns[name], rows))
        columns["estimate"] = columns[estimate]
        limits = {n: report.flat(columns[n], rows) for n in ("estimate", "se", "lower", "upper")}
        return table | report.estimates(estimate, limits, self.level, ".4f"), rows

    def _paged(self, subject: str, error: str, table: dict[str, report.Cells]) -> report.Page:
        unit = ", time in days" if self._curves.handle.durations else ""
        title = f"{subject}{unit}\n{error} standard error, {self.transform} transform"
        title += ", sampling weights" if self._curves.sampled else ""
        grid = report.Grid(table, ["group", "cause"], len(self))
        return report.Page(title, [grid], report.notes_of(self.note))
