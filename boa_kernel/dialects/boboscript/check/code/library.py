"""Checks a call of a library function against its row in the library's table.

    sqrt(n)   =>   LibraryCall(Double, the row of sqrt, [Conversion(Double, Read(n))])

It assumes that the arguments have been checked, and that the program does not hide the name.
"""

from collections.abc import Sequence

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code import operators
from boa_kernel.dialects.boboscript.check.code.conversions import (
    convert,
    mismatch,
    require_text_form,
    with_type,
)
from boa_kernel.dialects.boboscript.check.errors import type_error
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    DOUBLE,
    INT,
    STRING,
    VOID,
    Array,
    Qualified,
    Type,
)
from boa_kernel.dialects.boboscript.vocabulary import ANY_NUMBER_OF_VALUES
from boa_kernel.runtime.library import LibraryFunction, Shape
from boa_kernel.text import wording
from boa_kernel.text.source import Span

_TYPES: dict[Shape, Type] = {
    Shape.REAL: DOUBLE,
    Shape.INTEGER: INT,
    Shape.STRING: STRING,
    Shape.CONDITION: BOOL,
    Shape.NOTHING: VOID,
}


def library_call(
    span: Span, function: LibraryFunction, values: Sequence[typed.Expression]
) -> typed.LibraryCall:
    if function.parameters == ANY_NUMBER_OF_VALUES:
        for value in values:
            require_text_form(value)
        return typed.LibraryCall(span, _TYPES[function.result], function, tuple(values))
    if len(values) != len(function.parameters):
        takes = wording.count(len(function.parameters), "argument")
        message = f"`{function.name}` takes {takes}, but is given {len(values)}"
        raise type_error(message, span, f"Write `{function.usage}`.")
    if function.name == "length" and isinstance(values[0].type, Array):
        hint = "Keep the size in a variable, and pass it along with the array."
        raise mismatch("an array does not know its own length", values[0], hint)
    given = list(zip(values, function.parameters.items(), strict=True))
    number = _number_type(function, [value for value, (_, shape) in given if shape is Shape.NUMBER])
    arguments = [
        with_type(value, number)
        if shape is Shape.NUMBER
        else convert(value, Qualified(_TYPES[shape]), f"`{name}` in `{function.usage}`")
        for value, (name, shape) in given
    ]
    result = number if function.result is Shape.NUMBER else _TYPES[function.result]
    return typed.LibraryCall(span, result, function, tuple(arguments))


def _number_type(function: LibraryFunction, values: Sequence[typed.Expression]) -> Type:
    """The common type of the arguments that may be any number. Chars alone stay Chars."""
    if all(value.type == CHAR for value in values):
        return CHAR
    return operators.promoted(f"`{function.name}`", *values)
