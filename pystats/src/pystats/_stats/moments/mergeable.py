"""What all mergeable states share: updating, joining and storing."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

from ..._containers import check_indexes, container_of
from ..._core.generated.choices import MomentKind, NanPolicy
from ..._core.library import ffi, invoke, lib, warn
from ..._core.plans import plan_for
from ..._core.types import Data

_Self = TypeVar("_Self", bound="State")


def options_for(function: str, **chosen: Any) -> Any:
    """Return `lk_moment_options`, checked as the options of the whole-sample `function` are."""
    plan_for(function, chosen)
    options = ffi.new("lk_moment_options *")
    lib.lk_moment_options_init(options, ffi.sizeof(options[0]))
    choices = {"kind": get_args(MomentKind), "nan_policy": get_args(NanPolicy)}
    for name, value in chosen.items():
        if name != "order" and value is not None:
            setattr(options, name, choices[name].index(value) if name in choices else value)
    return options


class Rows:
    """Columns and their weights as `lk_column`s, valid while this lives."""

    def __init__(self, columns: list[Data], weights: Data) -> None:
        self.columns = ffi.new("lk_column[]", len(columns))
        self._kept: list[Any] = []
        for index, values in enumerate(columns):
            self.columns[index] = self._read("x", values)
        self.weights = (
            ffi.NULL if weights is None else ffi.new("lk_column *", self._read("weights", weights))
        )

    def _read(self, name: str, values: Data) -> Any:
        column = container_of([None] if values is None else values).column(name)
        if column.lists >= 0:
            raise TypeError(f"{name} is a list column; make one state for each list")
        if column.values.ndim != 1:
            raise ValueError(f"{name} has {column.values.ndim} dimensions; pass one column")
        self._kept.append(column)
        return column.described()


class State:
    """An `lk_moments`. The lock stands in for the GIL, which calls into C release."""

    _handle: Any
    _names: tuple[str, ...] | None = None  # Of the columns, if they came from a table.
    # The largest `_totals` that anything was subtracted from, since the state was last empty.
    _peaks: Any = 0.0

    def _start(self, make: Callable[..., int], *arguments: Any) -> None:
        made = ffi.new("lk_moments **")
        invoke(make, *arguments, made)
        self._handle = ffi.gc(made[0], lib.lk_moments_free)
        self._lock = threading.RLock()

    def _columns(self, x: Data) -> list[Data]:
        raise NotImplementedError

    def _check_form(self) -> None:
        raise NotImplementedError

    def _spreads(self) -> NDArray[np.float64]:
        raise NotImplementedError

    def _check_names(self, names: tuple[str, ...] | None) -> None:
        if names and self._names and names != self._names:
            raise ValueError(
                f"the columns are {list(names)}, but the state's are {list(self._names)}; pass "
                "the same ones in the same order"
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
        """Take rows out, and warn first if that leaves too few digits."""
        with self._lock:
            rest = self.__copy__()
            rest._peaks = np.fmax(self._peaks, self._totals())
            rest._use(function, *arguments)
            if rest._is_mostly_rounding():
                warn(
                    "what was removed held nearly all of the spread or weight, so the rest is "
                    "known to fewer than 6 digits; unless it is constant, build the state again"
                )
            self._handle, self._peaks = rest._handle, rest._peaks if rest.count else 0.0

    def _totals(self) -> NDArray[np.float64]:
        """Return the count, the weight, and the root of each centered sum of squares."""
        with np.errstate(over="ignore"):
            return np.append([self.count, self.weight], self._spreads() * np.sqrt(self.weight))

    def _is_mostly_rounding(self) -> bool:
        # Weights of 1 are subtracted exactly. Others' error is passed on to the squares.
        exact = self.weight == self.count and self._peaks[0] == self._peaks[1]
        with np.errstate(all="ignore"):
            _, weight, *roots = self._totals() / self._peaks
            weight = 1.0 if exact else weight
            lost = self.count > 1 and np.any(weight * np.square(roots) < 1e-10)
        return bool(lost or (self.count > 0 and weight < 1e-10))

    @property
    def count(self) -> int:
        """The number of rows."""
        return int(lib.lk_moments_count(self._handle))

    @property
    def weight(self) -> float:
        """The total weight of the rows."""
        return float(lib.lk_moments_weight(self._handle))

    def add(self, x: Data, weights: Data = None, *, nan_policy: NanPolicy = "propagate") -> None:
        """Add one row or many, in place."""
        rows = self._rows(x, weights)
        policy = options_for("mean", nan_policy=nan_policy).nan_policy
        self._use(lib.lk_moments_add, rows.columns, rows.weights, policy)

    def remove(self, x: Data, weights: Data = None, *, nan_policy: NanPolicy = "propagate") -> None:
        """Take back rows that were added, in place.

        This subtracts, so it loses precision when the rows lie far from the rest: a value 10^d
        standard deviations away costs the moment of order k about k * d digits. It warns if all
        removals so far leave fewer than 6 digits of the weight or variance. Removing more rows,
        weight or spread than the state holds raises `ValueError` and changes nothing.
        """
        rows = self._rows(x, weights)
        policy = options_for("mean", nan_policy=nan_policy).nan_policy
        self._subtract(lib.lk_moments_remove, rows.columns, rows.weights, policy)

    def replace(
        self,
        old: Data,
        new: Data,
        old_weights: Data = None,
        new_weights: Data = None,
        *,
        nan_policy: NanPolicy = "propagate",
    ) -> None:
        """Remove `old` and add `new`, in place. If either fails, neither is done."""
        gone, come = self._rows(old, old_weights), self._rows(new, new_weights)
        policy = options_for("mean", nan_policy=nan_policy).nan_policy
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
        if np.ndim(self._peaks):
            return self.to_bytes(), self._names, self._peaks.tolist()
        return self.to_bytes() if self._names is None else (self.to_bytes(), self._names)

    def __setstate__(self, data: bytes | tuple[Any, ...]) -> None:
        if isinstance(data, tuple):
            data, self._names, *peaks = data
            self._peaks = np.array(peaks[0]) if peaks else 0.0
        if not isinstance(data, bytes | bytearray | memoryview):
            raise TypeError(
                f"a stored state is bytes, not {type(data).__name__}; pass what to_bytes gave"
            )
        stored = ffi.from_buffer("uint8_t[]", bytes(data))
        self._start(lib.lk_moments_load, stored, len(stored))
        self._check_form()

    def __copy__(self: _Self) -> _Self:
        copy = type(self).__new__(type(self))
        copy._names, copy._peaks = self._names, self._peaks
        copy._start(
            lib.lk_moments_new,
            lib.lk_moments_columns(self._handle),
            lib.lk_moments_order(self._handle),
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
        joined._peaks = np.fmax(self._peaks, other._peaks)
        return joined

    def __radd__(self: _Self, other: int) -> _Self:
        return self.__copy__() if isinstance(other, int) and other == 0 else NotImplemented

    def __sub__(self: _Self, other: _Self) -> _Self:
        if not isinstance(other, type(self)):
            return NotImplemented
        self._check_names(other._names)
        rest = self.__copy__()
        if np.ndim(other._peaks) and other._peaks.shape == self._totals().shape:
            rest._peaks = np.fmax(self._peaks, other._peaks)
        with other._lock:
            rest._subtract(lib.lk_moments_unjoin, other._handle)
        return rest

    def __eq__(self, other: object) -> bool:
        return (
            self.to_bytes() == other.to_bytes() if isinstance(other, type(self)) else NotImplemented
        )
