"""The errors that stand beside times, against two passes in extended precision."""

from collections.abc import Callable
from functools import cache

import numpy as np

WINDOWS_CHECKED = 200

Error = Callable[[object], float]


def exact(name: str, *columns: np.ndarray) -> tuple[np.longdouble, np.longdouble]:
    """Compute a statistic with pandas' conventions, and the size that its error is relative to."""
    x, y = (columns[i].astype(np.longdouble) for i in (0, -1))
    if name in ("sum", "mean", "median", "max"):
        return getattr(np, name)(x), getattr(np, name)(abs(x))
    n, dx, dy = len(x), x - x.mean(), y - y.mean()
    variance = dx @ dx / (n - 1)
    if name in ("var", "std"):
        value = variance if name == "var" else np.sqrt(variance)
        return value, value
    z = dx / np.sqrt(variance)
    value = {
        "zscore": lambda: z[-1],
        "corr": lambda: dx @ dy / np.sqrt((dx @ dx) * (dy @ dy)),
        "skew": lambda: (z * z) @ z * n / (n - 1) / (n - 2),
        "kurtosis": lambda: (
            ((z * z) @ (z * z) * n * (n + 1) / (n - 1) - 3 * (n - 1) ** 2) / (n - 2) / (n - 3)
        ),
    }[name]()
    return value, max(abs(value), 1)


def of_whole(name: str, x: np.ndarray) -> Error:
    def error(result: object) -> float:
        value, size = exact(name, x)
        return float(abs(result - value) / size)

    return error


def of_rolling(name: str, window: int, *columns: np.ndarray) -> Error:
    """Take the worst error of evenly spaced windows."""
    ends = np.linspace(window, len(columns[0]), WINDOWS_CHECKED).astype(int)

    @cache
    def expected() -> np.ndarray:
        rows = [exact(name, *(it[end - window : end] for it in columns)) for end in ends]
        return np.transpose(rows)

    def error(result: object) -> float:
        values, sizes = expected()
        return float(np.max(abs(np.ravel(result)[ends - 1] - values) / sizes))

    return error
