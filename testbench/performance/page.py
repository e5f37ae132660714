"""Rewrites the generated tables of docs/results/performance.md."""

import re
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs/results/performance.md"


def table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(heading) - 1)]
    return "".join(f"| {' | '.join(row)} |\n" for row in [heading, rule, *rows])


def publish(name: str, text: str) -> None:
    """Prints the text, and puts it between the page's two comments of that name."""
    print(text, flush=True)
    page = PAGE.read_text(encoding="utf-8")
    found = re.search(f"<!-- {name} -->\n(.*)<!-- end of {name} -->", page, re.DOTALL)
    if not found:
        raise SystemExit(f"{PAGE} has no section <!-- {name} -->")
    PAGE.write_text(f"{page[: found.start(1)]}\n{text}\n{page[found.end(1) :]}", encoding="utf-8")
