"""BBB's pipeline, from text to a program that can run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.bbb.check.cells import Cell, Origin, read_cell
from boa_kernel.dialects.bbb.check.numbering import missing_lines
from boa_kernel.dialects.bbb.check.strict import strict_errors
from boa_kernel.dialects.bbb.check.warnings import warnings
from boa_kernel.dialects.bbb.lower.blocks import lower
from boa_kernel.dialects.bbb.runtime.editor import Editor
from boa_kernel.dialects.bbb.runtime.stored_program import StoredProgram
from boa_kernel.dialects.bbb.syntax import tree
from boa_kernel.dialects.bbb.syntax.error_format import grouped_by_cause, in_bbb_form, most_telling
from boa_kernel.dialects.bbb.syntax.parser import parse, parse_condition
from boa_kernel.dialects.bbb.tooling.inspector import BbbInspector, checked
from boa_kernel.dialects.bbb.tooling.views import view
from boa_kernel.dialects.protocol import Interpreter, Program
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.assertions import Assertion, true_or_failing
from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Source, Span


class BbbInterpreter(Interpreter):
    def __init__(self, machine: Machine) -> None:
        self._editor = Editor(machine)
        self._machine = machine
        self.inspector = self._inspector = BbbInspector(machine, self._editor.runner)

    def prepare(self, code: Span) -> Program:
        program = self._read([code], Origin.CELL)
        if program.cell.errors:
            raise most_telling(program.cell.errors)
        return program

    def syntax_tree(self, code: Span) -> Sequence[object]:
        nodes: list[tree.Node] = []
        for entry in parse(code, self._editor.runner.array_names()):
            if isinstance(entry, tree.Line) and entry.label is None:
                nodes += entry.statements
            elif isinstance(entry, tree.Line) and not entry.statements:
                nodes.append(tree.Remark(entry.span))
            else:
                nodes.append(entry)
        return nodes

    def prepare_condition(self, code: Span) -> Program:
        try:
            condition = parse_condition(code, self._editor.runner.array_names())
            return _Condition(
                self._inspector, true_or_failing(Assertion().check(checked(condition)))
            )
        except ProgramError as failure:
            raise in_bbb_form(failure, None) from None

    def prepare_files(self, sources: Sequence[Source]) -> list[Callable[[], Program]]:
        """The files' lines are merged, so that subroutines can have a file of their own."""
        return [lambda: self._read([source.whole() for source in sources], Origin.FILE)]

    def _read(self, codes: Sequence[Span], origin: Origin) -> "_BbbProgram":
        runner = self._editor.runner
        cell = read_cell(codes, origin, runner.array_names(), runner.variables)
        if not cell.errors:
            assigned, arrays = runner.variables.assigned, runner.array_names()
            self._machine.runtime.console.warn(lambda: warnings(cell, assigned, arrays))
        return _BbbProgram(self._editor, codes, cell, self._machine)


@dataclass
class _Condition(Program):
    inspector: BbbInspector
    code: ir.Expression

    def run(self) -> View:
        return self.inspector.compute(self.code)


@dataclass
class _BbbProgram(Program):
    """A file keeps its errors until here, because `run` shows one and `check` shows them all."""

    editor: Editor
    codes: Sequence[Span]
    cell: Cell
    machine: Machine

    def run(self) -> View | None:
        if self.cell.errors:
            raise most_telling(self.cell.errors)
        value = self.editor.enter(self.cell)
        return None if value is None else view(value)

    def compile_ahead(self) -> None:
        for part in self.cell.parts:
            if not isinstance(part, tree.Command):
                program = StoredProgram()
                program.add(part)
                lines = list(program.lines.values())
                body, _ = lower(lines, program.jumps_to, is_observed=False)
                self.machine.compile(lines[0].span.source, [body])

    def review(self) -> None:
        if self.cell.errors:
            raise grouped_by_cause(self.cell.errors)
        self.machine.runtime.console.warn(lambda: missing_lines(self.cell))

    def review_strictly(self) -> None:
        self.review()
        if errors := list(strict_errors(self.codes, self.cell.every_line, self.cell.commands)):
            raise grouped_by_cause(errors)
