"""The picture of a subsampling estimate."""

from __future__ import annotations

import contextlib
import copy
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..._core.columns import Column
from .request import Request
from .sites import Sites

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .variance import Subsample

UNUSED, DARK, LIGHT, ACCENT = "#cfcfcf", "#2b6a8c", "#8fc1dc", "#c0392b"


def _at_side(request: Request, side: int, overlap: bool) -> dict[str, Any]:
    """Return the request's options for another side, with the same sub-shape."""
    shape = "square" if request.own["block"] in ("auto", None) else request.own["shape"]
    changed = {"block": side, "overlap": overlap, "shape": shape, "beta": None, "delta": None}
    return {**request.own, **changed}


class Layout:
    """The rows of the region, their places on the lattice, and whether a sub-shape holds them.

    It subsamples the row numbers and notes which arrive, so it shows what libkernels really does.
    """

    def __init__(self, sites: Sites, request: Request, side: int) -> None:
        gone = sites.x.absent() | np.isnan(sites.x.values)
        numbered = copy.copy(sites)
        numbered.x = Column(np.arange(gone.size, dtype=float), gone)
        self._seen = np.zeros(gone.size, np.int8)
        for tried in (side, 1):  # Two blocks that overlap need not fit side by side.
            with contextlib.suppress(ValueError):
                Request(self._note, _at_side(request, tried, False), {}).run(numbered, False)
                break
        self.rows = np.flatnonzero(self._seen)
        self.used = (self._seen[self.rows] == 2) & (tried == side)
        along = [column.values[self.rows] for column in sites.coords]
        along = along or list(np.unravel_index(self.rows, sites.shape))
        self.coordinates = [values for values in along if values.min() < values.max()]
        self.places = [_lattice_places(values) for values in self.coordinates]

    def _note(self, rows: NDArray[np.float64]) -> float:
        self._seen[rows.astype(np.intp)] += 1  # Once for the whole region, and once for a block.
        return 0.0


def _lattice_places(values: NDArray[Any]) -> NDArray[np.int64]:
    gaps = np.diff(np.unique(values))
    step = gaps[gaps > 0.05 * np.quantile(gaps, 0.75)].min()
    span = values.max() - values.min()
    return np.asarray(
        np.rint((values - values.min()) / span * np.rint(gaps / step).sum()), np.int64
    )


def _draw_series(axes: Any, layout: Layout, values: NDArray[Any], tones: NDArray[Any]) -> None:
    order = np.argsort(layout.places[0])
    along, heights = layout.coordinates[0][order], values[order]
    axes.plot(along, heights, color=UNUSED, linewidth=0.8)
    for tone, color in [(1, DARK), (2, LIGHT)]:
        shown = np.where(tones[order] == tone, heights, np.nan)
        axes.plot(along, shown, ".-", color=color, linewidth=0.8, markersize=1.5)


def _draw_field(axes: Any, layout: Layout, tones: NDArray[Any], by_coords: bool) -> None:
    from matplotlib.colors import ListedColormap

    image = np.full([places.max() + 1 for places in layout.places], np.nan, np.float32)
    image[tuple(layout.places)] = tones
    if image.ndim == 3:
        layer = int(np.argmax((image > 0).sum(axis=(1, 2))))
        image = image[layer]
        axes.set_xlabel(f"layer {layer} of the first axis")
    ends = []
    for values, count in zip(layout.coordinates[-2:], image.shape, strict=True):
        half = (values.max() - values.min()) / (count - 1) / 2
        ends.append((values.min() - half, values.max() + half))
    style = {"cmap": ListedColormap([UNUSED, DARK, LIGHT]), "vmin": 0, "vmax": 2}
    if by_coords:  # They read as (x, y), where an array reads as (row, column).
        axes.imshow(image.T, origin="lower", extent=(*ends[0], *ends[1]), aspect="auto", **style)
    else:
        axes.imshow(image, extent=(*ends[1], *ends[0][::-1]), **style)


