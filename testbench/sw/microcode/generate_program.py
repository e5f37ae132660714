#!/usr/bin/env python3
"""Writes a random, terminating C++ program that defines programs::generated.

Usage: generate_program.py SEED OUTPUT.cpp

Its branches, loops, calls and swaps meet in more ways than hand-written cases do.
"""

import random
import sys
from pathlib import Path

FUNCTIONS = 14
VARIABLES = ["a", "b", "c", "d"]
CONSTANTS = [0, 1, 2, 3, 5, 8, 31, 255, 256, 32767, 32768, 0x12345678, 0xFFFFFFFF]
SIGNATURE = ", ".join(f"[[maybe_unused]] unsigned {name}" for name in VARIABLES)

PROLOGUE = """#include "testbench/sw/microcode/programs/programs.h"
#pragma clang diagnostic ignored "-Wtautological-compare"
#pragma clang diagnostic ignored "-Wunused-but-set-parameter"
#pragma clang diagnostic ignored "-Wself-assign"
namespace programs {
namespace {
using dsi::Citation;
inline Citation box(unsigned value) { return dsi::numeral(static_cast<int>(value)); }
inline unsigned unbox(Citation value) { return static_cast<unsigned>(dsi::payload(value)); }
"""


class Generator:
    """Each function calls only earlier ones, and never in a loop, so runs stay short."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.defined = 0

    def variable(self) -> str:
        return self.random.choice(VARIABLES)

    def atom(self) -> str:
        constant = self.random.random() < 0.3
        return f"{self.random.choice(CONSTANTS)}U" if constant else self.variable()

    def condition(self) -> str:
        relation = self.random.choice(["<", "<=", ">", ">=", "==", "!="])
        left, right = self.variable(), self.atom()
        tag = f"dsi::tag_of(dsi::immediate(3 + ({left} & 7), 0))"
        return self.random.choice(
            [
                f"{left} {relation} {right}",
                f"int({left}) {relation} int({right})",
                f"({left} & {self.random.choice([1, 2, 4])}) != 0",
                f"{tag} {relation} {self.random.randint(4, 9)}",
            ]
        )

    def expression(self) -> str:
        left, right = self.variable(), self.atom()
        return self.random.choice(
            [
                right,
                f"{left} {self.random.choice('+-*&|^')} {right}",
                f"{left} {self.random.choice('+-^')} {self.variable()}",
                f"{left} {self.random.choice(['<<', '>>'])} {self.random.randint(1, 31)}",
                f"{left} {self.random.choice('/%')} {self.random.choice([3, 4, 10])}",
                f"{self.condition()} ? {left} : {right}",
                f"unsigned({self.condition()})",
            ]
        )

    def call(self) -> str:
        arguments = ", ".join(self.atom() for _ in VARIABLES)
        return f"f{self.random.randrange(self.defined)}({arguments})"

    def block(self, depth: int, in_loop: bool) -> str:
        count = self.random.randint(1, 2)
        return "{\n" + "".join(self.statement(depth, in_loop) for _ in range(count)) + "}\n"

    def compound(self, depth: int, in_loop: bool) -> str:
        def body() -> str:
            return self.block(depth - 1, in_loop)

        kind = self.random.randrange(4)
        if kind == 0 and not in_loop:
            turns = f"for (unsigned i = {self.variable()} & 3; i != 0; --i) "
            return turns + self.block(depth - 1, True)
        if kind == 1:
            keys = self.random.sample(range(8), 3)
            cases = "".join(f"case {key}: {body()}break;\n" for key in keys)
            return f"switch ({self.variable()} & 7) {{\n{cases}}}\n"
        if kind == 2:
            joint = self.random.choice(["&&", "||"])
            return f"if ({self.condition()} {joint} {self.condition()}) {body()}"
        return f"if ({self.condition()}) {body()}else {body()}"

    def statement(self, depth: int, in_loop: bool) -> str:
        if depth > 0 and self.random.random() < 0.4:
            return self.compound(depth, in_loop)
        x, y = self.random.sample(VARIABLES, 2)
        cell = f"const Citation t = dsi::cons(32, box({self.atom()}), box({self.variable()}));"
        choices = [
            f"{x} = {self.expression()};",
            f"{x} ^= {self.expression()};",
            f"{{ const unsigned t = {x}; {x} = {y}; {y} = t; }}",
            f"{{ {cell} {x} = unbox(dsi::tail(t)); {y} = unbox(dsi::head(t)); }}",
            f"dsi::put(limp::pkg::kChannelOutput, {x} & 255);",
        ]
        if self.defined > 0 and not in_loop:
            choices += [f"{x} = {self.call()};", f"if ({self.condition()}) return {self.call()};"]
        return self.random.choice(choices) + "\n"

    def function(self) -> str:
        body = "".join(self.statement(2, False) for _ in range(4))
        hint = self.random.choice(["", "", "[[gnu::noinline]] "])
        self.defined += 1
        return f"{hint}unsigned f{self.defined - 1}({SIGNATURE}) {{\n{body}return a ^ b ^ c;\n}}\n"

    def program(self) -> str:
        functions = "".join(self.function() for _ in range(FUNCTIONS))
        shows = "".join(f"show(f{index}(a, b, a ^ b, ~a));\n" for index in range(FUNCTIONS))
        return f"{PROLOGUE}{functions}}}\nvoid generated(int a, int b) {{\n{shows}}}\n}}\n"


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    Path(sys.argv[2]).write_text(Generator(int(sys.argv[1])).program(), encoding="utf-8")


if __name__ == "__main__":
    main()
