"""Strings that are used as another language would have them."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.outline import Sort
from boa_kernel.dialects.mistakes.patterns import is_call, number, same, text
from boa_kernel.dialects.mistakes.rewriting import quoted, warning, with_brackets
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.edits import Edit

_PLACEHOLDER = re.compile(r"\$?\{(\w+)\}|\$([^\W\d]\w*)")
_SLASH_N = re.compile(r'(?<!\b\w)/n(?="$|[A-Z])')
"""Not after one letter, as in `y/n` or `1/n`."""
_PRINTABLE = (Sort.INTEGER, Sort.REAL, Sort.TRUTH, Sort.CHARACTER, Sort.STRING)
_CASES = {"upper": str.upper, "lower": str.lower}


def placeholder(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `"Hello {name}"`."""
    spelling = survey.spelling
    # A template for `replace` or `find` is meant to have its braces.
    if survey.calls("replace", "find"):
        return
    for literal in survey.all(o.Literal):
        if literal.sort is not Sort.STRING or not _PLACEHOLDER.search(literal.span.text):
            continue
        if not _is_message(survey.parent[literal]):
            continue
        pieces, position, written, first = [], 1, literal.span.text, None
        for match in _PLACEHOLDER.finditer(written):
            found = survey.visible(name := match[1] or match[2], literal.span)
            if found and found.sort in _PRINTABLE:
                value = name if found.sort is Sort.STRING else spelling.as_text.format(name)
                pieces += [f'"{written[position : match.start()]}"', value]
                position, first = match.end(), first or match
        if first:
            pieces.append(f'"{written[position:]}')
            joined = f" {spelling.join} ".join(each for each in pieces if each != '""')
            message = f"{wording.code(first[0])} in a string is just text, and is not replaced"
            hint = (
                f"Join the pieces with `{spelling.join}`.\n"
                f"To keep the text, end the string after its `{first[0][0]}`, and join the rest on."
            )
            span = literal.span.skip(first.start()).prefix(len(first[0]))
            yield warning(message, span, hint, Edit(literal.span, joined))


def _is_message(parent: o.Node) -> bool:
    return isinstance(parent, o.Return | o.Store) or is_call(parent, "print", "write", "input")


def slash_for_backslash(survey: Survey) -> Iterator[Diagnostic]:
    for call in survey.calls("print", "write"):
        for literal in call.arguments:
            if text(literal) and (found := _SLASH_N.search(literal.span.text)):
                slash = literal.span.skip(found.start()).prefix(1)
                hint = "A new line is `\\n`, with a backslash."
                yield warning("`/n` is printed as it is", slash, hint, Edit(slash, "\\"))


def wrong_case(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `upper(s) == "yes"`."""
    for each in survey.operations("==", "!="):
        call, wanted = each.left, text(each.right)
        if isinstance(call, o.Call) and call.name in _CASES and wanted:
            change = _CASES[call.name]
            if change(wanted) != wanted and "\\" not in each.right.span.text:
                message = f"{quoted(call)} can never equal {quoted(each.right)}"
                letters = "capital" if call.name == "upper" else "small"
                fix = Edit(each.right.span, change(each.right.span.text))
                yield warning(message, each.span, f"Compare it with {letters} letters.", fix)


def substring_with_count(survey: Survey) -> Iterator[Diagnostic]:
    """Such as `substring(s, i, 1)`."""
    for call in survey.calls("substring"):
        _, start, end = call.arguments
        first, last = number(start), number(end)
        is_count = last == 1 if first is None else last is not None and 0 < last < first
        if not survey.is_pure(start) or not (is_count or (same(start, end) and first is None)):
            continue
        count = end.span.text if is_count else "1"
        beginning = with_brackets(start).text
        message = f"`substring` stops before position {quoted(end)}, so this has no characters"
        if is_count:
            message = "the last argument of `substring` is where to stop, and not how many to take"
        hint = "Add the number of characters to the start."
        yield warning(message, end.span, hint, Edit(end.span, f"{beginning} + {count}"))
