"""Which types Boa's operators, conversions and library functions accept."""

from boa_kernel.dialects.boa.check import typed_tree as typed
from boa_kernel.dialects.boa.check.types import (
    PENDING,
    common_type,
    describe,
    is_number,
)
from boa_kernel.dialects.boa.syntax.parser import COMPARISONS, CONNECTIVES
from boa_kernel.dialects.boa.syntax.types import FLOAT, INT
from boa_kernel.ir.types import STRING, VOID, ListType, Type
from boa_kernel.parsing.matchers import Token
from boa_kernel.runtime.library import LibraryFunction, Shape
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, ProgramError, error
from boa_kernel.text.edits import Edit, insert_after, insert_before

_TO_STRING = "`stringofnum(x)` turns a number into a string."
_TO_NUMBER = "`intofstring(s)` and `floatofstring(s)` turn a string into a number."
_ONE_AT_A_TIME = "Work on an array's elements one at a time, such as `a(0)`."
_TYPES: dict[Shape, Type] = {
    Shape.REAL: FLOAT,
    Shape.INTEGER: INT,
    Shape.STRING: STRING,
    Shape.STRINGS: ListType(STRING),
    Shape.CONDITION: INT,
    Shape.NOTHING: VOID,
}


def mismatch(
    message: str,
    value: typed.Expression,
    hint: str | None = None,
    also: Label | None = None,
    write: str | None = None,
) -> ProgramError:
    """`write` is what to put in the value's place, with `{}` for the value."""
    fix = Edit(value.span, write.format(value.span.text)) if write else None
    label = f"this is {describe(value.type)}"
    return error(Kind.TYPE, message, value.span, label=label, hint=hint, also=also, fix=fix)


def coerce(value: typed.Expression, target: Type, subject: str) -> typed.Expression:
    """Converts as assignment does. `subject` names what receives the value."""
    if value.type in (target, PENDING) or target == PENDING:
        return value
    if is_number(value.type) and is_number(target):
        return typed.Convert(value.span, target, value)
    if isinstance(value, typed.Array) and isinstance(target, ListType):
        subject = f"each element of {subject}"
        elements = [coerce(e, target.element, subject) for e in value.elements]
        return typed.Array(value.span, target, tuple(elements))
    if value.type == ListType(PENDING) and isinstance(target, ListType):
        return value
    if is_number(target) and wording.is_text_but_no_number(value.span):
        advice = "Give it a number. For text, the type is `string`."
        raise mismatch(f"{subject} must be {describe(target)}", value, advice)
    hint = _conversion_hint(value.type, target)
    raise mismatch(
        f"{subject} must be {describe(target)}", value, hint, write=_conversion(value.type, target)
    )


def _conversion(source: Type, target: Type) -> str | None:
    if source is STRING and is_number(target):
        return "floatofstring({})" if target == FLOAT else "intofstring({})"
    return "stringofnum({})" if is_number(source) and target is STRING else None


def _conversion_hint(source: Type, target: Type) -> str | None:
    if isinstance(source, ListType) and isinstance(target, ListType):
        return "Only a literal's elements convert. A function that returns just `[]` gives `[int]`."
    if isinstance(source, ListType):
        return _ONE_AT_A_TIME
    if isinstance(target, ListType):
        return "An array is written in square brackets, such as `[1, 2]`."
    return _TO_NUMBER if source is STRING else _TO_STRING


def require_int(
    value: typed.Expression, subject: str, hint: str, write: str | None = None
) -> typed.Expression:
    if value.type not in (INT, PENDING):
        raise mismatch(f"{subject} must be an int", value, hint, write=write)
    return value


def condition(value: typed.Expression) -> typed.Expression:
    form = {FLOAT: "{} != 0", STRING: '{} != ""'}.get(value.type, "length({}) > 0")
    hint = f"Write a comparison, such as `{form.format('x')}`."
    return require_int(value, "a condition", hint, form)


def index(value: typed.Expression) -> typed.Expression:
    hint = "`/` always gives a float. To divide and round down to an int, write `%`."
    if value.type == FLOAT:
        return require_int(value, "an index", f"{hint} Or write `floor(x)`.", "floor({})")
    return require_int(value, "an index", "Elements are numbered from 0.")


