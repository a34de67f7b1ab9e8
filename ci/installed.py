"""Use the libkernels installed at a prefix as other projects would: from C, C++ and R."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

EXAMPLES = Path("libkernels/examples").resolve()
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only"]


def run(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{command} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def expect(wanted: str, *command: str | Path) -> None:
    found = run(*command)
    if wanted not in found:
        sys.exit(f"{command} did not print {wanted!r}:\n{found}")


def check_library(library: Path, folder: Path) -> None:
    headers = sorted(folder.glob("*.h"))
    expect("libkernels.so.1]", "readelf", "--dynamic", library)
    exported = set(
        run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
    )
    text = "".join(header.read_text() for header in folder.rglob("*.h"))
    if odd := exported ^ set(re.findall(r"^LK_API [^(]*\b(lk_\w+)\(", text, re.MULTILINE)):
        sys.exit(f"exported but not declared, or the reverse: {sorted(odd)}")
    for compiler in ("gcc", "clang"):
        run(compiler, "-xc", "-std=c11", *STRICT, *headers)
        run(compiler, "-xc++", "-std=c++17", *STRICT, *headers)


def check_examples(prefix: Path) -> None:
    run("cmake", "-S", EXAMPLES, "-B", "made", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "made")
    expect("variances: 1 7\nrefused: window is 0", "made/rolling")
    ticks = "printf '0 0 10\\n1 1 500\\n30 0 20\\n70 0 40\\n5 0 1\\n' | made/ticks"
    expect("10\n500\n15\n30\nrefused: by goes back", "sh", "-c", ticks)
    expect("medians: 10 11 11 12 12\n", "made/arrow")

    includes, libraries = (run("pkg-config", kind, "libkernels") for kind in ("--cflags", "--libs"))
    run("cc", EXAMPLES / "rolling.c", *includes.split(), *libraries.split(), "-o", "rolling")
    expect("variances: 1 7", "./rolling")

    os.environ.update(PKG_CPPFLAGS=includes.strip(), PKG_LIBS=libraries.strip())
    run("R", "CMD", "SHLIB", Path(shutil.copy(EXAMPLES / "r_glue.c", ".")).name)
    printed = "means: NA 38.5 24 15 NA NA 25.5 \nlog-rank p: 0.0653"
    expect(printed, "Rscript", EXAMPLES / "statistics.R")


if __name__ == "__main__":
    root = Path(sys.argv[1])
    shared = next(root.rglob("libkernels.so"))
    os.environ.update(
        PKG_CONFIG_PATH=f"{shared.parent}/pkgconfig", LD_LIBRARY_PATH=str(shared.parent)
    )
    check_library(shared, root / "include/libkernels")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        check_examples(root)
    print("The installed library serves C, C++ and R.")
