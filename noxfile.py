"""Every task of the project. Run them with ci/nox, which installs nox if need be."""

from __future__ import annotations

import os
import platform
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

import nox

nox.options.sessions = ["tests"]
nox.options.default_venv_backend = "uv|virtualenv"
nox.options.reuse_venv = "yes"

PROJECT = nox.project.load_toml("pyproject.toml")
BUILD = Path("build").resolve()
PYTEST = ["pytest", "-n", "auto", "--dist", "worksteal"]
QUICK = "-O1 -DLK_QUICK_BUILD"
ON_ARM = platform.machine() in ("aarch64", "arm64")


def install(session: nox.Session, *groups: str) -> None:
    session.install(*nox.project.dependency_groups(PROJECT, *groups))


def install_project(
    session: nox.Session, *groups: str, folder: Path = BUILD / "wheel", settings: Sequence[str] = ()
) -> None:
    """Install the package from this checkout. All sessions share one incremental build."""
    session.install(*PROJECT["build-system"]["requires"], *PROJECT["project"]["dependencies"])
    install(session, "build", *groups)
    fresh = "--reinstall" if session.venv_backend == "uv" else "--force-reinstall"
    shared = [f"-Cbuild-dir={folder}", "-Ccmake.define.LK_BUILD_TESTS=ON"]
    session.install(fresh, "--no-deps", "--no-build-isolation", *shared, *settings, ".")


def build_c(session: nox.Session, name: str, *options: str) -> Path:
    """Build libkernels alone, with its tests, and treat warnings as errors."""
    folder = BUILD / name
    configure = ["cmake", "-S", "libkernels", "-B", str(folder), "-GNinja", "-DLK_WERROR=ON"]
    session.run(*configure, *options, silent=True)
    session.run("cmake", "--build", str(folder), "--", "--quiet")
    return folder


def build_with(session: nox.Session, name: str, compiler: str, flags: str, *options: str) -> Path:
    chosen = [f"-DCMAKE_C_COMPILER={compiler}", f"-DCMAKE_C_FLAGS={flags}"]
    return build_c(session, name, "-DCMAKE_BUILD_TYPE=None", *chosen, *options)


def ctest(session: nox.Session, folder: Path) -> None:
    jobs = str(os.cpu_count())
    session.run(
        "ctest", "--test-dir", str(folder), "--output-on-failure", "--no-tests=error", "-j", jobs
    )


def run_tests(session: nox.Session, folder: Path) -> None:
    session.run("cmake", "--build", str(folder), "--target", "lk_tests", silent=True)
    ctest(session, folder / "libkernels")
    session.run(*PYTEST, *session.posargs)


def conda(session: nox.Session, name: str, *wanted: str) -> Path:
    """Install packages of conda-forge in a folder of build/, unless it is there, and return it."""
    prefix = BUILD / name
    if not prefix.exists():
        if shutil.which("micromamba") is None:
            session.error(f"install micromamba, which fetches {' '.join(wanted)}")
        create = ["create", "-qy", "-p", str(prefix), "-c", "conda-forge"]
        session.run("micromamba", *create, *wanted, external=True)
    return prefix


def tracked(*patterns: str) -> list[str]:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns]
    return [
        name for name in subprocess.check_output(listing, text=True).split() if Path(name).exists()
    ]


@nox.session
def tests(session: nox.Session) -> None:
    """Run the C and Python tests."""
    install_project(session, "test")
    run_tests(session, BUILD / "wheel")


@nox.session
def demo(session: nox.Session) -> None:
    """Run the examples on real data, and save their plots."""
    install_project(session, "data")
    session.run("python", "docs/demo", *session.posargs)


@nox.session
def bench(session: nox.Session) -> None:
    """Time pystats beside its peers, and write the tables and plots in docs/."""
    install_project(session, "bench")
    for peer in nox.project.dependency_groups(PROJECT, "fastest-peers"):
        session.install(peer, success_codes=[0, 1])
    session.run("python", "bench", *session.posargs)


@nox.session
def papers(session: nox.Session) -> None:
    """Rerun the published simulations, and write their tables in docs/."""
    install_project(session, "papers")
    session.run("python", "bench/papers.py", *session.posargs)


