"""Backslash escapes in string and character literals."""

import re
from collections.abc import Mapping

from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

C_ESCAPES = dict(zip("abfnrtv\\'\"?", "\a\b\f\n\r\t\v\\'\"?", strict=True))

_LAST_CODE_POINT = 0x10FFFF
_SURROGATES = range(0xD800, 0xE000)


def unescape(
    literal: Span, letters: Mapping[str, str], numeric: str = "(?!)", digits_wanted: str = ""
) -> str:
    """The text between a literal's quotes.

    `numeric` matches the language's escapes by number, without the backslash: octal digits,
    or `x` and hexadecimal digits. `digits_wanted` says how many, if one is not enough.
    """

    def replace(match: re.Match[str]) -> str:
        span = literal.skip(1 + match.start()).prefix(len(match[0]))
        if digits := match[1]:
            number = int(digits[1:], 16) if digits[0] == "x" else int(digits, 8)
            if number > _LAST_CODE_POINT or number in _SURROGATES:
                raise error(Kind.SYNTAX, f"{wording.code(match[0])} is not a character", span)
            return chr(number)
        if digits_wanted and match[2] in "x01234567":
            message = f"the escape {wording.code(match[0])} has too few digits"
            raise error(Kind.SYNTAX, message, span, hint=digits_wanted)
        if match[2] not in letters:
            known = wording.listing([f"`\\{letter}`" for letter in letters])
            hint = f"Write `\\\\` for a backslash itself. The escapes are {known}."
            raise error(Kind.SYNTAX, f"{wording.code(match[0])} is not an escape", span, hint=hint)
        return letters[match[2]]

    return re.sub(rf"\\(?:({numeric})|(.))", replace, literal.text[1:-1], flags=re.DOTALL)
