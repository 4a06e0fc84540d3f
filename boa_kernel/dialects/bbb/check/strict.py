"""Finds everything in a program that the 1997 specification lacks, for `check --strict`."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import LineError
from boa_kernel.dialects.bbb.syntax.parser import lines_of
from boa_kernel.dialects.bbb.vocabulary import ADDED_FUNCTIONS
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Span

Finding = tuple[str, Span]
"""What the specification lacks, worded to follow "has no", and where it is."""

_ADDED_STATEMENTS: dict[type[tree.Node], str] = {
    tree.If: "statement after a condition",
    tree.Dim: "`dim`",
    tree.Data: "`data`",
    tree.Read: "`read`",
    tree.Restore: "`restore`",
    tree.On: "`on`",
    tree.Randomize: "`randomize`",
}
_STRING_OR_COMMENT = re.compile(r"\"[^\"]*\"|'.*")
_TWO_WORD_JUMP = re.compile(r"(?<![a-z])go\s+(?:to|sub)(?![a-z0-9$])", re.IGNORECASE)
_SEPARATOR_AFTER_PROMPT = re.compile(r'input\s*"[^"]*"\s*[;,]', re.IGNORECASE)


def strict_errors(
    codes: Sequence[Span], lines: Sequence[tree.Line], commands: Sequence[tree.Command]
) -> Iterator[LineError]:
    def refusal(finding: Finding, label: int | None) -> LineError:
        what, span = finding
        return LineError(error(Kind.SYNTAX, f"the 1997 language has no {what}", span), label)

    accounted_for = {(each.span.source, each.span.position.line) for each in commands}
    for line in lines:
        if line.label is not None:
            accounted_for.add((line.span.source, line.span.position.line))
        for finding in (*additions(line), *_spellings(line)):
            yield refusal(finding, line.label)
    for command in commands:
        yield refusal((f"command `{command.name}`", command.span), None)
    for text in (text for code in codes for text in lines_of(code)):
        if text.text.strip() and (text.source, text.position.line) not in accounted_for:
            yield refusal(("line without a number", text), None)


def additions(line: tree.Line) -> Iterator[Finding]:
    if any(":" in gap for gap in _between_statements(line)):
        yield "`:` between statements", line.text
    for node in tree.walk(*line.statements):
        match node:
            case tree.Element():
                yield "arrays", node.span
            case tree.Call(function=name) if name in ADDED_FUNCTIONS:
                yield f"`{name}`", node.span
            case tree.Draw():
                yield f"`{node.call.function}`", node.span
            case tree.Binary(operator="^"):
                yield "`^`", node.span
            case tree.Next(variable=None):
                yield "`next` without a variable", node.span
            case tree.Jump(target=tree.Expression()):
                yield "jump to a computed line", node.span
            case _ if what := _ADDED_STATEMENTS.get(type(node)):
                yield what, node.span


def _spellings(line: tree.Line) -> Iterator[Finding]:
    if "rem" in _between_statements(line)[-1].lower():
        yield "`rem`: start a comment with `'`", line.text
    for node in tree.walk(*line.statements):
        if isinstance(node, tree.Statement | tree.Unary):
            yield from ((what, node.span) for what in _spellings_in(node))


def _spellings_in(node: tree.Statement | tree.Unary) -> Iterator[str]:
    text = node.span.text
    if isinstance(node, tree.Jump | tree.On) and _TWO_WORD_JUMP.search(_code_in(text)):
        yield "`go to` or `go sub`: write one word"
    match node:
        case tree.Let() if node.variable.span.start == node.span.start:
            yield "assignment without `let`"
        case tree.End() if text.lower() == "stop":
            yield "`stop`: write `end`"
        case tree.Goto(condition=tree.Expression(span=condition)):
            if text[condition.end - node.span.start :].lstrip().lower().startswith("then"):
                yield "`then`: write `if ... goto`"
        case tree.Unary(operator="+"):
            yield "`+` as a sign"
        case tree.Input() if _SEPARATOR_AFTER_PROMPT.match(text):
            yield "`;` or `,` after a prompt: leave it out"
        case tree.For(step=tree.Expression(span=step)) if not step.text.isdigit():
            yield "`step` other than a number without a sign"
        case tree.Print():
            yield from _print_spellings(node.items)


def _print_spellings(items: Sequence[tree.Expression | str]) -> Iterator[str]:
    if not items:
        yield '`print` alone: write `print ""`'
    if ";" in items[:-1]:
        yield "`;` between the items of a `print`"
    has_gap = any(isinstance(a, str) and isinstance(b, str) for a, b in pairwise((",", *items)))
    if has_gap or (items and items[-1] == ","):
        yield "`print` with an item left out"


def _between_statements(line: tree.Line) -> list[str]:
    """The text before, between and after the statements, without any `'` comment."""
    edges = [edge for each in line.statements for edge in (each.span.start, each.span.end)]
    edges = [line.text.start, *edges, line.text.end]
    text = line.span.source.text
    gaps = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    # Only the word is kept of a remark, since its text may hold a `:`.
    return [re.sub(r"(?i)(rem).*|'.*", r"\1", gap) for gap in gaps]


def _code_in(text: str) -> str:
    return _STRING_OR_COMMENT.sub(" ", text)
