"""Runs the reference acceptance cases."""

import subprocess
import sys
import unittest

from support import FARSOLVE, FarsolveTest


class Acceptance(FarsolveTest):
    def accept(self, name: str) -> None:
        runner, cases = self.reference("acceptance/run"), self.reference(f"acceptance/cases/{name}.txt")
        done = subprocess.run([sys.executable, runner, FARSOLVE, cases], env=self.env, capture_output=True, text=True,
                              check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_install(self) -> None:
        self.accept("install")

    def test_remove(self) -> None:
        self.accept("remove")

    def test_policy(self) -> None:
        self.accept("policy")

    def test_explain(self) -> None:
        self.accept("explain")

    def test_osgi(self) -> None:
        self.accept("osgi")

    def test_managed(self) -> None:
        self.accept("managed")

    def test_xp(self) -> None:
        self.accept("xp")

    def test_whatif(self) -> None:
        self.accept("whatif")


if __name__ == "__main__":
    unittest.main()
