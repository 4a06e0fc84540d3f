"""The one place where a diagnostic becomes text."""

import unicodedata
from collections.abc import Iterator, Sequence

from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Frame, Kind, Label
from boa_kernel.text.edits import Edit, by_lines, edited
from boa_kernel.text.source import Span

_EXCERPT_WIDTH = 110
_CORRECTED_ROWS = 8
_LONGEST_CYCLE = 8
_STACK_ROWS = 16

# JupyterLab gives ANSI colours the same values in its light and dark themes, and none is readable
# on both backgrounds. So text either keeps the theme's colour, or sets its background as well.
_BOLD = "\x1b[1m"
# These use reverse video, so a viewer that has no background colours shows coloured text instead.
_WHITE_ON_RED = "\x1b[7;48;5;231m\x1b[1;31m"
_BLACK_ON_YELLOW = "\x1b[7;48;5;16m\x1b[1;33m"
_BLACK_ON_CYAN = "\x1b[7;48;5;16m\x1b[1;36m"
_HEADLINE_STYLES = {Kind.WARNING: _BLACK_ON_YELLOW, Kind.NOTICE: _BLACK_ON_CYAN}


def render(diagnostic: Diagnostic, *, colour: bool = False) -> str:
    return "\n".join(_Renderer(diagnostic, colour).lines())


def headline(diagnostic: Diagnostic) -> str:
    return _visible(f"{diagnostic.brief_prefix or diagnostic.kind}: {diagnostic.message}")


def place(span: Span) -> str:
    return f"{span.source.name}, line {span.position.line}"


class _Renderer:
    def __init__(self, diagnostic: Diagnostic, colour: bool) -> None:
        self._diagnostic = diagnostic
        self._colour = colour
        self._corrected = _corrected_rows(diagnostic.fix)
        numbers = [label.span.position.line for label in diagnostic.labels]
        last_line = max((*numbers, *(number for number, _ in self._corrected)), default=0)
        self._margin = len(str(last_line)) + 1

    def lines(self) -> Iterator[str]:
        diagnostic = self._diagnostic
        yield self._paint(
            headline(diagnostic), _HEADLINE_STYLES.get(diagnostic.kind, _WHITE_ON_RED)
        )
        yield from self._excerpts(diagnostic.labels)
        if len(diagnostic.stack) > 1:
            yield "Calls, most recent first:"
            yield from (f"  {row}" for row in _stack_rows(diagnostic.stack))
        if diagnostic.hint:
            first, *rest = map(_visible, diagnostic.hint.split("\n"))
            yield f"{self._paint('Hint:', _BOLD)} {first}"
            yield from (f"      {line}" for line in rest)
        if self._corrected:
            yield self._paint("Corrected:", _BOLD)
            yield from ((self._gutter(str(n)) + row).rstrip() for n, row in self._corrected)

    def _excerpts(self, labels: Sequence[Label]) -> Iterator[str]:
        previous: Span | None = None
        last_row = ""
        for label in labels:
            span = label.span
            line, column = span.position
            if previous is None or previous.source is not span.source:
                arrow = " " * self._margin + "-->"
                yield f"{arrow} {_visible(place(span))}, column {column + 1}"
            before, marked, after = _window(span)
            row = self._gutter(str(line)) + (before + marked + after).rstrip()
            if row != last_row or previous is None or previous.source is not span.source:
                yield row
            mark = "^" if previous is None else "-"
            underline = f"{mark * max(1, _width(marked))} {_visible(label.text)}".rstrip()
            yield self._gutter("") + " " * _width(before) + self._paint(underline, _BOLD)
            previous, last_row = span, row

    def _gutter(self, number: str) -> str:
        return f"{number:>{self._margin}} | "

    def _paint(self, text: str, style: str) -> str:
        return f"{style}{text}\x1b[0m" if self._colour else text


def _window(span: Span) -> tuple[str, str, str]:
    """The span's first line, split around the span and cut down if the line is very long."""
    line = span.source.line(span.position.line)
    text, end = span.source.text, min(span.end, line.end)
    first, last = line.start, line.end
    if last - first > _EXCERPT_WIDTH:
        first = max(first, span.start - _EXCERPT_WIDTH // 3)
        last = min(last, first + _EXCERPT_WIDTH)
        end = min(end, last)
    return (
        ("..." if first > line.start else "") + _visible(text[first : span.start]),
        _visible(text[span.start : end]),
        _visible(text[end:last]) + ("..." if last < line.end else ""),
    )


def _corrected_rows(fix: Sequence[Edit]) -> list[tuple[int, str]]:
    """The lines that a fix changes, as they would be numbered after it.

    There are none if it only removes lines, or if they would be too many or too long to read.
    """
    rows: list[tuple[int, str]] = []
    lines_added = 0
    for lines, edits in by_lines(fix):
        new_lines = edited(lines, edits).split("\n")
        numbered = enumerate(new_lines, lines.position.line + lines_added)
        if any(edit.text or not edit.span.text.startswith("\n") for edit in edits):
            rows += [(number, line) for number, line in numbered if line.strip()]
        lines_added += len(new_lines) - 1 - lines.text.count("\n")
    if len(rows) > _CORRECTED_ROWS or any(len(line) > 2 * _EXCERPT_WIDTH for _, line in rows):
        return []
    return [(number, _visible(line)) for number, line in rows]


def _visible(text: str) -> str:
    """Replaces control characters, which a terminal would otherwise obey."""
    return "".join(
        "\ufffd" if unicodedata.category(char) in ("Cc", "Cs", "Zl", "Zp") else char
        for char in text.replace("\t", "    ")
    )


def _width(text: str) -> int:
    return sum(
        2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
        if not unicodedata.combining(char)
    )


def _stack_rows(stack: Sequence[Frame]) -> list[str]:
    rows: list[str] = []
    index = 0
    while index < len(stack):
        if len(rows) >= _STACK_ROWS and len(stack) - index > 2:
            rows.append(f"... {wording.count(len(stack) - index - 1, 'more call')}")
            index = len(stack) - 1
        length, repeats = _cycle(stack, index)
        rows.extend(map(_frame_row, stack[index : index + length]))
        if repeats > 1:
            subject = "that call" if length == 1 else f"those {length} calls"
            rows.append(f"... {subject} {wording.count(repeats - 1, 'more time')}")
        index += length * repeats
    return rows


def _cycle(stack: Sequence[Frame], start: int) -> tuple[int, int]:
    """The length of the run of frames that repeats from `start`, and how often it occurs."""
    for length in range(1, _LONGEST_CYCLE + 1):
        end = start + length
        while end < len(stack) and stack[end] == stack[end - length]:
            end += 1
        if (repeats := (end - start) // length) > 2:
            return length, repeats
    return 1, 1


def _frame_row(frame: Frame) -> str:
    where = f"in {wording.shorten(frame.function)}" if frame.function else "at the top level"
    return _visible(f"{where} ({place(frame.span)}): {wording.shorten(frame.span.text)}")
