"""A change happens whole or not at all: under kills, a full disk, and other writers."""

import fcntl
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from collections import Counter
from typing import Iterator

from support import SANITIZED, FarsolveTest

# A kill at a call that only looks leaves what a kill at the next of these does.
WRITING_CALLS = "openat write close mkdir mkdirat rename renameat renameat2 syncfs unlink unlinkat rmdir".split()

# A sanitized program takes fifty times as long to start, so it is interrupted at a sample of the calls.
STRIDE = 4 if SANITIZED else 1

# Every transaction flushes its whole file system, which is instant in memory.
if os.access("/dev/shm", os.W_OK):
    tempfile.tempdir = "/dev/shm"

Snapshot = dict[str, bytes | None]


class Interruptions:
    """Each test of a subclass interrupts one change at each of its calls."""

    def aim_at(self, change: str) -> None:
        self.tool("strace")
        self.env["LSAN_OPTIONS"] = "detect_leaks=0"  # it cannot run under strace
        self.change = change
        time.sleep(0.1)  # the index trusts no file that is brand new, and every run must make the same calls
        self.old = self.snapshot()
        self.keep_root()
        self.farsolve(*change.split())
        self.new = self.snapshot()

    def keep_root(self) -> None:
        shutil.rmtree(self.folder / "start", ignore_errors=True)
        shutil.copytree(self.root, self.folder / "start")

    def snapshot(self) -> Snapshot:
        """Every file and folder, farsolve's own included, without the times of the history."""
        found = {str(path.relative_to(self.root)): path.read_bytes() if path.is_file() else None
                 for path in self.root.rglob("*")}
        found.pop(".farsolve/saved", None)
        return {name: re.sub(rb"transaction\t\d+", b"", content) if content and "/history/" in name else content
                for name, content in found.items()}

    def trace(self, command: str, *options: str) -> tuple[int, str]:
        """Runs a command on a fresh copy of the kept root."""
        shutil.rmtree(self.root)
        shutil.copytree(self.folder / "start", self.root)
        done = subprocess.run(["strace", "-o", "trace", *options, *self.command(*command.split())], cwd=self.folder,
                              env=self.env, stdin=subprocess.DEVNULL, capture_output=True, timeout=60, check=False)
        return done.returncode, (self.folder / "trace").read_text()

    def calls(self, command: str, names: list[str]) -> Iterator[tuple[str, int]]:
        """Each of these calls from the taking of the lock on, by name and by its count among those of that name."""
        status, log = self.trace(command)
        self.assertEqual(status, 0)
        counts: Counter[str] = Counter()
        locked = False
        for name, arguments in re.findall(r"^(\w+)\((.*)", log, re.M):
            counts[name] += 1
            locked = locked or ".farsolve/lock" in arguments
            if locked and name in names and not re.match("[12],", arguments):
                yield name, counts[name]

    def kill(self, command: str, name: str, count: int) -> None:
        status, _ = self.trace(command, "-e", f"trace={name}", "-e", f"inject={name}:signal=KILL:when={count}")
        self.assertIn(status, (-signal.SIGKILL, 128 + signal.SIGKILL))

    def outcome(self) -> str:
        """Which root the next command finds. It must equal one of the two byte for byte."""
        self.farsolve("list")
        found = self.snapshot()
        if found == self.new:
            return "new"
        self.assertEqual(found, self.old)
        return "old"

    def test_a_kill_at_any_call_leaves_the_old_root_or_the_new(self) -> None:
        outcomes: Counter[str] = Counter()
        for name, count in list(self.calls(self.change, WRITING_CALLS))[::STRIDE]:
            with self.subTest(call=name, count=count):
                self.kill(self.change, name, count)
                outcomes[self.outcome()] += 1
        self.assertGreater(min(outcomes["old"], outcomes["new"]), 10 // STRIDE)
        print(f"{self.change}: {outcomes.total()} faults injected")

    def test_a_full_disk_at_any_call_fails_cleanly_or_not_at_all(self) -> None:
        outcomes: Counter[str] = Counter()
        for name, count in list(self.calls(self.change, WRITING_CALLS))[::STRIDE]:
            if SANITIZED and name == "write":
                continue  # the sanitizer probes memory by writing to a pipe, and gives up if that fails
            # Once, and from then on, which also hinders the undoing.
            for when in [f"{count}"] if name == "close" else [f"{count}", f"{count}+"]:
                with self.subTest(call=name, when=when):
                    status, log = self.trace(self.change, "-e", f"trace={name}",
                                             "-e", f"inject={name}:error=ENOSPC:when={when}")
                    self.assertIn("(INJECTED)", log)
                    outcome = self.outcome()
                    self.assertEqual(status, {"old": 3, "new": 0}[outcome])
                    outcomes[outcome] += 1
        self.assertGreater(min(outcomes["old"], outcomes["new"]), 10 // STRIDE)
        print(f"{self.change}: {outcomes.total()} faults injected")


class InterruptedUpgrade(Interruptions, FarsolveTest):
    """The upgrade fills a new folder, empties an old one, works in one that stays, and saves a changed file."""

    def setUp(self) -> None:
        super().setUp()
        self.publish("App 1.0: needs Log; ships conf/app.txt old\nPlain 1.0: provides Log\nTool 1.1")
        self.farsolve("install", "App", "Tool")
        self.write("root/components/1.0/conf/app.txt", "tuned")
        self.publish("App 2.0: needs Log; contains Extra; ships conf/app.txt new\nExtra 1.0\nTool 1.2")
        self.aim_at("upgrade")
        self.assertEqual(self.installed(), ["App-2.0", "Extra-1.0", "Plain-1.0", "Tool-1.2"])

    def kill_before_commit(self) -> None:
        *_, commit = self.calls("upgrade", ["rename", "renameat"])
        self.kill("upgrade", *commit)
        self.assertTrue((self.root / "components/2.0").exists())

    def test_recovery_can_be_killed_too(self) -> None:
        self.kill_before_commit()
        self.keep_root()
        calls = list(self.calls("list", [name for name in WRITING_CALLS if name not in ("openat", "close")]))
        self.assertGreater(len(calls), 10)
        for name, count in calls:
            with self.subTest(call=name, count=count):
                self.kill("list", name, count)
                self.assertEqual(self.outcome(), "old")

    def test_a_writer_recovers_too(self) -> None:
        self.kill_before_commit()
        self.farsolve("upgrade")
        self.assertEqual(self.snapshot(), self.new)

    def test_recovery_keeps_what_the_user_added_meanwhile(self) -> None:
        self.kill_before_commit()
        self.write("root/components/2.0/notes.txt", "mine")
        self.assertIn("notes.txt", self.farsolve("list").stderr)
        self.assertEqual((self.root / ".farsolve/saved/2-undone/components/2.0/notes.txt").read_text(), "mine")


class InterruptedRollback(Interruptions, FarsolveTest):
    def setUp(self) -> None:
        super().setUp()
        self.publish("App 1.0: contains Core; ships a.txt one\nCore 1.0\nApp 2.0: ships a.txt two")
        self.farsolve("install", "App-1.0")
        self.farsolve("upgrade")
        self.farsolve("autoremove")
        self.aim_at("rollback 1")
        self.assertEqual(self.installed(), ["App-1.0", "Core-1.0"])


class InterruptedRestore(Interruptions, FarsolveTest):
    """It removes a package, saves and mends a changed file, and replaces a damaged archive."""

    def setUp(self) -> None:
        super().setUp()
        self.publish("App 1.0: ships a.txt one\nExtra 2.0")
        self.farsolve("install", "App")
        self.farsolve("lock", "team.lock")
        next((self.root / ".farsolve/archives").iterdir()).write_text("damaged")
        self.farsolve("install", "Extra")
        self.write("root/components/1.0/a.txt", "tuned")
        self.aim_at("restore team.lock")
        self.farsolve("verify")


class InterruptedUnshadowing(Interruptions, FarsolveTest):
    def setUp(self) -> None:
        super().setUp()
        for name in ("base", "skin"):
            self.publish_sbp(name, "1", {"config/theme": name, f"{name}/own": name})
            self.farsolve("install", name, "--allow-collisions")
        self.aim_at("remove skin")
        self.assertEqual(self.new["config/theme"], b"base")


class SeveralWriters(FarsolveTest):
    def start(self, *args: str) -> subprocess.Popen[str]:
        return subprocess.Popen(self.command(*args), cwd=self.folder, env=self.env, stdin=subprocess.DEVNULL,
                                stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, encoding="utf-8")

    def test_each_of_several_writers_happens_whole_or_says_that_it_did_not(self) -> None:
        names = [f"App{number}" for number in range(6)]
        self.publish("Log 1.0: provides Api\n" + "\n".join(f"{name} 1.0: needs Api" for name in names))
        for _ in range(5):
            writers = {name: self.start("install", name) for name in names}
            for writer in writers.values():
                errors = writer.communicate()[1]
                self.assertTrue(writer.returncode == 0 or "changed the root" in errors, errors)
            winners = [f"{name}-1.0" for name, writer in writers.items() if writer.returncode == 0]
            self.assertEqual(self.installed(), [*winners, "Log-1.0"])
            self.farsolve("verify")
            shutil.rmtree(self.root)

    def test_a_writer_waits_for_the_lock_and_a_reader_does_not(self) -> None:
        self.publish("A 1.0\nB 1.0")
        self.farsolve("install", "A")
        with open(self.root / ".farsolve/lock", "rb") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            writer = self.start("install", "B")
            assert writer.stderr
            self.assertIn("waiting", writer.stderr.readline())
            self.assertEqual(self.installed(), ["A-1.0"])
        writer.communicate()
        self.assertEqual(self.installed(), ["A-1.0", "B-1.0"])


if __name__ == "__main__":
    unittest.main()
