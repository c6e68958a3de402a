"""A `pom.xml` as a spec: what it installs, edits in what-if lines, explanations, modules and the gates of `check`."""

import json
import random
import re
import shutil
import unittest

from maven_support import MavenTest, dependencies, empty_class, identity, managed, modules, parent, profile, relocation
from support import labels, write_zip


class ProjectTest(MavenTest):
    def setUp(self):
        super().setUp()
        self.repository.write("web 1: log 1; json 1\n web 2: log 2\n log 1 2 3\n json 1: io [1,2)\n io 1 5\n junit 1\n api 1\n driver 1")

    def explicit(self):
        return " ".join(each["name"].removeprefix("t:") for each in self.json("list")["packages"] if each["explicit"])

    def test_its_dependencies_are_installed_and_asked_for_but_it_is_not(self):
        self.write_project(dependencies("web 1; junit 1 test; api 1 provided; driver 1 runtime") + managed("io 5"))
        for spec in ("pom.xml", "./pom.xml", ".", str(self.folder)):
            self.assertEqual(len(self.json("install", spec, "--dry-run")["steps"]), 5)
        for scope, jars, asked in (("runtime", "web-1 log-1 json-1 io-5 driver-1", "driver web"), ("compile", "web-1 log-1 json-1 io-5 api-1", "api web"),
                                   ("test", "web-1 log-1 json-1 io-5 junit-1 api-1 driver-1", "api driver junit web")):
            shutil.rmtree(self.root, ignore_errors=True)
            self.farsolve("install", "pom.xml", "--scope", scope)
            self.assertEqual((self.class_path(), self.explicit()), (jars, asked))
            self.farsolve("verify")

    def test_an_edited_project_moves_the_root_along(self):
        self.write_project(dependencies("web 1 -json; log 3"))
        self.farsolve("install", "pom.xml")
        history = self.json("history")
        self.farsolve("install", "pom.xml")
        self.assertEqual(self.json("history"), history)
        self.write_project(dependencies("log 2; web 1"))
        self.farsolve("install", "pom.xml")
        self.assertEqual(self.class_path(), "log-2 web-1 json-1 io-1")
        self.repository.write("io 1.5")
        self.write_project(dependencies("web 1; log 2"))
        self.farsolve("install", "pom.xml")
        self.assertEqual(self.class_path(), "web-1 json-1 io-1.5 log-2")
        self.farsolve("verify")

    def test_what_it_leaves_out_stays_out_of_a_restored_root_and_other_packages_get_theirs(self):
        self.write_project(dependencies("web 1") + managed("json 1 test"))
        self.farsolve("install", "pom.xml")
        self.farsolve("lock", "team.lock")
        shutil.rmtree(self.root)
        self.farsolve("restore", "team.lock")
        self.assertEqual(self.class_path(), "web-1 log-1")
        self.repository.write("tool 1: web 1")
        self.publish("App 1.0: requires t:tool")
        shutil.rmtree(self.root)
        self.farsolve("install", "pom.xml", "App")
        self.assertEqual(self.have(), "App-1.0 io-1 json-1 log-1 tool-1 web-1")
        self.farsolve("verify")

    def test_what_has_won_below_a_test_dependency_is_no_orphan(self):
        self.repository.write("tester 1: json 1\n strict 1: json 1 -io")
        self.write_project(dependencies("tester 1 test; strict 1"))
        self.farsolve("install", "pom.xml")
        self.farsolve("autoremove")
        self.assertEqual(self.class_path(), "json-1 io-1 strict-1")

    def test_a_line_of_whatif_bumps_adds_or_prunes(self):
        self.write_project(dependencies("web 1 -io; junit 1 test"))
        edits = {"": "json-1 log-1 web-1", "t:web@2": "log-2 web-2", "t:web": "log-2 web-2", "t:log@3": "json-1 log-3 web-1",
                 "t:api": "api-1 json-1 log-1 web-1", "t:junit@1": "json-1 junit-1 log-1 web-1", "--prune t:json": "log-1 web-1",
                 "--prune t:web": "", "t:web@7": None}
        lines = self.farsolve("--json", "whatif", stdin="".join(f"install pom.xml {edit}\n" for edit in edits)).stdout.splitlines()
        answers = [" ".join(sorted(labels(each["steps"]))).replace("t:", "") if each["ok"] else None for each in map(json.loads, lines)]
        self.assertEqual(dict(zip(edits, answers)), edits)

    def test_a_range_outranks_a_bump_but_not_an_override(self):
        self.write_project(dependencies("web 1"))
        self.assertIn("[1,2)", self.farsolve("install", "pom.xml", "t:io@5", status=1).stdout)
        self.farsolve("install", "pom.xml", "--override", "t:io@5")
        self.assertIn("io-5", self.class_path())

    def test_explanations_cite_its_own_lines(self):
        cases = {dependencies("web 1; gone 1"): ["Cannot install pom.xml", "t:gone 1", "pom.xml:5"],
                 dependencies("web 1") + managed("log 9"): ["t:web 1", "t:log 9", "pom.xml:4", "pom.xml:7"],
                 dependencies("web 1; io [5]"): ["t:io [1,2)", "t:io [5]", "pom.xml:5", "json-1.pom:4"],
                 dependencies("web ${nowhere}"): ["${nowhere}", "pom.xml:4"]}
        for body, words in cases.items():
            self.write_project(body)
            text = self.farsolve("why-not", "pom.xml", status=1).stdout
            self.assertEqual([word for word in words if word not in text], [], text)
        self.repository.write("broken 1: gone 1")
        self.write_project(dependencies("web 1"))
        self.assertEqual(len(self.json("why-not", "pom.xml", "t:broken", status=1)["problem"]["reasons"]), 1)

    def test_a_bad_project_is_an_error_with_its_line(self):
        for body, words in ((dependencies("web -"), "pom.xml:4: no version"), (parent("nobody", "1"), "pom.xml:3: its parent"),
                            ("<name>", "pom.xml:3: malformed XML"), (modules("absent"), 'pom.xml:3: the module "absent"')):
            self.write_project(body)
            self.assertIn(words, self.farsolve("install", "pom.xml", status=2).stderr)
        self.assertIn("no such file", self.farsolve("install", "other/pom.xml", status=2).stderr)
        self.write_project("")
        self.assertIn("typo: no such source", self.farsolve("install", "pom.xml", "--repo", "typo", status=2).stderr)
        for command in ("remove", "upgrade", "show"):
            self.assertIn("it is a project", self.farsolve(command, "pom.xml", status=2).stderr)

    def test_the_picture_has_the_project(self):
        self.write_project(dependencies("web 2"))
        graph = self.json("graph", "pom.xml")
        self.assertEqual(graph["picture"].count("->"), 2)
        self.assertIn("pom.xml", graph["picture"])

    def test_profiles_defines_and_maven_config(self):
        self.write_project("<properties><v>1</v></properties>" + dependencies("log ${v}") + f"<profiles>{profile('db', '', dependencies('driver 1'))}</profiles>")

        def plan(*flags):
            return " ".join(sorted(labels(self.json("install", "pom.xml", "--dry-run", *flags)["steps"])))

        self.assertEqual(plan("--define", "v=2", "--profile", "db"), "t:driver-1 t:log-2")
        self.assertIn('no profile "bd"', self.farsolve("install", "pom.xml", "--dry-run", "--profile", "bd").stderr)
        self.write(".mvn/maven.config", "\ufeff-T 2 -Dv=3\r\n# -Dv=9\r\n-P db\r\n")
        self.assertEqual(plan(), "t:driver-1 t:log-3")
        self.assertEqual(plan("--define", "v=2", "--profile", "!db"), "t:log-2")

    def test_a_system_dependency_is_taken_from_its_path(self):
        jar = write_zip(self.folder / "libs/own.jar", {"own": ""})
        self.write_project(f"<dependencies><dependency>{identity('own', '1')}<scope>system</scope>"
                           "<systemPath>${project.basedir}/libs/own.jar</systemPath></dependency></dependencies>")
        self.assertEqual(self.json("install", "pom.xml")["steps"], [])
        self.farsolve("install", "pom.xml", "--scope", "compile")
        self.assertEqual(self.root_files(), {"lib/t.own-1.jar": jar.read_bytes()})

    def test_jars_that_collide_go_in_the_order_of_maven_with_a_warning(self):
        for name, superclass in (("zulu", "java/lang/Object"), ("alpha", "java/lang/Thread")):
            self.repository.add(name, "1", jar={"p/A.class": empty_class("p/A", superclass)})
        self.farsolve("install", "t:zulu", "t:alpha", status=1)
        self.repository.write("both 1: zulu 1; alpha 1")
        self.write_project(dependencies("zulu 1; alpha 1"))
        for spec in ("t:both", "pom.xml"):
            shutil.rmtree(self.root, ignore_errors=True)
            self.assertIn("t:zulu 1 goes in front", self.farsolve("install", spec).stdout)
            self.assertIn("zulu-1 alpha-1", self.class_path())

    def test_a_version_that_a_pom_did_not_write_is_told_beside_the_one_that_it_did(self):
        self.write_project(dependencies("web 1") + managed("log 9"))
        lines = self.farsolve("why-not", "pom.xml", status=1).stdout.splitlines()
        self.assertIn("t:web 1 requires t:log 9 (in place of the 1 that it declares), but there is only", lines[0])
        self.assertIn("└─ requires t:log 9 (in place of the 1 that it declares)  ", lines[4])
        self.write_project(dependencies("web 1") + managed("log 2"))
        self.farsolve("install", "pom.xml")
        for text in (self.farsolve("why", "t:log").stdout, self.farsolve("remove", "t:log", "--cascade", "none", status=1).stdout):
            self.assertIn("└─ requires t:log 2 (in place of the 1 that it declares)  ", text)
        self.assertNotIn("in place of", self.farsolve("why", "t:io").stdout)

    def test_each_fact_about_a_pom_has_the_version_that_it_declares(self):
        dice = random.Random(1)
        declared = {(f"n{at}", version): {f"n{later}": dice.choice("123") for later in range(at + 1, 7) if dice.random() < 0.5}
                    for at in range(7) for version in "123"}
        for (name, version), needs in declared.items():
            self.repository.add(name, version, dependencies(";".join(f"{need} {wish}" for need, wish in needs.items())))
        notes = []
        for _ in range(20):
            self.write_project(dependencies(f"n0 {dice.choice('123')}; n1 {dice.choice('123')}") + managed(f"n{dice.randrange(2, 7)} 2"))
            answer = self.json("why-not", "pom.xml", "--exclude", f"t:n{dice.randrange(4, 7)}", status=None)
            for fact in [] if answer["ok"] else answer["problem"]["facts"]:
                if said := re.fullmatch(r"t:(n\d) (\d) requires t:(n\d) (\d)(?: \(in place of the (\d) that it declares\))?", fact["text"]):
                    name, version, need, taken, wish = said.groups()
                    self.assertEqual(wish or taken, declared[name, version][need], fact)
                    self.assertNotEqual(wish, taken)
                    notes.append(wish is not None)
        self.assertEqual(set(notes), {False, True})


