"""Checks the benchmarks' cycles against cycles.csv, or records them there and in the docs."""

import csv
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import chart
from page import ROOT, publish, table

RECORD = Path(__file__).with_name("cycles.csv")
TOLERANCE_PERCENT = 3
# Two runs of `limp bench` at once, of about equal length.
SHARES = ("1,4,16", "64")

Cycles = dict[tuple[str, int], int]  # by program and nodes
Report = dict[str, list[dict[str, Any]]]  # as `limp bench --json` prints


def bench(nodes: str) -> Report:
    command = [str(ROOT / "build/limp"), "bench", "--json", "--nodes", nodes]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if done.returncode != 0:
        sys.exit("limp bench failed")
    report: Report = json.loads(done.stdout)
    return report


def measure() -> Report:
    with ThreadPoolExecutor() as pool:
        reports = list(pool.map(bench, SHARES))
    return {key: [entry for report in reports for entry in report[key]] for key in reports[0]}


def cycles_in(report: Report) -> Cycles:
    return {(run["program"], run["nodes"]): run["eval_cycles"] for run in report["runs"]}


def faults(recorded: Cycles, measured: Cycles) -> list[str]:
    found = []
    for key in sorted(recorded.keys() | measured.keys()):
        run = f"{key[0]} with --nodes {key[1]}"
        if key not in recorded or key not in measured:
            found.append(f"{run} is not {'recorded' if key in measured else 'a benchmark'}")
        elif measured[key] * 100 > recorded[key] * (100 + TOLERANCE_PERCENT):
            rise = measured[key] / recorded[key] - 1
            found.append(f"{run} rose {rise:.1%}, from {recorded[key]} to {measured[key]} cycles")
    return found


def check() -> None:
    with RECORD.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    recorded = {(row["program"], int(row["nodes"])): int(row["eval_cycles"]) for row in rows}
    if found := faults(recorded, cycles_in(measure())):
        sys.exit("\n".join([*found, "If that is intended, run: testbench/performance/run record"]))
    print(f"None of the {len(recorded)} cycle counts rose by more than {TOLERANCE_PERCENT}%.")


def peer_table(report: Report, peer: str, counts: list[int]) -> str:
    rows: dict[str, list[str]] = {}
    for entry in report["runs"] + report["geometric_means"]:
        if ratio := entry["over_peer"][peer]:
            name = entry.get("program", "geometric mean")
            cycles = f"{round(entry['eval_cycles'] / ratio):,}" if "program" in entry else ""
            rows.setdefault(name, [name, cycles]).append(f"{ratio:.2f}")
    return table(["program", f"{peer}, cycles", *headings(counts)], list(rows.values()))


def headings(counts: list[int]) -> list[str]:
    return ["1 node" if nodes == 1 else f"{nodes} nodes" for nodes in counts]


def record() -> None:
    report = measure()
    cycles = cycles_in(report)
    programs = list(dict.fromkeys(program for program, _ in cycles))
    counts = sorted({nodes for _, nodes in cycles})
    lines = [f"{name},{nodes},{cycles[name, nodes]}\n" for name in programs for nodes in counts]
    RECORD.write_text("".join(["program,nodes,eval_cycles\n", *lines]), encoding="utf-8")

    speed_ups = {
        name: {nodes: cycles[name, 1] / cycles[name, nodes] for nodes in counts}
        for name in programs
    }
    (ROOT / "docs/results/speed-up.svg").write_text(chart.draw(speed_ups), encoding="utf-8")
    rows = [
        [name, f"{cycles[name, 1]:,}"]
        + [f"{cycles[name, nodes]:,} ({speed_ups[name][nodes]:.2f})" for nodes in counts[1:]]
        for name in programs
    ]
    publish("cycles", table(["program", *headings(counts)], rows))
    peers = report["runs"][0]["over_peer"]
    publish("peers", "\n".join(peer_table(report, peer, counts) for peer in peers))


if __name__ == "__main__":
    {"check": check, "record": record}[sys.argv[1]]()
