"""Boboscript's pipeline, from text to a program that can run, and a notebook's state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from boa_kernel.backend.protocol import Code, Machine
from boa_kernel.dialects.boboscript import linker, object_files
from boa_kernel.dialects.boboscript.bodies import folder_of
from boa_kernel.dialects.boboscript.checker import CheckedModule, Checker, as_module
from boa_kernel.dialects.boboscript.classes import Classes
from boa_kernel.dialects.boboscript.compiled import CompiledModule
from boa_kernel.dialects.boboscript.inspector import BoboscriptInspector
from boa_kernel.dialects.boboscript.object_files import ObjectFile
from boa_kernel.dialects.boboscript.problems import Problems
from boa_kernel.dialects.boboscript.symbols import MAIN, Module, Variable
from boa_kernel.dialects.boboscript.syntax.parser import parse_or_explain
from boa_kernel.dialects.boboscript.types import VOID, Class
from boa_kernel.dialects.boboscript.views import view
from boa_kernel.dialects.protocol import Interpreter, Program
from boa_kernel.dialects.toplevel import Declaration, Draft, TopLevel
from boa_kernel.ir import nodes as ir
from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Kind, error
from boa_kernel.text.source import Source, Span


class BoboscriptInterpreter(Interpreter):
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.top_level = TopLevel(machine)
        self.modules: dict[str, Module] = {}
        self.classes = Classes(machine, self.top_level)
        self.inspector = BoboscriptInspector(self)

    def keep(self, declaration: Declaration) -> None:
        self.top_level.keep([declaration])
        self.classes.review([declaration.variable.name], Draft(self.top_level))

    def syntax_tree(self, code: Span) -> Sequence[object]:
        return parse_or_explain(code)

    def prepare(self, code: Span) -> Program:
        return self._link([code], are_files=False)

    def prepare_files(self, sources: Sequence[Source]) -> list[Callable[[], Program]]:
        return [lambda: self._link([source.whole() for source in sources], are_files=True)]

    def build(self, sources: Sequence[Source]) -> dict[Path, bytes]:
        written = [source for source in sources if not isinstance(source, ObjectFile)]
        if not written or not all(source.path for source in written):
            raise error(Kind.USAGE, "`build` needs the name of a .bs file")
        program = self._link([source.whole() for source in sources], are_files=True)
        return {
            source.path.with_suffix(object_files.EXTENSION): object_files.pack(
                source,
                linker.manifest_of(checked),
                program.compiled[checked.module].save(self.machine),
            )
            for checked in program.checked
            if (source := checked.module.source) in written and source.path
        }

    def _link(self, codes: Sequence[Span], *, are_files: bool) -> "_Program":
        problems, draft = Problems(), Draft(self.top_level)
        modules = [_read(code, problems) for code in codes]
        if are_files:
            linker.check_headers(modules)
        checker = Checker(modules, self.modules, draft, problems)
        linker.check_needs(modules, checker.modules)
        saved = {
            m: m.source.code for m in modules if isinstance(m.source, ObjectFile) and m.source.code
        }
        checked = checker.check([module for module in modules if module not in saved])
        compiled = {m: CompiledModule.restore(m, code, self.machine) for m, code in saved.items()}
        compiled |= {each.module: CompiledModule.of(each, self.machine) for each in checked}
        return _Program(self, draft, checker, checked, {m: compiled[m] for m in modules}, are_files)


def _read(code: Span, problems: Problems) -> Module:
    module = as_module(code, parse_or_explain(code), problems)
    if isinstance(code.source, ObjectFile):
        module.needs = frozenset(code.source.manifest.needs)
    return module


@dataclass
class _Program(Program):
    interpreter: BoboscriptInterpreter
    draft: Draft
    checker: Checker
    checked: list[CheckedModule]
    compiled: dict[Module, CompiledModule]
    needs_main: bool
    is_defined: bool = False

    @property
    def may_have_value(self) -> bool:
        return bool(self.checked) and self.checked[0].value_type != VOID

    def run(self) -> View | None:
        machine, main = self.interpreter.machine, self._main()
        self._define()
        self.draft.begin()
        self.interpreter.classes.review(self.draft.declared, self.draft)
        uses = {user: used for each in self.compiled.values() for user, used in each.uses.items()}
        order = linker.initialisation_order(list(self.compiled), uses)
        value = machine.run(
            [piece for module in order for piece in self.compiled[module].statements]
        )
        if main:
            status = machine.run([machine.value_of(main)])
            self.exit_status = status if isinstance(status, int) else 0
        if not self.may_have_value:
            return None
        return view(self.interpreter.classes.by_key, value, self.checked[0].value_type)

    def settle(self, *, has_run: bool) -> None:
        interpreter = self.interpreter
        reached = interpreter.machine.take_declared()
        if not has_run:
            self.draft.settle(None)
            interpreter.modules = self.checker.modules
        elif self.is_defined:
            self.draft.settle([*range(self.checker.definition_count), *reached])
            interpreter.modules = self.checker.modules
            interpreter.classes.review(self.draft.declared, Draft(interpreter.top_level))

    def _main(self) -> ir.Global | None:
        for module in self.compiled:
            if module.name == MAIN and isinstance(
                main := module.symbols["main"].variable, ir.Global
            ):
                return main
        if self.needs_main:
            hint = "A program starts at `function main()`, in a file that begins `module MAIN {};`."
            raise error(Kind.IMPORT, "none of these files is the module MAIN", hint=hint)
        return None

    def _define(self) -> None:
        machine = self.interpreter.machine
        stages: list[tuple[int, list[Code]]] = []
        for module, compiled in self.compiled.items():
            folder = module.source.path.parent if module.source.path else Path()
            machine.setter(folder_of(module.name))(str(folder))
            stages += compiled.definitions.items()
        stages.sort(key=lambda stage: stage[0])
        with machine.runtime.interrupts.deferred():
            machine.run([piece for _, pieces in stages for piece in pieces])
            self.is_defined = True
            self._forget_module_variables()
            records = [record for each in self.checked for record, _ in each.records]
            records += [
                s for m in self.compiled for s in m.symbols.values() if isinstance(s, Class)
            ]
            self.interpreter.classes.add(records)

    def _forget_module_variables(self) -> None:
        """A module that is run again must not see what its earlier self left behind."""
        for module in self.compiled:
            for symbol in module.symbols.values() if module.header else ():
                if isinstance(symbol, Variable) and isinstance(symbol.variable, ir.Global):
                    self.interpreter.machine.discard(symbol.variable)
