"""Plans that are judged by their classes: `--check-api`, class collisions, `which` and `classpath`."""

import os
import subprocess
import unittest

from java_support import Workshop, main
from support import FarsolveTest, labels, parse_line, write_zip

ENFORCE = ("--check-api", "enforce")


class LinkageTest(FarsolveTest):
    classes: dict[str, dict[str, bytes]] = {}

    def setUp(self) -> None:
        super().setUp()
        self.tool("javac")
        if self.classes:
            return
        shop = Workshop(self.folder / "java")
        shop.compile("lib-with", {"lib": 'public class A { public static void m() { System.out.print("linked"); } }'})
        shop.compile("lib-without", {"lib": "public class A {}"})
        shop.compile("elsewhere", {"other": "public class B {}"})
        shop.compile("app", {"app": main("A.m();", "public static void main(String[] a) throws Exception { run(); }")}, ["lib-with"])
        shop.compile("mid", {"mid": "public class Mid { public static A make() { return null; } }"}, ["lib-with"])
        shop.compile("client", {"app": main("A a = mid.Mid.make();")}, ["lib-with", "mid"])
        shop.finish()
        self.classes.update({name: shop.entries(name) for name in shop.built})

    def far(self, line: str, classes: str = "") -> None:
        self.sources = ["repo"]
        for package in parse_line(line):
            shipped = {f"{package.version}/{name}": data for name, data in self.classes.get(classes, {}).items()}
            write_zip(self.folder / f"repo/{package.label}.far",
                      {"META-INF/MANIFEST.MF": f"Component-Name: {package.label}\n", **package.entries(), **shipped})

    def bundle(self, name: str, version: str, header: str, classes: str) -> None:
        self.sources = ["repo"]
        manifest = f"Bundle-ManifestVersion: 2\nBundle-SymbolicName: {name}\nBundle-Version: {version}\n{header}\n"
        write_zip(self.folder / f"repo/{name}-{version}.jar", {"META-INF/MANIFEST.MF": manifest, **self.classes[classes]})

    def jar(self, name: str, classes: str, **more: str) -> str:
        write_zip(self.folder / name, {**more, **self.classes[classes]})
        return name

    def shop(self) -> None:
        self.far("App 1.0: contains Lib [1,4)", "app")
        self.far("Lib 1.0 1.1", "lib-with")
        self.far("Lib 2.0 3.0", "lib-without")

    def launch(self) -> str:
        done = subprocess.run(["java", "-cp", self.farsolve("classpath").stdout.strip(), "app.Main"], capture_output=True, text=True, check=False)
        return done.stdout + done.stderr

    def plan(self, *args: str) -> list[str]:
        return sorted(labels(self.json("install", "--dry-run", *args)["steps"]))

    def test_enforce_takes_the_newest_that_links_and_the_application_runs(self) -> None:
        self.shop()
        self.farsolve("install", "App", *ENFORCE)
        self.assertEqual(self.installed(), ["App-1.0", "Lib-1.1"])
        self.assertEqual(self.launch(), "linked")

    def test_warn_is_the_default_and_tells_the_truth(self) -> None:
        self.shop()
        self.assertEqual(self.json("install", "App", "--dry-run", "--check-api", "off")["warnings"], [])
        self.assertNotIn("does not link", self.farsolve("--json", "whatif", "-", stdin="install App").stdout)
        self.assertEqual(self.json("install", "App")["warnings"], [
            "App 1.0 does not link with Lib 3.0: app.Main needs lib.A.m(): void, but the method is missing "
            "(NoSuchMethodError); it went away in Lib 2.0, after 1.1. It is reached by app.Main.run."])
        self.assertIn("NoSuchMethodError", self.launch())
        self.far("Other 1.0", "elsewhere")
        self.assertEqual(self.json("install", "Other", *ENFORCE)["warnings"], [])

    def test_an_installed_consumer_keeps_an_upgrade_back(self) -> None:
        self.shop()
        self.farsolve("install", "App", "Lib-1.0")
        self.assertIn("App 1.0 does not link with Lib 3.0", self.json("upgrade", "--dry-run")["warnings"][0])
        self.assertIn("kept back", self.json("upgrade", *ENFORCE)["warnings"][0])
        self.assertEqual(self.installed(), ["App-1.0", "Lib-1.1"])

    def test_a_refusal_names_class_member_and_version(self) -> None:
        self.shop()
        problem = self.json("install", "App", "--exclude", "Lib@[1,2)", *ENFORCE, status=1)["problem"]
        for part in ("app.Main", "lib.A.m()", "went away in Lib 2.0"):
            self.assertIn(part, problem["summary"])
        for fix in problem["fixes"]:
            self.farsolve(*fix["args"], "--dry-run")
        self.assertEqual(self.json("check", "--without", "Lib@[1,2)")["broken"], [])
        self.assertEqual(labels(self.json("check", "--without", "Lib@[1,2)", *ENFORCE, status=1)["broken"]), ["App-1.0"])

    def test_a_java_package_that_went_away_is_a_break_unless_another_package_brings_it(self) -> None:
        self.far("App 1.0: contains Lib [1,4); wants Extra", "app")
        self.far("Lib 1.0", "lib-with")
        self.far("Lib 2.0", "elsewhere")
        self.assertEqual(self.plan("App", *ENFORCE), ["App-1.0", "Lib-1.0"])
        self.far("Suite 2.0")
        self.far("Suite 1.0: contains Moved")
        self.far("Moved 5.0", "lib-with")
        self.assertIn("Moved-5.0", self.plan("App", "Suite", "--exclude", "Lib-1.0", *ENFORCE))

    def test_a_bundle_is_wired_past_an_exporter_that_does_not_link(self) -> None:
        self.bundle("app", "1.0.0", "Import-Package: lib", "app")
        self.bundle("lib", "1.0.0", "Export-Package: lib;version=1", "lib-with")
        self.bundle("lib", "2.0.0", "Export-Package: lib;version=2", "lib-without")
        self.assertIn("went away in lib 2.0.0", self.json("install", "app", "--dry-run")["warnings"][0])
        self.assertEqual(self.plan("app", *ENFORCE), ["app-1.0.0", "lib-1.0.0"])
        self.assertEqual(self.plan("app", "lib-2.0.0", *ENFORCE), ["app-1.0.0", "lib-1.0.0", "lib-2.0.0"])

    def test_an_exposed_type_must_be_one_class_for_provider_and_client(self) -> None:
        self.bundle("client", "1.0.0", "Import-Package: lib,mid", "client")
        self.bundle("mid", "1.0.0", 'Export-Package: mid\nImport-Package: lib;version="[1,2)"', "mid")
        self.bundle("lib", "1.0.0", "Export-Package: lib;version=1", "lib-with")
        self.bundle("lib", "2.0.0", "Export-Package: lib;version=2", "lib-with")
        self.assertIn("exposes another lib.A", self.json("install", "client", "lib-2.0.0", "--dry-run")["warnings"][-1])
        wires = self.json("install", "client", "lib-2.0.0", "--dry-run", *ENFORCE)
        self.assertEqual([line for line in wires["warnings"] if "link" in line], [])

    def test_colliding_jars_are_refused_or_ordered(self) -> None:
        self.farsolve("install", self.jar("zeta-1.0.jar", "lib-without"))
        self.farsolve("install", self.jar("copy-1.0.jar", "lib-without"))
        problem = self.json("install", self.jar("zulu-2.0.jar", "lib-with"), status=1)["problem"]
        self.assertRegex(problem["summary"], r"zulu 2.0 and \w+ 1.0 both define 1 class with different bytes \(lib.A\)")
        self.assertIn(["install", "zulu-2.0.jar", "--allow-collisions"], [fix.get("args") for fix in problem["fixes"]])
        self.farsolve("install", "zulu-2.0.jar", "--allow-collisions")
        self.assertEqual(self.json("install", self.jar("app.jar", "app"), *ENFORCE)["warnings"], [])
        self.assertEqual([(each["name"], each["standing"]) for each in self.json("which", "lib.A")["packages"]],
                         [("zulu", "wins"), ("copy", "shadowed"), ("zeta", "shadowed")])
        self.assertEqual(labels(self.json("which", "root/lib/zeta-1.0.jar")["packages"]), ["zeta-1.0"])
        self.farsolve("which", "lib.Absent", status=1)
        self.assertEqual(self.launch(), "linked")
        self.assertIn("app does not link with copy 1.0", self.json("remove", "zulu")["warnings"][0])
        self.farsolve("verify")

    def test_a_plain_jar_names_itself_and_replaces_its_older_version(self) -> None:
        self.farsolve("install", self.jar("download.jar", "lib-with", **{"META-INF/maven/g/a/pom.properties": "artifactId=log\r\nversion=1.0"}))
        self.farsolve("install", self.jar("x.jar", "lib-without", **{"META-INF/MANIFEST.MF": "Implementation-Title: log\nImplementation-Version: 2.0\n"}))
        self.assertEqual(list(self.root_files()), ["lib/log-2.0.jar"])
        self.assertEqual(self.json("list", "--available", "--repo", "."), {"ok": True, "packages": [], "warnings": []})

    def test_damage_is_named_and_a_damaged_cache_is_not_trusted(self) -> None:
        self.shop()
        expected = self.plan("App", *ENFORCE)
        cached = list((self.folder / "cache/farsolve/classes").iterdir())
        self.assertTrue(cached)
        for file in cached:
            file.write_bytes(file.read_bytes().replace(b"lib/A", b"lib/B"))
        self.assertEqual(self.plan("App", *ENFORCE), expected)
        write_zip(self.folder / "bad.jar", {"a/B.class": "no class"})
        self.assertIn("bad.jar!/a/B.class", self.json("install", "bad.jar", "--dry-run")["warnings"][0])
        self.assertIn("bad.jar!/a/B.class", self.json("install", "bad.jar", *ENFORCE, status=2)["error"]["file"])

    def test_placeholders_for_classes_cost_one_warning(self) -> None:
        self.publish("Top 1.0: contains Part; ships a/A.class text\nPart 1.0: ships b/B.class text")
        warning, = self.json("install", "Top")["warnings"]
        self.assertIn("not a class file (2 packages are damaged)", warning)
        self.assertEqual(self.installed(), ["Part-1.0", "Top-1.0"])

    def test_unused_harvests_are_deleted(self) -> None:
        self.shop()
        stale, recent = (self.write(f"cache/farsolve/classes/{name}.harvest", "") for name in ("stale", "recent"))
        os.utime(stale, (0, 0))
        self.plan("App")
        self.assertEqual((stale.exists(), recent.exists()), (False, True))

    def test_a_plan_without_classes_reads_none(self) -> None:
        self.publish("Plain 1.0: ships a.txt text")
        self.farsolve("install", "Plain", *ENFORCE)
        self.assertFalse((self.folder / "cache/farsolve/classes").exists())

    def test_pack_stamps(self) -> None:
        self.write("src/Lib.fractal", '<definition name="Lib" version="1.0"><content class="lib.A"/><file name="lib/A.class"/></definition>')
        self.write("src/lib/A.class", self.classes["lib-with"]["lib/A.class"])
        self.farsolve("pack", "Lib", "--path", "src", "-o", "out", "--stamp")
        archive, = self.json("api", "show", "out/Lib-1.0.far")["archives"]
        self.assertEqual((archive["stored"], archive["classes"]), (True, 1))
        self.farsolve("install", "out/Lib-1.0.far")
        self.assertEqual(self.json("which", "lib.A")["packages"][0]["file"], "components/1.0/lib/A.class")


if __name__ == "__main__":
    unittest.main()
