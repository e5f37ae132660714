"""Checks the links, images and anchors of all Markdown, and the repository's paths in backquotes.

It also checks the pages that source files name. Addresses on the web are not fetched.

Usage: links.py [ROOT]
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from reading import CODE, files, line_of, pages, prose, running_text

LINK = re.compile(r"\]\(([^)\s]+)(?: \"[^\"]*\")?\)|^\[[^\]\n]+\]: +(\S+)", re.M)
PATH = re.compile(
    r"(?:\./)?((?:\.ci|\.github|docs|firmware|rtl|sw|systemc|testbench|waves)/[\w./*-]*)"
)
CITED_PAGE = re.compile(r"(?<![\w/])docs/[\w/-]+\.md")
SOURCES = {".cpp", ".h", ".sv", ".svh", ".daisy", ".layout", ".txt", ".cmake"}


def anchors(page: Path) -> set[str]:
    """As GitHub makes them of the headings."""
    seen: Counter[str] = Counter()
    found = set()
    for heading in re.findall(r"(?m)^#+ +(.*?) *$", running_text(page)):
        slug = re.sub(r"\]\([^)]*\)|[^\w -]", "", heading.lower()).replace(" ", "-")
        found.add(f"{slug}-{seen[slug]}" if seen[slug] else slug)
        seen[slug] += 1
    return found


def faults_of_links(page: Path) -> Iterator[tuple[int, str]]:
    for found in LINK.finditer(prose(page)):
        link = found[1] or found[2]
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists():
            yield line_of(found), f"the link {link} leads to no file"
        elif anchor and target.suffix == ".md" and anchor not in anchors(target):
            yield line_of(found), f"the link {link} leads to no heading"


def faults_of_paths(root: Path, page: Path) -> Iterator[tuple[int, str]]:
    """A table may give paths within the folder that its first heading names, as "in `sw/`"."""
    text = running_text(page)
    for found in CODE.finditer(text):
        paragraph = text[: found.start()].rpartition("\n\n")[2]
        folders = [root, *(root / it for it in re.findall(r"^\| in `(\S+)`", paragraph))]
        for word in found[2].split():
            path = PATH.fullmatch(word)
            if path and not any(any(folder.glob(path[1].rstrip("/"))) for folder in folders):
                yield line_of(found), f"there is no {path[1]}"


def faults(root: Path) -> Iterator[str]:
    for page in pages(root):
        for line, fault in sorted([*faults_of_links(page), *faults_of_paths(root, page)]):
            yield f"{page.relative_to(root)}:{line}: {fault}"
    for file in files(root):
        if file.suffix in SOURCES:
            for found in CITED_PAGE.finditer(file.read_text(encoding="utf-8", errors="replace")):
                if not (root / found[0]).exists():
                    yield f"{file.relative_to(root)}:{line_of(found)}: there is no {found[0]}"


if __name__ == "__main__":
    tree = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[3]
    sys.exit("\n".join(faults(tree)) or None)
