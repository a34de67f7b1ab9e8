"""What the table tells a binding is what the Python functions have."""

import inspect
import itertools
import json

import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose

import polars_pystats
import pystats as ps
from pystats._core.library import lib, text
from support.calls import NAMES


def listed(describe, name):
    return list(itertools.takewhile(bool, (describe(name.encode(), i) for i in itertools.count())))


@pytest.mark.parametrize("name", NAMES)
def test_options_have_the_defaults_of_the_signature(name):
    parameters = inspect.signature(getattr(ps, name)).parameters
    assert text(listed(lib.lk_function_input, name)[0].name) == next(iter(parameters))
    for option in listed(lib.lk_function_option, name):
        if (parameter := parameters.get(text(option.name))) is not None:
            given = option.default_json
            assert (json.loads(text(given)) if given else parameter.empty) == parameter.default


@pytest.mark.parametrize("arms", [[1, 2], [1.5, 2.5], ["a", "b"], [False, True]], ids=str)
def test_python_and_polars_agree_on_the_reference_arm(arms):
    rng = np.random.default_rng(0)
    frame = pl.DataFrame({"time": rng.exponential(size=60), "event": 1, "arm": arms * 30})
    estimates = []
    for reference in arms:
        ours = ps.rmst_test(*frame, 1, reference=reference)
        query = polars_pystats.rmst_test(*frame.columns, 1, reference=reference)
        assert frame.select(query).item()["estimate"] == ours.estimate
        estimates.append(ours.estimate)
    assert_allclose(estimates[0], -estimates[1])
