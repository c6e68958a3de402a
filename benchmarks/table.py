"""Measurements and their targets, as a Markdown table."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum


class Unit(Enum):
    SECONDS = "s"
    MEGABYTES = "MB"
    LINES = "lines"
    WARNINGS = "warnings"
    REQUESTS = "request(s)"

    def show(self, value: float) -> str:
        if self is not Unit.SECONDS:
            return f"{value:,.0f} {self.value}"
        return f"{value * 1000:.1f} ms" if value < 1 else f"{value:.2f} s"


@dataclass(frozen=True)
class Speedup:
    """Judges the peer's time divided by ours."""
    at_least: float | None = None

    def cells(self, ours: float, theirs: float) -> list[str]:
        ratio = theirs / ours
        shown = f"{ratio:.2f}× as fast"
        if self.at_least is None:
            return [shown, "", ""]
        return [shown, f"≥ {self.at_least:g}×", verdict(ratio >= self.at_least)]


@dataclass(frozen=True)
class Cost:
    """Judges our figure divided by the peer's."""
    at_most: float | None = None

    def cells(self, ours: float, theirs: float) -> list[str]:
        ratio = ours / theirs
        shown = f"{ratio:.2f}× as much"
        if self.at_most is None:
            return [shown, "", ""]
        return [shown, f"≤ {self.at_most:g}×", verdict(ratio <= self.at_most)]


def verdict(met: bool) -> str:
    return "met" if met else "**MISS**"


@dataclass(frozen=True)
class Row:
    work: str
    ours: float
    peer: str
    theirs: float
    target: Speedup | Cost
    unit: Unit = Unit.SECONDS

    def __str__(self) -> str:
        return line([self.work, self.unit.show(self.ours), self.peer, self.unit.show(self.theirs),
                     *self.target.cells(self.ours, self.theirs)])


def line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


HEADER = line(["Work", "farsolve", "Peer", "Peer's", "Ratio", "Target", "Result"]) + "\n|---|--:|---|--:|--:|--:|---|"
