"""Bundles, judged by Apache Felix: its resolver checks our wirings, and its framework loads what we install."""

import json
import subprocess
import unittest
from pathlib import Path
from typing import Any

from support import PROJECT, FarsolveTest

JARS = Path("/usr/share/java")
FRAMEWORK = "org.apache.felix.framework"
UNION = ["karaf", "skysail", "skysail-releases", "enroute", "nestor"]

# The reference verdicts are Felix's. On the union it runs out of time on bundles that all resolve, but for one,
# and gives up on three that resolve too.
FAILS_THROUGH_USES = {("skysail.server.testsupport", "2.0.0.201611110641")}
WRONGLY_REFUSED = {("skysail.server.app.demo", version)
                   for version in ("0.1.1.201605010611", "0.1.2.201605010709", "0.1.3.201605010756")}

EMPTY_PLATFORM = """<repository><resource><capability namespace="osgi.identity">
<attribute name="osgi.identity" value="system.bundle"/></capability></resource></repository>"""


def identity(bundle: dict[str, Any]) -> tuple[str, str]:
    return bundle["name"], bundle["version"]


def for_judge(plan: dict[str, Any]) -> str:
    fields = ("name", "version", "requirement", "provider", "provider_version", "capability", "capability_version")
    rows = [("bundle", *identity(step)) for step in plan["steps"]]
    rows += [("wire", *(str(wire[field]) for field in fields)) for wire in plan.get("wires", [])]
    return "".join("\t".join(row) + "\n" for row in rows) + "judge\n"


class FelixTest(FarsolveTest):
    def need_jars(self, jars: list[str]) -> None:
        for jar in jars:
            if not (JARS / jar).exists():
                self.skipTest(f"{JARS / jar} is not installed")

    def java(self, program: str, jars: list[str], *args: str | Path, stdin: str = "") -> list[str]:
        """Compiles and runs a program of tests/java, and returns the lines that it prints."""
        self.need_jars(jars)
        sources, path = PROJECT / "tests/java", ":".join(["classes", *(str(JARS / jar) for jar in jars)])
        for command in ([self.tool("javac"), "-cp", path, "-d", "classes", "-sourcepath", sources, sources / f"{program}.java"],
                        [self.tool("java"), "-cp", path, program, *args]):
            done = subprocess.run(command, cwd=self.folder, input=stdin, capture_output=True, encoding="utf-8",
                                  timeout=600, check=False)
            self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.splitlines()

    def judge(self, platform: Path, plans: list[str]) -> list[str]:
        judgements = self.java("JudgeWirings", ["felix-resolver.jar", "osgi.core.jar"], platform, *self.sources,
                               stdin="".join(plans))
        self.assertEqual(len(judgements), len(plans))
        return judgements


class Union(FelixTest):
    """Five real indexes together, in which many libraries have rival versions."""

    def setUp(self) -> None:
        super().setUp()
        data = self.reference("data/osgi")
        self.platform = data / "java17.xml"
        self.sources = [str(data / f"{name}.xml.gz") for name in UNION]
        self.flags = ["--repo-priority", "none", "--system", self.platform, "--strict-index"]
        rows = [line.split("\t") for line in (data / "union.felix.tsv").read_text().splitlines()]
        truth = [((name, version), verdict != "no") for name, version, verdict in rows]
        truth = [(bundle, bundle in WRONGLY_REFUSED or ok and bundle not in FAILS_THROUGH_USES) for bundle, ok in truth]
        self.assertEqual((len(truth), sum(ok for _, ok in truth)), (793, 751))
        # Of resources with one name and version, farsolve keeps the first source's. None differs from its twin in
        # verdict, so the 772 that remain speak for all 793.
        self.resolves = dict(truth)
        self.assertEqual((len(self.resolves), len(set(truth))), (772, 772))

    def test_check_gives_the_true_verdicts(self) -> None:
        report = self.json("check", *self.flags, status=1)
        self.assertEqual(report["checked"], len(self.resolves))
        self.assertEqual(report["unknown"], [])
        self.assertEqual(set(map(identity, report["broken"])), {bundle for bundle, ok in self.resolves.items() if not ok})

    def test_felix_accepts_the_wiring_of_every_resolvable_bundle(self) -> None:
        bundles = [bundle for bundle, ok in self.resolves.items() if ok]
        requests = "".join(f"install {name}@[{version},{version}]\n" for name, version in bundles)
        plans = []
        for bundle, line in zip(bundles, self.farsolve("--json", "whatif", "-", *self.flags, stdin=requests)
                                .stdout.splitlines(), strict=True):
            plan = json.loads(line)
            self.assertIn(bundle, map(identity, plan.get("steps", [])), line[:1000])
            plans.append(for_judge(plan))
        judgements = zip(bundles, self.judge(self.platform, plans))
        self.assertEqual({bundle: why for bundle, why in judgements if why != "accepted"}, {})


