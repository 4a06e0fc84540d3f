"""Loads a parsimonious grammar and builds syntax trees with it.

A grammar file follows three conventions:

- The rule `_` is a regular expression for white space and comments. It is skipped after
  every token, so other rules never mention it.
- Tokens are the literals and the regular-expression rules, which have upper-case names. A
  literal that ends in a letter matches only a whole word.
- A rule becomes a syntax node through the builder's method of the same name, which is given
  the span, then the named tokens and the nodes inside. Literals are left out. A rule without a
  method hands its parts to the rule around it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from importlib.resources import files
from typing import Any

import parsimonious
from parsimonious.expressions import Compound, Expression, Literal, Regex
from parsimonious.nodes import Node

from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.parsing.matchers import DepthGuard, Progress, Token, TokenMatcher, TokenNode
from boa_kernel.text.source import Source, Span


class Grammar:
    def __init__(
        self,
        package: str,
        *,
        nesting: Mapping[str, str],
        ignore_case: bool = False,
        word_character: str = r"\w",
    ) -> None:
        """`nesting` maps each recursive rule to what users call it, such as "blocks"."""
        self._package = package
        self._nesting = nesting
        self._end_of_word = f"(?!{word_character})"
        self._flags = re.DOTALL | (re.IGNORECASE if ignore_case else 0)

    def match_each(self, rule: str, code: Span, builder: object) -> Iterator[Any]:
        """Match `rule` again and again to the end of `code`, and yield what `builder` makes.

        Each match has a memo table of its own, so memory does not grow with the program.
        """
        for node, _ in self._matches(rule, code):
            yield from _TreeBuilder(code.source, builder).build(node, [])

    def tokens(self, rule: str, code: Span) -> Iterator[Token]:
        for node, progress in self._matches(rule, code):
            yield from progress.tokens(node.start, node.end)

    def _matches(self, rule: str, code: Span) -> Iterator[tuple[Node, Progress]]:
        source, expression = code.source, self._rules[rule]
        space = self._space.match(source.text, code.start, code.end)
        start = space.end() if space else code.start
        while start < code.end:
            rest = Span(source, start, code.end)
            progress = Progress(rest)
            node = expression.match_core(source.text, start, defaultdict(dict), progress)
            if node is None:
                raise ParseFailure(
                    Span(source, progress.farthest, code.end),
                    frozenset(progress.expected),
                    progress.tokens(start, progress.farthest),
                )
            yield node, progress
            start = node.end

    @cached_property
    def _plain(self) -> parsimonious.Grammar:
        text = files(self._package).joinpath("grammar.peg").read_text(encoding="utf-8")
        return parsimonious.Grammar(text)

    @cached_property
    def _space(self) -> re.Pattern[str]:
        return re.compile(self._plain["_"].re.pattern, self._flags)

    @cached_property
    def _rules(self) -> dict[str, Expression]:
        adapted: dict[int, Expression] = {}
        # Holding the originals keeps their ids from being reused while they serve as keys.
        originals = []

        def adapt(rule: Expression) -> Expression:
            if id(rule) not in adapted:
                originals.append(rule)
                adapted[id(rule)] = self._replacement(rule)
                if isinstance(rule, Compound):
                    rule.members = tuple(map(adapt, rule.members))
            return adapted[id(rule)]

        return {name: adapt(rule) for name, rule in self._plain.items()}

    def _replacement(self, rule: Expression) -> Expression:
        if isinstance(rule, Literal):
            boundary = self._end_of_word if rule.literal[-1].isalpha() else ""
            return self._token(rule.name, rule.literal, re.escape(rule.literal) + boundary)
        if isinstance(rule, Regex):
            return self._token(rule.name, rule.name, rule.re.pattern)
        if rule.name in self._nesting:
            return DepthGuard(rule, self._nesting[rule.name])
        return rule

    def _token(self, name: str, kind: str, pattern: str) -> TokenMatcher:
        with_space = re.compile(f"({pattern}){self._space.pattern}", self._flags)
        return TokenMatcher(name, kind, with_space)


class _TreeBuilder:
    def __init__(self, source: Source, builder: object) -> None:
        self._source = source
        self._builder = builder
        self._last_token_end = 0

    def build(self, node: Node, parts: list[Any]) -> list[Any]:
        name = node.expr.name
        method = getattr(self._builder, name, None) if name else None
        if isinstance(node, TokenNode):
            if node.token_end > node.start:
                self._last_token_end = node.token_end
            if name:
                token = node.token(self._source)
                parts.append(method(token) if method else token)
            return parts
        inner = [] if method else parts
        for child in node.children:
            # Most nodes are nameless wrappers around nothing, or around one other node.
            while not child.expr.name and len(child.children) == 1:
                child = child.children[0]
            self.build(child, inner)
        if method:
            span = Span(self._source, node.start, max(node.start, self._last_token_end))
            parts.append(method(span, *inner))
        return parts
