"""Rows numbered by their group. libkernels does the numbering."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .columns import Column, view
from .library import ffi, invoke, lib


class Codes:
    """The `lk_groups` of a column of numbers or times, which may have any shape."""

    def __init__(self, labels: Column) -> None:
        self.shape = labels.values.shape
        if len(self.shape) > 1:
            labels.rearrange(np.ravel)
        made = ffi.new("lk_groups **")
        invoke(lib.lk_groups_new, ffi.new("lk_column *", labels.described()), made)
        self.handle = ffi.gc(made[0], lib.lk_groups_free)
        self.count: int = self.handle.count

    @property
    def codes(self) -> NDArray[np.int32]:
        """Each row's group, or -1."""
        return view(self.handle.codes, self.handle.rows, np.int32, self.handle).reshape(self.shape)

    @property
    def first_rows(self) -> NDArray[np.int64]:
        """Each group's first row, counted in C order."""
        return view(self.handle.first_rows, self.count, np.int64, self.handle)

    def split_by(self, other: Codes) -> Codes:
        """Return the groups of rows that agree in both, ordered by this one's first."""
        own, others = self.codes, other.codes
        pairs = own.astype(np.int64) * other.count + others
        return Codes(Column(pairs, (own < 0) | (others < 0), lib.LK_INT64))
