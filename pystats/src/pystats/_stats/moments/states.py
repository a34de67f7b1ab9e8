"""The mergeable states of one column and of several, and the statistics read from them."""

from __future__ import annotations

import decimal
import numbers
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._containers import check_indexes, check_same_dims, container_of
from ..._core.columns import Column
from ..._core.generated.choices import MomentKind, NanPolicy, WeightKind
from ..._core.library import StatisticsWarning, ffi, lib
from ..._core.plans import plan_for
from ..._core.types import Data
from ..._quick import add_value
from .mergeable import Rows, State, options_for, plain_column, state_options


class Moments(State):
    """The moments of a sample up to some order, in a few numbers that merge exactly.

    ``a + b`` has the rows of both, ``a - b`` takes a part back out, and ``sum(states)`` works.

    Parameters
    ----------
    x : array_like
        The first rows. Missing values are skipped.
    order : int
        The highest moment to keep, 1 to 32.
    weights : array_like, optional
        Each row's weight, finite and >= 0.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights say only how much a
        row matters. The state keeps its kind, and joins only states of the same.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN makes every moment NaN, is skipped, or raises `ValueError`. The state
        remembers it.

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
        weight_kind: WeightKind | None = None,
        nan_policy: NanPolicy = "propagate",
    ) -> None:
        plan_for("moments_state", {"order": order})
        self._start_empty(
            1, 4 if order is None else int(order), state_options(weight_kind, nan_policy)
        )
        self.add(x, weights)

    @classmethod
    def from_sums(
        cls,
        count: int,
        weight: float,
        mean: float,
        centered_sums: Data,
        *,
        nan_policy: NanPolicy = "propagate",
    ) -> Moments:
        """Make a state from sums that were computed elsewhere, as by a database or by fromo.

        Sums that no rows can have raise `ValueError`.

        Parameters
        ----------
        count : int
            The number of rows.
        weight : float
            The sum of their weights, which are read as counts. Without weights it is `count`.
        mean : float
            Their weighted mean.
        centered_sums : array_like
            The weighted sums of (x - mean)^k, at index k from 0 to the order of the state. The
            first two are therefore `weight` and 0.
        nan_policy : {"propagate", "omit", "raise"}
            What a NaN does in rows that are added later.

        Examples
        --------
        >>> state = ps.Moments.from_sums(3, 3, 2.0, [3, 0, 2])  # The rows 1, 2 and 3.
        >>> (state + ps.Moments([4, 5], order=2)).var()
        2.5
        """
        rows = _number("count", count)
        if not (rows.is_integer() and abs(rows) < 2**63):
            raise ValueError(f"count is {count}; pass the number of rows, 0 to 2^62")
        column = container_of(centered_sums).column("centered_sums")
        sums = np.where(column.absent(), np.nan, column.values).astype(np.float64)
        if column.lists >= 0 or sums.ndim != 1 or not 2 <= len(sums) <= 33:
            raise ValueError(
                f"centered_sums has shape {sums.shape}; pass the sums of (x - mean)^k from k = 0 "
                "to an order of 1 to 32"
            )
        state = cls.__new__(cls)
        state._start(
            lib.lk_moments_from_sums,
            int(count),
            _number("weight", weight),
            _number("mean", mean),
            ffi.from_buffer("double[]", sums),
            len(sums) - 1,
            state_options(None, nan_policy),
        )
        return state

    def _columns(self, x: Data) -> list[Column]:
        return [plain_column("x", x)]

    def add(self, x: Data, weights: Data = None, *, nan_policy: NanPolicy | None = None) -> None:
        """Add one row or many, in place. The default `nan_policy` is the state's."""
        if weights is None and nan_policy is None and isinstance(x, float):
            with self._lock:
                if add_value(self._address, x):
                    return
        super().add(x, weights, nan_policy=nan_policy)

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
        options = options_for("var", ddof=ddof, normalize_weights=normalize_weights)
        return float(self._read(lib.lk_moments_var, (), options))

    def std(self, *, ddof: float = 1, normalize_weights: bool = False) -> float:
        """Return the standard deviation, as `pystats.std`."""
        options = options_for("std", ddof=ddof, normalize_weights=normalize_weights)
        return float(self._read(lib.lk_moments_std, (), options))

    def skew(self, *, bias: bool = True, normalize_weights: bool = False) -> float:
        """Return the skewness, as `pystats.skew`."""
        options = options_for("skew", bias=bias, normalize_weights=normalize_weights)
        return float(self._read(lib.lk_moments_skew, (), options))

    def kurtosis(
        self, *, fisher: bool = True, bias: bool = True, normalize_weights: bool = False
    ) -> float:
        """Return the kurtosis, as `pystats.kurtosis`."""
        options = options_for(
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

        Raw moments are derived from the central ones, which can cost order k up to k / 2 digits.
        It warns if fewer than 6 are left.
        """
        options = options_for(
            "moment", order=order, kind=kind, ddof=ddof, normalize_weights=normalize_weights
        )
        each = [self._read(lib.lk_moments_moment, (), int(k), options) for k in np.ravel(order)]
        return np.array(each) if np.ndim(order) else each[0]

    def __repr__(self) -> str:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", StatisticsWarning)
            mean, std = self.mean, f", std={self.std():.6g}" if self.order > 1 else ""
        return (
            f"Moments(count={self.count}, weight={self.weight:.6g}, order={self.order}, "
            f"mean={mean:.6g}{std})"
        )


class Comoments(State):
    """The means and covariances of several columns, in a state that merges as `Moments` does.

    Parameters
    ----------
    matrix : array_like or table
        One row for each observation. A row with a missing value is skipped. Columns are matched
        by position, and a later table with other names or another order is refused.
    pairwise : bool
        Compute each cell from the rows that have its two columns, as pandas does. Such a matrix
        need not be positive semidefinite. `count` and `weight` are then those of the rows that
        have any value, and `pair_counts` has the rows behind each cell.
    weights : array_like, optional
        Each row's weight, finite and >= 0.
    weight_kind : {"count", "sampling"}, optional
        Counts are copies of a row, and are assumed by default. Sampling weights say only how much a
        row matters. The state keeps its kind, and joins only states of the same.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN makes its column's results NaN, skips its row, or raises `ValueError`. The
        state remembers it.

    Examples
    --------
    >>> state = ps.Comoments([[1, 2], [2, 4]])
    >>> state.add([3, 9])
    >>> state.cov().tolist()
    [[1.0, 3.5], [3.5, 13.0]]
    """

    __module__ = "pystats"

    def __init__(
        self,
        matrix: Data,
        *,
        pairwise: bool = False,
        weights: Data = None,
        weight_kind: WeightKind | None = None,
        nan_policy: NanPolicy = "propagate",
    ) -> None:
        check_same_dims({"matrix": matrix, "weights": weights})
        matrix = container_of(matrix)  # So that a stream is opened once.
        columns = _split(matrix, one_row=False)
        self._names = _names_of(matrix)
        plan_for("ewm_corr_matrix", {"half_life": 1, "pairwise": pairwise})  # It checks the flag.
        options = state_options(weight_kind, nan_policy)
        options.pairwise = bool(pairwise)
        self._start_empty(_width(columns), 2, options)
        check_indexes({"matrix": matrix, "weights": weights})
        rows = Rows(columns, weights)
        self._use(lib.lk_moments_add, rows.columns, rows.weights, lib.LK_NAN_AS_STATE)

    @property
    def _size(self) -> int:
        return int(lib.lk_moments_columns(self._handle))

    def _columns(self, x: Data) -> list[Column]:
        x = container_of(x)  # So that a stream is opened once.
        self._check_names(_names_of(x))
        columns = _split(x, one_row=True)
        if _width(columns) != self._size:
            raise ValueError(
                f"the rows have {_width(columns)} columns but the state has {self._size}; "
                "pass the same columns"
            )
        return columns

    def _check_form(self) -> None:
        if lib.lk_moments_order(self._handle) != 2:
            raise ValueError("the stored state is of one column's moments; open it as Moments")

    @property
    def pairwise(self) -> bool:
        """Whether each cell has its own rows. It is False for a state of one column."""
        return bool(self._options().pairwise)

    @property
    def pair_counts(self) -> NDArray[np.int64]:
        """The number of rows behind each cell of `cov` and `corr`."""
        return np.asarray(self._read(lib.lk_moments_pair_counts, (self._size,) * 2), np.int64)

    @property
    def mean(self) -> NDArray[np.float64]:
        """The weighted mean of each column."""
        return np.asarray(self._read(lib.lk_moments_mean, self._size))

    def cov(self, *, ddof: float = 1, normalize_weights: bool = False) -> NDArray[np.float64]:
        """Return the covariance matrix."""
        options = options_for("cov", ddof=ddof, normalize_weights=normalize_weights)
        return np.asarray(self._read(lib.lk_moments_cov, (self._size, self._size), options))

    def corr(self) -> NDArray[np.float64]:
        """Return the correlation matrix. A constant column has NaN."""
        return np.asarray(self._read(lib.lk_moments_corr, (self._size, self._size)))

    def __repr__(self) -> str:
        shape = f"columns={self._size}" + ", pairwise=True" * self.pairwise
        return f"Comoments(count={self.count}, weight={self.weight:.6g}, {shape})"


def _number(name: str, value: Any) -> float:
    if not isinstance(value, numbers.Real | decimal.Decimal):
        raise TypeError(f"{name} is {type(value).__name__}; pass one number")
    return float(value)


def _names_of(matrix: Data) -> tuple[str, ...] | None:
    """Return the names of a table's columns, or of the values of a row from pandas."""
    names = container_of(matrix).part_names()
    return None if names is None or not all(isinstance(n, str) for n in names) else tuple(names)


def _width(columns: list[Column]) -> int:
    return sum(it.values.shape[1] if it.values.ndim == 2 else 1 for it in columns)


def _split(matrix: Data, one_row: bool) -> list[Column]:
    """Return a table's columns, or an array as one. If `one_row`, it may also be a single row."""
    container = container_of(matrix)
    if (parts := container.parts()) is not None:
        return [plain_column(f"column {j} of matrix", part) for j, part in enumerate(parts)]
    column = container.column("matrix")
    values = column.values
    if column.lists >= 0:
        raise TypeError("matrix is a list column; pass a table with a column for each variable")
    if values.ndim != 2 and not (one_row and values.ndim == 1):
        raise ValueError(f"matrix has shape {values.shape}; pass one row for each observation")
    return [Column(values[None], column.absent()[None]) if values.ndim == 1 else column]
