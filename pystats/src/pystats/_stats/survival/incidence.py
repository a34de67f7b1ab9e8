"""The table of cumulative incidences, for competing risks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, cast

from numpy.typing import NDArray

from ..._core.generated.choices import Transform
from ..._core.labels import as_list
from ..._core.types import Span
from . import report
from .curve_table import CurveTable, Floats
from .functions import analyse_rows
from .results import SurvivalEstimate, TimeLost

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class Incidence(CurveTable):
    """The table that `cumulative_incidence` gives: a curve for each cause and group.

    A curve has a row for each time at which its cause occurs, and for its group's last time.
    `events` are those of that cause, and `se` is the infinitesimal jackknife's. The columns are
    read-only arrays. `group` and `trial` are None unless there are groups, or many trials.

    `a + b` is the table of the rows of both, with causes and groups matched by their labels. A
    pickled table opens in every later release.

    Examples
    --------
    >>> a = ps.cumulative_incidence([1, 2], ["relapse", "death"], censored="alive")
    >>> b = ps.cumulative_incidence([3, 4], ["alive", "relapse"], censored="alive")
    >>> (a + b).at([1, 4], of="relapse").estimate
    array([0.25, 0.75])
    """

    time: Floats
    at_risk: Floats
    events: Floats
    incidence: Floats
    se: Floats
    lower: Floats
    upper: Floats
    cause: NDArray[Any]
    group: NDArray[Any] | None = None
    trial: NDArray[Any] | None = None
    _function = "cumulative_incidence"

    def _labels(self) -> list[Any]:
        assert self._curves.causes is not None
        return as_list(self._curves.causes)

    @property
    def causes(self) -> list[Any]:
        """The distinct causes in order, without the label of the censored rows."""
        return [label for label in self._labels() if label != self._settings["censored"]]

    @property
    def note(self) -> str | None:
        """None, or why the table needs care."""
        notes, censored = [super().note], self._settings["censored"]
        if censored is not None and len(self) and censored not in self._labels():
            notes.append(
                f"no row has the label {censored!r}, so all count as events; name the label of the "
                "censored rows, or pass censored=None if there are none"
            )
        return "; ".join(filter(None, notes)) or None

    def _page(self) -> report.Page:
        table, _ = self._cells(("at_risk", "events"), "incidence")
        return self._paged("Aalen-Johansen estimate of cumulative incidence", "Jackknife", table)

    def at(
        self,
        t: Span | Sequence[Span],
        *,
        of: Any = 1,
        level: Literal["table"] | float | None = "table",
        transform: Literal["table"] | Transform = "table",
    ) -> SurvivalEstimate:
        """Compute `pystats.incidence_at` from the table.

        Parameters
        ----------
        t : float, timedelta, str or a sequence
            The time. A sequence gives a result for each, on a new first axis.
        of : label
            The cause.
        level, transform
            Those of the interval. The defaults are the table's.

        Returns
        -------
        SurvivalEstimate
            With groups, it has a last axis for `groups`.
        """
        options = {"t": t, "of": of, "level": level, "transform": transform}
        options["censored"] = self._settings["censored"]
        return cast(SurvivalEstimate, self._analyse("incidence_at", options))

    def time_lost(
        self,
        tau: Span | Sequence[Span] | None = None,
        *,
        of: Any = 1,
        level: Literal["table"] | float | None = "table",
        extend: bool = False,
    ) -> TimeLost:
        """Compute `pystats.time_lost` from the table.

        Parameters
        ----------
        tau : float, timedelta, str or a sequence, optional
            The horizon: by default the smallest of the groups' last times.
        of : label
            The cause.
        level : float or None
            The confidence level. The default is the table's.
        extend : bool
            Carry a curve on flat from its last time to `tau`, and do not refuse.

        Returns
        -------
        TimeLost
            With groups, it has a last axis for `groups`.
        """
        options = {"tau": tau, "of": of, "level": level, "extend": extend}
        options["censored"] = self._settings["censored"]
        return cast(TimeLost, self._analyse("time_lost", options))

    def plot(
        self, ax: Axes | None = None, *, of: Any = None, band: bool = True, at_risk: bool = True
    ) -> Axes:
        """Draw the curves with matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw: by default, on a new figure of pyplot.
        of : label, optional
            The one cause to draw. By default all are drawn.
        band, at_risk : bool
            Whether to draw the confidence bands and the numbers at risk.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from .plot import draw_incidence

        if of is not None and of not in self.causes:
            raise ValueError(f"of is {of!r}, but the causes are {self.causes}; name one of them")
        return draw_incidence(self, ax, self.causes if of is None else [of], band, at_risk)


def tabulate_causes(name: str, arguments: dict[str, Any]) -> Any:
    """Run `cumulative_incidence` on its wrapper's `locals()`."""
    return Incidence(**analyse_rows(name, arguments))
