"""Timing rivals side by side, and writing the results as tables and plots."""

from __future__ import annotations

import gc
import importlib.metadata
import platform
import re
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pystats as ps

RESULTS = Path(__file__).parent.parent / "docs" / "bench"


class Reported(float):
    """Seconds that a contender measured itself, as one in another process must."""


class Absent:
    """Stands for a package that is not installed, and for whatever is asked of it."""

    def __getattr__(self, name: str) -> Absent:
        return self

    def __call__(self, *arguments: object, **options: object) -> Absent:
        return self


@dataclass
class Converted:
    """A peer with another convention. Its result is converted for the error, outside the timing."""

    call: Callable[[], object]
    convert: Callable[[Any], object]


Peers = dict[str, Callable[[], object] | Converted]


@dataclass
class Case:
    """One row of a table. The ratio is the fastest peer's time over ours."""

    work: str
    ours: Callable[[], object]
    peers: Peers
    target: float | None = None
    context: dict[str, Callable[[], object]] = field(default_factory=dict)
    """Timed and shown, but no rival: a plain copy, for one."""
    error: Callable[[object], float] | None = None
    """Measures the error of our result and of each peer's."""


@dataclass
class Row:
    case: Case
    seconds: dict[str, float]
    errors: dict[str, float]

    @property
    def rival(self) -> str:
        return min(self.case.peers.keys() & self.seconds.keys(), key=self.seconds.__getitem__)

    @property
    def ratio(self) -> float:
        return self.seconds[self.rival] / self.seconds["pystats"]


def seconds_each(call: Callable[[], object], repeats: int) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        result = call()
        if isinstance(result, Reported):
            return result
        del result
    return (time.perf_counter() - start) / repeats


def measure(case: Case) -> Row | None:
    """Take each contender's best time, over rounds in which they take turns.

    Without any peer that is installed, there is no row.
    """
    calls, best, errors = {}, {}, {}
    for name, entry in {"pystats": case.ours, **case.peers, **case.context}.items():
        call = entry.call if isinstance(entry, Converted) else entry
        start = time.perf_counter()
        result = call()
        seconds = time.perf_counter() - start
        if isinstance(result, Absent):
            continue
        calls[name], best[name] = call, result if isinstance(result, Reported) else seconds
        if case.error is not None and name not in case.context:
            errors[name] = case.error(entry.convert(result) if entry is not call else result)
        del result
    if not (rivals := case.peers.keys() & calls.keys()):
        return None
    gc.disable()
    # A shared machine has slow spells, which the rounds must outlast.
    deadline = time.perf_counter() + 0.6
    for turn in range(200):
        if turn >= 9 and time.perf_counter() > deadline:
            break
        for name, call in calls.items():
            # A slow contender stops early, and so does a peer that cannot turn out the fastest.
            far_behind = name in rivals and best[name] > 5 * min(best[it] for it in rivals)
            slow = best[name] > (0.01 if far_behind else 0.1)
            if not slow or turn < (1 if best[name] > 1 else 2):
                repeats = max(1, int(0.004 / best[name]))
                if best[name] < 0.01:
                    call()  # Else it pays for the pages that the last contender gave back.
                best[name] = min(best[name], seconds_each(call, repeats))
    gc.enable()
    return Row(case, best, errors)


def in_words(seconds: float) -> str:
    for unit, size in [("s", 1), ("ms", 1e-3), ("µs", 1e-6)]:
        if seconds >= size:
            return (
                f"{seconds / size:.3g} {unit}"
                if seconds < 999 * size
                else f"{seconds / size:.0f} {unit}"
            )
    return f"{seconds * 1e9:.0f} ns"


def time_and_error(row: Row, name: str) -> str:
    error = f" ({row.errors[name]:.0e})".replace("0e+00", "0") if name in row.errors else ""
    return in_words(row.seconds[name]) + error


def line_of(row: Row) -> str:
    target = row.case.target
    verdict = (
        "" if target is None else f"{target:g}x" + ("" if row.ratio >= target else ", **missed**")
    )
    others = sorted(row.seconds.keys() - {"pystats"}, key=row.seconds.__getitem__)
    peers = ", ".join(f"{name} {time_and_error(row, name)}" for name in others)
    ratio = f"{row.ratio:,.0f}" if row.ratio >= 100 else f"{row.ratio:.3g}"
    ours = time_and_error(row, "pystats")
    return f"| {row.case.work} | {ours} | {ratio}x {row.rival} | {verdict} | {peers} |"


def version_of(package: str) -> str | None:
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:
        return None


def machine(packages: Iterable[str]) -> str:
    """Name the processor and the versions, and on a line of their own the peers that are absent."""
    found = {name: version_of(name) for name in packages}
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    versions = ", ".join(f"{name} {version}" for name, version in found.items() if version)
    absent = ", ".join(name for name, version in found.items() if not version)
    skipped = f"\nSkipped, as not installed: {absent}." if absent else ""
    processor = model.group(1) if model else platform.machine()
    return f"{processor}, {ps.isa()}; Python {platform.python_version()}, {versions}.{skipped}"


def plot(rows: list[Row], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 0.9 + 0.22 * len(rows)), layout="constrained")
    axes = figure.subplots()
    places = range(len(rows))
    labels = [f"{row.case.work.replace('`', '')} / {row.rival}" for row in rows]
    axes.barh(places, [row.ratio - 1 for row in rows], left=1, color="#3b7ea1")
    axes.plot(
        [row.case.target for row in rows], places, "|", color="#c0392b", mew=2, label="target"
    )
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_yticks(places, labels, fontsize=8)
    axes.set(xscale="log", xlabel="times as fast as the fastest peer", ylim=(len(rows), -1))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=90)


def run(name: str, cases: Iterable[Case], packages: Iterable[str], match: str) -> None:
    """Time the cases whose work matches. Only a run of them all is written to docs/."""
    rows, heading = [], machine(packages)
    print(heading)
    for case in cases:
        if re.search(match, case.work) and (row := measure(case)) is not None:
            rows.append(row)
            print(line_of(row), flush=True)
    if rows and not match:
        RESULTS.mkdir(exist_ok=True)
        head = ["| work | pystats | ratio | target | others |", "| --- | --- | --- | --- | --- |"]
        lines = [heading, "", *head, *map(line_of, rows)]
        (RESULTS / f"{name}.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
        plot(rows, RESULTS / f"{name}.png")
