"""Project files, their lock files, and the questions that take a project: outdated, tree and sbom."""

import hashlib
import json
import random
import shutil
import subprocess
import unittest

from support import FARSOLVE, PROJECT, FarsolveTest, labels, write_zip
from test_variants import WAYS


class ProjectTest(FarsolveTest):
    def artifact(self, label: str, *needs: str, more: str = "") -> None:
        """`label` and each need are `ARTIFACT@VERSION` of the group `t`."""
        name, version = label.split("@")
        self.write(f"m2/t/{name}/{version}/{name}-{version}.pom", self.pom(label, *needs, more=more))
        write_zip(self.folder / f"m2/t/{name}/{version}/{name}-{version}.jar", {"name": label})
        self.sources = ["maven:m2"]

    def pom(self, label: str, *needs: str, more: str = "") -> str:
        def coordinates(text: str) -> str:
            return "<groupId>t</groupId><artifactId>{}</artifactId><version>{}</version>".format(*text.split("@"))
        dependencies = "".join(f"<dependency>{coordinates(need)}</dependency>\n" for need in needs)
        return f"<project><modelVersion>4.0.0</modelVersion>{coordinates(label)}{more}\n<dependencies>\n{dependencies}</dependencies></project>"

    def project(self, *specs: str, more: str = "") -> None:
        self.write("farsolve.toml", f"install = {json.dumps(specs)}\n{more}")

    def serve_the_tutorial(self) -> None:
        """A project whose `report` links with `money` 1.2, but not with 2.0."""
        self.tool("javac")
        subprocess.run([PROJECT / "examples/upgrade/publish.sh"], cwd=self.folder, check=True)
        shutil.copy(PROJECT / "examples/upgrade/pom.xml", self.folder)
        self.write("repository/com/example/money/maven-metadata.xml", "<metadata><versioning><versions>" +
                   "".join(f"<version>{each}</version>" for each in ("1.0", "1.1", "1.2", "2.0")) + "</versions></versioning></metadata>")
        self.sources = ["maven:" + self.serve(self.folder / "repository")]

    def lock(self) -> bytes:
        return (self.folder / "farsolve.lock").read_bytes()

    def upgrades(self, *args: str) -> list[tuple[str, ...]]:
        return [tuple(each[key] for key in ("name", "version", "possible", "latest", "reason")) for each in self.json("outdated", *args)["packages"]]

    def tree(self, *args: str) -> list[str]:
        return ["  " * line["depth"] + line["text"] for line in self.json("tree", *args)["tree"]]


