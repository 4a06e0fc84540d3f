"""IR for Boboscript's operators and casts.

    a % b   =>   strict_remainder.i32(a, b)
    Int(s)  =>   parse_i32(s)

It is given the operands' IR. It assumes that a binary operator's two operands have one type.
"""

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    NULL,
    POINTER,
    STRING,
    Class,
    Enum,
    Type,
)
from boa_kernel.ir import aggregates, building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import I32
from boa_kernel.text.source import Span

_OPERATIONS = {
    "+": Operation.ADD,
    "-": Operation.SUBTRACT,
    "*": Operation.MULTIPLY,
    "/": Operation.DIVIDE,
    "%": Operation.STRICT_REMAINDER,
    "&": Operation.AND,
    "|": Operation.OR,
    "^": Operation.XOR,
    "<<": Operation.SHIFT_LEFT,
    ">>": Operation.SHIFT_RIGHT,
}
_CONNECTIVES = {"&&": "and", "||": "or"}
_FORMATTERS: dict[Type, Intrinsic] = {
    INT: intrinsics.FORMAT_INT,
    CHAR: intrinsics.FORMAT_CHAR,
    FLOAT: intrinsics.FORMAT_F32,
    DOUBLE: intrinsics.FORMAT_F64,
    BOOL: intrinsics.FORMAT_BOOL,
    POINTER: intrinsics.FORMAT_POINTER,
    NULL: intrinsics.FORMAT_POINTER,
}
_PARSERS: dict[Type, Intrinsic] = {
    INT: intrinsics.PARSE_I32,
    FLOAT: intrinsics.PARSE_IEEE32,
    DOUBLE: intrinsics.PARSE_IEEE64,
    BOOL: intrinsics.PARSE_BOOL,
}


def unary(span: Span, symbol: str, operand: ir.Expression) -> ir.Expression:
    if symbol == "!":
        return ir.Not(span, BOOL.ir_type, operand)
    if symbol == "~":
        return binary(span, "^", INT, operand, ir.Constant(span, I32, -1))
    return building.negated(span, operand) if symbol == "-" else operand


def binary(
    span: Span, symbol: str, operand_type: Type, left: ir.Expression, right: ir.Expression
) -> ir.Expression:
    if symbol == "+" and operand_type is STRING:
        return ir.Concatenate(span, STRING.ir_type, left, right)
    if symbol in _OPERATIONS:
        return ir.Arithmetic(span, operand_type.ir_type, _OPERATIONS[symbol], left, right)
    if symbol in _CONNECTIVES:
        return ir.Logical(span, BOOL.ir_type, _CONNECTIVES[symbol], left, right)
    if isinstance(operand_type, Class) or operand_type is NULL:
        symbol = "is" if symbol == "==" else "is not"
    return ir.Compare(span, BOOL.ir_type, symbol, left, right)


def convert_number(span: Span, value: ir.Expression, target: Type) -> ir.Expression:
    """Converts between numbers and Bools, in either direction."""
    if value.type == target.ir_type:
        return value
    return ir.Convert(span, target.ir_type, value, toward_zero=True)


def cast(node: typed.Cast, value: ir.Expression) -> ir.Expression:
    span, source, target = node.span, node.operand.type, node.type
    if isinstance(target, Class):
        if isinstance(source, Class) and target not in source.lineage():
            return aggregates.Downcast(span, target.ir_type, value)
        return _as_ancestor(span, value, target)
    if target is STRING:
        return as_text(node.operand, value)
    if source is STRING:
        return building.intrinsic(span, _PARSERS[target], value)
    if isinstance(target, Enum):
        allowed = building.argument_array(span, I32, target.values.values())
        return building.intrinsic(span, intrinsics.CHECK_ENUM, value, target.name, allowed)
    if source is BOOL:
        value = convert_number(node.operand.span, value, INT)
    return convert_number(span, value, target)


def _as_ancestor(span: Span, value: ir.Expression, ancestor: Class) -> ir.Expression:
    """Gives it the ancestor's type in the IR too, since `Base(x).m()` names the ancestor's `m`."""
    if value.type == ancestor.ir_type:
        return value
    name = ir.Local(f"as {ancestor}", ancestor.ir_type)
    return ir.Let(span, name.type, name, value, building.operand(span, name))


def as_text(node: typed.Expression, value: ir.Expression) -> ir.Expression:
    """The text that `print` shows for the node, whose IR is `value`."""
    span, type_ = node.span, node.type
    if type_ is STRING:
        return value
    if isinstance(type_, Enum):
        names = building.argument_array(span, STRING.ir_type, type_.values)
        numbers = building.argument_array(span, I32, type_.values.values())
        return building.intrinsic(span, intrinsics.FORMAT_ENUM, value, type_.name, names, numbers)
    return building.intrinsic(span, _FORMATTERS[type_], value)
