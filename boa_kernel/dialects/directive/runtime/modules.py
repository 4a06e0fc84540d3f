"""Finds, runs and imports modules, and runs a file again when it has changed."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from pathlib import Path
from weakref import WeakKeyDictionary

from boa_kernel.dialects.directive.model.bodies import Body
from boa_kernel.dialects.directive.model.definitions import Definitions
from boa_kernel.dialects.directive.model.directives import Directive, Module
from boa_kernel.dialects.directive.model.scopes import Scope
from boa_kernel.dialects.directive.syntax import tree
from boa_kernel.dialects.directive.syntax.parser import parse_or_explain
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.recursion import room_to_compile
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, Report
from boa_kernel.text.files import MAX_SOURCE_BYTES, read_source
from boa_kernel.text.source import Source

EXPANDED = (b"types", b"control", b"array", b"math", b"stdio")
"""The library modules that every program starts with."""
LIBRARY_MODULES = (*EXPANDED, b"oop")


@dataclass(frozen=True)
class _InCell:
    name: Name


@dataclass(frozen=True)
class _InLibrary:
    name: Name


_Origin = Path | _InCell | _InLibrary
"""Where a module's text is."""


@dataclass(frozen=True)
class _Import:
    """An import that ran while a module was loading."""

    name: Name
    importer: Path | None
    number: int
    """The `_Loaded.number` of what it got."""


@dataclass(eq=False)
class _Loaded:
    module: Module
    number: int
    """Differs for each run of any module."""
    contents: bytes | None
    """The file that it was run from, as it was then."""
    imports: list[_Import] = field(default_factory=list)
    importers: WeakKeyDictionary[Scope, set[tuple[Name, bool]]] = field(
        default_factory=WeakKeyDictionary
    )
    """The top levels that imported it, by which name, and whether they expanded it."""


def library_source(name: Name) -> Source:
    file = files("boa_kernel.dialects.directive") / "library" / f"{name.decode()}.boa"
    return Source(f"the library's {file.name}", file.read_text(encoding="utf-8"))


@cache
def _library_tree(name: Name) -> tree.Lambda:
    """Trees never change, so all sessions share the library's."""
    return parse_or_explain(library_source(name).whole())


