"""Learns the ranges of variables from the conditions that guard a piece of code."""

from boa_kernel.backend.python.codegen.generator import Generator, Value
from boa_kernel.backend.python.codegen.ranges import Bounds, narrowed
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import IntType

_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_MOST_TERMS = 8
"""Each term of a long chain would otherwise go through all those before it."""


def test(gen: Generator, node: ir.Expression) -> tuple[Value, ir.Expression | None]:
    """The code, and the condition for `assume`. One that changes a variable proves nothing."""
    stores = gen.scope.ranges.stores
    value = gen.expression(node)
    return value, node if gen.scope.ranges.stores == stores else None


def assume(gen: Generator, condition: ir.Expression | None, holds: bool) -> None:
    pending = [(condition, holds)]
    for _ in range(_MOST_TERMS):
        if not pending:
            return
        node, holds = pending.pop()
        match node:
            case ir.Compare() if node.relation in _OPPOSITES:
                relation = node.relation if holds else _OPPOSITES[node.relation]
                _narrow(gen, node.left, relation, node.right)
                _narrow(gen, node.right, _MIRRORED[relation], node.left)
            case ir.Logical() if (node.connective == "and") == holds:
                pending += [(node.left, holds), (node.right, holds)]
            case ir.Not():
                pending.append((node.operand, not holds))
            case ir.Condition():
                pending.append((node.operand, holds))
            case ir.Sequence():
                pending.append((node.value, holds))


def _narrow(gen: Generator, node: ir.Expression, relation: str, other: ir.Expression) -> None:
    if isinstance(node, ir.Load) and gen.is_private(node.variable):
        bounds, limits = _bounds(gen, node), _bounds(gen, other)
        if bounds and limits:
            gen.scope.ranges.learn(node.variable, narrowed(bounds, relation, limits))


def _bounds(gen: Generator, node: ir.Expression) -> Bounds | None:
    if not isinstance(node.type, IntType):
        return None
    if isinstance(node, ir.Constant) and isinstance(node.value, int):
        return node.value, node.value
    known = gen.bounds(node.variable) if isinstance(node, ir.Load) else None
    return known or (node.type.low, node.type.high)
