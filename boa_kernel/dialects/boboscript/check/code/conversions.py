"""The rules for converting between types, with a cast and without one.

    Double d = n;   =>   Conversion(Double, Read(n))
    Int(d)          =>   Cast(Int, Read(d))

It assumes that the value has been checked. A conversion that is not allowed is a TypeError.
"""

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.errors import AlreadyReported
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    DOUBLE,
    FLOAT,
    INT,
    INVALID,
    NULL,
    NUMBERS,
    POINTER,
    STRING,
    Array,
    Class,
    Enum,
    Primitive,
    Qualified,
    Type,
    describe,
    holds_references,
    innermost,
)
from boa_kernel.dialects.boboscript.library.names import standard_module_of
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span

_READ_FROM_TEXT = (INT, FLOAT, DOUBLE, BOOL)


def mismatch(message: str, value: typed.Expression, hint: str | None = None) -> ProgramError:
    """A TypeError that underlines the value, and says what type it has."""
    label = f"this is {describe(value.type)}"
    return error(Kind.TYPE, message, value.span, label=label, hint=hint)


def as_number(type_: Type) -> Primitive | None:
    """The type that it has in arithmetic, if it can be used there."""
    if isinstance(type_, Enum):
        return INT
    return type_ if isinstance(type_, Primitive) and type_ in NUMBERS else None


def converts_upward(source: Type, target: Type) -> bool:
    """Whether it converts without a cast. Arrays have rules of their own, in `convert`."""
    if source == target:
        return True
    if isinstance(target, Class):
        return source == NULL or (isinstance(source, Class) and target in source.lineage())
    if (number := as_number(source)) and target in NUMBERS:
        return NUMBERS.index(number) <= NUMBERS.index(target)
    return source == NULL and target == POINTER


def with_type(value: typed.Expression, type_: Type) -> typed.Expression:
    """Adds a `Conversion` if one is needed. The caller has checked that it is allowed."""
    return value if value.type == type_ else _conversion(value, type_)


def _conversion(value: typed.Expression, type_: Type) -> typed.Conversion:
    return typed.Conversion(
        value.span, type_, value, is_const=value.is_const, is_temporary=value.is_temporary
    )


def convert(
    value: typed.Expression,
    target: Qualified,
    subject: str,
    computed: typed.Sizes = (),
    *,
    by_reference: bool = False,
) -> typed.Expression:
    """For a value that is assigned, passed or returned.

    `subject` names what receives it, for messages. `computed` has that array's computed sizes.
    """
    wanted = target.type
    if wanted == INVALID:
        raise AlreadyReported
    if isinstance(wanted, Array) and isinstance(value.type, Array):
        if not _may_have_same_sizes(value.type, wanted):
            raise mismatch(f"{subject} must be {describe(wanted)}", value)
    elif not converts_upward(value.type, wanted):
        hint = _cast_hint(value.type, wanted)
        raise mismatch(f"{subject} must be {describe(wanted)}", value, hint)
    if value.is_const and not target.is_const and (by_reference or holds_references(value.type)):
        message = f"this is const, and {subject} is not, so it could be changed that way"
        raise error(Kind.TYPE, message, value.span, hint=f"Declare it `const {wanted}`.")
    # Two arrays whose sizes are computed have one type, but perhaps not one size.
    return _conversion(value, wanted) if any(computed) else with_type(value, wanted)


def _may_have_same_sizes(source: Array, target: Array) -> bool:
    if innermost(source) != innermost(target) or len(source.sizes) != len(target.sizes):
        return False
    pairs = zip(source.sizes, target.sizes, strict=True)
    return not any(have and want and have != want for have, want in pairs)


def _cast_hint(source: Type, target: Type) -> str | None:
    if _is_downcast(source, target):
        return f"If you know that it is one, write `{target}(value)`."
    modules = [
        standard_module_of(each.name) for each in (source, target) if isinstance(each, Class)
    ]
    if str(source) == str(target) and (module := next(filter(None, modules), None)):
        return f"Your own `{target}` hides the library's, which is `{module}::{target}`."
    if target == BOOL:
        return "Write a comparison, such as `n != 0` or `p != null`."
    is_plain = [as_number(each) or each in (BOOL, STRING) for each in (source, target)]
    return f"To convert it, write `{target}(value)`." if all(is_plain) else None


def _is_downcast(source: Type, target: Type) -> bool:
    return isinstance(source, Class) and isinstance(target, Class) and source in target.lineage()


def is_decimal_literal(value: typed.Expression) -> bool:
    """Such as `2.5`, `-(2.5)` or `Double(2.5)`. These may stand where a Float is wanted."""
    while value.type == DOUBLE:
        if isinstance(value, typed.Group):
            value = value.inner
        elif isinstance(value, typed.Unary | typed.Cast):
            value = value.operand
        else:
            return isinstance(value, typed.Literal)
    return False


def cast(span: Span, target: Type, value: typed.Expression) -> typed.Cast:
    source = value.type
    if isinstance(target, Class) and (
        converts_upward(source, target) or _is_downcast(source, target)
    ):
        return typed.Cast(span, target, value, is_const=value.is_const)
    if target == STRING:
        require_text_form(value)
    elif not (
        (source == STRING and target in _READ_FROM_TEXT)
        or ((as_number(source) or source == BOOL) and target in (*NUMBERS, BOOL))
        or (isinstance(target, Enum) and converts_upward(source, INT))
    ):
        is_class = isinstance(target, Class)
        hint = f"To make an object, write `new {target}(...)`." if is_class else None
        raise mismatch(f"{describe(source)} cannot be converted to {describe(target)}", value, hint)
    return typed.Cast(span, target, value)


def require_text_form(value: typed.Expression) -> None:
    if not isinstance(value.type, Primitive | Enum):
        hint = "To see it whole, write `show(x)`. Otherwise, print its parts one by one."
        raise mismatch(f"{describe(value.type)} has no text form", value, hint)
