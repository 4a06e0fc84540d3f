"""The types that Boboscript's operators take and give, which are C's.

    'a' + 0.5   =>   Binary(Double, "+", Conversion(Double, 'a'), 0.5)

It assumes that the operands have been checked, and that none is `Void`.
"""

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code.conversions import (
    as_comparison,
    as_number,
    converts_upward,
    how_to_convert,
    mismatch,
    with_type,
)
from boa_kernel.dialects.boboscript.check.errors import type_error
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    INT,
    NUMBERS,
    STRING,
    Class,
    Enum,
    Primitive,
    Type,
    describe,
    is_value_aggregate,
)
from boa_kernel.text.diagnostics import Kind, Label, error
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_NO_TEXT_FORM = "Join its parts one by one. To see it whole, write `show(x)`."
_BITWISE = ("&", "|", "^")
_INTEGER_ONLY = (*_BITWISE, "%", "<<", ">>")


def require_bool(value: typed.Expression, subject: str) -> typed.Expression:
    if value.type != BOOL:
        raise mismatch(f"{subject} must be a Bool", value, *as_comparison(value))
    return value


def as_int(value: typed.Expression, subject: str) -> typed.Expression:
    if not converts_upward(value.type, INT):
        hint = "`Int(x)` drops the fraction." if as_number(value.type) else None
        raise mismatch(f"{subject} must be an Int", value, hint, "Int({})" if hint else None)
    return with_type(value, INT)


def promoted(subject: str, *operands: typed.Expression) -> Primitive:
    """C's usual arithmetic conversions: the widest of the operands' types, and at least Int."""
    widest = INT
    for operand in operands:
        if (number := as_number(operand.type)) is None:
            hint = "Work on its elements or members one at a time."
            if operand.type in (BOOL, STRING):
                hint = "`Int(x)` and `Double(x)` convert."
            raise mismatch(f"{subject} needs a number", operand, hint)
        widest = max(widest, number, key=NUMBERS.index)
    return widest


def unary(span: Span, symbol: str, operand: typed.Expression) -> typed.Unary:
    if symbol == "!":
        require_bool(operand, "what follows `!`")
    elif symbol == "~":
        operand = as_int(operand, "what follows `~`")
    else:
        operand = with_type(operand, promoted(f"`{symbol}`", operand))
    return typed.Unary(span, operand.type, symbol, operand)


def binary(
    span: Span, symbol: str, left: typed.Expression, right: typed.Expression
) -> typed.Binary:
    if symbol in _COMPARISONS:
        operands, result = _compared_as(symbol, left, right), BOOL
    else:
        operands = result = _calculated_as(symbol, left, right)
    return typed.Binary(span, result, symbol, with_type(left, operands), with_type(right, operands))


def _calculated_as(symbol: str, left: typed.Expression, right: typed.Expression) -> Primitive:
    types, subject = (left.type, right.type), f"each side of `{symbol}`"
    if symbol in ("&&", "||"):
        require_bool(left, subject)
        test = left.right if isinstance(left, typed.Binary) and left.operator == symbol else left
        if isinstance(test, typed.Binary) and test.operator in _COMPARISONS and right.type != BOOL:
            repeated = f"{test.left.span.text} {test.operator}"
            hint = f"Each side is a whole comparison, as in `x == 1 {symbol} x == 2`."
            if isinstance(right, typed.Literal):
                raise mismatch(f"{subject} must be a Bool", right, hint, f"{repeated} {{}}")
        require_bool(right, subject)
        return BOOL
    if symbol == "+" and STRING in types:
        for side in (left, right):
            if side.type != STRING:
                advice = (
                    how_to_convert(side, STRING)
                    if isinstance(side.type, Primitive | Enum)
                    else (_NO_TEXT_FORM, None)
                )
                raise mismatch("`+` joins a String only to a String", side, *advice)
        return STRING
    if symbol == "*" and STRING in types:
        hint = 'To repeat one, write `replace(pad("", n), " ", s)`. For its number, write `Int(s)`.'
        raise mismatch("`*` needs a number", left if left.type == STRING else right, hint)
    if symbol == "^" and not all(converts_upward(each, INT) or each == BOOL for each in types):
        hint, power = "For a power, write `pow(x, y)`.", f"pow({left.span.text}, {right.span.text})"
        raise type_error(
            "`^` is exclusive or, which needs Ints",
            left.span.through(right.span),
            hint,
            write=power,
        )
    if symbol in _BITWISE and types == (BOOL, BOOL):
        return BOOL
    if symbol in _INTEGER_ONLY:
        as_int(left, subject)
        as_int(right, subject)
        return INT
    return promoted(f"`{symbol}`", left, right)


def _compared_as(symbol: str, left: typed.Expression, right: typed.Expression) -> Type:
    if as_number(left.type) and as_number(right.type):
        return promoted(symbol, left, right)
    if is_value_aggregate(left.type):
        raise mismatch(f"`{symbol}` cannot compare these", left, "Compare their parts one by one.")
    if symbol not in ("==", "!=") and isinstance(left, typed.Binary) and left.type == BOOL:
        both = f"{left.span.text} && {left.right.span.text}"
        hint = "Write two of them, as in `1 < x && x < 10`."
        raise type_error("comparisons cannot be chained", left.span, hint, write=both)
    common = common_type(left, right, f"`{symbol}` cannot compare")
    if common != STRING and symbol not in ("==", "!="):
        raise mismatch(f"`{symbol}` needs numbers or Strings", left)
    return common


def common_type(left: typed.Expression, right: typed.Expression, complaint: str) -> Type:
    """The narrowest type that both convert to. If there is none, `complaint` begins the message."""
    for source, target in ((left.type, right.type), (right.type, left.type)):
        if converts_upward(source, target):
            return target
    if as_number(left.type) and as_number(right.type):
        return promoted(complaint, left, right)
    if isinstance(left.type, Class):
        for ancestor in left.type.lineage():
            if converts_upward(right.type, ancestor):
                return ancestor
    hint, write = how_to_convert(right, left.type)
    if left.type == STRING and as_number(right.type) and right.type != CHAR:
        hint, write = f"To read a number from the String, write `{right.type}(value)`.", None
    raise error(
        Kind.TYPE,
        f"{complaint} {describe(left.type)} with {describe(right.type)}",
        right.span,
        label=f"this is {describe(right.type)}",
        also=Label(left.span, f"this is {describe(left.type)}"),
        hint=hint,
        fix=Edit(right.span, write.replace("{}", right.span.text, 1)) if write else None,
    )
