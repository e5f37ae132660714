"""The timeline that the README shows, and a profile of the same run for the guide."""

import subprocess
import tempfile
from pathlib import Path

from fingerprints import digest, of_files, of_machine
from measuring import LIMP
from page import ROOT, FigureError, Figures

PROGRAM = "sw/bench/programs/queens.daisy"
OPTIONS = ("--nodes", "16", "--profile")


def figures() -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        picture = Path(folder, "run.svg")
        command = [str(LIMP), "run", PROGRAM, *OPTIONS, "--timeline", str(picture)]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
        if done.returncode != 0:
            raise FigureError(f"{PROGRAM} ended with status {done.returncode}:\n{done.stderr}")
        shown = " ".join(["./limp run", PROGRAM, *OPTIONS, "--timeline run.svg"])
        return {
            "docs/guide/timeline.svg": picture.read_bytes(),
            "timeline command": f"```sh\n{shown}\n```\n",
            "profile": f"```text\n{done.stderr.strip()}\n```\n",
        }


def inputs() -> str:
    watchers = "sw/observe/timeline.*", "sw/observe/profile/*"
    return digest([of_files(PROGRAM, "sw/tools/figures/timeline.py", *watchers), of_machine()])
