"""The public headers, the options, the typed entry points and the table."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence

from ..model import FLAG, REQUIRED, Enum, Family, Function, Input, Member, Option, Struct
from ..shared import WINDOW_STRUCT
from ..units import fields_in_unit, options_in_unit
from . import NOTICE, wrapped

# A typed entry point takes one value where a plan takes a list.
ONE_OF = {"lk_integers": "int64_t", "lk_reals": "double"}


def comment(text: str, indent: int = 0) -> str:
    """Return a documentation comment."""
    lines = wrapped(text.replace("``", "`"), 93 - indent).splitlines()
    return "/** " + "\n * ".join(lines).replace(" * \n", " *\n") + " */"


def source(purpose: str, includes: Iterable[str], parts: Iterable[str], guard: str = "") -> str:
    """Return a file, which is a header if it has a `guard`."""
    body = "\n\n".join(["\n".join(f"#include {name}" for name in includes), *parts])
    if guard:
        body = f"#ifndef {guard}\n#define {guard}\n\n{body}\n\n#endif"
    return f"/* {purpose}\n * {NOTICE} */\n{body}\n"


def text(value: str | None) -> str:
    """Return a string literal."""
    return "NULL" if value is None else json.dumps(value)


def member_of(option: Option) -> str:
    """Return an option's name in C."""
    return option.member or option.name


def constant_for(option: Option, word: str) -> str:
    """Return the constant that a word stands for."""
    assert option.type.enum is not None
    return next(c.name for c in option.type.enum.constants if c.word == word)


def default_of(option: Option) -> str:
    """Return an option's default in its struct."""
    if option.c_default or option.default is None or option.default is REQUIRED:
        return option.c_default or option.type.unset
    if option.type.enum:
        return constant_for(option, option.default)
    return repr(int(option.default) if option.type == FLAG else option.default)


def enum_definition(enum: Enum) -> str:
    """Return a public enum."""
    constants = (
        (comment(c.doc, 4) + "\n" if c.doc else "") + f"{c.name} = {number},"
        for number, c in enumerate(enum.constants)
    )
    body = "\n".join(constants)
    return f"{comment(enum.doc)}\ntypedef enum {enum.name} {{\n{body}\n}} {enum.name};"


def as_member(part: Option | Input | Member) -> Member:
    """Return how a part of a public struct is declared and described."""
    if isinstance(part, Member):
        return part
    if isinstance(part, Input):
        return Member(f"const lk_column *{part.name}", f"{part.doc} May be NULL.")
    kind = f"An {part.type.enum.name}." if part.type.enum else ""
    default = "" if default_of(part) == "{0}" else f"Default: {default_of(part)}."
    return Member(f"{part.type.c} {member_of(part)}", f"{part.doc} {kind} {default} {part.c_doc}")


def struct_definition(struct: Struct) -> str:
    """Return a public struct, and the prototype of the function that fills it."""
    members = (f"{comment(m.doc, 4)}\n{m.declaration};" for m in map(as_member, struct.members))
    body = "\n".join(["size_t size;", *members])
    whole = f"{comment(struct.doc)}\ntypedef struct {struct.name} {{\n{body}\n}} {struct.name};"
    return whole if struct is WINDOW_STRUCT else f"{whole}\n\nLK_API {initializer(struct)};"


def initializer(struct: Struct) -> str:
    """Return the head of a struct's `_init` function. That of the window takes a length."""
    return f"void {struct.name}_init({struct.name} *options, size_t size)"


def adopter(struct: Struct) -> str:
    """Return the name of the function that lays a caller's struct over the defaults."""
    return f"lk_adopt_{struct.name.removeprefix('lk_')}"


def loose_options(function: Function) -> list[Option]:
    """Return the options that are in no public struct, and so are parameters in C."""
    return [option for option in function.options if function.struct_of(option) is None]


def column_parameters(function: Function) -> list[str]:
    """Return the inputs that are in no public struct."""
    held = {m.name for struct in function.structs for m in struct.members if isinstance(m, Input)}
    held |= {column.name for column in function.unlisted}
    return [column.name for column in function.inputs if column.name not in held]


