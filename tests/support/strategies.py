"""Hypothesis strategies for awkward data. Columns are lists in which None is missing."""

import numpy as np
from hypothesis import strategies as st

# Either side of every vector width, and of the lengths at which the kernels change method.
lengths = st.integers(0, 20) | st.sampled_from([23, 24, 25, 31, 32, 33, 63, 64, 65, 70])
seeds = st.integers(0, 2**32 - 1)

PATTERNS = {
    "normal": lambda rng, n: rng.normal(size=n),
    "skewed": lambda rng, n: rng.lognormal(size=n),
    "offset": lambda rng, n: 1e9 + rng.normal(size=n),
    "spikes": lambda rng, n: rng.normal(size=n) + 1e12 * (rng.random(n) < 0.1),
    "level shift": lambda rng, n: rng.normal(size=n) + 1e9 * (np.arange(n) > n // 2),
    "random walk": lambda rng, n: 1e3 + rng.normal(size=n).cumsum(),
    "ties": lambda rng, n: rng.integers(-1, 3, n) * 0.1,
    "plateaus": lambda rng, n: np.repeat(rng.normal(size=n).round(), 9)[:n] * 0.3,
    "constant": lambda rng, n: np.full(n, 0.1),
    "tiny": lambda rng, n: 1e-9 * rng.normal(size=n),
}


def sprinkle(rng, values, marks, share):
    return [marks[rng.integers(len(marks))] if rng.random() < share else v for v in values]


@st.composite
def columns(draw, n, nonfinite=True):
    rng = np.random.default_rng(draw(seeds))
    values = PATTERNS[draw(st.sampled_from(list(PATTERNS)))](rng, n).tolist()
    values = sprinkle(rng, values, [None], draw(st.sampled_from([0, 0, 0.1, 0.7])))
    if nonfinite and draw(st.integers(0, 3)) == 3:
        values = sprinkle(rng, values, [np.nan, np.inf, -np.inf], 0.08)
    return values


@st.composite
def weights(draw, n):
    """None, or weights that are whole, fractional, partly 0, partly missing or vastly unlike."""
    rng = np.random.default_rng(draw(seeds))
    choices = [
        None,
        None,
        rng.integers(0, 4, n).astype(float).tolist(),
        sprinkle(rng, (rng.integers(1, 64, n) / 16).tolist(), [None], 0.1),
        (2.0 ** rng.integers(-40, 40, n)).tolist(),
    ]
    return draw(st.sampled_from(choices))


@st.composite
def row_windows(draw, n):
    window = draw(st.none() | st.integers(1, 20) | st.sampled_from([31, 32, 33, 40, n + 5]))
    options = {
        "window": window,
        "min_samples": draw(st.none() | st.integers(0, min(window or 3, 3))),
        "closed": draw(st.sampled_from(["right"] * 5 + ["left", "both", "none"])),
    }
    if window is not None and draw(st.integers(0, 3)) == 3:
        return options | {"center": True}
    return options | {"lookahead": draw(st.sampled_from([0, 0, 0, -1, 2, -9, 40, -100]))}


@st.composite
def time_windows(draw, n, at=True):
    """Times of every type, tied, unsorted or missing, with a window that fits them."""
    rng = np.random.default_rng(draw(seeds))
    kind = draw(st.sampled_from(["integer", "real", "datetime", "duration"]))
    source = draw(st.sampled_from(["sorted", "sorted", "unsorted", "deltas"]))
    steps = rng.integers(source == "deltas", 5, n) * rng.choice([1, 1, 1, 20], n)
    ticks = steps if source == "deltas" else steps.cumsum()
    ticks = rng.permutation(ticks) if source == "unsorted" else ticks
    gaps = draw(st.sampled_from([0, 0, 0.15]))
    # Doubles cannot tell these integers and nanoseconds apart.
    origin = 0 if source == "deltas" else 1_750_000_000_000_000_001

    def typed(values):
        if kind in ("integer", "real"):
            numbers = (
                origin + values if kind == "integer" else values / 4 - 2 * (source != "deltas")
            )
            kept = sprinkle(rng, numbers.tolist(), [None], gaps)
            return kept if any(kept) else numbers  # A list of no numbers has no type.
        times = (origin + values).astype("M8[ns]" if kind == "datetime" and origin else "m8[ns]")
        times[rng.random(len(values)) < gaps] = "NaT"
        return times

    def span(length):
        return {"integer": length, "real": length / 4}.get(kind, f"{length}ns")

    length = draw(st.none() | st.integers(1, 30) | st.just(200))
    options = {
        "deltas" if source == "deltas" else "by": typed(ticks),
        "window": length and span(length),
        "closed": draw(st.sampled_from(["right", "left", "both", "none"])),
        "min_samples": draw(st.none() | st.integers(0, 3)),
        "ties": draw(st.sampled_from(["shared", "ordered"])),
    }
    if at and draw(st.integers(0, 3)) == 3:
        options["at"] = typed(rng.integers(-5, steps.sum() + 9, draw(lengths)))
        if draw(st.integers(0, 2)) == 2:
            options["window"], length = "since", None
    if length is not None and draw(st.integers(0, 3)) == 3:
        return options | {"center": True}
    return options | {"lookahead": span(draw(st.sampled_from([0, 0, 0, -1, 3, -12])))}


def windows(n, at=True):
    return row_windows(n) | time_windows(n, at)
