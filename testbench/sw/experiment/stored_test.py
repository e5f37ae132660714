"""A sweep's CSV in later hands: another limp's, and a spreadsheet's."""

import os
import shutil
import unittest
from pathlib import Path

from harness import LIMP, CommandTest, points_run

QUICK = ["sweep", "--engine", "native", "--no-chart"]
# The grid of RELEASED, which commit 7061bda wrote.
GRID = ["sweep", "fib.daisy", "=1+1", "--nodes", "1,2"]
RELEASED = Path(__file__).with_name("sweep-7061bda.csv").read_bytes()
NOTE = "note: these rows were measured before"
TABLE = """\
| eval_cycles by nodes |    1 |    2 |
| -------------------- | ---: | ---: |
| fib                  | 1770 | 1631 |
| =1+1                 |  163 |  169 |
"""


class ReleasedFileTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("=1+1", "sub:[0 3]")
        self.csv = self.folder / "sweep.csv"
        self.csv.write_bytes(RELEASED)

    def show(self, *words: str) -> tuple[str, str]:
        before = self.csv.read_bytes()
        output, errors = self.limp(*words)
        self.assertEqual(points_run(errors), 0)
        self.assertEqual(self.csv.read_bytes(), before)
        return output, errors

    def test_it_gives_its_table_and_chart_with_a_note_and_stays_as_it_was(self) -> None:
        output, errors = self.show(*GRID)
        self.assertEqual(output, TABLE)
        self.assertIn(f"{NOTE} limp itself changed", errors)
        self.assertLessEqual({"fib", "=1+1", "eval_cycles"}, set(self.chart_texts()))
        self.assertIn("speed_up by program", self.show(*GRID, "--x=program", "--y=speed_up")[0])

    def test_it_opens_without_its_programs_and_without_slurm(self) -> None:
        (self.folder / "fib.daisy").unlink()
        self.environment["PATH"] = str(self.folder)
        output, errors = self.show(*GRID, "--slurm", "--no-chart")
        self.assertEqual(output, TABLE)
        self.assertIn(f"{NOTE} fib.daisy changed", errors)
        self.assert_refused([*GRID, "--rerun"], "cannot read fib.daisy")

    def test_its_own_columns_count_and_not_those_of_this_limp(self) -> None:
        self.csv.write_bytes(RELEASED.replace(b",coaxes,", b",retired,"))
        self.assertIn("retired by nodes", self.show(*GRID, "--y", "retired")[0])
        self.assert_refused([*GRID, "--y", "coaxes"], "--y coaxes: expected one of")
        self.assertEqual(points_run(self.limp(*GRID, "--rerun")[1]), 4)
        self.assertIn("coaxes", self.rows()[0])

    def test_it_is_measured_again_with_the_compilers_columns_but_gains_no_axis(self) -> None:
        self.assert_refused([*GRID, "--compile"], "is of a sweep with other options")
        self.assertEqual(points_run(self.limp(*GRID, "--rerun")[1]), 4)
        self.assertEqual(self.column("compile"), ["off"] * 4)
        self.assertEqual(self.column("compiled_words"), ["0"] * 4)
        self.assertEqual(points_run(self.limp(*GRID[:-1], "1,2,4")[1]), 2)

    def test_no_row_is_added_to_it_but_any_part_can_be_shown(self) -> None:
        larger = [*GRID[:-1], "1,2,4"]
        self.assert_refused(larger, "before limp itself changed, and lacks 2 of the points")
        output, errors = self.show(*larger, "--no-run")
        self.assertIn("has 4 of the 6 points", errors)
        self.assertRegex(output, r"\| fib +\| +\d+ \| +\d+ \| +- \|")
        output, _ = self.show("sweep", "fib.daisy", "--nodes", "1,2", "--no-run")
        self.assertEqual(output.splitlines()[2:], TABLE.splitlines()[2:3])

    def test_it_opens_with_a_name_that_is_not_utf_8(self) -> None:
        self.csv.write_bytes(RELEASED.replace(b"fib.daisy", b"\xe9/fib.daisy"))
        self.assertEqual(self.show("sweep", os.fsdecode(b"\xe9/fib.daisy"), *GRID[2:])[0], TABLE)

    def test_it_opens_as_an_editor_saves_it(self) -> None:
        for text in [
            b"\xef\xbb\xbf" + RELEASED.replace(b"\n", b"\r\n"),
            RELEASED.rstrip(b"\n"),
            b"\n" + RELEASED + b"\n,,,\n",
        ]:
            self.csv.write_bytes(text)
            self.assertEqual(self.show(*GRID, "--no-chart")[0], TABLE)

    def test_what_a_spreadsheet_has_reshaped_is_refused_and_not_misread(self) -> None:
        self.csv.write_bytes(RELEASED.replace(b",", b";"))
        self.assert_refused(GRID, "with commas between")
        self.csv.write_bytes(RELEASED.replace(b",halted,,8,", b",halted,,8,1 ", 1))
        self.assert_refused(GRID, "as the eval_cycles of fib.daisy --nodes 1; expected a plain")


