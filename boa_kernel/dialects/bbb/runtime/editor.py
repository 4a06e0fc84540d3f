"""Does what a cell says: stores its numbered lines, obeys its commands, and runs the rest."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.check.arrays import dimensioned
from boa_kernel.dialects.bbb.check.cells import Cell, Origin, read_cell
from boa_kernel.dialects.bbb.check.names import assigned_in
from boa_kernel.dialects.bbb.check.numbering import missing_lines
from boa_kernel.dialects.bbb.check.warnings import warnings
from boa_kernel.dialects.bbb.runtime.renumbering import new_numbers, renumbered_text
from boa_kernel.dialects.bbb.runtime.runner import Runner
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form, most_telling
from boa_kernel.dialects.bbb.syntax.tree import FIRST_LINE, FIRST_UNNUMBERED, LAST_LINE
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, diagnostic, error
from boa_kernel.text.files import read_source, write_atomically
from boa_kernel.text.source import Source, Span


class Editor:
    def __init__(self, machine: Machine) -> None:
        self.runner = Runner(machine)
        self._program = self.runner.program
        self._console = machine.runtime.console
        self._uninterrupted = machine.runtime.interrupts.deferred
        self._subroutines: dict[int, int] = {}
        """For each line from a cell of subroutines, that cell's lowest line."""
        self._is_labelled = False
        """The stored program is in Tiny BASIC's form, so its lines cannot be edited by number."""

    def enter(self, cell: Cell) -> int | str | None:
        """Takes the cell's parts in order, as if they were typed one by one."""
        runner = self.runner
        runner.teletype.column = 0
        runner.variables.drop_other_shapes(dimensioned(cell.every_line))
        runner.variables.assigned |= assigned_in(cell.every_line)
        is_first_batch = True
        for part in cell.parts:
            runner.value = None
            if isinstance(part, tree.Command):
                self._obey(part)
            elif part[0].number >= FIRST_UNNUMBERED:
                runner.data.prepare(part)
                runner.run_unnumbered(part)
            elif cell.is_labelled:
                self._install(cell)
            else:
                self._store(cell, part, replace_range=is_first_batch)
                is_first_batch = False
        if cell.runs_itself:
            runner.data.prepare(self._program.between(*cell.extent))
            runner.run_lines(*cell.extent)
        return runner.value if cell.has_value else None

    def _store(self, cell: Cell, lines: Sequence[tree.Line], *, replace_range: bool) -> None:
        first, last = cell.extent
        with self._uninterrupted():
            if self._is_labelled:
                self._give_up_labelled_program(lines[0].span)
            if replace_range:
                self._announce_losses(cell)
                self._remove(first, last)
            self.runner.add_lines(lines)
            if cell.stores_without_running:
                self._subroutines.update((line.number, first) for line in lines)

    def _give_up_labelled_program(self, span: Span) -> None:
        name = self._program.between(FIRST_LINE, LAST_LINE)[0].span.source.name
        message = f"this cell replaces the whole program from {name}, which is partly numbered"
        hint = "To edit that program by number, `load` it again, and then enter `renum`."
        self._console.report(diagnostic(Kind.NOTICE, message, span, hint=hint))
        self._remove_all()

    def _announce_losses(self, cell: Cell) -> None:
        first, last = cell.extent
        # A cell of subroutines that starts at the same line is the same cell, run again.
        own = first if cell.stores_without_running else None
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

    def _remove_all(self) -> None:
        with self._uninterrupted():
            self._remove(FIRST_LINE, LAST_LINE)
            self._is_labelled = False

    def _obey(self, command: tree.Command) -> None:
        try:
            match command.name:
                case "run":
                    self.runner.variables.clear()
                    self.runner.data.use_whole_program()
                    self.runner.run_lines(FIRST_LINE, LAST_LINE)
                case "list":
                    self._list(*command.arguments)
                case "delete" if self._is_labelled:
                    message = "this program is only partly numbered: enter `renum` first"
                    raise error(Kind.RUNTIME, message, command.span)
                case "delete":
                    self._remove(*command.arguments)
                case "new":
                    self._remove_all()
                    self.runner.variables.clear()
                    self.runner.data.use_whole_program()
                case "renum":
                    self._renumber(command)
                case "load":
                    source = read_source(Path(command.file), self._console.report, command.span)
                    self._replace(source, [name for name, _, _ in self.runner.variables.arrays()])
                case "save":
                    text = self._text(FIRST_LINE, LAST_LINE)
                    write_atomically(
                        Path(command.file), text.encode(errors="replace"), command.span
                    )
        except ProgramError as failure:
            raise in_bbb_form(failure, None) from None

    def _list(self, first: int, last: int) -> None:
        if self.runner.teletype.column:
            self.runner.teletype.print_line("")
        self._console.write(self._text(first, last))

    def _text(self, first: int, last: int) -> str:
        if self._is_labelled:
            return _as_written(self._program.between(FIRST_LINE, LAST_LINE), first, last)
        lines = self._program.between(first, last)
        return "".join(f"{line.number}{line.text.text}\n" for line in lines)

    def _renumber(self, command: tree.Command) -> None:
        lines = self._program.between(FIRST_LINE, LAST_LINE)
        numbers = new_numbers(lines, command)
        subroutines = {
            numbers[line]: numbers.get(first, 0) for line, first in self._subroutines.items()
        }
        source = Source("Renumbered program", renumbered_text(lines, numbers))
        self._replace(source, self.runner.array_names())
        self._subroutines = subroutines

    def _replace(self, source: Source, arrays: Collection[str]) -> None:
        """The old program goes only once the new one is known to be sound."""
        with room_to_compile():
            cell = read_cell([source.whole()], Origin.LOAD, arrays, self.runner.variables)
        if cell.errors:
            raise most_telling(cell.errors)
        if cell.commands:
            message = "a file that is loaded cannot hold a command: `%run` can run it"
            raise error(Kind.SYNTAX, message, cell.commands[0].span)
        self._console.warn(lambda: warnings(cell, self.runner.variables.assigned, arrays))
        self._console.warn(lambda: missing_lines(cell))
        self._install(cell)

    def _install(self, cell: Cell) -> None:
        with self._uninterrupted():
            self._remove_all()
            self.runner.add_lines(cell.lines)
            self.runner.variables.drop_other_shapes(dimensioned(cell.lines))
            self.runner.variables.assigned |= assigned_in(cell.lines)
            self._is_labelled = cell.is_labelled


def _as_written(lines: Iterable[tree.Line], first: int, last: int) -> str:
    """A line without a label is in the range if the nearest label above it is."""
    label, texts = FIRST_LINE, []
    for line in lines:
        label = line.label or label
        if first <= label <= last:
            texts.append(line.span.source.line(line.span.position.line).text + "\n")
    return "".join(texts)
