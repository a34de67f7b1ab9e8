"""The standard error of any statistic of a dependent series or field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..._call import reduce
from ..._containers import Container, container_of
from ..._core.library import warn
from ..._core.results import Estimate
from ..._core.types import Data, Values
from .request import Request
from .sites import Sites, coordinate_columns

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False, eq=False)
class Subsample(Estimate):
    """A statistic of all N sites, with the standard error that its replicates give.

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
        kind = "central" if standardized else "raw"
        found = reduce("moment", {"x": self.replicates, "order": r, "kind": kind, "axis": 0})
        if not standardized:
            return found
        scaled = found * float(self.block_size) ** (np.asarray(r) / 2)
        return scaled if np.ndim(r) else float(scaled)

    def plot(self) -> Figure:
        """Draw the region with its sub-shapes, the replicates, and the error against block size.

        The first and the last read the data again, to which the result keeps a reference. A pickle
        or a copy does not, and draws the replicates alone.
        """
        from .picture import draw

        return draw(self, vars(self).get("_source"))

    def __getstate__(self) -> dict[str, Any]:
        return self.to_dict()


def _per_list(x: Container, mask: Data, coords: Data, request: Request) -> Any:
    if callable(request.statistic):
        raise TypeError("x is a list column, which needs a named statistic; or loop over its lists")
    inputs = {"x": x} | coordinate_columns(coords, -1)
    inputs |= {} if mask is None else {"mask": container_of(mask)}
    found = x.compute_lists(request.plan, inputs, {})
    if warned := x.count_texts(found, "warning"):
        warn(
            f"{warned} of {len(found)} standard errors should not be trusted; their field "
            "'warning' says why"
        )
    return found


def subsample_of(name: str, arguments: dict[str, Any]) -> Any:
    """Run `subsample` on its wrapper's `locals()`."""
    own = arguments.copy()
    x, mask, coords, progress = (own.pop(key) for key in ("x", "mask", "coords", "progress"))
    statistic, passed = own.pop("statistic"), own.pop("statistic_options")
    request, x = Request(statistic, own, passed), container_of(x)
    if x.has_lists("x"):
        return _per_list(x, mask, coords, request)
    sites = Sites(x, mask, coords)
    found = Subsample(**request.run(sites, progress))
    object.__setattr__(found, "_source", (sites, request))
    if found.warning is not None:
        warn(found.warning)
    return found
