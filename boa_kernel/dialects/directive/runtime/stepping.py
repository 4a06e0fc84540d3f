"""Evaluates items one at a time, for the few statements that cannot be grouped beforehand.

Those use a directive that the same statement defines, or one that is not defined at all.
"""

from typing import TYPE_CHECKING

from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.lowering import gives_result
from boa_kernel.dialects.directive.model.scopes import Body, Builtin, Scope
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.runtime import engine
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.runtime.faults import Fault
from boa_kernel.text.diagnostics import ProgramError

if TYPE_CHECKING:
    from boa_kernel.dialects.directive.world import World


class Stepper:
    def __init__(self, world: "World") -> None:
        self._world = world
        self._compiler = world.engine.compiler

    def late_statement(self, scope: Scope, position: int) -> Value:
        """Answers as compiled code does."""
        body, head = scope.body, scope.body.run.items[position]
        assert isinstance(head, syntax.Head)
        directive = scope.find_directive(head.name)
        value, end = self.step(scope, body, position)
        assert directive
        call = grouping.Call(head.span, head.name, directive, ())
        return value if end == len(body.run.items) and gives_result(scope, call) else (end,)

    def late_array(self, scope: Scope, number: int) -> list[Value]:
        body, position, elements = self._compiler.bodies[number], 0, []
        while position < len(body.run.items):
            value, position = self.step(scope, body, position)
            elements.append(value)
        self._world.engine.limits.check_size(len(elements))
        return elements

    def late_operand(self, scope: Scope, number: int) -> Value:
        body = self._compiler.bodies[number]
        value, end = self.step(scope, body, 0)
        if end < len(body.run.items):
            raise _as_fault(grouping.missing_operator(body.run.items[end]))
        return value

    def step(self, scope: Scope, body: Body, position: int) -> tuple[Value, int]:
        """The value of the expression that starts here, and where it ends."""
        item = body.run.items[position]
        try:
            if isinstance(item, syntax.Head):
                return self._call(scope, body, item, position)
            return self._single(scope, body, item), position + 1
        except Fault as fault:
            fault.span = fault.span or item.span
            raise

    def _call(self, scope: Scope, body: Body, head: syntax.Head, start: int) -> tuple[Value, int]:
        directive = scope.find_directive(head.name)
        if directive is None:
            raise scope.unknown_directive(head)
        if directive.role == "symbol.new" and (end := self._world.symbols.reach(body, start)):
            return syntax.literal_token(body.run.items[start + 1]), end
        items, position, arguments, given = body.run.items, start + 1, list[Value](), list[str]()
        while len(arguments) < len(directive.parameter_names):
            if position == len(items):
                raise _as_fault(grouping.short_of_arguments(head, directive, given))
            value, end = self.step(scope, body, position)
            whole = items[position].span.through(items[end - 1].span)
            text = grouping.outline(syntax.Item(whole))
            given.append(f"<{text}>" if end > position + 1 else text)
            arguments.append(value)
            position = end
        if directive.role == "label" and body is scope.body:
            self._world.reach_label(scope, arguments[0], start, position)
        if isinstance(directive, Builtin):
            return self._world.call_builtin(
                scope, directive.role, arguments, head.span.start
            ), position
        return self._world.engine.call(scope, head.name, arguments, directive), position

    def _single(self, scope: Scope, outer: Body, item: syntax.Item) -> Value:
        match item:
            case syntax.Literal():
                return item.value
            case syntax.Variable():
                return scope.find_variable(item.name).value
            case syntax.Address():
                return engine.address(scope, item.name)
        assert isinstance(item, syntax.Run)
        number = self._compiler.body_number(item, outer)
        if isinstance(item, syntax.Lambda):
            return self._world.engine.close_over(scope, number)
        if isinstance(item, syntax.Array):
            return self.late_array(scope, number)
        return self._compiler.trace(scope, self._compiler.bodies[number], 0).run(scope)


def _as_fault(failure: ProgramError) -> Fault:
    problem = failure.diagnostics[0]
    return Fault(problem.kind, problem.message, problem.hint, problem.span)
