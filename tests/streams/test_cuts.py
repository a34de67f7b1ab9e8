"""However rows are cut into batches and ticks, a stream gives the results of one call."""

import inspect
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from frontends.common import MISSING, as_array
from support import strategies
from support.calls import NAMES, OPTIONS

STREAMED = [n for n in NAMES if n.startswith(("rolling_", "ewm_")) or n == "hampel"]
STREAMED = [n for n in STREAMED if not n.endswith("_matrix")]  # tests/variables streams those.
pytestmark = pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")


def planes(result, rows):
    """The fields of a result, each with a column for every row."""
    parts = result.to_dict().values() if hasattr(result, "to_dict") else [result]
    return np.concatenate([np.ma.getdata(it).astype(float).reshape(-1, rows) for it in parts])


def replay(stream, inputs, cuts, resumes=False):
    found = []
    for start, end in itertools.pairwise(cuts):
        part = {name: values[start:end] for name, values in inputs.items()}
        if end - start == 1 and not any(map(np.ma.is_masked, part.values())):
            part = {name: values[0] for name, values in part.items()}
        found.append(planes(stream.update(**part), end - start))
        stream = ps.Stream.from_bytes(stream.to_bytes()) if resumes else stream
    return np.concatenate(found, axis=1)


def in_one_call(function, inputs, options):
    inputs = dict(inputs)
    groups = inputs.pop("group", np.zeros(len(inputs["x"])))
    if "ties" in inspect.signature(function).parameters:
        options = options | {"ties": "ordered"}
    rows = [np.flatnonzero(groups == label) for label in np.unique(groups)]
    each = [function(**{n: v[own] for n, v in inputs.items()}, **options) for own in rows]
    joined = np.concatenate(list(map(planes, each, map(len, rows))), axis=1)
    return joined[:, np.argsort(np.concatenate(rows))]


@st.composite
def cases(draw, name):
    parameters = inspect.signature(getattr(ps, name)).parameters
    rng = np.random.default_rng(draw(strategies.seeds))
    n = draw(st.sampled_from([1, 9, 60, 200]))

    def column():
        marks = draw(st.sampled_from([[], [], [None], [None, None, np.nan, np.inf]]))
        return as_array(strategies.sprinkle(rng, rng.normal(size=n), marks, 0.02 * len(marks)))

    inputs = {key: column() for key in ("x", "y") if key in parameters}
    if "weights" in parameters and draw(st.booleans()):
        inputs["weights"] = rng.integers(1, 4, n).astype(float)
    if draw(st.booleans()):
        inputs["group"] = rng.choice(["a", "b", "c"], n)
    options = {key: OPTIONS[key] for key in ("order", "q") if key in parameters}
    options["nan_policy"] = draw(st.sampled_from(["propagate", "omit"]))
    kind = draw(st.sampled_from(["rows", "rows", "i8", "f8", "M8[s]"]))
    if kind != "rows":
        inputs["by"] = rng.choice([0, 1, 1, 2, 9], n).cumsum().astype(kind)

    def span(length):
        return f"{length}s" if kind == "M8[s]" else length

    if name.startswith("ewm_"):
        options["adjust"] = name == "ewm_sum" or draw(st.booleans())
        options["ignore_missing"] = draw(st.booleans())
        options["min_samples"] = 6
        return inputs, options | {"half_life": span(draw(st.integers(4, 20)))}
    length = draw(st.sampled_from([None, 1, 8, 40]))
    options |= {
        "window": length and span(length),
        "center": False,
        "min_samples": min(length or 6, 6),
    }
    options["closed"] = draw(st.sampled_from(["right", "right", "left", "both", "none"]))
    return inputs, options | {"lookahead": span(draw(st.sampled_from([0, 0, -1, -7])))}


