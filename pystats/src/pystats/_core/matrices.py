"""Several columns as one input, and the results of the functions that take one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .columns import Column, Opaque
from .grid import c_string
from .library import ffi, invoke, lib
from .plans import Plan


def _described(array: Column) -> list[tuple[Any, ...]]:
    if array.values.ndim == 1:
        return [array.described()]
    address, length, stride, validity, _, *rest = array.described()
    start, step = ffi.cast("double *", address), array.values.strides[1] // 8
    columns = range(array.values.shape[1])
    return [(start + j * step, length, stride, validity, j * step, *rest) for j in columns]


def described_columns(arrays: Sequence[Column]) -> list[tuple[Any, ...]]:
    """Return the fields of an `lk_column` for each column of arrays of one or two dimensions."""
    return [column for array in arrays for column in _described(array)]


class Matrix(Opaque):
    """An `lk_matrix` of the columns of some arrays."""

    def __init__(self, arrays: Sequence[Column]) -> None:
        described = described_columns(arrays)
        self.width, self.rows = len(described), len(arrays[0].values) if arrays else 0
        self.shape = (self.rows,)  # What other inputs must match, as for a `Column`.
        self.columns = ffi.new("lk_column[]", described)
        matrix = ffi.new("lk_matrix *", (self.columns, self.width))
        super().__init__(lib.LK_MATRIX, matrix, self.rows, arrays)


def output_for(plan: Plan, results: int, width: int) -> NDArray[np.float64]:
    """Allocate what a function of a matrix writes to, unless it is too large for memory."""
    size = ffi.new("int64_t *")
    invoke(lib.lk_plan_output_size, plan.handle, results, width, size)
    return np.empty(size[0])


def run_on_matrix(plan: Plan, columns: Mapping[str, Any], results: int) -> NDArray[np.float64]:
    """Run a function on one sample, whose x is a `Matrix`."""
    out = output_for(plan, results, columns["x"].width)
    given = ffi.new("lk_argument[]", [(c_string(n), it.described()) for n, it in columns.items()])
    invoke(lib.lk_plan_run, plan.handle, given, len(given), 1, 1, ffi.from_buffer("double[]", out))
    return out


def split_fields(plan: Plan, out: NDArray[Any], width: int) -> dict[str, NDArray[Any]]:
    """Return each field of such an output as an array, with the results along its first axis."""
    ranks = plan.function.ranks
    results = len(out) // sum(width**rank for rank in ranks)
    fields, start = {}, 0
    for name, rank in zip(plan.fields, ranks, strict=True):
        own = out[start : (start := start + results * width**rank)]
        fields[name] = (
            own.reshape(width, results).T if rank == 1 else own.reshape(results, *[width] * rank)
        )
    return fields
