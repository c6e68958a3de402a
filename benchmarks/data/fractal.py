"""Seeded universes of Fractal packages."""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..measure import write_libsolv_cache
from ..places import made, write_lines
from .component import Component, Need

WIDE_NAMES = 10_000
WIDE_CORE = 2_000  # the first names, which need nothing from the rest
DEEP_NAMES = 200
DEEP_SOUND = 195  # the first names; no version of the rest can be installed
DEEP_VERSIONS = 50
DEEP_INTERFACES = 20
APPLICATION_SIZE = 1_000
ABSENT = Need("bench.Absent")


@dataclass(frozen=True)
class Universe:
    archives: Path
    solv: Path


def name(index: int) -> str:
    return f"bench.group{index // 100}.Part{index}"


def wide() -> Universe:
    """Many names in one version each. Early names are popular, and one in a hundred past the core is broken."""
    return _universe("wide", _wide)


def wide_core() -> Path:
    """The core of `wide`, for libsolv to take as installed."""
    return made("wide-core", lambda folder: _write_solv(list(_wide())[:WIDE_CORE], folder)) / "packages.solv"


def deep() -> Universe:
    """Few names in many versions, tied by version windows; every name provides an interface and needs another."""
    return _universe("deep", _deep)


def tree(size: int) -> Iterator[Component]:
    """A binary tree of components with files, whose top is `name(0)`."""
    for index in range(size):
        parts = [Need(name(child)) for child in (2 * index + 1, 2 * index + 2) if child < size]
        yield Component(name(index), contains=parts, class_files=4)


def application() -> Path:
    return _universe("application", lambda: tree(APPLICATION_SIZE)).archives


def alike(versions: int) -> Path:
    """`name(0)` contains any version of `name(1)`, all of which contain something that does not exist."""
    def components() -> Iterator[Component]:
        yield Component(name(0), contains=[Need(name(1))])
        for version in range(1, versions + 1):
            yield Component(name(1), version, contains=[ABSENT])
    return _universe(f"alike-{versions}", components).archives


def _earlier(chance: random.Random, index: int, count: int) -> list[int]:
    return sorted({int(index * chance.random() ** 3) for _ in range(count)}) if index else []


def _wide() -> Iterator[Component]:
    chance = random.Random(1)
    interfaces = 50
    for index in range(WIDE_NAMES):
        parts = _earlier(chance, index, chance.randint(1, 4))
        component = Component(name(index), contains=[Need(name(part)) for part in parts])
        if index % 20 == 0:
            component.servers.append(f"bench.Api{index // 20 % interfaces}")
        if chance.random() < 0.1:
            component.clients.append(Need(f"bench.Api{chance.randrange(interfaces)}"))
        if index >= WIDE_CORE and chance.random() < 0.01:
            component.contains.append(ABSENT)
        yield component


def _deep() -> Iterator[Component]:
    # Version 40 of every name fits with version 40 of every other. So no answer depends on two versions standing
    # side by side, which farsolve would allow and libsolv would not.
    chance = random.Random(2)
    for index in range(DEEP_NAMES):
        ceilings = {part: chance.choice([45, 48, 99, 99]) for part in _earlier(chance, index, 3)}
        needed = f"bench.Api{chance.randrange(DEEP_INTERFACES)}"
        first_broken = 1 if index >= DEEP_SOUND else chance.choice([47] + [DEEP_VERSIONS + 1] * 9)
        for version in range(1, DEEP_VERSIONS + 1):
            lowest = max(1, version - 10)
            parts = [Need(name(part), lowest, min(version + 10, ceiling)) for part, ceiling in ceilings.items()]
            yield Component(name(index), version, contains=parts + ([ABSENT] if version >= first_broken else []),
                            clients=[Need(needed, lowest)], servers=[f"bench.Api{index % DEEP_INTERFACES}"])


def _write_solv(components: Iterable[Component], folder: Path) -> None:
    packages = write_lines(folder / "Packages", (component.stanza() for component in components))
    write_libsolv_cache(packages, folder / "packages.solv")


def _universe(title: str, generate: Callable[[], Iterator[Component]]) -> Universe:
    def write(folder: Path) -> None:
        components = list(generate())
        (folder / "archives").mkdir()
        for component in components:
            component.write_far(folder / "archives")
        _write_solv(components, folder)
    folder = made(title, write)
    return Universe(folder / "archives", folder / "packages.solv")
