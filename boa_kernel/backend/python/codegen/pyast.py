"""Builds Python `ast` nodes that carry the user's position."""

import ast
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from boa_kernel.backend.python.symbols import Location
from boa_kernel.text.source import Span

_LOAD, _STORE = ast.Load(), ast.Store()
_RELATIONS: dict[str, ast.cmpop] = {
    "==": ast.Eq(),
    "!=": ast.NotEq(),
    "<": ast.Lt(),
    "<=": ast.LtE(),
    ">": ast.Gt(),
    ">=": ast.GtE(),
    "in": ast.In(),
    "is": ast.Is(),
    "is not": ast.IsNot(),
}
_OPERATORS: dict[str, ast.operator] = {
    "+": ast.Add(),
    "-": ast.Sub(),
    "*": ast.Mult(),
    "/": ast.Div(),
    "//": ast.FloorDiv(),
    "%": ast.Mod(),
    "|": ast.BitOr(),
    "&": ast.BitAnd(),
    "^": ast.BitXor(),
    "<<": ast.LShift(),
    ">>": ast.RShift(),
}
_CONNECTIVES: dict[str, ast.boolop] = {"and": ast.And(), "or": ast.Or()}
_TYPE_PARAMETERS: dict[str, Any] = (
    {"type_params": []} if "type_params" in ast.FunctionDef._fields else {}
)


@lru_cache(maxsize=32)
def _position(span: Span) -> tuple[Location, dict[str, Any]]:
    """One span often serves many nodes in a row."""
    (line, column), (end_line, end_column) = span.position, span.end_position
    return (line, end_line, column, end_column), {
        "lineno": line,
        "end_lineno": end_line,
        "col_offset": column,
        "end_col_offset": end_column,
    }


class At:
    """Stamps one span on each node that it builds.

    Columns count characters. CPython would count UTF-8 bytes, but it only stores the numbers,
    and nothing but our own tracebacks reads them back.
    """

    __slots__ = ("location", "stamp")

    def __init__(self, span: Span) -> None:
        self.location, self.stamp = _position(span)

    def constant(self, value: Any) -> ast.expr:
        return ast.Constant(value, **self.stamp)

    def name(self, name: str) -> ast.expr:
        return ast.Name(name, _LOAD, **self.stamp)

    def bind(self, name: str, value: ast.expr) -> ast.expr:
        return ast.NamedExpr(ast.Name(name, _STORE, **self.stamp), value, **self.stamp)

    def call(self, function: str | ast.expr, *arguments: ast.expr) -> ast.expr:
        callee = self.name(function) if isinstance(function, str) else function
        return ast.Call(callee, list(arguments), [], **self.stamp)

    def attribute(self, value: ast.expr, name: str) -> ast.expr:
        return ast.Attribute(value, name, _LOAD, **self.stamp)

    def item(self, container: ast.expr, index: ast.expr) -> ast.expr:
        return ast.Subscript(container, index, _LOAD, **self.stamp)

    def whole(self, container: ast.expr) -> ast.expr:
        """`container[:]`"""
        return self.item(container, ast.Slice(**self.stamp))

    def list_of(self, elements: Sequence[ast.expr]) -> ast.expr:
        return ast.List(list(elements), _LOAD, **self.stamp)

    def binary(self, left: ast.expr, operator: str, right: ast.expr) -> ast.expr:
        return ast.BinOp(left, _OPERATORS[operator], right, **self.stamp)

    def minus(self, operand: ast.expr) -> ast.expr:
        return ast.UnaryOp(ast.USub(), operand, **self.stamp)

    def negation(self, operand: ast.expr) -> ast.expr:
        return ast.UnaryOp(ast.Not(), operand, **self.stamp)

    def compare(self, left: ast.expr, relation: str, right: ast.expr | float) -> ast.expr:
        operand = right if isinstance(right, ast.expr) else self.constant(right)
        return ast.Compare(left, [_RELATIONS[relation]], [operand], **self.stamp)

    def logical(self, connective: str, *operands: ast.expr) -> ast.expr:
        if len(operands) == 1:
            return operands[0]
        return ast.BoolOp(_CONNECTIVES[connective], list(operands), **self.stamp)

    def choose(self, condition: ast.expr, if_true: ast.expr, if_false: ast.expr) -> ast.expr:
        return ast.IfExp(condition, if_true, if_false, **self.stamp)

    def usually(self, condition: ast.expr, usual: ast.expr, rare: ast.expr) -> ast.expr:
        """As `choose`. The usual value comes last, where it need not jump over the other."""
        return self.choose(self.negation(condition), rare, usual)

    def evaluate(self, value: ast.expr) -> ast.stmt:
        return ast.Expr(value, **self.stamp)

    def assign(self, name: str, value: ast.expr) -> ast.stmt:
        return ast.Assign([ast.Name(name, _STORE, **self.stamp)], value, **self.stamp)

    def assign_item(self, container: ast.expr, index: ast.expr, value: ast.expr) -> ast.stmt:
        target = ast.Subscript(container, index, _STORE, **self.stamp)
        return ast.Assign([target], value, **self.stamp)

    def assign_attribute(self, owner: ast.expr, name: str, value: ast.expr) -> ast.stmt:
        return ast.Assign([ast.Attribute(owner, name, _STORE, **self.stamp)], value, **self.stamp)

    def branch(
        self, condition: ast.expr, body: list[ast.stmt], otherwise: list[ast.stmt] | None = None
    ) -> ast.stmt:
        return ast.If(condition, self._filled(body), otherwise or [], **self.stamp)

    def forever(self, body: list[ast.stmt]) -> ast.stmt:
        return ast.While(self.constant(True), self._filled(body), [], **self.stamp)

    def leave_loop(self) -> ast.stmt:
        return ast.Break(**self.stamp)

    def repeat_loop(self) -> ast.stmt:
        return ast.Continue(**self.stamp)

    def give_back(self, value: ast.expr | None) -> ast.stmt:
        return ast.Return(value, **self.stamp)

    def protect(self, body: list[ast.stmt], afterwards: list[ast.stmt]) -> ast.stmt:
        return ast.Try(body, [], [], afterwards, **self.stamp)

    def unless_raised(self, attempt: ast.stmt, exception: str, instead: ast.stmt) -> ast.stmt:
        handler = ast.ExceptHandler(self.name(exception), None, [instead], **self.stamp)
        return ast.Try([attempt], [handler], [], [], **self.stamp)

    def thunk(self, value: ast.expr) -> ast.expr:
        """`lambda: value`"""
        return ast.Lambda(ast.arguments([], [], None, [], [], None, []), value, **self.stamp)

    def function(
        self,
        name: str,
        parameters: Sequence[str],
        body: list[ast.stmt],
    ) -> ast.stmt:
        arguments = [ast.arg(parameter, **self.stamp) for parameter in parameters]
        signature = ast.arguments([], arguments, None, [], [], None, [])
        return ast.FunctionDef(
            name=name,
            args=signature,
            body=self._filled(body),
            decorator_list=[],
            **_TYPE_PARAMETERS,
            **self.stamp,
        )

    def _filled(self, body: list[ast.stmt]) -> list[ast.stmt]:
        return body or [ast.Pass(**self.stamp)]
