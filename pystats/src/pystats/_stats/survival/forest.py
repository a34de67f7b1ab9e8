"""The forest plot of a trial's subgroups."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .figures import literal, new_axes, shortened
from .trial import MEASURES, Row, interval, style_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LINES = 300
_LINE_HEIGHT = 0.23  # Inches.
_GAP = 12  # Points between two columns of text.


def _lines(rows: list[Row]) -> list[tuple[str, Row | None]]:
    """Return each line's label and row. A factor's name has a line of its own."""
    lines: list[tuple[str, Row | None]] = []
    factor, levels = None, {}
    factors = shortened((row["factor"] for row in rows if "factor" in row), 44)
    for row in rows:
        if row.get("factor") != factor:
            factor = row["factor"]
            lines.append((factors[factor], None))
            levels = shortened((it["subgroup"] for it in rows if it.get("factor") == factor), 40)
        label = "All subjects" if factor is None else "   " + levels[row["subgroup"]]
        lines.append((label if row["group"] == rows[0]["group"] else "", row))
    return lines


def _write_columns(ax: Axes, columns: list[list[tuple[str, dict[str, Any]]]], side: int) -> float:
    """Write columns of text to the left (`side` 0) or the right (1), and return their width."""
    used = 0.0
    for column in columns if side else columns[::-1]:
        texts = [
            ax.annotate(
                xy=(side, line),
                xytext=(0, 0),
                xycoords=("axes fraction", "data"),
                textcoords="offset points",
                annotation_clip=False,
                va="center",
                size="small",
                **literal(text) | style,
            )
            for line, (text, style) in enumerate(column, -1)
        ]
        width = max(text.get_window_extent().width for text in texts) * 72 / ax.figure.dpi
        for text in texts:
            text.xyann = (used + _GAP if side else -used - _GAP - width, 0)
        used += width + _GAP
    return used / 72


def _set_scale(ax: Axes, rows: list[Row], ratio: bool) -> tuple[float, float]:
    """Fit the axis to the finite limits, but let no ratio's stretch it past a factor of 50."""
    from matplotlib import ticker

    values = np.array(
        [row.get(n, math.nan) for row in rows for n in ("estimate", "lower", "upper")]
    )
    values = np.append(values[np.isfinite(values)], float(ratio))
    if ratio:
        values = np.log(np.clip(values[values > 0], 1 / 50, 50))
    margin = 0.06 * (np.ptp(values) or 1)
    low, high = values.min() - margin, values.max() + margin
    if ratio:
        ax.set_xscale("log")
        steps = (1,) if high - low > 6 else (1, 2, 5) if high - low > 1.8 else ()
        locator = (
            ticker.LogLocator(subs=steps) if steps else ticker.MaxNLocator(6, steps=[1, 2, 2.5, 5])
        )
        ax.xaxis.set(major_locator=locator, minor_locator=ticker.NullLocator())
        ax.xaxis.set_major_formatter("{x:g}")
        low, high = math.exp(low), math.exp(high)
    ax.set_xlim(low, high)
    return low, high


def _draw_row(
    ax: Axes, line: int, row: Row, color: str, ends: tuple[float, float], most: float
) -> None:
    estimate, lower, upper = (row.get(name, math.nan) for name in ("estimate", "lower", "upper"))
    ax.plot(np.clip([lower, upper], *ends), [line, line], color=color, linewidth=1.2)
    for beyond, end, marker in [(lower < ends[0], ends[0], "<"), (upper > ends[1], ends[1], ">")]:
        if beyond:
            ax.plot(end, line, marker, color=color, markersize=4, clip_on=False)
    if ends[0] <= estimate <= ends[1]:
        marker, size = ("s", 3 + 5 * math.sqrt(row["n"] / most)) if "factor" in row else ("D", 6.5)
        ax.plot(estimate, line, marker, color=color, markersize=size)


def draw_forest(rows: list[Row], level: float, ax: Axes | None) -> Axes:
    """Draw rows of one measure: those of all subjects, and then those of the subgroups."""
    lines, measure, style = _lines(rows), rows[0]["measure"], style_of(rows)
    if len(lines) > _MOST_LINES:
        raise ValueError(
            f"the plot would have {len(lines)} lines; pass subgroups for at most {_MOST_LINES}"
        )
    arms = list(dict.fromkeys(row["group"] for row in rows))
    colors = {arm: f"C{index + 1}" if len(arms) > 1 else "0.15" for index, arm in enumerate(arms)}
    shown = shortened([rows[0]["reference"], *arms], 40)
    height = 1.1 + _LINE_HEIGHT * (len(lines) + 1)
    own_figure, ax = ax is None, ax or new_axes(9, height)
    ends = _set_scale(ax, rows, measure != "difference")
    ax.set(ylim=(len(lines) - 0.4, -1.6), yticks=[])
    ax.spines[["top", "right", "left"]].set_visible(False)
    ax.vlines(measure != "difference", -0.5, len(lines), color="0.5", linewidth=0.8)

    bold: dict[str, Any] = {"weight": "bold"}
    heading = MEASURES[measure][0].upper() + MEASURES[measure][1:]
    labels, names, counts = [("Subgroup", bold)], [("Arm", bold)], [("Events / n", bold)]
    estimates = [(heading + ("" if math.isnan(level) else f" ({100 * level:g}% CI)"), bold)]
    most = max(row.get("n", 0) for row in rows)
    for line, (label, row) in enumerate(lines):
        labels.append((label, bold if row is None or "factor" not in row else {}))
        if row is None:
            for column in (names, counts, estimates):
                column.append(("", {}))
            continue
        _draw_row(ax, line, row, colors[row["group"]], ends, most)
        names.append((shown[row["group"]], {"color": colors[row["group"]]}))
        counts.append((f"{row['events']:.0f} / {row['n']:.0f}" if "n" in row else "", {}))
        text = interval(row, style).replace("NaN", "not estimable")
        estimates.append((text + " *" * (row["note"] is not None), {}))
    width = _write_columns(ax, [labels, names, counts] if len(arms) > 1 else [labels, counts], 0)
    width += _write_columns(ax, [estimates], 1)
    if own_figure:
        ax.figure.figure.set_size_inches(width + 4.2, height)

    compared = f"of {shown[arms[0]]} \n" if len(arms) == 1 else "\n"
    caption = f"{heading} {compared}against {shown[rows[0]['reference']]}"
    caption = caption.replace("\n", "") if len(caption) < 50 else caption
    if any(row["note"] is not None for row in rows):
        caption += "\n* needs care: see the report's notes"
    ax.xaxis.label.set(**literal(caption))
    return ax
