"""`farsolve index`, read back by farsolve and by bnd."""

import hashlib
import re
import shutil
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

from support import FarsolveTest, labels, write_zip


class Index(FarsolveTest):
    def publish_shop(self) -> Path:
        self.publish_bundle("shop", 'Import-Package: log;version="[1,2)";vendor="<a & b>",absent;resolution:=optional',
                            'Require-Capability: size;filter:="(&(bytes>=9)(tags=x,y))"', "DynamicImport-Package: *")
        self.publish_bundle("store", 'Provide-Capability: size;bytes:Long=10;tags:List<String>="w,x\\,y"')
        self.publish_bundle("anonymous", "Import-Package: log")
        self.publish_bundle("lonely", "Require-Bundle: nobody")
        self.publish_bundle("skin", "Fragment-Host: shop")
        log = self.publish_bundle("log;singleton:=true", 'Export-Package: log;version=1.5;vendor="<a & b>";mandatory:=vendor')
        (self.folder / "repo/odd #1").mkdir()
        return log.rename(self.folder / "repo/odd #1/lög+100%.jar")

    def verdicts(self, source: str | Path) -> tuple[int, list[str]]:
        self.sources = [str(source)]
        report = self.json("check", "--strict-index", status=None)
        return report["checked"], sorted(labels(report["broken"]))

    def test_reads_back_to_the_same_verdicts_and_installs(self) -> None:
        log = self.publish_shop()
        self.assertEqual(self.farsolve("index", "repo", "--format", "osgi").stdout, "Indexed 6 bundles in repo/index.xml.\n")
        for source in "repo", "repo/index.xml":
            self.assertEqual(self.verdicts(source), (6, ["anonymous-1.0.0", "lonely-1.0.0"]))
        self.farsolve("install", "shop")
        self.assertEqual(self.root_files()["lib/log-1.0.0.jar"], log.read_bytes())

    def test_content_has_url_size_and_digest(self) -> None:
        jar = self.publish_bundle("a", "Provide-Capability: osgi.content;url=elsewhere.jar")
        jar = jar.rename(jar.with_name("a b:ö+%.jar"))
        self.farsolve("index", "./repo/")
        [content] = ElementTree.parse(jar.with_name("index.xml")).findall(".//*[@namespace='osgi.content']")
        self.assertEqual({attribute.get("name"): attribute.get("value") for attribute in content},
                         {"osgi.content": hashlib.sha256(jar.read_bytes()).hexdigest(), "url": "a%20b%3A%C3%B6%2B%25.jar",
                          "size": str(jar.stat().st_size), "mime": "application/vnd.osgi.bundle"})

    def test_is_the_same_anywhere(self) -> None:
        self.publish_shop()
        self.farsolve("index", "repo")
        copy = shutil.copytree(self.folder / "repo", self.folder / "far/away", copy_function=shutil.copy)
        (copy / "index.xml").write_text("stale")
        self.farsolve("index", copy)
        self.assertEqual((copy / "index.xml").read_bytes(), (self.folder / "repo/index.xml").read_bytes())

    def test_leaves_out_what_it_cannot_list(self) -> None:
        good = self.publish_bundle("good")
        shutil.copy(good, good.with_name("same.jar"))
        write_zip(good.with_name("plain.jar"), {"A.class": ""})
        self.publish_bundle("good", "Export-Package: p", source="repo/twin")
        self.publish_bundle("unwritable", 'Export-Package: p;note="\uffff"')
        self.write("repo/damaged.jar", good.read_bytes()[:40])
        self.publish("Fractal 1.0")
        answer = self.json("index", "repo")
        self.assertEqual(answer["packages"], [{"name": "good", "version": "1.0.0", "file": f"repo/{good.name}"}])
        causes = ["twin/", "XML cannot hold", "damaged.jar", "bundles alone"]
        self.assertCountEqual([cause for warning in answer["warnings"] for cause in causes if cause in warning], causes)
        self.assertEqual(len(answer["warnings"]), len(causes))

    def test_a_malformed_bundle_stays_unresolvable(self) -> None:
        self.publish_bundle("malformed", 'Import-Package: p;version="[1,"')
        self.assertRegex(self.farsolve("index", "repo").stderr, "listed as unresolvable.*Import-Package")
        self.assertEqual(self.verdicts("repo/index.xml"), (1, ["malformed-1.0.0"]))

    def test_wrong_usage_writes_nothing(self) -> None:
        self.publish("")
        self.assertIn("no package", self.farsolve("index", "repo", status=2).stderr)
        self.assertIn("farsolve or osgi", self.farsolve("index", "repo", "--format", "obr", status=2).stderr)
        self.assertIn("no such folder", self.farsolve("index", "absent", status=2).stderr)
        self.assertFalse((self.folder / "repo/index.xml").exists())
        self.assertEqual(self.json("index", "repo", "--format", "osgi")["packages"], [])

    def bnd(self, *args: str) -> str:
        env = self.env | {"JAVA_TOOL_OPTIONS": f"-Duser.home={self.folder}", "LC_ALL": "C.UTF-8"}
        done = subprocess.run([self.tool("bnd"), *args], cwd=self.folder, env=env, capture_output=True,
                              encoding="utf-8", timeout=300, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_bnd_resolves_and_fetches_from_it(self) -> None:
        log = self.publish_shop()
        self.farsolve("index", "repo")
        self.write("shop.bndrun", f"-standalone: {(self.folder / 'repo/index.xml').as_uri()}\n"
                                  "-runrequires: osgi.identity;filter:='(osgi.identity=shop)'\n")
        resolved = self.bnd("resolve", "resolve", "--bundles", "--workspace", ".", "--project", "shop.bndrun")
        self.assertCountEqual(re.findall(r"(\w+);version=", resolved), ["shop", "store", "log"])
        self.bnd("repo", "--workspace", "shop.bndrun", "get", "log")
        self.assertEqual((self.folder / "log-1.0.0.jar").read_bytes(), log.read_bytes())

    def test_debians_bundles_read_back_to_the_same_verdicts(self) -> None:
        self.tool("bnd")  # which brings some dozens of bundles
        (self.folder / "repo").mkdir()
        (self.folder / "repo/debian").symlink_to("/usr/share/java")
        self.assertGreater(len(self.json("index", "repo")["packages"]), 10)
        self.assertEqual(self.verdicts("repo/index.xml"), self.verdicts("repo"))


if __name__ == "__main__":
    unittest.main()
