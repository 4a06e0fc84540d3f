"""A program's lines, in order, with the indexes that running it needs."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from boa_kernel.backend.protocol import Code
from boa_kernel.dialects.bbb.lower.addresses import Site, line_of, site_before
from boa_kernel.dialects.bbb.lower.segments import closing_next
from boa_kernel.dialects.bbb.syntax import tree

_LINES_PER_SEGMENT = 250
_Key = TypeVar("_Key")


@dataclass(eq=False)
class Segment:
    """Neighbouring lines from one source, compiled together when control first reaches them.

    An edit makes at most a few segments compile again, however long the program is.
    """

    lines: list[tree.Line]
    code: Code | None = None
    entries: frozenset[int] = frozenset()
    """The addresses at which that code can be entered."""
    is_for_stepping: bool = False


class StoredProgram:
    def __init__(self) -> None:
        self.lines: dict[int, tree.Line] = {}
        self.counters: Counter[str] = Counter()
        """How many loops count with each variable."""
        self.arrays: Counter[str] = Counter()
        """How many times each array is named in a `dim`."""
        self._targets: Counter[int | None] = Counter()
        """How many jumps name each label. Computed jumps are counted under None."""
        self._numbers: list[int] = []
        self._segments: dict[int, Segment] = {}
        self._closings: dict[int, Site | None] = {}

    def jumps_to(self, label: int) -> int:
        """A computed jump may go to any line."""
        return self._targets[label] + self._targets[None]

    def between(self, first: int, last: int) -> list[tree.Line]:
        start, end = bisect_left(self._numbers, first), bisect_right(self._numbers, last)
        return [self.lines[number] for number in self._numbers[start:end]]

    def line_from(self, number: int) -> int | None:
        return _first_from(self._numbers, number)

    def closing(self, body: int) -> Site | None:
        """The `next` of the `for` that stands just before this address."""
        if body not in self._closings:
            opening = site_before(self.lines[line_of(body)], body)
            start = bisect_right(self._numbers, opening.line.number)
            later = (self.lines[self._numbers[i]] for i in range(start, len(self._numbers)))
            self._closings[body] = closing_next(opening, later)
        return self._closings[body]

    def segment(self, number: int) -> Segment:
        return self._segments[number]

    def remove(self, first: int, last: int) -> list[tree.Line]:
        removed = self.between(first, last)
        self._cut_before(first)
        self._cut_before(last + 1)
        start = bisect_left(self._numbers, first)
        del self._numbers[start : start + len(removed)]
        for line in removed:
            del self.lines[line.number], self._segments[line.number]
            self._count(line, -1)
        return removed

    def add(self, lines: Sequence[tree.Line]) -> None:
        """Of two lines with one number, the later wins."""
        current = Segment([])
        for number, line in sorted({line.number: line for line in lines}.items()):
            self.remove(number, number)
            position = bisect_left(self._numbers, number)
            if not _extends(current, line, self._numbers[position - 1] if position else None):
                current = Segment([])
            current.lines.append(line)
            self._numbers.insert(position, number)
            self.lines[number], self._segments[number] = line, current
            self._count(line, 1)

    def _count(self, line: tree.Line, change: int) -> None:
        self._closings.clear()
        for target in tree.targets(line):
            _add(self._targets, target.number if isinstance(target, tree.Target) else None, change)
        for statement in line.statements:
            if isinstance(statement, tree.For):
                _add(self.counters, statement.variable.name, change)
            elif isinstance(statement, tree.Dim):
                for each in statement.arrays:
                    _add(self.arrays, each.array.name, change)

    def _cut_before(self, number: int) -> None:
        """Makes sure that no segment has lines on both sides of this point."""
        following = self.line_from(number)
        if following is None or (lines := self._segments[following].lines)[0].number >= number:
            return
        cut = bisect_left(lines, number, key=lambda line: line.number)
        for part in (Segment(lines[:cut]), Segment(lines[cut:])):
            self._segments.update((line.number, part) for line in part.lines)


def _add(counts: Counter[_Key], key: _Key, change: int) -> None:
    counts[key] += change
    if not counts[key]:
        del counts[key]


def _extends(segment: Segment, line: tree.Line, previous: int | None) -> bool:
    if not 0 < len(segment.lines) < _LINES_PER_SEGMENT:
        return False
    last = segment.lines[-1]
    return last.number == previous and last.span.source is line.span.source


def _first_from(numbers: list[int], lowest: int) -> int | None:
    position = bisect_left(numbers, lowest)
    return numbers[position] if position < len(numbers) else None
