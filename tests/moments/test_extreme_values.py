"""Infinities, huge and tiny values and extreme weights in long series: right, and not slow."""

import itertools
import time
from functools import partial

import numpy as np
import pytest

import pystats as ps
from frontends import use_isa
from reference.windows import samples
from support.moment_errors import agrees, expected_of

N = 2600


def with_values(column, rows, values):
    column = column.copy()
    column[rows] = values
    return column


def contaminated(kind, rng):
    """x, y and weights, in which the named trouble starts near rows 300, 900 and 1,500."""
    x, y, weights = rng.normal(size=N), rng.normal(size=N), rng.lognormal(size=N)
    rows = [300, 900, 1500]
    if kind == "infinities":
        x, y = with_values(x, rows, [np.inf, -np.inf, np.nan]), with_values(y, 2300, np.inf)
    elif kind == "huge":
        x, y = with_values(x, rows, [1e60, -1e300, 1e140]), with_values(y, 1000, 1e-200)
    elif kind == "both":
        x = with_values(
            x, [*rows, 310, 1530, 1531], [1e200, np.inf, np.nan, -np.inf, 1e150, np.inf]
        )
        weights[1531] = 0
    elif kind == "opposite sizes":
        x, y = x * 1e300, y * 1e-250
    elif kind == "plateaus":
        x = with_values(np.arange(N) // 700 * 1.0, rows, [1e-200, 1e250, 1e-250])
    else:
        weights = with_values(weights, rows, [1e-200, 1e35, 1e100])
        x = with_values(x, 300, 1e120)
    return x, y, weights


@pytest.mark.parametrize(
    "kind", ["infinities", "huge", "both", "opposite sizes", "plateaus", "weights"]
)
@pytest.mark.parametrize("name", ["mean", "summary", "centered", "zscore", "cov", "regression"])
def test_windows_with_extreme_values_equal_their_definition(name, kind):
    rng = np.random.default_rng([len(name), len(kind)])
    x, y, weights = contaminated(kind, rng)
    for mode, window in enumerate([*rng.permutation([6, 70, 250, 1300]).tolist(), None]):
        data = {"x": x} | ({"y": y} if name in ("cov", "regression") else {})
        data |= {"weights": weights} if mode & 1 or kind == "weights" else {}
        if mode & 2:
            data = {k: np.ma.array(v, mask=rng.random(N) < 0.03) for k, v in data.items()}
        found = {}
        for isa in ps.available_isas():
            with use_isa(isa):
                found[isa] = getattr(ps, f"rolling_{name}")(**data, window=window, min_samples=3)
        edges = np.add.outer([300, 900, 1500, 2300], [2, (window or 9) - 1, window or 99])
        for row in [*edges[edges < N], *rng.integers(0, N, 2)]:
            first = max(row + 1 - (window or N), 0)
            _, columns, _ = next(
                samples(**{k: v[first : row + 1].tolist() for k, v in data.items()})
            )
            own = x[row] if all(v[row] is not np.ma.masked for v in data.values()) else None
            right = expected_of(name, own, columns, len(columns["x"]) >= 3, {})
            for isa, (field, (value, error)) in itertools.product(found, right.items()):
                got = (getattr(found[isa], field) if field else found[isa])[row]
                got = None if got is np.ma.masked or (value is None and np.isnan(got)) else got
                assert agrees(got, value, error), (isa, window, mode, row, field, got, value)


def seconds(call):
    times = []
    for _ in range(5):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


@pytest.mark.parametrize(
    ("function", "window", "column", "rows", "value"),
    [
        (ps.rolling_mean, 1000, "x", slice(0, None, 1000), np.inf),
        (ps.rolling_var, 1000, "x", slice(0, None, 1000), -np.inf),
        (ps.rolling_var, None, "x", 5, 1e300),
        (ps.rolling_var, 1000, "weights", 5, 1e-40),
    ],
)
def test_a_few_extreme_values_do_not_send_every_window_to_the_fallback(
    function, window, column, rows, value
):
    """The fallback takes 35 to 90 times as long on these, and the fast paths up to 5."""
    rng = np.random.default_rng(0)
    data = {"x": rng.normal(size=300_000), column: 1 + rng.random(300_000)}
    ordinary = seconds(partial(function, window=window, **data))
    data[column][rows] = value
    assert seconds(partial(function, window=window, **data)) < 15 * ordinary
