"""Write the generated files, or with `--check` fail if any is stale. It needs the formatters."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from . import FAMILIES
from .generator import c, python

ROOT = Path(__file__).parents[2]


def formatted(path: Path, text: str) -> str:
    """Lay out code as the linters want it. For Python, that also drops the unused imports."""
    name = str(path)
    commands = [["clang-format", f"--assume-filename={name}"]]
    if path.suffix == ".py":
        fix = ["check", "--quiet", "--fix-only", "--select=F401,I,RUF022"]
        commands = [["ruff", *step, f"--stdin-filename={name}"] for step in (fix, ["format"])]
    for command in commands:
        text = subprocess.check_output(command, input=text, text=True, cwd=ROOT)
    return text


def main(check: bool) -> None:
    """Bring the folders of generated files up to date, or only compare them."""
    files = c.files(FAMILIES) | python.files(FAMILIES)
    wanted = {ROOT / name: formatted(ROOT / name, text) for name, text in files.items()}
    folders = {path.parent for path in wanted}
    found = {path: path.read_text() for f in folders for path in f.glob("*.*") if path.is_file()}
    stale = sorted(path for path in {*wanted, *found} if wanted.get(path) != found.get(path))
    if check and stale:
        names = ", ".join(str(path.relative_to(ROOT)) for path in stale)
        sys.exit(f"stale: {names}; run ci/nox -s generate")
    for path in stale:
        if path in wanted:
            path.parent.mkdir(exist_ok=True)
            path.write_text(wanted[path])
        else:
            path.unlink()


main("--check" in sys.argv)
