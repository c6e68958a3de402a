"""Changes a library under a compiled caller and implementer, and compares `api check` with what the JVM does."""

import unittest

from java_support import Workshop, main
from support import FarsolveTest


def cls(body: str = "", head: str = "public class A") -> str:
    return f"{head} {{ {body} }}"


def itf(body: str = "void m();", head: str = "public interface A") -> str:
    """`use` calls whatever method a later version has added."""
    return f"{head} {{ {body} static void use(A a) {{ {'a.n();' if ' n()' in body else ''} }} static A of() {{ return new Own(); }} }}" \
           " | class Own implements A { public void m() {} public void n() {} }"


def extending(body: str = "new Main();", members: str = "") -> str:
    return main(body, members, "extends A")


M, F, B = "public void m() {}", "public int f;", "public class B"
STATIC = "public static void m() {}"
CALL, READ, WRITE = main("new A().m();"), main("int x = new A().f;"), main("new A().f = 1;")
SUPER = extending("new Main().m();", "public void m() { super.m(); }")
OVERRIDE = extending("A a = new Main(); new Main().m();", M)
INHERIT, OWN_READ, OWN_WRITE = extending("new Main().m();"), extending("int x = new Main().f;"), extending("new Main().f = 1;")
THROUGH = main("A.of().m();")
IMPLEMENT = main("A a = new Main(); a.m(); A.use(a);", M, "implements A")
LAMBDA = main("A a = () -> {}; a.m(); A.use(a);")
CHILD = cls(head="public class A extends B")
SWITCH = "switch (System.in.hashCode()) { case 1: case 2: case 3: break; default: } switch (System.out.hashCode()) { case 1: case 999: }"

