"""Generated types.

Generated from libkernels/spec by `ci/nox -s generate`. Do not edit.
"""
