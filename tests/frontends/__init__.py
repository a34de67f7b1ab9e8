"""One adapter for each frontend, so that a property is written once.

An adapter takes a function's name, its inputs and its options. An input is a list, in which None is
missing, or a datetime64 or timedelta64 array. It returns a list for each field of the result, with
None for missing; one plain number is the field "". A failure raises `Refused`.
"""

import contextlib

import pystats as ps
from pystats._core.library import invoke, lib

from . import c_abi, containers
from .common import Refused, split

FRONTENDS = {
    "numpy": containers.through_numpy,
    "pyarrow": containers.through_pyarrow,
    "polars": containers.through_polars,
    "c": c_abi.through_c,
}

__all__ = ["FRONTENDS", "Refused", "everywhere", "use_isa"]


@contextlib.contextmanager
def use_isa(name):
    before = ps.isa()
    invoke(lib.lk_set_isa, name.encode())
    try:
        yield
    finally:
        invoke(lib.lk_set_isa, before.encode())


def everywhere(name, **arguments):
    """Yield a label and the result, for each frontend on each instruction set."""
    inputs, options = split(arguments)
    for isa in ps.available_isas():
        for frontend, call in FRONTENDS.items():
            with use_isa(isa):
                result = call(name, inputs, options)
            yield f"{frontend} on {isa}", result
