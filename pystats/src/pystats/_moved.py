"""A pickled function is only the name of its module and its own, so those names must last."""

import sys


def publish(package: str, former_modules: str) -> None:
    """Have new pickles name the package itself, and old ones find it under its former modules."""
    module = sys.modules[package]
    for name in module.__all__:
        getattr(module, name).__module__ = package
    for name in former_modules.split():
        sys.modules[f"{package}.{name}"] = module
