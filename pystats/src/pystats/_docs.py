"""The descriptions of parameters that many functions share, written once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SHARED = {
    "x": """array_like
    The data. Missing values are skipped.""",
    "y": """array_like
    The second variable. A row counts only if it has both.""",
    "window": """int, float, str, timedelta or None
    A number of rows or, with `by` or `deltas`, a length of time such as ``"1d12h"``.
    None gives an expanding window.""",
    "by": """array_like, optional
    The rows' times: numbers, dates, datetimes or durations, in any order.""",
    "deltas": """array_like, optional
    In place of `by`: positive steps that add up to the times.""",
    "at": """array_like, optional
    The times at which to report, in place of each row's own.""",
    "closed": """{"right", "left", "both", "none"}
    Which ends belong to a time window.""",
    "center": """bool
    Put each row in the middle of its window.""",
    "lookahead": """int, float, str or timedelta
    How far the window ends after its row. It may be negative.""",
    "min_samples": """int, optional
    Fewer rows that are not missing give a missing result. The default is `window` for row
    windows, and 1 for time and expanding windows.""",
    "weights": """array_like, optional
    Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.""",
    "ddof": """float
    Degrees of freedom taken from the total weight in the variance.""",
    "normalize_weights": """bool
    Scale the weights to add up to the number of rows.""",
    "bias": """bool
    False corrects for the size of the sample, as in scipy.""",
    "fisher": """bool
    Subtract 3 from the kurtosis, so that the normal distribution has 0.""",
    "kind": """{"central", "raw", "standardized", "cumulant", "standardized_cumulant"}
    The standardized kinds are divided by the std to the power of the order.""",
    "axis": """int
    The axis along which each sample lies. For a whole-sample statistic, None flattens.""",
    "nan_policy": """{"propagate", "omit", "raise"}
    Whether a NaN gives NaN, is skipped, or raises `ValueError`.""",
}


def documented(**own: str) -> Callable[[_Function], _Function]:
    """Give a docstring its Parameters section. `own` adds to, or overrides, the shared entries."""

    def complete(function: _Function) -> _Function:
        if function.__doc__ is not None:
            code = function.__code__
            names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
            entries = "".join(f"{name} : {own.get(name) or _SHARED[name]}\n" for name in names)
            lines = function.__doc__.splitlines()
            margin = len(lines[-1]) if lines[-1].isspace() else 0
            text = "\n".join([lines[0], *(line[margin:] for line in lines[1:])])
            start = "Returns\n---" if "Returns\n---" in text else "Examples\n---"
            function.__doc__ = text.replace(start, f"Parameters\n----------\n{entries}\n{start}", 1)
        return function

    return complete
