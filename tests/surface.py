"""The public surface as lines of text. Run this file to record additions in surface.txt.

A recorded line is a promise to programs that exist, so this never takes one out. When a signature
gains an optional parameter, delete its old line by hand.
"""

import dataclasses
import inspect
import re
from pathlib import Path

import polars_pystats
import pystats
import pystats.dask
from calls import function_names
from pystats._library import ffi, lib

RECORD = Path(__file__).with_name("surface.txt")
# Only the library allocates these, so they may gain fields, as those that carry their size may.
MADE_BY_LIBRARY = {"lk_arrow_column", "lk_curves", "lk_subsample_result"}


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


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in sorted(lines() | recorded())))
