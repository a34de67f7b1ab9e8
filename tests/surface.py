"""The public surface as lines of text. Run this file to record additions in surface.txt.

A recorded line is a promise to programs that exist, so this never takes one out. When a signature
gains an optional parameter, its old line stays, and every call that it allowed must still bind.
"""

import ast
import dataclasses
import inspect
import re
from pathlib import Path

import polars_pystats
import pystats
import pystats.dask
from pystats._core.library import ffi, lib
from support.calls import function_names

RECORD = Path(__file__).with_name("surface.txt")
# Only the library allocates these, so they may gain fields, as those that carry their size may.
MADE_BY_LIBRARY = {"lk_arrow_column", "lk_curves", "lk_subsample_result"}
MADE_BY_LIBRARY |= {"lk_input_info", "lk_option_info", "lk_field_info"}
MADE_BY_LIBRARY |= {"lk_plan_result", "lk_result_field"}

# Released defaults that gave wrong results: {(function, parameter): the default now}.
CORRECTED_DEFAULTS = {
    ("location_interval", "interval"): "'auto'",
    ("scale_interval", "interval"): "'auto'",
    ("rmst_test", "method"): "'auto'",
    ("add", "nan_policy"): "None",  # That of the state, which it used to forget.
    ("remove", "nan_policy"): "None",
    ("replace", "nan_policy"): "None",
}


def c_lines():
    for name in dir(lib):
        if name.startswith("lk_"):
            yield f"c {name}: {ffi.typeof(getattr(lib, name)).cname}"
        elif name.startswith("LK_"):
            yield f"c {name} = {getattr(lib, name)}"
    headers = "".join(path.read_text() for path in Path(pystats.get_include()).rglob("*.h"))
    for name in re.findall(r"struct (lk_\w+) \{", headers):
        fields = ffi.typeof(name).fields
        yield from (f"c {name}.{field}: {it.type.cname} at {it.offset}" for field, it in fields)
        if fields[0][0] != "size" and name not in MADE_BY_LIBRARY:
            yield f"c sizeof({name}) = {ffi.sizeof(name)}"
    yield from (f"table {name}" for name in function_names())


def signature(name, function):
    parameters = inspect.signature(function).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    return f"{name}{inspect.Signature(bare)}"


def python_lines(module):
    for name in module.__all__:
        value, path = getattr(module, name), f"{module.__name__}.{name}"
        if not inspect.isclass(value):
            yield signature(path, value)
            continue
        if issubclass(value, Warning):
            yield path
            continue
        if dataclasses.is_dataclass(value):
            fields = [field.name for field in dataclasses.fields(value)]
            yield from (f"{path}.{field}" for field in fields if field[0] != "_")
        else:
            yield signature(path, value)
        for member, found in inspect.getmembers(value):
            if member[0] != "_" or member in ("__add__", "__sub__", "__len__", "__getitem__"):
                label = f"{path}.{member}"
                yield signature(label, found) if callable(found) else label


def lines():
    modules = (pystats, pystats.dask, polars_pystats)
    return {*c_lines(), *(line for module in modules for line in python_lines(module))}


def recorded():
    return set(RECORD.read_text().splitlines())


def parameters_of(line):
    """The positional parameters of a recorded signature, the others, and the defaults' source."""
    given = ast.parse(f"def f{line[line.index('(') :]}: pass").body[0].args
    positional = [p.arg for p in given.posonlyargs + given.args]
    others = [p.arg for p in given.kwonlyargs]
    defaults = [*zip(reversed(positional), reversed(given.defaults), strict=False)]
    defaults += [(p, d) for p, d in zip(others, given.kw_defaults, strict=True) if d is not None]
    others += [mark for mark, p in [("*", given.vararg), ("**", given.kwarg)] if p]
    return positional, others, {name: ast.unparse(default) for name, default in defaults}


def serves(new, old):
    """Whether every call that the signature `old` allowed means the same under `new`."""
    function = old.partition("(")[0].rpartition(".")[2]
    old_positional, old_others, old_defaults = parameters_of(old)
    positional, others, defaults = parameters_of(new)
    added = {*positional, *others} - {*old_positional, *old_others, "*", "**"}
    return (
        positional[: len(old_positional)] == old_positional
        and set(old_others) <= {*positional, *others}
        and added <= defaults.keys()
        and all(
            defaults.get(name) in (default, CORRECTED_DEFAULTS.get((function, name), default))
            for name, default in old_defaults.items()
        )
    )


def broken_promises():
    now = lines()
    signatures = {line.partition("(")[0]: line for line in now if not line.startswith("c ")}
    for line in sorted(recorded() - now):
        name, is_signature, _ = line.partition("(")
        if not (is_signature and name in signatures and serves(signatures[name], line)):
            yield line


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(lines() | recorded())))
