"""All that `polars_pystats` may use of this package's insides. The two are released together."""

from ._containers import polars_column
from ._core.arrays import float_type
from ._core.generated import choices as _choices
from ._core.generated.choices import *
from ._core.grid import check_on_no_rows
from ._core.library import ffi
from ._core.library import lib as _lib
from ._core.plans import Plan, function_named, plan_for, survival_options
from ._core.spans import DAY
from ._core.types import FloatType, Integrand, Span
from ._moved import publish
from ._stats.subsample.request import check_subsample_inputs, subsample_plan
from ._stats.subsample.sites import COORDINATES
from ._stream.stream import columns_read

MAPS: int = _lib.LK_FUNCTION_MAPS
INTEGRAND: int = _lib.LK_INPUT_INTEGRAND

__all__ = [
    "COORDINATES",
    "DAY",
    "INTEGRAND",
    "MAPS",
    "FloatType",
    "Integrand",
    "Plan",
    "Span",
    "check_on_no_rows",
    "check_subsample_inputs",
    "columns_read",
    "ffi",
    "float_type",
    "function_named",
    "plan_for",
    "polars_column",
    "publish",
    "subsample_plan",
    "survival_options",
]
__all__ += _choices.__all__
