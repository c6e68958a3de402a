"""Optimising CUDF problems, beside aspcud."""

import csv
import lzma
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..measure import YES_OR_NO, require, run
from ..places import CUDF_PROBLEMS, FARSOLVE, SCRATCH, progress
from ..table import Row, Speedup

CRITERIA = "-removed,-changed"


@dataclass(frozen=True)
class Score:
    removed: int
    changed: int


def installed_versions(document: Path) -> dict[str, set[str]]:
    versions = defaultdict(set)
    for stanza in document.read_text(encoding="utf-8").split("\n\n"):
        if "installed: true" in stanza:
            fields = dict(line.partition(": ")[::2] for line in stanza.splitlines())
            if fields.get("installed") == "true":
                versions[fields["package"]].add(fields["version"])
    return versions


def score(problem: Path, solution: Path) -> Score:
    before, after = installed_versions(problem), installed_versions(solution)
    return Score(removed=len(before.keys() - after.keys()),
                 changed=sum(before.get(name) != after.get(name) for name in before.keys() | after.keys()))


def compare(packed: Path, best: Score) -> Row:
    title = packed.name.partition(".")[0]
    problem, solution = SCRATCH / "problem.cudf", SCRATCH / f"{title}.solution"
    problem.write_bytes(lzma.decompress(packed.read_bytes()))
    ours = run(FARSOLVE, "solve", problem, solution, CRITERIA)
    theirs = run("aspcud", problem, SCRATCH / "aspcud.solution", CRITERIA)
    # cudf-check also exits with 1 when only the initial state is broken.
    checked = run("cudf-check", "-cudf", problem, "-sol", solution, exits=YES_OR_NO)
    require("is_solution: true" in checked.output, f"cudf-check rejects the answer to {title}")
    found = score(problem, solution)
    require(found.removed == best.removed and found.changed <= 1.1 * best.changed, f"{title}: {found}, not {best}")
    return Row(f"`solve` {title}: removes {found.removed}, changes {found.changed} "
               f"(optimum {best.removed}, {best.changed})", ours.seconds, "`aspcud`", theirs.seconds, Speedup())


def problems(quick: bool) -> Iterator[Row]:
    if not CUDF_PROBLEMS.is_dir():
        progress(f"skipped solve: its problems are not in {CUDF_PROBLEMS}")
        return
    with (CUDF_PROBLEMS / "expected.tsv").open(encoding="utf-8", newline="") as table:
        expected = list(csv.DictReader(table, delimiter="\t"))
    rows = [compare(CUDF_PROBLEMS / entry["file"], Score(int(entry["removed"]), int(entry["changed"])))
            for entry in (expected[:2] if quick else expected)]
    yield from rows
    yield Row(f"`solve` with `{CRITERIA}`, {len(rows)} of {len(expected)} problems together",
              sum(row.ours for row in rows), "`aspcud`", sum(row.theirs for row in rows), Speedup(1))
