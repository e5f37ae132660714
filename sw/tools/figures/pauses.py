"""What collecting costs a program that keeps a long list alive."""

from fingerprints import digest, of_files, of_machine
from measuring import on_all_cores, statistics, text_of
from page import Figures, table

PROGRAM = "sw/bench/programs/kernels/live-list.daisy"
CELLS = 131_072
NODES = (1, 4, 16)
KEYS = ("cycles", "collections", "marking_cycles", "collection_cycles", "longest_pause")


def figures() -> Figures:
    def row(nodes: int) -> list[str]:
        found = statistics(text_of(PROGRAM), f"--nodes {nodes} --heap {CELLS // nodes}")
        return [str(nodes), *(f"{found[key]:,}" for key in KEYS)]

    return {"pauses": table(["nodes", *(f"`{key}`" for key in KEYS)], on_all_cores(row, NODES))}


def inputs() -> str:
    return digest([of_files(PROGRAM, "sw/tools/figures/pauses.py"), of_machine()])
