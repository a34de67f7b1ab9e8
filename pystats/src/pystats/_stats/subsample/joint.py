"""Subsampling a statistic of several columns, which may have several values."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from ..._containers import Container, check_aligned, container_of, resolve_names
from ..._core import tables
from ..._core.columns import Opaque
from ..._core.generated.choices import StrictNanPolicy, Subshape
from ..._core.library import ffi, lib, warn
from ..._core.types import Data
from ..moments.states import Comoments
from .callbacks import Caller
from .request import Request
from .sites import Sites, read
from .variance import Subsample, subsample_inputs


@dataclass(frozen=True, repr=False, eq=False)
class VectorSubsample(Subsample):
    """A statistic with several values, which all have the same blocks.

    `estimate`, `se`, `lower`, `upper` and `asymptotic_var` have the shape of the statistic, and
    `replicates` has one more axis in front.

    Attributes
    ----------
    covariance : ndarray
        The covariance matrix of the estimate's values, in C order. Its diagonal is ``se**2``.
    """

    covariance: NDArray[np.float64]

    def _columns(self) -> tables.Columns:
        own = ("estimate", "se", "lower", "upper", "level", "asymptotic_var")
        return tables.columns_of({name: getattr(self, name) for name in own})


def _columns_of(columns: Any) -> list[Container]:
    if isinstance(columns, list | tuple):
        parts = list(columns)
    elif (found := container_of(columns).parts()) is not None:
        parts = found
    elif getattr(columns, "ndim", 1) == 2:
        parts = list(columns.T)
    else:
        parts = []
    if not parts or not all(hasattr(p, "__len__") or isinstance(p, Container) for p in parts):
        raise TypeError("columns must be a frame, a matrix, or a tuple of columns such as (x, y)")
    return [container_of(part) for part in parts]


class _OtherWidthError(Exception):
    """The statistic's first result has more values than there is room for."""


class _RowCaller(Caller):
    """Takes the row numbers of a block, and hands those rows of each column to the statistic."""

    def __init__(self, statistic: Callable[..., Any], columns: list[Any], progress: bool) -> None:
        super().__init__(statistic, progress)
        self.columns = columns
        self.shape: tuple[int, ...] | None = None

    def compute(self, values: NDArray[np.float64], out: Any) -> None:
        """Write the statistic's values on one block."""
        rows = values.astype(np.intp)
        found = self.statistic(*(column[rows] for column in self.columns))
        numbers = np.ma.asarray(found)
        if numbers.dtype.kind not in "biuf" or numbers.size == 0:
            raise TypeError(f"statistic returned {found!r:.60}; it must return real numbers")
        if self.shape is None:
            self.shape = numbers.shape
            if numbers.size > 1:
                raise _OtherWidthError
        if numbers.shape != self.shape:
            raise ValueError(
                f"statistic returned the shape {numbers.shape} on a block, but {self.shape} on all "
                "rows; it must always return the same"
            )
        out[0 : numbers.size] = np.ma.filled(numbers.astype(float), np.nan).ravel().tolist()


def _numbered(columns: list[Container], mask: Data, coords: Data, omit: bool) -> tuple[Sites, Any]:
    """Return sites whose values are the row numbers, and each column's values by row number."""
    names = [f"column {index}" for index in range(len(columns))]
    given = dict(zip(names, columns, strict=True))
    check_aligned(given)
    arrays = [read(name, column) for name, column in given.items()]
    shape = arrays[0].values.shape
    for name, array in zip(names, arrays, strict=True):
        if array.values.shape != shape:
            raise ValueError(
                f"{name} has shape {array.values.shape} but column 0 has {shape}; they must agree"
            )
    outside = np.any([a.absent() | (omit & np.isnan(a.values)) for a in arrays], axis=0)
    numbers = np.ma.MaskedArray(np.arange(outside.size, dtype=float).reshape(shape), outside)
    sites = Sites(container_of(numbers), mask, coords, beside=columns[0])
    inside = ~outside.ravel() & (True if sites.mask is None else sites.mask)
    values = [array.values.ravel() for array in arrays]
    for name, column in zip(names, values, strict=True):
        if (nan := np.flatnonzero(np.isnan(column) & inside)).size:
            raise ValueError(
                f"{name} has NaN at row {nan[0]} and nan_policy is 'raise'; remove it, or skip its "
                "row with nan_policy='omit'"
            )
    return sites, values


