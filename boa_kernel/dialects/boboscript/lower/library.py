"""IR for a call of a library function.

    print(n, s)   =>   print(join(" ", [format_int(n), s]))

It is given the arguments' IR, and assumes that they have the types that the row asks for.
"""

from collections.abc import Sequence

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import STRING
from boa_kernel.dialects.boboscript.lower.operators import as_text, convert_number
from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir

_INTRINSICS = intrinsics.TABLE | intrinsics.IEEE_MATH | {"random": intrinsics.RANDOM_IEEE64}
"""By the library function's name."""


def library_call(node: typed.LibraryCall, arguments: Sequence[ir.Expression]) -> ir.Expression:
    span, name, result = node.span, node.function.name, node.type.ir_type
    match name, arguments:
        case "print" | "write", _:
            texts = [as_text(*each) for each in zip(node.arguments, arguments, strict=True)]
            if len(texts) != 1:
                separator = " " if name == "print" else ""
                parts = building.argument_array(span, STRING.ir_type, texts)
                texts = [building.intrinsic(span, intrinsics.JOIN, separator, parts)]
            return building.intrinsic(span, _INTRINSICS[name], *texts)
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
