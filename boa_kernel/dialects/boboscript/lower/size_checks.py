"""IR that checks an array's sizes: against the size limit, and against what a type needs.

    Int[n][1000] a;   =>   check_total_elements(1000, [n]); make the array

The limit is checked before any row is made, so that a refused value never fills the memory.
It assumes that the computed sizes are held in variables, and so can be used more than once.
"""

import math
from collections.abc import Callable
from itertools import zip_longest

from boa_kernel.dialects.boboscript.check.types import (
    Array,
    Struct,
    Type,
    innermost,
    is_value_aggregate,
)
from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.aggregates import Element
from boa_kernel.ir.faults import Check
from boa_kernel.ir.intrinsics import Effect, Intrinsic
from boa_kernel.ir.types import I32, I128, VOID, ArrayType
from boa_kernel.ir.types import Type as IrType
from boa_kernel.runtime.aggregates import TOO_MANY_TO_PRINT
from boa_kernel.text.source import Span

ComputedSizes = tuple[ir.Expression | None, ...]
"""For each dimension of an array, its size if that is computed, and otherwise None."""


def has_unknown_size(type_: Type, sizes: ComputedSizes) -> bool:
    """Whether some dimension will be known only from a value, as in a parameter `Int[][]`."""
    return None in _dimensions(type_, sizes)


def with_limit_check(
    code: ir.Expression, type_: Type, sizes: ComputedSizes, copies: int = 1
) -> ir.Expression:
    """`code` makes a value with no unknown size, which is one of `copies` rows of an array."""
    if copies == 1 and not _has_nested_parts(type_):
        return code
    dimensions = _dimensions(type_, sizes)
    fixed = math.prod([each for each in dimensions if isinstance(each, int)])
    computed = [each for each in dimensions if isinstance(each, ir.Expression)]
    check = limit_check(code.span, copies * fixed * _scalars_per_element(type_), *computed)
    return ir.Sequence(code.span, code.type, (check,), code)


def row_with_limit_check(row: ir.Expression, type_: Type, copies: int) -> ir.Expression:
    """For an array that exists, and is about to become one of `copies` rows."""
    scalars = copies * _scalars_per_element(type_)
    return _after_checks(row.span, row, lambda lengths: [limit_check(row.span, scalars, *lengths)])


def limit_check(span: Span, scalars: int, *computed: ir.Expression) -> ir.Statement:
    """Fails if `scalars`, multiplied by the computed sizes, is over the limit."""
    count = ir.Constant(span, I128, min(scalars, TOO_MANY_TO_PRINT))
    if not computed and scalars < TOO_MANY_TO_PRINT:
        return ir.Evaluate(span, building.intrinsic(span, intrinsics.CHECK_SIZE, count))
    lengths = building.argument_array(span, I32, computed)
    return ir.Evaluate(
        span, building.intrinsic(span, intrinsics.CHECK_TOTAL_ELEMENTS, count, lengths)
    )


def with_length_checks(
    span: Span, array: ir.Expression, source: Array, target: Array, sizes: ComputedSizes
) -> ir.Expression:
    """Checks that an array has the target's sizes, unless its own type shows that it has."""
    needed = _dimensions(target, sizes)
    if all(want in (None, have) for have, want in zip(source.sizes, needed, strict=True)):
        return array

    def check(whole: ir.Expression, level: int, wanted: ir.Expression | int) -> ir.Expression:
        if level:
            return building.intrinsic(span, check_rows(whole.type), whole, level, wanted)
        return building.intrinsic(
            span, intrinsics.CHECK_LENGTH, ir.Length(span, I32, whole), wanted
        )

    def checked(whole: ir.Expression) -> ir.Expression:
        checks = [
            ir.Evaluate(span, check(whole, level, wanted))
            for level, wanted in enumerate(needed)
            if wanted is not None and not (level and wanted == source.sizes[level])
        ]
        return ir.Sequence(span, whole.type, tuple(checks), whole)

    return building.holding([array], checked)


def check_rows(type_: IrType) -> Intrinsic:
    """Takes an array, a level below its top, and the length that each row there must have."""
    return Intrinsic("check_rows", (type_, I32, I32), VOID, Effect.NONE, (Check.BAD_VALUE,))


def _after_checks(
    span: Span, array: ir.Expression, checks: Callable[[list[ir.Expression]], list[ir.Statement]]
) -> ir.Expression:
    """Gives the array, after the checks that are built from the length of each dimension."""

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


def _dimensions(type_: Type, sizes: ComputedSizes) -> list[ir.Expression | int | None]:
    known = type_.sizes if isinstance(type_, Array) else ()
    return [computed or size for computed, size in zip_longest(sizes, known)]


def _scalars_per_element(type_: Type) -> int:
    return inner.scalar_count if isinstance(inner := innermost(type_), Struct) else 1


def _has_nested_parts(type_: Type) -> bool:
    """A flat array is checked as it is made. A flat struct has only the fields that are written."""
    if isinstance(type_, Array):
        return is_value_aggregate(type_.element)
    return isinstance(type_, Struct) and type_.holds_aggregates
