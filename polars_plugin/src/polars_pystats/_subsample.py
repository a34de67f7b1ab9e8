"""Subsampling of dependent data."""

__all__: list[str] = []
