"""From the fields that libkernels gives to the result classes: their shapes, labels and titles."""

from __future__ import annotations

import datetime
import functools
import itertools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._containers import Container, Layout
from ..._core.labels import as_list
from ..._core.library import ffi, invoke, lib
from ..._core.records import Record
from ..._core.times import in_days, nanoseconds_in
from . import layout
from .comparisons import Arms, ArmTotals, HazardRatio, RmstComparison, SurvivalComparison
from .curves import Curves
from .results import (
    IntegralResult,
    LogrankResult,
    RmstRegression,
    RmstResult,
    SurvivalEstimate,
    TimeLost,
)

_SHUFFLED = "the permutation test was used"
_DESCRIBED = ("calibration", "variance", "transform", "null", "n_resamples")
_MODELS = {
    "difference": "Linear in the mean, so the terms are differences",
    "ratio": "Linear in the log of the mean, so the terms are log ratios",
    "rmtl_ratio": "Linear in the log of the time lost, so the terms are log ratios",
}


@functools.lru_cache(maxsize=256)
def _description(
    method: str,
    calibration: Any,
    variance: Any,
    transform: Any,
    null: Any,
    n_resamples: Any,
) -> str:
    """Say how the test and the interval were found, for the head of a report."""
    parts = [{"el": "Empirical likelihood", "wald": "Wald"}.get(method, "")]
    if method == "permutation":
        parts = [f"Studentised permutation test, {int(n_resamples or 9999)} shuffles"]
    elif variance is not None:
        calibration = calibration or ("t" if method == "el" else "normal")
        normal = "chi-square" if method == "el" else "normal"
        parts += [{"t": "t", "welch": "Welch"}.get(calibration, normal) + " calibration"]
    elif transform is not None and method == "wald":
        parts += [f"{transform} transform"]
    if variance not in (None, "greenwood"):
        parts += [{"sas": "SAS variance", "akritas": "Akritas variance"}[variance]]
    if null is not None:
        parts += [f"null = {null:g}"]
    return ", ".join(parts)


def _in_days(t: Any) -> float:
    """Return a time that libkernels has accepted as a number."""
    if isinstance(t, str):
        span = ffi.new("lk_span *")
        invoke(lib.lk_parse_duration, t.encode(), span)
        return float(in_days(span.integer))
    return float(
        in_days(nanoseconds_in("t", t)) if isinstance(t, datetime.timedelta | np.timedelta64) else t
    )


