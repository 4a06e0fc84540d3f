"""Boboscript's pipeline, from text to a program that can run: parse, check, lower, link."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path

from boa_kernel.backend import library
from boa_kernel.backend.protocol import Code, Machine
from boa_kernel.dialects.boboscript.check.checker import Checker, as_module
from boa_kernel.dialects.boboscript.check.errors import Problems
from boa_kernel.dialects.boboscript.check.symbols import MAIN, Module, Variable
from boa_kernel.dialects.boboscript.check.typed_tree import CheckedModule
from boa_kernel.dialects.boboscript.check.types import INT, VOID, Type
from boa_kernel.dialects.boboscript.check.warnings.rules import warnings
from boa_kernel.dialects.boboscript.library.primitives import PRIMITIVE_FUNCTIONS
from boa_kernel.dialects.boboscript.link import linker, object_files
from boa_kernel.dialects.boboscript.link.compiled import CompiledModule
from boa_kernel.dialects.boboscript.link.object_files import ObjectFile
from boa_kernel.dialects.boboscript.link.session_state import SessionState
from boa_kernel.dialects.boboscript.lower.assertions import asserted
from boa_kernel.dialects.boboscript.lower.definitions import folder_of
from boa_kernel.dialects.boboscript.lower.library import FIRST_STRINGS
from boa_kernel.dialects.boboscript.lower.size_checks import check_rows
from boa_kernel.dialects.boboscript.lower.zeros import no_elements
from boa_kernel.dialects.boboscript.syntax.habits import HABITS
from boa_kernel.dialects.boboscript.syntax.parser import parse_or_explain
from boa_kernel.dialects.boboscript.tooling.inspector import BoboscriptInspector
from boa_kernel.dialects.boboscript.tooling.views import view
from boa_kernel.dialects.mistakes.survey import KnownEffects
from boa_kernel.dialects.protocol import Interpreter, Program
from boa_kernel.dialects.toplevel import Draft
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.intrinsics import Intrinsic
from boa_kernel.ir.types import I32
from boa_kernel.runtime import aggregates
from boa_kernel.runtime.library import bound
from boa_kernel.runtime.views import View
from boa_kernel.text.diagnostics import Diagnostic, Kind, ProgramError, error
from boa_kernel.text.source import Source, Span


class BoboscriptInterpreter(Interpreter):
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._state = SessionState(machine)
        self._known_effects: KnownEffects = {}
        self.inspector = BoboscriptInspector(self._state)
        machine.implement(_intrinsics(self._state))

    def syntax_tree(self, code: Span) -> Sequence[object]:
        return parse_or_explain(code)

    def prepare(self, code: Span) -> Program:
        return self._link([code], are_files=False)

    def prepare_condition(self, code: Span) -> Program:
        return self._link([code], are_files=False, is_asserted=True)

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

    def c_files(self, sources: Sequence[Source]) -> dict[str, str]:
        from boa_kernel.dialects.boboscript.c.project import project_files

        return project_files(self.typed_trees([each.whole() for each in sources], are_files=True))

    def cell_in_c(self, code: Span) -> str:
        from boa_kernel.dialects.boboscript.c.project import cell_in_c

        return cell_in_c(self.typed_trees([code], are_files=False))

    def typed_trees(self, codes: Sequence[Span], *, are_files: bool) -> list[CheckedModule]:
        """In the order that they start, after those of the standard library that they use."""
        program = self._link(codes, are_files=are_files, needs_trees=True)
        trees = {each.module: each for each in program.checked}
        library = self._state.library.trees(chain.from_iterable(program.uses.values()))
        return [*library, *(trees[module] for module in program.order)]

    @HABITS.rewording()
    def _link(
        self,
        codes: Sequence[Span],
        *,
        are_files: bool,
        is_asserted: bool = False,
        needs_trees: bool = False,
    ) -> "_Program":
        problems, draft = Problems(), Draft(self._state.top_level)
        modules = [_read(code, problems) for code in codes]
        if are_files:
            linker.check_headers(modules)
        checker = Checker(modules, self._state.modules, self._state.library.module, draft, problems)
        linker.check_needs(modules, checker.modules)
        restores = self.machine.can_restore and not needs_trees
        saved = {m: code for m in modules if restores and (code := _saved_code(m))}
        checked = checker.check([module for module in modules if module not in saved])
        self._warn(checked, draft)
        if is_asserted:
            checked = [asserted(each) for each in checked]
        compiled = {m: CompiledModule.restore(m, code, self.machine) for m, code in saved.items()}
        compiled |= {each.module: CompiledModule.compile(each, self.machine) for each in checked}
        return _Program(
            self._state, draft, checker, checked, {m: compiled[m] for m in modules}, are_files
        )

    def _warn(self, checked: Sequence[CheckedModule], draft: Draft) -> None:
        """An object file's warnings were for whoever built it."""
        for each in checked:
            if not isinstance(each.module.source, ObjectFile):
                self.machine.runtime.console.warn(
                    partial(warnings, each, draft, self._known_effects)
                )


