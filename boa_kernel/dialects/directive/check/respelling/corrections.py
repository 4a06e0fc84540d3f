"""Respells a cell, and cuts the result into corrections of a few lines each."""

import re
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from boa_kernel.dialects.directive.check.reading import Reading, within
from boa_kernel.dialects.directive.check.respelling import pieces
from boa_kernel.dialects.directive.check.respelling.compound import Respeller
from boa_kernel.dialects.directive.check.respelling.words import ADVICE, Rule
from boa_kernel.dialects.directive.lower.grouping import Ungrouped
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.syntax.parser import parse
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Source, Span

_LONGEST_CELL = 20_000
"""Characters. Comparing the old lines with the new can take quadratic time."""
_MOST_LINES = 8
_MOST_RULES = 3


class Correction(NamedTuple):
    hint: str
    fix: tuple[Edit, ...]


class _Change(NamedTuple):
    """Edits that work only together."""

    edits: list[Edit]
    rules: list[tuple[int, str]]
    """Each with the offset in the source of the line that it is about."""


class Corrections:
    def __init__(self, main: Scope, code: Span) -> None:
        self._main = main
        self._code = code

    def at(self, span: Span) -> Correction | None:
        """For the statement around the span."""
        near = [c for c in self._changes if any(each.span.touches(span) for each in c.edits)]
        return _advice(span) or _together(near, span)

    def everywhere(self, span: Span, *, is_caused_above: bool = False) -> Correction | None:
        """Corrects the whole cell if few lines change, so that one correction makes it run."""
        here = self.at(span)
        edits = [edit for change in self._changes for edit in change.edits]
        is_above = is_caused_above and any(each.span.end < span.start for each in edits)
        is_little = sum(each.text.count("\n") + 1 for each in edits) <= _MOST_LINES
        is_relevant = here.fix if here else is_above
        return _together(self._changes, span) if is_little and is_relevant else here

    @cached_property
    def _changes(self) -> list[_Change]:
        if len(self._code.text) > _LONGEST_CELL:
            return []
        old = self._code.text.split("\n")
        commented = pieces.with_own_comments(self._code.text)
        text = pieces.with_braces(commented)
        reader = Respeller(self._main, text)
        try:
            new = reader.statements(pieces.cut(text), 0, len(text))
            reading = Reading(self._main, parse(Source("", new).whole()))
        except (pieces.Unreadable, ParseFailure, ProgramError):
            return []
        unsure = {e.span.position.line - 1 for e in within(reading.top) if isinstance(e, Ungrouped)}
        rules = [(text.count("\n", 0, offset), rule) for offset, rule in reader.notes]
        steps = zip(old, commented.split("\n"), text.split("\n"), strict=True)
        for number, (first, second, third) in enumerate(steps):
            rules += [(number, Rule.COMMENT)] * (first != second)
            rules += [(number, Rule.BLOCK)] * (second != third)
        starts = [self._code.start]
        for line in old:
            starts.append(starts[-1] + len(line) + 1)
        tied = {
            number
            for start, end in reader.changed
            for number in range(text.count("\n", 0, start) + 1, text.count("\n", 0, end) + 1)
        }
        lines, changes, end = new.split("\n"), list[_Change](), 0
        for tag, i, j, k, m in SequenceMatcher(None, old, lines, autojunk=False).get_opcodes():
            if tag == "equal":
                continue
            if tag != "replace" or unsure & {*range(k, m)}:
                return []
            if not changes or not tied >= {*range(end, i + 1)}:
                changes.append(_Change([], []))
            span, end = Span(self._code.source, starts[i], starts[j] - 1), j
            changes[-1].edits.append(Edit(span, "\n".join(lines[k:m])))
            changes[-1].rules.extend((starts[n], rule) for n, rule in rules if i <= n < j)
        return changes


def _advice(span: Span) -> Correction | None:
    line = span.source.line(span.position.line).prefix(200).text
    return next((Correction(hint, ()) for each, hint in ADVICE if re.search(each, line)), None)


def _together(changes: list[_Change], span: Span) -> Correction | None:
    """The rules about the span's own line come first."""
    line = span.start - span.position.column
    rules = sorted(
        (each for change in changes for each in change.rules), key=lambda e: e[0] != line
    )
    hint = "\n".join([*dict.fromkeys(str(rule) for _, rule in rules)][:_MOST_RULES])
    return Correction(hint, tuple(e for each in changes for e in each.edits)) if hint else None
