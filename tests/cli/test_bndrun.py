"""A .bndrun as a project, its -runbundles, and starting bundles in a framework."""

import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from java_support import JARS
from support import FARSOLVE, PROJECT, FarsolveTest, labels, write_zip
from test_variants import WAYS

FRAME = "Export-Package: org.osgi.framework;version=1.8"
APP = "-runfw: frame\n-runrequires: bnd.identity;id=app\n"


class RunFileTest(FarsolveTest):
    def setUp(self) -> None:
        super().setUp()
        self.publish_bundle("frame", FRAME)

    def plan(self, text: str, *flags: str) -> list[str]:
        self.write("app.bndrun", text)
        return sorted(labels(self.json("install", "app.bndrun", "--dry-run", *flags)["steps"]))

    def failure(self, text: str, *flags: str, status: int = 1) -> str:
        self.write("app.bndrun", text)
        done = self.farsolve("install", "app.bndrun", "--dry-run", *flags, status=status)
        return done.stdout + done.stderr


class Resolving(RunFileTest):
    def test_the_framework_is_the_platform_and_the_root_remembers_it(self):
        self.publish_bundle("app", "Import-Package: org.osgi.framework,sun.misc;version=1,javax.sql,log")
        self.publish_bundle("core", "Export-Package: org.osgi.framework;version=2,log")
        self.publish_bundle("log", "Export-Package: log")
        self.write("app.bndrun", APP + "-runsystempackages: sun.misc;version=1.1\n")
        self.farsolve("install", "app.bndrun")
        self.assertEqual(self.installed(), ["app-1.0.0", "log-1.0.0"])
        self.assertEqual(self.json("install", "app.bndrun")["steps"], [])
        self.sources.clear()
        self.farsolve("verify")
        self.assertEqual(self.json("autoremove")["steps"], [])

    def test_the_newest_framework_in_range_counts_unless_a_system_is_given(self):
        self.publish_bundle("frame", "Export-Package: org.osgi.framework;version=1.9", version="2")
        self.publish_bundle("app", "Import-Package: org.osgi.framework;version=1.9,javax.sql")
        self.assertEqual(self.plan(APP), ["app-1.0.0"])
        old = APP.replace("frame", "frame;version='[1,2)'")
        self.assertIn("org.osgi.framework >=1.9", self.failure(old))
        self.assertEqual(self.plan(old, "--system", "repo/frame-2.jar"), ["app-1.0.0"])
        self.assertIn("only 2.0.0, 1.0.0", self.failure(APP.replace("frame", "frame;version=3")))

    def test_runee_chooses_the_environment_and_the_packages_of_java(self):
        self.publish_bundle("app", "Import-Package: javax.xml.bind")
        self.assertEqual(self.plan(APP + "-runee: JavaSE-1.8"), ["app-1.0.0"])
        self.assertIn("javax.xml.bind", self.failure(APP + "-runee: JavaSE-11"))
        self.publish_bundle("app", "Bundle-RequiredExecutionEnvironment: JavaSE-21")
        self.assertEqual(self.plan(APP + "-runee: JavaSE-21"), ["app-1.0.0"])
        self.assertIn("JavaSE", self.failure(APP + "-runee: JavaSE-17"))

    def test_capabilities_and_times(self):
        self.publish_bundle("app", 'Require-Capability: db;filter:="(size>=10)",osgi.service;filter:="(objectClass=Log)";effective:=active')
        self.publish_bundle("log", 'Provide-Capability: osgi.service;objectClass:List<String>="Log";effective:=active')
        for key in ("-runsystemcapabilities", "-runprovidedcapabilities", "-runprovidedcapabilities.more"):
            text = f"{APP}{key}: db;size:Long=100\n"
            self.assertEqual(self.plan(text), ["app-1.0.0"])
        self.assertIn("size=9", self.failure(f"{APP}-runsystemcapabilities: db;size:Long=9"))
        self.assertEqual(self.plan(text + "-resolve.effective: resolve,active"), ["app-1.0.0", "log-1.0.0"])
        self.assertEqual(self.plan(text, "--effective", "active"), ["app-1.0.0", "log-1.0.0"])
        self.assertEqual(self.plan(text + "-resolve.effective: active;skip:='osgi.service,x'"), ["app-1.0.0"])

    def test_a_service_that_nobody_has_is_not_compared_with_all_the_others(self):
        self.publish_bundle("app", 'Require-Capability: osgi.service;filter:="(objectClass=Log)"')
        for number in range(6):
            self.publish_bundle(f"other{number}", f"Provide-Capability: osgi.service;objectClass=S{number}")
        self.assertNotIn("other", self.failure(APP))

    def test_the_blacklist_and_preferences_choose_among_providers(self):
        self.publish_bundle("app", "Import-Package: log")
        for name in ("a.log", "b.log"):
            self.publish_bundle(name, "Export-Package: log")
        self.assertEqual(self.plan(APP), ["a.log-1.0.0", "app-1.0.0"])
        self.assertEqual(self.plan(APP + "-resolve.preferences: b.log"), ["app-1.0.0", "b.log-1.0.0"])
        self.assertEqual(self.plan(APP + "-runblacklist: bnd.identity;id=a.log"), ["app-1.0.0", "b.log-1.0.0"])
        self.assertIn("blacklist (app.bndrun:3)", self.failure(APP + "-runblacklist: osgi.identity;filter:='(osgi.identity=*.log)'"))
        self.farsolve("install", "a.log")
        self.assertIn("conflicts with a.log", self.failure(APP + "-runblacklist: bnd.identity;id=a.log"))

    def test_cardinality_multiple_takes_all_that_can_be_had(self):
        for name, headers in (("p.a", []), ("p.b", []), ("p.c", ["Require-Bundle: gone"]), ("q", [])):
            self.publish_bundle(name, *headers)
        self.assertEqual(self.plan("-runrequires: osgi.identity;filter:='(osgi.identity=p.*)';cardinality:=multiple"), ["p.a-1.0.0", "p.b-1.0.0"])

    def test_sources_compete_by_version_and_lie_beside_the_file(self):
        self.publish_bundle("app", source="team/old")
        self.publish_bundle("app", version="2", source="team/my new")
        self.sources = []
        self.write("team/app.bndrun", APP + "-standalone: old;name=Old, '${fileuri;${.}}/my new', file:../repo\n")
        self.assertEqual(labels(self.json("install", "team/app.bndrun")["steps"]), ["app-2.0.0"])

    def test_a_remote_index_is_downloaded_from(self):
        self.publish_bundle("app", "Import-Package: org.osgi.framework")
        self.farsolve("index", "repo", "--format", "osgi")
        self.sources = []
        self.write("app.bndrun", f"{APP}-standalone: {self.serve(self.folder / 'repo').rstrip('/')}/index.xml")
        self.farsolve("install", "app.bndrun")
        self.assertEqual(self.installed(), ["app-1.0.0"])
        self.farsolve("verify")

    def test_an_included_file_wins_unless_it_has_a_tilde(self):
        for name in "abc":
            self.publish_bundle(name)
        self.write("cnf/base.bnd", "main = b\n-runrequires.extra: bnd.identity;id=${def;extra;c}\n")
        text = "-include: -absent.bnd, {}cnf/base.bnd\nmain: a\n-runrequires: bnd.identity;id=${{main}}\n"
        self.assertEqual(self.plan(text.format("")), ["b-1.0.0", "c-1.0.0"])
        self.assertEqual(self.plan(text.format("~")), ["a-1.0.0", "c-1.0.0"])
        self.assertIn("base.bnd:2", self.failure(text.format("") + "extra=gone"))

    def test_every_question_takes_the_file(self):
        self.publish_bundle("app", "Require-Bundle: lib")
        self.publish_bundle("lib")
        self.write("app.bndrun", APP)
        self.assertEqual(self.farsolve("check", "app.bndrun").stdout, "Checked 1 project: 0 broken.\n")
        self.assertIn("lib 1.0.0", self.farsolve("graph", "app.bndrun").stdout)
        self.assertIn("app.bndrun:2", self.farsolve("why-not", "app.bndrun", "--without", "lib", status=1).stdout)
        lines = self.farsolve("--json", "whatif", "-", stdin="install app.bndrun\ninstall app.bndrun --exclude lib\n").stdout.splitlines()
        self.assertEqual(['"ok":true' in line.replace(" ", "") for line in lines], [True, False])

    def test_what_is_not_understood_is_named(self):
        self.publish_bundle("app")
        self.write("app.bndrun", APP + "-runvm: -Xmx1g\n-augment.x: app\n-distro: d.jar\n-runrequire: x\n")
        warnings = self.json("install", "app.bndrun", "--dry-run")["warnings"]
        self.assertEqual([line.split(" is not")[0] for line in warnings],
                         ["app.bndrun:4: -augment.x", "app.bndrun:5: -distro", "app.bndrun:6: -runrequire"])

    def test_bad_input_names_the_line_and_the_cause(self):
        for line, cause in (("-runee: Java8", "not a release"), ("-runee: ${ee}", "${ee} is not defined"), ("-runee: ${if;a;b}", "${if;...}"),
                            ("-runee: ${-runee}", "defined by itself"), ("-include: app.bndrun", "includes itself"),
                            ("-include: gone.bnd", "no file gone.bnd"), ("-runblacklist: a;filter:='(b'", "filter"),
                            ("-runblacklist: a;filter='(b=c)'", ":="), ("-runblacklist: bnd.identity;id='a", "never closed"),
                            ("  osgi.identity;filter:='(a=b)'", "backslash"), ("path = c:\\users", "\\u")):
            with self.subTest(line=line):
                said = self.failure(APP + line, status=2)
                self.assertIn("app.bndrun:3", said)
                self.assertIn(cause, said)
        self.assertIn("no -runrequires", self.failure("-runfw: frame", status=2))

    def test_the_verdicts_on_real_files_are_those_of_bnd(self):
        done = subprocess.run([sys.executable, self.reference("checks/bndrun"), FARSOLVE], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


class RunBundles(RunFileTest):
    def test_only_the_instruction_changes_however_the_file_is_saved(self):
        self.publish_bundle("app", "Import-Package: sun.misc;version=1.2", source="bundles")
        self.publish_bundle("quick.log", "Export-Package: log", version="1.2.9.beta", source="bundles")
        self.publish_bundle("slow.log", "Export-Package: log;version=2", source="bundles")
        head, mark, tail = (PROJECT / "tests/samples/app.bndrun").read_text(encoding="utf-8").partition("-runsystempackages")
        old = head + "-runbundles: gone,\\\n  app;version=snapshot;startlevel=3\n" + mark + tail
        new = "-runbundles: \\\n\tapp;version=snapshot;startlevel=3,\\\n\tquick.log;version='[1.2.9,1.2.10)'\n"
        for way, save in WAYS.items():
            with self.subTest(way=way):
                file = self.write("app.bndrun", save(old))
                stale = self.json("runbundles", file, "--check", status=1)
                self.assertEqual((stale["removed"], stale["added"]), (["gone"], ["quick.log;version='[1.2.9,1.2.10)'"]))
                self.farsolve("runbundles", file, "--write")
                self.farsolve("runbundles", file, "--check")
                if way != "spaces at line ends":
                    self.assertEqual(file.read_bytes(), save(head + new + mark + tail))

    def test_the_root_has_no_say_and_a_missing_instruction_is_appended(self):
        self.publish_bundle("app")
        self.farsolve("install", "app")
        self.publish_bundle("app", version="2")
        file = self.write("app.bndrun", APP.rstrip())
        self.assertEqual(self.farsolve("runbundles", file).stdout, "-runbundles: \\\n    app;version='[2.0.0,2.0.1)'\n")
        self.farsolve("runbundles", file, "--write")
        self.assertEqual(file.read_text(), APP + "\n-runbundles: \\\n\tapp;version='[2.0.0,2.0.1)'\n")

    def test_nothing_is_written_where_it_would_not_count_or_without_a_plan(self):
        file = self.write("app.bndrun", text := APP + "-include: base.bnd\n")
        self.write("base.bnd", "-runbundles: old")
        self.farsolve("runbundles", file, "--write", status=1)
        self.publish_bundle("app")
        self.assertIn("base.bnd:1", self.farsolve("runbundles", file, "--write", status=2).stderr)
        self.assertEqual(file.read_text(), text)


class Frameworks(FarsolveTest):
    FRAMEWORKS = {"org.apache.felix.framework": JARS / "org.apache.felix.framework.jar", "org.eclipse.osgi": JARS / "eclipse-osgi.jar"}

    def setUp(self) -> None:
        super().setUp()
        self.write("Hello.java", """package hello; import org.osgi.framework.*;
            public class Hello implements BundleActivator {
              public void start(BundleContext c) throws Exception {
                if (c.getProperty("fail") != null) throw new Exception("asked to fail");
                System.out.println(c.getProperty("greeting") + " " + org.apache.felix.service.command.Converter.class.getSimpleName());
                c.getBundle(0).stop();
              }
              public void stop(BundleContext c) {}
            }""")
        gogo = JARS / "org.apache.felix.gogo.runtime.jar"
        subprocess.run([self.tool("javac"), "-cp", f"{JARS}/osgi.core.jar:{gogo}", "-d", ".", "Hello.java"], cwd=self.folder, check=True)
        write_zip(self.folder / "jars/hello.jar", {
            "META-INF/MANIFEST.MF": "Manifest-Version: 1.0\nBundle-ManifestVersion: 2\nBundle-SymbolicName: hello\nBundle-Version: 1\n"
                                    "Bundle-Activator: hello.Hello\nImport-Package: org.osgi.framework,org.apache.felix.service.command;\n status=provisional\n",
            "hello/Hello.class": (self.folder / "hello/Hello.class").read_bytes()})
        for jar in (gogo, *self.FRAMEWORKS.values()):
            shutil.copy(jar, self.folder / "jars")

    def bnd(self, *args: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.tool("bnd"), *args], cwd=self.folder, capture_output=True, text=True, check=False,
                              env=self.env | {"HOME": str(self.folder)})

    def index_with_bnd(self) -> None:
        self.bnd("index", "-d", "jars", *(jar.name for jar in (self.folder / "jars").iterdir()))

    def test_bnd_verifies_what_we_write_and_the_application_starts(self):
        self.write("cnf/build.bnd", "")
        self.index_with_bnd()
        for name in self.FRAMEWORKS:
            with self.subTest(framework=name):
                shutil.rmtree(self.root, ignore_errors=True)
                file = self.write("app.bndrun", f"-standalone: jars/index.xml\n-runfw: {name}\n-runee: JavaSE-11\n"
                                                "-runrequires: bnd.identity;id=hello\n-runproperties: greeting='Hello, you'\n")
                self.assertIn("farsolve install app.bndrun", str(self.json("run", "app.bndrun", status=1)))
                self.farsolve("runbundles", file, "--strict-index", status=1)  # bnd's index has lost `status`
                self.farsolve("runbundles", file, "--write")
                verified = self.bnd("resolve", "resolve", "-b", file.name)
                self.assertEqual(verified.returncode, 0, verified.stdout + verified.stderr)
                entries = [line.strip(",\\\t ") for line in file.read_text().partition("-runbundles: \\\n")[2].splitlines()]
                self.assertEqual(len(entries), 2)
                for entry in entries:
                    self.assertIn(entry, verified.stdout)
                self.farsolve("install", "app.bndrun")
                self.assertEqual(self.farsolve("run", "app.bndrun").stdout, "Hello, you Converter\n")

    def test_an_attribute_that_an_index_has_lost_must_be_in_the_manifest(self):
        self.publish_bundle("rash", "Import-Package: org.apache.felix.service.command", source="jars")
        self.sources = []
        self.index_with_bnd()
        done = self.farsolve("install", "rash", "--repo", "jars/index.xml", status=None)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("status", done.stdout + done.stderr)
        self.assertEqual(self.installed(), [])

    def test_a_bundle_starts_in_the_framework_of_system_or_runtime(self):
        felix, equinox = self.FRAMEWORKS.values()
        self.farsolve("install", "hello", "--repo", "jars", "--system", felix)
        self.assertEqual(self.farsolve("run", "hello", "--", "greeting=Hi").stdout, "Hi Converter\n")
        self.assertIn("asked to fail", self.farsolve("run", "hello", "--runtime", equinox, "--", "fail=1", status=1).stderr)


if __name__ == "__main__":
    unittest.main()