@pytest.mark.parametrize("name", STREAMED)
@given(data=st.data())
def test_any_cuts_give_the_results_of_one_call(name, data):
    function, (inputs, options) = getattr(ps, name), data.draw(cases(name))
    n, rng = len(inputs["x"]), np.random.default_rng(data.draw(strategies.seeds))
    steps = rng.choice(data.draw(st.sampled_from([[1, 1, 1, 2, 30], [3, 90]])), n)
    cuts = np.unique(np.minimum([0, *steps.cumsum()], n))
    found = replay(ps.Stream(function, **options), inputs, cuts)
    wanted = in_one_call(function, inputs, options)
    assert_allclose(found, wanted, rtol=1e-8, atol=1e-9)
    assert_array_equal(*(it.view("i8") == MISSING.view("i8") for it in (found, wanted)))
    resumed = replay(ps.Stream(function, **options), inputs, cuts, resumes=True)
    assert_array_equal(resumed, found)


@pytest.mark.parametrize("name", ["rolling_var", "rolling_median", "rolling_max", "rolling_rank"])
@pytest.mark.parametrize("window", [100, 3000, None])
def test_long_batches(isa, name, window):
    inputs = {"x": np.random.default_rng(0).normal(size=60_000)}
    function, cuts = getattr(ps, name), [0, 5000, 5001, 5002, 5020, 50_000, 60_000]
    found = replay(ps.Stream(function, window), inputs, cuts)
    assert_allclose(found[0], function(inputs["x"], window), rtol=1e-12)


@pytest.mark.parametrize("name", [name for name in STREAMED if not name.startswith("ewm_")])
def test_a_long_batch_is_read_where_it_lies(name):
    function, rng = getattr(ps, name), np.random.default_rng(STREAMED.index(name))
    parameters = inspect.signature(function).parameters
    cuts = [0, 2100, 2101, 4300, 4310]
    inputs = {
        key: np.ma.masked_greater(rng.uniform(size=2 * cuts[-1]), 0.99)[::-2]
        for key in ("x", "y", "weights")
        if key in parameters
    }
    inputs |= {"weights": np.ceil(3 * inputs["weights"])} if "weights" in inputs else {}
    options = {key: OPTIONS[key] for key in ("order", "q") if key in parameters}
    options |= {"window": 12, "center": False, "min_samples": 8}
    options |= {"closed": rng.choice(["right", "left", "both"]), "lookahead": -rng.integers(3)}
    found = replay(ps.Stream(function, **options), inputs, cuts)
    assert_allclose(found, in_one_call(function, inputs, options), rtol=1e-8, atol=1e-9)


@pytest.mark.parametrize("name", ["sum", "summary", "zscore", "corr"])
@pytest.mark.parametrize("kind", [None, "count", "sampling"])
def test_expanding_batches_keep_their_digits(isa, name, kind):
    rng = np.random.default_rng(0)
    x, y = rng.normal(size=(2, 4000)) + 1e9
    x[2000:] += 1e6
    x[3000], y[3500] = 1e120, np.inf
    inputs = {"x": np.ma.masked_where(np.arange(4000) % 700 == 650, x)}
    inputs |= {"y": y} if name == "corr" else {}
    inputs |= {"weights": rng.uniform(1, 3, 4000)} if kind else {}
    function, options = getattr(ps, f"rolling_{name}"), {"window": None, "weight_kind": kind}
    found = replay(ps.Stream(function, **options), inputs, [*range(0, 1500, 100), 4000])
    assert_allclose(found, in_one_call(function, inputs, options), rtol=1e-11, atol=1e-13)


@pytest.mark.parametrize("window", [50, None])
def test_ticks_keep_their_digits_after_an_offset_and_a_spike(window):
    x = np.round(np.random.default_rng(0).normal(size=3000) * 1024) / 1024
    moved = x + 1e9
    moved[100] += 1e15 if window else 0
    stream = ps.Stream(ps.rolling_var, window)
    found = [stream.update(value) for value in moved]
    assert_allclose(found[150:], ps.rolling_var(x, window)[150:], rtol=1e-12)


def test_an_extreme_weight_is_remembered_between_batches():
    x, weights = np.arange(200.0) % 7, np.ones(200)
    weights[95] = 1e280
    found = replay(
        ps.Stream(ps.rolling_mean, 20), {"x": x * 1e40, "weights": weights}, [0, 100, 200]
    )
    assert_allclose(found[0], ps.rolling_mean(x * 1e40, 20, weights=weights), rtol=1e-12)
