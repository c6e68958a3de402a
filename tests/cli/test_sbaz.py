"""sbaz packages, universes and directories, and overrides."""

import hashlib
import os
import shutil
import unittest
import zipfile

from support import FarsolveTest, labels


def depends(name: str, versions: str = "") -> str:
    return f'<depends><name version="{versions}">{name}</name></depends>'


class Packages(FarsolveTest):
    def test_an_archive_as_sbaz_writes_it(self):
        self.publish_sbp("tool", "1.0", {"/bin/tool": "#!/bin/sh", "/lib//a.txt": "a", "/meta/notes": ""})
        self.farsolve("install", "tool")
        self.assertEqual(sorted(self.root_files()), ["bin/tool", "lib/a.txt"])
        self.assertEqual([os.access(self.root / path, os.X_OK) for path in ("bin/tool", "lib/a.txt")], [True, False])

    def test_versions_and_an_upgrade_in_one_step(self):
        for version in ("1.1a100", "1.1.5", "1.1a2", "1.0/x,y@z", "1.0+"):
            self.publish_sbp("kiwi", version, {"v": version})
        for version in ("1.0/x,y@z", "1.0+", "1.1a2"):
            self.assertEqual(labels(self.json("install", f"kiwi/{version}", "--dry-run")["steps"]), [f"kiwi-{version}"])
        self.farsolve("install", "kiwi/1.1a2")
        self.assertEqual(self.json("upgrade")["steps"], [{"action": "upgrade", "name": "kiwi", "version": "1.1.5", "from": "1.1a2"}])

    def test_packages_of_other_formats_meet_a_dependency_by_name(self):
        self.publish_sbp("tool", "1", more=depends("shop.Store", "[1,2)"))
        self.publish("shop.Store 1.0 2.0: requires fig; requires imaging")
        self.publish_sbp("fig", "1")
        self.write("repo/imaging/module.xp", "module imaging(1) {}")
        self.farsolve("install", "tool")
        self.assertEqual(self.installed(), ["fig-1", "imaging-1", "shop.Store-1.0", "tool-1"])
        self.assertIn("requires shop.Store [1,2) ", self.farsolve("show", "tool").stdout)

    def test_no_entry_leaves_the_root_or_enters_its_records(self):
        for entry in ("../out", "/../out", "a/../../out", "..\\out", ".farsolve/state", "/.FARSOLVE/x", "sub/.farsolve/state"):
            file = self.publish_sbp("bad", "1", {entry: "x"})
            self.assertIn("bad-1.sbp", self.farsolve("install", file, status=2).stderr)
        self.assertFalse(self.root.exists())

    def test_pack_is_reproducible_and_carries_every_detail(self):
        self.write("src/bin/run", "run")
        self.write("src/meta/description", "<package><name>x</name><version>2</version><description>Peels.</description></package>")
        self.publish_sbp("fig", "1")
        self.publish_sbp("fig", "2")
        self.publish_sbp("pear", "1")
        pack = ["pack", "kiwi", "--format", "sbp", "--path", "src", "--depends", "fig@[1,2)", "--conflicts", "pear",
                "--project", "https://example.invalid/", "--contact", "<team>", "--link-base", "http://example.invalid/a b"]
        self.farsolve(*pack, "-o", "repo")
        self.farsolve(*pack, "-o", "again")
        self.assertEqual((self.folder / "repo/kiwi-2.sbp").read_bytes(), (self.folder / "again/kiwi-2.sbp").read_bytes())
        self.assertEqual(zipfile.ZipFile(self.folder / "repo/kiwi-2.sbp").namelist(), ["bin/run", "meta/description"])
        for spec in ("kiwi", "again/kiwi-2.advert"):
            self.sources = ["repo"] if spec == "kiwi" else []
            shown = self.json("show", spec)["packages"][0]
            self.assertEqual([shown["description"], shown["project"], shown["contact"]], ["Peels.", "https://example.invalid/", "<team>"])
        self.sources = ["repo"]
        self.assertEqual(labels(self.json("search", "peels")["packages"]), ["kiwi-2"])
        self.farsolve("install", "kiwi")
        self.assertEqual(self.installed(), ["fig-1", "kiwi-2"])
        self.assertIn("conflicts with pear", self.farsolve("install", "pear", status=1).stdout)

    def test_a_package_that_lists_its_files_by_url(self):
        self.write("web/tool", "remote")
        self.write("repo/near.txt", "local")
        files = "".join(f'<file path="{path}" href="{href}" sha256="{hashlib.sha256(content).hexdigest()}"/>' for path, href, content in
                        [("bin/tool", self.serve(self.folder / "web") + "/tool", b"remote"), ("doc/near", "near.txt", b"local")])
        self.write("repo/linked.sbp.xml", f"<package><name>linked</name><version>1</version><files>{files}</files></package>")
        self.sources = ["repo"]
        self.write("web/tool", "swapped")
        self.assertIn("SHA-256", self.farsolve("install", "linked", status=2).stderr)
        self.write("web/tool", "remote")
        self.farsolve("install", "linked")
        self.assertEqual(self.root_files(), {"bin/tool": b"remote", "doc/near": b"local"})
        self.farsolve("lock", "team.lock")
        shutil.rmtree(self.root)
        self.farsolve("index", "repo")
        self.sources = [self.serve(self.folder / "repo")]
        self.farsolve("restore", "team.lock")
        self.farsolve("verify")
        self.assertEqual(self.root_files(), {"bin/tool": b"remote", "doc/near": b"local"})

    def test_the_jars_of_two_packages_collide_by_their_classes(self):
        jars = {"old": "/usr/share/java/log4j-1.2.jar", "new": "/usr/share/java/log4j-over-slf4j.jar"}
        if not all(map(os.path.exists, jars.values())):
            self.skipTest("the logging jars are not installed")
        for name, jar in jars.items():
            with open(jar, "rb") as file:
                self.publish_sbp(name, "1", {f"/lib/{name}.jar": file.read(), f"src/{name}.jar": ""})
        self.farsolve("install", "old")
        self.assertIn("both define", self.farsolve("install", "new", status=1).stdout)
        self.farsolve("install", "new", "--allow-collisions")
        self.assertEqual(self.json("classpath")["classpath"], [str(self.root / f"lib/{name}.jar") for name in ("new", "old")])
        self.farsolve("promote", "old")
        self.assertEqual([each["name"] for each in self.json("which", "org.apache.log4j.Logger")["packages"]], ["old", "new"])


