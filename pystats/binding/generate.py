"""Write the cffi module's C source. Its declarations come from the public headers themselves."""

import re
import sys
from pathlib import Path

import cffi

CALLBACKS = """extern "Python" {
    int pystats_check_signals(void);
    int pystats_callback(void *, const double *, int64_t, double *);
    int pystats_progress(void *, int64_t, int64_t, int64_t);
}"""


def declarations(header: Path, seen: set[Path]) -> str:
    """Return a header and those that it includes, in the plain C that cffi reads."""
    if header in seen:
        return ""
    seen.add(header)
    text = re.sub(r"/\*.*?\*/", "", header.read_text(encoding="utf-8"), flags=re.DOTALL)
    text = re.sub(r"#ifdef __cplusplus.*?#endif", "", text, flags=re.DOTALL)
    text = re.sub(
        r'^#include "(.+)"', lambda m: declarations(header.parent / m[1], seen), text, flags=re.M
    )
    return re.sub(r"^#.*|\bLK_API\b", "", text, flags=re.MULTILINE)


def main(headers: str, output: str) -> None:
    """Write the source for the headers in that folder."""
    ffi = cffi.FFI()
    ffi.cdef(declarations(Path(headers) / "libkernels.h", set()))
    ffi.cdef(declarations(Path(__file__).with_name("glue.h"), set()))
    ffi.cdef(CALLBACKS)
    ffi.set_source("pystats._native", '#include "glue.h"')
    ffi.emit_c_code(output)


if __name__ == "__main__":
    main(*sys.argv[1:])
