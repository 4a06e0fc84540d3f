"""The rules for what surprises newcomers in Boa alone."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.boa.check.typed_tree import Body
from boa_kernel.dialects.boa.check.warnings.outlining import Outliner
from boa_kernel.dialects.boa.check.warnings.percent import percent_for_remainder
from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.finder import RULES, find_mistakes
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import (
    is_call,
    number,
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


def warnings(parts: list[Body], code: Span, draft: Draft, known: KnownEffects) -> list[Diagnostic]:
    outliner = Outliner(draft)
    top = outliner.block([each for part in parts for each in part], code)
    survey = Survey(top, _SPELLING, outliner.global_named, known)
    own = (
        percent_for_remainder,
        _bare_alternative,
        _position_as_condition,
        _lost_fraction,
        _two_minus_signs,
        _too_large_for_int,
        _result_of_printer_used,
    )
    return find_mistakes(survey, (*own, *RULES))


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
        can_change = first.is_declaration and not _must_be_int(survey, name)
        fix = Edit(first.span.prefix(len("int")), "float") if can_change else None
        also = None if first is store else Label(name.span, "declared here")
        yield warning(message, value.span, hint, fix, also)


def _must_be_int(survey: Survey, name: o.Variable) -> bool:
    """An index must, and so must a condition."""
    tested = set(survey.tested)
    uses = (*survey.reads[name], *survey.stores[name])
    return any(each in tested or isinstance(survey.parent[each], o.Element) for each in uses)


def _is_fraction(value: o.Expression | None) -> bool:
    is_stored = isinstance(value, o.Name | o.Element) and value.sort is Sort.REAL
    return is_stored or bool((number(value) or 0) % 1)


def _two_minus_signs(survey: Survey) -> Iterator[Diagnostic]:
    for each in survey.all(o.Unary):
        inner = each.operand
        is_doubled = each.span.prefix(2).text == "--" and isinstance(inner, o.Unary)
        if is_doubled and (name := variable(inner.parts[0])):
            step = survey.spelling.step(name.name, -1)
            message = f"`--` is two minus signs in Boa, and does not change `{name.name}`"
            fix = Edit(each.span, step if survey.is_statement(each) else f"({step})")
            yield warning(message, each.span, f"To subtract 1, write `{step}`.", fix)


def _too_large_for_int(survey: Survey) -> Iterator[Diagnostic]:
    for literal in survey.all(o.Literal):
        if literal.sort is not Sort.REAL or not literal.span.text.isdigit():
            continue
        parent = survey.parent[literal]
        is_with_int = isinstance(parent, o.Binary) and parent.operator in ("+", "-", "*", "//")
        if is_with_int or is_call(parent, "print", "write", "remainder", "stringofint"):
            message = f"{quoted(literal)} is too large for an int, so it keeps only about 7 digits"
            hint = "Ints end at 2147483647. If a float will do, write it as one."
            yield warning(message, literal.span, hint, insert_after(literal.span, ".0"))


def _result_of_printer_used(survey: Survey) -> Iterator[Diagnostic]:
    """A function prints its answer and ends with `return(0)`, and the caller keeps the 0."""
    printers: dict[o.Variable | None, o.Return] = {}
    for function in survey.all(o.Function):
        *before, last = function.body.statements
        is_token = isinstance(last, o.Return) and number(last.value) == 0
        if isinstance(last, o.Return) and is_token and before and is_call(before[-1], "print"):
            is_only = len(within(survey.all(o.Return), function.span)) == 1
            if is_only and isinstance(before[-1].parts[0], o.Binary | o.Name):
                printers[function.variable] = last
    for call in survey.all(o.Call) if printers else ():
        parent = survey.parent[call]
        if call.callee in printers and (isinstance(parent, o.Store) or is_call(parent, "print")):
            message = f"{quoted(call)} prints its answer, but its value is always 0"
            hint = "To use the answer, return it. To print it only, make the call a statement."
            yield warning(message, call.span, hint, also=Label(printers[call.callee].span))
