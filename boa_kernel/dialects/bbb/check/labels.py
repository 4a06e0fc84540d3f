"""Reads a file in Tiny BASIC's form: its lines run as written, and its numbers are only labels.

       let x = 1                 1       let x = 1
    10 print x            =>     2 (10)  print x
       goto 10                   3       goto 10

Each line takes its position as its number, so the rest of BBB runs it like any other program.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import LineError
from boa_kernel.dialects.bbb.syntax.parser import lines_of
from boa_kernel.dialects.bbb.syntax.tree import LAST_LINE
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Label, error
from boa_kernel.text.source import Span


def as_written(codes: Iterable[Span], parsed: Sequence[tree.Line]) -> list[tree.Line]:
    """Comments become lines too, so that `list` and `save` keep them."""
    by_place = {(line.span.source, line.span.position.line): line for line in parsed}
    texts = [text for code in codes for text in lines_of(code) if text.text.strip()]
    lines = []
    for number, text in enumerate(texts, 1):
        line = by_place.get((text.source, text.position.line)) or tree.Line(text, 0, None, text, ())
        lines.append(replace(without_spare_value(line), number=number))
    return lines


def without_spare_value(line: tree.Line) -> tree.Line:
    """A line such as `restore` is also an expression, which matters only as a cell's last line."""
    is_both = len(line.statements) > 1 and isinstance(line.statements[-1], tree.Value)
    return replace(line, statements=line.statements[:-1]) if is_both else line


def label_errors(lines: Sequence[tree.Line]) -> Iterator[LineError]:
    seen: dict[int, tree.Line] = {}
    for line in lines:
        if line.label is not None and (first := seen.setdefault(line.label, line)) is not line:
            message = f"two lines have the label {line.label}: give one of them another"
            also = Label(first.span, "this is the first")
            yield LineError(error(Kind.SYNTAX, message, line.span, also=also), None)
        if line.statements and isinstance(line.statements[0], tree.Value):
            text = line.span.text
            advice = f"write `{text} '`" if text.isdigit() else "to show it, write `print` first"
            message = f"{wording.code(text)} is not a statement: {advice}"
            yield LineError(error(Kind.SYNTAX, message, line.span), None)
    if len(lines) > LAST_LINE:
        message = f"a program can have at most {LAST_LINE} lines"
        yield LineError(error(Kind.LIMIT, message, lines[LAST_LINE].span), None)
