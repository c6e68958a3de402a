"""p2 repositories as sources, and Eclipse's projects as Buckminster components."""

import hashlib
import lzma
import re
import shutil
import subprocess
import unittest
import zipfile
from pathlib import Path

from java_support import JARS
from support import PROJECT, FarsolveTest, labels, write_zip

IU = "org.eclipse.equinox.p2.iu"
RULES = "<mappings><rule filter='(&amp; (classifier=osgi.bundle))' output='${repoUrl}/plugins/${id}_${version}.jar'/></mappings>"


def required(name: str, more: str = "", condition: str = "", space: str = IU, versions: str = "0.0.0") -> str:
    return f"<required namespace='{space}' name='{name}' range='{versions}' {more}>{condition and f'<filter>{condition}</filter>'}</required>"


def unit(name: str, *needs: str, version: str = "1.0.0", is_bundle: bool = False, more: str = "") -> str:
    provides = "".join(f"<provided namespace='{space}' name='{name}' version='{version}'/>" for space in [IU, "osgi.bundle"][:1 + is_bundle])
    artifact = f"<artifacts><artifact classifier='osgi.bundle' id='{name}' version='{version}'/></artifacts>" * is_bundle
    return f"<unit id='{name}' version='{version}'><provides>{provides}</provides><requires>{''.join(needs)}</requires>{artifact}{more}</unit>\n"


class P2Test(FarsolveTest):
    def site(self, folder: str, units: list[str], jars: list[Path] = [], form: str = "xml") -> str:
        """Each jar is named `NAME_VERSION.jar`, and is in the folder's `plugins` already."""
        artifacts = ""
        for jar in jars:
            name, version = jar.stem.split("_", 1)
            artifacts += (f"<artifact classifier='osgi.bundle' id='{name}' version='{version}'><properties>"
                          f"<property name='download.size' value='{jar.stat().st_size}'/>"
                          f"<property name='download.checksum.sha-256' value='{hashlib.sha256(jar.read_bytes()).hexdigest()}'/></properties></artifact>")
        self.document(folder, "content", "LocalMetadataRepository", f"<units>{''.join(units)}</units>", form)
        self.document(folder, "artifacts", "simpleRepository", f"{RULES}<artifacts>{artifacts}</artifacts>", form)
        return folder

    def document(self, folder: str, stem: str, kind: str, body: str, form: str = "xml") -> None:
        text = f"<?xml version='1.0'?>\n<repository name='site' type='org.eclipse.equinox.p2.{kind}' version='1'>\n{body}</repository>\n"
        if form == "jar":
            write_zip(self.folder / folder / f"{stem}.jar", {f"{stem}.xml": text})
        else:
            self.write(f"{folder}/{stem}.{form}", lzma.compress(text.encode()) if form == "xml.xz" else text)

    def plugin(self, folder: str, name: str, *headers: str) -> Path:
        jar = self.publish_bundle(name, *headers, source=f"{folder}/plugins")
        self.sources.clear()
        return jar.rename(jar.with_name(f"{name}_1.0.0.jar"))

    def plan(self, *args: str) -> list[str]:
        return sorted(step["name"] for step in self.json("install", *args, "--dry-run")["steps"])


