"""The microword's layout and operations, and the constants that the pages cite, from the RTL."""

import re
from dataclasses import dataclass

from measuring import BUILD
from page import ROOT, FigureError, Figures, table

CONSTANTS = ("Quantum", "PollInterval", "Patience")


@dataclass(frozen=True)
class Member:
    words: list[str]  # its type if it has one, and its name
    above: str
    beside: str


def rtl() -> str:
    files = sorted((ROOT / "rtl").rglob("*.sv*"))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def first(pattern: str, text: str, what: str) -> str:
    if found := re.search(pattern, text, re.S):
        return found[1]
    raise FigureError(f"cannot find {what}")


def members(name: str) -> list[Member]:
    """Of an enum or a struct, with the comments above and beside each."""
    found: list[Member] = []
    above: list[str] = []
    body = first(rf"\{{\n((?:(?!typedef).)*?)\}} {name};", rtl(), f"{name} in rtl/")
    for line in body.splitlines():
        code, _, comment = (part.strip(" ,;") for part in line.partition("//"))
        if code:
            found.append(Member(code.split(), " ".join(above), comment))
            above = []
        elif comment:
            above.append(line.partition("//")[2].strip())
    return found


def cell(comment: str) -> str:
    return re.sub(r"([|<*\[])", r"\\\1", comment)


def layout() -> str:
    header = (BUILD / "generated/limp_pkg.h").read_text(encoding="utf-8")
    struct = first(r"struct Microword \{(.*?)\n\};", header, "Microword in limp_pkg.h")
    end = int(first(r"kWidth = (\d+)", struct, "the microword's width"))
    rows = []
    for field in members("microword_t"):
        name = field.words[-1]
        at = int(first(rf"k{name.title().replace('_', '')}At = (\d+)", struct, f"{name}'s place"))
        bits = f"{end - 1}:{at}" if end - at > 1 else str(at)
        kind = " ".join(field.words[:-1])
        rows.append([bits, f"`{name}`", f"`{kind}`", cell(f"{field.above} {field.beside}".strip())])
        end = at
    return table(["bits", "field", "type", "note"], rows, words=4)


def enumeration(name: str, prefix: str) -> str:
    """A member with no comment shares the row before, unless that row's is about one member."""
    rows: list[tuple[list[int], list[str], str]] = []
    shared = False
    for code, member in enumerate(members(name)):
        short = f"`{member.words[0].removeprefix(prefix)}`"
        twin = bool(rows) and rows[-1][1][-1:] == [short.replace("Tail", "Head")]
        if not (member.above or member.beside) and (shared or twin):
            rows[-1][0].append(code)
            rows[-1][1].append(short)
            continue
        if member.above and member.beside:
            rows.append(([], [], f"*{cell(member.above)}*"))
        rows.append(([code], [short], cell(member.beside or member.above)))
        shared = not member.beside
    cells = [
        ["-".join(map(str, sorted({*codes[:1], *codes[-1:]}))), " ".join(names), text]
        for codes, names, text in rows
    ]
    return table(["code", f"`{name}`", "meaning"], cells, words=3)


def figures() -> Figures:
    constants = {
        name: first(rf"localparam[^;=]* {name} = (\d+);", rtl(), f"the constant {name} in rtl/")
        for name in CONSTANTS
    }
    return {
        "microword": layout(),
        "operations": enumeration("op_e", "Op"),
        "sources": enumeration("source_e", "Src"),
        "tests": enumeration("test_e", "Test"),
        **constants,
    }
