"""Maven repositories as sources: versions, exclusions, places, questions and bad input."""

import json
import random
import shutil
import subprocess
import time
import unittest

from maven_support import DEBIAN, MavenTest, Repository, dependencies, empty_class, managed, parent, profile, relocation, seal
from support import SANITIZED, labels, write_zip


class VersionTest(MavenTest):
    def test_the_nearest_wish_wins_with_a_warning(self):
        self.repository.write("app 1: lib 1; deep 1\n deep 1: lib 2\n lib 1 2 3")
        self.assertEqual(self.json("install", "t:app")["warnings"], ["t:lib 1 is older than the 2 that t:deep 1 asks for."])
        self.assertEqual(self.have(), "app-1 deep-1 lib-1")

    def test_of_several_requests_the_highest_wish_wins_in_any_order(self):
        self.repository.write("a 1: lib 1\n b 1: lib 2\n lib 1 3\n lib 2: io 1\n io 1")
        for commands in (["t:a t:b"], ["t:a", "t:b"], ["t:b", "t:a"]):
            shutil.rmtree(self.root, ignore_errors=True)
            for specs in commands:
                self.assertEqual(self.json("install", *specs.split())["warnings"], [])
            self.assertEqual(self.have(), "a-1 b-1 io-1 lib-2")

    def test_a_range_holds_against_a_higher_wish(self):
        self.repository.write("a 1: lib [1,3)\n b 1: lib 3\n lib 1 2 3")
        self.farsolve("install", "t:a")
        self.assertIn("t:lib 2 is older than the 3 that t:b 1 asks for", self.farsolve("install", "t:b").stdout)
        self.assertEqual(self.have(), "a-1 b-1 lib-2")

    def test_the_solver_backtracks_to_meet_a_range(self):
        self.repository.write("app 1: x [1,3); y 1\n x 1: lib [1]\n x 2: lib [2]\n y 1: lib [1]\n lib 1 2")
        self.farsolve("install", "t:app")
        self.assertEqual(self.have(), "app-1 lib-1 x-1 y-1")

    def test_ranges_that_exclude_each_other_are_explained(self):
        self.repository.write("a 1: lib [1]\n b 1: lib [2,)\n lib 1 2")
        text = self.farsolve("install", "t:a", "t:b", status=1).stdout
        for words in ("t:lib [1]", "t:lib [2,)", "a-1.pom:4", "b-1.pom:4"):
            self.assertIn(words, text)

    def test_a_broken_newest_version_gives_way_and_borrows_nothing(self):
        self.repository.write("app 1: lib 1\n app 2: lib 9\n lib 1")
        self.assertIn("Chose t:app 1, not 2", self.farsolve("install", "t:app").stdout)
        self.assertEqual(self.have(), "app-1 lib-1")

    def test_fixes_work(self):
        self.repository.write("app 1: lib 1\n app 2: lib 9\n lib 1")
        for spec in ("t:app@2", "t:app@7", "t:apq", "app"):
            fixes = [fix["args"] for fix in self.json("install", spec, status=1)["problem"]["fixes"] if "args" in fix]
            self.assertTrue(fixes, spec)
            for args in fixes:
                self.farsolve(*args, "--dry-run")

    def test_a_new_build_of_a_snapshot_takes_the_place_of_the_old(self):
        for source in ("m2", f"maven:{self.serve(self.repository.folder)}"):
            shutil.rmtree(self.root, ignore_errors=True)
            self.sources = [source]
            self.repository.write("app 1: lib 1-SNAPSHOT\n other 1-SNAPSHOT\n io 1")
            self.repository.add("lib", "1-SNAPSHOT", jar={"note.txt": "first"})
            self.farsolve("install", "t:app", "t:other")
            self.assertEqual(self.json("upgrade")["steps"], [])
            first = self.root_files()

            self.repository.add("lib", "1-SNAPSHOT", dependencies("io 1"), jar={"note.txt": "second"})
            self.assertEqual(self.json("upgrade", "t:other")["steps"], [])
            self.farsolve("hold", "t:lib")
            self.assertEqual(self.json("upgrade")["warnings"], ["t:lib 1-SNAPSHOT has a new build, but is held."])
            self.farsolve("unhold", "t:lib")
            jars = [path for path in self.requested() if path.endswith(".jar")]
            self.assertIn({"action": "upgrade", "name": "t:lib", "version": "1-SNAPSHOT", "from": "1-SNAPSHOT"},
                          self.json("upgrade", "--dry-run")["steps"])
            self.assertEqual([path for path in self.requested() if path.endswith(".jar")], jars)
            self.farsolve("upgrade")
            self.assertEqual(self.root_files()["lib/t.lib-1-SNAPSHOT.jar"], self.repository.file("lib", "1-SNAPSHOT", ".jar").read_bytes())
            self.assertEqual(self.class_path(), "app-1 lib-1-SNAPSHOT io-1 other-1-SNAPSHOT")
            self.assertEqual([each["name"] for each in self.json("list")["packages"] if each["explicit"]], ["t:app", "t:other"])
            self.farsolve("verify")
            self.assertEqual(self.json("upgrade")["steps"], [])
            self.farsolve("rollback")
            self.assertEqual(self.root_files(), first)

            self.repository.add("lib", "1-SNAPSHOT", dependencies("gone 1"), jar={"note.txt": "third"})
            answer = self.json("upgrade")
            self.assertEqual(answer["steps"], [])
            self.assertRegex(answer["warnings"][0], "The new build of t:lib 1-SNAPSHOT is not taken.*t:gone")
            self.repository.add("other", "1-SNAPSHOT", jar={"note.txt": "second"})
            self.assertEqual(labels(self.json("install", "t:other")["steps"]), ["t:other-1-SNAPSHOT"])

    def test_coordinates_as_maven_prints_them_are_a_spec(self):
        self.repository.write("lib 1.0 2.0 3-SNAPSHOT")
        for suffix in ("-tests.jar", "-linux.jar"):
            shutil.copy(self.repository.file("lib", "1.0", ".jar"), self.repository.file("lib", "1.0", suffix))
        for spec, label in (("t:lib:jar:1.0", "t:lib-1.0"), ("t:lib:jar:1.0:compile", "t:lib-1.0"), ("t:lib:jar:linux:1.0", "t:lib:linux-1.0"),
                            ("t:lib:test-jar:1.0", "t:lib:tests-1.0"), ("t:lib:pom:1.0", "t:lib:pom-1.0"),
                            ("t:lib@RELEASE", "t:lib-2.0"), ("t:lib@LATEST", "t:lib-3-SNAPSHOT")):
            self.assertEqual(labels(self.json("install", spec, "--dry-run")["steps"]), [label])

    def test_upgrade_moves_what_is_declared_as_release(self):
        self.repository.write("app 1: lib RELEASE\n lib 1")
        self.farsolve("install", "t:app")
        self.repository.write("lib 2 3-SNAPSHOT")
        self.farsolve("upgrade")
        self.assertEqual(self.have(), "app-1 lib-2")

    def test_the_class_path_has_the_order_of_maven_and_keeps_it_through_an_upgrade(self):
        self.repository.write("top 1: z 1; b 1\n z 1: y 1; b 2\n b 1: a 1\n y 1\n a 1\n b 2\n later 1: b 1; c 1\n c 1")
        self.farsolve("install", "t:top")
        self.assertEqual(self.class_path(), "top-1 z-1 y-1 b-1 a-1")
        self.repository.write("y 2: x 1\n x 1")
        self.farsolve("upgrade", "t:y")
        self.assertEqual(self.class_path(), "top-1 z-1 y-2 x-1 b-1 a-1")
        self.farsolve("install", "t:later")
        self.assertEqual(self.class_path(), "later-1 c-1 top-1 z-1 y-2 x-1 b-1 a-1")

    def test_prune_leaves_a_dependency_out_for_good(self):
        self.repository.write("app 1 2: lib 1\n lib 1: log 1\n log 1")
        self.assertEqual(self.json("install", "t:app@1", "--prune", "t:log", "--prune", "t:lgo")["warnings"], ["--prune t:lgo matches no dependency."])
        self.farsolve("verify")
        self.farsolve("upgrade")
        self.assertEqual(self.have(), "app-2 lib-1")
        self.assertIn("GROUP:ARTIFACT", self.farsolve("install", "t:app", "--prune", "log", status=2).stderr)

    def test_coordinates_with_a_version_are_a_spec(self):
        self.repository.write("lib 1.0 2.0")
        self.farsolve("install", "t:lib:1.0")
        self.assertEqual(self.have(), "lib-1.0")

    def test_a_last_word_is_a_version_if_there_is_one_and_else_a_classifier(self):
        self.repository.write("lib debian")
        shutil.copy(self.repository.file("lib", "debian", ".jar"), self.repository.file("lib", "debian", "-tests.jar"))
        self.farsolve("install", "t:lib:debian")
        self.farsolve("install", "t:lib:tests")
        self.assertEqual(self.have(), "lib-debian lib:tests-debian")
        self.farsolve("remove", "t:lib:debian")
        self.assertEqual(self.have(), "lib:tests-debian")

    def test_a_request_a_hold_and_an_override_outrank_wishes(self):
        self.repository.write("a 1: lib 2\n b 1: lib 3\n c 1: lib [3]\n lib 1 2 3")
        self.assertIn("older than the 2", self.farsolve("install", "t:a", "t:lib@1").stdout)
        self.farsolve("hold", "t:lib")
        self.assertIn("older than the 3", self.farsolve("install", "t:b").stdout)
        self.farsolve("install", "t:c", status=1)
        self.farsolve("unhold", "t:lib")
        self.farsolve("install", "t:c", "--override", "t:lib@2")
        self.assertEqual(self.have(), "a-1 b-1 c-1 lib-2")
        self.assertIn("t:lib", self.farsolve("verify").stderr)

    def test_upgrade_moves_what_was_asked_for_and_ranges_and_wishes_follow(self):
        self.repository.write("app 1: lib 1; io [1,2)\n lib 1\n io 1.0")
        self.farsolve("install", "t:app")
        self.repository.write("app 2: lib 2; io [1,2)\n app 3-rc1\n lib 2 3\n io 1.1 2")
        self.farsolve("upgrade")
        self.assertEqual(self.have(), "app-2 io-1.1 lib-2")
        self.farsolve("upgrade", "t:lib")
        self.assertEqual(self.have(), "app-2 io-1.1 lib-3")
        self.assertEqual(sorted(self.root_files()), ["lib/t.app-2.jar", "lib/t.io-1.1.jar", "lib/t.lib-3.jar"])

    def test_a_later_source_supplies_exact_versions_but_does_not_take_a_name_over(self):
        self.repository.write("app 1: lib 2\n ranger 1: lib [1,)\n picky 1: lib [2,)\n lib 1-patched")
        Repository(self.folder / "later").write("lib 2 9")
        self.sources.append("later")
        for spec, version in (("t:lib", "1-patched"), ("t:ranger", "1-patched"), ("t:app", "2"), ("t:lib@9", "9")):
            self.assertIn(f"t:lib-{version}", labels(self.json("install", spec, "--dry-run")["steps"]))
        for spec in ("t:picky", "t:lib@[2,)"):
            self.assertIn("--repo-priority none", self.farsolve("install", spec, status=1).stdout)
        self.farsolve("install", "t:picky", "--repo-priority", "none")
        self.assertEqual(self.have(), "lib-9 picky-1")

    def test_a_relocated_request_installs_where_it_went(self):
        self.repository.write("new 2")
        self.repository.add("old", "1", relocation("new", "2"))
        self.assertIn("t:old 1 has moved to t:new 2", self.farsolve("install", "t:old").stdout)
        self.assertEqual(self.have(), "new-2")


