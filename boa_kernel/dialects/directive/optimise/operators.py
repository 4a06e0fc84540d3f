"""Lowers an operator to the IR's own operations, when enough is known of its operands' types."""

from dataclasses import replace

from boa_kernel.ir import building, dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import Element
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import BOOL, DYNAMIC, I64, IEEE64, RecordType, Type
from boa_kernel.text.source import Span

NUMBER_TYPES: dict[type | None, Type] = {int: I64, float: IEEE64}
INSTANCE = RecordType("instance", is_value=False)
_OPERATIONS = {
    "+": Operation.ADD,
    "-": Operation.SUBTRACT,
    "*": Operation.MULTIPLY,
    "/": Operation.DIVIDE,
    "%": Operation.REMAINDER,
}
_RELATIONS = ("==", "!=", "<", "<=", ">", ">=")


def binary(span: Span, symbol: str, left: ir.Expression, right: ir.Expression) -> ir.Expression:
    types = {left.type, right.type}
    are_numbers = types <= {I64, IEEE64}
    if are_numbers and symbol in _RELATIONS:
        return ir.Compare(span, BOOL, symbol, left, right)
    if types == {I64} and symbol in _OPERATIONS:
        return ir.Arithmetic(span, I64, _OPERATIONS[symbol], left, right)
    if are_numbers and symbol in _OPERATIONS and symbol != "%":
        return ir.Arithmetic(span, IEEE64, _OPERATIONS[symbol], _widened(left), _widened(right))
    # With a float on one side, the result is a float or an error.
    type_ = IEEE64 if IEEE64 in types and symbol in _OPERATIONS else DYNAMIC
    return dynamic.call_helper(span, type_, f"operator {symbol}", left, right)


def likely_ints(
    span: Span, symbol: str, left: ir.Expression, right: ir.Expression
) -> ir.Expression:
    """As `binary`, with a way round the helper if operands of unknown type turn out to be ints."""
    types = {left.type, right.type}
    if types not in ({DYNAMIC}, {DYNAMIC, I64}) or symbol not in (*_OPERATIONS, *_RELATIONS):
        return binary(span, symbol, left, right)

    def choose(*operands: ir.Expression) -> ir.Expression:
        first, *others = [
            dynamic.HasKind(span, BOOL, e, "int") for e in operands if e.type is DYNAMIC
        ]
        test = ir.Logical(span, BOOL, "and", first, others[0]) if others else first
        usual = binary(span, symbol, *[replace(each, type=I64) for each in operands])
        return ir.Choose(span, DYNAMIC, test, usual, binary(span, symbol, *operands))

    return building.holding([left, right], choose)


def field(span: Span, whole: ir.Expression, name: ir.Constant, text: str) -> ir.Expression:
    """For `->` with a token, which is usually an instance's."""

    def choose(whole: ir.Expression) -> ir.Expression:
        other = dynamic.call_helper(span, DYNAMIC, "operator ->", whole, name, text)
        usual = dynamic.Entry(
            span, DYNAMIC, dynamic.Member(span, DYNAMIC, whole, "fields"), name, other
        )
        return if_instance(span, whole, usual, other)

    return choose(whole) if isinstance(whole, ir.Load) else building.holding([whole], choose)


def if_instance(
    span: Span, value: ir.Expression, usual: ir.Expression, other: ir.Expression
) -> ir.Expression:
    if value.type is INSTANCE:
        return usual
    return ir.Choose(span, DYNAMIC, dynamic.HasKind(span, BOOL, value, "instance"), usual, other)


def element(span: Span, whole: ir.Expression, index: ir.Expression, text: str) -> ir.Expression:
    """For `->` with an int, which is usually an array's."""

    def choose(whole: ir.Expression, index: ir.Expression) -> ir.Expression:
        usual = Element(span, DYNAMIC, whole, index, text)
        other = dynamic.call_helper(span, DYNAMIC, "operator ->", whole, index, text)
        return ir.Choose(span, DYNAMIC, dynamic.HasKind(span, BOOL, whole, "array"), usual, other)

    return building.holding([whole, index], choose)


def _widened(value: ir.Expression) -> ir.Expression:
    return value if value.type == IEEE64 else ir.Convert(value.span, IEEE64, value)
