#!/usr/bin/env python3
"""Prints the RTL's line coverage by file, and how often each LIMP_COVER's situation arose.

It fails if the line coverage is too low, or if a situation never arose. A point of line coverage is
a block or one way of a branch. Either is covered if any instance reached it in any test.
"""

import argparse
import re
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

COUNTER = re.compile(r"C '(?P<keys>.*)' (?P<count>\d+)")
COVER = re.compile(r"^\s*`LIMP_COVER\(\s*(\w+)", re.MULTILINE)

# Line, column and kind, such as `if` or `else`.
Point = tuple[int, int, str]


@dataclass
class Counts:
    """The sums of every run's counts, by file name relative to the repository."""

    lines: dict[str, Counter[Point]] = field(default_factory=lambda: defaultdict(Counter))
    covers: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))


def read_counts(folder: Path) -> Counts:
    counts = Counts()
    for path in folder.iterdir():
        for found in COUNTER.finditer(path.read_text(encoding="utf-8")):
            keys = dict(pair.split("\x02", 1) for pair in found["keys"].split("\x01") if pair)
            count = int(found["count"])
            if keys["page"].startswith("v_user/"):
                counts.covers[keys["f"]][keys["o"]] += count
            else:
                counts.lines[keys["f"]][int(keys["l"]), int(keys["n"]), keys["o"]] += count
    return counts


def report_lines(sources: dict[str, str], counts: Counts, least: float) -> list[str]:
    """Returns the faults."""
    faults = []
    covered = total = 0
    for name, text in sources.items():
        points = counts.lines[name]
        if not points:
            if re.search(r"^\s*always", text, re.MULTILINE):
                faults.append(f"no test runs {name}")
            print(f"{name:44} no points")
            continue
        missed = [line for (line, _, _), count in points.items() if count == 0]
        reached = len(points) - len(missed)
        where = f"  missed at lines {', '.join(map(str, sorted(set(missed))))}" if missed else ""
        print(f"{name:44} {reached:4}/{len(points):<4} {reached / len(points):6.1%}{where}")
        covered += reached
        total += len(points)

    print(f"{'all':44} {covered:4}/{total:<4} {covered / max(total, 1):6.1%}")
    if 100 * covered < least * total:
        faults.append(f"line coverage is under {least:g}%")
    return faults


def report_covers(sources: dict[str, str], counts: Counts) -> list[str]:
    """Returns the faults. The names come from the source, so a point that no model has is one."""
    covers = [(name, cover) for name, text in sources.items() for cover in COVER.findall(text)]
    faults = []
    for name, cover in covers:
        count = counts.covers[name][cover]
        print(f"{name:44} {cover:40} {count or 'never':>10}")
        if count == 0:
            faults.append(f"no test reaches {cover} in {name}")
    print(f"{len(covers) - len(faults)} of {len(covers)} cover points were reached")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--least", type=float, required=True, help="the lowest passing percentage")
    parser.add_argument("counts", type=Path, help="the folder that LIMP_COVERAGE_DIR named")
    parser.add_argument("rtl", type=Path)
    arguments = parser.parse_args()
    rtl = arguments.rtl.resolve()
    sources = {
        str(path.relative_to(rtl.parent)): path.read_text(encoding="utf-8")
        for path in sorted(rtl.rglob("*.sv"))
    }
    counts = read_counts(arguments.counts)

    faults = report_lines(sources, counts, arguments.least)
    print()
    faults += report_covers(sources, counts)
    for fault in faults:
        print(f"FAILED: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
