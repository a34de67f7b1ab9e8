"""The results of the robust functions that have several parts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core.results import Estimate, Result
from ..._core.types import Values


@dataclass(frozen=True, repr=False, eq=False)
class Component(Result):
    """One member of the ensemble: its estimate, its weight, and two intervals.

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
        if hasattr(self.estimate, "dims") or np.ndim(self.estimate) > 0:
            return f"{head}\ncomponents: {', '.join(self.components)}"
        lines = [head, f"{'':10}{'estimate':>11}{'weight':>11}{'analytical':>22}{'bootstrap':>22}"]
        for name, part in self.components.items():
            row = np.array(list(part.to_dict().values()), float)
            lines.append(f"{name:10}" + "".join(f"{value:11.4g}" for value in row))
        return "\n".join(lines)


def scale_estimate(**fields: Values) -> ScaleEstimate:
    """Nest the fields that are named like ``components/qn/weight``."""
    members: dict[str, dict[str, Values]] = {}
    for name in [name for name in fields if "/" in name]:
        _, member, part = name.split("/")
        members.setdefault(member, {})[part] = fields.pop(name)
    weight = members["qn"]["weight"] if members else np.nan
    # What has dimensions with names may be lazy, so it is not looked into.
    used = hasattr(weight, "dims") or not np.isnan(np.array(weight, float)).all()
    components = {name: Component(**parts) for name, parts in members.items()} if used else None
    return ScaleEstimate(**fields, components=components)


@dataclass(frozen=True, repr=False, eq=False)
class Hampel(Result):
    """Each window's median and scaled MAD, whether its row is an outlier, and the data without."""

    median: Values
    scale: Values
    is_outlier: Values
    cleaned: Values


@dataclass(frozen=True, repr=False, eq=False)
class Huber(Result):
    """The robust mean and standard deviation of Algorithm A. It unpacks as a pair."""

    location: Values
    scale: Values

    def __iter__(self) -> Iterator[Values]:
        return iter((self.location, self.scale))


@dataclass(frozen=True, repr=False, eq=False)
class SigmaClip(Result):
    """The mean, median, std (ddof 0) and count of the values kept, and the last round's bounds."""

    mean: Values
    median: Values
    std: Values
    count: Values
    lower: Values
    upper: Values
