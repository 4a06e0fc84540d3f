"""Lowers a stretch of statements to IR, under what is now known of the directives in scope."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from boa_kernel.dialects.directive import grouping, syntax
from boa_kernel.dialects.directive.grouping import Call, Grouper, TooEarly
from boa_kernel.dialects.directive.scopes import Body, Builtin, Directive, Scope
from boa_kernel.dialects.directive.syntax import Item, Name
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, DYNAMIC, FunctionType
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span

_STATEMENTS_PER_TRACE = 200
_CONSTANTS = {"null": None, "true": True, "false": False}
_QUIET = ("def", "var", "set", "import", "expand", "export", "symbol.new")
"""A cell that ends with one of these has no value to show."""


class Surroundings(Protocol):
    local_names: set[Name]

    def body_number(self, run: syntax.Run, outer: Body) -> int: ...


@dataclass
class ScopeUses:
    """What the code so far does with its scope. It decides what an inlined block needs."""

    declarations: int = 0
    escapes: int = 0
    """Pointers, references and lambdas, which may outlive a pass of a loop."""
    lambdas: list[syntax.Lambda] = field(default_factory=list)


Inliner = Callable[["Lowering", Call], ir.Body | None]


class Lowering:
    def __init__(
        self, world: Surroundings, scope: Scope, body: Body, inline: Inliner, is_observed: bool
    ) -> None:
        self.assumptions: dict[Name, object] = {}
        self.scope = self._base = ir.Local("scope", DYNAMIC)
        """Holds the current scope, which an inlined block may replace."""
        self.inlined_loops = self.inlined_blocks = 0
        self.uses = ScopeUses()
        self._world = world
        self._runtime_scope = scope
        self._body = body
        self._inline = inline
        self._has_marks = is_observed and not body.module.is_library
        self.end = 0
        self._can_return_directly = not scope.mode and body is scope.body

    def find(self, name: Name) -> Directive | None:
        self.assumptions[name] = assumption(self._runtime_scope, name, self._world.local_names)
        return self._runtime_scope.find_directive(name)

    def trace(self, position: int) -> ir.Function:
        """The code gives a result, ABSENT for none, or a tuple with the position to go on from."""
        run = self._body.run
        if isinstance(run, syntax.Lambda):
            code = self._statements(run, position)
        else:
            code = [ir.Return(run.span, self.expression(run))]
        variable = ir.Local(self._body.title, FunctionType((DYNAMIC,), DYNAMIC))
        span = code[0].span if code else run.span
        return ir.Function(
            span, variable, (self._base,), tuple(code), is_hidden=self._body.module.is_library
        )

    def _statements(self, run: syntax.Lambda, position: int) -> list[ir.Statement]:
        grouper, code = Grouper(run, position, self.find), list[ir.Statement]()
        span = run.span.after()
        for _ in range(_STATEMENTS_PER_TRACE):
            if grouper.is_done:
                return [*code, ir.Return(span, self.constant(span, ir.ABSENT))]
            start = grouper.position
            span = run.items[start].span
            try:
                statement = grouper.expression(is_statement=True)
                self.end = grouper.position
                if isinstance(statement, Call) and self._needs_position(statement, start):
                    raise TooEarly
            except TooEarly:
                return [
                    *code,
                    *self.mark(span),
                    ir.Return(span, self.call(span, "late_statement", start)),
                ]
            except ProgramError as failure:
                return [*code, ir.Evaluate(span, self._failure(failure))]
            if grouper.is_done and gives_result(self._runtime_scope, statement):
                return [
                    *code,
                    *self.mark(_heading(statement)),
                    ir.Return(statement.span, self.expression(statement)),
                ]
            if isinstance(statement, Call) and statement.directive.role == "label":
                continue
            code += self.statement(statement)
            if self.may_change_names(statement):
                break
        return [*code, ir.Return(span, self.constant(span, (grouper.position,)))]

    def _needs_position(self, call: Call, position: int) -> bool:
        """Symbols and labels have to be noted where they are, unless that was done beforehand."""
        if call.directive.role == "label":
            return self._body.labels.get(syntax.literal_token(call.arguments[0]) or b"") != position
        return call.directive.role == "symbol.new"

    def may_change_names(self, item: Item) -> bool:
        if isinstance(item, Call):
            if item.directive.changes_names:
                return True
            parts = item.arguments
        elif isinstance(item, syntax.Head):
            directive = self.find(item.name)
            return directive is None or directive.changes_names
        else:
            parts = item.items if isinstance(item, syntax.Array | syntax.Formula) else ()
        # A loop, because `any` would recurse on the C stack.
        for part in parts:  # noqa: SIM110
            if self.may_change_names(part):
                return True
        return False

    def statement(self, item: Item) -> ir.Body:
        mark = self.mark(_heading(item))
        value = self._call(item, is_kept=False) if isinstance(item, Call) else self.expression(item)
        code = value.body if isinstance(value, ir.Sequence) else (ir.Evaluate(item.span, value),)
        return (*mark, *code)

    def mark(self, span: Span) -> ir.Body:
        return (ir.Mark(span, self.scope),) if self._has_marks else ()

    def expression(self, item: Item) -> ir.Expression:
        span = item.span
        match item:
            case syntax.Literal():
                return self.constant(span, item.value)
            case syntax.Variable(name=name) if name.isdigit() and len(name) < 9:
                return self.call(span, "argument", int(name))
            case syntax.Variable():
                return self.call(span, "read", item.name)
            case syntax.Address():
                self.uses.escapes += 1
                return self.call(span, "address", item.name)
            case syntax.Lambda():
                self.uses.escapes += 1
                self.uses.lambdas.append(item)
                return self.call(span, "close_over", self._world.body_number(item, self._body))
            case Call():
                return self._call(item, is_kept=True)
            case grouping.Binary():
                return self._binary(item)
            case grouping.Prefixed(symbol="!"):
                return ir.Not(span, BOOL, self.expression(item.operand))
            case grouping.Prefixed():
                return building.intrinsic(
                    span, DYNAMIC, "prefix", item.symbol, self.expression(item.operand)
                )
            case grouping.Choice():
                parts = [
                    self.expression(each) for each in (item.condition, item.if_true, item.if_false)
                ]
                return ir.Choose(span, DYNAMIC, *parts)
        assert isinstance(item, syntax.Run)
        try:
            return self._brackets(item)
        except ProgramError as failure:
            return self._failure(failure)
        except TooEarly:
            helper = "late_array" if isinstance(item, syntax.Array) else "late_operand"
            return self.call(span, helper, self._world.body_number(item, self._body))

    def _brackets(self, run: syntax.Run) -> ir.Expression:
        grouper = Grouper(run, 0, self.find)
        if isinstance(run, syntax.Formula):
            return self.expression(grouper.formula())
        if isinstance(run, grouping.Late) or self.may_change_names(run):
            raise TooEarly
        elements = []
        while not grouper.is_done:
            elements.append(self.expression(grouper.expression()))
        return building.intrinsic(
            run.span, DYNAMIC, "checked_list", ir.Pack(run.span, DYNAMIC, tuple(elements))
        )

    def _binary(self, item: grouping.Binary) -> ir.Expression:
        span, left, right = item.span, self.expression(item.left), self.expression(item.right)
        if item.symbol in ("&&", "||"):
            truths = [ir.Not(span, BOOL, ir.Not(span, BOOL, each)) for each in (left, right)]
            return ir.Logical(span, BOOL, "and" if item.symbol == "&&" else "or", *truths)
        text = [wording.shorten(item.left.span.prefix(100).text)] if item.symbol == "->" else []
        return building.intrinsic(span, DYNAMIC, f"operator {item.symbol}", left, right, *text)

    def _call(self, item: Call, *, is_kept: bool) -> ir.Expression:
        span, role = item.span, item.directive.role
        if role in _CONSTANTS:
            return self.constant(span, _CONSTANTS[role])
        if (code := self._inline(self, item)) is not None:
            return ir.Sequence(span, DYNAMIC, code, self.constant(span, None))
        if role.startswith("constant "):
            return building.intrinsic(span, DYNAMIC, "library_constant", role)
        arguments = [self.expression(each) for each in item.arguments]
        if role == "return" and self._can_return_directly:
            return ir.Sequence(
                span, DYNAMIC, (ir.Return(span, arguments[0]),), self.constant(span, None)
            )
        self.uses.declarations += role == "var"
        self.uses.escapes += role == "set" and is_kept
        if role == "set" and syntax.literal_token(item.arguments[0]):
            return self.call(span, "assign", *arguments)
        packed = ir.Pack(span, DYNAMIC, tuple(arguments))
        if isinstance(item.directive, Builtin):
            return self.call(span, "call_builtin", role, packed, span.start)
        helper = "call_local" if item.name in self._world.local_names else "call"
        return self.call(span, helper, item.name, packed)

    def call(self, span: Span, helper: str, *arguments: building.Operand) -> ir.Expression:
        return building.intrinsic(span, DYNAMIC, helper, self.scope, *arguments)

    def constant(self, span: Span, value: Any) -> ir.Expression:
        return ir.Constant(span, DYNAMIC, value)

    def _failure(self, failure: ProgramError) -> ir.Expression:
        """The mistake matters only if execution gets there."""
        problem = failure.diagnostics[0]
        span = problem.span or self._body.run.span
        return building.intrinsic(
            span, DYNAMIC, "fail", problem.kind.value, problem.message, problem.hint
        )


def _heading(item: Item) -> Span:
    """Without any block that follows on further lines, which has steps of its own."""
    first_line = item.span.source.line(item.span.position.line)
    return item.span.prefix(first_line.end - item.span.start)


def assumption(scope: Scope, name: Name, local_names: set[Name]) -> object:
    directive = scope.find_directive(name)
    return directive and (directive.shape, name in local_names)


def gives_result(scope: Scope, last: Item) -> bool:
    """Whether a body's last statement is its result, without a `@return`."""
    if scope.parent is None or scope.is_question:
        return not (isinstance(last, Call) and last.directive.role in _QUIET)
    return len(scope.body.run.items) == 1 and not isinstance(last, Call)
