"""Splits a cell into the magics at its top and the code below them. Also finds magics at its end.

Comments may stand above and between the magics. The Pygments lexers (`boa_lexers/magics.py`) and
the editor extension (`src/magics.js`) follow the same rules.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from boa_kernel.dialects.protocol import Dialect
from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

REMARK = r"[Rr][Ee][Mm](?![\w$])(?![^\S\n]*=[^\S\n]*[-+\w(]).*"
"""BASIC's `rem`. It is a statement, and so is missing from the dialect's pattern for comments."""

_MAGIC_LINE = re.compile(r"\s*(%%?[^\s%]*)([^\n]*)\n?")
_PERCENT_LINE = re.compile(r"^[^\S\n]*%", re.MULTILINE)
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
    above: Span
    """The comments and blank lines between it and the previous magic, or the top of the cell."""

    @property
    def words(self) -> list[Word]:
        source, start, end = self.arguments
        return [
            Word(match[match.lastindex or 0], Span(source, *match.span()))
            for match in _WORD.finditer(source.text, start, end)
        ]

    def chosen_dialect(self, home: Dialect) -> Dialect | None:
        """The dialect that this magic switches to, if any. `home` is the kernel's own."""
        name = self.head.text
        if name == "%reset":
            return home
        if name == "%dialect":
            return DIALECTS.get(words[0].text) if (words := self.words) else None
        owners = (each for each in DIALECTS.values() if name in (f"%%{each.name}", *each.magics))
        return next(owners, None)


def split_magics(
    cell: Span, dialect: Dialect, home: Dialect, *, may_grow: bool = False
) -> tuple[list[MagicCall], Span]:
    """Comments below the last magic belong to the code.

    `dialect` is in force at the top of the cell, and `home` is the kernel's own. `may_grow` is for
    a console's cell, which may get more lines.
    """
    calls, code = [], cell
    while found := next_magic(code) or _below_comments(code, dialect, home, may_grow):
        call, code = found
        calls.append(call)
        if call.head.text == "%%writefile":
            break
        dialect = call.chosen_dialect(home) or dialect
    return calls, code


def next_magic(code: Span, comments_length: int = 0) -> tuple[MagicCall, Span] | None:
    """The magic that the code starts with, after any comments, and what follows its line."""
    source, start, end = code
    match = _MAGIC_LINE.match(source.text, start + comments_length, end)
    if match is None or match[1].endswith("?"):
        return None
    head, arguments = Span(source, *match.span(1)), Span(source, *match.span(2))
    above = Span(source, start, head.start)
    return MagicCall(head, arguments, above), Span(source, match.end(), end)


def magics_at_end(code: Span, dialect: Dialect, names: Collection[str]) -> list[MagicCall]:
    """The lines at the end of the code that look like these magics. Comments may be among them."""
    source, position, end = code
    comment = f"{dialect.comment_above}|{REMARK}"
    while line := _PERCENT_LINE.search(source.text, position, end):
        calls, position = [], line.end()
        found, comments_end = next_magic(Span(source, line.start(), end)), end
        while found and found[0].head.text in names:
            calls.append(found[0])
            position = found[0].arguments.end
            found, comments_end = _skip_comments(Span(source, position, end), comment)
        if calls and not source.text[comments_end:end].strip():
            return calls
    return []


def question(code: Span) -> Span | None:
    """The name in a cell that is just `name?` or `?name`."""
    match = _QUESTION.fullmatch(code.source.text, code.start, code.end)
    return Span(code.source, *match.span(match.lastindex or 0)) if match else None


def _below_comments(
    code: Span, dialect: Dialect, home: Dialect, may_grow: bool
) -> tuple[MagicCall, Span] | None:
    """The magic that starts the first line below the comments at the top of the code.

    They may be another dialect's comments: a cell that switches is in another dialect when it is
    run again. But code of the dialect in force keeps its meaning. In Boboscript, `'a'` above `% 7`
    is a remainder, and not a comment of BBB above a magic.
    """
    found, commented_until = _skip_comments(code, dialect.comment_above)
    if found:
        return found
    for other in DIALECTS.values():
        found, end = _skip_comments(code, f"{other.comment_above}|{REMARK}")
        if found:
            chosen = found[0].chosen_dialect(home)
            # Between two `#`s a magic is commented out in typed Boa, but not in directive Boa.
            if found[0].head.start < commented_until and chosen is not other:
                return None
            status = completeness_of(code, dialect)
            if status == "incomplete":
                # In typed Boa, `# note` is an unclosed comment. Above a switch it is let through.
                is_switch = chosen and found[0].head.text != "%reset"
                return found if is_switch and not may_grow else None
            return found if status == "invalid" else None
        commented_until = max(commented_until, end)
    return None


def _skip_comments(code: Span, comment: str) -> tuple[tuple[MagicCall, Span] | None, int]:
    """The magic, if any, on the next line after the comments; and where the comments end."""
    text, end = code.source.text, code.start
    pattern = re.compile(rf"\s*(?:{comment})")
    while match := pattern.match(text, end, code.end):
        end = match.end()
    found = next_magic(code, end - code.start)
    return found if found and "\n" in text[end : found[0].head.start] else None, end


def completeness_of(code: Span, dialect: Dialect) -> str:
    try:
        with room_to_compile():
            return dialect.completeness(code).status
    except ProgramError:
        return "invalid"
