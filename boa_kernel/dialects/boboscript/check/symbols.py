"""What a name can stand for, and the modules that hold names."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from boa_kernel.dialects.boboscript.check.types import (
    DefinedType,
    Qualified,
    Signature,
    Type,
    describe,
    with_fingerprints,
)
from boa_kernel.dialects.boboscript.syntax import tree
from boa_kernel.ir.nodes import Global, Local
from boa_kernel.text import wording
from boa_kernel.text.source import Source, Span

MAIN = "MAIN"


@dataclass(eq=False)
class Variable:
    name: str
    """For a module's global, this includes the module, as in `GEO::count`."""
    span: Span
    declared: Qualified
    is_global: bool = False
    constant: int | None = None
    """The value of a `const Int` that is known before running."""
    constant_sources: frozenset["Variable"] = frozenset()
    """The top-level variables that `constant` was worked out from."""
    is_reference: bool = False
    """It is a `T[]` parameter, which refers to the caller's array."""

    @cached_property
    def variable(self) -> Global | Local:
        type_ = self.declared.type
        if self.is_global:
            return Global(self.name, type_.ir_type, with_fingerprints(str(self.declared), [type_]))
        return Local(self.name, type_.ir_type)


@dataclass(eq=False)
class Function:
    name: str
    span: Span
    signature: Signature
    is_global: bool = False
    is_exported: bool = False

    @property
    def short_name(self) -> str:
        """Without its module."""
        return self.name.rpartition("::")[2]

    @cached_property
    def variable(self) -> Global | Local:
        signature = self.signature
        if not self.is_global:
            return Local(self.name, signature.ir_type)
        text = f"{'export ' * self.is_exported}{signature}"
        return Global(self.name, signature.ir_type, with_fingerprints(text, signature.types))


Symbol = Variable | Function | DefinedType


def description(symbol: Symbol) -> str:
    if isinstance(symbol, Variable):
        return describe(symbol.declared)
    if isinstance(symbol, Function):
        return f"a function {symbol.signature}"
    return wording.with_article(symbol.kind)


def interface(symbol: Symbol) -> str:
    """What another module relies on, as object files record it."""
    if isinstance(symbol, DefinedType):
        return symbol.interface_text
    return str(symbol.signature if isinstance(symbol, Function) else symbol.declared)


@dataclass(eq=False)
class Module:
    """A module, or one cell of the notebook's own scope, which has no header."""

    source: Source
    header: tree.Header | None
    nodes: list[tree.Node]
    """Its syntax tree, without the header. This is emptied once the module has been checked."""
    symbols: dict[str, Symbol] = field(default_factory=dict)
    needs: frozenset[str] | None = None
    """For an object file: the only names of other modules that a bare name may mean."""
    is_standard: bool = False
    """It is part of the standard library, so call stacks and the debugger leave it out."""
    shown_types: dict[str, Type] = field(default_factory=dict)
    """The types that it passes to `show`, by the description that its compiled code has."""

    find_constants: Callable[[], None] | None = None
    """Works out its enums and `const Int`s. Another module may need them before their turn."""

    def require_constants(self) -> None:
        """Calls `find_constants`, unless that has been done or begun."""
        if pending := self.find_constants:
            self.find_constants = None
            pending()

    def symbol(self, name: str) -> Symbol | None:
        self.require_constants()
        return self.symbols.get(name)

    @property
    def name(self) -> str:
        return self.header.name.text if self.header else ""

    @cached_property
    def exports(self) -> frozenset[str]:
        return frozenset(each.name.text for each in (self.header.exports if self.header else ()))

    def qualify(self, name: str) -> str:
        prefix = self.name.lower() if self.is_standard else self.name
        return f"{prefix}::{name}" if self.header else name


StandardModules = Callable[[str], Module]
"""Gives the standard library's module of this name, and checks it if that has not been done."""
