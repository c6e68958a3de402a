"""Commands that other programs and packages add."""

import subprocess
import unittest

from support import FARSOLVE, FarsolveTest

SCRIPT = '#!/bin/sh\nprintf "%s|" "$@"\ncd /\n"$FARSOLVE" list --available\nexit 7\n'


class Plugins(FarsolveTest):
    def inside_root(self, *args):
        return subprocess.run([FARSOLVE, *args], cwd=self.root / "bin", env=self.env, capture_output=True, text=True, check=False)

    def test_a_program_on_the_path_gets_its_words_the_root_and_the_sources(self):
        self.publish("App 1.0")
        for name in ("hello", "list"):
            self.write(f"tools/farsolve-{name}", SCRIPT).chmod(0o755)
        self.env["PATH"] = f"{self.folder / 'tools'}:{self.env['PATH']}"
        said = self.farsolve("hello", "a b", "$(x)", "--json", status=7).stdout
        self.assertRegex(said, r"^a b\|\$\(x\)\|--json\| +App +1.0")
        self.assertRegex(self.farsolve("--help").stdout, r"Plug-ins:\n +hello ")
        self.farsolve("list")

    def test_a_package_adds_a_command_to_a_root_that_is_named_or_trusted(self):
        self.publish_sbp("hello", "1", {"bin/farsolve-hello": SCRIPT})
        self.farsolve("install", "hello")
        self.farsolve("hello", status=7)
        self.assertIn("farsolve trust", self.inside_root("hello").stderr)
        self.assertNotIn("hello", self.inside_root("--help").stdout)
        self.write("tools/farsolve-relay", '#!/bin/sh\nexec "$FARSOLVE" hello\n').chmod(0o755)
        self.env["PATH"] = f"{self.folder / 'tools'}:{self.env['PATH']}"
        self.assertEqual([self.inside_root(*command.split()).returncode for command in ("relay", "trust", "hello", "relay", "trust --revoke", "hello")],
                         [2, 0, 7, 7, 0, 2])

    def test_a_slip_gets_a_suggestion(self):
        self.assertIn("did you mean install?", self.farsolve("instal", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
