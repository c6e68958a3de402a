"""Plans and what-if bumps on real POMs of Maven Central, beside Maven's own."""

import json
import random
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from ..data.well_known import REPOSITORY
from ..measure import Run, cold, farsolve, require, run, warm
from ..places import MAVEN_POMS, SCRATCH, progress
from ..table import Row, Speedup
from ..web import static_server
from .everyday import idle_sync
from .maven import list_dependencies, listed_names, probe_pom

ROOTS = ("org.apache.spark:spark-core_2.13@3.5.3", "io.trino:trino-hive@467")
BUMPS = 1000


def file_of(repository: Path, label: str, extension: str) -> Path:
    """`label` is `group:artifact[:classifier]@version`."""
    name, version = label.split("@")
    group, artifact, *classifier = name.split(":")
    folder = repository.joinpath(*group.split("."), artifact, version)
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"{'-'.join([artifact, version, *classifier])}.{extension}"


def unpack(work: Path) -> tuple[Path, dict[str, list[str]]]:
    """The POMs with an empty jar each, and the labels on the class path of each root."""
    with tarfile.open(MAVEN_POMS / "poms.tar.xz") as archive:
        archive.extractall(work)
    repository = work / "poms"
    for label in (MAVEN_POMS / "stand-ins.txt").read_text(encoding="utf-8").splitlines():
        if "@" in label and not label.startswith("#"):
            file_of(repository, label, "pom").write_text(probe_pom(label, []), encoding="utf-8")
    rows = [line.split("\t") for line in (MAVEN_POMS / "expected.tsv").read_text(encoding="utf-8").splitlines()]
    class_paths = {row[0]: row[1].split() for row in rows if row[0] in ROOTS}
    jars = {pom.with_suffix(".jar") for pom in repository.rglob("*.pom") if b"<packaging>pom<" not in pom.read_bytes()}
    for jar in jars | {file_of(repository, label, "jar") for labels in class_paths.values() for label in labels}:
        with zipfile.ZipFile(jar, "w") as empty:
            empty.writestr("name", jar.name)
    return repository, class_paths


def bumps_of(project: Path, repository: Path, class_path: list[str]) -> str:
    """Each line gives one artifact of the class path another of its versions."""
    lines = []
    for label in class_path:
        name, _, version = label.partition("@")
        poms = file_of(repository, label, "pom").parents[1].glob("*/*.pom") if name.count(":") == 1 else iter([])
        lines += [f"install {project} {name}@{pom.parent.name}\n" for pom in sorted(poms) if pom.parent.name != version]
    return "".join(random.Random(1).choices(lines, k=BUMPS))


def central(quick: bool) -> Iterator[Row]:
    if not MAVEN_POMS.exists():
        progress(f"skipped central: its POMs are not in {MAVEN_POMS}")
        return
    work = SCRATCH / "central"
    repository, class_paths = unpack(work)
    source = f"maven:{repository}"
    run("cp", "-rs", repository, work / "local")
    run("cp", "-rsn", f"{REPOSITORY}/.", work / "local")
    for root in ROOTS:
        project = work / "pom.xml"
        project.write_text(probe_pom("probe:probe@1", [root]), encoding="utf-8")
        theirs = warm(lambda: list_dependencies(work), 1 if quick else 3)

        def plan() -> Run:
            answer = farsolve(source, "--json", "install", project, "--dry-run", "--check-api", "off")
            names = {":".join(step["name"].split(":")[:2]) for step in json.loads(answer.output)["steps"]}
            require(names == listed_names(work), f"the plans differ in {names ^ listed_names(work)}")
            return answer

        artifact = root.split(":")[1].split("@")[0]
        yield Row(f"The plan for a project with `{artifact}` ({len(class_paths[root])} jars), `--check-api off`, no cache",
                  cold(plan, 3 if quick else 9).seconds, "Maven", theirs.seconds, Speedup(50))
        yield Row("The same, warm", warm(plan, 3 if quick else 9).seconds, "Maven", theirs.seconds, Speedup(50))
        lines = bumps_of(project, repository, class_paths[root])
        batch = cold(lambda: farsolve(source, "--json", "whatif", stdin=lines), 1 if quick else 3)
        solved = sum(json.loads(line)["ok"] for line in batch.output.splitlines())
        require(solved > BUMPS * 0.8, f"only {solved} bumps have a plan")
        yield Row(f"{BUMPS:,} what-if bumps of that project, no cache", batch.seconds, "one run of Maven", theirs.seconds, Speedup(1))
        listing = cold(lambda: farsolve(source, "--json", "outdated", project), 1 if quick else 3)
        outdated = len(json.loads(listing.output)["packages"])
        require(outdated > 0, "nothing is outdated")
        yield Row(f"`outdated` of that project ({outdated} have newer versions), no cache", listing.seconds, "one run of Maven",
                  theirs.seconds, Speedup(1))
        yield idle_sync("that project", source, project, work / f"root-{artifact}")
        with static_server(repository) as (url, _):
            yield idle_sync("that project from a server", f"maven:{url}", project, work / f"root-{artifact}-remote")
