"""Builds Boa's syntax tree. Each method of the builder is named after its grammar rule."""

import math
from dataclasses import replace
from typing import Any

from boa_kernel.dialects.boa import mistakes, syntax
from boa_kernel.dialects.boa.types import BY_KEYWORD, INT
from boa_kernel.ir.types import ListType, Type
from boa_kernel.parsing.escapes import unescape
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.parsing.grammar import Grammar
from boa_kernel.parsing.matchers import Token
from boa_kernel.parsing.precedence import Precedence, check_chain
from boa_kernel.runtime.floats import float_overflow, parse_f32
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

GRAMMAR = Grammar(
    "boa_kernel.dialects.boa",
    nesting={"block": "blocks", "group": "brackets", "arguments": "brackets", "array": "brackets"},
)
COMPARISONS = "== != < <= > >="
CONNECTIVES = "and or xor"
_PRECEDENCE = Precedence("=", COMPARISONS, CONNECTIVES, "+ - ::", "* / %", right_to_left="=")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", '"': '"', "'": "'", "\\": "\\"}


def parse(code: Span) -> list[syntax.Node]:
    """Raises ParseFailure where the grammar does not match, and ProgramError otherwise."""
    return list(GRAMMAR.match_each("statement", code, _Builder()))


def parse_or_explain(code: Span) -> list[syntax.Node]:
    try:
        return parse(code)
    except ParseFailure as failure:
        raise mistakes.explain(failure) from None


class _Builder:
    def if_statement(
        self, span: Span, condition: syntax.Expression, then: syntax.Block, otherwise: syntax.Block
    ) -> syntax.If:
        return syntax.If(span, condition, then, otherwise)

    def while_statement(
        self, span: Span, condition: syntax.Expression, body: syntax.Block
    ) -> syntax.While:
        return syntax.While(span, condition, body)

    def function(self, span: Span, name: syntax.Name, *parts: Any) -> syntax.Function:
        return syntax.Function(span, name, parts[:-1], parts[-1])

    def block(self, span: Span, *statements: syntax.Node) -> syntax.Block:
        return syntax.Block(span, statements)

    def return_statement(self, span: Span, value: syntax.Expression) -> syntax.Return:
        return syntax.Return(span, value)

    def simple(self, _span: Span, statement: syntax.Node, _terminator: Token) -> syntax.Node:
        return statement

    def expression(self, _span: Span, *run: Any) -> syntax.Expression:
        tree: syntax.Expression = run[0] if len(run) == 1 else _PRECEDENCE.group(run, _combine)
        return tree

    def prefixed(self, span: Span, *parts: Any) -> syntax.Expression:
        *operators, operand = parts
        check_chain(operators)
        if operators[-1].text == "-" and _is_size_of_lowest_int(operand):
            operand = syntax.Literal(operators.pop().span.through(span), INT.low)
        result: syntax.Expression = operand
        for operator in reversed(operators):
            result = syntax.Unary(operator.span.through(span), operator, result)
        return result

    def reference(
        self, span: Span, name: syntax.Name, arguments: tuple[syntax.Expression, ...] | None = None
    ) -> syntax.Expression:
        return name if arguments is None else syntax.Apply(span, name, arguments)

    builtin = reference

    def arguments(self, _span: Span, *items: syntax.Expression) -> tuple[syntax.Expression, ...]:
        return items

    def group(self, span: Span, inner: syntax.Expression) -> syntax.Group:
        return syntax.Group(span, inner)

    def array(self, span: Span, *elements: syntax.Expression) -> syntax.Array:
        return syntax.Array(span, elements)

    def declaration(self, span: Span, type_: Type, name: syntax.Name) -> syntax.Declaration:
        return syntax.Declaration(span, type_, name)

    def array_type(self, _span: Span, element: Type) -> Type:
        return ListType(element)

    def TYPE(self, token: Token) -> Type:
        return BY_KEYWORD[token.text]

    def NAME(self, token: Token) -> syntax.Name:
        return syntax.Name(token.span, token.text)

    RESERVED_FUNCTION = NAME

    def NUMBER(self, token: Token) -> syntax.Literal:
        if token.text.isdigit() and (whole := float(token.text)) <= INT.high:
            return syntax.Literal(token.span, int(whole))
        value = parse_f32(token.text)
        if math.isinf(value):
            fault = float_overflow()
            raise error(fault.kind, fault.message, token.span, hint=fault.hint)
        return syntax.Literal(token.span, value)

    def STRING(self, token: Token) -> syntax.Literal:
        return syntax.Literal(token.span, unescape(token.span, _ESCAPES))


def _is_size_of_lowest_int(operand: syntax.Expression) -> bool:
    return isinstance(operand, syntax.Literal) and operand.span.text.lstrip("0") == str(-INT.low)


def _combine(
    left: syntax.Expression, operator: Token, right: syntax.Expression
) -> syntax.Expression:
    span = left.span.through(right.span)
    if operator.text != "=":
        return syntax.Binary(span, left, operator, right)
    if isinstance(left, syntax.Declaration):
        return replace(left, span=span, value=right)
    if isinstance(left, syntax.Name | syntax.Apply):
        return syntax.Assignment(span, left, right)
    message = "only a variable or an array element can be assigned to"
    raise error(Kind.SYNTAX, message, left.span, hint="To compare two values, write `==`.")
