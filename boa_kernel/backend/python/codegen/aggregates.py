"""Code for fixed arrays, records and objects. Fields are slots, and methods are Python's own."""

import ast

from boa_kernel.backend.python.codegen import calls
from boa_kernel.backend.python.codegen.generator import Generator, Rule, Value, derived, twice
from boa_kernel.backend.python.codegen.lists import array_of, checked_index
from boa_kernel.backend.python.codegen.pyast import At
from boa_kernel.backend.storage import code_of
from boa_kernel.ir import aggregates as ir
from boa_kernel.ir.nodes import Expression, Node, Null
from boa_kernel.ir.nodes import node as ir_node
from boa_kernel.ir.types import NULL, ArrayType, RecordType, Slot, Type, is_aggregate
from boa_kernel.runtime.aggregates import METHOD_PREFIX
from boa_kernel.text.source import Span


def make_array(gen: Generator, node: ir.MakeArray) -> Value:
    py = At(node.span)
    filling = node.filler or Null(node.span, NULL)
    size, *elements, filler = gen.operands([node.size, *node.elements, filling])
    given = array_of(py, node.type, py.list_of([element.code for element in elements]))
    code = py.call("make_array", py.name("limits"), size.code, given, filler.code)
    return derived(code, size, *elements, filler)


def element(gen: Generator, node: ir.Element) -> Value:
    py = At(node.span)
    array, index = gen.operands([node.array, node.index])
    items, items_again = gen.twice_around(py, array, index)
    if isinstance(items, ast.Constant):
        # Python would print a warning, even about a branch that cannot be reached.
        items = py.bind(gen.temporary(), items)
    return derived(py.item(items, _position(gen, py, node, items_again, index)), array, index)


def store_element(gen: Generator, node: ir.StoreElement) -> Value:
    py = At(node.target.span)
    array, index, value = _in_order(gen, py, node.target.array, node.target.index, node.value)
    position = _position(gen, py, node.target, array.code, index)
    gen.emit(py.assign_item(array.code, position, value.code))
    return value


def _position(gen: Generator, py: At, node: ir.Element, items: ast.expr, index: Value) -> ast.expr:
    position, again = checked_index(py, index)
    gen.trap(py, IndexError, "bad_index", items, again, py.constant(node.text))
    return position


def _in_order(gen: Generator, py: At, *nodes: Expression) -> list[Value]:
    """Python evaluates an assignment's value before its target, so both are settled first."""
    values = gen.operands(nodes)
    return [
        value
        if value.is_simple and not any(later.writes for later in values[index + 1 :])
        else gen.save_in_temporary(py, value)
        for index, value in enumerate(values)
    ]


def field(gen: Generator, node: ir.Field) -> Value:
    record = gen.expression(node.record)
    py = _dereference(gen, node.span, node.text)
    return derived(py.attribute(record.code, _attribute(node.slot)), record)


def store_field(gen: Generator, node: ir.StoreField) -> Value:
    py = _dereference(gen, node.target.span, node.target.text)
    record, value = _in_order(gen, py, node.target.record, node.value)
    gen.emit(py.assign_attribute(record.code, _attribute(node.target.slot), value.code))
    return value


@ir_node
class _BoundMethod(Expression):
    """The receiver's method, as an operand of its own that is evaluated before the arguments."""

    call: ir.CallVirtual


def _bound_method(gen: Generator, node: _BoundMethod) -> Value:
    receiver = gen.expression(node.call.receiver)
    py = _dereference(gen, node.span, node.call.text)
    return derived(py.attribute(receiver.code, METHOD_PREFIX + node.call.method.name), receiver)


def call_virtual(gen: Generator, node: ir.CallVirtual) -> Value:
    values = gen.operands([_BoundMethod(node.span, node.method.type, node), *node.arguments])
    gen.forget_bounds_after_call()
    return derived(At(node.span).call(*[each.code for each in values]), *values, writes=True)


def call_method_of(gen: Generator, node: ir.CallMethodOf) -> Value:
    py, values = At(node.span), gen.operands(node.arguments)
    gen.forget_bounds_after_call()
    method = py.attribute(_class(gen, py, node.record), METHOD_PREFIX + node.method.name)
    return derived(py.call(method, *[each.code for each in values]), *values, writes=True)


def _class(gen: Generator, py: At, record: Type) -> ast.expr:
    assert isinstance(record, RecordType)
    return py.name(gen.name(ir.descriptor(record)))


def _dereference(gen: Generator, span: Span, text: str) -> At:
    """CPython moves the position of an attribute that spans lines, so it gets only the first."""
    py = At(span.first_line())
    gen.trap(py, AttributeError, "null_reference", py.constant(text))
    return py


