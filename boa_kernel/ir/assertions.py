"""Builds an assertion, whose error shows the values that the condition compared.

    assert(f(x) == 3)   =>   let held = f(x) in
                                 held == 3 ? nothing : fail_assertion("f(x)", format_int(held))

Operands are evaluated once each, in the usual order, and become text only on failure. It assumes
that each operand's span is what the user wrote for it.
"""

from collections.abc import Callable
from dataclasses import replace

from boa_kernel.ir import building, intrinsics
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import BOOL, POINTER, STRING, U8, VOID, FloatType, IntType
from boa_kernel.text import wording
from boa_kernel.text.source import Span

DEEPEST = 12
"""Below this many levels of `and`, `or` and `not`, values are not shown. Each level nests code."""
_QUOTES = {STRING: '"', U8: "'"}
_Shown = tuple[ir.Expression, ...]
_Then = Callable[[_Shown], ir.Expression]


class Assertion:
    """A dialect overrides the methods below `check` where it compares or shows values otherwise."""

    def check(self, condition: ir.Expression, depth: int = 0) -> ir.Expression:
        """Gives no value. Of `a and b`, the error points to the side that is false."""
        span = condition.span
        if isinstance(condition, ir.Logical) and condition.connective == "and" and depth < DEEPEST:
            first = ir.Evaluate(span, self.check(condition.left, depth + 1))
            return ir.Sequence(span, VOID, (first,), self.check(condition.right, depth + 1))
        return self._when(condition, False, (), lambda shown: self._fail(span, shown), depth)

    def compare(self, node: ir.Compare, left: ir.Expression, right: ir.Expression) -> ir.Expression:
        return replace(node, left=left, right=right)

    def is_shown(self, operand: ir.Expression) -> bool:
        return not isinstance(operand, ir.Constant | ir.Null)

    def text(self, value: ir.Expression) -> ir.Expression:
        span, type_ = value.span, value.type
        if type_ is STRING:
            return value
        if isinstance(type_, FloatType):
            formatter = intrinsics.FORMAT_F32 if type_.bits == 32 else intrinsics.FORMAT_F64
        elif isinstance(type_, IntType):
            formatter = intrinsics.FORMAT_CHAR if type_ == U8 else intrinsics.FORMAT_INT
        elif type_ in (BOOL, POINTER):
            formatter = intrinsics.FORMAT_BOOL if type_ is BOOL else intrinsics.FORMAT_POINTER
        else:
            is_null = ir.Compare(span, BOOL, "is", value, ir.Null(span, type_))
            words = [building.operand(span, each) for each in ("null", "an object")]
            return ir.Choose(span, STRING, is_null, *words)
        return building.intrinsic(span, formatter, value)

    def _when(
        self, node: ir.Expression, outcome: bool, shown: _Shown, then: _Then, depth: int
    ) -> ir.Expression:
        """Evaluates `then` if the condition has this outcome, giving it the values compared."""
        if isinstance(node, ir.Compare):
            return self._when_compared(node, outcome, shown, then)
        if isinstance(node, ir.Not) and depth < DEEPEST:
            return self._when(node.operand, not outcome, shown, then, depth + 1)
        # A false `or` and a true `and` have evaluated both sides. Otherwise that is not known.
        both = "and" if outcome else "or"
        if isinstance(node, ir.Logical) and node.connective == both and depth < DEEPEST:
            right = node.right

            def test_right(so_far: _Shown) -> ir.Expression:
                return self._when(right, outcome, so_far, then, depth + 1)

            return self._when(node.left, outcome, shown, test_right, depth + 1)
        return _only_if(self._whole(node), outcome, then(shown))

    def _whole(self, node: ir.Expression) -> ir.Expression:
        """A condition whose values are not shown. It still needs the dialect's comparisons."""
        match node:
            case ir.Compare():
                return self.compare(node, node.left, node.right)
            case ir.Not():
                return ir.Not(node.span, BOOL, self._whole(node.operand))
            case ir.Logical():
                left, right = self._whole(node.left), self._whole(node.right)
                return ir.Logical(node.span, BOOL, node.connective, left, right)
        return node

    def _when_compared(
        self, node: ir.Compare, outcome: bool, shown: _Shown, then: _Then
    ) -> ir.Expression:
        sides = node.left, node.right
        written = [_as_written(each) for each in sides]

        def test(*held: ir.Expression) -> ir.Expression:
            left, right = [
                value if side is original else ir.Convert(side.span, side.type, value)
                for side, original, value in zip(sides, written, held, strict=True)
            ]
            new = [value for value, each in zip(held, written, strict=True) if self.is_shown(each)]
            return _only_if(self.compare(node, left, right), outcome, then((*shown, *new)))

        return building.holding(written, test)

    def _fail(self, span: Span, shown: _Shown) -> ir.Expression:
        names = [wording.shorten(each.span.prefix(100).text) for each in shown]
        quotes = [_QUOTES.get(each.type, "") for each in shown]
        columns = names, quotes, [self.text(each) for each in shown]
        arrays = [building.argument_array(span, STRING, each) for each in columns]
        return building.intrinsic(span, intrinsics.FAIL_ASSERTION, *arrays)


def true_or_failing(check: ir.Expression) -> ir.Expression:
    """A check as a Boolean, for `%assert`."""
    span = check.span
    return ir.Sequence(span, BOOL, (ir.Evaluate(span, check),), ir.Constant(span, BOOL, True))


def _as_written(operand: ir.Expression) -> ir.Expression:
    """Without a widening that the user did not write, so that a Char shows as a character."""
    if not isinstance(operand, ir.Convert) or not isinstance(operand.operand.type, IntType):
        return operand
    return operand.operand if operand.operand.span == operand.span else operand


def _only_if(condition: ir.Expression, outcome: bool, action: ir.Expression) -> ir.Expression:
    nothing = ir.Constant(condition.span, BOOL, True)
    branches = (action, nothing) if outcome else (nothing, action)
    return ir.Choose(condition.span, VOID, condition, *branches)
