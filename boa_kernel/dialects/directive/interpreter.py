"""Directive Boa's pipeline, from text to a program that can run."""

from collections.abc import Sequence
from dataclasses import dataclass

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive.check.explanations import after_running, before_running
from boa_kernel.dialects.directive.check.warnings import warnings
from boa_kernel.dialects.directive.model import views
from boa_kernel.dialects.directive.model.values import NO_RESULT
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.parser import parse_or_explain
from boa_kernel.dialects.directive.tooling.inspector import DirectiveInspector
from boa_kernel.dialects.directive.tooling.preview import Preview
from boa_kernel.dialects.directive.world import FRAMES_PER_CALL, World
from boa_kernel.dialects.protocol import (
    Interpreter,
    Program,
)
from boa_kernel.runtime.recursion import call_with_headroom, room_to_compile
from boa_kernel.runtime.views import View
from boa_kernel.text.advice import ignoring_bugs
from boa_kernel.text.diagnostics import Kind, ProgramError, error
from boa_kernel.text.source import Span


class DirectiveInterpreter(Interpreter):
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.world = World(machine)
        self.inspector = DirectiveInspector(machine, self.world)

    def syntax_tree(self, code: Span) -> Sequence[object]:
        return Preview(self.world.main, parse_or_explain(code)).statements()

    def statements(self, code: Span) -> list[Span]:
        """A label is only a position, so the debugger never stops at one."""
        return [each for each in super().statements(code) if each.text.split()[0] != "@label"]

    def prepare(self, code: Span) -> Program:
        return self._program(code, None)

    def prepare_condition(self, code: Span) -> Program:
        run = parse_or_explain(code)
        items = tuple(map(tree.asserted, run.items)) if len(run.items) == 1 else run.items
        return _Program(self, tree.Lambda(run.span, items), None)

    def prepare_magic(self, magic: str, argument: Span, code: Span) -> Program:
        if not tree.is_token(argument.text):
            raise error(Kind.USAGE, "a module's name is a token, such as `shapes.round`", argument)
        return self._program(code, argument.text.encode())

    def _program(self, code: Span, module: tree.Name | None) -> Program:
        try:
            run = parse_or_explain(code)
        except ProgramError as failure:
            problem = failure.diagnostics[0]
            with ignoring_bugs():
                problem = before_running(problem, self.world.main, code)
            raise ProgramError(problem) from None
        self.machine.runtime.console.warn(lambda: warnings(self.world.main, run))
        return _Program(self, run, module)


@dataclass
class _Program(Program):
    interpreter: DirectiveInterpreter
    code: tree.Lambda
    module: tree.Name | None

    def run(self) -> View | None:
        def start() -> object:
            return call_with_headroom(self.interpreter.world.run_cell, self.code, self.module)

        try:
            value = self.interpreter.machine.run([start], FRAMES_PER_CALL)
        except ProgramError as failure:
            problem = failure.diagnostics[0]
            with room_to_compile(), ignoring_bugs():
                problem = after_running(problem, self.interpreter.world.main, self.code)
            raise ProgramError(problem, *failure.diagnostics[1:]) from None
        if value is None or value is NO_RESULT:
            return None
        return views.view(value)

    def compile_ahead(self) -> None:
        world = self.interpreter.world
        Preview(world.main, self.code).compile(world.engine.compiler)
