"""For tests whose outcome depends on the release of a library."""

import polars as pl


def polars_is_before(*version):
    return tuple(map(int, pl.__version__.split(".")[:3])) < version
