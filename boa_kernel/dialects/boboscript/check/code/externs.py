"""Checks that what passes between Boboscript and an `extern` function is something that C has.

    printf("%c %f", c, f)   =>   "%c %f", Conversion(Int, Read(c)), Conversion(Double, Read(f))

It assumes that the declaration matches the C function, which nothing can check.
"""

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code.conversions import as_number, with_type
from boa_kernel.dialects.boboscript.check.errors import Problems, type_error
from boa_kernel.dialects.boboscript.check.symbols import Function
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    NULL,
    POINTER,
    STRING,
    Array,
    Primitive,
    Type,
    describe,
)
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.text.source import Span

_DEFAULT_PROMOTIONS: dict[Type, Type] = {CHAR: INT, BOOL: INT, FLOAT: DOUBLE, NULL: POINTER}
_WHAT_CAN_PASS = (
    "Primitives, Strings and VOID_PTR can, and so can flat arrays of primitives as arguments."
)


def definition(problems: Problems, node: tree.Function, symbol: Function) -> typed.ExternDefinition:
    signature = symbol.signature
    for written, parameter in zip(node.parameters, signature.parameters, strict=True):
        with problems.recovering():
            if written.default:
                raise type_error("a native function cannot have default arguments", written.span)
            _require_c_type(written.span, parameter.declared.type, is_argument=True)
    assert node.result
    with problems.recovering():
        _require_c_type(node.result.span, signature.result.type, is_argument=False)
    return typed.ExternDefinition(node.span, symbol, node.library or "")


def variadic_argument(value: typed.Expression) -> typed.Expression:
    """Applies C's default promotions to an argument that stands for `...`."""
    type_ = as_number(value.type) or value.type
    _require_c_type(value.span, type_, is_argument=True)
    return with_type(value, _DEFAULT_PROMOTIONS.get(type_, type_))


def _require_c_type(span: Span, type_: Type, *, is_argument: bool) -> None:
    if isinstance(type_, Array):
        can_pass = is_argument and isinstance(type_.element, Primitive) and type_.element != STRING
    else:
        can_pass = isinstance(type_, Primitive)
    if not can_pass:
        raise type_error(f"{describe(type_)} cannot be passed to or from C", span, _WHAT_CAN_PASS)