# name: the library before, the library after, a caller, an implementer
CHANGES = {
    "nothing": (cls(M), cls(M), CALL, SUPER),
    "class removed": (cls(M), cls(head=B), CALL, SUPER),
    "class hidden": (cls(M), cls(M, "class A"), CALL, SUPER),
    "class final": (cls(M), cls(M, "public final class A"), CALL, SUPER),
    "class sealed": (cls(M), cls(M, "public sealed class A permits B") + " | final class B extends A {}", CALL, SUPER),
    "class abstract": (cls(M), cls(M, "public abstract class A"), CALL, SUPER),
    "class to interface": (cls(M), itf(), CALL, SUPER),
    "interface to class": (itf(), cls(M + "public static A of() { return new A(); }"), THROUGH, IMPLEMENT),
    "interface sealed": (itf(), itf(head="public sealed interface A permits Own").replace("class Own", "final class Own"), THROUGH, IMPLEMENT),
    "interface removed": (itf(), cls(head=B), THROUGH, IMPLEMENT),
    "superclass dropped": (f"{CHILD} | {cls(M, B)}", f"{cls()} | {cls(M, B)}", CALL, INHERIT),
    "superclass dropped, assigned": (f"{CHILD} | {cls(M, B)}", f"{cls(M)} | {cls(M, B)}", main("B b = new A(); b.m();"),
                                     extending("take(new Main(), 1L);", "static void take(B b, long n) {}")),
    "superclass dropped, where branches meet": (f"{CHILD} | {cls(M, B)}", f"{cls(M)} | {cls(M, B)}", main("B b = System.in == null ? new B() : new A(); b.m();"),
                                                extending("B b; if (System.in == null) b = new B(); else b = new Main(); b.m();")),
    "superclass dropped, in arrays": (f"{CHILD} | {cls(M, B)}", f"{cls(M)} | {cls(M, B)}", main("take(new A[] {null});", "static void take(B[] all) {}"),
                                      extending("take(new Main[1][1]);", "static void take(B[][] all) {}")),
    "superclass inserted": (cls(M), f"{CHILD} | {cls(M, B)}", CALL, SUPER),
    "superinterface dropped": (cls(M, "public class A implements I") + " | public interface I { void m(); }",
                               cls(M) + " | public interface I { void m(); }", main("I i = new A(); i.m();"), extending("I i = new Main(); i.m();")),
    "no longer an exception": (cls(head="public class A extends Exception"), cls(),
                               main("if (System.in == null) throw new A();"), extending("if (System.in == null) throw new Main();")),
    "caught class removed": (cls(head="public class A extends Error"), cls(head=B), main("try { System.gc(); } catch (A e) {}"), extending()),
    "array's class removed": (cls(), cls(head=B), main("Object o = new A[1][1].clone();"), extending()),
    "literal's class hidden": (cls(), cls(head="class A"), main("Object o = A.class;"), extending()),
    "method removed": (cls(M), cls(), CALL, SUPER),
    "overridden method removed": (cls(M), cls(), main("Runnable r = new A()::m; r.run();"), extending("new Main().m();", M)),
    "method removed, after switches": (cls(M), cls(), main(f"long n = 1L << 40; int i = 0; i += 999; {SWITCH} new A().m();"), INHERIT),
    "method added": (cls(M), cls(M + "public void n() {}"), CALL, SUPER),
    "parameter added": (cls(M), cls("public void m(int i) {}"), CALL, SUPER),
    "result changed": (cls(M), cls("public int m() { return 0; }"), CALL, SUPER),
    "result narrowed, with a bridge": (cls("public Object m() { return null; }"),
                                       cls("public String m() { return null; }", "public class A extends B") + " | " + cls("public Object m() { return null; }", B), CALL, INHERIT),
    "throws added": (cls(M), cls("public void m() throws Exception {}"), CALL, SUPER),
    "synchronized": (cls(M), cls("public synchronized void m() {}"), CALL, SUPER),
    "generics": (cls(M), cls("public <T> void m() {}", "public class A<U>"), CALL, SUPER),
    "method private": (cls(M), cls("private void m() {}"), CALL, SUPER),
    "method of the package": (cls(M), cls("void m() {}"), CALL, SUPER),
    "method protected": (cls(M), cls("protected void m() {}"), CALL, SUPER),
    "method protected, on another object": (cls(M), cls("protected void m() {}"), CALL, extending("go(new A());", "static void go(A a) { if (a != null) a.m(); }")),
    "method protected, on a sibling": (cls(M) + " | public class B extends A {}", cls("protected void m() {}") + " | public class B extends A {}", CALL, extending("new B().m();")),
    "constructor protected, called outright": (cls(), cls("protected A() {}"), main("new A();"), extending("new A();")),
    "method static": (cls(M), cls(STATIC), CALL, SUPER),
    "method no longer static": (cls(STATIC), cls(M), main("A.m();"), extending("m();")),
    "method final": (cls(M), cls("public final void m() {}"), CALL, OVERRIDE),
    "final method added": (cls(), cls("public final void m() {}"), main("new A();"), extending(members=M)),
    "private final method added": (cls(), cls("private final void m() {}"), main("new A();"), extending(members=M)),
    "method abstract": (cls(M + "public static A of() { return new A() {}; }", "public abstract class A"),
                        cls("public abstract void m(); public static A of() { return new A() { public void m() {} }; }", "public abstract class A"), THROUGH, INHERIT),
    "method moved to a default": (cls(M), cls(head="public class A implements I") + " | public interface I { default void m() {} }", CALL, SUPER),
    "static method moved to an interface": (cls(STATIC), cls(head="public class A implements I") + " | public interface I { static void m() {} }", main("A.m();"), extending("m();")),
    "constructor removed": (cls(), cls("public A(int i) {}"), main("java.util.function.Supplier<A> s = A::new; s.get();"), extending()),
    "constructor only above": (cls(), cls("public A(int i) {}", "public class A extends B") + f" | {cls(head=B)}", main("new A();"), extending()),
    "constructor private": (cls(), cls("private A() {}"), main("new A();"), extending()),
    "constructor protected": (cls(), cls("protected A() {}"), main("new A();"), extending()),
    "interface method added": (itf(), itf("void m(); void n();"), THROUGH, IMPLEMENT),
    "interface method added, lambda": (itf(), itf("void m(); void n();"), main("A.of().toString();"), LAMBDA),
    "interface method removed": (itf(), itf(""), THROUGH, main("A.use(new Main());", M, "implements A")),
    "interface method moved up": (itf(), itf("", "public interface A extends I") + " | public interface I { void m(); }", THROUGH, LAMBDA),
    "default added": (itf(), itf("void m(); default void n() {}"), THROUGH, LAMBDA),
    "default made abstract": (itf("void m(); default void n() {}"), itf("void m(); void n();"), THROUGH, IMPLEMENT),
    "defaults clash": (itf("default void m() {}") + " | public interface I {}", itf("default void m() {}") + " | public interface I { default void m() {} }",
                       THROUGH, main("new Main().m();", "", "implements A, I")),
    "default overridden below": (itf("default void m() {}") + " | public interface I {}", itf("default void m() {}") + " | public interface I extends A { default void m() {} }",
                                 THROUGH, main("new Main().m();", "", "implements A, I")),
    "field removed": (cls(F), cls(), READ, OWN_READ),
    "field retyped": (cls(F), cls("public long f;"), READ, OWN_READ),
    "field moved up": (cls(F), f"{CHILD} | {cls(F, B)}", WRITE, OWN_WRITE),
    "field static": (cls(F), cls("public static int f;"), READ, OWN_READ),
    "field no longer static": (cls("public static int f;"), cls(F), main("A.f = 1;"), extending("f = 1;")),
    "field private": (cls(F), cls("private int f;"), READ, OWN_READ),
    "field protected": (cls(F), cls("protected int f;"), READ, OWN_READ),
    "field final, read": (cls(F), cls("public final int f = 1;"), READ, OWN_READ),
    "field final, written": (cls(F), cls("public final int f = 1;"), WRITE, OWN_WRITE),
    "enum constant removed": (cls() + " | public enum E { X, Y }", cls() + " | public enum E { X }", main("Object o = E.Y;"), extending("Object o = E.X;")),
    "constant changed": (cls("public static final int K = 1;"), cls("public static final int K = 2;"), main("int k = A.K;"), extending("int k = A.K;")),
    "serial identifier changed": (cls("private static final long serialVersionUID = 1;", "public class A implements java.io.Serializable"),
                                  cls("private static final long serialVersionUID = 2;", "public class A implements java.io.Serializable"), main("new A();"), extending()),
}
RISKS = {("overridden method removed", "implementer"), ("interface method removed", "implementer"), ("constant changed", "caller"), ("constant changed", "implementer"),
         ("serial identifier changed", "caller"), ("serial identifier changed", "implementer")}
