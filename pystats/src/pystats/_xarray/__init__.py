"""Calls that a DataArray or a Dataset leads. xarray is never imported unless the user has.

Names become positions, the plain arrays go through the usual call path, and the results get their
labels back.
"""

from .calls import call_labelled

__all__ = ["call_labelled"]
