"""--waves, its save file, and `limp waves`."""

import os
import shutil
import subprocess
import unittest

from dump import Dump, filter_of, signals_named
from watching import COERCION, CommandTest, transactions

ELEMENTS = {
    1: {"supervisor", "lpe0", "lse0"},
    4: {"supervisor", "re0_0", "re0_1", "re1_0", "re1_1"}
    | {f"{kind}{node}" for kind in ("lpe", "lse") for node in range(4)},
}


class WavesTest(CommandTest):
    def evaluation(self, program: str, options: str) -> int:
        """The cycle in which it begins."""
        self.run_daisy(program, options)
        return int(self.stats()["cycles"] - self.stats()["eval_cycles"])

    def stings_of(self, number: int, dump: Dump, out: str, back: str) -> list[tuple[int, str]]:
        """Their cycles and cells on one link, found by the names that the save file gives."""
        kind, tag = f"{out}.message.kind[4:0]", f"{out}.message.a.tag[6:0]"
        kinds, tags = (filter_of(self.folder / "run.gtkw", signal) for signal in (kind, tag))
        cell = [f"{out}.message.place.address.{part}" for part in ("node[7:0]", "offset[23:0]")]
        return [
            (cycle, ".".join(str(dump.value(part, cycle)) for part in cell))
            for cycle in dump.cycles()
            if dump.value(f"{out}.valid", cycle)
            and dump.value(f"{back}.ready", cycle)
            and kinds[dump.value(kind, cycle)] == "Sting"
            and tags[dump.value(tag, cycle)] == "Numeral"
            and dump.value(f"{out}.message.a.payload[31:0]", cycle) == number
        ]

    def test_a_waveform_holds_the_sting_and_every_signal_of_its_save_file(self) -> None:
        for nodes, name in ((1, "run.fst"), (4, "run.fst"), (1, "run.vcd"), (4, "run.vcd")):
            with self.subTest(nodes=nodes, name=name):
                first = self.evaluation(COERCION, f"--nodes {nodes}")
                options = f"--nodes {nodes} --waves {name} --window {first}: --messages"
                log = transactions(self.run_daisy(COERCION, options).stderr)
                dump = Dump(self.folder / name)
                named = signals_named(self.read("run.gtkw"))
                self.assertEqual(named - dump.codes.keys(), set())
                self.assertEqual({signal.split(".")[1] for signal in named}, ELEMENTS[nodes])
                self.assertEqual(dump.elements(), ELEMENTS[nodes])

                sting = next(line for line in log if line.text.endswith(".head 1234567]"))
                cell = sting.text.split()[2].removesuffix(".head")
                lpe, lse = f"limp.{sting.sender}", f"limp.{sting.receiver}"
                sent = self.stings_of(1234567, dump, f"{lpe}.up_o", f"{lpe}.down_i")
                taken = self.stings_of(1234567, dump, f"{lse}.up_i", f"{lse}.down_o")
                self.assertEqual(sent[0], (sting.cycle, cell))
                self.assertEqual(taken[0], (sting.cycle + nodes.bit_length() - 1, cell))

    def test_the_filter_of_the_micro_pc_agrees_with_the_listing(self) -> None:
        self.run_daisy("1", "--waves run.fst --window :1")
        names = filter_of(self.folder / "run.gtkw", "limp.lpe0.limp_lpe.pmu_state.pc")
        listed, function = {}, ""
        for line in self.limp("microcode").stdout.splitlines()[1:]:
            if line.endswith(":") and not line.startswith(" "):
                function = line[:-1].split("<")[0]
            elif line:
                listed[int(line.split()[0])] = function
        self.assertEqual({pc: name.split("<")[0] for pc, name in names.items()}, listed)

    def test_a_selection_holds_what_the_whole_waveform_does_there(self) -> None:
        first = self.evaluation("inc:1", "--nodes 2")
        plain = self.stats()
        self.run_daisy("inc:1", "--nodes 2 --waves whole.fst")
        self.assertEqual(self.stats(), plain)
        options = f"--window {first}:{first + 60} --elements l?e1,re --elements lpe0"
        self.run_daisy("inc:1", f"--nodes 2 --waves part.fst {options}")
        self.assertEqual(self.stats(), plain)

        whole, part = Dump(self.folder / "whole.fst"), Dump(self.folder / "part.fst")
        self.assertEqual(whole.cycles(), range(plain["cycles"] + 1))
        self.assertEqual(part.cycles(), range(first, first + 61))
        self.assertEqual(part.elements(), {"lpe0", "lpe1", "lse1", "re0_0"})
        named = signals_named(self.read("part.gtkw"))
        self.assertEqual({signal.split(".")[1] for signal in named}, part.elements())
        for signal in named:
            values = [[it.value(signal, cycle) for cycle in part.cycles()] for it in (whole, part)]
            self.assertEqual(values[0], values[1], signal)

    def test_a_long_vcd_holds_the_changes_that_the_fst_does(self) -> None:
        for name in ("run.fst", "run.vcd"):
            options = f"--waves {name} --elements supervisor,lse0 --max-cycles 17000"
            self.run_daisy(r"Spin = \N. Spin:[N]  Spin:0", options, status=3)
        self.assertTrue(self.read("run.vcd").startswith("$version"))
        fst, vcd = Dump(self.folder / "run.fst"), Dump(self.folder / "run.vcd")
        self.assertEqual(vcd.cycles(), range(17001))
        self.assertEqual(vcd.codes.keys(), fst.codes.keys())
        for signal in fst.codes:
            self.assertTrue(vcd.history(signal) == fst.history(signal), signal)

    def test_both_kernels_write_the_same_waveform(self) -> None:
        for kernel in ("fast", "systemc"):
            self.run_daisy("inc:1", f"--nodes 2 --kernel {kernel} --waves {kernel}.fst")
        fast, systemc = Dump(self.folder / "fast.fst"), Dump(self.folder / "systemc.fst")
        self.assertEqual(systemc.cycles(), fast.cycles())
        for signal in signals_named(self.read("fast.gtkw")):
            self.assertTrue(systemc.history(signal) == fast.history(signal), signal)

    def test_a_window_that_never_opens_gets_a_warning_and_the_last_cycle(self) -> None:
        done = self.run_daisy("1", "--waves run.fst --window 900000:")
        self.assertIn("before --window began", done.stderr)
        self.assertEqual(list(Dump(self.folder / "run.fst").cycles()), [self.stats()["cycles"]])

    def test_a_name_cannot_add_lines_to_the_save_file(self) -> None:
        self.limp("run", "-e", "1", "--window", ":1", "--waves", "a\n^>1 b.fst")
        self.assertNotIn("\n^>", self.read("a\n^>1 b.gtkw"))
        self.assertIn("Sting", filter_of(self.folder / "a\n^>1 b.gtkw", ".kind[4:0]").values())

    def test_limp_waves_hands_gtkwave_both_files_or_says_what_to_do(self) -> None:
        self.run_daisy("1", "--waves run.fst --window :1")
        ready = {"PATH": str(self.folder), "DISPLAY": ":0"}
        self.assertIn("install gtkwave", self.limp("waves", "run.fst", status=2, env=ready).stderr)

        viewer = self.folder / "gtkwave"
        viewer.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n')
        viewer.chmod(0o700)
        words = self.limp("waves", "run.fst", env=ready).stdout.splitlines()
        self.assertEqual(words[-2:], [str(self.folder / it) for it in ("run.fst", "run.gtkw")])
        for name, environment, advice in (
            ("run.fst", {"PATH": str(self.folder)}, "DISPLAY is not set"),
            ("lost.fst", ready, "cannot read lost.fst"),
            ("stats.json", ready, ".fst, .vcd or .gtkw"),
        ):
            self.assertIn(advice, self.limp("waves", name, status=2, env=environment).stderr)

    @unittest.skipUnless(os.environ.get("LIMP_FULL") == "1", "it starts an X server")
    def test_gtkwave_shows_names_after_the_files_have_moved(self) -> None:
        for name in ("run.fst", "run.vcd"):
            options = f"--waves {name} --window {self.evaluation(COERCION, '')}: --messages"
            log = transactions(self.run_daisy(COERCION, options).stderr)
            sting = next(line for line in log if line.text.endswith(".head 1234567]"))
            moved = self.folder / f"moved {name}"
            moved.mkdir()
            for file in list(self.folder.glob("run.*")):
                shutil.move(file, moved)
            (self.folder / "show.tcl").write_text(
                f"gtkwave::setMarker {sting.cycle * 10 + 2}\n"
                "for {set row 0} {$row < [gtkwave::getTotalNumTraces]} {incr row} {\n"
                "  puts [gtkwave::getTraceValueAtMarkerFromIndex $row]\n"
                "}\n"
                "gtkwave::/File/Quit\n"
            )
            shown = subprocess.check_output(
                ["xvfb-run", "-a", "gtkwave", "-S", "show.tcl", moved / "run.gtkw"],
                cwd=self.folder,
                text=True,
                timeout=300,
            )
            self.assertIn("\nRun\nRunning\n", shown)
            self.assertRegex(shown, r"\nSting\n0\n\d+\nNumeral\n1234567\n")


if __name__ == "__main__":
    unittest.main()
