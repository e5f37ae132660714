"""The tables of `limp bench`: cycles, the peers, the chart and the README's headline."""

import json
from typing import Any

import speed_up_chart
from fingerprints import digest, of_files, of_machine, of_rtl
from measuring import LIMP, on_all_cores, output_of
from page import Figures, nodes_heading, table

NODES = (1, 4, 16, 64)

Entry = dict[str, Any]  # a run or a mean, as `limp bench --json` prints it
Runs = dict[str, dict[int, Entry]]  # by program and nodes


def bench(nodes: int) -> Any:
    return json.loads(output_of(LIMP, "bench", "--json", "--threads", "1", "--nodes", str(nodes)))


def speed_up(runs: dict[int, Entry], nodes: int) -> float:
    return float(runs[1]["eval_cycles"] / runs[nodes]["eval_cycles"])


def cycles_table(programs: Runs) -> str:
    rows = [
        [name, f"{runs[1]['eval_cycles']:,}"]
        + [f"{runs[nodes]['eval_cycles']:,} ({speed_up(runs, nodes):.2f})" for nodes in NODES[1:]]
        for name, runs in programs.items()
    ]
    return table(["program", *map(nodes_heading, NODES)], rows)


def peer_table(programs: Runs, means: dict[int, Entry], peer: str) -> str:
    def ratios(entries: dict[int, Entry]) -> list[str]:
        return [f"{entries[nodes]['over_peer'][peer]:.2f}" for nodes in NODES]

    rows = [
        [name, f"{round(runs[1]['eval_cycles'] / runs[1]['over_peer'][peer]):,}", *ratios(runs)]
        for name, runs in programs.items()
        if runs[1]["over_peer"][peer]
    ]
    heading = ["program", f"{peer}, cycles", *map(nodes_heading, NODES)]
    return table(heading, [*rows, ["geometric mean", "", *ratios(means)]])


def headline(programs: Runs) -> str:
    shown = {name: runs for name, runs in programs.items() if runs[1]["over_peer"]["Reduceron"]}
    rows = [["Speed-up on 16 nodes", *(f"{speed_up(runs, 16):.1f}" for runs in shown.values())]]
    for nodes in 1, 64:
        ratios = [runs[nodes]["over_peer"]["Reduceron"] for runs in shown.values()]
        cells = [f"{ratio:.2f}" if ratio < 1 else f"{ratio:.1f}" for ratio in ratios]
        rows.append([f"Cycles over the Reduceron's, {nodes_heading(nodes)}", *cells])
    return table(["", *shown], rows)


def figures() -> Figures:
    programs: Runs = {}
    means = {}
    for report in on_all_cores(bench, reversed(NODES)):
        for run in report["runs"]:
            programs.setdefault(run["program"], {})[run["nodes"]] = run
        means.update({mean["nodes"]: mean for mean in report["geometric_means"]})
    curves = {name: {n: speed_up(runs, n) for n in NODES} for name, runs in programs.items()}
    return {
        "cycles": cycles_table(programs),
        "peers": "\n".join(peer_table(programs, means, peer) for peer in means[1]["over_peer"]),
        "headline": headline(programs),
        "docs/results/speed-up.svg": speed_up_chart.draw(curves),
    }


def inputs() -> str:
    return digest([of_files("sw/bench/**/*", "sw/tools/figures/benchmarks.py"), of_machine()])


def logic() -> str:
    """The command's own code loads and translates the programs."""
    return digest([of_rtl(), of_files("sw/command/bench/*", "sw/guest/**/*", "systemc/host/*")])
