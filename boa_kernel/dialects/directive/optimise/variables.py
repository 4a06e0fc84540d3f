"""Reads and writes variables without searching the scopes for them.

    before:  @var @int n 0  @while { ($n < $limit) } { @set n ($n + 1) }
    after:   n = 0;  limit = locate(scope, "limit");  while n < limit.value: n = n + 1

A variable that the code declares is found while compiling, and may have a known kind. Any other is
looked up when it is used, or in a loop, once before the loop. It is assumed that the library never
sets a variable that one of its directives closes over, so those are constants.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from boa_kernel.dialects.directive.lower.grouping import Call
from boa_kernel.dialects.directive.model.directives import Builtin
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.optimise import facts
from boa_kernel.dialects.directive.optimise.blocks import BlockLowering, Need, Place
from boa_kernel.dialects.directive.syntax.tree import Item, Name
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression
from boa_kernel.ir.types import BOOL, DYNAMIC
from boa_kernel.text.source import Span

_MOST_SUGGESTIONS = 50


class VariableLowering(BlockLowering):
    closure: Scope | None = None
    """In a directive's function or inlined body, the scope that it was defined in."""
    lookups: dict[Name, tuple[ir.Local, Expression]] | None = None
    """Inside a loop, a local for each outer variable, and what to put in it before the loop."""

    def lower_block(
        self,
        item: Item,
        variables: Sequence[tuple[Name, Expression]],
        lower: Callable[[], Sequence[ir.Statement]],
    ) -> ir.Body:
        """A block that starts with these variables, which accept any value."""
        span, outer = self.span_of(item).prefix(1), self.scope
        with self.inside(item):
            anything = dynamic.operand(span, None)
            code = [self._add(span, name, anything, value) for name, value in variables]
            code += lower()
            return (*self.open_scope(span, outer), *code)

    def lower_statements(self, statements: Sequence[Item]) -> list[ir.Statement]:
        return [each for statement in statements for each in self.statement(statement)]

    def argument(self, span: Span, index: int) -> Expression:
        scope, given = self.assumptions.scope, self.arguments
        if given is not None and self.body.points_at_arguments:
            self.require_scope()
        elif given is not None and index < len(given):
            return given[index]
        elif self.body is scope.body and index < len(scope.argument_types):
            # A pointer can change the argument, though only to a value of the same type.
            value = dynamic.item(span, dynamic.member(span, self.outer_scope, "arguments"), index)
            if self.body.points_at_arguments or self.block.needs(Need.SEARCH):
                value = super().argument(span, index)
            return facts.known(value, scope.argument_types[index])
        return super().argument(span, index)

    def read(self, span: Span, name: Name) -> Expression:
        if self.block.needs(Need.SEARCH):
            return super().read(span, name)
        if place := self.place(name):
            held = dynamic.operand(span, place.local)
            value = dynamic.member(span, held, "value") if place.is_in_scope else held
            return facts.known(value, place.kind)
        closure = self.closure if self.body.module.is_library else None
        if closure and (variable := closure.find_variable(name)):
            return self.constant(span, variable.value)
        return dynamic.member(span, self._outer_variable(span, name), "value")

    def _outer_variable(self, span: Span, name: Name) -> Expression:
        declared = (n for block in self.block.outward() if block.outer for n in block.places)
        search = self.outer_scope, name, b" ".join(islice(declared, _MOST_SUGGESTIONS))
        if self.lookups is not None:
            if name not in self.lookups:
                found = dynamic.call_helper(span, DYNAMIC, "locate", *search)
                self.lookups[name] = ir.Local(name.decode(), DYNAMIC), found
            return dynamic.operand(span, self.lookups[name][0])
        found = dynamic.call_helper(span, DYNAMIC, "find_variable", *search)
        nearest = dynamic.member(span, self.outer_scope, "variables")
        is_there = dynamic.Test(span, BOOL, dynamic.operand(span, name), "in", nearest)
        quick = facts.choose(span, is_there, dynamic.item(span, nearest, name), found)
        return quick if self.is_busy else found

    def declare(self, call: Call, name: Name) -> ir.Body:
        """`@var` as a statement, with a literal name."""
        span, token = self.span_of(call), self.expression(call.arguments[1])
        specification, value = [self.expression(each) for each in call.arguments[::2]]
        wanted, code = facts.value_of(specification), list[ir.Statement]()
        if not self.block.outer:
            # This scope may have the name already, which only the builtin knows how to handle.
            local, packed = ir.Local(name.decode(), DYNAMIC), (specification, token, value)
            made = self.helper(
                span, "call_builtin", b"var", dynamic.pack(span, *packed), span.start
            )
            constant = None if wanted is facts.UNKNOWN else specification
            self.block.places[name] = Place(local, True, facts.kind_for(wanted), constant)
            return (dynamic.store(span, local, made),)
        assert isinstance(call.directive, Builtin)
        if name in self.block.places:
            self.require_search()
        if wanted is facts.UNKNOWN or facts.check_builtin(
            span, call.directive, [specification, token, value]
        ):
            specification, value = facts.saved(specification, code), facts.saved(value, code)
            code += facts.check_builtin(span, call.directive, [specification, token, value])
        value = self._checked(span, name, specification, value)
        return (*code, self._add(span, name, specification, value))

    def require_search(self) -> None:
        """For a block that declares a variable whose name is not known, or declares one twice."""
        self.require_scope()
        self.block.require(Need.SEARCH)

    def _add(self, span: Span, name: Name, wanted: Expression, value: Expression) -> ir.Statement:
        block, kind, inferred_in = self.block, facts.kind_for(facts.value_of(wanted)), None
        is_in_scope = block.needs(Need.VARIABLE_IN_SCOPE, name)
        if is_in_scope:
            value = self.helper(span, "add_variable", name, wanted, value)
        elif not kind and not block.needs(Need.ANY_KIND, name) and facts.kind_of(value):
            kind, inferred_in = facts.kind_of(value), block
        local = ir.Local(name.decode(), facts.IR_TYPES.get(None if is_in_scope else kind, DYNAMIC))
        block.places[name] = Place(local, is_in_scope, kind, wanted, inferred_in)
        return dynamic.store(span, local, value)

    def assign(self, call: Call, name: Name) -> ir.Body:
        """`@set` as a statement, with a literal name."""
        span, value, place = (
            self.span_of(call),
            self.expression(call.arguments[1]),
            self.place(name),
        )
        if place is None or place.specification is None:
            self.note_effect()
            held = dynamic.operand(span, place.local) if place else self._outer_variable(span, name)
            return (ir.Evaluate(span, facts.holding([value, held], partial(self._store, span))),)
        if place.inferred_in:
            place.inferred_in.require(Need.ANY_KIND, name)
        value = self._checked(span, name, place.specification, value)
        if place.is_in_scope:
            return (dynamic.StoreMember(span, dynamic.operand(span, place.local), "value", value),)
        return (dynamic.store(span, place.local, value, defines=False),)

    def _store(self, span: Span, value: Expression, variable: Expression) -> Expression:
        kind = dynamic.class_of(span, value)
        is_usual = dynamic.Test(
            span, BOOL, kind, "is", dynamic.member(span, variable, "primitive_class")
        )
        quick = ir.Arm(span, is_usual, (dynamic.StoreMember(span, variable, "value", value),))
        checked = dynamic.call_helper(
            span, DYNAMIC, "store", *self.caller_and_depth, variable, value
        )
        return facts.after(span, [ir.If(span, (quick,), (ir.Evaluate(span, checked),))], value)

    def _checked(self, span: Span, name: Name, wanted: Expression, value: Expression) -> Expression:
        test = facts.satisfies(span, wanted, value)
        if test is None:
            self.note_effect()
        elif facts.value_of(test) is True:
            return value

        def check(held: Expression) -> Expression:
            full = dynamic.call_helper(
                span, DYNAMIC, "checked", *self.caller_and_depth, name, wanted, held
            )
            quick = facts.satisfies(span, wanted, held)
            if self.is_busy and facts.value_of(wanted) is facts.UNKNOWN:
                quick = facts.plainly_satisfies(span, wanted, held)
            return facts.choose(span, quick, held, full) if quick else full

        return facts.holding([value], check)
