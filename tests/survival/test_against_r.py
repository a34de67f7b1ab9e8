"""A few of the trials behind docs/papers/trial-validation.md, one with each kind of rows."""

import runpy
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

SCRIPT = Path(__file__).parents[2] / "bench" / "paper_trial_validation.py"


def test_estimates_and_errors_are_those_of_r():
    probe = ["Rscript", "-e", "library(survival)"]
    if not shutil.which("Rscript") or subprocess.run(probe, check=False).returncode:
        pytest.skip("needs R with the package survival")
    paper = runpy.run_path(str(SCRIPT))
    differences = paper["compare"](5)[1]
    assert differences.keys() == paper["COMPARED"].keys()
    for key, found in differences.items():
        assert np.max(np.array(found)[:, : 1 if key == "logrank" else 2]) < 1e-9, key
