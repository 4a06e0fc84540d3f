"""Calls, jumps and variables: what directive Boa's generated code relies on.

Nothing on the path of a call may go through C, as `f(*arguments)` does in Python 3.11. Deep
recursion would overflow the C stack.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive.lower.compiler import Compiler
from boa_kernel.dialects.directive.model.scopes import (
    PROMOTED,
    Defined,
    Directive,
    Scope,
    is_sure_to_satisfy,
)
from boa_kernel.dialects.directive.model.values import (
    NO_RESULT,
    PRIMITIVES,
    Instance,
    Lambda,
    Pointer,
    Type,
    Value,
    Variable,
)
from boa_kernel.dialects.directive.model.views import glimpse
from boa_kernel.dialects.directive.optimise import shortcuts
from boa_kernel.dialects.directive.optimise.links import Function, Links
from boa_kernel.dialects.directive.runtime.errors import refusal, wrong_argument
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.text.diagnostics import Kind


@dataclass(eq=False)
class Unwind(Exception):
    """Leaves every scope inside `scope`, to go on from a position there or to return from it."""

    scope: Scope
    position: int | None
    value: Value = None


@dataclass(eq=False, slots=True)
class Elusive:
    """Stands in for a variable that must be searched for at each use."""

    scope: Scope
    name: Name
    also_known: bytes
    usual_type = None

    @property
    def value(self) -> Value:
        return read(self.scope, self.name, self.also_known)


class Engine:
    def __init__(self, machine: Machine) -> None:
        self.links = Links(machine, self)
        self.compiler = Compiler(machine, self.links)
        self.shortcuts: dict[Directive, Callable[[Function], Function]] = {}
        """For some of the library's directives, what makes a quicker way to one."""
        self.machine = machine
        self.limits = machine.runtime.limits

    def helpers(self) -> Mapping[str, object]:
        helpers: Mapping[str, Any] = self.machine.helpers

        def call_builtin(role: str, arguments: list[Value]) -> Value:
            return helpers["call_builtin"](None, role, arguments, 0)

        calls = (self.call_local, self.check_arguments, self.close_over, self.refuse_call)
        stores = (self.assign, self.store, self.accepted)
        functions = (*calls, *stores, read, locate, argument, address, Scope.open_block, bind, fits)
        named: dict[str, object] = {each.__name__: each for each in functions}
        named |= {f"{each.name} kind": each.python for each in PRIMITIVES.values()}
        named["instance kind"] = Instance
        return named | shortcuts.helpers(call_builtin) | {"primitive": PRIMITIVES.__getitem__}

    def execute(self, scope: Scope) -> Value:
        """Gives NO_RESULT if the body ends without a result."""
        body, position = scope.body, 0
        try:
            while True:
                try:
                    trace = body.traces.get(2 * position + scope.mode)
                    if (
                        trace is None
                        or trace.epoch != self.compiler.epoch
                        or trace.directive is not scope.directive
                        or scope.lands_in
                        or scope.has_promoted
                    ):
                        trace = self.compiler.trace(scope, body, position)
                    result = trace.run(scope)
                    if type(result) is not tuple:
                        return result
                    position = result[0]
                except Unwind as unwind:
                    if unwind.scope is not scope:
                        raise
                    if unwind.position is None:
                        return unwind.value
                    position = unwind.position
        finally:
            scope.caller = None

    def call(self, caller: Scope, name: Name, arguments: list[Value], directive: Value) -> Value:
        if type(directive) is not Defined:
            raise _redefined(name)
        usual, index = directive.usual_types, 0
        if len(arguments) != len(usual):
            self._check(caller, directive, arguments)
        for value in arguments:
            if type(value) is not usual[index]:
                self._check(caller, directive, arguments)
                break
            index += 1  # noqa: SIM113 - `enumerate` would slow every call down
        scope = self.activate(directive.action, caller, arguments)
        scope.directive = directive
        result = self.execute(scope)
        return None if result is NO_RESULT else result

    def call_local(self, caller: Scope, name: Name, arguments: list[Value]) -> Value:
        return self.call(caller, name, arguments, caller.find_directive(name))

    def fastest(self, directive: Directive, general: Function) -> Function:
        if not isinstance(directive, Defined) or self.machine.is_observed:
            return general
        function = self.compiler.routine(directive) or general
        return self.shortcuts[directive](function) if directive in self.shortcuts else function

    def refuse_call(self, directive: Defined, arguments: list[Value]) -> None:
        """For a routine, which is entered before its arguments and its depth are checked."""
        fault = self.limits.too_deep()
        if wrong := [at for at, value in enumerate(arguments) if not fits(directive, at, value)]:
            fault = wrong_argument(directive, wrong[0], arguments[wrong[0]])
        fault.is_callers = not directive.action.body.module.is_library
        raise fault

    def activate(self, action: Lambda, caller: Scope, arguments: list[Value]) -> Scope:
        """The library's own calls do not count toward the user's limit."""
        depth = caller.depth if action.body.module.is_library else caller.depth + 1
        if depth > self.limits.depth:
            raise self.limits.too_deep()
        return Scope(action.scope, caller, action.body, arguments, depth)

    def result_of(self, scope: Scope, purpose: str) -> Value:
        result = self.execute(scope)
        if result is NO_RESULT:
            hint = "End it with `@return value`, or make its whole body one `( )` formula."
            text = glimpse(Lambda(scope.body, scope))
            raise Fault(Kind.RUNTIME, f"{purpose} {text} ended without a result", hint)
        return result

    def check_arguments(self, scope: Scope, name: Name, leading: list[Value]) -> None:
        directive = scope.find_directive(name)
        assert isinstance(directive, Defined)
        self._check(scope, directive, leading, is_whole=False)

    def _check(
        self, caller: Scope, directive: Defined, arguments: list[Value], *, is_whole: bool = True
    ) -> None:
        if is_whole and len(arguments) != len(directive.specifications):
            raise _redefined(directive.name)
        for index, value in enumerate(arguments):
            if not self.satisfies(caller, directive.specifications[index], value):
                raise wrong_argument(directive, index, value)

    def satisfies(self, scope: Scope, specification: Value, value: Value) -> bool:
        if is_sure_to_satisfy(specification, value):
            return True
        if type(specification) is Type:
            return False
        test = self.activate(specification, scope, [])
        bind(test, b"value", value)
        return bool(self.result_of(test, "the type specification"))

    def assign(
        self,
        scope: Scope,
        name: Name,
        value: Value,
        also_known: bytes = b"",
        caller: Scope | None = None,
        depth: int = 0,
    ) -> Variable:
        """`caller` and `depth`, here and below, are a routine's. Other code runs in `scope`."""
        holder: Scope | None = scope
        while holder and name not in holder.variables:
            holder = holder.parent
        variable = holder.variables[name] if holder else scope.find_variable(name, also_known)
        if type(value) is variable.usual_type:
            variable.value = value
            return variable
        return self.store(scope, variable, value, caller, depth)

    def store(
        self,
        scope: Scope,
        variable: Variable | Elusive,
        value: Value,
        caller: Scope | None = None,
        depth: int = 0,
    ) -> Variable:
        if isinstance(variable, Elusive):
            return self.assign(
                variable.scope, variable.name, value, variable.also_known, caller, depth
            )
        if type(value) is not variable.usual_type:
            self.accepted(scope, variable.name, variable.specification, value, caller, depth)
        variable.value = value
        return variable

    def accepted(
        self,
        scope: Scope,
        name: Name,
        specification: Value,
        value: Value,
        caller: Scope | None = None,
        depth: int = 0,
    ) -> Value:
        # Asked first, since the rest may have to make a scope.
        if is_sure_to_satisfy(specification, value):
            return value
        if not self.satisfies(caller.at_depth(depth) if caller else scope, specification, value):
            raise refusal(f"`${name.decode()}`", specification, value)
        return value

    def close_over(self, scope: Scope, number: int) -> Lambda:
        return Lambda(self.compiler.bodies[number], scope)


