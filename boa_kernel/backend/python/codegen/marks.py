"""Marks the start of each statement for `stepping`, at almost no cost.

A mark is a `pass` with a special line number. `merge_into_statements` gives that number to the
statement's first instruction as well, and CPython then drops the `pass`. This is done only to an
instruction that cannot fail, since an error needs the true position.
"""

import ast
from collections.abc import Container
from itertools import pairwise

from boa_kernel.backend.python.codegen.generator import Generator, Purpose
from boa_kernel.backend.python.symbols import MARK_LINES, Branch
from boa_kernel.ir import nodes as ir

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


def mark(gen: Generator, node: ir.Mark) -> None:
    if gen.purpose is Purpose.STEPPING or (
        gen.purpose is Purpose.SPEED and not gen.scope.is_top_level
    ):
        gen.scope.mark_line = _emit_mark(gen, node)
        gen.unit.first_marks.setdefault(node.span.position.line, node)


def note_branch(gen: Generator, condition: ir.Expression, body: ir.Body) -> None:
    """Call it at the start of the code that runs if the condition holds.

    The tracer works out how a condition came out from whether that code's first mark comes next.
    """
    value = True
    while isinstance(condition, ir.Not | ir.Sequence):
        value ^= isinstance(condition, ir.Not)
        condition = condition.operand if isinstance(condition, ir.Not) else condition.value
    if isinstance(condition, ir.Condition) and gen.scope.mark_line:
        line = (
            MARK_LINES + len(gen.unit.marks) if _begins_with_mark(body) else _emit_mark(gen, None)
        )
        gen.unit.branches[gen.scope.mark_line] = Branch(condition.span, line, value)


def _begins_with_mark(body: ir.Body) -> bool:
    match body[:1]:
        case [ir.If(arms=[ir.Arm(condition=ir.Sequence(body=first)), *_])] | [
            ir.While(condition=ir.Sequence(body=first))
        ]:
            return _begins_with_mark(first)
    return bool(body) and isinstance(body[0], ir.Mark)


def _emit_mark(gen: Generator, node: ir.Mark | None) -> int:
    line = MARK_LINES + len(gen.unit.marks)
    gen.unit.marks.append(node)
    gen.emit(ast.Pass(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0))
    return line


def merge_into_statements(body: list[ast.stmt], local_names: Container[str]) -> None:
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
