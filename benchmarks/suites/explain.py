"""The cost of saying why not."""

from collections.abc import Iterator

from ..data import debian, fractal
from ..measure import dry_run, libsolv, median, require, warm
from ..table import Cost, Row, Speedup, Unit

NO = (1,)


def uninstallable(quick: bool) -> Iterator[Row]:
    universe = debian.universe()
    times = 1 if quick else 3
    rows = []
    for name in universe.broken:
        ours = warm(lambda: dry_run(universe.cudf, name, NO), times)
        theirs = median(lambda: libsolv([debian.debian_name(name)], universe.solv), times)
        require(theirs.output == "no\n", f"libsolv can install {name}")
        rows.append(Row(f"Explaining Debian's {len(universe.broken)} uninstallable packages, with fixes: "
                        f"the worst, `{debian.debian_name(name)}`", ours.seconds,
                        'libsolv saying "no"', theirs.seconds, Speedup(1)))
    if rows:
        yield min(rows, key=lambda row: row.theirs / row.ours)


def alike(quick: bool) -> Iterator[Row]:
    sources = fractal.alike(300), fractal.alike(3000)
    few, many = (warm(lambda: dry_run(source, fractal.name(0), NO), 3 if quick else 9) for source in sources)
    peer = "farsolve on 300"
    yield Row("Explaining 3,000 versions that fail alike", many.seconds, peer, few.seconds, Cost(15))
    yield Row("Its length", many.output.count("\n"), peer, few.output.count("\n"), Cost(1), Unit.LINES)
