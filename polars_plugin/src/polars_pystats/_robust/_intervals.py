"""The ensemble of scales, and confidence intervals."""

from __future__ import annotations

from typing import Literal

import polars as pl

from pystats._robust._options import Interval, LocationMethod, ScaleMethod
from pystats._types import NanPolicy

from .._plugin import IntoColumn, reduce

__all__ = ["location_interval", "scale_interval", "scale_robust"]


def scale_robust(
    x: IntoColumn,
    *,
    method: ScaleMethod = "auto",
    threshold: int = 20,
    breakdown: float = 0.0,
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate scale by a method that suits the size of the sample.

    The options are those of `pystats.scale_robust`.
    """
    return reduce("scale_robust", locals())


def scale_interval(
    x: IntoColumn,
    method: ScaleMethod = "auto",
    *,
    level: float = 0.95,
    interval: Interval = "pivotal",
    threshold: int = 20,
    breakdown: float = 0.0,
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate scale as `scale_robust` does, with a confidence interval.

    The options are those of `pystats.scale_interval`.
    """
    return reduce("scale_interval", locals())


def location_interval(
    x: IntoColumn,
    method: LocationMethod = "rob_loc",
    *,
    level: float = 0.95,
    interval: Interval = "pivotal",
    n_boot: int = 200,
    seed: int | Literal["robscale"] = 0,
    nan_policy: NanPolicy = "propagate",
) -> pl.Expr:
    """Estimate location, with a confidence interval.

    The options are those of `pystats.location_interval`.
    """
    return reduce("location_interval", locals())
