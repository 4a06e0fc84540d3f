"""Refuses a value that is too large, before any of its parts has been made."""

import math
from itertools import zip_longest

from boa_kernel.dialects.boboscript.helpers import COUNTLESS
from boa_kernel.dialects.boboscript.types import (
    VOID,
    Array,
    Struct,
    Type,
    innermost,
    is_value_aggregate,
)
from boa_kernel.ir import building
from boa_kernel.ir import nodes as ir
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
    # The usual case takes one call fewer.
    helper = "check_cells" if computed or cells >= COUNTLESS else "check_size"
    count = min(cells, COUNTLESS)
    return ir.Evaluate(span, building.intrinsic(span, VOID.stored, helper, count, *computed))


def checked_row(row: ir.Expression, type_: Type, copies: int) -> ir.Expression:
    """For an array that exists, and is about to become one of `copies` rows."""
    count = min(copies * _element_cells(type_), COUNTLESS)
    return building.intrinsic(row.span, row.type, "check_row", row, count)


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