class Repositories(P2Test):
    def shop(self, folder: str, form: str = "xml") -> str:
        jars = [self.plugin(folder, "shop", "Require-Bundle: lib"), self.plugin(folder, "lib")]
        return self.site(folder, [unit("shop.feature.group", required("shop", versions="[1.0.0,1.0.0]")), unit("lib", is_bundle=True),
                                  unit("shop", required("lib", space="osgi.bundle"), is_bundle=True)], jars, form)

    def test_every_form_installs_from_a_folder_and_from_a_server(self):
        for form in ("xml", "jar", "xml.xz"):
            for source in (self.shop(form, form), self.serve(self.folder / form)):
                with self.subTest(form=form, source=source):
                    shutil.rmtree(self.root, ignore_errors=True)
                    self.farsolve("install", "shop.feature.group", "--repo", source)
                    self.assertEqual(sorted(self.root_files()), ["lib/lib-1.0.0.jar", "lib/shop-1.0.0.jar"])
                    self.farsolve("verify")
                    self.assertEqual(len(self.json("remove", "lib")["steps"]), 3)

    def test_a_composite_follows_its_children_and_names_one_that_is_gone(self):
        self.shop("all/1.0", "jar")
        children = "<children><child location='1.0'/><child location='gone'/><child location='.'/></children>"
        self.document("all", "compositeContent", "CompositeMetadataRepository", children)
        self.document("all", "compositeArtifacts", "CompositeArtifactRepository", children)
        self.write("all/p2.index", "version=1\nmetadata.repository.factory.order=compositeContent.xml,\\!\n")
        for source in ("all", self.serve(self.folder / "all")):
            shutil.rmtree(self.root, ignore_errors=True)
            self.assertIn("child gone", self.farsolve("install", "shop", "--repo", source).stderr)
            self.assertEqual(self.installed(), ["lib-1.0.0", "shop-1.0.0"])

    def test_filters_optional_and_greedy(self):
        self.sources = [self.site("site", [
            unit("app", required("tux", condition="(osgi.os=linux)"), required("mac", condition="(osgi.os=macosx)"),
                 required("eager", "optional='true'"), required("shy", "optional='true' greedy='false'"), required("gone", "optional='true'")),
            unit("mac", more="<filter>(osgi.os=macosx)</filter>"), *map(unit, ("tux", "eager", "shy"))])]
        self.assertEqual(self.plan("app"), ["app", "eager", "tux"])
        self.assertIn("osgi.os is linux", self.farsolve("install", "mac", status=1).stdout)
        self.farsolve("install", "app", "--define", "osgi.os=macosx")
        self.assertEqual(self.installed(), ["app-1.0.0", "eager-1.0.0", "mac-1.0.0"])
        self.farsolve("verify")

    def test_a_jar_with_other_bytes_is_not_installed(self):
        self.shop("site")
        jar = self.folder / "site/plugins/lib_1.0.0.jar"
        jar.write_bytes(jar.read_bytes().replace(b"META-INF", b"META-INX", 1))
        for source in ("site", self.serve(self.folder / "site")):
            done = self.farsolve("install", "shop", "--repo", source, status=None)
            self.assertNotEqual(done.returncode, 0)
            self.assertRegex(done.stdout + done.stderr, "(?i)sha-?256")
            self.assertEqual(self.installed(), [])

    def test_a_unit_says_which_actions_are_not_run(self):
        action = "<touchpointData><instructions><instruction key='install'>chmod(targetDir:a,permissions:755)</instruction></instructions></touchpointData>"
        self.sources = [self.site("site", [unit("tool", more=action)])]
        self.assertIn("chmod", " ".join(self.json("install", "tool")["warnings"]))

    def test_a_real_repository_is_read_whole_and_check_says_what_it_lacks(self):
        site = self.reference("data/p2/cucumber")
        report = self.json("check", "--repo", site, status=1)
        self.assertEqual(report["checked"], lzma.decompress((site / "content.xml.xz").read_bytes()).count(b"<unit "))
        self.assertEqual(report["warnings"], [])
        self.assertIn("no source has bundle org.eclipse.ui", str(report["broken"]))

    def test_the_eclipse_bundles_of_debian_install_and_resolve_in_equinox(self):
        jars, units = [], []
        names = ["eclipse-osgi", *(f"eclipse-core-{n}" for n in "contenttype expressions filesystem jobs resources runtime".split()),
                 *(f"equinox-{n}" for n in "app common preferences registry".split())]
        (self.folder / "site/plugins").mkdir(parents=True)
        for original in (JARS / f"{name}.jar" for name in names):
            manifest = re.sub(r"\r?\n ", "", zipfile.ZipFile(original).read("META-INF/MANIFEST.MF").decode())
            name, version = (re.search(rf"(?m)^Bundle-{key}: ([\w.-]+)", manifest)[1] for key in ("SymbolicName", "Version"))
            jars.append(Path(shutil.copy(original, self.folder / f"site/plugins/{name}_{version}.jar")))
            units.append(unit(name, version=version, is_bundle=True))
        self.sources = [self.site("site", units, jars, "jar")]
        self.publish_bundle("org.osgi.service.prefs", "Export-Package: org.osgi.service.prefs;version=1.1", version="1.1")  # not in Debian
        self.farsolve("install", "org.eclipse.core.resources", "--check-api", "off")
        self.assertGreater(len(self.installed()), 8)
        self.write("Stop.java", """import org.osgi.framework.*;
            public class Stop implements BundleActivator {
              public void start(BundleContext c) throws Exception {
                for (Bundle each : c.getBundles()) System.out.println(each.getState() > Bundle.INSTALLED);
                c.getBundle(0).stop();
              }
              public void stop(BundleContext c) {}
            }""")
        subprocess.run([self.tool("javac"), "-cp", JARS / "osgi.core.jar", "Stop.java"], cwd=self.folder, check=True)
        self.farsolve("install", write_zip(self.folder / "stop.jar", {"Stop.class": (self.folder / "Stop.class").read_bytes(), "META-INF/MANIFEST.MF":
            "Bundle-ManifestVersion: 2\nBundle-SymbolicName: stop\nBundle-Activator: Stop\nImport-Package: org.osgi.framework\n"}))
        self.assertEqual(self.farsolve("run", "stop").stdout.split(), ["true"] * len(self.installed()))


