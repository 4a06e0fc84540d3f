"""Lowers Boa's expressions.

    [1, x]   =>   [convert.f32(1), @x]        where x is a float

It assumes that the checker found no error. A type that is still pending, as in `[]`, becomes int.
"""

from boa_kernel.dialects.boa.check import typed_tree as typed
from boa_kernel.dialects.boa.check.types import settled
from boa_kernel.dialects.boa.lower import operators
from boa_kernel.dialects.boa.lower.library import library_call
from boa_kernel.dialects.boa.lower.operators import convert
from boa_kernel.dialects.boa.syntax.types import FLOAT
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import STRING, ListType, Type
from boa_kernel.text.source import Span


def expression(node: typed.Expression) -> ir.Expression:
    span, type_ = node.span, node.type
    match node:
        case typed.Read():
            return ir.Load(span, type_, node.variable)
        case typed.Literal():
            return ir.Constant(span, type_, node.value)
        case typed.Binary():
            left, right = expression(node.left), expression(node.right)
            defaults = [ir.Evaluate(each.span, _declare(each)) for each in node.declared_on_right]
            return operators.binary(span, node.operator, left, right, tuple(defaults))
        case typed.Assign(target=typed.Element(variable=variable, index=index)):
            position = expression(index)
            return ir.StoreListElement(span, type_, variable, position, expression(node.value))
        case typed.Assign():
            return ir.Store(span, type_, node.target.variable, expression(node.value))
        case typed.Declare():
            return _declare(node)
        case typed.Element():
            return ir.ListElement(span, type_, node.variable, expression(node.index))
        case typed.Call():
            arguments = [expression(each) for each in node.arguments]
            return ir.Call(span, type_, node.function, tuple(arguments))
        case typed.LibraryCall():
            arguments = [expression(each) for each in node.arguments]
            return library_call(span, node.name, arguments, settled(type_))
        case typed.Convert():
            return convert(expression(node.operand), type_)
        case typed.Unary():
            return operators.unary(span, node.operator, expression(node.operand))
    type_ = settled(type_)
    assert isinstance(node, typed.Array)
    assert isinstance(type_, ListType)
    elements = [convert(expression(each), type_.element) for each in node.elements]
    return ir.MakeList(span, type_, tuple(elements))


def _declare(node: typed.Declare) -> ir.Expression:
    span, type_ = node.span, node.type
    value = expression(node.value) if node.value else _default(span, type_)
    store = ir.Store(span, type_, node.variable, value, defines=True)
    if node.number is None:
        return store
    body = (ir.Evaluate(span, store), ir.Declared(span, node.number))
    return ir.Sequence(span, type_, body, ir.Load(span, type_, node.variable))


def _default(span: Span, type_: Type) -> ir.Expression:
    if isinstance(type_, ListType):
        return ir.MakeList(span, type_, ())
    return ir.Constant(span, type_, "" if type_ is STRING else 0.0 if type_ == FLOAT else 0)
