"""Each statistic, from fitted curves to its result. Functions and methods both come here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrow import is_arrow
from .._integrands import evaluate
from .._library import ffi, invoke, lib, text
from .._outputs import wrap
from .._views import copied
from . import _labels
from ._curves import Curves
from ._options import Integrand, Settings
from ._results import (
    Arms,
    IntegralResult,
    LogrankResult,
    RmstComparison,
    RmstResult,
    SurvivalEstimate,
)

Floats = NDArray[np.float64]

# The structs of results are rows of 64-bit fields.
_INFERENCES, _ARMS = ffi.typeof("lk_inference[]"), ffi.typeof("lk_arm[]")
_TOTALS, _DOUBLES = ffi.typeof("lk_logrank_group[]"), ffi.typeof("double[]")
_OPTIONS = ffi.typeof("lk_survival_options *")
_FIELDS = ("estimate", "se", "lower", "upper", "statistic", "pvalue", "df", "tau")
_MOST_EMPTY_CURVES = 10_000_000


def _note(number: int) -> str | None:
    return text(lib.lk_survival_note(number)) if number else None


class Analysis:
    """Curves and options. Results come in the container of `time`, if that is given."""

    def __init__(self, curves: Curves, settings: Settings, time: Any = None, axis: Any = 0) -> None:
        self.curves, self.settings = curves, settings
        self.handle = curves.handle
        self._time, self._axis = time, axis
        if settings.duration and self.handle.count and not self.handle.durations:
            raise TypeError(
                f"{settings.duration} is a duration, but time holds numbers; give it in their unit"
            )

    def _options(self, reference: int = -1) -> Any:
        labels = self.curves.labels
        if reference < 0 and (labels is None or self.curves.numbered):
            return self.settings.struct
        options = ffi.new(_OPTIONS, self.settings.struct[0])
        options.reference, options.names = reference, self.curves.names[0]
        return options

    def _curve_shape(self) -> tuple[int, ...]:
        samples, groups = self.handle.samples, self.handle.groups
        if samples * groups > max(_MOST_EMPTY_CURVES, 10 * self.handle.count):
            raise ValueError(
                f"the {samples} trials have {groups} labels in all, and a result for each pair "
                "would be nearly all empty; use the same labels in every trial"
            )
        return self.curves.shape + (() if self.curves.labels is None else (groups,))

    def _present(self, values: Floats) -> Any:
        if values.ndim > 0:
            return (
                values if self._time is None else wrap(values, {"x": self._time}, self._axis, False)
            )
        return None if self.handle.count == 0 and is_arrow(self._time) else values.item()

    def _infer(
        self,
        shape: tuple[int, ...],
        function: Callable[..., int],
        before: tuple[Any, ...],
        *after: Any,
    ) -> dict[str, Any]:
        """Call a function that fills `lk_inference`s, and return their fields."""
        out = np.empty((*shape, len(_FIELDS) + 1))
        room = ffi.from_buffer(_INFERENCES, out)
        invoke(function, self.handle, *before, room, *after)
        if not shape and self.handle.count:
            return dict(zip(_FIELDS, out.tolist(), strict=False), note=_note(room[0].note))
        fields = {name: self._present(out[..., i].copy()) for i, name in enumerate(_FIELDS)}
        numbers = out[..., -1].view(np.int64)
        notes = np.array([_note(number) for number in range(numbers.max(initial=0) + 1)], object)
        return fields | {"note": notes[numbers]}

    def _title(self, subject: str, timed: bool = False) -> str:
        unit = " in days" if timed and self.handle.durations else ""
        return f"{subject}{unit}\n{self.settings.description}"

    def _labelled(self, title: str) -> dict[str, Any]:
        labels = self.curves.labels
        groups = None if labels is None else list(map(str, labels))
        return {"level": self.settings.level, "_title": title, "_groups": groups}

    def _estimate(self, title: str, function: Callable[..., int], first: Any) -> SurvivalEstimate:
        found = self._infer(self._curve_shape(), function, (first, self._options()))
        limits = {name: found[name] for name in (*_FIELDS[:4], "note")}
        return SurvivalEstimate(**limits, **self._labelled(title))

    def _points(self) -> Floats:
        points = np.empty(self.handle.point_offsets[self.handle.count])
        invoke(lib.lk_curves_points, self.handle, ffi.from_buffer(_DOUBLES, points))
        return points

    def _by_curve(self, values: Floats) -> Any:
        """Cut values at the points into an array for each curve."""
        handle, shape = self.handle, self._curve_shape()
        if not shape:
            return values
        pieces = np.empty((handle.samples, handle.groups), object)
        pieces.fill(values[:0])
        bounds = handle.point_offsets
        for curve in range(handle.count):
            piece = values[bounds[curve] : bounds[curve + 1]]
            pieces[handle.sample[curve], handle.group[curve]] = piece
        return pieces.reshape(shape)

    def survival_at(self) -> SurvivalEstimate:
        """Estimate the survival at a time."""
        t = self.settings.time
        title = self._title(f"Survival beyond {t:g}{' days' if self.handle.durations else ''}")
        return self._estimate(title, lib.lk_survival_at, t)

    def survival_quantile(self) -> SurvivalEstimate:
        """Estimate a quantile."""
        p = self.settings.chosen.get("p", 0.5)
        subject = "Median survival time" if p == 0.5 else f"The {p:g} quantile of survival time"
        return self._estimate(self._title(subject, True), lib.lk_survival_quantile, p)

    def hazard_integral(self, g: Integrand) -> SurvivalEstimate:
        """Integrate against the cumulative hazard."""
        values = ffi.from_buffer(_DOUBLES, evaluate("g", g, self._points()))
        title = self._title("Integral against the Nelson-Aalen hazard")
        return self._estimate(title, lib.lk_hazard_integral, values)

    def km_integral(self, g: Integrand) -> IntegralResult:
        """Integrate against the curve."""
        points = self._points()
        direction = np.empty_like(points)
        values, room = (ffi.from_buffer(_DOUBLES, a) for a in (evaluate("g", g, points), direction))
        found = self._infer(
            self._curve_shape(), lib.lk_km_integral, (values, self._options()), room
        )
        del found["tau"]
        with np.errstate(divide="ignore", over="ignore"):
            se = np.asarray(found["se"], float)
            information = self._present(np.asarray(1 / se / se))
        return IntegralResult(
            **found,
            information=information,
            time=self._by_curve(points),
            least_favorable=self._by_curve(direction),
            **self._labelled(self._title("Kaplan-Meier integral")),
        )

    def km_covariance(self, g: Integrand, h: Integrand) -> Any:
        """Estimate the covariance of two integrals."""
        points, out = self._points(), np.empty(self._curve_shape())
        arrays = evaluate("g", g, points), evaluate("h", h, points), out
        invoke(lib.lk_km_covariance, self.handle, *(ffi.from_buffer(_DOUBLES, a) for a in arrays))
        return self._present(out)

    def rmst(self) -> RmstResult:
        """Estimate the restricted mean."""
        found = self._infer(self._curve_shape(), lib.lk_rmst, (self.settings.time, self._options()))
        title = self._title("Restricted mean survival time", True)
        return RmstResult(**found, **self._labelled(title))

    def _reference(self, reference: Any) -> int:
        labels = self.curves.labels
        if reference is None or labels is None or len(labels) == 0:
            return -1
        arms = _labels.as_list(labels)
        if np.ndim(reference) > 0:
            raise TypeError(f"reference is {reference!r}; use the label of one arm")
        if self.curves.categories is not None and reference not in arms and str(reference) in arms:
            reference = str(reference)  # Arrow's ordered categories are read as text.
        if reference not in arms:
            shown = ", ".join(map(str, arms[:5])) + (", ..." if len(arms) > 5 else "")
            raise ValueError(
                f"reference is {reference!r}, but the arms are {shown}; name one of them"
            )
        return arms.index(reference)

    def rmst_test(self, reference: Any = None) -> RmstComparison:
        """Compare two restricted means."""
        shape, labels = self.curves.shape, self.curves.labels
        arms = np.empty((*shape, 2, 7))
        before = self.settings.time, self._options(self._reference(reference))
        found = self._infer(shape, lib.lk_rmst_test, before, ffi.from_buffer(_ARMS, arms))
        assert labels is not None
        if self.handle.count < 2 * self.handle.samples:  # A sample without rows has the group -1.
            labels = np.array([*_labels.as_list(labels), None], object)
        columns = arms.transpose(-1, *range(arms.ndim - 1))
        return RmstComparison(
            **found,
            level=self.settings.level,
            arms=Arms(labels[columns[0].view(np.int64)], *columns[1:]),
            _title=self._title("Restricted mean survival time", True),
            _contrast=self.settings.chosen.get("contrast", "difference"),
        )

    def logrank(self, stratified: bool = False) -> LogrankResult:
        """Compare the groups' hazards."""
        totals = np.empty((*self._curve_shape(), 3))
        room = ffi.from_buffer(_TOTALS, totals)
        found = self._infer(self.curves.shape, lib.lk_logrank, (self._options(),), room)
        rho, gamma = self.settings.struct.rho, self.settings.struct.gamma
        title = "Stratified log-rank test" if stratified else "Log-rank test"
        assert self.curves.labels is not None
        return LogrankResult(
            **{name: found[name] for name in ("statistic", "pvalue", "df", "note")},
            group=self.curves.labels.copy(),
            n=totals[..., 0],
            observed=totals[..., 1],
            expected=totals[..., 2],
            _title=title + (f", rho = {rho:g}, gamma = {gamma:g}" if rho or gamma else ""),
        )

    def at_risk(self, t: float) -> Floats:
        """Return the weight at risk on each curve."""
        out = np.empty(self._curve_shape())
        invoke(lib.lk_at_risk, self.handle, t, ffi.from_buffer(_DOUBLES, out))
        return out

    def table(self) -> Mapping[str, Any]:
        """Return the columns of the Kaplan-Meier table."""
        handle, labels = self.handle, self.curves.labels
        names = self.settings.fields
        bounds = copied(handle.row_offsets, handle.count + 1)
        out = np.empty((len(names), bounds[-1]))
        invoke(lib.lk_curves_table, handle, self.settings.struct, ffi.from_buffer(_DOUBLES, out))
        columns = dict(zip(names, out, strict=True))
        if labels is not None:
            columns["group"] = labels[copied(handle.group, handle.count)].repeat(np.diff(bounds))
        if self.curves.shape:
            columns["trial"] = copied(handle.sample, handle.count).repeat(np.diff(bounds))
        for column in columns.values():
            column.flags.writeable = False
        return columns
