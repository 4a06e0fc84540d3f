"""What each of Boa's operations means, in IR. The checker has already vetted the types."""

from collections.abc import Sequence

from boa_kernel.dialects.boa.check.types import FLOAT, INT, PENDING, common_type
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.ir.types import BOOL, F64, I64, STRING, VOID, ListType, Type
from boa_kernel.text.diagnostics import Kind
from boa_kernel.text.source import Span

_OPERATIONS = {"+": Operation.ADD, "-": Operation.SUBTRACT, "*": Operation.MULTIPLY}
_LITERAL_TYPES: dict[type, Type] = {int: INT, float: FLOAT, str: STRING}
_FLOAT_PRECISION = 24


def literal(span: Span, value: int | float | str) -> ir.Constant:
    return ir.Constant(span, _LITERAL_TYPES[type(value)], value)


def default(span: Span, type_: Type) -> ir.Expression:
    if isinstance(type_, ListType):
        return ir.MakeList(span, type_, ())
    return literal(span, "" if type_ is STRING else 0.0 if type_ == FLOAT else 0)


def convert(value: ir.Expression, type_: Type) -> ir.Expression:
    return value if value.type == type_ else ir.Convert(value.span, type_, value)


def array(span: Span, element_type: Type, elements: Sequence[ir.Expression]) -> ir.Expression:
    converted = [convert(element, element_type) for element in elements]
    return ir.MakeList(span, ListType(element_type), tuple(converted))


def written_elements(array: ir.MakeList) -> list[ir.Expression]:
    """Undoes the widening of ints beside floats, in case the literal is to hold ints after all."""
    return [
        each.operand if isinstance(each, ir.Convert) and each.operand.type == INT else each
        for each in array.elements
    ]


def truth(value: ir.Expression) -> ir.Expression:
    if isinstance(value, ir.Convert) and value.operand.type is BOOL:
        return value.operand
    return convert(value, BOOL)


def unary(span: Span, operator: str, operand: ir.Expression) -> ir.Expression:
    if operator == "!":
        return convert(ir.Not(span, BOOL, truth(operand)), INT)
    return building.negated(span, operand)


def arithmetic(
    span: Span, operator: str, left: ir.Expression, right: ir.Expression
) -> ir.Expression:
    type_ = common_type(left.type, right.type) or FLOAT
    if operator in _OPERATIONS:
        operation = _OPERATIONS[operator]
        return ir.Arithmetic(span, type_, operation, convert(left, type_), convert(right, type_))
    if operator == "%" and type_ != FLOAT:
        return ir.Arithmetic(span, INT, Operation.FLOOR_DIVIDE, left, right)
    left, right = convert(left, FLOAT), convert(right, FLOAT)
    quotient = ir.Arithmetic(span, FLOAT, Operation.DIVIDE, left, right)
    return quotient if operator == "/" else convert(quotient, INT)


def comparison(
    span: Span, relation: str, left: ir.Expression, right: ir.Expression
) -> ir.Expression:
    return convert(ir.Compare(span, BOOL, relation, left, right), INT)


def logical(
    span: Span, connective: str, left: ir.Expression, right: ir.Expression, if_skipped: ir.Body
) -> ir.Expression:
    """`if_skipped` gives default values to the variables that the right side declares."""
    left, right = truth(left), truth(right)
    if connective == "xor":
        return comparison(span, "!=", left, right)
    if not if_skipped:
        return convert(ir.Logical(span, BOOL, connective, left, right), INT)
    decided = ir.Sequence(span, BOOL, if_skipped, ir.Constant(span, BOOL, connective == "or"))
    branches = (right, decided) if connective == "and" else (decided, right)
    return convert(ir.Choose(span, BOOL, left, *branches), INT)


def declaration(
    span: Span, variable: ir.Variable, value: ir.Expression, number: int | None
) -> ir.Expression:
    """`number` identifies a declaration at the top level."""
    store = ir.Store(span, variable.type, variable, value, defines=True)
    if number is None:
        return store
    body = (ir.Evaluate(span, store), ir.Declared(span, number))
    return ir.Sequence(span, variable.type, body, ir.Load(span, variable.type, variable))


def missing_return(closing_brace: Span, function: str) -> ir.Statement:
    words = (
        Kind.RUNTIME.value,
        f"`{function}` reached its end without returning a value",
        "Every way through a function must finish with `return(value);`.",
    )
    return ir.Evaluate(closing_brace, building.intrinsic(closing_brace, VOID, "fail", *words))


def library_call(span: Span, name: str, arguments: Sequence[ir.Expression]) -> ir.Expression:
    def intrinsic(helper: str, type_: Type, *operands: ir.Expression) -> ir.Expression:
        return ir.Intrinsic(span, type_, helper, operands)

    def text(value: ir.Expression) -> ir.Expression:
        if value.type is STRING:
            return value
        return intrinsic("format_f32" if value.type == FLOAT else "format_int", STRING, value)

    match name, arguments:
        case "print", [value]:
            return intrinsic("print", VOID, text(value))
        case "stringofnum" | "stringofint", [value]:
            return text(value)
        case "intofstring", [value]:
            bounds = literal(span, INT.low), literal(span, INT.high)
            return intrinsic("parse_int", INT, value, *bounds)
        case "floatofstring", [value]:
            return intrinsic("parse_f32", FLOAT, value)
        case "abs", [value]:
            # The lowest int has no positive twin, so the result is narrowed with a check.
            wide = I64 if value.type == INT else value.type
            return convert(intrinsic(name, wide, value), value.type)
        case "floor", [value]:
            return value if value.type == INT else ir.Convert(span, INT, value)
        case "min" | "max", [first, second]:
            type_ = common_type(first.type, second.type) or PENDING
            return intrinsic(name, type_, convert(first, type_), convert(second, type_))
        case "random", []:
            return intrinsic(name, FLOAT, literal(span, _FLOAT_PRECISION))
        case "length", [value]:
            return ir.Length(span, INT, value)
        case "substring" | "input", _:
            return intrinsic(name, STRING, *arguments)
        case "seed", [value]:
            return intrinsic(name, VOID, value)
        case "assert", [value]:
            return intrinsic(name, VOID, truth(value))
    return convert(intrinsic(name, F64, *[convert(each, F64) for each in arguments]), FLOAT)