def _intrinsics(state: SessionState) -> dict[Intrinsic, Callable[..., object]]:
    """Those that only Boboscript's code calls."""
    functions: dict[Intrinsic, Callable[..., object]] = {
        library.VIEW: lambda value, key: view(state.classes.by_key, value, state.shown_types[key]),
        FIRST_STRINGS: lambda strings, count: strings[:count],
        no_elements(VOID.ir_type): list,
        check_rows(VOID.ir_type): aggregates.check_row_lengths,
    }
    for each in PRIMITIVE_FUNCTIONS.values():
        called = library.intrinsic(each, [INT.ir_type] * len(each.parameters), INT.ir_type)
        functions[called] = bound(each, state.machine.runtime)
    return functions


def _saved_code(module: Module) -> bytes | None:
    """Code that calls `show` is compiled again, because only checking it finds the types shown."""
    source = module.source
    if isinstance(source, ObjectFile) and not re.search(r"\bshow\b", source.text):
        return source.code
    return None


def _with_wrapping_hint(problem: Diagnostic) -> Diagnostic:
    is_int = problem.kind is Kind.OVERFLOW and str(I32.high) in (problem.hint or "")
    if not (is_int and problem.span and re.search(r"[+*]", problem.span.text)):
        return problem
    hint = "To wrap round instead, as a hash does, write `wrapadd(a, b)` or `wrapmul(a, b)`."
    return replace(problem, hint=f"{problem.hint}\n{hint}")


def _read(code: Span, problems: Problems) -> Module:
    module = as_module(code, parse_or_explain(code), problems)
    if isinstance(code.source, ObjectFile):
        module.needs = frozenset(code.source.manifest.needs)
    return module


@dataclass
class _Program(Program):
    state: SessionState
    draft: Draft
    checker: Checker
    checked: list[CheckedModule]
    compiled: dict[Module, CompiledModule]
    needs_main: bool
    is_defined: bool = False
    """Whether the run got as far as defining the functions and types."""

    @property
    def may_have_value(self) -> bool:
        return self._value_type != VOID

    @property
    def uses(self) -> dict[str, list[str]]:
        return {user: used for each in self.compiled.values() for user, used in each.uses.items()}

    @property
    def order(self) -> list[Module]:
        return linker.initialisation_order(list(self.compiled), self.uses)

    @property
    def _value_type(self) -> Type:
        value = self.checked[0].cell_value if self.checked else None
        return value.type if value else VOID

    def run(self) -> View | None:
        try:
            return self._run()
        except ProgramError as failure:
            raise ProgramError(*map(_with_wrapping_hint, failure.diagnostics)) from None

    def _run(self) -> View | None:
        machine, main = self.state.machine, self._main()
        self._define()
        self.draft.begin()
        self.state.classes.update_methods(self.draft.declared, self.draft)
        value = machine.run(
            [piece for module in self.order for piece in self.compiled[module].statements]
        )
        if main:
            status = machine.run([machine.value_of(main)])
            self.exit_status = status if isinstance(status, int) else 0
        if not self.may_have_value:
            return None
        return view(self.state.classes.by_key, value, self._value_type)

    def compile_ahead(self) -> None:
        """Native code is shown with the library's functions that it calls, so those must exist."""
        # An inner listing keeps the library's own code out of the cell's.
        with self.state.machine.listing():
            for compiled in self.compiled.values():
                self.state.library.define(chain.from_iterable(compiled.uses.values()))

    def settle(self, *, has_run: bool) -> None:
        state = self.state
        reached = state.machine.take_declared()
        if not has_run:
            self.draft.settle(None)
            state.modules = self.checker.modules
        elif self.is_defined:
            self.draft.settle([*range(self.checker.definition_count), *reached])
            state.modules = self.checker.modules
            state.classes.update_methods(self.draft.declared, Draft(state.top_level))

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
        machine = self.state.machine
        stages: list[tuple[int, list[Code]]] = []
        for module, compiled in self.compiled.items():
            self.state.provide_for(module, chain.from_iterable(compiled.uses.values()))
            folder = module.source.path.parent if module.source.path else Path()
            machine.setter(folder_of(module))(str(folder))
            stages += compiled.definitions.items()
        stages.sort(key=lambda stage: stage[0])
        with machine.runtime.interrupts.deferred():
            machine.run([piece for _, pieces in stages for piece in pieces])
            self.is_defined = True
            self._forget_module_variables()
            for compiled in self.compiled.values():
                self.state.classes.add(compiled.records)

    def _forget_module_variables(self) -> None:
        """A module that is run again must not see the values from its earlier run."""
        for module in self.compiled:
            for symbol in module.symbols.values() if module.header else ():
                if isinstance(symbol, Variable) and isinstance(symbol.variable, ir.Global):
                    self.state.machine.discard(symbol.variable)
