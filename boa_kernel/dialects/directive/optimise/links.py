"""The globals through which generated code calls a module's directives.

A link starts as a general call that counts. Once it is busy, it becomes the fastest function there
is for the directive, until the compiler's epoch moves on.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.directive.model.scopes import Directive, Module, Scope
from boa_kernel.dialects.directive.model.values import Value
from boa_kernel.dialects.directive.syntax.tree import Name
from boa_kernel.ir import nodes as ir
from boa_kernel.ir.types import DYNAMIC

Function = Callable[..., Value]
"""Takes the nearest caller that has a scope, the depth of calls, and then the arguments."""

BUSY = 50
"""Compiling a body a second time costs as much as several hundred calls."""


class Callee(Protocol):
    def call(
        self, caller: Scope, name: Name, arguments: list[Value], found: Directive | None
    ) -> Value: ...

    def fastest(self, directive: Directive, general: Function) -> Function: ...


class Links:
    def __init__(self, machine: Machine, engine: Callee) -> None:
        self.undoings: set[Callable[[], None]] = set()
        """Each forgets something that holds only for this epoch."""
        self.engine = engine
        self._machine = machine
        self._variables: dict[tuple[Module, Name, int], ir.Global] = {}

    def variable(self, module: Module, name: Name, count: int) -> ir.Global:
        key = module, name, count
        if key not in self._variables:
            variable = ir.Global(f"@{name.decode()}", DYNAMIC, str(len(self._variables)))
            Link(self, module, name, count, self._machine.setter(variable)).cool()
            self._variables[key] = variable
        return self._variables[key]

    def cool(self) -> None:
        for undo in self.undoings:
            undo()
        self.undoings.clear()


@dataclass(eq=False, slots=True)
class Link:
    links: Links
    module: Module
    name: Name
    count: int
    """Of the arguments that its callers give."""
    install: Callable[[Function], None]
    calls: int = 0

    def cool(self) -> None:
        self.calls = 0
        self.install(self.call)

    def call(self, caller: Scope, depth: int, *arguments: Value) -> Value:
        self.calls += 1
        if self.calls == BUSY:
            self.warm()
        found = self.module.directives.get(self.name)
        return self.links.engine.call(caller.at_depth(depth), self.name, list(arguments), found)

    def warm(self) -> Function:
        self.links.undoings.add(self.cool)
        function: Function = self.call
        directive = self.module.directives.get(self.name)
        if directive and len(directive.parameter_names) == self.count:
            function = self.links.engine.fastest(directive, function)
        self.install(function)
        return function