class Presenter:
    """The record of one call. Arrays come in the container of `time`, if that is given."""

    def __init__(
        self,
        name: str,
        options: Mapping[str, Any],
        record: Record,
        curves: Curves,
        time: Container | None = None,
        axis: Any = 0,
        stratified: bool = False,
    ) -> None:
        self._name, self._options, self._record, self._curves = name, options, record, curves
        self._time, self._axis, self._stratified = time, axis, stratified
        self._times: tuple[str, list[float]] | None = None
        for key in ("t", "p", "tau"):
            if type(options.get(key)) is list:
                self._times = key, [*map(_in_days, options[key])]
        self._lead = () if self._times is None else (len(self._times[1]),)

    def result(self) -> Any:
        """Return what the public function gives."""
        return getattr(self, f"_{self._name}")()

    def _of_groups(self) -> tuple[int, ...]:
        return () if self._curves.labels is None else (self._curves.handle.groups,)

    def _arranged(self, values: Any, trail: tuple[int, ...]) -> Any:
        """Give the rows of a field the axes of the times, of the trials, and then `trail`."""
        trials = self._curves.shape
        values = values.reshape(trials + self._lead + trail)
        return np.moveaxis(values, len(trials), 0) if self._lead else values

    def _fields(self, trail: tuple[int, ...], *listed: str) -> dict[str, Any]:
        """Return the fields, arranged except for those whose names start as `listed`."""
        scalar, time = not (self._curves.shape or self._lead or trail), self._time
        fields = self._record.fields(scalars=scalar)
        if scalar and (time is None or self._curves.handle.count):
            return fields
        for name, values in fields.items():
            if name.startswith(listed) and name != "note":
                continue
            if scalar:
                fields[name] = values if time is None or name == "note" else time.of_no_rows(values)
            elif time is None or name == "note" or self._lead or trail:
                fields[name] = self._arranged(values, trail)
            else:
                fields[name] = time.wrap(self._arranged(values, trail), Layout(self._axis))
        return fields

    def _methods(self) -> list[str]:
        """Return the methods that were used. "auto" chooses one for each trial."""
        default = {"rmst": "el", "rmst_test": "auto"}.get(self._name, "wald")
        method = (
            "wald"
            if self._curves.sampled or self._stratified
            else str(self._options.get("method") or default)
        )
        if method != "auto":
            return [method]
        notes = self._record.distinct_texts("note")
        used = {"permutation" if note and _SHUFFLED in note else "el" for note in notes}
        return sorted(used) or ["el"]

    def _heading(self, subject: str, timed: bool = False, method: str = "") -> dict[str, Any]:
        """Return the level, which is one number for all rows, and the title."""
        options = self._options
        chosen: list[Any] = [*map(options.get, _DESCRIBED)]
        if np.ndarray in map(type, chosen):  # One of no dimensions, which has no hash.
            chosen = [np.asarray(value).item() for value in chosen]
        description = "; or ".join(_description(method, *chosen) for method in self._methods())
        description = description.replace("Wald", method, 1) if method else description
        description += ", stratified" if self._stratified else ""
        if options.get("alternative") in ("greater", "less"):
            description += f", one-sided ({options['alternative']})"
        if self._curves.sampled:
            description += ", sampling weights"
        unit = " in days" if timed and self._curves.handle.durations else ""
        return {
            "level": float(options["level"] or math.nan),
            "_title": f"{subject}{unit}\n{description}",
            "_times": self._times,
        }

    def _of_curves(self, subject: str, timed: bool = False, *listed: str) -> dict[str, Any]:
        labels = self._curves.labels
        fields = self._fields(self._of_groups(), *listed) | self._heading(subject, timed)
        if self._times is not None and self._times[0] != "tau":
            del fields[self._times[0]]
        return fields | {"_groups": None if labels is None else as_list(labels)}

    def _landmark(self) -> str:
        days = self._curves.handle.durations
        return f"{'t' if self._lead else format(_in_days(self._options['t']), 'g')}{' days' * days}"

    def _survival_at(self) -> SurvivalEstimate:
        return SurvivalEstimate(**self._of_curves(f"Survival beyond {self._landmark()}"))

    def _survival_quantile(self) -> SurvivalEstimate:
        subject = "Quantiles of survival time"
        if not self._lead:
            p = float(self._options["p"] or 0.5)
            subject = "Median survival time" if p == 0.5 else f"The {p:g} quantile of survival time"
        return SurvivalEstimate(**self._of_curves(subject, True))

    def _incidence_at(self) -> SurvivalEstimate:
        subject = f"Cumulative incidence of cause {self._options['of']} by {self._landmark()}"
        return SurvivalEstimate(**self._of_curves(subject))

    def _time_lost(self) -> TimeLost:
        return TimeLost(**self._of_curves(f"Mean time lost to cause {self._options['of']}", True))

    def _hazard_integral(self) -> SurvivalEstimate:
        return SurvivalEstimate(**self._of_curves("Integral against the Nelson-Aalen hazard"))

    def _km_integral(self) -> IntegralResult:
        lists = ("time", "least_favorable")
        fields = self._of_curves("Kaplan-Meier integral", False, *lists)
        if shape := self._curves.shape + self._of_groups():
            bounds = self._record.offsets().tolist()
            for name in lists:
                cut = (fields[name][a:b] for a, b in itertools.pairwise(bounds))
                fields[name] = np.fromiter(cut, object, len(bounds) - 1).reshape(shape)
        return IntegralResult(**fields)

    def _km_covariance(self) -> Any:
        return self._fields(self._of_groups())[""]

    def _rmst(self) -> RmstResult:
        return RmstResult(**self._of_curves("Restricted mean survival time", True))

    def _comparison(self, kind: type[Arms | ArmTotals]) -> dict[str, Any]:
        """Return the fields of a test of arms. libkernels was asked for each arm, in any case."""
        curves, labels, record = self._curves, self._curves.labels, self._record
        assert labels is not None
        samples, times = curves.handle.samples, math.prod(self._lead)
        several = self._options["each_arm"] or record.handle.rows > samples * times
        fields = record.fields() if several else self._fields((), "arms/", "group", "holm")
        arms = {name[5:]: fields.pop(name) for name in list(fields) if name.startswith("arms/")}
        if several:
            fields, arms = layout.each_arm(
                fields, arms, labels, record.sample_offsets(samples), times
            )
            fields = {n: self._arranged(v, v.shape[-1:]) for n, v in fields.items()}
            holm = fields.pop("holm_pvalue")
            others = as_list(arms["group"].reshape(-1)[1 : len(labels)]) if samples else []
            fields |= {"_holm": holm, "_groups": others}
        else:
            del fields["group"], fields["holm_pvalue"]
            if len(arms["group"]) == 2 * samples * times:
                arms["group"] = labels[arms["group"].astype(np.intp)]
            else:
                arms = layout.two_arms(arms, labels, record.offsets())
        if several or curves.shape or self._lead:
            trail = (len(labels) if several else 2,)
            arms = {name: self._arranged(values, trail) for name, values in arms.items()}
        fields["arms"] = kind(**arms)
        fields["_contrast"] = self._options.get("contrast", "hazard ratio") or "difference"
        return fields

    def _rmst_test(self) -> RmstComparison:
        heading = self._heading("Restricted mean survival time", True)
        return RmstComparison(**self._comparison(Arms) | heading)

    def _survival_test(self) -> SurvivalComparison:
        return SurvivalComparison(**self._comparison(Arms) | self._heading("Survival", True))

    def _hazard_ratio(self) -> HazardRatio:
        ties = str(self._options["ties"] or "efron").title()
        heading = self._heading("Cox's proportional hazards model", method=f"Wald, {ties}'s ties")
        return HazardRatio(**self._comparison(ArmTotals) | heading)

    def _rmst_regression(self) -> RmstRegression:
        curves = self._curves
        offsets = self._record.sample_offsets(curves.handle.samples)
        terms, fields = layout.each_term(self._record.fields(), offsets)
        fields = {name: self._arranged(values, (len(terms),)) for name, values in fields.items()}
        for name, none in [("tau", math.nan), ("note", None)]:
            values = fields[name][..., -1] if terms else np.full(curves.shape, none)
            fields[name] = values if curves.shape else values.item()
        model = _MODELS[self._options["contrast"] or "difference"]
        heading = self._heading("Regression of the restricted mean survival time", True, model)
        return RmstRegression(**fields | heading, terms=terms, _groups=terms)

    def _logrank(self) -> LogrankResult:
        curves, totals = self._curves, ("n", "observed", "expected")
        assert curves.labels is not None
        samples, groups = curves.handle.samples, len(curves.labels)
        layout.check_cells(samples, groups, curves.handle.count)
        fields = self._fields((), "group", *totals)
        listed = fields.pop("group")
        for name in totals:
            if len(listed) < samples * groups:  # A sample lists only the groups that it has.
                cells = np.zeros((samples, groups))
                sample = np.arange(samples).repeat(np.diff(self._record.offsets()))
                cells[sample, listed.astype(np.intp)] = fields[name]
                fields[name] = cells
            fields[name] = fields[name].reshape(*curves.shape, groups)
        rho, gamma = (float(self._options[name] or 0) for name in ("rho", "gamma"))
        title = "Stratified log-rank test" if self._stratified else "Log-rank test"
        title += ", sampling weights" if curves.sampled else ""
        title += f", rho = {rho:g}, gamma = {gamma:g}" if rho or gamma else ""
        return LogrankResult(**fields, group=curves.labels.copy(), _title=title)

    def _kaplan_meier(self) -> dict[str, Any]:
        """Return the arguments of a table."""
        curves, columns = self._curves, self._record.fields(shared=True)
        for name, labels in [("group", curves.labels), ("cause", curves.causes)]:
            if labels is not None:
                columns[name] = labels[columns.get(name, np.empty(0)).astype(np.intp)]
        if curves.shape:
            rows = np.diff(self._record.offsets())
            columns["trial"] = np.arange(len(rows)).repeat(rows)
        for column in columns.values():
            column.flags.writeable = False
        level, transform = self._options["level"], self._options["transform"] or "log"
        settings = {"level": None if level is None else float(level), "transform": str(transform)}
        if "censored" in self._options:
            settings["censored"] = self._options["censored"]
        return columns | {"_curves": curves, "_settings": settings}

    _cumulative_incidence = _kaplan_meier