class Overrides(FarsolveTest):
    def setUp(self):
        super().setUp()
        self.publish_sbp("app", "1", more=depends("lib", "[1,2)"))
        self.publish_sbp("foe", "1", more='<conflicts><name version="[1,2)">lib</name></conflicts>')
        self.publish_sbp("lib", "1")
        self.publish_sbp("lib", "2")
        self.farsolve("install", "app")

    def test_an_override_is_offered_recorded_and_reported(self):
        self.assertEqual(self.json("install", "lib-2", status=1)["problem"]["fixes"][0]["args"], ["install", "lib-2", "--allow-remove"])
        self.assertEqual(self.json("install", "--override", "lib-2")["warnings"], ["app 1 requires lib [1,2), but lib 2 overrides that."])
        self.assertTrue(self.json("list")["packages"][1]["overriding"])
        self.assertEqual(self.json("verify")["warnings"], ["app 1 requires lib [1,2), but lib 2 overrides that."])
        self.assertEqual(self.json("upgrade")["steps"], [])
        self.assertEqual(labels(self.json("remove", "lib", "--dry-run")["steps"]), ["app-1", "lib-2"])
        self.farsolve("install", "lib-1")
        self.assertEqual(self.json("verify")["warnings"], [])

    def test_a_conflict_with_the_same_range_does_not_start_to_hit_it(self):
        self.farsolve("install", "foe", "--override", "lib-2")
        self.assertEqual(self.installed(), ["app-1", "foe-1", "lib-2"])

    def test_it_sets_aside_no_hold_and_is_no_default(self):
        self.farsolve("hold", "lib")
        self.farsolve("install", "--override", "lib-2", status=1)
        self.farsolve("defaults", "--override", "lib-2", status=2)


