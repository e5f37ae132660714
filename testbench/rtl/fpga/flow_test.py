"""The parts of the FPGA flow that need none of its tools."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[3] / "sw" / "fpga"
sys.path.insert(0, str(SCRIPTS))

import floorplan  # noqa: E402  # It is found through the path above.


def rams(**counts: int) -> dict[str, dict[str, object]]:
    return {
        f"gen_node[{node}].{part}.{i}": {"type": "DP16KD", "attributes": {}}
        for node in range(4)
        for part, count in counts.items()
        for i in range(count)
    }


def site_of(cell: dict[str, object]) -> floorplan.Site:
    return next(site for site in floorplan.SITES if cell["attributes"] == {"BEL": site.name})


class Floorplan(unittest.TestCase):
    def test_on_a_full_chip_each_cache_and_table_stays_in_its_own_strip(self) -> None:
        cells = rams(u_cache=4, u_table=9, u_lse=39)
        floorplan.place_block_rams(cells)
        self.assertEqual(len({site_of(cell) for cell in cells.values()}), len(floorplan.SITES))
        for node in range(4):
            for part, count, row in (("u_table", 9, 70), ("u_cache", 4, 82)):
                sites = [site_of(cells[f"gen_node[{node}].{part}.{i}"]) for i in range(count)]
                self.assertEqual({site.x * 4 // floorplan.WIDTH for site in sites}, {node})
                self.assertEqual({site.y for site in sites}, {row})

    def test_too_many_block_rams_are_refused_with_the_remedy(self) -> None:
        with self.assertRaisesRegex(SystemExit, r"needs 212 block RAMs.*sizes\.cmake"):
            floorplan.place_block_rams(rams(u_lse=53))


class Report(unittest.TestCase):
    def report(self, megahertz: float) -> tuple[subprocess.CompletedProcess[str], Path]:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, rate in (("board", megahertz), ("re", 99.0)):
            (folder / name).mkdir()
            (folder / name / "figures.json").write_text(json.dumps({"luts": 7, "fmax_mhz": rate}))
        (folder / "board" / "packed.bit").write_text("new")
        (folder / "limp.bit").write_text("old")
        options = "--nodes 2 --board board --elements re --output report.json --bitstream limp.bit"
        command = [sys.executable, "-B", str(SCRIPTS / "flow.py"), "report", *options.split()]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        self.assertEqual(
            json.loads((folder / "report.json").read_text()),
            {
                "nodes": 2,
                "luts": 7,
                "fmax_mhz": megahertz,
                "elements": {"re": {"luts": 7, "fmax_mhz": 99.0}},
            },
        )
        return done, folder / "limp.bit"

    def test_a_board_that_meets_its_clock_gets_a_bitstream(self) -> None:
        done, bitstream = self.report(50.0)
        self.assertEqual(done.returncode, 0)
        self.assertEqual(bitstream.read_text(), "new")

    def test_one_that_misses_it_gets_none_and_is_told_why(self) -> None:
        done, bitstream = self.report(49.9)
        self.assertEqual(done.returncode, 1)
        self.assertIn("reaches 49.9 MHz", done.stderr)
        self.assertFalse(bitstream.exists())


if __name__ == "__main__":
    unittest.main()
