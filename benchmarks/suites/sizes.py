"""How cost grows with the input, and how soon input past a limit is refused."""

from collections.abc import Iterator

from ..data import shapes
from ..measure import EMPTY_ROOT, Run, cold, require, run
from ..places import FARSOLVE, SCRATCH
from ..table import Cost, Row, Unit

# What there is many of, the smaller number, and the exit code.
SHAPES: list[tuple[str, shapes.Shape, int, int]] = [
    ("interfaces in a definition", shapes.definition, 5000, 0),
    ("exports in a manifest", shapes.manifest, 5000, 0),
    ("dependencies in a cspec", shapes.cspec, 5000, 0),
    ("properties and dependencies in a POM", shapes.pom, 2000, 0),
    ("dependencies in a `module.xp`", shapes.module, 5000, 0),
    ("sbaz adverts in a list", shapes.adverts, 5000, 0),
    ("versions of an sbaz package, planned", shapes.versions, 5000, 0),
    ("entries in an archive", shapes.entries, 10_000, 0),
    ("links in a chain, planned", shapes.chain, 10_000, 0),
    ("links in a chain, explained", shapes.broken_chain, 10_000, 1),
    ("providers that each fail, explained", shapes.failing_providers, 2000, 1),
    ("versions that conflict with each other, planned", shapes.rivals, 5000, 0),
]


def growth(quick: bool) -> Iterator[Row]:
    def measure(shape: shapes.Shape, count: int, status: int) -> Run:
        folder = SCRATCH / f"{shape.__name__}-{count}"
        folder.mkdir()
        words = shape(folder, count)
        return cold(lambda: run(FARSOLVE, "--root", EMPTY_ROOT, *words, exits=(status,)), 1 if quick else 5)

    for what, shape, count, status in SHAPES:
        few, many = measure(shape, count, status), measure(shape, count * 10, status)
        yield Row(f"{count * 10:,} {what}", many.seconds, f"farsolve on {count:,}", few.seconds, Cost(12))


def refusals(quick: bool) -> Iterator[Row]:
    folder = SCRATCH / "past-limits"
    folder.mkdir()
    runs = {}
    for limit, words in shapes.past_limits(folder).items():
        runs[limit] = cold(lambda: run("prlimit", f"--as={512 << 20}", FARSOLVE, "--json", "--root", EMPTY_ROOT, *words,
                                       exits=(2,)), 1 if quick else 3)
        require(f"FARSOLVE_MAX_{limit}" in runs[limit].output, f"{limit}: {runs[limit].output[:200]}")
    slowest = max(runs, key=lambda limit: runs[limit].seconds)
    yield Row(f"Refusing input past {len(runs)} limits: the slowest, `{slowest}`", runs[slowest].seconds, "the budget", 1, Cost(1))
    yield Row("The highest peak memory", max(each.megabytes for each in runs.values()), "the cap", 512, Cost(1), Unit.MEGABYTES)
