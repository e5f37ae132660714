"""The lint of layers and sizes, on small trees."""

import unittest

from linting import complaint_of


def complaint(files: dict[str, str]) -> str:
    return complaint_of("structure", files)


class StructureTest(unittest.TestCase):
    def test_a_folder_may_include_itself_and_what_is_below(self) -> None:
        includes = '#include "systemc/fast/link.h"\n#include "sw/microcode/image.h"\n'
        self.assertEqual(complaint({"systemc/a.h": includes}), "")

    def test_it_may_not_include_a_neighbour_or_what_is_above(self) -> None:
        for other in "sw/experiment", "sw/command":
            said = complaint({"sw/observe/a.h": f'\n#include "{other}/b.h"\n'})
            self.assertIn(f"sw/observe/a.h:2: sw/observe may not include {other}", said)

    def test_a_new_folder_needs_a_layer(self) -> None:
        self.assertIn("in no layer", complaint({"sw/new/a.h": '#include "sw/host/signals.h"'}))

    def test_a_long_file_and_a_full_folder_are_named(self) -> None:
        self.assertEqual(complaint({"rtl/a.sv": "\n" * 500}), "")
        self.assertIn("rtl/a.sv has 501 lines", complaint({"rtl/a.sv": "\n" * 501}))
        self.assertIn("rtl has 26", complaint({f"rtl/{number}.sv": "" for number in range(26)}))


if __name__ == "__main__":
    unittest.main()
