"""`limp sweep --slurm`, against Debian's Slurm."""

import os
import re
import signal
import subprocess
import unittest

from cluster import MAX_ARRAY_SIZE, Cluster, listening_addresses, running_cluster
from harness import ENDLESS, CommandTest, eventually, simulated

HELD = ["--slurm", "--sbatch=--hold"]

# A real quota would need Slurm's accounting database.
ONE_JOB_AT_A_TIME = """#!/bin/sh
case "$* $(squeue --noheader)" in *"--array=0-0 ") exec /usr/bin/sbatch "$@" ;; esac
echo "sbatch: error: AssocMaxSubmitJobLimit" >&2
exit 1
"""


def array_sizes(errors: str) -> list[int]:
    return [int(size) for size in re.findall(r"submitted array \d+, of (\d+) points", errors)]


@unittest.skipUnless(os.environ.get("LIMP_FULL") == "1", "testbench/run --full runs these")
class SlurmTest(CommandTest):
    cluster: Cluster

    @classmethod
    def setUpClass(cls) -> None:
        cls.cluster = cls.enterClassContext(running_cluster())

    def setUp(self) -> None:
        super().setUp()
        self.environment = self.cluster.environment
        self.addCleanup(self.cluster.empty)

    def start_held(self, words: list[str], count: int) -> tuple[subprocess.Popen[str], list[str]]:
        sweep = self.start(*words, *HELD)
        eventually(lambda: len(self.cluster.tasks()) == count)
        return sweep, self.cluster.tasks()

    def release(self, tasks: list[str]) -> None:
        for task in tasks:
            self.cluster.ask("scontrol", "release", task)

    def assert_rows_are_the_local_ones(self, words: list[str], status: int = 0) -> None:
        self.limp(*words, "--csv", "local.csv", status=status)
        self.assertEqual(simulated(self.rows()), simulated(self.rows("local.csv")))
        self.assertNotIn("sweep.csv.slurm", self.files())

    def test_the_cluster_listens_on_loopback_alone(self) -> None:
        self.assertEqual(listening_addresses(self.cluster.ports), {"0100007F"})

    def test_a_grid_larger_than_an_array_gives_the_rows_of_a_local_sweep(self) -> None:
        self.write("it's $HOME.daisy", "add:[1 ^a]")
        words = ["sweep", "fib.daisy", "it's $HOME.daisy", "-e", '"a\'b"\n2', "--nodes", "1,4"]
        words += ["--sergeant", "off,on"]
        _, errors = self.limp(*words, "--slurm", status=1)
        self.assertEqual(array_sizes(errors), [MAX_ARRAY_SIZE, MAX_ARRAY_SIZE, 2])
        self.assertEqual(self.column("status"), ["0"] * 4 + ["1"] * 4)
        self.assert_rows_are_the_local_ones(words, status=1)
        self.assertEqual(self.read("sweep.svg"), self.read("local.svg"))

    def test_a_killed_sweep_takes_its_jobs_over_and_submits_none_twice(self) -> None:
        words = ["sweep", "fib.daisy", "--seed", "1..5"]
        sweep, tasks = self.start_held(words, 5)
        sweep.kill()
        self.finish(sweep, -signal.SIGKILL)
        self.release(tasks[:2])
        self.cluster.ask("scancel", tasks[2])
        eventually(lambda: len(self.cluster.tasks()) == 2)

        resumed = self.start(*words, "--slurm")
        eventually(lambda: self.read("sweep.csv").count("\n") == 3)
        self.release(tasks[3:])
        self.assertEqual(array_sizes(self.finish(resumed)[1]), [1])
        self.assert_rows_are_the_local_ones(words)

    def test_a_lost_job_is_recorded_and_runs_again_on_resuming(self) -> None:
        words = ["sweep", "fib.daisy", "--seed", "1..3"]
        sweep, tasks = self.start_held(words, 3)
        self.cluster.ask("scancel", tasks[1])
        self.release([tasks[0], tasks[2]])
        self.finish(sweep, 1)
        self.assertEqual(self.column("ending"), ["halted", "lost", "halted"])
        self.assertIn(f"Slurm job {tasks[1]} ", self.column("cause")[1])
        self.assertEqual(array_sizes(self.limp(*words, "--slurm")[1]), [1])
        self.assert_rows_are_the_local_ones(words)

    def test_a_job_that_is_ended_while_it_runs_gives_its_state_and_its_log(self) -> None:
        sweep = self.start("sweep", "-e", ENDLESS, "--slurm")
        eventually(lambda: list(self.folder.glob("sweep.csv.slurm/*.csv")))
        self.cluster.empty()
        self.finish(sweep, 1)
        self.assertRegex(self.column("cause")[0], "CANCELLED|killed by signal|interrupted")
        self.assertEqual(self.column("ending"), ["lost"])

    def test_a_program_that_changes_while_its_job_waits_loses_the_point(self) -> None:
        sweep, tasks = self.start_held(["sweep", "fib.daisy"], 1)
        self.write("fib.daisy", "9")
        self.release(tasks)
        self.finish(sweep, 1)
        self.assertEqual(self.column("cause"), ["fib.daisy was not the same where the point ran"])

    def test_jobs_holds_back_the_next_array_and_an_interrupt_cancels(self) -> None:
        sweep, _ = self.start_held(["sweep", "fib.daisy", "--seed", "1..5", "--jobs", "2"], 3)
        self.assertIn("ArrayTaskThrottle=2", "".join(self.cluster.ask("scontrol", "show", "job")))
        sweep.send_signal(signal.SIGINT)
        self.assertEqual(array_sizes(self.finish(sweep, 130)[1]), [3])
        self.assertEqual(self.cluster.tasks(), [])

    def test_a_quota_of_jobs_is_found_and_kept_to(self) -> None:
        self.write("sbatch", ONE_JOB_AT_A_TIME)
        (self.folder / "sbatch").chmod(0o755)
        self.environment = self.environment | {"PATH": f"{self.folder}:{self.environment['PATH']}"}
        _, errors = self.limp("sweep", "fib.daisy", "--seed", "1..3", "--slurm")
        self.assertEqual(array_sizes(errors), [1, 1, 1])

    def test_what_sbatch_refuses_ends_the_sweep_with_its_reason(self) -> None:
        words = ["sweep", "fib.daisy", "--seed", "1..3", "--slurm", "--sbatch=--partition=none"]
        self.assertIn("invalid partition", self.limp(*words, status=2)[1])
        self.assertEqual(self.rows(), [])


if __name__ == "__main__":
    unittest.main()
