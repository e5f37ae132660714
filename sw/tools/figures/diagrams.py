"""Renders docs/diagrams/: NAME.dot by Graphviz and NAME.json by WaveDrom, each to NAME.svg."""

import re
from pathlib import Path

from fingerprints import of_files
from measuring import TOOLS, on_all_cores, output_of
from page import ROOT, Figures

FOLDER = "docs/diagrams"
# What all graphs share. The white ground keeps them legible on a dark page.
STYLE = """
graph [bgcolor=white, pad=0.2]
node [fontname=Helvetica, fontsize=12, shape=box, style="filled,rounded", margin="0.14,0.07"]
node [fillcolor="#dcebf7", color="#44546a"]
edge [fontname=Helvetica, fontsize=11, color="#44546a", arrowsize=0.7]
"""
GROUND = '<rect width="100%" height="100%" fill="white"/>'


def render(source: Path) -> str:
    if source.suffix == ".dot":
        styled = source.read_text(encoding="utf-8").replace("{", "{" + STYLE, 1)
        svg = output_of("dot", "-Tsvg", source=styled)
        return re.sub(r"<!--.*?-->\n?", "", svg, flags=re.S)
    svg = output_of(TOOLS / "wavedrompy", "--input", source)
    return re.sub(r"<svg[^>]*>", lambda opening: opening[0] + GROUND, svg, count=1)


def figures() -> Figures:
    sources = sorted(file for file in (ROOT / FOLDER).iterdir() if file.suffix in (".dot", ".json"))
    names = [f"{FOLDER}/{source.stem}.svg" for source in sources]
    return dict(zip(names, on_all_cores(render, sources), strict=True))


def inputs() -> str:
    return of_files(f"{FOLDER}/*.dot", f"{FOLDER}/*.json", "sw/tools/figures/diagrams.py")
