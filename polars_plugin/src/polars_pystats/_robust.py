"""Robust location and scale."""

__all__: list[str] = []
