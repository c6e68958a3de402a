"""Bundles from jars and from OSGi indexes, and the platform under them."""

import gzip
import hashlib
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import FarsolveTest, labels, write_zip


def capability(space: str, name: str, more: str = "") -> str:
    return f'<capability namespace="{space}"><attribute name="{space}" value="{name}"/>{more}</capability>'


def resource(name: str, more: str = "") -> str:
    version = '<attribute name="version" type="Version" value="1"/>'
    return f"<resource>{capability('osgi.identity', name, version)}{more}</resource>\n"


def content(jar: Path, url: str, size: int = 0) -> str:
    more = (f'<attribute name="url" value="{url}"/>'
            f'<attribute name="size" type="Long" value="{size or jar.stat().st_size}"/>')
    return capability("osgi.content", hashlib.sha256(jar.read_bytes()).hexdigest().upper(), more)


class BundleTest(FarsolveTest):
    def loose_jar(self, name: str, *headers: str, folder: str) -> Path:
        """A bundle in a folder that is no source."""
        jar = self.publish_bundle(name, *headers, source=folder)
        self.sources.remove(folder)
        return jar

    def index(self, body: str, path: str = "index.xml") -> Path:
        return self.write(path, f"<repository>\n{body}</repository>\n")

    def available(self) -> list[str]:
        return [package["name"] for package in self.json("list", "--available")["packages"]]

    def refusal(self, *args: str) -> str:
        return " ".join(self.farsolve("why-not", *args, status=1).stdout.split())


class Jars(BundleTest):
    def test_a_folder_passes_over_plain_jars_and_warns_of_malformed_bundles(self) -> None:
        self.publish_bundle("good")
        self.publish_bundle("bad", "Import-Package: p;version=[1,2)")
        write_zip(self.folder / "repo/plain.jar", {"META-INF/MANIFEST.MF": "no manifest at all"})
        done = self.farsolve("install", "good", "-y")
        self.assertIn("repo/bad-1.jar!/META-INF/MANIFEST.MF:4: Import-Package, at character 3", done.stderr)
        self.assertNotIn("plain", done.stderr)
        self.assertEqual(list(self.root_files()), ["lib/good-1.0.0.jar"])
        self.assertIn("malformed", self.refusal("bad"))
        self.assertIn("not a bundle", self.farsolve("list", "--available", "--repo", "repo/plain.jar", status=2).stderr)

    def test_an_export_is_a_spec(self) -> None:
        self.publish_bundle("old", "Export-Package: p;version=1.5")
        self.publish_bundle("new", "Export-Package: p;version=2")
        self.assertEqual(labels(self.json("providers", "export:p@>=2")["packages"]), ["new-1.0.0"])
        self.farsolve("install", "export:p@[1,2)", "-y")
        self.assertEqual(self.installed(), ["old-1.0.0"])

    def test_near_misses_name_what_fails(self) -> None:
        self.publish_bundle("lib", "Export-Package: p;version=2,q;status=draft;mandatory:=status",
                            "Provide-Capability: screen;width:Long=95")
        self.publish_bundle("a", 'Import-Package: p;version="[1,2)"')
        self.publish_bundle("b", "Import-Package: q")
        self.publish_bundle("c", 'Require-Capability: screen;filter:="(width>=900)"')
        self.publish_bundle("d", "Require-Bundle: lib;bundle-version=3")
        self.assertIn("imports package p [1,2), but it is provided only as 2.0.0", self.refusal("a"))
        self.assertIn("mandatory attribute status", self.refusal("b"))
        self.assertIn("width=95, which fails (width>=900)", self.refusal("c"))
        self.assertIn("requires bundle lib >=3, but there is only lib 1.0.0", self.refusal("d"))

    def test_a_jar_from_elsewhere_meets_a_need_that_has_no_name(self) -> None:
        self.publish_bundle("app", 'Require-Capability: db;filter:="(db=post*)"')
        self.loose_jar("pg", "Provide-Capability: db;db=postgres", folder="other")
        self.refusal("app")
        self.farsolve("install", "app", "other/pg-1.jar", "-y")
        self.assertEqual(self.installed(), ["app-1.0.0", "pg-1.0.0"])

    def test_a_fractal_package_requires_a_bundle_but_cannot_contain_one(self) -> None:
        self.publish_bundle("core")
        self.publish_bundle("log", "Export-Package: org.log;version=1.5")
        self.publish("Needs 1.0: requires core [1,2)\nHolds 1.0: contains core")
        write_zip(self.folder / "repo/Logs.far", {
            "META-INF/MANIFEST.MF": "Component-Name: Logs\n",
            "Logs.fractal": '<definition name="Logs"><requires package="org.log" version="[1,2)"/>'
                            '<requires package="java.sql"/></definition>'})
        self.farsolve("install", "Needs", "Logs", "-y")
        self.assertEqual(self.installed(), ["Logs", "Needs-1.0", "core-1.0.0", "log-1.0.0"])
        self.assertIn("contains core", self.refusal("Holds"))


