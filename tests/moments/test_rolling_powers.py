"""Rolling moments of any order and approximate quantiles, on series long enough for every path."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import pystats as ps
from frontends import everywhere, use_isa
from moments.test_accuracy import HARD, HIGH_ORDER
from moments.test_moments import KINDS
from support.moment_errors import agrees, expected_of

pytestmark = pytest.mark.filterwarnings("ignore:.*Cornish-Fisher")

SERIES = {name: lambda rng, n, make=make: make(n) for name, make in HIGH_ORDER.items()} | HARD
SERIES["steps"] = lambda rng, n: 100 + (rng.random(n) < 0.02).cumsum() / 100
SERIES["mostly zero"] = lambda rng, n: rng.normal(size=n) * (rng.random(n) < 0.02)


def check_rows(name, x, window, weights, rows, **options):
    """Compare some windows with the reference: by rows and by time, on every instruction set."""
    found = []
    for isa in ps.available_isas():
        for by in (None, np.arange(len(x))):
            with use_isa(isa):
                function = getattr(ps, f"rolling_{name}")
                found += [function(x, window, weights=weights, by=by, min_samples=1, **options)]
    for row in rows:
        near = slice(row + 1 - window, row + 1)
        kept = ~np.ma.getmaskarray(x[near])
        columns = {"x": np.asarray(x[near])[kept]}
        columns["weights"] = None if weights is None else weights[near][kept]
        value, error = expected_of(name, None, columns, kept.any(), options)[""]
        for path, results in enumerate(found):
            got = None if results[row] is np.ma.masked else results[row]
            assert agrees(got, value, error), (path, row, window, options)


@pytest.mark.parametrize("pattern", SERIES)
def test_moments_up_to_order_8(pattern):
    rng = np.random.default_rng(len(pattern))
    for turn, window in enumerate([4, 9, 31, 70, 300, 12, 40, 1600]):
        n = 9 * window + 1000
        x = np.ma.array(SERIES[pattern](rng, n), mask=rng.random(n) < 0.1 * (turn % 3 == 2))
        weights = rng.lognormal(size=n) if turn % 2 else None
        options = {"order": 8 - (turn + len(pattern)) % 5 * (turn % 4 > 0)}
        options["kind"] = KINDS[(turn + len(pattern)) % 5]
        if weights is not None and turn > 3:
            options |= {"weight_kind": "sampling", "ddof": 1}
        rows = rng.integers(window, n, 8)
        check_rows("moment", x, window, weights, rows, **options)
        check_rows("approx_quantile", x, window, weights, rows[:3], q=0.05, order=2 + turn % 5)


@pytest.mark.parametrize("kind", KINDS)
def test_an_infinity_or_a_nan_spoils_only_its_windows(kind):
    x = np.random.default_rng(0).normal(size=2000)
    x[100::90], x[1500] = np.inf, np.nan
    for order in (1, 4, 7):
        rows = [99, 100, 149, 150, 1005, 1500, 1549, 1999]
        check_rows("moment", np.ma.array(x), 50, None, rows, order=order, kind=kind)


@pytest.mark.parametrize("power", [-300, -120, -90, 90, 120, 300])
def test_the_eighth_power_may_leave_the_range_of_doubles(power, isa):
    x = np.random.default_rng(1).normal(size=1200)
    for kind in ("standardized", "standardized_cumulant"):
        found, wanted = (ps.rolling_moment(v, 30, 8, kind=kind) for v in (np.ldexp(x, power), x))
        assert_allclose(found, wanted, rtol=1e-9, atol=1e-8)


@pytest.mark.parametrize("shape", [(50,), (3000,), (700, 3)])
def test_several_quantiles_equal_each_alone(shape, isa):
    x = np.random.default_rng(2).standard_t(9, shape)
    x[len(x) // 2] = 1e70  # Its windows take the slow path.
    q = np.linspace(0.99, 0.01, 128).tolist()
    together = ps.rolling_approx_quantile(x, 20, q)
    assert together.shape == (128, *shape)
    for index in (0, 1, 40, 127):
        assert_array_equal(together[index], ps.rolling_approx_quantile(x, 20, q[index]))


def test_several_quantiles_are_named_in_every_frontend():
    given = {"x": [1, 3, 3], "window": 2, "q": [0.5, 0.975], "order": 2}
    for label, fields in everywhere("rolling_approx_quantile", **given):
        assert fields["quantile_0.5"] == [None, 2, 3], label
        assert fields["quantile_0.975"] == [None, pytest.approx(3.959964), 3], label


def test_every_probability_is_checked():
    with pytest.raises(ValueError, match="q is 1; use a probability"):
        ps.rolling_approx_quantile([1, 2, 3], 2, [0.5, 1])
