"""A function's options, as the JSON that libkernels reads and as a checked plan."""

from __future__ import annotations

import functools
import itertools
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from .library import ffi, invoke, lib, text
from .spans import Duration, parsed, span_text
from .times import TIME_OBJECTS, since_epoch
from .units import unit_of

# Options of these types cannot change, and are the same if their types and values are.
SCALARS = frozenset([type(None), bool, int, float, str, np.bool_, np.int64, np.float64])

T = TypeVar("T")


def _escape(character: str) -> str:
    return f"\\u{ord(character):04x}"


def _encode(name: str, value: Any) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, str):
        if "\0" in value or len(value.encode(errors="replace")) > 255:
            raise ValueError(f"{name} is {value[:40]!r}...; use at most 255 bytes, without NUL")
        return '"' + "".join(c if c >= " " and c not in '"\\' else _escape(c) for c in value) + '"'
    if (unit := unit_of(value)) is not None:
        raise TypeError(
            f"{name} has the unit '{unit}'; convert it to the unit of the data, and pass the number"
        )
    if (duration := span_text(name, value)) is not None:
        return f'"{duration}"'
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value)).replace("nan", "NaN").replace("inf", "Infinity")
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _encode(name, np.nan if np.ma.is_masked(value) else np.asarray(value)[()])
    if isinstance(value, list | tuple | range | np.ndarray) and all(map(np.isscalar, value)):
        return "[" + ", ".join(_encode(name, item) for item in value) + "]"
    raise TypeError(f"{name} is a {type(value).__name__}; use a plain number, flag or string")


def options_json(options: Mapping[str, Any]) -> bytes:
    """Write options as a JSON object."""
    members = (f'"{name}": {_encode(name, value)}' for name, value in options.items())
    return ("{" + ", ".join(members) + "}").encode()


def label_option(label: Any) -> Any:
    """Return a label as a value that JSON has. A date becomes its distance from 1970."""
    if isinstance(label, TIME_OBJECTS):
        return since_epoch(label)
    if isinstance(label, numbers.Number) and not isinstance(label, numbers.Real | complex):
        return float(label)  # type: ignore[arg-type]  # A Decimal.
    return label


def times_option(name: str, value: Any) -> Any:
    """Return one time or probability as it is, and any container of them as a plain list."""
    single = type(value) in SCALARS or isinstance(value, str) or getattr(value, "ndim", 1) == 0
    if single or unit_of(value) is not None or not hasattr(value, "__len__"):
        return value
    items = value.to_pylist() if hasattr(value, "to_pylist") else list(value)
    items = [span_text(name, item) or item for item in items]
    if not all(isinstance(item, numbers.Real | str) for item in items):
        raise TypeError(f"{name} is not a flat sequence of numbers or durations; pass one")
    return items


def survival_options(options: dict[str, Any]) -> None:
    """Turn the labels and the times among a survival function's options into values of JSON."""
    for name in ("reference", "of", "censored"):
        if options.get(name) is not None:
            options[name] = label_option(options[name])
    for name in ("t", "p", "tau"):
        if name in options:
            options[name] = times_option(name, options[name])


def _listed(describe: Callable[..., Any], name: bytes) -> list[Any]:
    """Return all that one of the table's `lk_function_...` accessors gives."""
    return list(itertools.takewhile(bool, (describe(name, index) for index in itertools.count())))


def nested(names: Sequence[str], leaves: Sequence[T], struct: Callable[[dict[str, T]], T]) -> T:
    """Join a result's fields in structs, where "a/b" is the member b of a. "" stands alone."""
    if list(names) == [""]:
        return leaves[0]
    members: dict[str, dict[str, T]] = {}
    for name, leaf in zip(names, leaves, strict=True):
        outer, _, inner = name.partition("/")
        members.setdefault(outer, {})[inner] = leaf
    return struct({k: nested([*it], [*it.values()], struct) for k, it in members.items()})


class Function:
    """What the table says of a function: its kind, and the `lk_input_kind` of each input."""

    def __init__(self, name: str) -> None:
        self.kind = lib.lk_function_kind_of(name.encode())
        self.rolls = self.kind == lib.LK_FUNCTION_ROLLS
        inputs = _listed(lib.lk_function_input, name.encode())
        self.inputs = {text(given.name): given.kind for given in inputs}
        self.leader, *self._others = self.inputs
        # The input that is a sample of its own, whose rows are not paired with the leader's.
        self.unpaired = next((n for n, k in self.inputs.items() if k == lib.LK_INPUT_SAMPLE), None)
        fields = _listed(lib.lk_function_field, name.encode())
        self.flags = {text(field.name) for field in fields if field.type == lib.LK_FIELD_FLAG}
        self.takes_matrix = lib.LK_INPUT_MATRIX in self.inputs.values()  # As its x.
        self.ranks: list[int] = [field.rank for field in fields]

    def kind_of(self, name: str) -> int:
        """Return the kind of an input, or of one of its several columns, such as "strata/site"."""
        return int(self.inputs[name.partition("/")[0]])

    def split(self, arguments: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
        """Divide a wrapper's `locals()` into the inputs that were given, and the rest."""
        rest = dict(arguments)  # A debugger refills the original.
        inputs = {self.leader: rest.pop(self.leader)} if self.leader in rest else {}
        for name in self._others:
            if name in rest and (value := rest.pop(name)) is not None:
                inputs[name] = value
        return inputs, rest


function_named = functools.cache(Function)


class Plan:
    """A function of the table whose options libkernels has accepted."""

    __slots__ = (
        "calendar",
        "expands",
        "fields",
        "function",
        "handle",
        "layouts",
        "name",
        "needs_times",
        "options",
    )

    def __init__(self, name: str, /, **options: Any) -> None:
        self.name = name.encode()
        self.options = options_json(options)
        made = ffi.new("lk_plan **")
        invoke(lib.lk_plan_new, self.name, self.options, made)
        self.handle = ffi.gc(made[0], lib.lk_plan_free)
        self.function = function_named(name)
        self.fields: list[str] = []
        while field := lib.lk_plan_field(self.handle, len(self.fields)):
            self.fields.append(text(field))
        self.layouts: dict[int, Any] = {}  # Kept here by `Record`.
        window = options.get("window", 0)
        spans = [parsed(key, options.get(key)) for key in ("window", "lookahead", "half_life")]
        since = isinstance(window, str) and window == "since"
        self.needs_times = since or any(isinstance(span, Duration) for span in spans)
        self.expands = window is None
        self.calendar = spans[0] if isinstance(spans[0], Duration) and spans[0].months else None

    def result_type(self, number: T, flag: T, struct: Callable[[dict[str, T]], T]) -> T:
        """Build the type of one result from those of its fields."""
        leaves = [flag if name in self.function.flags else number for name in self.fields]
        return nested(self.fields, leaves, struct)


_remembered = functools.lru_cache(maxsize=256, typed=True)(Plan)


def plan_for(name: str, options: Mapping[str, Any]) -> Plan:
    """Return the plan, which on a few values would take longer to make than to run."""
    remember = SCALARS.issuperset(map(type, options.values()))
    return (_remembered if remember else Plan)(name, **options)
