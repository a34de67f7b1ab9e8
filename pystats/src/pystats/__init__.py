"""Fast statistics that are never silently wrong, computed by the C library libkernels."""

from . import _library, _moments, _robust, _rolling, _subsample, _survival
from ._library import StatisticsWarning
from ._machine import available_isas, get_include, get_library_dir, isa, set_threads
from ._moments import *
from ._results import Estimate, Regression, Summary, TestResult
from ._robust import *
from ._rolling import *
from ._states import Comoments, Moments
from ._subsample import *
from ._survival import *

__version__ = _library.text(_library.lib.lk_version())

__all__ = [
    "Comoments",
    "Estimate",
    "Moments",
    "Regression",
    "StatisticsWarning",
    "Summary",
    "TestResult",
]
__all__ += ["available_isas", "get_include", "get_library_dir", "isa", "set_threads"]
__all__ += _moments.__all__
__all__ += _rolling.__all__
__all__ += _robust.__all__
__all__ += _survival.__all__
__all__ += _subsample.__all__
