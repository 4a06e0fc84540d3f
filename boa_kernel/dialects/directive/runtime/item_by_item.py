"""Evaluates items one at a time, for the few statements that cannot be grouped beforehand.

Those use a directive that the same statement defines, or one that is not defined at all. Symbols
and labels with computed names also come here, because they need to know their position.
So does the library's top level, which is not worth compiling.
"""

from collections.abc import Callable

from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.errors import missing_operator, short_of_arguments
from boa_kernel.dialects.directive.lower.lowering import gives_result, keeps_value
from boa_kernel.dialects.directive.model.bodies import Body, Resume
from boa_kernel.dialects.directive.model.directives import Builtin
from boa_kernel.dialects.directive.model.scopes import Lambda, Scope
from boa_kernel.dialects.directive.model.values import NoResult, Value
from boa_kernel.dialects.directive.model.views import brief
from boa_kernel.dialects.directive.runtime import errors, variables
from boa_kernel.dialects.directive.runtime.engine import Engine
from boa_kernel.dialects.directive.runtime.symbols import Symbols
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text.diagnostics import Kind, ProgramError


class ItemByItem:
    def __init__(
        self, engine: Engine, call_builtin: Callable[[Scope, Name, list[Value], int], Value]
    ) -> None:
        self.symbols = Symbols(self.evaluate)
        self._engine = engine
        self._call_builtin = call_builtin

    def statement(self, scope: Scope, position: int) -> Value:
        """Runs one statement. Like a segment, it gives the body's result or a `Resume`."""
        body, head = scope.body, scope.body.run.items[position]
        assert isinstance(head, tree.Head)
        directive = scope.find_directive(head.name)
        value, end = self.evaluate(scope, body, position)
        assert directive
        call = grouping.Call(head.span, head.name, directive, ())
        if end < len(body.run.items):
            return Resume(end)
        if gives_result(scope, call):
            return value
        return NoResult(value) if position == 0 and keeps_value(scope, call) else Resume(end)

    def array(self, scope: Scope, body: Body) -> list[Value]:
        position, elements = 0, []
        while position < len(body.run.items):
            value, position = self.evaluate(scope, body, position)
            elements.append(value)
        self._engine.limits.check_size(len(elements))
        return elements

    def operand(self, scope: Scope, body: Body) -> Value:
        value, end = self.evaluate(scope, body, 0)
        if end < len(body.run.items):
            raise _as_fault(missing_operator(body.run.items[end]))
        return value

    def evaluate(self, scope: Scope, body: Body, position: int) -> tuple[Value, int]:
        """The value of the expression that starts here, and where it ends."""
        item = body.run.items[position]
        try:
            if isinstance(item, tree.Head):
                return self._call(scope, body, item, position)
            return self._single(scope, body, item), position + 1
        except Fault as fault:
            fault.span = fault.span or item.span
            raise

    def _call(self, scope: Scope, body: Body, head: tree.Head, start: int) -> tuple[Value, int]:
        directive = scope.find_directive(head.name)
        if directive is None:
            raise errors.unknown_directive(scope, head)
        builtin = directive.name if isinstance(directive, Builtin) else None
        if builtin == b"symbol.new" and (end := self.symbols.reach(body, start)):
            return tree.literal_token(body.run.items[start + 1]), end
        items, position, arguments, given = body.run.items, start + 1, list[Value](), list[str]()
        while len(arguments) < len(directive.parameter_names):
            if position == len(items):
                raise _as_fault(short_of_arguments(head, directive, given))
            value, end = self.evaluate(scope, body, position)
            whole = items[position].span.through(items[end - 1].span)
            text = grouping.outline(tree.Item(whole))
            given.append(f"<{text}>" if end > position + 1 else text)
            arguments.append(value)
            position = end
        if builtin == b"label" and body is scope.body:
            _note_label(scope, arguments[0], start, position)
        if builtin:
            return self._call_builtin(scope, builtin, arguments, head.span.start), position
        return self._engine.call(directive, head.name, scope, scope.depth, arguments), position

    def _single(self, scope: Scope, outer: Body, item: tree.Item) -> Value:
        match item:
            case tree.Literal():
                return item.value
            case tree.Variable():
                return variables.address(scope, item.name).variable.value
            case tree.Address():
                return variables.address(scope, item.name)
        assert isinstance(item, tree.Run)
        body = outer.inner(item)
        if isinstance(item, tree.Lambda):
            return Lambda(body, scope)
        if isinstance(item, tree.Array):
            return self.array(scope, body)
        return self._engine.compiler.segment(scope, body, 0).run(scope)


def _note_label(scope: Scope, name: Value, start: int, end: int) -> None:
    """A name that is not a token is left for `@label` itself to refuse."""
    if type(name) is not bytes:
        return
    if scope.body.labels.get(name, start) != start or (scope.labels or {}).get(name, end) != end:
        hint = "A label's name must be unique in its lambda, or at the top level."
        raise Fault(Kind.NAME, f"the label {brief(name)} is declared twice", hint)
    if name not in scope.body.labels:
        scope.labels = {**(scope.labels or {}), name: end}


def _as_fault(failure: ProgramError) -> Fault:
    problem = failure.diagnostics[0]
    return Fault(problem.kind, problem.message, problem.hint, problem.span)
