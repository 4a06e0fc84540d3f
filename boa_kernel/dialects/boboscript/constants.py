"""Works out the integers that must be known before running: array sizes and enum values."""

import operator
from collections.abc import Callable, Mapping

from boa_kernel.dialects.boboscript.names import EnumValue, Names, Uses
from boa_kernel.dialects.boboscript.symbols import Variable
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.ir.types import I32
from boa_kernel.runtime import integers
from boa_kernel.runtime.faults import Fault
from boa_kernel.text.diagnostics import Kind, error

_UNARY: dict[str, Callable[[int], int]] = {"-": operator.neg, "+": operator.pos, "~": operator.inv}
_BINARY: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": integers.truncating_divide,
    "%": integers.truncating_remainder,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": lambda value, places: integers.shift_left(value, places, I32.bits),
    ">>": lambda value, places: integers.shift_right(value, places, I32.bits),
}


def constant_value(
    names: Names, node: tree.Expression, siblings: Mapping[str, int] | None = None
) -> int | None:
    """None if it is not a constant. `siblings` are the earlier values of the same enum."""
    match node := tree.ungrouped(node):
        case tree.Literal(value=int(value)) if not isinstance(value, bool):
            return value
        case tree.Character():
            return node.code
        case tree.Path() if siblings and tree.word(node) in siblings:
            return siblings[node.parts[0].text]
        case tree.Path():
            return _named(names, node)
        case tree.Unary() if node.operator.text in _UNARY:
            operands = [constant_value(names, node.operand, siblings)]
            return _apply(_UNARY[node.operator.text], operands, node)
        case tree.Binary() if node.operator.text in _BINARY:
            operands = [constant_value(names, each, siblings) for each in (node.left, node.right)]
            return _apply(_BINARY[node.operator.text], operands, node)
    return None


def _named(names: Names, path: tree.Path) -> int | None:
    meaning = names.resolve(path)
    if isinstance(meaning, EnumValue):
        return meaning.enum.values[meaning.name]
    if not isinstance(meaning, Variable) or meaning.constant is None:
        return None
    if meaning.span.source is path.span.source and meaning.span.start > path.span.start:
        return None
    names.uses.constants |= {meaning} if meaning.is_global else meaning.follows
    return meaning.constant


def _apply(
    operation: Callable[..., int], operands: list[int | None], node: tree.Expression
) -> int | None:
    if None in operands:
        return None
    try:
        return integers.checked_int(operation(*operands), I32.low, I32.high)
    except Fault as fault:
        raise error(fault.kind, fault.message, node.span) from None
    except ZeroDivisionError:
        raise error(Kind.ZERO_DIVISION, "division by zero", node.span) from None


def tentative_value(names: Names, node: tree.Expression) -> tuple[int | None, frozenset[Variable]]:
    """As `constant_value`, with the top-level variables behind it, which a later cell may change.

    It does not tie the enclosing definition to their present values.
    """
    outer, names.uses = names.uses, Uses()
    try:
        return constant_value(names, node), frozenset(names.uses.constants)
    finally:
        outer.symbols.update(names.uses.symbols)
        names.uses = outer
