"""The functions of `pystats` and `polars_pystats`, and the methods of `KaplanMeier`."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence

from .. import survival
from ..model import REQUIRED, Extra, Family, Function, Input, Option, Parameter
from ..shared import COUNT
from . import NOTICE
from .docstrings import (
    described,
    docstring,
    entry,
    example_of,
    is_column,
    polars_returns,
    python_returns,
)

STANDARD_IMPORTS = """
from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias, cast
"""
PASSED_ON = entry("**statistic_options", "Further keywords go to the statistic.")
# The methods of a table default to its own setting of these.
OF_TABLE = ("level", "transform")


def annotation(parameter: Parameter, polars: bool) -> str:
    """Return a parameter's annotation, with its default."""
    if isinstance(parameter, Input):
        if parameter.kind == "integrand":
            return "Integrand | IntoColumn" if polars else "Integrand"
        if parameter.several and polars:
            return "IntoColumn | Sequence[IntoColumn] | None" + " = None" * (not parameter.required)
        if parameter.kind == "matrix" and polars:
            return "IntoColumn | Sequence[IntoColumn]"
        if parameter.required:
            return "IntoColumn" if polars else "Data"
        return "IntoColumn | None = None" if polars else "Data = None"
    if isinstance(parameter, Extra):
        kind = str(parameter.polars) if polars else parameter.python
    else:
        optional = parameter.nullable or parameter.default is None or parameter.type is COUNT
        optional &= parameter.type.python != "Any"
        kind = parameter.type.python + " | None" * optional
    return kind if parameter.default is REQUIRED else f"{kind} = {parameter.default!r}"


def definition(
    name: str, positional: Iterable[str], keywords: Sequence[str], returns: str, *body: str
) -> str:
    """Return a `def`."""
    parameters = [*positional, *["*"] * any(k[0] != "*" for k in keywords), *keywords]
    lines = textwrap.indent("\n".join(body), "    ")
    return f"def {name}({', '.join(parameters)}) -> {returns}:\n{lines}\n"


def python_body(function: Function) -> tuple[str, str]:
    """Return a Python function's return type, and the call that it makes."""
    returns = function.returns
    path = function.python_call or "call"
    build = f", {returns.build}" if returns and returns.build else ""
    call = f'{path}("{function.name}", locals(){build})'
    needed = [p.name for p in function.parameters if isinstance(p, Input) and p.required]
    if returns is None and path == "call" and needed == ["x"]:
        call = f"serve({function.name}, {', '.join(p.name for p in function.parameters)})"
    if returns is None:
        return "Values", f"return {call}"
    if "Values" in returns.annotation:  # To a type checker, that is Any.
        return returns.annotation, f"return {call}"
    return returns.annotation, f"return cast({returns.annotation}, {call})"


def function_definition(function: Function, polars: bool) -> str:
    """Return the function of one frontend."""

    def offered(parameters: Iterable[Parameter]) -> list[Parameter]:
        return [p for p in parameters if not (polars and isinstance(p, Extra) and not p.polars)]

    positional, keywords = (
        [f"{p.name}: {annotation(p, polars)}" for p in offered(part)]
        for part in (function.positional, function.keywords)
    )
    items = [described(p, polars) for p in offered(function.parameters)]
    if function.passes_options_on:
        keywords.append("**statistic_options: Any")
        items.append(PASSED_ON)
    sections: dict[str, Iterable[str]] = {
        "Parameters": items,
        "Returns": [(polars_returns if polars else python_returns)(function)],
        "Examples": [example_of(function, polars)],
    }
    returns, call = python_body(function)
    if polars:
        returns, call = "pl.Expr", f'return {function.polars_call}("{function.name}", locals())'
    doc = docstring(function.doc, sections)
    return definition(function.name, positional, keywords, returns, doc, call)


