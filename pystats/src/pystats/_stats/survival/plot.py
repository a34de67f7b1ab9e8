"""The picture of a Kaplan-Meier table."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._core.columns import copied
from . import report

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .results import RmstResult
    from .table import Floats, KaplanMeier

_MOST_CURVES = 20
_MOST_STEPS = 4000
_LINE_HEIGHT = 13  # Points, in the numbers at risk.


def _new_axes(extra_lines: int) -> Axes:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plot() needs matplotlib; install pystats-kernels[plot]") from None
    height = 4.2 + extra_lines * _LINE_HEIGHT / 72
    return pyplot.subplots(figsize=(7.5, height), layout="constrained")[1]


def _visible(time: Floats, survival: Floats) -> Any:
    """Choose rows: of a long curve, the last in each cell of a grid far finer than any picture."""
    if len(time) <= _MOST_STEPS:
        return np.arange(len(time))
    cells = np.floor(time / time[-1] * _MOST_STEPS) - np.floor(survival * _MOST_STEPS)
    return np.flatnonzero(np.diff(cells, append=np.inf))


def _draw_curve(
    ax: Axes, km: KaplanMeier, span: slice, label: str | None, band: bool, censored: bool
) -> Any:
    rows = span.start + _visible(km.time[span], km.survival[span])
    time = np.append(0, km.time[rows])
    survival, lower, upper = (
        np.append(1, column[rows]) for column in (km.survival, km.lower, km.upper)
    )
    (line,) = ax.step(time, survival, where="post", label=label)
    color = line.get_color()
    if band and not math.isnan(km.level):
        # A step needs both of its ends, and there is no band where the curve reaches 0.
        edges = np.repeat(time, 2)[1:-1]
        low, high = (np.repeat(limit[:-1], 2) for limit in (lower, upper))
        ax.fill_between(edges, low, high, color=color, alpha=0.16, linewidth=0)
    if censored:
        marked = span.start + np.flatnonzero(km.censored[span])
        marked = marked[_visible(km.time[marked], km.survival[marked])]
        ax.plot(km.time[marked], km.survival[marked], "|", color=color, markersize=7)
    return line


def _shade(ax: Axes, line: Any, tau: float, hatch: str) -> None:
    time, survival = line.get_data()
    before = time < tau
    ax.fill_between(
        np.append(time[before], tau),
        np.append(survival[before], survival[before][-1]),
        step="post",
        facecolor="none",
        edgecolor=line.get_color(),
        hatch=hatch,
        alpha=0.45,
        linewidth=0,
    )


def _write_at_risk(ax: Axes, km: KaplanMeier, names: list[str], colors: list[Any]) -> None:
    ticks = [tick for tick in ax.get_xticks() if 0 <= tick <= ax.get_xlim()[1]]
    ax.set_xticks(ticks)
    counts = [km._curves.at_risk(tick) for tick in ticks]
    # Those who enter at 0 are at risk only just after it.
    counts[0] = np.maximum(counts[0], km._curves.at_risk(math.ulp(0)))

    def write(text: str, x: float, line: int, shift: float = 0, **style: Any) -> None:
        ax.annotate(
            text,
            (x, 0),
            (shift, -40 - line * _LINE_HEIGHT),
            xycoords=("data", "axes fraction"),
            textcoords="offset points",
            annotation_clip=False,
            va="top",
            size="small",
            **style,
        )

    margin = -8 - 3 * len(f"{counts[0].max():.0f}")
    write("At risk", 0, 0, margin, ha="right", weight="bold")
    for index, (name, color) in enumerate(zip(names, colors, strict=True)):
        line = index + bool(name)
        write(name, 0, line, margin, ha="right", color=color)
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
    if handle.samples != 1 or not 1 <= handle.count <= _MOST_CURVES:
        raise ValueError(
            f"the table has {handle.count} curves in {handle.samples} trials; plot one trial, "
            f"with 1 to {_MOST_CURVES} groups"
        )
    # matplotlib would read a pair of dollars as a formula.
    names = [""] if km.groups is None else [str(label).replace("$", r"\$") for label in km.groups]
    ax = ax or _new_axes((len(names) + 1) * at_risk)
    bounds = copied(handle.row_offsets, handle.count + 1)
    lines = [
        _draw_curve(ax, km, slice(*bounds[i : i + 2]), name or None, band, censored)
        for i, name in enumerate(names)
    ]
    labels, end = names, km.time.max()
    if means is not None:
        tau, areas = np.ravel(means.tau)[0], list(np.ravel(means.estimate))
        for index, line in enumerate(lines):
            _shade(ax, line, tau, ["//", "\\\\", "--", "||"][index % 4])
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
            for name, area in zip(names, shown, strict=True)
        ]
        end = max(end, tau)
    ax.set(xlim=(0, 1.02 * end or 1), ylim=(0, 1.02), ylabel="Survival")
    ax.set_xlabel("Time (days)" if handle.durations else "Time")
    ax.spines[["top", "right"]].set_visible(False)
    if any(labels):
        ax.legend(
            lines,
            labels,
            frameon=False,
            loc="upper right" if np.median(km.survival) < 0.7 else "lower left",
        )
    if at_risk:
        _write_at_risk(ax, km, names, [line.get_color() for line in lines])
    return ax
