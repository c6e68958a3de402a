"""Stamped jars as packages: they provide their Java packages, and need those that they import."""

import shutil
import subprocess
import unittest

from java_support import Workshop, main
from support import PROJECT, FarsolveTest, labels, write_zip

ENFORCE = ("--check-api", "enforce")


class SignaturesTest(FarsolveTest):
    classes: dict[str, dict[str, bytes]] = {}

    def setUp(self) -> None:
        super().setUp()
        self.tool("javac")
        if not self.classes:
            shop = Workshop(self.folder / "java")
            shop.compile("base", {"base": "public class B { public static void m() { System.out.print(\"linked\"); } }"})
            shop.compile("lib-with", {"lib": "public class A extends base.B {}"}, ["base"])
            shop.compile("lib-without", {"lib": "public class A {}"})
            shop.compile("log-with", {"log": "public class L { public static void m() {} }"})
            shop.compile("log-without", {"log": "public class L {}"})
            shop.compile("app", {"app": main("A.m(); log.L.m(); new java.sql.Date(0);", "public static void main(String[] a) throws Exception { run(); }")},
                         ["lib-with", "base", "log-with"])
            shop.finish()
            self.classes.update({name: shop.entries(name) for name in shop.built})
        self.sources = ["repo"]
        for label, classes in (("app-1", "app"), ("base-1", "base"), ("lib-1", "lib-with"), ("lib-2", "lib-with"), ("lib-3", "lib-without"),
                               ("log-1", "log-with"), ("log-2", "log-without")):
            self.stamped(label, classes)

    def stamped(self, label: str, classes: str, **more: str) -> None:
        self.farsolve("api", "stamp", write_zip(self.folder / f"repo/{label}.jar", {**more, **self.classes[classes]}))

    def withdraw(self, *names: str) -> None:
        for name in names:
            (self.folder / f"repo/{name}.jar").unlink()

    def launch(self) -> str:
        done = subprocess.run(["java", "-cp", self.farsolve("classpath").stdout.strip(), "app.Main"], capture_output=True, text=True, check=False)
        return done.stdout + done.stderr

    def test_the_newest_provider_that_satisfies_is_taken(self) -> None:
        self.assertEqual(self.json("install", "app")["warnings"], [])
        self.assertEqual(self.installed(), ["app-1", "base-1", "lib-2", "log-1"])
        self.assertEqual(self.launch(), "linked")
        self.assertIn("app.Main needs lib.A.m()", self.json("upgrade")["warnings"][0])
        self.assertEqual(self.installed(), ["app-1", "base-1", "lib-2", "log-1"])
        self.assertEqual(self.json("check")["broken"], [])

    def test_the_root_knows_the_imports_without_the_source(self) -> None:
        self.farsolve("install", "app")
        self.farsolve("lock", "team.lock")
        self.sources = []
        self.farsolve("verify")
        self.assertEqual(self.json("autoremove")["steps"], [])
        self.farsolve("remove", "base", "--cascade", "none", status=1)
        self.assertEqual(labels(self.json("remove", "base")["steps"]), ["app-1", "lib-2", "base-1"])
        shutil.rmtree(self.root)
        self.farsolve("restore", "team.lock", "--repo", "repo")
        self.assertEqual(labels(self.json("rdeps", "lib")["packages"]), ["app-1"])

    def test_without_a_provider_it_warns_and_enforce_refuses(self) -> None:
        self.withdraw("lib-1", "lib-2", "lib-3")
        self.assertIn("nothing in the plan has the Java package lib", self.json("install", "app", *ENFORCE, status=1)["problem"]["summary"])
        self.assertIn("nothing in the plan has the Java package lib", self.json("install", "app")["warnings"][0])
        self.assertEqual(self.installed(), ["app-1", "log-1"])
        self.assertIn("app.Main needs lib.A", self.farsolve("verify", status=1).stdout)
        self.stamped("lib-1", "lib-with")
        self.assertEqual(labels(self.json("install", "log", "--dry-run")["steps"]), [])
        self.farsolve("install", "app")
        self.assertEqual(self.launch(), "linked")
        self.farsolve("verify")

    def test_a_provider_that_falls_short_spoils_no_other_choice(self) -> None:
        self.withdraw("lib-1", "lib-2")
        self.assertIn("app.Main needs lib.A.m()", self.json("install", "app", *ENFORCE, status=1)["problem"]["summary"])
        warning, = self.json("install", "app")["warnings"]
        self.assertIn("app 1 does not link with lib 3", warning)
        self.assertEqual(self.installed(), ["app-1", "lib-3", "log-1"])

    def test_what_the_user_says_comes_before_an_import(self) -> None:
        self.assertIn("with lib 3", self.json("install", "app", "lib-3", "--dry-run")["warnings"][0])
        self.assertIn("Java package log", self.json("install", "app", "--exclude", "log", "--dry-run")["warnings"][0])

    def test_a_jar_that_is_not_stamped_can_supply_an_import(self) -> None:
        self.farsolve("install", write_zip(self.folder / "own-log-1.jar", {**self.classes["log-with"]}))
        self.withdraw("log-1")
        self.assertEqual(self.json("install", "app", *ENFORCE)["warnings"], [])
        self.assertEqual(self.installed(), ["app-1", "base-1", "lib-2", "own-log-1"])
        self.farsolve("verify")

    def test_a_stamped_bundle_serves_a_plain_jar(self) -> None:
        self.withdraw("log-1", "log-2")
        for version, classes in (("1.0.0", "log-with"), ("2.0.0", "log-without")):
            self.stamped(f"log-{version}", classes, **{"META-INF/MANIFEST.MF": f"Bundle-ManifestVersion: 2\nBundle-SymbolicName: log\nBundle-Version: {version}\n"})
        self.assertEqual(self.json("install", "app")["warnings"], [])
        self.assertEqual(self.launch(), "linked")

    def test_a_jar_stamped_in_format_1_is_still_current(self) -> None:
        jar = PROJECT / "tests/fixtures/signatures-1/app-1.jar"
        self.assertTrue(self.json("api", "show", jar)["archives"][0]["stored"])
        self.withdraw("app-1")
        self.farsolve("install", jar)
        self.assertEqual(self.launch(), "linked")

    def test_an_index_lets_a_client_choose_before_it_downloads(self) -> None:
        write_zip(self.folder / "repo/unstamped-1.jar", self.classes["base"])
        self.farsolve("index", "repo")
        self.sources = [self.serve(self.folder / "repo")]
        self.assertNotIn("unstamped-1", labels(self.json("list", "--available")["packages"]))
        self.assertEqual(sorted(labels(self.json("install", "app", "--dry-run")["steps"])), ["app-1", "base-1", "lib-2", "log-1"])
        self.assertEqual([path for path in self.requested() if path.endswith(".jar")], [])
        self.farsolve("install", "app")
        self.assertEqual(self.launch(), "linked")
        self.assertNotIn("/lib-3.jar", self.requested())


if __name__ == "__main__":
    unittest.main()
