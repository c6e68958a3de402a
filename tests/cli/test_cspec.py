"""Buckminster components: folders as packages, imports and exports, filters, and bundles beside them."""

import json
import os
import platform
import shutil
import unittest

from support import FarsolveTest, labels, write_zip


def needs(*dependencies):
    return "<dependencies>\n" + "\n".join(dependencies) + "\n</dependencies>"


def exports(*defines):
    return f'<public><artifact name="jar" path="a.jar">{"".join(defines)}</artifact></public>'


class CspecTest(FarsolveTest):
    def cspec(self, name, version="1.0", body="", head="", source="repo"):
        if source not in self.sources:
            self.sources.append(source)
        return self.write(f"{source}/{name}-{version}/buckminster.cspec",
                          f'<cspec name="{name}" version="{version}" {head}>\n{body}\n</cspec>\n')

    def bundle(self, name, version, *headers):
        lines = ["Bundle-ManifestVersion: 2", f"Bundle-SymbolicName: {name}", f"Bundle-Version: {version}", *headers]
        write_zip(self.folder / f"repo/{name}-{version}.jar", {"META-INF/MANIFEST.MF": "\n".join(lines) + "\n"})

    def plan(self, *args):
        return sorted(labels(self.json("install", "--dry-run", *args)["steps"]))

    def refusal(self, *args):
        return self.farsolve("install", "--dry-run", *args, status=1).stdout


class Folders(CspecTest):
    def test_the_folder_is_the_package(self):
        self.cspec("app")
        self.write("repo/app-1.0/src/é.txt", "text")
        self.write("repo/app-1.0/.git/config", "hidden")
        self.write("repo/app-1.0/inner/other.cspec", '<cspec name="org/inner"/>')
        self.farsolve("install", "app", "org/inner")
        self.assertEqual(sorted(self.root_files()), ["components/app-1.0/buckminster.cspec",
                                                     "components/app-1.0/src/é.txt", "components/org/inner/other.cspec"])

    def test_the_root_needs_no_source_afterwards_and_is_one(self):
        self.cspec("app", body=needs('<dependency name="lib"/>'))
        self.cspec("lib")
        self.farsolve("install", "app")
        shutil.rmtree(self.folder / "repo")
        self.sources = []
        self.assertEqual(self.farsolve("verify").stderr, "")
        shutil.copytree(self.root, self.folder / "twin")
        self.farsolve("remove", "lib")
        self.assertEqual(self.root_files(), {})
        self.farsolve("install", "app", "--repo", "twin")
        self.assertEqual((self.root / ".farsolve/state").read_text().count(".cspec.zip"), 2)
        self.assertEqual(self.installed(), ["app-1.0", "lib-1.0"])

    def test_the_archive_depends_on_contents_alone(self):
        cspec = self.cspec("app")
        kept = []
        for moment in (0, 10**9):
            os.utime(cspec, (moment, moment))
            self.farsolve("install", "app")
            kept.append([file.name for file in (self.root / ".farsolve/archives").iterdir()])
            shutil.rmtree(self.root)
        self.assertEqual(kept[0], kept[1])

    def test_a_change_to_any_file_is_seen(self):
        cspec = self.cspec("app")
        self.cspec("lib")
        for text in ("first", "other"):
            self.write("repo/app-1.0/deep/er/note.txt", text)
            self.farsolve("install", "app")
            self.assertEqual(self.root_files()["components/app-1.0/deep/er/note.txt"], text.encode())
            self.farsolve("remove", "app")
        cspex = self.write(cspec.with_suffix(".cspex"), "<cspecExtension>" + needs('<dependency name="lib"/>')
                           + "</cspecExtension>")
        self.assertEqual(self.plan("app"), ["app-1.0", "lib-1.0"])
        self.assertEqual(self.plan(cspex), ["app-1.0", "lib-1.0"])
        cspex.unlink()
        self.assertEqual(self.plan("app"), ["app-1.0"])

    def test_a_component_may_be_installed_into_its_own_folder(self):
        self.write("root/buckminster.cspec", '<cspec name="app">' + needs('<dependency name="lib"/>') + "</cspec>")
        self.cspec("lib")
        self.farsolve("install", "root/buckminster.cspec")
        self.assertEqual(self.plan("root/buckminster.cspec"), [])
        self.farsolve("verify")

    def test_bad_components_are_skipped_with_their_cause(self):
        self.cspec("good")
        self.write("repo/a/buckminster.cspex", "<cspecExtension/>")
        self.write("repo/b/buckminster.cspec", '<cspec name="../up"/>')
        self.write("repo/c/buckminster.cspec", '<cspec name="c">\n<groups>')
        self.write("repo/d/buckminster.cspec", "<project/>")
        self.write("repo/e.cspec.zip", "no zip")
        (self.cspec("linked").parent / "out").symlink_to(self.write("elsewhere.txt", "private"))
        done = self.farsolve("--json", "list", "--available")
        self.assertEqual(labels(json.loads(done.stdout)["packages"]), ["good-1.0"])
        for cause in ("no buckminster.cspec, feature.xml or", "leaves the package", "c/buckminster.cspec:2: malformed XML",
                      "not cspec", "not a zip", "must lead to a file of that component"):
            self.assertIn(cause, done.stderr)
        self.farsolve("install", "repo/b/buckminster.cspec", status=2)

    def test_real_cspecs(self):
        self.sources = [str(self.reference("data/cspec"))]
        done = self.farsolve("--json", "list", "--available")
        self.assertEqual(len(json.loads(done.stdout)["packages"]), 9)
        self.assertEqual(done.stderr.count("early draft"), 2)
        self.assertEqual(done.stderr.count("beside it"), 7)
        self.assertEqual(self.plan("org.demo.worlds"), ["org.demo.worlds"])
        update = self.json("show", "org.eclipse.buckminster.update")["packages"][0]
        self.assertEqual(len(update["requires"]), 13)
        self.assertIn("site.files", [capability["name"] for capability in update["provides"]])


