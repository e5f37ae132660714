#!/usr/bin/env python3
"""Has Spin search every run of the collector's model, collector.pml.

Each scene must hold. Then each seeded bug is put in, and Spin must find a run that shows it.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Scene:
    """One of collector_scenes.pml. A bug is named as in the model's macro, with what shows it."""

    number: int
    subject: str
    operations: int
    bugs: dict[str, str]


FREED_TOO_SOON = r"assertion violated .*\.used"
NEVER_FREED = r"assertion violated .*doomed"
DEADLOCK = r"assertion violated .*phase=="

SCENES = (
    Scene(
        1,
        "replaces",
        operations=3,
        bugs={
            "overwritten is not marked": FREED_TOO_SOON,
            "untraced process runs": FREED_TOO_SOON,
            "last drain is skipped": FREED_TOO_SOON,
            "mark waits for the outbox": DEADLOCK,
        },
    ),
    Scene(
        2,
        "waiters",
        operations=4,
        bugs={
            "waiter is not marked": FREED_TOO_SOON,
            "displaced waiter is not marked": FREED_TOO_SOON,
            "link is not marked": FREED_TOO_SOON,
            "context is not marked": FREED_TOO_SOON,
            "queue is not vetted": FREED_TOO_SOON,
            "run queue is a root": NEVER_FREED,
        },
    ),
    Scene(
        3,
        "sinks, caches and frames",
        operations=3,
        bugs={
            "cell is born unmarked": FREED_TOO_SOON,
            "new sink is not flushed": FREED_TOO_SOON,
            "process sink is not flushed": FREED_TOO_SOON,
            "cache is not emptied": FREED_TOO_SOON,
            "old frame is reused": FREED_TOO_SOON,
        },
    ),
)


def search(work: Path, scene: Scene, bug: str | None) -> str:
    """What the verifier prints. It leaves a trail in its folder, which `spin -t` replays."""
    macro = "BUG_" + bug.upper().replace(" ", "_") if bug else "NO_BUG"
    folder = work / f"collector_{scene.number}_{macro.lower()}"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for model in Path(__file__).parent.glob("*.pml"):
        shutil.copy(model, folder)
    defines = [f"SCENE={scene.number}", f"OPERATIONS={scene.operations}", "COLLECTIONS=1", macro]
    # No state is labelled as progress, so the search for cycles without it finds any endless run.
    options = ["-O0", "-DSAFETY"] if bug else ["-O1", "-DNP", "-DNOFAIR"]
    for command in (
        ["spin", "-a", *(f"-D{it}" for it in defines), "collector.pml"],
        ["gcc", "-w", "-DNOREDUCE", *options, "-o", "pan", "pan.c"],
    ):
        subprocess.run(command, cwd=folder, check=True)
    verifier = ["./pan", "-n", "-w22", *([] if bug else ["-l"])]
    log = subprocess.run(verifier, cwd=folder, capture_output=True, text=True, check=True).stdout
    (folder / "pan.log").write_text(log, encoding="utf-8")
    return log


def verdict(scene: Scene, bug: str | None, log: str) -> tuple[bool, str]:
    if bug:
        caught = re.search(scene.bugs[bug], log) is not None
        return caught, f"  seeded bug, {bug}: {'caught' if caught else 'MISSED'}"
    states = re.search(r"(\d+) states, stored", log)
    is_whole = "Search not completed" not in log and "depth too small" not in log
    if states is None or "errors: 0" not in log or not is_whole:
        return False, f"the collector, with {scene.subject}: FAILED\n{log}"
    return True, f"the collector, with {scene.subject}: holds in all {int(states[1]):,} states"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="a folder for verifiers")
    work = parser.parse_args().work
    if not shutil.which("spin"):
        sys.exit("the collector's model needs Spin; install Debian's package spin")
    searches = [(scene, bug) for scene in SCENES for bug in (None, *scene.bugs)]
    passed = True
    with ThreadPoolExecutor(min(len(os.sched_getaffinity(0)), 4)) as pool:
        logs = pool.map(lambda each: search(work, *each), searches)
        for (scene, bug), log in zip(searches, logs, strict=True):
            holds, line = verdict(scene, bug, log)
            print(line, flush=True)
            passed = passed and holds
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
