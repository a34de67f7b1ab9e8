"""The pictures of the tables of survival and of cumulative incidence."""

from __future__ import annotations

import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._core.columns import copied
from ..._core.labels import as_list
from . import report
from .figures import literal, new_axes, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .curve_table import CurveTable, Floats
    from .incidence import Incidence
    from .results import RmstResult
    from .table import KaplanMeier

_MOST_CURVES = 20
_MOST_STEPS = 4000
_LINE_HEIGHT = 13  # Points, in the numbers at risk.
_LEGEND_WIDTH = 32  # Characters.
_LONGEST_LABEL = 72
_COLORS = 10  # In matplotlib's cycle. Further curves are dashed.


def _dashes(index: int) -> Any:
    """Return a line style that differs for every index."""
    return ["-", "--", ":", "-."][index] if index < 4 else (0, (5, 1.5) + (1, 1.5) * (index - 2))


def _new_axes(labels: list[str], lines_at_risk: int) -> Axes:
    beside = _legend_goes_beside(labels)
    lines = sum(textwrap.fill(label, _LEGEND_WIDTH).count("\n") + 1.5 for label in labels)
    height = max(4.2, 0.9 + 0.15 * lines * beside) + lines_at_risk * _LINE_HEIGHT / 72
    return new_axes(11 if beside else 7.5, height)


def _legend_goes_beside(labels: list[str]) -> bool:
    return len(labels) > 5 or max(map(len, labels)) > _LEGEND_WIDTH + 8


def _add_legend(ax: Axes, lines: list[Any], labels: list[str], corner: str) -> None:
    place: dict[str, Any] = {"loc": corner}
    if _legend_goes_beside(labels):
        labels = [textwrap.fill(label, _LEGEND_WIDTH) for label in labels]
        place = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "fontsize": "small"}
    # matplotlib would leave out a label that starts with an underscore.
    legend = ax.legend(lines, ["label"] * len(lines), frameon=False, **place)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(**literal(label))


def _finish_axes(ax: Axes, table: CurveTable, end: float, top: float, name: str) -> None:
    ax.set(xlim=(0, 1.02 * end or 1), ylim=(0, top), ylabel=name)
    ax.set_xlabel("Time (days)" if table._curves.handle.durations else "Time")
    ax.spines[["top", "right"]].set_visible(False)


def _check_size(table: CurveTable, curves: int) -> None:
    samples = table._curves.handle.samples
    if samples != 1 or not 1 <= curves <= _MOST_CURVES:
        raise ValueError(
            f"the table has {curves} curves in {samples} trials; plot one trial, "
            f"with 1 to {_MOST_CURVES} curves"
        )


def _visible(time: Floats, survival: Floats) -> Any:
    """Choose rows: of a long curve, the last in each cell of a grid far finer than any picture."""
    if len(time) <= _MOST_STEPS:
        return np.arange(len(time))
    cells = np.floor(time / time[-1] * _MOST_STEPS) - np.floor(survival * _MOST_STEPS)
    return np.flatnonzero(np.diff(cells, append=np.inf))


def _opacity(curves: int) -> float:
    """Return that of one band. Many together must not hide the curves."""
    return min(0.16, 0.45 / curves)


def _draw_steps(
    ax: Axes, table: Any, values: Floats, rows: Any, start: float, band: float, **style: Any
) -> Any:
    rows = rows[_visible(table.time[rows], values[rows])]
    time = np.append(0, table.time[rows])
    curve, lower, upper = (np.append(start, it[rows]) for it in (values, table.lower, table.upper))
    (line,) = ax.step(time, curve, where="post", **style)
    if band and not math.isnan(table.level):
        # A step needs both of its ends, and there is no band where survival reaches 0.
        edges = np.repeat(time, 2)[1:-1]
        low, high = (np.repeat(limit[:-1], 2) for limit in (lower, upper))
        ax.fill_between(edges, low, high, color=line.get_color(), alpha=band, linewidth=0)
    return line


