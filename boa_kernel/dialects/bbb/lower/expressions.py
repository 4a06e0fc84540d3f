"""Lowers BBB's expressions, which are assumed to have been checked.

len(a$) + 1   =>   add.i16(convert.i16(length(@a$)), 1)
"""

from boa_kernel.dialects.bbb.check.types import type_of_name
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import aggregates, building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import BOOL, I16, I32, STRING, ArrayType

_OPERATIONS = {
    "+": Operation.ADD,
    "-": Operation.SUBTRACT,
    "*": Operation.MULTIPLY,
    "/": Operation.DIVIDE,
    "mod": Operation.REMAINDER,
}
_RELATIONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_INTRINSICS = {
    "val": intrinsics.PARSE_DIGITS,
    "str": intrinsics.FORMAT_INT,
    "str$": intrinsics.FORMAT_INT,
    "rnd": intrinsics.BASIC_RND,
    "chr$": intrinsics.BASIC_CHR,
    "asc": intrinsics.BASIC_ASC,
    "left$": intrinsics.BASIC_LEFT,
    "right$": intrinsics.BASIC_RIGHT,
    "mid$": intrinsics.BASIC_MID,
}


def variable(node: tree.Variable) -> ir.Global:
    return ir.Global(node.name, type_of_name(node.name))


def array(name: str, dimensions: int) -> ir.Global:
    """It has no value until a `dim` has run. With two dimensions, it is an array of rows."""
    type_ = type_of_name(name)
    for _ in range(dimensions):
        type_ = ArrayType(type_)
    return ir.Global(f"{name}()", type_)


def stored(target: tree.Reference, value: ir.Expression) -> ir.Expression:
    if isinstance(target, tree.Element):
        return aggregates.StoreElement(target.span, value.type, _element(target), value)
    assert isinstance(target, tree.Variable)
    return ir.Store(target.span, value.type, variable(target), value)


def condition(node: tree.Expression) -> ir.Expression:
    """The condition of an `if`, marked so that the stepper can show how it came out."""
    return ir.Condition(node.span, BOOL, expression(node))


def as_text(value: ir.Expression) -> ir.Expression:
    if value.type is STRING:
        return value
    return building.intrinsic(value.span, intrinsics.FORMAT_INT, value)


def expression(node: tree.Expression) -> ir.Expression:
    match node:
        case tree.Literal(value=value):
            return ir.Constant(node.span, STRING if isinstance(value, str) else I16, value)
        case tree.Variable():
            return building.operand(node.span, variable(node))
        case tree.Binary():
            return _binary(node)
        case tree.Element():
            return _element(node)
        case tree.Call():
            return _call(node)
    assert isinstance(node, tree.Unary)
    return _unary(node)


def _unary(node: tree.Unary) -> ir.Expression:
    span, operand = node.span, expression(node.operand)
    match node.operator:
        case "not":
            return ir.Not(span, BOOL, operand)
        case "-":
            return building.negated(span, operand)
    return operand


def _element(node: tree.Element) -> aggregates.Element:
    name = text = node.array.name
    whole = building.operand(node.array.span, array(name, len(node.indexes)))
    for count, index in enumerate(node.indexes, 1):
        assert isinstance(whole.type, ArrayType)
        span = node.span if index is node.indexes[-1] else node.array.span.through(index.span)
        whole = aggregates.Element(span, whole.type.element, whole, expression(index), text)
        text = (
            f"{name}({', '.join(each.span.prefix(20).text for each in node.indexes[:count])}, ...)"
        )
    assert isinstance(whole, aggregates.Element)
    return whole


def _call(node: tree.Call) -> ir.Expression:
    span, arguments = node.span, [expression(each) for each in node.arguments]
    first = arguments[0]
    match node.function, len(arguments):
        case "abs", _:
            return ir.Absolute(span, I16, first)
        case "len", _:
            return ir.Convert(span, I16, ir.Length(span, I32, first))
        case "sgn", _:
            raised = ir.Arithmetic(span, I16, Operation.MAXIMUM, first, ir.Constant(span, I16, -1))
            return ir.Arithmetic(span, I16, Operation.MINIMUM, raised, ir.Constant(span, I16, 1))
        case "mid$", 2:
            arguments.append(building.operand(span, I32.high))
    return building.intrinsic(span, _INTRINSICS[node.function], *arguments)


def _binary(node: tree.Binary) -> ir.Expression:
    span, operator = node.span, node.operator
    left, right = expression(node.left), expression(node.right)
    if operator in ("and", "or"):
        return ir.Logical(span, BOOL, operator, left, right)
    if operator in _RELATIONS:
        return ir.Compare(span, BOOL, _RELATIONS[operator], left, right)
    if operator == "^":
        return building.intrinsic(span, intrinsics.POWER_I16, left, right)
    if left.type is STRING:
        return ir.Concatenate(span, STRING, left, right)
    return ir.Arithmetic(span, I16, _OPERATIONS[operator], left, right)
