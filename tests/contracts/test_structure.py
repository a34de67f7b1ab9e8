"""What keeps the project in shape: its layers, its table of functions and its public surface."""

import ast
import importlib
import importlib.util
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
FAMILIES = {f"stats/{folder.name}" for folder in (ROOT / "libkernels/src/stats").iterdir()}
MAY_INCLUDE = dict.fromkeys(FAMILIES, BASE) | {
    "core": set(),
    "simd": {"core"},
    "order": {"core", "simd"},
    "driver": BASE,
    "stats/robust": BASE | {"stats/moments"},
    "stats/subsample": BASE | {"stats/moments"},
    "registry": BASE | FAMILIES,
    "arrow": {"core", "driver", "registry"},
}
LAYER = r"((?:stats/)?\w+)/"


def layer_of(path):
    """The folder under src, or for a statistic the family's."""
    return re.search(f"libkernels/src/{LAYER}", path.as_posix())[1]


def test_dependencies_point_one_way():
    for path in SOURCES:
        layer = layer_of(path)
        included = set(re.findall(f'#include "{LAYER}', path.read_text()))
        assert included - {layer} <= MAY_INCLUDE[layer], path


# Each may import those before it.
PYTHON_LAYERS = ["_native", "_quick", "_moved", "_core", "_containers", "_groups", "_xarray"]
PYTHON_LAYERS += ["_call", "_plain", "_stats", "_api", "_stream", "_frontend", "dask"]


def imported_by(path, source):
    """Yield the full name of everything that a module imports."""
    package = ".".join(path.relative_to(source).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def python_imports(folder):
    """Yield each module of a distribution's source with each thing that it imports."""
    source = ROOT / folder
    for path in source.rglob("*.py"):
        module = ".".join(path.relative_to(source).with_suffix("").parts)
        yield from ((module, name) for name in imported_by(path, source))


def test_python_dependencies_point_one_way():
    for module, name in python_imports("pystats/src"):
        if name.startswith("pystats.") and module != "pystats.__init__":
            user, used = (PYTHON_LAYERS.index(it.split(".")[1]) for it in (module, name))
            assert used <= user, (module, name)


def test_only_the_door_knows_the_kinds_of_container():
    for module, name in python_imports("pystats/src"):
        if not module.startswith(("pystats._containers.", "pystats.dask.")):
            assert not re.match(r"pystats\._containers\.\w+\.", name), (module, name)


def test_the_polars_package_uses_one_interface():
    for module, name in python_imports("polars_plugin/src"):
        assert not re.match(r"pystats\._(?!frontend\b)", name), (module, name)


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
    assert ours.keys() - theirs.keys() <= {"axis", "dim", "group", "out", "progress"}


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
