"""Boa's pipeline, from text to a program that can run."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from boa_kernel.backend.library import VIEW
from boa_kernel.backend.protocol import Code, Machine
from boa_kernel.dialects.boa.check.checker import check
from boa_kernel.dialects.boa.check.warnings.rules import warnings
from boa_kernel.dialects.boa.lower.statements import lower
from boa_kernel.dialects.boa.syntax import comments
from boa_kernel.dialects.boa.syntax.habits import HABITS
from boa_kernel.dialects.boa.syntax.parser import parse_or_explain
from boa_kernel.dialects.boa.tooling.inspector import BoaInspector
from boa_kernel.dialects.boa.tooling.views import view, view_by_spelling
from boa_kernel.dialects.mistakes.survey import KnownEffects
from boa_kernel.dialects.protocol import (
    Interpreter,
    Program,
)
from boa_kernel.dialects.toplevel import Draft, TopLevel
from boa_kernel.ir.types import VOID, Type
from boa_kernel.runtime.views import View
from boa_kernel.text.advice import ignoring_bugs
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span


class BoaInterpreter(Interpreter):
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._console = machine.runtime.console
        self._top_level = TopLevel(machine)
        self._known_effects: KnownEffects = {}
        self.inspector = BoaInspector(machine, self._top_level)
        machine.implement({VIEW: view_by_spelling})

    def syntax_tree(self, code: Span) -> Sequence[object]:
        return parse_or_explain(code)

    def prepare_condition(self, code: Span) -> Program:
        return self.prepare(code, is_asserted=True)

    def prepare(self, code: Span, *, is_asserted: bool = False) -> Program:
        draft = Draft(self._top_level)
        self._console.warn(lambda: comments.swallowed_code(code))
        try:
            cell = check(parse_or_explain(code), draft, self._console.report)
        except ProgramError as failure:
            problem = failure.diagnostics[0]
            with ignoring_bugs():
                problem = HABITS.explain(problem) or comments.blame_comment(problem, code)
            raise ProgramError(problem) from None
        self._console.warn(partial(warnings, cell.parts, code, draft, self._known_effects))
        if is_asserted:
            cell = cell.asserted()
        pieces = self._machine.compile(code.source, [lower(part) for part in cell.parts])
        return _BoaProgram(self._machine, draft, pieces, cell.value_type)


@dataclass
class _BoaProgram(Program):
    machine: Machine
    draft: Draft
    pieces: list[Code]
    value_type: Type

    @property
    def may_have_value(self) -> bool:
        return self.value_type is not VOID

    def run(self) -> View | None:
        self.draft.begin()
        value = self.machine.run(self.pieces)
        if self.value_type is VOID:
            return None
        return view(value, self.value_type)

    def settle(self, *, has_run: bool) -> None:
        self.draft.settle(self.machine.take_declared() if has_run else None)
