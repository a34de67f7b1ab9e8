"""The Kaplan-Meier table."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from ..._core.types import Span
from . import report
from .curve_table import CurveTable, Floats
from .functions import analyse_rows
from .generated.methods import TableMethods

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class KaplanMeier(CurveTable, TableMethods):
    """The table that `kaplan_meier` gives: a row for each distinct time of each curve.

    Its columns are read-only arrays, which `to_pandas()` and `to_polars()` put in a frame.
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
    _function = "kaplan_meier"

    def _page(self) -> report.Page:
        table, rows = self._cells(("at_risk", "events", "censored"), "survival")
        table["cum. hazard"] = report.fixed(report.flat(self.cumulative_hazard, rows), ".4f")
        error = "Jackknife" if self._curves.sampled else "Greenwood's"
        return self._paged("Kaplan-Meier estimate", error, table)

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
