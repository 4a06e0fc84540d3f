"""IR for `=`, `+=` and the like, `++` and `--`.

    a[f()] += 1   =>   let(array = a, let(index = f(), store(array[index], array[index] + 1)))

A *place* is the IR that would read the target. It is assumed to be a variable, a field or an
element, since the checker allows no other target.
"""

from collections.abc import Callable
from dataclasses import replace

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import BOOL, CHAR, INT, Struct
from boa_kernel.dialects.boboscript.lower.operators import binary, convert_number
from boa_kernel.ir import aggregates, building
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.faults import Check
from boa_kernel.text import wording


def store(node: typed.Expression, place: ir.Expression, value: ir.Expression) -> ir.Expression:
    """`node` is the whole assignment."""
    span = node.span
    if isinstance(node.type, Struct):
        return aggregates.Overwrite(span, place.type, place, value)
    if isinstance(place, aggregates.Element):
        return aggregates.StoreElement(span, place.type, place, value)
    if isinstance(place, aggregates.Field):
        return aggregates.StoreField(span, place.type, place, value)
    assert isinstance(place, ir.Load)
    return ir.Store(span, place.type, place.variable, value)


def give_size(node: typed.Assignment, place: ir.Expression, array: ir.Expression) -> ir.Expression:
    """For a member `T[] a;`, which is empty until its constructor assigns an array to it."""
    assert isinstance(place, aggregates.Field)
    span, name = node.span, wording.code(place.slot.name)
    length, zero = ir.Length(span, INT.ir_type, place), building.operand(span, 0)
    hint = "A member array gets its size once. A list, such as an `IntList`, can grow."
    refusal = ir.Fail(span, Check.UNAVAILABLE, f"{name} has been given a size already", hint)
    check = building.when(span, ir.Compare(span, BOOL.ir_type, ">", length, zero), refusal)
    return building.holding(
        [array], lambda held: ir.Sequence(span, place.type, (check,), store(node, place, held))
    )


def with_declaration_check(node: typed.Assignment, code: ir.Expression) -> ir.Expression:
    """A function may be called before a global's declaration has run. Storing to it then fails."""
    if not (isinstance(code, ir.Store) and isinstance(code.variable, ir.Global)):
        return code
    first = code.value
    while isinstance(first, ir.Arithmetic | ir.Concatenate):
        first = first.left
    if isinstance(first, ir.Load) and first.variable == code.variable:
        # As in `n = n + 1`, where reading the variable makes the same check.
        return code
    check = ir.RequireSet(node.target.span, code.variable)
    return ir.Sequence(code.span, code.type, (check,), code)


def compound_assignment(
    node: typed.CompoundAssignment, target: ir.Expression, amount: ir.Expression
) -> ir.Expression:
    def update(place: ir.Expression) -> ir.Expression:
        return store(node, place, binary(node.span, node.operator, node.type, place, amount))

    return _finding_place_once(target, update)


def increment(
    node: typed.Increment, target: ir.Expression, *, gives_old_value: bool
) -> ir.Expression:
    span, wide = node.span, INT if node.type is CHAR else node.type

    def store_next(place: ir.Expression, old: ir.Expression) -> ir.Expression:
        one = convert_number(span, building.operand(span, 1), wide)
        new = binary(span, node.operator[0], wide, convert_number(node.target.span, old, wide), one)
        return store(node, place, convert_number(span, new, node.type))

    def update(place: ir.Expression) -> ir.Expression:
        if not gives_old_value:
            return store_next(place, place)
        return building.holding(
            [place],
            lambda old: ir.Sequence(
                span, old.type, (ir.Evaluate(span, store_next(place, old)),), old
            ),
        )

    return _finding_place_once(target, update)


def _finding_place_once(
    place: ir.Expression, update: Callable[[ir.Expression], ir.Expression]
) -> ir.Expression:
    """Gives `update` a place that it can both read and store to, without repeating any effect."""
    if isinstance(place, aggregates.Field):
        return building.holding(
            [place.record], lambda record: update(replace(place, record=record))
        )
    if isinstance(place, aggregates.Element):
        return building.holding(
            [place.array, place.index],
            lambda array, index: update(replace(place, array=array, index=index)),
        )
    return update(place)
