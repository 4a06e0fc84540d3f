"""Checks a call of a library function against its row in the library's table.

    sqrt(n)   =>   LibraryCall(Double, the row of sqrt, [Conversion(Double, Read(n))])

It assumes that the arguments have been checked, and that the program does not hide the name.
"""

from collections.abc import Sequence

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.code import operators
from boa_kernel.dialects.boboscript.check.code.collection_errors import collection_module, no_length
from boa_kernel.dialects.boboscript.check.code.conversions import (
    convert,
    require_text_form,
    with_type,
)
from boa_kernel.dialects.boboscript.check.errors import type_error
from boa_kernel.dialects.boboscript.check.scopes import Scopes
from boa_kernel.dialects.boboscript.check.symbols import Function
from boa_kernel.dialects.boboscript.check.types import (
    BOOL,
    CHAR,
    DOUBLE,
    INT,
    STRING,
    VOID,
    Array,
    Class,
    Qualified,
    Type,
    description_for_show,
)
from boa_kernel.dialects.boboscript.library.names import LISTS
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
    scopes: Scopes, span: Span, function: LibraryFunction, values: Sequence[typed.Expression]
) -> typed.LibraryCall:
    if function.parameters == ANY_NUMBER_OF_VALUES:
        for value in values:
            require_text_form(value)
        return typed.LibraryCall(span, _TYPES[function.result], function, tuple(values))
    if len(values) != len(function.parameters):
        takes = wording.count(len(function.parameters), "argument")
        message = f"`{function.name}` takes {takes}, but is given {len(values)}"
        raise type_error(message, span, f"Write `{function.usage}`.")
    if function.name == "length" and (
        isinstance(values[0].type, Array) or collection_module(values[0].type)
    ):
        raise no_length(span, values[0])
    given = list(zip(values, function.parameters.items(), strict=True))
    number = _number_type(function, [value for value, (_, shape) in given if shape is Shape.NUMBER])

    def argument(value: typed.Expression, name: str, shape: Shape) -> typed.Expression:
        match shape:
            case Shape.NUMBER:
                return with_type(value, number)
            case Shape.PRINTABLE:
                require_text_form(value)
                return value
            case Shape.ANY:
                scopes.module.shown_types[description_for_show(value.type)] = value.type
                return value
        wanted = Qualified(_type_of(scopes, shape), is_const=shape is Shape.STRINGS)
        return convert(value, wanted, f"`{name}` in `{function.usage}`")

    arguments = tuple([argument(value, name, shape) for value, (name, shape) in given])
    result = number if function.result is Shape.NUMBER else _type_of(scopes, function.result)
    if function.result is not Shape.STRINGS:
        return typed.LibraryCall(span, result, function, arguments)
    make_list = scopes.from_standard_library(LISTS, "listOf")
    assert isinstance(make_list, Function)
    return typed.LibraryCall(span, result, function, arguments, make_list)


def _type_of(scopes: Scopes, shape: Shape) -> Type:
    if shape is not Shape.STRINGS:
        return _TYPES[shape]
    string_list = scopes.from_standard_library(LISTS, "StringList")
    assert isinstance(string_list, Class)
    return string_list


def _number_type(function: LibraryFunction, values: Sequence[typed.Expression]) -> Type:
    """The common type of the arguments that may be any number. Chars alone stay Chars."""
    if all(value.type == CHAR for value in values):
        return CHAR
    return operators.promoted(f"`{function.name}`", *values)
