"""The sections of a docstring, in NumPy's style."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from ..model import Example, Examples, Extra, Function, Input, Option, Parameter
from . import wrapped

WIDTH = 92  # A method's docstring is indented by 8.

INTEGRAND_IN_PYTHON = "It takes an array of times, and gives a value for each."
INTEGRAND_IN_POLARS = """It takes an expression of the times as Float64, with durations in days. It
    may also be a column of the function's values at each row's time."""


def entry(head: str, text: str) -> str:
    """Return an item of a section."""
    return f"{head}\n{wrapped(text, WIDTH, '    ')}"


def described(parameter: Parameter, polars: bool) -> str:
    """Return a parameter's item."""
    doc = parameter.doc
    if isinstance(parameter, Input):
        kind, optional = "str, Expr or Series" if polars else "array_like", not parameter.required
        if parameter.kind == "matrix":
            kind = "str, Expr or a list of them" if polars else "array_like or table"
        if parameter.kind == "integrand":
            kind = "callable, str or Expr" if polars else "callable"
            doc += " " + (INTEGRAND_IN_POLARS if polars else INTEGRAND_IN_PYTHON)
    elif isinstance(parameter, Extra):
        kind, optional = parameter.described, parameter.default is None
    else:
        kind, optional = parameter.type.described, parameter.default is None
        kind += " or None" * parameter.nullable
    head = f"{parameter.name} : {kind}{', optional' * optional}"
    return entry(head if len(head) <= WIDTH else f"{parameter.name} : str", doc)


def list_option(function: Function) -> Option | None:
    """Return the option of which the function takes several values at once, if it has one."""
    return next((option for option in function.options if option.type.listed_as), None)


def python_returns(function: Function) -> str:
    """Return the item that says what a Python function gives."""
    if function.returns:
        return entry(function.returns.annotation.partition(" ")[0], function.returns.doc)
    if function.shape == "rolls":
        head, text = "array_like", "A float64 result for each row, or for each of `at`,"
    else:
        head, text = "float or array_like", "A result for each sample: a float for one, and else"
    text += " in the kind of container that came in. A missing result is NaN, or null in Arrow."
    if option := list_option(function):
        text += f""" With a sequence for `{option.name}`, the results are stacked on a new first
            axis, or labelled in pandas and Arrow."""
    return entry(head, text)


def polars_returns(function: Function) -> str:
    """Return the item that says what an expression gives."""
    members = {field.name.partition("/")[0]: None for field in function.fields}
    kind = f"A struct of {', '.join(f'`{name}`' for name in members)}"
    if len(members) == 1:
        kind = "A Binary value" if function.fields[0].type == "bytes" else "A Float64"
        kind = "An Array of shape (p, p)" if function.fields[0].rank == 2 else kind
    elif all(field.listed for field in function.fields):
        kind = kind.replace("A struct", "A list of structs")
    rows = "each row" if function.shape in ("rolls", "maps") else "the column, or for each group"
    text = f"{kind} for {rows}. A missing result is null."
    if arrays := [f"`{field.name}`" for field in function.fields if field.rank == 1]:
        text += f" {' and '.join(arrays)} are Arrays, with an item for each column of x."
    if option := list_option(function):
        text += f" A sequence for `{option.name}` gives a struct with a field for each value."
    if function.polars_rows:
        text += f" It is a list of such structs {function.polars_rows}."
    return entry("polars.Expr", text)


def call_in(example: Example, parameters: Iterable[Parameter], polars: bool) -> str:
    """Return an example's arguments. In Python the columns are variables, and in Polars names."""
    arguments, by_position = [], True
    for parameter in parameters:
        if parameter.name not in example.arguments:
            by_position = False
            continue
        value = repr(example.arguments[parameter.name]).replace("'", '"')
        if is_column(parameter):
            value = f'"{parameter.name}"' if polars else parameter.name
        arguments.append(value if by_position else f"{parameter.name}={value}")
    return ", ".join(arguments)


def is_column(parameter: Parameter) -> bool:
    """Tell whether a parameter takes data."""
    return isinstance(parameter, Input) and parameter.kind != "integrand"


def arguments_of(function: Function, example: Example, polars: bool) -> tuple[dict[str, str], str]:
    """Return the source of an example's columns, and that of its call's arguments."""
    given = [p for p in function.parameters if p.name in example.arguments]
    columns = {p.name: repr(example.arguments[p.name]) for p in given if is_column(p)}
    # A gap in the positional parameters, and the keywords, are passed by name.
    order = [*function.positional[polars:], Extra("*", "", "", None, ""), *function.keywords]
    return columns, call_in(example, order, polars)


def python_example(function: Function, example: Example) -> str:
    """Return an example as lines of a Python session."""
    columns, arguments = arguments_of(function, example, False)
    found = f"ps.{function.name}({arguments})" + f".{example.field}" * bool(example.field)
    if function.shape == "rolls":
        found += f".round({example.digits})" * bool(example.digits) + ".tolist()"
    elif example.digits:
        found = f"round({found}, {example.digits})"
    lines = [f">>> {name} = {values}" for name, values in columns.items()]
    return "\n".join([*lines, f">>> {found}", repr(example.gives).replace("None", "nan")])


def polars_example(function: Function, example: Example) -> str:
    """Return the same for Polars."""
    columns, arguments = arguments_of(function, example, True)
    members = [f'"{name}": {values}' for name, values in columns.items()]
    frame = f">>> frame = pl.DataFrame({{{', '.join(members)}}})"
    if len(frame) > WIDTH:
        rows = (f"...     {member}," for member in members)
        frame = "\n".join([">>> frame = pl.DataFrame({", *rows, "... })"])
    found = "frame.select(statistic).to_series()"
    found += f'.struct.field("{example.field}")' * bool(example.field)
    found += f".round({example.digits})" * bool(example.digits)
    found += ".to_list()" if function.shape == "rolls" else ".item()"
    statistic = f'pl.col("{function.inputs[0].name}").stats.{function.name}({arguments})'
    return f"{frame}\n>>> statistic = {statistic}\n>>> {found}\n{example.gives!r}"


def example_of(function: Function, polars: bool) -> str:
    """Return the text of the section of examples."""
    example = function.example
    if isinstance(example, Examples):
        return textwrap.dedent(example.polars if polars else example.python).strip()
    assert example is not None, f"{function.name} needs an example"
    return (polars_example if polars else python_example)(function, example)


def docstring(text: str, sections: dict[str, Iterable[str]]) -> str:
    """Return a docstring with its quotes, not yet indented. An empty section is left out."""
    bodies = {title: "\n".join(items) for title, items in sections.items()}
    parts = [f"{title}\n{'-' * len(title)}\n{body}" for title, body in bodies.items() if body]
    summary, _, rest = text.partition("\n")
    return '"""' + "\n\n".join(filter(None, [summary, wrapped(rest, WIDTH), *parts])) + '\n"""'