class RootTest(MavenTest):
    def test_what_is_excluded_is_missing_to_nobody(self):
        self.repository.write("app 1: lib 1 -log\n other 1: lib 1\n lib 1: log 1\n log 1")
        self.farsolve("install", "t:app")
        self.farsolve("install", "t:log")
        self.farsolve("remove", "t:log")
        self.assertEqual(self.have(), "app-1 lib-1")
        self.farsolve("install", "t:other")
        self.sources = []
        self.assertEqual(len(self.json("remove", "t:log", "--dry-run")["steps"]), 4)
        self.farsolve("remove", "t:other", "--autoremove")
        self.assertEqual(self.have(), "app-1 lib-1")
        self.farsolve("verify")
        self.farsolve("remove", "t:app")
        self.farsolve("verify")

    def test_random_histories_leave_a_root_that_verifies(self):
        dice = random.Random(3)
        names = [f"n{at}" for at in range(8)]
        for name in names:
            for version in "123":
                needs = [f"{other} {dice.choice([*'123123', '[1,2]', '[2,)'])} " + " ".join(f"-{x}" for x in names if dice.random() < 0.2)
                         for other in dice.sample(names, 2) if other != name]
                self.repository.add(name, version, dependencies(";".join(needs)))
        changes = 0
        for _ in range(60):
            name = f"t:{dice.choice(names)}"
            command = dice.choice([["install", f"{name}@{dice.choice('123')}"], ["install", name], ["upgrade"],
                                   ["remove", name], ["remove", name, "--autoremove"]])
            done = self.farsolve(*command, status=None)
            self.assertIn(done.returncode, (0, 1), done.stderr)
            changes += "Done." in done.stdout
            self.farsolve("verify")
        self.assertGreater(changes, 20)

    def test_places(self):
        self.repository.write("app 1: lib 1; io 1\n lib 1\n io 1")
        self.farsolve("install", "t:app", "--place", "repository", "--place", "t:lib=lib")
        self.assertEqual(sorted(self.root_files()), ["lib/t.lib-1.jar", "repository/t/app/1/app-1.jar", "repository/t/app/1/app-1.pom",
                                                     "repository/t/io/1/io-1.jar", "repository/t/io/1/io-1.pom"])
        self.assertEqual(self.farsolve("classpath").stdout.strip(), str(self.root / "lib/t.lib-1.jar"))
        self.repository.write("io 2")
        self.farsolve("upgrade", "t:io")
        self.assertIn("repository/t/io/2/io-2.jar", self.root_files())
        self.assertIn("stays where", self.farsolve("install", "t:io", "--place", "t:io=lib").stdout)
        self.farsolve("rollback", "1")
        self.farsolve("verify")

    def test_a_lock_restores_artifacts_and_a_root_is_a_source_of_them(self):
        self.repository.write("app 1: lib 1 -log\n lib 1: log 1")
        self.farsolve("install", "t:app", "--place", "t:lib=repository")
        files = self.root_files()
        self.farsolve("lock", "team.lock")
        self.root.rename(self.folder / "first")
        self.sources = [self.serve(self.repository.folder)]
        self.farsolve("restore", "team.lock")
        self.assertEqual(self.root_files(), files)
        self.farsolve("verify")
        shutil.rmtree(self.root)
        self.sources = ["first"]
        self.farsolve("install", "t:app", "--place", "t:lib=repository")
        self.assertEqual(self.root_files(), files)

    def test_a_fractal_package_requires_an_artifact(self):
        self.repository.write("lib 1.0: io 1\n lib 1.5: io 2\n lib 2.0: io 3\n io 1 2 3")
        self.publish("App 1.0: requires t:lib 2.0\n App 2.0: requires t:lib [1,2)\n Bad 1.0: requires t:lib 7")
        self.farsolve("install", "App")
        self.assertEqual(self.have(), "App-2.0 io-2 lib-1.5")
        self.assertEqual(labels(self.json("check", status=1)["broken"]), ["Bad-1.0"])
        self.assertEqual(self.json("autoremove")["steps"], [])
        self.farsolve("remove", "t:io")
        self.assertEqual(self.have(), "")

    def test_real_jars_that_maven_lets_through_collide(self):
        if not (DEBIAN / "org/slf4j/log4j-over-slf4j").exists():
            self.skipTest("libslf4j-java is not installed")
        both = ["install", "log4j:log4j@1.2.x", "org.slf4j:log4j-over-slf4j@debian"]
        self.sources = [str(DEBIAN)]
        self.assertIn("both define", self.farsolve(*both, status=1).stdout)
        self.farsolve(*both, "--place", "log4j:log4j=repository", "--dry-run")
        self.sources = [self.serve(DEBIAN)]
        self.assertIn("Class collisions were not checked", self.farsolve(*both, "--dry-run").stdout)
        self.assertIn("both define", self.farsolve(*both, status=1).stdout)
        self.assertFalse(self.root.exists())


