"""Merges static libraries into one that shows only the namespace limp.

A testbench may hold Verilated models of its own, and so a second copy of Verilator's run-time.
Ours is built with other options, so it must neither clash with that one nor stand in for it.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

IN_NAMESPACE_LIMP = "*4limp*"
# The engine's is weak: it serves a program that has a main(), and gives way to a testbench's own.
SC_MAIN = "sc_main"


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for tool in ("ld", "nm", "objcopy", "ar"):
        parser.add_argument(f"--{tool}", default=tool)
    parser.add_argument("library", type=Path)
    parser.add_argument("archives", nargs="+")
    given = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        merged, weak = Path(folder, "limp.o"), Path(folder, "weak.txt")
        # Left in a group, an inline function could still be dropped for the testbench's copy.
        options = ("--relocatable", "--force-group-allocation", "--whole-archive")
        run(given.ld, *options, *given.archives, "-o", merged)
        # objcopy cannot make a GNU unique symbol local until it is weak.
        symbols = map(str.split, run(given.nm, "--portability", merged).splitlines())
        unique = [name for name, kind, *_ in symbols if kind == "u"]
        weak.write_text("".join(f"{name}\n" for name in unique))
        run(given.objcopy, f"--weaken-symbols={weak}", merged)
        run(given.objcopy, "--wildcard", "-G", IN_NAMESPACE_LIMP, "-G", SC_MAIN, merged)
        given.library.unlink(missing_ok=True)
        run(given.ar, "rcsD", given.library, merged)


if __name__ == "__main__":
    main()
