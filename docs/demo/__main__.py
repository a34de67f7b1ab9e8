"""Run the examples on real data. Each file demo_NAME.py has `run(folder)`, which saves its plot."""

import argparse
import importlib
from pathlib import Path

import pystats as ps

FOUND = {path.stem.removeprefix("demo_") for path in Path(__file__).parent.glob("demo_*.py")}
NAMES = sorted(FOUND, key=lambda name: (name != "markets", name != "weather", name))

parser = argparse.ArgumentParser(prog="demo", description="Run the examples on real data.")
parser.add_argument("names", nargs="*", help=f"any of {', '.join(NAMES)}; by default all")
parser.add_argument("--plots", type=Path, default=Path("build/demo"), help="where to save them")
options = parser.parse_args()
options.plots.mkdir(parents=True, exist_ok=True)
for name in options.names or NAMES:
    module = importlib.import_module(f"demo_{name}")
    print(f"\n== {module.__doc__}\n")
    module.run(options.plots)
print(f"\nInstruction set: {ps.isa()}. The plots are in {options.plots}.")
