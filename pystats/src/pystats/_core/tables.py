"""A result as a table: its flat columns, and those as a data frame or as HTML."""

from __future__ import annotations

import html
import importlib
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Columns: TypeAlias = dict[str, NDArray[Any]]

_MOST_SHOWN = 20


def as_one_array(value: Any) -> Any:
    """Stack the variables of an xarray Dataset, and leave anything else as it is."""
    return value.to_dataarray() if hasattr(type(value), "to_dataarray") else value


def _array(value: Any) -> NDArray[Any]:
    if np.ma.isMaskedArray(value):
        return np.ma.filled(value.astype(float), np.nan)
    return np.asarray(
        value if np.ndim(value) else np.array(value, object if value is None else None)
    )


def positions(shape: Sequence[int], names: Sequence[str], labels: Sequence[Any] = ()) -> Columns:
    """Return where each cell of an array lies: on each axis its label, or else its number."""
    places = np.indices(tuple(shape)).reshape(len(shape), -1) if len(shape) else ()
    found = {}
    for axis, (name, place) in enumerate(zip(names, places, strict=True)):
        own = labels[axis] if axis < len(labels) else None
        found[name] = place if own is None else np.asarray(own)[place]
    return found


def columns_of(fields: Mapping[str, Any]) -> Columns:
    """Lay out fields with a row for each cell of their usual shape.

    A single value is repeated. Among arrays, a field with one more axis gives a column for each of
    its entries. Other fields, such as the replicates of one estimate, are left out.
    """
    fields = {name: as_one_array(value) for name, value in fields.items()}
    arrays = {n: _array(v) for n, v in fields.items() if not isinstance(v, dict | list | tuple)}
    counts = Counter(array.shape for name, array in arrays.items() if name != "level")
    shape = max(counts, key=lambda shape: (counts[shape], -len(shape)))
    model = next(fields[name] for name, array in arrays.items() if array.shape == shape)
    labels = getattr(model, "axes", ()) if shape else ()
    names = ["index"] if len(shape) == 1 else [f"axis_{axis}" for axis in range(len(shape))]
    if hasattr(type(model), "dims"):
        names, labels = list(model.dims), [model.indexes.get(dim) for dim in model.dims]
    columns = positions(shape, names, labels)
    for name, array in arrays.items():
        if array.shape in (shape, ()):
            columns[name] = np.broadcast_to(array, shape).ravel()
        elif shape and array.shape[:-1] == shape:
            entries = getattr(fields[name], "columns", range(array.shape[-1]))
            entries = entries if len(set(entries)) == len(entries) else range(len(entries))
            columns |= {f"{name}_{it}": array[..., i].ravel() for i, it in enumerate(entries)}
    return columns


def _library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(f"to_{name}() needs {name}; install it") from None


def as_pandas(columns: Columns) -> Any:
    """Return a pandas DataFrame."""
    return _library("pandas").DataFrame(columns)


def as_polars(columns: Columns) -> Any:
    """Return a Polars DataFrame. Labels that have no type there, such as intervals, become text."""
    polars = _library("polars")

    def series(name: str, values: NDArray[Any]) -> Any:
        if values.dtype != object:
            return polars.Series(name, values)
        items = values.tolist()
        kinds = {type(item) for item in items if item is not None}
        if len(kinds) == 1 and kinds.pop().__module__ in ("builtins", "datetime", "decimal"):
            return polars.Series(name, items, strict=False)
        return polars.Series(name, [it if it is None else str(it) for it in items], polars.String)

    return polars.DataFrame([series(name, values) for name, values in columns.items()])


def html_table(cells: Mapping[str, Sequence[str]], left: Collection[str] = ()) -> str:
    """Write a table of text. The columns in `left` are aligned that way, and the others right."""

    def row(tag: str, texts: Sequence[str]) -> str:
        sides = ("left" if name in left else "right" for name in cells)
        parts = (
            f'<{tag} style="text-align: {side}">{html.escape(text)}</{tag}>'
            for side, text in zip(sides, texts, strict=True)
        )
        return f"<tr>{''.join(parts)}</tr>"

    body = "".join(row("td", texts) for texts in zip(*cells.values(), strict=True))
    return f"<table><thead>{row('th', list(cells))}</thead><tbody>{body}</tbody></table>"


def html_page(title: str, tables: Sequence[str], notes: Sequence[str] = ()) -> str:
    """Put a title over tables of HTML, and notes under them."""
    heading, *details = map(html.escape, title.split("\n"))
    head = "<br>".join([f"<strong>{heading}</strong>", *details])
    tail = "".join(f"<p>{html.escape(note)}</p>" for note in notes)
    # These classes keep a notebook from reading a pair of dollars as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{head}</p>{"".join(tables)}{tail}</div>'


def as_html(title: str, columns: Columns) -> str:
    """Write columns as HTML: all of their rows, or the first and last few."""
    count = len(next(iter(columns.values())))

    def texts(values: NDArray[Any]) -> list[str]:
        return [f"{v:.6g}" if isinstance(v, float) else "" if v is None else str(v) for v in values]

    cut = count > _MOST_SHOWN
    cells = {
        name: [*texts(values[:5]), "...", *texts(values[-5:])] if cut else texts(values)
        for name, values in columns.items()
    }
    return html_page(title, [html_table(cells)], [f"{count} rows"] * cut)
