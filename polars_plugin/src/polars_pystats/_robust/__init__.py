"""Robust location and scale."""

from . import _estimators, _intervals, _windows
from ._estimators import *
from ._intervals import *
from ._windows import *

__all__ = []
__all__ += _estimators.__all__
__all__ += _intervals.__all__
__all__ += _windows.__all__
