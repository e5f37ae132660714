"""The manual page's generator, on a command whose --help has every awkward shape."""

import sys
import unittest

from installing import ROOT, render, run, scratch_folder

HELP = "  -h,--help                 Print this help message and exit\n"
ANSWERS = {
    "--version": "limp 9.9\n",
    "--help": f"Top\nUsage: limp [SUBCOMMAND]\n\nOptions:\n{HELP}\nSubcommands:\n  outer\n",
    "outer --help": f"Outer\nUsage: limp outer\n\nOptions:\n{HELP}\nSubcommands:\n  inner\n",
    "outer inner --help": f"""Inner
Usage: limp outer inner [OPTIONS]

Options:
{HELP}  --long-enough-to-overflow VALUE
                            .A dot, 2Θ and
                            'a second line'

A group:
  --just-fits-in-its-column Fits

Example:
  limp run -e '\\N. ^N'
""",
}


class GeneratorTest(unittest.TestCase):
    def test_nested_commands_long_options_and_roff_characters_survive(self) -> None:
        folder = scratch_folder()
        limp, page = folder / "limp", folder / "limp.1"
        answer = f"print({ANSWERS!a}[' '.join(sys.argv[1:])], end='')"
        limp.write_text(f"#!/usr/bin/env -S python3 -X utf8\nimport sys\n{answer}\n")
        limp.chmod(0o755)
        sources = ROOT / "sw/install"
        run(sys.executable, sources / "manual_page.py", limp, sources / "limp.1.in", page)

        shown = render(page)
        self.assertEqual(shown.stderr, "")
        self.assertIn(
            """\
   limp outer inner
       Inner.

       --long-enough-to-overflow VALUE
              .A dot, 2Θ and 'a second line'

       --just-fits-in-its-column
              Fits

       Example:
         limp run -e '\\N. ^N'
""",
            shown.stdout,
        )
