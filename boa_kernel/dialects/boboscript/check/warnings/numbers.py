"""Numbers that behave as in C, and not as a newcomer expects."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import is_call, number, same, text
from boa_kernel.dialects.mistakes.rewriting import (
    is_bracketed,
    operator_of,
    quoted,
    warning,
    with_brackets,
)
from boa_kernel.dialects.mistakes.survey import Survey, within
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit, surround

_FLOATS = ("Float", "Double")
_DEEPEST_TERM = 8
_BIT_OPERATORS = ("&", "|", "<<", ">>")
_OCTAL = re.compile("0[0-7]+")


def integer_division(survey: Survey) -> Iterator[Diagnostic]:
    """Only where the result is then used as a floating-point number, or is rounded."""
    for division in survey.operations("/"):
        top, bottom = number(division.left), number(division.right)
        if division.sort is not Sort.INTEGER or (top is not None and bottom and not top % bottom):
            continue
        if not (type_ := _float_wanted(survey, division)) or _loses_nothing(survey, division):
            continue
        if type_ == "Double" and bottom is not None and division.right.span.text.isdigit():
            fix = [Edit(division.right.span, f"{bottom}.0")]
        elif is_bracketed(division.left):
            fix = [Edit(with_brackets(division.left).prefix(0), type_)]
        else:
            fix = list(surround(division.left.span, f"{type_}(", ")"))
        message = f"both sides of {quoted(division)} are Ints, so the fraction is dropped"
        hint = f"To keep it, make one side a {type_}. To drop it, write `Int(a / b)`."
        yield warning(message, division.span, hint, fix)


def _loses_nothing(survey: Survey, division: o.Binary) -> bool:
    """`n * (n + 1) / 2` is exact, and with `a % b` nearby, the rest of `a / b` is not forgotten."""
    top, span = division.left, division.span
    if isinstance(top, o.Binary) and top.operator == "*" and number(division.right) == 2:
        second = top.right
        if (
            isinstance(second, o.Binary)
            and number(second.right) == 1
            and same(top.left, second.left)
        ):
            return True
    nearby = within(survey.all(o.Binary), span._replace(start=span.start - 100, end=span.end + 100))
    remainders = [each for each in nearby if each.operator == "mod"]
    return any(same(each.left, top) and same(each.right, division.right) for each in remainders)


def _is_printed_as_mean(call: o.Node, value: o.Expression) -> bool:
    if not (isinstance(call, o.Call) and call.name in ("print", "write")):
        return False
    labels = [text(label) or "" for label, each in pairwise(call.arguments) if each is value]
    return bool(labels and re.search(r"average|\bmean\b", labels[0].lower()))


def _float_wanted(survey: Survey, division: o.Expression) -> str | None:
    term = division
    for parent in islice(survey.ancestors(division), _DEEPEST_TERM):
        if isinstance(parent, o.Call) and parent.name in _FLOATS:
            return parent.name
        if is_call(parent, "round", "ceil", "fixed") or _is_printed_as_mean(parent, term):
            return "Double"
        if term.becomes in _FLOATS:
            # A picture's positions, such as `width / 2`, need not be exact.
            is_drawn = isinstance(parent, o.Call) and parent.name and parent.sort is Sort.NOTHING
            return None if is_drawn else term.becomes
        is_sum = isinstance(parent, o.Binary | o.Unary) and parent.operator in ("+", "-", "*")
        if not (is_sum and isinstance(parent, o.Expression)):
            break
        term = parent
    return None


def caret_as_power(survey: Survey) -> Iterator[Diagnostic]:
    # Code that works on bits elsewhere knows what `^` is.
    if survey.operations(*_BIT_OPERATORS):
        return
    for each in survey.operations("^"):
        base, exponent = _nearest(each.left, -1), _nearest(each.right, 0)
        numerals = [e.span.text if number(e) is not None else "" for e in (base, exponent)]
        is_small_power = numerals[1] in ("2", "3") or (
            numerals[1].isdigit() and numerals[0].isdigit()
        )
        is_named = (
            re.fullmatch("exp(?:onent)?|power", exponent.span.prefix(10).text)
            or base.span.prefix(5).text == "base"
        )
        if not (is_small_power or numerals[0] in ("2", "10") or is_named):
            continue
        span = with_brackets(base).through(with_brackets(exponent))
        power = f"round(pow({base.span.text}, {exponent.span.text}))"
        if isinstance(base, o.Name) and numerals[1] == "2" and not _is_divisor(survey, base):
            power = f"{base.span.text} * {base.span.text}"
        hint = (
            "For a power, multiply, or use `pow`, which gives a Double.\n"
            "For exclusive or, write the number in hexadecimal, such as `0x2`."
        )
        message = "`^` is the exclusive or of bits, and not a power"
        yield warning(message, operator_of(each), hint, Edit(span, power))


def _nearest(operand: o.Expression, side: int) -> o.Expression:
    """The term at one end of the operand, which is all that a power would apply to."""
    while isinstance(operand, o.Binary) and not is_bracketed(operand):
        operand = (operand.left, operand.right)[side]
    return operand


def _is_divisor(survey: Survey, value: o.Expression) -> bool:
    parent = survey.parent[value]
    return isinstance(parent, o.Binary) and parent.operator in ("/", "mod")


def sum_inside_shift(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `1 << n - 1`."""
    for shift in survey.operations("<<", ">>"):
        total = shift.right
        if isinstance(total, o.Binary) and total.operator in ("+", "-") and not is_bracketed(total):
            first = total.left
            while (
                isinstance(first, o.Binary) and first.operator in "+-" and not is_bracketed(first)
            ):
                first = first.left
            message = f"{quoted(total)} is worked out before `{shift.operator}`"
            hint = "Put brackets around the shift, or around the sum if that is what you meant."
            fix = surround(shift.span.through(with_brackets(first)), "(", ")")
            yield warning(message, total.span, hint, fix)


def leading_zero(survey: Survey) -> Iterator[Diagnostic]:
    for literal in survey.all(o.Literal):
        source, start, end = literal.span
        if not _OCTAL.fullmatch(source.text, start, end):
            continue
        decimal = literal.span.text.lstrip("0")
        is_thousands = re.fullmatch("[0-9],", source.text[max(0, start - 2) : start])
        if len(decimal) > 1 and not is_thousands:
            message = (
                f"a number that starts with 0 is octal, so {quoted(literal)} is {literal.value}"
            )
            hint = f"Remove the zero. If {literal.value} is meant, write that, or use hexadecimal."
            yield warning(message, literal.span, hint, Edit(literal.span, decimal))


def float_beside_double(survey: Survey) -> Iterator[Diagnostic]:
    for each in survey.operations("==", "!="):
        is_float = each.left.sort is Sort.REAL and each.left.becomes == "Double"
        if is_float and (number(each.right) or 0) * 1024 % 1:
            message = f"{quoted(each.right)} is a Double, and no Float is exactly that"
            fix = surround(each.right.span, "Float(", ")")
            yield warning(message, each.span, "Compare it with a Float.", fix)
