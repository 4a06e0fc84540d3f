"""The types and meaning of Boboscript's operators, which are C's."""

from boa_kernel.dialects.boboscript.types import (
    BOOL,
    INT,
    NUMBERS,
    POINTER,
    STRING,
    Class,
    Primitive,
    Type,
    describe,
    is_value_aggregate,
)
from boa_kernel.dialects.boboscript.values import (
    Typed,
    as_number,
    constant,
    converts_upward,
    mismatch,
    numeric,
)
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Operation
from boa_kernel.text.diagnostics import Kind, Label, ProgramError, error
from boa_kernel.text.source import Span

_ARITHMETIC = {
    "+": Operation.ADD,
    "-": Operation.SUBTRACT,
    "*": Operation.MULTIPLY,
    "/": Operation.DIVIDE,
}
_BITWISE = {"&": Operation.AND, "|": Operation.OR, "^": Operation.XOR}
_INTEGER_ONLY = _BITWISE | {
    "%": Operation.STRICT_REMAINDER,
    "<<": Operation.SHIFT_LEFT,
    ">>": Operation.SHIFT_RIGHT,
}


def condition(value: Typed, subject: str = "a condition") -> ir.Expression:
    if value.type != BOOL:
        hint = (
            "Write a comparison, such as `n != 0` or `p != null`. To compare, `==` has two signs."
        )
        raise mismatch(f"{subject} must be a Bool", value, hint)
    return value.code


def promoted(subject: str, *operands: Typed) -> Primitive:
    """C's usual arithmetic conversions: the widest of the operands' types, and at least Int."""
    widest = INT
    for operand in operands:
        if (number := as_number(operand.type)) is None:
            hint = "`Int(x)` and `Double(x)` convert." if operand.type in (BOOL, STRING) else None
            raise mismatch(f"{subject} needs a number", operand, hint)
        widest = max(widest, number, key=NUMBERS.index)
    return widest


def integer(value: Typed, subject: str) -> ir.Expression:
    if not converts_upward(value.type, INT):
        hint = "`Int(x)` drops the fraction." if as_number(value.type) else None
        raise mismatch(f"{subject} must be an Int", value, hint)
    return numeric(value, INT).code


def unary(span: Span, symbol: str, operand: Typed) -> Typed:
    if symbol == "!":
        return Typed(ir.Not(span, BOOL.stored, condition(operand, "what follows `!`")), BOOL, span)
    if symbol == "~":
        integer(operand, "what follows `~`")
        return binary(span, "^", operand, constant(span, INT, -1))
    type_ = promoted(f"`{symbol}`", operand)
    code = numeric(operand, type_).code
    return Typed(building.negated(span, code) if symbol == "-" else code, type_, span)


def binary(span: Span, symbol: str, left: Typed, right: Typed) -> Typed:
    types, subject = (left.type, right.type), f"each side of `{symbol}`"
    code: ir.Expression
    if symbol in ("&&", "||"):
        tests = condition(left, subject), condition(right, subject)
        return Typed(
            ir.Logical(span, BOOL.stored, "and" if symbol == "&&" else "or", *tests), BOOL, span
        )
    if symbol not in _ARITHMETIC and symbol not in _INTEGER_ONLY:
        return Typed(_comparison(span, symbol, left, right), BOOL, span)
    type_: Type
    if symbol == "+" and STRING in types:
        for side in (left, right):
            if side.type != STRING:
                raise mismatch(
                    "`+` joins a String only to a String", side, "Write `String(value)`."
                )
        type_, code = STRING, ir.Concatenate(span, STRING.stored, left.code, right.code)
    elif symbol in _BITWISE and types == (BOOL, BOOL):
        type_, code = (
            BOOL,
            ir.Arithmetic(span, BOOL.stored, _BITWISE[symbol], left.code, right.code),
        )
    elif symbol in _INTEGER_ONLY:
        operands = integer(left, subject), integer(right, subject)
        type_, code = INT, ir.Arithmetic(span, INT.stored, _INTEGER_ONLY[symbol], *operands)
    else:
        type_ = promoted(f"`{symbol}`", left, right)
        operands = numeric(left, type_).code, numeric(right, type_).code
        code = ir.Arithmetic(span, type_.stored, _ARITHMETIC[symbol], *operands)
    return Typed(code, type_, span)


def _comparison(span: Span, symbol: str, left: Typed, right: Typed) -> ir.Expression:
    if as_number(left.type) and as_number(right.type):
        type_ = promoted(symbol, left, right)
        return ir.Compare(
            span, BOOL.stored, symbol, numeric(left, type_).code, numeric(right, type_).code
        )
    if is_value_aggregate(left.type):
        raise mismatch(f"`{symbol}` cannot compare these", left, "Compare their parts one by one.")
    common = common_type(left, right, f"`{symbol}` cannot compare")
    if common != STRING and symbol not in ("==", "!="):
        raise mismatch(f"`{symbol}` needs numbers or Strings", left)
    if common not in (STRING, BOOL, POINTER):
        symbol = "is" if symbol == "==" else "is not"
    return ir.Compare(span, BOOL.stored, symbol, left.code, right.code)


def common_type(left: Typed, right: Typed, complaint: str) -> Type:
    for source, target in ((left.type, right.type), (right.type, left.type)):
        if converts_upward(source, target):
            return target
    if as_number(left.type) and as_number(right.type):
        return promoted(complaint, left, right)
    if isinstance(left.type, Class):
        for ancestor in left.type.lineage():
            if converts_upward(right.type, ancestor):
                return ancestor
    raise _unrelated(left, right, complaint)


def _unrelated(left: Typed, right: Typed, complaint: str) -> ProgramError:
    return error(
        Kind.TYPE,
        f"{complaint} {describe(left.type)} with {describe(right.type)}",
        right.span,
        label=f"this is {describe(right.type)}",
        also=Label(left.span, f"this is {describe(left.type)}"),
    )
