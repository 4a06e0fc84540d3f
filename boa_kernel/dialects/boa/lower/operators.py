"""What each of Boa's operators means, in IR. Boa's truth values are the ints 1 and 0."""

from boa_kernel.dialects.boa.syntax.parser import COMPARISONS, CONNECTIVES
from boa_kernel.dialects.boa.syntax.types import FLOAT, INT
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import BOOL, STRING, Type
from boa_kernel.text.source import Span

_OPERATIONS = {"+": Operation.ADD, "-": Operation.SUBTRACT, "*": Operation.MULTIPLY}


def convert(value: ir.Expression, type_: Type) -> ir.Expression:
    return value if value.type == type_ else ir.Convert(value.span, type_, value)


def truth(value: ir.Expression) -> ir.Expression:
    if isinstance(value, ir.Convert) and value.operand.type is BOOL:
        return value.operand
    return convert(value, BOOL)


def unary(span: Span, operator: str, operand: ir.Expression) -> ir.Expression:
    if operator == "!":
        return convert(ir.Not(span, BOOL, truth(operand)), INT)
    return building.negated(span, operand)


def binary(
    span: Span, operator: str, left: ir.Expression, right: ir.Expression, if_skipped: ir.Body
) -> ir.Expression:
    """`if_skipped` runs in place of the right side, when `and` or `or` does not need that."""
    if operator == "::":
        return ir.Concatenate(span, STRING, left, right)
    if operator in COMPARISONS.split():
        return convert(ir.Compare(span, BOOL, operator, left, right), INT)
    if operator in CONNECTIVES.split():
        return convert(_logical(span, operator, truth(left), truth(right), if_skipped), INT)
    type_ = INT if left.type == right.type == INT else FLOAT
    if operator in _OPERATIONS:
        operation = _OPERATIONS[operator]
        return ir.Arithmetic(span, type_, operation, convert(left, type_), convert(right, type_))
    if operator == "%" and type_ == INT:
        return ir.Arithmetic(span, INT, Operation.FLOOR_DIVIDE, left, right)
    left, right = convert(left, FLOAT), convert(right, FLOAT)
    quotient = ir.Arithmetic(span, FLOAT, Operation.DIVIDE, left, right)
    return quotient if operator == "/" else convert(quotient, INT)


def _logical(
    span: Span, connective: str, left: ir.Expression, right: ir.Expression, if_skipped: ir.Body
) -> ir.Expression:
    if connective == "xor":
        return ir.Compare(span, BOOL, "!=", left, right)
    if not if_skipped:
        return ir.Logical(span, BOOL, connective, left, right)
    decided = ir.Sequence(span, BOOL, if_skipped, ir.Constant(span, BOOL, connective == "or"))
    branches = (right, decided) if connective == "and" else (decided, right)
    return ir.Choose(span, BOOL, left, *branches)
