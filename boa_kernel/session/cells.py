"""Splits a cell into the magics at its top and the code below them."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from boa_kernel.text.source import Span

_MAGIC_LINE = re.compile(r"\s*(%%?[^\s%]*)([^\n]*)\n?")
_QUESTION = re.compile(r"\s*(?:([%@$]*[\w.:]+\$?)\?\??|\?\??([%@$]*[\w.:]+\$?))\s*")
_WORD = re.compile(r"""'([^']*)'|"([^"]*)"|(\S+)""")


class Word(NamedTuple):
    text: str
    """Without its quotes, if it has any."""
    span: Span


@dataclass(frozen=True)
class MagicCall:
    head: Span
    """The name, with its `%` or `%%`."""
    arguments: Span

    @property
    def words(self) -> list[Word]:
        source, start, end = self.arguments
        return [
            Word(match[match.lastindex or 0], Span(source, *match.span()))
            for match in _WORD.finditer(source.text, start, end)
        ]


def next_magic(code: Span) -> tuple[MagicCall, Span] | None:
    """The magic that the code starts with, and what follows its line."""
    source, start, end = code
    match = _MAGIC_LINE.match(source.text, start, end)
    if match is None or match[1].endswith("?"):
        return None
    call = MagicCall(Span(source, *match.span(1)), Span(source, *match.span(2)))
    return call, Span(source, match.end(), end)


def split_magics(code: Span) -> tuple[list[MagicCall], Span]:
    calls = []
    while found := next_magic(code):
        call, code = found
        calls.append(call)
        if call.head.text == "%%writefile":
            break
    return calls, code


def question(code: Span) -> Span | None:
    """The name in a cell that is just `name?` or `?name`."""
    match = _QUESTION.fullmatch(code.source.text, code.start, code.end)
    return Span(code.source, *match.span(match.lastindex or 0)) if match else None
