"""The farthest point that a parse reached, and the mistakes that all languages share."""

import re
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

from boa_kernel.parsing.matchers import Token
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, ProgramError, error
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span
from boa_kernel.text.spelling import closest

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_WORD_OR_SYMBOL = re.compile(r'\w+|"[^"\n]*"|.?', re.DOTALL)
_CURLY_QUOTES = "\u201c\u201d\u201e\u201f\u2018\u2019\u00ab\u00bb"
_TYPESET_SYMBOLS = {
    "\u2212": "-",
    "\u2013": "-",
    "\u2014": "-",
    "\u00d7": "*",
    "\u00f7": "/",
    "\u2260": "!=",
    "\u2264": "<=",
    "\u2265": ">=",
    "\u037e": ";",
    "\uff1b": ";",
    "\uff0c": ",",
    "\uff08": "(",
    "\uff09": ")",
}


@dataclass(eq=False)
class ParseFailure(Exception):
    rest: Span
    """From the point of failure to the end of the code."""
    expected: frozenset[str]
    """The kinds of token that could have come next."""
    tokens: list[Token]
    """What was read of this top-level statement."""

    @property
    def at_end(self) -> bool:
        return self.rest.start == self.rest.end

    @property
    def found(self) -> Span:
        return self.looking_at(_WORD_OR_SYMBOL) or self.rest

    @property
    def gap(self) -> Span:
        """Where a missing token belongs: just after the last one that was read."""
        return self.tokens[-1].span.after() if self.tokens else self.found

    @property
    def on_new_line(self) -> bool:
        return "\n" in self.rest.source.text[self.gap.start : self.rest.start]

    def previous(self, distance: int = 1) -> str:
        return self.tokens[-distance].text if len(self.tokens) >= distance else ""

    def looking_at(self, pattern: str | re.Pattern[str]) -> Span | None:
        source, start, end = self.rest
        match = re.compile(pattern).match(source.text, start, end)
        return Span(source, *match.span()) if match else None

    def statement(self) -> list[Token]:
        """The tokens of the innermost statement, back to the last `;` or brace."""
        start = len(self.tokens)
        while start and self.tokens[start - 1].text not in (";", "{", "}"):
            start -= 1
        return self.tokens[start:]

    def open_brackets(self) -> list[Token]:
        stack = []
        for token in self.tokens:
            if token.text in _CLOSERS:
                stack.append(token)
            elif stack and token.text == _CLOSERS[stack[-1].text]:
                stack.pop()
        return stack


def syntax_error(
    message: str, span: Span, hint: str | None = None, label: str = "", write: str | None = None
) -> ProgramError:
    """`write` is the text to put in the span's place."""
    fix = None if write is None else Edit(span, write)
    return error(Kind.SYNTAX, message, span, hint=hint, label=label, fix=fix)


def misspelt_keyword(word: Token, keywords: Iterable[str], language: str) -> ProgramError | None:
    if (meant := closest(word.text, keywords)) is None:
        return None
    message = f"{wording.code(word.text)} is not a word of {language}"
    return syntax_error(message, word.span, f"Did you mean `{meant}`?", write=meant)


def foreign_symbol(failure: ParseFailure, hints: Mapping[str, str]) -> tuple[Span, str] | None:
    """Finds one of `hints`' symbols at the failure, and gives it with its hint.

    The parser may have read the symbol's first characters as the language's own operators.
    """
    source, position, _ = failure.rest
    starts = [token.span.start for token in failure.tokens[-2:]]
    for start in (*starts, position):
        for symbol in sorted(hints, key=len, reverse=True):
            end = start + len(symbol)
            is_doubled_sign = symbol == "--" and end == position
            if source.text.startswith(symbol, start) and (end > position or is_doubled_sign):
                return Span(source, start, end), hints[symbol]
    return None


def pasted_character(failure: ParseFailure) -> ProgramError | None:
    """Word processors swap plain characters for ones that look almost the same."""
    span = failure.rest.prefix(1)
    char = span.text
    if char and char in _CURLY_QUOTES:
        message = f"{wording.code(char)} is a curly quote, as a word processor writes it"
        line = span.through(span.source.line(span.position.line))
        fix = Edit(line, re.sub(f"[{_CURLY_QUOTES}](?!(?<=\\w.)\\w)", '"', line.text))
        return error(Kind.SYNTAX, message, span, hint='Write a straight `"` at both ends.', fix=fix)
    if char in _TYPESET_SYMBOLS:
        message = f"{wording.character(char)} is a typeset symbol"
        plain = _TYPESET_SYMBOLS[char]
        return syntax_error(message, span, f"Write `{plain}`.", write=plain)
    if char and not char.isprintable() and not char.isspace():
        message = f"there is an invisible character here: {wording.character(char)}"
        return syntax_error(message, span, "Delete it, or type the line again.", write="")
    return None