class OwnFileTest(CommandTest):
    def test_a_finished_sweep_opens_after_a_rebuild(self) -> None:
        table, _ = self.limp(*QUICK, "fib.daisy")
        self.binary = shutil.copy(LIMP, f"{self.folder}/rebuilt")
        with Path(self.binary).open("ab") as file:
            file.write(b"\0")
        output, errors = self.limp(*QUICK, "fib.daisy")
        self.assertEqual(output, table)
        self.assertIn(f"{NOTE} limp itself changed", errors)

    def test_no_run_makes_no_file(self) -> None:
        self.assert_refused([*QUICK, "fib.daisy", "--no-run"], "sweep.csv cannot be read")
        self.assert_refused([*QUICK, "fib.daisy", "--no-run", "--restart"], "give it without")

    def test_no_cell_is_a_formula_and_the_sweep_still_resumes(self) -> None:
        names = ["=1+1", "'=1+1", "''=1+1", "+a", "@a", "\ta", "\ra", "'a"]
        for name in names:
            self.write(name, "[")
        words = [*QUICK, *names, "-e", "-3", "-e", "-3 4"]
        self.limp(*words, status=1)
        cells = ["'=1+1", "''=1+1", "'''=1+1", "'+a", "'@a", "'\ta", "'\ra", "'a"]
        self.assertEqual(self.column("program")[::2], cells)
        self.assertEqual(self.column("expression")[:2], ["-3", "'-3 4"])
        self.assertRegex(self.column("cause")[0], r"^'=1\+1:1:")

        rows = self.rows()
        _, errors = self.limp(*words, "-e", "5", status=1)
        self.assertEqual(points_run(errors), len(names))
        self.assertEqual([row for row in self.rows() if row["expression"] != "5"], rows)

    def test_a_negative_output_stays_a_number(self) -> None:
        self.limp(*QUICK, "-e", "sub:[0 3]", "-e", "sub:[0 3] 4")
        self.assertEqual(self.column("output"), ["-3", "'-3 4"])

    def test_names_that_are_not_utf_8_stay_apart_in_a_file_that_is(self) -> None:
        names = [os.fsdecode(b"caf\xe9"), os.fsdecode(b"caf\xe8"), "caf\ufffdE9", "café"]
        for number, name in enumerate(names):
            self.write(name, str(number))
        self.limp(*QUICK, *names[:2])
        self.assertEqual(points_run(self.limp(*QUICK, *names)[1]), 2)
        cells = ["caf\ufffdE9", "caf\ufffdE8", "caf\ufffdEF\ufffdBF\ufffdBDE9", "café"]
        self.assertEqual(self.column("program"), cells)
        self.assertEqual(self.column("output"), ["0", "1", "2", "3"])


if __name__ == "__main__":
    unittest.main()
