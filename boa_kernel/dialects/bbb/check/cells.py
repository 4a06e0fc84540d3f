"""Reads and checks a cell, and works out what kind of cell it is."""

from collections.abc import Iterable
from functools import cached_property
from itertools import groupby

from boa_kernel.dialects.bbb.check.types import check_statement
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form
from boa_kernel.dialects.bbb.syntax.parser import parse
from boa_kernel.dialects.bbb.syntax.tree import FIRST_UNNUMBERED
from boa_kernel.text.diagnostics import Kind, Label, ProgramError, Report, diagnostic
from boa_kernel.text.source import Span

Part = tree.Command | list[tree.Line]
"""A command, a run of numbered lines, or a run of unnumbered statements."""


class Cell:
    def __init__(self, entries: list[tree.Entry]) -> None:
        self.lines = [entry for entry in entries if isinstance(entry, tree.Line)]
        self.commands = {entry.name for entry in entries if isinstance(entry, tree.Command)}
        self.first_unnumbered = next((e for e in entries if not isinstance(e, tree.Line)), None)
        self.has_value = bool(entries) and isinstance(entries[-1], tree.Value)
        self.runs_itself = bool(self.lines) and self.first_unnumbered is None
        self.holds_subroutines = not self.runs_itself and "run" not in self.commands
        self.parts: list[Part] = []
        for _, run in groupby(entries, key=_kind):
            self.parts.extend(_parts(list(run)))

    @cached_property
    def extent(self) -> tuple[int, int]:
        numbers = [line.number for line in self.lines]
        return min(numbers), max(numbers)

    def warn_of_missing_lines(self, report: Report) -> None:
        lines = {line.number: line.statement for line in self.lines}
        for number, statement in lines.items():
            if isinstance(statement, tree.Jump) and statement.target.number not in lines:
                message = f"line {number} goes to line {statement.target.number}, which is missing"
                report(diagnostic(Kind.WARNING, message, statement.target.span))


def read_cell(codes: Iterable[Span], report: Report) -> Cell:
    entries = [entry for code in codes for entry in parse(code)]
    cell = Cell(entries)
    for part in cell.parts:
        if not isinstance(part, tree.Command):
            _check(part, report)
    for entry in entries[:-1]:
        if cell.lines and isinstance(entry, tree.Value):
            message = (
                "this line is an expression, so the cell stores its program without running it"
            )
            hint = "An empty program line needs a comment: `10 '`. To remove one, use `delete 10`."
            report(diagnostic(Kind.WARNING, message, entry.span, hint=hint))
    return cell


def _check(lines: list[tree.Line], report: Report) -> None:
    seen: dict[int, tree.Line] = {}
    for line in lines:
        try:
            check_statement(line.statement)
        except ProgramError as failure:
            number = line.number if line.number < FIRST_UNNUMBERED else None
            raise in_bbb_form(failure, number) from None
        if earlier := seen.get(line.number):
            message = f"line {line.number} appears twice, and the later one wins"
            replaced = Label(earlier.span, "this is replaced")
            report(diagnostic(Kind.WARNING, message, line.span, also=replaced))
        seen[line.number] = line


def _kind(entry: tree.Entry) -> tuple[bool, bool]:
    return isinstance(entry, tree.Line), isinstance(entry, tree.Command)


def _parts(run: list[tree.Entry]) -> list[Part]:
    commands: list[Part] = [entry for entry in run if isinstance(entry, tree.Command)]
    lines = [
        entry if isinstance(entry, tree.Line) else tree.Line(entry.span, n, entry.span, entry)
        for n, entry in enumerate(run, FIRST_UNNUMBERED)
        if not isinstance(entry, tree.Command)
    ]
    return commands or [lines]
