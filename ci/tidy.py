"""Run clang-tidy on the given C and C++ files, on all processors."""

import os
import platform
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor

FLAGS = [
    "-Ilibkernels/include",
    "-Ilibkernels/src",
    f"-isystem{sysconfig.get_path('include')}",
    # Each variant of a kernel would use up the whole default budget of paths.
    *("-Xclang", "-analyzer-config", "-Xclang", "max-nodes=40000"),
    "-D_GNU_SOURCE",
    '-DLK_VERSION="0"',
]
# Kernels are checked as the widest instruction set of this architecture compiles them.
if platform.machine() in ("aarch64", "arm64"):
    MACHINE, KERNEL = ["-DLK_HAVE_NEON"], ["-DLK_TARGET_NEON"]
else:
    MACHINE, KERNEL = ["-DLK_HAVE_X86"], ["-DLK_TARGET_AVX2", "-mavx2", "-mfma", "-mpopcnt"]


def tidy(name: str) -> bool:
    flags = FLAGS + MACHINE + (KERNEL if name.endswith("_simd.c") else [])
    flags += ["-std=c++17" if name.endswith(".cpp") else "-std=c11"]
    if name.endswith("r_glue.c"):
        flags += subprocess.check_output(["R", "CMD", "config", "--cppflags"], text=True).split()
    command = ["clang-tidy", "--quiet", name, "--", *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout, done.stderr, flush=True)
    return done.returncode == 0


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(not all(list(pool.map(tidy, sys.argv[1:]))))
