"""Time pystats beside its peers, with one thread each.

Each file speed_NAME.py is a family: it has `cases()`, and `PACKAGES` whose versions to record.
"""

import argparse
import importlib
import os
from pathlib import Path

for pool in ("LK", "MOJAGG", "POLARS_MAX", "NUMBA_NUM", "OMP_NUM", "OPENBLAS_NUM", "RAYON_NUM"):
    os.environ[f"{pool}_THREADS"] = "1"

FAMILIES = sorted(p.stem.removeprefix("speed_") for p in Path(__file__).parent.glob("speed_*.py"))

parser = argparse.ArgumentParser(prog="bench", description=__doc__)
parser.add_argument("families", nargs="*", help=f"any of {', '.join(FAMILIES)}; by default all")
parser.add_argument("--match", default="", help="only work that matches this; writes nothing")
options = parser.parse_args()
for family in options.families or FAMILIES:
    module = importlib.import_module(f"speed_{family}")
    importlib.import_module("harness").run(family, module.cases(), module.PACKAGES, options.match)
