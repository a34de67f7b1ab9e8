"""Whole-sample and rolling moments equal their definitions, everywhere."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pystats as ps
from frontends import everywhere
from support import strategies
from support.moment_errors import check

KINDS = ["central", "raw", "standardized", "cumulant", "standardized_cumulant"]
SPREAD = {"ddof": st.sampled_from([0, 1, 1, 2.5]), "normalize_weights": st.booleans()}
SKEW = {"bias": st.booleans(), "normalize_weights": st.booleans()}
KURTOSIS = SKEW | {"fisher": st.booleans()}
OPTIONS = {
    "sum": {},
    "mean": {},
    "var": SPREAD,
    "std": SPREAD,
    "skew": SKEW,
    "kurtosis": KURTOSIS,
    "moment": SPREAD | {"order": st.integers(1, 9), "kind": st.sampled_from(KINDS)},
    "summary": SPREAD | KURTOSIS,
    "centered": {},
    "scaled": SPREAD,
    "zscore": SPREAD,
    "sharpe": SPREAD,
    "sharpe_se": SPREAD,
    "tstat": SPREAD,
    "approx_quantile": {"q": st.sampled_from([0.01, 0.5, 0.9]), "order": st.integers(2, 6)},
    "cov": SPREAD,
    "corr": {},
    "regression": SPREAD | {"ddof": st.sampled_from([0, 2, 2, 3.5])},
}
WHOLE = ["mean", "var", "std", "skew", "kurtosis", "moment", "summary", "cov", "corr"]
COMPARISONS = ("centered", "scaled", "zscore")

# The drawn data have spikes, for which this warning is right.
pytestmark = pytest.mark.filterwarnings("ignore:.*Cornish-Fisher")


def draw_arguments(data, name):
    n = data.draw(strategies.lengths)
    drawn = OPTIONS[name] | {
        "x": strategies.columns(n),
        "weights": strategies.weights(n),
        "nan_policy": st.sampled_from(["propagate", "omit"]),
    }
    if name in ("cov", "corr", "regression"):
        drawn["y"] = strategies.columns(n)
    arguments = data.draw(st.fixed_dictionaries(drawn))
    kinds = [None, "count"] if arguments.get("normalize_weights") else [None, "sampling"]
    return arguments | {"weight_kind": data.draw(st.sampled_from(kinds))}


@pytest.mark.parametrize("name", WHOLE)
@given(data=st.data())
def test_whole_sample_equals_its_definition(name, data):
    check(name, **draw_arguments(data, name))


@pytest.mark.parametrize("windows", ["rows", "times"])
@pytest.mark.parametrize("name", OPTIONS)
@given(data=st.data())
def test_each_window_equals_its_definition(name, windows, data):
    arguments = draw_arguments(data, name)
    n = len(arguments["x"])
    drawn = (
        strategies.row_windows(n)
        if windows == "rows"
        else strategies.time_windows(n, name not in COMPARISONS)
    )
    check(f"rolling_{name}", **arguments, **data.draw(drawn))


@pytest.mark.parametrize("kind", KINDS)
def test_every_order(kind):
    rng = np.random.default_rng(1)
    x, weights = (2 + rng.normal(size=90)).tolist(), rng.integers(0, 4, 90).tolist()
    for order in range(1, 33):
        check("moment", x=x, weights=weights, order=order, kind=kind)
    for order in (7, 19, 32):
        check("rolling_moment", x=x, weights=weights, window=70, order=order, kind=kind)


def test_several_orders_come_in_the_order_asked():
    for label, fields in everywhere("moment", x=[1, 2, 3, 6], order=[3, 2]):
        assert fields == {"moment_3": [4.5], "moment_2": [3.5]}, label


@pytest.mark.parametrize("scale", [1e-300, 1e-150, 1e-60, 1e60, 1e150, 1e300])
@pytest.mark.parametrize("name", ["mean", "std", "skew", "kurtosis", "zscore", "corr"])
def test_powers_may_leave_the_range_of_doubles(name, scale):
    x, y = (scale * np.random.default_rng(2).normal(size=(2, 50))).tolist()
    arguments = {"x": x, "y": y} if name == "corr" else {"x": x}
    check(f"rolling_{name}", window=20, **arguments)
    if name in WHOLE:
        check(name, **arguments)


@pytest.mark.parametrize("scale", [1e-300, 1e-40, 1e40, 1e280])
def test_weights_may_be_of_any_size(scale):
    rng = np.random.default_rng(3)
    arguments = {"x": rng.normal(size=90).tolist(), "weights": (scale * rng.random(90)).tolist()}
    for name in ("sum", "mean", "kurtosis"):
        check(f"rolling_{name}", window=70, min_samples=1, **arguments)
    check("var", normalize_weights=True, **arguments)


def test_the_largest_doubles_do_not_overflow_on_the_way():
    x = [1.7e308, 1.6e308, -1.7e308, 1.7e308, 1.0e308]
    for name in ("mean", "std", "skew"):
        check(name, x=x)
        check(f"rolling_{name}", x=x, window=4)


def test_weights_that_add_up_to_one_leave_no_degree_of_freedom(isa):
    for n in range(2, 200):
        assert np.isnan(ps.var(np.arange(n), weights=np.full(n, 1 / n)))


@given(data=st.data())
def test_whole_weights_equal_copies(data):
    x = np.array(data.draw(strategies.columns(12, nonfinite=False)), float)
    weights = data.draw(st.lists(st.integers(0, 4), min_size=12, max_size=12))
    for function in (ps.var, ps.kurtosis):
        copied = function(np.repeat(x, weights), nan_policy="omit")
        weighted = function(x, weights=weights, nan_policy="omit")
        np.testing.assert_allclose(
            weighted, copied, rtol=1e-12, atol=1e-10 * (function is ps.kurtosis)
        )


@pytest.mark.parametrize("name", OPTIONS)
@given(data=st.data())
def test_without_lookahead_no_result_depends_on_a_later_time(name, data):
    rng = np.random.default_rng(data.draw(strategies.seeds))
    n = data.draw(st.sampled_from([40, 700, 3000]))
    times = rng.integers(0, 3, n).cumsum() if data.draw(st.booleans()) else np.arange(n)
    options = data.draw(st.fixed_dictionaries(OPTIONS[name])) | {
        "window": data.draw(st.sampled_from([3, 12, 25, 100, 600, 1700, None])),
        "lookahead": data.draw(st.sampled_from([0, -1, -7])),
        "min_samples": 1,
        "by": None if times[-1] == n - 1 == times[1] * (n - 1) else times,
    }
    names = ["x", "y"] if name in ("cov", "corr", "regression") else ["x"]
    columns = {
        key: 5 + rng.standard_t(3, n) for key in names + ["weights"] * data.draw(st.booleans())
    }
    columns = {key: np.abs(values) for key, values in columns.items()}
    past = np.arange(n) if options["by"] is None else times
    past = past <= past[rng.integers(n)]
    changed = {key: np.where(past, values, 1e6 * rng.random(n)) for key, values in columns.items()}
    before, after = (
        getattr(ps, f"rolling_{name}")(**given, **options) for given in (columns, changed)
    )
    for field in before.to_dict() if hasattr(before, "to_dict") else [None]:
        pair = [getattr(result, field) if field else result for result in (before, after)]
        np.testing.assert_array_equal(pair[0][past], pair[1][past])


@given(seed=strategies.seeds, slope=st.sampled_from([-3.7, 0.1, 1e9]))
def test_a_correlation_never_leaves_its_range(seed, slope):
    x = np.random.default_rng(seed).normal(size=60)
    for name, window in [
        ("corr", {}),
        ("rolling_corr", {"window": 2}),
        ("rolling_corr", {"window": 33}),
    ]:
        for label, fields in everywhere(name, x=x.tolist(), y=(slope * x).tolist(), **window):
            assert all(1 - 1e-12 <= abs(r) <= 1 for r in fields[""] if r is not None), label


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("window", [10, 20, 40, 250])
def test_approximate_quantiles_of_normal_data_do_not_warn(window):
    x = np.random.default_rng(window).normal(size=50_000)
    for q in (0.001, 0.01, 0.05, 0.5, 0.99):
        for order in range(2, 7):
            ps.rolling_approx_quantile(x, window, q=q, order=order)


@pytest.mark.parametrize(("window", "q", "order"), [(20, 0.01, 5), (250, 0.5, 5), (250, 0.01, 3)])
def test_approximate_quantiles_warn_where_they_are_far_off(window, q, order):
    x = np.random.default_rng(0).lognormal(size=2000)
    with pytest.warns(ps.StatisticsWarning, match="use rolling_quantile"):
        found = ps.rolling_approx_quantile(x, window, q=q, order=order)
    errors = np.abs(found - ps.rolling_quantile(x, window, q=q)) / ps.rolling_std(x, window)
    assert np.nanmax(errors) > 1
