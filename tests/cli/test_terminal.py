"""What happens only on a terminal: the prompt, --interactive and colour."""

import json
import os
import pty
import select
import subprocess
import unittest
from typing import Any

from support import FarsolveTest, labels

PROMPT = "Go ahead? [y/N] "
MENU = "Choose 1 to 2 [1]: "
END_OF_INPUT = "\x04"


class Terminal:
    def __init__(self, test: FarsolveTest, *args: str, stdout: Any = None) -> None:
        self.screen, device = pty.openpty()
        self.process = subprocess.Popen(test.command(*args), cwd=test.folder, env={**test.env, "TERM": "xterm"},
                                        stdin=device, stdout=stdout or device, stderr=device)
        os.close(device)
        test.addCleanup(self.close)

    def close(self) -> None:
        with self.process:
            self.process.kill()
        os.close(self.screen)

    def read(self, until: str | None = None) -> str:
        """What appears up to that text, or up to the end of the program."""
        shown = b""
        while until is None or until.encode() not in shown:
            assert select.select([self.screen], [], [], 60)[0], f"stuck after {shown!r}"
            try:
                shown += os.read(self.screen, 4096)
            except OSError:
                assert until is None, f"ended after {shown!r}"
                break
        return shown.decode()

    def reply(self, question: str, keys: str) -> str:
        shown = self.read(question)
        os.write(self.screen, keys.encode())
        return shown

    def status(self) -> int:
        self.read()
        return self.process.wait()


class OnATerminal(FarsolveTest):
    def setUp(self) -> None:
        super().setUp()
        self.publish("App 1.0: needs log.Api\nJson 1.0: provides log.Api 2.0\nPlain 1.0: provides log.Api 1.0")
        self.publish("Tool 1.0")

    def test_the_plan_is_shown_and_applied_after_yes(self) -> None:
        terminal = Terminal(self, "install", "App")
        self.assertIn("2 to install", terminal.reply(PROMPT, " Yes\n"))
        self.assertEqual(terminal.status(), 0)
        self.assertEqual(self.installed(), ["App-1.0", "Json-1.0"])

    def test_anything_else_changes_nothing(self) -> None:
        for keys in ("n\n", "\n", "yesterday\n", END_OF_INPUT):
            with self.subTest(keys):
                terminal = Terminal(self, "install", "App")
                terminal.reply(PROMPT, keys)
                self.assertEqual(terminal.status(), 1)
                self.assertFalse(self.root.exists())

    def test_no_question_for_a_dry_run_for_yes_or_for_an_empty_plan(self) -> None:
        for flags in (["--dry-run"], ["-y"], []):
            self.assertEqual(Terminal(self, "install", "App", *flags).status(), 0)

    def test_with_json_the_plan_and_the_question_go_to_the_terminal(self) -> None:
        terminal = Terminal(self, "install", "Tool", "--json", stdout=subprocess.PIPE)
        self.assertIn("1 to install", terminal.reply(PROMPT, "y\n"))
        self.assertEqual(labels(json.loads(terminal.process.communicate()[0])["steps"]), ["Tool-1.0"])

    def test_a_plan_that_went_stale_at_the_prompt_is_made_and_asked_again(self) -> None:
        terminal = Terminal(self, "install", "App")
        terminal.read(PROMPT)
        self.farsolve("install", "Plain")
        terminal.reply("", "y\n")
        self.assertIn("1 to install", terminal.reply(PROMPT, "y\n"))
        self.assertEqual(terminal.status(), 0)
        self.assertEqual(self.installed(), ["App-1.0", "Plain-1.0"])

    def test_an_unchanged_plan_is_not_asked_again(self) -> None:
        terminal = Terminal(self, "install", "App")
        terminal.read(PROMPT)
        self.farsolve("install", "Tool")
        terminal.reply("", "y\n")
        self.assertEqual(terminal.status(), 0)
        self.assertEqual(self.installed(), ["App-1.0", "Json-1.0", "Tool-1.0"])

    def test_interactive_repeats_its_question_until_it_is_answered(self) -> None:
        terminal = Terminal(self, "install", "App", "--interactive", "-y")
        self.assertRegex(terminal.reply(MENU, "7\n"), r"(?s)log\.Api.*1  Json.*2  Plain")
        terminal.reply(MENU, "2\n")
        self.assertEqual(terminal.status(), 0)
        self.assertEqual(self.installed(), ["App-1.0", "Plain-1.0"])

    def test_interactive_asks_once_for_one_choice(self) -> None:
        self.publish("Shop 1.0: contains Cart; needs pay.Api; needs pay.Refund\nCart 1.0: needs pay.Api\n"
                     "Card 1.0: provides pay.Api; provides pay.Refund\nCash 1.0: provides pay.Api; provides pay.Refund")
        terminal = Terminal(self, "install", "Shop", "--interactive", "-y")
        terminal.reply(MENU, "2\n" + END_OF_INPUT)
        self.assertEqual(terminal.status(), 0)
        self.assertEqual(self.installed(), ["Cart-1.0", "Cash-1.0", "Shop-1.0"])

    def test_interactive_can_be_left(self) -> None:
        terminal = Terminal(self, "install", "App", "--interactive", "-y")
        terminal.reply(MENU, END_OF_INPUT)
        self.assertEqual(terminal.status(), 1)
        self.assertFalse(self.root.exists())

    def test_interactive_without_a_terminal_is_wrong_usage(self) -> None:
        self.assertIn("terminal", self.farsolve("install", "App", "--interactive", status=2, stdin="1\n").stderr)

    def test_colour_needs_a_terminal_and_obeys_no_color(self) -> None:
        self.assertIn("\x1b[32minstall", Terminal(self, "install", "App", "--dry-run").read())
        self.assertNotIn("\x1b", self.farsolve("install", "App", "--dry-run").stdout)
        self.env["NO_COLOR"] = "1"
        for args in (["install", "App", "--dry-run"], ["no-such-command"]):
            self.assertNotRegex(Terminal(self, *args).read(), r"\x1b\[\d*m")


if __name__ == "__main__":
    unittest.main()
