"""IR for a call of a library function.

    print(n, s)   =>   print(join(" ", [format_int(n), s]))

It is given the arguments' IR, and assumes that they have the types that the row asks for.
"""

from collections.abc import Sequence

from boa_kernel.backend import library
from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.errors import quoted_text
from boa_kernel.dialects.boboscript.check.types import STRING, Class, Field, description_for_show
from boa_kernel.dialects.boboscript.lower.assertions import EnumAssertion
from boa_kernel.dialects.boboscript.lower.operators import as_text, convert_number
from boa_kernel.ir import aggregates, building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.intrinsics import Effect, Intrinsic
from boa_kernel.ir.types import I32, ArrayType
from boa_kernel.runtime.library import Shape

_INTRINSICS = intrinsics.TABLE | intrinsics.IEEE_MATH | {"random": intrinsics.RANDOM_IEEE64}
"""By the library function's name."""
_STRINGS = ArrayType(STRING.ir_type)
FIRST_STRINGS = Intrinsic("first_strings", (_STRINGS, I32), _STRINGS, Effect.NONE, ())
"""A new array of this many of the strings, which may be none."""


def library_call(node: typed.LibraryCall, arguments: Sequence[ir.Expression]) -> ir.Expression:
    span, name, result = node.span, node.function.name, node.type.ir_type
    if node.function.implementation:
        return _call_by_row(node, arguments)
    match name, arguments:
        case "print" | "write", _:
            texts = [as_text(*each) for each in zip(node.arguments, arguments, strict=True)]
            if len(texts) != 1:
                separator = " " if name == "print" else ""
                parts = building.argument_array(span, STRING.ir_type, texts)
                texts = [building.intrinsic(span, intrinsics.JOIN, separator, parts)]
            return building.intrinsic(span, _INTRINSICS[name], *texts)
        case "assert", [value]:
            return EnumAssertion(node.arguments[0]).check(value)
        case "length", [value]:
            return ir.Length(span, result, value)
        case "floor", [value]:
            return ir.Convert(span, result, value)
        case "abs", [value]:
            return ir.Absolute(span, result, value)
        case "min" | "max", [left, right]:
            operation = ir.Operation.MINIMUM if name == "min" else ir.Operation.MAXIMUM
            return ir.Arithmetic(span, result, operation, left, right)
    return convert_number(span, building.intrinsic(span, _INTRINSICS[name], *arguments), node.type)


def _call_by_row(node: typed.LibraryCall, arguments: Sequence[ir.Expression]) -> ir.Expression:
    span, shapes = node.span, node.function.parameters.values()
    passed = [_passed(*each) for each in zip(node.arguments, arguments, shapes, strict=True)]
    if (make_list := node.make_list) is None:
        return library.call(span, node.function, passed, node.type.ir_type)

    def as_list(strings: ir.Expression) -> ir.Expression:
        given = strings, ir.Length(span, I32, strings)
        return ir.Call(span, node.type.ir_type, make_list.variable, given)

    return building.holding([library.call(span, node.function, passed, _STRINGS)], as_list)


def _passed(node: typed.Expression, code: ir.Expression, shape: Shape) -> ir.Expression:
    match shape:
        case Shape.PRINTABLE:
            return as_text(node, code)
        case Shape.ANY:
            description = description_for_show(node.type)
            return building.intrinsic(node.span, library.VIEW, code, description)
        case Shape.STRINGS:
            held = ir.Local("strings", node.type.ir_type)
            strings = _strings_in(node, building.operand(node.span, held))
            return ir.Let(node.span, strings.type, held, code, strings)
    return code


def _strings_in(node: typed.Expression, string_list: ir.Expression) -> ir.Expression:
    """Reads the private members of a `StringList`."""

    def member(code: ir.Expression, *names: str) -> ir.Expression:
        type_ = node.type
        for name in names:
            assert isinstance(type_, Class)
            field = type_.find(name)
            assert isinstance(field, Field)
            slot, type_ = field.slot, field.declared.type
            code = aggregates.Field(node.span, slot.type, code, slot, quoted_text(node.span))
        return code

    cells, count = member(string_list, "cells", "at"), member(string_list, "count")
    return building.intrinsic(node.span, FIRST_STRINGS, cells, count)