def require_number(value: typed.Expression, subject: str) -> typed.Expression:
    if not is_number(value.type):
        raise mismatch(
            f"{subject} needs a number",
            value,
            _conversion_hint(value.type, INT),
            write=_conversion(value.type, INT),
        )
    return value


def binary(operator: Token, left: typed.Expression, right: typed.Expression) -> Type:
    """Checks the operands, and gives the type of the result."""
    symbol = operator.text
    if symbol == "::":
        for operand in (left, right):
            coerce(operand, STRING, "each side of `::`")
        return STRING
    if symbol in CONNECTIVES.split():
        hint = "Put comparisons in brackets, as in `(a < b) and (c < d)`."
        for operand in (left, right):
            require_int(operand, f"each side of `{symbol}`", hint)
    elif symbol in ("==", "!="):
        _require_comparable(symbol, left, right)
    else:
        _require_numbers(operator, left, right)
    if symbol in ("+", "-", "*"):
        return common_type(left.type, right.type) or FLOAT
    return FLOAT if symbol == "/" else INT


def _require_comparable(symbol: str, left: typed.Expression, right: typed.Expression) -> None:
    for operand in (left, right):
        if isinstance(operand.type, ListType):
            raise mismatch(f"`{symbol}` cannot compare arrays", operand, _ONE_AT_A_TIME)
    if common_type(left.type, right.type) is None:
        also = Label(left.span, f"this is {describe(left.type)}")
        message = f"`{symbol}` cannot compare a string with a number"
        hint, write = _conversion_hint(right.type, left.type), _conversion(right.type, left.type)
        raise mismatch(message, right, hint, also, write)


def _require_numbers(operator: Token, left: typed.Expression, right: typed.Expression) -> None:
    symbol, types = operator.text, {left.type, right.type}
    if symbol == "+" and STRING in types:
        hint = "To join strings, write `::`." + (f" {_TO_STRING}" if types & {INT, FLOAT} else "")
        raise error(
            Kind.TYPE,
            "`+` adds numbers, not strings",
            operator.span,
            hint=hint,
            fix=Edit(operator.span, "::"),
        )
    if symbol in COMPARISONS.split() and types == {STRING}:
        hint = f"For the order of two strings, write `compare(a, b) {symbol} 0`."
        between = left.span.after().through(right.span.prefix(0))
        fix = (
            insert_before(left.span, "compare("),
            Edit(between, ", "),
            insert_after(right.span, f") {symbol} 0"),
        )
        message = f"`{symbol}` cannot compare strings"
        raise error(
            Kind.TYPE,
            message,
            operator.span,
            hint=hint,
            fix=fix if between.text.strip() == symbol else None,
        )
    if symbol == "*" and STRING in types:
        hint = f'To repeat one, write `replace(pad("", n), " ", s)`, or use a loop. {_TO_NUMBER}'
        raise error(Kind.TYPE, "`*` multiplies numbers, not strings", operator.span, hint=hint)
    for operand in (left, right):
        require_number(operand, f"`{symbol}`")


def library_argument(
    function: LibraryFunction, name: str, value: typed.Expression
) -> typed.Expression:
    subject = f"`{name}` in `{function.usage}`"
    match function.parameters[name]:
        case Shape.REAL | Shape.INTEGER | Shape.STRING | Shape.STRINGS as shape:
            return coerce(value, _TYPES[shape], subject)
        case Shape.NUMBER:
            return require_number(value, f"`{function.name}`")
        case Shape.CONDITION:
            return condition(value)
        case Shape.SIZED if value.type in (INT, FLOAT):
            raise mismatch(f"{subject} must be a string or an array", value, _TO_STRING)
        case Shape.SORTABLE if value.type in (INT, FLOAT, STRING):
            raise mismatch(f"{subject} must be an array", value)
        case Shape.PRINTABLE if isinstance(value.type, ListType):
            hint = "To see it whole, write `show(a)`. Otherwise, print its elements in a loop."
            raise mismatch("an array cannot be printed", value, hint)
    return value


def library_result(function: LibraryFunction, arguments: list[typed.Expression]) -> Type:
    if function.result is Shape.NUMBER:
        return common_type(arguments[0].type, arguments[-1].type) or FLOAT
    if function.result is Shape.SORTABLE:
        is_empty = isinstance(arguments[0], typed.Array) and not arguments[0].elements
        return ListType(INT) if is_empty else arguments[0].type
    return _TYPES[function.result]
