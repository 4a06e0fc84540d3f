"""Replacement text as data, so that a correction can be shown, and tested by applying it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from boa_kernel.text.source import Span

_LINES_BRIDGED = 2


@dataclass(frozen=True)
class Edit:
    """Replaces a span with `text`. An empty span inserts, and an empty text removes."""

    span: Span
    text: str


def insert_before(span: Span, text: str) -> Edit:
    return Edit(span.prefix(0), text)


def insert_after(span: Span, text: str) -> Edit:
    return Edit(span.after(), text)


def surround(span: Span, before: str, after: str) -> tuple[Edit, Edit]:
    return insert_before(span, before), insert_after(span, after)


def edited(span: Span, edits: Iterable[Edit]) -> str:
    """The span's text after the edits, which lie inside it and do not overlap."""
    text, pieces, position = span.source.text, [], span.start
    for edit in _in_order(edits):
        pieces += [text[position : edit.span.start], edit.text]
        position = edit.span.end
    return "".join(pieces) + text[position : span.end]


def by_lines(edits: Sequence[Edit]) -> Iterator[tuple[Span, list[Edit]]]:
    """Each run of whole lines that the edits touch, with the edits in it. Short gaps are kept."""
    lines: Span | None = None
    group: list[Edit] = []
    for edit in _in_order(edits):
        source = edit.span.source
        first = source.line(edit.span.position.line)
        if lines and first.position.line - lines.end_position.line > _LINES_BRIDGED + 1:
            yield lines, group
            lines, group = None, []
        lines = (lines or first).through(source.line(edit.span.end_position.line))
        group.append(edit)
    if lines:
        yield lines, group


def _in_order(edits: Iterable[Edit]) -> list[Edit]:
    return sorted(edits, key=lambda edit: (edit.span.start, edit.span.end))
