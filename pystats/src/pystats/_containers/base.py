"""The base class of the adapters for NumPy, pandas, Arrow and the other kinds of input.

An adapter takes one input apart into plain columns, and wraps results in the same kind. The first
input of a function is its *leader*: that input's adapter runs the call and shapes the result.
"""

from __future__ import annotations

import datetime
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core import arrays
from .._core.columns import Column, Opaque
from .._core.grid import checked_axis
from .._core.groups import Codes
from .._core.labels import Coding
from .._core.library import lib
from .._core.plans import Plan
from .._core.units import check_units


class DurationError(TypeError):
    """The input `name` holds durations, and was read as numbers."""

    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


class Grouping(NamedTuple):
    """Rows in groups. `keys[k][g]` is group g's value of key k, and `axes` is the keys' index."""

    codes: Codes
    keys: list[Any]
    axes: Sequence[Any]


class Layout(NamedTuple):
    """What became of the input's `axis`, so that results can be given the right index."""

    axis: Any
    rolls: bool = False  # It was not reduced: there is a result for each row, or time of `at`.
    at: Any = None
    groups: Grouping | None = None  # They take the place of an axis that was reduced.


class Call(NamedTuple):
    """A call of a function that gives numbers. Without `build`, several fields are stacked."""

    plan: Plan
    inputs: Mapping[str, Container]
    axis: Any
    build: Callable[..., Any] | None
    groups: Grouping | None = None
    output: arrays.Output = arrays.Output()


class Container:
    """The adapter of one input. By default it has no index, and results are plain arrays."""

    axes: Sequence[Any] = ()  # The index of each axis, if there are any.
    can_be_row = True  # A list of such inputs may be the rows of a matrix, and not its columns.
    unit: Any = None  # The physical unit of its numbers.
    is_array = False  # A second axis always means more samples, and never more variables.

    def __init__(self, value: Any) -> None:
        self.value = value

    @classmethod
    def takes(cls, value: Any) -> bool:
        """Tell whether a value is of this kind."""
        raise NotImplementedError

    # Taking it apart.

    def column(self, name: str, times: bool = False) -> Column:
        """Return its numbers. If `times`, integers, dates and durations are kept exact."""
        raise NotImplementedError

    def stored(self, name: str) -> Column:
        """Return its numbers in their own type if libkernels can read that, and else as doubles."""
        return self.column(name)

    def has_lists(self, name: str) -> bool:
        """Tell whether it is a list column, with a sample in each list."""
        return False

    def array(self, name: str) -> Column:
        """Return its numbers, with the columns of a table side by side."""
        return self.column(name)

    def labels(self, name: str) -> tuple[Column, Coding]:
        """Encode values such as text as numbers that sort in the same order."""
        raise NotImplementedError

    def group_keys(self, name: str) -> tuple[Column, Callable[[NDArray[np.int64]], Any]]:
        """Return such numbers for grouping, and a function that reads the values of some rows."""
        column, coding = self.labels(name)
        keys = column.values
        if coding.levels is not None and keys.dtype.kind == "f":
            absent = column.absent() | np.isnan(keys)
            column = Column(np.where(absent, 0, keys).astype(np.int64), absent, lib.LK_INT64)
        return column, lambda rows: coding.decode(keys.flat[rows])

    def parts(self) -> list[Any] | None:
        """Return the columns of a table, or None for anything else."""
        return None

    def part_names(self) -> Sequence[Any] | None:
        """Return the names of a table's columns, or of the values of a row that has some."""
        return None

    def named_columns(self) -> list[tuple[Any, Any]]:
        """Return (name, column) for each column that an argument such as `by` may name."""
        return []

    def without(self, names: list[str]) -> Container:
        """Return a table without these columns."""
        raise NotImplementedError

    def with_values(self, values: NDArray[np.float64], missing: NDArray[np.bool_]) -> Container:
        """Return a container of the same kind, shape and index, with other values."""
        raise NotImplementedError

    def times(self, axis: Any) -> Container | None:
        """Return the index of an axis, if it holds dates, datetimes, periods or durations."""
        return None

    def zone(self, name: str) -> datetime.tzinfo | None:
        """Return the zone of its values, if they are times that have one."""
        return None

    # Running a function whose leader this is.

    def column_by_column(self, axis: Any, compute: Callable[[Container], Any]) -> Any:
        """Apply `compute` to this input or, if its columns are not one array, to each of them."""
        return compute(self)

    def compute(self, call: Call) -> Any:
        """Run a function that gives numbers, and put its result together."""
        plan, inputs, axis, groups = call.plan, call.inputs, call.axis, call.groups
        function = plan.function
        columns = {
            name: it.column(name, True)
            if function.inputs[name] == lib.LK_INPUT_TIMES
            else it.stored(name)
            for name, it in inputs.items()
        }
        if isinstance(axis, tuple | list):  # The index of a frame's result needs one axis, or None.
            axes = arrays.checked_axes(axis, columns[function.leader].values.ndim, function.rolls)
            axis = axes[0] if len(axes) == 1 else None
        labelled = inputs if groups is None else {**inputs, "group": _labelled(groups)}
        check_aligned(labelled, axis, function.unpaired)
        one_column = columns[function.leader].values.ndim == 1
        planes = arrays.run(plan, columns, call.axis, groups and groups.codes, call.output)
        if call.output.out is not None:
            return call.output.out
        # A column against each column of a table gives a result like the table.
        model = inputs["y"] if one_column and len(inputs.get("y", self).axes) == 2 else self
        at = inputs["at"].value if "at" in inputs else None
        per_row = function.kind != lib.LK_FUNCTION_REDUCES
        return self.assemble(call, model, planes, Layout(axis, per_row, at, groups))

    def assemble(self, call: Call, model: Container, planes: NDArray[Any], layout: Layout) -> Any:
        """Build a result from `planes`, an array for each field, wrapped as the `model` is."""
        plan = call.plan
        if call.build is not None:
            fields = ((name, planes[index, ...]) for index, name in enumerate(plan.fields))
            flags = plan.function.flags
            return call.build(**{n: model.wrap(p, layout, n in flags) for n, p in fields})
        if plan.fields[0]:  # A result that is one plain number has one field, without a name.
            return self.stack(planes, plan.fields, layout)
        return model.wrap(planes[0, ...], layout)

    def assemble_wide(
        self,
        fields: Mapping[str, NDArray[Any]],
        names: Sequence[Any] | None,
        layout: Layout,
        build: Callable[..., Any],
    ) -> Any:
        """Make a result of which some fields have a column for each variable, with these names."""
        return build(
            **{name: it if it.ndim > 1 else self.wrap(it, layout) for name, it in fields.items()}
        )

    def compute_lists(
        self, plan: Plan, inputs: Mapping[str, Container], others: Mapping[str, Opaque]
    ) -> Any:
        """Run any function on an input that `has_lists`, and give a column with a row for each."""
        raise NotImplementedError

    def count_texts(self, result: Any, field: str) -> int:
        """Count the rows of such a column that have text in a field."""
        raise NotImplementedError

    # Putting a result together.

    def wrap(self, plane: NDArray[np.float64], layout: Layout, flag: bool = False) -> Any:
        """Return one field's results in this kind of container. A `flag` is Boolean."""
        values = plane == 1 if flag else plane
        if values.ndim > 0:
            return values
        return values[()] if values.dtype == np.float32 else values.item()

    def stack(self, planes: NDArray[np.float64], names: list[str], layout: Layout) -> Any:
        """Return the results for a sequence of options, which are along the first axis."""
        return self.wrap(planes, layout)

    def converted(self, result: Any, convert: Callable[[NDArray[Any]], NDArray[Any]]) -> Any:
        """Apply `convert` to the values of a wrapped result, and keep its container."""
        values = convert(np.asarray(result))
        if np.ma.isMaskedArray(self.value) and values.ndim > 0:
            return np.ma.MaskedArray(values, np.ma.getmaskarray(result))
        return values[()]

    def of_no_rows(self, result: float) -> float | None:
        """Return the missing result of a sample without rows, as this kind writes one."""
        return result


