"""Applies the rules that all dialects share to BBB's expressions and assignments.

    10 a = b : b = a   =>   Block([Store(a, b), Store(b, a)])

A block is a run of lines that always follow each other. Nothing else is said of control flow.
"""

from collections.abc import Sequence
from itertools import pairwise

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


def shared_warnings(lines: Sequence[tree.Line]) -> list[Diagnostic]:
    if not lines:
        return []
    outliner, whole = _Outliner(), lines[0].span.source.whole()
    # A loaded file's lines are in another source, and a survey covers just one.
    lines = [line for line in lines if line.span.source is whole.source]
    blocks = [o.Block(run[0].span, outliner.statements(run)) for run in _straight_runs(lines)]
    survey = Survey(o.Block(whole, blocks), Spelling(has_floats=False))
    return find_mistakes(survey, EXPRESSION_RULES)


def _straight_runs(lines: Sequence[tree.Line]) -> list[list[tree.Line]]:
    """A line starts a new run if it is jumped to, or if the one before has an `if`."""
    targets = [each for line in lines for each in tree.targets(line)]
    entries = {each.number for each in targets if isinstance(each, tree.Target)}
    runs = [[lines[0]]]
    for before, line in pairwise(lines):
        if line.label in entries or any(isinstance(each, tree.If) for each in before.statements):
            runs.append([])
        runs[-1].append(line)
    return runs


def _sort(name: str) -> Sort:
    return Sort.STRING if name.endswith("$") else Sort.INTEGER


class _Outliner:
    def __init__(self) -> None:
        self._variables: dict[tuple[str, Sort], o.Variable] = {}

    def statements(self, lines: Sequence[tree.Line]) -> list[o.Node]:
        return [self._statement(each) for line in lines for each in line.statements]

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
