"""Lowers BBB's expressions, which are assumed to have been checked.

len(a$) + 1   =>   add.i16(convert.i16(length(@a$)), 1)
"""

from boa_kernel.dialects.bbb.check.types import type_of_name
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import BOOL, I16, I32, STRING

_OPERATIONS = {
    "+": Operation.ADD,
    "-": Operation.SUBTRACT,
    "*": Operation.MULTIPLY,
    "/": Operation.DIVIDE,
    "mod": Operation.REMAINDER,
}
_RELATIONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}


def variable(node: tree.Variable) -> ir.Global:
    return ir.Global(node.name, type_of_name(node.name))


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
    assert isinstance(node, tree.Unary)
    return _unary(node)


def _unary(node: tree.Unary) -> ir.Expression:
    span, operand = node.span, expression(node.operand)
    match node.operator:
        case "not":
            return ir.Not(span, BOOL, operand)
        case "-":
            return building.negated(span, operand)
        case "abs":
            return ir.Absolute(span, I16, operand)
        case "len":
            return ir.Convert(span, I16, ir.Length(span, I32, operand))
        case "str":
            return as_text(operand)
        case "val":
            return building.intrinsic(span, intrinsics.PARSE_DIGITS, operand)
    return operand


def _binary(node: tree.Binary) -> ir.Expression:
    span, operator = node.span, node.operator
    left, right = expression(node.left), expression(node.right)
    if operator in ("and", "or"):
        return ir.Logical(span, BOOL, operator, left, right)
    if operator in _RELATIONS:
        return ir.Compare(span, BOOL, _RELATIONS[operator], left, right)
    if left.type is STRING:
        return ir.Concatenate(span, STRING, left, right)
    return ir.Arithmetic(span, I16, _OPERATIONS[operator], left, right)