def copy(gen: Generator, node: ir.Copy) -> Value:
    value = gen.expression(node.operand)
    return derived(_copied(At(node.span), value.code, node.type), value)


def _copied(py: At, value: ast.expr, type_: Type) -> ast.expr:
    if isinstance(type_, ArrayType):
        return py.call("copy_value", value) if is_aggregate(type_.element) else py.whole(value)
    return py.call(py.attribute(value, "copy")) if is_aggregate(type_) else value


def overwrite(gen: Generator, node: ir.Overwrite) -> Value:
    target, value = gen.operands([node.target, node.value])
    code = _overwritten(At(node.span), target.code, value.code, node.type)
    return derived(code, target, value, writes=True)


def _overwritten(py: At, target: ast.expr, value: ast.expr, type_: Type) -> ast.expr:
    if isinstance(type_, ArrayType):
        return py.call("overwrite", target, value)
    return py.call(py.attribute(target, "overwrite"), value)


def make_record(gen: Generator, node: ir.MakeRecord) -> Value:
    py, values = At(node.span), gen.operands(node.values)
    return derived(py.call(_class(gen, py, node.type), *[each.code for each in values]), *values)


def downcast(gen: Generator, node: ir.Downcast) -> Value:
    assert isinstance(node.type, RecordType)
    py, value = At(node.span), gen.expression(node.operand)
    first, again = twice(py, value)
    fits = py.call("isinstance", first, _class(gen, py, node.type))
    otherwise = py.call("fail_downcast_unless_null", again, py.constant(node.type.name))
    return derived(py.choose(fits, again, otherwise), value)


def define_record(gen: Generator, node: ir.DefineRecord) -> None:
    py, layout, is_value = At(node.span), node.record.layout, node.record.is_value
    methods = {"__init__": _emit_initialiser(gen, py, node)}
    if is_value:
        methods |= _emit_value_methods(gen, py, node)
    for method, function in zip(node.methods, node.functions, strict=True):
        methods[METHOD_PREFIX + method.name] = generated = gen.name(function.variable)
        calls.define(gen, function, generated)
    table = ast.Dict([*map(py.constant, methods)], [*map(py.name, methods.values())], **py.stamp)
    definition = py.call(
        "define_record",
        py.constant(ir.record_key(ir.descriptor(node.record))),
        py.constant(is_value),
        _class(gen, py, layout.parent) if layout.parent else py.constant(None),
        py.constant(tuple(map(_attribute, layout.slots))),
        py.constant(tuple([code_of(slot.type) for slot in layout.slots])),
        table,
    )
    gen.emit(py.assign(gen.target(ir.descriptor(node.record)), definition))


def _emit_initialiser(gen: Generator, py: At, node: ir.DefineRecord) -> str:
    """It only fills the slots: a user's constructor may recurse, and `__init__` uses C's stack."""
    names = [_attribute(slot) for slot in node.record.layout.slots]
    body = [py.assign_attribute(py.name("self"), name, py.name(name)) for name in names]
    return _emit_hidden(gen, py, ["self", *names], body)


def _emit_value_methods(gen: Generator, py: At, node: ir.DefineRecord) -> dict[str, str]:
    this, other = py.name("self"), py.name("other")
    copies, stores = [], []
    for slot in node.record.layout.slots:
        name = _attribute(slot)
        mine, theirs = py.attribute(this, name), py.attribute(other, name)
        copies.append(_copied(py, mine, slot.type))
        if is_aggregate(slot.type):
            stores.append(py.evaluate(_overwritten(py, mine, theirs, slot.type)))
        else:
            stores.append(py.assign_attribute(this, name, theirs))
    duplicate = py.give_back(py.call(py.attribute(this, "__class__"), *copies))
    return {
        "copy": _emit_hidden(gen, py, ["self"], [duplicate]),
        "overwrite": _emit_hidden(gen, py, ["self", "other"], [*stores, py.give_back(this)]),
    }


def _emit_hidden(gen: Generator, py: At, parameters: list[str], body: list[ast.stmt]) -> str:
    name = gen.temporary()
    gen.emit(py.function(name, parameters, body))
    return name


def _attribute(slot: Slot) -> str:
    name = f"field{slot.index}_{slot.name}"
    return name if name.isidentifier() else f"field{slot.index}x{slot.name.encode().hex()}"


RULES: dict[type[Node], Rule] = {
    ir.MakeArray: make_array,
    ir.Element: element,
    ir.StoreElement: store_element,
    ir.Field: field,
    ir.StoreField: store_field,
    _BoundMethod: _bound_method,
    ir.CallVirtual: call_virtual,
    ir.CallMethodOf: call_method_of,
    ir.Copy: copy,
    ir.Overwrite: overwrite,
    ir.MakeRecord: make_record,
    ir.Downcast: downcast,
    ir.DefineRecord: define_record,
}
