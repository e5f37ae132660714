"""The profile and the captures of a compiled program."""

import json
import unittest

from dump import Dump, filter_of
from watching import FIB, GUEST_FIBS, MIXED, CommandTest, rows_of

PC = "limp.lpe0.limp_lpe.pmu_state.pc"


class CompiledTest(CommandTest):
    def test_a_profile_names_the_function_and_its_line_in_every_language(self) -> None:
        for suffix, (name, source) in GUEST_FIBS.items():
            with self.subTest(suffix):
                self.run_file(suffix, source, "--compile")
                unwatched = self.stats()
                profile = self.run_file(suffix, source, "--compile --profile-lines").stderr
                self.assertEqual(self.stats(), unwatched)
                functions = rows_of(profile, "function")
                self.assertEqual(sum(functions.values()), unwatched["lpe"][0]["busy_cycles"])
                del functions["(reading the program)"]
                self.assertEqual(max(functions, key=lambda it: functions[it]), name)
                self.assertIn(f"a.{suffix}:1 {name}", rows_of(profile, "line"))

    def test_firmware_that_a_compiled_function_calls_is_its_work(self) -> None:
        source = r"Spell = \N. if:[zero?:N 0 nil?:issues:[N] 1 Spell:dcr:N]  Spell:50"
        profile = self.run_daisy(source, "--compile --profile-lines").stderr
        own = sum(it for line, it in rows_of(profile, "line").items() if line.endswith(" Spell"))
        self.assertGreater(rows_of(profile, "function")["Spell"], 2 * own)
        self.assertTrue(profile.endswith("\nNothing is interpreted.\n"))

    def test_a_function_that_never_runs_is_not_charged_for_an_exit_that_it_shares(self) -> None:
        source = "".join(rf"{name} = \N. if:[zero?:N N {name}:dcr:N] " for name in "ABC")
        for name, argument, status in ("B", "3", 0), ("C", "3", 0), ("B", "-2147483648", 1):
            call = f"{name}:{argument}"
            chosen = rf'{source} [if:[same?:[head:issues:[1] "1"] {call} [A:4 B:4 C:4]]]'
            profile = self.run_daisy(chosen, "--compile --profile", status).stderr
            self.assertEqual(rows_of(profile, "function").keys() & set("ABC"), {name})

    def test_a_mixed_run_charges_each_kind_of_function_its_own_work(self) -> None:
        alone = rows_of(self.run_daisy(FIB, "--compile --profile").stderr, "function")["Fib"]
        profile = self.run_daisy(MIXED, "--compile --profile").stderr
        functions = rows_of(profile, "function")
        self.assertAlmostEqual(functions["Fib"], alone, delta=alone / 2)
        self.assertGreater(functions["Slow"], alone)
        self.assertRegex(profile, r"\nInterpreted:\n(  .*\n)*  Slow \(<expression>:2\): \w")

    def test_the_trace_and_the_log_name_a_compiled_suspension(self) -> None:
        source = r"From = \N. [N ! From:Next:N]  Next = \N. if:[lt?:[N 0] Next:0 inc:N]  5:From:0"
        options = "--compile --nodes 2 --placement sink --trace trace.json --messages"
        log = self.run_daisy(source, options).stderr
        self.assertRegex(log, r'\[suspend From:\[.* of="From"')
        events = json.loads(self.read("trace.json"))["traceEvents"]
        converged = {it["name"] for it in events if it.get("args", {}).get("converged")}
        self.assertIn("From", converged)

    def test_the_waveform_names_the_compiled_words_that_ran(self) -> None:
        self.run_daisy(FIB, "--compile")
        first = self.stats()["cycles"] - self.stats()["eval_cycles"]
        self.run_daisy(FIB, f"--compile --waves run.fst --elements lpe0 --window {first}:")
        names, dump = filter_of(self.folder / "run.gtkw", PC), Dump(self.folder / "run.fst")
        shown = {names.get(dump.value(f"{PC}[15:0]", cycle)) for cycle in dump.cycles()}
        self.assertLessEqual({"Fib", "(expression 1)"}, shown)
        tags = filter_of(self.folder / "run.gtkw", "up_o.message.a.tag[6:0]")
        self.assertLessEqual({"Compiled", "ConstantCell"}, set(tags.values()))


if __name__ == "__main__":
    unittest.main()
