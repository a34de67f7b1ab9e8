"""Fast statistics that are never silently wrong, computed by the C library libkernels."""

from . import _api, _moved
from ._api import *
from ._core import library as _library
from ._core.library import StatisticsWarning
from ._core.machine import available_isas, get_include, get_library_dir, isa, set_threads
from ._core.results import Estimate, Ols, Regression, Summary, TestResult
from ._groups import Groups
from ._stats.moments.states import Comoments, Moments
from ._stats.robust.constants import consistency_constant
from ._stats.robust.results import Component, Hampel, Huber, ScaleEstimate, SigmaClip
from ._stats.subsample.joint import VectorSubsample, subsample_joint
from ._stats.subsample.variance import Subsample
from ._stats.survival.comparisons import (
    Arms,
    ArmTotals,
    HazardRatio,
    RmstComparison,
    SurvivalComparison,
)
from ._stats.survival.incidence import Incidence
from ._stats.survival.results import (
    IntegralResult,
    LogrankResult,
    RmstRegression,
    RmstResult,
    SurvivalEstimate,
    TimeLost,
)
from ._stats.survival.table import KaplanMeier
from ._stats.survival.trial import TrialReport
from ._stats.survival.trial_analysis import trial_report
from ._stream.stream import Stream

__version__ = _library.text(_library.lib.lk_version())

__all__ = ["Comoments", "Estimate", "Moments", "Ols", "Regression", "Summary", "TestResult"]
__all__ += ["Component", "Hampel", "ScaleEstimate", "StatisticsWarning", "Subsample"]
__all__ += ["Huber", "SigmaClip", "VectorSubsample", "subsample_joint"]
__all__ += ["Arms", "IntegralResult", "KaplanMeier", "LogrankResult", "RmstComparison"]
__all__ += ["RmstResult", "SurvivalEstimate", "consistency_constant"]
__all__ += ["ArmTotals", "HazardRatio", "Incidence", "RmstRegression", "SurvivalComparison"]
__all__ += ["TimeLost", "TrialReport", "trial_report"]
__all__ += ["available_isas", "get_include", "get_library_dir", "isa", "set_threads"]
__all__ += ["Groups", "Stream", *_api.__all__]

_moved.publish(
    __name__,
    "_machine _moments _rolling _robust _robust._estimators _robust._intervals _robust._windows "
    "_survival _survival._functions _subsample _subsample.expected _subsample.variance",
)
