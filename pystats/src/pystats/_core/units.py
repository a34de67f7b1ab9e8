"""Physical units, as astropy and pint attach them. They are compared, and never converted."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

# Inputs whose numbers are compared with each other, and so must have one unit.
_COMPARED = ({"by", "deltas", "at"}, {"time", "entry"}, {"coords_0", "coords_1", "coords_2"})


def carries_units(kind: type) -> bool:
    """Tell whether values of this type can have a physical unit."""
    return any(hasattr(kind, name) for name in ("to_value", "quantity", "magnitude"))


def unit_of(value: Any) -> Any:
    """Return a quantity's unit, or None for anything else."""
    if not carries_units(type(value)):
        return None
    return value.unit if hasattr(value, "unit") else getattr(value, "units", None)


def check_units(units: Mapping[str, Any], unpaired: str | None = None) -> None:
    """Refuse inputs, given by name, that would be compared although their units differ."""
    if len(units) < 2:
        return
    for names in (*_COMPARED, {"x", unpaired}):
        found = [(name, unit) for name, unit in units.items() if name in names]
        for name, unit in found[1:]:
            first_name, first = found[0]
            if str(unit) != str(first):
                raise ValueError(
                    f"{name} is in {unit} but {first_name} is in {first}; convert it with "
                    f".to({str(first)!r})"
                )
