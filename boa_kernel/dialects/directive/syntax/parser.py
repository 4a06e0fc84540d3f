"""Reads directive Boa's items. Each method of the builder is named after its grammar rule."""

import math
from functools import lru_cache

from boa_kernel.dialects.directive.syntax import errors as mistakes
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.ir.types import I64
from boa_kernel.parsing.escapes import C_ESCAPES, unescape
from boa_kernel.parsing.failure import ParseFailure, syntax_error
from boa_kernel.parsing.grammar import Grammar
from boa_kernel.parsing.matchers import Token
from boa_kernel.runtime.integers import int_overflow
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

GRAMMAR = Grammar(
    "boa_kernel.dialects.directive.syntax",
    nesting={"lambda_literal": "blocks", "formula": "brackets", "array": "brackets"},
)
_ESCAPES = {letter: char for letter, char in C_ESCAPES.items() if letter != "?"}
_NUMERIC_ESCAPE = "[0-7]{3}|x[0-9a-fA-F]{2,8}"
_DIGITS_WANTED = r"Write three octal digits, as in `\000`, or `\x` and two to eight hexadecimal."
_MOST_DIGITS = 70


def parse(code: Span) -> syntax.Lambda:
    """Raises ParseFailure where the grammar does not match, and ProgramError otherwise."""
    return syntax.Lambda(code, tuple(GRAMMAR.match_each("item", code, _Builder())))


def parse_or_explain(code: Span) -> syntax.Lambda:
    try:
        return parse(code)
    except ParseFailure as failure:
        raise mistakes.explain(failure) from None


def number(span: Span) -> syntax.Literal:
    text = span.text
    if "." in text:
        if math.isinf(float(text)):
            raise error(Kind.OVERFLOW, "this number is too large for a float", span)
        return syntax.Literal(span, float(text))
    digits = text.lstrip("+-")
    base = {"0x": 16, "0b": 2}.get(digits[:2], 8 if digits[0] == "0" else 10)
    if base == 8 and ("8" in digits or "9" in digits):
        message = "a number that starts with 0 is octal, so it has no 8 or 9"
        raise syntax_error(message, span, "Remove the leading zeros.")
    significant = (digits[2:] if base in (2, 16) else digits).lstrip("0")
    value = int(significant[:_MOST_DIGITS] or "0", base) * (-1 if text[0] == "-" else 1)
    if not I64.low <= value <= I64.high:
        fault = int_overflow(text, I64.low, I64.high)
        raise error(fault.kind, fault.message, span, hint=fault.hint)
    return syntax.Literal(span, value)


@lru_cache(maxsize=4096)
def _name(text: str) -> syntax.Name:
    """A dictionary finds the very same object sooner than an equal one."""
    return text.encode()


class _Builder:
    def formula(self, span: Span, *items: syntax.Item) -> syntax.Formula:
        return syntax.Formula(span, items)

    def array(self, span: Span, *items: syntax.Item) -> syntax.Array:
        return syntax.Array(span, items)

    def lambda_literal(self, span: Span, *items: syntax.Item) -> syntax.Lambda:
        return syntax.Lambda(span, items)

    def DIRECTIVE(self, token: Token) -> syntax.Head:
        return syntax.Head(token.span, _name(token.text[1:]))

    def VARIABLE(self, token: Token) -> syntax.Variable:
        return syntax.Variable(token.span, _name(token.text[1:]))

    def ADDRESS(self, token: Token) -> syntax.Address:
        return syntax.Address(token.span, _name(token.text[1:]))

    def OPERATOR(self, token: Token) -> syntax.Operator:
        return syntax.Operator(token.span, token.text)

    def TOKEN(self, token: Token) -> syntax.Literal:
        return syntax.Literal(token.span, _name(token.text))

    def NUMBER(self, token: Token) -> syntax.Literal:
        return number(token.span)

    def STRING(self, token: Token) -> syntax.Literal:
        return syntax.Literal(
            token.span, unescape(token.span, _ESCAPES, _NUMERIC_ESCAPE, _DIGITS_WANTED)
        )

    def CHARACTER(self, token: Token) -> syntax.Literal:
        text = unescape(token.span, _ESCAPES, _NUMERIC_ESCAPE, _DIGITS_WANTED)
        if len(text) != 1:
            raise syntax_error(mistakes.ONE_CHARACTER, token.span, mistakes.USE_DOUBLE_QUOTES)
        return syntax.Literal(token.span, ord(text))
