"""Code for growing arrays. `runtime.lists` explains how they stay values."""

import ast

from boa_kernel.backend.python.codegen.generator import Generator, Rule, Value, derived, twice
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.backend.python.symbols import room_of
from boa_kernel.backend.storage import element_code_of
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.idioms import last_uses
from boa_kernel.ir.types import ListType, Type
from boa_kernel.runtime.limits import CEILINGS


def share(gen: Generator, py: At, variable: ir.Variable) -> Value:
    """Reads a list for another holder, as `(a_room := 0) or a`."""
    name = gen.target(variable)
    return Value(py.logical("or", py.bind(room_of(name), py.constant(0)), py.name(name)), 1)


def find_last_uses(gen: Generator, call: ir.Expression, dying: ir.Variable | None) -> None:
    gen.scope.last_uses.update(
        [each for each in last_uses(call, dying) if gen.is_private(each.variable)]
    )


def give_away(gen: Generator, py: At, variable: ir.Variable) -> Value:
    """Reads a list for the last time and empties its variable, as `(a, a := None)[0]`."""
    name = gen.target(variable)
    pair = ast.Tuple([py.name(name), py.bind(name, py.constant(None))], ast.Load(), **py.stamp)
    return Value(py.item(pair, py.constant(0)), 1, writes=True)


def reset_room(gen: Generator, py: At, variable: ir.Variable) -> None:
    if isinstance(variable.type, ListType):
        gen.emit(py.assign(room_of(gen.target(variable)), py.constant(0)))


def array_of(py: At, type_: Type, items: ast.expr) -> ast.expr:
    """Turns a new Python list into a value of the type, which may be a packed array."""
    code = element_code_of(type_)
    return py.call("array_of", py.constant(code), items) if code else items


def make_list(gen: Generator, node: ir.MakeList) -> Value:
    py, elements = At(node.span), gen.operands(node.elements)
    items = array_of(py, node.type, py.list_of([each.code for each in elements]))
    return derived(py.call("checked_list", items), *elements)


def list_element(gen: Generator, node: ir.ListElement) -> Value:
    py = At(node.span)
    index = gen.expression(node.index)
    if index.writes:
        index = gen.save_in_temporary(py, index)
    items = py.name(gen.name(node.variable))
    position, position_again = checked_index(py, index)
    gen.trap(py, IndexError, "bad_index", items, position_again, py.constant(node.variable.name))
    return derived(py.item(items, position), index)


def checked_index(py: At, index: Value) -> tuple[ast.expr, ast.expr]:
    """Python would count a negative index from the end, so it is swapped for one that fails."""
    first, again = twice(py, index)
    if index.bounds and index.bounds[0] >= 0:
        return first, again
    return py.choose(py.compare(first, ">=", 0), again, py.constant(CEILINGS["size"])), again


def store_list_element(gen: Generator, node: ir.StoreListElement) -> Value:
    py = At(node.span)
    index, value = gen.operands([node.index, node.value])
    if value.writes or not index.is_simple:
        index = gen.save_in_temporary(py, index)
    if not value.is_simple:
        value = gen.save_in_temporary(py, value)
    name = gen.target(node.variable)
    items, room = py.name(name), py.name(room_of(name))
    has_room = py.compare(index.code, "<", room)
    if not index.bounds or index.bounds[0] < 0:
        has_room = py.logical("and", has_room, py.compare(index.code, ">=", 0))
    box = py.list_of([items])
    arguments = (index.code, value.code, box, room, py.constant(node.variable.name))
    slow_path = [
        # `a = [a][0]` makes `a` own its reference, which Python 3.14 may only have borrowed.
        py.assign(name, py.item(box, py.constant(0))),
        py.assign(name, py.call("store_list_element", py.name("limits"), *arguments)),
        py.assign(room_of(name), py.call("len", items)),
    ]
    gen.emit(py.branch(has_room, [py.assign_item(items, index.code, value.code)], slow_path))
    return value


def length(gen: Generator, node: ir.Length) -> Value:
    py = At(node.span)
    if isinstance(node.operand, ir.Load) and isinstance(node.operand.type, ListType):
        # Measuring a list does not share it.
        operand = Value(py.name(gen.name(node.operand.variable)))
    else:
        operand = gen.expression(node.operand)
    result = derived(py.call("len", operand.code), operand)
    result.bounds = (0, CEILINGS["size"])
    return result


RULES: dict[type[ir.Node], Rule] = {
    ir.MakeList: make_list,
    ir.ListElement: list_element,
    ir.StoreListElement: store_list_element,
    ir.Length: length,
}
