"""Arithmetic that gives another number than was meant."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.logic import is_short
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import (
    is_call,
    name_given,
    number,
    run_of,
    starting_number,
    variable,
)
from boa_kernel.dialects.mistakes.rewriting import (
    between,
    is_bracketed,
    operator_of,
    quoted,
    warning,
    with_brackets,
)
from boa_kernel.dialects.mistakes.survey import Survey, within
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit, surround
from boa_kernel.text.source import Span

_MEAN = re.compile("mean|av(?:g|e|$)|mid|cent(?:re|er)")
_DEGREES = re.compile(r"deg(?:rees?)?$", re.IGNORECASE)
_USUAL_ANGLES = (30, 45, 60, 90, 120, 135, 180, 270, 360)
_THOUSANDS = re.compile(r"[0-9],0[0-9][0-9](?![\w.])")
_STORES_EXAMINED = 8


def mean_without_brackets(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `mean = a + b / 2`."""
    for division in survey.operations("/", "//"):
        total, count = survey.parent[division], number(division.right)
        if not (
            isinstance(total, o.Binary) and total.operator == "+" and count and is_short(total)
        ):
            continue
        if total.right is not division or is_bracketed(division):
            continue
        terms = [*run_of(total.left, "+"), division.left]
        parent = survey.parent[total]
        is_part_of_sum = isinstance(parent, o.Binary) and parent.operator in ("+", "-")
        if len(terms) != count or is_part_of_sum:
            continue
        # `low + (high - low) / 2` and `left + width / 2` are right as they are.
        if any(isinstance(each, o.Binary | o.Call) for each in terms) or _is_extent(division.left):
            continue
        if count > 2 or _MEAN.search(name_given(survey, total)):
            sum_ = with_brackets(total.left).through(with_brackets(division.left))
            message = f"only {quoted(division.left)} is divided, since division comes before `+`"
            hint = "For the mean, put the sum in brackets. Otherwise, put the division in brackets."
            yield warning(message, division.span, hint, surround(sum_, "(", ")"))


def _is_extent(value: o.Expression) -> bool:
    return bool(re.search(r"(?i)width|height|size|len|count|\b[whn]$", value.span.text))


def divisor_without_brackets(survey: Survey) -> Iterator[Diagnostic]:
    """The formula for a quadratic's roots, written `(-b + sqrt(d)) / 2 * a`."""
    for root in survey.calls("sqrt"):
        top = survey.parent[root]
        if not (isinstance(top, o.Binary) and top.operator in ("+", "-") and top.right is root):
            continue
        division = survey.parent[top]
        if not (isinstance(division, o.Binary) and division.operator == "/") or is_bracketed(
            division
        ):
            continue
        product = survey.parent[division]
        is_product = isinstance(product, o.Binary) and product.operator == "*"
        if is_product and number(division.right) == 2 and isinstance(top.left, o.Unary):
            factor = product.parts[1]
            if variable(factor):
                divisor = with_brackets(division.right).through(with_brackets(factor))
                message = f"this divides by 2, and then multiplies by {quoted(factor)}"
                hint = "Put the whole divisor in brackets. Otherwise, put the division in brackets."
                yield warning(message, divisor, hint, surround(divisor, "(", ")"))


