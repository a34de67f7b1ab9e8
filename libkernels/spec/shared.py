"""The inputs and options that several families have, and the two usual forms of a function."""

from __future__ import annotations

import dataclasses
from typing import Any

from .model import (
    FLAG,
    REAL,
    REQUIRED,
    Constant,
    Enum,
    Extra,
    Family,
    Function,
    Input,
    Option,
    Parameter,
    Struct,
    Type,
    choice,
    fields,
)

X = Input("x", "numbers", "The data. Missing values are skipped.", required=True)
Y = Input("y", "numbers", "The second variable. A row counts only if it has both.", required=True)
WEIGHTS = Input(
    "weights",
    "numbers",
    "Replication weights, finite and >= 0: a weight of 3 equals three copies of the row.",
)

NAN_POLICIES = Enum(
    "lk_nan_policy",
    "What a NaN in the data does. Missing rows are skipped under every policy.",
    (
        Constant("LK_NAN_PROPAGATE", "propagate", "The sample or window that holds it gives NaN."),
        Constant("LK_NAN_OMIT", "omit", "It counts as missing."),
        Constant("LK_NAN_RAISE", "raise", "The call fails with LK_INVALID_ARGUMENT."),
    ),
)
NAN_POLICY = Option(
    "nan_policy",
    choice("NanPolicy", NAN_POLICIES),
    "propagate",
    "Whether a NaN gives NaN, is skipped, or is refused.",
)
STRICT_NAN_POLICY = NAN_POLICY.but(
    type=choice("StrictNanPolicy", NAN_POLICIES, "raise omit"),
    default="raise",
    doc="Whether a NaN is refused or its row is skipped. Missing rows are always skipped.",
)

WEIGHT_KINDS = Enum(
    "lk_weight_kind",
    "What the weights mean.",
    (
        Constant("LK_WEIGHTS_UNSTATED", None, "They are read as counts."),
        Constant("LK_WEIGHTS_COUNT", "count", "Copies of a row."),
        Constant("LK_WEIGHTS_SAMPLING", "sampling", "How much a row matters, on any scale."),
    ),
)
WEIGHT_KIND = Option(
    "weight_kind",
    choice("WeightKind", WEIGHT_KINDS),
    None,
    """Counts are copies of a row, and are assumed by default. Sampling weights (survey, propensity,
    area, volume) say only how much a row matters, so that their scale has no effect.""",
)

QUANTILES = Option(
    "q",
    Type(
        "lk_reals",
        "lk_read_real_list",
        "float | Sequence[float]",
        "float or sequence of float",
        listed_as="quantile",
    ),
    REQUIRED,
    "0 to 1. A sequence of up to 128 gives one result for each.",
    member="quantiles",
)
LEVEL = Option("level", REAL, 0.95, "The confidence level of the interval, between 0 and 1.")
ESTIMATE = fields("estimate se lower upper level")

AXIS = Extra(
    "axis", "int | None", "int or None", 0, "The axis along which each sample lies. None flattens."
)
AXES = Extra(
    "axis",
    "int | tuple[int, ...] | None",
    "int, tuple or None",
    0,
    "The axis, or the axes, along which each sample lies. None stands for all.",
)
GROUP = Extra(
    "group",
    "Data",
    "array_like, list of them or Groups",
    None,
    "A label for each row. Each group is a sample of its own; rows without a label are skipped.",
)
DTYPE = Extra(
    "dtype",
    "FloatType",
    '{"float64", "float32"}',
    None,
    "The type of the results, by default float64. They are computed in doubles, and rounded once.",
    polars="FloatType",
)
OUT = Extra(
    "out",
    "Data",
    "numpy.ndarray",
    None,
    "An array to write a result of one field into, which is then returned. It sets `dtype`.",
)
DIM = Extra(
    "dim",
    "Any",
    "str or list of str",
    None,
    "For xarray, in place of `axis`: a dimension's name, or for a reduction several.",
)
# Keywords that every function of numbers gets from the Python frontend and the driver of arrays.
ARRAY_KEYWORDS = (DIM, GROUP, DTYPE, OUT)
ROLLING_AXIS = Extra("axis", "int", "int", 0, "The axis along which the windows move.")

