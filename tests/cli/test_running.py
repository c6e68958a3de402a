"""From classes to a running program: `pack`, `classpath --for` and `run`. With $FRACTAL_RUNTIME, also on Julia."""

import os
import shutil
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from java_support import Workshop
from support import PROJECT, FarsolveTest, write_zip

RUNTIME = os.environ.get("FRACTAL_RUNTIME") and str(Path(os.environ["FRACTAL_RUNTIME"]).resolve())
CONTROLLER = "org.objectweb.fractal.api.control.BindingController"
BINDS = """Object server; public String[] listFc() { return new String[] {"out"}; } public Object lookupFc(String n) { return server; }
  public void bindFc(String n, Object s) { if (n.equals("out")) server = s; } public void unbindFc(String n) { server = null; }"""
SOURCES = {
    "org.objectweb.fractal.api.control": """public interface BindingController { String[] listFc(); Object lookupFc(String n);
        void bindFc(String n, Object s); void unbindFc(String n); }""",
    "hi": f"""public interface Api {{ Word word(); }} | public class Word {{ public String text; }}
        | public interface Ink {{ String mark(); }} | public class Pen implements Ink {{ public String mark() {{ return "!"; }} }}
        | public class Client implements Runnable, {CONTROLLER} {{ {BINDS} public void run() {{ System.out.println(((Api) server).word().text); }} }}
        | public class English implements Api {{ public Word word() {{ return new Word() {{{{ text = Helper.text(); }}}}; }} }}
        | class Helper {{ static String text() {{ return "hello"; }} }}
        | public class French implements Api, {CONTROLLER} {{ {BINDS}
            public Word word() {{ Word w = new Word(); w.text = "salut" + ((Ink) server).mark(); return w; }} }}
        | public class Echo {{ public static void main(String[] a) {{ System.out.println(Helper.text() + String.join("/", a)); System.exit(7); }} }}""",
}
RUNNABLE = '<interface name="r" role="server" signature="java.lang.Runnable"/>'


def port(name, role, signature):
    return f'<interface name="{name}" role="{role}" signature="hi.{signature}"/>'


DEFINITIONS = {
    "Speaker": ("", port("in", "server", "Api")),
    "English": ('extends="hi.Speaker"', '<content class="hi.English"/>'),
    "French": ('extends="hi.Speaker"', port("out", "client", "Ink") + '<content class="hi.French"/>'),
    "Pen": ("", port("ink", "server", "Ink") + '<content class="hi.Pen"/>'),
    "Client": ('arguments="mood=calm"', RUNNABLE + port("out", "client", "Api") + '<content class="hi.Client"/>'),
    "Box": ("", RUNNABLE + '<component name="c" definition="hi.Client"/><binding client="this.r" server="c.r"/>'),
    "Crate": ("", RUNNABLE + '<component name="b" definition="hi.Box"/><binding client="this.r" server="b.r"/>'),
}


