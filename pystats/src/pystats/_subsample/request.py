"""A statistic with its options, checked, and running it on one sample."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._library import ffi, invoke, lib, text
from .._plans import Plan, options_json, plan_for
from .._views import view
from .callbacks import Caller
from .sites import Sites

_RULES = {None: lib.LK_BLOCK_AUTO, "auto": lib.LK_BLOCK_AUTO, "rate": lib.LK_BLOCK_RATE}
_SHAPES = {"template": lib.LK_SHAPE_TEMPLATE, "square": lib.LK_SHAPE_SQUARE}
_OPTIONS = ffi.typeof("lk_subsample_options *")


def checked_plan(own: Mapping[str, Any], passed: Mapping[str, Any]) -> Plan:
    """Return the plan for the options of subsampling, and those passed on to its statistic."""
    if "weights" in passed:
        raise ValueError("subsample takes no weights, since each site counts once; leave them out")
    return plan_for("subsample", {**own, **passed})


class Request:
    """`own` are the options of subsampling, and `passed` those of the statistic."""

    def __init__(
        self, statistic: str | Callable[..., Any], own: Mapping[str, Any], passed: Mapping[str, Any]
    ) -> None:
        if not isinstance(statistic, str) and not callable(statistic):
            raise TypeError(f"statistic is {statistic!r:.60}; use a name or a function")
        self.statistic, self.own, self.passed = statistic, own, passed
        named = {} if callable(statistic) else {"statistic": statistic, **passed}
        self.plan = checked_plan(own, named)

    def _options(self) -> Any:
        """Fill `lk_subsample_options` with what the plan has accepted."""
        own = self.own
        options = ffi.new(_OPTIONS)
        lib.lk_subsample_options_init(options, ffi.sizeof(_OPTIONS.item))
        block = own["block"]
        options.block = _RULES[block] if block is None or isinstance(block, str) else int(block)
        for name in ("beta", "delta", "level"):
            if own[name] is not None:
                setattr(options, name, float(own[name]))
        if own["overlap"] is not None:
            options.overlap = bool(own["overlap"])
        if own["shape"] is not None:
            options.shape = _SHAPES[own["shape"]]
        if own["nan_policy"] == "omit":
            options.nan_policy = lib.LK_NAN_OMIT
        return options

    def run(self, sites: Sites, progress: bool) -> dict[str, Any]:
        """Return the fields of the result."""
        options = self._options()
        columns = sites.describe(options)
        made = ffi.new("lk_subsample_result **")
        if callable(self.statistic):
            statistic = self.statistic
            if self.passed:
                statistic = functools.partial(statistic, **self.passed)
            Caller(statistic, progress).run(columns, options, made)
        else:
            name = ffi.new("char[]", self.statistic.encode())
            passed = ffi.new("char[]", options_json(self.passed)) if self.passed else ffi.NULL
            options.statistic, options.statistic_options = name, passed
            invoke(lib.lk_subsample, columns, options, made)
        found = ffi.gc(made[0], lib.lk_subsample_free)
        return {
            "estimate": found.estimate,
            "se": found.se,
            "lower": found.lower,
            "upper": found.upper,
            "level": options.level,
            "df": found.df,
            "asymptotic_var": found.asymptotic_var,
            "block": found.block,
            "block_size": found.block_size,
            "n_blocks": found.n_blocks,
            "replicates": view(found.replicates, found.n_blocks, np.float64, found),
            "warning": text(found.warning) if found.warning else None,
        }