def _draw_region(axes: Any, found: Subsample, sites: Sites, layout: Layout) -> None:
    tones = layout.used * (1 + sum(places // found.block for places in layout.places) % 2)
    if len(layout.places) == 1:
        _draw_series(axes, layout, sites.x.values[layout.rows], tones)
    else:
        _draw_field(axes, layout, tones, bool(sites.coords))
    apart = layout.used.sum() // found.block_size
    which = "sub-shapes" if apart == found.n_blocks else f"of the {found.n_blocks:,} sub-shapes"
    axes.set_title(f"{len(layout.rows):,} sites, and {apart:,} {which}")


def _draw_replicates(axes: Any, found: Subsample) -> None:
    finite = found.replicates[np.isfinite(found.replicates)]
    spread = finite.size > 0 and np.ptp(finite) > 1e-13 * np.abs(finite).max()
    bins = int(np.clip(np.sqrt(finite.size), 8, 50)) if spread else 1
    axes.hist(finite, bins, color=LIGHT, edgecolor="white", linewidth=0.3)
    axes.axvline(found.estimate, color=ACCENT, label="on all sites")
    title = f"{found.n_blocks:,} replicates of {found.block_size:,} sites"
    axes.set(title=title, xlabel="statistic", ylabel="blocks")
    axes.legend()


def _errors_by_side(found: Subsample, sites: Sites, request: Request, layout: Layout) -> list[Any]:
    """Return the side, standard error and warning for sides up to about four blocks in all."""
    count, d = len(layout.rows), len(layout.places)
    least = 1 if request.statistic == "mean" else min(found.block, int(np.ceil(8 ** (1 / d))))
    sides = np.geomspace(least, max((count / 4) ** (1 / d), found.block), 14).round().astype(int)
    errors = []
    for side in sorted({*sides.tolist(), found.block}):
        # Overlapping blocks give a smoother curve, where they can be afforded.
        overlap = count <= 3000 if callable(request.statistic) else count * side**d <= 3e7
        own = _at_side(request, side, overlap or request.statistic == "mean")
        with contextlib.suppress(ValueError):  # Too few blocks fit.
            tried = Request(request.statistic, own, request.passed).run(sites, True)
            errors.append((side, tried["se"], tried["warning"] is not None))
            same = np.array_equal(tried["estimate"], found.estimate, equal_nan=True)
            if not same and not callable(request.statistic):
                raise RuntimeError("x has changed since it was subsampled; call subsample again")
    return errors


def _draw_errors(axes: Any, found: Subsample, errors: list[Any]) -> None:
    sides, errors, few = np.reshape(errors, (-1, 3)).T
    axes.plot(sides, errors, ".-", color=DARK, label="at each side")
    if few.any():
        hollow = {"color": DARK, "markerfacecolor": "white", "label": "under 10 blocks"}
        axes.plot(sides[few == 1], errors[few == 1], "o", **hollow)
    axes.axhline(found.se, color=ACCENT, linewidth=0.8)
    axes.plot(found.block, found.se, "D", color=ACCENT, label=f"reported: {found.se:.3g}")
    axes.set(title="Standard error", xlabel="side of a block")
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    axes.legend(loc="lower right")


def draw(found: Subsample, source: tuple[Sites, Request] | None) -> Figure:
    """Draw what can be drawn: without the `source` of the result, its replicates alone."""
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plot() needs matplotlib; install pystats-kernels[plot]") from None
    if source is None:
        figure, axes = pyplot.subplots(figsize=(4, 3.7), layout="constrained")
        _draw_replicates(axes, found)
        return figure
    layout = Layout(*source, found.block)
    errors = _errors_by_side(found, *source, layout)
    figure, axes = pyplot.subplots(1, 3, figsize=(12, 3.7), layout="constrained")
    _draw_region(axes[0], found, source[0], layout)
    _draw_replicates(axes[1], found)
    _draw_errors(axes[2], found, errors)
    return figure
