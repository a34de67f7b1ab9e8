"""The standard error of any statistic of a dependent series or field."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from .. import _moments
from .._arrow import Arguments, ArrowResult, is_arrow, table_columns
from .._docs import documented
from .._results import Estimate
from .._types import Data, Values
from .._views import imported
from .request import Request
from .sites import COORDINATES, Sites, coordinate_columns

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
        """Return the mean of the replicates to the power `r`, which is 1 to 32 or a sequence.

        If `standardized`, each is first centered and multiplied by ``sqrt(block_size)``. That
        estimates a moment of the statistic's limiting distribution.

        Examples
        --------
        >>> found = ps.subsample(np.repeat([1, 3] * 5, 4), block=4)
        >>> found.moment(2), found.moment(2, standardized=True)
        (5.0, 4.0)
        """
        if not standardized:
            return _moments.moment(self.replicates, r, kind="raw")
        central = _moments.moment(self.replicates, r)
        scaled = central * float(self.block_size) ** (np.asarray(r) / 2)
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


def _per_list(x: Data, mask: Data, coords: Data, request: Request) -> Any:
    if callable(request.statistic):
        raise TypeError("x is a list column, which needs a named statistic; or loop over its lists")
    inputs = {"x": x} | coordinate_columns(coords, -1) | ({} if mask is None else {"mask": mask})
    found = ArrowResult(request.plan.name, request.plan.options, Arguments(inputs, COORDINATES))
    notes = found.array.children[found.array.n_children - 1]
    if doubtful := notes.length - notes.null_count:
        warnings.warn(
            f"{doubtful} of {notes.length} standard errors should not be trusted; their field "
            "'warning' says why",
            RuntimeWarning,
            stacklevel=3,
        )
    return found.like(x)


@documented(
    x="""array_like
    A series, a grid of 2 or 3 axes, or one value for each row of `coords`. Missing values are
    outside the region. An Arrow or Polars list column is one sample for each list.""",
    statistic="""str or callable
    The name of any one-sample statistic of this package, or ``"sharpe"``. Or a function from an
    array of values, in C order, to a number. Further keywords go to the statistic.""",
    block="""int, "auto" or "rate"
    The side of a block. ``"auto"`` chooses it from the data, on overlapping squares, and removes
    the bias. ``"rate"`` is ``floor(beta * n**delta)``, where n is the region's longest side.""",
    beta="""float
    The factor of ``"rate"``.""",
    delta="""float, optional
    Its power. The default is ``d / (d + 2)`` in d dimensions.""",
    overlap="""bool, optional
    Lay a block at every site, rather than side by side.""",
    mask="""array_like of bool, optional
    False where a site is outside the region.""",
    coords="""array_like or table, optional
    1 to 3 columns of numbers or times on a lattice of any origin and even spacing.""",
    shape="""{"template", "square"}, optional
    Take from each block a scaled copy of the region, which is the default for a given side and
    for ``"rate"``, or all of it.""",
    level="""float
    The confidence level of the interval.""",
    nan_policy="""{"raise", "omit"}
    Whether a NaN in the region raises `ValueError`, or is outside it.""",
    progress="""bool
    Show on standard error how far a callable has come, after two seconds.""",
)
def subsample(
    x: Data,
    statistic: str | Callable[..., Any] = "mean",
    *,
    block: int | Literal["auto", "rate"] = "auto",
    beta: float = 1.0,
    delta: float | None = None,
    overlap: bool | None = None,
    mask: Data = None,
    coords: Data = None,
    shape: Literal["template", "square"] | None = None,
    level: float = 0.95,
    nan_policy: Literal["raise", "omit"] = "raise",
    progress: bool = True,
    **statistic_options: Any,
) -> Subsample | Values:
    """Estimate a statistic of dependent data, and its standard error, without a model.

    The statistic is computed again on each block that lies wholly in the region, and these
    replicates give its variance. The data must be stationary, with dependence that fades.

    Returns
    -------
    Subsample
        Or for a list column, a struct column with the same fields. Fewer than 2 blocks raise
        `ValueError`. Fewer than 10, or a variance that keeps growing with the block, give a
        `RuntimeWarning`.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=10_003)
    >>> x = np.convolve(noise, np.ones(4), "valid")  # The true standard error is 0.04.
    >>> round(ps.subsample(x).se, 2), round(ps.std(x) / 100, 2)
    (0.04, 0.02)
    """
    own = {"block": block, "beta": beta, "delta": delta, "overlap": overlap, "shape": shape}
    request = Request(
        statistic, own | {"level": level, "nan_policy": nan_policy}, statistic_options
    )
    if is_arrow(x) and table_columns(x) is None:
        source = Arguments({"x": x})
        if source.is_list(0):
            return _per_list(x, mask, coords, request)
        x = imported(source)
    sites = Sites(x, mask, coords)
    found = Subsample(**request.run(sites, progress))
    object.__setattr__(found, "_source", (sites, request))
    if found.warning is not None:
        warnings.warn(found.warning, RuntimeWarning, stacklevel=2)
    return found
