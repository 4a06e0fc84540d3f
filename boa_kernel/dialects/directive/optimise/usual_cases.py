"""Does the usual case of some small builtins in place, because a call would cost more than that.

    before:  @type.find $t area
    after:   try: t.methods["area"]  except: find_method(engine, t, "area")

Each function here is given the call of the builtin, which handles every other case and raises all
the errors, and then the arguments, already evaluated and checked against the signature.
"""

from collections.abc import Callable
from dataclasses import replace

from boa_kernel.dialects.directive.lower.lowering import Lowering
from boa_kernel.dialects.directive.model.types import BY_PYTHON_TYPE
from boa_kernel.dialects.directive.model.values import Instance
from boa_kernel.dialects.directive.optimise import facts
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression
from boa_kernel.ir.types import BOOL, I64


def _type_of(lowering: Lowering, call: Expression, value: Expression) -> Expression:
    """Type specifications test this, so knowing it early lets most of them be left out."""
    span = call.span
    if (kind := facts.kind_of(value)) in BY_PYTHON_TYPE:
        return lowering.constant(span, BY_PYTHON_TYPE[kind])
    python_class = dynamic.class_of(span, value)
    primitive = dynamic.item(span, lowering.constant(span, BY_PYTHON_TYPE), python_class)
    is_instance, own = facts.has_kind(span, value, Instance), dynamic.member(span, value, "type")
    return facts.choose(span, is_instance, own, primitive)


def _find_method(_: Lowering, call: Expression, type_: Expression, name: Expression) -> Expression:
    methods = dynamic.member(call.span, type_, "methods")
    return dynamic.attempt(dynamic.item(call.span, methods, name), call)


def _set_field(
    _: Lowering, call: Expression, instance: Expression, name: Expression, value: Expression
) -> Expression:
    span, null = call.span, dynamic.operand(call.span, None)
    types = dynamic.member(span, dynamic.member(span, instance, "type"), "field_types")
    store = dynamic.StoreItem(span, dynamic.member(span, instance, "fields"), name, value)

    def checked(wanted: Expression) -> Expression:
        suits = facts.plainly_satisfies(span, wanted, value)
        return facts.choose(span, suits, facts.after(span, [store], null), call)

    return facts.holding([dynamic.attempt(dynamic.item(span, types, name), null)], checked)


def _check_arguments(
    _: Lowering,
    call: dynamic.CallHelper,
    _name: Expression,
    types: Expression,
    arguments: Expression,
) -> Expression:
    span, elements = call.span, facts.elements_of(arguments)
    if elements is None:
        return call
    call = replace(call, arguments=(*call.arguments[:-1], facts.copy_of(arguments)))
    lengths = dynamic.operands(span, dynamic.call_helper(span, I64, "len", types), len(elements))
    tests = [facts.has_kind(span, types, list), ir.Compare(span, BOOL, "==", *lengths)]
    for index, value in enumerate(elements):
        tests.append(facts.plainly_satisfies(span, dynamic.item(span, types, index), value))
    return facts.choose(span, facts.all_of(span, tests), dynamic.operand(span, None), call)


BY_BUILTIN: dict[Name, Callable[..., Expression]] = {
    b"type.get": _type_of,
    b"type.find": _find_method,
    b"instance.set": _set_field,
    b"arguments.check": _check_arguments,
}
