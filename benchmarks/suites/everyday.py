"""What one user waits for: a single query, and a large install."""

import json
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

from ..data import debian, fractal
from ..measure import YES_OR_NO, Run, Word, dry_run, farsolve, libsolv, median, require, run, warm
from ..places import SCRATCH, remove
from ..table import Cost, Row, Speedup, Unit


def query(quick: bool) -> Iterator[Row]:
    universe = debian.universe()
    names = universe.sample[:3 if quick else 10]
    ours = [warm(lambda: dry_run(universe.cudf, debian.cudf_name(name), YES_OR_NO)) for name in names]
    theirs = [warm(lambda: libsolv([name], universe.solv), 3) for name in names]
    yield Row(f"One `install --dry-run` on Debian, mean of {len(names)} packages", mean(each.seconds for each in ours),
              "libsolv", mean(each.seconds for each in theirs), Speedup(5))
    yield Row("Its peak memory", max(each.megabytes for each in ours),
              "libsolv", max(each.megabytes for each in theirs), Cost(1), Unit.MEGABYTES)


def folder(quick: bool) -> Iterator[Row]:
    archives = fractal.wide().archives
    times = 5 if quick else 15
    ours = warm(lambda: dry_run(archives, fractal.name(fractal.WIDE_CORE - 1)), times)
    # Testing the size makes find stat each file. None is empty, so it spends no time on printing.
    theirs = warm(lambda: run("find", archives, "-size", "0"), times)
    yield Row(f"One `install --dry-run` over {fractal.WIDE_NAMES:,} `.far` files", ours.seconds,
              "`stat` of each, by `find`", theirs.seconds, Cost(2))


def install(quick: bool) -> Iterator[Row]:
    archives, top, target = fractal.application(), fractal.name(0), SCRATCH / "target"

    def into_nothing(once: Callable[[], Run]) -> Run:
        def afresh() -> Run:
            remove(target)
            os.sync()
            return once()
        return median(afresh, 3 if quick else 5)

    dry_run(archives, top)
    ours = into_nothing(lambda: farsolve(archives, "--json", "--yes", "install", top, root=target))
    require(len(json.loads(ours.output)["steps"]) == fractal.APPLICATION_SIZE, "the plan leaves packages out")
    farsolve(archives, "verify", root=target)
    unzip = 'unzip -qq -o "$1/*.far" -x "META-INF/*" -d "$2" && sync --file-system "$2"'
    theirs = into_nothing(lambda: run("sh", "-c", unzip, "sh", archives, target))
    yield Row(f"Installing {fractal.APPLICATION_SIZE:,} packages", ours.seconds,
              "`unzip` and `sync`", theirs.seconds, Cost(2))


def idle_sync(title: str, source: Word, project: Path, root: Path) -> Row:
    farsolve(source, "--yes", "sync", project, "--check-api", "off", root=root)
    ours = warm(lambda: farsolve(source, "--json", "sync", project, root=root), 9)
    require(json.loads(ours.output)["steps"] == [], "a second sync has something to do")
    theirs = warm(lambda: farsolve(source, "--json", "list", root=root), 9)
    return Row(f"`sync` of {title}, with nothing to do", ours.seconds, "`list`", theirs.seconds, Cost(2))


def sync(_quick: bool) -> Iterator[Row]:
    project = SCRATCH / "project/farsolve.toml"
    project.parent.mkdir(parents=True, exist_ok=True)
    project.write_text(f'install = ["{fractal.name(0)}"]\n', encoding="utf-8")
    yield idle_sync(f"{fractal.APPLICATION_SIZE:,} packages", fractal.application(), project, project.parent / "root")
