"""Bodies without braces that are not what their layout says."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from boa_kernel.dialects.mistakes import outline as o
from boa_kernel.dialects.mistakes.patterns import neighbours
from boa_kernel.dialects.mistakes.rewriting import (
    indentation,
    keyword_of,
    starts_line,
    warning,
    with_terminator,
)
from boa_kernel.dialects.mistakes.survey import Survey
from boa_kernel.text.diagnostics import Diagnostic, Label
from boa_kernel.text.edits import Edit, insert_after, insert_before, surround
from boa_kernel.text.source import Span

_ELSE = re.compile(r"\belse(?:if)?\b")


class _Guard(NamedTuple):
    """The last body of an `if` or a loop, with what comes after it in its block."""

    statement: o.If | o.Loop
    body: o.Block
    following: list[o.Node]

    @property
    def word(self) -> str:
        is_else = isinstance(self.statement, o.If) and self.body is self.statement.otherwise
        return "else" if is_else else keyword_of(self.statement).text

    def is_indented(self, statement: o.Node) -> bool:
        # With a tab on one line and spaces on the other, there is no telling which is deeper.
        outer, inner = indentation(self.statement.span).text, indentation(statement.span)
        starts = not inner.source.text[inner.end : statement.span.start].count(";")
        is_below = inner.start > self.body.span.start
        return is_below and starts and inner.text.startswith(outer) and inner.text != outer


def _guards_without_braces(survey: Survey) -> Iterator[_Guard]:
    for block in survey.all(o.Block):
        for position, statement in enumerate(block.statements):
            if isinstance(statement, o.If):
                body = statement.otherwise or statement.arms[-1].body
            elif isinstance(statement, o.Loop) and not statement.tests_last:
                body = statement.body
            else:
                continue
            if not body.has_braces:
                yield _Guard(statement, body, list(block.statements[position + 1 : position + 30]))


def stray_semicolon(survey: Survey) -> Iterator[Diagnostic]:
    for guard in _guards_without_braces(survey):
        if guard.body.statements:
            continue
        after = guard.following[0] if guard.following else None
        is_meant_as_body = after and (isinstance(after, o.Block) or guard.is_indented(after))
        if _works_in_first_line(survey, guard.statement) and not is_meant_as_body:
            continue
        message = f"this `;` ends the `{guard.word}`, so what follows is not part of it"
        hint = "Remove the `;`. For a body that does nothing, write `{}`."
        yield warning(message, guard.body.span, hint, Edit(guard.body.span, ""))


def _works_in_first_line(survey: Survey, loop: o.Node) -> bool:
    """As `while (a[i++] != 0);` does. Just counting up to a bound is no work."""
    if not isinstance(loop, o.Loop) or survey.is_pure(loop):
        return False
    test = loop.condition
    is_plain = isinstance(test, o.Binary) and test.operator in ("<", "<=") and survey.is_pure(test)
    if not (test and is_plain and isinstance(test.parts[0], o.Name) and len(loop.steps) == 1):
        return True
    return not loop.steps[0].span.text.endswith("++")


def missing_else(survey: Survey) -> Iterator[Diagnostic]:
    for branch, block in neighbours(survey):
        if not (isinstance(branch, o.If) and isinstance(block, o.Block)) or branch.otherwise:
            continue
        gap = block.span.source.text[branch.span.end : block.span.start]
        if branch.arms[-1].body.statements and not gap.strip(" "):
            hint = "To run it only otherwise, write `else`. If not, start it on a new line."
            fix = insert_before(block.span, "else ")
            yield warning(
                "this block runs whatever the `if` decides", block.span.prefix(1), hint, fix
            )


def misleading_indentation(survey: Survey) -> Iterator[Diagnostic]:
    for guard in _guards_without_braces(survey):
        if not (guard.body.statements and starts_line(guard.statement.span)):
            continue
        indented: list[o.Node] = []
        for each in guard.following:
            if not guard.is_indented(each):
                break
            indented.append(each)
        if not indented:
            continue
        message = f"this is indented like part of the `{guard.word}`, but is outside it"
        hint = (
            f"Without braces, the `{guard.word}` takes one statement. Add braces.\n"
            "If this should be outside, indent it less."
        )
        also = Label(guard.body.span, "only this is inside")
        fix = _braces(guard.statement, guard.body.span.through(with_terminator(indented[-1])))
        # Whatever else is wrong with the loop follows from this.
        survey.warned.append(keyword_of(guard.statement))
        yield warning(message, indented[0].span, hint, fix, also)


def _braces(statement: o.Node, body: Span) -> list[Edit]:
    before = body.source.text[statement.span.start : body.start]
    header = statement.span.prefix(len(before.rstrip()))
    if "//" in header.text.rpartition("\n")[2]:
        return list(surround(body, "{ ", " }"))
    closing = f"\n{indentation(statement.span).text}}}"
    line_end = body.source.line(body.end_position.line).after()
    has_only_comment = body.source.text[body.end : line_end.end].lstrip().startswith("//")
    return [
        insert_after(header, " {"),
        insert_after(line_end if has_only_comment else body, closing),
    ]


def dangling_else(survey: Survey) -> Iterator[Diagnostic]:
    for outer in survey.all(o.If):
        body = outer.arms[-1].body
        if body.has_braces or outer.otherwise or not body.statements:
            continue
        inner = body.statements[0]
        if not isinstance(inner, o.If) or len(inner.parts) < 2:
            continue
        own = inner.span.through(inner.arms[0].span)
        found = _ELSE.search(own.source.text, own.end, inner.parts[1].span.start)
        if found is None:
            continue
        word = Span(own.source, *found.span())
        margin = indentation(word).text
        if starts_line(word) and margin == indentation(outer.span).text != indentation(own).text:
            message = f"this `{word.text}` belongs to the inner `if`, whatever its indentation"
            hint = "For the outer one, put braces around the inner. Otherwise, indent it further."
            also = Label(keyword_of(inner), "it goes with this")
            yield warning(message, word, hint, _braces(outer, own), also)
