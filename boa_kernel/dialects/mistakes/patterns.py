"""Small questions about the outline that several rules ask."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.rewriting import is_bracketed
from boa_kernel.dialects.mistakes.survey import Survey, within

_DETAILS = ("variable", "value", "name", "operator", "callee")


def number(value: o.Expression | None) -> float | None:
    """The value of a numeric literal, which may have a sign."""
    sign = 1
    if isinstance(value, o.Unary) and value.operator == "-":
        value, sign = value.operand, -1
    if isinstance(value, o.Literal) and isinstance(value.value, int | float):
        return sign * value.value
    return None


def text(value: o.Expression) -> str | None:
    return value.value if isinstance(value, o.Literal) and isinstance(value.value, str) else None


def variable(value: o.Node | None) -> o.Variable | None:
    return value.variable if isinstance(value, o.Name) else None


def is_call(value: o.Node | None, *names: str) -> bool:
    return isinstance(value, o.Call) and value.name in names


def same(first: o.Expression, second: o.Expression) -> bool:
    """Whether two expressions without effects must have the same value."""
    pairs: list[tuple[o.Node, o.Node]] = [(first, second)]
    for one, other in pairs:
        if type(one) is not type(other) or len(one.parts) != len(other.parts):
            return False
        if any(getattr(one, each, None) != getattr(other, each, None) for each in _DETAILS):
            return False
        pairs += zip(one.parts, other.parts, strict=True)
    return True


def run_of(value: o.Expression, *operators: str) -> list[o.Expression]:
    """The operands of `a + b + c`, or of a run of other operators, from left to right."""
    operands: list[o.Expression] = []
    while isinstance(value, o.Binary) and value.operator in operators:
        operands.append(value.right)
        value = value.left
        if is_bracketed(value):
            break
    return [value, *reversed(operands)]


class Update(NamedTuple):
    operator: str
    amount: o.Expression | None
    """None if there are several terms."""


def update_of(store: o.Store) -> Update | None:
    """For a store such as `n += 2`, `n = n + 2` or `n = 2 + n`."""
    value = store.value
    if store.operator:
        return Update(store.operator, value)
    if store.is_declaration or not isinstance(value, o.Binary):
        return None
    if same(value.left, store.target):
        return Update(value.operator, value.right)
    if value.operator in ("+", "*") and same(value.right, store.target):
        return Update(value.operator, value.left)
    if value.operator in ("+", "*") and same(run_of(value, value.operator)[0], store.target):
        return Update(value.operator, None)
    return None


def starting_number(store: o.Store) -> float | None:
    """The number that it gives its variable, if that is written out or left as zero."""
    if store.operator or not isinstance(store.target, o.Name):
        return None
    return number(store.value) if store.value else 0


def store_before(survey: Survey, name: o.Variable, loop: o.Loop) -> o.Store | None:
    """The store whose value the variable surely has each time the loop begins."""
    block = survey.parent[loop].span
    earlier = within(survey.stores[name], block._replace(end=loop.repeated.start))
    if not earlier or survey.parent[earlier[-1]] not in (loop, survey.parent[loop]):
        return None
    gap = block._replace(start=earlier[-1].span.end, end=loop.repeated.start)
    return None if survey.may_change_unseen(name, gap) else earlier[-1]


def name_given(survey: Survey, value: o.Expression) -> str:
    """The name, in lower case, of the variable or the function's result that takes this value."""
    parent = survey.parent[value]
    if isinstance(parent, o.Store) and isinstance(parent.target, o.Name | o.Member):
        return parent.target.span.text.rpartition(".")[2].lower()
    function = survey.function_around(parent) if isinstance(parent, o.Return) else None
    return function.variable.name.lower() if function else ""


def neighbours(survey: Survey) -> Iterator[tuple[o.Node, o.Node]]:
    """Each statement that has another after it, with that one."""
    for block in survey.all(o.Block):
        yield from pairwise(block.statements)
