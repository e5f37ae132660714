"""The placer, on small netlists in the form that nextpnr packs. LIMP_PLACE names its program."""

import itertools
import os
import random
import re
import sys
import tempfile
import unittest
from collections import defaultdict
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "sw" / "fpga"))

# These are found through the path above.
from ecp5 import run_placer
from packed import Packed

OUTPUTS = {"F", "FCO", "Q", "O", "DOA0", "P0", "WDO0"}


class Netlist:
    def __init__(self) -> None:
        self.cells: dict[str, Any] = {}
        self.nets = itertools.count(1)

    def add(self, name: str, kind: str, mode: str = "LOGIC", bel: str = "", **pins: int) -> None:
        self.cells[name] = {
            "type": kind,
            "parameters": {"MODE": mode},
            "attributes": {"BEL": bel} if bel else {},
            "connections": {pin: [net] for pin, net in pins.items()},
            "port_directions": {pin: "output" if pin in OUTPUTS else "input" for pin in pins},
        }

    def place(self, seed: int = 1, steps: int = 90) -> dict[str, tuple[int, int, str]]:
        packed = Packed(self.cells)
        with tempfile.TemporaryDirectory() as folder:
            placer = Path(os.environ["LIMP_PLACE"])
            packed.place(run_placer(placer, packed.problem(), seed, Path(folder) / "log", steps))
        sites = {}
        for name, cell in self.cells.items():
            x, y, bel = re.findall(r"X(\d+)/Y(\d+)/(.*)", cell["attributes"]["BEL"])[0]
            sites[name] = int(x), int(y), bel
        return sites


def mixture() -> Netlist:
    """Some of every kind of cell, wired at random, with three enables and two resets."""
    pick = random.Random(1).choice
    netlist = Netlist()
    new = netlist.nets.__next__
    signals = [new() for _ in range(200)]
    netlist.add("pin", "TRELLIS_IO", bel="X0/Y41/PIOD", I=signals[0])
    for i, net in enumerate(signals):
        controls = {"CE": signals[i % 3], "LSR": signals[3 + i % 2], "Q": net}
        netlist.add(f"lut{i}", "TRELLIS_COMB", A=pick(signals), B=pick(signals), F=(sum_ := new()))
        netlist.add(f"ff{i}", "TRELLIS_FF", "", "", **controls, **{"DI" if i < 100 else "M": sum_})
    carry = new()
    for i in range(12):
        netlist.add(f"adder{i}", "TRELLIS_COMB", "CCU2", A=pick(signals), FCI=carry, FCO=carry + 1)
        carry = new()
    for ram in range(8):
        netlist.add(f"ram{ram}$RAMW_SLICE", "TRELLIS_RAMW", A0=pick(signals), WDO0=(data := new()))
        for i in range(4):
            netlist.add(
                f"ram{ram}$DPRAM_COMB{i}", "TRELLIS_COMB", "DPRAM", A=pick(signals), WD=data
            )
        for i in range(2):
            netlist.add(f"ram{ram}$RAMW_BLOCK{i}", "TRELLIS_COMB", "RAMW_BLOCK")
    netlist.add("block", "DP16KD", ADA0=pick(signals), DOA0=(word := new()))
    netlist.add("multiplier", "MULT18X18D", A0=word, P0=new())
    return netlist


class Legality(unittest.TestCase):
    sites: dict[str, tuple[int, int, str]]

    @classmethod
    def setUpClass(cls) -> None:
        cls.sites = mixture().place()

    def test_each_cell_has_a_site_of_its_own_and_of_its_kind(self) -> None:
        self.assertEqual(len(set(self.sites.values())), len(self.sites))
        self.assertEqual(self.sites["pin"], (0, 41, "PIOD"))
        self.assertRegex(self.sites["block"][2], "^EBR")
        self.assertRegex(self.sites["multiplier"][2], "^MULT18_")

    def test_a_flip_flop_stays_with_the_lut_that_feeds_it_directly(self) -> None:
        for i in range(100):
            x, y, bel = self.sites[f"lut{i}"]
            self.assertEqual(self.sites[f"ff{i}"], (x, y, bel.replace("K", "FF")))

    def test_a_slice_has_one_enable_and_a_tile_one_reset(self) -> None:
        enables, resets = defaultdict(set), defaultdict(set)
        for i in range(200):
            x, y, bel = self.sites[f"ff{i}"]
            enables[x, y, bel[:6]].add(i % 3)
            resets[x, y].add(i % 2)
        self.assertEqual({len(each) for each in (*enables.values(), *resets.values())}, {1})

    def test_a_carry_chain_runs_to_the_right(self) -> None:
        x, y, _ = self.sites["adder0"]
        expected = [(x + i // 8, y, f"SLICE{'ABCD'[i // 2 % 4]}.K{i % 2}") for i in range(12)]
        self.assertEqual([self.sites[f"adder{i}"] for i in range(12)], expected)

    def test_a_lut_ram_keeps_its_third_slice_to_itself(self) -> None:
        for ram in range(8):
            x, y, _ = self.sites[f"ram{ram}$DPRAM_COMB0"]
            third = {
                name
                for name, (*tile, bel) in self.sites.items()
                if tile == [x, y] and bel.startswith("SLICEC")
            }
            self.assertEqual(
                third, {f"ram{ram}$RAMW_{part}" for part in ("SLICE", "BLOCK0", "BLOCK1")}
            )

    def test_the_seed_alone_decides_the_placement(self) -> None:
        self.assertEqual(mixture().place(), self.sites)
        self.assertNotEqual(mixture().place(seed=2), self.sites)


class Quality(unittest.TestCase):
    def test_a_chain_between_two_pins_runs_nearly_straight(self) -> None:
        netlist = Netlist()
        names = ["in", *(f"lut{i}" for i in range(40)), "out"]
        netlist.add("in", "TRELLIS_IO", bel="X0/Y11/PIOA", O=0)
        for i in range(40):
            netlist.add(f"lut{i}", "TRELLIS_COMB", A=i, F=i + 1)
        netlist.add("out", "TRELLIS_IO", bel="X126/Y89/PIOA", I=40)
        sites = netlist.place(steps=300)
        steps = itertools.pairwise(sites[name] for name in names)
        length = sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in steps)
        self.assertLess(length, 1.15 * (126 + 78))

    def test_a_design_that_does_not_fit_is_refused(self) -> None:
        netlist = Netlist()
        for i in range(157):
            netlist.add(f"multiplier{i}", "MULT18X18D", P0=i)
        with self.assertRaisesRegex(SystemExit, "does not fit the chip"):
            netlist.place()


if __name__ == "__main__":
    unittest.main()