class QuestionTest(MavenTest):
    def setUp(self):
        super().setUp()
        self.repository.write("app 1: lib 1 -gone\n lib 1: gone 1; io [1,2)\n io 1 2")

    def test_queries(self):
        self.assertEqual(labels(self.json("list", "--available")["packages"]), ["t:app-1", "t:io-2", "t:io-1", "t:lib-1"])
        self.assertEqual(labels(self.json("search", "lib")["packages"]), ["t:lib-1"])
        self.assertEqual(labels(self.json("deps", "t:lib")["packages"]), ["t:io-1"])
        self.assertEqual(labels(self.json("rdeps", "t:io@1")["packages"]), ["t:lib-1"])
        self.assertEqual([need["name"] for need in self.json("show", "t:lib")["packages"][0]["requires"]], ["t:gone", "t:io"])
        self.assertEqual(self.farsolve("files", "t:io").stdout, "lib/t.io-2.jar\n")
        self.farsolve("install", "t:app")
        self.assertIn("t:app", self.farsolve("why", "t:io").stdout)

    def test_check_and_hypotheses(self):
        self.assertEqual(labels(self.json("check", status=1)["broken"]), ["t:lib-1"])
        self.assertEqual(labels(self.json("check", "--without", "t:io@1", status=1)["newly_broken"]), ["t:app-1"])
        Repository(self.folder / "next").write("gone 1")
        self.assertEqual(labels(self.json("check", "--with", "next")["fixed"]), ["t:lib-1"])
        lines = self.farsolve("--json", "whatif", stdin="install t:lib\ninstall t:lib --with next\n").stdout.splitlines()
        self.assertEqual([json.loads(line)["ok"] for line in lines], [False, True])


