"""Overrides the plain lowering, and hands each kind of item to the optimisation for it.

Under `%%trace` and the debugger only control directives are inlined, and every block has a scope.
"""

from contextlib import suppress
from functools import partial

from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.grouping import Call
from boa_kernel.dialects.directive.model.scopes import Defined, Lambda
from boa_kernel.dialects.directive.model.values import NO_RESULT_BUT_NULL, Pointer
from boa_kernel.dialects.directive.optimise import (
    builtin_calls,
    control,
    facts,
    inlining,
    operators,
)
from boa_kernel.dialects.directive.optimise.blocks import Need, NotOptimisable
from boa_kernel.dialects.directive.optimise.links import MOST_SPREAD
from boa_kernel.dialects.directive.optimise.variables import VariableLowering
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression
from boa_kernel.ir.types import DYNAMIC
from boa_kernel.text.source import Span


class OptimisingLowering(VariableLowering):
    def top_statement(self, item: Item, *, is_result: bool) -> ir.Body:
        block, places, lower = self.block, self.block.places, super().top_statement
        # A directive that changes names may also add variables, through `@context`.
        block.is_searched |= self.assumptions.may_change_names(item)

        def attempt() -> ir.Body:
            block.places = places.copy()
            return lower(item, is_result=is_result)

        return self.unit.lower_until_stable(attempt)

    def statement(self, item: Item) -> ir.Body:
        if isinstance(item, Call) and item.builtin in (b"var", b"set"):
            name = tree.literal_token(item.arguments[-2])
            if name and not self.block.needs(Need.SEARCH):
                return (self.declare if item.builtin == b"var" else self.assign)(item, name)
        mark, value = self.statement_mark(item), self.expression(item)
        if isinstance(value, ir.Sequence) and facts.is_simple(value.value):
            return (*mark, *value.body)
        return (*mark, ir.Evaluate(value.span, value))

    def reference(self, item: tree.Address | tree.Lambda) -> Expression:
        if isinstance(item, tree.Address):
            return facts.known(super().reference(item), Pointer)
        # A `@break` in a lambda that is really called could not reach an inlined loop.
        if self.loops and control.mentions(self, item, control.LOOP_EXITS):
            raise NotOptimisable
        return facts.known(super().reference(item), Lambda)

    def not_a_result(self, span: Span, value: Expression) -> Expression:
        general, shared = super().not_a_result, self.constant(span, NO_RESULT_BUT_NULL)

        def shared_if_null(held: Expression) -> Expression:
            is_null = facts.has_kind(span, held, type(None))
            return facts.choose(span, is_null, shared, general(span, held))

        return facts.holding([value], shared_if_null) if self.is_busy else general(span, value)

    def array(self, span: Span, elements: list[Expression]) -> Expression:
        if len(elements) <= self.engine.limits.size:
            return dynamic.pack(span, *elements)
        return super().array(span, elements)

    def binary(self, item: grouping.Binary, left: Expression, right: Expression) -> Expression:
        general = partial(super().binary, item)
        return operators.binary(self.span_of(item), item.symbol, left, right, general, self.is_busy)

    def choice(
        self, span: Span, condition: Expression, if_true: Expression, if_false: Expression
    ) -> Expression:
        return facts.choose(span, condition, if_true, if_false)

    def call(self, item: Call) -> Expression:
        span = self.span_of(item)
        if (code := control.inline(self, item)) is not None:
            return facts.after(span, code, dynamic.operand(span, None))
        if item.builtin in (b"lambda", b"lambda.value") and not self.is_observed:
            return builtin_calls.call_lambda(self, item)
        return super().call(item)

    def call_with(self, item: Call, arguments: list[Expression]) -> Expression:
        span, directive = self.span_of(item), item.directive
        if self.is_observed:
            return super().call_with(item, arguments)
        if item.builtin:
            return builtin_calls.call(self, item, arguments)
        if constant := inlining.constant_result(self, span, directive):
            return constant
        # The arguments could redefine the directive, so they are evaluated before it is looked at.
        return facts.holding_elements(arguments, partial(self._call_held, item))

    def _call_held(self, item: Call, *arguments: Expression) -> Expression:
        span = self.span_of(item)
        if self.assumptions.is_local(item.name) or len(arguments) > MOST_SPREAD:
            self._prepare_real_call(item)
            found = self.helper(span, "find_directive", item.name)
            call = found, item.name, *self.caller_and_depth, dynamic.pack(span, *arguments)
            return dynamic.call_helper(span, DYNAMIC, "call_directive", *call)

        def real_call() -> Expression:
            link = self.unit.links.link(self.body.module, item.name, len(arguments))
            function = dynamic.member(span, self.constant(span, link), "function")
            given = dynamic.operands(span, *self.caller_and_depth, *arguments)
            return dynamic.CallValue(span, DYNAMIC, function, given)

        if self.is_busy and isinstance(item.directive, Defined):
            with suppress(NotOptimisable):
                return inlining.inline(self, item, arguments, real_call)
        self._prepare_real_call(item)
        return real_call()

    def _prepare_real_call(self, item: Call) -> None:
        self.note_effect()
        if item.directive.sees_caller:
            self.require_scope()
