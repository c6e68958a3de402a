"""The cost of reading what class files offer and need."""

import json
from collections.abc import Iterator
from pathlib import Path

from ..measure import median, require, run, warm
from ..places import FARSOLVE
from ..table import Cost, Row, Speedup, Unit

COUNT = 100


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
