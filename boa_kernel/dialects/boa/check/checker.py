"""Checks a Boa cell's statements, and gives its typed tree.

    function half(int n) = { return(n / 2); }   =>   Function(half: (int) -> float, ...)

Boa does not write result types, so they are inferred here. The first error ends the check.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from boa_kernel.dialects.boa.check import typed_tree as typed
from boa_kernel.dialects.boa.check import typing_rules
from boa_kernel.dialects.boa.check.expressions import ExpressionChecker
from boa_kernel.dialects.boa.check.scopes import Binding, Scopes, VisibleNames
from boa_kernel.dialects.boa.check.types import PENDING, common_type, describe, settled
from boa_kernel.dialects.boa.syntax import tree
from boa_kernel.dialects.boa.syntax.types import INT
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import VOID, FunctionType, Type
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, Report, error
from boa_kernel.text.edits import insert_before
from boa_kernel.text.source import Span


@dataclass(frozen=True)
class CheckedCell:
    parts: list[typed.Body]
    """One for each top-level statement."""
    value_type: Type

    def asserted(self) -> "CheckedCell":
        """For `%assert`: if the cell's value is an int, it is asserted, and then gives 1."""
        if self.value_type != INT:
            return self
        [last] = self.parts[-1]
        assert isinstance(last, typed.Return)
        span, position = last.span, last.position
        check = typed.Step(
            span, position, typed.LibraryCall(span, VOID, "assert", (last.expression,))
        )
        result = typed.Return(span, position, typed.Literal(span, INT, 1))
        return CheckedCell([*self.parts[:-1], (check, result)], INT)


@dataclass
class _Result:
    """What is known of a function's result during one pass over its body."""

    assumed: Type
    """The guess that this pass works with, for recursive calls."""
    found: Type
    """The type that holds every value returned so far."""
    is_provisional: bool
    """This result, or that of a function around it, is not known yet."""
    first_return: Span | None = None


def check_expression(
    node: tree.Expression, visible: Sequence[Binding], draft: Draft, report: Report
) -> typed.Expression:
    scopes = Scopes(draft, {})
    with scopes.block(*visible), scopes.block():
        return ExpressionChecker(scopes, report).expression(node)


def check(statements: Sequence[tree.Node], draft: Draft, report: Report) -> CheckedCell:
    later = {
        each.name.text: each.name.span
        for each in reversed(statements)
        if isinstance(each, tree.Declaration | tree.Function)
    }
    return _Checker(Scopes(draft, later), report).cell(statements)


class _Checker:
    def __init__(self, scopes: Scopes, report: Report) -> None:
        self._scopes = scopes
        self._expressions = ExpressionChecker(scopes, report)
        self._result: _Result | None = None
        self._inferred: dict[tree.Function, Type] = {}

    def cell(self, statements: Sequence[tree.Node]) -> CheckedCell:
        parts = [self._statement(statement) for statement in statements]
        if statements and _is_shown(statements[-1]):
            [last] = parts[-1]
            assert isinstance(last, typed.Step)
            parts[-1] = (typed.Return(last.span, last.position, last.expression),)
            return CheckedCell(parts, settled(last.expression.type))
        return CheckedCell(parts, VOID)

    def _statement(self, node: tree.Node) -> typed.Body:
        match node:
            case tree.Expression():
                position = self._position()
                return (typed.Step(node.span, position, self._expressions.expression(node)),)
            case tree.If():
                condition, then = self._condition(node.condition), self._block(node.then)
                return (typed.If(node.span, condition, then, self._block(node.otherwise)),)
            case tree.While():
                condition = self._condition(node.condition)
                return (typed.While(node.span, condition, self._block(node.body)),)
            case tree.Return():
                return (self._return(node),)
            case tree.Function():
                return (self._function(node),)
        assert isinstance(node, tree.Block)
        return self._block(node)

    def _statements(self, block: tree.Block) -> typed.Body:
        return tuple([each for node in block.statements for each in self._statement(node)])

    def _block(self, block: tree.Block) -> typed.Body:
        with self._scopes.block():
            return self._statements(block)

    def _condition(self, node: tree.Expression) -> typed.Step:
        position = self._position()
        value = typing_rules.condition(self._expressions.value(node))
        return typed.Step(node.span, position, value)

    def _position(self) -> VisibleNames:
        return VisibleNames(self._scopes.snapshot(), self._result.assumed if self._result else None)

    def _return(self, node: tree.Return) -> typed.Return:
        result, position = self._result, self._position()
        if result is None:
            hint = "To show a value, print it, or make it the last statement of the cell."
            raise error(Kind.SYNTAX, "`return` is outside any function", node.span, hint=hint)
        value = self._expressions.value(node.value)
        wider = common_type(result.found, value.type)
        if wider is None:
            first = Label(result.first_return or node.span, f"this is {describe(result.found)}")
            message = "a function must always return the same type"
            raise typing_rules.mismatch(message, value, also=first)
        if wider != result.found or result.first_return is None:
            result.found, result.first_return = wider, value.span
        if wider == result.assumed:
            value = typing_rules.coerce(value, wider, "the result")
        return typed.Return(node.span, position, value)

    def _function(self, node: tree.Function) -> typed.Function:
        """Checks the body under a guess at the result, and again while the guess has to widen.

        The first guess for an inner function is its last answer, or nesting would take
        exponential time.
        """
        scopes, is_global = self._scopes, self._scopes.at_top_level
        may_stay_pending = self._result is not None and self._result.is_provisional
        if is_global:
            scopes.globals_used = set()
        assumed = self._inferred.get(node, PENDING)
        while True:
            is_provisional = may_stay_pending or assumed != settled(assumed)
            result = _Result(assumed, assumed, is_provisional)
            binding, definition = self._function_pass(node, result)
            if result.found == assumed and (may_stay_pending or not is_provisional):
                break
            assumed = settled(assumed) if result.found == assumed else result.found
            self._inferred[node] = assumed
        uses: frozenset[ir.Global] = frozenset()
        if is_global:
            uses, scopes.globals_used = frozenset(scopes.globals_used or ()), None
        return replace(definition, number=scopes.declare(binding, uses))

    def _function_pass(
        self, node: tree.Function, result: _Result
    ) -> tuple[Binding, typed.Function]:
        scopes = self._scopes
        signature = FunctionType(tuple(each.type for each in node.parameters), result.assumed)
        names = tuple(each.name.text for each in node.parameters)
        binding = Binding(scopes.new_variable(node.name, signature), node.name.span, names)
        outer, self._result = self._result, result
        with scopes.block(binding), scopes.block():
            parameters = [self._parameter(parameter) for parameter in node.parameters]
            body = self._statements(node.body)
        self._result = outer
        if result.first_return is None:
            message = f"{wording.code(node.name.text)} has no `return`"
            hint = "Every function returns a value. If none is needed, end it with `return(0);`."
            brace = node.body.span.skip(len(node.body.span.text) - 1)
            fix = insert_before(brace, "return(0); ")
            raise error(Kind.SYNTAX, message, node.name.span, hint=hint, fix=fix)
        return binding, typed.Function(node.span, binding.variable, tuple(parameters), body, None)

    def _parameter(self, node: tree.Declaration) -> ir.Local:
        variable = self._scopes.new_variable(node.name, node.type)
        assert isinstance(variable, ir.Local)
        self._scopes.declare(Binding(variable, node.name.span))
        return variable


def _is_shown(statement: tree.Node) -> bool:
    is_silent = isinstance(statement, tree.Assignment | tree.Declaration)
    return isinstance(statement, tree.Expression) and not is_silent
