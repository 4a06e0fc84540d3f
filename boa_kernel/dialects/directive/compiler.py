"""Compiles statements when execution reaches them, and keeps the code while it is right."""

from boa_kernel.backend.machine import Machine
from boa_kernel.dialects.directive import syntax
from boa_kernel.dialects.directive.inlining import inline
from boa_kernel.dialects.directive.lowering import Lowering, assumption
from boa_kernel.dialects.directive.scopes import Body, Directive, Scope, Trace
from boa_kernel.dialects.directive.syntax import Name
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.recursion import room_to_compile

_MOST_VARIANTS = 8


class Compiler:
    def __init__(self, machine: Machine) -> None:
        self.epoch = 0
        """Moves on whenever a module's directives change, or a name is first defined locally."""
        self.local_names: set[Name] = set()
        """Directives that have been defined below a module's top level. Any scope may differ."""
        self.bodies: list[Body] = []
        self._numbers: dict[syntax.Run, int] = {}
        self._machine = machine

    def body_number(self, run: syntax.Run, outer: Body) -> int:
        if run not in self._numbers:
            title = "a lambda" if isinstance(run, syntax.Lambda) else outer.title
            self.bodies.append(Body(run, outer.module, title))
            self._numbers[run] = len(self.bodies) - 1
        return self._numbers[run]

    def define(self, scope: Scope, name: Name, directive: Directive) -> None:
        if scope.parent is None or name not in self.local_names:
            self.epoch += 1
        if scope.parent is not None:
            self.local_names.add(name)
        if scope.directives is None:
            scope.directives = {}
        scope.directives[name] = directive

    def trace(self, scope: Scope, body: Body, position: int) -> Trace:
        """The slow way to find code: by checking what it assumed, or compiling it afresh."""
        key = 2 * position + scope.mode
        variants = body.variants.setdefault(key, [])
        for trace in variants:
            assumed = trace.assumptions.items()
            is_suitable = trace.is_for_stepping == self._machine.is_observed
            if (
                is_suitable
                and trace.setting == scope.setting
                and all(
                    assumption(scope, name, self.local_names) == shape for name, shape in assumed
                )
            ):
                break
        else:
            trace = self.compile(scope, body, position)
            variants[:] = [trace, *variants[: _MOST_VARIANTS - 1]]
        if self.local_names.isdisjoint(trace.assumptions) and all(trace.assumptions.values()):
            trace.epoch = self.epoch
        if not scope.lands_in and not scope.has_promoted:
            body.traces[key], trace.directive = trace, scope.directive
        return trace

    def compile(self, scope: Scope, body: Body, position: int) -> Trace:
        with room_to_compile():
            lowering = Lowering(self, scope, body, inline, self._machine.is_observed)
            function = lowering.trace(position)
            result = ir.Return(function.span, building.operand(function.span, function.variable))
            [make_function] = self._machine.compile(body.run.span.source, [(function, result)])
        return Trace(
            make_function(),
            lowering.assumptions,
            lowering.end,
            self._machine.is_observed,
            scope.setting,
        )
