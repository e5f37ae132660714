"""Times the simulator and the native engine.

Times are wall time, and the least of a few runs. Run it on a host that is otherwise idle.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from measuring import BUILD
from page import ROOT, Figures, table

LIMP = [str(BUILD / "limp"), "run", "-"]
REPEATS = 3
FLAT_NODES = 16  # as testbench/performance/CMakeLists.txt builds flat_top
LOOP = r"Loop = \N. if:[zero?:N 0 Loop:dcr:N] Loop:5000"
NOTHING = "1"

# The size in each benchmark's text, and one that is large enough to time.
SIZES = {
    "fib": (20, 27),
    "tak": (18, 24),
    "queens": (7, 9),
    "qsort": (256, 4000),
    "sieve": (99, 799),
}


@dataclass(frozen=True)
class Timing:
    seconds: float
    mebibytes: float
    output: str


def time_once(command: list[str], source: str) -> Timing:
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as child:
        assert child.stdin and child.stdout
        child.stdin.write(source)
        child.stdin.close()
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed, after printing: {output}")
    return Timing(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def timed(command: list[str], source: str = "") -> Timing:
    return min((time_once(command, source) for _ in range(REPEATS)), key=lambda run: run.seconds)


def benchmark(name: str) -> str:
    return (ROOT / f"sw/bench/programs/{name}.daisy").read_text(encoding="utf-8")


@dataclass(frozen=True)
class Simulation:
    seconds: float
    cycles: int
    output: str

    def rate_beyond(self, start_up: "Simulation") -> float:
        return (self.cycles - start_up.cycles) / (self.seconds - start_up.seconds)


def simulated(source: str, nodes: int, options: str = "--threads 1") -> Simulation:
    command = [*LIMP, "--nodes", str(nodes), *options.split()]
    with tempfile.NamedTemporaryFile() as stats:
        time_once([*command, "--stats", stats.name], source)
        cycles = json.loads(Path(stats.name).read_bytes())["cycles"]
    run = timed(command, source)
    return Simulation(run.seconds, cycles, run.output)


def flat(source: str) -> Simulation:
    run = timed([str(BUILD / "testbench/performance/flat_top")], source)
    *output, cycles = run.output.splitlines(keepends=True)
    return Simulation(run.seconds, int(cycles), "".join(output))


def scaling() -> str:
    rows = []
    for nodes in (1, 4, 16, 64):
        start_up = simulated(NOTHING, nodes)
        fib, loop = (
            simulated(source, nodes).rate_beyond(start_up)
            for source in (benchmark("fib"), LOOP.replace("5000", "50000"))
        )
        memory = timed([*LIMP, "--nodes", str(nodes)], NOTHING).mebibytes
        rates = [f"{round(fib, -2):,.0f}", f"{1e9 / fib / nodes:.0f}", f"{round(loop, -4):,.0f}"]
        rows.append([str(nodes), *rates, f"{start_up.seconds:.3f}", f"{memory:.0f}"])
    heading = ["fib, cycles/s", "fib, ns a node-cycle", "loop, cycles/s"]
    return table(["nodes", *heading, "start-up, s", "start-up, MiB"], rows)


def kernels() -> str:
    ways = ("--threads 1", "--threads 2", "", "--kernel systemc")
    rows = []
    for nodes in (1, 4, 16, 64):
        runs = [simulated(benchmark("fib"), nodes, options) for options in ways]
        if len({(run.cycles, run.output) for run in runs}) != 1:
            sys.exit(f"the ways to simulate ran fib differently: {runs}")
        rates = [f"{round(run.cycles / run.seconds, -2):,.0f}" for run in runs]
        rows.append([str(nodes), *rates, f"{runs[0].seconds / runs[1].seconds:.2f}"])
    heading = [f"`{options}`" if options else "default" for options in ways]
    return table(["nodes", *heading, "two threads over one"], rows)


def against_flat() -> str:
    start_ups = simulated(NOTHING, FLAT_NODES), flat(NOTHING)
    rows = []
    for name, source in (("fib", benchmark("fib")), ("loop", LOOP)):
        ours, theirs = simulated(source, FLAT_NODES), flat(source)
        if (ours.cycles, ours.output) != (theirs.cycles, theirs.output):
            sys.exit(f"the two top levels ran {name} differently: {ours} and {theirs}")
        rates = ours.rate_beyond(start_ups[0]), theirs.rate_beyond(start_ups[1])
        shown = [f"{round(rate, -2):,.0f}" for rate in rates]
        rows.append([name, *shown, f"{rates[0] / rates[1]:.1f}"])
    return table(["program", "fast kernel, cycles/s", "flat, cycles/s", "ratio"], rows)


def against_hugs() -> str:
    native = [*LIMP, "--engine", "native"]
    hugs = ["runhugs", str(ROOT / "testbench/performance/Algorithms.hs")]
    start_ups = timed(native, NOTHING).seconds, timed([*hugs, "fib", "0"]).seconds
    rows = []
    for name, (usual, large) in SIZES.items():
        ours = timed(native, re.sub(rf"(?m)(^|:\[?){usual}\b", rf"\g<1>{large}", benchmark(name)))
        theirs = timed([*hugs, name, str(large)])
        if ours.output != theirs.output:
            sys.exit(f"{name} printed {ours.output!r} in Daisy, but {theirs.output!r} in Haskell")
        seconds = ours.seconds - start_ups[0], theirs.seconds - start_ups[1]
        shown = [f"{each:.3f}" for each in seconds]
        rows.append([name, str(large), *shown, f"{seconds[1] / seconds[0]:.1f}"])
    return table(["program", "size", "native, s", "Hugs, s", "Hugs over native"], rows)


def host() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    name = model[1] if model else os.uname().machine
    return f"The host had {os.cpu_count()} cores of type {name}.\n"


def figures() -> Figures:
    sections = [host, scaling, kernels, against_flat]
    if shutil.which("runhugs"):
        sections.append(against_hugs)
    return {section.__name__.replace("_", " "): section() for section in sections}
