"""Results that have several parts."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import tables
from .tasks import is_lazy
from .types import Values


def _brief(value: Any) -> str:
    if is_lazy(value) or hasattr(type(value), "data_vars"):
        return f"<{'lazy ' * is_lazy(value)}{type(value).__name__} {dict(value.sizes)}>"
    if hasattr(type(value), "dims"):
        value = value.values[()]
    if isinstance(value, float):
        return f"{value:.6g}"
    if hasattr(value, "shape") and np.ndim(value) > 0:
        return np.array2string(np.asarray(value), precision=6, threshold=8, edgeitems=3)
    return repr(value)


def _same(a: Any, b: Any) -> bool:
    """Compare the values of two fields, with NaN equal to itself."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(a[name], b[name]) for name in a)
    a, b = np.asarray(tables.as_one_array(a)), np.asarray(tables.as_one_array(b))
    if a.dtype == object and a.ndim > 0 and a.shape == b.shape:
        return all(x is y or _same(x, y) for x, y in zip(a.flat, b.flat, strict=True))
    return np.array_equal(a, b, equal_nan=a.dtype.kind == "f" == b.dtype.kind)


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """What all results share. A subclass is declared with the same options."""

    def __init_subclass__(cls) -> None:
        if cls.__module__.startswith("pystats."):
            cls.__module__ = "pystats"  # Pickles keep this name, so it must not be a private one.

    def to_dict(self) -> dict[str, Any]:
        """Return the fields by name."""
        names = (field.name for field in dataclasses.fields(self))
        return {name: getattr(self, name) for name in names if not name.startswith("_")}

    def _columns(self) -> tables.Columns:
        return tables.columns_of(self.to_dict())

    def to_pandas(self) -> Any:
        """Return a pandas DataFrame with a row for each estimate, and its labels as columns."""
        return tables.as_pandas(self._columns())

    def to_polars(self) -> Any:
        """Return a Polars DataFrame with a row for each estimate, and its labels as columns."""
        return tables.as_polars(self._columns())

    def _repr_html_(self) -> str | None:
        if any(map(is_lazy, self.to_dict().values())):
            return None  # A notebook then shows the text, and computes nothing.
        return tables.as_html(type(self).__name__, self._columns())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result) or type(other) is not type(self):
            return NotImplemented
        return _same(self.to_dict(), other.to_dict())

    def __repr__(self) -> str:
        name = type(self).__name__
        parts = [f"{field}={_brief(value)}" for field, value in self.to_dict().items()]
        line = f"{name}({', '.join(parts)})"
        if len(line) <= 100 and "\n" not in line:
            return line
        return f"{name}(\n" + "".join(f"    {part},\n" for part in parts) + ")"


@dataclass(frozen=True, repr=False, eq=False)
class Estimate(Result):
    """An estimate, its standard error, and its confidence interval at `level`."""

    estimate: Values
    se: Values
    lower: Values
    upper: Values
    level: Values


@dataclass(frozen=True, repr=False, eq=False)
class TestResult(Estimate):
    """An estimate with a test: its statistic, p-value and degrees of freedom."""

    __test__ = False  # Keeps pytest from collecting it.

    statistic: Values
    pvalue: Values
    df: Values


@dataclass(frozen=True, repr=False, eq=False)
class Summary(Result):
    """The number of rows that are not missing, and their first four moments."""

    count: Values
    mean: Values
    std: Values
    skew: Values
    kurtosis: Values


@dataclass(frozen=True, repr=False, eq=False)
class Regression(Result):
    """A least-squares line, the std of its residuals, and its standard errors."""

    slope: Values
    intercept: Values
    residual_std: Values
    slope_se: Values
    intercept_se: Values


@dataclass(frozen=True, repr=False, eq=False)
class Ols(Result):
    """Least-squares fits. The first two fields have a column for each regressor.

    `residual` is that of the result's own row. Without an intercept, `r_squared` is taken about 0.
    """

    coefficients: Values
    se: Values
    intercept: Values
    intercept_se: Values
    r_squared: Values
    residual_std: Values
    residual: Values
