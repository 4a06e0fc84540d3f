"""Boa's `%` divides. This finds where its use shows that the remainder was wanted."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.logic import is_short
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import (
    is_call,
    name_given,
    number,
    same,
    text,
    variable,
)
from boa_kernel.dialects.mistakes.rewriting import (
    warning,
)
from boa_kernel.dialects.mistakes.survey import Survey, within
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit

_REMAINDER_NAME = re.compile(
    r"^(?:rem|rest|mod|(?:last_?)?digit|last|ones|units?|bit)$|remain|modul|left_?over|parity|is_?(?:odd|even)"
)
_NEAR = 300
"""How many characters away a `%` may be from another division that it is paired with."""
_CYCLES = (7, 12, 24, 26, 60, 360)


def percent_for_remainder(survey: Survey) -> Iterator[Diagnostic]:
    tested = set(survey.tested)
    for each in survey.operations("//"):
        if Sort.REAL in (each.left.sort, each.right.sort):
            continue
        if not is_short(each) or not (each in tested or _is_used_as_remainder(survey, each)):
            continue
        left, right = each.left.span.text, each.right.span.text
        hint = (
            "For what is left over, use `remainder`.\n"
            "To say that you do mean to divide, write `floor(a / b)`."
        )
        fix = Edit(each.span, f"remainder({left}, {right})")
        yield warning("`%` divides in Boa, and does not give the remainder", each.span, hint, fix)


def _is_used_as_remainder(survey: Survey, division: o.Binary) -> bool:
    parent, divisor = survey.parent[division], number(division.right)
    if isinstance(parent, o.Binary) and parent.operator in o.COMPARISONS:
        other = number(parent.right if parent.left is division else parent.left)
        if parent.operator in ("==", "!="):
            return other == 0 or (other == 1 and divisor == 2)
        return False
    if is_call(division.right, "length") and isinstance(parent, o.Element):
        return True
    if _REMAINDER_NAME.search(name_given(survey, division)):
        return True
    signs = (
        _counts_in_a_cycle,
        _is_labelled,
        _is_step_of_euclid,
        _has_quotient_nearby,
        _sums_digits,
    )
    return any(sign(survey, division) for sign in signs)


def _counts_in_a_cycle(survey: Survey, division: o.Binary) -> bool:
    """As in `i = (i + 1) % n` or `(hour + 5) % 24`. With 2, it may be halving and rounding up."""
    total, divisor, store = division.left, number(division.right), survey.parent[division]
    if not isinstance(total, o.Binary) or total.operator != "+" or divisor == 2:
        return False
    if isinstance(store, o.Store) and number(total.right) == 1 and same(total.left, store.target):
        return True
    # Adding one less than the divisor, or half of it, is how a quotient is rounded.
    return divisor in _CYCLES and number(total.right) not in (divisor - 1, divisor / 2)


def _is_labelled(survey: Survey, division: o.Binary) -> bool:
    """As in `"left over: " :: stringofnum(a % b)`."""
    call = survey.parent[division]
    joined = survey.parent[call] if is_call(call, "stringofnum", "stringofint") else None
    if not (isinstance(joined, o.Binary) and joined.right is call):
        return False
    label = joined.left.right if isinstance(joined.left, o.Binary) else joined.left
    return bool(re.search("remain|left ?over|modul", (text(label) or "").lower()))


def _sums_digits(survey: Survey, division: o.Binary) -> bool:
    """As in `sum = sum + n % 10; n = n % 10;`."""
    name, parent = variable(division.left), survey.parent[division]
    if name is None or not (isinstance(parent, o.Binary) and parent.operator == "+"):
        return False
    later = within(survey.stores[name], division.span._replace(end=division.span.end + _NEAR))
    return bool(later) and later[0].value is not None and same(later[0].value, division)


def _is_step_of_euclid(survey: Survey, division: o.Binary) -> bool:
    """As in `gcd(b, a % b)`, or in `while (b != 0)` with the result ending up in `b`."""
    parent, divisor = survey.parent[division], variable(division.right)
    if divisor is None or variable(division.left) is None:
        return False
    if isinstance(parent, o.Call) and parent.callee and len(parent.arguments) == 2:
        function = survey.function_around(parent)
        is_recursive = function is not None and function.variable is parent.callee
        return is_recursive and variable(parent.arguments[0]) is divisor
    loop = next(survey.loops_around(parent), None) if isinstance(parent, o.Store) else None
    if not (loop and loop.condition and within(survey.reads[divisor], loop.condition.span)):
        return False
    holder = variable(parent.parts[0])
    stores = within(survey.stores[divisor], loop.span)
    return holder is divisor or any(variable(each.value) is holder for each in stores)


def _has_quotient_nearby(survey: Survey, division: o.Binary) -> bool:
    """As in `minutes = t / 60; seconds = t % 60;`, where both would come out the same."""
    span = division.span
    nearby = span._replace(start=span.start - _NEAR, end=span.end + _NEAR)
    for other in within(survey.all(o.Binary), nearby):
        if other is division or not same(other.left, division.left):
            continue
        if same(other.right, division.right) and _is_whole_quotient(survey, other, division):
            return True
    return False


def _is_whole_quotient(survey: Survey, other: o.Binary, division: o.Binary) -> bool:
    """Whether `other`, which has the operands of `division`, already gives what that gives."""
    user, own_user = survey.parent[other], survey.parent[division]
    if other.operator == "/":
        is_floored = is_call(user, "floor") and survey.parent[user] is not own_user
        return other.becomes == "int" or is_floored
    if other.operator != "//" or other.span.start > division.span.start:
        return False
    if not (isinstance(user, o.Store) and isinstance(own_user, o.Store)):
        return False
    # As in `hours = t % 60; minutes = t % 60;`.
    is_beside = survey.parent[user] is survey.parent[own_user]
    is_unchanged = survey.is_steady(division, user.span._replace(end=own_user.span.start))
    return is_beside and is_unchanged and not same(user.target, own_user.target)