def is_matrix(function: Function, name: str) -> bool:
    """Tell whether an input has several columns."""
    return any(column.name == name and column.kind == "matrix" for column in function.inputs)


def signature(function: Function) -> str:
    """Return the head of a typed entry point."""
    parameters = [
        f"const lk_{'matrix' if is_matrix(function, name) else 'column'} *{name}"
        for name in column_parameters(function)
    ]
    parameters += ["const lk_window *window"] * (WINDOW_STRUCT in function.structs)
    parameters += [f"{ONE_OF.get(o.type.c, o.type.c)} {o.name}" for o in loose_options(function)]
    parameters += [f"const {s.name} *options" for s in function.structs if s is not WINDOW_STRUCT]
    return f"lk_status lk_{function.name}({', '.join(parameters)}, double *out, lk_error *error)"


def prototype(function: Function) -> str:
    """Return a typed entry point's declaration, with the statistic's documentation."""
    notes = [function.doc]
    notes += [f"`{o.name}`: {o.doc.partition(' A sequence')[0]}" for o in loose_options(function)]
    own = [o for o in function.options if function.struct_of(o) not in (None, WINDOW_STRUCT)]
    names = map(member_of, own)
    notes += [f"Options: {', '.join(names)}."]
    if len(function.fields) > 1:
        notes[-1] += f" Fields of `out`: {', '.join(field.name for field in function.fields)}."
    return comment("\n\n".join(notes)) + f"\nLK_API {signature(function)};"


def public_header(family: Family) -> str:
    """Return what a family's own header includes."""
    parts = [
        enum_definition(kind) if isinstance(kind, Enum) else struct_definition(kind)
        for kind in family.types
    ]
    parts += [prototype(f) for f in family.functions if "c" in f.frontends]
    parts = ['#ifdef __cplusplus\nextern "C" {\n#endif', *parts, "#ifdef __cplusplus\n}\n#endif"]
    purpose = f"Part of {family.name}.h, which is the one to include."
    return source(purpose, [], parts, f"LIBKERNELS_GENERATED_{family.name.upper()}_H")


def adopter_head(struct: Struct) -> str:
    """Return the head of the function that `adopter` names."""
    name = struct.name
    return f"lk_status {adopter(struct)}(const {name} *given, {name} *out, lk_error *error)"


def options_header(structs: Sequence[Struct], functions: Sequence[Function]) -> str:
    """Return the struct from which every kernel reads its options."""
    loose = {f"{o.type.c} {member_of(o)};": None for f in functions for o in loose_options(f)}
    members = "\n".join([*(f"{struct.name} {struct.member};" for struct in structs), *loose])
    return source(
        "The options of all functions. Only those that a function declares are set.",
        ['"driver/option_types.h"', "<libkernels/libkernels.h>"],
        [
            f"typedef struct lk_options {{\n{members}\n}} lk_options;",
            "/* The defaults of the public structs. */\nextern const lk_options LK_DEFAULTS;",
            "/* Lay a caller's struct, which may be NULL or from an older release, over the "
            "defaults, and\n * refuse a choice that is not of its enum. */\n"
            + "\n".join(f"{adopter_head(struct)};" for struct in structs),
        ],
        "LK_DRIVER_GENERATED_OPTIONS_H",
    )


def choice_check(option: Option, value: str) -> str:
    """Return the statement that refuses a number that is not of the option's enum."""
    assert option.type.enum is not None
    name, last = option.type.enum.name, option.type.enum.constants[-1].name
    return f'LK_TRY(lk_check_choice("{option.name}", {value}, {last}, "{name}", error));'