def _as_vector(fields: dict[str, Any], shape: tuple[int, ...]) -> VectorSubsample:
    """Join the rows of a record, which has one for each value of the statistic."""
    replicates = fields["replicates"].reshape(math.prod(shape), -1).T
    se, finite = fields["se"], np.isfinite(fields["se"])
    correlation = Comoments(np.where(finite, replicates, 0)).corr()
    covariance = np.nan_to_num(correlation) * np.outer(se, se)  # A constant value has none.
    np.fill_diagonal(covariance, se * se)
    warned = [(index, text) for index, text in enumerate(fields["warning"]) if text is not None]
    own = {name: fields[name].reshape(shape) for name in ("estimate", "se", "lower", "upper")}
    return VectorSubsample(
        **own,
        **{name: fields[name].item(0) for name in ("level", "df")},
        **{name: int(fields[name][0]) for name in ("block", "block_size", "n_blocks")},
        asymptotic_var=fields["asymptotic_var"].reshape(shape),
        replicates=replicates.reshape(-1, *shape),
        warning="for value {} of the statistic, {}".format(*warned[0]) if warned else None,
        covariance=covariance,
    )


def _of_callable(request: Request, sites: Sites, columns: list[Any], progress: bool) -> Subsample:
    caller = _RowCaller(request.function(), columns, progress)
    joined = ffi.from_buffer("double[]", np.concatenate(columns))
    all_columns = Opaque(lib.LK_FLOAT64, joined, len(joined))
    try:
        record = request.call(sites, caller, columns=all_columns)
    except _OtherWidthError:
        record = None
    shape = caller.shape or ()
    if record is None:
        width = Opaque(lib.LK_INT64, ffi.new("int64_t[]", [math.prod(shape)]), 1)
        record = request.call(sites, caller, columns=all_columns, width=width)
    found = _as_vector(record.fields(), shape) if shape else Subsample(**request.fields(record))
    if found.warning is not None:
        warn(found.warning)
    return found


def subsample_joint(
    columns: Data,
    statistic: Literal["cov", "corr", "slope"] | Callable[..., Any],
    *,
    block: int | Literal["auto", "rate"] = "auto",
    beta: float = 1.0,
    delta: float | None = None,
    overlap: bool | None = None,
    mask: Data = None,
    coords: Data = None,
    weights: Data = None,
    shape: Subshape | None = None,
    level: float = 0.95,
    nan_policy: StrictNanPolicy = "raise",
    progress: bool = True,
    **statistic_options: Any,
) -> Subsample:
    """Estimate a statistic of several dependent series or fields, and its standard error.

    All columns are cut into the same blocks, which `subsample` chooses and uses as it does for one.
    With ``block="auto"`` they also outlast each column's spells of high and low volatility.
    A row is in the region only if it has a value in every column.

    Parameters
    ----------
    columns : frame, matrix or tuple
        The columns, which have the same rows. Those of a tuple may be grids of one shape.
    statistic : {"cov", "corr", "slope"} or callable
        One of these, for two columns: the slope is that of the second on the first. Or a function
        with an array for each column as its arguments, which returns a number or an array.
    block, beta, delta, overlap, mask, coords, shape, level, nan_policy, progress
        As for `subsample`.
    weights : array_like or str, optional
        A weight for each row, or the name of their column in the frame, for a named statistic. For
        a function they can be one more column, but drifting ones then make the error too small.
    **statistic_options
        Further keywords go to the statistic.

    Returns
    -------
    Subsample
        If the statistic returns an array, a `VectorSubsample`, which has arrays and `covariance`.
        Its block is the first at which the variances of all its values have settled.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=(2, 10_003))
    >>> x, y = (np.convolve(row, np.ones(4), "valid") for row in noise)
    >>> round(ps.subsample_joint((x, y), "corr").se, 3)  # For independent rows it would be 0.01.
    0.017
    >>> ps.subsample_joint((x, y), lambda a, b: (a.mean(), b.mean())).covariance.shape
    (2, 2)
    """
    own: dict[str, Any] = {
        "block": block,
        "beta": beta,
        "delta": delta,
        "overlap": overlap,
        "shape": shape,
    }
    own |= {"level": level, "nan_policy": nan_policy}
    if isinstance(weights, str):
        named = resolve_names({"x": columns, "weights": weights}, container_of)
        columns, weights = named["x"], named["weights"]
    parts = _columns_of(columns)
    if callable(statistic):
        if weights is not None:
            raise TypeError(
                "a function takes no weights; use a named statistic or, if they do not drift, pass "
                "them as one more column"
            )
        request = Request(statistic, own, statistic_options)
        return _of_callable(
            request, *_numbered(parts, mask, coords, nan_policy == "omit"), progress
        )
    if len(parts) != 2:
        raise ValueError(
            f"a named statistic needs 2 columns, but there are {len(parts)}; pass (x, y), or a "
            "function of them all"
        )
    request = Request(statistic, own, statistic_options)
    inputs = {"x": parts[0], "y": parts[1], "weights": weights, "mask": mask, "coords": coords}
    return cast(Subsample, subsample_inputs(request, inputs, None, progress))
