"""Writes the table that enum_signals.h declares.

Usage: enum_signals.py TABLE.cpp SOURCE.sv...

VCD does not give a signal's type, so a signal is known by its name and width. A pair that two enums
share is left out.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

ENUM = re.compile(r"typedef\s+enum\s+logic\s*(?:\[(\d+):0\])?\s*\{([^}]*)\}\s*(\w+);")


def signals_of(enum: str, source: str) -> set[str]:
    # A further name in a list is followed by no other word, as a type or a direction would be.
    lists = re.findall(rf"\b{enum}\s+(\w+\b(?!\()(?:\s*,\s*\w+(?=\s*[,;]))*)", source)
    return {name for names in lists for name in re.findall(r"\w+", names)}


def braced(names: Iterable[str]) -> str:
    return "{" + ", ".join(f'"{name}"' for name in names) + "}"


def main() -> None:
    table, *files = map(Path, sys.argv[1:])
    source = re.sub(r"//.*", "", "\n".join(file.read_text(encoding="utf-8") for file in files))
    source = re.sub(r"(localparam|typedef) \w+_e\b", "", source)  # these declare no signal
    enums = [
        (name, int(top or 0) + 1, re.findall(r"\w+", members), signals_of(name, source))
        for top, members, name in ENUM.findall(source)
    ]
    uses = Counter((signal, width) for _, width, _, signals in enums for signal in signals)
    rows = ""
    for name, width, members, signals in enums:
        own = sorted(signal for signal in signals if uses[signal, width] == 1)
        rows += f'      {{"{name}", {width}, Members{braced(members)}, Signals{braced(own)}}},\n'
    table.write_text(
        '#include "systemc/waves/enum_signals.h"\n\n'
        "const std::vector<limp::EnumType>& limp::enum_types() {\n"
        "  using Members = std::vector<std::string>;\n"
        "  using Signals = std::set<std::string>;\n"
        f"  static const std::vector<EnumType> types = {{\n{rows}  }};\n"
        "  return types;\n}\n",
        encoding="utf-8",
    )


if __name__ == "__main__":
    main()