def unbalanced_bracket(
    failure: ParseFailure, followers: Container[str] = ()
) -> ProgramError | None:
    """`followers` are words that usually come just after a closing bracket."""
    found, brackets = failure.found, failure.open_brackets()
    is_closer = found.text in _CLOSERS.values()
    if not brackets:
        if not is_closer:
            return None
        opener = next(key for key, closer in _CLOSERS.items() if closer == found.text)
        hint = f"Remove it, or add the `{opener}` that it should close."
        return error(Kind.SYNTAX, f"this `{found.text}` closes nothing", found, hint=hint)
    closer = _CLOSERS[brackets[-1].text]
    if closer == "}":
        if not failure.at_end:
            return None
        if misaligned := _misaligned_brace(failure.tokens):
            return unclosed(*misaligned)
        return unclosed(brackets[-1], _indented_end(brackets[-1], failure.tokens) or failure.gap)
    has_moved_on = failure.at_end or failure.on_new_line or found.text in (";", "{")
    if closer in failure.expected and (is_closer or has_moved_on or found.text in followers):
        return unclosed(brackets[-1], failure.gap)
    return None


def _misaligned_brace(tokens: list[Token]) -> tuple[Token, Span] | None:
    """The first `{` that took a `}` which, by its indentation, was meant for an outer one."""
    openers = []
    for before, token in pairwise(tokens):
        if before.text == "{":
            openers.append(before)
        if token.text == "}" and openers:
            opener = openers.pop()
            starts_line = token.span.position.column == _indent(token)
            if starts_line and _indent(token) < _indent(opener):
                return opener, before.span.after()
    return None


def _indented_end(opener: Token, tokens: list[Token]) -> Span | None:
    """Where an unclosed block's lines stop being indented, if more code follows them."""
    depth, is_indented, margin = 0, False, _indent(opener)
    for before, token in pairwise(each for each in tokens if each.span.start >= opener.span.start):
        if depth == 0 and token.span.position.line > before.span.position.line:
            if _indent(token) <= margin:
                return before.span.after() if is_indented else None
            is_indented = True
        depth += (token.text in _CLOSERS) - (token.text in _CLOSERS.values())
    return None


def _indent(token: Token) -> int:
    line = token.span.source.line(token.span.position.line).prefix(200).text
    return len(line) - len(line.lstrip())


def unclosed(opener: Token, gap: Span) -> ProgramError:
    closer = _CLOSERS[opener.text]
    return error(
        Kind.SYNTAX,
        f"a `{opener.text}` is never closed",
        gap,
        label=f"expected `{closer}`",
        also=Label(opener.span, "opened here"),
        hint=f"Add the closing `{closer}`.",
    )


def what_is_missing(failure: ParseFailure) -> str:
    """A hint for `unexpected`, in a language of statements, expressions and calls."""
    previous, found = wording.code(failure.previous()), failure.found
    if "NUMBER" in failure.expected:
        if failure.previous() in ("", ";", "{", "}"):
            return "A statement cannot start with this. Text goes in double quotes."
        if failure.looking_at("[<>]|[=!]="):
            return (
                "A comparison needs a value on both sides. Write the variable again for each one."
            )
        return f"Write a value after {previous}, such as a number, a name or text in double quotes."
    if "OPERATOR" in failure.expected and failure.looking_at(r'[\w"(]'):
        return f"Put an operator or a comma between {previous} and {wording.code(found.text)}."
    if "NAME" in failure.expected:
        return f"Write a name after {previous}: a letter, and then letters, digits or `_`."
    if found.text == ",":
        return "Statements are separated by `;`, and several values need an array."
    return (
        "Check for a missing bracket or `;` just before this. `%help` shows each kind of statement."
    )


def unexpected(
    failure: ParseFailure,
    descriptions: Mapping[str, str],
    *,
    end: str = "the end of the code",
    hint: str | None = None,
) -> ProgramError:
    """The last resort: say what could have come next.

    `descriptions` words the kinds of token. Kinds that it leaves out are not mentioned, which
    lets "a value" stand for everything that can begin one.
    """
    wanted = dict.fromkeys(text for kind, text in descriptions.items() if kind in failure.expected)
    found = end if failure.at_end else wording.code(failure.found.text)
    span = failure.gap if failure.at_end else failure.found
    if not wanted:
        return error(Kind.SYNTAX, f"I did not expect {found} here", span, hint=hint)
    message = f"expected {wording.listing(list(wanted), 'or')}, but found {found}"
    return error(Kind.SYNTAX, message, span, hint=hint)
