"""Every task of the project. Run them with ci/nox, which installs nox if need be."""

from __future__ import annotations

import os
import platform
import shutil
import subprocess
from pathlib import Path

import nox

nox.options.sessions = ["tests"]
nox.options.default_venv_backend = "uv|virtualenv"
nox.options.reuse_venv = "yes"

PROJECT = nox.project.load_toml("pyproject.toml")
BUILD = Path("build").resolve()
ON_ARM = platform.machine() in ("aarch64", "arm64")


def install(session: nox.Session, *groups: str) -> None:
    session.install(*nox.project.dependency_groups(PROJECT, *groups))


def install_project(session: nox.Session, *groups: str) -> None:
    """Install the package from this checkout. All sessions share one incremental build."""
    session.install(*PROJECT["build-system"]["requires"], *PROJECT["project"]["dependencies"])
    install(session, "build", *groups)
    fresh = "--reinstall" if session.venv_backend == "uv" else "--force-reinstall"
    settings = [f"-Cbuild-dir={BUILD / 'wheel'}", "-Ccmake.define.LK_BUILD_TESTS=ON"]
    session.install(fresh, "--no-deps", "--no-build-isolation", *settings, ".")


def build_c(session: nox.Session, name: str, *options: str) -> Path:
    """Build libkernels alone, with its tests, and treat warnings as errors."""
    folder = BUILD / name
    session.run(
        "cmake", "-S", "libkernels", "-B", str(folder), "-GNinja", "-DLK_WERROR=ON", *options
    )
    session.run("cmake", "--build", str(folder))
    return folder


def ctest(session: nox.Session, folder: Path) -> None:
    jobs = str(os.cpu_count())
    session.run(
        "ctest", "--test-dir", str(folder), "--output-on-failure", "--no-tests=error", "-j", jobs
    )


def tracked(*patterns: str) -> list[str]:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns]
    return [
        name for name in subprocess.check_output(listing, text=True).split() if Path(name).exists()
    ]


@nox.session
def tests(session: nox.Session) -> None:
    """Run the C and Python tests."""
    install_project(session, "test")
    session.run("cmake", "--build", str(BUILD / "wheel"), "--target", "lk_tests")
    ctest(session, BUILD / "wheel" / "libkernels")
    session.run("pytest", "-n", "auto", "--dist", "worksteal", *session.posargs)


@nox.session
def demo(session: nox.Session) -> None:
    """Run the examples on real data, and save their plots."""
    install_project(session, "data")
    session.run("python", "docs/demo", *session.posargs)


@nox.session
def bench(session: nox.Session) -> None:
    """Time pystats beside its peers, and write the tables and plots in docs/."""
    install_project(session, "bench")
    session.run("python", "bench", *session.posargs)


@nox.session
def lint(session: nox.Session) -> None:
    """Check the style of all code."""
    install(session, "lint")
    session.run("ruff", "check")
    session.run("ruff", "format", "--check")
    session.run("clang-format", "--dry-run", "--Werror", *tracked("*.c", "*.h", "*.cpp"))
    session.run("python", "ci/tidy.py", *tracked("*.c"))


@nox.session
def types(session: nox.Session) -> None:
    """Check the type annotations of the source."""
    install(session, "types")
    session.run("mypy")


@nox.session
def sanitizers(session: nox.Session) -> None:
    """Run the C tests under AddressSanitizer and UndefinedBehaviorSanitizer."""
    install(session, "build")
    flags = "-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
    ctest(
        session,
        build_c(session, "sanitizers", "-DCMAKE_BUILD_TYPE=None", f"-DCMAKE_C_FLAGS={flags}"),
    )


@nox.session
def isas(session: nox.Session) -> None:
    """Run the C tests on what this machine is not: the other architecture, old CPUs, AVX-512.

    It needs qemu-user, a cross compiler, and micromamba or SIMDE_DIR for the SIMDe headers.
    """
    install(session, "build")
    other = "x86_64" if ON_ARM else "aarch64"
    toolchain = Path(f"libkernels/cmake/{other}-linux-gnu.cmake").resolve()
    crossed = build_c(session, other, "--toolchain", str(toolchain))
    ctest(session, crossed)
    x86 = crossed if ON_ARM else build_c(session, "native")
    emulator = ["qemu-x86_64", *(["-L", "/usr/x86_64-linux-gnu"] if ON_ARM else [])]
    for cpu, best in [("Nehalem", "scalar"), ("SandyBridge", "scalar"), ("Haswell", "avx2")]:
        session.run(
            *emulator,
            "-cpu",
            cpu,
            str(x86 / "tests/test_dispatch"),
            best,
            external=True,
            silent=True,
        )
    if ON_ARM or "avx512dq" not in Path("/proc/cpuinfo").read_text():
        ctest(session, build_c(session, "emulated", f"-DLK_SIMDE_DIR={simde(session)}"))
    else:
        ctest(session, x86)


def simde(session: nox.Session) -> Path:
    """Return the folder of the headers of SIMDe 0.8.2 or later, which are the same everywhere."""
    if "SIMDE_DIR" in os.environ:
        return Path(os.environ["SIMDE_DIR"])
    if shutil.which("micromamba") is None:
        session.error("set SIMDE_DIR to the headers of SIMDe 0.8.2 or later, or install micromamba")
    prefix = BUILD / "simde"
    if not prefix.exists():
        create = ["create", "-qy", "-p", str(prefix), "--platform", "linux-64", "-c", "conda-forge"]
        session.run("micromamba", *create, "simde>=0.8.2", external=True)
    return prefix / "include"
