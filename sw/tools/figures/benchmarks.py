"""The tables of `limp bench`: cycles, the peers, the charts and the README's headline."""

import json
from statistics import geometric_mean
from typing import Any

import speed_up_chart
from fingerprints import digest, of_compiler, of_files, of_machine, of_rtl
from measuring import LIMP, output_of
from page import Figures, nodes_heading, table

NODES = (1, 4, 16, 64)
PEERS = ("Reduceron", "Heron")
HEADLINE_NODES = 16
GAIN = 1.5  # the speed-up from which the README says that a program gains

Entry = dict[str, Any]  # a run or a group's figures, as `limp bench --json` prints them
Row = dict[int, Entry]  # by nodes
Rows = dict[str, Row]  # by name
Groups = dict[str, Rows]  # by group


def measure(*words: str) -> Groups:
    """By group: its programs, and then its geometric mean and its worst case."""
    nodes = ",".join(map(str, NODES))
    report = json.loads(output_of(LIMP, "bench", "--json", "--nodes", nodes, *words))
    groups: Groups = {}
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


def compiler_columns(rows: Rows, interpreted: Rows) -> dict[str, list[str]]:
    """For each compiled row: the interpreter's cycles over its own, and its words."""
    gains = {
        name: interpreted[name][1]["eval_cycles"] / row[1]["eval_cycles"]
        for name, row in rows.items()
    }
    gains["worst"] = min(gains[name] for name in programs_in(rows))
    return {
        name: [number(gains[name], 1), number(row[1].get("compiled_words"), 0)]
        for name, row in rows.items()
    }


def cycles_table(rows: Rows, interpreted: Rows | None = None) -> str:
    """With the interpreter's rows, it is a table of compiled programs."""

    def cells(row: Row) -> list[str]:
        peers = [number(ratio) for ratio in row[1]["over_peer"].values() if has_peers]
        speed_ups = [number(row[nodes]["speed_up"]) for nodes in NODES[1:]]
        return [number(row[1]["eval_cycles"], 0), *peers, *speed_ups]

    worst = rows["worst"][1]["over_peer"]
    has_peers = any(worst.values())
    heading = ["program", "cycles, 1 node", *(f"over {peer}" for peer in worst if has_peers)]
    heading += [f"speed-up, {nodes_heading(nodes)}" for nodes in NODES[1:]]
    more = compiler_columns(rows, interpreted) if interpreted else {}
    heading += ["gain", "words"] if interpreted else []
    return table(heading, [[name, *cells(row), *more.get(name, [])] for name, row in rows.items()])


def headline(interpreted: Groups, compiled: Groups) -> str:
    def cells(name: str, groups: Groups, how: str) -> list[str]:
        mean, worst = groups[name]["geometric mean"], groups[name]["worst"]
        ratios = [it[1]["over_peer"]["Reduceron"] for it in (mean, worst)]
        gains = [it[HEADLINE_NODES]["speed_up"] for it in (mean, worst)]
        pairs = [f"{number(pair[0], 1)} ({number(pair[1], 1)})" for pair in (ratios, gains)]
        return [f"{len(programs_in(groups[name]))} {name}, {how}", *pairs]

    heading = ["geometric mean (worst)", "cycles over the Reduceron's, 1 node"]
    heading.append(f"speed-up on {HEADLINE_NODES} nodes")
    ways = ((interpreted, "interpreted"), (compiled, "with `--compile`"))
    names = ("applications", "classics")
    return table(heading, [cells(name, *way) for name in names for way in ways])


def by_language(groups: Groups) -> str:
    """The programs that the peers ran, apart by the language that LiMP ran them in."""

    def cells(runs: list[Entry]) -> list[str]:
        ratios = [[run["over_peer"][peer] for run in runs] for peer in PEERS]
        return [f"{number(geometric_mean(each))} ({number(max(each))})" for each in ratios]

    def runs_of(group: str) -> list[Entry]:
        runs = [row[1] for row in programs_in(groups[group]).values()]
        return [run for run in runs if all(run["over_peer"].values())]

    sets = {
        "classics in Daisy": [run for run in runs_of("classics") if "." not in run["program"]],
        "classics in F-lite": [run for run in runs_of("classics") if "." in run["program"]],
        "applications in F-lite": runs_of("applications"),
    }
    heading = ["compiled, 1 node: geometric mean (worst)", *(f"over {peer}" for peer in PEERS)]
    return table(heading, [[f"{len(runs)} {name}", *cells(runs)] for name, runs in sets.items()])


def gainers(rows: Rows) -> str:
    gains = {name: row[HEADLINE_NODES]["speed_up"] for name, row in programs_in(rows).items()}
    ranked = sorted(gains, key=lambda name: -gains[name])
    some = ", ".join(f"{name} ({gains[name]:.1f})" for name in ranked if gains[name] >= GAIN)
    rest = ", ".join(name for name in ranked if gains[name] < GAIN)
    return (
        f"Interpreted, these applications gain from {HEADLINE_NODES} nodes: {some or 'none'}.\n"
        f"These gain less than {GAIN} times, or lose: {rest or 'none'}.\n"
    )


def chart(rows: Rows) -> str:
    return speed_up_chart.draw(
        {name: {n: row[n]["speed_up"] for n in NODES} for name, row in programs_in(rows).items()}
    )


def figures() -> Figures:
    groups, compiled = measure(), measure("--compile")
    in_daisy = {name: row for name, row in groups["classics"].items() if "." not in name}
    return {
        **{f"cycles of {name}": cycles_table(rows) for name, rows in groups.items()},
        **{f"compiled {name}": cycles_table(rows, groups[name]) for name, rows in compiled.items()},
        "compiled by language": by_language(compiled),
        "headline": f"{headline(groups, compiled)}\n{gainers(groups['applications'])}",
        "docs/results/speed-up.svg": chart(groups["applications"]),
        "docs/results/speed-up-classics.svg": chart(in_daisy),
    }


def inputs() -> str:
    return digest([of_files("sw/bench/**/*", "sw/tools/figures/benchmarks.py"), of_machine()])


def logic() -> str:
    """The command's own code loads and translates the programs."""
    command = of_files("sw/command/bench/*", "sw/guest/**/*", "systemc/host/*")
    return digest([of_rtl(), of_compiler(), command])
