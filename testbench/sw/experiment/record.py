#!/usr/bin/env python3
"""Runs the commands of docs/results/experiments.md, and puts their tables and charts in the page.

A command is an indented block. The tables that follow it, if any, are its output.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PAGE = ROOT / "docs/results/experiments.md"
EXPERIMENT = re.compile(r"(?P<command>(?:^    .*\n)+)\n(?P<tables>(?:(?:^\|.*\n)+\n)*)", re.M)


def record(folder: Path) -> None:
    def measured(found: re.Match[str]) -> str:
        command = ["bash", "-e", "-c", found["command"]]
        output = subprocess.check_output(command, cwd=folder, encoding="utf-8")
        return found["command"] + "\n" + (output + "\n" if found["tables"] else "")

    for name, target in [("limp", "build/limp"), ("build", "build"), ("sw", "sw")]:
        (folder / name).unlink(missing_ok=True)
        (folder / name).symlink_to(ROOT / target)
    page = EXPERIMENT.sub(measured, PAGE.read_text(encoding="utf-8"))
    PAGE.write_text(page, encoding="utf-8")
    for chart in re.findall(r"\]\(([a-z-]+\.svg)\)", page):
        shutil.copyfile(folder / chart, PAGE.parent / chart)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, help="keeps the CSVs, so that it can resume"
    )
    folder = parser.parse_args().folder
    if not (ROOT / "build/testbench/sw/experiment/costs").exists():
        parser.error("nothing is built; run 'testbench/run costs' first")
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        record(folder or Path(temporary))


if __name__ == "__main__":
    main()
