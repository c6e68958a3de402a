"""Runs the reference acceptance cases."""

import shlex
import subprocess
import sys
import unittest

from support import FARSOLVE, FarsolveTest


class Acceptance(FarsolveTest):
    def program(self) -> str:
        return FARSOLVE

    def accept(self, name: str) -> None:
        runner, cases = self.reference("acceptance/run"), self.reference(f"acceptance/cases/{name}.txt")
        done = subprocess.run([sys.executable, runner, self.program(), cases], env=self.env, capture_output=True, text=True,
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

    def test_upgrade(self) -> None:
        self.accept("upgrade")

    def test_moving(self) -> None:
        self.accept("moving")

    def test_fractal(self) -> None:
        self.accept("fractal")

    def test_osgi(self) -> None:
        self.accept("osgi")

    def test_osgi_frameworks(self) -> None:
        self.accept("osgi-frameworks")

    def test_everyday(self) -> None:
        self.accept("everyday")

    def test_managed(self) -> None:
        self.accept("managed")

    def test_xp(self) -> None:
        self.accept("xp")

    def test_whatif(self) -> None:
        self.accept("whatif")


class AcceptanceUnderLibsolv(Acceptance):
    def program(self) -> str:
        """Adds `--solver libsolv` to each command that takes it."""
        wrapper = self.write("under-libsolv", f"""#!/bin/sh
for word; do
  case $word in
    install | remove | upgrade | autoremove | why-not | graph | check | whatif) exec {shlex.quote(FARSOLVE)} "$@" --solver libsolv ;;
  esac
done
exec {shlex.quote(FARSOLVE)} "$@"
""")
        wrapper.chmod(0o755)
        return str(wrapper)


if __name__ == "__main__":
    unittest.main()