class Sync(ProjectTest):
    def test_a_colleague_gets_the_same_root_anywhere(self):
        self.publish("App 1.0: needs log.Api; ships a.txt one\nLog 1.0: provides log.Api", "team/packages")
        self.sources = []
        self.write("team/farsolve.toml", 'sources = ["packages"]\ninstall = ["App"]')
        self.farsolve("sync", "team/farsolve.toml")
        files, lock = self.root_files(), (self.folder / "team/farsolve.lock").read_text()
        self.assertNotIn(str(self.folder), lock)
        self.publish("App 2.0: needs log.Api\nAaa 9.0: provides log.Api\nLog 1.1: provides log.Api", "team/packages")
        self.sources = []
        (self.folder / "team").rename(self.folder / "elsewhere")
        for command in (("sync", "elsewhere/farsolve.toml", "--locked"), ("sync", "elsewhere/farsolve.toml"), ("restore", "elsewhere/farsolve.lock")):
            shutil.rmtree(self.root)
            self.farsolve(*command)
            self.assertEqual(self.root_files(), files)
            self.assertEqual((self.folder / "elsewhere/farsolve.lock").read_text(), lock)

    def test_an_edit_moves_only_what_it_must_and_is_one_transaction(self):
        self.publish("A 1.0\nB 1.0\nC 1.0\nOld 1.0")
        self.project("A", "B@^1.0", "Old")
        self.farsolve("sync")
        self.publish("A 2.0\nB 2.0: requires C\nC 1.1")
        self.project("A", "B@^2.0")
        lock = self.lock()
        self.assertIn("drop Old 1.0", self.farsolve("sync", "--locked", status=1).stdout)
        self.assertEqual(len(self.json("sync", "--dry-run")["steps"]), 3)
        self.assertEqual(self.lock(), lock)
        self.farsolve("sync")
        self.assertEqual(self.installed(), ["A-1.0", "B-2.0", "C-1.1"])
        self.assertEqual(self.json("sync", "--locked")["steps"], [])
        self.farsolve("verify")
        self.farsolve("rollback")
        self.assertEqual(self.installed(), ["A-1.0", "B-1.0", "Old-1.0"])

    def test_a_second_sync_changes_nothing_whatever_is_published(self):
        for seed in range(12):
            dice = random.Random(seed)
            for name in ("root", "repo"):
                shutil.rmtree(self.folder / name, ignore_errors=True)
            (self.folder / "farsolve.lock").unlink(missing_ok=True)
            for version in (1, 2, 3):
                self.publish("\n".join(f"P{at} {version}.0: provides I{dice.randrange(3)}; provides J{at}; needs I{dice.randrange(3)}; "
                                       f"requires P{(at + dice.randrange(1, 6)) % 6} [1,{dice.randint(2, 4)})" for at in range(6)))
                self.project(*(f"P{at}" for at in dice.sample(range(6), 2)))
                if self.farsolve("sync", status=None).returncode == 0:
                    with self.subTest(seed=seed, version=version):
                        self.assertEqual(self.json("sync", "--locked")["steps"], [])

    def test_other_bytes_fail_the_gate_and_a_hold_stands(self):
        self.publish("A 1.0: ships a.txt one\nB 1.0")
        self.project("A")
        self.assertIn("there is no farsolve.lock", self.farsolve("sync", "--locked", status=1).stdout)
        self.farsolve("sync")
        self.publish("A 1.0: ships a.txt two")
        self.assertIn("checksum of A 1.0", self.farsolve("sync", "--locked", status=1).stdout)
        self.assertIn("checksum of A 1.0", " ".join(self.json("sync")["warnings"]))
        self.assertEqual(self.root_files()["components/1.0/a.txt"], b"two")
        self.farsolve("hold", "A")
        self.project("B")
        self.assertIn("A 1.0 is held", self.farsolve("sync", status=1).stdout)

    def test_a_lock_file_that_is_up_to_date_stays_as_it_was_saved(self):
        self.artifact("a@1", "b@1")
        self.artifact("b@1")
        self.publish("App 1.0: needs log.Api\nLog 1.0: provides log.Api")
        self.sources = ["repo", "maven:m2"]
        self.project("App", "t:a")
        self.farsolve("sync")
        saved = b"# ours\r\n" + self.lock().replace(b"\n", b"\r\n")
        self.write("farsolve.lock", saved)
        shutil.rmtree(self.root)
        self.farsolve("sync")
        self.assertEqual(self.lock(), saved)
        self.project("App")
        self.farsolve("sync")
        self.assertNotIn(b"t:a", self.lock())

    def test_a_remote_source_is_fetched_after_the_review(self):
        self.publish("App 1.0: requires Lib\nLib 1.0")
        self.farsolve("index", "repo")
        self.sources = []
        self.project("App", more=f'sources = ["{self.serve(self.folder / "repo")}"]')
        self.farsolve("sync", "--dry-run")
        self.assertEqual([path for path in self.requested() if path.endswith(".far")], [])
        self.farsolve("sync")
        self.assertEqual(self.installed(), ["App-1.0", "Lib-1.0"])
        shutil.rmtree(self.folder / "cache")
        self.assertEqual(self.json("sync", "--locked"), {"ok": True, "steps": [], "warnings": []})
        self.publish("More 1.0")
        self.farsolve("index", "repo")
        self.sources = []
        self.write("farsolve.toml", (self.folder / "farsolve.toml").read_text().replace('"App"', '"App", "More"'))
        self.assertEqual(self.json("sync", "--dry-run")["download"]["packages"], 1)
        self.farsolve("sync")
        self.assertEqual(sorted(path.rpartition("/")[2] for path in self.requested() if path.endswith(".far")), ["App-1.0.far", "Lib-1.0.far", "More-1.0.far"])
        self.farsolve("verify")

    def test_a_remote_jar_that_the_root_has_is_not_fetched_again(self):
        for label in ("a@1", "b@1", "b@2"):
            self.artifact(label)
        self.sources = ["maven:" + self.serve(self.folder / "m2")]
        self.write("pom.xml", self.pom("p@1", "a@1", "b@1"))
        self.farsolve("sync")
        shutil.rmtree(self.folder / "cache")
        self.assertEqual(self.json("sync", "--locked"), {"ok": True, "steps": [], "warnings": []})
        self.write("pom.xml", self.pom("p@1", "a@1", "b@2"))
        self.assertEqual(self.json("sync", "--dry-run")["download"]["packages"], 1)
        self.farsolve("sync")
        self.assertEqual(sorted(path.rpartition("/")[2] for path in self.requested() if path.endswith(".jar")), ["a-1.jar", "b-1.jar", "b-2.jar"])
        self.farsolve("sync", "--place", "repository")
        self.farsolve("verify")

    def test_a_colleagues_lock_with_other_bytes_brings_those(self):
        self.artifact("a@1")
        self.sources = ["maven:" + self.serve(self.folder / "m2")]
        self.write("pom.xml", self.pom("p@1", "a@1"))
        self.farsolve("sync")
        jar = self.folder / "m2/t/a/1/a-1.jar"
        before = hashlib.sha256(jar.read_bytes()).hexdigest()
        write_zip(jar, {"name": "rebuilt"})
        self.write("farsolve.lock", self.lock().replace(before.encode(), hashlib.sha256(jar.read_bytes()).hexdigest().encode()))
        shutil.rmtree(self.folder / "cache")
        self.farsolve("sync", "--locked")
        self.assertEqual(self.root_files()["lib/t.a-1.jar"], jar.read_bytes())

    def test_a_folder_stands_for_its_project(self):
        self.publish("A 1.0")
        self.write("app/farsolve.toml", 'install = ["A"]')
        self.farsolve("sync", "app")
        self.publish("A 2.0")
        self.assertEqual(self.upgrades("app"), [("A", "1.0", "2.0", "2.0", "")])
        self.assertEqual(self.json("sbom", "app")["sbom"]["components"][0]["version"], "1.0")
        self.assertIn("no farsolve.toml, pom.xml or .bndrun in repo", self.farsolve("sync", "repo", status=2).stderr)

    def test_a_pom_keeps_its_ranges_locked_and_loses_what_it_drops(self):
        for label in ("a@1", "b@1", "c@1"):
            self.artifact(label)
        self.write("pom.xml", self.pom("p@1", "b@[1,3)", "a@1", "c@1"))
        self.farsolve("sync")
        self.artifact("b@2")
        self.write("pom.xml", self.pom("p@1", "b@[1,3)", "a@1"))
        self.farsolve("sync")
        self.assertEqual([path.rpartition("/")[2] for path in self.json("classpath")["classpath"]], ["t.b-1.jar", "t.a-1.jar"])
        self.assertEqual(self.json("sync", "--locked")["steps"], [])
        self.farsolve("sync", "--upgrade")
        self.assertEqual(self.installed(), ["t:a-1", "t:b-2"])
        self.farsolve("verify")

    def test_a_maven_name_and_a_bndrun_are_locked_too(self):
        self.artifact("a@1")
        self.project("t:a")
        self.farsolve("sync")
        self.artifact("a@2")
        self.assertEqual(self.json("sync", "--locked")["steps"], [])
        self.publish_bundle("frame", "Export-Package: org.osgi.framework")
        self.publish_bundle("app", "Import-Package: org.osgi.framework")
        self.write("osgi/app.bndrun", "-runfw: frame\n-runrequires: bnd.identity;id=app")
        self.farsolve("sync", "osgi/app.bndrun")
        self.publish_bundle("app", version="2")
        self.farsolve("sync", "osgi/app.bndrun", "--locked")
        self.assertEqual(self.installed(), ["app-1.0.0"])
        self.farsolve("verify")


