"""Works out which dialect a notebook's cell is in.

An exporter gives every cell to the kernel's lexer, one at a time. A `%dialect` in an earlier cell
is out of sight, so a cell that has no magic of its own is recognised from its text.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, NamedTuple

from pygments.lexer import RegexLexer
from pygments.token import Comment, Error, String

Tokens = list[tuple[int, Any, str]]

_MAGICS = re.compile(r"(?:\s*%[^\n]*)*")
_SAMPLE_LINES = 200


class _Fit(NamedTuple):
    """How well a dialect reads some code. The weightiest field is first."""

    has_telltales: bool
    is_legible: bool
    telltales: int


class CellLexer(RegexLexer):
    dialect: ClassVar[str]
    own_magics: ClassVar[tuple[str, ...]] = ()
    """The dialect's own cell magics, which also switch to it."""
    telltales: ClassVar[str]
    """Matches what is typical of the dialect, once comments and the text of strings are gone."""

    def get_tokens_unprocessed(
        self, text: str, stack: Iterable[str] = ("root",)
    ) -> Iterator[tuple[int, Any, str]]:
        magics = match[0] if (match := _MAGICS.match(text)) else ""
        if magics:
            yield 0, Comment.Preproc, magics
        code = text[len(magics) :]
        lexer = self._named_by(magics) or self._recognised_in(code)
        for start, kind, piece in lexer._read(code):
            yield start + len(magics), kind, piece

    def _read(self, code: str) -> Tokens:
        return list(super().get_tokens_unprocessed(code))

    def _others(self) -> list["CellLexer"]:
        return [each() for each in CellLexer.__subclasses__() if each.dialect != self.dialect]

    def _named_by(self, magics: str) -> "CellLexer | None":
        named = None
        for words in filter(None, map(str.split, magics.split("\n"))):
            if words[0] == "%reset":
                named = self
            for lexer in (self, *self._others()):
                is_cell_magic = words[0] in (f"%%{lexer.dialect}", *lexer.own_magics)
                if is_cell_magic or words == ["%dialect", lexer.dialect]:
                    named = lexer
        return named

    def _recognised_in(self, code: str) -> "CellLexer":
        """A tie goes to the kernel's own dialect."""
        sample = "\n".join(code.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES])
        fits = {lexer: lexer._fit(sample) for lexer in (self, *self._others())}
        candidates = [lexer for lexer, fit in fits.items() if lexer is self or fit.is_legible]
        return max(candidates, key=fits.__getitem__)

    def _fit(self, code: str) -> _Fit:
        tokens = self._read(code)
        bare = "".join(_without_prose(kind, piece) for _, kind, piece in tokens)
        count = len(re.findall(self.telltales, bare, self.flags))
        return _Fit(count > 0, all(kind is not Error for _, kind, _ in tokens), count)


def _without_prose(kind: Any, piece: str) -> str:
    if kind in Comment:
        return " "
    return '"' if kind in String else piece
