"""Mergeable moments."""