class ProjectFile(ProjectTest):
    def test_a_flag_outranks_the_file_and_the_file_the_root(self):
        self.publish("Db 1.0 2.0")
        self.farsolve("defaults", "--strategy", "minimal")
        self.project("Db", more='[policy]\nstrategy = "oldest"')
        self.assertEqual(labels(self.json("install", "farsolve.toml", "--dry-run")["steps"]), ["Db-1.0"])
        self.assertEqual(labels(self.json("install", "farsolve.toml", "--dry-run", "--strategy", "newest")["steps"]), ["Db-2.0"])

    def test_it_reads_the_same_however_it_is_saved(self):
        self.publish("App 1.0 1.1\nLog 1.0: provides log.Api", "packages")
        self.sources = []
        for way, save in WAYS.items():
            with self.subTest(way=way):
                self.write("farsolve.toml", save((PROJECT / "tests/samples/farsolve.toml").read_text(encoding="utf-8")))
                self.assertEqual(sorted(labels(self.json("sync", "--dry-run")["steps"])), ["App-1.0", "Log-1.0"])

    def test_bad_input_names_the_line_and_the_cause(self):
        for text, cause in (("source = []", "did you mean sources"), ('sources = "a"', "list of strings"), ("sources = [", "array"),
                            ("policy.stratgy = 'oldest'", "did you mean strategy"), ("policy.strategy = 'best'", "not one of"),
                            ("sources =\xa4[]", "value"), ("'caf\xe9%41' = 1", "caf\xe9%41"), ("[", "table"),
                            ("policy.best = 'yes'", "true or false"), ("sources = ['http://u:p@127.0.0.1/']", "password")):
            with self.subTest(text=text):
                self.project("A", more=text)
                said = self.farsolve("sync", status=2).stderr
                self.assertIn(cause, said)
                self.assertRegex(said, "farsolve.toml:2|127.0.0.1")
        (self.folder / "farsolve.toml").unlink()
        self.assertIn("no farsolve.toml", self.farsolve("sync", status=2).stderr)


