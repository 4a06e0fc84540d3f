"""Builds Boa's syntax tree. Each method of the builder is named after its grammar rule."""

import math
from dataclasses import replace
from typing import Any

from boa_kernel.dialects.boa.syntax import errors, tree
from boa_kernel.dialects.boa.syntax.types import BY_KEYWORD, INT
from boa_kernel.ir.types import ListType, Type
from boa_kernel.parsing.escapes import unescape
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.parsing.grammar import Grammar
from boa_kernel.parsing.matchers import Token
from boa_kernel.parsing.precedence import Precedence, check_chain
from boa_kernel.runtime.faults import float_overflow
from boa_kernel.runtime.floats import parse_f32
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

GRAMMAR = Grammar(
    "boa_kernel.dialects.boa.syntax",
    nesting={"block": "blocks", "group": "brackets", "arguments": "brackets", "array": "brackets"},
)
COMPARISONS = "== != < <= > >="
CONNECTIVES = "and or xor"
_PRECEDENCE = Precedence("=", COMPARISONS, CONNECTIVES, "+ - ::", "* / %", right_to_left="=")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", '"': '"', "'": "'", "\\": "\\"}


def parse(code: Span) -> list[tree.Node]:
    """Raises ParseFailure where the grammar does not match, and ProgramError otherwise."""
    return list(GRAMMAR.match_each("statement", code, _Builder()))


def parse_or_explain(code: Span) -> list[tree.Node]:
    try:
        return parse(code)
    except ParseFailure as failure:
        raise errors.explain(failure) from None


class _Builder:
    def if_statement(
        self, span: Span, condition: tree.Expression, then: tree.Block, otherwise: tree.Block
    ) -> tree.If:
        return tree.If(span, condition, then, otherwise)

    def while_statement(
        self, span: Span, condition: tree.Expression, body: tree.Block
    ) -> tree.While:
        return tree.While(span, condition, body)

    def function(self, span: Span, name: tree.Name, *parts: Any) -> tree.Function:
        return tree.Function(span, name, parts[:-1], parts[-1])

    def block(self, span: Span, *statements: tree.Node) -> tree.Block:
        return tree.Block(span, statements)

    def return_statement(self, span: Span, value: tree.Expression) -> tree.Return:
        return tree.Return(span, value)

    def simple(self, _span: Span, statement: tree.Node, _terminator: Token) -> tree.Node:
        return statement

    def expression(self, _span: Span, *run: Any) -> tree.Expression:
        formula: tree.Expression = run[0] if len(run) == 1 else _PRECEDENCE.group(run, _combine)
        return formula

    def prefixed(self, span: Span, *parts: Any) -> tree.Expression:
        *operators, operand = parts
        check_chain(operators)
        if operators[-1].text == "-" and _is_literal_2147483648(operand):
            operand = tree.Literal(operators.pop().span.through(span), INT.low)
        result: tree.Expression = operand
        for operator in reversed(operators):
            result = tree.Unary(operator.span.through(span), operator, result)
        return result

    def reference(
        self, span: Span, name: tree.Name, arguments: tuple[tree.Expression, ...] | None = None
    ) -> tree.Expression:
        return name if arguments is None else tree.Apply(span, name, arguments)

    builtin = reference

    def arguments(self, _span: Span, *items: tree.Expression) -> tuple[tree.Expression, ...]:
        return items

    def group(self, span: Span, inner: tree.Expression) -> tree.Group:
        return tree.Group(span, inner)

    def array(self, span: Span, *elements: tree.Expression) -> tree.Array:
        return tree.Array(span, elements)

    def declaration(self, span: Span, type_: Type, name: tree.Name) -> tree.Declaration:
        return tree.Declaration(span, type_, name)

    def array_type(self, _span: Span, element: Type) -> Type:
        return ListType(element)

    def TYPE(self, token: Token) -> Type:
        return BY_KEYWORD[token.text]

    def NAME(self, token: Token) -> tree.Name:
        return tree.Name(token.span, token.text)

    RESERVED_FUNCTION = NAME

    def NUMBER(self, token: Token) -> tree.Literal:
        if token.text.isdigit() and (whole := float(token.text)) <= INT.high:
            return tree.Literal(token.span, int(whole))
        value = parse_f32(token.text)
        if math.isinf(value):
            fault = float_overflow()
            raise error(fault.kind, fault.message, token.span, hint=fault.hint)
        return tree.Literal(token.span, value)

    def STRING(self, token: Token) -> tree.Literal:
        return tree.Literal(token.span, unescape(token.span, _ESCAPES))


def _is_literal_2147483648(operand: tree.Expression) -> bool:
    return isinstance(operand, tree.Literal) and operand.span.text.lstrip("0") == str(-INT.low)


def _combine(left: tree.Expression, operator: Token, right: tree.Expression) -> tree.Expression:
    span = left.span.through(right.span)
    if operator.text != "=":
        return tree.Binary(span, left, operator, right)
    if isinstance(left, tree.Declaration):
        return replace(left, span=span, value=right)
    if isinstance(left, tree.Name | tree.Apply):
        return tree.Assignment(span, left, right)
    message = "only a variable or an array element can be assigned to"
    raise error(Kind.SYNTAX, message, left.span, hint="To compare two values, write `==`.")
