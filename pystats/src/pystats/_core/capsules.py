"""Arrow data in and out through the PyCapsule protocol, which needs no Arrow library."""

from __future__ import annotations

import copy
import ctypes
from typing import Any

import numpy as np

from .library import ffi, invoke, lib, text

_pointer_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_capsule_of = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p
)(("PyCapsule_New", ctypes.pythonapi))

# A capsule keeps a pointer to its name, so these must live as long as the process.
_SCHEMA, _ARRAY, _STREAM = b"arrow_schema", b"arrow_array", b"arrow_array_stream"
_TYPES = {b"g": "f8", b"tDu": "m8[us]", b"tDn": "m8[ns]"}
_LISTS = (b"+l", b"+L", b"+w")


def offers_arrow(value: Any) -> bool:
    """Tell whether `value` exports Arrow data."""
    return hasattr(value, "__arrow_c_array__") or hasattr(value, "__arrow_c_stream__")


def _release(struct: Any) -> None:
    if struct.release:
        struct.release(struct)


def _from_stream(name: str, stream: Any, read: Any, struct: str) -> Any:
    made = ffi.new(struct)
    if code := read(stream, made):
        reason = stream.get_last_error(stream)
        raise OSError(
            f"the stream of {name} failed: {text(reason) if reason else f'error {code}'}; fix its "
            "producer"
        )
    return ffi.gc(made, _release)


class Chunks:
    """The schema and arrays that an object exports. A stream is opened once, and drained."""

    _owner: Chunks | None = None  # The table, if this is one of its columns.

    def __init__(self, name: str, value: Any) -> None:
        # What has both may hold several chunks, which it cannot give as one array.
        if not hasattr(value, "__arrow_c_stream__"):
            self._capsules = schema, array = value.__arrow_c_array__()
            self.schema = ffi.cast("struct ArrowSchema *", _pointer_in(schema, _SCHEMA))
            self._arrays = [ffi.cast("struct ArrowArray *", _pointer_in(array, _ARRAY))]
        else:
            self._capsules = value.__arrow_c_stream__()
            stream = ffi.cast("struct ArrowArrayStream *", _pointer_in(self._capsules, _STREAM))
            if not stream.release:
                raise ValueError(f"the stream of {name} was released; pass a live one")
            self.schema = _from_stream(name, stream, stream.get_schema, "struct ArrowSchema *")
            self._arrays = []
            while (
                array := _from_stream(name, stream, stream.get_next, "struct ArrowArray *")
            ).release:
                self._arrays.append(array)
        self._pointers = ffi.new("struct ArrowArray *[]", self._arrays)

    def described(self) -> tuple[Any, ...]:
        """Return the fields of an `lk_arrow_argument` that follow its name."""
        return self.schema, self._pointers, len(self._arrays)

    def fields(self, name: str) -> list[tuple[str, Chunks]] | None:
        """Return the name and the chunks of each column, if this is a struct as a table is."""
        if self.formats() != [b"+s"]:
            return None
        for array in self._arrays:
            if not array.release or array.n_children != self.schema.n_children:
                raise ValueError(f"a chunk of {name} was released or is not valid; pass a live one")
            if array.null_count and array.buffers[0]:
                raise TypeError(f"{name} is a struct with null rows; pass one of its fields")
        return [self._field(index) for index in range(self.schema.n_children)]

    def _field(self, index: int) -> tuple[str, Chunks]:
        field = copy.copy(self)
        field._owner, field.schema = self, self.schema.children[index]
        field._arrays = [
            ffi.new("struct ArrowArray *", it.children[index][0]) for it in self._arrays
        ]
        for own, whole in zip(field._arrays, self._arrays, strict=True):
            own.offset, own.length = own.offset + whole.offset, whole.length
        field._pointers = ffi.new("struct ArrowArray *[]", field._arrays)
        return text(field.schema.name) if field.schema.name else "", field

    def formats(self) -> list[bytes]:
        """Return the Arrow format, and those inside it down to that of the values."""
        return _formats(self.schema) if self.schema.release else []

    def are_lists(self) -> bool:
        """Tell whether this is a list column."""
        return any(kind[:2] in _LISTS for kind in self.formats())


def _formats(schema: Any) -> list[bytes]:
    if not schema or not schema.format:
        return []
    kind = ffi.string(schema.format)
    has_items = kind[:2] in _LISTS and schema.n_children == 1
    return [kind, *_formats(schema.children[0] if has_items else schema.dictionary)]


def _owned(struct: str, name: bytes, destructor: str) -> tuple[Any, Any]:
    pointer = ffi.cast(f"struct {struct} *", lib.pystats_allocate(ffi.sizeof(f"struct {struct}")))
    if not pointer:
        raise MemoryError
    addresses = [int(ffi.cast("uintptr_t", p)) for p in (pointer, ffi.addressof(lib, destructor))]
    return pointer, _capsule_of(addresses[0], name, addresses[1])


def _leaves(node: Any) -> list[Any]:
    """Return the plain arrays or schemas within nested structs, in order."""
    return [leaf for i in range(node.n_children) for leaf in _leaves(node.children[i])] or [node]


def _first_of(array: Any, kind: str) -> Any:
    if array.null_count:
        return None
    value = np.frombuffer(ffi.buffer(array.buffers[1], 8), kind)[0]
    return value if kind == "m8[ns]" else value.item()  # Python's own type has no nanoseconds.


class ArrowResult:
    """What `lk_arrow_call` gives. One consumer may take it over."""

    def __init__(self, name: bytes, options: bytes, arguments: list[Any]) -> None:
        self.schema, schema_capsule = _owned("ArrowSchema", _SCHEMA, "pystats_destroy_schema")
        self.array, array_capsule = _owned("ArrowArray", _ARRAY, "pystats_destroy_array")
        self._capsules = (schema_capsule, array_capsule)
        invoke(
            lib.lk_arrow_call,
            *(
                name,
                options,
                ffi.new("lk_arrow_argument[]", arguments),
                len(arguments),
                self.schema,
                self.array,
            ),
        )

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return self._capsules

    def types(self) -> list[str]:
        """Return the NumPy type of each field of a result of numbers or durations."""
        return [_TYPES[ffi.string(field.format)] for field in _leaves(self.schema)]

    def first_row(self) -> list[Any]:
        """Return each field of the first row of such a result."""
        return list(map(_first_of, _leaves(self.array), self.types()))
