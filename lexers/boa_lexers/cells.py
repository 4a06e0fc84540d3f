"""Works out which dialect a notebook's cell is in.

An exporter gives every cell to the kernel's lexer, one at a time. A `%dialect` in an earlier cell
is out of sight, so a cell that has no magic of its own is recognised from its text.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, NamedTuple

from pygments.lexer import RegexLexer
from pygments.token import Comment, Error, String

from boa_lexers.below import with_magics_below
from boa_lexers.magics import Tokens, next_magic

_SAMPLE_LINES = 200
_PERCENT_LINE = re.compile(r"^[^\S\n]*%", re.MULTILINE)


class _Fit(NamedTuple):
    """How well a dialect reads some code. Fits are compared field by field, in this order."""

    has_telltales: bool
    has_no_errors: bool
    telltale_count: int


class CellLexer(RegexLexer):
    dialect: ClassVar[str]
    own_magics: ClassVar[tuple[str, ...]] = ()
    """The dialect's own cell magics, which also switch to it."""
    telltales: ClassVar[str]
    """Matches what is typical of the dialect, once comments and the text of strings are gone."""
    has_infix_percent: ClassVar[bool] = False
    """`%` is an operator, even outside brackets."""

    def get_tokens_unprocessed(
        self, text: str, stack: Iterable[str] = ("root",)
    ) -> Iterator[tuple[int, Any, str]]:
        end, named = 0, None
        while magic := self._next_magic(text, end, named):
            yield from magic
            start, _, line = magic[-1]
            end, words = start + len(line), line.split()
            named = self._named_by(words) or named
            if words[0] == "%%writefile":
                break
        code = text[end:]
        for start, kind, piece in (named or self._recognised_in(code))._read(code):
            yield start + end, kind, piece

    def _next_magic(self, text: str, start: int, named: "CellLexer | None") -> Tokens:
        magic = next_magic(text, start, (named or self).dialect)
        if magic or named or not _PERCENT_LINE.search(text, start):
            return magic
        # An earlier cell may have switched to a dialect whose comments end sooner.
        return next_magic(text, start, self._recognised_in(text[start:]).dialect)

    def _read(self, code: str) -> Tokens:
        read = super().get_tokens_unprocessed
        return with_magics_below(code, lambda part: list(read(part)), self.has_infix_percent)

    def _others(self) -> list["CellLexer"]:
        return [each() for each in CellLexer.__subclasses__() if each.dialect != self.dialect]

    def _named_by(self, magic: list[str]) -> "CellLexer | None":
        """The lexer that a magic, given as its words, switches to."""
        if magic[0] == "%reset":
            return self
        for lexer in (self, *self._others()):
            is_cell_magic = magic[0] in (f"%%{lexer.dialect}", *lexer.own_magics)
            if is_cell_magic or magic == ["%dialect", lexer.dialect]:
                return lexer
        return None

    def _recognised_in(self, code: str) -> "CellLexer":
        """A tie goes to the kernel's own dialect."""
        sample = "\n".join(code.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES])
        fits = {lexer: lexer._fit(sample) for lexer in (self, *self._others())}
        candidates = [lexer for lexer, fit in fits.items() if lexer is self or fit.has_no_errors]
        return max(candidates, key=fits.__getitem__)

    def _fit(self, code: str) -> _Fit:
        tokens = self._read(code)
        bare = "".join(_without_prose(kind, piece) for _, kind, piece in tokens)
        count = len(re.findall(self.telltales, bare, self.flags))
        return _Fit(count > 0, all(kind is not Error for _, kind, _ in tokens), count)


def _without_prose(kind: Any, piece: str) -> str:
    if kind in Comment and kind is not Comment.Preproc:
        return " "
    return '"' if kind in String else piece
