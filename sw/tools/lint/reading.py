"""Reads as much of Markdown as the checks of links and of the glossary need."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

CODE = re.compile(r"(?<!`)(`+)(?!`)((?:(?!\n\n).)+?)(?<!`)\1(?!`)", re.S)
FENCED = re.compile(r"(?ms)^ *```[\w+-]*\n.*?^ *```$")
INDENTED = re.compile(r"(?<=\n\n)(?:    .*\n)+")
COMMENT = re.compile(r"<!--.*?-->", re.S)


def files(root: Path) -> Iterator[Path]:
    for folder, below, names in os.walk(root):
        below[:] = sorted(name for name in below if not re.match(r"\.git$|build|__pycache__", name))
        yield from (Path(folder, name) for name in sorted(names))


def pages(root: Path) -> list[Path]:
    return [file for file in files(root) if file.suffix == ".md"]


def without(pattern: re.Pattern[str], text: str) -> str:
    """Keeps the lines' numbers."""
    return pattern.sub(lambda found: " " + "\n" * found[0].count("\n"), text)


def running_text(page: Path) -> str:
    """All but its blocks of code and its comments."""
    return without(COMMENT, without(INDENTED, without(FENCED, page.read_text(encoding="utf-8"))))


def prose(page: Path) -> str:
    return without(CODE, running_text(page))


def line_of(found: re.Match[str]) -> int:
    return found.string.count("\n", 0, found.start()) + 1
