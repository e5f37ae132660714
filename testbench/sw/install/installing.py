"""What the tests of installation share."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ["LIMP_BUILD"])
PRIMES = "[2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59 61 67 71 73 79 83 89 97]\n"

only_in_full = unittest.skipUnless(os.environ.get("LIMP_FULL") == "1", "needs LIMP_FULL=1")


def run(
    *command: str | Path, cwd: Path = Path("/"), status: int = 0, **environment: str
) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(
        command,
        cwd=cwd,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode != status:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done


def scratch_folder(prefix: str = "limp") -> Path:
    """It lasts until the calling module's tests have ended."""
    return Path(unittest.enterModuleContext(tempfile.TemporaryDirectory(prefix=prefix)))


def render(page: Path) -> subprocess.CompletedProcess[str]:
    return run("man", "--warnings=w", "-E", "UTF-8", "-l", page, LC_ALL="C.UTF-8", MANWIDTH="80")
