#!/usr/bin/env python3
"""Stands in for sbatch, squeue, scancel or scontrol, by the name of the link that runs it.

Its jobs go to the cluster `south`, and a tool that is not told so sees none of them. They run when
squeue has listed them twice. Their rows stay hidden for MOCK_ROW_DELAY seconds, as on NFS.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

STATE = Path("mock.json")


def run_tasks(state: dict[str, Any]) -> None:
    for task in range(state["tasks"]):
        environment = os.environ | {"SLURM_ARRAY_TASK_ID": str(task)}
        subprocess.run(["sh", "-c", state["script"]], env=environment, check=False)
    for row in Path().glob("*.slurm/*.csv"):
        row.rename(row.with_suffix(".hidden"))
    state["state"] = "COMPLETED"
    state["shows_at"] = time.time() + float(os.environ.get("MOCK_ROW_DELAY", 0))


def list_queue(state: dict[str, Any]) -> None:
    print("CLUSTER: south")
    if not state:
        return
    state["looks"] += 1
    if state["looks"] > 2 and state["state"] == "PENDING" and not state["is_held"]:
        run_tasks(state)
    if state["state"] == "COMPLETED" and time.time() >= state["shows_at"]:
        for row in Path().glob("*.slurm/*.hidden"):
            row.rename(row.with_suffix(".csv"))
    for task in range(state["tasks"]):
        print(f"7_{task} {state['state']}")


def main() -> None:
    tool, words = Path(sys.argv[0]).name, sys.argv[1:]
    state = json.loads(STATE.read_text()) if STATE.exists() else {}
    is_south = "--clusters=south" in words or "--clusters=all" in words
    if tool == "scontrol":
        print("MaxArraySize = 100")
        return
    if tool == "sbatch":
        tasks = int(words[-1].rpartition("-")[2]) + 1
        state = {"script": sys.stdin.read(), "tasks": tasks, "is_held": "--hold" in words}
        state |= {"looks": 0, "state": "PENDING"}
        print("7;south")
    elif tool == "squeue" and is_south:
        list_queue(state)
    elif tool == "scancel" and is_south and state:
        state["state"] = "CANCELLED"
    fresh = STATE.with_suffix(".new")
    fresh.write_text(json.dumps(state))
    fresh.replace(STATE)


if __name__ == "__main__":
    main()
