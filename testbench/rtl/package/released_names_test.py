"""Every name that limp_pkg or its C++ copy has had in a release still compiles.

A line of a list is a name, or a struct and its members after a colon.
"""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
RTL = HERE.parents[2] / "rtl"

Names = dict[str, list[str]]


def released(listing: str) -> Names:
    lines = (HERE / listing).read_text(encoding="utf-8").splitlines()
    return {name: members.split() for name, _, members in (it.partition(":") for it in lines)}


def errors(command: list[str], file: str, lines: list[str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / file).write_text("\n".join(lines) + "\n", encoding="utf-8")
        done = subprocess.run(
            [*command, file], cwd=folder, capture_output=True, text=True, check=False
        )
    return done.stderr or "failed" if done.returncode != 0 else ""


def verilog_errors(names: Names) -> str:
    lines = ["module user;", *(f"import limp_pkg::{name};" for name in names)]
    for name, members in names.items():
        if members:
            lines.append(f"{name} a_{name};")
            lines += [f"initial $display(a_{name}.{member});" for member in members]
    command = [os.environ["VERILATOR"], "--lint-only", "--top-module", "user"]
    return errors([*command, "-F", str(RTL / "limp.f")], "user.sv", [*lines, "endmodule"])


def cpp_errors(names: Names) -> str:
    lines = ['#include "limp_pkg.h"', *(f"using limp::pkg::{name};" for name in names)]
    for name, members in names.items():
        uses = " ".join(f"using {name}::{member};" for member in members)
        if uses:
            lines.append(f"struct Uses{name} : {name} {{ {uses} }};")
    include = "-I" + os.environ["LIMP_GENERATED_DIR"]
    return errors([os.environ["CXX"], "-std=c++17", "-fsyntax-only", include], "user.cpp", lines)


class ReleasedNamesTest(unittest.TestCase):
    def test_the_package_has_every_released_name(self) -> None:
        self.assertEqual(verilog_errors(released("package_names.txt")), "")

    def test_the_header_has_every_released_name(self) -> None:
        self.assertEqual(cpp_errors(released("header_names.txt")), "")

    def test_a_name_that_is_gone_is_noticed(self) -> None:
        self.assertIn("Gone", verilog_errors({"Gone": []}))
        self.assertIn("gone", verilog_errors({"status_t": ["gone"]}))
        self.assertIn("kGone", cpp_errors({"kGone": []}))
        self.assertIn("gone", cpp_errors({"Status": ["gone"]}))


if __name__ == "__main__":
    unittest.main()
