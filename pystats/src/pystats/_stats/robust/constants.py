"""The multipliers that make each scale estimate the standard deviation of normal data."""

from __future__ import annotations

import operator
from typing import Literal, TypeAlias, get_args

from ..._core.library import ffi, invoke, lib

SingleScale: TypeAlias = Literal[
    "sd_c4", "gmd", "mad_scaled", "iqr_scaled", "sn", "qn", "rob_scale", "adm"
]
_ENDLESS = 2**63 - 1


def consistency_constant(method: SingleScale, n: int | None = None) -> float:
    """Return what makes the raw value of a scale unbiased for normal samples.

    Parameters
    ----------
    method : {"sd_c4", "gmd", "mad_scaled", "iqr_scaled", "sn", "qn", "rob_scale", "adm"}
        The estimator.
    n : int, optional
        The size of the sample, 2 or more. Without it, the limit in large samples.

    Returns
    -------
    float
        The multiplier.

    Examples
    --------
    >>> round(ps.consistency_constant("mad_scaled"), 4)
    1.4826
    >>> round(ps.consistency_constant("mad_scaled", 3), 2)
    2.2
    """
    names = get_args(SingleScale)
    if not isinstance(method, str) or method not in names:
        refusal = ValueError if isinstance(method, str) else TypeError
        raise refusal(f"method is {method!r}; use one of {', '.join(map(repr, names))}")
    if n is not None and (isinstance(n, bool) or not hasattr(n, "__index__")):
        raise TypeError(f"n is {n!r}; use a whole number, or None")
    size = _ENDLESS if n is None else max(-_ENDLESS, min(operator.index(n), _ENDLESS))
    out = ffi.new("double *")
    invoke(lib.lk_consistency_constant, getattr(lib, f"LK_ESTIMATOR_{method.upper()}"), size, out)
    return float(out[0])