class GeneratedComponents(FarsolveTest):
    def project(self, name: str, *headers: str, version: str = "1.0.0.qualifier", folder: str = "") -> None:
        lines = [f"Bundle-SymbolicName: {name};singleton:=true", f"Bundle-Version: {version}", *headers]
        self.write(f"src/{folder or name}/META-INF/MANIFEST.MF", "".join(f"{line}\n" for line in lines))

    def setUp(self) -> None:
        super().setUp()
        self.sources = ["src"]
        self.write("src/feature/feature.xml", (PROJECT / "tests/samples/feature.xml").read_bytes())
        self.project("shop", "Import-Package: cart;version=2,gone;resolution:=optional")
        self.project("shop.gtk", "Fragment-Host: shop", "Eclipse-PlatformFilter: (& (osgi.ws=gtk) (osgi.os=linux))")
        self.project("shop.win32", "Fragment-Host: shop")
        self.project("cart", "Export-Package: cart;version=2.1")
        for version in ("1.1.0", "1.5.0", "2.0.0"):
            self.project("log", version=version, folder=f"log-{version}")

    def plan(self, *args: str) -> list[str]:
        return sorted(label.removesuffix("-1.0.0.qualifier") for label in labels(self.json("install", *args, "--dry-run")["steps"]))

    def test_a_feature_brings_its_plugins_for_the_target(self):
        self.assertEqual(self.plan("shop.feature"), ["cart", "log-1.5.0", "shop", "shop.feature", "shop.gtk"])
        self.assertEqual(self.plan("shop.feature", "--define", "target.os=win32"), ["cart", "log-1.5.0", "shop", "shop.feature", "shop.win32"])
        self.farsolve("install", "shop.feature")
        self.assertIn("components/shop-1.0.0.qualifier/META-INF/MANIFEST.MF", self.root_files())
        self.sources = []
        self.farsolve("verify")

    def test_an_extension_applies(self):
        self.write("src/feature/buckminster.cspex", """<cspecExtension>
            <alterDependencies><remove name="shop.gtk"/><dependency name="log" versionDesignator="2"/></alterDependencies>
            <alterActions><remove name="site.signed"/></alterActions>
            <actions><public name="create.product" actor="ant"/></actions></cspecExtension>""")
        self.assertEqual(self.plan("export:create.product"), ["cart", "log-2.0.0", "shop", "shop.feature"])
        self.assertEqual(self.plan("src/feature/buckminster.cspex"), self.plan("shop.feature"))

    def test_what_only_looks_like_a_component_is_passed_over(self):
        self.project("shop", folder="shop/target/classes")
        self.write("src/plain/META-INF/MANIFEST.MF", "Main-Class: A\n")
        self.write("src/karaf/feature.xml", "<features/>")
        self.write("src/cart/cart.cspec", '<cspec name="written" version="3"/>')
        answer = self.json("list", "--available")
        self.assertEqual(answer["warnings"], [])
        self.assertEqual(sorted({each["name"] for each in answer["packages"]}), ["log", "shop", "shop.feature", "shop.gtk", "shop.win32", "written"])

    def test_a_feature_may_have_the_name_of_its_plugin(self):
        self.write("src/both/feature.xml", '<feature id="cart" version="1.0.0.qualifier"><plugin id="cart" version="0.0.0"/></feature>')
        self.assertEqual(self.plan("cart.feature.group"), ["cart", "cart.feature.group"])

    def test_a_kept_archive_of_version_2_opens(self):
        self.farsolve("install", PROJECT / "tests/fixtures/component-2/till.cspec.zip")
        self.assertTrue((self.root / "components/till-1.0.0/buckminster.cspex").is_file())


if __name__ == "__main__":
    unittest.main()
