"""Lowers the formula after `@assert`, so that a failure shows the values that it compared.

    before:  @assert ($n == 3)
    after:   @assert (let held = $n in (held == 3 ? true : fail_assertion("$n", text(held))))

A directive is given only its argument's value, so the formula has to fail before the call. It
assumes that `@assert` is the library's, which `Assumptions` records.
"""

from collections.abc import Callable
from contextlib import suppress

from boa_kernel.dialects.directive.lower import grouping
from boa_kernel.dialects.directive.lower.assumptions import Assumptions
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.ir import dynamic
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.assertions import Assertion, true_or_failing
from boa_kernel.ir.types import BOOL, DYNAMIC, STRING
from boa_kernel.text.diagnostics import ProgramError

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_CONNECTIVES = {"&&": "and", "||": "or"}


class FormulaAssertion(Assertion):
    def __init__(
        self,
        assumptions: Assumptions,
        lower_item: Callable[[tree.Item], ir.Expression],
        lower_binary: Callable[[grouping.Binary, ir.Expression, ir.Expression], ir.Expression],
    ) -> None:
        self._assumptions = assumptions
        self._lower_item, self._lower_binary = lower_item, lower_binary
        self._comparisons: dict[ir.Compare, grouping.Binary] = {}

    def lower(self, grouped: tree.Item) -> ir.Expression:
        """A formula that is no test, such as `($n + 1)`, keeps its own value."""
        test = self._test(grouped)
        return true_or_failing(self.check(test)) if test else self._lower_item(grouped)

    def compare(self, node: ir.Compare, left: ir.Expression, right: ir.Expression) -> ir.Expression:
        return dynamic.truth(self._lower_binary(self._comparisons[node], left, right))

    def is_shown(self, operand: ir.Expression) -> bool:
        text = operand.span.text
        return ("$" in text or "@" in text) and text not in ("@true", "@false", "@null")

    def text(self, value: ir.Expression) -> ir.Expression:
        return dynamic.call_helper(value.span, STRING, "compared_text", value)

    def _test(self, item: tree.Item) -> ir.Expression | None:
        """The nodes that `Assertion` looks into. `compare` puts the real comparisons in later."""
        if isinstance(item, tree.Formula):
            with suppress(ProgramError, grouping.CannotGroupYet):
                item = grouping.Grouper(item, 0, self._assumptions.find).formula()
        match item:
            case grouping.Prefixed(symbol="!"):
                return ir.Not(item.span, BOOL, self._condition(item.operand))
            case grouping.Binary(symbol=symbol) if symbol in _CONNECTIVES:
                left, right = self._condition(item.left), self._condition(item.right)
                return ir.Logical(item.span, BOOL, _CONNECTIVES[symbol], left, right)
            case grouping.Binary(symbol=symbol) if symbol in _COMPARISONS:
                left, right = self._operand(item.left), self._operand(item.right)
                node = ir.Compare(item.span, BOOL, symbol, left, right)
                self._comparisons[node] = item
                return node
        return None

    def _condition(self, item: tree.Item) -> ir.Expression:
        return self._test(item) or dynamic.truth(self._operand(item))

    def _operand(self, item: tree.Item) -> ir.Expression:
        """The cast gives it the item's span, which optimised code may not have."""
        return dynamic.Cast(item.span, DYNAMIC, self._lower_item(item))
