"""From the declarations to code. The formatters lay it out, so these write it plainly."""

import re
import textwrap

NOTICE = "Generated from libkernels/spec by `ci/nox -s generate`. Do not edit."


def wrapped(text: str, width: int, indent: str = "") -> str:
    """Fill each paragraph to `width`, counting the indent."""
    paragraphs = (" ".join(part.split()) for part in re.split(r"\n\s*\n", text.strip()))
    return "\n\n".join(
        textwrap.fill(
            part, width, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
        )
        for part in paragraphs
    )
