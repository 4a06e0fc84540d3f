"""Warns of a `print` that shows something other than was meant."""

import re
from collections.abc import Iterator

from boa_kernel.dialects.bbb.check.functions import number_written
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, diagnostic
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_WITH_NEWLINES = r'"(?![a-zA-Z]:)[^\\]*(?:\\n[^\\]*)+"'


def foreign_notation(statement: tree.Print, line: tree.Line) -> Iterator[Diagnostic]:
    rest = Span(line.text.source, statement.span.end, line.text.end)
    quoted = re.match(r"(\s*)'(\S[^'\"]*)'\s*$", rest.text)
    if quoted and (not statement.items or isinstance(statement.items[-1], str)):
        span, message = rest.skip(len(quoted[1])), "a `'` starts a comment, so this is not printed"
        fix = Edit(span, f'"{quoted[2]}"')
        yield diagnostic(Kind.WARNING, message, span, hint="Write double quotes.", fix=fix)
    if number := re.search(r"(?<![\w(,])[0-9]{1,2},0[0-9]{2}\b", statement.span.text):
        span = statement.span.skip(number.start()).prefix(len(number[0]))
        if any(isinstance(n, tree.Literal) and n.span.start == span.start for n in statement.items):
            message, hint = "this comma separates two items", "A number has no commas in it."
            fix = Edit(span, span.text.replace(",", ""))
            yield diagnostic(Kind.WARNING, message, span, hint=hint, fix=fix)
    match statement.items:
        case [tree.Literal(value=str(text)) as first, ",", *_] if re.search(
            r"(?<!\w)%[ds]\b", text
        ):
            hint = "Write the text and the values in order, with `;` between them."
            yield diagnostic(
                Kind.WARNING, "`print` fills in no `%d` or `%s`", first.span, hint=hint
            )
    for item in statement.items:
        # A path or a drawing has other backslashes, or a drive.
        if isinstance(item, tree.Literal) and re.fullmatch(_WITH_NEWLINES, item.span.text):
            text = item.span.text.replace("\\n", '" : print "').removesuffix(' : print ""')
            message = "a string has no escapes, so `\\n` is printed as it stands"
            hint = "Each `print` ends its line. For a backslash, write `chr$(92)`."
            yield diagnostic(Kind.WARNING, message, item.span, hint=hint, fix=Edit(item.span, text))


def dropped_fraction(statement: tree.Print) -> Iterator[Diagnostic]:
    """Such as `print 10 / 4`, which other BASICs show as 2.5. A `mod` shows that 2 is expected."""
    for item in statement.items:
        if not isinstance(item, tree.Binary) or item.operator != "/" or item.span.text[0] == "(":
            continue
        top, bottom = number_written(item.left), number_written(item.right)
        if not (top and bottom and 0 < bottom < top and top % bottom):
            continue
        if "mod" not in item.span.source.text.lower():
            message = (
                f"{wording.code(item.span.text)} is {top // bottom}, since BBB has no fractions"
            )
            hint = f"`{top} mod {bottom}` gives the rest. To drop it, put the division in brackets."
            yield diagnostic(Kind.WARNING, message, item.span, hint=hint)
