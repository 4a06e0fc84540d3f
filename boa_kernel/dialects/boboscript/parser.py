"""Builds Boboscript's syntax tree. Each method of the builder is named after its grammar rule."""

import math
from typing import Any, NamedTuple

from boa_kernel.dialects.boboscript import mistakes, syntax
from boa_kernel.dialects.boboscript.syntax import Expression
from boa_kernel.ir.types import I32, U8
from boa_kernel.parsing.escapes import C_ESCAPES, unescape
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.parsing.grammar import Grammar
from boa_kernel.parsing.matchers import Token
from boa_kernel.parsing.precedence import Precedence, check_chain
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

GRAMMAR = Grammar(
    "boa_kernel.dialects.boboscript",
    nesting=dict.fromkeys(("block", "bare_body"), "blocks")
    | dict.fromkeys(("group", "braces", "arguments", "index", "dimension", "choice"), "brackets"),
)
_ASSIGNMENTS = "= += -= *= /= %= &= |= ^= <<= >>="
_PRECEDENCE = Precedence(
    *(_ASSIGNMENTS, "?", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"),
    right_to_left=f"{_ASSIGNMENTS} ?",
)
_NUMERIC_ESCAPE = "[0-7]{1,3}|x[0-9a-fA-F]+"


def parse(code: Span) -> list[syntax.Node]:
    """Raises ParseFailure where the grammar does not match, and ProgramError otherwise."""
    return list(_present(GRAMMAR.match_each("statement", code, _Builder())))


def parse_or_explain(code: Span) -> list[syntax.Node]:
    try:
        return parse(code)
    except ParseFailure as failure:
        raise mistakes.explain(failure) from None


class _Choice(NamedTuple):
    """`? value :`, which groups as if it were one operator."""

    text: str
    span: Span
    value: Expression


class _Suffix(NamedTuple):
    span: Span
    node: type[syntax.Call | syntax.Index | syntax.Member]
    detail: Any


def _present(nodes: Any) -> tuple[Any, ...]:
    return tuple(node for node in nodes if node is not None)


class _Builder:
    def empty(self, _span: Span) -> None:
        return None

    def simple(self, _span: Span, expression: Expression) -> Expression:
        return expression

    def if_statement(self, span: Span, *parts: Any) -> syntax.If:
        if isinstance(parts[-1], syntax.Block):
            return syntax.If(span, parts[:-1], parts[-1])
        return syntax.If(span, parts, None)

    def arm(self, span: Span, condition: Expression, body: syntax.Block) -> syntax.Arm:
        return syntax.Arm(span, condition, body)

    def while_statement(self, span: Span, condition: Expression, body: syntax.Block) -> syntax.For:
        return syntax.For(span, (), condition, (), body)

    def do_statement(self, span: Span, body: syntax.Block, test: Expression) -> syntax.DoWhile:
        return syntax.DoWhile(span, body, test)

    def for_statement(self, span: Span, start: Any, *rest: Any) -> syntax.For:
        return syntax.For(span, start if isinstance(start, tuple) else (start,), *rest)

    def items(self, _span: Span, *items: Any) -> tuple[Any, ...]:
        return items

    effects = parameters = qualifiers = export_parameters = items

    def first(self, _span: Span, *items: Any) -> Any:
        return items[0] if items else None

    optional = parent = result = export_parameter = dimension = first

    def return_statement(self, span: Span, value: Expression | None) -> syntax.Return:
        return syntax.Return(span, value)

    def block(self, span: Span, *statements: syntax.Node | None) -> syntax.Block:
        return syntax.Block(span, _present(statements))

    bare_body = block

    def header(self, span: Span, name: Token, *exports: syntax.Export) -> syntax.Header:
        return syntax.Header(span, name, exports)

    def arrow_export(self, span: Span, name: Token, *parts: Any) -> syntax.Export:
        return syntax.Export(span, name, parts[0], parts[1])

    def prefix_export(self, span: Span, result: syntax.Type, *parts: Any) -> syntax.Export:
        return syntax.Export(span, parts[0], parts[1], result)

    def type_export(self, span: Span, name: Token) -> syntax.Export:
        return syntax.Export(span, name, (), None)

    def function(self, span: Span, qualifiers: Any, name: Token, *rest: Any) -> syntax.Function:
        return syntax.Function(span, name, qualifiers, *rest)

    def constructor(self, span: Span, qualifiers: Any, name: Token, *rest: Any) -> syntax.Function:
        return syntax.Function(span, name, qualifiers, rest[0], None, rest[1])

    def extern(self, span: Span, library: syntax.Literal, name: Token, *rest: Any) -> syntax.Node:
        return syntax.Function(span, name, (), rest[0], rest[1], None, str(library.value))

    def parameter(
        self, span: Span, type_: syntax.Type, name: Token, default: Expression | None = None
    ) -> syntax.Parameter:
        return syntax.Parameter(span, type_, name, default)

    def struct(self, span: Span, name: Token, *members: Any) -> syntax.Struct:
        return syntax.Struct(span, name, _present(members))

    def class_definition(self, span: Span, name: Token, *parts: Any) -> syntax.Class:
        return syntax.Class(span, name, parts[0], _present(parts[1:]))

    def enum(self, span: Span, name: Token, *values: syntax.Declarator) -> syntax.Enum:
        return syntax.Enum(span, name, values)

    def variables(self, span: Span, type_: syntax.Type, *names: Any) -> syntax.Variables:
        return syntax.Variables(span, type_, names)

    def declarator(self, span: Span, name: Token, value: Expression | None = None) -> syntax.Node:
        return syntax.Declarator(span, name, value)

    def type(self, span: Span, qualifiers: Any, path: syntax.Path, *sizes: Any) -> syntax.Type:
        return syntax.Type(span, qualifiers, path, sizes)

    def expression(self, _span: Span, *run: Any) -> Expression:
        tree: Expression = run[0] if len(run) == 1 else _PRECEDENCE.group(run, _combine)
        return tree

    def choice(self, span: Span, value: Expression) -> _Choice:
        return _Choice("?", span, value)

    def operand(self, span: Span, *parts: Any) -> Expression:
        position = next(i for i, part in enumerate(parts) if isinstance(part, Expression))
        prefixes, suffixes = list(parts[:position]), parts[position + 1 :]
        result: Expression = parts[position]
        check_chain([*prefixes, *suffixes])
        if isinstance(result, syntax.Literal) and isinstance(number := result.value, int):
            if prefixes and prefixes[-1].text == "-" and number == -I32.low:
                result = syntax.Literal(prefixes.pop().span.through(result.span), I32.low)
            elif number > I32.high:
                message = f"{wording.code(result.span.text)} is too large for an Int"
                hint = f"The largest is {I32.high}. For a Double, add `.0`."
                raise error(Kind.OVERFLOW, message, result.span, hint=hint)
        for suffix in suffixes:
            whole = result.span.through(suffix.span)
            if isinstance(suffix, Token):
                result = syntax.Step(whole, suffix, result, is_prefix=False)
            else:
                result = suffix.node(whole, result, suffix.detail)
        for prefix in reversed(prefixes):
            if prefix.text in ("++", "--"):
                result = syntax.Step(prefix.span.through(span), prefix, result, is_prefix=True)
            else:
                result = syntax.Unary(prefix.span.through(span), prefix, result)
        return result

    def path(self, span: Span, *parts: Token) -> syntax.Path:
        return syntax.Path(span, parts)

    def group(self, span: Span, inner: Expression) -> syntax.Group:
        return syntax.Group(span, inner)

    def new(self, span: Span, path: syntax.Path, arguments: _Suffix) -> syntax.New:
        return syntax.New(span, path, arguments.detail)

    def braces(self, span: Span, *items: Expression) -> syntax.Braces:
        return syntax.Braces(span, items)

    def arguments(self, span: Span, *items: Expression) -> _Suffix:
        return _Suffix(span, syntax.Call, items)

    def index(self, span: Span, index: Expression) -> _Suffix:
        return _Suffix(span, syntax.Index, index)

    def member(self, span: Span, name: Token) -> _Suffix:
        return _Suffix(span, syntax.Member, name)

    def CONSTANT(self, token: Token) -> syntax.Literal:
        return syntax.Literal(token.span, {"true": True, "false": False}.get(token.text))

    def NUMBER(self, token: Token) -> syntax.Literal:
        text = token.text.lower()
        if text.startswith("0x"):
            return syntax.Literal(token.span, int(text, 16))
        if not text.isdigit():
            if math.isinf(float(text)):
                raise error(Kind.OVERFLOW, "this number is too large for a Double", token.span)
            return syntax.Literal(token.span, float(text))
        if not text.startswith("0"):
            # Any dozen digits are already too many, and Python refuses to read thousands.
            return syntax.Literal(token.span, int(text[:12]))
        if "8" in text or "9" in text:
            message = "a number that starts with 0 is octal, so it has no 8 or 9"
            raise error(Kind.SYNTAX, message, token.span, hint="Remove the leading zeros.")
        return syntax.Literal(token.span, int(text, 8))

    def STRING(self, token: Token) -> syntax.Literal:
        return syntax.Literal(token.span, unescape(token.span, C_ESCAPES, _NUMERIC_ESCAPE))

    def CHARACTER(self, token: Token) -> syntax.Character:
        text = unescape(token.span, C_ESCAPES, _NUMERIC_ESCAPE)
        if len(text) != 1 or ord(text) > U8.high:
            message = f"a Char is exactly one character, with a code from 0 to {U8.high}"
            raise error(Kind.SYNTAX, message, token.span, hint="A String goes in double quotes.")
        return syntax.Character(token.span, ord(text))


def _combine(left: Expression, operator: Token | _Choice, right: Expression) -> Expression:
    span = left.span.through(right.span)
    if isinstance(operator, _Choice):
        return syntax.Conditional(span, left, operator.value, right)
    if operator.text in _ASSIGNMENTS.split():
        return syntax.Assignment(span, left, operator, right)
    return syntax.Binary(span, left, operator, right)
