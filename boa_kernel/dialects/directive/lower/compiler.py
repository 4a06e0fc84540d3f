"""Compiles statements when execution reaches them, and reuses the code while it is still right."""

from collections.abc import Callable

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive.lower.assumptions import Assumptions
from boa_kernel.dialects.directive.lower.lowering import Lowering, dynamic_function, local_of
from boa_kernel.dialects.directive.model.bodies import Body, Segment
from boa_kernel.dialects.directive.model.definitions import Definitions
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.recursion import room_to_compile

_MOST_VARIANTS = 8


class Compiler:
    def __init__(self, machine: Machine, definitions: Definitions) -> None:
        self.new_lowering: Callable[[Body, Assumptions, bool], Lowering] = Lowering
        """The optimiser puts its own here."""
        self._machine = machine
        self._definitions = definitions

    def assumptions(self, scope: Scope) -> Assumptions:
        return Assumptions(scope, self._definitions.local_names)

    def segment(self, scope: Scope, body: Body, position: int) -> Segment:
        """Finds or compiles the code that starts here, and notes how long it will stay right."""
        definitions, segment = self._definitions, body.latest.get(position)
        # Only in such a scope can the segment be reused without comparing its setting.
        is_ordinary = not scope.context_target and not scope.has_moved_arguments
        if (
            segment
            and (segment.definitions, segment.closure) == (definitions.count, scope.parent)
            and segment.directive is scope.directive
            and segment.passes_return_on is scope.passes_return_on
            and is_ordinary
            and not scope.directives
        ):
            return segment
        setting = scope.argument_types, scope.passes_return_on, scope.context_target is None
        segment = self.variant(
            scope, body, position, setting, lambda: self.compile(scope, body, position)
        )
        if self.assumptions(scope).hold_in_every_scope(segment.assumptions):
            segment.epoch = definitions.epoch
        elif is_ordinary and not scope.directives:
            segment.closure, segment.definitions = scope.parent, definitions.count
        if is_ordinary:
            segment.directive, segment.passes_return_on = scope.directive, scope.passes_return_on
            body.latest[position] = segment
        return segment

    def variant(
        self, scope: Scope, body: Body, key: object, setting: object, make: Callable[[], Segment]
    ) -> Segment:
        """Earlier code under this key whose setting and assumptions hold, or else new code."""
        limits = self._machine.runtime.limits
        setting = setting, self._machine.is_observed, limits.depth, limits.size
        variants = body.variants.setdefault(key, [])
        for each in variants:
            if each.setting == setting and self.assumptions(scope).agree_with(each.assumptions):
                return each
        segment = make()
        segment.setting = setting
        variants[:] = [segment, *variants[: _MOST_VARIANTS - 1]]
        return segment

    def compile(self, scope: Scope, body: Body, position: int) -> Segment:
        with room_to_compile():
            lowering = self.new_lowering(body, self.assumptions(scope), self._machine.is_observed)
            run = self.load(lowering, lowering.segment(position))
        return Segment(run, lowering.end, lowering.assumptions.made, setting=None)

    def load(self, lowering: Lowering, *functions: ir.Function) -> Callable[..., Value]:
        """Compiles the functions, and gives the last.

        They get the objects that they need as the arguments of a function around them. So only the
        code itself keeps those objects alive, and no table of the session's does.
        """
        span, used = functions[0].span, {each for f in functions for each in f.captures}
        objects = [(local, value) for local, value in lowering.objects.values() if local in used]
        code = (*functions, dynamic.give_back(span, local_of(functions[-1])))
        if objects:
            parameters = [local for local, _ in objects]
            outer = dynamic_function(span, "given objects", parameters, code, is_hidden=True)
            code = (outer, dynamic.give_back(span, local_of(outer)))
        [define] = self._machine.compile(lowering.body.run.span.source, [code])
        loaded: Callable[..., Value] = define()(*[v for _, v in objects]) if objects else define()
        return loaded
