"""Builds BBB's syntax tree. Each method of the builder is named after its grammar rule."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from boa_kernel.dialects.bbb import mistakes, syntax
from boa_kernel.dialects.bbb.errors import in_bbb_form
from boa_kernel.dialects.bbb.syntax import FIRST_LINE, LAST_LINE, LONGEST_LINE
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
    "boa_kernel.dialects.bbb",
    nesting={"group": "brackets", "call": "brackets"},
    ignore_case=True,
    word_character="[a-z0-9$]",
)
_PRECEDENCE = Precedence("or", "and", "+ -", "* / mod")
_INCOMPLETE_COMMANDS = {"delete": "delete 10-50", "load": 'load "file"', "save": 'save "file"'}
_LINE = re.compile(r"[^\n]+")


def parse(code: Span) -> Iterator[syntax.Entry]:
    """Blank lines give nothing, and neither do comments without a line number."""
    for line in lines_of(code):
        builder = _Builder(line)
        try:
            entries = list(GRAMMAR.match_each("line", line, builder))
        except ParseFailure as failure:
            raise in_bbb_form(mistakes.explain(failure), _number_read(failure)) from None
        except ProgramError as failure:
            raise in_bbb_form(failure, builder.number) from None
        yield from (entry for entry in entries if not isinstance(entry, syntax.Remark))


def lines_of(code: Span) -> Iterator[Span]:
    for match in _LINE.finditer(code.source.text, code.start, code.end):
        yield Span(code.source, *match.span())


def parse_condition(code: Span) -> syntax.Expression:
    try:
        conditions: list[syntax.Expression] = list(
            GRAMMAR.match_each("assertion", code, _Builder(code))
        )
    except ParseFailure as failure:
        raise mistakes.explain(failure) from None
    if not conditions:
        raise error(Kind.SYNTAX, "a condition is missing", code)
    return conditions[0]


def _number_read(failure: ParseFailure) -> int | None:
    first = failure.tokens[0].text.lstrip("0") if mistakes.is_numbered(failure) else ""
    return int(first) if 0 < len(first) <= len(str(LAST_LINE)) else None


class _Builder:
    def __init__(self, line: Span) -> None:
        self._line = line
        self.number: int | None = None

    def LINE_NUMBER(self, token: Token) -> syntax.Target:
        self.number = int(token.text.lstrip("0")[:9] or "0")
        if not FIRST_LINE <= self.number <= LAST_LINE:
            message = f"a line number must be from {FIRST_LINE} to {LAST_LINE}"
            raise error(Kind.SYNTAX, message, token.span)
        return syntax.Target(token.span, self.number)

    def numbered(self, span: Span, number: syntax.Target, statement: Any) -> syntax.Line:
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
            statement = syntax.Remark(text)
        return syntax.Line(number.span.through(text), number.number, text, statement)

    def statement(self, _span: Span, entry: syntax.Entry, *_end: Token) -> syntax.Entry:
        return entry

    direct = statement

    def let(self, span: Span, variable: syntax.Variable, value: syntax.Expression) -> syntax.Let:
        return syntax.Let(span, variable, value)

    def REMARK(self, token: Token) -> syntax.Remark:
        return syntax.Remark(token.span)

    def print(self, span: Span, *items: syntax.Expression | Token) -> syntax.Print:
        return syntax.Print(span, tuple(i.text if isinstance(i, Token) else i for i in items))

    def input(self, span: Span, *parts: Any) -> syntax.Input:
        if isinstance(parts[0], syntax.Literal):
            return syntax.Input(span, str(parts[0].value), parts[1:])
        return syntax.Input(span, None, parts)

    def goto(self, span: Span, target: syntax.Target) -> syntax.Goto:
        return syntax.Goto(span, target, None)

    def if_goto(self, span: Span, test: syntax.Expression, target: syntax.Target) -> syntax.Goto:
        return syntax.Goto(span, target, test)

    def gosub(self, span: Span, target: syntax.Target) -> syntax.Gosub:
        return syntax.Gosub(span, target)

    def for_loop(
        self,
        span: Span,
        variable: syntax.Variable,
        start: syntax.Expression,
        limit: syntax.Expression,
        step: syntax.Expression | None = None,
    ) -> syntax.For:
        return syntax.For(span, variable, start, limit, step)

    def next_loop(self, span: Span, variable: syntax.Variable) -> syntax.Next:
        return syntax.Next(span, variable)

    def return_from(self, span: Span) -> syntax.Return:
        return syntax.Return(span)

    def end(self, span: Span) -> syntax.End:
        return syntax.End(span)

    def value(self, span: Span, expression: syntax.Expression) -> syntax.Value:
        if usage := _INCOMPLETE_COMMANDS.get(span.text.lower()):
            raise error(Kind.SYNTAX, f"this command needs more, as in `{usage}`", span)
        return syntax.Value(span, expression)

    def bare_command(self, span: Span, name: Token) -> syntax.Command:
        return syntax.Command(span, name.text.lower())

    def list(self, span: Span, lines: tuple[int, int] = (FIRST_LINE, LAST_LINE)) -> syntax.Command:
        return syntax.Command(span, "list", lines)

    def delete(self, span: Span, lines: tuple[int, int]) -> syntax.Command:
        return syntax.Command(span, "delete", lines)

    def range(self, span: Span, *parts: syntax.Target | Token) -> tuple[int, int]:
        first = parts[0].number if isinstance(parts[0], syntax.Target) else FIRST_LINE
        last = parts[-1].number if isinstance(parts[-1], syntax.Target) else LAST_LINE
        if first > last:
            raise error(Kind.SYNTAX, "a range of lines must start with the lower number", span)
        return first, last

    def renum(self, span: Span, *numbers: syntax.Target) -> syntax.Command:
        return syntax.Command(span, "renum", tuple(each.number for each in numbers))

    def file_command(self, span: Span, name: Token, file: syntax.Literal) -> syntax.Command:
        return syntax.Command(span, name.text.lower(), file=str(file.value))

    def expression(self, _span: Span, *run: Any) -> syntax.Expression:
        tree: syntax.Expression = run[0] if len(run) == 1 else _PRECEDENCE.group(run, _combine)
        return tree

    condition = expression

    def test(self, span: Span, *parts: Any) -> syntax.Expression:
        *negations, left, relation, right = parts
        check_chain(negations)
        result = _combine(left, relation, right)
        for negation in reversed(negations):
            result = syntax.Unary(negation.span.through(span), "not", result)
        return result

    def operand(self, span: Span, *parts: Any) -> syntax.Expression:
        operand: syntax.Expression = parts[-1]
        return operand if len(parts) == 1 else syntax.Unary(span, parts[0].text, operand)

    def group(self, span: Span, inner: syntax.Expression) -> syntax.Expression:
        return replace(inner, span=span)

    def call(self, span: Span, function: Token, argument: syntax.Expression) -> syntax.Unary:
        return syntax.Unary(span, function.text.lower(), argument)

    def NAME(self, token: Token) -> syntax.Variable:
        return syntax.Variable(token.span, token.text.lower())

    def NUMBER(self, token: Token) -> syntax.Literal:
        hint = f"The largest number is {I16.high}. For the lowest, write `-{I16.high} - 1`."
        return syntax.Literal(token.span, _integer(token, hint))

    def TARGET(self, token: Token) -> syntax.Target:
        return syntax.Target(
            token.span, _integer(token, f"Lines go from {FIRST_LINE} to {LAST_LINE}.")
        )

    def STRING(self, token: Token) -> syntax.Literal:
        return syntax.Literal(token.span, token.text[1:-1])


def _integer(token: Token, hint: str) -> int:
    try:
        return parse_int(token.text, I16.low, I16.high)
    except Fault as fault:
        raise error(fault.kind, fault.message, token.span, hint=hint) from None


def _combine(
    left: syntax.Expression, operator: Token, right: syntax.Expression
) -> syntax.Expression:
    return syntax.Binary(left.span.through(right.span), left, operator.text.lower(), right)
