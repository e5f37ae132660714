"""What GTKWave's own tools find in a waveform."""

import bisect
import re
import subprocess
from collections import defaultdict
from pathlib import Path

NANOSECONDS = 10


class Dump:
    def __init__(self, waveform: Path) -> None:
        if waveform.suffix == ".vcd":
            converted = waveform.with_name("converted.fst")
            subprocess.run(["vcd2fst", waveform, converted], check=True)
            waveform = converted
        text = subprocess.check_output(["fst2vcd", waveform], text=True)
        header, body = text.split("$enddefinitions $end\n")

        self.codes: dict[str, str] = {}
        scopes: list[str] = []
        for keyword, *words in (line.split() for line in header.splitlines() if line.strip()):
            if keyword == "$scope":
                scopes.append(words[1])
            elif keyword == "$upscope":
                scopes.pop()
            elif keyword == "$var":
                self.codes[".".join([*scopes, "".join(words[3:-1])])] = words[2]

        self.times: list[int] = []
        self.changes: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for line in body.splitlines():
            if line[0] == "#":
                self.times.append(int(line[1:]))
            elif line[0] != "$":
                bits, code = line[1:].split() if line[0] == "b" else (line[0], line[1:])
                self.changes[code].append((self.times[-1], bits))

    def elements(self) -> set[str]:
        return {name.split(".")[1] for name in self.codes}

    def history(self, signal: str) -> list[tuple[int, str]]:
        return self.changes[self.codes[signal]]

    def value(self, signal: str, cycle: int) -> int:
        history = self.history(signal)
        return int(history[bisect.bisect(history, (cycle * NANOSECONDS, "2")) - 1][1], 2)

    def cycles(self) -> range:
        return range(self.times[0] // NANOSECONDS, self.times[-1] // NANOSECONDS + 1)


def signals_named(save_file: str) -> set[str]:
    return set(re.findall(r"limp\.\w+\.\S+", save_file))


def filter_of(save_file: Path, signal: str) -> dict[int, str]:
    """The names that the save file's first row of this signal shows."""
    before = save_file.read_text(encoding="utf-8").split(signal)[0].splitlines()[-2]
    assert before.startswith("^"), f"{signal} has no filter"
    lines = (save_file.parent / before.split(" ", 1)[1]).read_text(encoding="utf-8").splitlines()
    rows = (line.split(" ", 1) for line in lines)
    return {int(value): re.sub(r"^\?\w+\?", "", name) for value, name in rows}
