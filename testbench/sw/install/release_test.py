"""What a new user does: clones the last commit and runs it, or installs its .deb."""

import shutil
import unittest

from installing import PRIMES, ROOT, only_in_full, run, scratch_folder


@only_in_full
@unittest.skipUnless((ROOT / ".git").exists(), "needs a git checkout")
class ReleaseTest(unittest.TestCase):
    def test_a_clone_runs_and_makes_a_package_that_outlives_it(self) -> None:
        folder = scratch_folder()
        clone, unpacked = scratch_folder("a clone "), folder / "unpacked"
        job = ("run", "sw/examples/primes.daisy", "--nodes", "4")
        run("git", "clone", ROOT.as_uri(), clone)
        self.assertEqual(run("./limp", *job, cwd=clone).stdout, PRIMES)

        run("cmake", "--install", clone / "build", "--prefix", folder / "a prefix")
        self.assertTrue((folder / "a prefix/share/man/man1/limp.1").is_file())

        run(clone / "sw/install/package")
        (made,) = clone.glob("build/limp_*.deb")
        package = made.rename(folder / made.name)
        shutil.rmtree(clone)

        depends = run("dpkg-deb", "--field", package, "Depends").stdout
        for library in "libc6", "libedit", "libfmt", "libsystemc":
            self.assertIn(library, depends)
        self.assertNotRegex(depends, "-dev|clang|llvm|verilator")
        recommends = run("dpkg-deb", "--field", package, "Recommends").stdout
        self.assertEqual(recommends, "gtkwave, gnuplot-nox\n")

        run("dpkg-deb", "--extract", package, unpacked)
        ran = run(unpacked / "usr/bin/limp", *job, cwd=unpacked / "usr/share/limp")
        self.assertEqual(ran.stdout, PRIMES)
