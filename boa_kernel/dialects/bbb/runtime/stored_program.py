"""A program's lines, in order, with the indexes that running it needs."""

from bisect import bisect_left, bisect_right, insort
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from boa_kernel.backend.protocol import Code
from boa_kernel.dialects.bbb.syntax import tree

_LINES_PER_SEGMENT = 250


@dataclass(eq=False)
class Segment:
    """Neighbouring lines from one source, compiled together when control first reaches them.

    Editing the program costs at most a few segments, however long it is.
    """

    lines: list[tree.Line]
    code: Code | None = None
    entries: frozenset[int] = frozenset()
    """The addresses at which that code can be entered."""
    is_for_stepping: bool = False


class StoredProgram:
    def __init__(self) -> None:
        self.lines: dict[int, tree.Line] = {}
        self.targets: Counter[int] = Counter()
        """How many jumps name each line number."""
        self._numbers: list[int] = []
        self._segments: dict[int, Segment] = {}
        self._nexts: defaultdict[str, list[int]] = defaultdict(list)

    def between(self, first: int, last: int) -> list[tree.Line]:
        start, end = bisect_left(self._numbers, first), bisect_right(self._numbers, last)
        return [self.lines[number] for number in self._numbers[start:end]]

    def line_from(self, number: int) -> int | None:
        return _first_from(self._numbers, number)

    def next_of(self, variable: str, number: int) -> int | None:
        """The first line from `number` on that holds `next variable`."""
        return _first_from(self._nexts.get(variable, []), number)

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
            if isinstance(line.statement, tree.Jump):
                self.targets[line.statement.target.number] -= 1
                if not self.targets[line.statement.target.number]:
                    del self.targets[line.statement.target.number]
            elif isinstance(line.statement, tree.Next):
                nexts = self._nexts[line.statement.variable.name]
                del nexts[bisect_left(nexts, line.number)]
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
            if isinstance(line.statement, tree.Jump):
                self.targets[line.statement.target.number] += 1
            elif isinstance(line.statement, tree.Next):
                insort(self._nexts[line.statement.variable.name], number)

    def _cut_before(self, number: int) -> None:
        """Makes sure that no segment has lines on both sides of this point."""
        following = self.line_from(number)
        if following is None or (lines := self._segments[following].lines)[0].number >= number:
            return
        cut = bisect_left(lines, number, key=lambda line: line.number)
        for part in (Segment(lines[:cut]), Segment(lines[cut:])):
            self._segments.update((line.number, part) for line in part.lines)


def _extends(segment: Segment, line: tree.Line, previous: int | None) -> bool:
    if not 0 < len(segment.lines) < _LINES_PER_SEGMENT:
        return False
    last = segment.lines[-1]
    return last.number == previous and last.span.source is line.span.source


def _first_from(numbers: list[int], lowest: int) -> int | None:
    position = bisect_left(numbers, lowest)
    return numbers[position] if position < len(numbers) else None
