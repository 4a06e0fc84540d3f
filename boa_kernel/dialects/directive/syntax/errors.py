"""Words the errors that directive Boa can find before running, and its warnings."""

from collections.abc import Iterator
from itertools import pairwise

from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.parsing.failure import (
    ParseFailure,
    pasted_character,
    syntax_error,
    unbalanced_bracket,
    unclosed,
)
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, ProgramError, diagnostic

ONE_CHARACTER = "single quotes hold exactly one character"
USE_DOUBLE_QUOTES = "A string goes in double quotes."

_KNOWN_MISTAKES = (
    (r'"', "this string is never closed", 'End it with `"`.'),
    (r"\\", "this comment is never closed", "End it with another `\\`, or use `#` for one line."),
    (r"'[^'\n]*'?", ONE_CHARACTER, USE_DOUBLE_QUOTES),
    (r"[-+]?\.?[0-9][\w.]*", "{} is not a number", "Numbers look like `42`, `-0x4F` or `2.0`."),
    (r"[@$&]?\w[\w.]*", "{} is not a name", "Use ASCII letters, digits, `_`, and `.` in between."),
    (r"[@$]", "a name must follow {} at once", "Write `@directive` or `$variable`, with no space."),
    (r"[,;]", "items are separated by spaces, not by {}", "Remove it."),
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


def suspicious_branches(code: tree.Run) -> Iterator[Diagnostic]:
    """Habits from other languages that are legal here, and quietly do something else."""
    pending = [code]
    while pending:
        run = pending.pop()
        pending += [each for each in reversed(run.items) if isinstance(each, tree.Run)]
        for before, item in () if isinstance(run, tree.Array) else pairwise(run.items):
            token = tree.literal_token(item)
            is_condition = isinstance(before, tree.Head) and before.name in (b"if", b"ifelse")
            if token == b"else" and isinstance(before, tree.Lambda):
                message = "`else` is only a token, so the braces after it never run"
                hint = "Write `@ifelse condition { ... } { ... }`."
            elif is_condition and isinstance(item, tree.Lambda):
                message = "a lambda is always true, whatever is in it"
                hint = "Leave out the braces. Only `@while` wants its condition in them."
            elif is_condition and token == b"false":
                message, hint = "`false` is only a token, and so is true", "Write `@false`."
            else:
                continue
            yield diagnostic(Kind.WARNING, message, item.span, hint=hint)


def is_unfinished(failure: ParseFailure) -> bool:
    return failure.at_end or bool(failure.looking_at(r'["\\]'))
