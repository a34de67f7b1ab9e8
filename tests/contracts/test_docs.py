"""Every example in the docstrings, the README and the manual runs, and prints what it shows."""

import ast
import doctest
import inspect
import re
from pathlib import Path

import matplotlib
import numpy as np
import polars as pl
import pytest

import polars_pystats
import pystats as ps
import pystats.dask

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
matplotlib.use("agg")


def run(text, name, names):
    """Run a text's examples, which leave what they define in `names`."""
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    flags = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
    assert doctest.DocTestRunner(optionflags=flags).run(test, clear_globs=False).failed == 0
    names.update(test.globs)


def assert_is_whole(function):
    """The docstring is read from the source, where an editor finds it."""
    text = ast.get_docstring(ast.parse(inspect.getsource(function)).body[0])
    signature = inspect.signature(function)
    for name in signature.parameters:
        assert re.search(rf"^(\**\w+, )*\**{name}\b(,| :|$)", text, re.M), (function.__name__, name)
    assert signature.return_annotation == "None" or "Returns\n---" in text, function.__name__
    assert "Examples\n---" in text, function.__name__


@pytest.mark.parametrize("module", [ps, pystats.dask, polars_pystats], ids=lambda m: m.__name__)
def test_docstrings(module):
    for name in module.__all__:
        value = getattr(module, name)
        if inspect.isfunction(value):
            assert_is_whole(value)
        assert value.__doc__, name
        for part in [value, *(vars(value).values() if isinstance(value, type) else [])]:
            if ">>>" in (part.__doc__ or ""):
                run(part.__doc__, name, {"ps": ps, "np": np, "pl": pl})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_pages(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__docs__"}
    for kind, code in re.findall(r"^```(python|pycon)\n(.*?)^```", page.read_text(), re.M | re.S):
        if kind == "pycon":
            run(code, page.name, names)
        else:
            exec(compile(code, page.name, "exec"), names)
