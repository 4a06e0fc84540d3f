"""IR for `assert`. To the IR an enum's value is a number, so its name is supplied here."""

from dataclasses import replace

from boa_kernel.dialects.boboscript.check import typed_tree as typed
from boa_kernel.dialects.boboscript.check.types import BOOL, VOID, Enum
from boa_kernel.dialects.boboscript.lower.operators import as_text
from boa_kernel.dialects.boboscript.vocabulary import LIBRARY
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.assertions import Assertion
from boa_kernel.text.source import Span


class EnumAssertion(Assertion):
    def __init__(self, condition: typed.Expression) -> None:
        self._enums: dict[Span, typed.Expression] = {}
        parts = [condition]
        for part in parts:
            node = typed.ungrouped(part)
            if isinstance(node.type, Enum):
                self._enums[node.span] = node
            elif isinstance(node, typed.Binary):
                parts += [node.left, node.right]
            elif isinstance(node, typed.Unary | typed.Conversion):
                parts.append(node.operand)

    def text(self, value: ir.Expression) -> ir.Expression:
        node = self._enums.get(value.span)
        return as_text(node, value) if node else super().text(value)


def asserted(cell: typed.CheckedModule) -> typed.CheckedModule:
    """For `%assert`: if the cell's value is a Bool, it is asserted, and then gives true."""
    last = cell.body[-1] if cell.body else None
    if not isinstance(last, typed.CellValue) or last.expression.type != BOOL:
        return cell
    call = typed.LibraryCall(last.span, VOID, LIBRARY["assert"], (last.expression,))
    check = typed.ExpressionStatement(last.span, last.position, call)
    result = replace(last, expression=typed.Literal(last.span, BOOL, True))
    return replace(cell, body=(*cell.body[:-1], check, result))
