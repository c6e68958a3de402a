"""The cost of reading what class files offer and need, and of judging real plans by that."""

import json
from collections.abc import Iterator
from pathlib import Path

from ..data.well_known import REPOSITORY, SPECS
from ..measure import EMPTY_ROOT, YES_OR_NO, Run, farsolve, median, require, run, warm
from ..places import CACHE, FARSOLVE, PROJECT, made, progress
from ..table import Cost, Row, Speedup, Unit

COUNT = 100
UNCACHED_COMMIT = "5c11755"  # it judges every class of a plan, on every run


def real_jars() -> list[Path]:
    """An even sample by name, without the copies that links make."""
    jars = sorted({jar.resolve() for jar in Path("/usr/share/java").glob("*.jar") if jar.exists()})
    require(len(jars) >= COUNT, f"/usr/share/java has only {len(jars)} jars")
    return [jars[at * len(jars) // COUNT] for at in range(COUNT)]


def harvest(quick: bool) -> Iterator[Row]:
    jars = real_jars()
    times = 1 if quick else 5
    show = (FARSOLVE, "--json", "api", "show", "--summary")
    ours = warm(lambda: run(*show, *jars), times)
    archives = json.loads(ours.output)["archives"]
    require(not any(archive["stored"] for archive in archives), "a jar has stored signatures")
    unzip = median(lambda: run("sh", "-ec", 'for jar; do unzip -tq "$jar"; done', "sh", *jars), times)
    # jdeps resolves modular jars as modules and stops at a missing one, unless they are on its class path.
    jdeps = median(lambda: run("jdeps", "--multi-release", "17", "--ignore-missing-deps", "-verbose:class", "--recursive",
                               "-include", ".*", "-cp", ":".join(map(str, jars))), 1 if quick else 3)
    title = f"Harvesting {COUNT} real jars ({sum(archive['classes'] for archive in archives):,} classes)"
    yield Row(title, ours.seconds, "`unzip -t`", unzip.seconds, Cost(2))
    yield Row("The same", ours.seconds, "`jdeps`", jdeps.seconds, Speedup(10))
    largest = run(*show, max((archive["references"], archive["file"]) for archive in archives)[1])
    yield Row("Its memory", ours.megabytes, "farsolve on the largest jar", largest.megabytes, Cost(1.5), Unit.MEGABYTES)


def spec_of(artifact: str) -> str:
    return next(spec for spec in SPECS if f":{artifact}@" in spec)


def breaks_in(spec: str, *flags: str) -> list[str]:
    answer = json.loads(farsolve(REPOSITORY, "--json", "install", spec, "--dry-run", *flags, exits=YES_OR_NO).output)
    require(answer["ok"], f"{' '.join([spec, *flags])} is refused")
    return [warning for warning in answer["warnings"] if "does not link" in warning]


def noise(_quick: bool) -> Iterator[Row]:
    reached = {spec: breaks_in(spec) for spec in SPECS}
    require(any("POIXMLProperties" in each for each in reached[spec_of("poi-ooxml")]), "poi-ooxml's crash is not reported")
    for artifact in ("log4j-core", "clojure", "kotlin-reflect"):
        breaks_in(spec_of(artifact), "--check-api", "enforce")
    everything = sum(len(breaks_in(spec, "--api-scope", "all", "--allow-collisions")) for spec in SPECS)
    yield Row(f"Installing each of {len(SPECS)} well-known artifacts: none is refused, {sum(map(bool, reached.values()))} are warned of",
              sum(map(len, reached.values())), "`--api-scope all`", everything, Cost(), Unit.WARNINGS)


def build_uncached(folder: Path) -> None:
    run("sh", "-ec", 'git -C "$1" archive "$2" | tar -x -C "$3"', "sh", PROJECT, UNCACHED_COMMIT, folder)
    run("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", "-DFARSOLVE_TESTS=OFF")
    run("cmake", "--build", folder / "build", "--target", "farsolve")


def forget_reviews() -> None:
    for file in CACHE.glob("farsolve/classes/*.review.*"):
        file.unlink()


def review(quick: bool) -> Iterator[Row]:
    if not run("sh", "-c", 'git -C "$1" cat-file -t "$2" || true', "sh", PROJECT, UNCACHED_COMMIT).output:
        progress(f"skipped: this checkout lacks the commit {UNCACHED_COMMIT}")
        return
    arguments: tuple[str | Path, ...] = ("--root", EMPTY_ROOT, "--repo", REPOSITORY, "install", spec_of("scala-compiler"), "--dry-run")
    times = 3 if quick else 9
    earlier = made("uncached", build_uncached) / "build/farsolve"
    theirs = warm(lambda: run(earlier, *arguments), times)

    def first_review() -> Run:
        forget_reviews()
        return run(FARSOLVE, *arguments)

    peer = f"farsolve at {UNCACHED_COMMIT}"
    yield Row("The plan for `scala-compiler` with `warn`, warm", warm(lambda: run(FARSOLVE, *arguments), times).seconds,
              peer, theirs.seconds, Speedup(5))
    yield Row("The same with its classes cached, but not its review", median(first_review, times).seconds, peer, theirs.seconds, Speedup())
