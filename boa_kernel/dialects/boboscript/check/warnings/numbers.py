"""Numbers and characters that behave as in C, and not as a newcomer expects."""

import re
from collections.abc import Iterator
from itertools import islice

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.logic import is_short
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import is_call, number, text
from boa_kernel.dialects.mistakes.rewriting import (
    is_bracketed,
    operator_of,
    quoted,
    warning,
    with_brackets,
)
from boa_kernel.dialects.mistakes.survey import Survey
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
        if not (type_ := _float_wanted(survey, division)):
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


def _float_wanted(survey: Survey, division: o.Expression) -> str | None:
    term = division
    for parent in islice(survey.ancestors(division), _DEEPEST_TERM):
        if isinstance(parent, o.Call) and parent.name in _FLOATS:
            return parent.name
        if is_call(parent, "round", "ceil", "fixed"):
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
        is_named = re.fullmatch("exp(?:onent)?|power", exponent.span.prefix(10).text)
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


def character_as_number(survey: Survey) -> Iterator[Diagnostic]:
    for each in survey.operations(*o.COMPARISONS):
        character, code = each.left, number(each.right)
        if character.sort is not Sort.CHARACTER or code is None or not _is_in_string(character):
            continue
        if each.right.sort is Sort.INTEGER and code in range(1, 9):
            message = f"this compares a character's code with {code}, and not with the digit"
            hint = f"A digit is written `'{code}'`. For the code, write `Char({code})`."
            yield warning(message, each.span, hint, Edit(each.right.span, f"'{code}'"))
        elif code == 0 and each.operator == "!=" and isinstance(survey.parent[each], o.Loop):
            whole, index = (part.span.text for part in character.parts)
            message = "a String has no zero at its end, so this loop runs past it"
            fix = Edit(each.span, f"{index} < length({whole})")
            yield warning(message, each.span, "Compare the position with the length.", fix)
    for call in survey.calls("Int"):
        digit = call.arguments[0]
        if isinstance(digit, o.Literal) and re.fullmatch("'[0-9]'", digit.span.text):
            message = f"{quoted(call)} is the character's code, {digit.value}"
            hint = "For a digit's value, subtract `'0'`. For its code, write `ord(String(c))`."
            yield warning(message, call.span, hint, Edit(call.span, f"({digit.span.text} - '0')"))


def _is_in_string(value: o.Expression) -> bool:
    return isinstance(value, o.Element) and value.whole.sort is Sort.STRING


def characters_added(survey: Survey) -> Iterator[Diagnostic]:
    for each in survey.operations("+"):
        are_characters = each.left.sort is each.right.sort is Sort.CHARACTER
        if are_characters and is_call(survey.parent[each], "print", "write", "String"):
            message = "`+` adds the codes of two Chars, and does not join them"
            hint = "To join them, make each a String. For the sum, write `Int(a) + b`."
            fix = [edit for side in each.parts for edit in surround(side.span, "String(", ")")]
            yield warning(message, each.span, hint, fix)


def numerals_compared_as_text(survey: Survey) -> Iterator[Diagnostic]:
    for each in survey.operations("<", "<=", ">", ">="):
        numeral = text(each.right) or ""
        if re.fullmatch("[1-9][0-9]{1,2}", numeral) and is_short(each):
            message = 'Strings are compared letter by letter, so "9" comes after "10"'
            hint = "To compare numbers, convert first. To compare text, use `compare(a, b)`."
            fix = [*surround(each.left.span, "Int(", ")"), Edit(each.right.span, numeral)]
            yield warning(message, each.span, hint, fix)
