"""Our two additions to parsimonious: tokens that track failures, and a depth guard."""

import re
import sys
from typing import Any, NamedTuple

from parsimonious.expressions import Compound, Expression
from parsimonious.nodes import Node

from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Source, Span

MAX_NESTING = 500


class Token(NamedTuple):
    kind: str
    """The name of its rule; for a keyword or punctuation, the literal as the grammar has it."""
    text: str
    span: Span


class Progress:
    """What one attempt to match has seen. It travels in parsimonious's `error` argument."""

    # parsimonious records its own failures only beyond `pos`, so this turns that off.
    pos = sys.maxsize

    def __init__(self, code: Span) -> None:
        self.source: Source = code.source
        self.end = code.end
        self.farthest = code.start
        self.expected: list[str] = []
        self.matched: dict[int, TokenNode] = {}
        self.depths: dict[str, int] = {}

    def tokens(self, start: int, stop: int) -> list[Token]:
        tokens = []
        while start < stop and (node := self.matched.get(start)):
            tokens.append(node.token(self.source))
            start = node.end
        return tokens


class TokenNode(Node):
    """Covers a token and the white space after it."""

    expr: "TokenMatcher"

    def __init__(self, matcher: "TokenMatcher", text: str, match: re.Match[str]) -> None:
        self.expr = matcher
        self.full_text = text
        self.start, self.end = match.span()
        self.token_end = match.end(1)
        self.children = ()

    def token(self, source: Source) -> Token:
        start, end = self.start, self.token_end
        return Token(self.expr.kind, source.text[start:end], Span(source, start, end))


class TokenMatcher(Expression):
    """Matches a token and the space after it in one step, which halves the size of the tree."""

    __slots__ = ("kind", "pattern")

    def __init__(self, name: str, kind: str, pattern: re.Pattern[str]) -> None:
        super().__init__(name)
        self.kind = kind
        self.pattern = pattern

    def match_core(self, text: str, pos: int, cache: Any, progress: Progress) -> Node | None:
        if match := self.pattern.match(text, pos, progress.end):
            node = TokenNode(self, text, match)
            if node.end > pos:
                progress.matched[pos] = node
            return node
        if pos == progress.farthest:
            progress.expected.append(self.kind)
        elif pos > progress.farthest:
            progress.farthest = pos
            progress.expected = [self.kind]
        return None


class DepthGuard(Compound):
    """Refuses a rule nested too deeply. Rules with the same `noun` share one count."""

    __slots__ = ("noun",)

    def __init__(self, rule: Expression, noun: str) -> None:
        super().__init__(rule)
        self.noun = noun

    def match_core(self, text: str, pos: int, cache: Any, progress: Progress) -> Node | None:
        depth = progress.depths.get(self.noun, 0)
        node: Node | None = None
        # One level past the limit is still tried, since the rule may not apply here at all.
        if depth <= MAX_NESTING:
            progress.depths[self.noun] = depth + 1
            node = self.members[0].match_core(text, pos, cache, progress)
            progress.depths[self.noun] = depth
        if depth > MAX_NESTING or (depth == MAX_NESTING and node is not None):
            raise error(
                Kind.LIMIT,
                f"{self.noun} are nested more than {MAX_NESTING} deep",
                Span(progress.source, pos, min(pos + 1, progress.end)),
                hint="Move some of the inner parts out, into variables or functions.",
            )
        return node
