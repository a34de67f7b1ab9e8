"""Subsampling of dependent data, and the method-of-moments estimate of an expectation."""

from .expected import expectation
from .variance import Subsample, subsample

__all__ = ["Subsample", "expectation", "subsample"]
