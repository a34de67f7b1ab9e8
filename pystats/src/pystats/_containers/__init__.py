"""The door: each kind of container has one module that takes it apart and puts a result together.

Code behind this package sees only `Container`, so a new kind is a new module and an entry below.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._core.columns import Column
from .arrow import ArrowContainer, polars_column
from .base import Call, Container, Grouping, Layout, check_aligned
from .durations import compute_any
from .frames import resolve_names
from .matrices import Variables, assemble_with_matrix, columns_with_matrix, variables_of
from .numpy import NumpyContainer
from .pandas import PandasContainer
from .times import with_times
from .xarray import check_same_dims, is_xarray, unlabelled

__all__ = [
    "Call",
    "Container",
    "Grouping",
    "Layout",
    "Variables",
    "assemble_with_matrix",
    "check_aligned",
    "check_indexes",
    "check_same_dims",
    "column_of",
    "columns_with_matrix",
    "compute_any",
    "container_of",
    "containers_of",
    "is_xarray",
    "polars_column",
    "resolve_names",
    "variables_of",
    "with_times",
]

# The first that takes a value gets it. pandas offers Arrow too, but has its own rules.
_KINDS: tuple[type[Container], ...] = (PandasContainer, ArrowContainer)


def container_of(value: Any) -> Container:
    """Find out what kind of container an input is."""
    if type(value) is np.ndarray:
        return NumpyContainer(value)
    if isinstance(value, Container):
        return value
    if is_xarray(value):
        value = unlabelled(value)
    for kind in _KINDS:
        if kind.takes(value):
            return kind(value)
    return NumpyContainer(value)


def containers_of(inputs: Mapping[str, Any]) -> dict[str, Container]:
    """Do so for each of a call's inputs. A stream that serves as several is opened only once."""
    check_same_dims(inputs)
    made = {id(value): container_of(value) for value in inputs.values()}
    return {name: made[id(value)] for name, value in inputs.items()}


def column_of(name: str, value: Any, times: bool = False) -> Column:
    """Convert an input of any kind, as `Container.column` does."""
    return container_of(value).column(name, times)


def check_indexes(inputs: Mapping[str, Any]) -> None:
    """Apply `check_aligned` to inputs of any kind."""
    check_same_dims(inputs)
    check_aligned({name: container_of(value) for name, value in inputs.items()})