class RemoteTest(MavenTest):
    def test_only_what_the_request_reaches_is_fetched_and_a_dry_run_takes_no_jar(self):
        self.repository.write("app 1 2: lib 1; deep 1\n deep 1: lib 2\n lib 1 3\n lib 2: far 1\n far 1")
        self.sources = [self.serve(self.repository.folder)]
        self.assertEqual(self.json("install", "t:app", "--dry-run")["download"]["packages"], 3)
        fetched = sorted(path.rpartition("/")[2] for path in self.requested() if not path.endswith(".sha1"))
        self.assertEqual(fetched, ["app-2.pom", "deep-1.pom", "lib-1.pom", "lib-2.pom", "maven-metadata.xml"])
        self.farsolve("install", "t:app")
        shutil.rmtree(self.root)
        asked = len(self.requested())
        self.farsolve("install", "t:app", "--offline")
        self.assertEqual((self.have(), len(self.requested())), ("app-2 deep-1 lib-1", asked))

    def test_what_a_server_lacks_is_remembered_while_another_has_it(self):
        company = Repository(self.folder / "company")
        company.write("lib 1-patched")
        self.repository.write("app 1: lib 2; io [1,2); bare 1\n lib 2\n io 1\n bare 1")
        self.repository.file("bare", "1", ".pom").unlink()
        self.sources = [f"maven:{self.serve(folder)}" for folder in (company.folder, self.repository.folder)]

        def requests_of(*args, status=0):
            before = sum(len(server.log) for server in self.servers)
            self.farsolve("install", *args, "--dry-run", status=status)
            return sum(len(server.log) for server in self.servers) - before

        self.assertGreater(requests_of("t:app@1"), 0)
        self.assertEqual(requests_of("t:app@1"), 0)
        self.repository.write("io 1.5")
        self.assertIn("t:io-1", labels(self.json("install", "t:app@1", "--dry-run")["steps"]))
        self.assertIn("t:io-1.5", labels(self.json("install", "t:app@1", "--dry-run", "--refresh")["steps"]))
        requests_of("t:late@1", status=1)
        self.repository.write("late 1: io [2,)\n io 2")
        requests_of("t:late@1")

    def test_a_jar_is_looked_for_whatever_the_packaging_says(self):
        self.repository.write("app 1: with 1; without 1")
        self.repository.add_pom("with", "1", "")
        self.repository.add_pom("without", "1", "")
        write_zip(self.repository.file("with", "1", ".jar"), {"a": ""})
        url = self.serve(self.repository.folder)
        for source in ("m2", url):
            shutil.rmtree(self.root, ignore_errors=True)
            self.sources = [source]
            self.assertIn("t:without 1 is asked for as a jar, but has none", self.farsolve("install", "t:app").stdout)
            self.assertEqual(self.class_path(), "app-1 with-1")

    def test_a_jar_that_is_not_downloaded_is_not_taken_for_an_empty_one(self):
        self.repository.add("app", "1", dependencies("lib 1"), jar={"app/Main.class": empty_class("app/Main", "lib/Base")})
        for version, name in (("1", "lib/Base"), ("2", "lib/Base"), ("3", "lib/Other")):
            self.repository.add("lib", version, jar={f"{name}.class": empty_class(name, "java/lang/Object")})
        self.sources = [f"maven:{self.serve(self.repository.folder)}"]
        self.farsolve("install", "t:app")
        self.assertEqual([line for line in self.json("install", "t:lib@2", "--dry-run")["warnings"] if "does not link" in line], [])
        self.farsolve("install", "t:lib@2", "--check-api", "enforce")
        self.assertIn("lib.Base", self.farsolve("install", "t:lib@3", "--check-api", "enforce", status=1).stdout)

    def test_a_saved_url_is_a_maven_repository(self):
        self.repository.write("lib 1")
        self.sources = []
        self.farsolve("repo", "add", "central", self.serve(self.repository.folder))
        self.publish("App 1.0: requires t:lib")
        self.farsolve("install", "App")
        self.assertEqual(self.have(), "App-1.0 lib-1")


