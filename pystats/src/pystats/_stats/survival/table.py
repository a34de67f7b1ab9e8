"""The Kaplan-Meier table."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._core.library import lib, text
from ..._core.results import Result
from ..._core.types import Span
from . import report
from .curves import Curves, restore
from .functions import analyse_curves, analyse_rows
from .generated.methods import TableMethods

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True, repr=False, eq=False)
class KaplanMeier(Result, TableMethods):
    """The table that `kaplan_meier` gives: a row for each distinct time of each curve.

    Its columns are read-only arrays, and `to_dict()` hands them to pandas, Polars or pyarrow.
    `se` is Greenwood's standard error of the survival, or with sampling weights the infinitesimal
    jackknife's; it and the limits are NaN where the survival is 0. `cumulative_hazard` is
    Nelson-Aalen's. `group` and `trial` are None unless there are groups, or many trials, which are
    numbered from 0 in C order.

    `a + b` is the table of the rows of both, with groups matched by their labels. A pickled table
    opens in every later release.

    Each survival function is a method too, with the table's `level` and `transform` by default.
    With groups, those for one curve give a result for each of `groups`, on a last axis.

    Examples
    --------
    >>> a, b = ps.kaplan_meier([1, 2, 2], [1, 1, 0]), ps.kaplan_meier([4, 6], [1, 0])
    >>> (a + b).at_risk
    array([5., 4., 2., 1.])
    >>> (a + b).survival_quantile().estimate
    4.0
    """

    time: Floats
    at_risk: Floats
    events: Floats
    censored: Floats
    survival: Floats
    se: Floats
    lower: Floats
    upper: Floats
    cumulative_hazard: Floats
    group: NDArray[Any] | None = None
    trial: NDArray[Any] | None = None
    _curves: Curves = field(kw_only=True)
    _interval: dict[str, Any] = field(kw_only=True)  # The options `level` and `transform`.

    @classmethod
    def _of(cls, curves: Curves, interval: dict[str, Any]) -> KaplanMeier:
        return cls(**analyse_curves("kaplan_meier", interval, curves))

    @property
    def groups(self) -> NDArray[Any] | None:
        """The distinct labels in order, or None without groups."""
        return None if self._curves.labels is None else self._curves.labels.copy()

    @property
    def level(self) -> float:
        """The confidence level of `lower` and `upper`, or NaN if they were skipped."""
        return float(self._interval["level"] or math.nan)

    @property
    def transform(self) -> str:
        """The scale on which `lower` and `upper` are symmetric."""
        return str(self._interval["transform"])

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

    def __len__(self) -> int:
        return len(self.time)

    def __add__(self, other: KaplanMeier) -> KaplanMeier:
        if not isinstance(other, KaplanMeier):
            return NotImplemented
        if self._interval != other._interval:
            raise ValueError(
                f"one table has {self._interval} and the other {other._interval}; fit both alike"
            )
        return self._of(self._curves.merged(other._curves), self._interval)

    def __radd__(self, other: int) -> KaplanMeier:
        return self if isinstance(other, int) and other == 0 else NotImplemented  # For sum().

    def __getstate__(self) -> dict[str, Any]:
        return self._curves.stored() | self._interval

    def __setstate__(self, state: dict[str, Any]) -> None:
        interval = {name: state[name] for name in ("level", "transform")}
        vars(self).update(vars(self._of(restore(state), interval)))

    def __repr__(self) -> str:
        rows = report.shown_rows(len(self), 60)
        columns = self.to_dict()
        table: dict[str, list[str]] = {
            n: [str(columns[n][row]) for row in rows] for n in ("trial", "group") if n in columns
        }
        for name in ("time", "at_risk", "events", "censored"):
            table[name.replace("_", " ")] = report.plain(report.flat(columns[name], rows))
        columns["estimate"] = self.survival
        limits = {n: report.flat(columns[n], rows) for n in ("estimate", "se", "lower", "upper")}
        table |= report.estimates("survival", limits, self.level, ".4f")
        table["cum. hazard"] = report.fixed(report.flat(self.cumulative_hazard, rows), ".4f")
        unit = ", time in days" if self._curves.handle.durations else ""
        error = "Jackknife" if self._curves.sampled else "Greenwood's"
        title = f"Kaplan-Meier estimate{unit}\n{error} standard error, {self.transform} transform"
        title += ", sampling weights" if self._curves.sampled else ""
        return report.page(title, report.grid(table, ["group"], len(self)), notes=self.note)

    def _analyse(self, name: str, arguments: dict[str, Any]) -> Any:
        options = {key: value for key, value in arguments.items() if key != "self"}
        for key, own in self._interval.items():
            if isinstance(options.get(key), str) and options[key] == "table":
                options[key] = own
        return analyse_curves(name, options, self._curves)

    def plot(
        self,
        ax: Axes | None = None,
        *,
        tau: Span | None = None,
        extend: bool = False,
        band: bool = True,
        censored: bool = True,
        at_risk: bool = True,
    ) -> Axes:
        """Draw the curves with matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw: by default, on a new figure of pyplot.
        tau : float, timedelta or str, optional
            Shade the area under each curve up to this time, and give that RMST in the legend.
        extend : bool
            As for `rmst`.
        band, censored, at_risk : bool
            Whether to draw the confidence bands, the censoring marks and the numbers at risk.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from .plot import draw

        means = None if tau is None else self.rmst(tau, method="wald", level=None, extend=extend)
        return draw(self, ax, means, band, censored, at_risk)


def analyse(name: str, arguments: dict[str, Any]) -> Any:
    """Run a survival function on its wrapper's `locals()`."""
    found = analyse_rows(name, arguments)
    return KaplanMeier(**found) if name == "kaplan_meier" else found