class Outdated(ProjectTest):
    def test_the_root_and_a_project_have_the_same_answer(self):
        self.publish("App 1.0: requires Db [1,2); requires Lib\nDb 1.0\nLib 1.0")
        self.project("App")
        self.farsolve("sync")
        self.publish("Db 1.5 2.0 3.0-rc1\nLib 1.1\nApp 2.0: requires Gone")
        for args in ((), ("farsolve.toml",)):
            found = self.upgrades(*args)
            self.assertEqual([each[:4] for each in found], [("App", "1.0", "1.0", "2.0"), ("Db", "1.0", "1.5", "2.0"), ("Lib", "1.0", "1.1", "1.1")])
            self.assertIn("Gone", found[0][4])
            self.assertIn("App 1.0 requires Db [1,2)", found[1][4])
            self.assertEqual(found[2][4], "")

    def test_a_range_in_the_project_file_holds_a_package_back(self):
        self.publish("Db 1.0")
        self.project("Db@[1,2)")
        self.farsolve("sync")
        self.publish("Db 1.5 2.0")
        (found,) = self.upgrades("farsolve.toml")
        self.assertEqual(found[:4], ("Db", "1.0", "1.5", "2.0"))
        self.assertIn("farsolve.toml", found[4])

    def test_without_a_source_it_does_not_say_that_all_is_well(self):
        self.publish("Db 1.0")
        self.farsolve("install", "Db")
        self.sources = []
        self.assertIn("no source is named", self.farsolve("outdated", status=2).stderr)

    def test_remote_jars_are_downloaded_to_judge_linkage_and_only_for_that(self):
        self.serve_the_tutorial()
        self.assertEqual(self.upgrades("pom.xml"), [("com.example:money", "1.1", "2.0", "2.0", "")])
        self.assertEqual([path for path in self.requested() if path.endswith(".jar")], [])
        for is_installed, args in ((False, ["pom.xml"]), (True, ["pom.xml"]), (True, [])):
            with self.subTest(is_installed=is_installed, args=args):
                if is_installed:
                    self.farsolve("sync")
                (found,) = self.upgrades(*args, "--check-api", "enforce")
                self.assertEqual(found[:4], ("com.example:money", "1.1", "1.2", "2.0"))
                self.assertIn("NoSuchMethodError", found[4])

    def test_the_trials_of_several_packages_share_their_downloads(self):
        self.publish("A 1.0\nB 1.0")
        self.farsolve("install", "A", "B")
        self.publish("A 2.0: requires New\nB 2.0: requires New\nNew 1.0")
        self.farsolve("index", "repo")
        self.sources = [self.serve(self.folder / "repo")]
        self.assertEqual([each[:3] for each in self.upgrades("--check-api", "enforce")], [("A", "1.0", "2.0"), ("B", "1.0", "2.0")])
        self.assertEqual(len([path for path in self.requested() if path.endswith(".far")]), 3)

    def test_a_maven_version_counts_as_an_edit(self):
        self.artifact("a@1", "b@[1,3)")
        self.artifact("a@2", "gone@1")
        for version in "123":
            self.artifact(f"b@{version}")
        self.write("pom.xml", self.pom("p@1", "a@1", "b@1"))
        found = self.upgrades("pom.xml")
        self.assertEqual([each[:4] for each in found], [("t:a", "1", "1", "2"), ("t:b", "1", "2", "3")])
        self.assertIn("t:gone", found[0][4])
        self.assertIn("[1,3)", found[1][4])
        self.farsolve("sync")
        self.assertEqual([each[:4] for each in self.upgrades()], [each[:4] for each in found])


