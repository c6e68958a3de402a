"""A `sync` that had nothing to do is remembered, and the next one notices each change all the same."""

import os
import random
import shutil
import subprocess
import time
import unittest
from collections.abc import Callable

from maven_support import MavenTest, Repository, dependencies, identity, managed, modules, profile, project, seal
from support import write_packages, write_zip


class SyncCacheTest(MavenTest):
    project = "pom.xml"

    def setUp(self):
        super().setUp()
        self.flags: list[str] = []

    def is_remembered(self, *flags: str) -> bool:
        for _ in range(2):
            time.sleep(0.05)  # a file that has just changed is not trusted
            self.farsolve("sync", self.project, *self.flags, *flags)
        return "nothing has changed" in self.farsolve("sync", self.project, "-v", *self.flags, *flags).stderr

    def gate(self, *flags: str) -> tuple[int, str]:
        done = self.farsolve("--json", "sync", self.project, "--locked", "--dry-run", *self.flags, *flags, status=None)
        return done.returncode, done.stdout

    def assert_notices(self, change: Callable[[], object]) -> None:
        """The answer after the change differs from that before it, and is the one that resolving gives."""
        self.farsolve("sync", self.project, *self.flags)
        self.assertTrue(self.is_remembered("--locked"))
        before = self.gate()
        change()
        after = self.gate()
        shutil.rmtree(self.folder / "cache/farsolve/sync")
        self.assertEqual(after, self.gate())
        self.assertNotEqual(after, before)

    def assert_notices_all(self, changes: dict[str, Callable[[int], object]]) -> None:
        """Each change is called with 1 and later with 2, in a random order."""
        dice = random.Random(1)
        for turn in (1, 2):
            for name in dice.sample(sorted(changes), len(changes)):
                with self.subTest(change=name, turn=turn):
                    self.assert_notices(lambda: changes[name](turn))

    def toggle(self, path: str, text: str) -> Callable[[int], object]:
        return lambda turn: self.write(path, text) if turn == 1 else (self.folder / path).unlink()

    def toggle_flags(self, *words: str) -> Callable[[int], object]:
        return lambda turn: self.flags.extend(words) if turn == 1 else [self.flags.remove(word) for word in words]

    def drop_from_root(self, name: str) -> Callable[[int], object]:
        return lambda _: self.farsolve("remove", name, "--repo", "m2")

    def spoil_lock(self, _: int) -> None:
        lock = (self.folder / self.project).with_name("farsolve.lock")
        lock.write_text(lock.read_text().replace("\tasked-for", "\tdependency", 1))


