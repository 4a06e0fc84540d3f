"""The rules for what surprises newcomers in Boa alone."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.boa.check.typed_tree import Body
from boa_kernel.dialects.boa.check.warnings.outlining import Outliner
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.finder import RULES, find_mistakes
from boa_kernel.dialects.mistakes.logic import is_short
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import (
    is_call,
    name_given,
    number,
    same,
    update_of,
    variable,
)
from boa_kernel.dialects.mistakes.rewriting import (
    Spelling,
    is_bracketed,
    quoted,
    warning,
    with_brackets,
)
from boa_kernel.dialects.mistakes.survey import KnownEffects, Survey, within
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit, insert_after, surround
from boa_kernel.text.source import Span

_SPELLING = Spelling(comparison="({})", return_="return({})", join="::", as_text="stringofnum({})")
_REMAINDER_NAME = re.compile(
    r"^(?:rem|rest|mod|(?:last_?)?digit|last|ones|units?|bit)$|remain|modul|left_?over|parity"
)
_NEAR = 300
"""How many characters away a `%` may be from another division that it is paired with."""


def warnings(parts: list[Body], code: Span, draft: Draft, known: KnownEffects) -> list[Diagnostic]:
    outliner = Outliner(draft)
    top = outliner.block([each for part in parts for each in part], code)
    survey = Survey(top, _SPELLING, outliner.global_named, known)
    own = (_percent_for_remainder, _bare_alternative, _position_as_condition, _lost_fraction)
    return find_mistakes(survey, (*own, *RULES))


def _percent_for_remainder(survey: Survey) -> Iterator[Diagnostic]:
    tested = set(survey.tested)
    for each in survey.operations("//"):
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
    if isinstance(parent, o.Store) and _wraps_round(division, parent):
        return True
    if _REMAINDER_NAME.search(name_given(survey, division)):
        return True
    return _is_step_of_euclid(survey, division) or _has_quotient_nearby(survey, division)


def _wraps_round(division: o.Binary, store: o.Store) -> bool:
    """As in `i = (i + 1) % n`. With 2, that may be halving and rounding up."""
    total = division.left
    if not isinstance(total, o.Binary) or total.operator != "+" or number(total.right) != 1:
        return False
    return number(division.right) != 2 and same(total.left, store.target)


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
    return any(
        each.operator == "/"
        and each.becomes == "int"
        and same(each.left, division.left)
        and same(each.right, division.right)
        for each in within(survey.all(o.Binary), nearby)
    )


def _bare_alternative(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `(x == 1) or 2`."""
    for each in survey.operations(*o.CONNECTIVES):
        left, value = each.left, number(each.right)
        if value in (None, 0, 1) or not (
            isinstance(left, o.Binary) and left.operator in ("==", "!=")
        ):
            continue
        test = f"({left.left.span.text} {left.operator} {each.right.span.text})"
        message = f"{quoted(each.right)} alone counts as true, and is not compared with anything"
        fix = Edit(with_brackets(each.right), test)
        yield warning(message, each.right.span, "Write out each comparison in full.", fix)
    for each in survey.operations("==", "!="):
        choices = each.right
        if not (
            isinstance(choices, o.Binary) and choices.operator == "or" and is_bracketed(choices)
        ):
            continue
        if None not in (number(choices.left), number(choices.right)):
            word = " or " if each.operator == "==" else " and "
            tests = [
                f"({each.left.span.text} {each.operator} {c.span.text})" for c in choices.parts
            ]
            message = f"{quoted(choices)} is worked out first, and gives just 1 or 0"
            fix = Edit(each.span, word.join(tests))
            yield warning(message, choices.span, "Write out each comparison in full.", fix)


def _position_as_condition(survey: Survey) -> Iterator[Diagnostic]:
    for call in survey.tested:
        if is_call(call, "find"):
            message = "`find` gives -1 if there is no match, and that counts as true"
            hint = "To test for a match, write `>= 0`. Otherwise, write `!= 0`."
            is_operand = isinstance(survey.parent[call], o.Binary | o.Unary)
            fix = (
                surround(call.span, "(", " >= 0)")
                if is_operand
                else [insert_after(call.span, " >= 0")]
            )
            yield warning(message, call.span, hint, fix)


def _lost_fraction(survey: Survey) -> Iterator[Diagnostic]:
    """`int n = a / b` is how a C programmer divides, so only the clearest cases count."""
    for store in survey.all(o.Store):
        value, name = store.value, variable(store.target)
        if not (value and name and value.becomes == "int"):
            continue
        update = update_of(store)
        is_sum = update and update.operator in ("+", "-") and _is_fraction(update.amount)
        is_mean = re.search("^(?:mean|avg|average)", name.name.lower()) and isinstance(
            value, o.Binary
        )
        if not (is_sum or is_mean or (number(value) or 0) % 1):
            continue
        message = f"{quoted(store.target)} is an int, so the fraction of {quoted(value)} is dropped"
        hint = "To keep it, declare the variable as a `float`. To drop it, write `floor(...)`."
        first = survey.stores[name][0]
        fix = Edit(first.span.prefix(len("int")), "float") if first.is_declaration else None
        also = None if first is store else Label(name.span, "declared here")
        yield warning(message, value.span, hint, fix, also)


def _is_fraction(value: o.Expression | None) -> bool:
    is_stored = isinstance(value, o.Name | o.Element) and value.sort is Sort.REAL
    return is_stored or bool((number(value) or 0) % 1)