class WorkingFolder(ProjectTest):
    def here(self, *args: str) -> subprocess.CompletedProcess[str]:
        """Names neither a root nor a source."""
        return subprocess.run([FARSOLVE, *args], cwd=self.folder, env=self.env, capture_output=True, encoding="utf-8", check=False)

    def test_its_project_answers_where_the_root_cannot(self):
        self.publish("App 1.0: requires Lib\nLib 1.0")
        self.assertIn("nothing is installed", self.here("outdated").stderr)
        self.project("App", more='sources = ["repo"]')
        for command in ("tree", "outdated", "sbom"):
            with self.subTest(command=command):
                answer = self.here(command)
                self.assertEqual((answer.returncode, answer.stdout), (0, self.here(command, "farsolve.toml").stdout))
                self.assertIn("taking the project farsolve.toml", answer.stderr)
        self.assertEqual(self.tree(), [])
        self.assertIn("farsolve sync installs what farsolve.toml needs", self.here("install").stderr)

        self.here("sync")
        self.publish("Lib 1.1\nMore 1.0")
        self.assertRegex(self.here("outdated").stdout, r"Lib +1.0 +1.1 +1.1")
        self.here("install", "More", "--repo", "repo")
        for command in ("tree", "sbom"):
            self.assertIn("More", self.here(command).stdout)


class Downloads(ProjectTest):
    def test_why_not_reads_remote_jars_if_it_is_to_judge_linkage(self):
        self.serve_the_tutorial()
        question = ("why-not", "pom.xml", "com.example:money@2.0")
        self.assertIn("Linkage was not checked", self.farsolve(*question).stdout)
        self.assertIn("Linkage was not checked", self.farsolve(*question, "--check-api", "enforce", "--offline").stdout)
        self.assertEqual([path for path in self.requested() if path.endswith(".jar")], [])
        self.assertIn("NoSuchMethodError", self.farsolve(*question, "--check-api", "warn").stdout)
        for flags in ((), ("--offline",)):
            said = self.farsolve(*question, "--check-api", "enforce", *flags, status=1).stdout
            self.assertEqual(said.count("NoSuchMethodError"), 1)
            self.assertIn("report 1.0 does not link with com.example:money 2.0, as said above", said)
        self.assertEqual(self.json("why-not", "pom.xml", "com.example:money@1.2", "--check-api", "enforce")["warnings"], [])
        self.assertFalse(self.root.exists())

    def test_why_not_reads_the_jars_of_an_imagined_source_too(self):
        self.serve_the_tutorial()
        self.publish("App 1.0: requires Lib\nLib 1.0")
        self.farsolve("index", "repo")
        maven, self.sources = self.sources[0], []
        self.farsolve("why-not", "App", "--with", self.serve(self.folder / "repo"), "--check-api", "enforce")
        self.farsolve("why-not", "com.example:report@1.0", "com.example:money@2.0", "--with", maven, "--check-api", "enforce", status=1)

    def test_only_a_dry_run_warns_of_the_checks_that_wait_for_a_download(self):
        self.serve_the_tutorial()
        for command in (("install", "pom.xml"), ("sync",), ("restore", "farsolve.lock")):
            for flags in ((), ("--json",)):
                with self.subTest(command=command, flags=flags):
                    shutil.rmtree(self.root, ignore_errors=True)
                    self.assertIn("not checked", self.farsolve(*command, *flags, "--dry-run").stdout)
                    self.assertNotIn("not checked", self.farsolve(*command, *flags).stdout)


