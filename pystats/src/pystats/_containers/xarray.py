"""xarray objects as inputs of calls that they do not lead, or whose results have no dimensions."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

from .._core.tasks import is_lazy


def is_xarray(value: Any, kind: str = "") -> bool:
    """Tell whether a value is a DataArray or a Dataset, or the one of them that is named."""
    if (xarray := sys.modules.get("xarray")) is None:
        return False
    return isinstance(value, getattr(xarray, kind) if kind else (xarray.DataArray, xarray.Dataset))


def unlabelled(value: Any) -> Any:
    """Return the same values, with NaN as missing, in pandas or in a masked array."""
    if is_lazy(value):
        # It is then refused, like any Dask collection.
        return value.data if is_xarray(value, "DataArray") else value
    if is_xarray(value, "Dataset"):
        return value.to_dataframe()[list(value.data_vars)]
    if value.ndim == 1:
        return value.to_series() if value.indexes else value.to_index()
    return value.to_masked_array(copy=False)


def check_same_dims(inputs: Mapping[str, Any]) -> None:
    """Refuse arrays that would be paired by position, although their labels differ."""
    arrays = {n: it for n, it in inputs.items() if n != "at" and is_xarray(it, "DataArray")}
    wide = [(name, array) for name, array in arrays.items() if array.ndim > 1]
    for name, array in arrays.items() if wide else ():
        first_name, first = wide[0]
        shared = first.indexes.keys() & array.indexes.keys()
        if (array.ndim > 1 and array.dims != first.dims) or not all(
            first.indexes[key].equals(array.indexes[key]) for key in shared
        ):
            raise ValueError(
                f"{name} and {first_name} differ in their dimensions or coordinates; transpose "
                "and align them first"
            )
