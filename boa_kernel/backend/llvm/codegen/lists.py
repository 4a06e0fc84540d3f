"""Code for growing arrays. A store changes a list in place only if nothing else refers to it."""

from functools import partial

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.codegen import arrays, python_calls
from boa_kernel.backend.llvm.codegen.expressions import borrow
from boa_kernel.backend.llvm.codegen.generator import Generator, Rule, Value
from boa_kernel.backend.llvm.codegen.numbers import narrowed
from boa_kernel.backend.llvm.codegen.writer import USUALLY, stored_type
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I64, VOID
from boa_kernel.runtime.lists import store_with_growth


def make_list(gen: Generator, node: ir.MakeList) -> Value:
    elements = [gen.own(gen.expression(each)) for each in node.elements]
    gen.check_size(node.span, str(len(elements)), "array")
    made = arrays.repeated(gen, node.span, node.type, None, str(len(elements)))
    for index, element in enumerate(elements):
        gen.put(element, arrays.element_at(gen, made, str(index)))
    return made


def list_element(gen: Generator, node: ir.ListElement) -> Value:
    index = gen.expression(node.index)
    items = borrow(gen, node.span, node.variable)
    place = arrays.checked_element_at(gen, node.span, items, index, node.variable.name)
    return gen.part_of(items, gen.read(node.type, place), node.type)


def store_list_element(gen: Generator, node: ir.StoreListElement) -> Value:
    variable, done = node.variable, gen.name("stored")
    index = Value(gen.wide(gen.expression(node.index)), I64)
    value = gen.own(gen.expression(node.value))
    lent = Value(value.code, value.type)
    items = borrow(gen, node.span, variable)
    size = gen.size_of(items.code)
    is_ours = gen.let(f"icmp eq i32 {gen.load('i32', items.code)}, 1")
    with gen.when(is_ours, USUALLY):
        with gen.when(gen.let(f"icmp ult {index}, {size}"), USUALLY, then=done):
            gen.put(lent, arrays.element_at(gen, items, index.code))
        is_next = gen.let(f"icmp eq {index}, {size}")
        with gen.when(is_next, USUALLY), gen.when(_make_room(gen, items), USUALLY, then=done):
            gen.write(value.type, gen.give(lent), arrays.element_at(gen, items, size))
            gen.store("i64", gen.let(f"add i64 {size}, 1"), gen.offset(items.code, cpython.SIZE))
    with gen.when(gen.negated(is_ours)):
        gen.put(arrays.shallow_copy(gen, node.span, items), *gen.places_of(variable))
    limits = gen.group.machine.runtime.limits
    helper = gen.module.object(partial(store_with_growth, limits, variable.name), "store")
    python_calls.call(gen, node.span, helper, [borrow(gen, node.span, variable), index, lent], VOID)
    gen.start(done)
    return value


def _make_room(gen: Generator, items: Value) -> str:
    """Whether the list can now take one more element."""
    element = stored_type(arrays.element_type(items))
    width = f"ptrtoint (ptr getelementptr ({element}, ptr null, i64 1) to i64)"
    return gen.let(f"call i1 @make_room({items}, i64 {width}, i64 {gen.size_limit()})")


def length(gen: Generator, node: ir.Length) -> Value:
    operand = gen.expression(node.operand)
    size = gen.size_of(operand.code)
    gen.release(operand)
    return narrowed(gen, size, node.type)


RULES: dict[type[ir.Node], Rule] = {
    ir.MakeList: make_list,
    ir.ListElement: list_element,
    ir.StoreListElement: store_list_element,
    ir.Length: length,
}
