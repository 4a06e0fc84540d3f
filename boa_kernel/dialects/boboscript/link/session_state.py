"""What Boboscript keeps from one cell to the next."""

from collections.abc import Iterable

from boa_kernel.backend.protocol import Machine
from boa_kernel.dialects.boboscript.check.symbols import Module
from boa_kernel.dialects.boboscript.check.types import Type
from boa_kernel.dialects.boboscript.link.stale_classes import StaleClasses
from boa_kernel.dialects.boboscript.link.standard_library import StandardLibrary
from boa_kernel.dialects.toplevel import Declaration, Draft, TopLevel


class SessionState:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.top_level = TopLevel(machine)
        self.modules: dict[str, Module] = {}
        self.classes = StaleClasses(machine, self.top_level)
        self.library = StandardLibrary(machine, self.classes)
        self.shown_types: dict[str, Type] = {}

    def provide_for(self, module: Module, used: Iterable[str]) -> None:
        """Gets ready to run the module's code, which uses these full names."""
        self.library.define(used)
        self.shown_types |= module.shown_types

    def keep(self, declaration: Declaration) -> None:
        """Declares a name from outside any cell, as `%share` does."""
        self.top_level.keep([declaration])
        self.classes.update_methods([declaration.variable.name], Draft(self.top_level))
