"""Finds and rewrites the figures in the README and docs/.

A figure is the text between `<!-- its name -->` and `<!-- end -->`, on one line or as a block. One
whose name starts with `docs/` is instead that whole file.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
MARKED = re.compile(r"<!-- (?!end )(?P<name>[^>\n]+) -->(?P<text>(?:(?!<!--).)*)<!-- end -->", re.S)

Figures = Mapping[str, str | bytes]  # by name


class FigureError(Exception):
    """A figure cannot be made, or has no place."""


def table(heading: Sequence[str], rows: Iterable[Sequence[str]], words: int = 1) -> str:
    """The first `words` columns are set to the left, and the rest to the right."""
    rule = ["---"] * words + ["---:"] * (len(heading) - words)
    return "".join(f"| {' | '.join(row)} |\n" for row in [heading, rule, *rows])


def nodes_heading(nodes: int) -> str:
    return "1 node" if nodes == 1 else f"{nodes} nodes"


def is_file(name: str) -> bool:
    return name.startswith("docs/")


def as_marked(text: str) -> str:
    """Markdown needs blank lines between a comment and a block, which ends in a newline."""
    return f"\n\n{text}\n" if text.endswith("\n") else text


class Manual:
    def __init__(self, root: Path = ROOT) -> None:
        self.root = root

    def pages(self) -> list[Path]:
        return [self.root / "README.md", *sorted((self.root / "docs").rglob("*.md"))]

    def marks(self) -> list[tuple[Path, str, str]]:
        """Each marked figure's page, name and text."""
        return [
            (page, found["name"], found["text"])
            for page in self.pages()
            for found in MARKED.finditer(page.read_text(encoding="utf-8"))
        ]

    def copies(self, name: str) -> list[tuple[Path, bytes]]:
        """Wherever the figure stands, and as what."""
        if is_file(name):
            file = self.root / name
            return [(file, file.read_bytes())] if file.exists() else []
        return [(page, text.encode()) for page, marked, text in self.marks() if marked == name]

    def publish(self, figures: Figures) -> None:
        """Writes all that have a place before it complains of any that has none."""
        placed = set(filter(is_file, figures))
        for name in placed:
            content = figures[name]
            data = content.encode() if isinstance(content, str) else content
            (self.root / name).write_bytes(data)

        def renewed(found: re.Match[str]) -> str:
            text = figures.get(found["name"])
            if not isinstance(text, str):
                return found[0]
            placed.add(found["name"])
            return f"<!-- {found['name']} -->{as_marked(text)}<!-- end -->"

        for page in self.pages():
            old = page.read_text(encoding="utf-8")
            if (new := MARKED.sub(renewed, old)) != old:
                page.write_text(new, encoding="utf-8")
        if lost := sorted(figures.keys() - placed):
            marks = ", ".join(f"<!-- {name} --><!-- end -->" for name in lost)
            raise FigureError(f"no page has {marks}")
