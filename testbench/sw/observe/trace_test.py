"""--trace."""

import itertools
import json
import signal
import subprocess
import unittest
from collections import defaultdict
from typing import Any

from watching import AWKWARD, AWKWARD_LIST, CHURN, COERCION, FIB, LIMP, NATURALS, CommandTest

Event = dict[str, Any]


def end_of(event: Event) -> float:
    return float(event["ts"] + event["dur"])


class Trace:
    def __init__(self, text: str) -> None:
        events: list[Event] = json.loads(text)["traceEvents"]
        self.lanes = {it["tid"]: it["args"]["name"] for it in events if it["name"] == "thread_name"}
        self.slices: dict[str, list[Event]] = {lane: [] for lane in self.lanes.values()}
        flows: dict[int, list[Event]] = defaultdict(list)
        for event in events:
            if event["ph"] == "X":
                self.slices[self.lanes[event["tid"]]].append(event)
            elif event["ph"] != "M":
                flows[event["id"]].append(event)
        self.flows = list(flows.values())

    def of_category(self, category: str) -> list[Event]:
        return [it for it in itertools.chain(*self.slices.values()) if it["cat"] == category]

    def around(self, point: Event) -> Event:
        lane = self.slices[self.lanes[point["tid"]]]
        [enclosing] = [it for it in lane if it["ts"] < point["ts"] < end_of(it)]
        return enclosing


class TraceTest(CommandTest):
    def checked_trace(self) -> Trace:
        """A viewer drops slices that overlap, and arrows that miss a slice."""
        trace = Trace(self.read("trace.json"))
        for lane, slices in trace.slices.items():
            ordered = sorted((it for it in slices if it["cat"] != "phase"), key=end_of)
            for before, after in itertools.pairwise(ordered):
                self.assertLessEqual(end_of(before), after["ts"], lane)
        for start, finish in trace.flows:
            self.assertEqual((start["ph"], finish["ph"]), ("s", "f"))
            self.assertLess(start["ts"], finish["ts"])
            self.assertTrue(trace.around(finish)["args"]["converged"])
            cause = trace.around(start)
            self.assertTrue(cause["name"] == "Coax" or cause["cat"] == "process")
            if cause["name"] == "Coax":
                place = trace.around(finish)["args"]["context"]
                self.assertIn(f" {place}]", cause["args"]["message"])
        return trace

    def whole_trace(self) -> Trace:
        """It also holds every busy cycle, every word and every pause."""
        trace, stats = self.checked_trace(), self.stats()
        for node, lpe in enumerate(stats["lpe"]):
            slices = trace.slices[f"lpe{node}"]
            self.assertEqual(sum(it["dur"] for it in slices), lpe["busy_cycles"])
            self.assertEqual(sum(it["args"]["words"] for it in slices), lpe["microwords"])
            self.assertIn(f"lse{node}", trace.slices)
        pauses = [it["dur"] for it in trace.of_category("phase")]
        self.assertEqual(sum(pauses), stats["collection_cycles"])
        return trace

    def test_watching_in_every_way_at_once_changes_nothing(self) -> None:
        machine = "--nodes 4 --placement sink --wait poll"
        alone = self.run_daisy(FIB, f"{machine} --profile")
        plain = self.stats()
        watching = "--profile --trace trace.json --messages log --waves run.fst --elements lse,lpe3"
        together = self.run_daisy(FIB, f"{machine} {watching}")
        self.assertEqual((together.stdout, together.stderr), (alone.stdout, alone.stderr))
        self.assertEqual(self.stats(), plain)

    def test_processes_on_every_lpe_are_named_by_their_function(self) -> None:
        self.run_daisy(FIB, "--nodes 4 --trace trace.json")
        trace = self.whole_trace()
        for node in range(4):
            self.assertIn("Fib", {it["name"] for it in trace.slices[f"lpe{node}"]})
        converged = [it for it in trace.of_category("process") if "converged" in it["args"]]
        self.assertEqual(len(converged), self.stats()["coercions"])

    def test_each_coercion_has_an_arrow_whether_by_message_or_by_call(self) -> None:
        for machine, origins in (("", {"lpe"}), ("--nodes 4 --placement sink", {"lse"})):
            self.run_daisy(COERCION, f"{machine} --lookahead off --trace trace.json")
            trace = self.whole_trace()
            # The root converges too, uncoaxed.
            self.assertEqual(len(trace.flows), self.stats()["coercions"] - 1)
            self.assertEqual({trace.lanes[start["tid"]][:3] for start, _ in trace.flows}, origins)
            self.assertIn("F", {trace.around(finish)["name"] for _, finish in trace.flows})

    def test_each_collection_spans_a_drain_a_mark_and_a_last_drain(self) -> None:
        self.run_daisy(CHURN, "--nodes 2 --heap 512 --trace trace.json")
        trace = self.whole_trace()
        collections = trace.of_category("collection")
        self.assertGreater(len(collections), 1)
        self.assertEqual(len(collections), self.stats()["collections"])
        # The run may end during the last.
        for whole in collections[:-1]:
            phases = [
                it["name"]
                for it in trace.of_category("phase")
                if whole["ts"] <= it["ts"] < whole["ts"] + whole["dur"]
            ]
            self.assertEqual(phases[:3], ["drain", "mark", "drain"])

    def test_the_json_is_whole_at_a_limit(self) -> None:
        self.run_daisy(NATURALS, "--nodes 2 --max-cycles 15000 --trace trace.json", status=3)
        self.assertGreater(len(self.whole_trace().flows), 5)
        self.run_daisy(r"Grow = \L. Grow:[1 ! L]  Grow:[]", "--heap 512 --trace trace.json", 4)
        self.assertTrue(self.whole_trace().of_category("collection"))

    def test_the_json_is_streamed_and_whole_after_ctrl_c(self) -> None:
        words = [LIMP, "run", "-e", NATURALS, "--trace", "trace.json", "--stats", "stats.json"]
        with subprocess.Popen(
            words, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as child:
            assert child.stdout is not None
            child.stdout.read(100)
            so_far = self.read("trace.json")
            child.send_signal(signal.SIGINT)
            child.communicate()
        self.assertEqual(child.returncode, 130)
        self.assertIn('"From"', so_far)
        self.assertEqual(json.loads(self.read("trace.json"))["traceEvents"][-1]["ph"], "M")

    def test_a_selection_cuts_slices_and_leaves_no_half_arrow(self) -> None:
        options = "--nodes 2 --max-cycles 16000 --window 12000:13999 --elements lpe"
        self.run_daisy(NATURALS, f"{options} --trace trace.json", status=3)
        trace = self.checked_trace()
        self.assertEqual(set(trace.slices), {"lpe0", "lpe1"})
        slices = trace.of_category("process")
        self.assertGreaterEqual(min(it["ts"] for it in slices), 12000)
        self.assertLessEqual(max(map(end_of, slices)), 14000)

    def test_names_stay_text(self) -> None:
        names = ["Kühl'", "λ", "名前?", "𝔽"]
        program = " ".join(rf"{name} = \N. [N]  {name}:1" for name in names)
        self.run_daisy(f"{program} {AWKWARD_LIST}", "--trace trace.json")
        trace = self.whole_trace()
        self.assertLessEqual(set(names), {it["name"] for it in trace.slices["lpe0"]})
        messages = "".join(it["args"]["message"] for it in trace.slices["lse0"])
        for character in AWKWARD:
            self.assertIn(json.dumps(character, ensure_ascii=not character.isprintable()), messages)


if __name__ == "__main__":
    unittest.main()
