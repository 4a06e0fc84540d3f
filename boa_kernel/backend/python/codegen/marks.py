"""Makes the debugger's marks free, by moving each onto its statement's first instruction.

CPython drops an empty instruction when the next one is on the same line. Only an instruction that
cannot fail may give up its true position.
"""

import ast
from collections.abc import Container
from itertools import pairwise

from boa_kernel.backend.python.symbols import MARK_LINES

_EVALUATED_FIRST: dict[type[ast.AST], str] = {
    ast.Assign: "value",
    ast.Attribute: "value",
    ast.BinOp: "left",
    ast.BoolOp: "values",
    ast.Call: "func",
    ast.Compare: "left",
    ast.Expr: "value",
    ast.If: "test",
    ast.IfExp: "test",
    ast.NamedExpr: "value",
    ast.Return: "value",
    ast.Subscript: "value",
    ast.UnaryOp: "operand",
}


def fold(body: list[ast.stmt], local_names: Container[str]) -> None:
    pending = [body]
    while pending:
        statements = pending.pop()
        for mark, statement in pairwise(statements):
            if mark.lineno >= MARK_LINES:
                _move(mark.lineno, statement, local_names)
        for statement in statements:
            if isinstance(statement, ast.If | ast.While):
                pending += (statement.body, statement.orelse)


def _move(line: int, node: ast.AST, local_names: Container[str]) -> None:
    while field := _EVALUATED_FIRST.get(type(node)):
        parent, part = node, getattr(node, field)
        node = part[0] if isinstance(part, list) else part
        # A leaf may stand in several places, so it is replaced and not changed.
        leaf: ast.expr
        if isinstance(node, ast.Name) and node.id in local_names:
            leaf = ast.Name(node.id, node.ctx)
        elif isinstance(node, ast.Constant):
            leaf = ast.Constant(node.value)
        else:
            continue
        leaf.lineno = leaf.end_lineno = line
        leaf.col_offset = leaf.end_col_offset = 0
        setattr(parent, field, [leaf, *part[1:]] if isinstance(part, list) else leaf)
