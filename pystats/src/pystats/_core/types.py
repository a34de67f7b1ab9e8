"""Names for the types that the public functions take and give."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

Data: TypeAlias = Any
"""A list, a NumPy array, a pandas or Polars object, or anything that exports Arrow data."""

Values: TypeAlias = Any
"""A float, or results in the container that came in."""

FloatType: TypeAlias = Any
"""The word "float32" or "float64", or such a type of NumPy or Polars. None is float64."""

Span: TypeAlias = int | float | str | datetime.timedelta | np.timedelta64
Integrand: TypeAlias = Callable[[Any], Any]
