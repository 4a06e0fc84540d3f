"""Applies the rules that all dialects share to formulas and assignments.

    @set a $b  @print ($a == $a)   =>   Block([Store(a, b), Call(Binary(a, "==", a))])

Control flow is library code here, so nothing is said of it: each lambda is a block of its own.
"""

from collections.abc import Iterator

from boa_kernel.dialects.directive.check.findings import Findings
from boa_kernel.dialects.directive.check.reading import parts, unbracketed
from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.tree import Item
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.finder import EXPRESSION_RULES, find_mistakes
from boa_kernel.dialects.mistakes.outline import Effect, Sort
from boa_kernel.dialects.mistakes.rewriting import Spelling
from boa_kernel.dialects.mistakes.rules import conditions
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic

_RULES = (conditions.chained_comparison, conditions.negated_left_side, *EXPRESSION_RULES)
_SPELLING = Spelling(operators={"and": "&&", "or": "||"})
_SORTS = {"int": Sort.INTEGER, "float": Sort.REAL, "bool": Sort.TRUTH, "string": Sort.STRING}
_FUNCTIONS = ("length", "abs")
"""Those that the rules know. Any other directive is taken to be able to do anything."""


def shared_warnings(found: Findings) -> Iterator[Diagnostic]:
    top = _Outliner(found).block(found.reading.top)
    yield from find_mistakes(Survey(top, _SPELLING), _RULES)


class _Outliner:
    def __init__(self, found: Findings) -> None:
        self._found = found
        self._variables: dict[object, o.Variable] = {}

    def block(self, block: tree.Lambda) -> o.Block:
        return o.Block(block.span, [self._statement(each) for each in block.items])

    def _statement(self, item: Item) -> o.Node:
        """Its lambdas follow it, since the outline has no block inside an expression."""
        lambdas: list[tree.Lambda] = []
        value = self._expression(item, lambdas)
        return o.Block(item.span, [value, *[self.block(e) for e in lambdas]]) if lambdas else value

    def _name(self, item: Item, name: tree.Name) -> o.Name:
        declared = self._found.variables.meaning.get(item)
        # A variable of any type may hold `nan`, which is not equal to itself.
        sort = _SORTS.get(declared.kind if declared else "", Sort.REAL)
        variable = o.Variable(name.decode(), sort, item.span, is_global=True)
        return o.Name(item.span, sort, self._variables.setdefault(declared or name, variable))

    def _expression(self, item: Item, lambdas: list[tree.Lambda]) -> o.Expression:
        item = unbracketed(item)
        span, called = item.span, self._found.reading.called(item)
        sort = _SORTS.get(self._found.variables.kind(item), Sort.REFERENCE)
        if isinstance(item, tree.Lambda):
            lambdas.append(item)
            return o.Call(span.prefix(0), sort, "", [], Effect.ANY)
        inner = [self._expression(each, lambdas) for each in parts(item)]
        match item:
            case tree.Literal(value=int() | float() | str() as value):
                return o.Literal(span, sort, value)
            case tree.Variable():
                return self._name(item, item.name)
            case grouping.Binary(symbol="->") if not tree.literal_token(item.right):
                return o.Element(span, Sort.REAL, inner[0], inner[1])
            case grouping.Binary():
                return o.Binary(span, sort, o.FROM_C.get(item.symbol, item.symbol), *inner)
            case grouping.Prefixed():
                return o.Unary(span, sort, o.FROM_C.get(item.symbol, item.symbol), inner[0])
        if called == "set" and (name := tree.literal_token(parts(item)[0])):
            return o.Store(span, sort, self._name(parts(item)[0], name), inner[1])
        if called in _FUNCTIONS:
            return o.Call(span, sort, called, inner)
        return o.Call(span, sort, "", inner, Effect.ANY)