class CacheTest(MavenTest):
    def plan(self, *flags, status=0):
        time.sleep(0.05)  # a file that has just changed is not cached
        answer = self.json("install", "t:app@1", "--dry-run", *flags, status=status)
        return " ".join(sorted(labels(answer.get("steps", [])))).replace("t:", "")

    def assert_reads_no_pom(self):
        if not SANITIZED:
            subprocess.run([self.tool("strace"), "-f", "-e", "trace=openat", "-o", "trace", *self.command("install", "t:app@1", "--dry-run")],
                           cwd=self.folder, env=self.env, check=True, capture_output=True)
            self.assertNotIn('.pom"', (self.folder / "trace").read_text())

    def test_what_servers_have_said_is_kept_until_they_are_asked_again(self):
        self.repository.write("app 1: lib 1\n lib 1: io 1\n io 1\n extra 1\n more 1")
        company = Repository(self.folder / "company")
        self.sources = [f"maven:{self.serve(folder)}" for folder in (company.folder, self.repository.folder)]
        for _ in range(2):
            self.assertEqual(self.plan(), "app-1 io-1 lib-1")
        self.assert_reads_no_pom()

        company.write("lib 1: io 1; extra 1")
        self.assertEqual(self.plan(), "app-1 io-1 lib-1")
        self.assertEqual(self.plan("--refresh"), "app-1 extra-1 io-1 lib-1")
        self.assertEqual(self.plan(), "app-1 extra-1 io-1 lib-1")

        # The servers have said it all nearly a day ago.
        company.write("io 1: more 1")
        due = time.time() + 2
        for note in (self.folder / "cache").rglob("*.note"):
            note.write_text(f"{note.read_text().rpartition(chr(10))[0]}\n{int((due - 86400) * 1e9)}")
        self.plan()
        time.sleep(max(0, due - time.time()))
        self.assertEqual(self.plan(), "app-1 extra-1 io-1 lib-1 more-1")

        self.farsolve("install", "t:app@1")
        shutil.rmtree(self.root)
        self.plan()
        self.assertEqual(self.json("install", "t:app@1", "--dry-run")["download"]["packages"], 5)
        self.farsolve("clean", "--downloads")
        self.plan("--offline", status=3)

    def test_a_second_plan_reads_no_pom_and_every_change_is_noticed(self):
        m2 = self.repository
        m2.write("lib 1 2 3 4 5\n extra 1")
        m2.add_pom("base", "1", "<properties><v>1</v></properties>")
        conditions = (f"<file><exists>{self.folder}/marker</exists></file>", "<property><name>env.WITH_EXTRA</name></property>")
        m2.add("app", "1", parent("base", "1") + dependencies("lib ${v}")
               + f"<profiles>{''.join(profile(f'p{at}', each, dependencies('extra 1')) for at, each in enumerate(conditions))}</profiles>")
        first = Repository(self.folder / "first")
        self.sources = ["maven:first", "maven:m2"]
        self.assertEqual(self.plan(), "app-1 lib-1")
        self.assert_reads_no_pom()

        m2.add_pom("base", "1", "<properties><v>2</v></properties>")
        self.assertEqual(self.plan(), "app-1 lib-2")
        first.add_pom("base", "1", "<properties><v>3</v></properties>")
        self.assertEqual(self.plan(), "app-1 lib-3")
        marker = self.write("marker", "")
        self.assertEqual(self.plan(), "app-1 extra-1 lib-3")
        marker.unlink()
        self.assertEqual(self.plan(), "app-1 lib-3")
        self.env["WITH_EXTRA"] = "yes"
        self.assertEqual(self.plan(), "app-1 extra-1 lib-3")
        del self.env["WITH_EXTRA"]
        self.assertEqual(self.plan("--define", "env.WITH_EXTRA=yes"), "app-1 extra-1 lib-3")
        self.plan()
        for file in (self.folder / "cache").rglob("*.reading"):
            file.write_bytes(file.read_bytes().replace(b"\t3\t", b"\t4\t"))
        self.assertEqual(self.plan(), "app-1 lib-3")
        m2.file("lib", "3", ".jar.sha1").write_text("0" * 40)
        self.plan(status=1)


