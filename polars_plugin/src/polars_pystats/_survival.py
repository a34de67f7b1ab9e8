"""Survival analysis."""

__all__: list[str] = []