def options_source(structs: Sequence[Struct]) -> str:
    """Return the defaults of the public structs, and the functions that use them."""
    defaults, parts = [], []
    for struct in structs:
        options = [m for m in struct.members if isinstance(m, Option)]
        values = [f".{member_of(option)} = {default_of(option)}" for option in options]
        values = [f".size = sizeof({struct.name})", *values, struct.defaults]
        defaults.append(f".{struct.member} = {{{', '.join(filter(None, values))}}},")
        own = f"LK_DEFAULTS.{struct.member}"
        if struct is not WINDOW_STRUCT:
            filling = f"lk_options_init(options, size, &{own}, sizeof {own});"
            parts.append(f"{initializer(struct)} {{ {filling} }}")
        body = [f"*out = {own};"]
        body += [f'LK_TRY(lk_options_adopt(out, sizeof *out, given, "{struct.name}", error));']
        body += [choice_check(o, f"out->{member_of(o)}") for o in options if o.type.enum]
        parts.append(f"{adopter_head(struct)} {{ {' '.join(body)} return LK_OK; }}")
    return source(
        "The defaults of the public structs of options.",
        ['"driver/generated/options.h"', '"core/options.h"'],
        [f"const lk_options LK_DEFAULTS = {{{' '.join(defaults)}}};", *parts],
    )


def kernels_header(functions: Sequence[Function]) -> str:
    """Return the prototypes of the functions that the declarations name."""
    lines = set()
    for f in functions:
        kind = "lk_builder" if f.shape == "records" else "lk_runner"
        run = f.kernel.run
        lines.add(f"LK_DECLARE_RUNNER_PER_ISA({run});" if f.kernel.per_isa else f"{kind} {run};")
        lines.update(f"lk_checker {name};" for name in [f.kernel.check] if name)
        lines.update(f"lk_shortcut {name};" for name in [f.kernel.shortcut] if name)
        lines.update(f"lk_condition {field.only_if};" for field in f.fields if field.only_if)
    return source(
        "The functions that compute and check the statistics.",
        ['"driver/kernel.h"'],
        ["\n".join(sorted(lines))],
        "LK_DRIVER_GENERATED_KERNELS_H",
    )


def entry_point(function: Function) -> str:
    """Return a typed entry point, which gathers its parameters for the kernel."""
    body = ["lk_options chosen;"]
    for struct in function.structs:
        if struct is WINDOW_STRUCT:
            body.append("LK_TRY(lk_window_adopt(window, &chosen.window, error));")
        else:
            body.append(f"LK_TRY({adopter(struct)}(options, &chosen.{struct.member}, error));")
    for option in loose_options(function):
        name, target = option.name, f"chosen.{member_of(option)}"
        body += [choice_check(option, name)] if option.type.enum else []
        listed = option.type.c in ONE_OF
        body += [f"{target}.count = 1; {target}.values[0] = {name};"] if listed else []
        body += [] if listed else [f"{target} = {name};"]
    body.append("lk_call call = {.outer = 1, .inner = 1, .out = out, .error = error};")
    body += [
        f"lk_call_set_matrix(&call, {name});"
        if is_matrix(function, name)
        else f"lk_call_set(&call, LK_{name.upper()}, {name});"
        for name in column_parameters(function)
    ]
    body.append(f"return {function.kernel.run}({function.variant}, &chosen, &call);")
    return f"{signature(function)} {{ {' '.join(body)} }}"


def input_rows(function: Function) -> Iterator[str]:
    """Yield the table's `lk_input`s. The driver knows those of numeric functions by their role."""
    for column in function.inputs:
        role = "" if function.shape == "records" else f", LK_{column.name.upper()}"
        kind, required = f"LK_INPUT_{column.kind.upper()}", int(column.required)
        several = ", 1" * column.several
        yield f'{{{{"{column.name}", {kind}, {required}{several}}}{role}}}'


def option_rows(function: Function, arrays: Arrays) -> Iterator[str]:
    """Yield the table's `lk_option`s."""
    for option in function.options:
        kind, struct = option.type, function.struct_of(option)
        default = None if option.default is REQUIRED else json.dumps(option.default)
        words = values = "NULL"
        if kind.words:
            words = arrays.name("char *const", [*map(text, kind.words), "NULL"], "WORDS")
            values = arrays.name("int32_t", [constant_for(option, w) for w in kind.words], "VALUES")
        info = ", ".join([text(option.name), text(kind.described), text(default), words])
        place = f"{struct.member}.{member_of(option)}" if struct else member_of(option)
        rest = [kind.reader, f"offsetof(lk_options, {place})", values, text(kind.listed_as)]
        yield f"{{{{{info}}}, {', '.join(rest)}, {int(option.nullable)}}}"


