"""Runs one of the lint's own checks on a small tree."""

import subprocess
import sys
import tempfile
from pathlib import Path

CHECKS = Path(__file__).resolve().parents[3] / "sw/tools/lint"


def complaint_of(check: str, files: dict[str, str]) -> str:
    with tempfile.TemporaryDirectory() as root:
        for name, text in files.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text, encoding="utf-8")
        command = [sys.executable, "-B", str(CHECKS / f"{check}.py"), root]
        done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode != 0) == bool(done.stderr)
    return done.stderr