def method_definition(function: Function) -> str:
    """Return a survival function as a method of the table, which stands for its rows."""

    def kept(parameters: Iterable[Parameter]) -> list[Parameter]:
        of_rows = [p for p in parameters if isinstance(p, Option) and survival.FIT_OPTIONS.holds(p)]
        return [p for p in parameters if not (is_column(p) or isinstance(p, Extra) or p in of_rows)]

    def declared(p: Parameter) -> str:
        kind = annotation(p, False)
        if p.name in OF_TABLE:
            kind = f'Literal["table"] | {kind.partition(" = ")[0]} = "table"'
        return f"{p.name}: {kind}"

    positional, keywords = kept(function.positional), kept(function.keywords)
    items = [
        described(p, False) + "\n    The default is that of the table." * (p.name in OF_TABLE)
        for p in positional + keywords
    ]
    sections: dict[str, Iterable[str]] = {
        "Parameters": items,
        "Returns": [python_returns(function)],
    }
    doc = docstring(f"Compute `pystats.{function.name}` from the table.", sections)
    returns, call = python_body(function)
    call = call.replace("analyse(", "self._analyse(")
    first = ["self", *map(declared, positional)]
    return definition(function.name, first, [*map(declared, keywords)], returns, doc, call)


def module(purpose: str, *parts: str) -> str:
    """Return a module. The formatter drops the imports that it does not use."""
    return "\n".join([f'"""{purpose}\n\n{NOTICE}\n"""', *parts]) + "\n"


def files(families: Sequence[Family]) -> dict[str, str]:
    """Return each Python file's text, by its path."""
    options = [o for family in families for f in family.functions for o in f.options]
    choices = {o.type.python: o.type.words for o in options if o.type.words}
    names = ", ".join(choices)
    aliases = [f"{name}: TypeAlias = Literal{list(words)}" for name, words in choices.items()]
    methods = map(method_definition, survival.METHODS_OF_TABLE)
    made = {
        "pystats/src/pystats/_core/generated/__init__.py": module("Generated types."),
        "pystats/src/pystats/_core/generated/choices.py": module(
            "The words that each option of choice takes.",
            STANDARD_IMPORTS,
            f"__all__ = {[*choices]}",
            *aliases,
        ),
        "pystats/src/pystats/_stats/survival/generated/__init__.py": module("Generated methods."),
        "pystats/src/pystats/_stats/survival/generated/methods.py": module(
            "The survival functions as methods of a table.",
            STANDARD_IMPORTS,
            f"from ...._core.generated.choices import {names}",
            "from ...._core.types import Integrand, Span, Values",
            textwrap.dedent(survival.FAMILY.imports).replace(".._stats.survival.", ".."),
            "class TableMethods:",
            '    """The base of `KaplanMeier`, which supplies `_analyse`."""\n',
            "    def _analyse(self, name: str, arguments: dict[str, Any]) -> Any:",
            "        raise NotImplementedError\n",
            *(textwrap.indent(method, "    ") for method in methods),
        ),
    }
    packages = {"python": "pystats/src/pystats", "polars": "polars_plugin/src/polars_pystats"}
    for frontend, package in packages.items():
        exports: dict[str, list[str]] = {}
        for family in families:
            functions = [f for f in family.functions if frontend in f.frontends]
            if not functions:
                continue
            exports[family.name] = [f.name for f in functions]
            imports = [
                "from .._call import call",
                "from .._plain import serve",
                f"from .._core.generated.choices import {names}",
                "from .._core.types import Data, FloatType, Integrand, Span, Values",
                textwrap.dedent(family.imports),
            ]
            if frontend == "polars":
                calls = ", ".join(sorted({f.polars_call for f in functions}))
                imports = [
                    "import polars as pl",
                    f"from pystats._frontend import FloatType, Integrand, Span, {names}",
                    f"from .._expressions import IntoColumn, {calls}",
                ]
            definitions = (function_definition(f, frontend == "polars") for f in functions)
            made[f"{package}/_api/{family.name}.py"] = module(
                family.doc, STANDARD_IMPORTS, *imports, *definitions
            )
        made[f"{package}/_api/__init__.py"] = module(
            "The public functions.",
            *(f"from .{name} import {', '.join(own)}" for name, own in exports.items()),
            f"__all__ = {[name for own in exports.values() for name in own]}",
        )
    return made
