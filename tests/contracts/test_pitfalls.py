"""Natural calls that could give a plausible wrong number give the right one, or are refused."""

import pickle
import warnings

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal

import polars_pystats
import pystats as ps


@pytest.mark.parametrize(
    "dtype", [pl.Int16, pl.UInt32, pl.Float32, pl.Duration("ms"), pl.Duration("ns")]
)
def test_a_polars_integrand_gets_floats_and_days(dtype):
    days = pl.Series([100, 300, 400])
    frame = pl.select(t=(pl.duration(days=days) if dtype.is_temporal() else days).cast(dtype), e=1)
    wanted = pytest.approx((-(100**3) + 100**3 + 200**3) / 3)
    for rows, stats in [
        (frame, pl.col("t").stats),
        (frame.select(pl.all().implode()), pl.col("t").stats.per_list),
    ]:
        assert (
            rows.select(stats.km_integral("e", lambda t: (t - 200) ** 3)).item()["estimate"]
            == wanted
        )


def test_a_function_that_looks_at_other_values_is_refused_unless_they_are_the_sample():
    def spread(x):
        return abs(x - x.mean())

    assert ps.expectation([1, 2, 6], spread).estimate == 2
    with pytest.raises(ValueError, match="each on its own"):
        ps.expectation([[1, 10], [2, 20], [3, 60]], spread)
    with pytest.raises(ValueError, match="each on its own"):
        ps.km_integral([1, 1, 1, 2, 10], [1] * 5, spread)


def test_several_columns_of_strata_are_not_several_trials():
    rng = np.random.default_rng(0)
    trial = rng.random(40), np.ones(40), np.arange(40) % 2
    strata = pd.DataFrame(rng.integers(0, 2, (40, 2)))
    joined = ps.logrank(*trial, strata=pd.MultiIndex.from_frame(strata))
    for columns in (strata, list(strata.itertuples(index=False))):
        assert ps.logrank(*trial, strata=columns) == joined
    with pytest.raises(ValueError, match="group has several columns"):
        ps.logrank(*trial[:2], strata)
    assert joined.pvalue == ps.logrank(*trial, strata=2 * strata[0] + strata[1]).pvalue


def test_the_methods_of_a_table_keep_its_band():
    table = ps.kaplan_meier([1, 2, 3, 4, 5], [1, 1, 0, 1, 0], transform="log-log", level=0.9)
    assert table.survival_at(2).lower == table.lower[1]
    assert (table.rmst().level, table.rmst(level=0.95).level) == (0.9, 0.95)


def test_m_could_be_months_in_a_trial():
    time = np.array([10, 20, 40], "m8[m]")
    with pytest.raises(ValueError, match="tau is '12m'; use days in place of months"):
        ps.rmst(time, [1, 1, 0], "12m")
    assert ps.rmst(time, [1, 1, 0], "12min").tau == pytest.approx(12 / 1440)


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame])
def test_comoments_refuse_columns_in_another_order(table):
    state = pickle.loads(pickle.dumps(ps.Comoments(table({"a": [1, 2], "b": [10, 30]}))))
    swapped = table({"b": [20, 70], "a": [4, 8]})
    for mix in (
        lambda: sum([state, ps.Comoments(swapped)]),
        lambda: state.add(swapped),
        lambda: state.add(pd.Series({"b": 9, "a": 1})),
    ):
        with pytest.raises(ValueError, match=r"the columns are \['b', 'a'\]"):
            mix()
    state.add(swapped[["a", "b"]])
    assert state.mean.tolist() == [3.75, 32.5]


