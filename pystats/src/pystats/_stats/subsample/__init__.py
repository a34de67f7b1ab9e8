"""Subsampling, and the expectation of a function."""
