"""Digests of what cycles depend on, for figures that cost too much to measure in every check."""

import functools
import hashlib
import re
import threading
from collections.abc import Iterable

from measuring import LIMP, on_all_cores, output_of, statistics
from page import ROOT

# It forks, runs a stream ahead and races a fern.
PROGRAM = r"""
Fib = \N. if:[lt?:[N 2] N add:[Fib:dcr:N Fib:sub:[N 2]]]
From = \N. [N ! From:inc:N]
add:[Fib:11 150:From:0]
head:{Fib:7 Fib:8}
"""
POLICIES = (
    "--nodes 1",
    "--nodes 1 --heap 1024 --processes 128",
    "--nodes 2 --heap 512 --processes 128",
    "--nodes 16",
    "--nodes 4 --wait poll",
    "--nodes 4 --placement sink",
    "--nodes 4 --placement sink --wait poll --forks off",
    "--nodes 4 --placement sink --interleave 2",
    "--nodes 4 --lookahead off",
    "--nodes 4 --allocation paired",
    "--nodes 4 --allocation request",
    "--nodes 4 --sergeant",
    "--nodes 4 --speculative-cons",
)
COUNTS = ("cycles", "eval_cycles", "collection_cycles", "coaxes", "coercions")

_measuring = threading.Lock()


def digest(parts: Iterable[str | bytes]) -> str:
    whole = hashlib.sha256()
    for part in parts:
        whole.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return whole.hexdigest()[:16]


def of_files(*patterns: str) -> str:
    files = sorted({file for pattern in patterns for file in ROOT.glob(pattern)})
    return digest(file.read_bytes() for file in files if file.is_file())


def without_comments(source: str) -> str:
    return re.sub(r"//[^\n]*|/\*.*?\*/|\s+", "", source, flags=re.S)


def of_rtl() -> str:
    """Short runs cannot show what only a long one meets, so the logic's own text counts too."""
    files = [file for file in (ROOT / "rtl").rglob("*.sv*") if file.parent.name != "fpga"]
    return digest(sorted(without_comments(file.read_text(encoding="utf-8")) for file in files))


def of_compiler() -> str:
    """All that stands between a program's text and its microwords."""
    patterns = ("sw/compiler/**/*", "sw/microcode/back/*", "sw/command/run/compiling.*")
    files = [file for it in patterns for file in ROOT.glob(it) if file.suffix in (".cpp", ".h")]
    return digest(sorted(without_comments(file.read_text(encoding="utf-8")) for file in files))


def words_in(listing: str) -> list[str]:
    """The microwords, without the functions and lines that they came from."""
    words = re.findall(r"(?m)^ *\d+  .*", listing)
    return [" ".join(re.sub(r"\s\S+:\d+$", "", word).split()) for word in words]


def of_machine() -> str:
    """The microcode and its library, and how the built command runs under each policy."""
    with _measuring:
        return _of_machine()


@functools.cache
def _of_machine() -> str:
    runs = on_all_cores(lambda options: statistics(PROGRAM, options), POLICIES)
    counts = [str([*(run[key] for key in COUNTS), sorted(run["messages"].items())]) for run in runs]
    words = words_in(output_of(LIMP, "microcode"))
    return digest([*words, *counts, of_files("firmware/library/*.daisy")])
