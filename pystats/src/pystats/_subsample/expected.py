"""The method-of-moments estimate of E g(X)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrow import Arguments, is_arrow, table_columns, table_like
from .._call import reduce
from .._docs import documented
from .._inputs import Column, column_of
from .._integrands import evaluate
from .._library import ffi, invoke, lib
from .._plans import plan_for
from .._results import Estimate
from .._types import Data, NanPolicy, Values
from .._views import absent, imported


def _applied(g: Callable[[Any], Any], column: Column, is_sample: bool) -> NDArray[np.float64]:
    """Return g of each number. It sees no missing value or NaN."""
    numbers = ~(np.isnan(column.values) | absent(column))
    if numbers.all():
        return evaluate("g", g, column.values.ravel(), is_sample).reshape(numbers.shape)
    found = np.zeros(numbers.shape)
    found[numbers] = evaluate("g", g, column.values[numbers], is_sample)
    return found


def _of_numbers(x: NDArray[np.float64], g: Callable[[Any], Any], level: float) -> Estimate:
    """Take the short way for one plain sample without NaN, where x has no more to say than g(x)."""
    plan, out = plan_for("expectation", {"level": level}), ffi.new("double[5]")
    values = ffi.from_buffer("double[]", evaluate("g", g, x, is_sample=True))
    invoke(lib.pystats_run_plain, plan.handle, values, len(x), out)
    return Estimate(*out)


@documented(
    g="""callable
    A vectorised function, such as ``np.exp``, that treats each value on its own. A NaN from it
    gives NaN under every policy.""",
    level="""float
    The confidence level of the interval.""",
)
def expectation(
    x: Data,
    g: Callable[[Any], Any],
    *,
    level: float = 0.95,
    weights: Data = None,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Estimate | Values:
    """Estimate E g(X) from independent rows by the mean of g(x), assuming no distribution.

    Returns
    -------
    Estimate
        With W the total weight, its standard error is the std of g(x) over sqrt(W), and its
        interval has W - 1 degrees of freedom. A list column gives a struct column.

    Examples
    --------
    >>> ps.expectation([1, 2, 3, 4], lambda x: x > 1)
    Estimate(estimate=0.75, se=0.25, lower=-0.0456116, upper=1.54561, level=0.95)
    """
    options: dict[str, Any] = {
        "level": level,
        "weights": weights,
        "axis": axis,
        "nan_policy": nan_policy,
    }
    if not callable(g):
        raise TypeError(f"g is {g!r:.60}; pass a vectorised function, such as np.exp")
    usual = weights is None and type(axis) is int and axis == 0 and nan_policy == "propagate"
    plain = type(x) is np.ndarray and x.dtype == np.float64 and x.ndim == 1
    if usual and plain and not np.isnan(x).any():
        return _of_numbers(x, g, level)
    if (table := table_columns(x)) is not None:
        if axis != 0:
            raise ValueError(f"axis is {axis}, but a table is read column by column; use axis=0")
        return table_like(x, {name: expectation(c, g, **options) for name, c in table.items()})
    if not is_arrow(x):
        column = column_of("x", x)
        many = column.values.ndim > 1 and axis is not None
    else:
        source = Arguments({"x": x})
        many = source.is_list(0)
        column = imported(source)
        if not many and not hasattr(x, "__len__"):  # A stream, which can be read only once.
            x = np.ma.MaskedArray(column.values, absent(column))
    return reduce("expectation", {"x": x, "y": _applied(g, column, not many), **options}, Estimate)
