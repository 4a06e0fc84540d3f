"""Warns of line numbers that are missing, repeated or out of place."""

from collections.abc import Iterator

from boa_kernel.dialects.bbb.check.cells import Cell, is_value
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, diagnostic
from boa_kernel.text.edits import Edit


def missing_lines(cell: Cell) -> Iterator[Diagnostic]:
    """Only for a whole program: a cell may jump to lines that other cells store."""
    lines = {line.number: line for line in cell.lines}.values()
    labels = {line.label for line in lines}
    for line in lines:
        for target in tree.targets(line):
            if isinstance(target, tree.Target) and target.number not in labels:
                message = f"{name_of(line)} goes to line {target.number}, which is missing"
                yield diagnostic(Kind.WARNING, message, target.span)


def name_of(line: tree.Line) -> str:
    if line.label is None:
        return f"line {line.span.position.line} of {line.span.source.name}"
    return f"line {line.label}"


def repeated_lines(cell: Cell) -> Iterator[Diagnostic]:
    for part in cell.parts:
        seen: dict[int, tree.Line] = {}
        for line in part if isinstance(part, list) else ():
            if earlier := seen.get(line.number):
                message = f"line {line.number} appears twice, and the later one wins"
                replaced = Label(earlier.span, "this is replaced")
                yield diagnostic(Kind.WARNING, message, line.span, also=replaced)
            seen[line.number] = line


def misplaced_lines(cell: Cell) -> Iterator[Diagnostic]:
    """A line whose number lacks a 0, or has one too many, as 3 between 20 and 40."""
    lines = [] if cell.is_labelled else cell.lines
    for before, line, after in zip(lines, lines[1:], lines[2:], strict=False):
        for meant in (line.number * 10, line.number // 10 * (line.number % 100 == 0)):
            if before.number + 10 == meant == after.number - 10:
                span = line.span._replace(end=line.text.start)
                message = f"lines run in order of their numbers, so line {line.number} is not here"
                hint, fix = f"Did you mean {meant}?", Edit(span, str(meant))
                yield diagnostic(Kind.WARNING, message, span, hint=hint, fix=fix)


def unrun_program(cell: Cell) -> Iterator[Diagnostic]:
    if not cell.lines:
        return
    others = cell.unnumbered[:-1] if cell.has_value else cell.unnumbered
    for line in filter(is_value, others):
        message = "this line is an expression, so the cell stores its program without running it"
        hint = "An empty program line needs a comment: `10 '`. To remove one, use `delete 10`."
        yield diagnostic(Kind.WARNING, message, line.span, hint=hint)
    statements = [line for line in others if not is_value(line)]
    if statements and not cell.commands:
        message = "only the lines without a number run now: the numbered ones are just stored"
        hint = (
            "To run all the lines in order, as Tiny BASIC does, start the cell with\n"
            "`%%writefile game.bas`, and then enter `%run game.bas`.\n"
            "If the cell does what you meant, add a line `store`, and this warning will go."
        )
        yield diagnostic(Kind.WARNING, message, statements[0].span, hint=hint)
