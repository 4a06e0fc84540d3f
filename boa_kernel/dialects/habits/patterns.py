"""Matches a pattern against code that does not parse, token by token.

    $a.equals($x)     matches     names[i].equals("Ada")     with a = names[i], x = "Ada"

A pattern is code in which these stand out:

    one|other   either word         word?   may be missing      WORD   in any letter case
    $start      a statement's start         $end   its end

Any other `$name` is a placeholder, whose first letter says what it takes. `_TAKES` lists them. One
that is repeated must take the same text each time.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from boa_kernel.text.source import Source, Span

_TOKEN = r"""
    "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*' | `[^`\n]*` | \d+\.\d+ | \w+
    | [=!]== | \.\.\. | [-+*/%<>=!:]= | \*\* | \+\+ | -- | << | >> | && | \|\| | :: | // | /\*
    | -> | => | =< | <> | \S
"""
_PATTERN_TOKEN = re.compile(rf"(\$\w+ | \w+(?:\|\w+)+ | {_TOKEN}) (\?)?", re.VERBOSE)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_KEYWORDS = {"if", "else", "then", "while", "do", "for", "in", "return", "to", "step"}
_CONNECTIVES = {"and", "or", "xor", "&&", "||"}
_ENDS_EXPRESSION = {*_KEYWORDS, *",;:)]}{"}
_ENDS_COMPARISON = {*_ENDS_EXPRESSION, *_CONNECTIVES, "=", "?"}
_MOST_TOKENS = 80
"""What one placeholder may take. It keeps backtracking short."""

Bindings = dict[str, tuple[int, int]]
"""The range of tokens that each placeholder took. `it` is the pattern's first word or symbol."""


class Tokens:
    def __init__(self, code: Span, comment: str = "(?!)") -> None:
        source, start, end = self.code = code
        found = _lexer(comment).finditer(source.text, start, end)
        self.spans = [Span(source, *each.span()) for each in found if each["token"]]
        self.texts = [each.text for each in self.spans]
        self.closer_of: dict[int, int] = {}
        openers: list[int] = []
        for index, text in enumerate(self.texts):
            if text in _CLOSERS:
                openers.append(index)
            elif openers and text == _CLOSERS[self.texts[openers[-1]]]:
                self.closer_of[openers.pop()] = index

    @staticmethod
    def of(text: str) -> "Tokens":
        return Tokens(Source("", text).whole())

    def __getitem__(self, index: int) -> str:
        return self.texts[index] if 0 <= index < len(self.texts) else ""

    def span(self, start: int, stop: int) -> Span:
        if start == stop:
            return self.spans[start - 1].after()
        return self.spans[start].through(self.spans[stop - 1])

    def starts_line(self, index: int) -> bool:
        if not 0 < index < len(self.spans):
            return True
        return "\n" in self.code.source.text[self.spans[index - 1].end : self.spans[index].start]

    def after(self, index: int) -> int:
        """The index after this token, or after its closing bracket."""
        return self.closer_of.get(index, index) + 1

    def split(self, separators: Sequence[str]) -> list[str]:
        """The parts between the separators that are outside brackets, and those separators."""
        parts, start, index = [], 0, 0
        while index < len(self.texts):
            if self[index].lower() in separators:
                parts += [self.span(start, index).text, self[index].lower()]
                start = index + 1
            index = self.after(index)
        return [*parts, self.span(start, index).text] if self.texts else []


@cache
def _lexer(comment: str) -> re.Pattern[str]:
    return re.compile(rf"{comment}|(?P<token>(?x:{_TOKEN}))")


def is_name(text: str) -> bool:
    return text.isidentifier() and text.lower() not in _KEYWORDS and text not in _CONNECTIVES


def _name(tokens: Tokens, at: int) -> list[int]:
    return [at + 1] if is_name(tokens[at]) else []


def _string(tokens: Tokens, at: int) -> list[int]:
    return [at + 1] if len(tokens[at]) > 1 and tokens[at][0] in "\"'`" else []


def _number(tokens: Tokens, at: int) -> list[int]:
    return [at + 1] if tokens[at][:1].isdigit() else []


def operand(tokens: Tokens, at: int) -> list[int]:
    """Such as `a[i].x` or `(n + 1)`."""
    text = tokens[at]
    is_group = text in ("(", "[") and at in tokens.closer_of
    if not (is_group or is_name(text) or text[:1].isdigit() or _string(tokens, at)):
        return []
    ends = [at := tokens.after(at)]
    while not tokens.starts_line(at) and len(ends) < _MOST_TOKENS:
        if tokens[at] in ("(", "[") and at in tokens.closer_of:
            ends.append(at := tokens.after(at))
        elif tokens[at] == "." and tokens[at + 1].isidentifier():
            ends.append(at := at + 2)
        else:
            break
    return ends[::-1]