class Resolution(CspecTest):
    def test_each_version_type_has_its_order(self):
        for kind, older, newer in (("OSGi", "1.0.0", "1.0.0.rc"), ("Triplet", "1.0.0-rc", "1.0.0"),
                                   ("String", "v10", "v9"), ("Timestamp", "20080131", "20080131.000001")):
            with self.subTest(kind):
                head = f'versionType="{kind}"'
                self.cspec(kind, older, head=head)
                self.cspec(kind, newer, head=head)
                self.cspec("new" + kind, body=needs(f'<dependency name="{kind}" versionDesignator="{older}" {head}/>'))
                self.cspec("old" + kind, body=needs(
                    f'<dependency name="{kind}" versionDesignator="[{older},{newer})" {head}/>'))
                self.assertIn(f"{kind}-{newer}", self.plan("new" + kind))
                self.assertIn(f"{kind}-{older}", self.plan("old" + kind))

    def test_the_component_type_must_fit(self):
        self.cspec("app", body=needs('<dependency name="ui" componentType="eclipse.feature"/>'))
        self.cspec("ui", "3.0", head='componentType="osgi.bundle"')
        self.assertIn("eclipse.feature", self.refusal("app"))
        self.cspec("ui", "1.0")
        self.assertEqual(self.plan("app"), ["app-1.0", "ui-1.0"])
        self.cspec("ui", "2.0", head='componentType="eclipse.feature"')
        self.assertEqual(self.plan("app"), ["app-1.0", "ui-2.0"])

    def test_every_anonymous_import_must_be_met(self):
        self.cspec("app", body=needs('<dependency componentType="osgi.bundle" versionType="osgi">',
                                     '<import attribute="p.a" versionDesignator="1.5"/><import attribute="p.b"/>',
                                     "</dependency>"))
        self.cspec("early", "9.0", exports('<define name="p.a" version="1.4"/>'))
        self.cspec("late", "2.0", exports('<define name="p.a"/>'))
        self.assertIn("p.b", self.refusal("app"))
        self.cspec("other", body='<artifacts><public name="p.b"/></artifacts>')
        self.assertEqual(self.plan("app"), ["app-1.0", "late-2.0", "other-1.0"])

    def test_an_appointed_import_takes_no_other_exporter(self):
        self.cspec("app", body=needs('<dependency component="lib" versionDesignator="[1,3)">',
                                     '<import attribute="p.a" versionDesignator="5"/></dependency>'))
        for name, version, exported in (("rival", "1.0", "5"), ("lib", "2.0", "4"), ("lib", "3.0", "5")):
            self.cspec(name, version, exports(f'<define name="p.a" version="{exported}"/>'))
        self.refusal("app")
        self.cspec("lib", "1.0", exports('<define name="p.a" version="5"/>'))
        self.assertEqual(self.plan("app"), ["app-1.0", "lib-1.0"])

    def test_a_mandatory_property_must_be_asked_for(self):
        self.cspec("lib", body=exports('<definitions><property key="kind" value="api" mandatory="true"/>',
                                       '<define name="p.a"><property key="fast" value="yes"/></define></definitions>'))
        for name, dependency, inside in (("silent", "", ""), ("wrong", 'filter="(kind=spi)"', ""),
                                         ("filters", 'filter="(kind=api)"', ""),
                                         ("asks", "", '<property key="kind" value="api"/>')):
            self.cspec(name, body=needs(f'<dependency {dependency}><import attribute="p.a">{inside}</import></dependency>'))
        self.assertEqual(labels(self.json("check", status=1)["broken"]), ["silent-1.0", "wrong-1.0"])
        self.assertIn("kind", self.refusal("silent"))

    def test_a_define_that_is_imported_meets_itself(self):
        for name in ("one", "two"):
            self.cspec(name, body=exports('<define name="p.a" import="true">',
                                          '<property key="kind" value="api" mandatory="true"/></define>'))
        self.assertEqual(self.plan("two"), ["two-1.0"])
        self.assertEqual([need["name"] for need in self.json("show", "two")["packages"][0]["requires"]], ["p.a"])

    def test_cspecs_and_bundles_satisfy_each_other(self):
        self.cspec("app", body=needs('<dependency name="b.top" componentType="osgi.bundle"/>',
                                     '<dependency><import attribute="p.any" versionDesignator="2"/></dependency>',
                                     '<dependency name="b.own" versionDesignator="[1,2)"><import attribute="p.own"/>',
                                     "</dependency>"))
        self.bundle("b.top", "1.0.0", "Require-Bundle: whole", 'Import-Package: p.part;kind=api;version="[3,4)"')
        self.bundle("b.any", "1.0.0", "Export-Package: p.any;version=2.1")
        self.bundle("b.own", "1.0.0", "Export-Package: p.own")
        self.bundle("b.own", "2.0.0", "Export-Package: p.own")
        self.cspec("whole")
        self.cspec("part", body=exports('<define name="p.part" version="3.1">',
                                        '<property key="kind" value="api" mandatory="true"/></define>'))
        self.farsolve("install", "app")
        self.assertEqual(self.installed(),
                         ["app-1.0", "b.any-1.0.0", "b.own-1.0.0", "b.top-1.0.0", "part-1.0", "whole-1.0"])
        self.farsolve("verify")
        self.farsolve("remove", "part")
        self.assertEqual(self.installed(), ["b.any-1.0.0", "b.own-1.0.0", "whole-1.0"])

    def test_cspecs_and_fractal_packages_require_each_other(self):
        self.cspec("app", body=needs('<dependency name="shop.Store"/>'))
        self.publish("shop.Store 1.0: requires lib [2,3)")
        self.cspec("lib", "2.0", head='filter="(target.os=*)"')
        self.assertEqual(self.plan("app"), ["app-1.0", "lib-2.0", "shop.Store-1.0"])