class Indexes(BundleTest):
    def setUp(self) -> None:
        super().setUp()
        self.sources = ["index.xml"]

    def test_an_installed_bundle_is_its_index_entry_and_needs_no_source(self) -> None:
        a, b = self.loose_jar("a", folder="my jars"), self.loose_jar("b", folder="my jars")
        self.index(resource("a", content(a, "my%20jars/a-1.jar")) + resource("b", content(b, b.as_uri())))
        self.farsolve("install", "a", "b", "-y")
        self.assertEqual(self.root_files()["lib/a-1.0.0.jar"], a.read_bytes())
        shutil.rmtree(a.parent)
        self.assertEqual(self.json("install", "a")["steps"], [])
        self.index(resource("a"))
        self.assertEqual(self.json("install", "a")["steps"], [])
        self.sources = []
        self.farsolve("verify")
        self.farsolve("remove", "a", "-y")
        self.assertEqual(self.installed(), ["b-1.0.0"])

    def test_a_jar_that_is_not_what_the_index_says_is_not_installed(self) -> None:
        jar, twin = self.loose_jar("a", folder="jars"), self.loose_jar("b", folder="jars")
        for words, download in {"size 7": content(jar, "jars/a-1.jar", size=7),
                                "SHA-256 is not": content(twin, "jars/a-1.jar", size=jar.stat().st_size),
                                "but it is b 1.0.0": content(twin, "jars/b-1.jar"),
                                "is missing": content(jar, "gone.jar"),
                                "neither a local file": content(jar, "mvn:example/a/1"),
                                "no osgi.content": ""}.items():
            with self.subTest(words):
                self.index(resource("a", download))
                self.assertEqual(labels(self.json("install", "a", "--dry-run")["steps"]), ["a-1.0.0"])
                self.assertIn(words, self.farsolve("install", "a", "-y", status=2).stderr)
                self.assertEqual(self.root_files(), {})

    def test_referrals_obey_depth_survive_loops_and_are_watched(self) -> None:
        self.index(resource("top") + '<referral url="sub/one.xml" depth="2"/><referral url="late.xml"/>')
        self.index(resource("one") + '<referral url="two.gz"/><referral url="../index.xml"/>', "sub/one.xml")
        two = self.index(resource("two") + '<referral url="three.xml"/>', "sub/two.gz")
        two.write_bytes(gzip.compress(two.read_bytes()))
        self.index(resource("three"), "sub/three.xml")
        self.assertIn("late.xml: no such file", self.farsolve("list", "--available").stderr)
        self.assertEqual(self.available(), ["one", "top", "two"])
        self.index(resource("late"), "late.xml")
        self.assertEqual(self.available(), ["late", "one", "top", "two"])
        self.index(resource("other"), "sub/one.xml")
        self.assertEqual(self.available(), ["late", "other", "top"])

    def test_a_malformed_resource_spoils_only_itself(self) -> None:
        broken = '<requirement namespace="x"><directive name="filter" value="(a=1"/></requirement>'
        self.index(resource("good") + resource("bad", broken) + "<resource/>\n" + resource("../up"))
        warnings = self.farsolve("install", "good", "--dry-run").stderr
        for place in ("index.xml:3: x: bad filter", "index.xml:4: a resource has no", "index.xml:5: "):
            self.assertIn(place, warnings)
        self.assertEqual(self.available(), ["bad", "good"])

    def test_check_agrees_with_felix(self) -> None:
        data = self.reference("data/osgi")
        for name in ("debian", "karaf", "skysail", "skysail-releases", "enroute", "nestor"):
            with self.subTest(name):
                self.sources = [str(data / f"{name}.xml.gz")]
                rows = [line.split("\t") for line in (data / f"{name}.felix.tsv").read_text().splitlines()]
                report = self.json("check", "--system", data / "java17.xml", "--strict-index", status=1)
                self.assertEqual(report["checked"], len({(row[0], row[1]) for row in rows}))
                self.assertEqual(set(labels(report["broken"])), {f"{n}-{v}" for n, v, word in rows if word == "no"})


