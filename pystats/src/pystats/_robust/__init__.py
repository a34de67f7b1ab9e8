"""Robust location and scale."""

from . import _estimators, _windows
from ._estimators import *
from ._windows import *

__all__ = []
__all__ += _estimators.__all__
__all__ += _windows.__all__
