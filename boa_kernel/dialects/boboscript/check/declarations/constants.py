"""Works out the integers that must be known before running: array sizes and enum values.

    const Int N = 4;  Int[2 * N] a;   =>   Constant(8, written=Binary("*", 2, Read(N)))

It assumes that the enums and `const Int`s further up have been worked out already.
"""

import operator
from collections.abc import Callable

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.scopes import EnumValue, Scopes, Uses
from boa_kernel.dialects.boboscript.check.symbols import Variable
from boa_kernel.dialects.boboscript.check.types import CHAR, INT, Enum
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


def constant(
    scopes: Scopes, node: tree.Expression, enum: Enum | None = None
) -> typed.Constant | None:
    """None if it is not a constant. Inside `enum`, its earlier values need no `Name::`."""
    span = node.span
    match node:
        case tree.Literal(value=int(value)) if not isinstance(value, bool):
            return _known(value, typed.Literal(span, INT, value))
        case tree.Character():
            return _known(node.code, typed.Literal(span, CHAR, node.code))
        case tree.Path() if enum and (name := tree.word(node)) and name in enum.values:
            return _known(enum.values[name], typed.EnumValue(span, enum, name))
        case tree.Path():
            return _named(scopes, node)
        case tree.Group() if inner := constant(scopes, node.inner, enum):
            return _known(inner.value, typed.Group(span, INT, inner.written))
        case tree.Unary() if (symbol := node.operator.text) in _UNARY:
            if operand := constant(scopes, node.operand, enum):
                written = typed.Unary(span, INT, symbol, operand.written)
                return _calculated(written, _UNARY[symbol], operand.value)
        case tree.Binary() if (symbol := node.operator.text) in _BINARY:
            left, right = constant(scopes, node.left, enum), constant(scopes, node.right, enum)
            if left and right:
                operation = typed.Binary(span, INT, symbol, left.written, right.written)
                return _calculated(operation, _BINARY[symbol], left.value, right.value)
    return None


def constant_and_sources(
    scopes: Scopes, node: tree.Expression
) -> tuple[int | None, frozenset[Variable]]:
    """The constant's value, and the top-level variables that it was worked out from.

    Unlike `constant`, this does not make the enclosing definition stale when a later cell gives
    those variables other values.
    """
    outer, scopes.uses = scopes.uses, Uses()
    try:
        found = constant(scopes, node)
        return found.value if found else None, frozenset(scopes.uses.constants)
    finally:
        outer.symbols.update(scopes.uses.symbols)
        scopes.uses = outer


def _named(scopes: Scopes, path: tree.Path) -> typed.Constant | None:
    meaning = scopes.resolve(path)
    if isinstance(meaning, EnumValue):
        enum, name = meaning.enum, meaning.name
        return _known(enum.values[name], typed.EnumValue(path.span, enum, name))
    if not isinstance(meaning, Variable) or meaning.constant is None:
        return None
    is_in_same_source = meaning.span.source is path.span.source
    if is_in_same_source and meaning.span.start > path.span.start:
        return None
    scopes.uses.constants |= {meaning} if meaning.is_global else meaning.constant_sources
    return _known(meaning.constant, typed.Read(path.span, INT, meaning, is_const=True))


def _known(value: int, written: typed.Expression) -> typed.Constant:
    if written.type is not INT:
        written = typed.Conversion(written.span, INT, written)
    return typed.Constant(written.span, INT, value, written)


def _calculated(
    written: typed.Expression, operation: Callable[..., int], *operands: int
) -> typed.Constant:
    try:
        return _known(integers.checked_int(operation(*operands), I32.low, I32.high), written)
    except Fault as fault:
        raise error(fault.kind, fault.message, written.span) from None
    except ZeroDivisionError:
        raise error(Kind.ZERO_DIVISION, "division by zero", written.span) from None
