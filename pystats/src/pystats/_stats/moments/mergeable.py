"""What all mergeable states share: updating, joining and storing."""

from __future__ import annotations

import json
import threading
import zlib
from collections.abc import Callable
from typing import Any, TypeVar, get_args

import numpy as np

from ..._containers import check_indexes, container_of
from ..._core.columns import Column
from ..._core.generated.choices import MomentKind, NanPolicy, WeightKind
from ..._core.library import ffi, invoke, lib
from ..._core.matrices import described_columns
from ..._core.plans import plan_for
from ..._core.types import Data

_Self = TypeVar("_Self", bound="State")


def options_for(function: str, **chosen: Any) -> Any:
    """Return `lk_moment_options`, checked as the options of the whole-sample `function` are."""
    plan_for(function, chosen)
    options = ffi.new("lk_moment_options *")
    lib.lk_moment_options_init(options, ffi.sizeof(options[0]))
    choices = {
        "kind": get_args(MomentKind),
        "nan_policy": get_args(NanPolicy),
        "weight_kind": (None, *get_args(WeightKind)),
    }
    for name, value in chosen.items():
        if name != "order" and value is not None:
            setattr(options, name, choices[name].index(value) if name in choices else value)
    return options


def state_options(weight_kind: WeightKind | None, nan_policy: NanPolicy) -> Any:
    """Return checked `lk_state_options`."""
    checked = options_for("mean", weight_kind=weight_kind, nan_policy=nan_policy)
    options = ffi.new("lk_state_options *")
    lib.lk_state_options_init(options, ffi.sizeof(options[0]))
    options.weight_kind, options.nan_policy = checked.weight_kind, checked.nan_policy
    return options


def _policy(nan_policy: NanPolicy | None) -> int:
    if nan_policy is None:
        return int(lib.LK_NAN_AS_STATE)
    return int(options_for("mean", nan_policy=nan_policy).nan_policy)


def _schema_of(names: tuple[str, ...] | None) -> int:
    """Return the hash by which a stored state knows the names of its columns."""
    return 0 if names is None else zlib.crc32(json.dumps(names).encode()) or 1


def plain_column(name: str, values: Data) -> Column:
    """Read one column, or one value."""
    column = container_of([None] if values is None else values).column(name)
    if column.lists >= 0:
        raise TypeError(f"{name} is a list column; make one state for each list")
    if column.values.ndim != 1:
        raise ValueError(f"{name} has {column.values.ndim} dimensions; pass one column")
    return column


class Rows:
    """Columns, or one array of them, and their weights as `lk_column`s, valid while this lives."""

    def __init__(self, columns: list[Column], weights: Data) -> None:
        self._kept = columns, None if weights is None else plain_column("weights", weights)
        self.columns = ffi.new("lk_column[]", described_columns(columns))
        given = self._kept[1]
        self.weights = ffi.NULL if given is None else ffi.new("lk_column *", given.described())


