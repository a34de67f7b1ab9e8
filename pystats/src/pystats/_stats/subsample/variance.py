"""The standard error of any statistic of a dependent series or field."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..._call import call
from ..._containers import (
    Container,
    Layout,
    check_aligned,
    container_of,
    containers_of,
    resolve_names,
)
from ..._core.grid import Grid, checked_axis
from ..._core.library import warn
from ..._core.results import Estimate
from ..._core.types import Data, Values
from .request import COUNTS, Request
from .sites import COORDINATES, Sites, coordinate_columns, read

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Subsample(Estimate):
    """A statistic of all N sites, with the standard error that its replicates give.

    With `axis`, each field has an entry for each series.

    Attributes
    ----------
    df : float
        The degrees of freedom of the t interval.
    asymptotic_var : float
        N times the variance of the statistic.
    block, block_size, n_blocks : int
        The side of a block, the sites behind each replicate, and the number of replicates.
    replicates : ndarray
        The statistic on each block, in C order.
    warning : str or None
        Why the standard error should not be trusted.
    """

    df: float
    asymptotic_var: float
    block: int
    block_size: int
    n_blocks: int
    replicates: NDArray[np.float64]
    warning: str | None

    def moment(self, r: int | Sequence[int], standardized: bool = False) -> Values:
        """Return the mean of the replicates to a power.

        Parameters
        ----------
        r : int or sequence of int
            The power, 1 to 32.
        standardized : bool
            First center each replicate, and multiply it by ``sqrt(block_size)``. That estimates a
            moment of the statistic's limiting distribution.

        Returns
        -------
        float or ndarray
            A result for each power.

        Examples
        --------
        >>> found = ps.subsample(np.repeat([1, 3] * 5, 4), block=4)
        >>> found.moment(2), found.moment(2, standardized=True)
        (5.0, 4.0)
        """
        self._need_one("moment")
        kind = "central" if standardized else "raw"
        found = call("moment", {"x": self.replicates, "order": r, "kind": kind, "axis": 0})
        if not standardized:
            return found
        scaled = found * float(self.block_size) ** (np.asarray(r) / 2)
        return scaled if np.ndim(r) else float(scaled)

    def plot(self) -> Figure:
        """Draw the region with its sub-shapes, the replicates, and the error against block size.

        The first and the last read the data again, to which the result keeps a reference. A pickle
        or a copy does not, nor does a result with weights or several columns. Those draw the
        replicates alone.
        """
        from .picture import draw

        self._need_one("plot")
        return draw(self, vars(self).get("_source"))

    def _need_one(self, method: str) -> None:
        if np.ndim(self.estimate) > 0:
            raise ValueError(f"{method}() is for one estimate; subsample that one by itself")

    def __getstate__(self) -> dict[str, Any]:
        return self.to_dict()


def _warn_of_several(warned: int, total: int) -> None:
    if warned:
        warn(
            f"{warned} of {total} standard errors should not be trusted; their field "
            "'warning' says why"
        )


def _along_axis(inputs: dict[str, Container], axis: int, request: Request) -> Subsample:
    """Subsample each series of an array or table. The fields have the shape of its other axes."""
    columns = {name: read(name, it, name in COORDINATES) for name, it in inputs.items()}
    check_aligned(inputs, axis)
    axis = checked_axis(axis, columns["x"].values.ndim)
    grid = Grid(columns, axis)
    record, shape = grid.call(request.plan, {}), grid.before + grid.after
    fields, offsets = record.fields(), record.offsets()
    if (empty := np.flatnonzero(np.diff(offsets) == 0)).size:
        fields["warning"][empty] = "the series has too few values for 2 blocks; check `axis`"
    replicates = np.empty(len(offsets) - 1, object)
    for row, (start, end) in enumerate(itertools.pairwise(offsets)):
        replicates[row] = fields["replicates"][start:end]
    fields["replicates"] = replicates
    fields |= {name: np.nan_to_num(fields[name]).astype(np.int64) for name in COUNTS}
    _warn_of_several(int(np.count_nonzero(fields["warning"])), len(replicates))
    wrap = inputs["x"].wrap
    return Subsample(**{name: wrap(it.reshape(shape), Layout(axis)) for name, it in fields.items()})


def subsample_inputs(request: Request, given: dict[str, Data], axis: Any, progress: bool) -> Any:
    """Run a request on x, and on any of y, weights, mask and coords."""
    mask, coords = given["mask"], given["coords"]
    named = {name: it for name, it in given.items() if it is not None and name != "coords"}
    inputs = containers_of(named)
    x = inputs["x"]
    if x.has_lists("x"):
        if callable(request.statistic):
            raise TypeError(
                "x is a list column, which needs a named statistic; or loop over its lists"
            )
        found = x.compute_lists(request.plan, inputs | coordinate_columns(coords, -1), {})
        _warn_of_several(x.count_texts(found, "warning"), len(found))
        return found
    if axis is not None:
        shape = read("x", x).values.shape
        rows = shape[checked_axis(axis, len(shape))]
        if len(shape) > 1:
            return _along_axis(inputs | coordinate_columns(coords, rows), axis, request)
    paired: dict[str, Container] = {
        name: inputs[name] for name in ("y", "weights") if name in inputs
    }
    sites = Sites(x, None if mask is None else inputs["mask"], coords, paired)
    found = Subsample(**request.run(sites, progress))
    if not paired:
        object.__setattr__(found, "_source", (sites, request))
    if found.warning is not None:
        warn(found.warning)
    return found


def subsample_of(name: str, arguments: dict[str, Any]) -> Any:
    """Run `subsample` on its wrapper's `locals()`."""
    own = arguments.copy()
    statistic, passed = own.pop("statistic"), own.pop("statistic_options")
    if callable(statistic):
        passed = passed | {key: own[key] for key in ("axis", "weights") if own[key] is not None}
        own |= {"axis": None, "weights": None}
    else:
        own = resolve_names(own, container_of)
    given = {key: own.pop(key) for key in ("x", "weights", "mask", "coords")}
    axis, progress = own.pop("axis"), own.pop("progress")
    return subsample_inputs(Request(statistic, own, passed), given, axis, progress)
