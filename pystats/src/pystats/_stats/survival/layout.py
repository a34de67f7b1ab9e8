"""Results whose samples have different numbers of rows in libkernels, as rectangular arrays."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.labels import as_list

MISSING = np.int64(0x7FF80000000007A2).view(np.float64)
_MOST_EMPTY_CELLS = 10_000_000


def check_cells(samples: int, labels: int, filled: int) -> None:
    """Refuse an array for every trial and label, of which only a few cells would be filled."""
    if samples * labels > max(_MOST_EMPTY_CELLS, 10 * filled):
        raise ValueError(
            f"the {samples} trials have {labels} labels in all, and a result for each pair "
            "would be nearly all empty; use the same labels in every trial"
        )


def _scattered(name: str, values: NDArray[Any], shape: tuple[int, ...], cells: Any) -> NDArray[Any]:
    fill = None if values.dtype == object else 0.0 if name in ("n", "events") else MISSING
    array = np.full(shape, fill)
    array[cells] = values
    return array


def two_arms(
    arms: dict[str, Any], labels: NDArray[Any], offsets: NDArray[np.int64]
) -> dict[str, Any]:
    """Give each row two arms, though those of a sample without rows are not listed."""
    listed = np.diff(offsets).astype(bool).repeat(2)
    names = np.array([*as_list(labels), None], object)[arms["group"].astype(np.intp)]
    return {n: _scattered(n, v, listed.shape, listed) for n, v in (arms | {"group": names}).items()}


def each_arm(
    fields: dict[str, Any],
    arms: dict[str, Any],
    labels: NDArray[Any],
    offsets: NDArray[np.int64],
    times: int,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Give the contrasts and the arms the axes samples, times and arms."""
    samples, counts = len(offsets) - 1, np.diff(offsets)
    check_cells(samples, len(labels), int(offsets[-1]))
    references, others = arms.pop("group").astype(np.intp).reshape(-1, 2).T
    reference = references[0] if len(references) else 0
    if (references != reference).any():
        raise ValueError(
            "the trials do not all have the same first arm; name one that they share as reference"
        )
    present = ~np.isnan(fields.pop("group"))
    sample = np.arange(samples).repeat(counts)[present]
    time = (np.flatnonzero(present) - offsets[sample]) // (counts[sample] // times)
    place = others - (others > reference)
    shape = (samples, times, max(len(labels) - 1, 0))
    fields = {n: _scattered(n, v[present], shape, (sample, time, place)) for n, v in fields.items()}

    shape = (samples, times, len(labels))
    cells = sample.repeat(2), time.repeat(2), np.stack([0 * place, place + 1], axis=1).ravel()
    order = np.argsort(np.arange(len(labels)) != reference, kind="stable")
    arms = {name: _scattered(name, values, shape, cells) for name, values in arms.items()}
    return fields, {"group": np.broadcast_to(labels[order], shape).copy()} | arms


def each_term(
    fields: dict[str, Any], offsets: NDArray[np.int64]
) -> tuple[list[str], dict[str, Any]]:
    """Return the terms of a regression, and its fields with the axes samples and terms."""
    names, counts = fields.pop("term"), np.diff(offsets)
    width = int(counts.max(initial=0))
    fitted = np.flatnonzero(counts)
    terms = names[:width]
    shape = (len(counts), width)
    return terms.tolist(), {
        n: _scattered(n, v.reshape(len(fitted), width), shape, fitted) for n, v in fields.items()
    }
