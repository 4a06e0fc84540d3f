"""Compiles statements when execution reaches them, and keeps the code while it is right."""

from collections.abc import Callable

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive.lower.assumptions import Assumptions
from boa_kernel.dialects.directive.lower.lowering import Lowering
from boa_kernel.dialects.directive.model.scopes import Body, Defined, Directive, Scope, Trace
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.optimise.control import inline
from boa_kernel.dialects.directive.optimise.functions import DEEPEST, RoutineLowering, signature
from boa_kernel.dialects.directive.optimise.links import Function, Links
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.recursion import room_to_compile

_MOST_VARIANTS = 8
_SHORT_ARRAY = 16


class Compiler:
    def __init__(self, machine: Machine, links: Links) -> None:
        self.links = links
        self.epoch = 0
        """Moves on whenever a module's directives change, or a name is first defined locally."""
        self.local_names: set[Name] = set()
        """Directives that have been defined below a module's top level. Any scope may differ."""
        self._definitions = 0
        """Moves on with the epoch, and with every local definition."""
        self.bodies: list[Body] = []
        self._numbers: dict[syntax.Run, int] = {}
        self._machine = machine

    def body_number(self, run: syntax.Run, outer: Body) -> int:
        if run not in self._numbers:
            title = "a lambda" if isinstance(run, syntax.Lambda) else outer.title
            self.bodies.append(Body(run, outer.module, title))
            self._numbers[run] = len(self.bodies) - 1
        return self._numbers[run]

    def invalidate(self) -> None:
        self.links.cool()
        self.epoch += 1
        self._definitions += 1

    def define(self, scope: Scope, name: Name, directive: Directive) -> None:
        if scope.parent is None or name not in self.local_names:
            self.invalidate()
        if scope.parent is not None:
            self.local_names.add(name)
            self._definitions += 1
        if scope.directives is None:
            scope.directives = {}
        scope.directives[name] = directive

    def trace(self, scope: Scope, body: Body, position: int) -> Trace:
        """The slow way to find code: by checking what it assumed, or compiling it afresh."""
        key = 2 * position + scope.mode
        is_plain = not scope.lands_in and not scope.has_promoted
        trace = body.traces.get(key)
        if (
            trace
            and (trace.definitions, trace.closure) == (self._definitions, scope.parent)
            and trace.directive is scope.directive
            and is_plain
            and not scope.directives
        ):
            return trace
        variants = body.variants.setdefault(key, [])
        trace = self._variant(scope, variants, lambda: self.compile(scope, body, position))
        if Assumptions(scope, self.local_names).last_the_epoch(trace.assumptions):
            trace.epoch = self.epoch
        elif is_plain and not scope.directives:
            trace.closure, trace.definitions = scope.parent, self._definitions
        if is_plain:
            body.traces[key], trace.directive = trace, scope.directive
        return trace

    def routine(self, directive: Defined, parent: Value = None) -> Function | None:
        """None if each call needs a scope. `parent` is a method's `class.parent`."""
        action, limits = directive.action, self._machine.runtime.limits
        size = min(limits.size, _SHORT_ARRAY)
        scope = Scope(action.scope, None, action.body, [], 0)
        variants = action.body.variants.setdefault(
            (type(directive), signature(directive), size), []
        )
        trace = self._variant(
            scope, variants, lambda: self._compile_routine(scope, directive, size)
        )
        self._machine.setter(DEEPEST)(limits.depth)
        will_last = Assumptions(scope, self.local_names).last_the_epoch(trace.assumptions)
        return trace.run(scope, directive, parent) if will_last else None

    def _variant(self, scope: Scope, variants: list[Trace], make: Callable[[], Trace]) -> Trace:
        for trace in variants:
            if (
                trace.is_for_stepping == self._machine.is_observed
                and trace.setting == scope.setting
                and Assumptions(scope, self.local_names).agree_with(trace.assumptions)
            ):
                return trace
        variants[:] = [make(), *variants[: _MOST_VARIANTS - 1]]
        return variants[0]

    def _compile_routine(self, scope: Scope, directive: Defined, sure_size: int) -> Trace:
        with room_to_compile():
            lowering = RoutineLowering(self, scope, directive, sure_size)
            maker = lowering.maker()
            make = self._load(scope.body, maker) if maker else lambda *_: None
        return Trace(make, lowering.assumptions.made, 0, False, scope.setting)

    def _load(self, body: Body, function: ir.Function) -> Function:
        result = ir.Return(function.span, building.operand(function.span, function.variable))
        [define] = self._machine.compile(body.run.span.source, [(function, result)])
        defined: Function = define()
        return defined

    def compile(self, scope: Scope, body: Body, position: int) -> Trace:
        with room_to_compile():
            lowering = Lowering(self, scope, body, inline, self._machine.is_observed)
            run = self._load(body, lowering.trace(position))
        return Trace(
            run, lowering.assumptions.made, lowering.end, self._machine.is_observed, scope.setting
        )
