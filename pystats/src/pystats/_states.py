"""Mergeable moments: summaries that can be updated, joined, stored and read."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Sequence
from typing import Any, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray

from ._arrow import Arguments, table_columns
from ._inputs import check_indexes, column_of, is_pandas
from ._library import ffi, invoke, lib
from ._plans import plan_for
from ._types import Data, MomentKind, NanPolicy

_Self = TypeVar("_Self", bound="_State")


def _options(function: str, **chosen: Any) -> Any:
    """Return `lk_moment_options`, checked as the options of the whole-sample `function` are."""
    plan_for(function, chosen)
    options = ffi.new("lk_moment_options *")
    lib.lk_moment_options_init(options, ffi.sizeof(options[0]))
    choices = {"kind": get_args(MomentKind), "nan_policy": get_args(NanPolicy)}
    for name, value in chosen.items():
        if name != "order" and value is not None:
            setattr(options, name, choices[name].index(value) if name in choices else value)
    return options


class _Rows:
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
        source = Arguments({name: [None] if values is None else values})
        imported = source.imported(0)
        if imported.lists >= 0:
            raise TypeError(f"{name} is a list column; make one state for each list")
        self._kept += [source, imported]
        return imported.argument.column


class _State:
    """An `lk_moments`. The lock stands in for the GIL, which calls into C release."""

    _handle: Any
    _names: tuple[str, ...] | None = None  # Of the columns, if they came from a table.
    # The most weight, and the largest sums of squares, that anything was ever subtracted from.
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

    def _check_names(self, names: tuple[str, ...] | None) -> None:
        if names and self._names and names != self._names:
            raise ValueError(
                f"the columns are {list(names)}, but the state's are {list(self._names)}; pass "
                "the same ones in the same order"
            )

    def _rows(self, x: Data, weights: Data) -> _Rows:
        check_indexes({"x": x, "weights": weights})
        return _Rows(self._columns(x), weights)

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
                warnings.warn(
                    "what was removed held nearly all of the spread or weight, so the rest is "
                    "known to fewer than 6 digits; unless it is constant, build the state again",
                    RuntimeWarning,
                    stacklevel=3,
                )
            self._handle, self._peaks = rest._handle, rest._peaks

    def _totals(self) -> NDArray[np.float64]:
        """Return the weight, and then each column's centered sum of squares if it is kept."""
        if lib.lk_moments_order(self._handle) < 2:
            return np.array([self.weight])
        size = lib.lk_moments_columns(self._handle)
        cov = self._read(lib.lk_moments_cov, (size, size), _options("cov", ddof=0))
        with np.errstate(over="ignore"):
            return np.append(self.weight, cov.diagonal() * self.weight)

    def _is_mostly_rounding(self) -> bool:
        with np.errstate(invalid="ignore"):
            shares = self._totals() / self._peaks
        # Weights of 1 are subtracted exactly. Others' error is passed on to the squares.
        weight = 1.0 if self.weight == self.count else shares[0]
        return bool(weight < 1e-10 or (self.count > 1 and np.any(weight * shares[1:] < 1e-10)))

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
        policy = _options("mean", nan_policy=nan_policy).nan_policy
        self._use(lib.lk_moments_add, rows.columns, rows.weights, policy)

    def remove(self, x: Data, weights: Data = None, *, nan_policy: NanPolicy = "propagate") -> None:
        """Take back rows that were added, in place.

        This subtracts, so it loses precision when the rows lie far from the rest: a value 10^d
        standard deviations away costs the moment of order k about k * d digits. It warns if all
        removals so far leave fewer than 6 digits of the weight or variance. Removing more rows,
        weight or spread than the state holds raises `ValueError` and changes nothing.
        """
        rows = self._rows(x, weights)
        policy = _options("mean", nan_policy=nan_policy).nan_policy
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
        policy = _options("mean", nan_policy=nan_policy).nan_policy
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
        if np.shape(other._peaks) in ((), self._totals().shape):
            rest._peaks = np.fmax(self._peaks, other._peaks)
        with other._lock:
            rest._subtract(lib.lk_moments_unjoin, other._handle)
        return rest

    def __eq__(self, other: object) -> bool:
        return (
            self.to_bytes() == other.to_bytes() if isinstance(other, type(self)) else NotImplemented
        )


