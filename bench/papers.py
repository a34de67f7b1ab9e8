"""Rerun the published simulations. Each file paper_NAME.py has `run()`, which writes to docs/."""

import argparse
import importlib
from pathlib import Path

NAMES = sorted(p.stem.removeprefix("paper_") for p in Path(__file__).parent.glob("paper_*.py"))

parser = argparse.ArgumentParser(prog="papers", description="Rerun the published simulations.")
parser.add_argument("names", nargs="*", help=f"any of {', '.join(NAMES)}; by default all")
for name in parser.parse_args().names or NAMES:
    importlib.import_module(f"paper_{name}").run()
