"""The lint of links, on small trees."""

import unittest

from linting import complaint_of

TREE = {"docs/a.md": "# A\n\n## 1. The `limp_re`, alone\n\n## Twice\n\n## Twice\n", "sw/b/c.h": ""}


def complaint(readme: str) -> str:
    return complaint_of("links", {**TREE, "README.md": readme})


class LinksTest(unittest.TestCase):
    def test_links_to_files_folders_headings_and_the_web_pass(self) -> None:
        links = ("docs/a.md", "sw/b", "docs/a.md#1-the-limp_re-alone", "docs/a.md#twice-1", "#top")
        text = "".join(f"[`x`]({link})\n" for link in (*links, "https://example.org/none"))
        self.assertEqual(complaint(f"# Top\n\n{text}"), "")

    def test_a_missing_page_or_image_is_named_with_its_line(self) -> None:
        for link in "[two\nlines](b.md)", "\n![x](b.md)", "\n[x]: b.md":
            self.assertEqual(complaint(link), "README.md:2: the link b.md leads to no file\n")

    def test_a_missing_heading_is_named(self) -> None:
        self.assertIn("#twice-2 leads to no heading", complaint("[x](docs/a.md#twice-2)"))
        self.assertIn("#code leads to no heading", complaint("```sh\n# code\n```\n[x](#code)"))

    def test_a_link_is_relative_to_its_page(self) -> None:
        self.assertEqual(complaint_of("links", {**TREE, "docs/d.md": "[x](../sw/b/c.h)"}), "")
        self.assertIn("no file", complaint_of("links", {**TREE, "docs/d.md": "[x](sw/b/c.h)"}))

    def test_code_holds_no_links(self) -> None:
        self.assertEqual(complaint("`[f](x)` ``` `` ```\n\n    [f](x)\n\n```\n[f](x)\n```\n"), "")

    def test_a_path_in_backquotes_must_exist(self) -> None:
        self.assertEqual(complaint("`sw/b/` `cat sw/b/*.h` `build/sw/none`"), "")
        self.assertEqual(complaint("`cat sw/b/d.h`"), "README.md:1: there is no sw/b/d.h\n")

    def test_a_table_may_give_paths_within_a_folder(self) -> None:
        tree = {"testbench/rtl/a.cpp": "", "README.md": "| in `testbench/` |\n|---|\n| `rtl/` |\n"}
        self.assertEqual(complaint_of("links", tree), "")

    def test_a_page_that_a_comment_names_must_exist(self) -> None:
        tree = {**TREE, "rtl/e.sv": "// docs/a.md\n// docs/gone.md\n"}
        self.assertEqual(complaint_of("links", tree), "rtl/e.sv:2: there is no docs/gone.md\n")


if __name__ == "__main__":
    unittest.main()
