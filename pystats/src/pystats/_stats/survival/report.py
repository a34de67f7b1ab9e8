"""Tables for a report, as plain text and as HTML."""

from __future__ import annotations

import math
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core import tables

Cells = list[str]


def flat(values: Any, rows: list[int]) -> list[float]:
    """Return some of the numbers of a field, with NaN for those that are missing."""
    return list(map(float, np.asarray(values, float).ravel()[rows]))


def shown_rows(count: int, most: int = 20) -> list[int]:
    """Choose all rows, or the first and last few."""
    return list(range(count)) if count <= most else [*range(5), *range(count - 5, count)]


def labels(values: Any, rows: list[int]) -> Cells:
    """Write some of a column of labels, times or trials."""
    chosen = np.asarray(values).ravel()[rows]
    return plain(chosen.tolist()) if chosen.dtype.kind == "f" else list(map(str, chosen))


def plain(values: Sequence[float]) -> Cells:
    """Write counts and times, which are often whole."""
    return [
        "NaN" if math.isnan(v) else f"{v:.0f}" if abs(v) < 1e15 and v % 1 == 0 else f"{v:.6g}"
        for v in values
    ]


def _leading(value: float) -> int:
    return math.floor(math.log10(abs(value)))


def style_for(estimates: Sequence[float], errors: Sequence[float] = ()) -> str:
    """Choose one format that gives the estimates four digits, and their errors at least two."""
    sizes = [_leading(v) for v in estimates if math.isfinite(v) and v != 0]
    needed = [1 - _leading(v) for v in errors if math.isfinite(v) and v != 0]
    decimals = max([0, 3 - max(sizes, default=0), *needed])
    return f".{decimals}f" if decimals <= 8 and max(sizes, default=0) < 12 else ".3e"


def fixed(values: Sequence[float], style: str) -> Cells:
    """Write numbers in one format."""
    return ["NaN" if math.isnan(v) else format(v, style) for v in values]


def pvalues(values: Sequence[float]) -> Cells:
    """Write p-values as journals do."""
    return ["<0.0001" if p < 1e-4 else fixed([p], ".4f")[0] for p in values]


def estimates(
    heading: str, columns: Mapping[str, Sequence[float]], level: float, style: str = ""
) -> dict[str, Cells]:
    """Write estimates, with their errors if they have any, and their intervals if asked for."""
    style = style or style_for([*columns["estimate"], *columns["se"]], columns["se"])
    table = {heading: fixed(columns["estimate"], style)}
    if not all(map(math.isnan, columns["se"])):
        table["se"] = fixed(columns["se"], style)
    if not math.isnan(level):
        limits = zip(fixed(columns["lower"], style), fixed(columns["upper"], style), strict=True)
        table[f"{100 * level:g}% CI"] = [f"{lower} to {upper}" for lower, upper in limits]
    return table


def tests(columns: Mapping[str, Sequence[float]]) -> dict[str, Cells]:
    """Write the tests, if anything was tested."""
    if all(map(math.isnan, columns["pvalue"])):
        return {}
    table = {"statistic": fixed(columns["statistic"], ".3f")}
    if any(map(math.isfinite, columns["df"])):
        table["df"] = plain([round(df, 1) for df in columns["df"]])
    table["p"] = pvalues(columns["pvalue"])
    return table | ({"Holm p": pvalues(columns["holm_pvalue"])} if "holm_pvalue" in columns else {})


class Grid(NamedTuple):
    """A table. If its rows were chosen from a larger `total`, it says so."""

    columns: Mapping[str, Cells]
    left: Sequence[str] = ()  # The columns that are aligned that way.
    total: int = 0

    def _parts(self) -> tuple[Mapping[str, Cells], str]:
        if self.total <= len(next(iter(self.columns.values()))):
            return self.columns, ""
        cut = {name: [*cells[:5], "...", *cells[5:]] for name, cells in self.columns.items()}
        return cut, f"[{self.total} rows]"

    def text(self) -> str:
        """Lay it out in columns of spaces."""
        columns, footer = self._parts()
        laid = []
        for heading, cells in columns.items():
            width = max(map(len, [heading, *cells]))
            pad = str.ljust if heading in self.left else str.rjust
            laid.append([pad(heading, width), "-" * width, *(pad(cell, width) for cell in cells)])
        lines = ["  ".join(row).rstrip() for row in zip(*laid, strict=True)]
        return "\n".join([*lines, footer] if footer else lines)

    def html(self) -> str:
        """Write it for a notebook."""
        columns, footer = self._parts()
        return tables.html_table(columns, self.left) + (f"<p>{footer}</p>" if footer else "")


class Page(NamedTuple):
    """A title over tables, and notes under them."""

    title: str
    grids: Sequence[Grid]
    notes: Sequence[str]


def notes_of(notes: Any) -> list[str]:
    """Write each distinct note once, with the number of results that have it."""
    every = np.asarray(notes, object).ravel()
    counts = Counter(note for note in every if note is not None)
    return [
        f"Note on {count} of {len(every)}: {note}." if len(every) > 1 else f"Note: {note}."
        for note, count in counts.items()
    ]


class Printed:
    """A result that shows as its `_page`, in a terminal and in a notebook."""

    def _page(self) -> Page:
        raise NotImplementedError

    def __repr__(self) -> str:
        title, grids, notes = self._page()
        parts = [title, *(grid.text() for grid in grids), *(textwrap.fill(n, 80) for n in notes)]
        return "\n\n".join(parts)

    def _repr_html_(self) -> str:
        title, grids, notes = self._page()
        return tables.html_page(title, [grid.html() for grid in grids], notes)