class ModulesTest(MavenTest):
    def setUp(self):
        super().setUp()
        self.repository.write("log 1 2\n io 1\n junit 1")
        self.write_project(modules("core", "app") + "<properties><revision>3</revision></properties>" + managed("log 1"), name="top", version="${revision}")
        for name, needs in (("core", "log -; junit 1 test"), ("app", "core ${project.version}; io 1")):
            self.write(f"{name}/pom.xml", f"<project>\n<modelVersion>4.0.0</modelVersion>{parent('top', '${revision}')}"
                                          f"<artifactId>{name}</artifactId>\n{dependencies(needs)}</project>")

    def test_a_sibling_comes_with_the_jar_that_was_built_last(self):
        self.assertRegex(self.farsolve("install", "app/pom.xml").stdout, r"t:core 3 is a module of this build.*core/target/core-3\.jar")
        self.assertEqual(self.class_path(), "log-1 io-1")
        for text in ("first", "second"):
            jar = write_zip(self.folder / "core/target/core-3.jar", {"core": text})
            self.assertEqual(labels(self.json("install", "./app")["steps"]), ["t:core-3"])
            self.assertEqual(self.root_files()["lib/t.core-3.jar"], jar.read_bytes())
        self.assertEqual(self.class_path(), "core-3 log-1 io-1")
        self.farsolve("verify")

    def test_a_sibling_that_is_not_built_may_have_its_jar_in_a_repository(self):
        self.repository.write("core 3: stale 1")
        self.assertIn("its jar is the one in m2", self.farsolve("install", "app/pom.xml").stdout)
        self.assertEqual(self.class_path(), "core-3 log-1 io-1")

    def test_the_top_stands_for_all_modules(self):
        self.write("app/pom.xml", (self.folder / "app/pom.xml").read_text().replace("</dependencies>", dependencies("log 2").removeprefix("<dependencies>")))
        self.farsolve("install", "pom.xml", "--scope", "test")
        self.assertEqual(self.have(), "io-1 junit-1 log-2")
        self.farsolve("verify")
        self.assertEqual(self.json("check", "pom.xml", status=1)["checked"], 3)

    def test_a_fault_elsewhere_in_the_build_is_a_warning(self):
        self.write("app/pom.xml", "<project>")
        self.assertIn("app/pom.xml:1", self.farsolve("install", "core/pom.xml").stderr)
        self.write_project("", "elsewhere/pom.xml")
        self.assertIn("one project", self.farsolve("install", "core/pom.xml", "elsewhere/pom.xml", status=2).stderr)