class MavenBuilds(SyncCacheTest):
    project = "app/pom.xml"

    def test_every_input_of_a_build_is_watched(self):
        m2 = self.repository
        switches = ("config", "user", "global", "variable", "marker")
        m2.write("own 0 1 2\n inherited 0 1 2\n imported 0 1 2\n extra 0 1 2\n ranged 1 2 3\n latest 0\n tester 0: log 0\n web 1: log 0\n log 0 1 2\n"
                 "plain 1\n copied 1\n pruned 1\n gone 1\n"
                 + "".join(f"{name} 1\n" for name in switches))
        activations = {"variable": "<property><name>env.SWITCH</name></property>", "marker": f"<file><exists>{self.folder}/marker</exists></file>"}
        profiles = "".join(profile(name, activations.get(name, ""), dependencies(f"{name} 1")) for name in switches)

        def write_app(turn: int) -> None:
            self.write_project(f"<parent>{identity('base', '1')}<relativePath>../base.xml</relativePath></parent>" + managed("bom 1 import")
                               + dependencies(f"own {turn}; inherited ${{v}}; imported -; ranged [1,4); latest RELEASE; "
                                              "tester [0,9) test; web 1; plain 1; copied 1; pruned 1; gone 1; core 1")
                               + f"<profiles>{profiles}</profiles>", self.project, "app")

        def base(turn: int) -> str:
            return f"<properties><v>{turn}</v></properties>"

        def settings(active: str) -> str:
            return (f"<settings><mirrors><mirror><id>m</id><url>{m2.folder.as_uri()}</url><mirrorOf>*</mirrorOf></mirror></mirrors>"
                    f"<activeProfiles>{active and f'<activeProfile>{active}</activeProfile>'}</activeProfiles></settings>")

        def copy_into_local(turn: int) -> None:
            Repository(self.folder / "home/.m2/repository").add("copied", "1", jar={"built": str(turn)})

        self.sources = []
        self.env["MAVEN_HOME"] = str(self.folder / "maven")
        self.write("home/.m2/settings.xml", settings(""))
        self.write_project(modules("app", "core"), name="all")
        self.write_project("", "core/pom.xml", "core")
        write_zip(self.folder / "core/target/core-1.jar", {"build": "0"})
        m2.add_pom("base", "1", base(0))
        m2.add_pom("bom", "1", managed("imported 0"))
        write_app(0)
        self.assert_notices_all({
            "the POM": write_app,
            "a parent beside it": lambda turn: self.write("base.xml", project("base", "1", "<packaging>pom</packaging>" + base(turn))),
            "a BOM": lambda turn: m2.add_pom("bom", "1", managed(f"imported {turn}")),
            "a sibling's POM": lambda turn: self.write_project(dependencies(f"extra {turn}"), "core/pom.xml", "core"),
            "a sibling's jar": lambda turn: write_zip(self.folder / "core/target/core-1.jar", {"build": str(turn)}),
            "a jar": lambda turn: seal(write_zip(m2.file("plain", "1", ".jar"), {"build": str(turn)})),
            "the locked version in a range": lambda turn: shutil.rmtree(m2.file("ranged", str(4 - turn), ".pom").parent),
            "a new release": lambda turn: m2.write(f"latest {turn}"),
            "a range that is not locked": lambda turn: m2.write(f"tester {turn}: log {turn}"),
            "the local repository": copy_into_local,
            "maven.config": self.toggle(".mvn/maven.config", "-Pconfig"),
            "the user's settings": lambda turn: self.write("home/.m2/settings.xml", settings("user" if turn == 1 else "")),
            "the installation's settings": self.toggle("maven/conf/settings.xml", settings("global")),
            "a variable": lambda turn: self.env.update(SWITCH="on") if turn == 1 else self.env.pop("SWITCH"),
            "a file that activates a profile": self.toggle("marker", ""),
            "a flag": self.toggle_flags("--prune", "t:pruned"),
            "the root": self.drop_from_root("t:gone"),
            "the lock file": self.spoil_lock,
        })

    def test_a_servers_answers_are_watched_and_expire(self):
        self.repository.write("lib 1\n latest 1\n extra 1")
        company = Repository(self.folder / "company")
        self.sources = [f"maven:{self.serve(folder)}" for folder in (company.folder, self.repository.folder)]
        self.write_project(dependencies("lib 1; latest RELEASE"), self.project)
        self.assert_notices(lambda: (company.write("lib 1: extra 1"), self.gate("--refresh")))

        # The list of versions is nearly a day old.
        self.farsolve("sync", self.project)
        self.assertTrue(self.is_remembered())
        shutil.rmtree(self.folder / "cache/farsolve/sync")
        due = time.time() + 2
        for note in (self.folder / "cache").rglob("*maven-metadata.xml.note"):
            note.write_text(f"{note.read_text().rpartition(chr(10))[0]}\n{int((due - 86400) * 1e9)}")
        self.servers[-1].log.clear()
        self.is_remembered()
        time.sleep(max(0, due - time.time()))
        self.farsolve("sync", self.project)
        self.assertIn("/t/latest/maven-metadata.xml", self.requested())

        self.assertTrue(self.is_remembered("--offline"))
        self.farsolve("clean", "--downloads")
        self.farsolve("sync", self.project, "--offline", status=3)

    def test_the_warnings_stay_and_a_damaged_file_is_passed_over(self):
        self.repository.write("web 1: log 2\n log 1 2")
        self.write_project(dependencies("web 1; log 1"), self.project)
        self.assertTrue(self.is_remembered())
        answer = self.json("sync", self.project)
        self.assertIn("t:log 1 is older than the 2", answer["warnings"][0])
        for file in (self.folder / "cache").rglob("*.sync"):
            file.write_bytes(file.read_bytes().replace(b"older", b"newer"))
        self.assertEqual(self.json("sync", self.project), answer)

    def test_what_cannot_be_watched_is_resolved_each_time(self):
        self.repository.write("lib 1 2-SNAPSHOT")
        self.write_project(dependencies("lib 1"), self.project)
        for flags in (("--upgrade",), ("--refresh",), ("--check-api", "enforce"), ("--profile", "unknown")):
            self.assertFalse(self.is_remembered(*flags), flags)
        self.sources = ["maven:" + self.serve(self.repository.folder)]
        self.write_project(dependencies("lib 2-SNAPSHOT"), self.project)
        self.assertFalse(self.is_remembered())

    def test_a_pom_that_changes_while_a_command_runs_is_read_again(self):
        self.repository.write("app 1: lib 1\n lib 1 2")
        time.sleep(0.05)
        with subprocess.Popen(self.command("--json", "whatif", "--jobs", "1"), cwd=self.folder, env=self.env, encoding="utf-8",
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as batch:
            print("install t:app@1", file=batch.stdin, flush=True)
            batch.stdout.readline()
            time.sleep(0.05)
            self.repository.write("app 1: lib 2")
            time.sleep(0.05)
        self.farsolve("install", "t:app@1")
        self.assertEqual(self.have(), "app-1 lib-2")


class ProjectFiles(SyncCacheTest):
    project = "farsolve.toml"

    def test_every_input_of_a_project_file_is_watched(self):
        self.repository.write("lib 1\n extra 1 2")
        write_packages(self.folder / "folder", "App 1.0: requires t:lib; wants opt.Api\nOpt 1.0: provides opt.Api\nGone 1.0\nMore1 1.0\nMore2 1.0")

        def write_served(turn: int) -> None:
            write_packages(self.folder / "served", f"Far 1.0: ships b.txt {turn}")
            self.farsolve("index", "served")
            os.utime(self.folder / "served/farsolve.index", (1e9 + turn,) * 2)  # so that its date tells whether it has changed

        write_served(0)
        self.sources = ["folder", self.serve(self.folder / "served"), "maven:m2"]
        self.write(self.project, 'install = ["App", "Gone", "Far", "More1"]')
        self.assert_notices_all({
            "the file": lambda turn: self.write(self.project, f'install = ["App", "Gone", "Far", "More{3 - turn}"]'),
            "a package in a folder": lambda turn: write_packages(self.folder / "folder", f"Gone 1.0: ships a.txt {turn}"),
            "an index on a server": write_served,
            "a Maven artifact": lambda turn: self.repository.write(f"lib 1: extra {turn}"),
            "a flag": self.toggle_flags("--with-optional"),
            "the root": self.drop_from_root("Gone"),
            "the lock file": self.spoil_lock,
        })

    def test_the_local_java_is_watched(self):
        self.publish_bundle("app", 'Require-Capability: osgi.ee;filter:="(&(osgi.ee=JavaSE)(version=11))"')
        self.write(self.project, 'install = ["app"]')
        self.tool("java")
        self.assert_notices(lambda: self.env.update(JAVA_HOME=str(self.write("java/release", 'JAVA_VERSION="9"').parent)))

    def test_a_package_file_is_read_each_time(self):
        write_packages(self.folder, "App 1.0")
        self.sources = []
        self.write(self.project, 'install = ["./App-1.0.far"]')
        self.assertFalse(self.is_remembered())


if __name__ == "__main__":
    unittest.main()
