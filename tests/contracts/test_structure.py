"""What keeps the project in shape: its layers, its table of functions and its public surface."""

import importlib
import inspect
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

import polars_pystats
import pystats as ps
import reference
import surface

ROOT = Path(__file__).parents[2]
SOURCES = sorted((ROOT / "libkernels/src").rglob("*.[ch]"))

BASE = {"core", "simd", "order", "driver"}
MAY_INCLUDE = {
    "core": set(),
    "simd": {"core"},
    "order": {"core", "simd"},
    "driver": BASE,
    "moments": BASE,
    "robust": BASE | {"moments"},
    "survival": BASE,
    "subsample": BASE | {"moments"},
    "arrow": BASE | {"moments", "robust", "survival", "subsample"},
}


def layer_of(path):
    """The folder under src, or for a statistic the family's."""
    return re.search(r"libkernels/src/(?:stats/)?(\w+)", path.as_posix())[1]


def test_dependencies_point_one_way():
    for path in SOURCES:
        layer = layer_of(path)
        included = set(re.findall(r'#include "(?:stats/)?(\w+)/', path.read_text()))
        assert included - {layer} <= MAY_INCLUDE[layer], path


def test_only_the_vector_layer_has_intrinsics_and_only_core_allocates():
    for path in SOURCES:
        text, layer = path.read_text(), layer_of(path)
        assert layer == "simd" or not re.search(r"\b_mm\d*_|\bv\w+q_[fsu]\d\d\(", text), path
        assert layer == "core" or not re.search(r"\b(malloc|calloc|realloc|free)\(", text), path
        assert not re.search(r"\b(abort|assert|exit|printf|fprintf|puts)\(", text), path


def test_frontends_see_only_the_public_headers():
    for path in [*ROOT.glob("polars_plugin/*.[ch]"), *ROOT.glob("pystats/binding/*.[ch]")]:
        assert not re.search(r'#include "\w+/', path.read_text()), path


def test_the_reference_shares_no_code_with_the_product():
    for path in (ROOT / "tests/reference").glob("*.py"):
        assert not re.search(r"(import|from) (polars_)?pystats", path.read_text()), path


def test_importing_needs_only_numpy_and_cffi():
    script = "import sys; old = set(sys.modules); import pystats; print(*set(sys.modules) - old)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    outside = {name.split(".")[0] for name in loaded} - set(sys.stdlib_module_names)
    assert {name for name in outside if "cython" not in name} == {
        "numpy",
        "_cffi_backend",
        "pystats",
    }


# In Python these are the methods of Moments.
STATES = {"moments_state", "merge_states", "state_summary"}


@pytest.mark.parametrize("name", sorted(set(surface.function_names()) - STATES))
def test_every_row_of_the_table_has_frontends_and_a_reference(name):
    modules = [
        importlib.import_module(f"reference.{m.name}")
        for m in pkgutil.iter_modules(reference.__path__)
    ]
    assert any(hasattr(m, name) or hasattr(m, name.removeprefix("rolling_")) for m in modules)
    assert callable(getattr(pl.col("x").stats, name))
    assert hasattr(surface.lib, f"lk_{name}")
    ours, theirs = (inspect.signature(getattr(m, name)).parameters for m in (ps, polars_pystats))
    assert [key for key in ours if key in theirs] == [key for key in theirs if key in ours]
    assert all(ours[key].default == theirs[key].default for key in ours.keys() & theirs.keys())
    assert ours.keys() - theirs.keys() <= {"axis", "progress"}


def test_nothing_released_has_changed():
    assert list(surface.broken_promises()) == []


@pytest.mark.parametrize(
    ("new", "serves"),
    [
        ("f(x, q=1, r=2, *, more=3, axis=0)", True),
        ("f(x, q=1, axis=0)", True),
        ("f(x, r=2, q=1, *, axis=0)", False),
        ("f(x, q=2, *, axis=0)", False),
        ("f(x, q=1, *, axis)", False),
        ("f(x, q=1, *, more, axis=0)", False),
        ("f(x, q=1)", False),
    ],
)
def test_a_signature_may_only_gain_optional_parameters(new, serves):
    assert surface.serves(new, "f(x, q=1, *, axis=0)") == serves


def test_every_addition_is_recorded():
    assert sorted(surface.lines() - surface.recorded()) == [], "run python tests/surface.py"
