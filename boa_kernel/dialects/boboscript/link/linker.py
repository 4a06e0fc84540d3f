"""Checks that modules fit together, and puts their initialisers in order.

    MAIN's `Int n = GEO::count();`, and GEO's `Int made = 0;`   =>   GEO starts first, then MAIN

All but `check_headers` assume that the modules' declarations have been found.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from boa_kernel.dialects.boboscript.check.symbols import (
    Function,
    Module,
    Symbol,
    Variable,
    interface,
)
from boa_kernel.dialects.boboscript.check.typed_tree import CheckedModule
from boa_kernel.dialects.boboscript.check.types import DefinedType, Type, reachable
from boa_kernel.dialects.boboscript.library.names import standard_module_of
from boa_kernel.dialects.boboscript.link.object_files import Manifest, ObjectFile
from boa_kernel.text.diagnostics import Diagnostic, Kind, Label, ProgramError, diagnostic, error

_Item = TypeVar("_Item")


def check_headers(modules: Sequence[Module]) -> None:
    seen: dict[str, Module] = {}
    for module in modules:
        if module.header is None:
            span = module.nodes[0].span if module.nodes else module.source.whole().prefix(0)
            hint = "Write `module MAIN {};`, and put the statements in `function main() -> Void`."
            raise error(Kind.SYNTAX, "a file must start with a module header", span, hint=hint)
        first = seen.setdefault(module.name, module)
        if first is not module and first.header:
            also = Label(first.header.name.span, "and here")
            message = f"module {module.name} is defined twice"
            hint = "Give only one of its files: the source, or the object file."
            raise error(Kind.IMPORT, message, module.header.name.span, hint=hint, also=also)


def check_needs(modules: Sequence[Module], available: Mapping[str, Module]) -> None:
    """Compares what each object file was built against with what is here now."""
    problems = [
        problem
        for module in modules
        if isinstance(file := module.source, ObjectFile)
        for name, expected in (file.manifest.needs | file.manifest.implied).items()
        if (problem := _unmet_need(file, name, expected, available))
    ]
    if problems:
        raise ProgramError(*problems)


def _unmet_need(
    file: ObjectFile, name: str, expected: str, available: Mapping[str, Module]
) -> Diagnostic | None:
    owner, _, short_name = name.partition("::")
    if owner not in available:
        message = f"{file.name} needs `{name}`, but module {owner} is not among the files"
        return diagnostic(Kind.IMPORT, message, hint="Add its .bs or .bobj file to the command.")
    symbol = available[owner].symbols.get(short_name)
    is_hidden = name in file.manifest.needs and short_name not in available[owner].exports
    if symbol is None or is_hidden:
        message = f"{file.name} needs `{name}`, which module {owner} does not export"
        return diagnostic(Kind.IMPORT, message)
    if interface(symbol) == expected:
        return None
    message = f"{file.name} was built against another `{name}`"
    hint = f"It was:    {expected}\nIt is now: {interface(symbol)}\nBuild {file.name} again."
    return diagnostic(Kind.IMPORT, message, symbol.span, hint=hint)


def manifest_of(checked: CheckedModule) -> Manifest:
    module = checked.module

    def of_other_modules(symbols: Iterable[Symbol]) -> dict[str, str]:
        symbols = [each for each in symbols if not standard_module_of(each.name)]
        return _table(s for s in symbols if s.name.rpartition("::")[0] not in ("", module.name))

    used = {symbol for symbols in checked.uses.values() for symbol in symbols}
    implied = set(reachable([type_ for symbol in used for type_ in _types(symbol)])) - used
    exports = _table(module.symbols[name] for name in module.exports)
    return Manifest(module.name, exports, of_other_modules(used), of_other_modules(implied))


def _types(symbol: Symbol) -> list[Type]:
    if isinstance(symbol, DefinedType):
        return [symbol]
    return symbol.signature.types if isinstance(symbol, Function) else [symbol.declared.type]


def _table(symbols: Iterable[Symbol]) -> dict[str, str]:
    return dict(sorted((symbol.name, interface(symbol)) for symbol in symbols))


def initialisation_order(
    modules: Sequence[Module], uses: Mapping[str, Sequence[str]]
) -> list[Module]:
    """Each module comes after those that it uses.

    If two modules use each other, the one whose initialisers reach the other's variables is later.
    `uses` has what each definition refers to, and under `NAME::` what the initialisers do.
    """
    if len(modules) == 1:
        return list(modules)
    owners = {symbol.name: module for module in modules for symbol in module.symbols.values()}
    variables = {s.name for m in modules for s in m.symbols.values() if isinstance(s, Variable)}
    mentioned, reached = {}, {}
    for module in modules:
        users = [module.qualify(name) for name in ("", *module.symbols)]
        names = [name for user in users for name in uses.get(user, ())]
        mentioned[module] = [owners[name] for name in names if name in owners]
        names = after_their_dependencies([module.qualify("")], uses)
        reached[module] = [owners[name] for name in names if name in variables]
    return after_their_dependencies(after_their_dependencies(modules, mentioned), reached)


def after_their_dependencies(
    starts: Sequence[_Item], dependencies: Mapping[_Item, Sequence[_Item]]
) -> list[_Item]:
    """Unlike `graphlib`, this tolerates cycles, and keeps the given order where it can."""
    ordered, seen = [], set()
    pending = [(item, False) for item in reversed(starts)]
    while pending:
        item, is_ready = pending.pop()
        if is_ready:
            ordered.append(item)
        elif item not in seen:
            seen.add(item)
            pending.append((item, True))
            pending += [(each, False) for each in reversed(dependencies.get(item, ()))]
    return ordered
