"""Robust location and scale."""

from . import _estimators
from ._estimators import *

__all__ = []
__all__ += _estimators.__all__
