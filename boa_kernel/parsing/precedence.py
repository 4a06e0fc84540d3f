"""Groups a flat `operand (operator operand)*` run by a table of precedence."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

MAX_CHAIN = 100_000


class Operator(Protocol):
    @property
    def text(self) -> str: ...
    @property
    def span(self) -> Span: ...


Tree = TypeVar("Tree")
AnyOperator = TypeVar("AnyOperator", bound=Operator)


class Precedence:
    def __init__(self, *levels: str, right_to_left: str = "") -> None:
        """Each level is its operators, separated by spaces. The loosest level comes first."""
        self._levels = {
            text: rank for rank, operators in enumerate(levels) for text in operators.split()
        }
        self._right_to_left = frozenset(right_to_left.split())

    def group(self, run: Sequence[Any], combine: Callable[[Tree, AnyOperator, Tree], Tree]) -> Tree:
        operands: list[Tree] = [run[0]]
        operators: list[AnyOperator] = []

        def reduce() -> None:
            right = operands.pop()
            operands[-1] = combine(operands[-1], operators.pop(), right)

        check_chain(run[1::2])
        for operator, operand in zip(run[1::2], run[2::2], strict=True):
            while operators and self._goes_first(operators[-1].text, operator.text):
                reduce()
            operators.append(operator)
            operands.append(operand)
        while operators:
            reduce()
        return operands[0]

    def _goes_first(self, left: str, right: str) -> bool:
        difference = self._levels[left.lower()] - self._levels[right.lower()]
        return difference > 0 or (difference == 0 and right not in self._right_to_left)


def check_chain(operators: Sequence[Operator]) -> None:
    if len(operators) > MAX_CHAIN:
        message = f"this expression has more than {MAX_CHAIN:,} operators in a row"
        hint = "Compute it in several steps."
        raise error(Kind.LIMIT, message, operators[MAX_CHAIN].span, hint=hint)
