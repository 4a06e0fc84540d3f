"""Reads, checks and defines each module of the standard library when a program first uses it."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.boboscript.check.checker import Checker, as_module
from boa_kernel.dialects.boboscript.check.errors import Problems
from boa_kernel.dialects.boboscript.check.symbols import Module
from boa_kernel.dialects.boboscript.check.typed_tree import CheckedModule
from boa_kernel.dialects.boboscript.library.names import standard_module_of
from boa_kernel.dialects.boboscript.link.compiled import CompiledModule
from boa_kernel.dialects.boboscript.link.stale_classes import StaleClasses
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.dialects.boboscript.syntax.parser import parse_or_explain
from boa_kernel.dialects.toplevel import Draft, TopLevel
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text.source import Source, Span


@cache
def _parsed(name: str) -> tuple[Span, tuple[tree.Node, ...]]:
    """Trees never change, so all sessions share the library's."""
    file = files("boa_kernel.dialects.boboscript.library") / f"{name.lower()}.bs"
    code = Source(f"the library's {file.name}", file.read_text(encoding="utf-8")).whole()
    return code, tuple(parse_or_explain(code))


class StandardLibrary:
    """Its names stay out of the notebook's top level, so nothing can replace them."""

    def __init__(self, machine: Machine, classes: StaleClasses) -> None:
        self._machine = machine
        self._classes = classes
        self._checked: dict[str, CheckedModule] = {}
        self._defined: set[str] = set()

    def module(self, name: str) -> Module:
        """For the checker. Nothing is compiled or run yet."""
        if name not in self._checked:
            problems, draft = Problems(), Draft(TopLevel(self._machine))
            with room_to_compile():
                code, items = _parsed(name)
                module = as_module(code, [*items], problems)
                module.is_standard = True
                checker = Checker([module], {}, self.module, draft, problems)
                [self._checked[name]] = checker.check([module])
        return self._checked[name].module

    def trees(self, used: Iterable[str]) -> list[CheckedModule]:
        """The modules that these full names belong to, each after any that it uses."""
        found: list[CheckedModule] = []
        for name in sorted({*filter(None, map(standard_module_of, used))}):
            self.module(name)
            checked = self._checked[name]
            needed = [*self.trees(_names_of_other_modules(checked)), checked]
            found += [each for each in needed if not any(each is known for known in found)]
        return found

    def define(self, used: Iterable[str]) -> None:
        """Makes the modules ready that any of these full names belong to."""
        for name in sorted({*filter(None, map(standard_module_of, used))} - self._defined):
            self.module(name)
            checked = self._checked[name]
            self.define(_names_of_other_modules(checked))
            if name not in self._defined:
                self._run(checked)
                self._defined.add(name)

    def _run(self, checked: CheckedModule) -> None:
        runtime = self._machine.runtime
        # With an observer, it would be compiled for stepping, and stay slow afterwards.
        with runtime.interrupts.deferred(), runtime.limits.lifted():
            observer, runtime.observer = runtime.observer, None
            try:
                with room_to_compile():
                    compiled = CompiledModule.compile(checked, self._machine)
                stages = [compiled.definitions[each] for each in sorted(compiled.definitions)]
                self._machine.run([piece for s in (*stages, compiled.statements) for piece in s])
                self._classes.add(compiled.records)
            finally:
                runtime.observer = observer


def _names_of_other_modules(checked: CheckedModule) -> list[str]:
    names = [each.name for symbols in checked.uses.values() for each in symbols]
    return [each for each in names if standard_module_of(each) != checked.module.name]
