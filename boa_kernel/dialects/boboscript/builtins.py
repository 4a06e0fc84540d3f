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
    constant,
    convert,
    converts_upward,
    intrinsic,
    mismatch,
    numeric,
)
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.ir import aggregates, building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import I32, I64
from boa_kernel.runtime.library import Shape
from boa_kernel.text import wording
from boa_kernel.text.source import Span

_DOUBLE_PRECISION = 53
_FORMATTERS: dict[Type, str] = {
    INT: "format_int",
    CHAR: "chr",
    FLOAT: "format_f32",
    DOUBLE: "format_f64",
    BOOL: "format_bool",
    POINTER: "format_pointer",
    NULL: "format_pointer",
}
_SHAPES = {Shape.REAL: DOUBLE, Shape.INTEGER: INT, Shape.STRING: STRING, Shape.CONDITION: BOOL}


def cast(span: Span, target: Type, value: Typed) -> Typed:
    source = value.type
    if isinstance(target, Class) and converts_upward(source, target):
        return Typed(value.code, target, span, value.is_const)
    if isinstance(target, Class) and isinstance(source, Class) and source in target.lineage():
        return Typed(_downcast(span, target, value), target, span, value.is_const)
    if target == STRING:
        return Typed(as_text(value), STRING, span)
    if source == STRING and target in (INT, FLOAT, DOUBLE, BOOL):
        return _parsed(span, target, value)
    if (as_number(source) or source == BOOL) and target in (*NUMBERS, BOOL):
        whole = numeric(value, INT) if source == BOOL else value
        return numeric(Typed(whole.code, whole.type, span), target)
    if isinstance(target, Enum) and converts_upward(source, INT):
        allowed = tuple(target.values.values())
        return intrinsic(span, target, "check_enum", value.code, target.name, allowed)
    hint = f"To make an object, write `new {target}(...)`." if isinstance(target, Class) else None
    raise mismatch(f"{describe(source)} cannot be converted to {describe(target)}", value, hint)


def _downcast(span: Span, target: Class, value: Typed) -> ir.Expression:
    def checked(held: ir.Expression) -> ir.Expression:
        fits = aggregates.IsInstance(span, BOOL.stored, held, target.variable)
        otherwise = building.intrinsic(span, target.stored, "refuse_cast", held, target.name)
        return ir.Choose(span, target.stored, fits, held, otherwise)

    return building.holding([value.code], checked)


def _parsed(span: Span, target: Type, text: Typed) -> Typed:
    if target == INT:
        return intrinsic(span, INT, "parse_int", text.code, I32.low, I32.high)
    if target == BOOL:
        return intrinsic(span, BOOL, "parse_bool", text.code)
    return intrinsic(span, target, "parse_ieee", text.code, target == FLOAT)


def as_text(value: Typed) -> ir.Expression:
    if value.type == STRING:
        return value.code
    if isinstance(enum := value.type, Enum):
        table = enum.name, tuple(enum.values), tuple(enum.values.values())
        return intrinsic(value.span, STRING, "format_enum", value.code, *table).code
    if value.type not in _FORMATTERS:
        hint = "Print its parts one by one, or end a cell with it to see it whole."
        raise mismatch(f"{describe(value.type)} has no text form", value, hint)
    return intrinsic(value.span, STRING, _FORMATTERS[value.type], value.code).code


def library_call(span: Span, name: str, values: Sequence[Typed]) -> Typed:
    if name in ("print", "write"):
        texts = [as_text(value) for value in values]
        if len(texts) != 1:
            texts = [intrinsic(span, STRING, "join", " " if name == "print" else "", *texts).code]
        return intrinsic(span, VOID, name, *texts)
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
    if name == "random":
        arguments = [constant(span, INT, _DOUBLE_PRECISION).code]
    helper = f"ieee_{name}" if Shape.REAL in function.parameters.values() else name
    return intrinsic(span, _SHAPES.get(function.result, VOID), helper, *arguments)


def _on_any_number(span: Span, name: str, values: Sequence[Typed]) -> Typed:
    type_ = operators.promoted(f"`{name}`", *values)
    if all(value.type == CHAR for value in values):
        type_ = CHAR
    arguments = [numeric(value, type_).code for value in values]
    if name == "floor":
        return Typed(ir.Convert(span, INT.stored, arguments[0]), INT, span)
    if name == "abs" and type_ == INT:
        # The lowest Int has no positive twin, so the result is narrowed with a check.
        return Typed(
            ir.Convert(span, I32, building.intrinsic(span, I64, name, *arguments)), INT, span
        )
    return intrinsic(span, type_, name, *arguments)
