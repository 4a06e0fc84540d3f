"""Warnings about a cell or a file that has no errors."""

from collections.abc import Container, Iterator

from boa_kernel.dialects.bbb.check.cells import Cell, is_value
from boa_kernel.dialects.bbb.check.foreign_names import BUILT_IN_ELSEWHERE, unassigned_built_ins
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, diagnostic


def warnings(cell: Cell, variables: Container[str]) -> Iterator[Diagnostic]:
    """`variables` are those that the session has already."""
    yield from _repeated_lines(cell)
    yield from _unrun_program(cell)
    yield from _never_assigned(cell, variables)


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


def _repeated_lines(cell: Cell) -> Iterator[Diagnostic]:
    for part in cell.parts:
        seen: dict[int, tree.Line] = {}
        for line in part if isinstance(part, list) else ():
            if earlier := seen.get(line.number):
                message = f"line {line.number} appears twice, and the later one wins"
                replaced = Label(earlier.span, "this is replaced")
                yield diagnostic(Kind.WARNING, message, line.span, also=replaced)
            seen[line.number] = line


def _unrun_program(cell: Cell) -> Iterator[Diagnostic]:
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


def _never_assigned(cell: Cell, variables: Container[str]) -> Iterator[Diagnostic]:
    for _, node in unassigned_built_ins(cell.every_line, variables):
        message = f"`{node.name}` is an ordinary variable in BBB, and nothing here sets it"
        yield diagnostic(Kind.WARNING, message, node.span, hint=BUILT_IN_ELSEWHERE[node.name])