def division_too_early(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `5 / 9 * x`, `x * (9 / 5)` or `right / total * 100`, with integers."""
    for division in survey.operations("/"):
        product = survey.parent[division]
        if division.sort is not Sort.INTEGER or not isinstance(product, o.Binary):
            continue
        if product.operator != "*":
            continue
        other = product.right if product.left is division else product.left
        top, bottom = number(division.left), number(division.right)
        is_fraction = top is not None and bottom and top % bottom
        is_percentage = number(other) == 100 and bottom is None
        if is_fraction or is_percentage:
            left, right, factor = (
                with_brackets(each).text for each in (division.left, division.right, other)
            )
            message = f"{quoted(division)} loses its fraction before it is multiplied"
            hint = "Dividing integers gives an integer, so multiply first."
            first = f"{left} * {factor}" if product.left is division else f"{factor} * {left}"
            fix = Edit(product.span, f"{first} / {right}")
            yield warning(message, division.span, hint, fix)


def fraction_that_is_zero(survey: Survey) -> Iterator[Diagnostic]:
    for division in survey.operations("/"):
        top, bottom = number(division.left), number(division.right)
        if division.sort is Sort.INTEGER and top and bottom and 0 < top < bottom:
            message = f"{quoted(division)} is 0, since dividing integers drops the fraction"
            hint = "Multiply before you divide, or count in smaller units, such as hundredths."
            if survey.spelling.has_floats:
                hint = f"For the fraction, write `{top}.0 / {bottom}`, and keep it as a float."
            yield warning(message, division.span, hint)


def divisor_never_counted(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `total / count`, after a loop that adds to `total` and forgets `count`."""
    for division in survey.operations("/", "//", "mod"):
        name = variable(division.right)
        if not name or len(stores := survey.stores[name]) != 1 or len(survey.reads[name]) != 1:
            continue
        start = stores[0]
        since = start.span.through(division.span)
        if not start.is_declaration or starting_number(start) != 0:
            continue
        if survey.function_around(start) is not survey.function_around(division):
            continue
        if within(survey.all(o.Loop), since) and not survey.may_change_unseen(name, since):
            yield zero_divisor(division.right.span, start.span)


def zero_divisor(divisor: Span, start: Span) -> Diagnostic:
    message = f"{wording.code(divisor.text)} is still 0 here, since nothing changes it"
    hint = "To count the turns of the loop, add 1 to it there."
    return warning(message, divisor, hint, also=Label(start, "it starts as 0"))


def exact_comparison_of_floats(survey: Survey) -> Iterator[Diagnostic]:
    """Only where a number takes part that binary cannot hold, such as 0.1."""
    for each in survey.operations("==", "!="):
        sides = (each.left, each.right)
        if Sort.REAL not in (each.left.sort, each.right.sort) or not is_short(each):
            continue
        if 0 in map(number, sides) and not isinstance(survey.parent[each], o.Loop):
            continue
        formulas = [formula for side in sides for formula in _formulas(survey, side)]
        is_computed = any(isinstance(f, o.Binary | o.Store) for f in formulas)
        if is_computed and any(_is_inexact(survey, formula) for formula in formulas):
            left, right = (with_brackets(side).text for side in sides)
            right = f"({right})" if isinstance(each.right, o.Binary) else right
            near = f"abs({left} - {right}) {'<' if each.operator == '==' else '>'} 0.0001"
            message = f"`{operator_of(each).text}` compares exactly, but this arithmetic is rounded"
            hint = (
                "Numbers such as 0.1 are not exact in binary, so test whether the two are close.\n"
                "For an exact test, write `a - b == 0`."
            )
            yield warning(message, each.span, hint, Edit(each.span, near))


def _formulas(survey: Survey, side: o.Expression) -> list[o.Expression]:
    """The expression, or what was stored in its variable."""
    if not (name := variable(side)):
        return [side]
    stores = survey.stores[name][:_STORES_EXAMINED]
    values = [each if each.operator else each.value for each in stores]
    return [each for each in values if each and is_short(each)]


def _is_inexact(survey: Survey, formula: o.Expression) -> bool:
    literals = within(survey.all(o.Literal), formula.span)
    if any(isinstance(each.value, float) and each.value * 1024 % 1 for each in literals):
        return True
    stored = [
        store.value
        for name in within(survey.all(o.Name), formula.span)
        for store in survey.stores[name.variable][:1]
    ]
    is_root = any(each.name == "sqrt" for each in within(survey.all(o.Call), formula.span))
    return (is_root and isinstance(formula, o.Binary)) or any(
        (number(each) or 0) * 1024 % 1 for each in stored
    )


def angle_in_degrees(survey: Survey) -> Iterator[Diagnostic]:
    for call in survey.calls("sin", "cos", "tan"):
        angle = call.arguments[0]
        name = variable(angle)
        if number(angle) in _USUAL_ANGLES or (name and _DEGREES.search(name.name)):
            message = f"`{call.name}` takes radians, and {quoted(angle)} looks like degrees"
            hint = "Multiply degrees by pi / 180. Pi is `acos(-1)`."
            fix = Edit(angle.span, f"{angle.span.text} * acos(-1) / 180")
            yield warning(message, angle.span, hint, fix)


def random_rounded_down(survey: Survey) -> Iterator[Diagnostic]:
    for call in survey.calls("random"):
        parent = survey.parent[call]
        if call.becomes == "int" or is_call(parent, "floor", "Int"):
            message = "`random()` is below 1, so as an integer it is always 0"
            hint = "For a whole number from 1 to 6, write `randint(1, 6)`."
            yield warning(message, call.span, hint)


def comma_in_number(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `1,000`."""
    for call in survey.all(o.Call):
        for left, right in zip(call.arguments, call.arguments[1:], strict=False):
            if isinstance(right, o.Literal) and _THOUSANDS.match(
                right.span.source.text, max(0, right.span.start - 2)
            ):
                comma = right.span._replace(start=right.span.start - 1).prefix(1)
                message = f"the comma makes {quoted(left)} and {quoted(right)} two values"
                hint = "Write a number without commas. Between two numbers, add a space."
                yield warning(message, comma, hint, Edit(comma, ""))


def reversed_operator(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `x =- 1`."""
    for store in survey.all(o.Store):
        if store.operator or store.is_declaration or not store.value:
            continue
        span = store.value.span
        written = span.source.text[span.start - 2 : span.start + 2]
        if written in (" =+ ", " =- ") or written[1:3] == "=+":
            sign, signs = written[2], between(store.target, store.value).through(span.prefix(1))
            has_compound = survey.spelling.has_increment
            new = f"{sign}=" if has_compound else f"= {store.target.span.text} {sign}"
            message = f"`={sign}` is `=` and a sign, so the old value is lost"
            hint = f"To change the old value, write `{new}`. Otherwise, put a space after the `=`."
            yield warning(message, signs, hint, Edit(signs, new))
