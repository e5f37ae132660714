"""Regenerates or checks one group of figures, and keeps docs/figures.json."""

import difflib
import json
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fingerprints import digest
from page import Figures, Manual, as_marked, is_file


@dataclass(frozen=True)
class Group:
    name: str
    about: str
    make: Callable[[], Figures]
    # If there is this, it stands in for `make`: while it is unchanged, so are the figures.
    inputs: Callable[[], str] | None = None
    # The same, but it mostly changes to no effect. So a check then measures, rather than fails.
    logic: Callable[[], str] | None = None
    # It takes long or depends on the host, so it runs only by name and is never checked.
    on_request: bool = False


class Keeper:
    """Groups may run at once. They take turns at the pages and the fingerprints."""

    def __init__(self, manual: Manual) -> None:
        self.manual = manual
        self.file = manual.root / "docs/figures.json"
        self.turn = threading.Lock()

    def stored(self) -> dict[str, Any]:
        return dict(json.loads(self.file.read_bytes())) if self.file.exists() else {}

    def as_published(self, name: str) -> str:
        return digest(sorted({text for _, text in self.manual.copies(name)}))

    def place(self, name: str) -> str:
        pages = {str(page.relative_to(self.manual.root)) for page, _ in self.manual.copies(name)}
        return name if is_file(name) else f"'{name}' in {', '.join(sorted(pages)) or 'no page'}"

    def faults_of_fingerprints(self, group: Group) -> list[str]:
        inputs = group.inputs() if group.inputs else None
        with self.turn:
            stored = self.stored().get(group.name)
            if stored is None:
                return ["its figures have never been made"]
            faults = [
                f"{self.place(name)} is not as it was made"
                for name, made in stored["figures"].items()
                if self.as_published(name) != made
            ]
        if inputs != stored["inputs"]:
            faults.append("what its figures depend on has changed")
        return faults

    def is_sealed(self, group: Group) -> bool:
        """Whether its fingerprints, if they hold, make measuring needless."""
        logic = group.logic() if group.logic else None
        with self.turn:
            stored = self.stored().get(group.name, {})
        return group.inputs is not None and logic == stored.get("logic")

    def faults_of_measuring(self, group: Group) -> list[str]:
        faults = []
        for name, text in group.make().items():
            copies = self.manual.copies(name)
            if not copies:
                faults.append(f"{self.place(name)} is missing")
            # A picture's bytes depend on the version of the tool that drew it.
            if is_file(name) or not isinstance(text, str):
                continue
            for old in sorted({old.decode() for _, old in copies} - {as_marked(text)}):
                lines = difflib.ndiff(old.splitlines(), as_marked(text).splitlines())
                changes = [f"  {line}" for line in lines if line[0] in "+-"]
                faults.append("\n".join([f"{self.place(name)} is stale:", *changes]))
        return faults

    def check(self, group: Group, measure: bool = False) -> list[str]:
        faults = self.faults_of_fingerprints(group)
        if measure or not (faults or self.is_sealed(group)):
            faults += self.faults_of_measuring(group)
        return faults

    def regenerate(self, group: Group, measure: bool = False) -> bool:
        """Returns whether there was anything to do."""
        if not measure and self.is_sealed(group) and not self.faults_of_fingerprints(group):
            return False
        entry: dict[str, Any] = {
            "inputs": group.inputs() if group.inputs else None,
            "logic": group.logic() if group.logic else None,
        }
        figures = group.make()
        with self.turn:
            self.manual.publish(figures)
            if not group.on_request:
                entry["figures"] = {name: self.as_published(name) for name in figures}
                text = json.dumps({**self.stored(), group.name: entry}, indent=1, sort_keys=True)
                self.file.write_text(text + "\n", encoding="utf-8")
        return True
