"""The ensemble of scales, and confidence intervals."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, cast

import numpy as np

from .._call import reduce
from .._docs import documented
from .._results import Estimate, Result
from .._types import Data, NanPolicy, Values
from ._options import (
    PARAMETERS,
    Interval,
    LocationMethod,
    ScaleMethod,
)

__all__ = ["Component", "ScaleEstimate", "location_interval", "scale_interval", "scale_robust"]


@dataclass(frozen=True, repr=False, eq=False)
class Component(Result):
    """One member of the ensemble: its estimate, its share of the weight, and two intervals.

    The bootstrap interval is BCa if the ensemble's is, and otherwise the percentile one.
    """

    estimate: Values
    weight: Values
    analytical_lower: Values
    analytical_upper: Values
    bootstrap_lower: Values
    bootstrap_upper: Values


@dataclass(frozen=True, repr=False, eq=False)
class ScaleEstimate(Estimate):
    """An estimate of scale. `components` has the ensemble's members by name, or is None."""

    components: dict[str, Component] | None

    def to_dict(self) -> dict[str, Any]:
        """Return the fields by name, with the components as dictionaries too."""
        members = {name: part.to_dict() for name, part in (self.components or {}).items()}
        return super().to_dict() | {"components": members or None}

    def __repr__(self) -> str:
        head = f"Scale{Estimate(self.estimate, self.se, self.lower, self.upper, self.level)!r}"
        if self.components is None:
            return head
        if np.ndim(self.estimate) > 0:
            return f"{head}\ncomponents: {', '.join(self.components)}"
        lines = [head, f"{'':10}{'estimate':>11}{'weight':>11}{'analytical':>22}{'bootstrap':>22}"]
        for name, part in self.components.items():
            row = np.array(list(part.to_dict().values()), float)
            lines.append(f"{name:10}" + "".join(f"{value:11.4g}" for value in row))
        return "\n".join(lines)


def _scale_estimate(**fields: Values) -> ScaleEstimate:
    """Nest the fields that are named like ``components/qn/weight``."""
    members: dict[str, dict[str, Values]] = {}
    for name in [name for name in fields if "/" in name]:
        _, member, part = name.split("/")
        members.setdefault(member, {})[part] = fields.pop(name)
    used = members and not np.isnan(np.array(members["qn"]["weight"], float)).all()
    components = {name: Component(**parts) for name, parts in members.items()} if used else None
    return ScaleEstimate(**fields, components=components)


@documented(**PARAMETERS)
def scale_robust(
    x: Data,
    *,
    method: ScaleMethod = "auto",
    threshold: int = 20,
    breakdown: float = 0.0,
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Values:
    """Estimate scale by a method that suits the size of the sample.

    Small samples get an ensemble: the mean of `sd_c4`, `gmd`, `mad_scaled`, `iqr_scaled`, `sn`,
    `qn` and `rob_scale`, each weighted by the inverse of its bootstrap variance. Larger ones get
    `gmd`. One outlier ruins `gmd`, so pass ``breakdown=0.5`` if there may be any.

    Examples
    --------
    >>> readings = [2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95]
    >>> round(ps.scale_robust(readings, breakdown=0.5), 2)
    0.59
    """
    return reduce("scale_robust", locals())


@documented(**PARAMETERS)
def scale_interval(
    x: Data,
    method: ScaleMethod = "auto",
    *,
    level: float = 0.95,
    interval: Interval = "pivotal",
    threshold: int = 20,
    breakdown: float = 0.0,
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> ScaleEstimate:
    """Estimate scale as `scale_robust` does, with a confidence interval.

    The default interval is exact for normal data at any size, and too short on heavy tails.
    Bootstrap intervals are far too short in small samples.

    Returns
    -------
    ScaleEstimate
        `se` is the bootstrap's for its intervals, and otherwise that of large normal samples.

    Examples
    --------
    >>> found = ps.scale_interval([1.2, 0.8, 1.5, 0.9, 1.1], "sd_c4")
    >>> round(found.lower, 3), round(found.upper, 3)
    (0.164, 0.787)
    """
    return cast(ScaleEstimate, reduce("scale_interval", locals(), _scale_estimate))


@documented(
    **PARAMETERS
    | {
        "method": """{"rob_loc", "median"}
    The estimator."""
    }
)
def location_interval(
    x: Data,
    method: LocationMethod = "rob_loc",
    *,
    level: float = 0.95,
    interval: Interval = "pivotal",
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    axis: int | None = 0,
    nan_policy: NanPolicy = "propagate",
) -> Estimate:
    """Estimate location, with a confidence interval.

    The default interval is exact for normal data at any size. It is a multiple of `mad_scaled`
    wide, and so has no width if more than half of the values are equal.

    Returns
    -------
    Estimate
        `se` is the bootstrap's for its intervals, and otherwise that of large normal samples.

    Examples
    --------
    >>> found = ps.location_interval([2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 28.95])
    >>> round(found.lower, 1), round(found.upper, 1)
    (2.9, 3.8)
    """
    return cast(Estimate, reduce("location_interval", locals(), Estimate))