class Universes(FarsolveTest):
    def test_a_later_component_hides_every_version_of_a_name(self):
        self.publish_sbp("kiwi", "9", source="main")
        self.publish_sbp("fig", "1", source="main")
        self.publish_sbp("kiwi", "1", source="hacks")
        self.farsolve("index", "main")
        main = self.serve(self.folder / "main")
        simple = "".join(f"<simpleuniverse><name>n</name><location>{place}</location></simpleuniverse>" for place in (main, "hacks"))
        self.write("u.xml", f"<overrideuniverse><components><emptyuniverse/>{simple}</components></overrideuniverse>")
        self.write("lines", f"main {main}\nhacks {(self.folder / 'hacks').as_uri()}\n")
        self.write("universe", "")
        self.write("loop.universe", "again loop.universe")
        for source, expected in (("u.xml", ["fig-1", "kiwi-1"]), ("lines", ["fig-1", "kiwi-1"]), ("universe", [])):
            self.sources = [source]
            self.assertEqual(labels(self.json("list", "--available")["packages"]), expected)
        self.sources = ["loop.universe"]
        self.assertIn("cycle", self.farsolve("list", "--available", status=2).stderr)

    def test_an_original_server_is_a_source(self):
        self.publish_sbp("kiwi", "1", {"a": "kiwi"}, source="web")
        self.publish_sbp("fig", "1", {"a": "fig"}, source="web")
        url = self.serve(self.folder / "web")
        adverts = "".join(f"<package><name>{name}</name><version>1</version><link>{url}/{file}-1.sbp</link></package>"
                          for name, file in (("kiwi", "kiwi"), ("fig", "fig"), ("liar", "fig")))
        self.servers[-1].faults["/orchard"] = lambda web: web.reply(200, f"<latestpackages><packageset>{adverts}</packageset></latestpackages>".encode())
        self.sources = [url + "/orchard"]
        self.assertIn("were not checked", self.farsolve("install", "kiwi", "fig", "--dry-run").stdout)
        self.assertIn("both ship a", self.farsolve("install", "kiwi", "fig", status=1).stdout)
        self.assertIn("it is fig 1", self.farsolve("install", "liar", status=2).stderr)
        self.farsolve("install", "kiwi")
        self.assertEqual(self.root_files(), {"a": b"kiwi"})


class Adoption(FarsolveTest):
    def test_an_sbaz_directory_is_taken_over_unchanged(self):
        self.write("root/lib/a.txt", "a")
        self.write("root/mine.txt", "mine")
        self.write("root/meta/universe", "first http://example.invalid/1\nsecond http://example.invalid/2")
        self.write("root/meta/installed", """<installedlist><installedpackage><package><name>kiwi</name><version>1</version>
            <depends><name>fig</name></depends></package><files><filename isFile="false"><pathcomp>lib</pathcomp></filename>
            <filename isFile="true" isAbsolute="true"><pathcomp>lib</pathcomp><pathcomp>a.txt</pathcomp></filename></files></installedpackage>
            <installedpackage><name>fig</name><version>2</version><files><filename>lib/gone</filename></files></installedpackage></installedlist>""")
        before = self.root_files()
        self.assertIn("lib/gone", self.farsolve("adopt", "--dry-run").stdout)
        self.assertFalse((self.root / ".farsolve").exists())
        self.farsolve("adopt")
        self.assertEqual((self.installed(), self.root_files()), (["fig-2", "kiwi-1"], before))
        self.assertEqual([source["name"] for source in self.json("repo", "list")["sources"]], ["second", "first"])
        self.farsolve("verify")
        for name in ("first", "second"):
            self.farsolve("repo", "remove", name)
        self.farsolve("remove", "fig")
        self.assertEqual(sorted(self.root_files()), ["meta/installed", "meta/universe", "mine.txt"])

    def test_every_reference_sample_is_read(self):
        samples = [file for file in self.reference("data/sbaz").rglob("*.*") if file.suffix != ".md"]
        self.assertGreater(len(samples), 10)
        for sample in samples:
            with self.subTest(sample=sample.name):
                shutil.rmtree(self.root, ignore_errors=True)
                self.write("root/meta/installed", sample.read_bytes() if sample.name.startswith("installed") else "<installedlist/>")
                if sample.parent.name == "universes":
                    self.write("root/meta/universe", sample.read_bytes())
                    self.farsolve("adopt")
                    self.assertTrue(self.json("repo", "list")["sources"])
                elif sample.name.startswith("installed"):
                    self.assertEqual(labels(self.json("adopt")["steps"]), ["foo-1.5"])
                else:
                    self.assertTrue(self.json("--offline", "--repo", sample, "list", "--available")["packages"])


if __name__ == "__main__":
    unittest.main()
