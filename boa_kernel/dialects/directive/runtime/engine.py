"""Runs bodies, calls directives and lambdas, and checks type specifications.

Nothing on the path of a call may go through C, as `f(*arguments)` does in Python 3.11. Deep
recursion would overflow the C stack.

`caller` is the nearest calling scope, and `depth` is how many of the user's calls are in progress.
They are passed separately because optimised calls may have no scope.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive.lower.compiler import Compiler
from boa_kernel.dialects.directive.model.bodies import Resume
from boa_kernel.dialects.directive.model.definitions import Definitions
from boa_kernel.dialects.directive.model.directives import Directive
from boa_kernel.dialects.directive.model.scopes import Defined, Lambda, Scope
from boa_kernel.dialects.directive.model.types import is_sure_to_satisfy
from boa_kernel.dialects.directive.model.values import NO_RESULT, NoResult, Type, Value, Variable
from boa_kernel.dialects.directive.runtime import errors
from boa_kernel.dialects.directive.syntax.tree import Name

if TYPE_CHECKING:
    from boa_kernel.backend.x86.processor import Processor


@dataclass(eq=False)
class Unwind(Exception):
    """Abandons every call made from `scope`, for `@goto` or a `@return` inside a `@block`."""

    scope: Scope
    outcome: Value
    """The scope's result, or a `Resume`."""


class Engine:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.limits = machine.runtime.limits
        self.common: dict[str, Any] = dict(machine.helpers)
        """The helpers that all dialects share."""
        self.definitions = Definitions()
        self.compiler = Compiler(machine, self.definitions)
        self.thread_data: dict[Name, Value] = {}
        self.processor: Processor | None = None
        """Holds the registers, once `@asm` has been used."""
        self.cell = 0
        """Counts the cells that have run."""
        self.run_lambda: Callable[..., Value] = self.run_in_new_scope
        """The optimiser puts a faster function here, which takes the same arguments."""

    def execute(self, scope: Scope) -> Value:
        """Runs the scope's body, a segment at a time. Gives its result, or a `NoResult`."""
        body, position = scope.body, 0
        try:
            while True:
                try:
                    segment = body.latest.get(position)
                    if (
                        segment is None
                        or segment.epoch != self.definitions.epoch
                        or segment.directive is not scope.directive
                        or segment.passes_return_on is not scope.passes_return_on
                        or scope.context_target
                        or scope.has_moved_arguments
                    ):
                        segment = self.compiler.segment(scope, body, position)
                    outcome = segment.run(scope)
                except Unwind as unwind:
                    if unwind.scope is not scope:
                        raise
                    outcome = unwind.outcome
                if type(outcome) is not Resume:
                    return outcome
                position = outcome.position
        finally:
            scope.caller = None

    def call_by_name(self, scope: Scope, name: Name, arguments: list[Value]) -> Value:
        return self.call(scope.find_directive(name), name, scope, scope.depth, arguments)

    def call(
        self, found: Directive | None, name: Name, caller: Scope, depth: int, arguments: list[Value]
    ) -> Value:
        """`found` is what the name means now, which evaluating the arguments may have changed."""
        if type(found) is not Defined or len(arguments) != len(found.primitive_classes):
            raise errors.redefined_during_call(name)
        index = 0
        for value in arguments:
            if type(value) is not found.primitive_classes[index]:
                self.check_arguments(found, caller, depth, arguments)
                break
            index += 1  # noqa: SIM113 - `enumerate` would slow every call down
        if found.changes_names:
            caller.receiver.has_called_context = True
        scope = self.new_scope(found.action, caller, depth, arguments)
        scope.directive = found
        result = self.execute(scope)
        return None if type(result) is NoResult else result

    def check_arguments(
        self, directive: Defined, caller: Scope, depth: int, arguments: list[Value]
    ) -> None:
        """Raises a TypeError for the first that fails. The last arguments may be left out."""
        for index, value in enumerate(arguments):
            specification = directive.specifications[index]
            if not self.satisfies(caller, depth, specification, value):
                raise errors.wrong_argument(directive, index, specification, value)

    def new_scope(self, action: Lambda, caller: Scope, depth: int, arguments: list[Value]) -> Scope:
        """The scope for one call. The library's own calls do not count toward the user's limit."""
        if not action.body.module.is_library:
            depth += 1
        if depth > self.limits.depth:
            raise self.limits.too_deep()
        return Scope(action.scope, caller, action.body, arguments, depth)

    def run_in_new_scope(
        self,
        action: Lambda,
        caller: Scope,
        depth: int,
        arguments: list[Value],
        names: tuple[Name, ...] = (),
        values: Sequence[Value] = (),
    ) -> Value:
        """Gives the result, or a `NoResult`. The lambda sees `names` as extra variables."""
        if names:
            action = with_variables(action, names, values)
        return self.execute(self.new_scope(action, caller, depth, arguments.copy()))

    def satisfies(self, caller: Scope, depth: int, specification: Value, value: Value) -> bool:
        if is_sure_to_satisfy(specification, value):
            return True
        if type(specification) is Type:
            return False
        result = self.run_lambda(specification, caller, depth, [], (b"value",), [value])
        if result is NO_RESULT:
            raise errors.missing_result("the type specification", specification)
        return bool(result.value if type(result) is NoResult else result)

    def checked(
        self, caller: Scope, depth: int, name: Name, specification: Value, value: Value
    ) -> Value:
        """Gives the value, or raises a TypeError if the variable of this name may not hold it."""
        if not self.satisfies(caller, depth, specification, value):
            raise errors.wrong_type(f"`${name.decode()}`", specification, value)
        return value

    def store(self, caller: Scope, depth: int, variable: Variable, value: Value) -> Variable:
        specification = variable.specification
        if type(value) is not variable.primitive_class and not is_sure_to_satisfy(
            specification, value
        ):
            self.checked(caller, depth, variable.name, specification, value)
        variable.value = value
        return variable


def with_variables(action: Lambda, names: Sequence[Name], values: Sequence[Value]) -> Lambda:
    """The same lambda, inside a new scope that holds these variables."""
    scope = Scope(action.scope, None, action.body, [], 0)
    scope.passes_return_on = True
    for name, value in zip(names, values, strict=True):
        scope.add(Variable(name, value))
    return Lambda(action.body, scope)
