"""Makes warnings, and the edits that correct them, in a dialect's own spelling."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, diagnostic
from boa_kernel.text.edits import Edit, insert_after, insert_before, surround
from boa_kernel.text.source import Span

_COMMENT = r"#[^#]*#|/\*.*?\*/|//[^\n]*"
_OPERATOR = re.compile(rf"(?:[\s)]|{_COMMENT})*+((?:(?!/[*/])[^\s(#])+)", re.DOTALL)
_CLOSING = re.compile(r"\s*\)")
_TERMINATOR = re.compile(r"\s*;")
_BLANKS = re.compile(r"[ \t]*")


@dataclass(frozen=True)
class Spelling:
    """How a dialect writes what the corrections need. `{}` stands for an expression."""

    operators: Mapping[str, str] = field(default_factory=dict)
    """Those that it writes differently from the outline."""
    comparison: str = "{}"
    """A comparison, as an operand of `and` or `or`."""
    return_: str = "return {}"
    join: str = "+"
    as_text: str = "{}"
    has_increment: bool = False
    has_floats: bool = True

    def operator(self, operator: str) -> str:
        return self.operators.get(operator, operator)

    def step(self, name: str, amount: float) -> str:
        """The statement that adds the amount to the variable."""
        sign = "+" if amount > 0 else "-"
        if not self.has_increment:
            return f"{name} = {name} {sign} {abs(amount)}"
        return name + sign * 2 if abs(amount) == 1 else f"{name} {sign}= {abs(amount)}"


def warning(
    message: str,
    span: Span,
    hint: str,
    fix: Edit | Iterable[Edit] | None = None,
    also: Label | None = None,
) -> Diagnostic:
    return diagnostic(Kind.WARNING, message, span, hint=hint, fix=fix, also=also)


def quoted(node: o.Node) -> str:
    return wording.code(node.span.prefix(100).text)


def with_brackets(node: o.Node) -> Span:
    """The span of an operand or a statement, with any round brackets around it."""
    source, start, end = node.span
    while closing := _CLOSING.match(source.text, end):
        before = start - 1
        while before > 0 and source.text[before].isspace():
            before -= 1
        if before < 0 or source.text[before] != "(":
            break
        start, end = before, closing.end()
    return Span(source, start, end)


def is_bracketed(operand: o.Expression) -> bool:
    return with_brackets(operand) != operand.span


def between(left: o.Expression, right: o.Expression) -> Span:
    """The operator that stands between two operands."""
    source, start, end = left.span.source, left.span.end, right.span.start
    found = _OPERATOR.match(source.text, start, end)
    return Span(source, *found.span(1)) if found else Span(source, start, end)


def operator_of(operation: o.Binary) -> Span:
    return between(operation.left, operation.right)


def keyword_of(statement: o.Node) -> Span:
    return statement.span.prefix(len(re.split(r"\W", statement.span.prefix(20).text)[0]))


def with_terminator(statement: o.Node) -> Span:
    span = with_brackets(statement)
    found = _TERMINATOR.match(span.source.text, span.end)
    is_ended = span.source.text[span.end - 1] == ";"
    return span._replace(end=found.end()) if found and not is_ended else span


def indentation(span: Span) -> Span:
    """The blanks that start the span's first line."""
    start = span.start - span.position.column
    blanks = _BLANKS.match(span.source.text, start)
    return Span(span.source, start, blanks.end() if blanks else start)


def starts_line(span: Span) -> bool:
    return indentation(span).end == span.start


def remove(statement: o.Node) -> Edit:
    """Also removes the white space before it, so that no empty line is left."""
    source, start, end = with_terminator(statement)
    is_alone = not source.text[end : source.line(statement.span.end_position.line).end].strip()
    if starts_line(statement.span) and is_alone:
        return Edit(Span(source, max(0, indentation(statement.span).start - 1), end), "")
    return Edit(Span(source, start, end + source.text.startswith(" ", end)), "")


def put_before(statement: o.Node, new: str) -> Edit:
    """`new` is a statement without its `;`."""
    return insert_before(statement.span, f"{new};{_separator(statement)}")


def put_after(statement: o.Node, new: str) -> Edit:
    span = with_terminator(statement)
    missing = "" if span.source.text[span.end - 1] in ";}" else ";"
    return insert_after(span, f"{missing}{_separator(statement)}{new};")


def put_last(block: o.Block, new: str) -> list[Edit]:
    last = block.statements[-1]
    if block.has_braces:
        return [put_after(last, new)]
    return list(surround(with_terminator(last), "{ ", f" {new}; }}"))


def bare_text(statement: o.Node) -> str:
    return statement.span.text.rstrip("; \t\n")


def _separator(statement: o.Node) -> str:
    return "\n" + indentation(statement.span).text if starts_line(statement.span) else " "
