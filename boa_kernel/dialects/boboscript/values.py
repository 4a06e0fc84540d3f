"""A checked expression, and the conversions between types."""

from dataclasses import dataclass, replace
from itertools import zip_longest

from boa_kernel.dialects.boboscript.problems import AlreadyReported
from boa_kernel.dialects.boboscript.size_checks import Sizes, checked_lengths
from boa_kernel.dialects.boboscript.types import (
    BOOL,
    BROKEN,
    DOUBLE,
    FLOAT,
    INT,
    NULL,
    NUMBERS,
    POINTER,
    STRING,
    Array,
    Class,
    Enum,
    Primitive,
    Qualified,
    Record,
    Struct,
    Type,
    describe,
    holds_references,
    innermost,
    is_value_aggregate,
)
from boa_kernel.ir import aggregates, building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import FunctionType, Method
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

BLANK = "blank "
"""The hidden method that makes a record of zeros. No name of the user's has a space."""
_ZEROS: dict[Type, bool | float | str] = {BOOL: False, FLOAT: 0.0, DOUBLE: 0.0, STRING: ""}


@dataclass(frozen=True)
class Typed:
    code: ir.Expression
    type: Type
    span: Span
    is_const: bool = False
    """Nothing that is reached through it may be changed."""
    is_fresh: bool = False
    """An array or struct that nothing else holds, so it needs no copy."""
    barrier: str | None = "this is not a variable"
    """Why it cannot be assigned to. None if it can."""


def constant(span: Span, type_: Type, value: bool | int | float | str | None) -> Typed:
    code = ir.Null(span, type_.stored) if value is None else ir.Constant(span, type_.stored, value)
    return Typed(code, type_, span)


def intrinsic(span: Span, type_: Type, called: Intrinsic, *arguments: building.Operand) -> Typed:
    """Arguments that are not IR are constants."""
    return Typed(building.intrinsic(span, called, *arguments), type_, span)


def blank_method(record: Record) -> Method:
    return Method(BLANK, FunctionType((), record.stored))


def blank(span: Span, record: Record) -> ir.Expression:
    return aggregates.CallMethodOf(span, record.stored, record.stored, blank_method(record), ())


def mismatch(message: str, value: Typed, hint: str | None = None) -> ProgramError:
    label = f"this is {describe(value.type)}"
    return error(Kind.TYPE, message, value.span, label=label, hint=hint)


def zero(span: Span, type_: Type, sizes: Sizes = ()) -> ir.Expression:
    """`sizes` has the computed size of each dimension that the type does not know."""
    if isinstance(type_, Array):
        filler = zero(span, type_.element, sizes[1:])
        return aggregates.MakeArray(span, type_.stored, size_of(span, type_, sizes), (), filler)
    if isinstance(type_, Struct):
        return blank(span, type_)
    if isinstance(type_, Class) or type_ == POINTER:
        return ir.Null(span, type_.stored)
    return ir.Constant(span, type_.stored, _ZEROS.get(type_, 0))


def size_of(span: Span, array: Array, sizes: Sizes) -> ir.Expression:
    if sizes and sizes[0]:
        return sizes[0]
    if array.size is None:
        hint = "Write the size in the type's brackets, or declare a variable first."
        raise error(Kind.TYPE, f"the size of this {array} is not known", span, hint=hint)
    return ir.Constant(span, INT.stored, array.size)


def as_number(type_: Type) -> Primitive | None:
    if isinstance(type_, Enum):
        return INT
    return type_ if isinstance(type_, Primitive) and type_ in NUMBERS else None


def numeric(value: Typed, target: Type) -> Typed:
    """Converts between numbers and Bools, in either direction."""
    code = value.code
    if code.type != target.stored:
        code = ir.Convert(value.span, target.stored, code, toward_zero=True)
    return Typed(code, target, value.span)


def converts_upward(source: Type, target: Type) -> bool:
    if source == target:
        return True
    if isinstance(target, Class):
        return source == NULL or (isinstance(source, Class) and target in source.lineage())
    if (number := as_number(source)) and target in NUMBERS:
        return NUMBERS.index(number) <= NUMBERS.index(target)
    return source == NULL and target == POINTER


def owned(value: Typed) -> ir.Expression:
    """The value for a new holder, copied if it is an array or struct that has one already."""
    if value.is_fresh or not is_value_aggregate(value.type):
        return value.code
    return aggregates.Copy(value.span, value.code.type, value.code)


def convert(
    value: Typed,
    target: Qualified,
    subject: str,
    sizes: Sizes = (),
    *,
    by_reference: bool = False,
) -> Typed:
    """The conversions that need no cast. `subject` names what receives the value."""
    wanted = target.type
    if wanted == BROKEN:
        raise AlreadyReported
    if isinstance(wanted, Array) and isinstance(value.type, Array):
        converted = _fit_array(value, value.type, wanted, subject, sizes)
    elif not converts_upward(value.type, wanted):
        raise mismatch(
            f"{subject} must be {describe(wanted)}", value, _cast_hint(value.type, wanted)
        )
    else:
        converted = numeric(value, wanted) if wanted in NUMBERS else replace(value, type=wanted)
    if value.is_const and not target.is_const and (by_reference or holds_references(value.type)):
        message = f"this is const, and {subject} is not, so it could be changed that way"
        raise error(Kind.TYPE, message, value.span, hint=f"Declare it `const {wanted}`.")
    return converted


def _fit_array(
    value: Typed,
    source: Array,
    target: Array,
    subject: str,
    sizes: Sizes,
) -> Typed:
    pairs = list(zip(source.sizes, target.sizes, strict=False))
    is_alike = innermost(source) == innermost(target) and len(source.sizes) == len(target.sizes)
    if not is_alike or any(have and want and have != want for have, want in pairs):
        raise mismatch(f"{subject} must be {describe(target)}", value)
    wanted = [computed or size for computed, size in zip_longest(sizes, target.sizes)]
    if all(want in (None, have) for have, want in zip(source.sizes, wanted, strict=True)):
        return value
    checked = checked_lengths(value.code, wanted)
    return replace(value, code=checked, type=target)


def _cast_hint(source: Type, target: Type) -> str | None:
    if isinstance(source, Class) and isinstance(target, Class) and source in target.lineage():
        return f"If you know that it is one, write `{target}(value)`."
    if target == BOOL:
        return "Write a comparison, such as `n != 0` or `p != null`."
    is_plain = [as_number(each) or each in (BOOL, STRING) for each in (source, target)]
    return f"To convert it, write `{target}(value)`." if all(is_plain) else None
