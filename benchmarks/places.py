"""Where programs and data are."""

import shutil
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
FARSOLVE = PROJECT / "build/farsolve"
BASELINE = PROJECT / "build/benchmarks/libsolv_baseline"
DATA = PROJECT / "build/bench"
SCRATCH = DATA / "scratch"  # emptied by every run, so that no cache or root comes from an older build
CACHE = SCRATCH / "cache"
CUDF_PROBLEMS = PROJECT.parent / "shared/data/cudf"
MAVEN_POMS = PROJECT.parent / "shared/data/maven"
OPAM = PROJECT.parent / "shared/data/opam"
OSGI_INDEXES = PROJECT.parent / "shared/data/osgi"
RUN_FILES = PROJECT.parent / "shared/data/bndrun"
FELIX_DRIVER = PROJECT.parent / "shared/peers/FelixResolve.java"


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def remove(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)


def write_lines(path: Path, lines: Iterable[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def made(name: str, make: Callable[[Path], None]) -> Path:
    """The data folder of this name. It appears only when `make` has finished, so an interrupted run leaves no half."""
    folder = DATA / name
    if not folder.exists():
        progress(f"making {folder.relative_to(PROJECT)}")
        draft = DATA / f"{name}.partial"
        remove(draft)
        draft.mkdir(parents=True)
        make(draft)
        draft.rename(folder)
    return folder
