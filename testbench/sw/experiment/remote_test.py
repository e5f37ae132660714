"""`limp sweep --slurm` with several clusters or a slow file system, which need a stand-in."""

import json
import os
import signal
import unittest
from pathlib import Path

from harness import CommandTest, eventually, simulated

SWEEP = ["sweep", "fib.daisy", "--engine", "native", "--seed", "1,2", "--no-chart", "--slurm"]


class RemoteTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        for tool in ["sbatch", "scancel", "scontrol", "squeue"]:
            (self.folder / tool).symlink_to(Path(__file__).resolve().with_name("mock_slurm.py"))
        self.environment["PATH"] = f"{self.folder}:{os.environ['PATH']}"

    def state(self) -> object:
        return "mock.json" in self.files() and json.loads(self.read("mock.json")).get("state")

    def test_the_rows_come_from_whichever_cluster_sbatch_chose(self) -> None:
        for choice in [["--clusters=south"], ["-M", "north,south"], ["-Mall"], []]:
            with self.subTest(choice):
                self.limp(*SWEEP, "--restart", *(f"--sbatch={word}" for word in choice))
                self.assertEqual(self.column("output"), ["8", "8"])
                (self.folder / "mock.json").unlink()

    def test_each_job_compiles_or_not_as_its_point_says(self) -> None:
        words = ["sweep", "fib.daisy", "--compile", "off,on", "--no-chart"]
        self.limp(*words, "--slurm", "--sbatch=--clusters=south")
        self.limp(*words, "--csv", "local.csv")
        self.assertEqual(simulated(self.rows()), simulated(self.rows("local.csv")))
        self.assertEqual([it != "0" for it in self.column("compiled_words")], [False, True])

    def test_a_resumed_sweep_finds_its_jobs_on_that_cluster_and_an_interrupt_cancels(self) -> None:
        words = [*SWEEP, "--sbatch=--clusters=south", "--sbatch=--hold"]
        killed = self.start(*words)
        eventually(lambda: self.state() == "PENDING")
        killed.kill()
        self.finish(killed, -signal.SIGKILL)

        resumed = self.start(*words)
        assert resumed.stderr
        self.assertIn("waiting for 2 earlier jobs", resumed.stderr.readline())
        resumed.send_signal(signal.SIGINT)
        self.finish(resumed, 130)
        self.assertEqual(self.state(), "CANCELLED")

    @unittest.skipUnless(os.environ.get("LIMP_FULL") == "1", "it waits for a minute")
    def test_a_row_that_nfs_hides_for_a_minute_is_not_lost(self) -> None:
        self.environment["MOCK_ROW_DELAY"] = "61"
        self.limp(*SWEEP, "--sbatch=--clusters=south")
        self.assertEqual(self.column("output"), ["8", "8"])


if __name__ == "__main__":
    unittest.main()
