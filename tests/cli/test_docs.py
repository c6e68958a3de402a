"""Runs the commands that the README and the manual show, and follows their links."""

import os
import re
import shutil
import signal
import socket
import subprocess
import unittest
from pathlib import Path

from support import FARSOLVE, PROJECT, FarsolveTest

PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]
PRELUDE = """set -eu -o pipefail
expect() { local status=0; eval "$2" || status=$?; ((status == $1)) || { echo "exit $status, not $1: $2" >&2; exit 1; }; }
await() { for _ in {1..600}; do (: <>"/dev/tcp/127.0.0.1/$1") 2>/dev/null && return; sleep 0.1; done; exit 1; }
"""


def shown_commands(page: Path) -> list[str]:
    return [line for block in re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S) for line in block.splitlines()]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def script_of(commands: list[str]) -> str:
    """A server gets a free port in place of the usual one, and time to start."""
    port = free_port()
    script = PRELUDE
    for line in commands:
        line = re.sub(r"(farsolve serve \S+)", r"\1 --port 8006", line).replace("8006", str(port))
        if status := re.search(r"# exit (\d)", line):
            line = "expect {} '{}'".format(status[1], line.replace("'", r"'\''"))
        script += line + (f"\nawait {port}\n" if line.endswith("&") else "\n")
    return script + "for job in $(jobs -p); do kill $job; done; wait"


class Manual(FarsolveTest):
    def shell(self, script: str, folder: Path) -> str:
        env = self.env | {"PATH": f"{Path(FARSOLVE).parent}:{self.env['PATH']}"}
        with open(self.folder / "output", "w+", encoding="utf-8") as output:
            shell = subprocess.Popen(["bash", "-c", script], cwd=folder, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                                     start_new_session=True)
            status = shell.wait(300)
            subprocess.run(["kill", f"-{signal.SIGKILL}", "--", f"-{shell.pid}"], capture_output=True, check=False)
            output.seek(0)
            text = output.read()
        self.assertEqual(status, 0, f"{script}\n{text}")
        return text

    def test_each_page_runs(self):
        ran = 0
        for page in PAGES:
            commands = [line for line in shown_commands(page) if not line.startswith("./dev")]
            with self.subTest(page=page.name):
                if any(not os.path.exists(path) for path in re.findall(r"/usr/share/[\w-]+", "\n".join(commands))):
                    self.skipTest("Debian's Java libraries are not installed")
                folder = shutil.copytree(PROJECT / "examples", self.folder / page.stem)
                printed = self.shell(script_of(["farsolve pack --all --path shop/release-1 -o packages", *commands]), folder)
                for shown in re.findall(r"^```output\n(.*?)^```", page.read_text(), re.M | re.S):
                    self.assertIn(shown, printed)
                ran += len(commands)
        self.assertGreater(ran, 40)

    def test_the_readme_shows_what_the_demo_prints(self):
        transcript = re.search(r"^```\n\$ farsolve .*?\n(.*?)^```", PAGES[0].read_text(), re.M | re.S)[1]
        self.assertIn(transcript, self.shell(str(PROJECT / "examples/demo.sh"), self.folder))

    def test_each_task_exists(self):
        usage = self.shell(f"{PROJECT}/dev help", self.folder)
        shown = {task for page in PAGES for task in re.findall(r"\./dev ([\w-]+)", page.read_text())} - {"help"}
        self.assertEqual(shown, set(re.findall(r"^  ([\w-]+)", usage, re.M)))

    def test_each_limit_is_listed(self):
        variables = [set(re.findall(r"FARSOLVE_MAX_\w+", (PROJECT / file).read_text())) for file in ("docs/limits.md", "resolver/model/limits.hpp")]
        self.assertEqual(*variables)

    def test_each_link_leads_somewhere_and_the_readme_has_every_page(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", re.sub(r"`[^`\n]*`", "", page.read_text())):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.M) if anchor else [""]
                self.assertIn(anchor, [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings], page.name)
        self.assertEqual([page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()], [])


if __name__ == "__main__":
    unittest.main()
