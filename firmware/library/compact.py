"""Turns the Daisy library into a header for the firmware's text store.

usage: compact.py LIBRARY HEADER
"""

import re
import sys
from pathlib import Path


def compact(text: str) -> str:
    """Keeps a blank only where two tokens would otherwise run together."""
    return re.sub(r" (?![\w%-])|(?<![\w%?'-]) ", "", " ".join(text.split()))


def definitions(source: str) -> list[tuple[str, str]]:
    code = re.sub(r"\|.*", "", source)
    parts = re.split(r"^(\S+) =", code, flags=re.MULTILINE)[1:]
    found = [(name, compact(text)) for name, text in zip(parts[::2], parts[1::2], strict=True)]
    for name, text in found:
        if not re.match("[a-z%]", name):
            sys.exit(f"{name}: a library name must start with a small letter or %")
        if not text.startswith("\\") or re.search(r'"|\bT\b', text):
            sys.exit(f"{name}: a library definition must be a function, without T or strings")
    return found


def header(source: str) -> str:
    rows = [f'    {{"{name}", R"daisy({text})daisy"}},\n' for name, text in definitions(source)]
    return (
        "// Generated from firmware/library/library.daisy.\n"
        "#pragma once\n"
        "namespace daisy {\n"
        "struct LibraryEntry {\n  const char* name;\n  const char* definition;\n};\n"
        f"constexpr int kLibrarySize = {len(rows)};\n"
        f"constexpr LibraryEntry kLibrary[kLibrarySize] = {{\n{''.join(rows)}}};\n"
        "}  // namespace daisy\n"
    )


if __name__ == "__main__":
    library, target = map(Path, sys.argv[1:])
    target.write_text(header(library.read_text(encoding="utf-8")), encoding="utf-8")