class Refusals(ProjectTest):
    def test_an_edit_that_breaks_an_installed_artifact_is_not_blamed_on_the_root(self):
        self.artifact("a@1", "b@1")
        self.artifact("b@1")
        self.artifact("b@2", "gone@1")
        self.write("pom.xml", self.pom("p@1", "a@1", "b@1"))
        self.farsolve("sync")
        self.write("edited/pom.xml", self.pom("p@1", "a@1", "b@2"))
        for specs in (("pom.xml", "t:b@2"), ("edited/pom.xml",), ("--override", "t:b@2")):
            with self.subTest(specs=specs):
                problem = self.json("install", "--dry-run", *specs, status=1)["problem"]
                self.assertRegex(problem["summary"], r"^Cannot install (pom.xml and t:b 2 together|edited/pom.xml|t:b 2): .*t:gone")
                self.assertNotIn("leave out pom.xml", [fix["text"] for fix in problem["fixes"]])

    def test_a_colon_in_the_name_of_a_project_does_not_spoil_the_cause(self):
        self.artifact("a@1", "gone@1")
        self.write("old: shop/pom.xml", self.pom("p@1", "a@1"))
        (broken,) = self.json("check", "old: shop/pom.xml", status=1)["broken"]
        self.assertRegex(broken["cause"], "^t:a 1 requires t:gone")


class Pictures(ProjectTest):
    def test_a_folded_box_keeps_the_artifact_of_a_classifier(self):
        needs = [f"part-{at}@1" for at in range(30)]
        for need in needs:
            self.artifact(need)
        write_zip(self.folder / "m2/t/part-7/1/part-7-1-linux.jar", {"name": "native"})
        self.artifact("app@1", *needs, "native@1")
        pom = self.folder / "m2/t/app/1/app-1.pom"
        pom.write_text(pom.read_text().replace("native</artifactId>", "part-7</artifactId><classifier>linux</classifier>"))
        self.farsolve("install", "t:app")
        self.assertIn("7:linux", self.farsolve("graph").stdout)


class Tree(ProjectTest):
    def test_branches_fold_invert_and_stop(self):
        self.publish("App 1.0: contains A; needs log.Api\nA 1.0: requires Log [1,2)\nLog 1.0 2.0: provides log.Api; requires Core\nCore 1.0\nLost 1.0")
        planned = self.tree("App")
        self.farsolve("install", "App", "Lost")
        self.farsolve("mark", "Lost", "--as", "dependency")
        self.assertEqual(self.tree(), [*planned, "Lost 1.0 (no asked-for package needs it)"])
        self.assertEqual(planned, ["App 1.0", "  contains A 1.0", "    requires Log 1.0 (2.0 lost: A 1.0 requires Log [1,2))", "      requires Core 1.0",
                                   "  needs interface log.Api, provided by Log 1.0 (see above)"])
        self.assertEqual(len(self.tree("App", "--depth", "1")), 3)
        self.assertEqual(self.tree("A", "--invert"), ["A 1.0", "  App 1.0 contains A"])
        self.farsolve("tree", "Gone", status=1)

    def test_a_maven_wish_says_what_it_lost_to(self):
        self.artifact("a@1", "log@2")
        self.artifact("log@1")
        self.artifact("log@2")
        self.write("pom.xml", self.pom("p@1", "a@1", "log@1"))
        self.assertEqual(self.tree("pom.xml"), ["pom.xml", "  requires t:a 1", "    requires t:log 1 (its 2 lost to the 1 of pom.xml)", "  requires t:log 1"])


class Sbom(ProjectTest):
    def test_it_has_urls_hashes_licences_and_the_graph(self):
        self.artifact("a@1+x", "b@1", more="<licenses><license><name>MIT</name></license></licenses>")
        self.artifact("b@1")
        self.write("pom.xml", self.pom("p@1", "a@1+x"))
        planned = json.loads(self.farsolve("sbom", "pom.xml").stdout)
        first = planned["components"][0]
        self.assertEqual((first["group"], first["name"], first["purl"]), ("t", "a", "pkg:maven/t/a@1%2Bx"))
        self.assertEqual(first["licenses"], [{"license": {"name": "MIT"}}])
        self.assertEqual(first["hashes"][0]["content"], hashlib.sha256((self.folder / "m2/t/a/1+x/a-1+x.jar").read_bytes()).hexdigest())
        a, b = (each["bom-ref"] for each in planned["components"])
        self.assertEqual({each["ref"]: each["dependsOn"] for each in planned["dependencies"]}, {"subject": [a], a: [b], b: []})
        self.farsolve("sync")
        installed = self.json("sbom")["sbom"]
        self.assertEqual(installed["dependencies"], planned["dependencies"])
        self.assertEqual([each["hashes"] for each in installed["components"]], [each["hashes"] for each in planned["components"]])


if __name__ == "__main__":
    unittest.main()
