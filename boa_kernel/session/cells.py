"""Splits a cell into the magics at its top and the code below them."""

import re
from dataclasses import dataclass

from boa_kernel.text.source import Span

_MAGIC_LINE = re.compile(r"\s*(%%?[^\s%]*)([^\n]*)\n?")


@dataclass(frozen=True)
class MagicCall:
    head: Span
    """The name, with its `%` or `%%`."""
    arguments: Span

    @property
    def words(self) -> list[Span]:
        source, start, end = self.arguments
        return [
            Span(source, *m.span()) for m in re.compile(r"\S+").finditer(source.text, start, end)
        ]


def next_magic(code: Span) -> tuple[MagicCall, Span] | None:
    """The magic that the code starts with, and what follows its line."""
    source, start, end = code
    match = _MAGIC_LINE.match(source.text, start, end)
    if match is None:
        return None
    call = MagicCall(Span(source, *match.span(1)), Span(source, *match.span(2)))
    return call, Span(source, match.end(), end)


def split_magics(code: Span) -> tuple[list[MagicCall], Span]:
    calls = []
    while found := next_magic(code):
        call, code = found
        calls.append(call)
    return calls, code
