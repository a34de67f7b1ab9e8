"""Random trials with ties, and one call of a function in Python and in Polars."""

import numpy as np
import polars as pl
import pytest
from numpy.testing import assert_allclose

import polars_pystats
import pystats as ps

FIELDS = ("estimate", "se", "lower", "upper", "pvalue")

kinds_of_rows = pytest.mark.parametrize(
    "kind", ["plain", "count", "sampling", "entry", "sampling entry", "count entry"]
)


def draw(seed, kind="plain", n=90, arms=3):
    """Return the columns of a trial in which every arm is followed to time 9 in every stratum."""
    rng = np.random.default_rng(seed)
    row = np.arange(n)
    time = (
        np.minimum(np.ceil(rng.exponential(5 + row % arms)), 9) if seed % 2 else 9 * rng.random(n)
    )
    rows = {
        "time": np.where(row < 2 * arms, 9, time),
        "event": (rng.random(n) < 0.7) & (row >= 2 * arms),
    }
    rows |= {"group": np.array(list("abcdefgh"))[row % arms], "strata": row // arms % 2}
    if "count" in kind or "sampling" in kind:
        rows["weights"] = rng.integers(1, 4, n) if "count" in kind else rng.lognormal(size=n)
    if "entry" in kind:
        rows["entry"] = np.floor(rows["time"] * rng.random(n) * 0.9) * (row >= n // 2)
    order = rng.permutation(n)
    options = {"weight_kind": kind.split()[0]} if "weights" in rows else {}
    return {name: column[order] for name, column in rows.items()}, options


def without(rows, *names):
    return {name: column for name, column in rows.items() if name not in names}


def in_polars(name, rows, **options):
    """Return the result as a frame, with a row for each struct."""
    query = pl.LazyFrame(rows).select(
        out=getattr(polars_pystats, name)(**{n: n for n in rows}, **options)
    )
    found = query.collect()
    assert found.schema == query.collect_schema()
    return (found["out"][0] if found["out"].dtype == pl.List else found["out"]).struct.unnest()


def check(name, rows, wanted, **options):
    """Compare the leading FIELDS with the reference's, in both frontends."""
    found, frame = getattr(ps, name)(**rows, **options), in_polars(name, rows, **options)
    for field, values in zip(FIELDS, wanted, strict=False):
        assert_allclose(
            np.ravel(getattr(found, field)), np.ravel(values), 1e-9, 1e-13, err_msg=field
        )
        assert_allclose(frame[field], np.ravel(values), 1e-9, 1e-13, err_msg=field)
    return found