class GateTest(MavenTest):
    def setUp(self):
        super().setUp()
        self.repository.write("a 1: log 1\n b 1: c 1\n c 1: log 2\n ranged 1: log [1,3)\n log 1 2")
        self.repository.add("old", "5", relocation("log", "1"))

    def findings(self, body, *flags):
        self.write_project(body)
        answer = self.json("check", "pom.xml", *flags, status=None)
        self.assertEqual(answer["ok"], not answer["divergences"])
        return [(each["name"], each["version"], each["wishes"], each["converges"], each["lower"]) for each in answer["divergences"]]

    def test_each_gate(self):
        self.assertEqual(self.findings(dependencies("a 1; ranged 1; old 5")), [])
        self.assertEqual(self.findings(dependencies("a 1; b 1")), [("t:log", "1", ["2"], False, True)])
        self.assertEqual(self.findings(dependencies("a 1; log 2")), [("t:log", "2", ["1"], False, False)])
        self.assertEqual(self.findings(dependencies("a 1; log 2"), "--gate", "upper-bounds"), [])
        self.assertEqual(self.findings(dependencies("a 1; b 1") + managed("log 2")), [])
        self.assertEqual(self.findings(dependencies("a 1; b 1") + managed("log 1")), [("t:log", "1", ["2"], True, True)])
        self.assertEqual(self.findings(dependencies("a 1; b 1") + managed("log 1"), "--gate", "convergence"), [])
        self.assertEqual(self.findings(dependencies("a 1; b 1 test")), [])
        self.assertEqual(len(self.findings(dependencies("a 1; b 1 test"), "--scope", "test")), 1)

    def test_the_report_has_both_chains(self):
        self.write_project(dependencies("a 1; b 1"))
        self.assertEqual(self.farsolve("check", "pom.xml", status=1).stdout, """\
t:log ends up at 1, lower than the 2 that t:c 1 asks for.
  pom.xml
  ├─ requires t:a 1                     pom.xml:4
  │  └─ asks for t:log 1, which wins    a-1.pom:4
  └─ requires t:b 1                     pom.xml:5
     └─ requires t:c 1                  b-1.pom:4
        └─ asks for t:log 2             c-1.pom:4

Checked 1 module: 0 broken, 1 not converging, 1 lower than asked for.
""")

    def test_a_module_that_does_not_resolve_is_broken_and_wrong_usage_is_refused(self):
        self.write_project(dependencies("gone 1"))
        self.assertEqual(labels(self.json("check", "pom.xml", status=1)["broken"]), ["pom.xml"])
        for words in (["t:a"], ["pom.xml", "--shard", "1/2"], ["--gate", "convergence"], ["pom.xml", "--gate", "other"]):
            self.farsolve("check", *words, status=2)


if __name__ == "__main__":
    unittest.main()
