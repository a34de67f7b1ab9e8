"""The words that each option of choice takes.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

__all__ = [
    "Alternative",
    "Calibration",
    "ClipCenter",
    "ClipScale",
    "Closed",
    "ComparisonMethod",
    "Contrast",
    "Fallback",
    "Interval",
    "LandmarkContrast",
    "Location",
    "LocationMethod",
    "Method",
    "MomentKind",
    "NanPolicy",
    "RankMethod",
    "Scale",
    "ScaleMethod",
    "StrictNanPolicy",
    "Subshape",
    "TieMethod",
    "Transform",
    "Variance",
    "WeightKind",
    "WindowTies",
]
WeightKind: TypeAlias = Literal["count", "sampling"]
NanPolicy: TypeAlias = Literal["propagate", "omit", "raise"]
MomentKind: TypeAlias = Literal[
    "central", "raw", "standardized", "cumulant", "standardized_cumulant"
]
Closed: TypeAlias = Literal["right", "left", "both", "none"]
WindowTies: TypeAlias = Literal["shared", "ordered"]
RankMethod: TypeAlias = Literal["average", "min", "max"]
Fallback: TypeAlias = Literal["adm", "nan"]
ScaleMethod: TypeAlias = Literal[
    "auto", "ensemble", "sd_c4", "gmd", "mad_scaled", "iqr_scaled", "sn", "qn", "rob_scale", "adm"
]
Interval: TypeAlias = Literal["pivotal", "analytical", "percentile", "bca", "auto"]
LocationMethod: TypeAlias = Literal["rob_loc", "median"]
ClipCenter: TypeAlias = Literal["median", "mean"]
ClipScale: TypeAlias = Literal["std", "mad_scaled"]
Location: TypeAlias = Literal[
    "median", "mean", "trimmed_mean", "rob_loc", "biweight_loc", "huber", "hodges_lehmann"
]
Scale: TypeAlias = Literal[
    "mad_scaled",
    "std",
    "sd_c4",
    "gmd",
    "adm",
    "iqr_scaled",
    "qn",
    "sn",
    "rob_scale",
    "biweight_scale",
    "huber",
]
Transform: TypeAlias = Literal["log", "linear", "log-log", "logit", "arcsin"]
StrictNanPolicy: TypeAlias = Literal["raise", "omit"]
Method: TypeAlias = Literal["wald", "el"]
Calibration: TypeAlias = Literal["normal", "t", "welch"]
Variance: TypeAlias = Literal["greenwood", "sas", "akritas"]
Contrast: TypeAlias = Literal["difference", "ratio", "rmtl_ratio"]
ComparisonMethod: TypeAlias = Literal["wald", "el", "permutation", "auto"]
Alternative: TypeAlias = Literal["two-sided", "greater", "less"]
LandmarkContrast: TypeAlias = Literal["difference", "ratio"]
TieMethod: TypeAlias = Literal["efron", "breslow"]
Subshape: TypeAlias = Literal["template", "square"]
