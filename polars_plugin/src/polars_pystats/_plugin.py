"""A call of the native plugin, in a form that Polars runs correctly wherever it stands."""

from __future__ import annotations

import hashlib
import re
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Literal, TypeAlias

import pystats
from pystats._frontend import MAPS, Plan

from ._interrupt import report_python_s_handler

try:
    import polars as pl
    from polars.plugins import register_plugin_function
except ImportError:
    raise ImportError("polars_pystats needs Polars; install pystats-kernels[polars]") from None

_VERSION = tuple(map(int, re.findall(r"\d+", pl.__version__)[:3]))
if _VERSION < (1, 36):
    raise ImportError(
        f"Polars {pl.__version__} gives wrong results for grouped plugin expressions; "
        "upgrade to 1.36.1 or later"
    )

# Older releases give garbage for a call per group on a scalar under `over`, and repeat a reduction
# that reads no column once for each chunk of the frame.
_MISHANDLES_SCALARS = _VERSION < (1, 42, 1)

# Older releases fail or panic under `over` on an expression for the items of a result's arrays.
CAN_ROUND_ARRAYS = _VERSION >= (1, 44, 2)

_PLUGIN = Path(pystats.get_library_dir()) / "polars_plugin.so"
report_python_s_handler(_PLUGIN)

Form: TypeAlias = Literal["batched", "per_list", "per_group"]


def _is_nested(column: pl.Expr) -> bool:
    """Tell whether an expression reads the items of a list or the fields of a struct."""
    return re.search(r"\b(element|field)\(", str(column)) is not None


def _reads_rows(column: pl.Expr) -> bool:
    meta = column.meta
    return bool(meta.root_names()) or meta.has_multiple_outputs() or _is_nested(column)


def _is_scalar(column: pl.Expr) -> bool | None:
    """Tell whether an expression gives one value for each group, as a literal or a maximum does.

    The planner is asked about a frame of floats without rows. If it cannot say, the answer is None.
    """
    meta = column.meta
    if meta.is_column_selection(allow_aliasing=True):
        return False
    if meta.has_multiple_outputs() or "python_udf" in str(column):  # It would call a function.
        return None
    frame = pl.LazyFrame(schema=dict.fromkeys(meta.root_names(), pl.Float64))
    try:
        grouped = frame.group_by(pl.lit(0).alias("key\0")).agg(column).collect_schema()
    except pl.exceptions.PolarsError:
        return None
    return not isinstance(grouped.dtypes()[-1], pl.List | pl.Array)


def _repeated(value: pl.Expr, rows: pl.Expr) -> pl.Expr:
    return pl.when(rows.is_null()).then(value).otherwise(value)


def _broadcast(columns: Mapping[str, pl.Expr], form: Form) -> dict[str, pl.Expr]:
    """Repeat each scalar for the rows of the first input that has some. `at` has its own rows."""
    apart = ("at", "window_starts") if "at" in columns else ()
    paired = {name: column for name, column in columns.items() if name not in apart}
    scalars = [name for name, column in paired.items() if len(paired) > 1 and _is_scalar(column)]
    rows = next((column for name, column in paired.items() if name not in scalars), None)
    found = dict(columns)
    if rows is None:
        return found
    for name in scalars:
        value = columns[name]
        if form != "per_list":
            found[name] = _repeated(value, rows)
        elif value.meta.is_literal():
            lists = rows.cast(pl.List(pl.Float64), strict=False)
            found[name] = lists.list.eval(_repeated(value, pl.element()))
    return found


def _packed(first: pl.Expr, others: list[pl.Expr]) -> pl.Expr:
    """Join columns in a struct that has the name of the first."""
    fields = [column.alias(f"_{index}") for index, column in enumerate(others, 1)]
    if not first.meta.has_multiple_outputs():
        return pl.struct(first, *fields)
    # `pl.struct` would put all the selected columns in one struct, where each needs its own.
    return first.repeat_by(1).list.to_struct(fields=["_0"]).struct.with_fields(fields)


def _can_pack(columns: Mapping[str, pl.Expr]) -> bool:
    first, *others = columns.values()
    return (
        bool(others)
        # Older releases put the rest of the selected columns into the first one's struct.
        and not (_VERSION < (1, 42, 1) and first.meta.has_multiple_outputs())
        and "at" not in columns
        and all(map(_reads_rows, columns.values()))
        and not any(column.meta.has_multiple_outputs() for column in others)
    )


def _form_for(plan: Plan, columns: Mapping[str, pl.Expr], asked: Form) -> Form:
    """Choose the form that was asked for, unless Polars refuses it or gets it wrong."""
    if asked == "per_list":
        return asked
    if plan.function.kind == MAPS:
        return "per_group"
    if any(map(_is_nested, columns.values())):
        # `arr.eval` and `struct.with_fields` must see that the length is kept, which the batched
        # form of a window hides from them.
        return "per_group" if plan.function.rolls else asked
    if asked == "per_group" and _MISHANDLES_SCALARS:
        return asked if False in map(_is_scalar, columns.values()) else "batched"
    return asked


def plugin_call(plan: Plan, columns: Mapping[str, pl.Expr], form: Form) -> pl.Expr:
    """Build the expression that runs a plan on these inputs, of which the first names it."""
    paired = plan.function.unpaired not in columns
    columns = _broadcast(columns, form) if paired else columns
    form = _form_for(plan, columns, form)
    rolls, rowwise = plan.function.rolls, form != "per_group" or plan.function.kind == MAPS
    # Polars copies the overlapping groups of several inputs, but not those of a single struct.
    packs = paired and not rowwise and _can_pack(columns)
    texts = [b"packed" if packs else form.encode(), plan.name, plan.options]
    request = b"".join(text + b"\0" for text in [*texts, *map(str.encode, columns)])

    # `over` shares the groups of keys that print alike. Neither a plugin's options nor a Series are
    # printed in full, but the name of an input is. So the first bears a mark for the call.
    has_series = any("Series" in str(column) for column in columns.values())
    mark = "#" + (uuid.uuid4().hex if has_series else hashlib.sha256(request).hexdigest())[:16]
    first, *others = columns.values()
    arguments = [first.name.suffix(mark), *others]
    if packs:
        arguments = [_packed(arguments[0], others)]
    call = register_plugin_function(
        plugin_path=_PLUGIN,
        function_name="call",
        args=[column.implode() for column in arguments] if form == "batched" else arguments,
        kwargs={"o": request},
        is_elementwise=rowwise,
        returns_scalar=not rowwise and not rolls,
        changes_length=not rowwise and "at" in columns,
    )
    if form == "batched" and rolls:
        call = call.explode(empty_as_null=False)
    elif form == "batched" and _MISHANDLES_SCALARS and not any(map(_reads_rows, columns.values())):
        call = call.first()
    return call.name.replace(mark, "", literal=True)
