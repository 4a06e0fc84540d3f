"""Turns a call of a library function into IR, for any dialect with static types.

    round(x)   =>   convert.i32(library_round(x))        where integers have 32 bits

The `Intrinsic` is made from the function's row, so a back end calls it as it calls any other: by
its name, which `Runtime.helpers` has. It assumes that the arguments have been checked.
"""

from collections.abc import Sequence

from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.faults import Check
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import BOOL, DYNAMIC, I64, IEEE64, STRING, VOID, Type
from boa_kernel.runtime.library import Effect, LibraryFunction, Shape
from boa_kernel.text.diagnostics import Kind
from boa_kernel.text.source import Span

_TYPES: dict[Shape, Type] = {
    Shape.REAL: IEEE64,
    Shape.INTEGER: I64,
    Shape.STRING: STRING,
    Shape.PRINTABLE: STRING,
    Shape.CONDITION: BOOL,
    Shape.ANY: DYNAMIC,
    Shape.NOTHING: VOID,
}
"""Any other shape stands for several types, and takes the one that the call has."""
_EFFECTS = {
    Effect.NONE: intrinsics.Effect.NONE,
    Effect.STATE: intrinsics.Effect.STATE,
    Effect.OUTSIDE: intrinsics.Effect.CONSOLE,
}
_CHECKS = {
    Kind.VALUE: Check.BAD_VALUE,
    Kind.INDEX: Check.INDEX,
    Kind.OVERFLOW: Check.OVERFLOW,
    Kind.ZERO_DIVISION: Check.ZERO_DIVISOR,
    Kind.LIMIT: Check.TOO_LARGE,
    Kind.RUNTIME: Check.UNAVAILABLE,
}

VIEW = Intrinsic("view_of", (DYNAMIC, STRING), DYNAMIC, intrinsics.Effect.STATE, ())
"""Gives the `View` of a value, for a parameter of any shape. The string describes its type.

Each dialect supplies it through `Machine.implement`, and chooses how to describe its types.
"""


def call(
    span: Span, function: LibraryFunction, arguments: Sequence[ir.Expression], result: Type
) -> ir.Expression:
    """`result` is the dialect's type for the function's result.

    The dialect has turned a printable argument into its text, and one of any shape into a `VIEW`.
    """
    if function.result is Shape.NUMBER:
        arguments = [
            _converted(each, result) if shape is Shape.NUMBER else each
            for each, shape in zip(arguments, function.parameters.values(), strict=True)
        ]
    called = intrinsic(function, [each.type for each in arguments], result)
    return _converted(building.intrinsic(span, called, *arguments), result)


def intrinsic(function: LibraryFunction, arguments: Sequence[Type], result: Type) -> Intrinsic:
    """The function's signature in the IR, for a call with these types."""
    shapes = function.parameters.values()
    return Intrinsic(
        function.helper_name,
        tuple(_TYPES.get(shape, given) for shape, given in zip(shapes, arguments, strict=True)),
        _TYPES.get(function.result, result),
        _EFFECTS[function.effect],
        tuple(_CHECKS[kind] for kind in function.faults),
    )


def _converted(value: ir.Expression, type_: Type) -> ir.Expression:
    return value if value.type == type_ else ir.Convert(value.span, type_, value)
