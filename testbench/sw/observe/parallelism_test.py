"""What --profile says of work, the critical path and waiting, on programs with known answers."""

import itertools
import re
import unittest
from dataclasses import dataclass

from watching import CommandTest, rows_of

COUNT = r"Count = \N. if:[zero?:N 1 Count:dcr:N] "
# Each link is a suspension that needs the value of the one before.
CHAIN = (
    COUNT
    + r"Link = \X. Count:mpy:[X 200] "
    + r"Chain = \[N X]. if:[zero?:N [] rec:[Y Link:X [Y ! Chain:[dcr:N Y]]]] Chain:[16 1]"
)
TREE = COUNT + r"Tree = \N. if:[zero?:N [Count:300] [Tree:dcr:N Tree:dcr:N]] Tree:{}"
MAP_SUM = COUNT + r"fold:[add 0 (map:\X. Count:add:[X 600]):range:[0 {}]]"
MODES = [f"--nodes {n} {how}" for n, how in itertools.product((1, 4), ("", "--compile"))]


@dataclass(frozen=True)
class Profile:
    work: int
    path: int
    evaluation: int
    functions: dict[str, int]
    on_path: dict[str, int]
    activities: dict[str, int]
    text: str

    @property
    def parallelism(self) -> float:
        return self.work / self.path


class ParallelismTest(CommandTest):
    def profile(self, program: str, options: str, status: int = 0) -> Profile:
        text = self.run_daisy(program, f"--profile {options}", status).stderr
        work, path, evaluation = map(int, re.findall(r"(?m)^ *(\d+)  cycles o", text))
        titles = "function", "critical path", "activity"
        functions, on_path, activities = (rows_of(text, title) for title in titles)
        self.assertEqual(sum(on_path.values()), path)
        self.assertLessEqual(path, min(work, evaluation))
        return Profile(work, path, evaluation, functions, on_path, activities, text)

    def test_a_chain_of_suspensions_holds_no_parallelism(self) -> None:
        for mode in MODES:
            with self.subTest(mode):
                self.assertLess(self.profile(CHAIN, mode).parallelism, 1.5)

    def test_the_path_of_a_balanced_tree_goes_through_one_leaf(self) -> None:
        for mode in MODES:
            with self.subTest(mode):
                found = self.profile(TREE.format(4), mode)
                leaf = found.functions["Count"] / 16
                self.assertAlmostEqual(found.on_path["Count"] / leaf, 1, delta=0.4)

    def test_twice_the_independent_calls_are_twice_the_work_on_much_the_same_path(self) -> None:
        for mode in MODES:
            with self.subTest(mode):
                few, many = (self.profile(MAP_SUM.format(calls), mode) for calls in (8, 16))
                self.assertAlmostEqual(many.on_path["Count"] / few.on_path["Count"], 1, delta=0.3)
                self.assertAlmostEqual(many.work / few.work, 2, delta=0.5)
                self.assertGreater(many.parallelism, 2)

    def test_the_path_names_the_slow_branch_and_not_the_one_with_most_work(self) -> None:
        wide = " ".join(f"Count:{400 + it}" for it in range(6))
        program = COUNT + COUNT.replace("Count", "Slow") + f"par:[{wide} Slow:1200]"
        for mode in MODES:
            with self.subTest(mode):
                found = self.profile(program, mode)
                self.assertGreater(found.functions["Count"], found.functions["Slow"])
                self.assertGreater(found.on_path["Slow"], 10 * found.on_path.get("Count", 0))

    def test_collections_change_neither_the_work_nor_the_path_of_a_function(self) -> None:
        program = MAP_SUM.format(16).replace("fold:[add 0 ", "fold:[add 0 par:")
        program = program.replace("1 Count:dcr:N", "1 nil?:[N N] 1 Count:dcr:N")
        for nodes in 1, 4:
            with self.subTest(nodes):
                roomy = self.profile(program, f"--nodes {nodes}")
                cramped = self.profile(program, f"--nodes {nodes} --heap {8192 // nodes}")
                self.assertGreater(self.stats()["collections"], 1)
                self.assertAlmostEqual(cramped.work / roomy.work, 1, delta=0.15)
                self.assertAlmostEqual(cramped.path / roomy.path, 1, delta=0.3)

    def test_a_future_that_nothing_reads_is_wasted_and_is_no_part_of_the_work(self) -> None:
        program = COUNT + COUNT.replace("Count", "Spare") + "head:par:[Count:2000 Spare:500]"
        found = self.profile(program, "--nodes 4")
        wasted = found.activities["speculation, wasted"]
        self.assertAlmostEqual(wasted / found.functions["Spare"], 1, delta=0.2)
        self.assertAlmostEqual(found.work / found.functions["Count"], 1, delta=0.15)

    def test_a_future_that_is_read_after_its_end_is_used(self) -> None:
        program = COUNT + COUNT.replace("Count", "Early") + "par:[Count:2000 Early:500]"
        found = self.profile(program, "--nodes 4")
        self.assertGreater(found.activities["speculation, used"], 0.9 * found.functions["Early"])

    def test_waiting_for_a_slow_value_is_not_blamed_on_the_network(self) -> None:
        # The compiled loop makes no suspensions, so each link is one long task on some other LPE.
        program = CHAIN.replace("200", "2000")
        found = self.profile(program, "--nodes 4 --placement sink --compile").activities
        self.assertGreater(found["waiting for a value"], 5 * found["waiting for the network"])

    def test_a_miss_on_a_value_that_exists_is_the_fault_of_the_network(self) -> None:
        program = r"L = range:[0 1500]  length:L  length:L"
        found = self.profile(program, "--nodes 1").activities
        self.assertGreater(found["waiting for the network"], 5 * found["waiting for a value"])

    def test_a_run_that_is_cut_short_has_the_path_so_far(self) -> None:
        found = self.profile(COUNT + "[Count:-1]", "--max-cycles 30000", status=3)
        self.assertAlmostEqual(found.parallelism, 1, delta=0.05)
        self.assertEqual(found.evaluation, self.stats()["eval_cycles"])

    def test_functions_come_first_and_lines_only_on_request(self) -> None:
        text = self.profile(COUNT + "Count:9", "").text
        self.assertRegex(text, r"^\nProfile: .*\n\n.* Daisy function\n")
        self.assertNotIn("firmware", text)
        longer = self.run_daisy(COUNT + "Count:9", "--profile-lines").stderr
        self.assertTrue(longer.startswith(text))
        self.assertIn("firmware/eval/", longer)


if __name__ == "__main__":
    unittest.main()
