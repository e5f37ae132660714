"""The laws of docs/results/experiments.md, in exact cycles."""

import functools
import os
import subprocess
import unittest
from collections.abc import Callable

STAGES = [0, 1, 2, 4, 6, 8] if os.environ.get("LIMP_FULL") == "1" else [0, 1, 2, 4]


@functools.cache
def table(name: str) -> dict[str, list[str]]:
    command = [os.environ["LIMP_COSTS"], name, str(2 ** STAGES[-1])]
    text = subprocess.check_output(command, encoding="utf-8")
    rows = [line.strip("| ").split(" | ") for line in text.splitlines()]
    return {row[0]: row[1:] for row in rows}


class CostsTest(unittest.TestCase):
    def assert_law(self, row: str, cycles: Callable[[int], int]) -> None:
        self.assertEqual(table("transactions")[row], [str(cycles(theta)) for theta in STAGES])

    def test_a_sting_takes_one_cycle_at_each_end_and_theta_between(self) -> None:
        self.assert_law("STING: at the LPE", lambda _: 1)
        self.assert_law("STING: in the network", lambda theta: theta)
        self.assert_law("STING: at the LSE", lambda _: 1)

    def test_an_rsvp_takes_twice_theta_and_a_constant(self) -> None:
        self.assert_law("RSVP: out and back", lambda theta: 2 * theta + 3)
        self.assert_law("RSVP: to the process", lambda theta: 2 * theta + 9)

    def test_a_new_takes_one_cycle_from_a_sink_that_several_lses_fill(self) -> None:
        alone, *several = table("transactions")["NEW: `sink`"]
        self.assertEqual((alone, set(several)), ("1.87 (1-6)", {"1"}))

    def test_a_burst_of_news_from_one_lse_takes_two_cycles_each(self) -> None:
        self.assertEqual(set(table("transactions")["NEW: `paired`"][1:]), {"1.90 (1-2)"})

    def test_a_new_without_the_sink_takes_a_round_trip(self) -> None:
        self.assert_law("NEW: `request`", lambda theta: 2 * theta + 6)

    def test_processes_share_the_round_trip_until_the_scheduler_is_the_limit(self) -> None:
        for processes in [1, 2, 3, 4, 5, 6, 8, 16]:
            figures = table("interleaving")[f"{processes} at once"]
            for theta, figure in zip(STAGES, figures, strict=True):
                with self.subTest(processes=processes, theta=theta):
                    shared = (2 * theta + 9) / processes
                    if shared > 6.5:
                        self.assertEqual(figure, f"{shared:.1f}")
                    else:
                        # A miss that is sent early can overlap the scheduler's work for another.
                        self.assertTrue(max(shared, 3.5) <= float(figure) <= 7, figure)


if __name__ == "__main__":
    unittest.main()
