"""Finding, running and importing modules."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.resources import files
from pathlib import Path

from boa_kernel.dialects.directive.builtins import primitives
from boa_kernel.dialects.directive.lower.compiler import Compiler
from boa_kernel.dialects.directive.model.scopes import Body, Directive, Module, Scope
from boa_kernel.dialects.directive.syntax import tree as syntax
from boa_kernel.dialects.directive.syntax.parser import parse_or_explain
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Report
from boa_kernel.text.files import read_source
from boa_kernel.text.source import Source

EXPANDED = (b"types", b"control", b"array", b"math", b"stdio")
"""The library modules that every program starts with."""
LIBRARY_MODULES = (*EXPANDED, b"oop")


def library_source(name: Name) -> Source:
    file = files("boa_kernel.dialects.directive") / "library" / f"{name.decode()}.boa"
    return Source(f"the library's {file.name}", file.read_text(encoding="utf-8"))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


class Modules:
    def __init__(
        self,
        compiler: Compiler,
        builtins: dict[Name, Directive],
        run: Callable[[Scope], object],
        report: Report,
    ) -> None:
        self._compiler = compiler
        self._builtins = builtins
        self._run = run
        self._report = report
        self._from_cells: dict[Name, Module] = {}
        self._loaded: dict[Path | Name, Module] = {}
        self._loading: dict[Path | Name, Name] = {}
        self._importers: dict[Name, dict[tuple[Scope, bool], Module]] = {}
        """The top levels that imported each name, whether they expanded it, and what they got."""

    def new_scope(self, name: Name, run: syntax.Lambda, *, is_library: bool = False) -> Scope:
        module = Module(name, is_library, dict(self._builtins))
        if is_library:
            module.directives |= primitives.TABLE.directives
        scope = Scope(
            None,
            None,
            Body(run, module, "" if name == b"main" else f"module {name.decode()}"),
            [],
            0,
        )
        scope.directives, scope.mode = module.directives, 1
        for each in () if is_library else EXPANDED:
            self._bind(scope, self.library(each), is_expanded=True)
        return scope

    def names(self) -> list[Name]:
        return [*LIBRARY_MODULES, *self._from_cells, *self._importers]

    def library(self, name: Name) -> Module:
        return self._load(name, name, lambda: library_source(name), is_library=True)

    def bring_in(self, scope: Scope, name: Name, *, is_expanded: bool) -> None:
        target, module = scope.receiver, self._find(scope, name)
        self._bind(target, module, is_expanded=is_expanded)
        if is_expanded:
            # Submodules that are already imported lose the same prefix.
            for full_name, directive in list((target.directives or {}).items()):
                if (
                    full_name.startswith(name + b".")
                    and full_name.count(b".") > name.count(b".") + 1
                ):
                    self._compiler.define(target, full_name[len(name) + 1 :], directive)
        if target.parent is None:
            self._importers.setdefault(name, {})[target, is_expanded] = module

    def define(self, name: Name, run: syntax.Lambda) -> None:
        """For a `%%module` cell. Whoever imported the module before gets the new one."""
        self._loading[name] = name
        try:
            new = self._complete(self.new_scope(name, run))
        finally:
            del self._loading[name]
        self._from_cells[name] = new
        for (scope, is_expanded), old in self._importers.get(name, {}).items():
            assert scope.directives is not None
            gone = [old.directives[each] for each in old.exports]
            overridden = {
                n: d for n, d in scope.directives.items() if n in old.exports and d not in gone
            }
            for each in [n for n, directive in scope.directives.items() if directive in gone]:
                del scope.directives[each]
            self._compiler.invalidate()
            self._bind(scope, new, is_expanded=is_expanded)
            scope.directives.update(overridden)
            self._importers[name][scope, is_expanded] = new

    def _bind(self, scope: Scope, module: Module, *, is_expanded: bool) -> None:
        for export in module.exports:
            for name in (module.name + b"." + export, *[export] * is_expanded):
                self._compiler.define(scope, name, module.directives[export])

    def _find(self, scope: Scope, name: Name) -> Module:
        if scope.body.module.is_library:
            return self.library(name)
        if name in self._loading and name not in LIBRARY_MODULES:
            raise self._cycle(name)
        if name in self._from_cells:
            return self._from_cells[name]
        importer = scope.body.run.span.source.path
        folders = [importer.parent if importer else Path()]
        folders += [Path(each) for each in os.environ.get("BOA_PATH", "").split(os.pathsep) if each]
        relative = Path(*name.decode().split(".")).with_suffix(".boa")
        for path in (folder / relative for folder in folders):
            # A module named after one of the library's may build on that one.
            if _is_file(path) and not (name in LIBRARY_MODULES and path == importer):
                span = scope.body.run.span.prefix(0)
                return self._load(
                    name, path.resolve(), partial(read_source, path, self._report, span)
                )
        if name in LIBRARY_MODULES:
            return self.library(name)
        known = [each.decode() for each in (*self._from_cells, *LIBRARY_MODULES)]
        hint = wording.did_you_mean(name.decode(), known) or (
            f"There is no {relative.as_posix()} beside this program, or on BOA_PATH."
        )
        raise Fault(Kind.IMPORT, f"there is no module {wording.code(name.decode())}", hint)

    def _load(
        self, name: Name, key: Path | Name, read: Callable[[], Source], *, is_library: bool = False
    ) -> Module:
        if key not in self._loaded:
            if key in self._loading:
                raise self._cycle(name)
            with room_to_compile():
                run = parse_or_explain(read().whole())
            self._loading[key] = name
            try:
                self._loaded[key] = self._complete(self.new_scope(name, run, is_library=is_library))
            finally:
                self._loading.pop(key, None)
        return replace(self._loaded[key], name=name)

    def _complete(self, scope: Scope) -> Module:
        module = scope.body.module
        self._run(scope)
        for name in module.exports:
            if name not in module.directives:
                message = (
                    f"module {module.name.decode()} exports `{name.decode()}`, but never defines it"
                )
                raise Fault(Kind.NAME, message)
        return module

    def _cycle(self, name: Name) -> Fault:
        chain = " imports ".join(each.decode() for each in (*self._loading.values(), name))
        return Fault(Kind.IMPORT, f"modules import each other in a circle: {chain}")
