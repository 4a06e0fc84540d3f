"""Reads directive Boa's items. Each method of the builder is named after its grammar rule."""

import math
from functools import lru_cache

from boa_kernel.dialects.directive.syntax import errors, tree
from boa_kernel.ir.types import I64
from boa_kernel.parsing.escapes import C_ESCAPES, unescape
from boa_kernel.parsing.failure import ParseFailure, syntax_error
from boa_kernel.parsing.grammar import Grammar
from boa_kernel.parsing.matchers import Token
from boa_kernel.runtime.faults import int_overflow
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


def parse(code: Span) -> tree.Lambda:
    """Raises ParseFailure where the grammar does not match, and ProgramError otherwise."""
    return tree.Lambda(code, tuple(GRAMMAR.match_each("item", code, _Builder())))


def parse_or_explain(code: Span) -> tree.Lambda:
    try:
        return parse(code)
    except ParseFailure as failure:
        raise errors.explain(failure) from None


def number(span: Span) -> tree.Literal:
    text = span.text
    if "." in text:
        if math.isinf(float(text)):
            raise error(Kind.OVERFLOW, "this number is too large for a float", span)
        return tree.Literal(span, float(text))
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
    return tree.Literal(span, value)


@lru_cache(maxsize=4096)
def _name(text: str) -> tree.Name:
    """Equal names share one object, which makes looking them up in a dictionary faster."""
    return text.encode()


class _Builder:
    def formula(self, span: Span, *items: tree.Item) -> tree.Formula:
        return tree.Formula(span, items)

    def array(self, span: Span, *items: tree.Item) -> tree.Array:
        return tree.Array(span, items)

    def lambda_literal(self, span: Span, *items: tree.Item) -> tree.Lambda:
        return tree.Lambda(span, items)

    def DIRECTIVE(self, token: Token) -> tree.Head:
        return tree.Head(token.span, _name(token.text[1:]))

    def VARIABLE(self, token: Token) -> tree.Variable:
        return tree.Variable(token.span, _name(token.text[1:]))

    def ADDRESS(self, token: Token) -> tree.Address:
        return tree.Address(token.span, _name(token.text[1:]))

    def OPERATOR(self, token: Token) -> tree.Operator:
        return tree.Operator(token.span, token.text)

    def TOKEN(self, token: Token) -> tree.Literal:
        return tree.Literal(token.span, _name(token.text))

    def NUMBER(self, token: Token) -> tree.Literal:
        return number(token.span)

    def STRING(self, token: Token) -> tree.Literal:
        return tree.Literal(
            token.span, unescape(token.span, _ESCAPES, _NUMERIC_ESCAPE, _DIGITS_WANTED)
        )

    def CHARACTER(self, token: Token) -> tree.Literal:
        text = unescape(token.span, _ESCAPES, _NUMERIC_ESCAPE, _DIGITS_WANTED)
        if len(text) != 1:
            raise syntax_error(errors.ONE_CHARACTER, token.span, errors.USE_DOUBLE_QUOTES)
        return tree.Literal(token.span, ord(text))