class Modules:
    def __init__(
        self,
        definitions: Definitions,
        builtins: dict[Name, Directive],
        primitives: dict[Name, Directive],
        run: Callable[[Scope], object],
        report: Report,
    ) -> None:
        """Every module starts with the `builtins`. The library's also get the `primitives`."""
        self._definitions = definitions
        self._builtins = builtins
        self._primitives = primitives
        self._run = run
        self._report = report
        self._loaded: dict[_Origin, _Loaded] = {}
        self._loading: dict[_Origin, _Loaded] = {}
        """Those whose top levels are running, the innermost last."""
        self._runs = 0
        self._names = dict.fromkeys(LIBRARY_MODULES)
        self._unchanged: set[_Origin] = set()
        """Found to be up to date in this cell. So a cell sees one version, and reads it once."""

    def begin_cell(self) -> None:
        self._unchanged.clear()
        # An interrupt may have cut short the tidying after a module.
        self._loading.clear()

    def new_scope(self, name: Name, run: tree.Lambda, *, is_library: bool = False) -> Scope:
        """A module's top level, before it has run."""
        module = Module(name, is_library, self._builtins | (self._primitives if is_library else {}))
        title = "" if name == b"main" else f"module {name.decode()}"
        scope = Scope(None, None, Body(run, module, title), [], 0)
        scope.directives, scope.passes_return_on = module.directives, True
        for each in () if is_library else EXPANDED:
            self._bind(scope, each, self.library(each), is_expanded=True)
        return scope

    def names(self) -> list[Name]:
        """The library's modules, and those that have been defined or imported."""
        return list(self._names)

    def library(self, name: Name) -> Module:
        return self._load(name, _InLibrary(name), None).module

    def import_into(self, scope: Scope, name: Name, *, is_expanded: bool) -> None:
        target, importer = scope.receiver, scope.body.run.span.source.path
        is_library = scope.body.module.is_library
        origin = _InLibrary(name) if is_library else self._locate(name, importer)
        if origin is None:
            raise self._missing(name)
        loaded = self._load(name, origin, scope)
        self._bind(target, name, loaded.module, is_expanded=is_expanded)
        if is_expanded:
            # Submodules that are already imported lose the same prefix.
            for full_name, directive in list((target.directives or {}).items()):
                is_inside = full_name.startswith(name + b".")
                if is_inside and full_name.count(b".") > name.count(b".") + 1:
                    self._definitions.define(target, full_name[len(name) + 1 :], directive)
        if target.parent is None and not is_library:
            loaded.importers.setdefault(target, set()).add((name, is_expanded))
            self._names[name] = None
        if self._loading and not is_library:
            [*self._loading.values()][-1].imports.append(_Import(name, importer, loaded.number))

    def define(self, name: Name, run: tree.Lambda) -> None:
        """For a `%%module` cell. It also replaces a file that was imported by this name."""
        new = self._run_module(_InCell(name), self.new_scope(name, run), None)
        self._names[name] = None
        for old in [each for each in self._loaded.values() if each is not new]:
            self._move_importers(old, new, name)

    def _locate(self, name: Name, importer: Path | None) -> _Origin | None:
        is_being_defined = _InCell(name) in self._loading and name not in LIBRARY_MODULES
        if is_being_defined or _InCell(name) in self._loaded:
            return _InCell(name)
        folders = [importer.parent if importer else Path()]
        folders += [Path(each) for each in os.environ.get("BOA_PATH", "").split(os.pathsep) if each]
        for path in (folder / _relative_path(name) for folder in folders):
            # A module named after one of the library's may build on that one.
            if _is_file(path) and not (name in LIBRARY_MODULES and path == importer):
                return path
        return _InLibrary(name) if name in LIBRARY_MODULES else None

    def _load(self, name: Name, origin: _Origin, importer: Scope | None) -> _Loaded:
        key = _resolved(origin)
        if key in self._loading and not (key in self._loaded and name in LIBRARY_MODULES):
            names = (*(each.module.name for each in self._loading.values()), name)
            chain = " imports ".join(each.decode() for each in names)
            raise Fault(Kind.IMPORT, f"modules import each other in a circle: {chain}")
        if self._is_up_to_date(key):
            return self._loaded[key]
        contents = None
        with room_to_compile():
            if isinstance(origin, Path):
                span = importer.body.run.span.prefix(0) if importer else None
                contents, source = _contents(origin), read_source(origin, self._report, span)
                run = parse_or_explain(source.whole())
            else:
                run = _library_tree(name)
        scope = self.new_scope(name, run, is_library=isinstance(origin, _InLibrary))
        return self._run_module(key, scope, contents)

    def _is_up_to_date(self, key: _Origin) -> bool:
        """Whether it is loaded, and neither its file nor anything that it imported has changed."""
        loaded = self._loaded.get(key)
        if loaded is None or not isinstance(key, Path) or key in self._unchanged:
            return loaded is not None
        if _contents(key) != loaded.contents:
            return False
        for each in loaded.imports:
            origin = self._locate(each.name, each.importer)
            other = self._loaded.get(_resolved(origin)) if origin else None
            if not origin or not other or other.number != each.number:
                return False
            if not self._is_up_to_date(_resolved(origin)):
                return False
        self._unchanged.add(key)
        return True

    def _run_module(self, key: _Origin, scope: Scope, contents: bytes | None) -> _Loaded:
        """If it fails, any earlier version stays in use. Otherwise its importers get this one."""
        self._runs += 1
        module = scope.body.module
        new = _Loaded(module, self._runs, contents)
        try:
            self._loading[key] = new
            self._run(scope)
        finally:
            self._loading.pop(key, None)
        for name in module.exports:
            if name not in module.directives:
                title = f"module {module.name.decode()}"
                raise Fault(Kind.NAME, f"{title} exports `{name.decode()}`, but never defines it")
        old, self._loaded[key] = self._loaded.get(key), new
        self._unchanged.add(key)
        if old:
            self._move_importers(old, new, None)
        return new

    def _move_importers(self, old: _Loaded, new: _Loaded, only_name: Name | None) -> None:
        """Swaps the old module's exports for the new one's. An importer's own directives stay."""
        exported = [old.module.directives[each] for each in old.module.exports]
        for scope, imports in list(old.importers.items()):
            moved = {each for each in imports if only_name in (None, each[0])}
            if not moved:
                continue
            directives = scope.body.module.directives
            gone = [name for name, each in directives.items() if each in exported]
            own = {n: d for n, d in directives.items() if n in old.module.exports and n not in gone}
            for name in gone:
                self._definitions.define(scope, name, None)
            for name, is_expanded in sorted(moved):
                self._bind(scope, name, new.module, is_expanded=is_expanded)
            for name, directive in own.items():
                self._definitions.define(scope, name, directive)
            imports -= moved
            new.importers.setdefault(scope, set()).update(moved)

    def _bind(self, scope: Scope, prefix: Name, module: Module, *, is_expanded: bool) -> None:
        for export in module.exports:
            self._definitions.define(scope, prefix + b"." + export, module.directives[export])
            if is_expanded:
                self._definitions.define(scope, export, module.directives[export])

    def _missing(self, name: Name) -> Fault:
        in_cells = [each.name for each in self._loaded if isinstance(each, _InCell)]
        known = [each.decode() for each in (*in_cells, *LIBRARY_MODULES)]
        hint = wording.did_you_mean(name.decode(), known) or (
            f"There is no {_relative_path(name).as_posix()} beside this program, or on BOA_PATH."
        )
        return Fault(Kind.IMPORT, f"there is no module {wording.code(name.decode())}", hint)


def _relative_path(name: Name) -> Path:
    return Path(*name.decode().split(".")).with_suffix(".boa")


def _resolved(origin: _Origin) -> _Origin:
    """Two paths to one file are one module."""
    return origin.resolve() if isinstance(origin, Path) else origin


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _contents(path: Path) -> bytes | None:
    """Contents are compared, because a quick edit may leave a file's time and size the same."""
    try:
        with path.open("rb") as stream:
            return stream.read(MAX_SOURCE_BYTES + 1)
    except OSError:
        return None
