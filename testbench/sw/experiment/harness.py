"""Runs the built command as a user would, in a folder with an awkward name."""

import csv
import os
import re
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar
from xml.etree import ElementTree

LIMP = os.environ["LIMP_BINARY"]
PATIENCE_SECONDS = 300

FIB = r"Fib = \N. if:[lt?:[N 2] N add:[Fib:sub:[N 1] Fib:sub:[N 2]]]" + "\n"
ENDLESS = r"Spin = \N. Spin:N Spin:0"

Row = dict[str, str]
Result = TypeVar("Result")


def eventually(look: Callable[[], Result | None]) -> Result:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > deadline:
            raise TimeoutError("what the test waits for never happened")
        time.sleep(0.02)
    return found


def points_run(errors: str) -> int:
    return len(re.findall(r"^\[\d+/\d+\] ", errors, re.MULTILINE))


def simulated(rows: list[Row]) -> list[Row]:
    return [{name: text for name, text in row.items() if name != "host_seconds"} for row in rows]


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="limp's 100%a ")))
        self.environment = dict(os.environ)
        self.binary = LIMP
        self.write("fib.daisy", FIB + "Fib:6")

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def files(self) -> list[str]:
        return sorted(path.name for path in self.folder.iterdir())

    def start(self, *words: str, stderr: int = subprocess.PIPE) -> subprocess.Popen[str]:
        process = self.enterContext(
            subprocess.Popen(
                [self.binary, *words],
                cwd=self.folder,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=stderr,
                encoding="utf-8",
            )
        )
        self.addCleanup(process.kill)
        return process

    def finish(self, process: subprocess.Popen[str], status: int = 0) -> tuple[str, str]:
        output, errors = process.communicate(timeout=PATIENCE_SECONDS)
        self.assertEqual(process.returncode, status, errors)
        return output, errors

    def limp(self, *words: str, status: int = 0) -> tuple[str, str]:
        return self.finish(self.start(*words), status)

    def assert_refused(self, words: list[str], complaint: str) -> None:
        """It also leaves every file as it was."""

        def contents() -> dict[Path, bytes]:
            return {path: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

        before = contents()
        output, errors = self.limp(*words, status=2)
        self.assertIn(complaint, errors)
        self.assertEqual(output, "")
        self.assertEqual(contents(), before)

    def rows(self, name: str = "sweep.csv") -> list[Row]:
        with (self.folder / name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file, strict=True))

    def column(self, column: str, name: str = "sweep.csv") -> list[str]:
        return [row[column] for row in self.rows(name)]

    def chart_texts(self, name: str = "sweep.svg") -> list[str]:
        texts = ElementTree.parse(self.folder / name).iterfind(".//{*}text")
        return ["".join(text.itertext()).strip() for text in texts]
