"""Resolving real .bndrun files, beside bnd."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from ..measure import EMPTY_ROOT, YES_OR_NO, Run, cold, require, run, warm
from ..places import FARSOLVE, RUN_FILES, SCRATCH, progress
from ..table import Row, Speedup

INDEXES = ("local", "release", "felix")


def standalone(original: Path, folder: Path) -> Path:
    file = folder / original.name
    file.write_text(f"{original.read_text()}\n-standalone: {', '.join(f'{name}.xml.gz' for name in INDEXES)}\n")
    return file


def run_files(quick: bool) -> Iterator[Row]:
    if not RUN_FILES.is_dir():
        progress(f"skipped bndrun: it needs {RUN_FILES}")
        return
    folder = SCRATCH / "bndrun"
    (folder / "cnf").mkdir(parents=True, exist_ok=True)
    (folder / "cnf/build.bnd").touch()  # bnd finds files only in a workspace
    for name in INDEXES:
        shutil.copy(RUN_FILES / f"{name}.xml.gz", folder)
    files = [standalone(file, folder) for file in sorted(RUN_FILES.glob("*.bndrun"))[:3 if quick else None]]
    times = []
    for file in files:
        def resolve(file: Path = file) -> Run:
            return run(FARSOLVE, "--root", EMPTY_ROOT, "runbundles", file, exits=YES_OR_NO)

        unindexed, indexed = cold(resolve), warm(resolve)
        peer = run("env", "-C", folder, f"HOME={folder}", "bnd", "resolve", "resolve", "-b", file.name, exits=range(256))
        require(indexed.output.startswith("-runbundles") == ("# BUNDLES" in peer.output), f"bnd judges {file.name} otherwise")
        times.append((indexed.seconds, unindexed.seconds, peer.seconds))
    indexed_total, unindexed_total, peer_total = map(sum, zip(*times))
    yield Row(f"`runbundles` of {len(files)} real `.bndrun` files, warm", indexed_total, "`bnd resolve`", peer_total, Speedup(50))
    worst = min(times, key=lambda each: each[2] / each[0])
    yield Row("The worst of them", worst[0], "`bnd resolve`", worst[2], Speedup())
    yield Row("All of them, each with no cache", unindexed_total, "`bnd resolve`", peer_total, Speedup())
