"""Does an operator's work in place when the kinds of its operands are known, or can be guessed.

    before:  ($x + 1)
    after:   x + 1 if type(x) is int else operator_plus(x, 1)

Only busy code guesses. The operator's helper handles every other case, and words all the errors.
"""

from collections.abc import Callable
from functools import partial

from boa_kernel.dialects.directive.model.values import Type
from boa_kernel.dialects.directive.optimise import facts
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.nodes import Expression, Operation
from boa_kernel.ir.types import BOOL, I64, IEEE64
from boa_kernel.text.source import Span

General = Callable[[Expression, Expression], Expression]
"""Makes the call of the operator's helper."""

_ON_FLOATS = {
    "+": Operation.ADD,
    "-": Operation.SUBTRACT,
    "*": Operation.MULTIPLY,
    "/": Operation.DIVIDE,
}
_ON_INTS = _ON_FLOATS | {"%": Operation.REMAINDER, "&": Operation.AND, "|": Operation.OR}
_RELATIONS = ("==", "!=", "<", "<=", ">", ">=")


def binary(
    span: Span, symbol: str, left: Expression, right: Expression, general: General, is_busy: bool
) -> Expression:
    kinds = {facts.kind_of(left), facts.kind_of(right)}
    if symbol in ("&&", "||"):
        return facts.connect(span, "and" if symbol == "&&" else "or", left, right)
    if symbol in ("==", "!=") and kinds & {Type, type(None)}:
        same = facts.holding([left, right], partial(_is_same, span))
        return same if symbol == "==" else ir.Not(span, BOOL, same)
    if symbol == "->":
        quick = partial(_member, span, general)
        return facts.holding([left, right], quick) if is_busy else general(left, right)
    if on_numbers := _on_numbers(span, symbol, left, right):
        return on_numbers
    # With a float on one side, the result is a float or an error.
    result = float if float in kinds and symbol in _ON_FLOATS else None
    result_kind = bool if symbol in _RELATIONS else result

    def guess(*operands: Expression) -> Expression:
        code = facts.known(general(*operands), result_kind)
        for kind in (each for each in (float, int) if kinds <= {each, None}):
            if usual := _on_numbers(span, symbol, *[facts.known(e, kind) for e in operands]):
                test = facts.all_of(span, [facts.has_kind(span, e, kind) for e in operands])
                code = facts.choose(span, test, usual, code)
        return code

    if is_busy and kinds <= {int, float, None}:
        return facts.holding([left, right], guess)
    return facts.known(general(left, right), result_kind)


def _on_numbers(span: Span, symbol: str, left: Expression, right: Expression) -> Expression | None:
    if any(each.type is not I64 and each.type is not IEEE64 for each in (left, right)):
        return None
    if symbol in _RELATIONS:
        return ir.Compare(span, BOOL, symbol, left, right)
    if left.type is I64 and right.type is I64:
        return (
            ir.Arithmetic(span, I64, _ON_INTS[symbol], left, right) if symbol in _ON_INTS else None
        )
    floats = [e if e.type is IEEE64 else ir.Convert(span, IEEE64, e) for e in (left, right)]
    return (
        ir.Arithmetic(span, IEEE64, _ON_FLOATS[symbol], *floats) if symbol in _ON_FLOATS else None
    )


def _is_same(span: Span, left: Expression, right: Expression) -> Expression:
    """A type, or null, equals only itself."""
    values, kinds = [facts.value_of(e) for e in (left, right)], {*map(facts.kind_of, (left, right))}
    if facts.UNKNOWN not in values or len(kinds - {None}) == 2:
        return dynamic.operand(span, len(kinds) == 1 and values[0] is values[1])
    return dynamic.Test(span, BOOL, left, "is", right)


def _member(span: Span, general: General, whole: Expression, key: Expression) -> Expression:
    """A literal token is usually an instance's field, and anything else an array's index."""
    other = general(whole, key)
    if type(name := facts.value_of(key)) is bytes:
        # Only an instance has `fields`, so this needs no test of its kind.
        return dynamic.attempt(
            dynamic.item(span, dynamic.member(span, whole, "fields"), name), other
        )
    if facts.kind_of(key) not in (int, None):
        return other
    index = facts.known(key, int)
    tests = [facts.has_kind(span, whole, list), facts.has_kind(span, key, int)]
    if name is facts.UNKNOWN or name < 0:
        tests.append(ir.Compare(span, BOOL, ">=", index, dynamic.operand(span, 0)))
    element = dynamic.attempt(dynamic.item(span, whole, index), other)
    return facts.choose(span, facts.all_of(span, tests), element, other)
