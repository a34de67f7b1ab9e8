"""The Kaplan-Meier table."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from numpy.typing import NDArray

from .._plans import plan_for
from .._results import Result
from .._types import Span, Values
from . import _report
from ._curves import Curves, restore
from ._options import (
    Calibration,
    ComparisonMethod,
    Contrast,
    Integrand,
    Method,
    Settings,
    Transform,
    Variance,
    settings_of,
)
from ._results import IntegralResult, LogrankResult, RmstComparison, RmstResult, SurvivalEstimate
from ._statistics import Analysis, Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

OfTable: TypeAlias = Literal["table"]


@dataclass(frozen=True, repr=False, eq=False)
class KaplanMeier(Result):
    """The table that `kaplan_meier` gives: a row for each distinct time of each curve.

    Its columns are read-only arrays, and `to_dict()` hands them to pandas, Polars or pyarrow.
    `se` is Greenwood's standard error of the survival; it and the limits are NaN where the survival
    is 0. `cumulative_hazard` is Nelson-Aalen's. `group` and `trial` are None unless there are
    groups, or many trials, which are numbered from 0 in C order.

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
    _settings: Settings = field(kw_only=True)

    @classmethod
    def _of(cls, curves: Curves, settings: Settings) -> KaplanMeier:
        return cls(**Analysis(curves, settings).table(), _curves=curves, _settings=settings)

    @property
    def groups(self) -> NDArray[Any] | None:
        """The distinct labels in order, or None without groups."""
        return None if self._curves.labels is None else self._curves.labels.copy()

    @property
    def level(self) -> float:
        """The confidence level of `lower` and `upper`, or NaN if they were skipped."""
        return self._settings.level

    @property
    def transform(self) -> str:
        """The scale on which `lower` and `upper` are symmetric."""
        return str(self._settings.chosen.get("transform", "log"))

    def to_dict(self) -> dict[str, Any]:
        """Return the columns by name."""
        return {name: column for name, column in super().to_dict().items() if column is not None}

    def __len__(self) -> int:
        return len(self.time)

    def _band(self) -> dict[str, Any]:
        return {
            "level": None if math.isnan(self.level) else self.level,
            "transform": self.transform,
        }

    def __add__(self, other: KaplanMeier) -> KaplanMeier:
        if not isinstance(other, KaplanMeier):
            return NotImplemented
        if self._band() != other._band():
            raise ValueError(
                f"one table has {self._band()} and the other {other._band()}; fit both alike"
            )
        return self._of(self._curves.merged(other._curves), self._settings)

    def __radd__(self, other: int) -> KaplanMeier:
        return self if isinstance(other, int) and other == 0 else NotImplemented  # For sum().

    def __getstate__(self) -> dict[str, Any]:
        return self._curves.stored() | self._band()

    def __setstate__(self, state: dict[str, Any]) -> None:
        curves = restore(state)
        plan = plan_for("kaplan_meier", {name: state[name] for name in ("level", "transform")})
        vars(self).update(vars(self._of(curves, settings_of(plan))))

    def __repr__(self) -> str:
        rows = _report.shown_rows(len(self), 60)
        columns = self.to_dict()
        table: dict[str, list[str]] = {
            n: [str(columns[n][row]) for row in rows] for n in ("trial", "group") if n in columns
        }
        for name in ("time", "at_risk", "events", "censored"):
            table[name.replace("_", " ")] = _report.plain(_report.flat(columns[name], rows))
        columns["estimate"] = self.survival
        band = {n: _report.flat(columns[n], rows) for n in ("estimate", "se", "lower", "upper")}
        table |= _report.estimates("survival", band, self.level, ".4f")
        table["cum. hazard"] = _report.fixed(_report.flat(self.cumulative_hazard, rows), ".4f")
        unit = ", time in days" if self._curves.handle.durations else ""
        title = (
            f"Kaplan-Meier estimate{unit}\nGreenwood's standard error, {self.transform} transform"
        )
        return _report.page(title, _report.grid(table, ["group"], len(self)))

    def _analysis(self, name: str, **options: Any) -> Analysis:
        own = {key: value for key, value in self._band().items() if options.get(key) == "table"}
        return Analysis(self._curves, settings_of(plan_for(name, options | own)))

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
        """Draw the curves with matplotlib, and return the axes.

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
        """
        from ._plot import draw

        means = None if tau is None else self.rmst(tau, method="wald", level=None, extend=extend)
        return draw(self, ax, means, band, censored, at_risk)

    def survival_at(
        self,
        t: Span,
        *,
        method: Method = "wald",
        transform: Transform | OfTable = "table",
        level: float | OfTable | None = "table",
    ) -> SurvivalEstimate:
        """Compute `pystats.survival_at` from the table."""
        return self._analysis(
            "survival_at", t=t, method=method, transform=transform, level=level
        ).survival_at()

    def survival_quantile(
        self,
        p: float = 0.5,
        *,
        transform: Transform | OfTable = "table",
        level: float | OfTable | None = "table",
    ) -> SurvivalEstimate:
        """Compute `pystats.survival_quantile` from the table."""
        return self._analysis(
            "survival_quantile", p=p, transform=transform, level=level
        ).survival_quantile()

    def km_integral(
        self,
        g: Integrand,
        *,
        method: Method = "wald",
        calibration: Calibration | None = None,
        variance: Variance = "greenwood",
        null: float | None = None,
        level: float | OfTable | None = "table",
    ) -> IntegralResult:
        """Compute `pystats.km_integral` from the table."""
        return self._analysis(
            "km_integral",
            method=method,
            calibration=calibration,
            variance=variance,
            null=null,
            level=level,
        ).km_integral(g)

    def km_covariance(self, g: Integrand, h: Integrand) -> Values:
        """Compute `pystats.km_covariance` from the table."""
        return self._analysis("km_covariance").km_covariance(g, h)

    def hazard_integral(
        self, g: Integrand, *, level: float | OfTable | None = "table"
    ) -> SurvivalEstimate:
        """Compute `pystats.hazard_integral` from the table."""
        return self._analysis("hazard_integral", level=level).hazard_integral(g)

    def rmst(
        self,
        tau: Span | None = None,
        *,
        method: Method = "el",
        calibration: Calibration | None = None,
        variance: Variance = "greenwood",
        null: float | None = None,
        level: float | OfTable | None = "table",
        extend: bool = False,
    ) -> RmstResult:
        """Compute `pystats.rmst` from the table."""
        return self._analysis(
            "rmst",
            tau=tau,
            method=method,
            calibration=calibration,
            variance=variance,
            null=null,
            level=level,
            extend=extend,
        ).rmst()

    def rmst_test(
        self,
        tau: Span | None = None,
        *,
        contrast: Contrast = "difference",
        method: ComparisonMethod = "el",
        calibration: Calibration | None = None,
        variance: Variance = "greenwood",
        null: float | None = None,
        level: float | OfTable | None = "table",
        reference: Any = None,
        extend: bool = False,
        n_resamples: int = 9999,
        seed: int = 0,
    ) -> RmstComparison:
        """Compute `pystats.rmst_test` from the table."""
        return self._analysis(
            "rmst_test",
            tau=tau,
            contrast=contrast,
            method=method,
            calibration=calibration,
            variance=variance,
            null=null,
            level=level,
            extend=extend,
            n_resamples=n_resamples,
            seed=seed,
        ).rmst_test(reference)

    def logrank(self, *, rho: float = 0, gamma: float = 0) -> LogrankResult:
        """Compute `pystats.logrank` from the table."""
        return self._analysis("logrank", rho=rho, gamma=gamma).logrank()