def _type(tokens: Tokens, at: int) -> list[int]:
    """Such as `unsigned int`, `List<String>`, `char *`, `int[]` or Boa's `[int]`."""
    if tokens[at] == "[" and tokens[at + 2] == "]":
        return [at + 3]
    while tokens[at] in ("unsigned", "long") and tokens[at + 1] in ("int", "long", "char"):
        at += 1
    ends = _name(tokens, at)
    if ends and tokens[at + 1] == "<" and ">" in tokens.texts[at : at + 7]:
        ends = [tokens.texts.index(">", at) + 1]
    elif ends and tokens[at + 1] == "<>":
        ends = [at + 2]
    while ends and (tokens[ends[0]] == "*" or tokens.texts[ends[0] : ends[0] + 2] == ["[", "]"]):
        ends.insert(0, tokens.after(ends[0]))
    return ends


def _until(stops: set[str], *, may_be_empty: bool = False) -> Callable[[Tokens, int], list[int]]:
    def take(tokens: Tokens, start: int) -> list[int]:
        at, ends = start, [start] if may_be_empty else []
        while tokens[at] and tokens[at].lower() not in stops and len(ends) < _MOST_TOKENS:
            is_unclosed = tokens[at] in _CLOSERS and at not in tokens.closer_of
            if is_unclosed or (at > start and tokens.starts_line(at)):
                break
            ends.append(at := tokens.after(at))
        return ends[::-1]

    return take


def _rest_of_line(tokens: Tokens, at: int) -> list[int]:
    while not tokens.starts_line(at):
        at += 1
    return [at]


_TAKES: dict[str, Callable[[Tokens, int], list[int]]] = {
    **dict.fromkeys("fimn", _name),
    **dict.fromkeys("ab", operand),
    **dict.fromkeys("cd", _until(_ENDS_COMPARISON)),
    **dict.fromkeys("xyz", _until(_ENDS_EXPRESSION)),
    **dict.fromkeys("lp", _until({*";)]}{"}, may_be_empty=True)),
    "e": _until({*")]}"}),
    "r": _rest_of_line,
    **dict.fromkeys("TU", _type),
    "s": _string,
    "k": _number,
}
"""Each gives the places where the placeholder could end, the furthest first.

In order: a name, an operand, a comparison, an expression, a list, everything up to a closing
bracket, the rest of the line, a type, a string and a number.
"""


@dataclass(frozen=True)
class Match:
    start: int
    stop: int
    bindings: Bindings


class Pattern:
    def __init__(self, text: str) -> None:
        self._parts = [(word, bool(mark)) for word, mark in _PATTERN_TOKEN.findall(text)]
        self._required = [
            set(word.lower().split("|")) if word[0].isalpha() else {word}
            for word, is_optional in self._parts
            if not is_optional and not _is_placeholder(word)
        ]

    def matches(self, tokens: Tokens, starts: range) -> Iterator[Match]:
        present = {text.lower() for text in tokens.texts[starts.start : starts.stop + _MOST_TOKENS]}
        if all(choices & present for choices in self._required):
            for start in starts:
                for stop, bindings in self._match(tokens, 0, start, {}):
                    yield Match(start, stop, bindings)

    def _match(
        self, tokens: Tokens, part: int, at: int, bound: Bindings
    ) -> Iterator[tuple[int, Bindings]]:
        if part == len(self._parts):
            yield at, bound
            return
        word, is_optional = self._parts[part]
        for end, bindings in _ways(word, tokens, at, bound):
            yield from self._match(tokens, part + 1, end, bindings)
        if is_optional:
            yield from self._match(tokens, part + 1, at, bound)


def _is_placeholder(word: str) -> bool:
    return word[0] == "$" and len(word) > 1


def _ways(word: str, tokens: Tokens, at: int, bound: Bindings) -> list[tuple[int, Bindings]]:
    """Each way in which one part of a pattern matches here."""
    text, name = tokens[at], word[1:]
    if word == "$start":
        return [(at, bound)] if tokens.starts_line(at) or tokens[at - 1] in ";{}" else []
    if word == "$end":
        return [(at, bound)] if tokens.starts_line(at) or text in ";}" else []
    if not _is_placeholder(word):
        choices = word.split("|") if word[0].isalpha() else [word]
        is_same = text in choices or (word.isupper() and text.upper() in choices)
        return [(at + 1, {"it": (at, at + 1), **bound})] if is_same else []
    ends = _TAKES[name[0]](tokens, at)
    if name in bound:
        earlier = tokens.texts[slice(*bound[name])]
        return [
            (end, {**bound, f"{name}'": (at, end)})
            for end in ends
            if tokens.texts[at:end] == earlier
        ]
    return [(end, {**bound, name: (at, end)}) for end in ends]