class Running(FarsolveTest):
    @classmethod
    def setUpClass(cls):
        if not shutil.which("javac"):
            raise unittest.SkipTest("no JDK is installed")
        with tempfile.TemporaryDirectory() as folder:
            workshop = Workshop(Path(folder))
            workshop.compile("all", SOURCES)
            workshop.finish()
            cls.classes = {name: data for name, data in workshop.entries("all").items() if name.startswith("hi/")}

    def setUp(self):
        super().setUp()
        write_zip(self.folder / "classes.jar", self.classes)
        write_zip(self.folder / "stub/runtime.jar", {"org/objectweb/fractal/adl/Launcher.class": "", "org/objectweb/fractal/julia/Julia.class": ""})
        for name, (head, body) in DEFINITIONS.items():
            self.define(name, body, head)

    def define(self, name, body, head="", version="1"):
        self.write(f"src/{version}/hi/{name}.fractal", f'<definition name="hi.{name}" version="{version}" {head}>{body}</definition>')

    def pack(self, *more):
        answer = self.json("pack", "--all", "--path", "src", "classes.jar", *more, "-o", "repo")
        self.sources = ["repo"]
        return answer

    def packed(self, label):
        with zipfile.ZipFile(self.folder / f"repo/hi.{label}.far") as archive:
            return sorted(Path(name).stem for name in archive.namelist() if name.endswith(".class"))

    def loaded(self, spec):
        [folder] = self.json("classpath", "--for", spec)["classpath"]
        return {str(file.relative_to(folder)): file.read_bytes() for file in Path(folder).rglob("*") if file.is_file()}

    def composite(self, *words):
        command = self.json("run", "--dry-run", "--runtime", "stub", *words)["command"]
        folder = command[command.index("-cp") + 1].split(":")[0]
        return ElementTree.parse(f"{folder}/farsolve/Application.fractal").getroot()

    def instances(self, *words):
        return [each.get("definition") for each in self.composite(*words).findall("component")]

    def on_julia(self, *words):
        if not RUNTIME:
            self.skipTest("FRACTAL_RUNTIME names no folder with Julia")
        return self.farsolve("run", "--runtime", RUNTIME, *words).stdout.strip()

    def test_pack_takes_what_a_definition_reaches_and_no_required_package_has(self):
        self.assertEqual(self.pack()["warnings"], [])
        self.assertEqual([self.packed(name) for name in ("Speaker-1", "English-1", "Client-1", "Box-1")],
                         [["Api", "Word"], ["English", "English$1", "Helper"], ["Api", "Client", "Word"], []])
        self.assertIn("hi.English-1.far  with 3 classes", self.farsolve("pack", "hi.English", "--path", "src", "classes.jar", "-o", "repo").stdout)

    def test_classes_of_a_required_bundle_stay_there_and_two_that_require_each_other_both_have_theirs(self):
        helper = {"hi/Helper.class": self.classes["hi/Helper.class"], "META-INF/MANIFEST.MF": "Bundle-SymbolicName: tools\r\n"}
        write_zip(self.folder / "tools.jar", helper)
        self.define("English", '<content class="hi.English"/><requires name="tools"/><requires name="hi.Client"/>')
        self.define("Client", '<content class="hi.Client"/><requires name="hi.English"/>')
        self.farsolve("pack", "hi.English", "hi.Client", "--path", "src", "tools.jar", "classes.jar", "-o", "repo")
        self.assertEqual([self.packed("English-1"), self.packed("Client-1")], [["Api", "English", "English$1", "Word"], ["Api", "Client", "Word"]])

    def test_a_class_that_is_missing_or_left_out_is_a_warning(self):
        write_zip(self.folder / "classes.jar", {name: data for name, data in self.classes.items() if "Helper" not in name})
        self.define("Pen", '<content class="hi.Pen"/><file name="hi/Ink.class"/>')
        unlisted, missing = sorted(self.pack()["warnings"], reverse=True)
        self.assertIn("hi.English needs the class hi.Helper, which no --path has", missing)
        self.assertIn("Pen.fractal:1: the class hi.Pen is not packed", unlisted)
        self.assertEqual(self.packed("Pen-1"), ["Ink"])

    def test_definitions_come_from_a_jar_too_with_what_they_say_of_themselves(self):
        text = '<definition name="a.B" description="Says &lt;hi&gt;" licence="MIT"><contact>team@example.org</contact></definition>'
        write_zip(self.folder / "one.jar", {"a/B.fractal": text})
        self.farsolve("pack", "--all", "--path", "one.jar", "-o", "out")
        [shown] = self.json("show", "out/a.B.far")["packages"]
        self.assertEqual([shown[key] for key in ("description", "license", "contact")], ["Says <hi>", "MIT", "team@example.org"])

    def test_the_class_path_of_a_package_has_standard_definitions_and_the_root_its_own(self):
        self.write("src/note.txt", "kept")
        self.define("Odd", '<file name="note.txt"/><binding client="this.r" server="c.r"/><requires name="hi.Pen"/><colour/>\n'
                    '<component name="c" definition="hi.Client-[1,2)(mood=>hi.Pen-1)"/>' + RUNNABLE.replace("server", 'Server" version="1'),
                    'description="odd"')
        self.pack()
        self.farsolve("install", "hi.Odd")
        before = self.root_files()
        files = self.loaded("hi.Odd")
        self.assertEqual(files["hi/Odd.fractal"].decode().splitlines()[2:], [
            '<definition name="hi.Odd">', f"  {RUNNABLE}", '  <component name="c" definition="hi.Client(mood=&gt;hi.Pen)"/>',
            '  <binding client="this.r" server="c.r"/>', "</definition>"])
        self.assertIn(b"standard.dtd", files["hi/Odd.fractal"])
        self.assertEqual((files["note.txt"], files["hi/Pen.class"]), (b"kept", self.classes["hi/Pen.class"]))
        self.assertIn("has no <colour>", self.farsolve("classpath", "--for", "hi.Odd").stderr)
        self.assertEqual(sorted(self.loaded("hi.Pen")), ["hi/Ink.class", "hi/Pen.class", "hi/Pen.fractal"])
        self.assertEqual(self.root_files(), before)
        self.farsolve("verify")
        self.farsolve("clean")
        self.assertFalse((self.root / ".farsolve/launch").exists())

    def two_applications(self):
        for version, content in (("1", "hi.English"), ("2", "hi.French")):
            self.define("Voice", port("in", "server", "Api") + port("out", "client", "Ink") * (version == "2") + f'<content class="{content}"/>', version=version)
        for name, own, voice in (("Old", "2", "1"), ("New", "1", "2")):
            self.define(name, RUNNABLE + f'<component name="c" definition="hi.Client"/><component name="v" definition="hi.Voice-{voice}"/>'
                        '<binding client="this.r" server="c.r"/><binding client="c.out" server="v.in"/>', version=own)
        self.pack()
        self.farsolve("install", "hi.Old", "hi.New")

    def test_two_applications_get_their_own_versions_from_one_root(self):
        self.two_applications()
        self.assertIn(b"hi.English", self.loaded("hi.Old")["hi/Voice.fractal"])
        self.assertIn(b"hi.French", self.loaded("hi.New")["hi/Voice.fractal"])
        self.assertNotIn("hi/French.class", self.loaded("hi.Old"))

    def test_two_applications_run_from_one_root_on_julia(self):
        self.two_applications()
        self.assertEqual([self.on_julia("hi.Old"), self.on_julia("hi.New")], ["hello", "salut!"])

    def test_run_binds_the_provider_that_the_plan_chose(self):
        self.pack()
        self.farsolve("install", "hi.Client", "--provider", "hi.Api=hi.French")
        self.farsolve("install", "hi.English")
        composite = self.composite("hi.Client")
        self.assertEqual([(each.get("client"), each.get("server")) for each in composite.findall("binding")],
                         [("Client-1.out", "French-2.in"), ("French-2.out", "Pen-3.ink"), ("this.r", "Client-1.r")])
        self.assertEqual(self.instances("hi.Client", "--provider", "hi.Api=hi.English"), ["hi.Client", "hi.English"])
        self.define("Client", DEFINITIONS["Client"][1], version="2")
        self.pack()
        self.farsolve("upgrade")
        self.farsolve("lock", "team.lock")
        shutil.rmtree(self.root)
        self.farsolve("restore", "team.lock")
        self.assertEqual(self.instances("hi.Client"), ["hi.Client", "hi.French", "hi.Pen"])
        self.farsolve("install", "hi.Client", "--provider", "hi.Api=hi.English")
        self.assertEqual(self.instances("hi.Client"), ["hi.Client", "hi.English"])

    def test_an_interface_that_is_open_deep_inside_is_led_out(self):
        self.pack()
        self.farsolve("install", "hi.Crate")
        self.assertEqual([(each.get("client"), each.get("server")) for each in self.composite("hi.Crate").iter("binding")],
                         [("c.out", "this.farsolve-1"), ("b.farsolve-1", "this.farsolve-2"), ("Crate-1.farsolve-2", "English-2.in"), ("this.r", "Crate-1.r")])

    def test_providers_and_open_interfaces_work_on_julia(self):
        self.pack()
        self.farsolve("install", "hi.Crate", "hi.French", "hi.English")
        self.assertEqual(self.on_julia("hi.Client", "--", "mood=merry"), "hello")
        self.assertEqual(self.on_julia("hi.Crate", "--provider", "hi.Api=hi.French"), "salut!")

    def test_the_manual_runs_the_shop_on_julia(self):
        if not RUNTIME:
            self.skipTest("FRACTAL_RUNTIME names no folder with Julia")
        folder = shutil.copytree(PROJECT / "examples", self.folder / "examples")
        (folder / "julia").symlink_to(RUNTIME)
        lines = (PROJECT / "docs/tutorial-fractal.md").read_text().split("```console\n")[1].split("```")[0].splitlines()
        script = "\n".join(line[2:] for line in lines if line.startswith("$ "))
        done = subprocess.run(["bash", "-ec", script], cwd=folder, env=self.env | {"PATH": f"{Path(self.command()[0]).parent}:{self.env['PATH']}"},
                              capture_output=True, text=True, check=True)
        shown = [line for line in lines if not line.startswith("$ ")]
        self.assertEqual(done.stdout.splitlines()[-len(shown):], shown)

    def test_what_cannot_run_says_why(self):
        self.pack()
        self.farsolve("install", "hi.Client")
        self.assertIn("julia-runtime", self.farsolve("run", "hi.Client", status=3).stderr)
        self.assertIn("not installed", self.farsolve("run", "hi.Pen", status=1).stdout)
        self.assertIn("it is a type", self.farsolve("run", "hi.Speaker", status=1).stdout)
        self.assertIn("mood=calm", self.farsolve("run", "hi.Client", "--", "mode=x", status=2).stderr)
        shutil.copytree(self.folder / "stub", self.root / "lib")
        self.assertEqual(self.json("classpath")["classpath"], [f"{self.root}/components/1/", f"{self.root}/lib/runtime.jar"])
        self.assertEqual(self.json("run", "hi.Client", "--dry-run", "--", "mood=a b")["command"][-3:], ["-mood=a b", "farsolve.Application", "r"])
        self.env.update(JAVA_HOME="", PATH=str(self.folder))
        self.assertIn("default-jre-headless", self.farsolve("run", "hi.Client", status=3).stderr)

    def test_a_jar_runs_by_its_main_class_with_what_it_needs_and_its_arguments_as_they_are(self):
        def publish(name, main, kept, more=""):
            entries = {"META-INF/MANIFEST.MF": f"Main-Class: {main}\r\n" * bool(main), f"hi/{kept}.class": self.classes[f"hi/{kept}.class"]}
            self.publish_sbp(name, "1", {f"lib/{name}.jar": write_zip(self.folder / "one.jar", entries).read_bytes()}, more)

        publish("helper", "", "Helper")
        publish("echo", "hi.Echo", "Echo", "<depends><name>helper</name></depends>")
        publish("flag", "-version", "Pen")
        self.farsolve("install", "echo", "flag")
        words = ["a b", "$(x);*", "--json", "-v", "@file", "", "--"]
        self.assertEqual(self.farsolve("run", "echo", "--", *words, status=7).stdout, "hello" + "/".join(words) + "\n")
        self.assertIn("Main-Class", self.farsolve("run", "helper", status=1).stdout)
        self.assertIn("not the name of a class", self.farsolve("run", "flag", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