SPAN = Type("lk_span", "lk_read_span", "Span", "int, float, str or timedelta", unset="{0}")
COUNT = Type("int64_t", "lk_read_count", "int", "int", unset="-1")
WINDOW = Option(
    "window",
    dataclasses.replace(SPAN, reader="lk_read_window"),
    REQUIRED,
    """A number of rows or, on times, a length such as ``"1d12h"`` or ``"3mo"``. None gives an
    expanding window, and ``"since"`` the rows since the time before in `at`.""",
    member="length",
    c_doc="LK_SPAN_NONE stands for None.",
    nullable=True,
)
BY = Input("by", "times", "The rows' times: numbers, dates, datetimes or durations, in any order.")
DELTAS = Input("deltas", "times", "In place of `by`: positive steps that add up to the times.")
AT = Input("at", "times", "The times at which to report, in place of each row's own.")
CLOSED_ENDS = Enum(
    "lk_closed",
    "Which ends of a window belong to it.",
    tuple(Constant(f"LK_CLOSED_{w.upper()}", w) for w in ("right", "left", "both", "none")),
)
CLOSED = Option(
    "closed", choice("Closed", CLOSED_ENDS), "right", "Which ends belong to the window."
)
CENTER = Option(
    "center",
    FLAG,
    False,
    "Put each row in the middle of its window.",
    c_doc="The lookahead is then (length - 1) / 2 rows, rounded down, or length / 2 in time.",
)
LOOKAHEAD = Option(
    "lookahead",
    SPAN,
    0,
    "How far the window ends after its row. It may be negative.",
    c_default="{0}",
)
MIN_SAMPLES = Option(
    "min_samples",
    COUNT,
    None,
    """Fewer rows that are not missing give a missing result. The default is `window` for row
    windows, and 1 for time and expanding windows.""",
)
TIE_RULES = Enum(
    "lk_ties",
    "Which of the rows that are tied with a row are in its window.",
    (
        Constant("LK_TIES_SHARED", "shared", "All of them."),
        Constant("LK_TIES_ORDERED", "ordered", "Those up to its own row."),
    ),
)
TIES = Option(
    "ties",
    choice("WindowTies", TIE_RULES),
    "shared",
    """Whether rows of one time share a window, or each ends its own and sees no later row, as in
    pandas and on a live feed.""",
)
WINDOW_STARTS = Input(
    "window_starts",
    "times",
    """Read only for a calendar window on times with a zone, whose rules libkernels does not know:
    each time of `at`, or else of `by`, moved back by the window's months and whole days on the wall
    clock. It has the type and tick of those times.""",
)
WINDOW_STRUCT = Struct(
    "lk_window",
    "window",
    """Without times, row i covers the rows j with i - length + lookahead < j <= i + lookahead. With
    times t, it covers t[i] - length + lookahead < t[j] <= t[i] + lookahead, with the ends chosen by
    `closed`. Integer and temporal times are compared exactly. They may be tied or unsorted; a row
    whose time is missing, NaN or INT64_MIN (NumPy's NaT) is in no window, and its result is
    missing.

    A rolling function writes one result for each row of `at`, or else of the data. A result with
    several fields takes that many such arrays, one after another.""",
    (WINDOW, LOOKAHEAD, MIN_SAMPLES, BY, DELTAS, AT, CLOSED, CENTER, WINDOW_STARTS, TIES),
)
# These keywords keep their places in signatures. Options that are added later follow them.
_FIRST = (BY, DELTAS, AT, CLOSED, CENTER, LOOKAHEAD, MIN_SAMPLES)
WINDOW_KEYWORDS: tuple[Parameter, ...] = (
    *_FIRST,
    *(m for m in WINDOW_STRUCT.members[1:] if isinstance(m, Option) and m not in _FIRST),
)


def reduction(
    name: str,
    doc: str,
    *keywords: Parameter,
    of: tuple[Input, ...] = (X,),
    then: tuple[Parameter, ...] = (),
    **rest: Any,
) -> Function:
    """Declare ``name(*of, *then, *, *keywords, axis, nan_policy)``: a result for each sample."""
    return Function(
        name=name,
        doc=doc,
        shape="reduces",
        positional=(*of, *then),
        keywords=(*keywords, AXES, NAN_POLICY, *ARRAY_KEYWORDS),
        **rest,
    )


def rolling(
    name: str,
    doc: str,
    *keywords: Parameter,
    structs: tuple[Struct, ...],
    of: tuple[Input, ...] = (X,),
    then: tuple[Parameter, ...] = (),
    **rest: Any,
) -> Function:
    """Declare ``name(*of, window, *then, *, ...)``, which has the window's options too."""
    return Function(
        name=name,
        doc=doc,
        shape="rolls",
        positional=(*of, WINDOW, *then),
        keywords=(*WINDOW_KEYWORDS, *keywords, ROLLING_AXIS, NAN_POLICY, *ARRAY_KEYWORDS),
        unlisted=(WINDOW_STARTS,),
        structs=(WINDOW_STRUCT, *structs),
        **rest,
    )


BASE = Family("base", "The choices that several families have.", (NAN_POLICIES, WEIGHT_KINDS))
WINDOWS = Family("window", "The moving window.", (CLOSED_ENDS, TIE_RULES, WINDOW_STRUCT))
