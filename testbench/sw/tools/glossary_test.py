"""The lint of the glossary, on small trees."""

import unittest

from linting import complaint_of


def complaint(guide: str, terms: tuple[str, ...] = ("coax †", "LPE")) -> str:
    rows = "".join(f"| {term} | Something |\n" for term in terms)
    glossary = f"| term | meaning |\n|---|---|\n{rows}"
    return complaint_of("glossary", {"docs/glossary.md": glossary, "docs/guide/a.md": guide})


class GlossaryTest(unittest.TestCase):
    def test_known_terms_titles_bold_and_code_pass(self) -> None:
        self.assertEqual(complaint("LPEs get *coaxes*. *Some Title*, **bold**, `XYZ *a*`, CPU"), "")

    def test_a_term_in_italics_needs_an_entry(self) -> None:
        said = complaint("An LPE gets a coax,\nand a *sting*.")
        self.assertEqual(said, "docs/guide/a.md:2: 'sting' is not in docs/glossary.md\n")

    def test_an_abbreviation_needs_an_entry(self) -> None:
        self.assertIn("'LSE' is not in", complaint("LSEs coax an LPE."))

    def test_an_entry_needs_a_use(self) -> None:
        self.assertIn("no page uses 'coax'", complaint("An LPE."))

    def test_entries_are_in_order_and_stand_once(self) -> None:
        for terms in ("LPE", "coax"), ("coax", "coax", "LPE"):
            self.assertIn("'coax' is out of order", complaint("Coax an LPE.", terms))


if __name__ == "__main__":
    unittest.main()