def _labelled(groups: Grouping) -> Container:
    stand_in = Container(None)
    stand_in.axes = groups.axes
    return stand_in


def check_aligned(
    inputs: Mapping[str, Container], axis: Any = 0, unpaired: str | None = None
) -> None:
    """Refuse inputs whose labels differ, since rows are paired by position, or whose units do."""
    if len(inputs) < 2:
        return
    check_units({name: it.unit for name, it in inputs.items() if it.unit is not None}, unpaired)
    labelled = [(name, it.axes) for name, it in inputs.items() if it.axes and name != "at"]
    if len(labelled) < 2:
        return
    labelled.sort(key=lambda item: -len(item[1]))
    first_name, first = labelled[0]
    for name, axes in labelled[1:]:
        if unpaired in (name, first_name) and "group" not in inputs:
            # Only the labels of the samples must agree, not those of their rows.
            across = None if axis is None else 1 - checked_axis(axis, 2)
            if len(axes) == 2 and across is not None and not axes[across].equals(first[across]):
                raise ValueError(
                    f"{name} and {first_name} label their samples differently; align them"
                )
            continue
        if len(axes) == 2 and not axes[1].equals(first[1]):
            raise ValueError(
                f"{name} and {first_name} have different columns; give both the same names in the "
                "same order. Only if they match by position already, pass .to_numpy()"
            )
        # With all axes reduced, one column is broadcast along the last.
        along = 0 if len(axes) == len(first) else checked_axis(-1 if axis is None else axis, 2)
        if not axes[0].equals(first[along]):
            raise ValueError(
                f"{name} and {first_name} have different indexes; align them first. Only if their "
                "rows match by position already, pass .to_numpy()"
            )
