"""Moving regressions and matrices equal their definitions, in every frontend and in streams."""

import itertools

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import pystats as ps
from frontends.common import as_array
from frontends.variables import everywhere, rows_of
from reference import variables as reference
from support import strategies

REGRESSIONS = ["rolling_ols", "ewm_ols"]
MATRICES = [f"{kind}_{of}_matrix" for kind in ("rolling", "ewm") for of in ("cov", "corr")]
# A case comes from a seed, which shrinking cannot simplify.
UNSHRUNK = settings(phases=[Phase.generate])


@st.composite
def cases(draw, name, streamed=False):
    rng = np.random.default_rng(draw(strategies.seeds))

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    n, rolls = pick(0, 1, 9, 17, 17, 33, 33, 40), name.startswith("rolling")
    intercept = pick(True, True, False)

    def column(level):
        values = (rng.normal(size=n) + pick(0, level)).tolist()
        marks = pick([], [], [None], [None, None, np.nan, np.inf] if rolls else [None])
        return strategies.sprinkle(rng, values, marks, 0.1 * bool(marks))

    p = pick(1, 2, 3, 4)
    case = {"x": [column(1e3 * intercept) for _ in range(p)], "weight_kind": pick(None, "sampling")}
    if name in REGRESSIONS:
        case |= {"y": column(1e3), "intercept": intercept}
    else:
        case |= {"pairwise": pick(True, False)}
    if "cov" in name:
        case |= {"ddof": pick(0, 1)} if rolls else {"bias": pick(True, False)}
    if pick(True, False):
        case["weights"] = strategies.sprinkle(
            rng, (rng.integers(0, 8, n) / 2).tolist(), [None], 0.1
        )
    times = rng.integers(0, n + 1, n)
    if rolls and not streamed:
        case |= draw(strategies.windows(n)) | {"nan_policy": pick("propagate", "omit")}
        if not {"by", "deltas"} & case.keys() and case["window"] is not None:
            case["window"] += p + 1
        return case
    if pick(True, False):
        case |= {"by": (np.sort(times) if streamed else times).tolist()}
        case |= {"ties": "ordered" if streamed else pick("shared", "ordered")}
        case |= {} if streamed else pick({}, {"at": rng.integers(-2, n + 3, 5).tolist()})
    case |= {"min_samples": pick(0, 1, 6)}
    if rolls:
        return case | {"window": pick(None, 7, 12), "nan_policy": pick("propagate", "omit")}
    case |= {"half_life": 7.5} if "by" in case else pick({"half_life": 5}, {"span": 15})
    return case | {"adjust": pick(True, False), "ignore_missing": pick(True, False)}


def assert_same(found, wanted, label):
    assert [[v is None for v in row] for row in found] == [
        [v is None for v in row] for row in wanted
    ], label
    both = (np.array(rows, float) for rows in (found, wanted))
    assert_allclose(*both, rtol=1e-9, atol=1e-10, err_msg=label)


@pytest.mark.parametrize("name", REGRESSIONS + MATRICES)
@UNSHRUNK
@given(data=st.data())
def test_each_result_equals_its_definition(name, data):
    case = data.draw(cases(name))
    with np.errstate(all="ignore"):
        wanted = getattr(reference, name)(**case)
    for label, found in everywhere(name, **case):
        assert_same(found, wanted, label)


@pytest.mark.parametrize("name", REGRESSIONS + MATRICES)
@UNSHRUNK
@given(data=st.data())
def test_groups_and_streams_equal_one_call_on_each_group(name, data):
    options = data.draw(cases(name, streamed=True))
    inputs = {key: as_array(options.pop(key)) for key in ("y", "weights", "by") if key in options}
    inputs["x"] = np.ma.column_stack([as_array(column) for column in options.pop("x")])
    function, n = getattr(ps, name), len(inputs["x"])
    rng = np.random.default_rng(data.draw(strategies.seeds))
    group, wanted = rng.choice(["a", "b", "c"][: rng.integers(1, 4)], n), [None] * n
    for rows in (np.flatnonzero(group == label) for label in set(group)):
        found = function(**{key: it[rows] for key, it in inputs.items()}, **options)
        for row, numbers in zip(rows, rows_of(found), strict=True):
            wanted[row] = numbers
    assert_same(rows_of(function(**inputs, **options, group=group)), wanted, "groups")

    stream, found = ps.Stream(function, **options), []
    for start, end in itertools.pairwise(sorted([0, *rng.integers(0, n + 1, 6), n])):
        part = {key: it[start:end] for key, it in (inputs | {"group": group}).items()}
        found += rows_of(stream.update(**part))
        stream = ps.Stream.from_bytes(stream.to_bytes()) if end % 2 else stream
    assert_same(found, wanted, "stream")


@pytest.mark.parametrize("name", REGRESSIONS + MATRICES)
def test_a_stream_goes_on_from_long_batches(name):
    rng, function = np.random.default_rng(0), getattr(ps, name)
    inputs = {"x": rng.normal(size=(5200, 2)), "weights": rng.integers(1, 4, 5200)}
    inputs |= {"y": rng.normal(size=5200)} if name in REGRESSIONS else {}
    options = {"window" if name.startswith("rolling") else "half_life": 30}
    stream, found = ps.Stream(function, **options), []
    for start, end in itertools.pairwise([0, 2500, 5100, 5101, 5102, 5200]):
        found += rows_of(stream.update(**{key: it[start:end] for key, it in inputs.items()}))
    assert_same(found, rows_of(function(**inputs, **options)), "stream")
