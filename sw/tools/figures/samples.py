"""The cycles of the small programs that the pages on the firmware and the other languages cite."""

from fingerprints import digest, of_files, of_machine
from measuring import LIMP, on_all_cores, output_of, replaced, statistics, text_of
from page import Figures, table

FIB = r"Fib = \N. if:[lt?:[N 2] N add:[Fib:dcr:N Fib:sub:[N 2]]] Fib:15"
VAL_FIB = "function Fib(n) if n < 2 then n else Fib(n - 1) + Fib(n - 2) endif endfun; Fib(18)"
LISP_LOOP = "(defun id (x) x) (defun loop (n) (if (= n 0) 0 (loop (- {} 1)))) (print (loop {}))"
TURNS = 1000

Run = tuple[str, str, int]  # the language, the source and the nodes


def runs() -> dict[str, Run]:
    sort = text_of("sw/examples/quicksort.mlisp")
    fringe = text_of("sw/examples/fringe.val")
    later = "".join(f"\n{name} = 0" for name in ("if", "lt?", "add", "dcr", "sub", "Fib"))
    found = {
        "sort without futures": ("mlisp", replaced(sort, "(future ", "(progn "), 1),
        "stable": ("daisy", FIB, 1),
        "open": ("daisy", f"X = ^[parses val]\n{FIB}", 1),
        "unstable": ("daisy", FIB + later, 1),
        "length:[]": ("daisy", "length:[]", 1),
        "sort:[2 1]": ("daisy", "sort:[2 1]", 1),
    }
    for nodes in 1, 16:
        found[f"sort {nodes}"] = "mlisp", sort, nodes
        found[f"fringe {nodes}"] = "val", fringe, nodes
        found[f"small {nodes}"] = "val", replaced(fringe, "size := 1073741824", "size := 8"), nodes
        found[f"fib {nodes}"] = "val", VAL_FIB, nodes
    for operand in "n", "(id n)", "(touch (future n))":
        for turns in TURNS, 2 * TURNS:
            found[f"{operand} {turns}"] = "mlisp", LISP_LOOP.format(operand, turns), 1
    return found


def cycles_of(run: Run) -> int:
    language, source, nodes = run
    return int(statistics(source, f"--language {language} --nodes {nodes}")["eval_cycles"])


def futures_in(source: str) -> int:
    counting = replaced(source, "(future ", "(progn (setq made (+ made 1)) ")
    options = ("--language", "mlisp", "--engine", "native")
    printed = output_of(LIMP, "run", "-", *options, source=f"(setq made 0) {counting} (print made)")
    return int(printed.split()[-1])


def multilisp(cycles: dict[str, int]) -> Figures:
    def turn(operand: str) -> float:
        return (cycles[f"{operand} {2 * TURNS}"] - cycles[f"{operand} {TURNS}"]) / TURNS

    one, many, plain = cycles["sort 1"], cycles["sort 16"], cycles["sort without futures"]
    futures = futures_in(text_of("sw/examples/quicksort.mlisp"))
    future, call = (one - plain) / futures, turn("(id n)") - turn("n")
    alone = turn("(touch (future n))") - turn("n")
    sorts = [
        ["The quicksort example", f"{one:,}", f"{many:,}", f"{one / many:.1f}"],
        ["The same with `progn` for `future`", f"{plain:,}", "", ""],
    ]
    method = f"the difference of the two rows above, over the {futures:,} futures made"
    costs = [
        [f"A future, by Halstead's method: {method}", f"{future:.0f}", "about 6.5"],
        [
            "A future alone: what `(touch (future n))` adds to a turn of the loop",
            f"{alone:.0f}",
            "",
        ],
        ["A call: what a call of the identity function adds", f"{call:.0f}", "1.3 to 1.6"],
        ["The first row over the third", f"{future / call:.0f}", "4 to 5"],
    ]
    tables = (
        table(["program", "1 node", "16 nodes", "speed-up"], sorts),
        table(["on one node", "LiMP, in cycles", "Concert Multilisp, in ms"], costs),
    )
    return {"multilisp": "\n".join(tables)}


def figures() -> Figures:
    wanted = runs()
    cycles = dict(zip(wanted, on_all_cores(cycles_of, wanted.values()), strict=True))
    names = {
        "stable": "stable",
        "open": "open: the program also has `X = ^[parses val]`",
        "unstable": "assigned afterwards: `Fib`, `if` and the other primitives",
    }
    programs = {
        "fringe": "fringe.val: two trees of 2^30 leaves that differ at the fifth",
        "small": "The same with `size := 8`",
        "fib": "The doubly recursive `Fib(18)`",
    }
    return {
        **multilisp(cycles),
        "names": table(
            ["its names are", "`eval_cycles` on one node"],
            [[label, f"{cycles[key]:,}"] for key, label in names.items()],
        ),
        "length": f"{cycles['length:[]']:,}",
        "sort": f"{cycles['sort:[2 1]']:,}",
        "vimval": table(
            ["program", "1 node", "16 nodes"],
            [
                [label, f"{cycles[f'{key} 1']:,}", f"{cycles[f'{key} 16']:,}"]
                for key, label in programs.items()
            ],
        ),
    }


def inputs() -> str:
    """A guest's program counts as the Daisy that it becomes, which covers its translator too."""
    sources = sorted({run[:2] for run in runs().values() if run[0] != "daisy"})
    translations = [
        output_of(LIMP, "run", "-", "--language", language, "--emit-daisy", source=source)
        for language, source in sources
    ]
    return digest([*translations, of_files("sw/tools/figures/samples.py"), of_machine()])
