"""Runs the built command, and other tools, for the groups of figures."""

import json
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from page import ROOT, FigureError

BUILD = ROOT / "build"
LIMP = BUILD / "limp"
TOOLS = Path(os.environ.get("LIMP_TOOLS_BIN", BUILD / "venv/bin"))

Item = TypeVar("Item")
Result = TypeVar("Result")


def output_of(*command: str | Path, folder: Path = ROOT, source: str = "") -> str:
    try:
        done = subprocess.run(
            command, cwd=folder, input=source, capture_output=True, encoding="utf-8", check=False
        )
    except OSError as error:
        raise FigureError(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode != 0:
        words = " ".join(map(str, command))
        raise FigureError(f"{words}\nended with status {done.returncode}:\n{done.stderr[-2000:]}")
    return done.stdout


def on_all_cores(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(work, items))


def statistics(source: str, options: str = "") -> dict[str, Any]:
    """Of one run on the RTL. One thread costs the least CPU, and changes no cycle."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "stats.json")
        command = ["run", "-", "--threads", "1", "--stats", str(file), *options.split()]
        output_of(LIMP, *command, source=source)
        found: dict[str, Any] = json.loads(file.read_bytes())
    return found


def text_of(path: str) -> str:
    return (ROOT / path).read_text(encoding="utf-8")


def replaced(text: str, old: str, new: str) -> str:
    if old not in text:
        raise FigureError(f"a program that is measured no longer has {old!r}")
    return text.replace(old, new)
