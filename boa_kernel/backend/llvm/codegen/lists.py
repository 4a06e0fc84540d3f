"""Code for growing arrays. A store changes a list in place only if nothing else refers to it."""

from functools import partial

from boa_kernel.backend.llvm import cpython
from boa_kernel.backend.llvm.codegen import arrays, python_calls
from boa_kernel.backend.llvm.codegen.expressions import borrow
from boa_kernel.backend.llvm.codegen.generator import Generator, Rule, Value
from boa_kernel.backend.llvm.codegen.numbers import narrowed
from boa_kernel.backend.llvm.codegen.writer import USUALLY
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
        with gen.when(_can_append(gen, items, index, size), USUALLY, then=done):
            gen.write(value.type, gen.give(lent), arrays.element_at(gen, items, size))
            longer, address = gen.let(f"add i64 {size}, 1"), gen.offset(items.code, cpython.SIZE)
            gen.store("i64", longer, address)
    with gen.when(gen.negated(is_ours)):
        gen.put(arrays.shallow_copy(gen, node.span, items), *gen.places_of(variable))
    limits = gen.group.machine.runtime.limits
    helper = gen.module.object(partial(store_with_growth, limits, variable.name), "store")
    python_calls.call(gen, node.span, helper, [borrow(gen, node.span, variable), index, lent], VOID)
    gen.start(done)
    return value


def _can_append(gen: Generator, items: Value, index: Value, size: str) -> str:
    """Whether the index is just past the end, where there is room already."""
    capacity = gen.load("i64", gen.offset(items.code, cpython.CAPACITY))
    room = gen.let(f"call i64 @llvm.smin.i64(i64 {capacity}, i64 {gen.size_limit()})")
    has_room = gen.let(f"icmp slt {index}, {room}")
    return gen.let(f"and i1 {has_room}, {gen.let(f'icmp eq {index}, {size}')}")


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
