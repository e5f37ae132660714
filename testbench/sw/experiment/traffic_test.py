"""`limp traffic`, against what is known of a banyan."""

import unittest

from harness import PATIENCE_SECONDS, CommandTest, Row

SHORT = ["traffic", "--cycles", "1000", "--warm-up", "200"]


class TrafficTest(CommandTest):
    def measure(self, nodes: str, pattern: str, load: str, *words: str) -> list[Row]:
        point = ["--nodes", nodes, "--pattern", pattern, "--load", load]
        self.limp(*SHORT, *point, "--csv", "traffic.csv", *words)
        return self.rows("traffic.csv")

    def test_traffic_without_conflicts_takes_a_cycle_a_stage_at_full_load(self) -> None:
        rows = self.measure("1,2,16,256", "bit-reversal", "1", "--cycles", "20", "--warm-up", "10")
        for row, stages in zip(rows, [0, 1, 4, 8], strict=True):
            self.assertEqual((row["throughput"], row["saturated"]), ("1.000", "no"))
            for column in ["latency", "latency_p99", "network_latency"]:
                self.assertEqual(float(row[column]), stages)

    def test_the_identity_shares_each_middle_link_among_the_root_of_n_sources(self) -> None:
        rows = self.measure("4,16", "identity", "1")
        self.assertEqual([row["throughput"] for row in rows], ["0.500", "0.250"])

    def test_uniform_latency_rises_with_load_until_the_banyan_saturates(self) -> None:
        light, heavy, full = self.measure("16", "uniform", "0.05,0.5,1")
        self.assertAlmostEqual(float(light["latency"]), 4.05, delta=0.05)
        self.assertGreater(float(heavy["latency"]), 5.5)
        self.assertGreater(int(heavy["latency_p99"]), float(heavy["latency"]))
        for row in [light, heavy]:
            self.assertAlmostEqual(float(row["throughput"]), float(row["load"]), delta=0.015)
        self.assertEqual((full["saturated"], full["latency"]), ("yes", ""))
        self.assertAlmostEqual(float(full["throughput"]), 0.6, delta=0.02)

    def test_one_switch_saturates_at_three_quarters(self) -> None:
        (row,) = self.measure("2", "uniform", "1", "--cycles", "20000")
        self.assertAlmostEqual(float(row["throughput"]), 0.75, delta=0.01)

    def test_a_hot_spot_holds_every_source_to_what_one_port_can_take(self) -> None:
        for share in [0.2, 1]:
            (row,) = self.measure("16", "hot-spot", "0.8", "--hot-share", str(share))
            self.assertAlmostEqual(float(row["throughput"]), 1 / (1 + 15 * share), delta=0.02)

    def test_the_seed_alone_decides_a_point(self) -> None:
        last = self.measure("4,8", "uniform,permutation", "0.2,0.4")[-1]
        self.assertEqual(self.measure("8", "permutation", "0.4"), [last])
        (other,) = self.measure("8", "permutation", "0.4", "--seed", "2")
        self.assertNotEqual(other["network_latency"], last["network_latency"])

    def test_the_table_the_csv_and_the_chart_agree(self) -> None:
        words = [*SHORT, "--nodes", "2", "--load", "0.1,0.3"]
        table, _ = self.limp(*words, "--csv", "a.csv", "--chart", "a.svg")
        heading, *lines = (line.split() for line in table.splitlines())
        self.assertEqual(lines, [[row[name] for name in heading] for row in self.rows("a.csv")])
        self.assertEqual(self.limp(*words, "--csv", "-")[0], self.read("a.csv"))
        names = {"uniform, N = 2", "hot-spot, N = 2", "permutation, N = 2", "latency, cycles"}
        self.assertLessEqual(names, set(self.chart_texts("a.svg")))

    def test_the_rows_are_written_even_without_gnuplot(self) -> None:
        self.environment["PATH"] = str(self.folder)
        words = [*SHORT, "--nodes", "2", "--load", "0.1", "--csv", "a.csv", "--chart", "a.svg"]
        self.assertIn("cannot run gnuplot", self.limp(*words, status=74)[1])
        self.assertEqual(len(self.rows("a.csv")), 3)

    def test_it_ends_when_nobody_reads_the_table(self) -> None:
        traffic = self.start("traffic", "--nodes", "1,256", "--cycles", "1000000", "--load", "1")
        assert traffic.stdout
        traffic.stdout.close()
        self.assertEqual(traffic.wait(PATIENCE_SECONDS), 0)

    def test_bad_options_are_refused_before_any_work(self) -> None:
        for words, complaint in [
            (["--nodes", "4,5"], "--nodes 5: expected a power of two"),
            (["--pattern", "tornado"], "--pattern tornado: expected uniform or"),
            (["--load", "0.5,1.5"], "--load 1.5: expected a number above 0"),
            (["--load", "nan"], "--load nan: expected"),
            (["--hot-share", "-1"], "--hot-share -1: expected"),
            (["--cycles", "0"], "--cycles 0: expected"),
            (["--csv", "fib.daisy"], "fib.daisy holds something"),
            (["--chart", "fib.daisy"], "fib.daisy holds something"),
            (["--csv", "a", "--chart", "./a"], "would overwrite the CSV"),
        ]:
            with self.subTest(words):
                self.assert_refused(["traffic", *words], complaint)


if __name__ == "__main__":
    unittest.main()