class State:
    """An `lk_moments`. The lock stands in for the GIL, which calls into C release."""

    _handle: Any
    _names: tuple[str, ...] | None = None  # Of the columns, if they came from a table.

    def _start(self, make: Callable[..., int], *arguments: Any) -> None:
        made = ffi.new("lk_moments **")
        invoke(make, *arguments, made)
        self._handle = ffi.gc(made[0], lib.lk_moments_free)
        self._address = int(ffi.cast("uintptr_t", made[0]))
        self._lock = threading.RLock()

    def _start_empty(self, columns: int, order: int, options: Any) -> None:
        options.schema = _schema_of(self._names)
        self._start(lib.lk_moments_new_with, columns, order, options)

    def _options(self) -> Any:
        options = ffi.new("lk_state_options *")
        with self._lock:
            lib.lk_moments_options(self._handle, options, ffi.sizeof(options[0]))
        return options

    def _columns(self, x: Data) -> list[Column]:
        raise NotImplementedError

    def _check_form(self) -> None:
        raise NotImplementedError

    def _check_names(self, names: tuple[str, ...] | None) -> None:
        if not names or names == self._names:
            return
        if self._names or self._options().schema not in (0, _schema_of(names)):
            own = list(self._names) if self._names else "others"
            raise ValueError(
                f"the columns are {list(names)}, but the state's are {own}; pass the same ones in "
                "the same order"
            )

    def _rows(self, x: Data, weights: Data) -> Rows:
        check_indexes({"x": x, "weights": weights})
        return Rows(self._columns(x), weights)

    def _use(self, function: Callable[..., int], *arguments: Any) -> None:
        with self._lock:
            invoke(function, self._handle, *arguments)

    def _read(self, function: Callable[..., int], shape: Any, *arguments: Any) -> Any:
        out = np.empty(shape)
        self._use(function, *arguments, ffi.from_buffer("double[]", out))
        return out if out.ndim else out.item()

    def _subtract(self, function: Callable[..., int], *arguments: Any) -> None:
        """Take rows out of a copy, so that a warning turned into an error changes nothing."""
        with self._lock:
            rest = self.__copy__()
            rest._use(function, *arguments)
            self._handle, self._address = rest._handle, rest._address

    @property
    def count(self) -> int:
        """The number of rows."""
        return int(lib.lk_moments_count(self._handle))

    @property
    def weight(self) -> float:
        """The total weight of the rows."""
        return float(lib.lk_moments_weight(self._handle))

    @property
    def weight_kind(self) -> WeightKind:
        """What the weights mean."""
        return "sampling" if self._options().weight_kind == lib.LK_WEIGHTS_SAMPLING else "count"

    @property
    def nan_policy(self) -> NanPolicy:
        """What a NaN does in `add`, `remove` and `replace`, unless the call names a policy."""
        policy: NanPolicy = get_args(NanPolicy)[self._options().nan_policy]
        return policy

    def add(self, x: Data, weights: Data = None, *, nan_policy: NanPolicy | None = None) -> None:
        """Add one row or many, in place. The default `nan_policy` is the state's."""
        rows = self._rows(x, weights)
        self._use(lib.lk_moments_add, rows.columns, rows.weights, _policy(nan_policy))

    def remove(self, x: Data, weights: Data = None, *, nan_policy: NanPolicy | None = None) -> None:
        """Take back rows that were added, in place.

        This subtracts, so it loses precision when the rows lie far from the rest: a value 10^d
        standard deviations away costs the moment of order k about k * d digits. It warns if all
        removals so far leave fewer than 6 digits of the weight, mean or variance, and reading any
        statistic with fewer digits warns too. Removing more rows, weight or spread than the state
        holds raises `ValueError` and changes nothing.
        """
        rows = self._rows(x, weights)
        self._subtract(lib.lk_moments_remove, rows.columns, rows.weights, _policy(nan_policy))

    def replace(
        self,
        old: Data,
        new: Data,
        old_weights: Data = None,
        new_weights: Data = None,
        *,
        nan_policy: NanPolicy | None = None,
    ) -> None:
        """Remove `old` and add `new`, in place. If either fails, neither is done."""
        gone, come = self._rows(old, old_weights), self._rows(new, new_weights)
        policy = _policy(nan_policy)
        self._subtract(
            lib.lk_moments_replace, gone.columns, gone.weights, come.columns, come.weights, policy
        )

    def to_bytes(self) -> bytes:
        """Return the state in the stored format, which every later release opens."""
        with self._lock:
            room = ffi.new("uint8_t[]", lib.lk_moments_save(self._handle, ffi.NULL, 0))
            lib.lk_moments_save(self._handle, room, len(room))
        return bytes(ffi.buffer(room))

    @classmethod
    def from_bytes(cls: type[_Self], data: bytes) -> _Self:
        """Open a stored state. Bytes that are cut short, altered or newer raise `ValueError`."""
        state = cls.__new__(cls)
        state.__setstate__(data)
        return state

    def __getstate__(self) -> bytes | tuple[Any, ...]:
        return self.to_bytes() if self._names is None else (self.to_bytes(), self._names)

    def __setstate__(self, data: bytes | tuple[Any, ...]) -> None:
        if isinstance(data, tuple):
            data, self._names, *_ = data  # The first release kept a record of removals here.
        if not isinstance(data, bytes | bytearray | memoryview):
            raise TypeError(
                f"a stored state is bytes, not {type(data).__name__}; pass what to_bytes gave"
            )
        stored = ffi.from_buffer("uint8_t[]", bytes(data))
        self._start(lib.lk_moments_load, stored, len(stored))
        self._check_form()

    def __copy__(self: _Self) -> _Self:
        copy = type(self).__new__(type(self))
        copy._names = self._names
        copy._start(
            lib.lk_moments_new_with,
            lib.lk_moments_columns(self._handle),
            lib.lk_moments_order(self._handle),
            self._options(),
        )
        with self._lock:
            copy._use(lib.lk_moments_join, self._handle)
        return copy

    def __add__(self: _Self, other: _Self) -> _Self:
        if not isinstance(other, type(self)):
            return NotImplemented
        self._check_names(other._names)
        joined = self.__copy__()
        joined._names = self._names or other._names
        with other._lock:
            joined._use(lib.lk_moments_join, other._handle)
        return joined

    def __radd__(self: _Self, other: int) -> _Self:
        return self.__copy__() if isinstance(other, int) and other == 0 else NotImplemented

    def __sub__(self: _Self, other: _Self) -> _Self:
        if not isinstance(other, type(self)):
            return NotImplemented
        self._check_names(other._names)
        rest = self.__copy__()
        with other._lock:
            rest._use(lib.lk_moments_unjoin, other._handle)
        return rest

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        own = self.__copy__()  # Holding both locks at once could deadlock.
        with other._lock:
            return bool(lib.lk_moments_equal(own._handle, other._handle))
