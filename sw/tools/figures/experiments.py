"""Runs the commands of docs/results/experiments.md, so that the page is its own method.

A command is an indented block. A figure that follows it is its output, and a picture its chart.
"""

import json
import re
import tempfile
from pathlib import Path

from fingerprints import digest, of_files, of_machine
from measuring import BUILD, LIMP, output_of, text_of
from page import ROOT, FigureError, Figures

FOLDER = "docs/results"
COSTS = BUILD / "testbench/sw/experiment/costs"
MISS = "docs/diagrams/miss.json"
STEP = re.compile(r"\n\n((?:    .*\n)+)(?=\n(?:<!-- ([^>]+) -->)?)")
OF_NETWORK = re.compile(r"limp traffic|/costs ")


def page() -> str:
    return text_of(f"{FOLDER}/experiments.md")


def steps(of_network: bool) -> list[tuple[str, str]]:
    """Each command, and the name of its figure if it has one."""
    return [step for step in STEP.findall(page()) if bool(OF_NETWORK.search(step[0])) == of_network]


def run(commands: list[tuple[str, str]]) -> dict[str, str]:
    figures = {}
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, target in ("limp", LIMP), ("build", BUILD), ("sw", ROOT / "sw"):
            (folder / name).symlink_to(target)
        for command, name in commands:
            output = output_of("bash", "-e", "-c", command, folder=folder)
            if name:
                figures[name] = output
        for chart in re.findall(r"\]\(([a-z-]+\.svg)\)", page()):
            if (folder / chart).exists():
                figures[f"{FOLDER}/{chart}"] = (folder / chart).read_text(encoding="utf-8")
    return figures


def of_programs() -> Figures:
    return run(steps(of_network=False))


def inputs_of_programs() -> str:
    programs = of_files("sw/bench/programs/*.daisy", "sw/examples/*.daisy")
    tabling = of_files("sw/experiment/sweep/s*.cpp", "sw/tools/figures/experiments.py")
    return digest([str(steps(of_network=False)), programs, tabling, of_machine()])


def of_network() -> Figures:
    figures = run(steps(of_network=True))
    # The first column is one node, where the network adds nothing.
    alone = dict(re.findall(r"(?m)^\| (.+?) \| (\S+)", figures["transactions"]))
    drawn = len(json.loads(text_of(MISS))["signal"][0]["wave"]) - 1
    if str(drawn) != (miss := alone["RSVP: to the process"]):
        raise FigureError(f"a miss takes {miss} cycles, but {MISS} draws {drawn}; redraw it")
    options = ("--pattern", "uniform", "--load", "1", "--csv", "-")
    names, values = (row.split(",") for row in output_of(LIMP, "traffic", *options).splitlines())
    return figures | {
        "link": alone["RSVP: out and back"],
        "miss": miss,
        "request": alone["NEW: `request`"],
        "saturation": f"{float(values[names.index('throughput')]):.2f}",
    }


def inputs_of_network() -> str:
    sources = of_files(
        "testbench/sw/experiment/costs*.cpp",
        "sw/experiment/traffic/*.cpp",
        "sw/tools/figures/experiments.py",
    )
    short_runs = [output_of(COSTS, name, "2") for name in ("transactions", "interleaving")]
    traffic = output_of(LIMP, "traffic", "--nodes", "4", "--load", "0.9", "--csv", "-")
    return digest([str(steps(of_network=True)), sources, *short_runs, traffic])
