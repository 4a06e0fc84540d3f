"""Builds BBB's syntax tree. Each method of the builder is named after its grammar rule."""

import re
from collections.abc import Container, Iterator
from dataclasses import replace
from typing import Any

from boa_kernel.dialects.bbb.syntax import errors, tree
from boa_kernel.dialects.bbb.syntax.error_format import LineError, NeedsFractions
from boa_kernel.dialects.bbb.syntax.tree import FIRST_LINE, LAST_LINE, LONGEST_LINE, MOST_STATEMENTS
from boa_kernel.dialects.bbb.vocabulary import UNRESERVED_FUNCTIONS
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
    nesting=dict.fromkeys(("group", "call", "arguments", "plain_group"), "brackets"),
    ignore_case=True,
    word_character="[a-z0-9$]",
)
_PRECEDENCE = Precedence("or", "and", "+ -", "* / mod", "^")
_INCOMPLETE_COMMANDS = {"delete": "delete 10-50", "load": 'load "file"', "save": 'save "file"'}
_LINE = re.compile(r"[^\n]+")
_DECIMAL = re.compile(rf"[-+]?(?:{errors.DECIMAL})")
ALSO_A_STATEMENT = re.compile(r"restore|randomize|(?:randomize|data)\s+[-+][0-9]+", re.IGNORECASE)


def parse(code: Span, arrays: Container[str] = ()) -> Iterator[tree.Entry]:
    """Blank lines give nothing, and neither do comments without a line number."""
    return filter(None, (parse_line(line, arrays) for line in lines_of(code)))


def parse_line(line: Span, arrays: Container[str]) -> tree.Entry | None:
    """`arrays` are the user's, whose names hide functions. Raises LineError."""
    builder = _Builder(line, arrays)
    try:
        entry: tree.Entry | None = next(GRAMMAR.match_each("line", line, builder), None)
    except ParseFailure as failure:
        raise LineError(errors.explain(failure), _number_read(failure)) from None
    except ProgramError as failure:
        raise LineError(failure, builder.number) from None
    is_remark = isinstance(entry, tree.Line) and entry.label is None and not entry.statements
    return None if is_remark else entry


def lines_of(code: Span) -> Iterator[Span]:
    for match in _LINE.finditer(code.source.text, code.start, code.end):
        yield Span(code.source, *match.span())


