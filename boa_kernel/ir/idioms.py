"""Patterns in the IR that every back end must treat specially, or loops take quadratic time."""

from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import ListType
from boa_kernel.ir.walk import walk


def as_append(node: ir.Store) -> tuple[ir.Load, ir.Expression] | None:
    """For `s = s + a + b`, gives `s` and `a + b`."""
    pieces, head = [], node.value
    while isinstance(head, ir.Concatenate):
        pieces.append(head.right)
        head = head.left
    if not pieces or not isinstance(head, ir.Load) or head.variable != node.variable:
        return None
    tail = pieces.pop()
    for piece in reversed(pieces):
        tail = ir.Concatenate(node.value.span, node.type, tail, piece)
    return head, tail


def last_uses(call: ir.Expression, dying: ir.Variable | None) -> list[ir.Load]:
    """In `a = f(a)` and `return f(a)`, the list `a` can be given away, so that `f` need not copy.

    `dying` is the variable being overwritten, or None if the function is returning. The caller must
    leave out any variable that another function can see.
    """
    found = []
    for index, argument in enumerate(call.arguments if isinstance(call, ir.Call) else ()):
        is_list = isinstance(argument.type, ListType)
        if is_list and isinstance(argument, ir.Load) and dying in (None, argument.variable):
            assert isinstance(call, ir.Call)
            later = walk(*call.arguments[index + 1 :])
            if all(getattr(node, "variable", None) != argument.variable for node in later):
                found.append(argument)
    return found
