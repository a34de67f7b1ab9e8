"""Plain-text tables that can be pasted into a report."""

from __future__ import annotations

import math
import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

Cells = list[str]


def flat(values: Any, rows: list[int]) -> list[float]:
    """Return some of the numbers of a field, with NaN for those that are missing."""
    return list(map(float, np.asarray(values, float).ravel()[rows]))


def shown_rows(count: int, most: int = 20) -> list[int]:
    """Choose all rows, or the first and last few."""
    return list(range(count)) if count <= most else [*range(5), *range(count - 5, count)]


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
    return table | {"p": pvalues(columns["pvalue"])}


def grid(columns: Mapping[str, Cells], left: Sequence[str] = (), count: int = 0) -> str:
    """Lay out a table. If its rows were chosen from a larger `count`, say so."""
    cut = count > len(next(iter(columns.values())))
    laid = []
    for heading, given in columns.items():
        cells = [*given[:5], "...", *given[5:]] if cut else given
        width = max(map(len, [heading, *cells]))
        pad = str.ljust if heading in left else str.rjust
        laid.append([pad(heading, width), "-" * width, *(pad(cell, width) for cell in cells)])
    lines = ["  ".join(row).rstrip() for row in zip(*laid, strict=True)]
    return "\n".join([*lines, f"[{count} rows]"] if cut else lines)


def page(title: str, *tables: str, notes: Any = None) -> str:
    """Put a title over tables, and the notes under them."""
    every = np.asarray(notes, object).ravel()
    lines = []
    for note, count in Counter(note for note in every if note is not None).items():
        share = f" on {count} of {len(every)}" if len(every) > 1 else ""
        lines.append(textwrap.fill(f"Note{share}: {note}.", 80))
    return "\n\n".join([title, *tables, *lines])
