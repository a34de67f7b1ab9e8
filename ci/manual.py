"""A hook for mkdocs: it expands the comments that ask for code, tables or a reference."""

import dataclasses
import importlib
import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent


def include(name: str) -> Iterator[str]:
    path = ROOT / name
    text = path.read_text(encoding="utf-8")
    yield text if path.suffix == ".md" else f"```{path.suffix[1:].lower()}\n{text}```\n"


def generated_part(included: re.Match[str]) -> str:
    """Return the header that an #include names, without its opening comment."""
    return (ROOT / "libkernels/include/libkernels" / included[1]).read_text().partition("*/")[2]


def headers(_: str) -> Iterator[str]:
    for path in sorted(
        ROOT.glob("libkernels/include/libkernels/*.h"), key=lambda p: (p.stem != "base", p)
    ):
        text = re.sub(r'#include "(generated/.*)"', generated_part, path.read_text())
        text = re.sub(r"#ifdef __cplusplus.*?#endif\n", "", text, flags=re.DOTALL)
        text = re.sub(r"^#.*\n|LK_API ", "", text, flags=re.MULTILINE)
        if path.stem not in ("libkernels", "arrow_abi"):
            yield f"### {path.name}\n\n```c\n" + re.sub(r"\n{3,}", "\n\n", text).strip() + "\n```\n"


def as_markdown(docstring: str) -> Iterator[str]:
    """Convert the sections of a docstring in NumPy's style."""
    intro, *sections = re.split(r"^(\w[\w ]*)\n-{3,}\n", docstring, flags=re.MULTILINE)
    yield intro
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        yield f"**{title}**\n"
        if title == "Examples":
            yield f"```pycon\n{body.strip()}\n```\n"
        elif title in ("Parameters", "Returns", "Attributes", "Raises", "Warns"):
            for head, words in re.findall(r"^(\S.*)((?:\n .*)*)", body, flags=re.MULTILINE):
                yield f"- `{head}` {' '.join(words.split())}"
            yield ""
        else:
            yield textwrap.dedent(body)


def describe(name: str, value: Any, level: str) -> Iterator[str]:
    yield f"{level} {name}\n"
    if inspect.isclass(value) and issubclass(value, Warning):  # All its members are Python's.
        yield from as_markdown(inspect.getdoc(value) or "")
        return
    if dataclasses.is_dataclass(value):
        fields = [f"`{f.name}`" for f in dataclasses.fields(value) if f.name[0] != "_"]
        yield f"Fields: {', '.join(fields)}.\n"
    elif callable(value):
        given = inspect.signature(value).parameters.values()
        bare = [p.replace(annotation=p.empty) for p in given if p.name != "self"]
        call = textwrap.fill(f"{name}{inspect.Signature(bare)}", 80, subsequent_indent="    ")
        yield f"```python\n{call}\n```\n"
    yield from as_markdown(inspect.getdoc(value) or "")
    for member, found in inspect.getmembers(value) if inspect.isclass(value) else []:
        if member[0] != "_" and (callable(found) or isinstance(found, property)):
            yield from describe(f"{name}.{member}", found, level + "#")


def reference(package: str) -> Iterator[str]:
    module = importlib.import_module(package)
    for name in sorted(module.__all__, key=str.swapcase):
        yield from describe(name, getattr(module, name), "###")


def on_page_markdown(markdown: str, **_: object) -> str:
    expand = {"include": include, "headers": headers, "reference": reference}
    expanded = re.sub(
        r"<!-- (include|headers|reference):? ?(\S*) -->",
        lambda found: "\n".join(expand[found[1]](found[2])),
        markdown,
    )
    return expanded.replace("<BLANKLINE>", "")  # That is how a doctest writes an empty line.
