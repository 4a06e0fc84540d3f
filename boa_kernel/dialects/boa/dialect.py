"""Boa's pipeline, from text to a program that can run."""

from copy import copy
from dataclasses import dataclass
from typing import Any

from boa_kernel.backend.machine import Code, Machine
from boa_kernel.dialects.boa import comments, mistakes
from boa_kernel.dialects.boa.checker import check
from boa_kernel.dialects.boa.library import LIBRARY, WORDS
from boa_kernel.dialects.boa.parser import parse
from boa_kernel.dialects.boa.types import FLOAT
from boa_kernel.dialects.protocol import (
    CellValue,
    Completeness,
    Dialect,
    Interpreter,
    Program,
    completeness_by_parsing,
)
from boa_kernel.dialects.toplevel import Draft, TopLevel
from boa_kernel.ir.types import STRING, VOID, ListType, Type
from boa_kernel.parsing.failure import ParseFailure
from boa_kernel.runtime.floats import format_f32
from boa_kernel.runtime.showing import show_elements, show_string
from boa_kernel.text.diagnostics import ProgramError
from boa_kernel.text.source import Span


class Boa(Dialect):
    name = "boa"
    title = "Boa"
    kernel_name = "boa"
    extensions = (".boa",)
    lexer = "boa-typed"
    editor_mode = "r"
    words = WORDS
    library = LIBRARY

    def start(self, machine: Machine) -> Interpreter:
        return _BoaInterpreter(machine)

    def completeness(self, code: Span) -> Completeness:
        return completeness_by_parsing(parse, code, mistakes.is_unfinished)


class _BoaInterpreter(Interpreter):
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._report = machine.runtime.console.report
        self._top_level = TopLevel(machine)

    def prepare(self, code: Span) -> Program:
        draft = Draft(self._top_level)
        for warning in comments.swallowed_code(code):
            self._report(warning)
        try:
            cell = check(parse(code), draft, self._report)
        except (ParseFailure, ProgramError) as failure:
            explained = mistakes.explain(failure) if isinstance(failure, ParseFailure) else failure
            raise ProgramError(comments.blame_comment(explained.diagnostics[0], code)) from None
        pieces = self._machine.compile(code.source, cell.parts)
        return _BoaProgram(self._machine, draft, pieces, cell.value_type)


@dataclass
class _BoaProgram(Program):
    machine: Machine
    draft: Draft
    pieces: list[Code]
    value_type: Type

    def run(self) -> CellValue | None:
        value = self.machine.run(self.pieces)
        if self.value_type is VOID:
            return None
        return CellValue(_show(value, self.value_type), lambda: copy(value))

    def settle(self, *, has_run: bool) -> None:
        self.draft.settle(self.machine.take_declared() if has_run else None)


def _show(value: Any, type_: Type) -> str:
    if isinstance(type_, ListType):
        return f"[{show_elements(value, lambda element: _show(element, type_.element))}]"
    if type_ is STRING:
        return show_string(value)
    return format_f32(value) if type_ == FLOAT else str(value)
