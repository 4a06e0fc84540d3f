"""Words the errors that directive Boa can find before running."""

from boa_kernel.parsing.failure import (
    ParseFailure,
    pasted_character,
    syntax_error,
    unbalanced_bracket,
    unclosed,
)
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import ProgramError

ONE_CHARACTER = "single quotes hold exactly one character"
USE_DOUBLE_QUOTES = "A string goes in double quotes."

_KNOWN_MISTAKES = (
    (r'"', "this string is never closed", 'End it with `"`.'),
    (r"\\", "this comment is never closed", "End it with another `\\`, or use `#` for one line."),
    (r"'[^'\n]*'?", ONE_CHARACTER, USE_DOUBLE_QUOTES),
    (r"[-+]?\.?[0-9][\w.]*", "{} is not a number", "Numbers look like `42`, `-0x4F` or `2.0`."),
    (r"[@$&]?\w[\w.]*", "{} is not a name", "Use ASCII letters, digits, `_`, and `.` in between."),
    (r"//|/\*", "a comment does not start with {}", "Write `#`."),
    (r"\+\+|--|[-+*/%:]=", "there is no {}", "Write `@set name ($name + 1)` or the like."),
    (r"[@$]", "a name must follow {} at once", "Write `@directive` or `$variable`, with no space."),
    (r"[,;]", "items are separated by spaces, not by {}", "Remove it."),
    (
        r"= =|(?<=[<>!] )=",
        "a comparison operator has no space in it",
        "Write `==`, `!=`, `<=` or `>=`.",
    ),
    (r"=(?!=)", "there is no `=`", "Write `@set name value`, or `==` to compare."),
    (r"[-+*/%<>=!&^|~?:]+", "an operator needs round brackets around it", "Write `($a + 1)`."),
)


def explain(failure: ParseFailure) -> ProgramError:
    if found := pasted_character(failure):
        return found
    for pattern, message, hint in _KNOWN_MISTAKES:
        if span := failure.looking_at(pattern):
            return syntax_error(message.format(wording.code(span.text)), span, hint)
    if found := unbalanced_bracket(failure):
        return found
    if (brackets := failure.open_brackets()) and failure.looking_at(r"[)\]]"):
        return unclosed(brackets[-1], failure.gap)
    return syntax_error(f"{wording.code(failure.found.text)} has no meaning here", failure.found)


def is_unfinished(failure: ParseFailure) -> bool:
    return failure.at_end or bool(failure.looking_at(r'["\\]'))