class Moments(_State):
    """The moments of a sample up to some order, in a few numbers that merge exactly.

    ``a + b`` has the rows of both, ``a - b`` takes a part back out, and ``sum(states)`` works.

    Parameters
    ----------
    x : array_like
        The first rows. Missing values are skipped.
    order : int
        The highest moment to keep, 1 to 32.
    weights : array_like, optional
        Replication weights, finite and >= 0.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN makes every moment NaN, is skipped, or raises `ValueError`.

    Examples
    --------
    >>> stored = ps.Moments([1, 2, 3]).to_bytes()
    >>> both = ps.Moments.from_bytes(stored) + ps.Moments([4, 5])
    >>> both.count, both.mean, both.var()
    (5, 3.0, 2.5)
    """

    __module__ = "pystats"  # The name that pickles keep.

    def __init__(
        self,
        x: Data = (),
        order: int = 4,
        *,
        weights: Data = None,
        nan_policy: NanPolicy = "propagate",
    ) -> None:
        plan_for("moments_state", {"order": order})
        self._start(lib.lk_moments_new, 1, 4 if order is None else int(order))
        self.add(x, weights, nan_policy=nan_policy)

    def _columns(self, x: Data) -> list[Data]:
        return [x]

    def _check_form(self) -> None:
        if lib.lk_moments_columns(self._handle) != 1:
            raise ValueError("the stored state is of several columns; open it as Comoments")

    @property
    def order(self) -> int:
        """The highest moment that the state keeps."""
        return int(lib.lk_moments_order(self._handle))

    @property
    def mean(self) -> float:
        """The weighted mean."""
        return float(self._read(lib.lk_moments_mean, ()))

    @property
    def centered_sums(self) -> NDArray[np.float64]:
        """The weighted sums of (x - mean)^k, at index k from 0 to `order`."""
        return np.asarray(self._read(lib.lk_moments_centered_sums, self.order + 1))

    def var(self, *, ddof: float = 1, normalize_weights: bool = False) -> float:
        """Return the variance, as `pystats.var`."""
        options = _options("var", ddof=ddof, normalize_weights=normalize_weights)
        return float(self._read(lib.lk_moments_var, (), options))

    def std(self, *, ddof: float = 1, normalize_weights: bool = False) -> float:
        """Return the standard deviation, as `pystats.std`."""
        options = _options("std", ddof=ddof, normalize_weights=normalize_weights)
        return float(self._read(lib.lk_moments_std, (), options))

    def skew(self, *, bias: bool = True, normalize_weights: bool = False) -> float:
        """Return the skewness, as `pystats.skew`."""
        options = _options("skew", bias=bias, normalize_weights=normalize_weights)
        return float(self._read(lib.lk_moments_skew, (), options))

    def kurtosis(
        self, *, fisher: bool = True, bias: bool = True, normalize_weights: bool = False
    ) -> float:
        """Return the kurtosis, as `pystats.kurtosis`."""
        options = _options(
            "kurtosis", fisher=fisher, bias=bias, normalize_weights=normalize_weights
        )
        return float(self._read(lib.lk_moments_kurtosis, (), options))

    def moment(
        self,
        order: int | Sequence[int],
        *,
        kind: MomentKind = "central",
        ddof: float = 0,
        normalize_weights: bool = False,
    ) -> Any:
        """Return one moment, or an array of them, as `pystats.moment`.

        Raw moments are derived from the central ones, which can cost order k about k / 3 digits.
        """
        options = _options(
            "moment", order=order, kind=kind, ddof=ddof, normalize_weights=normalize_weights
        )
        each = [self._read(lib.lk_moments_moment, (), int(k), options) for k in np.ravel(order)]
        return np.array(each) if np.ndim(order) else each[0]

    def __repr__(self) -> str:
        std = f", std={self.std():.6g}" if self.order > 1 else ""
        return (
            f"Moments(count={self.count}, weight={self.weight:.6g}, order={self.order}, "
            f"mean={self.mean:.6g}{std})"
        )


