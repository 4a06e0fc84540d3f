"""Refuses a value that is too large, before any of its parts has been made."""

import math
from collections.abc import Callable, Sequence
from itertools import zip_longest

from boa_kernel.dialects.boboscript.types import (
    Array,
    Struct,
    Type,
    innermost,
    is_value_aggregate,
)
from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import Element
from boa_kernel.ir.types import I32, I128, ArrayType
from boa_kernel.runtime.aggregates import TOO_MANY_TO_PRINT
from boa_kernel.text.source import Span

Sizes = tuple[ir.Expression | None, ...]
"""The computed size of each dimension that an array's type does not know."""


def is_open(type_: Type, sizes: Sizes) -> bool:
    """Whether some dimension will be known only from a value, as in a parameter `Int[][]`."""
    return None in _dimensions(type_, sizes)


def checked_first(code: ir.Expression, type_: Type, sizes: Sizes, copies: int = 1) -> ir.Expression:
    """`code` makes a value whose type is not open, as one of `copies` rows of an array."""
    if copies == 1 and not _has_large_parts(type_):
        return code
    dimensions = _dimensions(type_, sizes)
    fixed = math.prod([each for each in dimensions if isinstance(each, int)])
    computed = [each for each in dimensions if isinstance(each, ir.Expression)]
    check = size_check(code.span, copies * fixed * _element_cells(type_), *computed)
    return ir.Sequence(code.span, code.type, (check,), code)


def size_check(span: Span, cells: int, *computed: ir.Expression) -> ir.Statement:
    count = ir.Constant(span, I128, min(cells, TOO_MANY_TO_PRINT))
    if not computed and cells < TOO_MANY_TO_PRINT:
        return ir.Evaluate(span, building.intrinsic(span, intrinsics.CHECK_SIZE, count))
    lengths = building.argument_array(span, I32, computed)
    return ir.Evaluate(span, building.intrinsic(span, intrinsics.CHECK_CELLS, count, lengths))


def checked_row(row: ir.Expression, type_: Type, copies: int) -> ir.Expression:
    """For an array that exists, and is about to become one of `copies` rows."""
    cells = copies * _element_cells(type_)
    return _after_checks(row, lambda lengths: [size_check(row.span, cells, *lengths)])


def checked_lengths(
    array: ir.Expression, needed: Sequence[ir.Expression | int | None]
) -> ir.Expression:
    """`needed` has the length of each dimension, or None where any will do."""
    span = array.span

    def checks(lengths: list[ir.Expression]) -> list[ir.Statement]:
        return [
            ir.Evaluate(span, building.intrinsic(span, intrinsics.CHECK_LENGTH, length, wanted))
            for length, wanted in zip(lengths, needed, strict=True)
            if wanted is not None
        ]

    return _after_checks(array, checks)


def _after_checks(
    array: ir.Expression, checks: Callable[[list[ir.Expression]], list[ir.Statement]]
) -> ir.Expression:
    """Gives the array, after the checks that are built from the length of each dimension."""
    span = array.span

    def build(whole: ir.Expression) -> ir.Expression:
        row, lengths, body = whole, list[ir.Expression](), list[ir.Statement]()
        while isinstance(row.type, ArrayType):
            lengths.append(ir.Length(span, I32, row))
            first = ir.Local("first element", row.type.element)
            if isinstance(first.type, ArrayType):
                element = Element(span, first.type, row, building.operand(span, 0), "")
                body.append(building.assign(span, first, element, defines=True))
            row = building.operand(span, first)
        return ir.Sequence(span, whole.type, (*body, *checks(lengths)), whole)

    return building.holding([array], build)


def _dimensions(type_: Type, sizes: Sizes) -> list[ir.Expression | int | None]:
    known = type_.sizes if isinstance(type_, Array) else ()
    return [computed or size for computed, size in zip_longest(sizes, known)]


def _element_cells(type_: Type) -> int:
    return inner.cells if isinstance(inner := innermost(type_), Struct) else 1


def _has_large_parts(type_: Type) -> bool:
    """A flat array is checked as it is made, and a flat struct is no larger than its text."""
    if isinstance(type_, Array):
        return is_value_aggregate(type_.element)
    return isinstance(type_, Struct) and type_.holds_aggregates