def _draw_curve(
    ax: Axes, km: KaplanMeier, index: int, label: str | None, band: float, censored: bool
) -> Any:
    rows = np.arange(*copied(km._curves.handle.row_offsets, index + 2)[-2:])
    dashes = _dashes(index // _COLORS)
    line = _draw_steps(ax, km, km.survival, rows, 1, band, label=label, linestyle=dashes)
    if censored:
        marked = rows[km.censored[rows] > 0]
        marked = marked[_visible(km.time[marked], km.survival[marked])]
        ax.plot(km.time[marked], km.survival[marked], "|", color=line.get_color(), markersize=7)
    return line


def _shade(ax: Axes, line: Any, tau: float, hatch: str, opacity: float) -> None:
    time, survival = line.get_data()
    before = time < tau
    ax.fill_between(
        np.append(time[before], tau),
        np.append(survival[before], survival[before][-1]),
        step="post",
        facecolor="none",
        edgecolor=line.get_color(),
        hatch=hatch,
        alpha=opacity,
        linewidth=0,
    )


def _write_at_risk(ax: Axes, km: CurveTable, names: list[str], colors: list[Any]) -> None:
    ticks = [tick for tick in ax.get_xticks() if 0 <= tick <= ax.get_xlim()[1]]
    ax.set_xticks(ticks)
    counts = [km._curves.at_risk(tick) for tick in ticks]
    # Those who enter at 0 are at risk only just after it.
    counts[0] = np.maximum(counts[0], km._curves.at_risk(math.ulp(0)))

    def write(text: str, x: float, line: int, shift: float = 0, **style: Any) -> None:
        ax.annotate(
            xy=(x, 0),
            xytext=(shift, -40 - line * _LINE_HEIGHT),
            xycoords=("data", "axes fraction"),
            textcoords="offset points",
            annotation_clip=False,
            va="top",
            size="small",
            **literal(text) | style,
        )

    margin = -8 - 3 * len(f"{counts[0].max():.0f}")
    shown = shortened(names, 26)
    write("At risk", 0, 0, margin, ha="right", weight="bold")
    for index, (name, color) in enumerate(zip(names, colors, strict=True)):
        line = index + bool(name)
        write(shown[name], 0, line, margin, ha="right", color=color)
        for tick, count in zip(ticks, counts, strict=True):
            write(report.plain([round(count[index], 1)])[0], tick, line, ha="center", color=color)


def draw(
    km: KaplanMeier,
    ax: Axes | None,
    means: RmstResult | None,
    band: bool,
    censored: bool,
    at_risk: bool,
) -> Axes:
    """Draw the curves, and shade the areas that `means` measures."""
    handle = km._curves.handle
    _check_size(km, handle.count)
    names = [""] if km.groups is None else list(map(str, km.groups))
    labels = list(map(shortened(names, _LONGEST_LABEL).__getitem__, names))
    room = "" if means is None else ": RMST 0000"
    ax = ax or _new_axes([label + room for label in labels], (len(names) + 1) * at_risk)
    opacity = _opacity(len(names))
    lines = [
        _draw_curve(ax, km, i, name or None, band * opacity, censored)
        for i, name in enumerate(names)
    ]
    end = km.time.max()
    if means is not None:
        tau, areas = np.ravel(means.tau)[0], list(np.ravel(means.estimate))
        for index, line in enumerate(lines):
            _shade(
                ax, line, tau, ["//", "\\\\", "--", "||"][index % 4], min(0.45, 0.9 / len(lines))
            )
        ax.axvline(tau, color="0.3", linestyle="--", linewidth=1)
        ax.annotate(
            f"tau = {tau:g}",
            (tau, 1),
            (0, 3),
            xycoords=("data", "axes fraction"),
            textcoords="offset points",
            ha="center",
        )
        shown = report.fixed(areas, report.style_for(areas))
        labels = [
            f"{name}: " * bool(name) + f"RMST {area}"
            for name, area in zip(labels, shown, strict=True)
        ]
        end = max(end, tau)
    _finish_axes(ax, km, end, 1.02, "Survival")
    if any(labels):
        _add_legend(
            ax, lines, labels, "upper right" if np.median(km.survival) < 0.6 else "lower left"
        )
    if at_risk:
        _write_at_risk(ax, km, names, [line.get_color() for line in lines])
    return ax


def draw_incidence(
    table: Incidence, ax: Axes | None, causes: list[Any], band: bool, at_risk: bool
) -> Axes:
    """Draw the curves of some causes. With groups, colours tell those and dashes the causes."""
    grouped = table.groups is not None
    groups = [""] if table.groups is None else as_list(table.groups)
    _check_size(table, len(groups) * len(causes))

    def style(color: int, dashes: int = 0) -> dict[str, Any]:
        return {"color": f"C{color}", "linestyle": _dashes(dashes + color // _COLORS)}

    curves = []
    for c, cause in enumerate(causes):
        for g, group in enumerate(groups):
            rows = np.flatnonzero(
                (table.cause == cause) & (table.group == group if grouped else True)
            )
            if len(rows):
                curves.append((rows, style(g, c) if grouped else style(c)))
    labels = list(shortened(groups if grouped else causes, _LONGEST_LABEL).values())
    keys = [style(index) for index in range(len(labels))]
    names_of_causes = list(shortened(causes, _LONGEST_LABEL).values())
    if grouped and len(causes) > 1:
        labels += names_of_causes
        keys += [style(0, c) | {"color": "0.2"} for c in range(len(causes))]
    ax = ax or _new_axes(labels, (len(groups) + 1) * at_risk)
    for rows, own in curves:
        _draw_steps(ax, table, table.incidence, rows, 0, band * _opacity(len(groups)), **own)
    tops = np.fmax(table.upper, table.incidence) if band else table.incidence
    top = min(1.02, 1.2 * max(tops[rows].max() for rows, _ in curves) or 1)
    _finish_axes(ax, table, table.time.max(), top, "Cumulative incidence")
    if len(causes) == 1:
        ax.yaxis.label.set(
            **literal(textwrap.fill(f"Cumulative incidence: {names_of_causes[0]}", 40))
        )
    if grouped or len(causes) > 1:
        from matplotlib.lines import Line2D

        _add_legend(ax, [Line2D([], [], **key) for key in keys], labels, "upper left")
    if at_risk:
        colors = [f"C{g}" if grouped else "0.2" for g in range(len(groups))]
        _write_at_risk(ax, table, list(map(str, groups)), colors)
    return ax
