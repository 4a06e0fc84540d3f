"""The rules for converting between types, with a cast and without one.

    Double d = n;   =>   Conversion(Double, Read(n))
    Int(d)          =>   Cast(Int, Read(d))

It assumes that the value has been checked. A conversion that is not allowed is a TypeError.
"""

import re

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.errors import AlreadyReported, type_error
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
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
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_READ_FROM_TEXT = (INT, FLOAT, DOUBLE, BOOL)


def mismatch(
    message: str, value: typed.Expression, hint: str | None = None, write: str | None = None
) -> ProgramError:
    """A TypeError that underlines the value, and says what type it has.

    `write` is what to put in the value's place, with `{}` for the value.
    """
    fix = Edit(value.span, write.replace("{}", value.span.text, 1)) if write else None
    label = f"this is {describe(value.type)}"
    return error(Kind.TYPE, message, value.span, label=label, hint=hint, fix=fix)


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
        raise mismatch(
            f"{subject} must be {describe(wanted)}", value, *how_to_convert(value, wanted)
        )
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


def how_to_convert(value: typed.Expression, target: Type) -> tuple[str | None, str | None]:
    """A hint for a value of the wrong type, and what `mismatch` should write for it."""
    source = value.type
    if _is_downcast(source, target):
        return f"If you know that it is one, write `{target}(value)`.", f"{target}({{}})"
    modules = [
        standard_module_of(each.name) for each in (source, target) if isinstance(each, Class)
    ]
    if str(source) == str(target) and (module := next(filter(None, modules), None)):
        return f"Your own `{target}` hides the library's, which is `{module}::{target}`.", None
    if source == NULL:
        return (
            'Only an object can be null. Let a value such as `-1` or `""` stand for nothing.',
            None,
        )
    if target == BOOL:
        return as_comparison(value)
    if (source, target) == (STRING, CHAR):
        hint = "A Char goes in single quotes: `'a'`. For a String's first character, write `s[0]`."
        is_one_letter = re.fullmatch(r'"[^\'\\]"', value.span.text)
        return hint, f"'{value.span.text[1]}'" if is_one_letter else f"{_operand(value)}[0]"
    if isinstance(target, Enum):
        hint = f"Write one of its values, such as `{target}::{next(iter(target.values), 'NAME')}`."
        number = "{}" if converts_upward(source, INT) else "Int({})" if as_number(source) else None
        if number:
            return f"{hint} `{target}({number.format('value')})` converts.", f"{target}({number})"
        return hint, None
    if target in NUMBERS and wording.is_text_but_no_number(value.span):
        return "Give it a number. For text, the type is `String`.", None
    if _has_cast(source, target):
        return f"To convert it, write `{target}(value)`.", f"{target}({{}})"
    if isinstance(target, Array):
        return "An array's values go in braces: `{1, 2, 3}`.", None
    if isinstance(source, Array):
        return f"Choose one element, as in `a[0]`, or declare an array, as in `{source} a`.", None
    return None, None


def as_comparison(value: typed.Expression) -> tuple[str, str | None]:
    """As `how_to_convert`, for a value that should be a Bool."""
    node = typed.ungrouped(value)
    if isinstance(node, typed.Assignment):
        return "`=` assigns. To compare, write `==`.", value.span.text.replace("=", "==", 1)
    if isinstance(node, typed.Literal) and node.span.text in ("0", "1"):
        return "Write `true` or `false`.", "true" if node.value else "false"
    hint, type_ = "Write a comparison, such as `n != 0` or `p != null`.", value.type
    zero = "0" if as_number(type_) else "null" if isinstance(type_, Class) else '""'
    has_zero = zero != '""' or type_ == STRING
    comparison = f"{_operand(value)} != {zero}"
    is_negated = value.span.source.text[: value.span.start].rstrip().endswith("!")
    return hint, (f"({comparison})" if is_negated else comparison) if has_zero else None


def _operand(value: typed.Expression) -> str:
    return "({})" if isinstance(value, typed.Binary | typed.Conditional) else "{}"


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
    elif not _has_cast(source, target):
        message = f"{describe(source)} cannot be converted to {describe(target)}"
        if isinstance(target, Class):
            hint = f"To make an object, write `new {target}(...)`."
            raise type_error(message, span, hint, write=f"new {span.text}")
        raise mismatch(message, value, how_to_convert(value, target)[0])
    return typed.Cast(span, target, value)


def _has_cast(source: Type, target: Type) -> bool:
    """Of types other than classes."""
    return bool(
        (target == STRING and isinstance(source, Primitive | Enum) and source != NULL)
        or (source == STRING and target in _READ_FROM_TEXT)
        or ((as_number(source) or source == BOOL) and target in (*NUMBERS, BOOL))
        or (isinstance(target, Enum) and converts_upward(source, INT))
    )


def require_text_form(value: typed.Expression) -> None:
    if not isinstance(value.type, Primitive | Enum):
        hint = "To see it whole, write `show(x)`. Otherwise, print its parts one by one."
        raise mismatch(f"{describe(value.type)} has no text form", value, hint)
