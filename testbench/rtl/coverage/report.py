#!/usr/bin/env python3
"""Prints Verilator's line coverage of the RTL, file by file, and fails if the total is too low.

A point is a block or one way of a branch. It is covered if any instance reached it in any test.
"""

import argparse
import re
import sys
from collections import defaultdict
from pathlib import Path

RECORD = re.compile(r"C '(?P<keys>.*)' (?P<count>\d+)")

# Line, column and kind, such as `if` or `else`.
Point = tuple[int, int, str]


def read_counts(folder: Path) -> dict[str, dict[Point, int]]:
    """Sums every run's counts, by file name relative to the repository."""
    counts: dict[str, dict[Point, int]] = defaultdict(lambda: defaultdict(int))
    for path in folder.iterdir():
        for record in RECORD.finditer(path.read_text(encoding="utf-8")):
            keys = dict(pair.split("\x02", 1) for pair in record["keys"].split("\x01") if pair)
            counts[keys["f"]][int(keys["l"]), int(keys["n"]), keys["o"]] += int(record["count"])
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--least", type=float, required=True, help="the lowest passing percentage")
    parser.add_argument("counts", type=Path, help="the folder that LIMP_COVERAGE_DIR named")
    parser.add_argument("rtl", type=Path)
    arguments = parser.parse_args()
    rtl = arguments.rtl.resolve()
    counts = read_counts(arguments.counts)

    covered = total = 0
    for path in sorted(rtl.rglob("*.sv")):
        name = str(path.relative_to(rtl.parent))
        points = counts.get(name)
        if not points:
            if re.search(r"^\s*always", path.read_text(encoding="utf-8"), re.MULTILINE):
                sys.exit(f"no test runs {name}")
            print(f"{name:36} no points")
            continue
        missed = [line for (line, _, _), count in points.items() if count == 0]
        reached = len(points) - len(missed)
        where = f"  missed at lines {', '.join(map(str, sorted(set(missed))))}" if missed else ""
        print(f"{name:36} {reached:4}/{len(points):<4} {reached / len(points):6.1%}{where}")
        covered += reached
        total += len(points)

    print(f"{'all':36} {covered:4}/{total:<4} {covered / total:6.1%}")
    if 100 * covered < arguments.least * total:
        sys.exit(f"line coverage is under {arguments.least:g}%")
    return 0


if __name__ == "__main__":
    sys.exit(main())
