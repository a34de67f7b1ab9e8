"""The terms in which a statistic is declared. Text is wrapped anew wherever it is written out."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

REQUIRED: Any = object()
"""The default of an option that has none."""


class Constant(NamedTuple):
    """A value of a C enum, and the word for it in Python and JSON if it has one."""

    name: str
    word: str | None = None
    doc: str = ""


@dataclass(frozen=True)
class Enum:
    """A public C enum, numbered from 0. Programs hold those numbers, so add only at the end."""

    name: str
    doc: str
    constants: tuple[Constant, ...]


@dataclass(frozen=True)
class Type:
    """The type of an option, in each language."""

    c: str
    reader: str  # The function of registry/readers.c that converts it from JSON.
    python: str  # The annotation.
    described: str  # The same in a docstring.
    unset: str = "0"  # The C value that stands for None.
    enum: Enum | None = None
    words: tuple[str, ...] = ()  # Those of the enum that may be chosen.
    listed_as: str | None = None  # For a number or a list: what starts the name of each result.


FLAG = Type("int32_t", "lk_read_flag", "bool", "bool", unset="-1")
INTEGER = Type("int64_t", "lk_read_integer", "int", "int", unset="-1")
REAL = Type("double", "lk_read_real", "float", "float", unset="NAN")


def choice(alias: str, enum: Enum, words: str = "") -> Type:
    """Make the type for some words of an enum, by default all. `alias` names it in Python."""
    chosen = tuple(words.split()) or tuple(c.word for c in enum.constants if c.word)
    described = "{" + ", ".join(f'"{word}"' for word in chosen) + "}"
    return Type("int32_t", "lk_read_choice", alias, described, enum=enum, words=chosen)


@dataclass(frozen=True)
class Option:
    """A setting that is the same for all rows.

    A kernel reads it from `lk_options`: in the struct that lists it, or else as a member by itself.
    """

    name: str
    type: Type
    default: Any
    doc: str
    member: str = ""  # Its name in C, if that differs.
    c_default: str = ""  # The default in its struct, where that must stand for several.
    c_doc: str = ""  # What C programs need to know besides.
    nullable: bool = False  # None is a value of its own, and not the default.
    identity: object = field(default_factory=object)  # Kept by `but`.

    def but(self, **changes: Any) -> Option:
        """Return the same option with another default, description or set of words."""
        return dataclasses.replace(self, **changes)


InputKind = Literal[
    "numbers", "times", "events", "mask", "labels", "names", "bytes", "integrand", "statistic",
    "curves", "sample", "matrix",
]  # fmt: skip


@dataclass(frozen=True)
class Input:
    """A column of data. plan.h says what each kind holds."""

    name: str
    kind: InputKind
    doc: str
    required: bool = False
    several: bool = False  # It may be several columns, each passed to C as "NAME/column".

    def but(self, **changes: Any) -> Input:
        """Return the same input, described otherwise or required."""
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class Extra:
    """A parameter that the frontends deal with themselves, such as `axis`."""

    name: str
    python: str
    described: str
    default: Any
    doc: str
    polars: str | None = None  # Its annotation in Polars, if it has one there.


Parameter = Input | Option | Extra


class Member(NamedTuple):
    """A member of a public struct that has no counterpart by name."""

    declaration: str
    doc: str


@dataclass(frozen=True)
class Struct:
    """A public struct of options. Programs hold its layout, so add only at the end."""

    name: str
    member: str  # Its name in `lk_options`.
    doc: str
    members: tuple[Option | Input | Member, ...]
    defaults: str = ""  # Initializers for `Member`s that do not start as 0.

    def holds(self, option: Option) -> bool:
        """Tell whether the option is one of the members."""
        return any(isinstance(m, Option) and m.identity is option.identity for m in self.members)


@dataclass(frozen=True)
class Field:
    """A part of a result. "a/b" is the member b of a nested struct a."""

    name: str
    type: Literal["number", "flag", "integer", "label", "text", "bytes"] = "number"
    listed: bool = False  # It has a list of values for each sample.
    only_with: str | None = None  # An input without which the result lacks it.
    only_if: str | None = None  # Likewise a C function of the options.
    rank: int = 0  # How many axes it has with an item for each column of a matrix.


def fields(names: str, **alike: Any) -> tuple[Field, ...]:
    """Declare several fields at once."""
    return tuple(Field(name, **alike) for name in names.split())


class Code(str):
    """An argument of an example that is written out as it stands, such as a lambda."""

    def __repr__(self) -> str:
        return str(self)


class Example:
    """A call and what it `gives`, with None for missing. The tests run it in Python and Polars.

    `field` picks one part of the result, which is rounded to `digits` if those are given.
    """

    def __init__(self, gives: Any, field: str = "", digits: int = 0, **arguments: Any) -> None:
        self.gives, self.field, self.digits, self.arguments = gives, field, digits, arguments


class Examples(NamedTuple):
    """Examples that are written out in full, where the frontends differ too much to share one."""

    python: str
    polars: str


class Kernel(NamedTuple):
    """The C functions that compute a statistic. driver/kernel.h has their types."""

    run: str
    check: str | None = None  # It refuses bad options before there are any data.
    header: str | None = None  # Where the constants for `Function.variant` are declared.
    per_isa: bool = False  # `run` is in a *_simd.c file, and is defined as LK_PER_ISA(run).
    shortcut: str | None = None  # It computes some calls on arrays where their data lie.


class Returns(NamedTuple):
    """What the Python function gives."""

    annotation: str
    doc: str
    build: str | None = None  # What makes it from the fields, unless the call path does.


@dataclass(frozen=True, kw_only=True)
class Function:
    """A statistic."""

    name: str
    doc: str  # A summary line, and perhaps paragraphs after it.
    # A result for each sample, for each window, or for each row; or, for "records", one for each
    # sample that holds more than numbers.
    shape: Literal["reduces", "rolls", "maps", "records"]
    positional: tuple[Parameter, ...]
    keywords: tuple[Parameter, ...] = ()
    unlisted: tuple[Input, ...] = ()  # Inputs by name that the frontends fill in themselves.
    passes_options_on: bool = False  # Those that it does not know go to its `statistic`.
    structs: tuple[Struct, ...]
    fields: tuple[Field, ...] = (Field(""),)
    kernel: Kernel
    variant: str = "0"  # Tells a kernel that serves several functions which one is meant.
    example: Example | Examples | None
    returns: Returns | None = None
    # What gets: "c", a typed entry point; "python" and "polars", a function. With none of them it
    # is not even listed, and serves only as the statistic of another function.
    frontends: tuple[str, ...] = ("c", "python", "polars")
    python_call: str | None = None  # What takes the arguments, in place of the usual call path.
    polars_call: str = "expression"
    polars_rows: str = ""  # When, or for what, a sample's result is a list of structs in Polars.

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """The parameters in the order of the signature."""
        return self.positional + self.keywords

    @property
    def inputs(self) -> list[Input]:
        """The inputs that C takes by name. The first leads: the others must match its rows."""
        return [p for p in self.parameters + self.unlisted if isinstance(p, Input)]

    @property
    def options(self) -> list[Option]:
        """The options that C takes by name."""
        return [p for p in self.parameters if isinstance(p, Option)]

    def struct_of(self, option: Option) -> Struct | None:
        """Return the public struct in which C programs set this option, if they do."""
        return next((struct for struct in self.structs if struct.holds(option)), None)


@dataclass(frozen=True)
class Family:
    """What is written to one C header and one Python module."""

    name: str
    doc: str
    types: tuple[Enum | Struct, ...] = ()
    functions: tuple[Function, ...] = ()
    imports: str = ""  # Of the Python names that the functions' declarations mention.
