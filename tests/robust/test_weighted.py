"""Weighted medians, quantiles, MADs and IQRs, whole and rolling, for both kinds of weights."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from frontends import FRONTENDS, Refused, everywhere, use_isa
from reference import procedures, windows
from support import strategies

pytestmark = pytest.mark.filterwarnings("ignore::pystats.StatisticsWarning")

NAMES = ["median", "quantile", "mad_scaled", "iqr_scaled"]
QUANTILES = [0, 0.1, 0.25, 0.5, 0.99, 1]
FEWER = settings(max_examples=settings().max_examples // 2)


@st.composite
def weightings(draw, n):
    rng, kind = np.random.default_rng(draw(strategies.seeds)), draw(st.booleans())
    choices = [rng.integers(0, 4, n), rng.integers(1, 40, n), np.ones(n)]
    choices += [rng.integers(0, 9, n) / 16, rng.lognormal(0, 20, n)] * kind
    weights = choices[draw(st.integers(0, len(choices) - 1))].astype(float).tolist()
    weights = strategies.sprinkle(rng, weights, [None], draw(st.sampled_from([0, 0.1])))
    return weights, "sampling" if kind else draw(st.sampled_from([None, "count"]))


def check(name, data, n, window):
    x, (weights, kind) = data.draw(strategies.columns(n)), data.draw(weightings(n))
    options = {"nan_policy": data.draw(st.sampled_from(["propagate", "omit"])), **window}
    q = data.draw(st.sampled_from(QUANTILES)) if name == "quantile" else 0.5
    wanted = []
    for _, rows, enough in windows.samples(x, weights=weights, **options):
        if not (rows and enough):
            wanted.append(None)
        elif name.endswith("scaled"):
            wanted.append(procedures.weighted_scale(name, *rows.values(), kind == "sampling"))
        else:
            wanted.append(procedures.weighted_quantile(*rows.values(), q, kind == "sampling"))
    options |= {"q": q} if name == "quantile" else {}
    values = np.array(x, float)
    atol = 4e-16 * np.abs(values[np.isfinite(values)]).max(initial=0)
    called = f"rolling_{name}" if window else name
    for label, fields in everywhere(called, x=x, weights=weights, weight_kind=kind, **options):
        assert [got is None for got in fields[""]] == [right is None for right in wanted], label
        assert_allclose(
            np.array(fields[""], float), np.array(wanted, float), 1e-15, atol, True, label
        )


@pytest.mark.parametrize("name", NAMES)
@given(data=st.data())
def test_whole_sample_equals_its_definition(name, data):
    check(name, data, data.draw(strategies.lengths | st.just(300)), {})


@pytest.mark.parametrize("name", NAMES[:2])
@FEWER
@given(data=st.data())
def test_each_window_equals_its_definition(name, data):
    n = data.draw(strategies.lengths | st.just(150))
    check(name, data, n, data.draw(strategies.windows(n)))


def estimates(x, **options):
    return [
        *ps.quantile(x, QUANTILES, **options),
        *(getattr(ps, n)(x, **options) for n in NAMES[2:]),
    ]


@pytest.mark.parametrize("pattern", strategies.PATTERNS)
def test_counts_are_copies_bit_for_bit(pattern):
    rng = np.random.default_rng(0)
    x = strategies.PATTERNS[pattern](rng, 20_000)
    rare = np.where(rng.random(len(x)) < 0.001, 5000, rng.random(len(x)) < 0.5)
    for isa in ps.available_isas():
        with use_isa(isa):
            for counts in (np.ones(len(x), int), rng.integers(0, 5, len(x)), rare):
                assert estimates(x, weights=counts) == estimates(np.repeat(x, counts))


@pytest.mark.parametrize("window", [1, 8, 500, None])
def test_counts_of_one_change_no_window(window):
    x = np.random.default_rng(0).normal(size=9000)
    found = ps.rolling_quantile(x, window, QUANTILES, weights=np.ones(len(x)))
    assert_array_equal(found, ps.rolling_quantile(x, window, QUANTILES))


@pytest.mark.parametrize("n", [10, 200_000])
@pytest.mark.parametrize("factor", [0.1, 1 / 3, 5e-324, 1e-200, 1e200])
def test_the_scale_of_sampling_weights_has_no_effect(n, factor):
    x, weights = np.random.default_rng(0).permutation(n), np.ones(n)
    options = {"weights": weights * factor, "weight_kind": "sampling"}
    assert estimates(x, **options) == estimates(x, weights=weights, weight_kind="sampling")
    assert ps.median(x, **options) == (n - 1) / 2
    assert ps.median(x[1:], weights=weights[1:] * factor, weight_kind="sampling") == np.median(
        x[1:]
    )
    assert_array_equal(ps.rolling_median(x, n // 5, **options), ps.rolling_median(x, n // 5))


def test_a_huge_weight_leaves_no_trace_in_later_windows():
    rng = np.random.default_rng(0)
    x, weights = rng.normal(size=300), rng.random(300)
    clean = ps.rolling_median(x, 20, weights=weights, weight_kind="sampling")
    weights[50] = 1e200
    found = ps.rolling_median(x, 20, weights=weights, weight_kind="sampling")
    assert_array_equal(found[50:], [*[x[50]] * 20, *clean[70:]])


def test_weights_that_grow_with_the_values_select_rightly():
    x = np.arange(20_000.0)
    weights = 1.02**x
    wanted = procedures.weighted_quantile(x, weights, 0.5, True)
    assert ps.median(x, weights=weights, weight_kind="sampling") == wanted


def test_counts_take_the_options_of_the_scales():
    x, counts = np.array([1, 2, 4, 9.0]), [2, 1, 3, 1]
    options = {"center": 3, "constant": 2, "finite_correction": True}
    assert ps.mad_scaled(x, weights=counts, **options) == ps.mad_scaled(x.repeat(counts), **options)
    with pytest.raises(ValueError, match="no factors for sampling weights"):
        ps.iqr_scaled(x, weights=counts, weight_kind="sampling", finite_correction=True)


def test_a_scale_that_one_weight_makes_zero_warns():
    with pytest.warns(ps.StatisticsWarning, match="a scale is 0"):
        assert ps.mad_scaled([1, 2, 3], weights=[1, 9, 1]) == 0


@pytest.mark.parametrize("frontend", FRONTENDS)
@pytest.mark.parametrize(("name", "options"), [("median", {}), ("rolling_median", {"window": 2})])
@pytest.mark.parametrize(
    ("weight", "text"), [(0.5, "0.5 at row 1.*weight_kind='sampling'"), (-1.0, "-1 at row 1")]
)
def test_bad_weights_are_refused(frontend, name, options, weight, text):
    with pytest.raises(Refused, match=text):
        FRONTENDS[frontend](name, {"x": [1.0, 2.0], "weights": [1.0, weight]}, options)


@pytest.mark.parametrize("name", ["qn", "rolling_mad_scaled", "hampel"])
def test_c_functions_without_weights_refuse_those_in_their_options(name):
    options = {} if name == "qn" else {"window": 2}
    with pytest.raises(Refused, match="takes no weights"):
        FRONTENDS["c"](name, {"x": [1.0, 2.0], "weights": [1.0, 2.0]}, options)
