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

import pystats as ps

RESULTS = Path(__file__).parent.parent / "docs" / "bench"


class Reported(float):
    """Seconds that a contender measured itself, as one in another process must."""


@dataclass
class Case:
    """One row of a table. The ratio is the fastest peer's time over ours."""

    work: str
    ours: Callable[[], object]
    peers: dict[str, Callable[[], object]]
    target: float | None = None
    context: dict[str, Callable[[], object]] = field(default_factory=dict)
    """Timed and shown, but no rival: a plain copy, for one."""


@dataclass
class Row:
    case: Case
    seconds: dict[str, float]

    @property
    def rival(self) -> str:
        return min(self.case.peers, key=self.seconds.__getitem__)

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


def measure(case: Case) -> Row:
    """Take each contender's best time, over rounds in which they take turns."""
    calls = {"pystats": case.ours, **case.peers, **case.context}
    best = {name: seconds_each(call, 1) for name, call in calls.items()}
    gc.disable()
    # A shared machine has slow spells of a second or so, which the rounds must outlast.
    deadline = time.perf_counter() + 1
    for turn in range(200):
        if turn >= 9 and time.perf_counter() > deadline:
            break
        for name, call in calls.items():
            if turn < 2 or best[name] < 0.1:
                repeats = max(1, int(0.004 / best[name]))
                if best[name] < 0.01:
                    call()  # Else it pays for the pages that the last contender gave back.
                best[name] = min(best[name], seconds_each(call, repeats))
    gc.enable()
    return Row(case, best)


def in_words(seconds: float) -> str:
    for unit, size in [("s", 1), ("ms", 1e-3), ("µs", 1e-6)]:
        if seconds >= size:
            return (
                f"{seconds / size:.3g} {unit}"
                if seconds < 999 * size
                else f"{seconds / size:.0f} {unit}"
            )
    return f"{seconds * 1e9:.0f} ns"


def line_of(row: Row) -> str:
    target = row.case.target
    verdict = (
        "" if target is None else f"{target:g}x" + ("" if row.ratio >= target else ", **missed**")
    )
    others = sorted(row.seconds.keys() - {"pystats"}, key=row.seconds.__getitem__)
    peers = ", ".join(f"{name} {in_words(row.seconds[name])}" for name in others)
    ratio = f"{row.ratio:,.0f}" if row.ratio >= 100 else f"{row.ratio:.3g}"
    ours = in_words(row.seconds["pystats"])
    return f"| {row.case.work} | {ours} | {ratio}x {row.rival} | {verdict} | {peers} |"


def machine(packages: Iterable[str]) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in packages)
    processor = model.group(1) if model else platform.machine()
    return f"{processor}, {ps.isa()}; Python {platform.python_version()}, {versions}."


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
    rows = []
    for case in cases:
        if re.search(match, case.work):
            rows.append(measure(case))
            print(line_of(rows[-1]), flush=True)
    if not match:
        RESULTS.mkdir(exist_ok=True)
        head = ["| work | pystats | ratio | target | others |", "| --- | --- | --- | --- | --- |"]
        lines = [machine(packages), "", *head, *map(line_of, rows)]
        (RESULTS / f"{name}.md").write_text("\n".join(lines) + "\n", encoding="utf-8")
        plot(rows, RESULTS / f"{name}.png")
