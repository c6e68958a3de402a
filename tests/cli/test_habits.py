"""What people bring from other package managers, and pictures of large roots."""

import re
import subprocess
import unittest

from support import FarsolveTest, labels


class Habits(FarsolveTest):
    def test_other_spellings_of_versions_work(self):
        self.publish("A 0.2.1 0.2.5 0.3.0 1.0 1.2 1.2.7 1.3 2.0")
        for spec, version in (("A==1.0", "1.0"), ("A=1.2", "1.2"), ("A<1.3", "1.2.7"), ("A>=1,<2", "1.3"), ("A@^1.0", "1.3"),
                              ("A@~1.2", "1.2.7"), ("A@~1", "1.3"), ("A@^0.2.1", "0.2.5")):
            self.assertEqual(labels(self.json("install", spec, "--dry-run")["steps"]), [f"A-{version}"], spec)

    def test_the_others_are_answered_with_ours(self):
        self.publish("log.A 1.0")
        for args, ours in ((("uninstall", "A"), "remove"), (("rm", "A"), "remove"), (("ls",), "list"), (("info", "A"), "show"),
                           (("install", "log.A@latest"), "upgrade log.A"), (("install", "log.*"), "search log."), (("install", "log.A~=1.0"), "NAME@~")):
            self.assertIn(ours, self.farsolve(*args, status=2).stderr)

    def test_install_says_when_it_only_marks(self):
        self.publish("App 1.0: requires Lib\nLib 1.0")
        self.farsolve("install", "App")
        self.assertIn("now marked as asked for: Lib 1.0", self.farsolve("install", "Lib").stdout)
        self.assertNotIn("marked", self.farsolve("install", "Lib").stdout)

    def test_reinstall_puts_files_back_and_saves_the_changed_one(self):
        self.publish("App 1.0: ships a.txt one; ships b.txt two\nOther 1.0: ships c.txt three")
        self.farsolve("install", "App", "Other")
        files = self.root_files()
        self.write("root/components/1.0/a.txt", "edited")
        (self.root / "components/1.0/b.txt").unlink()
        self.assertIn("Reinstalled App 1.0", self.farsolve("install", "App", "--reinstall").stdout)
        self.assertEqual(self.root_files(), files)
        self.assertEqual([file.read_text() for file in self.root.glob(".farsolve/saved/*/components/1.0/a.txt")], ["edited"])


class Pictures(FarsolveTest):
    def test_200_packages_fit_one_screen_with_every_name(self):
        names = [f"org.acme.part{group}.piece{at}" for group in range(10) for at in range(20)]
        self.publish("\n".join(f"{name} 1.0: ships {at}.txt" + "".join(f"; requires {other}" for other in names[2 * at + 1:2 * at + 3]) for at, name in enumerate(names)))
        self.farsolve("install", names[0])
        picture = self.farsolve("graph").stdout
        svg = subprocess.run([self.tool("dot"), "-Tsvg"], input=picture, capture_output=True, text=True, check=True).stdout
        width, height = map(int, re.search(r'width="(\d+)pt" height="(\d+)pt"', svg).groups())
        self.assertLess(width, 1920)
        self.assertLess(height, 1080)
        for text in (picture, self.farsolve("graph", "--format", "mermaid").stdout):
            self.assertEqual(text.count("piece"), 200)
        self.assertRegex(self.farsolve("graph", "--format", "mermaid").stdout, r"^flowchart LR\n.*wrappingWidth")
        self.assertEqual(self.farsolve("graph", "--unfolded").stdout.count("->"), 199)
        self.assertEqual(len(self.json("graph")["nodes"]), 200)


if __name__ == "__main__":
    unittest.main()