@nox.session
def endurance(session: nox.Session) -> None:
    """Measure accuracy, growth, a million calls and 2^31 rows, and write their tables in docs/."""
    install_project(session, "test")
    session.run("python", "bench/endurance.py", *session.posargs)


@nox.session
def docs(session: nox.Session) -> None:
    """Build the manual, strictly, in site/."""
    install_project(session, "docs")
    session.run("mkdocs", "build", "--strict", "--config-file", "ci/mkdocs.yml")


@nox.session
def generate(session: nox.Session) -> None:
    """Write the code that follows from the declarations in libkernels/spec."""
    install(session, "lint")
    session.run("python", "-m", "libkernels.spec")


@nox.session
def lint(session: nox.Session) -> None:
    """Check the style of all code, and that the generated code is up to date."""
    install(session, "lint")
    session.run("python", "-m", "libkernels.spec", "--check")
    session.run("ruff", "check")
    session.run("ruff", "format", "--check")
    session.run("clang-format", "--dry-run", "--Werror", *tracked("*.c", "*.h", "*.cpp"))
    session.run("python", "ci/tidy.py", *tracked("*.c", "*.cpp"))


@nox.session
def types(session: nox.Session) -> None:
    """Check the type annotations of the source."""
    install(session, "types")
    session.run("mypy")


@nox.session
def sanitizers(session: nox.Session) -> None:
    """Run the C tests under ASan, UBSan and TSan, and fuzz the parsers. It needs clang.

    An argument gives the runs of each fuzzer.
    """
    install_project(session)
    checks = "address,undefined,float-cast-overflow,fuzzer-no-link"
    flags = f"{QUICK} -gline-tables-only -fsanitize={checks} -fno-sanitize-recover=all"
    checked = build_with(session, "sanitizers", "clang", flags)
    ctest(session, checked)
    session.run("python", "ci/fuzz.py", str(checked), flags, *session.posargs)
    threaded = f"{QUICK} -g1 -fsanitize=thread"
    ctest(session, build_with(session, "threads", "gcc", threaded, "-DLK_SIMD=OFF"))


@nox.session
def coverage(session: nox.Session) -> None:
    """Report the lines and branches of libkernels that the C and Python tests reach."""
    folder = BUILD / "coverage"
    flags = f"-Ccmake.define.CMAKE_C_FLAGS_RELEASE={QUICK} --coverage"
    install_project(session, "test", folder=folder, settings=[flags])
    session.install("gcovr")
    for counts in folder.rglob("*.gcda"):
        counts.unlink()
    run_tests(session, folder)
    session.run("gcovr", "--config", "ci/gcovr.cfg", str(folder))


@nox.session
def examples(session: nox.Session) -> None:
    """Install libkernels, and run the C, C++ and R examples against it."""
    install(session, "build")
    prefix = Path(session.create_tmp()).resolve() / "prefix"
    shutil.rmtree(prefix, ignore_errors=True)
    folder = build_c(session, "native")
    session.run("cmake", "--install", str(folder), "--prefix", str(prefix), silent=True)
    session.run("python", "ci/installed.py", str(prefix))


def build_with_zig(session: nox.Session, target: str, system: str, *options: str) -> Path:
    install(session, "build")
    session.install("ziglang")
    compiler = f"{session.bin}/python;-m;ziglang;cc;-target;{target}"
    machine = [f"-DCMAKE_SYSTEM_NAME={system}", f"-DCMAKE_SYSTEM_PROCESSOR={target.split('-')[0]}"]
    tools = ["-DCMAKE_LINK_DEPENDS_USE_LINKER=OFF", "-DCMAKE_INSTALL_NAME_TOOL=true"]
    folder = f"{session.name}-{target}"
    return build_with(session, folder, compiler, f"{QUICK} -g0", *machine, *tools, *options)


@nox.session
def cross(session: nox.Session) -> None:
    """Compile and link libkernels for macOS and Windows, with zig. Nothing is run."""
    for target, system in [("aarch64-macos", "Darwin"), ("x86_64-windows-gnu", "Windows")]:
        build_with_zig(session, target, system, "-DLK_BUILD_TESTS=OFF")


