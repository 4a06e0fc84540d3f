"""Applies the rules that all dialects share to BBB's expressions and assignments.

    10 a = b : b = a   =>   Block([Store(a, b), Store(b, a)])

Any line may be jumped to, so each is a block of its own, and nothing is said of control flow.
"""

from collections.abc import Iterable

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.finder import EXPRESSION_RULES, find_mistakes
from boa_kernel.dialects.mistakes.outline import Effect, Sort
from boa_kernel.dialects.mistakes.rewriting import Spelling
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic

_OPERATORS = {"=": "==", "<>": "!="}
_FUNCTIONS = {"len": "length", "abs": "abs"}
"""Those that the rules know, by their names there. Any other is taken to vary, as `rnd` does."""


def shared_warnings(lines: Iterable[tree.Line]) -> list[Diagnostic]:
    outliner = _Outliner()
    blocks = [outliner.line(each) for each in lines]
    if not blocks:
        return []
    top = o.Block(blocks[0].span.source.whole(), blocks)
    return find_mistakes(Survey(top, Spelling()), EXPRESSION_RULES)


def _sort(name: str) -> Sort:
    return Sort.STRING if name.endswith("$") else Sort.INTEGER


class _Outliner:
    def __init__(self) -> None:
        self._variables: dict[tuple[str, Sort], o.Variable] = {}

    def line(self, line: tree.Line) -> o.Block:
        return o.Block(line.span, [self._statement(each) for each in line.statements])

    def _statement(self, node: tree.Statement) -> o.Node:
        if isinstance(node, tree.Let):
            target = self._expression(node.variable)
            return o.Store(node.span, target.sort, target, self._expression(node.value))
        values = [
            v for each in vars(node).values() for v in (each if type(each) is tuple else (each,))
        ]
        arguments = [self._expression(each) for each in values if isinstance(each, tree.Expression)]
        return o.Call(node.span.prefix(0), Sort.NOTHING, "", arguments)

    def _name(self, node: tree.Variable, sort: Sort) -> o.Name:
        key = node.name, sort
        if key not in self._variables:
            self._variables[key] = o.Variable(node.name, sort, node.span, is_global=True)
        return o.Name(node.span, sort, self._variables[key])

    def _expression(self, node: tree.Expression) -> o.Expression:
        span = node.span
        match node:
            case tree.Variable():
                return self._name(node, _sort(node.name))
            case tree.Literal(value=value):
                return o.Literal(
                    span, Sort.STRING if isinstance(value, str) else Sort.INTEGER, value
                )
            case tree.Binary():
                left, right = self._expression(node.left), self._expression(node.right)
                operator = _OPERATORS.get(node.operator, node.operator)
                sort = Sort.TRUTH if operator in (*o.COMPARISONS, *o.CONNECTIVES) else left.sort
                # Unlike the syntax tree's, this span leaves out the brackets around it.
                return o.Binary(
                    node.left.span.through(node.right.span), sort, operator, left, right
                )
            case tree.Unary():
                operand = self._expression(node.operand)
                return o.Unary(span, operand.sort, node.operator, operand)
            case tree.Element():
                found: o.Expression = self._name(node.array, Sort.ARRAY)
                for index in node.indexes:
                    found = o.Element(span, _sort(node.array.name), found, self._expression(index))
                return found
        assert isinstance(node, tree.Call)
        name, arguments = _FUNCTIONS.get(node.function, ""), map(self._expression, node.arguments)
        effect = Effect.NONE if name else Effect.OUTSIDE
        return o.Call(span, _sort(node.function), name, list(arguments), effect)
