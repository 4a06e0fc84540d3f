"""What each of Boa's library functions means, in IR."""

from collections.abc import Sequence

from boa_kernel.backend import library
from boa_kernel.dialects.boa.lower.operators import convert, truth
from boa_kernel.dialects.boa.syntax.types import FLOAT, spell
from boa_kernel.dialects.boa.vocabulary import LIBRARY
from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.assertions import Assertion
from boa_kernel.ir.types import STRING, Type
from boa_kernel.runtime.library import Shape
from boa_kernel.text.source import Span

_INTRINSICS = intrinsics.TABLE | {
    "intofstring": intrinsics.PARSE_I32,
    "floatofstring": intrinsics.PARSE_F32,
    "random": intrinsics.RANDOM_F32,
}
"""Any other of the basics has the intrinsic of its own name."""


def library_call(
    span: Span, name: str, arguments: Sequence[ir.Expression], result: Type
) -> ir.Expression:
    function = LIBRARY[name]
    if function.implementation:
        shapes = function.parameters.values()
        passed = [_passed(each, shape) for each, shape in zip(arguments, shapes, strict=True)]
        return library.call(span, function, passed, result)
    match name, arguments:
        case "print", [value]:
            return building.intrinsic(span, intrinsics.PRINT, _as_text(span, value))
        case "stringofnum" | "stringofint", [value]:
            return _as_text(span, value)
        case "assert", [value]:
            return Assertion().check(truth(value))
        case "abs", [value]:
            return ir.Absolute(span, result, value)
        case "floor", [value]:
            return value if value.type == result else ir.Convert(span, result, value)
        case "min" | "max", [left, right]:
            operation = ir.Operation.MINIMUM if name == "min" else ir.Operation.MAXIMUM
            left, right = convert(left, result), convert(right, result)
            return ir.Arithmetic(span, result, operation, left, right)
        case "length", [value]:
            return ir.Length(span, result, value)
    return convert(building.intrinsic(span, _INTRINSICS[name], *arguments), result)


def _passed(value: ir.Expression, shape: Shape) -> ir.Expression:
    match shape:
        case Shape.PRINTABLE:
            return _as_text(value.span, value)
        case Shape.CONDITION:
            return truth(value)
        case Shape.ANY:
            return building.intrinsic(value.span, library.VIEW, value, spell(value.type))
    return value


def _as_text(span: Span, value: ir.Expression) -> ir.Expression:
    if value.type is STRING:
        return value
    formatter = intrinsics.FORMAT_F32 if value.type == FLOAT else intrinsics.FORMAT_INT
    return building.intrinsic(span, formatter, value)
