"""What the survival plots share: a new figure, and users' labels as plain text."""

from __future__ import annotations

from collections.abc import Iterable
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


def _cut(text: str, most: int, others: list[str]) -> str:
    """Drop the middle of a long text, but keep the word where it departs from the `others`."""
    if len(text) <= most:
        return text
    if not others:
        return f"{text[: most // 2]}…{text[1 - most // 2 :]}"
    differs = next(
        (i for i, own in enumerate(text) if any(it[i : i + 1] != own for it in others)), len(text)
    )
    start = max(text.rfind(" ", 0, differs) + 1, differs - most // 4)
    kept = f"{text[: most // 3]}…{text[start:]}"
    return kept if len(kept) <= most else f"{kept[: most - 1]}…"


def shortened(labels: Iterable[Any], most: int) -> dict[Any, str]:
    """Write each label on one line of `most` characters, or whole if only that tells it apart."""
    texts = {label: " ".join(str(label).split()) for label in labels}

    def twins(forms: dict[Any, str], label: Any) -> list[str]:
        return [texts[it] for it in texts if it != label and forms[it] == forms[label]]

    ends = {label: _cut(text, most, []) for label, text in texts.items()}
    apart = {label: _cut(text, most, twins(ends, label)) for label, text in texts.items()}
    return {label: text if twins(apart, label) else apart[label] for label, text in texts.items()}


def literal(text: str) -> dict[str, Any]:
    """Return the properties of a matplotlib text that shows as it is, and never as a formula."""
    return {"text": text, "parse_math": False, "usetex": False}
