"""The instruction set, the threads, and where the C library is."""

from __future__ import annotations

import os
import warnings
from pathlib import Path

from .. import _native
from .library import invoke, lib, text


def isa() -> str:
    """Return the instruction set in use.

    It is the best that the machine has, unless the variable ``LK_ISA`` names another.

    Returns
    -------
    str
        "scalar", "avx2", "avx512" or "neon".

    Examples
    --------
    >>> ps.isa() in ps.available_isas()
    True
    """
    return text(lib.lk_isa())


def available_isas() -> list[str]:
    """Return the instruction sets that this machine can run.

    Returns
    -------
    list of str
        Their names, as `isa` gives them.

    Examples
    --------
    >>> "scalar" in ps.available_isas()
    True
    """
    names: list[str] = []
    while name := lib.lk_available_isa(len(names)):
        names.append(text(name))
    return names


def set_threads(n: int) -> None:
    """Set the most threads that one call uses. Results do not depend on it.

    Parameters
    ----------
    n : int
        0 restores the default: the variable ``LK_THREADS``, or else every processor.

    Examples
    --------
    >>> ps.set_threads(1)  # For one of several worker processes.
    >>> ps.set_threads(0)
    """
    if isinstance(n, bool) or not hasattr(n, "__index__"):
        raise TypeError(f"the thread count is {n!r}; use a whole number")
    invoke(lib.lk_set_threads, max(min(n, 2**62), -(2**62)))


def get_include() -> str:
    """Return the folder to add to a C compiler's include path.

    Returns
    -------
    str
        The folder that holds ``libkernels/libkernels.h``.

    Examples
    --------
    >>> from pathlib import Path
    >>> Path(ps.get_include(), "libkernels", "libkernels.h").exists()
    True
    """
    return str(Path(_native.__file__).with_name("include"))


def get_library_dir() -> str:
    """Return the folder to add to a linker's library path.

    Returns
    -------
    str
        The folder that holds the shared library.

    Examples
    --------
    >>> from pathlib import Path
    >>> any(Path(ps.get_library_dir()).glob("*kernels*"))
    True
    """
    return str(Path(_native.__file__).with_name("lib"))


if os.environ.get("LK_ISA", "") not in ("", isa()):
    warnings.warn(
        f"LK_ISA is {os.environ['LK_ISA']!r}, which this machine cannot run, so {isa()} is in "
        f"use; choose from {available_isas()}",
        RuntimeWarning,
        stacklevel=2,
    )
