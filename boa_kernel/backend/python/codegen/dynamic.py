"""Code for the nodes of `ir.dynamic`."""

from boa_kernel.backend.python.codegen.expressions import conditional_operand
from boa_kernel.backend.python.codegen.generator import Generator, Rule, Value, derived, twice
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.ir import dynamic
from boa_kernel.ir.nodes import Node


def call_helper(gen: Generator, node: dynamic.CallHelper) -> Value:
    arguments = gen.operands(node.arguments)
    return derived(At(node.span).call(node.name, *[each.code for each in arguments]), *arguments)


def pack(gen: Generator, node: dynamic.Pack) -> Value:
    elements = gen.operands(node.elements)
    return derived(At(node.span).list_of([each.code for each in elements]), *elements)


def has_kind(gen: Generator, node: dynamic.HasKind) -> Value:
    py, value = At(node.span), gen.expression(node.operand)
    return derived(
        py.compare(py.call("type", value.code), "is", py.name(f"{node.kind} kind")), value
    )


def member(gen: Generator, node: dynamic.Member) -> Value:
    owner = gen.expression(node.owner)
    return derived(At(node.span).attribute(owner.code, node.name), owner)


def entry(gen: Generator, node: dynamic.Entry) -> Value:
    py, table, key = At(node.span), gen.expression(node.table), gen.expression(node.key).code
    before, otherwise = conditional_operand(gen, node.otherwise, None, False)
    assert not before
    first, again = twice(py, table)
    code = py.usually(py.compare(key, "in", first), py.item(again, key), otherwise.code)
    return derived(code, table, otherwise)


def store_member(gen: Generator, node: dynamic.StoreMember) -> None:
    py, value = At(node.span), gen.expression(node.value)
    gen.emit(py.assign_attribute(py.name(gen.name(node.owner)), node.name, value.code))


RULES: dict[type[Node], Rule] = {
    dynamic.CallHelper: call_helper,
    dynamic.Pack: pack,
    dynamic.HasKind: has_kind,
    dynamic.Member: member,
    dynamic.Entry: entry,
    dynamic.StoreMember: store_member,
}
