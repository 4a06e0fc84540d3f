"""Builds BBB's syntax tree. Each method of the builder is named after its grammar rule."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from boa_kernel.dialects.bbb.syntax import errors, tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form
from boa_kernel.dialects.bbb.syntax.tree import FIRST_LINE, LAST_LINE, LONGEST_LINE
from boa_kernel.ir.types import I16
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.parsing.grammar import Grammar
from boa_kernel.parsing.matchers import Token
from boa_kernel.parsing.precedence import Precedence, check_chain
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.integers import parse_int
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

GRAMMAR = Grammar(
    "boa_kernel.dialects.bbb.syntax",
    nesting={"group": "brackets", "call": "brackets"},
    ignore_case=True,
    word_character="[a-z0-9$]",
)
_PRECEDENCE = Precedence("or", "and", "+ -", "* / mod")
_INCOMPLETE_COMMANDS = {"delete": "delete 10-50", "load": 'load "file"', "save": 'save "file"'}
_LINE = re.compile(r"[^\n]+")


def parse(code: Span) -> Iterator[tree.Entry]:
    """Blank lines give nothing, and neither do comments without a line number."""
    for line in lines_of(code):
        builder = _Builder(line)
        try:
            entries = list(GRAMMAR.match_each("line", line, builder))
        except ParseFailure as failure:
            raise in_bbb_form(errors.explain(failure), _number_read(failure)) from None
        except ProgramError as failure:
            raise in_bbb_form(failure, builder.number) from None
        yield from (entry for entry in entries if not isinstance(entry, tree.Remark))


def lines_of(code: Span) -> Iterator[Span]:
    for match in _LINE.finditer(code.source.text, code.start, code.end):
        yield Span(code.source, *match.span())


def parse_condition(code: Span) -> tree.Expression:
    try:
        conditions: list[tree.Expression] = list(
            GRAMMAR.match_each("assertion", code, _Builder(code))
        )
    except ParseFailure as failure:
        raise errors.explain(failure) from None
    if not conditions:
        raise error(Kind.SYNTAX, "a condition is missing", code)
    return conditions[0]


def _number_read(failure: ParseFailure) -> int | None:
    first = failure.tokens[0].text.lstrip("0") if errors.is_numbered(failure) else ""
    return int(first) if 0 < len(first) <= len(str(LAST_LINE)) else None


class _Builder:
    def __init__(self, line: Span) -> None:
        self._line = line
        self.number: int | None = None

    def LINE_NUMBER(self, token: Token) -> tree.Target:
        self.number = int(token.text.lstrip("0")[:9] or "0")
        if not FIRST_LINE <= self.number <= LAST_LINE:
            message = f"a line number must be from {FIRST_LINE} to {LAST_LINE}"
            raise error(Kind.SYNTAX, message, token.span)
        return tree.Target(token.span, self.number)

    def numbered(self, span: Span, number: tree.Target, statement: Any) -> tree.Line:
        text = Span(span.source, number.span.end, self._line.end)
        text = text.prefix(len(text.text.rstrip()))
        if len(text.text) > LONGEST_LINE:
            message = (
                f"{len(text.text)} characters follow the number, and the most is {LONGEST_LINE}"
            )
            raise error(
                Kind.SYNTAX, message, text.skip(LONGEST_LINE), hint="Split the line in two."
            )
        if isinstance(statement, Token):
            statement = tree.Remark(text)
        return tree.Line(number.span.through(text), number.number, text, statement)

    def statement(self, _span: Span, entry: tree.Entry, *_end: Token) -> tree.Entry:
        return entry

    direct = statement

    def let(self, span: Span, variable: tree.Variable, value: tree.Expression) -> tree.Let:
        return tree.Let(span, variable, value)

    def REMARK(self, token: Token) -> tree.Remark:
        return tree.Remark(token.span)

    def print(self, span: Span, *items: tree.Expression | Token) -> tree.Print:
        return tree.Print(span, tuple(i.text if isinstance(i, Token) else i for i in items))

    def input(self, span: Span, *parts: Any) -> tree.Input:
        if isinstance(parts[0], tree.Literal):
            return tree.Input(span, str(parts[0].value), parts[1:])
        return tree.Input(span, None, parts)

    def goto(self, span: Span, target: tree.Target) -> tree.Goto:
        return tree.Goto(span, target, None)

    def if_goto(self, span: Span, test: tree.Expression, target: tree.Target) -> tree.Goto:
        return tree.Goto(span, target, test)

    def gosub(self, span: Span, target: tree.Target) -> tree.Gosub:
        return tree.Gosub(span, target)

    def for_loop(
        self,
        span: Span,
        variable: tree.Variable,
        start: tree.Expression,
        limit: tree.Expression,
        step: tree.Expression | None = None,
    ) -> tree.For:
        return tree.For(span, variable, start, limit, step)

    def next_loop(self, span: Span, variable: tree.Variable) -> tree.Next:
        return tree.Next(span, variable)

    def return_from(self, span: Span) -> tree.Return:
        return tree.Return(span)

    def end(self, span: Span) -> tree.End:
        return tree.End(span)

    def value(self, span: Span, expression: tree.Expression) -> tree.Value:
        if usage := _INCOMPLETE_COMMANDS.get(span.text.lower()):
            raise error(Kind.SYNTAX, f"this command needs more, as in `{usage}`", span)
        return tree.Value(span, expression)

    def bare_command(self, span: Span, name: Token) -> tree.Command:
        return tree.Command(span, name.text.lower())

    def list(self, span: Span, lines: tuple[int, int] = (FIRST_LINE, LAST_LINE)) -> tree.Command:
        return tree.Command(span, "list", lines)

    def delete(self, span: Span, lines: tuple[int, int]) -> tree.Command:
        return tree.Command(span, "delete", lines)

    def range(self, span: Span, *parts: tree.Target | Token) -> tuple[int, int]:
        first = parts[0].number if isinstance(parts[0], tree.Target) else FIRST_LINE
        last = parts[-1].number if isinstance(parts[-1], tree.Target) else LAST_LINE
        if first > last:
            raise error(Kind.SYNTAX, "a range of lines must start with the lower number", span)
        return first, last

    def renum(self, span: Span, *numbers: tree.Target) -> tree.Command:
        return tree.Command(span, "renum", tuple(each.number for each in numbers))

    def file_command(self, span: Span, name: Token, file: tree.Literal) -> tree.Command:
        return tree.Command(span, name.text.lower(), file=str(file.value))

    def expression(self, _span: Span, *run: Any) -> tree.Expression:
        formula: tree.Expression = run[0] if len(run) == 1 else _PRECEDENCE.group(run, _combine)
        return formula

    condition = expression

    def test(self, span: Span, *parts: Any) -> tree.Expression:
        *negations, left, relation, right = parts
        check_chain(negations)
        result = _combine(left, relation, right)
        for negation in reversed(negations):
            result = tree.Unary(negation.span.through(span), "not", result)
        return result

    def operand(self, span: Span, *parts: Any) -> tree.Expression:
        operand: tree.Expression = parts[-1]
        return operand if len(parts) == 1 else tree.Unary(span, parts[0].text, operand)

    def group(self, span: Span, inner: tree.Expression) -> tree.Expression:
        return replace(inner, span=span)

    def call(self, span: Span, function: Token, argument: tree.Expression) -> tree.Unary:
        return tree.Unary(span, function.text.lower(), argument)

    def NAME(self, token: Token) -> tree.Variable:
        return tree.Variable(token.span, token.text.lower())

    def NUMBER(self, token: Token) -> tree.Literal:
        hint = f"The largest number is {I16.high}. For the lowest, write `-{I16.high} - 1`."
        return tree.Literal(token.span, _integer(token, hint))

    def TARGET(self, token: Token) -> tree.Target:
        return tree.Target(
            token.span, _integer(token, f"Lines go from {FIRST_LINE} to {LAST_LINE}.")
        )

    def STRING(self, token: Token) -> tree.Literal:
        return tree.Literal(token.span, token.text[1:-1])


def _integer(token: Token, hint: str) -> int:
    try:
        return parse_int(token.text, I16.low, I16.high)
    except Fault as fault:
        raise error(fault.kind, fault.message, token.span, hint=hint) from None


def _combine(left: tree.Expression, operator: Token, right: tree.Expression) -> tree.Expression:
    return tree.Binary(left.span.through(right.span), left, operator.text.lower(), right)