@pytest.mark.parametrize(
    ("x", "words"),
    [
        ([np.ma.array([1, 999], mask=[0, 1]), np.ma.array([3, 4])], "list of columns"),
        ([pd.Series({"a": 1, "b": 10}), pd.Series({"b": 10, "a": 1})], "list of columns"),
        ([pl.Series([1, None]), pl.Series([4, 5])], "list of columns"),
        (da.from_array(np.ma.array([1, 999], mask=[0, 1])), "use pystats.dask"),
        (pd.Series([1, "<LOD", 2]), "holds text, such as '<LOD'"),
        ("price", "not its name"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_inputs_that_would_lose_their_meaning(x, words):
    with pytest.raises(TypeError, match=words):
        ps.mean(x)


def test_hampel_passes_no_value_that_a_nan_kept_it_from_judging():
    x = [1.0, 1.1, np.nan, 0.9, 50, 1, 1.1, 1]
    assert_array_equal(ps.hampel(x, 5).cleaned, [np.nan] * 5 + [1, 1.1, 1])
    assert pl.select(polars_pystats.hampel(pl.Series(x), 5)).item(4, 0)["is_outlier"] is None
    assert ps.hampel(x, 5, nan_policy="omit").cleaned[4] == 1.05


def test_shares_in_float32_leave_no_degree_of_freedom():
    assert np.isnan(
        ps.std([10, 11, 12, 13], weights=np.float32([30, 20, 40, 10]) / np.float32(100))
    )


def test_times_that_cannot_be_compared_exactly_are_refused():
    with pytest.raises(ValueError, match="more than 15 digits"):
        ps.rolling_sum([1, 2], 1, by=pl.Series([2**60, 2**60 + 1], dtype=pl.Int128))
    with pytest.raises(ValueError, match="use one unit"):
        ps.rolling_sum(
            [1, 2, 3], "1D", by=[np.datetime64("9999-12-31"), np.datetime64(1, "ns"), None]
        )


def test_weekends_in_the_coordinates_do_not_shrink_the_standard_error():
    x = np.convolve(np.random.default_rng(0).normal(size=2519), np.ones(20), "valid")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        trading = ps.subsample(x, coords=pd.bdate_range("2000-01-03", periods=2500))
        daily = ps.subsample(x, coords=pd.date_range("2000-01-03", periods=2500))
    assert trading.se == pytest.approx(daily.se)


def test_one_series_against_a_table_keeps_the_labels():
    market = pd.Series([1.0, 2, 4], index=[*"xyz"])
    stocks = pd.DataFrame({"a": 2 * market, "b": -market})
    assert ps.rolling_regression(market, stocks, 3).slope.loc["z"].to_dict() == {"a": 2, "b": -1}
    assert ps.corr(market, stocks).to_dict() == {"a": 1, "b": -1}
    with pytest.raises(ValueError, match="different columns"):
        ps.cov(stocks, stocks[["b", "a"]])


def test_a_bare_categorical_and_one_time_to_report_at():
    assert ps.mean(pd.Categorical([1, None, 3])) == 2
    assert ps.rolling_sum(pd.Series([1, 2]), 5, by=[1, 2], at=2).to_dict() == {2: 3}


def test_a_call_does_not_depend_on_the_one_before():
    x = np.arange(6.0) ** 2
    for window in (2, 3, 2, np.int64(4)):
        assert ps.rolling_mean(x, window)[-1] == x[-window:].mean()
    assert ps.var(x, ddof=1) == ps.var(x, ddof=1.0) != ps.var(x, ddof=0)
    ps.var(x, ddof=1)
    with pytest.raises(TypeError, match="ddof"):
        ps.var(x, ddof=True)
    ps.moment(x, (1, 2))
    with pytest.raises(TypeError, match="order"):
        ps.moment(x, (True, 2))


@pytest.mark.parametrize("event_type", ["Int64", "boolean", "float64"])
def test_a_table_of_trials_may_have_gaps_and_mixed_numbers(event_type):
    time = pd.DataFrame({"a": pd.array([1, 2, None, 4, 5], "Int64"), "b": [1.5, 2, 3, 4, 6]})
    event = pd.DataFrame({"a": [1, 0, 1, 1, 1], "b": [1, None, 0, 1, 1]}).astype(event_type)
    for times in (time, time.round().astype("Int64")):
        wanted = [ps.rmst(times[name], event[name], tau=5).estimate for name in times]
        assert list(ps.rmst(times, event, tau=5).estimate) == wanted


def test_a_table_of_times_is_not_rounded_to_give_it_one_type():
    by = pd.DataFrame({"a": 2**60 + np.arange(4), "b": np.arange(4.0)})
    with pytest.raises(TypeError, match="differ in type"):
        ps.rolling_sum(by * 0.0, 2, by=by)


def test_trials_with_labels_of_their_own_are_refused_before_a_huge_result():
    labels = np.arange(20_000).repeat(2).reshape(10_000, 4)
    table = ps.kaplan_meier(np.ones(labels.shape), np.ones(labels.shape), group=labels, axis=1)
    with pytest.raises(ValueError, match="same labels in every trial"):
        table.rmst(1)
