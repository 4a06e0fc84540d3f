"""Checks the types in BBB's expressions, and gives their IR."""

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import BOOL, I16, I32, STRING, Type
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error

_OPERATIONS = {
    "+": Operation.ADD,
    "-": Operation.SUBTRACT,
    "*": Operation.MULTIPLY,
    "/": Operation.DIVIDE,
    "mod": Operation.REMAINDER,
}
_RELATIONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_DESCRIPTIONS: dict[Type, str] = {I16: "an integer", STRING: "a string"}
_CONVERSIONS = "`str(n)` turns an integer into a string, and `val(s$)` turns one back."


def variable(node: tree.Variable) -> ir.Global:
    return ir.Global(node.name, STRING if node.name.endswith("$") else I16)


def typed(
    node: tree.Expression, type_: Type, subject: str, hint: str = _CONVERSIONS
) -> ir.Expression:
    value = expression(node)
    if value.type != type_:
        message = f"{subject} needs {_DESCRIPTIONS[type_]}, not {_DESCRIPTIONS[value.type]}"
        raise error(Kind.TYPE, message, node.span, hint=hint)
    return value


def assigned(node: tree.Let) -> ir.Expression:
    hint = f"A variable holds a string if, and only if, its name ends in `$`.\n{_CONVERSIONS}"
    return typed(node.value, variable(node.variable).type, wording.code(node.variable.name), hint)


def as_text(value: ir.Expression) -> ir.Expression:
    if value.type is STRING:
        return value
    return ir.Intrinsic(value.span, STRING, "format_int", (value,))


def expression(node: tree.Expression) -> ir.Expression:
    match node:
        case tree.Literal(value=value):
            return ir.Constant(node.span, STRING if isinstance(value, str) else I16, value)
        case tree.Variable():
            return ir.Load(node.span, variable(node).type, variable(node))
        case tree.Binary():
            return _binary(node)
    assert isinstance(node, tree.Unary)
    return _unary(node)


def _unary(node: tree.Unary) -> ir.Expression:
    span, operator = node.span, node.operator
    if operator == "not":
        return ir.Not(span, BOOL, expression(node.operand))
    operand = typed(node.operand, STRING if operator in ("len", "val") else I16, f"`{operator}`")
    match operator:
        case "-":
            return building.negated(span, operand)
        case "abs":
            return ir.Convert(span, I16, ir.Intrinsic(span, I32, "abs", (operand,)))
        case "len":
            return ir.Convert(span, I16, ir.Length(span, I32, operand))
        case "str":
            return as_text(operand)
        case "val":
            return ir.Intrinsic(span, I16, "digits_to_int", (operand,))
    return operand


def _binary(node: tree.Binary) -> ir.Expression:
    span, operator = node.span, node.operator
    if operator in ("and", "or"):
        return ir.Logical(span, BOOL, operator, expression(node.left), expression(node.right))
    if operator in _OPERATIONS and operator != "+":
        left, right = (
            typed(node.left, I16, f"`{operator}`"),
            typed(node.right, I16, f"`{operator}`"),
        )
        return ir.Arithmetic(span, I16, _OPERATIONS[operator], left, right)
    left, right = expression(node.left), expression(node.right)
    if left.type != right.type:
        first, second = _DESCRIPTIONS[left.type], _DESCRIPTIONS[right.type]
        raise error(
            Kind.TYPE,
            f"`{operator}` cannot mix {first} with {second}",
            node.right.span,
            label=f"this is {second}",
            also=Label(node.left.span, f"this is {first}"),
            hint=_CONVERSIONS,
        )
    if operator in _RELATIONS:
        return ir.Compare(span, BOOL, _RELATIONS[operator], left, right)
    if left.type is STRING:
        return ir.Concatenate(span, STRING, left, right)
    return ir.Arithmetic(span, I16, Operation.ADD, left, right)
