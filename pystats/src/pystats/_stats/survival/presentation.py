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
from .curves import Curves
from .results import (
    Arms,
    IntegralResult,
    LogrankResult,
    RmstComparison,
    RmstResult,
    SurvivalEstimate,
)

_MISSING = np.int64(0x7FF80000000007A2).view(np.float64)
_MOST_EMPTY_CELLS = 10_000_000
_OF_ARMS = ("n", "events", "estimate", "se", "lower", "upper")
_SHUFFLED = "the permutation test was used"
_DESCRIBED = ("calibration", "variance", "transform", "null", "n_resamples")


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
    ) -> None:
        self._name, self._options, self._record, self._curves = name, options, record, curves
        self._time, self._axis = time, axis

    def result(self, stratified: bool = False) -> Any:
        """Return what the public function gives."""
        return (
            self._logrank(stratified)
            if self._name == "logrank"
            else getattr(self, f"_{self._name}")()
        )

    def _curve_shape(self) -> tuple[int, ...]:
        curves = self._curves
        return curves.shape if curves.labels is None else (*curves.shape, curves.handle.groups)

    def _fields(self, shape: tuple[int, ...], *listed: str) -> dict[str, Any]:
        """Return the fields, with all but those whose names start as `listed` in this shape."""
        fields, time = self._record.fields(scalars=not shape), self._time
        if not shape and (time is None or self._curves.handle.count):
            return fields
        for name, values in fields.items():
            if name.startswith(listed) and name != "note":
                continue
            if not shape:
                fields[name] = values if time is None or name == "note" else time.of_no_rows(values)
            elif time is None or name == "note":
                fields[name] = values.reshape(shape)
            else:
                fields[name] = time.wrap(values.reshape(shape), Layout(self._axis))
        return fields

    def _methods(self) -> list[str]:
        """Return the methods that were used. "auto" chooses one for each trial."""
        default = {"rmst": "el", "rmst_test": "auto"}.get(self._name, "wald")
        method = "wald" if self._curves.sampled else str(self._options.get("method") or default)
        if method != "auto":
            return [method]
        notes = self._record.distinct_texts("note")
        used = {"permutation" if note and _SHUFFLED in note else "el" for note in notes}
        return sorted(used) or ["el"]

    def _heading(self, subject: str, timed: bool = False) -> dict[str, Any]:
        """Return the level, which is one number for all rows, and the title."""
        options = self._options
        chosen: list[Any] = [*map(options.get, _DESCRIBED)]
        if np.ndarray in map(type, chosen):  # One of no dimensions, which has no hash.
            chosen = [np.asarray(value).item() for value in chosen]
        description = "; or ".join(_description(method, *chosen) for method in self._methods())
        if self._curves.sampled:
            description += ", sampling weights"
        unit = " in days" if timed and self._curves.handle.durations else ""
        return {
            "level": float(options["level"] or math.nan),
            "_title": f"{subject}{unit}\n{description}",
        }

    def _of_curves(self, subject: str, timed: bool = False, *listed: str) -> dict[str, Any]:
        labels = self._curves.labels
        fields = self._fields(self._curve_shape(), *listed) | self._heading(subject, timed)
        return fields | {"_groups": None if labels is None else list(map(str, labels))}

    def _survival_at(self) -> SurvivalEstimate:
        unit = " days" if self._curves.handle.durations else ""
        subject = f"Survival beyond {_in_days(self._options['t']):g}{unit}"
        return SurvivalEstimate(**self._of_curves(subject))

    def _survival_quantile(self) -> SurvivalEstimate:
        p = self._options["p"] or 0.5
        subject = (
            "Median survival time" if p == 0.5 else f"The {float(p):g} quantile of survival time"
        )
        return SurvivalEstimate(**self._of_curves(subject, True))

    def _hazard_integral(self) -> SurvivalEstimate:
        return SurvivalEstimate(**self._of_curves("Integral against the Nelson-Aalen hazard"))

    def _km_integral(self) -> IntegralResult:
        lists = ("time", "least_favorable")
        fields = self._of_curves("Kaplan-Meier integral", False, *lists)
        if shape := self._curve_shape():
            bounds = self._record.offsets().tolist()
            for name in lists:
                cut = (fields[name][a:b] for a, b in itertools.pairwise(bounds))
                fields[name] = np.fromiter(cut, object, len(bounds) - 1).reshape(shape)
        return IntegralResult(**fields)

    def _km_covariance(self) -> Any:
        return self._fields(self._curve_shape())[""]

    def _rmst(self) -> RmstResult:
        return RmstResult(**self._of_curves("Restricted mean survival time", True))

    def _rmst_test(self) -> RmstComparison:
        shape, labels = self._curves.shape, self._curves.labels
        assert labels is not None
        fields = self._fields(shape, "arms/")
        groups = fields.pop("arms/group").astype(np.intp)
        columns = [fields.pop(f"arms/{name}") for name in _OF_ARMS]
        if len(groups) == 2 * math.prod(shape):
            columns.insert(0, labels[groups])
        else:  # A sample without rows lists no arms.
            listed = np.diff(self._record.offsets()).astype(bool).repeat(2)
            fills = [None, 0.0, 0.0, *[_MISSING] * 4]
            parts = [np.array([*as_list(labels), None], object)[groups], *columns]
            columns = [np.full(len(listed), fill) for fill in fills]
            for column, values in zip(columns, parts, strict=True):
                column[listed] = values
        if shape:
            columns = [column.reshape(*shape, 2) for column in columns]
        return RmstComparison(
            **fields | self._heading("Restricted mean survival time", True),
            arms=Arms(*columns),
            _contrast=self._options["contrast"] or "difference",
        )

    def _logrank(self, stratified: bool) -> LogrankResult:
        curves, totals = self._curves, ("n", "observed", "expected")
        assert curves.labels is not None
        samples, groups = curves.handle.samples, len(curves.labels)
        if samples * groups > max(_MOST_EMPTY_CELLS, 10 * curves.handle.count):
            raise ValueError(
                f"the {samples} trials have {groups} labels in all, and a result for each pair "
                "would be nearly all empty; use the same labels in every trial"
            )
        fields = self._fields(curves.shape, "group", *totals)
        listed = fields.pop("group")
        for name in totals:
            if len(listed) < samples * groups:  # A sample lists only the groups that it has.
                cells = np.zeros((samples, groups))
                sample = np.arange(samples).repeat(np.diff(self._record.offsets()))
                cells[sample, listed.astype(np.intp)] = fields[name]
                fields[name] = cells
            fields[name] = fields[name].reshape(*curves.shape, groups)
        rho, gamma = (float(self._options[name] or 0) for name in ("rho", "gamma"))
        title = "Stratified log-rank test" if stratified else "Log-rank test"
        title += ", sampling weights" if curves.sampled else ""
        title += f", rho = {rho:g}, gamma = {gamma:g}" if rho or gamma else ""
        return LogrankResult(**fields, group=curves.labels.copy(), _title=title)

    def _kaplan_meier(self) -> dict[str, Any]:
        """Return the arguments of `KaplanMeier`."""
        curves, columns = self._curves, self._record.fields(shared=True)
        if curves.labels is not None:
            columns["group"] = curves.labels[columns.get("group", np.empty(0)).astype(np.intp)]
        if curves.shape:
            rows = np.diff(self._record.offsets())
            columns["trial"] = np.arange(len(rows)).repeat(rows)
        for column in columns.values():
            column.flags.writeable = False
        level, transform = self._options["level"], self._options["transform"] or "log"
        interval = {"level": None if level is None else float(level), "transform": str(transform)}
        return columns | {"_curves": curves, "_interval": interval}