class Comoments(_State):
    """The means and covariances of several columns, in a state that merges as `Moments` does.

    Parameters
    ----------
    matrix : array_like or table
        One row for each observation. A row with a missing value is skipped. Columns are matched
        by position, and a later table with other names or another order is refused.
    weights : array_like, optional
        Replication weights, finite and >= 0.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN makes its column's results NaN, skips its row, or raises `ValueError`.

    Examples
    --------
    >>> state = ps.Comoments([[1, 2], [2, 4]])
    >>> state.add([3, 9])
    >>> state.cov().tolist()
    [[1.0, 3.5], [3.5, 13.0]]
    """

    __module__ = "pystats"

    def __init__(
        self, matrix: Data, *, weights: Data = None, nan_policy: NanPolicy = "propagate"
    ) -> None:
        columns = _split(matrix, one_row=False)
        self._names = _names_of(matrix)
        self._start(lib.lk_moments_new, len(columns), 2)
        check_indexes({"matrix": matrix, "weights": weights})
        rows = _Rows(columns, weights)
        policy = _options("mean", nan_policy=nan_policy).nan_policy
        self._use(lib.lk_moments_add, rows.columns, rows.weights, policy)

    @property
    def _size(self) -> int:
        return int(lib.lk_moments_columns(self._handle))

    def _columns(self, x: Data) -> list[Data]:
        self._check_names(_names_of(x))
        columns = _split(x, one_row=True)
        if len(columns) != self._size:
            raise ValueError(
                f"the rows have {len(columns)} columns but the state has {self._size}; "
                "pass the same columns"
            )
        return columns

    def _check_form(self) -> None:
        if lib.lk_moments_order(self._handle) != 2:
            raise ValueError("the stored state is of one column's moments; open it as Moments")

    @property
    def mean(self) -> NDArray[np.float64]:
        """The weighted mean of each column."""
        return np.asarray(self._read(lib.lk_moments_mean, self._size))

    def cov(self, *, ddof: float = 1, normalize_weights: bool = False) -> NDArray[np.float64]:
        """Return the covariance matrix."""
        options = _options("cov", ddof=ddof, normalize_weights=normalize_weights)
        return np.asarray(self._read(lib.lk_moments_cov, (self._size, self._size), options))

    def corr(self) -> NDArray[np.float64]:
        """Return the correlation matrix. A constant column has NaN."""
        return np.asarray(self._read(lib.lk_moments_corr, (self._size, self._size)))

    def __repr__(self) -> str:
        return f"Comoments(count={self.count}, weight={self.weight:.6g}, columns={self._size})"


def _names_of(matrix: Data) -> tuple[str, ...] | None:
    """Return the names of a table's columns, or of the values of a row from pandas."""
    names = matrix.axes[-1] if is_pandas(matrix, "Series", "DataFrame") else table_columns(matrix)
    return None if names is None or not all(isinstance(n, str) for n in names) else tuple(names)


def _split(matrix: Data, one_row: bool) -> list[Data]:
    """Return the columns of a matrix or table. If `one_row`, it may also be a single row."""
    if (named := table_columns(matrix)) is not None:
        return list(named.values())
    if is_pandas(matrix, "DataFrame"):
        return [series for _, series in matrix.items()]
    column = column_of("matrix", matrix)
    values = column.values
    if values.ndim != 2 and not (one_row and values.ndim == 1):
        raise ValueError(f"matrix has shape {values.shape}; pass one row for each observation")
    missing = np.isnan(values) if column.nan_is_missing else None
    missing = missing if column.missing is None else column.missing
    whole = values if missing is None else np.ma.MaskedArray(values, missing)
    return list(whole.reshape(-1 if values.ndim == 1 else len(values), values.shape[-1]).T)
