"""A plan from Debian's Maven repository, beside Maven's own."""

import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from ..data.well_known import REPOSITORY
from ..measure import Run, cold, farsolve, require, run, warm
from ..places import SCRATCH
from ..table import Cost, Row, Speedup, Unit

GROUP, ARTIFACT, VERSION = "org.apache.maven", "maven-core", "3.x"


def probe_pom(own: str, dependencies: list[str]) -> str:
    """Each is `group:artifact@version`."""
    def identity(label: str) -> str:
        return "<groupId>{}</groupId><artifactId>{}</artifactId><version>{}</version>".format(*re.split("[:@]", label))
    declared = "".join(f"<dependency>{identity(label)}</dependency>" for label in dependencies)
    return f"<project><modelVersion>4.0.0</modelVersion>{identity(own)}<dependencies>{declared}</dependencies></project>"


def list_dependencies(work: Path) -> Run:
    """Of `work/pom.xml`, with the local repository `work/local`."""
    return run("mvn", "-B", "-o", "-q", "-f", work / "pom.xml", f"-Dmaven.repo.local={work}/local",
               "org.apache.maven.plugins:maven-dependency-plugin:3.5.0:list", "-DincludeScope=runtime",
               f"-DoutputFile={work}/list.txt")


def listed_names(work: Path) -> set[str]:
    return set(re.findall(r"^   ([^:\s]+:[^:\s]+):", (work / "list.txt").read_text(encoding="utf-8"), re.MULTILINE))


def closure(quick: bool) -> Iterator[Row]:
    work = SCRATCH / "maven"
    work.mkdir()
    (work / "pom.xml").write_text(probe_pom("probe:probe@1", [f"{GROUP}:{ARTIFACT}@{VERSION}"]), encoding="utf-8")
    run("cp", "-rs", REPOSITORY, work / "local")  # Maven writes into its local repository
    theirs = warm(lambda: list_dependencies(work), 1 if quick else 5)
    expected = listed_names(work)

    def plan(check: str, repeat: Callable[[Callable[[], Run], int], Run] = cold) -> Run:
        ours = repeat(lambda: farsolve(REPOSITORY, "--json", "install", f"{GROUP}:{ARTIFACT}@{VERSION}", "--dry-run",
                                     "--check-api", check), 3 if quick else 9)
        names = {":".join(step["name"].split(":")[:2]) for step in json.loads(ours.output)["steps"]}
        require(names == expected, f"the plans differ in {names ^ expected}")
        return ours

    ours = plan("off")
    yield Row(f"The plan for `{ARTIFACT}` ({len(expected)} artifacts), `--check-api off`, no cache", ours.seconds,
              "Maven", theirs.seconds, Speedup(20))
    yield Row("Its peak memory", ours.megabytes, "Maven", theirs.megabytes, Cost(0.2), Unit.MEGABYTES)
    linked = plan("warn")
    yield Row("The same plan with the default, `--check-api warn`", linked.seconds, "Maven", theirs.seconds, Speedup())
    yield Row("Its peak memory", linked.megabytes, "Maven", theirs.megabytes, Cost(), Unit.MEGABYTES)
    yield Row("The same, warm", plan("warn", warm).seconds, "Maven", theirs.seconds, Speedup(30))
