"""A program's text, and places in it."""

import re
from bisect import bisect_right
from functools import cached_property
from pathlib import Path
from typing import NamedTuple


class Position(NamedTuple):
    """A line counted from 1, and a column counted in characters from 0."""

    line: int
    column: int


class Source:
    """One cell or file. Every kind of line end becomes a newline."""

    def __init__(
        self, name: str, text: str, path: Path | None = None, lines_above: int = 0
    ) -> None:
        self.name = name
        self.text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.path = path
        self.lines_above = lines_above
        """For part of a file, which counts its lines as the file does."""

    def __repr__(self) -> str:
        return f"Source({self.name!r})"

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def position(self, offset: int) -> Position:
        line = bisect_right(self._line_starts, offset)
        return Position(line + self.lines_above, offset - self._line_starts[line - 1])

    def offset(self, line: int, column: int) -> int:
        return self._line_starts[line - self.lines_above - 1] + column

    def line(self, number: int) -> "Span":
        start = self._line_starts[number - self.lines_above - 1]
        end = self.text.find("\n", start)
        return Span(self, start, len(self.text) if end < 0 else end)

    def whole(self) -> "Span":
        return Span(self, 0, len(self.text))


class Span(NamedTuple):
    """The characters of a source from `start` up to, but not including, `end`."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def position(self) -> Position:
        return self.source.position(self.start)

    @property
    def end_position(self) -> Position:
        return self.source.position(self.end)

    def as_source(self) -> Source:
        """It must start a line."""
        return Source(self.source.name, self.text, self.source.path, self.position.line - 1)

    def through(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end)

    def after(self) -> "Span":
        """The empty span at this one's end, where something is missing."""
        return Span(self.source, self.end, self.end)

    def contains(self, inner: "Span") -> bool:
        return self.source is inner.source and self.start <= inner.start and inner.end <= self.end

    def touches(self, other: "Span") -> bool:
        """They overlap, or one ends where the other starts."""
        return self.source is other.source and self.start <= other.end and other.start <= self.end

    def prefix(self, length: int) -> "Span":
        return Span(self.source, self.start, min(self.end, self.start + length))

    def first_line(self) -> "Span":
        return self.prefix(self.source.line(self.position.line).end - self.start)

    def skip(self, length: int) -> "Span":
        return Span(self.source, min(self.end, self.start + length), self.end)
