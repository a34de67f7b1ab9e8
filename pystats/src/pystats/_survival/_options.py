"""The options of the survival functions: their types, their descriptions, and their C struct."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

from .._library import ffi, invoke, lib
from .._plans import Plan
from .._times import in_days

Transform: TypeAlias = Literal["linear", "log", "log-log", "logit", "arcsin"]
Method: TypeAlias = Literal["wald", "el"]
ComparisonMethod: TypeAlias = Literal["wald", "el", "permutation"]
Calibration: TypeAlias = Literal["normal", "t", "welch"]
Variance: TypeAlias = Literal["greenwood", "sas", "akritas"]
Contrast: TypeAlias = Literal["difference", "ratio", "rmtl_ratio"]
StrictNanPolicy: TypeAlias = Literal["raise", "omit"]
Integrand: TypeAlias = Callable[[Any], Any]

INPUTS = ("time", "event", "group", "strata", "weights", "entry")

PARAMETERS = {
    "time": """array_like
    Time to the event or to censoring: numbers or durations, finite and >= 0. Results for
    durations are in days.""",
    "event": """array_like
    True or 1 for an event, and False or 0 for a censored row.""",
    "group": """array_like
    Each row's arm: text, categories or numbers.""",
    "strata": """array_like, optional
    Labels. Groups are compared only within a stratum.""",
    "entry": """array_like, optional
    Delayed entry: a row is at risk for entry < t <= time.""",
    "t": """float, timedelta or str
    The time to survive beyond. For durations, a number is in days.""",
    "p": """float
    The share who have had the event: 0.5 gives the median.""",
    "g": """callable
    Takes an array of times, and gives a finite value for each, whatever the others are.""",
    "h": """callable
    A second function like `g`.""",
    "tau": """float, timedelta or str, optional
    The horizon: by default the smallest of the arms' last times. For durations, a number is
    in days.""",
    "transform": """{"log", "linear", "log-log", "logit", "arcsin"}
    The scale on which Wald's interval for the survival is symmetric.""",
    "method": """{"el", "wald"}
    The empirical likelihood ratio with Wilks' interval, or Wald's test and interval.""",
    "calibration": """{"normal", "t", "welch"}, optional
    The distribution of the statistic. The default is "t" for empirical likelihood and
    "normal" for Wald. "welch" uses the Welch-Satterthwaite degrees of freedom.""",
    "variance": """{"greenwood", "sas", "akritas"}
    "sas" is Greenwood's times m / (m - 1) for m events, and "akritas" is the plug-in form of
    the advanced-time variance.""",
    "contrast": """{"difference", "ratio", "rmtl_ratio"}
    The other arm less the reference, over it, or the ratio of their times lost.""",
    "null": """float, optional
    The value to test. For two arms the default is no effect; otherwise nothing is tested.""",
    "level": """float or None
    The confidence level. None skips the interval.""",
    "reference": """label, optional
    The reference arm: by default the first in sorted or categorical order.""",
    "extend": """bool
    Carry a curve on flat from its last time to `tau`, in place of refusing.""",
    "n_resamples": """int
    Shuffles of the permutation test, up to 1e7.""",
    "seed": """int
    Seeds the shuffles.""",
    "rho": """float
    Each event time has the weight S^rho (1 - S)^gamma, with S the pooled curve just before.""",
    "gamma": """float
    See `rho`. A positive `rho` stresses early differences, and `gamma` late ones.""",
    "axis": """int or None
    The axis along which each trial's rows lie. None flattens.""",
    "nan_policy": """{"raise", "omit"}
    Whether a NaN raises `ValueError` or its row is skipped. Missing rows are always skipped.""",
}

_ENUMS = {
    "transform": "TRANSFORM",
    "method": "TEST",
    "calibration": "CALIBRATION",
    "variance": "VARIANCE",
    "contrast": "CONTRAST",
    "nan_policy": "NAN",
}


def split(arguments: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Divide a wrapper's arguments into the inputs that were given, and the rest."""
    rest = arguments.copy()
    inputs = {"time": rest.pop("time"), "event": rest.pop("event")}
    for name in INPUTS[2:]:
        if (value := rest.pop(name, None)) is not None:
            inputs[name] = value
    return inputs, rest


class Settings:
    """The options of a plan, which has checked them, in the form that the typed functions take."""

    def __init__(self, plan: Plan) -> None:
        import json

        self.function, self.fields = plan.name.decode(), plan.fields
        given = json.loads(plan.options)
        self.chosen = {name: value for name, value in given.items() if value is not None}
        self.struct = ffi.new("lk_survival_options *")
        lib.lk_survival_options_init(self.struct, ffi.sizeof(self.struct[0]))
        self.struct.level = self.level = float(given.get("level", self.struct.level) or math.nan)
        self.nan_policy = lib.LK_NAN_RAISE
        self.time = math.nan
        self.duration: str | None = None  # The name of t or tau, if it was given as one.
        for name, value in self.chosen.items():
            self._take(name, value)

    def _take(self, name: str, value: Any) -> None:
        if name in _ENUMS:
            value = getattr(lib, f"LK_{_ENUMS[name]}_{value.upper().replace('-', '_')}")
        if name in ("t", "tau") and isinstance(value, str):
            span = ffi.new("lk_span *")
            invoke(lib.lk_parse_duration, value.encode(), span)
            self.time, self.duration = in_days(span.integer), name
        elif name in ("t", "tau"):
            self.time = float(value)
        elif name == "nan_policy":
            self.nan_policy = value
        elif name != "p":
            setattr(self.struct, name, int(value) if name in ("n_resamples", "seed") else value)

    @functools.cached_property
    def description(self) -> str:
        """Say how the test and the interval were found, for the head of a report."""
        chosen = self.chosen
        method = chosen.get("method", "el" if self.function.startswith("rmst") else "wald")
        parts = [{"el": "Empirical likelihood", "wald": "Wald"}.get(method, "")]
        if method == "permutation":
            parts = [f"Studentised permutation test, {self.struct.n_resamples} shuffles"]
        elif "variance" in chosen:
            calibration = chosen.get("calibration", "t" if method == "el" else "normal")
            normal = "chi-square" if method == "el" else "normal"
            parts += [{"t": "t", "welch": "Welch"}.get(calibration, normal) + " calibration"]
        elif "transform" in chosen and method == "wald":
            parts += [f"{chosen['transform']} transform"]
        if chosen.get("variance", "greenwood") != "greenwood":
            parts += [{"sas": "SAS variance", "akritas": "Akritas variance"}[chosen["variance"]]]
        if "null" in chosen:
            parts += [f"null = {chosen['null']:g}"]
        return ", ".join(parts)


settings_of = functools.lru_cache(maxsize=256)(Settings)
