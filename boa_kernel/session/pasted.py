"""Recognises what is copied along with code: a console's prompts, and Markdown's fences."""

import re
from dataclasses import replace

from boa_kernel.dialects.registry import DIALECTS
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label
from boa_kernel.text.edits import Edit
from boa_kernel.text.source import Span

_CONSOLES = "|".join([*DIALECTS, "jshell", "node"])
_PASTED = re.compile(
    rf"""^[^\S\n]*(?:
        (?P<fence>(?:```|~~~)[\w+-]*[^\S\n]*$)
        | (?P<output>Out\ ?\[\d*\]:.*)
        | (?P<shell>(?:[$!]\ ?)?(?:boa-kernel|jupyter|pip3?|python3?)\ [-\w].*)
        | (?P<prompt>(?:In\ ?)?\[[\d* ]*\]:|>>>|\.\.\.:?(?=\s)|[$>](?=\ )|(?:{_CONSOLES})>(?=\ ))\ ?
        | (?P<quoted>`+(?P<code>[^`\n]+)`+[^\S\n]*$)
    )""",
    re.MULTILINE | re.VERBOSE,
)
_WORDS = {
    "fence": ("is Markdown's fence around code", "Remove the fences, above and below the code."),
    "output": ("is a cell's output, not code", "Remove the line."),
    "shell": ("is a command for a terminal", "Type it there, and not in a cell."),
    "prompt": ("is a console's prompt, not code", "Remove the prompt."),
    "quoted": ("starts Markdown's quotes around code", "Remove the backticks."),
}


def blame_pasted_text(problem: Diagnostic) -> Diagnostic | None:
    """An error in place of `problem`, if that lies in such text, or just after it."""
    if problem.kind not in (Kind.SYNTAX, Kind.NAME) or (span := problem.span) is None:
        return None
    source = span.source
    found = _PASTED.match(source.text, source.line(span.position.line).start)
    if not found or span.start > found.end() or not (kind := found.lastgroup):
        return None
    marker = Span(source, *found.span(kind))
    # `boa> f(1)` parses, as a comparison. But an unknown name after a `>` is no sign of a prompt.
    if problem.kind is Kind.NAME and span.start != marker.start:
        return None
    subject = "this" if kind in ("shell", "quoted") else wording.code(marker.text)
    complaint, hint = _WORDS[kind]
    # What looks like a prompt further up has been read as code, so it is left alone.
    fix = [
        Edit(Span(source, *each.span()), each["code"] or "")
        for each in _PASTED.finditer(source.text, found.start())
        if not each["shell"]
    ]
    message = f"{subject} {complaint}"
    return replace(problem, message=message, labels=(Label(marker),), hint=hint, fix=tuple(fix))
