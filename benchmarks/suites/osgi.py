"""Deciding every bundle of real OSGi indexes, beside the Apache Felix resolver."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..measure import EMPTY_ROOT, YES_OR_NO, Run, cold, require, run, warm
from ..places import FARSOLVE, FELIX_DRIVER, OSGI_INDEXES, progress
from ..table import Cost, Row, Speedup, Unit

FELIX_JARS = "/usr/share/java/felix-resolver.jar:/usr/share/java/osgi.core.jar"
PLATFORM = OSGI_INDEXES / "java17.xml"
UNION = ("karaf", "skysail", "skysail-releases", "enroute", "nestor")
CAP_SECONDS, QUICK_CAP_SECONDS = 10, 1
MEMORY_BUDGET = 500

Bundle = tuple[str, str]


@dataclass(frozen=True)
class Felix:
    label: str
    seconds: float
    verdicts: list[tuple[Bundle, str]]  # "ok", "no" or "timeout"

    def bundles(self, verdict: str) -> set[Bundle]:
        return {bundle for bundle, given in self.verdicts if given == verdict}


def felix(indexes: Sequence[Path], cap: int) -> Felix:
    """Only the time inside the resolver counts: not starting Java, reading the indexes or matching filters."""
    output = run("java", f"-Dcap={cap}", "-cp", FELIX_JARS, FELIX_DRIVER, PLATFORM, *indexes).output
    rows = [line.split("\t") for line in output.splitlines()]
    stopped = sum(verdict == "timeout" for _, _, verdict, _ in rows)
    label = "Felix, resolving alone" + (f"; a lower bound, with {stopped} stopped at {cap} s" if stopped else "")
    return Felix(label, sum(float(row[3]) for row in rows) / 1000, [((row[0], row[1]), row[2]) for row in rows])


def check(indexes: Sequence[Path]) -> Run:
    sources = [word for index in indexes for word in ("--repo", str(index))]
    return run(FARSOLVE, "--root", EMPTY_ROOT, *sources, "--json", "check", "--system", PLATFORM,
               "--repo-priority", "none", "--strict-index", exits=YES_OR_NO)


def confirm(ours: Run, peer: Felix, peer_is_complete: bool) -> None:
    report = json.loads(ours.output)
    broken = {(bundle["name"], bundle["version"]) for bundle in report["broken"]}
    require(not report.get("unknown"), "check left bundles undecided")
    require(report["checked"] == len(dict(peer.verdicts)), "check and Felix saw different bundles")
    require(not broken & peer.bundles("ok"), "check refuses a bundle that Felix resolves")
    require(not peer_is_complete or peer.bundles("no") <= broken, "check accepts a bundle that Felix refuses")


def compare(title: str, names: Sequence[str], target: float, cap: int) -> Iterator[Row]:
    indexes = [OSGI_INDEXES / f"{name}.xml.gz" for name in names]
    unindexed, indexed = cold(lambda: check(indexes)), warm(lambda: check(indexes))
    peer = felix(indexes, cap)
    # Among the rival versions of several indexes, Felix gives up on bundles that do resolve.
    confirm(indexed, peer, peer_is_complete=len(names) == 1)
    require(unindexed.output == indexed.output, "the output depends on the cache")
    yield Row(f"`check` of {title}, warm", indexed.seconds, peer.label, peer.seconds, Speedup(target))
    yield Row(f"`check` of {title}, no cache", unindexed.seconds, peer.label, peer.seconds, Speedup(target))
    if len(names) > 1:
        yield Row(f"Peak memory on {title}", max(unindexed.megabytes, indexed.megabytes), "the budget", MEMORY_BUDGET,
                  Cost(1), Unit.MEGABYTES)


def bundles(quick: bool, cap: int | None = None) -> Iterator[Row]:
    """`cap` is how many seconds Felix gets for one bundle."""
    if not (OSGI_INDEXES.is_dir() and FELIX_DRIVER.is_file()):
        progress(f"skipped osgi: it needs {OSGI_INDEXES} and {FELIX_DRIVER}")
        return
    cap = cap or (QUICK_CAP_SECONDS if quick else CAP_SECONDS)
    yield from compare("karaf", ["karaf"], 10, cap)
    yield from compare("skysail", ["skysail"], 10, cap)
    yield from compare("the union of five OSGi indexes", UNION, 50, cap)
