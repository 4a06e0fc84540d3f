"""Describes a checked Boa cell in the terms of `dialects/mistakes`.

    if (a) then {...} else { if (b) then {...} else {} }   =>   If([Arm(a), Arm(b)])

Boa's typed tree has no blocks and few names' spans, so those are found from the text.
"""

import re
from collections.abc import Sequence

from boa_kernel.dialects.boa.check import typed_tree as typed
from boa_kernel.dialects.boa.syntax.types import FLOAT, INT, spell
from boa_kernel.dialects.boa.vocabulary import LIBRARY
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Effect, Sort
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import STRING, VOID, FunctionType, ListType, Type
from boa_kernel.text.source import Span

_OPERATORS = {"%": "//", "::": "+", "!": "not"}
_SORTS: dict[Type, Sort] = {FLOAT: Sort.REAL, STRING: Sort.STRING, VOID: Sort.NOTHING}
_GIVE_TRUTH = frozenset((*o.COMPARISONS, *o.CONNECTIVES, "xor", "!"))
_KEYWORD = re.compile(r"(?:\[[^\]]*\]|\w+)(?:\s|#[^#]*#)*")
_BODY_END = re.compile(r"(?:[\s;)]|#[^#]*#)*\}")


def _sort(type_: Type) -> Sort:
    if type_ is INT:
        return Sort.INTEGER
    if isinstance(type_, FunctionType):
        return _sort(type_.result)
    if isinstance(type_, ListType):
        return Sort.ARRAY
    return _SORTS.get(type_, Sort.INTEGER)


class Outliner:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._variables: dict[ir.Variable, o.Variable] = {}

    def global_named(self, name: str) -> o.Variable | None:
        found = self._draft.lookup(name)
        if found is None or isinstance(found.variable.type, FunctionType):
            return None
        return self._variable(found.variable, found.span)

    def block(self, body: Sequence[typed.Statement], span: Span) -> o.Block:
        """`span` must hold the statements, and nothing else that has a node."""
        return o.Block(span, [self._statement(each) for each in body])

    def _body(self, body: typed.Body, owner: Span) -> o.Block:
        return self.block(body, body[0].span.through(body[-1].span) if body else owner.after())

    def _variable(self, variable: ir.Variable, span: Span) -> o.Variable:
        """A local's first mention is its declaration, which gives it its span."""
        found = self._variables.get(variable)
        if found is None:
            is_global = isinstance(variable, ir.Global)
            declared = self._draft.lookup(variable.name) if is_global else None
            span = declared.span if declared else span
            found = o.Variable(variable.name, _sort(variable.type), span, is_global)
            self._variables[variable] = found
        return found

    def _name(self, variable: ir.Variable, span: Span) -> o.Name:
        found = self._variable(variable, span)
        return o.Name(span, found.sort, found)

    def _statement(self, node: typed.Statement) -> o.Node:
        span = node.span
        match node:
            case typed.Return():
                return o.Return(span, self._expression(node.expression))
            case typed.Step():
                return self._expression(node.expression)
            case typed.If():
                return self._if(node)
            case typed.While():
                condition = self._expression(node.condition.expression)
                return o.Loop(span, condition, self._body(node.body, span))
        assert isinstance(node, typed.Function)
        name = self._variable(node.variable, _name_after_keyword(span, node.variable))
        parameters = [
            self._variable(each, _parameter(name.span, span, each)) for each in node.parameters
        ]
        return o.Function(span, name, parameters, self._body(node.body, span))

    def _if(self, node: typed.If) -> o.If:
        span, arms = node.span, []
        while True:
            condition = self._expression(node.condition.expression)
            body = self._body(node.then, condition.span)
            closing = _BODY_END.match(span.source.text, body.span.end)
            end = closing.end() if closing else body.span.end
            arms.append(o.Arm(node.span._replace(end=end), condition, body))
            if len(node.otherwise) != 1 or not isinstance(node.otherwise[0], typed.If):
                return o.If(span, arms, self._body(node.otherwise, node.span))
            node = node.otherwise[0]

    def _expression(self, node: typed.Expression) -> o.Expression:
        span = node.span
        if isinstance(node, typed.Read):
            return self._name(node.variable, span)
        sort = _sort(node.type)
        match node:
            case typed.Literal():
                return o.Literal(span, sort, node.value)
            case typed.Binary(operator=symbol):
                left, right = self._expression(node.left), self._expression(node.right)
                sort = Sort.TRUTH if symbol in _GIVE_TRUTH else sort
                return o.Binary(span, sort, _OPERATORS.get(symbol, symbol), left, right)
            case typed.Assign():
                return o.Store(
                    span, sort, self._expression(node.target), self._expression(node.value)
                )
            case typed.Declare():
                value = self._expression(node.value) if node.value else None
                name = self._name(node.variable, _name_after_keyword(span, node.variable))
                return o.Store(span, sort, name, value, is_declaration=True)
            case typed.Element():
                array = self._name(node.variable, span.prefix(len(node.variable.name)))
                return o.Element(span, sort, array, self._expression(node.index))
            case typed.LibraryCall():
                effect = o.effect_of(LIBRARY[node.name])
                return o.Call(span, sort, node.name, self._each(node.arguments), effect)
            case typed.Call():
                callee = self._variable(node.function, span)
                return o.Call(span, sort, "", self._each(node.arguments), Effect.ANY, callee)
            case typed.Convert():
                operand = self._expression(node.operand)
                operand.becomes = spell(node.type)
                return operand
            case typed.Unary(operator=symbol):
                sort = Sort.TRUTH if symbol in _GIVE_TRUTH else sort
                operand = self._expression(node.operand)
                return o.Unary(span, sort, _OPERATORS.get(symbol, symbol), operand)
        assert isinstance(node, typed.Array)
        return o.Call(span, sort, "", self._each(node.elements))

    def _each(self, nodes: Sequence[typed.Expression]) -> list[o.Expression]:
        return [self._expression(each) for each in nodes]


def _name_after_keyword(declaration: Span, variable: ir.Variable) -> Span:
    """The name that follows a type, or the word `function`."""
    keyword = _KEYWORD.match(declaration.source.text, declaration.start)
    start = keyword.end() if keyword else declaration.start
    return Span(declaration.source, start, start + len(variable.name))


def _parameter(function_name: Span, function: Span, parameter: ir.Local) -> Span:
    text, start = function.source.text, function_name.end
    while (start := text.find(parameter.name, start + 1, function.end)) >= 0:
        end = start + len(parameter.name)
        if not re.search(r"\w", text[start - 1] + text[end]):
            return Span(function.source, start, end)
    return function_name