def parse_condition(code: Span, arrays: Container[str] = ()) -> tree.Expression:
    try:
        conditions: list[tree.Expression] = list(
            GRAMMAR.match_each("assertion", code, _Builder(code, arrays))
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
    def __init__(self, line: Span, arrays: Container[str]) -> None:
        self._line = line
        self._arrays = arrays
        self.number: int | None = None

    def LINE_NUMBER(self, token: Token) -> tree.Target:
        self.number = int(token.text.lstrip("0")[:9] or "0")
        if not FIRST_LINE <= self.number <= LAST_LINE:
            message = f"a line number must be from {FIRST_LINE} to {LAST_LINE}"
            raise error(Kind.SYNTAX, message, token.span)
        return tree.Target(token.span, self.number)

    def numbered(self, span: Span, number: tree.Target, body: Any) -> tree.Line:
        text = Span(span.source, number.span.end, self._line.end)
        text = text.prefix(len(text.text.rstrip()))
        if len(text.text) > LONGEST_LINE:
            message = (
                f"{len(text.text)} characters follow the number, and the most is {LONGEST_LINE}"
            )
            raise error(
                Kind.SYNTAX, message, text.skip(LONGEST_LINE), hint="Split the line in two."
            )
        statements = () if isinstance(body, Token) else body
        return tree.Line(number.span.through(text), number.number, number.number, text, statements)

    def direct(self, span: Span, body: Any, *_end: Token) -> tree.Entry:
        if isinstance(body, tree.Command):
            return body
        match body:
            case [tree.Draw(call=call)] if call.arguments and call.function in self._arrays:
                # The user's array wins, so this line asks for an element's value.
                array = tree.Variable(call.span.prefix(len(call.function)), call.function)
                body = (tree.Value(call.span, tree.Element(call.span, array, call.arguments)),)
        # Whoever runs the line gives it a number.
        return tree.Line(span, 0, None, Span(span.source, span.start, self._line.end), body)

    def statements(self, _span: Span, *parts: tree.Statement | Token) -> tuple[tree.Statement, ...]:
        found = [part for part in parts if isinstance(part, tree.Statement)]
        if len(found) > MOST_STATEMENTS:
            message = f"a line can hold at most {MOST_STATEMENTS} statements"
            raise error(Kind.LIMIT, message, found[MOST_STATEMENTS].span)
        match found[-2:]:
            case [tree.If() as guard, tree.Goto() as jump]:
                span = guard.span.through(jump.span)
                found[-2:] = [tree.Goto(span, jump.target, guard.condition)]
        return tuple(found)

    def let(self, span: Span, variable: tree.Reference, value: tree.Expression) -> tree.Let:
        return tree.Let(span, variable, value)

    def print(self, span: Span, *items: tree.Expression | Token) -> tree.Print:
        return tree.Print(span, tuple(i.text if isinstance(i, Token) else i for i in items))

    def input(self, span: Span, *parts: Any) -> tree.Input:
        if isinstance(parts[0], tree.Literal):
            return tree.Input(span, str(parts[0].value), parts[1:])
        return tree.Input(span, None, parts)

    def guard(self, span: Span, condition: tree.Expression) -> tree.If:
        return tree.If(span, condition)

    def goto(self, span: Span, target: tree.Target | tree.Expression) -> tree.Goto:
        return tree.Goto(span, target, None)

    then_line = goto

    def gosub(self, span: Span, target: tree.Target | tree.Expression) -> tree.Gosub:
        return tree.Gosub(span, target)

    def on_goto(self, span: Span, selector: tree.Expression, *targets: tree.Target) -> tree.On:
        return tree.On(span, selector, targets, is_gosub=False)

    def on_gosub(self, span: Span, selector: tree.Expression, *targets: tree.Target) -> tree.On:
        return tree.On(span, selector, targets, is_gosub=True)

    def for_loop(
        self,
        span: Span,
        variable: tree.Variable,
        start: tree.Expression,
        limit: tree.Expression,
        step: tree.Expression | None = None,
    ) -> tree.For:
        return tree.For(span, variable, start, limit, step)

    def next_loop(self, span: Span, variable: tree.Variable | None = None) -> tree.Next:
        return tree.Next(span, variable)

    def return_from(self, span: Span) -> tree.Return:
        return tree.Return(span)

    def end(self, span: Span) -> tree.End:
        return tree.End(span)

    def dim(self, span: Span, *arrays: tree.Element) -> tree.Dim:
        return tree.Dim(span, arrays)

    def bounds(self, span: Span, name: tree.Variable, *bounds: tree.Expression) -> tree.Element:
        return tree.Element(span, name, bounds)

    def data(self, span: Span, *items: tree.Literal | tree.Datum) -> tree.Data:
        data = [
            tree.Datum(each.span, str(each.value), True) if isinstance(each, tree.Literal) else each
            for each in items
        ]
        return tree.Data(span, tuple(data))

    def DATUM(self, token: Token) -> tree.Datum:
        if _DECIMAL.fullmatch(token.text):
            raise NeedsFractions(errors.NO_DECIMALS, token.span, "If it is text, put it in quotes.")
        if token.text[-1].isalpha() and token.span.source.text.startswith("'", token.span.end):
            message = "a `'` starts a comment, even in `data`: put this item in double quotes"
            raise error(Kind.SYNTAX, message, token.span)
        return tree.Datum(token.span, token.text, False)

    def read(self, span: Span, *variables: tree.Reference) -> tree.Read:
        return tree.Read(span, variables)

    def restore(self, span: Span) -> tree.Restore:
        return tree.Restore(span)

    def randomize(self, span: Span, seed: tree.Expression | None = None) -> tree.Randomize:
        return tree.Randomize(span, seed)

    def draw(self, span: Span, name: Token, *arguments: tree.Expression) -> tree.Draw:
        return tree.Draw(span, tree.Call(span, name.text.lower(), arguments))

    def value(self, span: Span, expression: tree.Expression) -> tuple[tree.Statement, ...]:
        """A line such as `restore` is both a statement and the value of a variable."""
        if usage := _INCOMPLETE_COMMANDS.get(span.text.lower()):
            raise error(Kind.SYNTAX, f"this command needs more, as in `{usage}`", span)
        is_both = ALSO_A_STATEMENT.fullmatch(span.text)
        statements = GRAMMAR.match_each("action", span, self) if is_both else ()
        return (*statements, tree.Value(span, expression))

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

    def indexed(
        self, span: Span, name: tree.Variable, *arguments: tree.Expression
    ) -> tree.Element | tree.Call:
        if name.name in UNRESERVED_FUNCTIONS and name.name not in self._arrays:
            return tree.Call(span, name.name, arguments)
        return tree.Element(span, name, arguments)

    def group(self, span: Span, inner: tree.Expression) -> tree.Expression:
        return replace(inner, span=span)

    def call(self, span: Span, function: Token, argument: tree.Expression) -> tree.Call:
        return tree.Call(span, function.text.lower(), (argument,))

    def NAME(self, token: Token) -> tree.Variable:
        return tree.Variable(token.span, token.text.lower())

    INDEXED_NAME = NAME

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


def _is_bracketed(node: tree.Unary) -> bool:
    return node.span.prefix(1).text == "("


def _combine(left: tree.Expression, operator: Token, right: tree.Expression) -> tree.Expression:
    span = left.span.through(right.span)
    if operator.text == "^" and isinstance(left, tree.Unary) and not _is_bracketed(left):
        # A sign applies after `^`, so `-2 ^ 2` is -4.
        return tree.Unary(span, left.operator, _combine(left.operand, operator, right))
    return tree.Binary(span, left, operator.text.lower(), right)
