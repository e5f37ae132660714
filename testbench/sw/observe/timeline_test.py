"""The picture that --timeline draws."""

import re
import unittest
from itertools import pairwise
from xml.etree import ElementTree

from watching import CHURN, FIB, NATURALS, CommandTest, rows_of

SVG = "{http://www.w3.org/2000/svg}"
LEGEND = {
    "needed work",
    "speculation",
    "waiting for a value",
    "waiting for the network",
    "idle",
    "collecting",
}


def area_under(outline: str) -> float:
    steps = [(0.0, 0.0), *(map(float, it) for it in re.findall(r"H([\d.]+)V(\d+)", outline))]
    return sum((end - x) * y for (x, y), (end, _) in pairwise(map(tuple, steps)))


class TimelineTest(CommandTest):
    def draw(self, program: str, options: str, status: int = 0) -> str:
        done = self.run_daisy(program, f"--timeline t.svg {options}", status)
        self.picture = ElementTree.fromstring(self.read("t.svg"))
        self.lanes = {it.attrib["id"]: it for it in self.picture.iter(f"{SVG}g")}
        return done.stderr

    def cycles_in(self, lane: str) -> dict[str, int]:
        rows = re.findall(r"(?m)^(.+): ([\d,]+) cycles$", self.lanes[lane][0].text or "")
        return {name: int(cycles.replace(",", "")) for name, cycles in rows}

    def texts(self) -> set[str]:
        return {it.text or "" for it in self.picture.iter(f"{SVG}text")}

    def test_it_has_a_legend_an_axis_and_each_node_for_the_whole_evaluation(self) -> None:
        self.draw(FIB, "--nodes 4")
        self.assertLessEqual(LEGEND | {"cycle", "lpe0", "lpe3"}, self.texts())
        stats = self.stats()
        ticks = [int(it.replace(",", "")) for it in self.texts() if it[0].isdigit()]
        self.assertGreater(len(ticks), 2)
        self.assertGreaterEqual(min(ticks), stats["cycles"] - stats["eval_cycles"])
        self.assertLessEqual(max(ticks), stats["cycles"])
        for node in range(4):
            self.assertEqual(sum(self.cycles_in(f"lpe{node}").values()), stats["eval_cycles"])

    def test_it_agrees_with_the_profile_and_changes_no_cycle(self) -> None:
        machine = "--nodes 2 --heap 512"
        self.run_daisy(CHURN, machine)
        unwatched = self.stats()
        profile = rows_of(self.draw(CHURN, f"{machine} --profile"), "activity")
        self.assertEqual(self.stats(), unwatched)
        drawn = self.cycles_in("all")
        self.assertGreater(drawn["collecting"], 0)
        for name in LEGEND - {"needed work", "speculation"}:
            self.assertEqual(drawn.get(name, 0), profile[name])

    def test_the_area_of_each_colour_is_its_share_of_the_cycles(self) -> None:
        self.draw(CHURN, "--heap 1024")
        areas = [area_under(it.attrib["d"]) for it in reversed(self.lanes["lpe0"][1:])]
        cycles = list(self.cycles_in("lpe0").values())
        for count, (under, over) in zip(cycles, pairwise([0, *areas]), strict=True):
            self.assertAlmostEqual((over - under) / areas[-1], count / sum(cycles), delta=0.02)

    def test_a_window_and_elements_limit_it(self) -> None:
        self.draw(FIB, "--nodes 4 --window 3000:3999 --elements lpe2")
        self.assertEqual(self.lanes.keys(), {"all", "lpe2"})
        self.assertEqual(sum(self.cycles_in("lpe2").values()), 1000)
        self.assertIn("before --window began", self.draw(FIB, "--window 9999999:"))
        self.assertIn("no cycles to show", self.texts())

    def test_a_longer_run_makes_no_larger_a_file(self) -> None:
        self.draw(NATURALS, "--max-cycles 50000", status=3)
        short = len(self.read("t.svg"))
        self.draw(NATURALS, "--max-cycles 800000", status=3)
        self.assertLess(len(self.read("t.svg")), 2 * short)

    def test_the_largest_machine_fits_on_a_page(self) -> None:
        self.draw("1", "--nodes 256")
        self.assertEqual(len(self.lanes), 257)
        self.assertLess(int(self.picture.attrib["height"]), 1300)


if __name__ == "__main__":
    unittest.main()
