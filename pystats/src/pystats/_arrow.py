"""Arrow data in and out through the PyCapsule protocol, which needs no Arrow library."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._inputs import column_of, is_pandas
from ._library import ffi, invoke, lib

TIME_INPUTS = ("by", "deltas", "at")
DURATION_INPUTS = ("time", "entry")
LABEL_INPUTS = ("group", "strata")

_pointer_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_capsule_of = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p
)(("PyCapsule_New", ctypes.pythonapi))

# A capsule keeps a pointer to its name, so these must live as long as the process.
_SCHEMA, _ARRAY, _STREAM = b"arrow_schema", b"arrow_array", b"arrow_array_stream"
_LISTS = (b"+l", b"+L", b"+w")


def is_arrow(value: Any) -> bool:
    """Tell whether `value` is read through Arrow. pandas has its own rules, so it is not."""
    offers = hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")
    return offers and not is_pandas(value, "Series", "DataFrame")


def table_columns(value: Any) -> dict[str, Any] | None:
    """Return the columns of a Polars or pyarrow table by name, or None for anything else."""
    if not is_arrow(value) or not hasattr(value, "columns"):
        return None
    names = getattr(value, "column_names", value.columns)
    return {name: value[name] for name in names}


class Arguments:
    """Named inputs of any kind as an array of `lk_arrow_argument`, valid while this lives."""

    def __init__(self, inputs: Mapping[str, Any], times: tuple[str, ...] = TIME_INPUTS) -> None:
        self.count = len(inputs)
        self.array = ffi.new("lk_arrow_argument[]", self.count)
        self._kept: list[Any] = []
        for argument, (name, value) in zip(self.array, inputs.items(), strict=True):
            argument.name = self._keep(ffi.new("char[]", name.encode()))
            if not is_arrow(value):
                self._describe_plain(argument, name, value, name in times)
            elif hasattr(value, "__arrow_c_array__"):
                schema, array = self._keep(value.__arrow_c_array__())
                chunk = ffi.cast("struct ArrowArray *", _pointer_in(array, _ARRAY))
                argument.schema = ffi.cast("struct ArrowSchema *", _pointer_in(schema, _SCHEMA))
                argument.chunks = self._keep(ffi.new("struct ArrowArray *[]", [chunk]))
                argument.n_chunks = 1
            else:
                if str(getattr(value, "dtype", "")) == "Object":  # Polars would export addresses.
                    raise TypeError(f"{name} holds Python objects; cast it to a numeric type")
                stream = _pointer_in(self._keep(value.__arrow_c_stream__()), _STREAM)
                argument.stream = ffi.cast("struct ArrowArrayStream *", stream)

    def _keep(self, value: Any) -> Any:
        self._kept.append(value)
        return value

    def _describe_plain(self, argument: Any, name: str, value: Any, times: bool) -> None:
        column = self._keep(column_of(name, value, times))
        if column.values.ndim != 1:
            raise ValueError(f"{name} has {column.values.ndim} dimensions; pass one column")
        argument.column = self._keep(ffi.new("lk_column *"))
        column.describe(argument.column)

    def formats(self, index: int) -> list[bytes]:
        """Return the Arrow format of an input that has not been read yet, and those inside it.

        They end with that of the values of a list or a dictionary. A plain column has none.
        """
        argument = self.array[index]
        if not argument.stream:
            return _formats(argument.schema)
        schema = ffi.new("struct ArrowSchema *")
        if argument.stream.get_schema(argument.stream, schema) != 0:
            return []  # The call that follows reports the producer's error.
        found = _formats(schema)
        schema.release(schema)
        return found

    def is_list(self, index: int) -> bool:
        """Tell whether an input that has not been read yet is a list column."""
        return any(text[:2] in _LISTS for text in self.formats(index))

    def imported(self, index: int, times: bool = False) -> Any:
        """Read one input as an `lk_arrow_column`, valid while it and these arguments live."""
        return _import(lib.lk_arrow_import, self.array + index, times)

    def labels(self, index: int) -> Any:
        """Read one input of labels, likewise."""
        return _import(lib.lk_arrow_import_labels, self.array + index)


def _import(function: Callable[..., int], *arguments: Any) -> Any:
    made = ffi.new("lk_arrow_column **")
    invoke(function, *arguments, made)
    return ffi.gc(made[0], lib.lk_arrow_column_free)


def _formats(schema: Any) -> list[bytes]:
    if not schema or not schema.format:
        return []
    text = ffi.string(schema.format)
    has_items = text[:2] in _LISTS and schema.n_children == 1
    return [text, *_formats(schema.children[0] if has_items else schema.dictionary)]


class Opened:
    """An Arrow stream that can be looked at before it is read, even if it opens only once."""

    def __init__(self, value: Any) -> None:
        self.dtype = getattr(value, "dtype", None)
        self._capsule = value.__arrow_c_stream__()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._capsule


def opened(value: Any) -> Any:
    """Return an input of any kind, in a form whose type can be looked at."""
    only_streams = is_arrow(value) and not hasattr(value, "__arrow_c_array__")
    return Opened(value) if only_streams else value


def _owned(struct: str, name: bytes, destructor: str) -> tuple[Any, Any]:
    pointer = ffi.cast(f"struct {struct} *", lib.pystats_allocate(ffi.sizeof(f"struct {struct}")))
    if not pointer:
        raise MemoryError
    addresses = [int(ffi.cast("uintptr_t", p)) for p in (pointer, ffi.addressof(lib, destructor))]
    return pointer, _capsule_of(addresses[0], name, addresses[1])


def _leaves(array: Any) -> list[Any]:
    """Return the plain arrays within nested structs, in order."""
    return [leaf for i in range(array.n_children) for leaf in _leaves(array.children[i])] or [array]


class ArrowResult:
    """What `lk_arrow_call` gives. One consumer may take it over."""

    def __init__(self, name: bytes, options: bytes, arguments: Arguments) -> None:
        self.schema, schema_capsule = _owned("ArrowSchema", _SCHEMA, "pystats_destroy_schema")
        self.array, array_capsule = _owned("ArrowArray", _ARRAY, "pystats_destroy_array")
        self._capsules = (schema_capsule, array_capsule)
        invoke(
            lib.lk_arrow_call,
            *(name, options, arguments.array, arguments.count, self.schema, self.array),
        )

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return self._capsules

    def first_row(self) -> list[float | None]:
        """Return each field of the first row of a result of numbers."""
        fields = _leaves(self.array)
        return [None if f.null_count else ffi.cast("double *", f.buffers[1])[0] for f in fields]

    def like(self, given: Any) -> Any:
        """Hand the result to the library that `given` came from, or else to pyarrow."""
        polars = sys.modules.get("polars")
        if polars is not None and isinstance(given, polars.Series):
            return polars.Series(self).alias(given.name)
        try:
            import pyarrow
        except ImportError:
            raise ImportError(
                "an Arrow result needs pyarrow; install pystats-kernels[arrow]"
            ) from None
        array = pyarrow.array(self)
        return pyarrow.chunked_array([array]) if isinstance(given, pyarrow.ChunkedArray) else array


def table_like(given: Any, columns: Mapping[str, Any]) -> Any:
    """Put one result for each column of `given` in a table of its type."""
    polars = sys.modules.get("polars")
    rows = {n: c if is_arrow(c) else [_plain(c)] for n, c in columns.items()}
    if polars is not None and isinstance(given, polars.DataFrame):
        return polars.DataFrame(rows, schema_overrides=_null_as(columns, polars.Float64))
    types = _null_as(columns, sys.modules["pyarrow"].float64())
    array = sys.modules["pyarrow"].array
    return type(given).from_pydict(
        {n: array(c, types[n]) if n in types else c for n, c in rows.items()}
    )


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.tolist()
    return value.to_dict() if hasattr(value, "to_dict") else value


def _null_as(columns: Mapping[str, Any], dtype: Any) -> dict[str, Any]:
    return {name: dtype for name, value in columns.items() if value is None}
