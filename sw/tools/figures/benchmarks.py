"""The tables of `limp bench`: cycles, the peers, the charts and the README's headline."""

import json
from typing import Any

import speed_up_chart
from fingerprints import digest, of_files, of_machine, of_rtl
from measuring import LIMP, output_of
from page import Figures, nodes_heading, table

NODES = (1, 4, 16, 64)
HEADLINE_NODES = 16
GAIN = 1.5  # the speed-up from which the README says that a program gains

Entry = dict[str, Any]  # a run or a group's figures, as `limp bench --json` prints them
Row = dict[int, Entry]  # by nodes
Rows = dict[str, Row]  # by name


def measure() -> dict[str, Rows]:
    """By group: its programs, and then its geometric mean and its worst case."""
    nodes = ",".join(map(str, NODES))
    report = json.loads(output_of(LIMP, "bench", "--json", "--nodes", nodes))
    groups: dict[str, Rows] = {}
    for run in report["runs"]:
        groups.setdefault(run["group"], {}).setdefault(run["program"], {})[run["nodes"]] = run
    for group in report["groups"]:
        for name, key in (("geometric mean", "geometric_mean"), ("worst", "worst")):
            groups[group["group"]].setdefault(name, {})[group["nodes"]] = group[key]
    return groups


def programs_in(rows: Rows) -> Rows:
    return {name: row for name, row in rows.items() if "program" in row[1]}


def number(value: float | None, decimals: int = 2) -> str:
    return "" if value is None else f"{value:,.{decimals}f}"


def cycles_table(rows: Rows) -> str:
    def cells(row: Row) -> list[str]:
        peers = [number(ratio) for ratio in row[1]["over_peer"].values() if has_peers]
        speed_ups = [number(row[nodes]["speed_up"]) for nodes in NODES[1:]]
        return [number(row[1]["eval_cycles"], 0), *peers, *speed_ups]

    worst = rows["worst"][1]["over_peer"]
    has_peers = any(worst.values())
    heading = ["program", "cycles, 1 node", *(f"over {peer}" for peer in worst if has_peers)]
    heading += [f"speed-up, {nodes_heading(nodes)}" for nodes in NODES[1:]]
    return table(heading, [[name, *cells(row)] for name, row in rows.items()])


def headline(groups: dict[str, Rows]) -> str:
    def cells(name: str) -> list[str]:
        mean, worst = groups[name]["geometric mean"], groups[name]["worst"]
        ratios = [it[1]["over_peer"]["Reduceron"] for it in (mean, worst)]
        gains = [it[HEADLINE_NODES]["speed_up"] for it in (mean, worst)]
        pairs = [f"{number(pair[0], 1)} ({number(pair[1], 1)})" for pair in (ratios, gains)]
        return [f"{len(programs_in(groups[name]))} {name}", *pairs]

    heading = ["geometric mean (worst)", "cycles over the Reduceron's, 1 node"]
    heading.append(f"speed-up on {HEADLINE_NODES} nodes")
    return table(heading, [cells("applications"), cells("classics")])


def gainers(rows: Rows) -> str:
    gains = {name: row[HEADLINE_NODES]["speed_up"] for name, row in programs_in(rows).items()}
    ranked = sorted(gains, key=lambda name: -gains[name])
    some = ", ".join(f"{name} ({gains[name]:.1f})" for name in ranked if gains[name] >= GAIN)
    rest = ", ".join(name for name in ranked if gains[name] < GAIN)
    return (
        f"Of the applications, these gain from {HEADLINE_NODES} nodes: {some or 'none'}.\n"
        f"These gain less than {GAIN} times, or lose: {rest or 'none'}.\n"
    )


def chart(rows: Rows) -> str:
    return speed_up_chart.draw(
        {name: {n: row[n]["speed_up"] for n in NODES} for name, row in programs_in(rows).items()}
    )


def figures() -> Figures:
    groups = measure()
    in_daisy = {name: row for name, row in groups["classics"].items() if "." not in name}
    return {
        **{f"cycles of {name}": cycles_table(rows) for name, rows in groups.items()},
        "headline": f"{headline(groups)}\n{gainers(groups['applications'])}",
        "docs/results/speed-up.svg": chart(groups["applications"]),
        "docs/results/speed-up-classics.svg": chart(in_daisy),
    }


def inputs() -> str:
    return digest([of_files("sw/bench/**/*", "sw/tools/figures/benchmarks.py"), of_machine()])


def logic() -> str:
    """The command's own code loads and translates the programs."""
    return digest([of_rtl(), of_files("sw/command/bench/*", "sw/guest/**/*", "systemc/host/*")])
