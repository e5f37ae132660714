"""What the files of the captures may not harm, and how they fail."""

import functools
import json
import os
import resource
import unittest

from watching import NATURALS, CommandTest


class FilesTest(CommandTest):
    def names(self) -> set[str]:
        return {path.name for path in self.folder.iterdir()}

    def test_bad_options_are_refused_before_anything_is_written(self) -> None:
        sources = {"p.daisy", "p.gtkw", "q.filters"}
        for name in sources:
            (self.folder / name).write_text("1")
        (self.folder / "r.filters").mkdir()
        (self.folder / "r.filters" / "tag.txt").symlink_to("../p.daisy")
        os.mkfifo(self.folder / "pipe.fst")
        before = self.names()
        for options, complaint in (
            ("--trace ./p.daisy", "--trace ./p.daisy would overwrite the program"),
            ("--messages p.gtkw", "--messages p.gtkw would overwrite the program"),
            ("--waves p.fst", "save file p.gtkw would overwrite the program"),
            ("--waves r.vcd", "r.filters/tag.txt would overwrite the program"),
            ("--waves q.fst", "Not a directory"),
            ("--waves pipe.fst", "not a pipe"),
            ("--trace x --messages ./x", "a file each"),
            ("--waves x.fst --trace x.gtkw", "a file each"),
            ("--waves x.fst --stats x.filters", "a file each"),
            ("--messages x --output 0=x", "a file each"),
            ("--trace no/x.json", "cannot write no/x.json"),
            ("--timeline ./p.daisy", "--timeline ./p.daisy would overwrite the program"),
            ("--timeline x --trace ./x", "a file each"),
            ("--timeline no/x.svg", "cannot write no/x.svg"),
            ("--timeline -", "expected a file"),
            ("--timeline x --engine native", "--timeline needs --engine rtl"),
            ("--profile-lines --engine native", "--profile-lines needs --engine rtl"),
            ("--trace -", "expected a file"),
            ("--trace x --engine native", "--trace needs --engine rtl"),
            ("--messages --engine native", "--messages needs --engine rtl"),
            ("--window 5:", "--window needs"),
            ("--elements lpe0", "--elements needs"),
            ("--waves x.fst --window 5", "FIRST:LAST"),
            ("--waves x.fst --window 9:5", "FIRST:LAST"),
            ("--waves x.fst --window 1:2:3", "FIRST:LAST"),
            ("--waves x.fst --elements re", "lpe0 or lse0 (with --nodes 1)"),
            ("--waves x.fst --elements lpe0,", "--elements ''"),
            ("--waves x.fst --elements lpe4 --nodes 4", "lpe0 to lpe3, lse0 to lse3 or re0_0 to"),
            ("--waves x.fst --trace x.json --messages x -e [", "never closed"),
        ):
            with self.subTest(options):
                done = self.limp("run", "p.daisy", "p.gtkw", *options.split(), status=2)
                self.assertIn(complaint, done.stderr)
                self.assertEqual(self.names(), before)
                self.assertEqual({self.read(name) for name in sources}, {"1"})

    def test_a_file_that_is_also_standard_output_is_refused(self) -> None:
        with (self.folder / "out").open("w") as out:
            done = self.run_daisy("1", "--trace out", status=2, stdout=out)
        self.assertIn("--trace out is also standard output", done.stderr)

    def test_a_waveform_touches_only_its_own_files(self) -> None:
        (self.folder / "run.fst.hier").write_text("mine")
        (self.folder / "run.fst").symlink_to("elsewhere")
        (self.folder / "elsewhere").touch()
        self.run_daisy("1", "--waves run.fst --window :1")
        written = {"run.fst", "run.gtkw", "run.filters", "stats.json", "elsewhere"}
        self.assertEqual(self.names(), written | {"run.fst.hier"})
        self.assertEqual(self.read("run.fst.hier"), "mine")
        self.assertGreater((self.folder / "elsewhere").stat().st_size, 0)

    def test_a_full_disk_ends_an_endless_run_and_spares_the_other_files(self) -> None:
        for option, name in (
            ("--waves", "full.fst"),
            ("--waves", "full.vcd"),
            ("--messages", "full.log"),
            ("--trace", "full.json"),
            ("--timeline", "full.svg"),
        ):
            with self.subTest(name):
                (self.folder / name).symlink_to("/dev/full")
                done = self.run_daisy(NATURALS, f"--trace t.json {option} {name}", status=74)
                self.assertIn(f"{name}: No space left on device", done.stderr)
                self.assertGreater(self.stats()["cycles"], 0)
                self.assertTrue(json.loads(self.read("t.json"))["traceEvents"])

    def test_a_full_disk_under_the_save_file_or_standard_error_is_reported(self) -> None:
        (self.folder / "run.gtkw").symlink_to("/dev/full")
        done = self.run_daisy("1", "--waves run.fst --window :1", status=74)
        self.assertEqual(done.stdout, "1\n")
        self.assertIn("run.gtkw: No space left on device", done.stderr)
        with (self.folder / "run.gtkw").open("w") as full:
            self.run_daisy(NATURALS, "--messages", status=74, stderr=full)

    def test_a_waveform_that_is_cut_short_anywhere_is_reported(self) -> None:
        for name in ("run.fst", "run.vcd"):
            options = f"--waves {name} --elements lpe0"
            self.run_daisy("1", options)
            size = (self.folder / name).stat().st_size
            for most in (4000, size // 2, size - 1000):
                limit = functools.partial(resource.setrlimit, resource.RLIMIT_FSIZE, (most, most))
                # The child inherits Python's indifference to SIGXFSZ.
                done = self.run_daisy("1", options, 74, preexec_fn=limit, restore_signals=False)
                self.assertIn(f"cannot write {name}: File too large", done.stderr)


if __name__ == "__main__":
    unittest.main()
