"""`api show`, `diff`, `check` and `stamp`, on made-up and on real jars."""

import random
import unittest
import zipfile
from pathlib import Path

from java_support import JARS, Workshop, main
from support import FarsolveTest, write_zip

LIBRARY = """public class A extends base.Base implements java.io.Serializable {
  private static final long serialVersionUID = 7; public static final String K = "<\\0 \\"%&";
  protected base.Base[] m(int i, long j) { return null; } private void hidden() {} public void \\uD835\\uDC00() {} }"""


class ApiTest(FarsolveTest):
    def setUp(self) -> None:
        super().setUp()
        self.tool("javac")
        self.shop = Workshop(self.folder)

    def build(self) -> Path:
        self.shop.compile("base", {"base": "public class Base { public void up() {} }"})
        self.shop.compile("lib", {"lib": LIBRARY}, ["base"])
        self.shop.compile("app", {"app": main("new A().up();")}, ["lib", "base"])
        self.shop.finish()
        return self.shop.jar("lib")

    def shown(self, jar: Path) -> dict:
        return self.json("api", "show", jar)["archives"][0]

    def test_show_tells_api_uses_and_exposed_types(self) -> None:
        package, = self.shown(self.build())["packages"]
        self.assertEqual(package["classes"][0]["serial_version_uid"], "7")
        self.assertEqual(package["classes"][0]["members"][1:],
                         ["public <init>()", "protected m(int, long): base.Base[]", "public \U0001D400(): void"])
        self.assertEqual((package["uses"][0]["name"], package["uses"][0]["role"]), ("base.Base", "implementer"))
        self.assertEqual(package["exposes"], ["base.Base"])
        self.assertEqual(self.shown(self.shop.jar("app"))["packages"][0]["uses"][-1]["role"], "caller")

    def test_a_missing_supertype_or_a_newer_format_is_unknown(self) -> None:
        check = ("api", "check", "app.jar", "--against", self.build())
        self.assertEqual(self.json(*check)["verdict"], "unknown")
        self.assertEqual(self.json(*check, "base.jar")["verdict"], "links")
        write_zip(self.folder / "future.jar", {"base/Base.class": b"\xca\xfe\xba\xbe\0\0\0\x63\0\2\x63"})
        self.assertEqual(self.json(*check, "future.jar")["verdict"], "unknown")
        self.env["JAVA_HOME"] = str(self.folder / "no-jdk")
        self.assertEqual(self.json(*check, "base.jar")["breaks"], [])

    def test_damage_names_the_jar_and_the_entry(self) -> None:
        self.build()
        sound = self.shop.entries("app")["app/Main.class"]
        dice = random.Random(1)
        for at in range(8, len(sound), 3):
            write_zip(self.folder / "cut.jar", {"app/Main.class": sound[:at]})
            self.assertEqual(self.json("api", "show", "cut.jar", status=2)["error"]["file"], "cut.jar!/app/Main.class")
            write_zip(self.folder / "bad.jar", {"app/Main.class": sound[:at] + dice.randbytes(1) + sound[at + 1:]})
            self.assertIn(self.farsolve("api", "check", "bad.jar", "--against", "lib.jar", status=None).returncode, (0, 1, 2))

    def test_multi_release_entries_count_only_when_declared(self) -> None:
        self.shop.compile("lib1", {"lib": "public class A { public static void m() {} }"})
        self.shop.compile("lib2", {"lib": "public class A { public static void n() {} }"})
        self.shop.compile("app", {"app": main("A.m();")}, ["lib1"])
        self.shop.finish()
        with_m, without = (self.shop.entries(name)["lib/A.class"] for name in ("lib1", "lib2"))
        entries = {"lib/A.class": without, "META-INF/versions/9/lib/A.class": without,
                   "META-INF/versions/11/lib/A.class": with_m, "META-INF/versions/99/lib/A.class": without}
        for declared, status in (("true", 0), ("false", 1)):
            write_zip(self.folder / "multi.jar", {"META-INF/MANIFEST.MF": f"Multi-Release: {declared}\n", **entries})
            self.farsolve("api", "check", "app.jar", "--against", "multi.jar", status=status)

    def test_a_handled_error_is_a_risk(self) -> None:
        self.shop.compile("lib1", {"lib": "public class A { public static void m() {} }"})
        self.shop.compile("lib2", {"lib": "public class A {}"})
        self.shop.compile("app", {"app": main("try { A.m(); } catch (NoSuchMethodError e) {}")}, ["lib1"])
        self.shop.finish()
        self.assertEqual(self.json("api", "check", "app.jar", "--against", "lib2.jar")["verdict"], "risk")

    def test_diff_names_the_bump(self) -> None:
        for name, body in {"a": "public void m() {}", "patch": "public void m() { m(); }", "major": "",
                           "minor": "public void m() {} public int f;"}.items():
            self.shop.compile(name, {"lib": f"public class A {{ {body} }}"})
        self.shop.finish()
        for name, bump in (("a", "none"), ("patch", "patch"), ("minor", "minor"), ("major", "major")):
            self.assertEqual(self.json("api", "diff", "a.jar", f"{name}.jar")["bump"], bump)
        self.assertIn("lib.A.m(): void  removed", self.farsolve("api", "diff", "a.jar", "major.jar").stdout)

    def test_diff_knows_what_a_compiled_program_can_use(self) -> None:
        nested = "public static class I { public void m() {} }"
        changes = [
            ("public interface A { void m(); }", "public interface A { void m(); String toString(); }", "patch"),
            ("public @interface A { int n() default 1; }", "public @interface A { int n(); }", "major"),
            ("public @interface A {}", "public @interface A { int n(); }", "major"),
            ("public class A { public A() {} }", "public class A { protected A() {} }", "major"),
            (f"public class A extends H {{}} | class H {{ {nested} }}", "public class A extends H {} | class H {}", "major"),
            (f"public class A {{}} | class H {{ {nested} }}", "public class A {} | class H {}", "patch"),
            ("public class A { A() {} protected void m() {} }", "public class A { A() {} }", "minor"),
        ]
        for at, (before, after, _) in enumerate(changes):
            self.shop.compile(f"old{at}", {"lib": before})
            self.shop.compile(f"new{at}", {"lib": after})
        self.shop.finish()
        for at, (_, after, bump) in enumerate(changes):
            self.assertEqual(self.json("api", "diff", f"old{at}.jar", f"new{at}.jar")["bump"], bump, after)

    def test_stored_signatures_are_used_while_current(self) -> None:
        jar = self.build()
        harvested = self.shown(jar)
        self.farsolve("api", "stamp", jar)
        self.assertEqual(self.shown(jar), {**harvested, "stored": True})
        stamped = jar.read_bytes()
        self.farsolve("api", "stamp", jar)
        self.assertEqual(jar.read_bytes(), stamped)
        with zipfile.ZipFile(jar) as archive:
            entries = {name: archive.read(name) for name in archive.namelist()}
        self.assertIn(b'<exposes name="base.Base"/>', entries["META-INF/signatures/client_requirements.xml"])
        exports = "META-INF/signatures/exports.xml"
        for change in (self.shop.entries("base"), {exports: b"<exports"}, {exports: entries[exports].replace(b'format="1"', b'format="2"')}):
            self.assertFalse(self.shown(write_zip(jar, {**entries, **change}))["stored"])

    def test_checksums_find_the_files_beside_the_index(self) -> None:
        self.build()
        jar = write_zip(self.folder / "index/deep/lib.jar", self.shop.entries("lib"))
        self.farsolve("api", "stamp", "lib.jar", "--index", "index", status=2)
        self.farsolve("api", "stamp", jar, "--index", "index")
        self.assertTrue(self.shown(jar)["stored"])
        next((self.folder / "index/signatures").iterdir()).write_text("changed")
        self.assertFalse(self.shown(jar)["stored"])

    def real(self, *names: str) -> list[Path]:
        if missing := [name for name in names if not (JARS / f"{name}.jar").exists()]:
            self.skipTest(f"{missing[0]}.jar is not installed")
        return [JARS / f"{name}.jar" for name in names]

    def test_real_collisions(self) -> None:
        cases = [
            ("junit", "junit4", 24, "junit.framework.TestResult.fErrors", "NoSuchFieldError",
             main("Object o = new Main().own();", "Object own() { return super.fErrors; }", "extends junit.framework.TestResult")),
            ("log4j-1.2", "log4j-over-slf4j", 29, "org.apache.log4j.RollingFileAppender.getMaxBackupIndex()", "NoSuchMethodError",
             main("new org.apache.log4j.RollingFileAppender().getMaxBackupIndex();")),
            ("commons-logging", "jcl-over-slf4j", 6, "org.apache.commons.logging.LogFactory.handleThrowable", "NoSuchMethodError",
             main("org.apache.commons.logging.LogFactory.handleThrowable(new Exception());", "", "extends org.apache.commons.logging.LogFactory")
             .replace("public class", "public abstract class")),
            ("jaxrs-api", "jsr311-api", 54, "javax.ws.rs.core.Response$Status.BAD_GATEWAY", "NoSuchFieldError",
             main("Object o = javax.ws.rs.core.Response.Status.BAD_GATEWAY;")),
        ]
        for first, second, *_, source in cases:
            self.shop.compile(first, {"app": source}, self.real(first, second)[:1])
            self.shop.run(first, [first, *self.real(second, "slf4j-api")])
        thrown = self.shop.finish()
        for first, second, shared, member, error, _ in cases:
            with self.subTest(first):
                check = ("api", "check", f"{first}.jar", "--against")
                self.assertEqual(self.json(*check, *self.real(first))["verdict"], "links")
                report = self.json(*check, *self.real(second, first), status=1)
                self.assertEqual(len(report["collisions"][0]["classes"]), shared)
                self.assertEqual([each["error"] for each in report["breaks"] if member in each["reference"]], [error], report["breaks"])
                self.assertEqual(thrown[first], error)

    def test_servlet_jars_are_no_break(self) -> None:
        servlet, tomcat, jakarta = self.real("servlet-api", "tomcat9-servlet-api", "jakarta-servlet-api")
        self.shop.compile("app", {"app": main("new Main().getServletInfo();", "", "extends javax.servlet.http.HttpServlet")}, [servlet])
        self.shop.finish()
        self.assertEqual(self.json("api", "check", "app.jar", "--against", tomcat, servlet)["verdict"], "links")
        self.assertEqual(self.json("api", "check", "app.jar", "--against", jakarta, servlet)["collisions"], [])
        # Debian gave default bodies to the newer interface methods of the first jar, so an implementer can tell them apart.
        changes = self.json("api", "diff", servlet, tomcat)["changes"]
        self.assertEqual([each for each in changes if each["breaks_callers"]], [])
        self.assertLessEqual({each["change"] for each in changes if each["breaks_implementers"]}, {"made abstract"})

    def test_guavas_bridge_to_an_abstract_method_is_no_break(self) -> None:
        self.assertEqual(self.json("api", "check", *self.real("guava"))["breaks"], [])

    def test_every_installed_jar_is_read(self) -> None:
        self.real("slf4j-api")
        jars = sorted({jar.resolve() for jar in JARS.glob("*.jar") if jar.exists()})
        archives = self.json("api", "show", "--summary", *jars)["archives"]
        self.assertEqual(len(archives), len(jars))
        self.assertGreater(sum(archive["classes"] for archive in archives), len(jars))


if __name__ == "__main__":
    unittest.main()
