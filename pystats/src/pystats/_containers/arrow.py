"""Whatever exports Arrow data: pyarrow, Polars and others. Null is missing, and NaN is a value."""

from __future__ import annotations

import datetime
import functools
import itertools
import locale
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import checked_axes, is_missing
from .._core.capsules import ArrowResult, Chunks, offers_arrow
from .._core.columns import Column, Opaque, view
from .._core.grid import c_string
from .._core.labels import BOOLEANS, NUMBERS, Coding, as_list
from .._core.library import ffi, invoke, lib
from .._core.plans import Plan, nested
from .._core.times import from_ticks, zone_named
from .base import Call, Container, Layout, check_aligned


class ImportedColumn(Column):
    """A column that libkernels has read from Arrow, and that is handed back to it as it is."""

    shape = ()  # It has no axes, and serves whatever shape it fits.

    def __init__(self, name: str, chunks: Chunks, read: Callable[..., int], *options: Any) -> None:
        made = ffi.new("lk_arrow_column **")
        source = ffi.new("lk_arrow_argument *", (c_string(name), *chunks.described()))
        invoke(read, source, *options, made)
        self.imported = ffi.gc(made[0], lib.lk_arrow_column_free)
        self._chunks, self._column = chunks, self.imported.argument.column
        self.lists, self.offsets = self.imported.lists, self.imported.argument.offsets
        self.type, self.tick, self.nan_is_missing = self._column.type, self._column.tick, False
        kind = np.float64 if self.type == lib.LK_FLOAT64 else np.int64
        self.values = view(self._column.values, self._column.length, kind, (self.imported, chunks))

    @functools.cached_property
    def missing(self) -> NDArray[np.bool_] | None:  # type: ignore[override]
        """The mask, which is unpacked only for those who ask."""
        found = self._column
        if not found.validity:
            return None
        end = found.validity_offset + found.length
        bits = np.unpackbits(view(found.validity, -(-end // 8), "u1", None), bitorder="little")
        return np.asarray(bits[found.validity_offset : end] == 0)

    def described(self, axis: int = 0) -> Any:
        """Return the `lk_column` itself."""
        return self._column


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return list(value) if value.dtype == "m8[ns]" else value.tolist()
    return value.to_dict() if hasattr(value, "to_dict") else value


def _row_of_durations(value: Any) -> Any:
    """Make a Polars Series of one result. From a list, Polars 1.36 reads ns as microseconds."""
    polars = sys.modules["polars"]
    value = value.to_dict() if hasattr(value, "to_dict") else value
    if isinstance(value, dict):
        return polars.DataFrame({n: _row_of_durations(it) for n, it in value.items()}).to_struct()
    if isinstance(value, np.ndarray):
        return polars.Series(value).implode()
    return polars.Series(np.array([value]) if isinstance(value, np.timedelta64) else [value])


def _of_column(name: str, compute: Callable[[Container], Any], column: Container) -> Any:
    """Compute on a column of a table, and name it in a refusal of its values."""
    try:
        return compute(column)
    except (TypeError, ValueError) as error:
        if str(error).startswith("x "):
            error.args = (f"column {name!r} of {error}",)
        elif "takes no durations" in str(error):
            error.args = (f"column {name!r} of x holds durations, but {error}",)
        raise


def _pyarrow() -> Any:
    try:
        import pyarrow
    except ImportError:
        raise ImportError("an Arrow result needs pyarrow; install pystats-kernels[arrow]") from None
    return pyarrow


def polars_column(results: NDArray[Any]) -> Any:
    """Return results as a Series with nulls. Any further axes make its type an Array."""
    polars, flat = sys.modules["polars"], results.ravel()
    if flat.size == 0:
        return polars.Series(results)
    return (
        polars.Series(flat).scatter(np.flatnonzero(is_missing(flat)), None).reshape(results.shape)
    )


class ArrowContainer(Container):
    """An array, a table, or a stream of either."""

    can_be_row = False

    def __init__(self, value: Any, chunks: Chunks | None = None) -> None:
        super().__init__(value)
        self._read = chunks

    @classmethod
    def takes(cls, value: Any) -> bool:
        """Take whatever has the PyCapsule protocol."""
        return offers_arrow(value)

    def _chunks(self, name: str = "the input") -> Chunks:
        if self._read is None:
            if str(getattr(self.value, "dtype", "")) == "Object":  # Polars would export addresses.
                raise TypeError(f"{name} holds Python objects; cast it to a numeric type")
            self._read = Chunks(name, self.value)
        return self._read

    def _is_of(self, library: str, *kinds: str) -> bool:
        module = sys.modules.get(library)
        return module is not None and isinstance(
            self.value, tuple(getattr(module, kind) for kind in kinds)
        )

    @functools.cached_property
    def _table(self) -> list[tuple[str, ArrowContainer]] | None:
        """The columns with their names, if this is a table."""
        value = self.value
        if self._is_of("polars", "Series") or self._is_of("pyarrow", "Array", "ChunkedArray"):
            return None
        if self._is_of("polars", "DataFrame"):
            return [(column.name, ArrowContainer(column)) for column in value.get_columns()]
        if self._is_of("pyarrow", "Table", "RecordBatch"):
            return list(zip(value.schema.names, map(ArrowContainer, value.columns), strict=True))
        # Any other is read once and whole: a query may give its rows in another order each time.
        fields = self._chunks().fields("the input")
        if fields is None:
            return None
        return [(name, ArrowContainer(None, chunks)) for name, chunks in fields]

    def has_lists(self, name: str) -> bool:
        """Tell a list column from any other."""
        return self._table is None and self._chunks(name).are_lists()

    def column(self, name: str, times: bool = False) -> Column:
        """Read the values. One chunk of float64 is not copied."""
        return ImportedColumn(name, self._chunks(name), lib.lk_arrow_import, times)

    def array(self, name: str) -> Column:
        """Copy the columns of a table into one array."""
        if (table := self._table) is None:
            return self.column(name)
        columns = [part.column(f"column {key!r} of {name}") for key, part in table]
        if any(column.lists >= 0 for column in columns):
            raise TypeError(f"{name} is a table of lists; pass one list column, or plain columns")
        values = np.array([column.values for column in columns]).T
        return Column(values, np.array([column.absent() for column in columns], bool).T)

    def _levels(self, name: str, texts: list[str]) -> list[Any]:
        """Give the entries of a dictionary their type back. libkernels has written them as text."""
        stored = self._chunks(name).formats()[-1]
        if stored in (b"u", b"U", b"vu"):
            return texts
        plain = self.column(name, times=True)
        if plain.type == lib.LK_FLOAT64:
            return list(map(locale.atof, texts))
        values = np.array(list(map(int, texts)), bool if stored == b"b" else np.int64)
        timed = plain.type >= lib.LK_DURATION
        return as_list(from_ticks(values, plain.type, plain.tick) if timed else values)

    def labels(self, name: str) -> tuple[Column, Coding]:
        """Have libkernels number text and ordered categories."""
        column = ImportedColumn(name, self._chunks(name), lib.lk_arrow_import_labels)
        found, kind, tick = column.imported, column.type, column.tick
        if found.names:
            ends = itertools.pairwise(found.names[0 : found.n_names + 1])
            names = [ffi.unpack(a, b - a - 1).decode(errors="replace") for a, b in ends]
            return column, Coding(self._levels(name, names), bool(found.ordered))
        if kind >= lib.LK_DURATION:
            return column, Coding(restore=lambda keys: from_ticks(keys, kind, tick))
        return column, BOOLEANS if self._chunks(name).formats()[-1] == b"b" else NUMBERS

    def parts(self) -> list[Any] | None:
        """Return the columns of a table."""
        return None if self._table is None else [column for _, column in self._table]

    def part_names(self) -> Sequence[Any] | None:
        """Return their names."""
        return None if self._table is None else [name for name, _ in self._table]

    def named_columns(self) -> list[tuple[Any, Any]]:
        """Return the columns of a table."""
        return list(self._table or ())

    def without(self, names: list[str]) -> Container:
        """Share the columns that have been read, since a stream cannot be read again."""
        rest = ArrowContainer(self.value)
        rest._table = [(name, it) for name, it in self.named_columns() if name not in names]
        return rest

    def with_values(self, values: NDArray[np.float64], missing: NDArray[np.bool_]) -> Container:
        """Refuse, since libkernels reads the durations of a call that Arrow leads."""
        raise TypeError("x and y hold durations in different kinds of container; use one kind")

    def zone(self, name: str) -> datetime.tzinfo | None:
        """Return the zone that the type names."""
        stored = self._chunks(name).formats()[-1].decode()
        return zone_named(stored[4:]) if stored.startswith("ts") and stored[4:] else None

    def column_by_column(self, axis: Any, compute: Callable[[Container], Any]) -> Any:
        """Put the result for each column of a table in a table of its type, or else pyarrow's."""
        if self._table is None:
            return compute(self)
        if axis is None or axis != 0:
            raise ValueError(f"axis is {axis}, but a table is read column by column; use axis=0")
        names = [name for name, _ in self._table]
        found = [_of_column(name, compute, column) for name, column in self._table]
        rows = [it if offers_arrow(it) else [_plain(it)] for it in found]
        if self._is_of("polars", "DataFrame"):
            polars = sys.modules["polars"]
            # A null has no type to go by.
            nulls = {n: polars.Float64 for n, it in zip(names, found, strict=True) if it is None}
            for index, (_, column) in enumerate(self._table):
                if column._chunks().formats() == [b"tDn"] and not offers_arrow(found[index]):
                    rows[index] = _row_of_durations(found[index])
            return polars.DataFrame(dict(zip(names, rows, strict=True)), schema_overrides=nulls)
        pyarrow = _pyarrow()
        null = pyarrow.array([None], pyarrow.float64())
        rows = [null if it is None else row for it, row in zip(found, rows, strict=True)]
        kind = pyarrow.RecordBatch if self._is_of("pyarrow", "RecordBatch") else pyarrow.Table
        return kind.from_arrays(rows, names=names)

    def _adopted(self, labels: Container) -> Container:
        """Hand labels that are not Arrow to this input's library, so that results can hold them."""
        if isinstance(labels, ArrowContainer):
            return labels
        if self._is_of("polars", "Series"):
            return ArrowContainer(sys.modules["polars"].Series(labels.value))
        pyarrow = sys.modules.get("pyarrow")
        return labels if pyarrow is None else ArrowContainer(pyarrow.array(labels.value))

    def _call(
        self, plan: Plan, inputs: Mapping[str, Container], others: Mapping[str, Opaque]
    ) -> ArrowResult:
        check_aligned(inputs, 0, plan.function.unpaired)
        kinds = {name: plan.function.kind_of(name) for name in inputs}
        inputs = {
            name: self._adopted(given) if kinds[name] == lib.LK_INPUT_LABELS else given
            for name, given in inputs.items()
        }
        arguments: list[Any] = []
        plain: dict[str, Column | Opaque] = dict(others)
        for name, given in inputs.items():
            if isinstance(given, ArrowContainer):
                arguments.append((c_string(name), *given._chunks(name).described()))
                continue
            exact = kinds[name] in (lib.LK_INPUT_TIMES, lib.LK_INPUT_LABELS)
            column = plain[name] = given.column(name, exact)
            if column.values.ndim != 1:
                raise ValueError(f"{name} has {column.values.ndim} dimensions; pass one column")
        structs = {name: ffi.new("lk_column *", it.described()) for name, it in plain.items()}
        arguments += [{"name": c_string(name), "column": it} for name, it in structs.items()]
        return ArrowResult(plan.name, plan.options, arguments)

    def _handed_over(self, result: ArrowResult) -> Any:
        """Give a result to the library that this input came from, or else to pyarrow."""
        if self._is_of("polars", "Series"):
            return sys.modules["polars"].Series(result).alias(self.value.name)
        pyarrow = _pyarrow()
        array = pyarrow.array(result)
        chunked = isinstance(self.value, pyarrow.ChunkedArray)
        return pyarrow.chunked_array([array]) if chunked else array

    def compute(self, call: Call) -> Any:
        """Give an Arrow column, or for one sample plain values with None for missing."""
        plan = call.plan
        checked_axes(call.axis, 1, plan.function.rolls)
        in_float32, out = call.output.dtype == np.float32, call.output.out
        has_lists = self.has_lists(plan.function.leader)
        if call.groups is not None or out is not None or (in_float32 and not has_lists):
            if has_lists:
                raise TypeError("x is a list column, which takes no group or out; flatten it first")
            return super().compute(call)
        found = self._call(plan, call.inputs, {})
        if plan.function.rolls or has_lists:
            column = self._handed_over(found)
            return column.cast(self._float32_lists(plan)) if in_float32 else column
        row = found.first_row()
        if call.build is not None:
            return call.build(**dict(zip(plan.fields, row, strict=True)))
        if plan.fields == [""]:
            return row[0]
        return np.array(row, found.types()[0])

    def _float32_lists(self, plan: Plan) -> Any:
        """Return the type of the float32 results for a list column."""
        if self._is_of("polars", "Series"):
            polars = sys.modules["polars"]
            kind = plan.result_type(polars.Float32, polars.Boolean, polars.Struct)
            return polars.List(kind) if plan.function.rolls else kind
        pyarrow = _pyarrow()
        kind = plan.result_type(pyarrow.float32(), pyarrow.bool_(), pyarrow.struct)
        return pyarrow.large_list(kind) if plan.function.rolls else kind

    def assemble(self, call: Call, model: Container, planes: NDArray[Any], layout: Layout) -> Any:
        """Give what `compute` does for results that libkernels did not export itself."""
        if planes.ndim > 2:
            raise ValueError("x is an Arrow column, but another input has 2 dimensions; pass one")
        plan, missing = call.plan, is_missing(planes)
        if planes.ndim == 1:
            row = [None if gap else value for value, gap in zip(planes, missing, strict=True)]
            if call.build is not None:
                return call.build(**dict(zip(plan.fields, row, strict=True)))
            return row[0] if plan.fields == [""] else planes
        leaves = [
            (plane == 1 if name in plan.function.flags else plane, gaps)
            for name, plane, gaps in zip(plan.fields, planes, missing, strict=True)
        ]
        if self._is_of("polars", "Series"):
            polars = sys.modules["polars"]
            parts = [polars.Series(it).scatter(np.flatnonzero(gaps), None) for it, gaps in leaves]
            joined = nested(plan.fields, parts, lambda it: polars.DataFrame(it).to_struct())
            return joined.alias(self.value.name)
        pyarrow = _pyarrow()
        struct = pyarrow.StructArray.from_arrays
        parts = [pyarrow.array(values, mask=gaps) for values, gaps in leaves]
        joined = nested(plan.fields, parts, lambda it: struct([*it.values()], [*it]))
        chunked = isinstance(self.value, pyarrow.ChunkedArray)
        return pyarrow.chunked_array([joined]) if chunked else joined

    def assemble_wide(
        self,
        fields: Mapping[str, NDArray[Any]],
        names: Sequence[Any] | None,
        layout: Layout,
        build: Callable[..., Any],
    ) -> Any:
        """Give a struct, in which a field of several columns is a list of fixed size."""
        if self._is_of("polars", "Series"):
            columns = {name: polars_column(values) for name, values in fields.items()}
            return sys.modules["polars"].DataFrame(columns).to_struct(self.value.name)
        pyarrow, parts = _pyarrow(), []
        for values in fields.values():
            items = pyarrow.array(values.ravel(), mask=is_missing(values).ravel())
            lists = pyarrow.FixedSizeListArray.from_arrays
            parts.append(lists(items, values.shape[1]) if values.ndim > 1 else items)
        joined = pyarrow.StructArray.from_arrays(parts, list(fields))
        chunked = isinstance(self.value, pyarrow.ChunkedArray)
        return pyarrow.chunked_array([joined]) if chunked else joined

    def compute_lists(
        self, plan: Plan, inputs: Mapping[str, Container], others: Mapping[str, Opaque]
    ) -> Any:
        """Give the column that a Polars expression would."""
        return self._handed_over(self._call(plan, inputs, others))

    def count_texts(self, result: Any, field: str) -> int:
        """Count the rows of a result of `compute_lists` in which a field of text is not null."""
        if self._is_of("polars", "Series"):
            return int(result.struct.field(field).count())
        chunks = getattr(result, "chunks", [result])
        return sum(len(chunk) - chunk.field(field).null_count for chunk in chunks)

    def of_no_rows(self, result: float) -> None:
        """Give None, for null."""
