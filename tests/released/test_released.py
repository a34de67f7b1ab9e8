"""What was written against a release, or stored by one, still works. See record.py."""

import importlib
import pickle
import subprocess
from pathlib import Path

import pytest
from numpy.testing import assert_allclose, assert_equal

import pystats as ps
from released import record

FOLDER = Path(__file__).parent
RECORDS = {p.parent.name: pickle.loads(p.read_bytes()) for p in FOLDER.glob("*/record.pickle")}
OBJECTS = [(release, name) for release, kept in RECORDS.items() for name in kept["objects"]]


def assert_includes(found, promised, where):
    """A result may have gained fields."""
    if isinstance(promised, dict):
        for name, part in promised.items():
            assert_includes(found[name], part, (*where, name))
    elif where[-1] == "note" and promised == "NoneType":  # It may have found more to say.
        assert found in ("NoneType", "str"), where
    else:
        assert_equal(found, promised, err_msg=str(where))


def assert_close(found, promised):
    """A table computes its columns anew, and each instruction set rounds its own way."""
    for name, column in promised.items():
        if name == "group":
            assert found[name] == column
        else:
            assert_allclose(found[name], column, rtol=1e-14)


@pytest.mark.parametrize(("release", "name"), OBJECTS)
def test_a_pickle_opens_whole_and_can_be_stored_again(release, name):
    pickled, promised = RECORDS[release]["objects"][name]
    opened = pickle.loads(pickled)
    if isinstance(opened, ps.KaplanMeier):
        assert_close(record.contents(opened), promised)
        assert_allclose((opened + opened).events, 2 * opened.events)
    else:
        assert_includes(record.contents(opened), promised, (name,))
    assert "object at" not in repr(opened)
    assert pickle.loads(pickle.dumps(opened)) == opened


@pytest.mark.parametrize("release", RECORDS)
def test_stored_bytes_open(release):
    for kind, name in [(ps.Moments, "moments"), (ps.Comoments, "comoments")]:
        _, promised = RECORDS[release]["objects"][name]
        assert record.contents(kind.from_bytes(promised["bytes"])) == promised


@pytest.mark.parametrize("release", RECORDS)
def test_every_class_was_recorded(release):
    pickles = b"".join(pickled for pickled, _ in RECORDS[release]["objects"].values())
    classes = RECORDS[release]["classes"]
    assert len(classes) > 10
    assert [name for name in classes if name.encode() not in pickles] == []


@pytest.mark.parametrize("release", RECORDS)
def test_a_pickled_function_opens(release):
    for (module, name), pickled in RECORDS[release]["functions"].items():
        assert pickle.loads(pickled) is getattr(importlib.import_module(module), name)


@pytest.mark.parametrize("release", RECORDS)
def test_results_keep_their_types(release):
    for call, promised in RECORDS[release]["types"].items():
        assert_includes(record.result_type(*call), promised, call)


@pytest.mark.parametrize("release", RECORDS)
def test_a_program_compiled_against_the_headers_runs(release, tmp_path):
    library = ps.get_library_dir()
    linking = [f"-L{library}", f"-Wl,-rpath,{library}", "-lkernels", "-lm"]
    source = FOLDER / release / "program.c"
    subprocess.run(["cc", source, *linking, "-o", tmp_path / "program"], check=True)
    subprocess.run([tmp_path / "program"], check=True)