class Platform(BundleTest):
    def test_a_named_system_replaces_the_local_java(self) -> None:
        offers = capability("osgi.wiring.package", "fw.api") + capability("osgi.wiring.bundle", "fw")
        self.index(resource("fw", offers), "system.xml")
        self.publish_bundle("app", "Import-Package: fw.api;bundle-symbolic-name=system.bundle",
                            "Require-Bundle: system.bundle")
        self.publish_bundle("sql", "Import-Package: java.sql")
        self.farsolve("install", "app", "--system", "system.xml", "-y")
        self.assertEqual(self.installed(), ["app-1.0.0"])
        self.farsolve("verify", "--system", "system.xml")
        self.assertIn("fw.api", self.farsolve("verify", "--system", "none", status=1).stdout)
        self.assertIn("java.sql", self.refusal("sql", "--system", "system.xml"))

    def test_without_java_the_platform_is_java_17(self) -> None:
        self.env.update(JAVA_HOME="", PATH=str(self.folder))
        self.publish_bundle("app", "Import-Package: javax.xml.parsers", "Bundle-RequiredExecutionEnvironment: JavaSE-1.8",
                            "Bundle-NativeCode: a.so;osname=linux")
        self.publish_bundle("future", "Bundle-RequiredExecutionEnvironment: JavaSE-21")
        self.farsolve("install", "app", "-y")
        self.assertIn("JavaSE 21", self.refusal("future"))
        self.env["JAVA_HOME"] = "nowhere"
        self.assertIn("assuming Java 17", self.farsolve("verify").stderr)

    def test_the_local_java_gives_its_version_and_exports(self) -> None:
        java = Path(self.tool("java")).resolve()
        self.write("jdk/release", 'JAVA_VERSION="21.0.1"\n')
        (self.folder / "jdk/lib").symlink_to(java.parents[1] / "lib")
        self.env["JAVA_HOME"] = str(self.folder / "jdk")
        module = subprocess.run([java, "--describe-module", "java.base"], capture_output=True, text=True, check=True)
        exports = re.findall(r"^exports (\S+)$", module.stdout, re.MULTILINE)
        self.publish_bundle("app", "Import-Package: " + ",".join(exports), "Bundle-RequiredExecutionEnvironment: JavaSE-21")
        self.publish_bundle("nosy", "Import-Package: jdk.internal.misc")
        self.assertEqual(labels(self.json("check", status=1)["broken"]), ["nosy-1.0.0"])

    def test_other_formats_never_look_for_java(self) -> None:
        self.env["JAVA_HOME"] = "nowhere"
        self.publish("A 1.0: requires B\nB 1.0")
        self.assertNotIn("Java", self.farsolve("install", "A", "-y").stderr)


if __name__ == "__main__":
    unittest.main()