def field_rows(function: Function) -> Iterator[str]:
    """Yield the table's `lk_field`s."""
    for field in function.fields:
        info = f'"{field.name}", LK_FIELD_{field.type.upper()}, {int(field.listed)}'
        info += f", {field.rank}" * bool(field.rank)
        yield f"{{{{{info}}}, {text(field.only_with)}, {field.only_if or 'NULL'}}}"


class Arrays:
    """The table's arrays. Equal ones are defined once, under the name of the first."""

    def __init__(self) -> None:
        self.names: dict[tuple[str, ...], str] = {}
        self.definitions: list[str] = []
        self.owner = ""

    def name(self, kind: str, items: Iterable[str], label: str) -> str:
        """Return the name of an array with these items."""
        key = (kind, *items)
        if key not in self.names:
            name = f"{self.owner}_{label}"
            taken = sum(other.startswith(name) for other in self.names.values())
            self.names[key] = name = f"{name}_{taken + 1}" if taken else name
            self.definitions.append(f"static const {kind} {name}[] = {{{', '.join(key[1:])}}};")
        return self.names[key]


def table(functions: Sequence[Function], includes: list[str]) -> str:
    """Return the table. The functions that are not listed come last."""
    arrays, rows = Arrays(), []
    for f in sorted(functions, key=lambda f: not f.frontends):
        arrays.owner = f.name.upper()
        lists = [
            arrays.name("lk_input", [*input_rows(f), "{{0}}"], "INPUTS"),
            arrays.name("lk_option", [*option_rows(f, arrays), "{{0}}"], "OPTIONS"),
            arrays.name("lk_field", [*field_rows(f), "{{0}}"], "FIELDS"),
        ]
        row = [
            text(f.name),
            *lists,
            f"LK_FUNCTION_{f.shape.upper()}",
            f.variant,
            f.kernel.check or "NULL",
        ]
        row += [f".{'build' if f.shape == 'records' else 'run'} = {f.kernel.run}"]
        row += [f".shortcut = {name}" for name in [f.kernel.shortcut] if name]
        row += [".passes_options_on = true"] * f.passes_options_on
        if (in_unit := fields_in_unit(f)) is not None:
            row += [f'.fields_in_unit = "{in_unit}", .options_in_unit = "{options_in_unit(f)}"']
        rows.append(f"{{{', '.join(row)}}},")
    listed = sum(bool(f.frontends) for f in functions)
    return source(
        "The table of functions.",
        ['"registry/table.h"', '"registry/readers.h"', *includes],
        [
            *arrays.definitions,
            f"const lk_function LK_FUNCTIONS[] = {{{' '.join(rows)} {{0}}}};",
            f"const int LK_LISTED_FUNCTIONS = {listed};",
        ],
    )


def files(families: Sequence[Family]) -> dict[str, str]:
    """Return each C file's text, by its path."""
    functions = [function for family in families for function in family.functions]
    structs = [kind for family in families for kind in family.types if isinstance(kind, Struct)]
    headers = {"driver/generated/kernels.h", *(f.kernel.header for f in functions)}
    includes = sorted(f'"{name}"' for name in headers if name)
    entry_points = map(entry_point, (f for f in functions if "c" in f.frontends))
    return {
        **{
            f"libkernels/include/libkernels/generated/{family.name}.h": public_header(family)
            for family in families
        },
        "libkernels/src/driver/generated/options.h": options_header(structs, functions),
        "libkernels/src/driver/generated/options.c": options_source(structs),
        "libkernels/src/driver/generated/kernels.h": kernels_header(functions),
        "libkernels/src/registry/generated/table.c": table(functions, includes),
        "libkernels/src/registry/generated/entry_points.c": source(
            "The typed entry points.",
            ['"core/options.h"', '"driver/matrix/matrix.h"', '"driver/window.h"', *includes],
            entry_points,
        ),
    }
