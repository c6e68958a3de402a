"""Runs the benchmarks that are named, and prints one table."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from .measure import Failure
from .places import SCRATCH, progress, remove
from .suites import bndrun, bulk, everyday, explain, linkage, maven, maven_central, network, opam, osgi, sizes, solve
from .table import HEADER, Row

# Each takes `quick`.
BENCHMARKS: dict[str, Callable[[bool], Iterator[Row]]] = {
    "query": everyday.query,
    "folder": everyday.folder,
    "install": everyday.install,
    "sync": everyday.sync,
    "explain": explain.uninstallable,
    "alike": explain.alike,
    "batch": bulk.batch,
    "check": bulk.check,
    "opam": opam.many_versions,
    "solve": solve.problems,
    "harvest": linkage.harvest,
    "noise": linkage.noise,
    "review": linkage.review,
    "osgi": osgi.bundles,
    "bndrun": bndrun.run_files,
    "tenfold": bulk.tenfold,
    "installed": bulk.installed,
    "versions": bulk.versions,
    "maven": maven.closure,
    "central": maven_central.central,
    "startup": network.startup,
    "fetch": network.fetch,
    "server": network.server,
    "growth": sizes.growth,
    "refusals": sizes.refusals,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description="Measures farsolve beside its peers.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(BENCHMARKS)}; by default, all")
    parser.add_argument("--quick", action="store_true", help="run slow peers on a sample, and repeat less")
    parser.add_argument("--felix-cap", type=int, metavar="SECONDS", help="how long Felix may work on one bundle; "
                        f"by default {osgi.CAP_SECONDS}, or {osgi.QUICK_CAP_SECONDS} with --quick")
    arguments = parser.parse_args()
    if arguments.felix_cap is not None and arguments.felix_cap < 1:
        parser.error("--felix-cap must be at least 1")
    if unknown := [name for name in arguments.names if name not in BENCHMARKS]:
        parser.error(f"no benchmark is called {unknown[0]}; there are {', '.join(BENCHMARKS)}")
    return arguments


def machine() -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"), re.MULTILINE)
    return f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores"


def main() -> int:
    arguments = parse_arguments()
    remove(SCRATCH)
    SCRATCH.mkdir(parents=True)
    benchmarks = BENCHMARKS | {"osgi": partial(osgi.bundles, cap=arguments.felix_cap)}
    rows, failures = [], []
    for name in arguments.names or BENCHMARKS:
        progress(f"measuring {name}")
        try:
            for row in benchmarks[name](arguments.quick):
                rows.append(row)
        except Failure as failure:
            failures.append(f"\n**FAILED** `{name}`: {failure}")
    print(f"{machine()}{'; a quick run' if arguments.quick else ''}\n", HEADER, *rows, *failures, sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
