"""Casts, and calls to the library."""

from collections.abc import Sequence

from boa_kernel.dialects.boboscript import operators
from boa_kernel.dialects.boboscript.problems import type_error
from boa_kernel.dialects.boboscript.types import (
    BOOL,
    CHAR,
    DOUBLE,
    FLOAT,
    INT,
    NULL,
    NUMBERS,
    POINTER,
    STRING,
    VOID,
    Array,
    Class,
    Enum,
    Qualified,
    Type,
    describe,
)
from boa_kernel.dialects.boboscript.values import (
    Typed,
    as_number,
    convert,
    converts_upward,
    intrinsic,
    mismatch,
    numeric,
)
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.ir import aggregates, building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import I32
from boa_kernel.runtime.library import Shape
from boa_kernel.text import wording
from boa_kernel.text.source import Span

_FORMATTERS: dict[Type, Intrinsic] = {
    INT: intrinsics.FORMAT_INT,
    CHAR: intrinsics.FORMAT_CHAR,
    FLOAT: intrinsics.FORMAT_F32,
    DOUBLE: intrinsics.FORMAT_F64,
    BOOL: intrinsics.FORMAT_BOOL,
    POINTER: intrinsics.FORMAT_POINTER,
    NULL: intrinsics.FORMAT_POINTER,
}
_PARSERS: dict[Type, Intrinsic] = {
    INT: intrinsics.PARSE_I32,
    FLOAT: intrinsics.PARSE_IEEE32,
    DOUBLE: intrinsics.PARSE_IEEE64,
    BOOL: intrinsics.PARSE_BOOL,
}
_LIBRARY = intrinsics.TABLE | intrinsics.IEEE_MATH | {"random": intrinsics.RANDOM_IEEE64}
_SHAPES = {Shape.REAL: DOUBLE, Shape.INTEGER: INT, Shape.STRING: STRING, Shape.CONDITION: BOOL}


def cast(span: Span, target: Type, value: Typed) -> Typed:
    source = value.type
    if isinstance(target, Class) and converts_upward(source, target):
        return Typed(value.code, target, span, value.is_const)
    if isinstance(target, Class) and isinstance(source, Class) and source in target.lineage():
        return Typed(
            aggregates.Downcast(span, target.stored, value.code), target, span, value.is_const
        )
    if target == STRING:
        return Typed(as_text(value), STRING, span)
    if source == STRING and target in _PARSERS:
        return intrinsic(span, target, _PARSERS[target], value.code)
    if (as_number(source) or source == BOOL) and target in (*NUMBERS, BOOL):
        whole = numeric(value, INT) if source == BOOL else value
        return numeric(Typed(whole.code, whole.type, span), target)
    if isinstance(target, Enum) and converts_upward(source, INT):
        allowed = building.argument_array(span, I32, target.values.values())
        return intrinsic(span, target, intrinsics.CHECK_ENUM, value.code, target.name, allowed)
    hint = f"To make an object, write `new {target}(...)`." if isinstance(target, Class) else None
    raise mismatch(f"{describe(source)} cannot be converted to {describe(target)}", value, hint)


def as_text(value: Typed) -> ir.Expression:
    if value.type == STRING:
        return value.code
    if isinstance(enum := value.type, Enum):
        names = building.argument_array(value.span, STRING.stored, enum.values)
        numbers = building.argument_array(value.span, I32, enum.values.values())
        table = enum.name, names, numbers
        return building.intrinsic(value.span, intrinsics.FORMAT_ENUM, value.code, *table)
    if value.type not in _FORMATTERS:
        hint = "Print its parts one by one, or end a cell with it to see it whole."
        raise mismatch(f"{describe(value.type)} has no text form", value, hint)
    return intrinsic(value.span, STRING, _FORMATTERS[value.type], value.code).code


def library_call(span: Span, name: str, values: Sequence[Typed]) -> Typed:
    if name in ("print", "write"):
        texts = [as_text(value) for value in values]
        if len(texts) != 1:
            separator = " " if name == "print" else ""
            parts = building.argument_array(span, STRING.stored, texts)
            texts = [building.intrinsic(span, intrinsics.JOIN, separator, parts)]
        return intrinsic(span, VOID, _LIBRARY[name], *texts)
    function = LIBRARY[name]
    if len(values) != len(function.parameters):
        takes = wording.count(len(function.parameters), "argument")
        message = f"`{name}` takes {takes}, but is given {len(values)}"
        raise type_error(message, span, f"Write `{function.usage}`.")
    if name == "length" and isinstance(values[0].type, Array):
        hint = "Keep the size in a variable, and pass it along with the array."
        raise mismatch("an array does not know its own length", values[0], hint)
    if Shape.NUMBER in function.parameters.values():
        return _on_any_number(span, name, values)
    arguments = [
        convert(value, Qualified(_SHAPES[shape]), f"`{parameter}` in `{function.usage}`").code
        for value, (parameter, shape) in zip(values, function.parameters.items(), strict=True)
    ]
    if name == "length":
        return Typed(ir.Length(span, INT.stored, arguments[0]), INT, span)
    result = intrinsic(span, _SHAPES.get(function.result, VOID), _LIBRARY[name], *arguments)
    return result if result.type == VOID else numeric(result, result.type)


def _on_any_number(span: Span, name: str, values: Sequence[Typed]) -> Typed:
    type_ = operators.promoted(f"`{name}`", *values)
    if all(value.type == CHAR for value in values):
        type_ = CHAR
    arguments = [numeric(value, type_).code for value in values]
    if name == "floor":
        return Typed(ir.Convert(span, INT.stored, arguments[0]), INT, span)
    if name == "abs":
        return Typed(ir.Absolute(span, type_.stored, *arguments), type_, span)
    operation = ir.Operation.MINIMUM if name == "min" else ir.Operation.MAXIMUM
    return Typed(ir.Arithmetic(span, type_.stored, operation, *arguments), type_, span)