class BadInputTest(MavenTest):
    def test_each_fault_names_its_file_and_spoils_only_what_depends_on_it(self):
        m2 = self.repository
        m2.write("fine 1\n pomless 1\n malformed 1\n tampered 1\n tampered-pom 1\n jarless 1")
        m2.file("malformed", "1", ".pom").write_text("<project>\n<name>\n</project>")
        seal(m2.file("malformed", "1", ".pom"))
        m2.file("tampered", "1", ".jar").write_bytes(m2.file("fine", "1", ".jar").read_bytes())
        m2.file("tampered-pom", "1", ".pom.sha1").write_text("0" * 40)
        m2.file("jarless", "1", ".jar").unlink()
        m2.file("pomless", "1", ".pom").unlink()
        m2.add_pom("hen", "1", parent("egg", "1"))
        m2.add_pom("egg", "1", parent("hen", "1"))
        m2.add_pom("bom", "1", managed("bom 1 import"))
        m2.add("chick", "1", parent("hen", "1"))
        m2.add("orphan", "1", parent("nobody", "1"))
        m2.add("importer", "1", managed("bom 1 import"))
        m2.add("circular", "1", "<properties><a>${b}</a><b>${a}</b></properties>" + dependencies("fine ${a}"))
        doubling = "".join(f"<p{n}>${{p{n + 1}}}${{p{n + 1}}}</p{n}>" for n in range(60))
        m2.add("explosive", "1", f"<properties>{doubling}<p60>x</p60></properties>" + dependencies("fine ${p0}"))
        m2.add("undefined", "1", dependencies("other ${x}"))
        m2.add("versionless", "1", dependencies("fine -"))
        m2.add("climber", "1", dependencies("other ../../1"))
        m2.add("restless", "1", relocation("restless2"))
        m2.add("restless2", "1", relocation("restless"))
        faults = {"malformed": ["malformed-1.pom:3", "malformed XML"], "tampered": ["tampered-1.jar", "checksum"],
                  "tampered-pom": ["tampered-pom-1.pom", "checksum"], "jarless": ["jarless-1.jar", "missing"],
                  "chick": ["egg-1.pom:4", "cycle"], "orphan": ["orphan-1.pom:3", "t:nobody"], "importer": ["bom-1.pom", "cycle"],
                  "circular": ["circular-1.pom:4", "a → b → a"], "explosive": ["explosive-1.pom", "FARSOLVE_MAX_EXPANSION"],
                  "undefined": ["undefined-1.pom:4", "${x}"], "versionless": ["versionless-1.pom:4", "no version"],
                  "climber": ["climber-1.pom:4", "not a version"], "restless": ["restless-1.pom", "cycle"]}
        faults["pomless"] = ["t:pomless 1 has no POM"]
        # Maven warns of these, and takes the jar alone.
        invalid = ("malformed", "chick", "importer", "circular", "versionless", "pomless")
        for name in faults:
            m2.write(f"user-of-{name} 1: fine 1; {name} 1\n shield-from-{name} 1: user-of-{name} 1 -{name}")
        for source in ("m2", self.serve(m2.folder)):
            self.sources = [source]
            for name, words in faults.items():
                with self.subTest(source=source, fault=name):
                    flags = ["--dry-run"] if name in invalid else []
                    text = self.farsolve("install", f"t:user-of-{name}", *flags, status=0 if name in invalid else 1).stdout
                    self.assertEqual("comes without its dependencies" in text, name in invalid)
                    self.assertEqual([word for word in words if word not in text], [], text)
                    self.farsolve("install", f"t:shield-from-{name}", "--dry-run")
        self.assertIn("orphan-1.pom:3", self.json("show", "t:orphan")["packages"][0]["defect"])
        self.assertFalse(self.root.exists())

    def test_checksum_files_of_every_kind_and_shape(self):
        self.repository.write("lib 1")
        jar = self.repository.file("lib", "1", ".jar")
        jar.with_suffix(".jar.sha1").unlink()
        for kind in ("md5", "sha512", "sha256", "sha1"):
            seal(jar, kind)
            file = jar.with_suffix(f".jar.{kind}")
            digest = file.read_text()
            for text, status in ((digest[::-1], 1), (f"\ufeff{digest.upper()}  lib-1.jar\r\n", 0), (f"SUM(lib-1.jar)= {digest}\n", 0)):
                file.write_text(text, encoding="utf-8")
                self.farsolve("install", "t:lib", "--dry-run", status=status)

    def test_html_entities_in_a_pom_are_passed_over(self):
        self.repository.add("lib", "1", "<description>Sm&oslash;rrebr&oslash;d</description>")
        self.farsolve("install", "t:lib")


if __name__ == "__main__":
    unittest.main()
