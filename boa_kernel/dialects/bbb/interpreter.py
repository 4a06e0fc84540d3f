"""BBB's pipeline, from text to a program that can run."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.check.cells import Cell, read_cell
from boa_kernel.dialects.bbb.lower.blocks import lower
from boa_kernel.dialects.bbb.runtime.editor import Editor
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import in_bbb_form
from boa_kernel.dialects.bbb.syntax.parser import parse, parse_condition
from boa_kernel.dialects.bbb.tooling.inspector import BbbInspector, checked
from boa_kernel.dialects.bbb.tooling.views import view
from boa_kernel.dialects.protocol import Interpreter, Program
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Source, Span


class BbbInterpreter(Interpreter):
    def __init__(self, machine: Machine) -> None:
        self._editor = Editor(machine)
        self._machine = machine
        self.inspector = self._inspector = BbbInspector(machine, self._editor.runner)
        self._report = machine.runtime.console.report

    def prepare(self, code: Span) -> Program:
        return _BbbProgram(self._editor, read_cell([code], self._report), self._machine)

    def syntax_tree(self, code: Span) -> Sequence[object]:
        return list(parse(code))

    def prepare_condition(self, code: Span) -> Program:
        try:
            return _Condition(self._inspector, checked(parse_condition(code)))
        except ProgramError as failure:
            raise in_bbb_form(failure, None) from None

    def prepare_files(self, sources: Sequence[Source]) -> list[Callable[[], Program]]:
        """The files' lines are merged, so that subroutines can have a file of their own."""

        def prepare() -> Program:
            cell = read_cell([source.whole() for source in sources], self._report)
            if cell.lines and cell.first_unnumbered and not cell.commands:
                # In a cell this would store the program unrun, which in a file looks like a fault.
                where = cell.first_unnumbered.span
                message = f"line {where.position.line} of {where.source.name} has no line number"
                raise in_bbb_form(error(Kind.SYNTAX, message, where), None)
            return _BbbProgram(self._editor, cell, self._machine)

        return [prepare]


@dataclass
class _Condition(Program):
    inspector: BbbInspector
    code: ir.Expression

    def run(self) -> View:
        return self.inspector.compute(self.code)


@dataclass
class _BbbProgram(Program):
    editor: Editor
    cell: Cell
    machine: Machine

    def run(self) -> View | None:
        value = self.editor.enter(self.cell)
        return None if value is None else view(value)

    def compile_ahead(self) -> None:
        for part in self.cell.parts:
            if not isinstance(part, tree.Command):
                lines = sorted(
                    {line.number: line for line in part}.values(), key=lambda line: line.number
                )
                targets = Counter(
                    s.target.number for line in lines if isinstance(s := line.statement, tree.Jump)
                )
                self.machine.compile(
                    lines[0].span.source, [lower(lines, targets.__getitem__, False)[0]]
                )

    def review(self) -> None:
        self.cell.warn_of_missing_lines(self.machine.runtime.console.report)
