"""A result that holds more than a fixed set of numbers."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .columns import copied, view
from .library import ffi, lib, text
from .plans import Plan

_FEW = 1000


def _decoded(value: Any) -> str | None:
    return str(ffi.buffer(value.data, value.size), "utf-8") if value.data else None


class _Layout:
    """The fields of a plan's results, which take longer to read than a small statistic does."""

    def __init__(self, result: Any) -> None:
        infos = [result.fields[index].info for index in range(result.n_fields)]
        self.fields = [(text(i.name), i.type == lib.LK_FIELD_TEXT, bool(i.listed)) for i in infos]
        listed = [index for index, info in enumerate(infos) if info.listed]
        self.listed, self.first_listed = len(listed), min(listed, default=-1)
        self.unlisted = sum(not is_text for _, is_text, _ in self.fields) - self.listed


class Record:
    """An `lk_plan_result` whose fields are numbers or text."""

    def __init__(self, plan: Plan, made: Any) -> None:
        self.handle = ffi.gc(made, lib.lk_plan_result_free)
        self._plan = plan
        count = made.n_fields  # An input may add a field.
        if count not in plan.layouts:
            plan.layouts[count] = _Layout(made)
        self._layout: _Layout = plan.layouts[count]

    def offsets(self) -> NDArray[np.int64]:
        """Return the bounds of each row's lists."""
        return copied(self.handle.fields[self._layout.first_listed].offsets, self.handle.rows + 1)

    def sample_offsets(self, samples: int) -> NDArray[np.int64]:
        """Return the bounds of each sample's rows, in a result that lists them."""
        return copied(self.handle.sample_offsets, samples + 1)

    def _texts(self, index: int) -> NDArray[np.object_]:
        """Return a field of text. Its rows often point at a few strings, so decode each once."""
        texts = self.handle.fields[index].texts
        addresses = view(texts, 2 * self.handle.rows, np.int64, None)[::2]
        _, first, places = np.unique(addresses, return_index=True, return_inverse=True)
        return np.array([_decoded(texts[row]) for row in first], object)[places]

    def distinct_texts(self, name: str) -> set[str | None]:
        """Return the values that a field of text takes."""
        index = [field[0] for field in self._layout.fields].index(name)
        if self.handle.rows == 1:
            return {_decoded(self.handle.fields[index].texts[0])}
        return set(self._texts(index))

    def fields(self, scalars: bool = False, shared: bool = False) -> dict[str, Any]:
        """Return each field as a flat array. That of a listed field has all lists, end to end.

        With `scalars`, the result has one row, and the fields that are not listed are plain values.
        If `shared`, long arrays are not copied, and keep the whole record alive.
        """
        handle, layout = self.handle, self._layout
        rows = handle.rows
        items = handle.fields[layout.first_listed].length if layout.listed else 0
        total = rows * layout.unlisted + items * layout.listed
        if shared and total > _FEW:
            numbers = view(handle.numbers, total, np.float64, handle)
        else:
            numbers = copied(handle.numbers, total, np.float64)
        found: dict[str, Any] = {}
        start = 0
        for index, (name, is_text, listed) in enumerate(layout.fields):
            if is_text and scalars:
                found[name] = _decoded(handle.fields[index].texts[0])
            elif is_text:
                found[name] = self._texts(index)
            elif scalars and not listed:
                found[name] = numbers.item(start)
                start += 1
            else:
                found[name] = numbers[start : (start := start + (items if listed else rows))]
        return found
