"""How often a weighted `rolling_tstat` rejects a true null, by how its weights are read."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

import pystats as ps

PAGE = Path(__file__).parent.parent / "docs" / "papers" / "weights.md"
WINDOWS = 20_000

Draw = Callable[[np.random.Generator, int], np.ndarray]
WEIGHTS: dict[str, Draw] = {
    "uniform on (0, 1)": lambda rng, n: rng.random(n),
    "volumes: lognormal, sigma 1": lambda rng, n: rng.lognormal(10, 1, n),
    "volumes: lognormal, sigma 1.5": lambda rng, n: rng.lognormal(10, 1.5, n),
    "inverse propensities": lambda rng, n: 1 / rng.uniform(0.05, 0.95, n),
}
RETURNS: dict[str, Draw] = {
    "normal": lambda rng, n: rng.normal(size=n),
    "t, 4 degrees": lambda rng, n: rng.standard_t(4, n),
}


def rejected(x: np.ndarray, weights: np.ndarray, window: int) -> list[float]:
    """Return the percentage of disjoint windows that reject at 5%, for each way of reading."""
    each = weights.reshape(-1, window)
    readings: list[tuple[dict[str, Any], Any]] = [
        ({}, each.sum(1)),
        ({"normalize_weights": True}, window),
        ({"weight_kind": "sampling"}, each.sum(1) ** 2 / (each**2).sum(1)),
    ]
    found = []
    for options, size in readings:
        t = ps.rolling_tstat(x, window, weights=weights, **options)[window - 1 :: window]
        found.append(100 * float(np.mean(np.abs(t) > stats.t.ppf(0.975, size - 1))))
    return found


def run() -> None:
    rng = np.random.default_rng(0)
    lines = [
        "| weights | data | window | as counts | `normalize_weights` | as sampling weights |",
        "| --- | --- | --- | --- | --- | --- |",
    ]
    for weights, draw_weights in WEIGHTS.items():
        for data, draw in RETURNS.items():
            for window in (20, 250):
                rows = window * WINDOWS
                rates = rejected(draw(rng, rows), draw_weights(rng, rows), window)
                cells = " | ".join(f"{rate:.1f}" for rate in rates)
                lines.append(f"| {weights} | {data} | {window} | {cells} |")
    PAGE.write_text(
        "# The level of a weighted t statistic\n\n"
        f"Each cell is the percentage of {WINDOWS:,} disjoint windows in which `rolling_tstat`\n"
        "rejects a true mean of 0 at a nominal 5%, against Student's t with one degree of freedom\n"
        "less than the sample size. The weights are independent of the data, and the standard\n"
        "error of a cell near 5 is 0.15. `ci/nox -s papers -- weights` writes this page.\n\n"
        + "\n".join(lines)
        + "\n",
        encoding="utf-8",
    )