class Filters(CspecTest):
    def setUp(self):
        super().setUp()
        self.app = self.cspec("app", body=needs('<dependency name="here" filter="(target.os=linux)"/>',
                                                '<dependency name="there" filter="(target.os=win32)"/>'))
        self.cspec("here")
        self.cspec("there", head='filter="(target.os=win32)"')
        self.windows = ("--define", "target.os=win32")

    def test_the_host_is_the_default_target(self):
        self.assertEqual(self.plan("app"), ["app-1.0", "here-1.0"])
        self.assertEqual(self.plan("app", *self.windows), ["app-1.0", "there-1.0"])
        self.assertEqual(self.plan(self.app, *self.windows), ["app-1.0", "there-1.0"])
        self.assertEqual(self.plan("app", "--define", "target.os="), ["app-1.0"])
        self.cspec("native", head=f'filter="(target.arch={platform.machine()})"')
        self.assertEqual(self.plan("native"), ["native-1.0"])

    def test_a_false_filter_is_the_reason(self):
        for spec in ("there", "repo/there-1.0/buckminster.cspec"):
            self.assertIn("is only for (target.os=win32), but target.os is linux", self.refusal(spec))
        self.farsolve("why-not", "there", *self.windows)
        self.assertEqual(labels(self.json("check", status=1)["broken"]), ["there-1.0"])
        self.farsolve("check", *self.windows)

    def test_each_question_has_its_own_properties(self):
        self.cspec("extra", head='filter="(ui=gtk)"', source="more")
        self.sources.remove("more")
        lines = ["install there", "install there --define target.os=win32", "install there",
                 "install extra --with more", "install extra --with more --define ui=gtk"]
        answers = self.farsolve("--json", "whatif", "-", stdin="\n".join(lines)).stdout.splitlines()
        self.assertEqual([json.loads(answer)["ok"] for answer in answers], [False, True, False, False, True])

    def test_saved_defaults(self):
        self.farsolve("defaults", *self.windows)
        self.assertEqual(self.plan("app"), ["app-1.0", "there-1.0"])
        self.assertEqual(labels(self.json("deps", "app")["packages"]), ["there-1.0"])
        self.assertEqual(self.plan("app", "--no-defaults"), ["app-1.0", "here-1.0"])
        self.farsolve("check", "--no-defaults", status=1)

    def test_an_installed_component_keeps_its_properties(self):
        self.farsolve("install", "app", *self.windows)
        for spec in ("app", self.app):
            answer = self.json("install", spec, "--define", "target.os=linux")
            self.assertEqual(answer["steps"], [])
            self.assertIn("keeps the properties", " ".join(answer["warnings"]))
        for self.sources in (["repo"], []):
            self.farsolve("verify")
            self.assertEqual(self.json("autoremove", "--dry-run")["steps"], [])
            self.assertEqual(labels(self.json("remove", "there", "--dry-run")["steps"]), ["app-1.0", "there-1.0"])

    def test_upgrade(self):
        self.farsolve("install", "there", *self.windows)
        self.cspec("there", "2.0", head='filter="(target.os=win32)"')
        self.assertEqual(self.json("upgrade")["steps"], [])
        self.farsolve("upgrade", *self.windows)
        self.assertEqual(self.installed(), ["there-2.0"])

    def test_a_later_source_does_not_take_over_a_name(self):
        self.cspec("here", "2.0", head='filter="(ui=gtk)"', source="later")
        self.assertEqual(self.plan("here", "--define", "ui=gtk"), ["here-1.0"])
        self.assertEqual(self.plan("here", "--define", "ui=gtk", "--repo-priority", "none"), ["here-2.0"])

    def test_a_bad_definition(self):
        for value in ("target.os", "=linux"):
            self.assertIn("KEY=VALUE", self.farsolve("install", "app", "--define", value, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
