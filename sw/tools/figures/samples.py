"""The cycles of the small programs that the pages on the firmware and the other languages cite."""

from fingerprints import digest, of_compiler, of_files, of_machine, of_rtl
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


def cycles_of(wanted: dict[str, Run], options: str = "") -> dict[str, int]:
    def measure(run: Run) -> int:
        language, source, nodes = run
        found = statistics(source, f"--language {language} --nodes {nodes} {options}")
        return int(found["eval_cycles"])

    return dict(zip(wanted, on_all_cores(measure, wanted.values()), strict=True))


def futures_in(source: str) -> int:
    counting = replaced(source, "(future ", "(progn (setq made (+ made 1)) ")
    options = ("--language", "mlisp", "--engine", "native")
    printed = output_of(LIMP, "run", "-", *options, source=f"(setq made 0) {counting} (print made)")
    return int(printed.split()[-1])


def sort_rows(cycles: dict[str, int], how: str) -> list[list[str]]:
    one, many, plain = cycles["sort 1"], cycles["sort 16"], cycles["sort without futures"]
    return [
        [f"The quicksort example, {how}", f"{one:,}", f"{many:,}", f"{one / many:.1f}"],
        ["The same with `progn` for `future`", f"{plain:,}", "", ""],
    ]


def costs_of(cycles: dict[str, int], futures: int) -> list[str]:
    def turn(operand: str) -> float:
        return (cycles[f"{operand} {2 * TURNS}"] - cycles[f"{operand} {TURNS}"]) / TURNS

    future = (cycles["sort 1"] - cycles["sort without futures"]) / futures
    alone, call = turn("(touch (future n))") - turn("n"), turn("(id n)") - turn("n")
    # A call that the compiler inlines costs nothing.
    ratio = str(round(future / call)) if call >= 1 else ""
    return [*(str(round(cost)) for cost in (turn("n"), future, alone, call)), ratio]


def multilisp(cycles: dict[str, int], compiled: dict[str, int]) -> Figures:
    futures = futures_in(text_of("sw/examples/quicksort.mlisp"))
    method = f"what the example takes more than with `progn`, over the {futures:,} futures made"
    concert = {
        "A turn of the loop": "",
        f"A future, by Halstead's method: {method}": "about 6.5",
        "A future alone: what `(touch (future n))` adds to a turn of the loop": "",
        "A call: what a call of the identity function adds": "1.3 to 1.6",
        "A future by Halstead's method, over a call": "4 to 5",
    }
    columns = (concert, costs_of(cycles, futures), costs_of(compiled, futures), concert.values())
    sorts = sort_rows(cycles, "interpreted") + sort_rows(compiled, "with `--compile`")
    units = ["interpreted, in cycles", "compiled, in cycles", "Concert Multilisp, in ms"]
    tables = (
        table(["program", "1 node", "16 nodes", "speed-up"], sorts),
        table(["on one node", *units], zip(*columns, strict=True)),
    )
    return {"multilisp": "\n".join(tables)}


def figures() -> Figures:
    wanted = runs()
    cycles = cycles_of(wanted)
    compiled = cycles_of(
        {key: run for key, run in wanted.items() if run[0] == "mlisp"}, "--compile"
    )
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
        **multilisp(cycles, compiled),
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


def logic() -> str:
    return digest([of_rtl(), of_compiler()])
