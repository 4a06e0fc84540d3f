"""Does what a cell says: stores its numbered lines, obeys its commands, and runs the rest."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.check.cells import Cell, read_cell
from boa_kernel.dialects.bbb.runtime.renumbering import new_numbers, renumbered_text
from boa_kernel.dialects.bbb.runtime.runner import Runner
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form
from boa_kernel.dialects.bbb.syntax.tree import FIRST_LINE, FIRST_UNNUMBERED, LAST_LINE
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, diagnostic, error
from boa_kernel.text.files import read_source, write_atomically
from boa_kernel.text.source import Source


class Editor:
    def __init__(self, machine: Machine) -> None:
        self.runner = Runner(machine)
        self._program = self.runner.program
        self._console = machine.runtime.console
        self._uninterrupted = machine.runtime.interrupts.deferred
        self._subroutines: dict[int, int] = {}
        """For each line from a cell of subroutines, that cell's lowest line."""

    def enter(self, cell: Cell) -> int | str | None:
        """Takes the cell's parts in order, as if they were typed one by one."""
        runner = self.runner
        runner.teletype.column = 0
        is_first_batch = True
        for part in cell.parts:
            runner.value = None
            if isinstance(part, tree.Command):
                self._obey(part)
            elif part[0].number >= FIRST_UNNUMBERED:
                runner.run_unnumbered(part)
            else:
                self._store(cell, part, replace_range=is_first_batch)
                is_first_batch = False
        if cell.runs_itself:
            runner.run_lines(*cell.extent)
        return runner.value if cell.has_value else None

    def _store(self, cell: Cell, lines: Sequence[tree.Line], *, replace_range: bool) -> None:
        first, last = cell.extent
        with self._uninterrupted():
            if replace_range:
                self._announce_losses(cell)
                self._remove(first, last)
            self.runner.add_lines(lines)
            if cell.holds_subroutines:
                self._subroutines.update((line.number, first) for line in lines)

    def _announce_losses(self, cell: Cell) -> None:
        first, last = cell.extent
        # A cell of subroutines that starts at the same line is the same cell, run again.
        own = first if cell.holds_subroutines else None
        lost = [
            line
            for line in self._program.between(first, last)
            if self._subroutines.get(line.number, own) != own
        ]
        if lost:
            sources = wording.listing(list(dict.fromkeys(line.span.source.name for line in lost)))
            message = (
                f"this cell replaces lines {first} to {last}, and so removes "
                f"{wording.count(len(lost), 'line')} of the subroutines from {sources}"
            )
            hint = "To keep both, give them ranges that do not overlap, and run both again."
            self._console.report(diagnostic(Kind.NOTICE, message, lost[0].span, hint=hint))

    def _remove(self, first: int, last: int) -> None:
        with self._uninterrupted():
            for line in self.runner.remove_lines(first, last):
                self._subroutines.pop(line.number, None)

    def _obey(self, command: tree.Command) -> None:
        try:
            match command.name:
                case "run":
                    self.runner.clear_variables()
                    self.runner.run_lines(FIRST_LINE, LAST_LINE)
                case "list":
                    self._list(*command.arguments)
                case "delete":
                    self._remove(*command.arguments)
                case "new":
                    self._remove(FIRST_LINE, LAST_LINE)
                    self.runner.clear_variables()
                case "renum":
                    self._renumber(command)
                case "load":
                    self._replace(
                        read_source(Path(command.file), self._console.report, command.span)
                    )
                case "save":
                    text = _as_text(self._program.between(FIRST_LINE, LAST_LINE))
                    write_atomically(
                        Path(command.file), text.encode(errors="replace"), command.span
                    )
        except ProgramError as failure:
            raise in_bbb_form(failure, None) from None

    def _list(self, first: int, last: int) -> None:
        if self.runner.teletype.column:
            self.runner.teletype.print_line("")
        self._console.write(_as_text(self._program.between(first, last)))

    def _renumber(self, command: tree.Command) -> None:
        lines = self._program.between(FIRST_LINE, LAST_LINE)
        numbers = new_numbers(lines, command)
        subroutines = {
            numbers[line]: numbers.get(first, 0) for line, first in self._subroutines.items()
        }
        self._replace(Source("Renumbered program", renumbered_text(lines, numbers)))
        self._subroutines = subroutines

    def _replace(self, source: Source) -> None:
        """The old program goes only once the new one is known to be sound."""
        with room_to_compile():
            cell = read_cell([source.whole()], self._console.report)
        if cell.first_unnumbered:
            message = "every line of a program file needs a number"
            raise error(Kind.SYNTAX, message, cell.first_unnumbered.span)
        cell.warn_of_missing_lines(self._console.report)
        with self._uninterrupted():
            self._remove(FIRST_LINE, LAST_LINE)
            self.runner.add_lines(cell.lines)


def _as_text(lines: Iterable[tree.Line]) -> str:
    return "".join(f"{line.number}{line.text.text}\n" for line in lines)
