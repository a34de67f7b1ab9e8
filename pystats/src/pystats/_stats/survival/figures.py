"""What the survival plots share: a new figure, and users' labels as plain text."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def new_axes(width: float, height: float) -> Axes:
    """Return the axes of a new figure of pyplot, of this size in inches."""
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plot() needs matplotlib; install pystats-kernels[plot]") from None
    return pyplot.subplots(figsize=(width, height), layout="constrained")[1]


def shortened(label: Any, most: int) -> str:
    """Write a label on one line. A long one loses its middle, as arms often differ at the end."""
    text = " ".join(str(label).split())
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def wrapped(label: Any, width: int) -> str:
    """Write a label on a few lines."""
    return textwrap.fill(shortened(label, 3 * width - 10), width)


def literal(text: str) -> dict[str, Any]:
    """Return the properties of a matplotlib text that shows as it is, and never as a formula."""
    return {"text": text, "parse_math": False, "usetex": False}
