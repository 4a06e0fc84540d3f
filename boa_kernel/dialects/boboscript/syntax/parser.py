"""Builds Boboscript's syntax tree. Each method of the builder is named after its grammar rule."""

import math
from typing import Any, NamedTuple

from boa_kernel.dialects.boboscript.syntax import errors, tree
from boa_kernel.dialects.boboscript.syntax.tree import Expression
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
    "boa_kernel.dialects.boboscript.syntax",
    nesting=dict.fromkeys(("block", "bare_body"), "blocks")
    | dict.fromkeys(("group", "braces", "arguments", "index", "dimension", "choice"), "brackets"),
)
_ASSIGNMENTS = "= += -= *= /= %= &= |= ^= <<= >>="
_PRECEDENCE = Precedence(
    *(_ASSIGNMENTS, "?", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"),
    right_to_left=f"{_ASSIGNMENTS} ?",
)
_NUMERIC_ESCAPE = "[0-7]{1,3}|x[0-9a-fA-F]+"


def parse(code: Span) -> list[tree.Node]:
    """Raises ParseFailure where the grammar does not match, and ProgramError otherwise."""
    return list(_present(GRAMMAR.match_each("statement", code, _Builder())))


def parse_or_explain(code: Span) -> list[tree.Node]:
    try:
        return parse(code)
    except ParseFailure as failure:
        raise errors.explain(failure) from None


class _Choice(NamedTuple):
    """`? value :`, which groups as if it were one operator."""

    text: str
    span: Span
    value: Expression


class _Suffix(NamedTuple):
    span: Span
    node: type[tree.Call | tree.Index | tree.Member]
    detail: Any


class _CParameters(NamedTuple):
    """Parameters that may end with `...`."""

    fixed: tuple[Any, ...]
    is_variadic: bool


def _present(nodes: Any) -> tuple[Any, ...]:
    return tuple(node for node in nodes if node is not None)


class _Builder:
    def empty(self, _span: Span) -> None:
        return None

    def simple(self, _span: Span, expression: Expression) -> Expression:
        return expression

    def if_statement(self, span: Span, *parts: Any) -> tree.If:
        if isinstance(parts[-1], tree.Block):
            return tree.If(span, parts[:-1], parts[-1])
        return tree.If(span, parts, None)

    def arm(self, span: Span, condition: Expression, body: tree.Block) -> tree.Arm:
        return tree.Arm(span, condition, body)

    def while_statement(self, span: Span, condition: Expression, body: tree.Block) -> tree.For:
        return tree.For(span, (), condition, (), body)

    def do_statement(self, span: Span, body: tree.Block, test: Expression) -> tree.DoWhile:
        return tree.DoWhile(span, body, test)

    def for_statement(self, span: Span, start: Any, *rest: Any) -> tree.For:
        return tree.For(span, start if isinstance(start, tuple) else (start,), *rest)

    def items(self, _span: Span, *items: Any) -> tuple[Any, ...]:
        return items

    effects = parameters = qualifiers = items

    def c_parameters(self, _span: Span, *items: Any) -> _CParameters:
        is_variadic = bool(items) and isinstance(items[-1], Token)
        return _CParameters(items[:-1] if is_variadic else items, is_variadic)

    export_parameters = c_parameters

    def first(self, _span: Span, *items: Any) -> Any:
        return items[0] if items else None

    optional = parent = result = export_parameter = dimension = first

    def return_statement(self, span: Span, value: Expression | None) -> tree.Return:
        return tree.Return(span, value)

    def block(self, span: Span, *statements: tree.Node | None) -> tree.Block:
        return tree.Block(span, _present(statements))

    bare_body = block

    def header(self, span: Span, name: Token, *exports: tree.Export) -> tree.Header:
        return tree.Header(span, name, exports)

    def arrow_export(
        self, span: Span, name: Token, listed: _CParameters, result: tree.Type, *_: Token
    ) -> tree.Export:
        return tree.Export(span, name, listed.fixed, result, listed.is_variadic)

    def prefix_export(
        self, span: Span, result: tree.Type, name: Token, listed: _CParameters
    ) -> tree.Export:
        return self.arrow_export(span, name, listed, result)

    def type_export(self, span: Span, name: Token) -> tree.Export:
        return tree.Export(span, name, (), None)

    def function(self, span: Span, qualifiers: Any, name: Token, *rest: Any) -> tree.Function:
        return tree.Function(span, name, qualifiers, *rest)

    def constructor(self, span: Span, qualifiers: Any, name: Token, *rest: Any) -> tree.Function:
        return tree.Function(span, name, qualifiers, rest[0], None, rest[1])

    def extern(
        self,
        span: Span,
        library: tree.Literal,
        name: Token,
        listed: _CParameters,
        result: tree.Type,
    ) -> tree.Function:
        return tree.Function(
            span, name, (), listed.fixed, result, None, str(library.value), listed.is_variadic
        )

    def parameter(
        self, span: Span, type_: tree.Type, name: Token, default: Expression | None = None
    ) -> tree.Parameter:
        return tree.Parameter(span, type_, name, default)

    def struct(self, span: Span, name: Token, *members: Any) -> tree.Struct:
        return tree.Struct(span, name, _present(members))

    def class_definition(self, span: Span, name: Token, *parts: Any) -> tree.Class:
        return tree.Class(span, name, parts[0], _present(parts[1:]))

    def enum(self, span: Span, name: Token, *values: tree.Declarator) -> tree.Enum:
        return tree.Enum(span, name, values)

    def variables(self, span: Span, type_: tree.Type, *names: Any) -> tree.Variables:
        return tree.Variables(span, type_, names)

    def declarator(self, span: Span, name: Token, value: Expression | None = None) -> tree.Node:
        return tree.Declarator(span, name, value)

    def type(self, span: Span, qualifiers: Any, path: tree.Path, *sizes: Any) -> tree.Type:
        return tree.Type(span, qualifiers, path, sizes)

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
        if isinstance(result, tree.Literal) and isinstance(number := result.value, int):
            if prefixes and prefixes[-1].text == "-" and number == -I32.low:
                result = tree.Literal(prefixes.pop().span.through(result.span), I32.low)
            elif number > I32.high:
                message = f"{wording.code(result.span.text)} is too large for an Int"
                hint = f"The largest is {I32.high}. For a Double, add `.0`."
                raise error(Kind.OVERFLOW, message, result.span, hint=hint)
        for suffix in suffixes:
            whole = result.span.through(suffix.span)
            if isinstance(suffix, Token):
                result = tree.Step(whole, suffix, result, is_prefix=False)
            else:
                result = suffix.node(whole, result, suffix.detail)
        for prefix in reversed(prefixes):
            if prefix.text in ("++", "--"):
                result = tree.Step(prefix.span.through(span), prefix, result, is_prefix=True)
            else:
                result = tree.Unary(prefix.span.through(span), prefix, result)
        return result

    def path(self, span: Span, *parts: Token) -> tree.Path:
        return tree.Path(span, parts)

    def group(self, span: Span, inner: Expression) -> tree.Group:
        return tree.Group(span, inner)

    def new(self, span: Span, path: tree.Path, *suffixes: _Suffix) -> Expression:
        if suffixes[0].node is tree.Index:
            return tree.NewArray(span, path, tuple([each.detail for each in suffixes]))
        return tree.New(span, path, suffixes[0].detail)

    def braces(self, span: Span, *items: Expression) -> tree.Braces:
        return tree.Braces(span, items)

    def arguments(self, span: Span, *items: Expression) -> _Suffix:
        return _Suffix(span, tree.Call, items)

    def index(self, span: Span, index: Expression) -> _Suffix:
        return _Suffix(span, tree.Index, index)

    def member(self, span: Span, name: Token) -> _Suffix:
        return _Suffix(span, tree.Member, name)

    def CONSTANT(self, token: Token) -> tree.Literal:
        return tree.Literal(token.span, {"true": True, "false": False}.get(token.text))

    def NUMBER(self, token: Token) -> tree.Literal:
        text = token.text.lower()
        if text.startswith("0x"):
            return tree.Literal(token.span, int(text, 16))
        if not text.isdigit():
            if math.isinf(float(text)):
                raise error(Kind.OVERFLOW, "this number is too large for a Double", token.span)
            return tree.Literal(token.span, float(text))
        if not text.startswith("0"):
            # Any dozen digits are already too many, and Python refuses to read thousands.
            return tree.Literal(token.span, int(text[:12]))
        if "8" in text or "9" in text:
            message = "a number that starts with 0 is octal, so it has no 8 or 9"
            raise error(Kind.SYNTAX, message, token.span, hint="Remove the leading zeros.")
        return tree.Literal(token.span, int(text, 8))

    def STRING(self, token: Token) -> tree.Literal:
        return tree.Literal(token.span, unescape(token.span, C_ESCAPES, _NUMERIC_ESCAPE))

    def CHARACTER(self, token: Token) -> tree.Character:
        text = unescape(token.span, C_ESCAPES, _NUMERIC_ESCAPE)
        if len(text) != 1 or ord(text) > U8.high:
            message = f"a Char is exactly one character, with a code from 0 to {U8.high}"
            raise error(Kind.SYNTAX, message, token.span, hint="A String goes in double quotes.")
        return tree.Character(token.span, ord(text))


def _combine(left: Expression, operator: Token | _Choice, right: Expression) -> Expression:
    span = left.span.through(right.span)
    if isinstance(operator, _Choice):
        return tree.Conditional(span, left, operator.value, right)
    if operator.text in _ASSIGNMENTS.split():
        return tree.Assignment(span, left, operator, right)
    return tree.Binary(span, left, operator, right)