def locate(scope: Scope, name: Name, also_known: bytes) -> Variable | Elusive:
    """For a loop. A `@context` could declare the name in between, if it lay any further out."""
    base = scope
    while base.is_inlined and base.parent and name not in base.variables:
        base = base.parent
    for holder in (base, base.parent):
        if holder and name in holder.variables:
            return holder.variables[name]
    return Elusive(scope, name, also_known)


def read(scope: Scope, name: Name, also_known: bytes = b"") -> Value:
    holder: Scope | None = scope
    while holder:
        if name in holder.variables:
            return holder.variables[name].value
        holder = holder.parent
    return scope.find_variable(name, also_known).value


def argument(scope: Scope, index: int) -> Value:
    holder: Scope | None = scope
    while holder:
        if index < len(holder.arguments):
            if (value := holder.arguments[index]) is not PROMOTED:
                return value
            break
        holder = holder.parent
    return scope.find_variable(str(index).encode()).value


def address(scope: Scope, name: Name) -> Pointer:
    return Pointer(scope.find_variable(name))


def bind(scope: Scope, name: Name, value: Value) -> Variable:
    if name in scope.variables:
        scope.variables[name].value = value
    else:
        scope.add(Variable(name, value))
    return scope.variables[name]


def fits(directive: Defined, index: int, value: Value) -> bool:
    return is_sure_to_satisfy(directive.specifications[index], value)


def _redefined(name: Name) -> Fault:
    return Fault(Kind.TYPE, f"`@{name.decode()}` was redefined in the middle of this call")
