"""Values that are worked out and then lost."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.logic import is_short
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import neighbours, run_of, same, variable
from boa_kernel.dialects.mistakes.rewriting import (
    operator_of,
    quoted,
    warning,
)
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit, insert_before, surround

_PLACE = (o.Name, o.Member, o.Element)
_TO_DISCARD = "To drop it on purpose, store it in a variable."


def dropped_value(survey: Survey) -> Iterator[Diagnostic]:
    statements = [each for block in survey.all(o.Block) for each in block.statements]
    statements += [each for loop in survey.all(o.Loop) for each in (*loop.start, *loop.steps)]
    # A function with a warning of its own may be meant to have an effect.
    faulty = {f.variable for f in survey.functions if survey.has_warning(f.span)}
    is_timed = bool(survey.calls("clock"))
    for value in statements:
        if isinstance(value, o.Call) and value.callee and (is_timed or value.callee in faulty):
            continue
        if not isinstance(value, o.Expression) or isinstance(value, o.Store):
            continue
        if value.sort is not Sort.NOTHING and survey.is_pure(value):
            yield _dropped(survey, value)


def _dropped(survey: Survey, value: o.Expression) -> Diagnostic:
    span, function = value.span, survey.function_around(value)
    message = f"the value of {quoted(value)} is not used, so this does nothing"
    if function and function.variable.sort is value.sort and _is_last(survey, value):
        before, after = survey.spelling.return_.split("{}")
        hint = "To make it the function's result, return it."
        return warning(message, span, hint, surround(span, before, after))
    if isinstance(value, o.Binary) and value.operator == "==" and isinstance(value.left, _PLACE):
        message = f"this compares {quoted(value.left)}, and does not change it"
        fix = Edit(span._replace(end=operator_of(value).end), f"{value.left.span.text} =")
        return warning(message, span, "To assign, write one `=`.", fix)
    if place := _place_to_update(value):
        hint = f"{quoted(place)} stays as it was. To change it, assign the result to it."
        return warning(message, span, hint, insert_before(span, f"{place.span.text} = "))
    hint = f"Only a cell's last value is shown. To see this one, use `show`. {_TO_DISCARD}"
    return warning(message, span, hint, surround(span, "show(", ")"))


def _is_last(survey: Survey, statement: o.Node) -> bool:
    """Whether its function ends after it."""
    for around in survey.ancestors(statement):
        if isinstance(around, o.Function | o.Loop):
            return isinstance(around, o.Function)
        if isinstance(around, o.Block) and around.statements[-1] is not statement:
            return False
        statement = around
    return False


def _place_to_update(value: o.Expression) -> o.Expression | None:
    """The `s` of `upper(s)`, or the `n` of `n + 1`."""
    if isinstance(value, o.Call) and value.arguments:
        first = value.arguments[0]
    elif isinstance(value, o.Binary) and value.operator in o.ARITHMETIC:
        first = run_of(value, *o.ARITHMETIC)[0]
    elif isinstance(value, o.Unary):
        first = value.operand
    else:
        return None
    name = variable(first)
    is_variable = isinstance(first, _PLACE) and not (name and name.constant is not None)
    return first if is_variable and first.sort is value.sort and not first.becomes else None


def self_assignment(survey: Survey) -> Iterator[Diagnostic]:
    for store in survey.all(o.Store):
        target, value = store.target, store.value
        if store.operator or store.is_declaration or value is None:
            continue
        if type(value) is type(target) and same(target, value) and survey.is_pure(value):
            message = f"{quoted(target)} is assigned to itself, which changes nothing"
            yield warning(message, store.span, "Change one side to what you meant, or remove it.")
        elif isinstance(value, o.Store) and _is_postfix(value) and same(target, value.target):
            message = f"{quoted(value)} gives the old value, which is then stored back"
            hint = f"Write just {quoted(value)}."
            yield warning(message, store.span, hint, Edit(store.span, value.span.text))


def _is_postfix(store: o.Store) -> bool:
    return bool(re.search(r"(\+\+|--)$", store.span.text))


def lost_in_next_store(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `a = b; b = a;`, and `p.x = 1; p.x = 2;`."""
    for first, second in neighbours(survey):
        if not (isinstance(first, o.Store) and isinstance(second, o.Store)):
            continue
        if first.operator or second.operator or first.is_declaration or second.is_declaration:
            continue
        if not (first.value and second.value and is_short(first) and is_short(second)):
            continue
        if isinstance(first.value, _PLACE) and _is_swap(first, second):
            if survey.is_pure(first.value) and survey.is_pure(second.value):
                message = f"this does not swap: {quoted(first.target)} has been overwritten already"
                hint = (
                    f"Keep the old value of {quoted(first.target)} in a third variable first,\n"
                    f"and then assign that to {quoted(second.target)}."
                )
                yield warning(message, second.span, hint, also=Label(first.span, "here"))
        elif _is_overwritten(survey, first, second):
            message = f"{quoted(first.target)} is set twice in a row, so the first value is lost"
            hint = "One of the two may be meant for another place. If not, remove the first."
            yield warning(message, second.span, hint, also=Label(first.span, "first set here"))


def _is_swap(first: o.Store, second: o.Store) -> bool:
    assert first.value
    assert second.value
    return same(first.value, second.target) and same(second.value, first.target)


def _is_overwritten(survey: Survey, first: o.Store, second: o.Store) -> bool:
    """Only for a member or an element, where the second is likely a copy that was not edited."""
    target, value = first.target, second.value
    if isinstance(target, o.Name) or not value or not same(target, second.target):
        return False
    is_independent = isinstance(value, o.Literal) or (
        isinstance(value, o.Name) and value.sort is not Sort.REFERENCE
    )
    indexes = [each.index for each in (target, *target.parts) if isinstance(each, o.Element)]
    return is_independent and all(isinstance(each, o.Literal | o.Name) for each in indexes)