ROLES = ("caller", "implementer")


class OracleTest(FarsolveTest):
    def test_every_verdict_is_the_jvms(self) -> None:
        self.tool("javac")
        shop = Workshop(self.folder)
        for number, (before, after, *consumers) in enumerate(CHANGES.values()):
            shop.compile(f"{number}/lib1", {"lib": before})
            shop.compile(f"{number}/lib2", {"lib": after})
            for role, source in zip(ROLES, consumers):
                shop.compile(f"{number}/{role}", {"app": source}, [f"{number}/lib1"])
                for library in ("lib1", "lib2"):
                    shop.run(f"{number} {role} {library}", [f"{number}/{role}", f"{number}/{library}"])
        truth = shop.finish()
        for number, name in enumerate(CHANGES):
            old, new = shop.jar(f"{number}/lib1"), shop.jar(f"{number}/lib2")
            for role in ROLES:
                with self.subTest(change=name, role=role):
                    check = ("api", "check", shop.jar(f"{number}/{role}"), "--against")
                    self.assertEqual((truth[f"{number} {role} lib1"], self.json(*check, old)["verdict"]), ("ok", "links"))
                    thrown = truth[f"{number} {role} lib2"]
                    report = self.json(*check, new, "--built-with", old, status=int(thrown != "ok"))
                    if thrown == "ok":
                        self.assertEqual(report["verdict"], "risk" if (name, role) in RISKS else "links", report)
                        continue
                    # The JVM stops at the first error, which for these two kinds of change is one of several.
                    errors = {each["error"] for each in report["breaks"]}
                    if name in ("class to interface", "interface to class"):
                        self.assertIn(thrown, errors)
                    else:
                        self.assertEqual(errors, {thrown}, report)
                    diff = self.json("api", "diff", old, new)
                    if name not in ("final method added", "defaults clash"):  # no diff can know the consumer's own names
                        self.assertEqual(diff["bump"], "major", diff)


if __name__ == "__main__":
    unittest.main()