class RivalExporters(FelixTest):
    """`app` would take the newer `p`, but `q` exposes the older one."""

    def setUp(self) -> None:
        super().setUp()
        self.publish_bundle("old", "Export-Package: p;version=1")
        self.publish_bundle("new", "Export-Package: p;version=2,r")
        self.publish_bundle("middle", "Export-Package: q;uses:=p", 'Import-Package: p;version="[1,2)"')
        self.publish_bundle("app", "Import-Package: p,q,r")
        self.farsolve("index", "repo")
        self.sources = ["repo/index.xml"]
        self.platform = self.write("platform.xml", EMPTY_PLATFORM)
        self.plan = self.json("install", "app", "--dry-run", "--system", self.platform)

    def test_felix_accepts_our_wiring_and_rejects_spoilt_ones(self) -> None:
        first, *rest = self.plan["wires"]
        self.assertEqual(first, {"name": "app", "version": "1.0.0", "requirement": 0,
                                 "namespace": "osgi.wiring.package", "capability": "p", "capability_version": "1.0.0",
                                 "provider": "old", "provider_version": "1.0.0"})
        wirings = [[first, *rest], [first | {"provider": "new", "capability_version": "2.0.0"}, *rest], rest,
                   [first | {"provider": "middle"}, *rest]]
        ours, rival, loose, wrong = self.judge(self.platform, [for_judge(self.plan | {"wires": w}) for w in wirings])
        self.assertEqual(ours, "accepted")
        self.assertIn("Uses constraint violation", rival)
        self.assertIn("missing requirement", loose)
        self.assertIn("does not meet", wrong)

    def test_show_gives_a_bundles_own_wires(self) -> None:
        own = [wire for wire in self.plan["wires"] if wire["name"] == "app"]
        for heading in "Wiring, if it were installed:", "Wiring:":
            [app] = self.json("show", "app")["packages"]
            self.assertEqual(app["wires"], own)
            self.assertEqual([app["requires"][wire["requirement"]]["name"] for wire in own], ["p", "q", "r"])
            self.assertRegex(self.farsolve("show", "app").stdout, heading + r"\n.* p 1\.0\.0 +→ old 1\.0\.0\n")
            self.farsolve("install", "app")

    def test_no_wires_are_no_field(self) -> None:
        self.assertNotIn("wires", self.json("install", "old", "--dry-run"))
        self.assertNotIn("wires", self.json("show", "old")["packages"][0])


class Framework(FelixTest):
    def states(self, jars: list[Path]) -> dict[str, str]:
        lines = self.java("ResolveInFramework", [f"{FRAMEWORK}.jar", "osgi.core.jar"],
                          f"storage-{len(jars)}", *jars)
        return dict(line.split() for line in lines)

    def test_debians_gogo_shell_and_bnd_library_resolve(self) -> None:
        self.need_jars([f"{FRAMEWORK}.jar", "org.apache.felix.gogo.shell.jar", "bndlib.jar"])
        self.sources = [str(JARS)]
        self.farsolve("install", FRAMEWORK, "org.apache.felix.gogo.shell", "biz.aQute.bndlib")
        # The framework provides org.osgi.* by running, and cannot be installed into itself.
        jars = sorted(jar for jar in (self.root / "lib").iterdir() if not jar.name.startswith(FRAMEWORK))
        names = {bundle["name"] for bundle in self.json("list")["packages"]} - {FRAMEWORK}
        self.assertEqual(self.states(jars), dict.fromkeys(names, "resolved"))

        without_runtime = [jar for jar in jars if "gogo.runtime" not in jar.name]
        self.assertEqual(self.states(without_runtime)["org.apache.felix.gogo.shell"], "unresolved")


if __name__ == "__main__":
    unittest.main()
