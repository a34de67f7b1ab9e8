"""Build each target in tests/fuzz against an instrumented libkernels, and run it from a seed.

Arguments: the library's build folder, its compiler flags, and optionally the runs of each target.
"""

import pickle
import pickletools
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

import pystats as ps
from pystats._core.library import lib, text


def option_seeds() -> list[bytes]:
    """For every function, both ways in: by its number, and as the plugin's request."""
    seeds = []
    for index in range(128):
        if name := lib.lk_function_name(index):
            for options in (b"{}", b'{"window": 3, "center": true}', b'{"order": [2, 3e0]}'):
                request = b"\0".join([b"batched", text(name).encode(), options, b"x", b""])
                seeds += [bytes([index]) + options, pickle.dumps({"o": request}, 5)]
    return seeds


def option_words() -> set[str]:
    table = Path("libkernels/src/registry/generated/table.c").read_text()
    words = " ".join(re.findall(r'"([a-z_]+)"[,}]', table))
    return {f'\\"{word}\\"' for word in re.findall("[a-z_]+", words)} | {"null", "NaN", "1e308"}


def stored_curves(fit: Callable[..., object], codes: list[int], **more: object) -> bytes:
    pickled = pickle.dumps(fit([1, 2, 2, 4], codes, group=[0, 1, 0, 1], **more), 4)
    start = pickled.index(b"LKCURVES")
    return next(
        item
        for _, item, at in pickletools.genops(pickled)
        if at and 0 < start - at <= 5 and isinstance(item, bytes)
    )


def checkpoint(stream: ps.Stream, **inputs: object) -> bytes:
    stream.update([1, None, 4], **inputs)
    return stream.to_bytes()


SAMPLED = {"weights": [1, 2, 0.5, 3], "weight_kind": "sampling", "entry": [0, 0, 0.5, 1]}
SEEDS = {
    "checkpoints": [
        checkpoint(ps.Stream(ps.rolling_std, 3)),
        checkpoint(ps.Stream(ps.rolling_kurtosis, None), weights=[1, 2, 3]),
        checkpoint(ps.Stream(ps.rolling_corr, 5), y=[1, 2, 3], by=[1, 2, 2], group=[*"aba"]),
        checkpoint(ps.Stream(ps.rolling_median, "1mo"), by=np.arange(3).astype("M8[us]")),
        checkpoint(ps.Stream(ps.ewm_kurtosis, 2.5), weights=[1, 0, 3]),
        checkpoint(ps.Stream(ps.ewm_corr, 2, adjust=False), y=[1, 2, 3], by=[1, 2, 2]),
        checkpoint(ps.Stream(ps.rolling_max, 2.5), by=[0.5, 1, 2]),
    ],
    "durations": [b"1d12h", b"-90s500ms", b"9223372036854775807ns", b"1mo", b"1.5 days"],
    "formats": [b"g", b"e\0\1\2", b"d:38,5,256\0\xff\xff", b"tsu:UTC", b"tDn", b"+w:1", b"_pli128"],
    "options": option_seeds(),
    "stored": [
        ps.Moments([1, 2, 4]).to_bytes(),
        ps.Comoments([[1, 2], [3, 5]]).to_bytes(),
        *(
            stored_curves(fit, codes, **more)
            for fit, codes in [
                (ps.kaplan_meier, [1, 0, 1, 1]),
                (ps.cumulative_incidence, [1, 0, 2, 1]),
            ]
            for more in ({}, SAMPLED)
        ),
    ],
}


def fuzz(source: Path, build: Path, flags: str, runs: str) -> None:
    program, corpus = build / f"fuzz_{source.stem}", build / f"corpus_{source.stem}"
    shutil.rmtree(corpus, ignore_errors=True)
    corpus.mkdir()
    for index, seed in enumerate(SEEDS[source.stem]):
        (corpus / str(index)).write_bytes(seed)
    words = build / "words"
    words.write_text("".join(f'"{word}"\n' for word in sorted(option_words())))
    parts = [source, "polars_plugin/request.c", build / "libkernels.a", "-lm", "-o", program]
    headers = ["-Ilibkernels/include", "-Ilibkernels/src"]
    subprocess.run(["clang", *flags.split(), "-fsanitize=fuzzer", *headers, *parts], check=True)
    limits = ["-seed=1", f"-runs={runs}", "-max_len=1024", "-timeout=20", f"-dict={words}"]
    done = subprocess.run(
        [program, corpus, *limits, f"-artifact_prefix={build}/"],
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode != 0:
        sys.exit(done.stderr[-5000:])
    print(source.stem, *(line for line in done.stderr.splitlines() if "DONE" in line))


if __name__ == "__main__":
    for target in sorted(Path("tests/fuzz").glob("*.c")):
        fuzz(target, Path(sys.argv[1]), sys.argv[2], [*sys.argv, "100000"][3])
