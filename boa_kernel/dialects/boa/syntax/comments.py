"""Boa's comments end at a second `#`, so two Python-style ones silently pair up."""

import re
from collections.abc import Iterator
from dataclasses import replace

from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, diagnostic
from boa_kernel.text.edits import insert_after
from boa_kernel.text.source import Span

_STRING_OR_COMMENT = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?\Z)|(#[^#]*#)', re.DOTALL)
CLOSING_HINT = "A comment needs a `#` at both ends: `# like this #`."


def long_comments(code: Span) -> Iterator[Span]:
    """The comments that span lines."""
    for match in _STRING_OR_COMMENT.finditer(code.source.text, code.start, code.end):
        if match[1] and "\n" in match[1]:
            yield Span(code.source, *match.span())


def swallowed_code(code: Span) -> Iterator[Diagnostic]:
    for comment in long_comments(code):
        line = code.source.line(comment.position.line)
        follows_code = code.source.text[line.start : comment.start].strip()
        if follows_code and ";" in comment.text.partition("\n")[2]:
            yield diagnostic(
                Kind.WARNING,
                f"this comment runs on to line {comment.end_position.line}, and hides code",
                comment.prefix(1),
                label="it opens here",
                also=Label(comment.skip(len(comment.text) - 1), "and closes here"),
                hint=CLOSING_HINT,
            )


def blame_comment(problem: Diagnostic, code: Span) -> Diagnostic:
    """An error in the words after a comment's end suggests that they were meant as a comment."""
    if (span := problem.span) is None:
        return problem
    for comment in long_comments(code):
        if comment.end > span.start:
            break
        between = code.source.text[comment.end : span.start]
        opening = Label(comment.prefix(1), "the comment opens here, and runs to the next `#`")
        is_first_word = problem.kind is Kind.NAME and not between.strip()
        if "\n" not in between and (problem.kind is Kind.SYNTAX or is_first_word):
            words = Span(code.source, comment.end, code.source.line(span.position.line).end)
            words = words.skip(len(words.text) - len(words.text.lstrip()))
            message = f"this is read as code, since a comment ends before it ({problem.message})"
            lines = [code.source.line(each.position.line) for each in (comment, words)]
            fix = tuple(insert_after(line, " #") for line in lines)
            return Diagnostic(problem.kind, message, (Label(words), opening), CLOSING_HINT, fix=fix)
        if problem.kind is Kind.SYNTAX and not between.strip():
            hint = "\n".join(filter(None, (problem.hint, CLOSING_HINT)))
            return replace(problem, labels=(*problem.labels, opening), hint=hint)
    return problem
