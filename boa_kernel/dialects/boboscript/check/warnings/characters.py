"""Characters and strings that are taken for the numbers that they spell."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.logic import is_short
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import is_call, number, text, variable
from boa_kernel.dialects.mistakes.rewriting import (
    quoted,
    warning,
)
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit, surround

_SUM = re.compile("sum|total|number", re.IGNORECASE)


def character_as_number(survey: Survey) -> Iterator[Diagnostic]:
    for each in survey.operations(*o.COMPARISONS):
        character, code = each.left, number(each.right)
        if character.sort is not Sort.CHARACTER or code is None or not _is_text(survey, character):
            continue
        if each.right.sort is Sort.INTEGER and (code in range(1, 9) or _bounds_digits(each, code)):
            message = f"this compares a character's code with {code}, and not with the digit"
            hint = f"A digit is written `'{code}'`. For the code, write `Char({code})`."
            yield warning(message, each.span, hint, Edit(each.right.span, f"'{code}'"))
        elif (
            code == 0
            and each.operator == "!="
            and isinstance(character, o.Element)
            and isinstance(survey.parent[each], o.Loop)
        ):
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


def _bounds_digits(comparison: o.Binary, code: float) -> bool:
    return (comparison.operator, code) in ((">=", 0), ("<=", 9))


def _origin(survey: Survey, value: o.Expression) -> o.Expression:
    """For a variable, the first value that it is given."""
    stores = survey.stores[name] if (name := variable(value)) else []
    return stores[0].value if stores and stores[0].value else value


def _is_text(survey: Survey, character: o.Expression) -> bool:
    """A Char may also serve as a small number."""
    value = _origin(survey, character)
    if isinstance(value, o.Literal):
        return value is not character and bool(re.fullmatch("'.'", value.span.text))
    return isinstance(value, o.Element) and value.whole.sort is Sort.STRING


def numerals_joined(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `print("Sum:", a + b)`, with two lines that were typed."""
    for each in survey.operations("+"):
        if each.sort is not Sort.STRING or not is_short(each):
            continue
        origins = [_origin(survey, side) for side in (each.left, each.right)]
        parent = survey.parent[each]
        if not (is_call(parent, "print", "write") and all(is_call(e, "input") for e in origins)):
            continue
        if any(_SUM.search(part.span.text) for part in (parent, *origins)):
            message = "`input` gives Strings, so `+` joins these, and does not add them"
            hint = 'To add them, convert first. To join them, write `a + "" + b`.'
            fix = [edit for side in each.parts for edit in surround(side.span, "Int(", ")")]
            yield warning(message, each.span, hint, fix)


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
