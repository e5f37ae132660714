"""Runs the built command in a folder of its own."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from dataclasses import dataclass
from pathlib import Path
from typing import Any

LIMP = os.environ["LIMP_BINARY"]

# The suspension of the head converges on a number that nothing else in the run holds.
COERCION = r"F = \N. inc:N  [F:1234566]"
FIB = r"Fib = \N. if:[lt?:[N 2] N add:[Fib:sub:[N 1] Fib:sub:[N 2]]]  Fib:7"
NATURALS = r"From = \N. [N ! From:inc:N]  From:0"
CHURN = r"Churn = \N. if:[zero?:N 0 nil?:[N N N N N N N N] 1 Churn:dcr:N]  Churn:200"
# A function that calls val is left to the interpreter.
MIXED = r"""Fib = \N. if:[lt?:[N 2] N add:[Fib:sub:[N 1] Fib:sub:[N 2]]]
Slow = \N. if:[zero?:N Fib:7 Slow:val:^dcr:N]
Slow:50"""

# By suffix: the name of the function on the first line, and the program.
GUEST_FIBS = {
    "daisy": ("Fib", FIB.replace("Fib:7", "Fib:12")),
    "hs": ("fib'", "fib' n = if n < 2 then n else fib' (n - 1) + fib' (n - 2)\nmain = fib' 12"),
    "mlisp": ("f*", "(defun f* (n) (if (< n 2) n (+ (f* (- n 1)) (f* (- n 2)))))\n(print (f* 12))"),
    "val": ("F", "function F(n) if n < 2 then n else F(n - 1) + F(n - 2) endif endfun;\nF(12)"),
    "fp": ("f", "{f (< @ [id, %2] -> id ; + @ [f @ - @ [id, %1], f @ - @ [id, %2]])}\nf : 12"),
}

AWKWARD = '\\"\n\x1b\x7f\x9b\u2028\u202eé'
AWKWARD_LIST = "[" + " ".join('"`""' if it == '"' else f'"{it}"' for it in AWKWARD) + "]"


@dataclass(frozen=True)
class Line:
    """A transaction in the log of --messages."""

    cycle: int
    sender: str
    receiver: str
    kind: str
    text: str


def transactions(log: str) -> list[Line]:
    rows = [line.split(None, 4) for line in log.splitlines()]
    return [Line(int(row[0]), *row[1:]) for row in rows if row[1] != "|"]


def rows_of(profile: str, title: str) -> dict[str, int]:
    """The cycles in one of its tables, by name."""
    [table] = [it for it in profile.split("\n\n") if it.split("\n")[0].endswith(title)]
    rows = re.findall(r"(?m)^ *(\d+) +[\d.]+%(?: [ \d]*\d)?  (.+)$", table)
    return {name: int(cycles) for cycles, name in rows}


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="limp test ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def limp(self, *words: str, status: int = 0, **how: Any) -> subprocess.CompletedProcess[str]:
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "input": "", **how}
        done = subprocess.run([LIMP, *words], cwd=self.folder, encoding="utf-8", check=False, **how)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def run_daisy(
        self, program: str, options: str, status: int = 0, **how: Any
    ) -> subprocess.CompletedProcess[str]:
        """It also writes the statistics."""
        words = ["run", "-e", program, "--stats", "stats.json", *options.split()]
        return self.limp(*words, status=status, **how)

    def run_file(self, suffix: str, source: str, options: str) -> subprocess.CompletedProcess[str]:
        """As run_daisy, in any language. The file is a.SUFFIX."""
        (self.folder / f"a.{suffix}").write_text(source, encoding="utf-8")
        return self.limp("run", f"a.{suffix}", "--stats", "stats.json", *options.split())

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def stats(self) -> dict[str, Any]:
        """The simulated figures of the last run."""
        figures = json.loads(self.read("stats.json"))
        return {key: value for key, value in figures.items() if key != "host_seconds"}
