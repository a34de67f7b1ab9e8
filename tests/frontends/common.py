import numpy as np

from pystats._core.plans import function_named

INPUTS = ("x", "y", "weights", "by", "deltas", "at")
TIMES = ("by", "deltas", "at")
MISSING = np.int64(0x7FF80000000007A2).view(np.float64)


class Refused(Exception):
    pass


def has_rows(name):
    """Whether a function gives a result for each row."""
    return function_named(name).rolls


def split(arguments):
    inputs = {n: arguments[n] for n in INPUTS if arguments.get(n) is not None}
    return inputs, {n: value for n, value in arguments.items() if n not in INPUTS}


def as_array(values):
    """A masked array if a value is missing, with something harmful under the mask."""
    if isinstance(values, np.ndarray):
        return values
    missing = [value is None for value in values]
    filled = np.array([-77 if gone else v for v, gone in zip(values, missing, strict=True)])
    return np.ma.MaskedArray(filled, missing) if any(missing) else filled


def as_list(results):
    """Results as a list, with None for those that carry the payload that means missing."""
    values = np.atleast_1d(np.asarray(results, float))
    missing = values.view(np.int64) == MISSING.view(np.int64)
    return [None if gone else v for v, gone in zip(values.tolist(), missing, strict=True)]