@nox.session
def wine(session: nox.Session) -> None:
    """Build libkernels for Windows, and run its C tests under wine. It needs x86-64."""
    if shutil.which("wine") is None:
        session.error("install wine; on Debian, the packages wine and wine64")
    session.env.update(WINEPREFIX=str(BUILD / "wine-prefix"), WINEDEBUG="-all")
    emulator = "-DCMAKE_CROSSCOMPILING_EMULATOR=wine"
    folder = build_with_zig(session, "x86_64-windows-gnu", "Windows", emulator)
    session.env["WINEPATH"] = str(folder)
    session.run("wineboot", "--init", external=True, silent=True)
    ctest(session, folder)


@nox.session
def sdist(session: nox.Session) -> None:
    """Build the sdist in dist/, and try it and a git URL as a new user would."""
    session.install("build")
    for old in Path("dist").glob("*.tar.gz"):
        old.unlink()
    session.run("python", "-m", "build", "--sdist", silent=True)
    (made,) = Path("dist").resolve().glob("*.tar.gz")
    session.run("python", "ci/try_install.py", str(made), f"git+{Path.cwd().as_uri()}")


@nox.session
def wheels(session: nox.Session) -> None:
    """Build a manylinux wheel in dist/, and try it as a new user would.

    It needs Linux, and micromamba for a compiler that links against an old glibc.
    """
    session.install("auditwheel", "build", "patchelf")
    subdir = "linux-aarch64" if ON_ARM else "linux-64"
    tools = conda(session, "manylinux-tools", f"gcc_{subdir}", f"sysroot_{subdir}=2.28")
    compiler = {"CC": str(tools / f"bin/{platform.machine()}-conda-linux-gnu-gcc")}
    plain = Path(session.create_tmp()) / "plain"
    for old in [*Path("dist").glob("*.whl"), *plain.glob("*.whl")]:
        old.unlink()
    settings = ["--wheel", f"--outdir={plain}", "-Cbuild-dir=build/manylinux"]
    session.run("python", "-m", "build", *settings, env=compiler, silent=True)
    tag = f"--plat=manylinux_2_28_{platform.machine()}"
    session.run("auditwheel", "repair", tag, "--wheel-dir=dist", *map(str, plain.iterdir()))
    session.run("python", "ci/try_install.py", *map(str, Path("dist").resolve().glob("*.whl")))


@nox.session(venv_backend="none")
def free_threaded(session: nox.Session) -> None:
    """Install on a free-threaded Python, and run the tests of threads. It needs micromamba."""
    python = str(conda(session, "free-threaded", "python-freethreading=3.14", "pip") / "bin/python")
    pip = [python, "-m", "pip", "install", "-qq"]
    session.run(*pip, "pytest", "-Cbuild-dir=build/free-threaded-wheel", ".")
    session.run(python, "-m", "pytest", "--noconftest", "tests/contracts/test_threads.py")


@nox.session
@nox.parametrize("age", [nox.param("oldest", id="oldest"), nox.param("newest", id="newest")])
def versions(session: nox.Session, age: str) -> None:
    """Run the Python tests on the oldest or the newest numpy and libraries of containers."""
    extras = PROJECT["project"]["optional-dependencies"]
    floors = PROJECT["project"]["dependencies"] + [
        floor for extra in ("arrow", "pandas", "polars", "xarray") for floor in extras[extra]
    ]
    chosen = [floor.replace(">=", "==") for floor in floors] if age == "oldest" else floors
    session.install("--upgrade", *chosen, *nox.project.dependency_groups(PROJECT, "test"))
    install_project(session)
    session.run(*PYTEST, *session.posargs)


@nox.session
def isas(session: nox.Session) -> None:
    """Run the C tests on what this machine is not: the other architecture, old CPUs, AVX-512.

    It needs qemu-user, a cross compiler, and micromamba or SIMDE_DIR for the SIMDe headers.
    With the argument `emulate`, AVX-512 is emulated even on a machine that has it.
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
    if "emulate" in session.posargs or "avx512dq" not in Path("/proc/cpuinfo").read_text():
        ctest(session, build_c(session, "emulated", f"-DLK_SIMDE_DIR={simde(session)}"))
    else:
        ctest(session, x86)


def simde(session: nox.Session) -> Path:
    """Return the folder of the headers of SIMDe 0.8.2 or later, which are the same everywhere."""
    if "SIMDE_DIR" in os.environ:
        return Path(os.environ["SIMDE_DIR"])
    return conda(session, "simde", "--platform=linux-64", "simde>=0.8.2") / "include"
