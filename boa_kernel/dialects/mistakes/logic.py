"""Decides what conditions can be true together, when they compare one value with constants.

    x < 0 and x > 9   =>   false for each of -1, 0, 1, 8, 9 and 10, and so always

Such a condition can change only at one of its constants, so trying those and their neighbours is
exact. `a < b` counts as comparing `a - b` with 0. Callers make sure that there are no effects.
"""

import math
import operator
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import is_call, number, same, text

LONGEST_CONDITION = 300
"""In characters. Longer ones are not examined, which keeps the time linear."""
COMPARE: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
MIRRORED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Test(NamedTuple):
    subject: tuple[o.Expression, ...]
    """The value that is tested, or the two that are compared."""
    constants: list[Any]
    holds: Callable[[Any], bool]


def is_short(condition: o.Expression) -> bool:
    return condition.span.end - condition.span.start <= LONGEST_CONDITION


def as_test(condition: o.Expression) -> Test | None:
    if isinstance(condition, o.Unary) and condition.operator == "not":
        inner = as_test(condition.operand)
        return inner and inner._replace(holds=lambda value: not inner.holds(value))
    if isinstance(condition, o.Binary) and condition.operator in o.CONNECTIVES:
        return combined(condition.operator, [as_test(condition.left), as_test(condition.right)])
    if isinstance(condition, o.Binary) and condition.operator in COMPARE:
        return _comparison(condition.left, condition.operator, condition.right)
    return None if isinstance(condition, o.Literal) else Test((condition,), [0], bool)


def _comparison(left: o.Expression, symbol: str, right: o.Expression) -> Test | None:
    if _constant(left) is not None or (_constant(right) is None and _is_after(left, right)):
        left, symbol, right = right, MIRRORED[symbol], left
    compare, constant = COMPARE[symbol], _constant(right)
    if constant is None:
        return Test((left, right), [0], lambda difference: compare(difference, 0))
    if _constant(left) is not None or (isinstance(constant, str) and symbol not in ("==", "!=")):
        return None
    return Test((left,), [constant], lambda value: compare(value, constant))


def _constant(value: o.Expression) -> float | str | None:
    return text(value) if value.sort is Sort.STRING else number(value)


def _is_after(left: o.Expression, right: o.Expression) -> bool:
    """Any fixed order will do, so that `a < b` and `b > a` get one subject."""
    return left.span.text > right.span.text


def have_one_subject(first: Test, second: Test) -> bool:
    is_as_long = len(first.subject) == len(second.subject)
    return is_as_long and all(map(same, first.subject, second.subject))


def combined(connective: str, maybe_tests: Sequence[Test | None]) -> Test | None:
    """None unless they all have one subject."""
    tests = [each for each in maybe_tests if each]
    if len(tests) < len(maybe_tests) or not all(have_one_subject(tests[0], t) for t in tests[1:]):
        return None
    join = all if connective == "and" else any
    constants = [constant for each in tests for constant in each.constants]
    return Test(tests[0].subject, constants, lambda value: join(t.holds(value) for t in tests))


def verdict(test: Test | None) -> bool | None:
    """What the test always gives, or None if that depends on its subject."""
    results = {test.holds(each) for each in _samples(test)} if test else set()
    return results.pop() if len(results) == 1 else None


def _samples(test: Test) -> list[Any]:
    if isinstance(test.constants[0], str):
        return [*test.constants, None]
    low, high = bounds(test.subject[0]) if len(test.subject) == 1 else (-math.inf, math.inf)
    points = [each + step for each in test.constants for step in (-1, 0, 1)]
    points = sorted([*points, *filter(math.isfinite, (low, high))])
    is_whole = all(each.sort is not Sort.REAL for each in test.subject)
    if not is_whole or any(isinstance(each, float) for each in test.constants):
        points += [(first + second) / 2 for first, second in pairwise(points)]
    return [each for each in points if low <= each <= high]


def bounds(value: o.Expression) -> tuple[float, float]:
    """The least and the greatest that it can be."""
    if value.sort is Sort.TRUTH or is_call(value, "random"):
        return 0, 1
    if is_call(value, "length", "abs"):
        return 0, math.inf
    if isinstance(value, o.Call) and value.name == "randint":
        low, high = map(number, value.arguments)
        if low is not None and high is not None:
            return low, high
    if value.sort is Sort.INTEGER and (found := _remainder(value)):
        return 0 if isinstance(value, o.Call) else 1 - found[1], found[1] - 1
    return -math.inf, math.inf


def _remainder(value: o.Expression) -> tuple[o.Expression, float] | None:
    """The dividend and the divisor, if the divisor is a positive literal."""
    if isinstance(value, o.Binary) and value.operator == "mod":
        dividend, divisor = value.left, number(value.right)
    elif isinstance(value, o.Call) and value.name == "remainder":
        dividend, divisor = value.arguments[0], number(value.arguments[1])
    else:
        return None
    return (dividend, divisor) if divisor and divisor > 0 else None


def implies(first: o.Expression, second: o.Expression) -> bool:
    """Whether the second is surely true whenever the first is."""
    if isinstance(second, o.Binary) and second.operator == "and":
        return implies(first, second.left) and implies(first, second.right)
    if isinstance(first, o.Binary) and first.operator == "or":
        return implies(first.left, second) and implies(first.right, second)
    causes, results = _operands(first, "and"), _operands(second, "or")
    return any(_implies_alone(cause, result) for cause in causes for result in results)


def _operands(value: o.Expression, connective: str) -> list[o.Expression]:
    if isinstance(value, o.Binary) and value.operator == connective:
        return _operands(value.left, connective) + _operands(value.right, connective)
    return [value]


def _implies_alone(first: o.Expression, second: o.Expression) -> bool:
    if (one := _divisibility(first)) and (other := _divisibility(second)):
        return same(one[0], other[0]) and one[1] % other[1] == 0
    cause, result = as_test(first), as_test(second)
    if cause is None or result is None:
        return same(first, second)
    opposite = result._replace(holds=lambda value: not result.holds(value))
    return verdict(combined("and", [cause, opposite])) is False


def _divisibility(value: o.Expression) -> tuple[o.Expression, float] | None:
    if isinstance(value, o.Binary) and value.operator == "==" and number(value.right) == 0:
        return _remainder(value.left)
    return None
