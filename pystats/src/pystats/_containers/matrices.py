"""An input of several variables, and putting together the results of a function that takes one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.columns import Column
from .._core.library import lib
from .._core.matrices import Matrix, split_fields
from .._core.plans import Plan
from .base import Container, Layout, check_aligned
from .xarray import is_xarray


def _plain(name: str, column: Column, most_axes: int = 1) -> Column:
    if column.lists >= 0:
        raise TypeError(f"{name} is a list column; pass plain columns, and group")
    if column.values.ndim > most_axes:
        wanted = "one column" if most_axes == 1 else "a row for each observation"
        raise ValueError(f"{name} has shape {column.values.shape}; pass {wanted}")
    return column


def _names_of(columns: Sequence[Container]) -> list[Any] | None:
    names = [getattr(column.value, "name", None) for column in columns]
    return None if any(name is None or name == "" for name in names) else names


class Variables(Container):
    """A table or array with a column for each variable, or several containers of one column."""

    def __init__(self, given: Container | Sequence[Container], one_row: bool = False) -> None:
        super().__init__(None)
        self.names: Sequence[Any] | None = None
        if isinstance(given, Container) and one_row:
            self.source, self.names = Container(None), given.part_names()
            row = _plain("x", given.column("x"))
            array = Column(row.values[None], row.absent()[None])
            self.matrix = Matrix([array])
            return
        if isinstance(given, Container):
            self.source = given
            # A table without labelled axes has no array to lend, so its columns are read singly.
            parts = None if given.axes else given.parts()
            is_table = parts is not None or len(given.axes) > 1
            self.names = given.part_names() if is_table else _names_of([given])
        else:
            parts, self.source = list(given), given[0]
            check_aligned({f"column {j} of x": part for j, part in enumerate(given)})
            self.names = _names_of(given)
        self.axes = self.source.axes[:1]
        if parts is None:
            self.matrix = Matrix([_plain("x", self.source.column("x"), 2)])
            return
        labels = [f"column {key!r} of x" for key in self.names or range(len(parts))]
        pairs = zip(labels, parts, strict=True)
        self.matrix = Matrix([_plain(label, part.column(label)) for label, part in pairs])

    def times(self, axis: Any) -> Container | None:
        """Return the index of times of the table, or of the first column."""
        return self.source.times(axis)


def variables_of(x: Any, container_of: Callable[[Any], Container], y: Any = None) -> Variables:
    """Read x. A list holds its rows, unless the items are named columns or only so match y."""
    if isinstance(x, Variables):
        return x
    if is_xarray(x, "DataArray") and x.ndim == 2 and x.chunks is None:
        along = y.dims[:1] if is_xarray(y, "DataArray") and set(y.dims) < set(x.dims) else ()
        x = x.transpose(*along, ...).to_pandas()
    if isinstance(x, list | tuple) and x and hasattr(x[0], "__len__"):
        first = container_of(x[0])
        rows = len(y) if hasattr(y, "__len__") else len(x)
        if first.axes or not first.can_be_row or len(x) != rows == len(x[0]):
            return Variables([first, *map(container_of, x[1:])])
    return Variables(container_of(x))


def columns_with_matrix(plan: Plan, inputs: Mapping[str, Container]) -> dict[str, Any]:
    """Convert the inputs of a call whose x is `Variables`."""
    kinds = plan.function.inputs
    return {
        name: it.matrix
        if isinstance(it, Variables)
        else _plain(name, it.column(name, kinds.get(name) == lib.LK_INPUT_TIMES))
        for name, it in inputs.items()
    }


def assemble_with_matrix(
    plan: Plan, inputs: Mapping[str, Any], out: NDArray[Any], build: Callable[..., Any] | None
) -> Any:
    """Put its result together: an array of matrices, or fields in the container of y."""
    x = inputs["x"]
    fields = split_fields(plan, out, x.matrix.width)
    if build is None:
        return np.asarray(fields[""])
    model = x.source if x.axes and not inputs["y"].axes else inputs["y"]
    layout = Layout(0, True, inputs["at"].value if "at" in inputs else None)
    return model.assemble_wide(fields, x.names, layout, build)
