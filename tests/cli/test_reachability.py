"""Which breaks count in a plan: those that the JVM can come to from what was requested."""

import os
import random
import shutil
import subprocess
import time
import unittest
from pathlib import Path

from java_support import Workshop, main
from maven_support import MavenTest, dependencies
from support import FARSOLVE, write_zip

ENFORCE = ("--check-api", "enforce")
WITH, WITHOUT = "public class A { public static void m() {} }", "public class A {}"
CALLER = "public class X { public static void m() { A.m(); } public static void idle() {} }"


class ReachabilityTest(MavenTest):
    def setUp(self) -> None:
        super().setUp()
        self.tool("javac")
        self.shop = Workshop(self.folder / "java")
        self.shop.compile("lib1", {"lib": WITH})
        self.shop.compile("lib2", {"lib": WITHOUT})

    def add(self, name: str, version: str, classes: str, needs: str = "", **more: str) -> None:
        self.repository.add(name, version, dependencies(needs), {**more, **self.shop.entries(classes)})

    def chain(self, middle: str, body: str, **more: str) -> None:
        """`app` runs `body`, and `mid` was built with lib 1, but gets lib 2."""
        self.shop.compile("mid", {"mid": middle}, ["lib1"])
        self.shop.compile("app", {"app": main(body)}, ["lib1", "mid"])
        self.shop.finish()
        self.add("lib", "1", "lib1")
        self.add("lib", "2", "lib2")
        self.add("mid", "1", "mid", "lib 1", **more)
        self.add("app", "1", "app", "lib 2; mid 1")

    def warnings(self, *args: str) -> list[str]:
        return self.json("install", "--dry-run", *(args or ["t:app"]))["warnings"]

    def test_the_warning_shows_the_way_and_enforce_mends_it(self) -> None:
        self.chain(CALLER, "mid.X.m();")
        self.assertEqual(self.warnings(), ["t:mid 1 does not link with t:lib 2: mid.X needs lib.A.m(): void, but the method is "
                                           "missing (NoSuchMethodError). It is reached by app.Main.run → mid.X.m."])
        self.farsolve("install", "t:app", *ENFORCE)
        self.assertEqual(self.have(), "app-1 lib-1 mid-1")

    def test_what_nothing_reaches_is_one_line_under_v(self) -> None:
        self.chain(CALLER, "mid.X.idle();")
        self.assertEqual(self.warnings("t:app", *ENFORCE), [])
        self.assertNotIn("more break", self.farsolve("install", "t:app", "--dry-run").stderr)
        self.assertEqual(self.farsolve("-v", "install", "t:app", "--dry-run").stderr.count("1 more break is in code"), 1)
        self.assertIn("mid.X needs lib.A.m()", self.warnings("t:app", "--api-scope", "all")[0])
        self.assertIn("mid.X needs lib.A.m()", self.warnings("t:app", "t:mid")[0])

    def test_a_new_package_brings_in_a_break_that_lay_idle(self) -> None:
        self.shop.compile("mid", {"mid": CALLER}, ["lib1"])
        self.shop.compile("tool", {"tool": "public class T { public void go() { mid.X.m(); } }"}, ["mid"])
        self.chain(CALLER, "mid.X.idle();")
        self.add("tool", "1", "tool", "lib 2; mid 1")
        self.add("other", "1", "lib2")
        self.farsolve("install", "t:app")
        self.assertIn("reached by tool.T.go → mid.X.m", self.json("install", "t:tool")["warnings"][0])
        self.assertEqual(self.warnings("t:other"), [])

    def test_service_files_lead_to_their_providers(self) -> None:
        self.chain("public interface S { void go(); } | public class P implements S { public void go() { A.m(); } }",
                   "for (mid.S each : java.util.ServiceLoader.load(mid.S.class)) each.go();")
        self.assertEqual(self.warnings(), [])
        self.add("mid", "1", "mid", "lib 1", **{"META-INF/services/mid.S": "\ufeff# providers\r\n mid.P # ours\r\n"})
        self.assertIn("reached by app.Main.run → mid.P.go", self.warnings()[0])

    def test_only_a_handler_that_recovers_excuses(self) -> None:
        bodies = {
            "try { mid.X.m(); } catch (NoSuchMethodError e) {}": 0,
            "try { mid.X.m(); } catch (Throwable e) {}": 0,
            "try { mid.X.m(); } catch (NoClassDefFoundError e) {}": 1,
            "try { mid.X.m(); } catch (Throwable e) { throw new Exception(e); }": 1,
            "try (var in = System.in) { mid.X.m(); }": 1,
            "try { mid.X.m(); } catch (LinkageError e) {} mid.X.m();": 1,
            "try { mid.Y.a(); } catch (Throwable e) { e.printStackTrace(); }": 1,
        }
        self.shop.compile("mid", {"mid": CALLER + " | public class Y { public static void a() { b(); } static void b() { X.m(); } }"}, ["lib1"])
        for at, body in enumerate(bodies):
            self.shop.compile(f"app{at}", {"app": main(body)}, ["mid"])
        self.chain(CALLER, "")
        for at, (body, count) in enumerate(bodies.items()):
            with self.subTest(body):
                self.add("app", "1", f"app{at}", "lib 2; mid 1")
                self.assertEqual(len(self.warnings()), count)

    def test_an_absent_package_is_a_break_unless_it_is_optional(self) -> None:
        self.chain(CALLER, "mid.X.m();")
        self.add("app", "1", "app", "mid 1")
        self.add("wrapper", "1", "app", "lib 1")
        for needs in ("lib 1 optional", "lib 1 provided", "wrapper 1 optional", "unpublished 1 optional"):
            with self.subTest(needs):
                self.add("mid", "1", "mid", needs)
                self.assertEqual(self.warnings("t:app", *ENFORCE), [])
        self.add("mid", "1", "mid", **{"META-INF/MANIFEST.MF": "Import-Package: lib;resolution:=optional\n"})
        self.assertEqual(self.warnings(), [])
        self.add("mid", "1", "mid", "lib 1")
        self.assertIn("the class is in t:lib 1, which the plan leaves out", self.warnings("t:app", "--prune", "t:lib")[-1])
        self.add("mid", "1", "mid", "lib 1 test")
        self.assertIn("nothing in the plan has the Java package lib", self.warnings()[0])

    def test_a_remembered_review_is_dropped_when_what_it_rests_on_changes(self) -> None:
        self.chain(CALLER, "mid.X.m();")
        self.add("app", "1", "app", "mid 1")
        self.add("mid", "1", "mid", "extra 1 optional")
        self.assertEqual(self.warnings(), [])
        self.add("extra", "1", "app")
        time.sleep(0.05)  # a review of a file that has just changed is not kept
        expected = self.warnings()
        self.assertIn("nothing in the plan has", expected[0])
        reviews = list((self.folder / "cache/farsolve/classes").glob("*.review.*"))
        self.assertTrue(reviews)
        self.assertTrue(any(b"lib.A" in file.read_bytes() for file in reviews))
        for file in reviews:
            file.write_bytes(file.read_bytes().replace(b"lib.A", b"lib.B"))
        self.assertEqual(self.warnings(), expected)

    def test_a_jar_that_changes_while_a_batch_runs_is_read_again_afterwards(self) -> None:
        self.chain(CALLER, "mid.X.m();")
        self.add("app", "1", "app", "mid 1")
        self.add("mid", "1", "mid", "extra 1 optional")
        self.add("extra", "1", "lib1")
        time.sleep(0.05)
        with subprocess.Popen(self.command("--json", "whatif", "--jobs", "1"), cwd=self.folder, env=self.env, encoding="utf-8",
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as batch:
            print("install t:app --check-api warn", file=batch.stdin, flush=True)
            self.assertIn('"warnings":[]', batch.stdout.readline())
            self.add("extra", "1", "app")
            time.sleep(0.05)
            batch.communicate("install t:app --check-api warn\n")
        self.assertIn("nothing in the plan has", "".join(self.warnings("t:app", "--check-api", "warn")))

    def test_a_class_path_header_and_a_probe_excuse_an_absent_package(self) -> None:
        self.shop.compile("probing", {"mid": "public class X { static boolean has() { try { A.m(); return true; } catch (NoClassDefFoundError e) "
                                             "{ return false; } } public static void m() { if (has()) A.m(); } }"}, ["lib1"])
        self.chain(CALLER, "mid.X.m();")
        self.add("app", "1", "app", "mid 1")
        self.add("mid", "1", "probing")
        self.assertEqual(self.warnings(), [])
        self.add("mid", "1", "mid", **{"META-INF/MANIFEST.MF": f"Class-Path: {self.shop.jar('lib1')}\n"})
        self.assertEqual(self.warnings(), [])
        self.shop.jar("lib1").unlink()
        self.assertEqual(len(self.warnings()), 1)

    def test_javax_beside_jakarta_and_what_left_the_jdk(self) -> None:
        for name, package in (("old", "javax.servlet"), ("new", "jakarta.servlet"), ("jaxb", "javax.xml.bind")):
            self.shop.compile(name, {package: "public class Api {}"})
        self.shop.compile("app", {"app": main("new javax.servlet.Api(); new javax.xml.bind.Api();")}, ["old", "jaxb"])
        self.shop.finish()
        self.sources = []
        self.assertIn("Java 11 took it out of the JDK", self.warnings(str(self.shop.jar("app")))[0])
        self.assertIn("the plan has jakarta.servlet.Api in its place", self.warnings(*(str(self.shop.jar(each)) for each in ("app", "new", "jaxb")))[0])

    def test_accepted_breaks_and_stale_entries(self) -> None:
        self.chain(CALLER, "mid.X.m();")
        for saved in ("# known\nmid.X needs lib.A.m(): void\n".encode(), "\r\nmid.*   NEEDS\tlib.A.*  # all\r\n".encode("utf-16")):
            self.write("known.txt", saved)
            self.assertEqual(self.warnings("t:app", "--api-ignore", "known.txt"), [])
        self.write("known.txt", "mid.X needs lib.A.m()*\n\nmid.X needs lib.Gone\n")
        self.farsolve("defaults", "--api-ignore", "known.txt")
        self.assertEqual(self.json("install", "t:app", *ENFORCE)["warnings"],
                         [f'{self.folder}/known.txt:3: "mid.X needs lib.Gone" is stale; the plan has no such break.'])
        self.assertEqual(self.have(), "app-1 lib-2 mid-1")
        self.write("bad.txt", "# known\nlib.A\n")
        error = self.json("remove", "t:app", "--api-ignore", "bad.txt", status=2)["error"]
        self.assertEqual((error["file"], error["line"]), ("bad.txt", 2))
        self.farsolve("remove", "t:app", "--api-ignore", "absent.txt", status=2)

    def test_an_order_that_breaks_is_refused_and_a_harmless_one_is_a_warning(self) -> None:
        self.chain(CALLER, "mid.X.m();")
        self.add("rival", "1", "lib2")
        self.add("app", "1", "app", "lib 1; rival 1; mid 1")
        self.assertRegex(self.warnings()[0], "both define 1 class.*t:lib 1 goes in front")
        self.add("app", "1", "app", "rival 1; lib 1; mid 1")
        problem = self.json("install", "t:app", status=1)["problem"]
        self.assertIn("t:rival 1 shadows lib.A of t:lib 1: mid.X needs lib.A.m()", problem["summary"])
        self.assertEqual(self.warnings("t:app", "--prune", "t:rival"), [])
        self.assertIn("NoSuchMethodError", self.warnings("t:app", "--allow-collisions")[-1])

    def test_enforce_refuses_a_removal_that_breaks(self) -> None:
        self.chain(CALLER, "mid.X.m();")
        self.sources = []
        self.farsolve("install", *(self.shop.jar(name) for name in ("app", "mid", "lib1")))
        problem = self.json("remove", "lib1", *ENFORCE, status=1)["problem"]
        self.assertRegex(problem["summary"], "^Cannot remove lib1: mid does not link: mid.X needs lib.A, but the class goes with lib1")
        self.assertEqual(len(self.json(*problem["fixes"][0]["args"], "--dry-run")["warnings"]), 1)
        self.farsolve("remove", "lib1", "mid", "app", *ENFORCE)

    def test_a_compiled_project_counts_for_what_it_uses(self) -> None:
        self.shop.compile("mid", {"mid": CALLER}, ["lib1"])
        self.shop.compile("direct", {"app": "class Hidden { private void go() { A.m(); } }"}, ["lib1"])
        self.chain(CALLER, "mid.X.idle();")
        self.write_project(dependencies("lib 1; mid 1"))
        self.assertIn("mid.X needs lib.A.m()", self.warnings("pom.xml", "t:lib@2")[0])
        shutil.copytree(self.shop.folder / "app", self.folder / "target/classes")
        self.assertEqual(self.warnings("pom.xml", "t:lib@2", *ENFORCE), [])
        shutil.copytree(self.shop.folder / "direct", self.folder / "target/classes", dirs_exist_ok=True)
        self.assertEqual(self.warnings("pom.xml"), [])
        self.assertRegex(self.warnings("pom.xml", "t:lib@2")[0], "^pom.xml does not link with t:lib 2: app.Hidden needs lib.A.m")
        self.farsolve("install", "pom.xml", "t:lib@2", *ENFORCE, status=1)

    def test_a_bundle_is_entered_by_its_activator_and_its_components(self) -> None:
        self.chain(CALLER, "")
        self.sources = ["bundles"]
        def bundle(name: str, headers: str, classes: str, **more: str) -> None:
            manifest = f"Bundle-ManifestVersion: 2\nBundle-SymbolicName: {name}\n{headers}\n"
            write_zip(self.folder / f"bundles/{name}.jar", {"META-INF/MANIFEST.MF": manifest, **more, **self.shop.entries(classes)})
        bundle("app", "Import-Package: mid", "app")
        bundle("lib", "Export-Package: lib", "lib2")
        usual = "Export-Package: mid\nImport-Package: lib"
        for headers, more, count in ((usual, {}, 0), (usual + "\nBundle-Activator: mid.X", {}, 1),
                                     (usual, {"OSGI-INF/x.xml": '<component><implementation class="mid.X"/></component>'}, 1)):
            bundle("mid", headers, "mid", **more)
            self.assertEqual(len(self.warnings("app")), count)

    def test_the_jdk_is_read_from_a_linked_runtime_or_said_to_be_missing(self) -> None:
        self.shop.compile("app", {"app": main("new java.sql.Date(0).toLocalDate(); String.valueOf(1);")})
        self.shop.finish()
        self.sources = []
        subprocess.run([self.tool("jlink"), "--add-modules", "java.base", "--compress", "2", "--output", self.folder / "small"], check=True)
        self.env["JAVA_HOME"] = str(self.folder / "small")
        report = self.json("api", "check", self.shop.jar("app"))
        self.assertEqual([each["reference"] for each in report["unknown"]], ["java.sql.Date"])
        self.env["JAVA_HOME"] = str(self.folder / "none")
        self.assertIn("Linkage with the JDK was not checked", self.warnings(str(self.shop.jar("app")))[0])

    def test_random_programs_warn_just_if_the_jvm_throws(self) -> None:
        count = int(os.environ.get("FARSOLVE_TEST_PROGRAMS", "40"))
        for seed in range(count):
            middle, body = random_program(random.Random(seed))
            self.shop.compile(f"{seed}/mid", {"mid": middle}, ["lib1"])
            self.shop.compile(f"{seed}/app", {"app": main(body)}, [f"{seed}/mid"])
            self.shop.run(str(seed), [f"{seed}/app", f"{seed}/mid", "lib2"])
        thrown = self.shop.finish()
        self.assertGreater(min(list(thrown.values()).count(each) for each in ("ok", "NoSuchMethodError")), count // 5)
        self.add("lib", "2", "lib2")
        for seed in range(count):
            self.add(f"mid{seed}", "1", f"{seed}/mid", "lib 2")
            self.add(f"app{seed}", "1", f"{seed}/app", f"mid{seed} 1")
            self.assertEqual(bool(self.warnings(f"t:app{seed}")), thrown[str(seed)] != "ok", f"seed {seed}")

    def test_the_reference_check(self) -> None:
        done = subprocess.run([self.reference("checks/linkage"), Path(FARSOLVE).resolve()], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


def random_program(dice: random.Random, size: int = 10) -> tuple[str, str]:
    """Classes that use only later ones, each in a way of its own and without a branch, so that all that can run does."""
    ways = [("public static void m() { BODY }", "", "C#.m();"),
            ("public void go() { BODY }", "implements I#", "I# i# = new C#(); i#.go();"),
            ("public C#() { BODY }", "", "new C#();"),
            ("public String toString() { BODY return \"\"; }", "", "String.valueOf(new C#());"),
            ("public static void m() { Runnable r = () -> { BODY }; r.run(); }", "", "C#.m();"),
            ("protected void hook() { BODY }", "extends B#", "new C#().template();")]
    chosen = [dice.choice(ways) for _ in range(size)]

    def uses(after: int) -> str:
        statements = []
        for at in dice.sample(range(after + 1, size), min(dice.randint(1, 2), size - after - 1)):
            handler = dice.choice(["", "", "", "NoSuchMethodError", "NoSuchFieldError"])
            statement = chosen[at][2].replace("#", str(at))
            statements.append(f"try {{ {statement} }} catch ({handler} e) {{}}" if handler else statement)
        return " ".join(statements)

    types = ["public class Run { public static void all() { " + uses(-1) + " } }"]
    for at, (member, heritage, _) in enumerate(chosen):
        body = uses(at) + (" A.m();" if dice.random() < 0.15 else "")
        types += [f"public class C# {heritage} {{ {member} public void unused() {{ A.m(); }} }}".replace("#", str(at)).replace("BODY", body),
                  f"public interface I{at} {{ void go(); }}",
                  f"class Never{at} implements I{at} {{ public void go() {{ A.m(); }} }}",
                  f"public abstract class B{at} {{ protected abstract void hook(); public void template() {{ hook(); }} }}"]
    return " | ".join(types), "mid.Run.all();"


if __name__ == "__main__":
    unittest.main()
