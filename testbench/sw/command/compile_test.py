"""--compile in `run` and `bench`, and `limp microcode FILE`."""

import json
import re
import sys
import unittest
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "observe"))
from watching import FIB, GUEST_FIBS, MIXED, CommandTest  # noqa: E402


def addresses_in(listing: str) -> list[int]:
    return [int(it) for it in re.findall(r"(?m)^ *(\d+)  [0-7.]{8}  ", listing)]


class RunTest(CommandTest):
    def test_every_language_prints_the_same_in_fewer_cycles(self) -> None:
        for suffix, (_, source) in GUEST_FIBS.items():
            with self.subTest(suffix):
                printed = self.run_file(suffix, source, "").stdout
                plain = self.stats()
                done = self.run_file(suffix, source, "--compile")
                compiled = self.stats()
                self.assertEqual((done.stdout, done.stderr), (printed, ""))
                self.assertEqual((plain["compile"], plain["compiled_words"]), (False, 0))
                self.assertTrue(compiled["compile"] and compiled["compiled_words"])
                self.assertLess(compiled["eval_cycles"], plain["eval_cycles"])

    def test_the_native_engine_takes_the_same_steps(self) -> None:
        self.run_daisy(FIB, "--engine native")
        plain = self.stats()
        self.run_daisy(FIB, "--engine native --compile")
        self.assertEqual(self.stats(), plain | {"compile": True})

    def test_errors_and_warnings_are_the_interpreters_and_show_once(self) -> None:
        for language, source, status in (
            ("daisy", "F = \\N. N\n[1 2>", 2),
            ("daisy", "F = \\N. Missing:N\nF:1", 1),
            ("daisy", "F = \\N. N\nX = 1\n\nY = ^val\nadd = 2\nF:Missing", 1),
            ("mlisp", "(defun f (x)\n  (car x))\n(f 5)", 1),
        ):
            with self.subTest(source):
                plain, compiled = (
                    self.run_daisy(source, f"--language {language} {more}", status)
                    for more in ("", "--compile")
                )
                self.assertEqual((compiled.stdout, compiled.stderr), (plain.stdout, plain.stderr))

    def test_a_compiled_program_reaches_its_bound_files(self) -> None:
        (self.folder / "in.txt").write_text("abc")
        source = r"Copy = \L. if:[nil?:L [] [head:L ! Copy:tail:L]]  output:[1 Copy:input:0]"
        self.run_daisy(source, "--compile --input 0=in.txt --output 1=out.txt")
        self.assertEqual(self.read("out.txt"), "abc")

    def test_a_program_that_outgrows_the_control_store_still_runs(self) -> None:
        source = "".join(
            rf"F{n} = \N. if:[lt?:[N 2] N add:[F{n}:dcr:N F{n + 1}:sub:[N 2]]] " for n in range(60)
        )
        source += r"F60 = \N. N  F0:9"
        printed = self.run_daisy(source, "").stdout
        self.assertEqual(self.run_daisy(source, "--compile --control-store 4096").stdout, printed)
        self.assertEqual(self.stats()["control_store"], 4096)
        listing = self.limp("microcode", "-e", source, "--control-store", "4096").stdout
        self.assertRegex(listing, r"^Interpreted:\n")
        self.assertLess(max(addresses_in(listing), default=0), 4096)

    def test_a_control_store_out_of_range_is_refused(self) -> None:
        for words in ("4095", "65537"):
            done = self.run_daisy("1", f"--compile --control-store {words}", status=2)
            self.assertIn("from 4096 to 65536", done.stderr)

    def test_a_session_says_that_it_is_always_interpreted(self) -> None:
        for words in (["--compile"], ["repl", "--compile"], ["repl", "--control-store=8192"]):
            self.assertIn("use 'limp run --compile", self.limp(*words, status=2).stderr)


class BenchTest(CommandTest):
    def test_it_reports_the_cycles_and_words_that_run_does(self) -> None:
        (self.folder / "a.daisy").write_text(FIB)
        self.run_daisy(FIB, "--compile --nodes 2")
        wanted = [self.stats()[key] for key in ("eval_cycles", "compiled_words")]
        words = ["bench", "a.daisy", "--nodes", "2", "--compile"]
        report = json.loads(self.limp(*words, "--json").stdout)
        [run] = report["runs"]
        self.assertTrue(report["compile"])
        self.assertEqual([run["eval_cycles"], run["compiled_words"]], wanted)
        heading, row = (line.split() for line in self.limp(*words).stdout.splitlines()[:2])
        self.assertEqual(heading[-1], "compiled_words")
        self.assertEqual([int(row[2]), int(row[-1])], wanted)

    def test_a_failure_names_the_options_that_repeat_it(self) -> None:
        (self.folder / "a.daisy").write_text("div:[1 0]")
        options = "--nodes 1 --compile --control-store 8192"
        done = self.limp("bench", "a.daisy", *options.split(), status=1)
        self.assertIn(f"a.daisy with {options} ends in an error", done.stderr)


class ListingTest(CommandTest):
    def test_it_holds_just_the_words_that_follow_the_firmwares(self) -> None:
        first = len(addresses_in(self.limp("microcode").stdout))
        self.run_daisy(FIB, "--compile")
        listing = self.limp("microcode", "-e", FIB).stdout
        count = self.stats()["compiled_words"]
        self.assertEqual(addresses_in(listing), list(range(first, first + count)))
        self.assertRegex(listing, r"^Nothing is interpreted\.\n")
        self.assertRegex(listing, r"call \d+ <Fib>")
        self.assertRegex(listing, r"\d+ <firmware \w+>")
        self.assertEqual(self.limp("microcode", "--compile", "-e", FIB).stdout, listing)

    def test_it_shows_the_users_own_name_and_line_in_every_language(self) -> None:
        for suffix, (name, source) in GUEST_FIBS.items():
            with self.subTest(suffix):
                (self.folder / f"a.{suffix}").write_bytes(f"\r\n\r{source}".encode())
                listing = self.limp("microcode", f"a.{suffix}").stdout
                line = source.splitlines()[0]
                self.assertIn(f"\n{name}:\n  | a.{suffix}:3: {line}\n", listing)

    def test_it_names_a_closures_entry_and_a_constant(self) -> None:
        listing = self.limp("microcode", "-e", r'F = \X. [\Y. [X Y "text"]]  F:1').stdout
        self.assertRegex(listing, r"r\d = @\d+ <F>")
        self.assertRegex(listing, r"constant \d+")

    def test_it_says_first_what_is_interpreted_and_why(self) -> None:
        listing = self.limp("microcode", "-e", MIXED).stdout
        self.assertRegex(listing, r"^Interpreted:\n(  .*\n)*  Slow \(<expression>:2\): \w")

    def test_bad_syntax_or_an_option_with_no_program_is_refused(self) -> None:
        done = self.limp("microcode", "-e", "[1 2>", status=2)
        self.assertEqual(done.stdout, "")
        self.assertIn("<expression>:1:5:", done.stderr)
        self.assertIn("needs a program", self.limp("microcode", "--compile", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
